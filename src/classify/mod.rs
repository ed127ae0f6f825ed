//! Verdicts about functions, decided on their minimal machines, with the evidence for each.

mod answer;
mod clearest;
mod culprits;
mod determinization;
pub mod isl;
pub mod osl;
mod probe;
mod rounds;
mod tier;
mod verdict;
mod walk;
mod witness;

pub use answer::Answer;
pub use culprits::{ATTEMPTS as CULPRIT_ATTEMPTS, Culprits, Unproved, culprits};
pub use determinization::Determinization;
pub use tier::{Tape, Tier};
pub use verdict::Verdict;
pub use witness::{Contrast, Witness};

use crate::fst::{Alphabet, Budget, Direction, Nft, TooLarge, Transducer};
use crate::lower::{Reduction, Stage, composed};

#[derive(Clone, Debug)]
pub struct Classification {
    pub verdict: Verdict,
    /// Left, then right.
    determinizations: [Determinization; 2],
    /// Set if the machines are over a reduced alphabet.
    pub reduction: Option<Reduction>,
    /// A proof of "not ISL" that was found on a part of the alphabet, when no machine could be built.
    probed: Option<Witness>,
    /// For each direction, the first limit that left an answer open.
    limits: [Option<TooLarge>; 2],
}

impl Classification {
    /// Classifies the stages, one after the other, over `alphabet`.
    pub fn of_stages(stages: &[&Stage], alphabet: &Alphabet, budget: Budget) -> Classification {
        let reduction = Reduction::if_worthwhile(stages, alphabet, budget);
        let nft = composed(stages.iter().copied(), reduction.as_ref().map_or(alphabet, |r| &r.kept), budget);
        Classification::completed(stages, alphabet, reduction, nft, budget)
    }

    /// Like [`Classification::of_stages`], for a caller that has already composed them.
    pub fn completed(
        stages: &[&Stage],
        alphabet: &Alphabet,
        reduction: Option<Reduction>,
        nft: Result<Nft, TooLarge>,
        budget: Budget,
    ) -> Classification {
        let determinizations = match &nft {
            Ok(nft) => Determinization::both(nft, budget),
            &Err(limit) => Direction::BOTH.map(|_| Determinization::TooLarge { subsequential: false, limit }),
        };
        let (is_total, held) =
            (stages.iter().all(|stage| stage.is_total()), nft.as_ref().map_or(0, Nft::bytes));
        let mut found = Classification {
            reduction,
            ..Classification::of_determinizations(determinizations, is_total, budget.beside(held))
        };
        if found.verdict.is_undecided() {
            found.probe(stages, alphabet, nft.as_ref().ok(), budget.beside(held + found.bytes()));
        }
        drop(nft);
        found.recount_states(stages, alphabet, budget.beside(found.bytes()));
        found
    }

    /// For a function that is total.
    pub fn of_nft(nft: &Nft, budget: Budget) -> Classification {
        Classification::of_determinizations(
            Determinization::both(nft, budget),
            true,
            budget.beside(nft.bytes()),
        )
    }

    fn of_determinizations(
        determinizations: [Determinization; 2],
        is_total: bool,
        budget: Budget,
    ) -> Classification {
        let (verdict, limits) = Verdict::of(
            &determinizations,
            is_total,
            budget.beside(determinizations.iter().map(Determinization::bytes).sum()),
        );
        Classification { verdict, determinizations, reduction: None, probed: None, limits }
    }

    pub fn bytes(&self) -> usize {
        self.determinizations.iter().map(Determinization::bytes).sum()
    }

    /// Why an answer about this direction is unknown, if one is.
    pub fn limit_reading(&self, direction: Direction) -> Option<TooLarge> {
        let side = direction as usize;
        let answers = [self.verdict.isl, self.verdict.osl[side], self.verdict.states[side]];
        self.limits[side].filter(|_| answers.contains(&Answer::Unknown))
    }

    /// Why the verdict is undecided, if it is.
    pub fn limit(&self) -> Option<TooLarge> {
        Direction::BOTH.into_iter().find_map(|direction| self.limit_reading(direction))
    }

    pub fn determinization(&self, direction: Direction) -> &Determinization {
        &self.determinizations[direction as usize]
    }

    pub fn machine(&self, direction: Direction) -> Option<&Transducer> {
        if let Determinization::Machine(machine) = self.determinization(direction) {
            Some(machine)
        } else {
            None
        }
    }

    /// A reduced alphabet keeps every k, but not the count of states that hold a segment back.
    fn recount_states(&mut self, stages: &[&Stage], alphabet: &Alphabet, budget: Budget) {
        let Some(reduction) = &self.reduction else { return };
        // Only a count is at stake, so it gets a part of the budget.
        const RECOUNT_SHARE: usize = 4;
        let (budget, mut full) = (budget.divided(RECOUNT_SHARE), None);
        for direction in Direction::BOTH {
            if self.machine(direction).is_some_and(|machine| !reduction.keeps_state_count(machine)) {
                let nft = full.get_or_insert_with(|| composed(stages.iter().copied(), alphabet, budget));
                let machine = nft.as_ref().map_err(|limit| *limit).and_then(|nft| {
                    let (oriented, budget) = nft.facing(direction, budget.beside(nft.bytes()));
                    oriented.minimal(budget)
                });
                let side = direction as usize;
                self.limits[side] = self.limits[side].or(machine.as_ref().err().copied());
                self.verdict.states[side] = machine.map_or(Answer::Unknown, |m| Answer::Yes(m.state_count()));
            }
        }
    }
}
