//! Transducers over integer symbols. Nothing here knows any phonology.

mod align;
mod alphabet;
mod beam;
mod budget;
mod classes;
mod commute;
mod compose;
mod determinize;
mod endings;
mod equivalence;
mod forecast;
mod holding;
mod interner;
mod language;
mod minimize;
mod nft;
mod preimage;
mod push;
mod reduce;
mod refine;
mod relation;
mod restart;
pub mod search;
#[cfg(test)]
pub mod testing;
mod transducer;
mod twins;
mod word_set;
mod words;

pub use align::{Link, align, edit_cost};
pub use alphabet::Alphabet;
pub use budget::{Budget, TooLarge, heap_bytes, product, table_bytes, weights};
pub use classes::{ClassId, ClassNft};
pub use commute::{Clash, clashes, representatives};
pub use forecast::Forecaster;
pub use holding::{Holding, Owed};
pub use interner::{Interner, Numbering};
pub use nft::Nft;
pub use relation::Relation;
pub use transducer::{Pass, Stuck, Transducer};
pub use twins::Divergence;
pub use word_set::WordSet;
pub use words::{Word, WordId, common_prefix};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Default, Hash, PartialOrd, Ord)]
pub struct StateId(pub u32);

impl StateId {
    pub const START: StateId = StateId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The end of the word at which a machine starts reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// It reads left to right.
    Left,
    /// It reads right to left.
    Right,
}

impl Direction {
    pub(crate) const BOTH: [Direction; 2] = [Direction::Left, Direction::Right];

    pub(crate) fn opposite(self) -> Direction {
        match self {
            Direction::Left => Direction::Right,
            Direction::Right => Direction::Left,
        }
    }

    /// Turns written order into reading order, and back.
    pub(crate) fn orient<T: Clone>(self, items: &[T]) -> Vec<T> {
        match self {
            Direction::Left => items.to_vec(),
            Direction::Right => items.iter().rev().cloned().collect(),
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Direction::Left => "left",
            Direction::Right => "right",
        }
    }
}
