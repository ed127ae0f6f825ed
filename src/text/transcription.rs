//! The several ways in which one transcription can be typed.

use super::{is_mark, nfd};
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

pub const TIE: char = '\u{361}';

/// Whose conventions a text follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Script {
    #[default]
    Any,
    /// `g` is `ɡ`, and `:` is `ː`.
    Ipa,
    /// Each character is only itself, no tie joins anything, and marks are written in their order of declaration.
    Verbatim,
    /// The same, and an accent is no part of its letter.
    Decomposed,
}

/// Whether `c` adds to a letter, as `ʰ` and the tilde do. Stress marks and tone letters stand alone.
pub fn is_modifier(c: char) -> bool {
    match c {
        ..'\u{2b0}' | 'ˈ' | 'ˌ' | 'ꜛ' | 'ꜜ' => false,
        '˔'..='˗' | '˞' | '⁽' | '⁾' => true,
        'ʰ'..='ˁ' | 'ː' | 'ˑ' | '\u{300}'..='\u{36f}' => true,
        _ => is_mark(c) || c.general_category() == GeneralCategory::ModifierLetter,
    }
}

pub fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’' | '‘' | '′')
}

/// Unicode's category P, but for apostrophes, which are often letters.
pub fn is_punctuation(c: char) -> bool {
    // Most letters of the IPA lie in this range, which has none.
    !('À'..'\u{37e}').contains(&c)
        && c.general_category_group() == GeneralCategoryGroup::Punctuation
        && !is_apostrophe(c)
}

impl Script {
    pub fn is_verbatim(self) -> bool {
        matches!(self, Script::Verbatim | Script::Decomposed)
    }

    /// Of the characters that mean the same, the one that phonc writes.
    pub fn usual(self, c: char) -> char {
        match c {
            _ if self.is_verbatim() => c,
            '\u{35c}' => TIE,
            // A ring, a stroke or an arch goes above a letter that has a descender.
            '\u{30a}' => '\u{325}',
            '\u{30d}' => '\u{329}',
            '\u{311}' => '\u{32f}',
            'g' if self == Script::Ipa => 'ɡ',
            ':' if self == Script::Ipa => 'ː',
            _ => c,
        }
    }

    /// Equal for texts that differ only in such characters, in the order of marks, or in normalisation.
    pub fn key(self, text: &str) -> String {
        if self.is_verbatim() {
            return nfd(text);
        }
        let mut characters: Vec<char> = nfd(text).chars().map(|c| self.usual(c)).collect();
        characters.split_mut(|&c| !is_modifier(c)).for_each(<[char]>::sort_unstable);
        characters.into_iter().collect()
    }

    /// With a tie bar between every two letters that have none.
    pub fn tied(self, text: &str) -> String {
        let (mut tied, mut is_open) = (String::new(), false);
        for c in nfd(text).chars() {
            let is_letter = !is_modifier(self.usual(c));
            tied.extend((is_letter && is_open).then_some(TIE).into_iter().chain([c]));
            is_open = is_letter || (is_open && self.usual(c) != TIE);
        }
        nfd(&tied)
    }
}

/// The first letter of a text, with all the marks and tied letters after it.
pub fn first_letter(text: &str, script: Script) -> &str {
    let mut is_tied = true;
    let starts_next = |&(_, c): &(usize, char)| {
        let c = script.usual(c);
        !(std::mem::replace(&mut is_tied, c == TIE) || is_modifier(c))
    };
    &text[..text
        .char_indices()
        .take(crate::limits::NAME_BYTES)
        .find(starts_next)
        .map_or(text.len(), |(at, _)| at)]
}

/// The longest start of `text`, of at most `longest` bytes, that `find` knows, and its length.
pub fn longest_start<'a, T>(
    text: &'a str,
    longest: usize,
    find: impl Fn(&'a str) -> Option<T>,
) -> Option<(T, usize)> {
    (1..=longest.min(text.len())).rev().find_map(|end| Some((find(text.get(..end)?)?, end)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_segment_share_a_key() {
        for [one, other] in [["kʰʷ", "kʷʰ"], ["t͜s", "t͡s"], ["ŋ̊", "ŋ̥"], ["ga:", "ɡaː"], ["aː̃", "ãː"]]
        {
            assert_eq!(Script::Ipa.key(one), Script::Ipa.key(other));
        }
        for [one, other] in [["˥˩", "˩˥"], ["ts", "t͡s"], ["g", "ɡ"], ["aːˈ", "aˈː"]] {
            assert_ne!(Script::Any.key(one), Script::Any.key(other));
        }
    }

    #[test]
    fn a_tie_goes_after_the_marks_of_the_first_letter() {
        assert_eq!(["t̪s̪ʰ", "ⁿdz", "t͜s"].map(|text| Script::Ipa.tied(text)), ["t̪͡s̪ʰ", "ⁿd͡z", "t͜s"]);
    }
}
