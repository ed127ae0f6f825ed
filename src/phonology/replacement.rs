//! One shape of a clause's target, with the output that it is rewritten as.
//!
//! An *index* counts outputs, and a *position* counts segments of the target. An output relates to a position in
//! several ways. For `j V$1 C -> ∅ $1 [+voice] a`, with a feature that floats, they are:
//!
//! | Output | `Heir::replaces` | `made_from` | `source_of` | `written_at` |
//! |---|---|---|---|---|
//! | `$1` | 1 | 1 | 1 | 0 |
//! | `[+voice]` | 2 | 2 | 2 | 1 |
//! | `a` | none | none | 2 | 2 |

use super::{Atom, Manner, Specification, Transfer, Variable};
use crate::fst::Symbol;

#[derive(Clone, Debug, Default)]
pub struct Replacement {
    pub target: Vec<Atom>,
    pub output: Vec<Output>,
    /// If so, the target is a whole syllable with this head, and the output is nothing or a change of the head.
    pub is_syllable: bool,
    pub transfer: Transfer,
    /// The answers of [`Replacement::written_at`], if a space between words makes them other than the usual ones.
    pub realigned: Option<Vec<usize>>,
}

#[derive(Clone, Debug)]
pub enum Output {
    /// A name, which takes over what floats.
    Segment(Symbol),
    /// As in `a!`: a name that takes nothing over.
    Exactly(Symbol),
    Captured(Variable),
    /// As in `[$1 +long]`.
    ChangedCapture(Variable, Box<Specification>, Manner),
    /// The target's segment at this position, with some features overwritten.
    Changed(usize, Box<Specification>, Manner),
}

impl Output {
    pub fn named(&self) -> Option<Symbol> {
        match self {
            Output::Segment(segment) | Output::Exactly(segment) => Some(*segment),
            _ => None,
        }
    }

    pub fn capture(&self) -> Option<Variable> {
        match self {
            Output::Captured(variable) | Output::ChangedCapture(variable, ..) => Some(*variable),
            _ => None,
        }
    }

    /// The values that it sets, if it is a feature change.
    pub fn values(&self) -> Option<&Specification> {
        match self {
            Output::Changed(_, values, _) | Output::ChangedCapture(_, values, _) => Some(values),
            _ => None,
        }
    }
}

impl Replacement {
    /// The position of the target at which the output at `index` is written. The transparent marks that the rule does not
    /// see stay between these positions. Usually the n-th output is written at the n-th position, and the rest at the last.
    pub fn written_at(&self, index: usize) -> usize {
        match &self.realigned {
            Some(positions) => positions[index],
            None => index.min(self.target.len().saturating_sub(1)),
        }
    }

    /// The position of the target's segment that the output at `index` changes or copies.
    pub fn made_from(&self, index: usize) -> Option<usize> {
        match &self.output[index] {
            Output::Changed(position, ..) => Some(*position),
            output => {
                let variable = output.capture()?;
                self.target.iter().position(|atom| atom.capture == Some(variable))
            }
        }
    }

    /// Whether the output at `index` writes a segment that a context has captured.
    pub fn copies_context(&self, index: usize) -> bool {
        self.output[index].capture().is_some() && self.made_from(index).is_none()
    }

    /// The position of the target's segment that an engine reads in order to write the output at `index`. A name reads
    /// a segment only if it may take over floating values.
    pub fn source_of(&self, index: usize) -> Option<usize> {
        let Output::Segment(_) = self.output[index] else { return self.made_from(index) };
        let heir = self.transfer.heirs.get(index)?;
        if heir.open.is_empty() || self.target.is_empty() {
            return None;
        }
        Some(heir.replaces.unwrap_or_else(|| self.written_at(index)))
    }

    /// The outputs that get the stress and tone of the target's segment at `position`, if those do not move.
    pub fn bearers_of(&self, position: usize) -> Vec<usize> {
        let bears = |&index: &usize| match self.made_from(index) {
            None => self.transfer.heirs[index].replaces == Some(position),
            Some(source) => match self.output[index].capture() {
                // The same capture may stand at several positions.
                Some(variable) => self.target[position].capture == Some(variable),
                None => source == position,
            },
        };
        (0..self.output.len()).filter(bears).collect()
    }
}
