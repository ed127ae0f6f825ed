//! Words that show why a test failed.

use super::{Classification, Determinization, isl};
use crate::fst::search::Frontier;
use crate::fst::{Budget, Direction, Divergence, StateId, Symbol, Transducer, Word};
use crate::lower::Cascade;
use crate::phonology::Origin;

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

    /// The two words in written order, with a stretch of about four segments.
    pub fn words(&self) -> [Word; 2] {
        self.pumped(4_usize.div_ceil(self.cycle.len().max(1)).max(2))
    }

    pub fn pumped(&self, times: usize) -> [Word; 2] {
        [0, 1].map(|side| {
            self.direction
                .orient(&[&self.fronts[side][..], &self.cycle.repeat(times), &self.backs[side]].concat())
        })
    }

    /// Whether a segment beyond the stretch, seen from the difference, fares differently in the two.
    fn changes_far_end(&self, fates: &[Vec<Word>; 2]) -> bool {
        let (alike_end, alike) = match self.fronts[0] == self.fronts[1] {
            true => (self.direction, &self.fronts[0]),
            false => (self.direction.opposite(), &self.backs[0]),
        };
        let [a, b] = fates.each_ref().map(|fates| alike_end.orient(fates));
        a.iter().zip(&b).take(alike.len() + self.cycle.len()).any(|(a, b)| a != b)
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

impl Classification {
    /// The clearest proof that the function is not ISL.
    /// `apply` gives what each segment of a word becomes.
    pub fn witness(
        &self,
        apply: &dyn Fn(&[Symbol]) -> Option<Vec<Word>>,
        cascade: &Cascade,
        budget: Budget,
    ) -> Option<Witness> {
        let Cascade { inventory, segments, .. } = cascade;
        let of_side = |direction| match self.determinization(direction) {
            Determinization::Machine(machine) if machine.is_total() => {
                isl::witnesses(machine, direction, budget.beside(self.bytes()))
            }
            Determinization::Diverges(divergence) => vec![Witness::of_divergence(divergence, direction)],
            _ => Vec::new(),
        };
        let candidates = Direction::BOTH.into_iter().flat_map(of_side).chain(self.probed.clone());
        let scored = candidates.filter_map(|witness| {
            let words = witness.words();
            let fates = [apply(&words[0])?, apply(&words[1])?];
            let outputs = fates.each_ref().map(|fates| fates.concat());
            // A segment that is merely held back across the stretch shows a reader nothing.
            let only_copied = !witness.changes_far_end(&fates);
            let untypeable = !words.iter().all(|word| inventory.can_be_typed(word, segments));
            let unnamed =
                outputs.iter().flatten().any(|&segment| segments.origin(segment) == Origin::Unnamed);
            let blurred = witness
                .fronts
                .iter()
                .chain(&witness.backs)
                .flatten()
                .any(|symbol| witness.cycle.contains(symbol));
            let differences =
                outputs[0].iter().rev().zip(outputs[1].iter().rev()).filter(|(a, b)| a != b).count();
            let uneven = words[0].len() != words[1].len();
            let length: usize = words.iter().map(|word| segments.spell(word).chars().count()).sum();
            Some((
                (
                    untypeable,
                    only_copied,
                    unnamed,
                    witness.cycle.len(),
                    blurred,
                    uneven,
                    differences.max(2),
                    length,
                ),
                witness,
            ))
        });
        scored.min_by_key(|(score, _)| *score).map(|(_, witness)| witness)
    }
}
