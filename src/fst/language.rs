//! A machine cut down to some of its words.

use super::nft::{Nft, NftArc};
use super::search::shortest_path;
use super::words::{ChangeWatch, Delay, Words};
use super::{Budget, Numbering, StateId, Symbol, TooLarge, Word, WordId};
use std::hash::Hash;

impl Nft {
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

    /// The machine on just the words that it changes. A word whose output falls far behind or ahead counts as
    /// changed, even if it should catch up.
    pub fn where_changed(&self, budget: Budget) -> Result<Nft, TooLarge> {
        let at_edges = self.starts.iter().map(|start| start.1).chain(self.finals.iter().flatten().copied());
        let lengths = self.arcs.iter().map(|arc| self.word(arc.output).len());
        let (mut leads, watch) =
            (Words::default(), ChangeWatch::of(lengths, at_edges.map(|word| self.word(word))));
        let watch = |delay, read: Option<Symbol>, written: &[Symbol]| {
            watch.after(delay, read.as_slice(), written, &mut leads)
        };
        self.watched(Delay::NONE, watch, |delay| delay != Delay::NONE, budget)
    }

    pub fn shortest_ending(&self, from: impl IntoIterator<Item = StateId>) -> Option<Word> {
        let successors = |state| self.arcs(state).iter().map(|arc| (arc.input, arc.next));
        shortest_path(from, successors, |state| self.finals[state.index()].is_some()).map(|found| found.0)
    }
}
