//! Words that show why a test failed.

use super::{Classification, Side, isl};
use crate::fst::{Direction, Divergence, Symbol, Word, common_prefix, reversed};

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

    /// The repeated stretch, in written order.
    pub fn stretch(&self) -> Word {
        self.direction.orient(&self.cycle)
    }
}

/// What is left of two words without their common beginning and end.
fn cores([a, b]: &[Word; 2]) -> [&[Symbol]; 2] {
    let start = common_prefix(a, b);
    let end = common_prefix(&reversed(&a[start..]), &reversed(&b[start..]));
    [&a[start..a.len() - end], &b[start..b.len() - end]]
}

impl Classification {
    /// The clearest proof that the function is not ISL.
    /// `apply` gives a word's output, and `typeable` says whether a user could enter it.
    pub fn witness(
        &self,
        apply: &mut dyn FnMut(&[Symbol]) -> Option<Word>,
        typeable: &dyn Fn(&[Symbol]) -> bool,
    ) -> Option<Witness> {
        let of_side = |direction| match self.side(direction) {
            Side::Machine(machine) if machine.is_total() => isl::witnesses(machine, direction),
            Side::Diverges(divergence) => vec![Witness::of_divergence(divergence, direction)],
            _ => Vec::new(),
        };
        let candidates = Direction::BOTH.into_iter().flat_map(of_side).chain(self.probed.clone());
        let scored = candidates.filter_map(|witness| {
            let words = witness.words();
            let outputs = [apply(&words[0])?, apply(&words[1])?];
            // A segment that is merely held back across the stretch shows a reader nothing.
            let only_copied = cores(&words) == cores(&outputs);
            let shrinks = outputs[0].len() + 2 < words[0].len();
            let clumsiness = (
                only_copied,
                witness.fronts[0] == witness.fronts[1],
                shrinks,
                words[0].len() != words[1].len(),
            );
            Some((
                (!words.iter().all(|word| typeable(word)), clumsiness, words[0].len() + words[1].len()),
                witness,
            ))
        });
        scored.min_by_key(|(score, _)| *score).map(|(_, witness)| witness)
    }
}
