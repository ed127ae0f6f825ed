//! A rule from its text, for the tests beside the algorithms.

use super::{Failure, Stage, lower};
use crate::fst::testing::BUDGET;
use crate::phonology::Segments;

/// The first rule of a grammar, over its inventory.
pub fn lowered(source: &str) -> (Result<Stage, Failure>, Segments) {
    let (resolved, _) = crate::resolve::resolve("test.phon", source.as_bytes(), &|_| unreachable!());
    let mut segments = resolved.scope.segments;
    let rule = &resolved.rules[0];
    (
        lower(rule, &resolved.inventory.alphabet, &mut segments, BUDGET)
            .map(|lowered| lowered.into_stage(rule)),
        segments,
    )
}
