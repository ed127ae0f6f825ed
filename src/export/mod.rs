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
pub use suffix_form::{SuffixKind, suffix_form};

use crate::fst::{Direction, Nft, Pass};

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

    pub fn caption(&self) -> String {
        let kind = if self.deterministic { "" } else { "; unambiguous, but not deterministic" };
        let verb = if self.direction == Direction::Left { "reads" } else { "reads and writes" };
        format!("{}: {verb} {}{kind}", self.name, self.direction.reading())
    }
}
