//! Shrinks an unambiguous transducer by treating it as an acceptor of input:output labels.
//!
//! **Definition.** The *label* of an arc is what it reads together with what it writes. A machine is *reduced* if no
//! state has two arcs with one label, and no two states have the same labels on all their paths.
//!
//! **Idea.** This is the subset construction, followed by merging equal states. A machine that guesses the next
//! segment has an arc to each of its states under a single label. So the arcs of a state that share a label are first
//! gathered into a *fan*, which names their targets by one number. A subset then costs a step for each fan of its
//! members, and not for each arc.
//!
//! **Example.** For `C$1 -> ∅ / _ $1` over n consonants, the state that expects `t` has n arcs but only two fans: `t`
//! is deleted before `t`, and copied before anything else. Each of the n subsets takes about 2n steps, and not n².

use super::nft::{Nft, NftArc};
use super::refine::refine;
use super::{Budget, Interner, StateId, Symbol, TooLarge, WordId};

/// The number of a set of states in [`StateSets`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SetId(u32);

/// The arcs of one state that have the same label.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fan {
    input: Symbol,
    output: WordId,
    targets: SetId,
}

/// Numbers sets of states. A set of one state has that state's number, which spares most sets the hash.
struct StateSets(Interner<StateId>);

impl StateSets {
    fn of_single_states(machine: &Nft) -> StateSets {
        let mut sets = Interner::default();
        for state in machine.states() {
            sets.add_unlisted(&[state]);
        }
        StateSets(sets)
    }

    /// The `states` may be in any order, and may be repeated.
    fn number(&mut self, states: &mut Vec<StateId>) -> SetId {
        states.sort_unstable();
        states.dedup();
        match states[..] {
            [only] => SetId(only.0),
            _ => SetId(self.0.intern(states)),
        }
    }

    fn members(&self, set: SetId) -> &[StateId] {
        self.0.get(set.0)
    }

    fn bytes(&self) -> usize {
        self.0.bytes()
    }
}

/// The fans of every state of a machine, sorted by label.
struct Fans {
    all: Vec<Fan>,
    /// Where the fans of each state start.
    bounds: Vec<usize>,
}

impl Fans {
    fn of(machine: &Nft, sets: &mut StateSets, budget: Budget) -> Result<Fans, TooLarge> {
        let mut fans = Fans { all: Vec::new(), bounds: vec![0] };
        let mut arcs = Vec::new();
        let mut targets = Vec::new();
        for state in machine.states() {
            arcs.clear();
            arcs.extend_from_slice(machine.arcs(state));
            // The arcs are already sorted by input, so only those that share one need sorting.
            for same_input in arcs.chunk_by_mut(|a, b| a.input == b.input) {
                same_input.sort_unstable_by_key(|arc| arc.output);
            }
            for same_label in arcs.chunk_by(|a, b| a.input == b.input && a.output == b.output) {
                let NftArc { input, output, .. } = same_label[0];
                targets.clear();
                targets.extend(same_label.iter().map(|arc| arc.next));
                fans.all.push(Fan { input, output, targets: sets.number(&mut targets) });
            }
            fans.bounds.push(fans.all.len());
            budget.admit_bytes(fans.bytes() + sets.bytes() + size_of_val(&*arcs))?;
        }
        Ok(fans)
    }

    fn leaving(&self, state: StateId) -> &[Fan] {
        &self.all[self.bounds[state.index()]..self.bounds[state.index() + 1]]
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.all) + size_of_val(&*self.bounds)
    }
}

/// The sets that are states of the result, in the order in which they were reached.
#[derive(Default)]
struct Reached {
    sets: Vec<SetId>,
    /// For each set, its state if it has one.
    states: Vec<Option<StateId>>,
}

impl Reached {
    fn state_of(&mut self, set: SetId) -> StateId {
        let index = set.0 as usize;
        if self.states.len() <= index {
            self.states.resize(index + 1, None);
        }
        if let Some(known) = self.states[index] {
            return known;
        }
        let state = StateId(self.sets.len() as u32);
        self.states[index] = Some(state);
        self.sets.push(set);
        state
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.sets) + size_of_val(&*self.states)
    }
}

impl Nft {
    /// The smallest machine that is deterministic on labels. Outputs stay aligned as they were.
    pub fn reduced(&self, budget: Budget) -> Result<Nft, TooLarge> {
        Ok(self.deterministic_on_labels(budget)?.merged())
    }

    fn deterministic_on_labels(&self, budget: Budget) -> Result<Nft, TooLarge> {
        let mut sets = StateSets::of_single_states(self);
        let fans = Fans::of(self, &mut sets, budget)?;
        let mut reached = Reached::default();
        let mut result = self.blank();
        let mut union = Vec::new();

        // The starts that write the same become one.
        let mut starts = self.starts.clone();
        starts.sort_unstable_by_key(|&(_, output)| output);
        for same_output in starts.chunk_by(|a, b| a.1 == b.1) {
            union.clear();
            union.extend(same_output.iter().map(|&(state, _)| state));
            result.starts.push((reached.state_of(sets.number(&mut union)), same_output[0].1));
        }

        let mut gathered = Vec::new();
        let mut further_endings = Vec::new();
        let mut steps = 0;
        while let Some(&subset) = reached.sets.get(result.state_count()) {
            gathered.clear();
            for &state in sets.members(subset) {
                gathered.extend_from_slice(fans.leaving(state));
            }
            let gathered_bytes = size_of_val(&*gathered);
            gathered.sort();
            gathered.dedup();

            // Each label gets one arc, to the union of the targets of its fans.
            for same_label in gathered.chunk_by(|a, b| a.input == b.input && a.output == b.output) {
                let Fan { input, output, mut targets } = same_label[0];
                if same_label.len() == 1 {
                    steps += 1;
                } else {
                    union.clear();
                    for fan in same_label {
                        union.extend_from_slice(sets.members(fan.targets));
                    }
                    targets = sets.number(&mut union);
                    steps += union.len();
                }
                result.arcs.push(NftArc { input, output, next: reached.state_of(targets) });
            }
            let endings = sets.members(subset).iter().filter_map(|state| self.finals[state.index()]);
            result.close_state_with(endings, &mut further_endings);

            budget.admit(reached.sets.len(), result.arcs.len())?;
            budget.admit_steps(steps)?;
            // Sorting the fans and merging the states each take a copy.
            let copied = 2 * (result.bytes() + gathered_bytes);
            budget.admit_bytes(copied + fans.bytes() + sets.bytes() + reached.bytes())?;
        }
        Ok(result.with_endings(&further_endings))
    }

    fn merged(self) -> Nft {
        let blocks = refine(self.state_count(), |state, blocks, signature| match blocks {
            None => {
                signature.push(self.finals[state.index()].map_or(u32::MAX, |word| word.0));
                signature.extend(self.arcs(state).iter().flat_map(|arc| [arc.input.0, arc.output.0]));
            }
            Some(blocks) => signature.extend(self.arcs(state).iter().map(|arc| blocks[arc.next.index()])),
        });
        let block = |state: StateId| StateId(blocks[state.index()]);
        let mut result = self.blank();
        result.starts = self.starts.iter().map(|&(state, word)| (block(state), word)).collect();
        for state in self.states() {
            // Blocks are numbered by their first members.
            if block(state).index() == result.state_count() {
                result
                    .arcs
                    .extend(self.arcs(state).iter().map(|&arc| NftArc { next: block(arc.next), ..arc }));
                result.close_state(self.finals[state.index()]);
            }
        }
        result.arcs.shrink_to_fit();
        result
    }
}
