//! Which rules make a cascade of local rules non-local.
//!
//! Non-locality is not monotone: a rule may undo what another did, so that leaving out either
//! gives a local cascade and leaving out both does not. Dropping rules one by one therefore only
//! proposes a set. What is claimed of it rests on trials of every set that the claim is about.

use super::Classification;
use crate::fst::{Alphabet, Budget, TooLarge};
use crate::lower::{Stage, composed};
use crate::phonology::RuleId;
use rustc_hash::FxHashMap;

/// How many parts of the proposed set are tried, and how many sets of any rules.
pub const ATTEMPTS: usize = 3_000;
/// Each trial has this part of the budget.
const TRIAL_SHARE: usize = 4;

pub struct Culprits {
    pub rules: Vec<RuleId>,
    pub classification: Classification,
    /// Whether every smaller set of rules is local.
    pub smallest: Result<(), Unproved>,
    /// Whether every part of this set is.
    pub irreducible: Result<(), Unproved>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unproved {
    TooManySets,
    Undecided(TooLarge),
}

struct Trials<'a> {
    stages: &'a [Stage],
    domain: Option<&'a Stage>,
    alphabet: &'a Alphabet,
    budget: Budget<'a>,
    /// The sets that were not found non-local: proved local, or over a limit.
    failed: FxHashMap<Vec<RuleId>, Result<(), TooLarge>>,
}

impl Trials<'_> {
    fn non_local(&mut self, set: Vec<RuleId>) -> Option<Vec<RuleId>> {
        if self.failed.contains_key(&set) {
            return None;
        }
        let outcome = match self.classify(&set) {
            Ok(found) if found.verdict.is_non_local() => return Some(set),
            Ok(found) => found.limit().filter(|_| !found.verdict.is_local()).map_or(Ok(()), Err),
            Err(limit) => Err(limit),
        };
        self.failed.insert(set, outcome);
        None
    }

    fn classify(&self, set: &[RuleId]) -> Result<Classification, TooLarge> {
        let stages: Vec<&Stage> = set.iter().map(|rule| &self.stages[rule.index()]).collect();
        let on_all_words = match stages.iter().any(|stage| stage.mechanism.has_registers()) {
            // Registers can be unfolded only over a part of the alphabet.
            true => Classification::of_stages(&stages, self.alphabet, self.budget),
            false => Classification::of_nft(
                &composed(stages.iter().copied(), self.alphabet, self.budget)?,
                self.budget,
            ),
        };
        let Some(domain) = self.domain.filter(|_| !on_all_words.verdict.is_local()) else {
            return Ok(on_all_words);
        };
        drop(on_all_words);
        let stages: Vec<&Stage> = [domain].into_iter().chain(stages).collect();
        Ok(Classification::of_stages(&stages, self.alphabet, self.budget))
    }

    fn all_local(&self, mut sets: impl Iterator<Item = Vec<RuleId>>) -> Result<(), Unproved> {
        sets.try_for_each(|set| {
            self.failed.get(&set).ok_or(Unproved::TooManySets)?.map_err(Unproved::Undecided)
        })
    }
}

/// `suspects` are tried first: the rules that act in a witness for the whole cascade. A set is
/// to blame only if it is non-local on the words that the `domain` copies.
pub fn culprits(
    stages: &[Stage],
    domain: Option<&Stage>,
    alphabet: &Alphabet,
    suspects: &[RuleId],
    budget: Budget,
) -> Option<Culprits> {
    let mut trials = Trials {
        stages,
        domain,
        alphabet,
        budget: budget.divided(TRIAL_SHARE),
        failed: FxHashMap::default(),
    };
    let everything: Vec<RuleId> = RuleId::all(stages.len()).collect();
    let mut best = trials.non_local(suspects.to_vec()).or_else(|| trials.non_local(everything.clone()))?;
    for dropped in best.clone() {
        best =
            trials.non_local(best.iter().copied().filter(|&rule| rule != dropped).collect()).unwrap_or(best);
    }
    for rules in [best.clone(), everything.clone()] {
        best = smaller_sets(&rules, best.len())
            .take(ATTEMPTS)
            .find_map(|set| trials.non_local(set))
            .unwrap_or(best);
    }
    Some(Culprits {
        classification: trials.classify(&best).ok()?,
        smallest: trials.all_local(smaller_sets(&everything, best.len())),
        irreducible: trials.all_local(smaller_sets(&best, best.len())),
        rules: best,
    })
}

/// The sets of fewer than `size` of the `rules`, smallest first.
fn smaller_sets(rules: &[RuleId], size: usize) -> impl Iterator<Item = Vec<RuleId>> {
    let count = rules.len();
    let places = (1..size).flat_map(move |size| {
        std::iter::successors(Some((0..size).collect::<Vec<usize>>()), move |set| {
            let place = (0..size).rfind(|&place| set[place] < count - size + place)?;
            Some(set[..place].iter().copied().chain(set[place] + 1..).take(size).collect())
        })
    });
    places.map(|set| set.into_iter().map(|place| rules[place]).collect())
}
