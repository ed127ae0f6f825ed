//! Onward form: every symbol is written as early as it is certain.

use super::transducer::Arc;
use super::{StateId, Symbol, Transducer, Word};

impl Transducer {
    /// Moves outputs towards the start, and cuts the arcs into states from which no word ends.
    pub(super) fn push_onward(&mut self) {
        let certain = self.certain_outputs();
        let Some(at_start) = &certain[0] else {
            *self = Transducer::new(self.alphabet.clone());
            return;
        };
        if certain.iter().all(|word| word.as_ref().is_some_and(Vec::is_empty)) {
            return;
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
                    }
                }
            }
            if let Some(last) = self.finals[state] {
                buffer.clear();
                buffer.extend_from_slice(&self.words[last][taken..]);
                self.finals[state] = Some(self.words.intern(&buffer));
            }
        }
    }

    /// For each state, the common prefix of all it can still write; `None` if no word ends from it.
    fn certain_outputs(&self) -> Vec<Option<Word>> {
        let mut certain: Vec<_> =
            self.states().map(|q| self.final_output(q).map(<[Symbol]>::to_vec)).collect();
        loop {
            let mut changed = false;
            for state in self.states().rev() {
                changed |= self.shorten_certain_output(state, &mut certain);
            }
            if !changed {
                return certain;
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
