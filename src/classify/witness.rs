//! Words that show why a test failed.

use crate::fst::search::Frontier;
use crate::fst::{Budget, Direction, Divergence, StateId, Transducer, Word};

/// Two words `front cycleⁿ back` that differ at one end, and whose outputs differ at the other for
/// every n. The parts are in reading order.
#[derive(Clone, Debug)]
pub struct Witness {
    pub direction: Direction,
    pub fronts: [Word; 2],
    pub cycle: Word,
    pub backs: [Word; 2],
}

/// Two beginnings that a window confuses, and an ending that tells them apart. In reading order.
#[derive(Clone, Debug)]
pub struct Contrast {
    pub beginnings: [Word; 2],
    /// What the window sees of both.
    pub shared: Word,
    pub ending: Word,
}

impl Witness {
    pub fn of_divergence(divergence: &Divergence, direction: Direction) -> Witness {
        let Divergence { prefix, cycle, endings } = divergence.clone();
        Witness { direction, fronts: [prefix.clone(), prefix], cycle, backs: endings }
    }

    /// The two words in written order, with the cycle at least twice.
    pub fn words(&self) -> [Word; 2] {
        const STRETCH_SEGMENTS: usize = 4;
        self.pumped(STRETCH_SEGMENTS.div_ceil(self.cycle.len().max(1)).max(2))
    }

    pub fn pumped(&self, times: usize) -> [Word; 2] {
        [0, 1].map(|side| {
            self.direction
                .orient(&[&self.fronts[side][..], &self.cycle.repeat(times), &self.backs[side]].concat())
        })
    }

    /// The repeated stretch, in written order.
    pub fn stretch(&self) -> Word {
        self.direction.orient(&self.cycle)
    }
}

/// An ending that tells two states apart. Where one is near, it is an ending in which the states
/// treat something differently, rather than just writing out what each has held back.
pub fn telling_ending(machine: &Transducer, p: StateId, q: StateId, budget: Budget) -> Option<Word> {
    const PAIRS_TRIED: u32 = 30;
    let beyond_held = |state, ending: &Word| {
        Some(machine.tail(state, ending)?.strip_prefix(machine.final_output(state)?)?.to_vec())
    };
    let mut frontier = Frontier::new([(p, q)]);
    while let Some((number, (a, b))) = frontier.visit().filter(|visit| visit.0 < PAIRS_TRIED) {
        for (symbol, arc) in machine.arcs(a) {
            let Some(other) = machine.next(b, symbol) else { continue };
            let ending = [frontier.path(number), vec![symbol]].concat();
            if beyond_held(p, &ending) != beyond_held(q, &ending)
                && machine.tail(p, &ending) != machine.tail(q, &ending)
            {
                return Some(ending);
            }
            frontier.reach(number, symbol, (arc.next, other));
        }
    }
    machine.distinguishing_ending(p, q, budget).ok()?
}
