//! Tone letters and tone numbers. A run of them, such as `˧˥` or `²¹⁴`, is one transparent mark.

use super::{Origin, Segments};
use crate::fst::Symbol;
use crate::text::{ToneNotation, is_modifier};

impl Segments {
    /// Whether it is a transparent mark that writes tone: one tone letter or digit, or a run of them, with
    /// or without diacritics.
    pub fn is_tone_mark(&self, symbol: Symbol) -> bool {
        self.tone_notation(symbol).is_some()
    }

    /// How a tone mark is written. This follows from its name, so it also holds for the segments of a `.pfst`.
    pub fn tone_notation(&self, symbol: Symbol) -> Option<ToneNotation> {
        if !self.is_transparent(symbol) {
            return None;
        }
        let mut characters = self.name(self.bare(symbol)).chars();
        let notation = self.notation_of_character(characters.next()?)?;
        let continues = |c: char| self.notation_of_character(c) == Some(notation) || is_modifier(c);
        if characters.all(continues) { Some(notation) } else { None }
    }

    fn notation_of_character(&self, c: char) -> Option<ToneNotation> {
        if c.is_ascii_digit() && !self.conventions.tone_digits.contains(c) {
            return None;
        }
        ToneNotation::of(c)
    }

    /// The one mark that is spelled as this run of tone marks. It is made if there is none yet.
    pub fn tone_run(&mut self, spelling: &str) -> Symbol {
        self.spelled(spelling, None, Origin::Transparent, None)
    }
}
