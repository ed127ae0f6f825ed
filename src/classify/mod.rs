//! Verdicts about functions, decided on their minimal machines, with the evidence for each.

mod culprits;
pub mod isl;
pub mod osl;
mod probe;
mod reduction;
mod rounds;
mod tier;
mod verdict;
mod walk;
mod witness;

pub use culprits::{Culprits, culprits};
pub use reduction::Reduction;
pub use tier::{Tier, TierSide};
pub use verdict::{Answer, Verdict};
pub use witness::{Contrast, Witness};

use crate::fst::{Alphabet, Budget, Direction, Divergence, Nft, TooLarge, Transducer};
use crate::lower::{Stage, composed};

/// The parts of the budget that go to the first, quick attempts.
const QUICK_TWINS: usize = 400;
const QUICK_MACHINE: usize = 25;

/// What is known of a function when it is read from one end.
#[derive(Clone, Debug)]
pub enum Side {
    /// Minimal and onward, in reading order.
    Machine(Transducer),
    Diverges(Divergence),
    /// `subsequential`: the twins test passed, but the machine is over the limit.
    TooLarge {
        subsequential: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Classification {
    pub verdict: Verdict,
    /// Left, then right.
    sides: [Side; 2],
    /// Set if the machines are over a reduced alphabet.
    pub reduction: Option<Reduction>,
    /// A proof of "not ISL" that was found on a part of the alphabet, when no machine could be built.
    probed: Option<Witness>,
}

impl Side {
    pub fn of(nft: &Nft, direction: Direction, budget: Budget) -> Side {
        let oriented = nft.clone().oriented(direction);
        let twins = match oriented.divergence(budget.divided(QUICK_TWINS)) {
            // The square is large. A small machine, if there is one, is the cheaper proof.
            Err(TooLarge) => match oriented.determinized(budget.divided(QUICK_MACHINE)) {
                Ok(machine) => return Side::Machine(machine.minimized()),
                Err(TooLarge) => oriented.divergence(budget),
            },
            quick => quick,
        };
        match twins {
            Ok(Some(divergence)) => Side::Diverges(divergence),
            twins => match oriented.determinized(budget) {
                Ok(machine) => Side::Machine(machine.minimized()),
                Err(TooLarge) => Side::TooLarge { subsequential: twins.is_ok() },
            },
        }
    }
}

impl Classification {
    /// Classifies the stages, one after the other, over `alphabet`.
    pub fn of_stages(stages: &[&Stage], alphabet: &Alphabet, budget: Budget) -> Classification {
        let reduction = Reduction::if_worthwhile(stages, alphabet);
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
        let sides = Direction::BOTH.map(|direction| match &nft {
            Ok(nft) => Side::of(nft, direction, budget),
            Err(TooLarge) => Side::TooLarge { subsequential: false },
        });
        let mut found =
            Classification { verdict: Verdict::of(&sides, budget), sides, reduction, probed: None };
        if found.verdict.is_undecided() {
            found.probe(stages, alphabet, nft.as_ref().ok(), budget);
        }
        found.recount_states(stages, alphabet, budget);
        found
    }

    pub fn of_nft(nft: &Nft, budget: Budget) -> Classification {
        let sides = Direction::BOTH.map(|direction| Side::of(nft, direction, budget));
        Classification { verdict: Verdict::of(&sides, budget), sides, reduction: None, probed: None }
    }

    pub fn side(&self, direction: Direction) -> &Side {
        &self.sides[direction as usize]
    }

    pub fn machine(&self, direction: Direction) -> Option<&Transducer> {
        if let Side::Machine(machine) = self.side(direction) { Some(machine) } else { None }
    }

    /// A reduced alphabet keeps every k, but not the count of states that hold a segment back.
    fn recount_states(&mut self, stages: &[&Stage], alphabet: &Alphabet, budget: Budget) {
        let Some(reduction) = &self.reduction else { return };
        // Only a count is at stake, so it gets a part of the budget.
        let (budget, mut full) = (budget.divided(4), None);
        for direction in Direction::BOTH {
            if self.machine(direction).is_some_and(|machine| !reduction.keeps_state_count(machine)) {
                let nft = full.get_or_insert_with(|| composed(stages.iter().copied(), alphabet, budget));
                let machine = nft.clone().and_then(|nft| nft.oriented(direction).determinized(budget));
                self.verdict.states[direction as usize] =
                    machine.map_or(Answer::Unknown, |m| Answer::Yes(m.minimized().state_count()));
            }
        }
    }
}
