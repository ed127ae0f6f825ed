//! Short endings that show what a state of a minimal machine is for.

use super::search::{Frontier, shortest_path};
use super::{Budget, StateId, Symbol, TooLarge, Transducer, Word};

impl Transducer {
    /// A shortest ending after which states `p` and `q` have written different things, or after
    /// which only one of them accepts.
    pub fn distinguishing_ending(
        &self,
        p: StateId,
        q: StateId,
        budget: Budget,
    ) -> Result<Option<Word>, TooLarge> {
        let mut frontier = Frontier::new([(p, q)]);
        let mut fallback = None;
        while let Some((number, (a, b))) = frontier.visit() {
            if self.finals[a.index()] != self.finals[b.index()] {
                return Ok(Some(frontier.path(number)));
            }
            budget.admit_bytes(frontier.bytes())?;
            for symbol in self.alphabet.iter() {
                let (x, y) = (self.arc(a, symbol), self.arc(b, symbol));
                match (x, y) {
                    (None, None) => {}
                    (Some(x), Some(y)) if x.output == y.output => {
                        _ = frontier.reach(number, symbol, (x.next, y.next))
                    }
                    _ => {
                        // Differing outputs may even out again, but not for both of two endings that part at once.
                        let start = [frontier.path(number), vec![symbol]].concat();
                        let endings = x.iter().chain(&y).flat_map(|arc| self.parting_endings(arc.next));
                        let words = endings.map(|ending| [&start[..], &ending].concat());
                        let telling = words.filter(|word| self.tail(p, word) != self.tail(q, word));
                        fallback =
                            telling.chain(fallback).min_by_key(|word: &Word| (word.len(), word.clone()));
                    }
                }
            }
            if fallback.as_ref().is_some_and(|word| word.len() <= frontier.path(number).len() + 1) {
                break;
            }
        }
        Ok(fallback)
    }

    /// In an onward machine: at most two short endings from `state` whose outputs share no prefix.
    pub fn parting_endings(&self, state: StateId) -> Vec<Word> {
        // A node is a state, and whether anything has been written on the way.
        let ending_with = |wanted: &dyn Fn(Option<Symbol>) -> bool| {
            let successors = |(q, has_written): (StateId, bool)| {
                self.arcs(q).filter_map(move |(symbol, arc)| {
                    let first = self.word(arc.output).first().copied();
                    let is_allowed = has_written || first.is_none() || wanted(first);
                    is_allowed.then_some((symbol, (arc.next, has_written || first.is_some())))
                })
            };
            let ends = |&(q, has_written): &(StateId, bool)| {
                self.final_output(q).is_some_and(|last| has_written || wanted(last.first().copied()))
            };
            shortest_path([(state, false)], successors, ends).map(|found| found.0)
        };
        let Some(shortest) = ending_with(&|_| true) else { return Vec::new() };
        let written = self.tail(state, &shortest).and_then(|word| word.first().copied());
        let other = written.and_then(|_| ending_with(&|first| first != written));
        [shortest].into_iter().chain(other).collect()
    }
}
