//! Whether two ways of writing some rules are one function.

use crate::fst::{Alphabet, Budget};
use crate::lower::{Lowering, Reduction, Stage, composed};
use crate::phonology::{Inventory, Rule, Segments};

/// The part of the limit on states that one proof may take.
pub const PROOF_SHARE: usize = 10;

/// For all words over the `alphabet`. `None` if that is over the limit, or a rule has two outputs for one site.
pub fn are_equivalent(
    sides: [&[&Rule]; 2],
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Option<bool> {
    let inventory = Inventory::new(alphabet.clone(), segments);
    let mut lowered = |rules: &[&Rule]| {
        let mut lowering = Lowering::plain(&inventory, budget);
        rules
            .iter()
            .try_for_each(|rule| lowering.add(rule, segments).ok().map(drop))
            .map(|()| lowering.stages)
    };
    let [first, second] = [lowered(sides[0])?, lowered(sides[1])?];
    let reduction =
        Reduction::if_worthwhile(&Vec::<&Stage>::from_iter(first.iter().chain(&second)), alphabet, budget);
    let alphabet = reduction.as_ref().map_or(alphabet, |reduction| &reduction.kept);
    let first = composed(&first, alphabet, budget).ok()?;
    let second = composed(&second, alphabet, budget.beside(first.bytes())).ok()?;
    Some(first.shortest_difference(&second, budget.beside(first.bytes() + second.bytes())).ok()?.is_none())
}
