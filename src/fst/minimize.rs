//! The canonical machine of a subsequential function.

use super::refine::refine;
use super::transducer::Arc;
use super::{Budget, StateId, TooLarge, Transducer, WordId};

impl Transducer {
    /// The minimal onward machine. States and words are numbered in breadth-first order, so two
    /// machines for one function come out identical.
    pub fn minimized(mut self, budget: Budget) -> Result<Transducer, TooLarge> {
        self.push_onward(budget)?;
        // Merging makes a copy.
        budget.admit_bytes(2 * self.bytes()).map(|()| self.merged())
    }

    /// Merges states that behave alike, but leaves every output where it is.
    pub fn merged(&self) -> Transducer {
        self.quotient(&self.equivalent_states())
    }

    fn equivalent_states(&self) -> Vec<u32> {
        refine(self.state_count(), |state, blocks, signature| {
            let row = self.row(state);
            match blocks {
                None => {
                    signature.push(self.finals[state.index()].map_or(u32::MAX, |word| word.0));
                    signature.extend(row.iter().map(|arc| arc.output.0));
                }
                Some(blocks) => signature
                    .extend(row.iter().map(|arc| blocks.get(arc.next.index()).copied().unwrap_or(u32::MAX))),
            }
        })
    }

    fn quotient(&self, blocks: &[u32]) -> Transducer {
        let mut result = Transducer::new(self.alphabet.clone());
        result.arcs.clear();
        result.finals.clear();
        let mut copies = vec![None; self.words.count()];
        let mut copy = |word: WordId| {
            *copies[word.0 as usize].get_or_insert_with(|| result.words.intern(&self.words[word]))
        };
        result.initial = copy(self.initial);
        let mut numbers = vec![None; self.state_count()];
        numbers[blocks[0] as usize] = Some(StateId::START);
        let mut representatives = vec![StateId::START];
        while let Some(&state) = representatives.get(result.finals.len()) {
            result.finals.push(self.finals[state.index()].map(&mut copy));
            result.arcs.extend(self.row(state).iter().map(|&arc| {
                if !arc.exists() {
                    return arc;
                }
                let next = *numbers[blocks[arc.next.index()] as usize].get_or_insert_with(|| {
                    representatives.push(arc.next);
                    StateId(representatives.len() as u32 - 1)
                });
                Arc { next, output: copy(arc.output) }
            }));
        }
        result.arcs.shrink_to_fit();
        result
    }
}
