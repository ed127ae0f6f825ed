//! Pushing: the onward form of a deterministic transducer.
//!
//! **Definition.** A machine is *onward* if, from each state, the outputs of all the ways to finish
//! share no prefix: every symbol is written as early as it is certain. Only then do states with the
//! same future look the same, so that merging them gives the one minimal machine.
//!
//! **Idea.** Find for each state the prefix that is certain from there on. Start from the final
//! outputs, and shorten each state's prefix by its arcs until none changes. Then each arc gains its
//! target's prefix at the end, and loses its source's at the start.
//!
//! **Example.** Let `a` write nothing, and lead to a state where `b` writes `xy` and `c` writes `xz`.
//! There `x` is certain, so `a` comes to write `x`, and `b` and `c` write just `y` and `z`.

use super::transducer::Arc;
use super::{Budget, StateId, Symbol, TooLarge, Transducer, Word, heap_bytes};

impl Transducer {
    /// Moves outputs towards the start, and cuts the arcs into states from which no word ends.
    pub(super) fn push_onward(&mut self, budget: Budget) -> Result<(), TooLarge> {
        let mut held = 0;
        let certain = self.certain_outputs(&mut held, budget.beside(self.bytes()))?;
        let Some(at_start) = &certain[0] else {
            *self = Transducer::new(self.alphabet.clone());
            return Ok(());
        };
        if certain.iter().all(|word| word.as_ref().is_some_and(Vec::is_empty)) {
            return Ok(());
        }
        self.initial = self.words.intern(&[self.initial_output(), at_start].concat());
        let width = self.alphabet.size();
        let mut buffer = Word::new();
        for (state, taken) in certain.iter().enumerate() {
            let Some(taken) = taken.as_ref().map(Vec::len) else { continue };
            for arc in self.arcs[state * width..][..width].iter_mut().filter(|arc| arc.exists()) {
                match &certain[arc.next.index()] {
                    None => *arc = Arc::MISSING,
                    Some(gained) if gained.is_empty() && taken == 0 => {}
                    Some(gained) => {
                        buffer.clear();
                        buffer.extend(self.words[arc.output].iter().chain(gained).skip(taken));
                        arc.output = self.words.intern(&buffer);
                        // Merging copies the outputs.
                        budget.admit_bytes(held + 2 * self.words.bytes())?;
                    }
                }
            }
            if let Some(last) = self.finals[state] {
                buffer.clear();
                buffer.extend_from_slice(&self.words[last][taken..]);
                self.finals[state] = Some(self.words.intern(&buffer));
            }
        }
        Ok(())
    }

    /// For each state, the common prefix of all it can still write; `None` if no word ends from it.
    /// `held` counts their bytes.
    fn certain_outputs(&self, held: &mut usize, budget: Budget) -> Result<Vec<Option<Word>>, TooLarge> {
        *held = self.states().filter_map(|q| self.final_output(q)).map(heap_bytes).sum();
        budget.admit_bytes(*held)?;
        let mut certain: Vec<_> =
            self.states().map(|q| self.final_output(q).map(<[Symbol]>::to_vec)).collect();
        loop {
            let mut changed = false;
            for state in self.states().rev() {
                let is_first = certain[state.index()].is_none();
                changed |= self.shorten_certain_output(state, &mut certain);
                *held += certain[state.index()].as_deref().filter(|_| is_first).map_or(0, heap_bytes);
                budget.admit_bytes(*held)?;
            }
            if !changed {
                return Ok(certain);
            }
        }
    }

    fn shorten_certain_output(&self, state: StateId, certain: &mut [Option<Word>]) -> bool {
        let mut changed = false;
        for arc in self.row(state).iter().filter(|arc| arc.exists()) {
            let known = &certain[state.index()];
            if known.as_ref().is_some_and(Vec::is_empty) {
                break;
            }
            let Some(later) = &certain[arc.next.index()] else { continue };
            let along = self.words[arc.output].iter().chain(later);
            let shorter = match known {
                None => Some(along.copied().collect()),
                Some(known) => {
                    let shared = known.iter().zip(along).take_while(|(a, b)| a == b).count();
                    (shared < known.len()).then(|| known[..shared].to_vec())
                }
            };
            if shorter.is_some() {
                certain[state.index()] = shorter;
                changed = true;
            }
        }
        changed
    }
}

#[cfg(test)]
mod tests {
    use crate::fst::testing::{BUDGET, table, text, transducer};

    /// The initial output, and the table.
    fn pushed(before: &str) -> [String; 2] {
        let mut machine = transducer(before);
        machine.push_onward(BUDGET).unwrap();
        [text(machine.initial_output()), table(&machine)]
    }

    #[test]
    fn what_every_ending_starts_with_is_written_earlier() {
        let found = pushed("0 a: 1, 0 #:, 1 b:xy 2, 1 c:xz 2, 2 #:");
        assert_eq!(found, ["", "0 a:x 1, 0 #:, 1 b:y 2, 1 c:z 2, 2 #:"]);
    }

    #[test]
    fn output_moves_round_a_loop_and_out_to_the_start() {
        assert_eq!(pushed("0 a:xy 0, 0 #:x"), ["x", "0 a:yx 0, 0 #:"]);
    }

    #[test]
    fn an_arc_from_which_no_word_ends_is_cut() {
        assert_eq!(pushed("0 a:x 0, 0 b:y 1, 0 #:")[1], "0 a:x 0, 0 #:");
    }
}
