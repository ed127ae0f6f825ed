//! Hangul. In NFD a syllable is an initial, a vowel and perhaps a final, so `각` starts with the letters of `가`.

const INITIALS: std::ops::RangeInclusive<char> = '\u{1100}'..='\u{1112}';
const VOWELS: std::ops::RangeInclusive<char> = '\u{1161}'..='\u{1175}';
const FINALS: std::ops::RangeInclusive<char> = '\u{11a8}'..='\u{11c2}';

/// Whether a text in NFD ends in a syllable that has no final.
pub fn ends_in_open_syllable(normal: &str) -> bool {
    let before_vowel = normal.strip_suffix(|c| VOWELS.contains(&c));
    before_vowel.is_some_and(|before| before.ends_with(|c| INITIALS.contains(&c)))
}

/// Whether a text starts with the final of a syllable.
pub fn starts_with_final(text: &str) -> bool {
    text.starts_with(|c| FINALS.contains(&c))
}
