//! Sets of words, held as machines that copy just those words.

use super::nft::{Nft, NftArc};
use super::search::shortest_path;
use super::{StateId, Symbol, Transducer, Word, WordId};
use petgraph::graph::DiGraph;

impl Nft {
    /// The set that holds one word.
    pub fn of_word(word: &[Symbol]) -> Nft {
        let mut result = Nft::empty(word.iter().copied().collect());
        result.starts.push((StateId::START, WordId::EMPTY));
        for (next, &input) in (1..).map(StateId).zip(word) {
            result.arcs.push(NftArc { input, output: result.words.intern(&[input]), next });
            result.close_state(None);
        }
        result.close_state(Some(WordId::EMPTY));
        result
    }

    /// The words that this machine accepts.
    pub fn domain(&self) -> Nft {
        let mut result = self.clone();
        for arc in &mut result.arcs {
            arc.output = result.words.intern(&[arc.input]);
        }
        let at_starts = result.starts.iter_mut().map(|start| &mut start.1);
        at_starts.chain(result.finals.iter_mut().flatten()).for_each(|word| *word = WordId::EMPTY);
        result
    }

    /// The machine on just the words whose path has (if `wanted`) or lacks a step that `marks`.
    /// A step is an input symbol, or none at the word's edges, and what is written there.
    pub fn on_paths(&self, wanted: bool, marks: impl Fn(Option<Symbol>, &[Symbol]) -> bool) -> Nft {
        let copy = |state: StateId, marked: bool| StateId(state.0 * 2 + u32::from(marked));
        let mut result = self.blank();
        result.starts =
            self.starts.iter().map(|&(q, word)| (copy(q, marks(None, self.word(word))), word)).collect();
        for state in self.states() {
            for marked in [false, true] {
                result.arcs.extend(self.arcs(state).iter().map(|&arc| {
                    let marked = marked || marks(Some(arc.input), self.word(arc.output));
                    NftArc { next: copy(arc.next, marked), ..arc }
                }));
                let last = self.finals[state.index()];
                result.close_state(last.filter(|&word| (marked || marks(None, self.word(word))) == wanted));
            }
        }
        result.trimmed()
    }

    pub fn shortest_word(&self) -> Option<Word> {
        self.shortest_ending(self.starts.iter().map(|start| start.0))
    }

    pub fn shortest_ending(&self, from: impl IntoIterator<Item = StateId>) -> Option<Word> {
        let successors = |state| self.arcs(state).iter().map(|arc| (arc.input, arc.next));
        shortest_path(from, successors, |state| self.finals[state.index()].is_some()).map(|found| found.0)
    }

    /// How many words are accepted, or `None` if infinitely many.
    pub fn word_count(&self) -> Option<u128> {
        let edges =
            self.states().flat_map(|state| self.arcs(state).iter().map(move |arc| (state.0, arc.next.0)));
        let mut graph: DiGraph<(), ()> = DiGraph::from_edges(edges);
        while graph.node_count() < self.state_count() {
            graph.add_node(());
        }
        let mut counts = vec![0u128; self.state_count()];
        for node in petgraph::algo::toposort(&graph, None).ok()?.into_iter().rev() {
            let here = u128::from(self.finals[node.index()].is_some());
            counts[node.index()] =
                graph.neighbors(node).fold(here, |sum, next| sum.saturating_add(counts[next.index()]));
        }
        Some(self.starts.iter().fold(0, |sum, start| sum.saturating_add(counts[start.0.index()])))
    }

    /// The first `limit` accepted words, shortest first.
    pub fn first_words(&self, limit: usize) -> Vec<Word> {
        let mut words = Vec::new();
        // `ends_in[n][state]`: some word of exactly n more symbols is accepted from that state.
        let mut ends_in: Vec<Vec<bool>> = vec![self.finals.iter().map(Option::is_some).collect()];
        while words.len() < limit && ends_in[ends_in.len() - 1].contains(&true) {
            let length = ends_in.len() - 1;
            let viable = self.starts.iter().rev().filter(|start| ends_in[length][start.0.index()]);
            let mut stack: Vec<(StateId, usize, Option<Symbol>)> =
                viable.map(|start| (start.0, 0, None)).collect();
            let mut word = Word::new();
            while let Some((state, depth, symbol)) = stack.pop().filter(|_| words.len() < limit) {
                word.truncate(depth.saturating_sub(1));
                word.extend(symbol);
                if depth == length {
                    words.push(word.clone());
                    continue;
                }
                let viable =
                    self.arcs(state).iter().rev().filter(|arc| ends_in[length - depth - 1][arc.next.index()]);
                stack.extend(viable.map(|arc| (arc.next, depth + 1, Some(arc.input))));
            }
            let longer =
                self.states().map(|q| self.arcs(q).iter().any(|arc| ends_in[length][arc.next.index()]));
            ends_in.push(longer.collect());
        }
        words
    }
}

impl Transducer {
    /// A shortest ending after which states `p` and `q` have written different things, or after
    /// which only one of them accepts.
    pub fn distinguishing_ending(&self, p: StateId, q: StateId) -> Option<Word> {
        let mut frontier = super::search::Frontier::new([(p, q)]);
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
