//! Short endings that show what a state of a minimal machine is for.

use super::search::{Frontier, shortest_path};
use super::{StateId, Symbol, Transducer, Word};

impl Transducer {
    /// A shortest ending after which states `p` and `q` have written different things, or after
    /// which only one of them accepts.
    pub fn distinguishing_ending(&self, p: StateId, q: StateId) -> Option<Word> {
        let mut frontier = Frontier::new([(p, q)]);
        let mut fallback = None;
        while let Some((number, (a, b))) = frontier.visit() {
            if self.finals[a.index()] != self.finals[b.index()] {
                return Some(frontier.path(number));
            }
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
        fallback
    }

    /// In an onward machine: at most two short endings from `state` whose outputs share no prefix.
    pub fn parting_endings(&self, state: StateId) -> Vec<Word> {
        let first_written = |first: Option<Symbol>, word: &[Symbol]| first.or(word.first().copied());
        let ending_with = |wanted: &dyn Fn(Option<Symbol>) -> bool| {
            let successors = |(q, first): (StateId, Option<Symbol>)| {
                let arcs = self.arcs(q).map(move |(symbol, arc)| {
                    (symbol, (arc.next, first_written(first, self.word(arc.output))))
                });
                arcs.filter(|(_, (_, first))| first.is_none() || wanted(*first))
            };
            let ends = |&(q, first): &(StateId, Option<Symbol>)| {
                self.final_output(q).is_some_and(|last| wanted(first_written(first, last)))
            };
            shortest_path([(state, None)], successors, ends).map(|found| found.0)
        };
        let Some(shortest) = ending_with(&|_| true) else { return Vec::new() };
        let written = self.tail(state, &shortest).and_then(|word| word.first().copied());
        let other = written.and_then(|_| ending_with(&|first| first != written));
        [shortest].into_iter().chain(other).collect()
    }
}
