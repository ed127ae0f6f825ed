//! The places at which a written word is never cut, although a name ends there.

use super::Segments;
use crate::fst::Symbol;
use crate::text::{ToneNotation, hangul};

/// A place at which a word is never cut. If one segment ends in a joint and the next begins with the
/// same joint, then the two, written side by side, are read as something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Joint {
    /// Inside a run of tone marks.
    Tone(ToneNotation),
    /// Between the vowel and the final of a Hangul syllable.
    Hangul,
}

impl Segments {
    pub fn joint_after(&self, segment: Symbol) -> Option<Joint> {
        if self.conventions.whole_syllables.contains(segment) {
            return Some(Joint::Hangul);
        }
        self.tone_joint(segment)
    }

    pub fn joint_before(&self, segment: Symbol) -> Option<Joint> {
        if self.conventions.whole_syllables.size() > 0 && hangul::starts_with_final(self.name(segment)) {
            return Some(Joint::Hangul);
        }
        self.tone_joint(segment)
    }

    /// The joint that keeps these two neighbours from being read as two, if there is one.
    pub(super) fn joint_between(&self, first: Symbol, second: Symbol) -> Option<Joint> {
        let joint = self.joint_after(first)?;
        if self.joint_before(second) == Some(joint) { Some(joint) } else { None }
    }

    /// Whether this cut of a word takes a final away from its Hangul syllable.
    pub(super) fn splits_syllable(&self, word: &[Symbol]) -> bool {
        self.conventions.whole_syllables.size() > 0
            && word.windows(2).any(|pair| self.joint_between(pair[0], pair[1]) == Some(Joint::Hangul))
    }

    /// Whether the name of this segment is only the start of a Hangul syllable, given the `rest` of the word.
    pub(super) fn is_part_of_syllable(&self, segment: Symbol, rest: &str) -> bool {
        self.conventions.whole_syllables.contains(segment) && hangul::starts_with_final(rest)
    }

    fn tone_joint(&self, segment: Symbol) -> Option<Joint> {
        if self.conventions.joins_tones { self.tone_notation(segment).map(Joint::Tone) } else { None }
    }
}
