//! A checked rule to transducers, built from its patterns.
//!
//! A rewrite rule becomes two passes. The first runs against the rule's scan and marks each segment
//! with the targets and contexts that lie ahead; the second runs with the scan, follows the context
//! behind, and writes. When nothing ahead matters the two are one. A search is always one pass.

mod cascade;
mod classes;
mod context;
mod lookahead;
mod search;
mod sites;
mod writer;

pub use cascade::{Cascade, Composer, Stage, composed};

use crate::fst::{Alphabet, Budget, Pass, Symbol, TooLarge, Word};
use crate::limits;
use crate::phonology::{Body, Origin, Rule, Segments};

#[derive(Clone, Debug)]
pub struct Lowered {
    /// Each segment's output is written where the segment is read, or else at its target's end.
    pub passes: Vec<Pass>,
    pub written: Alphabet,
    /// For each clause, whether it can change a word.
    pub effective: Vec<bool>,
    pub roles: SegmentRoles,
}

/// All that a rule makes of single segments. Segments that agree in this are interchangeable.
#[derive(Clone, Debug, Default)]
pub struct SegmentRoles {
    /// For each segment read or written: a number shared by those that no pattern tells apart.
    pub classes: Vec<(Symbol, u32)>,
    /// Each feature change that can occur: its number, the segment, and the result.
    pub changes: Vec<(u32, Symbol, Symbol)>,
    /// The segments that are written by name.
    pub literals: Vec<Symbol>,
}

impl Lowered {
    pub fn into_stage(self, name: &str) -> Stage {
        Stage { name: name.to_string(), passes: self.passes.into(), roles: Some(self.roles.into()) }
    }
}

impl SegmentRoles {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.classes) + size_of_val(&*self.changes) + size_of_val(&*self.literals)
    }
}

#[derive(Clone, Debug)]
pub enum Failure {
    TooLarge(TooLarge),
    TooManySegments,
    /// In `word`, a site of this clause can be rewritten as either of `outputs`.
    Ambiguous {
        clause: usize,
        word: Word,
        outputs: [Word; 2],
    },
}

impl From<TooLarge> for Failure {
    fn from(limit: TooLarge) -> Failure {
        Failure::TooLarge(limit)
    }
}

pub fn lower(
    rule: &Rule,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Lowered, Failure> {
    let mut lowered = match &rule.body {
        Body::Rewrite(rewrite) => writer::lower(rewrite, alphabet, segments, budget)?,
        Body::Search(search) => {
            search::lower(search, rule.visible_features(segments.features.all()), alphabet, segments, budget)?
        }
    };
    for (segment, class) in &mut lowered.roles.classes {
        // Warnings about unnamed segments must survive a reduction of the alphabet.
        *class = *class * 2 + u32::from(segments.origin(*segment) == Origin::Unnamed);
    }
    lowered.roles.changes.shrink_to_fit();
    lowered.roles.classes.shrink_to_fit();
    lowered.roles.literals = rule.literals().collect();
    if segments.count() > limits::SEGMENTS { Err(Failure::TooManySegments) } else { Ok(lowered) }
}
