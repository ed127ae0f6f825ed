//! Chooses the machine that is easiest to read, and draws it.

use super::choice::{NoMachine, Request, choose_from};
use super::class_form::class_form;
use super::{Diagram, Exported};
use crate::classify::Tape;
use crate::fst::{Budget, Direction};
use crate::lower::Cascade;

/// Machines are first sought with this many states. Any that can be read has far fewer.
const SMALL: usize = 400;

pub struct Picture {
    pub diagram: Diagram,
    pub direction: Direction,
    pub deterministic: bool,
    /// If the states are the last k-1 symbols of a tape: that tape, and k.
    pub window: Option<(Tape, usize)>,
}

impl Picture {
    pub fn of(exported: &Exported, cascade: &Cascade) -> Picture {
        let Exported { direction, deterministic, window, .. } = *exported;
        Picture { diagram: Diagram::of_machine(exported, cascade), direction, deterministic, window }
    }

    /// The minimal machine with the fewest states, or one that holds classes if that has fewer still. `None` if
    /// no direction has a small one.
    pub fn smallest(
        cascade: &Cascade,
        directions: &[Direction],
        budget: Budget,
    ) -> Result<Option<Picture>, NoMachine> {
        let nft = cascade.nft(budget).map_err(NoMachine::TooLarge)?;
        let small = Budget { states: budget.states.min(SMALL), ..budget.beside(nft.bytes()) };
        let minimal = directions.iter().filter_map(|direction| {
            let request = Request {
                directions: std::slice::from_ref(direction),
                suffixes: None,
                accepts_nondeterministic: false,
                for_picture: true,
            };
            choose_from(&nft, cascade, request, small).ok()
        });
        let minimal = minimal.min_by_key(|found| found.machine.state_count());
        let over_classes = directions.iter().filter_map(|&direction| {
            let (oriented, budget) = nft.facing(direction, small);
            Some(Picture {
                diagram: class_form(&oriented, cascade, budget)?,
                direction,
                deterministic: true,
                window: None,
            })
        });
        let fewest = minimal.as_ref().map_or(usize::MAX, |found| found.machine.state_count());
        let over_classes = over_classes
            .min_by_key(|found| found.diagram.nodes.len())
            .filter(|found| found.diagram.nodes.len() < fewest);
        Ok(over_classes.or_else(|| minimal.map(|found| Picture::of(&found, cascade))))
    }
}
