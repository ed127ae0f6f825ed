//! The places at which a written word is never cut, although a name ends there.

use super::Segments;
use crate::fst::Symbol;
use crate::text::ToneNotation;

/// A place at which a word is never cut. If one segment ends in a joint and the next begins with the
/// same joint, then the two, written side by side, are read as something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Joint {
    /// Inside a run of tone marks.
    Tone(ToneNotation),
}

impl Segments {
    pub fn joint_after(&self, segment: Symbol) -> Option<Joint> {
        self.tone_joint(segment)
    }

    pub fn joint_before(&self, segment: Symbol) -> Option<Joint> {
        self.tone_joint(segment)
    }

    /// The joint that keeps these two neighbours from being read as two, if there is one.
    pub(super) fn joint_between(&self, first: Symbol, second: Symbol) -> Option<Joint> {
        let joint = self.joint_after(first)?;
        if self.joint_before(second) == Some(joint) { Some(joint) } else { None }
    }

    fn tone_joint(&self, segment: Symbol) -> Option<Joint> {
        if self.conventions.joins_tones { self.tone_notation(segment).map(Joint::Tone) } else { None }
    }
}
