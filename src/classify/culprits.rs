//! Which rules make a cascade of local rules non-local.

use super::Classification;
use crate::fst::{Alphabet, Budget};
use crate::lower::{Stage, composed};

/// How many sets of rules are classified before the search settles for what it has.
const ATTEMPTS: usize = 3_000;

pub struct Culprits {
    pub stages: Vec<usize>,
    pub classification: Classification,
    /// False if no rule can be dropped from the set, but a smaller one elsewhere was not ruled out.
    pub proved_smallest: bool,
}

/// `suspects` are tried first: the rules that act in a witness for the whole cascade.
pub fn culprits(
    stages: &[Stage],
    alphabet: &Alphabet,
    suspects: &[usize],
    budget: Budget,
) -> Option<Culprits> {
    let mut all_decided = true;
    let mut non_local = |set: &[usize]| {
        let nft = composed(set.iter().map(|&index| &stages[index]), alphabet, budget.divided(4));
        let found = nft.ok().map(|nft| Classification::of_nft(&nft, budget.divided(4)));
        all_decided &=
            found.as_ref().is_some_and(|found| found.verdict.is_local() || found.verdict.is_non_local());
        found.filter(|found| found.verdict.is_non_local()).map(|found| (set.to_vec(), found))
    };
    let everything: Vec<usize> = (0..stages.len()).collect();
    let mut best = non_local(suspects).or_else(|| non_local(&everything))?;
    for dropped in best.0.clone() {
        let fewer: Vec<usize> = best.0.iter().copied().filter(|&index| index != dropped).collect();
        best = non_local(&fewer).unwrap_or(best);
    }
    let mut smaller = (1..best.0.len()).flat_map(|size| subsets(stages.len(), size));
    let found = smaller.by_ref().take(ATTEMPTS).find_map(|set| non_local(&set));
    let exhaustive = found.is_some() || smaller.next().is_none();
    let (stages, classification) = found.unwrap_or(best);
    Some(Culprits { stages, classification, proved_smallest: exhaustive && all_decided })
}

/// The subsets of `0..count` with `size` members.
fn subsets(count: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    std::iter::successors(Some((0..size).collect::<Vec<usize>>()), move |set| {
        let place = (0..size).rfind(|&place| set[place] < count - size + place)?;
        Some(set[..place].iter().copied().chain(set[place] + 1..).take(size).collect())
    })
}
