//! Transducers over integer symbols. Nothing here knows any phonology.

mod align;
mod alphabet;
mod compose;
mod determinize;
mod endings;
mod equivalence;
mod interner;
mod language;
mod minimize;
mod nft;
mod push;
mod reduce;
mod refine;
pub mod search;
mod transducer;
mod twins;
mod words;

pub use align::{Link, align, edit_cost};
pub use alphabet::Alphabet;
pub use interner::{Interner, Numbering};
pub use nft::Nft;
pub use transducer::{Pass, Stuck, Transducer};
pub use twins::Divergence;
pub use words::{Word, WordId, common_prefix, reversed};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StateId(pub u32);

impl StateId {
    pub const START: StateId = StateId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The end of the word at which a machine starts reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Left,
    Right,
}

impl Direction {
    pub const BOTH: [Direction; 2] = [Direction::Left, Direction::Right];

    pub fn opposite(self) -> Direction {
        match self {
            Direction::Left => Direction::Right,
            Direction::Right => Direction::Left,
        }
    }

    /// Turns written order into reading order, and back.
    pub fn orient<T: Clone>(self, items: &[T]) -> Vec<T> {
        match self {
            Direction::Left => items.to_vec(),
            Direction::Right => items.iter().rev().cloned().collect(),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Direction::Left => "left",
            Direction::Right => "right",
        }
    }

    pub fn reading(self) -> &'static str {
        match self {
            Direction::Left => "left to right",
            Direction::Right => "right to left",
        }
    }
}

/// What one construction may use. It counts work, not time, so results are reproducible.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub states: usize,
    pub arcs: usize,
}

/// A construction went over its [`Budget`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

impl Budget {
    const ARCS_PER_STATE: usize = 80;
    const STEPS_PER_ARC: usize = 8;

    pub const fn of_states(states: usize) -> Budget {
        Budget { states, arcs: states.saturating_mul(Self::ARCS_PER_STATE) }
    }

    pub fn divided(self, parts: usize) -> Budget {
        Budget { states: self.states.div_ceil(parts), arcs: self.arcs.div_ceil(parts) }
    }

    pub fn admit(self, states: usize, arcs: usize) -> Result<(), TooLarge> {
        if states > self.states || arcs > self.arcs { Err(TooLarge) } else { Ok(()) }
    }

    /// Bounds work that leaves no arcs behind.
    pub fn admit_steps(self, steps: usize) -> Result<(), TooLarge> {
        self.admit(0, steps / Self::STEPS_PER_ARC)
    }
}
