//! The minimal machine that reads from one end, or the proof that there is none.

use crate::fst::{Budget, Direction, Divergence, Nft, TooLarge, Transducer};

/// The parts of the budget that go to the first, quick attempts.
const QUICK_TWINS: usize = 400;
const QUICK_MACHINE: usize = 25;

/// What is known of a function when it is read from one end.
#[derive(Clone, Debug)]
pub enum Determinization {
    /// Minimal and onward, in reading order.
    Machine(Transducer),
    Diverges(Divergence),
    /// `subsequential`: the twins test passed, but the machine is over the limit.
    TooLarge {
        subsequential: bool,
        limit: TooLarge,
    },
}

impl Determinization {
    pub fn of(nft: &Nft, direction: Direction, budget: Budget) -> Determinization {
        let (oriented, budget) = nft.facing(direction, budget.beside(nft.bytes()));
        let twins = match oriented.divergence(budget.divided(QUICK_TWINS)) {
            // The square is large. A small machine, if there is one, is the cheaper proof.
            Err(_) => match oriented.minimal(budget.divided(QUICK_MACHINE)) {
                Ok(machine) => return Determinization::Machine(machine),
                Err(_) => oriented.divergence(budget),
            },
            quick => quick,
        };
        match twins {
            Ok(Some(divergence)) => Determinization::Diverges(divergence),
            twins => match oriented.minimal(budget) {
                Ok(machine) => Determinization::Machine(machine),
                Err(limit) => Determinization::TooLarge { subsequential: twins.is_ok(), limit },
            },
        }
    }

    pub fn machine(&self) -> Option<&Transducer> {
        if let Determinization::Machine(machine) = self { Some(machine) } else { None }
    }
}
