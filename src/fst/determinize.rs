//! Determinisation: from a transducer that guesses to one that waits.
//!
//! **Definition.** The result has one arc for each state and symbol, and computes the same function.
//! It exists exactly if the twins test passes.
//!
//! **Idea.** This is the subset construction, with outputs. A state is the set of guesses that are
//! still open, each with the output that it *owes*: what it has written, and the others have not. An
//! arc advances every guess, writes the longest prefix on which they all agree, and leaves the rest
//! owed. At the end of the word, the one guess that can stop there pays what it owes.
//!
//! **Example.** For `d -> t / _ #`, a `d` starts two guesses: that more follows, owing `d`, and that
//! the word ends, owing `t`. They agree on nothing, so the arc writes nothing. An `a` then ends the
//! second guess, and the arc writes `da`; the end of the word ends the first, and `t` is written.

use super::weights::SYMBOLS_PER_STEP;
use super::words::Words;
use super::{Budget, Interner, Nft, StateId, Symbol, TooLarge, Transducer, Word, WordId, common_prefix};
use std::ops::Range;

/// Guesses and owed symbols that the states hold.
const STORED_PER_ARC: usize = 2;
const FEW_SYMBOLS: usize = 64;

/// An open guess and the output that it still owes.
type Guess = (StateId, WordId);

/// The guesses after one more symbol, before their common output is taken off.
#[derive(Default)]
struct Successors {
    guesses: Vec<(StateId, Range<usize>)>,
    text: Word,
    subset: Vec<Guess>,
}

impl Successors {
    fn add(&mut self, state: StateId, owed: &[Symbol], written: &[Symbol]) {
        let start = self.text.len();
        // These are a few symbols long; a call to copy them would cost more than the loop.
        for part in [owed, written] {
            part.iter().for_each(|&symbol| self.text.push(symbol));
        }
        self.guesses.push((state, start..self.text.len()));
    }

    fn clear(&mut self) {
        self.guesses.clear();
        self.text.clear();
    }

    /// What all guesses agree on, and the subset that is left.
    fn settle(&mut self, owed: &mut Words) -> Option<(&[Symbol], &[Guess])> {
        let mut agreed = &self.text[self.guesses.first()?.1.clone()];
        for (_, range) in &self.guesses[1..] {
            agreed = &agreed[..common_prefix(agreed, &self.text[range.clone()])];
        }
        self.subset.clear();
        for (state, range) in &self.guesses {
            self.subset.push((*state, owed.intern(&self.text[range.start + agreed.len()..range.end])));
        }
        self.subset.sort_unstable_by_key(|guess| guess.0);
        Some((agreed, &self.subset))
    }
}

impl Nft {
    /// Runs out of budget on a function that is not subsequential: ask [`Nft::divergence`] first.
    pub fn determinized(&self, budget: Budget) -> Result<Transducer, TooLarge> {
        let mut result = Transducer::new(self.alphabet.clone());
        self.determinize_into(&mut result, None, budget)?;
        result.arcs.shrink_to_fit();
        Ok(result)
    }

    /// The minimal onward machine, if determinising ends within the budget.
    pub fn minimal(&self, budget: Budget) -> Result<Transducer, TooLarge> {
        self.determinized(budget)?.minimized(budget)
    }

    /// Whether the minimal machine surely has an arc that changes state and writes nothing. Only
    /// the part of it that fits the budget is built.
    pub fn has_silent_move(&self, budget: Budget) -> bool {
        let mut part = Transducer::new(self.alphabet.clone());
        // Running out of budget is expected here, and leaves the states nearest the start.
        let _ = self.determinize_into(&mut part, None, budget);
        // If two endings from a state start differently, then nothing more is certain there.
        let is_onward = |state| {
            let ends = part.final_output(state).map(<[Symbol]>::to_vec);
            let later = part.alphabet.iter().filter_map(|symbol| part.tail(state, &[symbol]));
            let mut firsts = ends.into_iter().chain(later).map(|word| word.first().copied());
            firsts.next().is_some_and(|first| first.is_none() || firsts.any(|other| other != first))
        };
        part.states().any(|state| {
            part.arcs(state).any(|(_, arc)| {
                let ends = [state, arc.next].map(|q| part.final_output(q));
                arc.output == WordId::EMPTY
                    && ends[0].zip(ends[1]).is_some_and(|(a, b)| a != b)
                    && is_onward(arc.next)
            })
        })
    }

    /// With `variety`, each symbol stands for that many. The states that this makes are counted against the budget,
    /// and their number is returned.
    pub(super) fn determinize_into(
        &self,
        result: &mut Transducer,
        variety: Option<&[usize]>,
        budget: Budget,
    ) -> Result<usize, TooLarge> {
        let (mut owed, mut subsets, mut successors) =
            (Words::default(), Interner::default(), Successors::default());
        budget.admit_bytes(self.starts().map(|(_, output)| 2 * size_of_val(output)).sum())?;
        self.starts().for_each(|(state, output)| successors.add(state, &[], output));
        let Some((initial, first)) = successors.settle(&mut owed) else { return Ok(0) };
        result.set_initial(initial);
        subsets.intern(first);
        let (mut state, mut steps, mut states) = (StateId::START, 0, 1usize);
        while state.index() < subsets.count() {
            let mut cursors: Vec<_> =
                subsets.get(state.0).iter().map(|&(q, word)| (self.arcs(q), word)).collect();
            for &(q, word) in subsets.get(state.0) {
                if let Some(last) = self.final_output(q) {
                    result.set_final(state, &[&owed[word], last].concat());
                }
            }
            let mut room = 0;
            for symbol in self.alphabet.iter() {
                // Counting the bytes anew costs more than most arcs do, so that waits until much was written.
                if room == 0 || successors.text.len() > FEW_SYMBOLS {
                    // What the guesses owe is stored once more when they are settled.
                    let held = result.bytes() + subsets.bytes() + owed.bytes();
                    room =
                        budget.bytes.checked_sub(held).ok_or(TooLarge::Memory)? / (2 * size_of::<Symbol>());
                }
                successors.clear();
                for (arcs, word) in &mut cursors {
                    while let Some(arc) = arcs.first().filter(|arc| arc.input == symbol) {
                        successors.add(arc.next, &owed[*word], &self.words[arc.output]);
                        *arcs = &arcs[1..];
                        if successors.text.len() > room {
                            return Err(TooLarge::Memory);
                        }
                    }
                }
                steps += cursors.len().max(successors.text.len() / SYMBOLS_PER_STEP);
                if let Some((output, subset)) = successors.settle(&mut owed) {
                    let (known, next) = (subsets.count(), StateId(subsets.intern(subset)));
                    if next.index() == known {
                        let stands_for = |variety: &[usize], word: WordId| {
                            owed[word].iter().fold(1usize, |product, symbol| {
                                product.saturating_mul(variety[symbol.index()])
                            })
                        };
                        let most = variety.and_then(|variety| {
                            subset.iter().map(|guess| stands_for(variety, guess.1)).max()
                        });
                        states = states.saturating_add(most.unwrap_or(1));
                        budget.admit(states, subsets.count() * self.alphabet.size())?;
                    }
                    result.set_arc(state, symbol, output, next);
                }
            }
            budget.admit_steps(steps)?;
            budget.admit(0, (subsets.total_length() + owed.total_length()) / STORED_PER_ARC)?;
            state.0 += 1;
        }
        Ok(states)
    }
}

#[cfg(test)]
mod tests {
    use crate::fst::TooLarge;
    use crate::fst::testing::{BUDGET, nft, table};

    const DEVOICING: &str = "0 a:a 0, 0 d:d 1, 0 d:t 2, 0 #:, 1 a:a 0, 1 d:d 1, 1 d:t 2, 2 #:";

    #[test]
    fn output_is_held_back_until_the_guesses_agree() {
        let machine = nft(DEVOICING).determinized(BUDGET).unwrap();
        assert_eq!(table(&machine), "0 a:a 0, 0 d: 1, 0 #:, 1 a:da 0, 1 d:d 1, 1 #:t");
        assert!(nft(DEVOICING).has_silent_move(BUDGET));
    }

    #[test]
    fn a_debt_that_grows_without_bound_runs_into_the_limit() {
        let unbounded = nft("0 a:a 1, 0 a:b 2, 1 a:a 1, 1 #:, 2 a:b 2, 2 c:c 3, 3 #:");
        assert_eq!(unbounded.determinized(BUDGET).unwrap_err(), TooLarge::Size(BUDGET.states));
    }
}
