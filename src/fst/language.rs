//! Sets of words, held as machines that copy just those words.

use super::nft::{Nft, NftArc};
use super::search::shortest_path;
use super::words::{Delay, Words};
use super::{Alphabet, Budget, Numbering, StateId, Symbol, TooLarge, Word, WordId, heap_bytes};
use petgraph::graph::DiGraph;
use std::hash::Hash;

impl Nft {
    /// The set that holds one word.
    pub fn of_word(word: &[Symbol], budget: Budget) -> Result<Nft, TooLarge> {
        budget.admit(word.len(), 0)?;
        let mut result = Nft::empty(word.iter().copied().collect());
        result.starts.push((StateId::START, WordId::EMPTY));
        for (next, &input) in (1..).map(StateId).zip(word) {
            result.arcs.push(NftArc { input, output: result.words.intern(&[input]), next });
            result.close_state(None);
        }
        result.close_state(Some(WordId::EMPTY));
        Ok(result)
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

    /// The machine on just the words that a watcher accepts. The watcher sees each step: a symbol
    /// read, or none at the word's edges, and what is written.
    fn watched<W: Copy + Eq + Hash>(
        &self,
        start: W,
        mut watch: impl FnMut(W, Option<Symbol>, &[Symbol]) -> W,
        accepts: impl Fn(W) -> bool,
        budget: Budget,
    ) -> Result<Nft, TooLarge> {
        let (mut result, mut pairs) = (self.blank(), Numbering::default());
        for &(state, output) in &self.starts {
            result
                .starts
                .push((StateId(pairs.number((state, watch(start, None, self.word(output))))), output));
        }
        while let Some(&(state, seen)) = pairs.values().get(result.state_count()) {
            for &arc in self.arcs(state) {
                let next =
                    StateId(pairs.number((arc.next, watch(seen, Some(arc.input), self.word(arc.output)))));
                result.arcs.push(NftArc { next, ..arc });
            }
            result.close_state(
                self.finals[state.index()].filter(|&last| accepts(watch(seen, None, self.word(last)))),
            );
            budget.admit(pairs.count(), result.arcs.len())?;
            budget.admit_bytes(2 * result.bytes() + pairs.bytes())?;
        }
        Ok(result.trimmed())
    }

    /// The machine on just the words whose outputs hold one of `symbols`.
    pub fn writing(&self, symbols: &Alphabet, budget: Budget) -> Result<Nft, TooLarge> {
        self.watched(
            false,
            |seen, _, written| seen || written.iter().any(|&symbol| symbols.contains(symbol)),
            |seen| seen,
            budget,
        )
    }

    /// The machine on just the words that it changes, or leaves alone. A word whose output falls
    /// far behind or ahead counts as changed, even if it should catch up.
    pub fn where_changed(&self, changed: bool, budget: Budget) -> Result<Nft, TooLarge> {
        const FAR: usize = 6;
        let mut leads = Words::default();
        let watch = |delay: Delay, read: Option<Symbol>, written: &[Symbol]| match delay.after(
            read.as_slice(),
            written,
            &mut leads,
        ) {
            Delay::Lead(a, b) if leads[a].len() + leads[b].len() > FAR => Delay::Mismatch,
            delay => delay,
        };
        self.watched(Delay::NONE, watch, |delay| (delay != Delay::NONE) == changed, budget)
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
    pub fn first_words(&self, limit: usize, budget: Budget) -> Result<Vec<Word>, TooLarge> {
        let (backwards, mut words) = (self.mirrored(), Vec::new());
        // `ends_in[n]`: the states from which some word of exactly n more symbols is accepted, sorted.
        let mut ends_in: Vec<Vec<StateId>> = vec![backwards.starts().map(|start| start.0).collect()];
        let mut held = backwards.bytes();
        while words.len() < limit && !ends_in[ends_in.len() - 1].is_empty() {
            let length = ends_in.len() - 1;
            let can_end = |state: StateId, left: usize| ends_in[left].binary_search(&state).is_ok();
            let viable = self.starts.iter().rev().filter(|start| can_end(start.0, length));
            let mut stack: Vec<(StateId, usize, Option<Symbol>)> =
                viable.map(|start| (start.0, 0, None)).collect();
            let mut word = Word::new();
            while let Some((state, depth, symbol)) = stack.pop().filter(|_| words.len() < limit) {
                word.truncate(depth.saturating_sub(1));
                word.extend(symbol);
                budget.admit_bytes(held + size_of_val(&*stack))?;
                if depth == length {
                    held += size_of::<Word>() + heap_bytes(&word);
                    words.push(word.clone());
                    continue;
                }
                let viable =
                    self.arcs(state).iter().rev().filter(|arc| can_end(arc.next, length - depth - 1));
                stack.extend(viable.map(|arc| (arc.next, depth + 1, Some(arc.input))));
            }
            let mut longer: Vec<StateId> =
                ends_in[length].iter().flat_map(|&state| backwards.arcs(state)).map(|arc| arc.next).collect();
            longer.sort_unstable();
            longer.dedup();
            longer.shrink_to_fit();
            held += heap_bytes(&longer);
            budget.admit_bytes(held)?;
            ends_in.push(longer);
        }
        Ok(words)
    }
}
