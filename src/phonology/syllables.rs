//! A checked `syllables` block.

use super::{Pattern, Segments, SyllableMarks};
use crate::diagnostic::Span;
use crate::fst::Symbol;

/// The patterns are matched on plain segments, without stress and transparent marks.
#[derive(Clone, Debug)]
pub struct Syllables {
    /// It matches no empty string.
    pub nucleus: Pattern,
    pub onset: Pattern,
    pub coda: Pattern,
    /// For a whole rhyme.
    pub heavy: Pattern,
    /// The marks of the `barrier` lines.
    pub barriers: Vec<Symbol>,
    pub marks: SyllableMarks,
    /// The keyword.
    pub span: Span,
}

/// The parts of a syllable that cannot cross a transparent mark. The greater stops more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Barrier {
    /// The parse skips the mark.
    None,
    /// A tone mark follows its syllable's nucleus, so no onset or nucleus crosses it. A coda may, as in `ma˥n`.
    Tone,
    /// A mark of a `barrier` line, which nothing crosses.
    Full,
}

impl Syllables {
    pub fn barrier(&self, symbol: Symbol, segments: &Segments) -> Barrier {
        let mark = segments.bare(symbol);
        if self.barriers.contains(&mark) {
            Barrier::Full
        } else if segments.is_tone_mark(mark) {
            Barrier::Tone
        } else {
            Barrier::None
        }
    }

    /// Whether typed dots stay in a word through the rules.
    pub fn keeps_dots(&self) -> bool {
        self.barriers.contains(&self.marks.dot)
    }
}
