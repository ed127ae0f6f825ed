//! All that a rule makes of single segments. Segments that agree in this are interchangeable.

use super::registers::{RegisterMachine, Slot};
use crate::fst::Symbol;

#[derive(Clone, Debug, Default)]
pub struct SegmentRoles {
    /// For each segment read or written: a number shared by those that no pattern tells apart.
    pub classes: Vec<(Symbol, u32)>,
    /// Each feature change that can occur: its number, the segment, and the result.
    pub changes: Vec<(u32, Symbol, Symbol)>,
    /// The segments that are written by name.
    pub literals: Vec<Symbol>,
    /// Whether the rule holds segments by capture, and so needs a state for each unless it has registers.
    pub captures: bool,
    /// How many it holds at one time, if it compares any two of one class; otherwise none.
    pub compared: usize,
}

impl SegmentRoles {
    /// The number of the change that links a stressed segment to the unstressed one that a capture holds for it.
    pub const UNSTRESSED: u32 = u32::MAX;

    pub fn of(machine: &RegisterMachine) -> SegmentRoles {
        let changes = (0..)
            .zip(&machine.changes)
            .flat_map(|(change, results)| results.iter().map(move |&[from, to]| (change, from, to)));
        let pieces = machine.all_ways().flat_map(|way| &way.output);
        let mut literals: Vec<Symbol> = pieces
            .filter_map(|piece| if let Slot::Known(named) = piece.slot { Some(named) } else { None })
            .collect();
        literals.sort_unstable();
        literals.dedup();
        let mut roles = SegmentRoles {
            classes: machine
                .alphabet
                .union(&machine.written)
                .iter()
                .filter(|&segment| Some(segment) != machine.word_space)
                .map(|segment| (segment, machine.sight(segment).number()))
                .collect(),
            changes: changes.chain(SegmentRoles::unstressing(machine)).collect(),
            literals,
            captures: true,
            compared: machine.compared(),
        };
        machine.word_space.into_iter().for_each(|space| roles.set_apart(space));
        roles
    }

    /// The links that keep a stressed segment in one family with the unstressed one that it is equal to in a capture.
    pub fn unstressing(machine: &RegisterMachine) -> impl Iterator<Item = (u32, Symbol, Symbol)> {
        machine.unstressed.iter().map(|&[stressed, plain]| (SegmentRoles::UNSTRESSED, stressed, plain))
    }

    /// Makes a symbol that the rule did not meet so far like no other.
    pub fn set_apart(&mut self, symbol: Symbol) {
        let unused = self.classes.iter().map(|class| class.1 + 1).max().unwrap_or(0);
        self.classes.push((symbol, unused));
    }

    /// With other numbers for the segments.
    pub fn renamed(&self, number: impl Fn(Symbol) -> Symbol) -> SegmentRoles {
        SegmentRoles {
            classes: self.classes.iter().map(|&(segment, class)| (number(segment), class)).collect(),
            changes: self
                .changes
                .iter()
                .map(|&(change, from, to)| (change, number(from), number(to)))
                .collect(),
            literals: self.literals.iter().copied().map(&number).collect(),
            ..*self
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.classes) + size_of_val(&*self.changes) + size_of_val(&*self.literals)
    }
}
