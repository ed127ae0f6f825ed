//! A rule from its text, for the tests beside the algorithms.

use super::{Failure, Lowered, lower};
use crate::fst::testing::BUDGET;
use crate::phonology::Segments;

/// The first rule of a grammar, over its inventory.
pub fn lowered(source: &str) -> (Result<Lowered, Failure>, Segments) {
    let (resolved, _) = crate::resolve::resolve("test.phon", source.as_bytes(), &|_| unreachable!());
    let mut segments = resolved.scope.segments;
    (lower(&resolved.rules[0], &resolved.inventory.alphabet, &mut segments, BUDGET), segments)
}
