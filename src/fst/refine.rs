//! The coarsest partition of states in which those of one block have one signature.
//!
//! This is Moore's refinement: blocks are split by the blocks of their members' successors, round
//! by round. A chain of n states needs n rounds, so after the first few, a round looks only at the
//! states whose successors have moved. As in Hopcroft's algorithm, the largest part of a block stays
//! where it is, and so no state moves more than log n times.

use super::search::predecessors_of;
use super::{Interner, Numbering, StateId};
use std::ops::Range;

/// Most machines are done within these rounds, and never pay for a list of predecessors.
const FULL_ROUNDS: usize = 12;

struct Partition {
    /// Each state's block.
    blocks: Vec<u32>,
    /// The states, block by block.
    members: Vec<StateId>,
    places: Vec<usize>,
    ranges: Vec<Range<usize>>,
}

impl Partition {
    fn whole(states: usize) -> Partition {
        Partition {
            blocks: vec![0; states],
            members: (0..states as u32).map(StateId).collect(),
            places: (0..states).collect(),
            ranges: std::iter::once(0..states).collect(),
        }
    }

    /// Makes a block of some states of `block`.
    fn split_off(&mut self, block: usize, part: impl Iterator<Item = StateId>, moved: &mut Vec<StateId>) {
        let end = self.ranges[block].end;
        for state in part {
            self.ranges[block].end -= 1;
            let (from, to) = (self.places[state.index()], self.ranges[block].end);
            self.places.swap(state.index(), self.members[to].index());
            self.members.swap(from, to);
            self.blocks[state.index()] = self.ranges.len() as u32;
            moved.push(state);
        }
        self.ranges.push(self.ranges[block].end..end);
    }

    /// Splits a block. `signed` holds some of its states, sorted by their signatures; the others
    /// share a signature of their own.
    fn split(&mut self, signed: &[Signed], moved: &mut Vec<StateId>) {
        let block = signed[0].block as usize;
        let parts = || signed.chunk_by(|a, b| a.signature == b.signature);
        let unsigned = self.ranges[block].len() - signed.len();
        let staying = parts().max_by_key(|part| part.len()).filter(|part| part.len() > unsigned);
        for part in parts().filter(|part| staying.is_none_or(|staying| staying[0] != part[0])) {
            self.split_off(block, part.iter().map(|signed| signed.state), moved);
        }
        if let Some(staying) = staying.filter(|_| unsigned > 0) {
            let mut others = self.members[self.ranges[block].clone()].to_vec();
            others.retain(|state| staying.binary_search_by_key(state, |signed| signed.state).is_err());
            self.split_off(block, others.into_iter(), moved);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Signed {
    block: u32,
    signature: u32,
    state: StateId,
}

/// Each state's block, numbered by first members. `describe` writes a state's signature: without
/// blocks, all that is its own; with them, the block of each successor, or `u32::MAX` for none.
pub(super) fn refine(states: usize, describe: impl Fn(StateId, Option<&[u32]>, &mut Vec<u32>)) -> Vec<u32> {
    let mut partition = Partition::whole(states);
    let (mut open, mut predecessors) = (partition.members.clone(), None);
    let (mut signature, mut signed, mut moved) = (Vec::new(), Vec::new(), Vec::new());
    for round in 0.. {
        let mut signatures = Interner::default();
        signed.clear();
        // A state that is alone in its block cannot be split from anything.
        open.retain(|state| partition.ranges[partition.blocks[state.index()] as usize].len() > 1);
        for &state in &open {
            signature.clear();
            describe(state, (round > 0).then_some(&partition.blocks), &mut signature);
            signed.push(Signed {
                block: partition.blocks[state.index()],
                signature: signatures.intern(&signature),
                state,
            });
        }
        signed.sort_unstable();
        moved.clear();
        signed.chunk_by(|a, b| a.block == b.block).for_each(|block| partition.split(block, &mut moved));
        if moved.is_empty() && round > 0 {
            break;
        }
        if round >= FULL_ROUNDS {
            let predecessors = predecessors.get_or_insert_with(|| {
                // With each state as a block of its own, a signature lists the successors.
                let themselves: Vec<u32> = (0..states as u32).collect();
                predecessors_of(states, |state, successors| describe(state, Some(&themselves), successors))
            });
            open = moved.iter().flat_map(|state| &predecessors[state.index()]).copied().collect();
            open.sort_unstable();
            open.dedup();
        }
    }
    let mut numbers = Numbering::default();
    partition.blocks.iter().map(|&block| numbers.number(block)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Mostly chains, which need many rounds.
    #[test]
    fn the_blocks_are_those_of_plain_refinement() {
        for mut random in (0..300).map(fastrand::Rng::with_seed) {
            let states = random.usize(1..120);
            let mut next = |state: usize| {
                if random.u8(..40) == 0 { random.usize(..states) } else { (state + 1) % states }
            };
            let arcs: Vec<[usize; 2]> = (0..states).map(|state| [next(state), next(state)]).collect();
            let period = random.usize(1..60);
            let mut plain: Vec<u32> = (0..states).map(|state| u32::from(state % period != 0)).collect();
            let found = refine(states, |state, blocks, signature| match blocks {
                None => signature.push(plain[state.index()]),
                Some(blocks) => signature.extend(arcs[state.index()].map(|next| blocks[next])),
            });
            for _ in 0..states {
                let mut finer = Numbering::default();
                plain =
                    (0..states).map(|q| finer.number((plain[q], arcs[q].map(|next| plain[next])))).collect();
            }
            assert_eq!(found, plain);
        }
    }
}
