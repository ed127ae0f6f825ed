//! Machines for other tools and for the eye: AT&T text, JSON, DOT and SVG.

mod att;
mod diagram;
mod dot;
mod json;
mod labels;
mod suffix_form;
pub mod svg;

pub use att::att;
pub use diagram::{Diagram, Edge, Node};
pub use dot::dot;
pub use json::json;
pub use suffix_form::suffix_form;

use crate::fst::{Direction, Nft, Pass, Symbol};
use crate::phonology::Segments;

/// One machine, as it is to be shown.
pub struct Exported {
    pub name: String,
    /// In reading order.
    pub machine: Nft,
    pub direction: Direction,
    pub deterministic: bool,
    /// Empty if the states are only numbered.
    pub state_names: Vec<String>,
}

impl Exported {
    pub fn of_pass(name: &str, pass: &Pass, state_names: Vec<String>) -> Exported {
        let machine = Nft::from_transducer(&pass.machine);
        Exported {
            name: name.to_string(),
            machine,
            direction: pass.direction,
            deterministic: true,
            state_names,
        }
    }

    pub fn of_nft(name: &str, machine: Nft) -> Exported {
        Exported {
            name: name.to_string(),
            machine,
            direction: Direction::Left,
            deterministic: false,
            state_names: Vec::new(),
        }
    }

    /// About the length of the machine as AT&T text or JSON, and the memory of its diagram.
    pub fn text_bytes(&self, segments: &Segments) -> usize {
        const ARC_BYTES: usize = 36;
        const SYMBOL_BYTES: usize = 20;
        let machine = &self.machine;
        let written = |word: &[Symbol]| {
            word.iter().map(|&symbol| SYMBOL_BYTES + segments.name(symbol).len()).sum::<usize>()
        };
        let of_state = |state| {
            let arcs = machine.arcs(state).iter();
            let arcs = arcs
                .map(|arc| ARC_BYTES + segments.name(arc.input).len() + written(machine.word(arc.output)));
            ARC_BYTES + machine.final_output(state).map_or(0, written) + arcs.sum::<usize>()
        };
        machine.starts().map(|(_, output)| written(output)).chain(machine.states().map(of_state)).sum()
    }

    pub fn caption(&self) -> String {
        let kind = if self.deterministic { "" } else { "; unambiguous, but not deterministic" };
        let verb = if self.direction == Direction::Left { "reads" } else { "reads and writes" };
        format!("{}: {verb} {}{kind}", self.name, self.direction.reading())
    }
}
