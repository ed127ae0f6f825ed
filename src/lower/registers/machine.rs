//! The tables of a register machine.

use crate::fst::{Alphabet, Direction, StateId, Symbol};
use crate::phonology::Block;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// What a rule makes of a segment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sight {
    /// A transparent mark that it does not name.
    Overlooked,
    OffTier,
    /// The trackers step on this column.
    Class(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Move {
    pub next: StateId,
    /// A bit for each register, the oldest first, and then one for the segment read: whether it is kept.
    pub kept: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tracker {
    /// A row for each state, with a move for each class.
    pub moves: Vec<Move>,
    /// For each state, the number of the set of matches that end there.
    pub found: Vec<u32>,
}

/// Where a segment is to be had.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Slot {
    Ahead(u32),
    Behind(u32),
    Known(Symbol),
    /// Still in the input, this far from the gap. Only an output uses it.
    Target(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Piece {
    pub slot: Slot,
    /// The number of a feature change.
    pub change: Option<u32>,
}

/// One way to rewrite at a gap.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Way {
    pub block: Block,
    /// The segments of its target; none for an insertion.
    pub length: usize,
    pub equal: Vec<[Slot; 2]>,
    /// An exception holds if all of its pairs are equal.
    pub unless: Vec<Vec<[Slot; 2]>>,
    /// In scanning order.
    pub output: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub struct RegisterMachine {
    pub direction: Direction,
    /// Whether the context behind is matched on the rule's own output.
    pub reads_output: bool,
    pub last_block: Block,
    /// If this is set, it starts afresh after this symbol.
    pub word_space: Option<Symbol>,
    pub alphabet: Alphabet,
    pub written: Alphabet,
    /// For each segment, by its number.
    pub sights: Vec<Sight>,
    pub classes: usize,
    pub ahead: Tracker,
    pub behind: Tracker,
    /// By what is found ahead, and then behind, in the order of preference. A list may stop short.
    pub ways: Vec<Vec<Vec<Way>>>,
    /// For each feature change, the segments that it meets, sorted, with their results.
    pub changes: Vec<Vec<[Symbol; 2]>>,
    /// The stressed segments, sorted, each with the unstressed one that a register holds for it.
    pub unstressed: Vec<[Symbol; 2]>,
}

impl Sight {
    /// Different for each. A `.pfst` stores it.
    pub fn number(self) -> u32 {
        match self {
            Sight::Overlooked => 0,
            Sight::OffTier => 1,
            Sight::Class(class) => 2 + class,
        }
    }
}

impl Tracker {
    pub fn registers(&self) -> usize {
        self.moves.iter().map(|step| step.kept.count_ones() as usize).max().unwrap_or(0)
    }
}

impl Way {
    pub fn pairs(&self) -> impl Iterator<Item = &[Slot; 2]> {
        self.equal.iter().chain(self.unless.iter().flatten())
    }

    pub fn bytes(&self) -> usize {
        size_of::<Way>() + self.pairs().count() * size_of::<[Slot; 2]>() + size_of_val(&*self.output)
    }
}

impl RegisterMachine {
    #[inline]
    pub fn sight(&self, segment: Symbol) -> Sight {
        self.sights.get(segment.index()).copied().unwrap_or(Sight::OffTier)
    }

    /// What a register holds for this segment.
    #[inline]
    pub fn held_for(&self, segment: Symbol) -> Symbol {
        let found = self.unstressed.binary_search_by_key(&segment, |pair| pair[0]);
        found.map_or(segment, |index| self.unstressed[index][1])
    }

    pub fn all_ways(&self) -> impl Iterator<Item = &Way> {
        self.ways.iter().flatten().flatten()
    }

    /// If so, no word can be ambiguous, whatever the registers hold.
    pub fn has_one_output_per_site(&self) -> bool {
        self.ways.iter().flatten().all(|ways| {
            let mut outputs = FxHashMap::default();
            ways.iter()
                .all(|way| *outputs.entry((way.block, way.length)).or_insert(&way.output) == &way.output)
        })
    }

    /// Whether the tables of the two are the same as far as they concern `alphabet`, once the other's segments
    /// have the numbers of this one's. That is quick to tell, and enough for them to be one function.
    pub fn is_same_as(
        &self,
        other: &RegisterMachine,
        number: impl Fn(Symbol) -> Symbol,
        alphabet: &Alphabet,
    ) -> bool {
        let mut ways = other.ways.clone();
        for piece in ways.iter_mut().flatten().flatten().flat_map(|way| &mut way.output) {
            if let Slot::Known(segment) = &mut piece.slot {
                *segment = number(*segment);
            }
        }
        let results =
            |machine: &RegisterMachine, number: &dyn Fn(Symbol) -> Symbol| -> Vec<BTreeSet<[Symbol; 2]>> {
                let met = |results: &Vec<[Symbol; 2]>| {
                    results
                        .iter()
                        .map(|result| result.map(number))
                        .filter(|result| alphabet.contains(result[0]))
                        .collect()
                };
                machine.changes.iter().map(met).collect()
            };
        let mut known = other.alphabet.iter().chain(other.written.iter());
        (self.direction, self.reads_output, self.last_block, self.classes)
            == (other.direction, other.reads_output, other.last_block, other.classes)
            && self.word_space == other.word_space.map(&number)
            && (&self.ahead, &self.behind, &self.ways) == (&other.ahead, &other.behind, &ways)
            && results(self, &|segment| segment) == results(other, &number)
            && known.all(|segment| {
                let own = number(segment);
                (self.sight(own) == other.sight(segment)
                    && self.held_for(own) == number(other.held_for(segment)))
                    || !(alphabet.contains(own) || self.written.contains(own))
            })
    }

    /// How many segments it holds at one time, if it ever compares two; otherwise none.
    pub fn compared(&self) -> usize {
        let compares = self.all_ways().any(|way| way.pairs().next().is_some());
        if compares { self.ahead.registers() + self.behind.registers() } else { 0 }
    }

    pub fn bytes(&self) -> usize {
        let trackers = size_of_val(&*self.ahead.moves) + size_of_val(&*self.behind.moves);
        let lists: usize = self.ways.iter().map(|lists| size_of_val(&**lists)).sum();
        let changes: usize = self.changes.iter().map(|results| size_of_val(&**results)).sum();
        let segments = self.alphabet.bytes()
            + self.written.bytes()
            + size_of_val(&*self.sights)
            + size_of_val(&*self.unstressed);
        trackers + lists + changes + segments + self.all_ways().map(Way::bytes).sum::<usize>()
    }
}
