//! How a grammar reads words, beyond cutting them into its names by longest match.

use crate::fst::Alphabet;

/// The default has none of these conventions. That is how a learned machine reads words, and a `.pfst`
/// before version 5.
#[derive(Clone, Debug, Default)]
pub struct Conventions {
    /// Whether a run of tone marks in a word is one mark.
    pub joins_tones: bool,
    /// The plain digits that write tone. A digit that the grammar declares is not among them.
    pub tone_digits: String,
    /// Those of `|` and `‖` that are punctuation at either end of a word, and so end a phrase.
    pub phrase_bars: String,
    /// The segments whose names end in an open Hangul syllable, and are not found where a final closes it.
    pub whole_syllables: Alphabet,
}

impl Conventions {
    /// The IPA's signs for the end of a minor and of a major group.
    pub const BARS: [char; 2] = ['|', '‖'];

    pub fn is_phrase_bar(&self, c: char) -> bool {
        Conventions::BARS.contains(&c) && self.phrase_bars.contains(c)
    }
}
