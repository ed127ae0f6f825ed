//! Tells the transparent marks that only divide a word from those that are a part of its sound.

use super::Segments;
use crate::fst::Symbol;
use crate::text::{is_mark, subscript_digit, superscript_digit};

fn shows_stress_or_tone(character: char) -> bool {
    match character {
        // Stress, also as it is typed without IPA.
        'ˈ' | 'ˌ' | '\'' => true,
        // Downstep, upstep, intonation, and the raised minus that leads to a sandhi tone.
        'ꜜ' | 'ꜛ' | '↗' | '↘' | '⁻' => true,
        // Tone letters, and accents that stand beside a syllable.
        '˥'..='˫' | '\u{a700}'..='\u{a71f}' | 'ˆ'..='ˏ' => true,
        // Tone numbers, and accents on a letter.
        _ => {
            character.is_ascii_digit()
                || superscript_digit(character).is_some()
                || subscript_digit(character).is_some()
                || is_mark(character)
        }
    }
}

impl Segments {
    /// Whether it is one of the transparent marks that join morphemes or words, which a result can do without.
    pub fn is_morpheme_boundary(&self, symbol: Symbol) -> bool {
        self.is_transparent(symbol) && matches!(self.name(symbol), "+" | "-" | "=" | "‿")
    }

    /// The transparent marks that show neither stress nor tone, such as `+` and `.`. The word space is no boundary.
    pub fn boundaries(&self) -> impl Iterator<Item = Symbol> {
        self.iter().filter(|&symbol| {
            self.is_transparent(symbol)
                && self.bare(symbol) == symbol
                && Some(symbol) != self.word_space()
                && !self.name(symbol).contains(shows_stress_or_tone)
        })
    }
}
