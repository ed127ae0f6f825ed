//! Marks that float: a name in a rule also matches its segment with more of them, and a named output takes them over.

use super::{DiacriticId, Segments, Written};
use crate::fst::Symbol;
use std::ops::{BitOr, Sub};

/// Some of a grammar's floating marks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FloatingMarks(u64);

impl FloatingMarks {
    pub const MOST: usize = u64::BITS as usize;
}

impl BitOr for FloatingMarks {
    type Output = FloatingMarks;

    fn bitor(self, other: FloatingMarks) -> FloatingMarks {
        FloatingMarks(self.0 | other.0)
    }
}

impl Sub for FloatingMarks {
    type Output = FloatingMarks;

    fn sub(self, other: FloatingMarks) -> FloatingMarks {
        FloatingMarks(self.0 & !other.0)
    }
}

impl Segments {
    pub fn floating_on(&self, segment: Symbol) -> FloatingMarks {
        let marks = self.base_and_marks(self.plain(segment)).1;
        FloatingMarks(
            self.floating_marks
                .iter()
                .enumerate()
                .map(|(place, mark)| u64::from(marks.contains(mark)) << place)
                .sum(),
        )
    }

    /// Whether it is `named`, with no other marks besides than floating ones.
    pub(super) fn is_marked_form(&self, segment: Symbol, named: Symbol) -> bool {
        let ((base, marks), (named_base, wanted)) =
            (self.base_and_marks(segment), self.base_and_marks(named));
        let fixed = |marks: &[DiacriticId]| {
            let mut fixed =
                Vec::from_iter(marks.iter().copied().filter(|mark| !self.floating_marks.contains(mark)));
            fixed.sort_unstable();
            fixed
        };
        base == named_base && wanted.iter().all(|mark| marks.contains(mark)) && fixed(marks) == fixed(wanted)
    }

    pub(super) fn bearing(&mut self, named: Symbol, marks: FloatingMarks) -> Symbol {
        let new = marks - self.floating_on(named);
        let added = self.floating_marks.iter().enumerate().filter(|(place, _)| new.0 >> place & 1 == 1);
        self.marked(named, &Vec::from_iter(added.map(|(_, &mark)| mark)), Written::InWord)
    }
}
