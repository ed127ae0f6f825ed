//! The characters that write tone beside a syllable.

use super::superscript_digit;

/// A way of writing tone. A run of characters is one mark only as long as it stays with one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ToneNotation {
    /// As in `˧˥`.
    Letters,
    /// As in `³⁵`.
    RaisedDigits,
    /// As in `35`.
    PlainDigits,
}

impl ToneNotation {
    pub fn of(c: char) -> Option<ToneNotation> {
        match c {
            // The second range holds the dotted tone letters, and those with the stem on the left.
            '˥'..='˩' | '\u{a708}'..='\u{a716}' => Some(ToneNotation::Letters),
            '0'..='9' => Some(ToneNotation::PlainDigits),
            _ => superscript_digit(c).map(|_| ToneNotation::RaisedDigits),
        }
    }
}
