//! Merges states whose successors are merged, round by round. After round r, two states share a
//! block exactly if every r symbols lead them to one state.
//!
//! A long context needs as many rounds as it has items. So a round looks only at the states whose
//! successors have just been merged, and the rounds are kept as one forest, not one partition each.

use super::Answer;
use crate::fst::search::predecessors_of;
use crate::fst::{StateId, Symbol, Transducer};
use hashbrown::HashTable;
use rustc_hash::FxHasher;
use std::hash::{Hash, Hasher};

pub type Pair = (StateId, StateId);

pub struct Rounds<'a> {
    pub machine: &'a Transducer,
    /// For a state that has stopped standing for its block: the one that took over, and in which round.
    merges: Vec<Option<(StateId, usize)>>,
    /// The last round that merged anything.
    pub last: usize,
    blocks_left: usize,
}

impl<'a> Rounds<'a> {
    pub fn over(machine: &'a Transducer, symbols: &[Symbol]) -> Rounds<'a> {
        let states = machine.state_count();
        let mut rounds = Rounds { machine, merges: vec![None; states], last: 0, blocks_left: states };
        let predecessors = predecessors_of(states, |state, successors| {
            successors.extend(symbols.iter().filter_map(|&symbol| Some(machine.next(state, symbol)?.0)))
        });
        let mut roots: Vec<StateId> = machine.states().collect();
        let mut members: Vec<Vec<StateId>> = machine.states().map(|state| vec![state]).collect();
        // States by the hash of their row. An entry goes stale, and is passed over, when the row changes.
        let mut by_row: HashTable<(u64, StateId)> = HashTable::new();
        let (mut open, mut is_open) = (roots.clone(), vec![true; states]);
        loop {
            let mut alike = Vec::new();
            for state in open.drain(..) {
                is_open[state.index()] = false;
                if roots[state.index()] != state {
                    continue;
                }
                let row = |state| {
                    let roots = &roots;
                    symbols
                        .iter()
                        .map(move |&symbol| machine.next(state, symbol).map(|next| roots[next.index()]))
                };
                let mut hasher = FxHasher::default();
                row(state).for_each(|next| next.hash(&mut hasher));
                let (hash, known) = (hasher.finish(), alike.len());
                let twins =
                    by_row.iter_hash(hash).filter(|entry| entry.0 == hash && row(entry.1).eq(row(state)));
                alike.extend(twins.map(|entry| (entry.1, state)));
                if alike.len() == known {
                    by_row.insert_unique(hash, (hash, state), |entry| entry.0);
                }
            }
            let before = rounds.blocks_left;
            for (p, q) in alike {
                let mut pair = [p, q].map(|state| roots[state.index()]);
                pair.sort_by_key(|root| members[root.index()].len());
                let [smaller, larger] = pair;
                if smaller == larger {
                    continue;
                }
                for member in std::mem::take(&mut members[smaller.index()]) {
                    roots[member.index()] = larger;
                    members[larger.index()].push(member);
                    let sources = predecessors[member.index()].iter().copied();
                    open.extend(
                        sources.filter(|source| !std::mem::replace(&mut is_open[source.index()], true)),
                    );
                }
                rounds.merges[smaller.index()] = Some((larger, rounds.last + 1));
                rounds.blocks_left -= 1;
            }
            if rounds.blocks_left == before {
                return rounds;
            }
            rounds.last += 1;
        }
    }

    pub fn window(&self) -> Answer {
        if self.blocks_left == 1 { Answer::Yes(self.last + 1) } else { Answer::No }
    }

    fn block(&self, mut state: StateId, round: usize) -> StateId {
        while let Some((larger, _)) = self.merges[state.index()].filter(|merge| merge.1 <= round) {
            state = larger;
        }
        state
    }

    pub fn are_apart(&self, (p, q): Pair, round: usize) -> bool {
        self.block(p, round) != self.block(q, round)
    }

    /// The symbols after which the two states are still apart in this round.
    pub fn staying_apart(&self, (p, q): Pair, round: usize) -> impl Iterator<Item = (Symbol, Pair)> {
        let both = self
            .machine
            .arcs(p)
            .filter_map(move |(symbol, arc)| Some((symbol, (arc.next, self.machine.next(q, symbol)?))));
        both.filter(move |&(_, pair)| self.are_apart(pair, round))
    }
}
