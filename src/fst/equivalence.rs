//! Do two machines compute one function, and if not, where do they first differ?

use super::nft::NftArc;
use super::search::Frontier;
use super::weights::{ARCS_PER_NODE, STEPS_PER_NODE};
use super::words::{Delay, Words};
use super::{Budget, Nft, Numbering, StateId, TooLarge, Word, WordId, WordSet, product, table_bytes};
use rustc_hash::FxHashMap;

/// What a pair of starts takes in a search.
pub(super) const START_BYTES: usize = 100;

impl Nft {
    /// A shortest word that both machines accept and map differently.
    pub fn shortest_difference(&self, other: &Nft, budget: Budget) -> Result<Option<Word>, TooLarge> {
        let mut leads = Words::default();
        let mut starts = Vec::new();
        budget.admit(0, product([self.starts.len(), other.starts.len(), ARCS_PER_NODE]))?;
        budget.admit_bytes(product([self.starts.len(), other.starts.len(), START_BYTES]))?;
        for (p, first) in self.starts() {
            for (q, second) in other.starts() {
                starts.push((p, q, Delay::NONE.after(first, second, &mut leads)));
                budget.admit_bytes(leads.bytes())?;
            }
        }
        let mut frontier = Frontier::new(starts);
        // No ending cancels two different delays, so a third one at the same states shows nothing new.
        let mut delays: FxHashMap<(StateId, StateId), (Delay, bool)> = FxHashMap::default();
        let mut steps = 0;
        while let Some((number, (p, q, delay))) = frontier.visit() {
            if let (Some(first), Some(second)) = (self.final_output(p), other.final_output(q))
                && delay.after(first, second, &mut leads) != Delay::NONE
            {
                return Ok(Some(frontier.path(number)));
            }
            for (a, partners) in self.arc_pairs(p, other, q) {
                for b in partners {
                    let known = delays.get_mut(&(a.next, b.next));
                    if known.as_ref().is_some_and(|(_, full)| *full) {
                        continue;
                    }
                    let next = delay.after(self.word(a.output), other.word(b.output), &mut leads);
                    match known {
                        Some((first, _)) if *first == next => continue,
                        Some((_, full)) => *full = true,
                        None => drop(delays.insert((a.next, b.next), (next, false))),
                    }
                    frontier.reach(number, a.input, (a.next, b.next, next));
                    let known = table_bytes::<((StateId, StateId), (Delay, bool))>(delays.len());
                    budget.admit_bytes(frontier.bytes() + known + leads.bytes())?;
                }
                steps += partners.len();
                budget.admit_steps(steps)?;
            }
            budget.admit(0, frontier.nodes().count() * ARCS_PER_NODE)?;
            budget.admit_bytes(frontier.bytes() + leads.bytes())?;
        }
        Ok(None)
    }

    /// The words on which the two ever write differently for one symbol, or at an edge. Every word that they map
    /// differently is among these.
    pub fn where_unlike(&self, other: &Nft, budget: Budget) -> Result<WordSet, TooLarge> {
        let (mut result, mut triples) = (Nft::empty(self.alphabet.clone()), Numbering::default());
        for (p, first) in self.starts() {
            for (q, second) in other.starts() {
                result.starts.push((StateId(triples.number((p, q, first != second))), WordId::EMPTY));
                budget.admit(triples.count(), 0)?;
            }
        }
        while let Some(&(p, q, are_unlike)) = triples.values().get(result.state_count()) {
            for (a, partners) in self.arc_pairs(p, other, q) {
                for b in partners {
                    let next = (a.next, b.next, are_unlike || self.word(a.output) != other.word(b.output));
                    result.arcs.push(NftArc {
                        input: a.input,
                        output: WordId::EMPTY,
                        next: StateId(triples.number(next)),
                    });
                }
                budget.admit(triples.count(), result.arcs.len())?;
            }
            let ends = self.final_output(p).zip(other.final_output(q));
            result.close_state(
                ends.filter(|(first, second)| are_unlike || first != second).map(|_| WordId::EMPTY),
            );
            budget.admit_bytes(2 * result.bytes() + triples.bytes())?;
        }
        WordSet::domain(&result.trimmed(), budget)
    }

    /// A shortest word that just one of the machines accepts.
    pub fn shortest_domain_difference(&self, other: &Nft, budget: Budget) -> Result<Option<Word>, TooLarge> {
        let first = self.domain().reduced(budget.beside(self.bytes()))?;
        let second = other.domain().reduced(budget.beside(first.bytes() + other.bytes()))?;
        let start = |machine: &Nft| machine.starts.first().map(|start| start.0);
        let accepts =
            |machine: &Nft, state: Option<StateId>| state.is_some_and(|q| machine.final_output(q).is_some());
        let alphabet = self.alphabet.union(&other.alphabet);
        let mut frontier = Frontier::new([(start(&first), start(&second))]);
        while let Some((number, (p, q))) = frontier.visit() {
            if accepts(&first, p) != accepts(&second, q) {
                return Ok(Some(frontier.path(number)));
            }
            for symbol in alphabet.iter() {
                let next = |machine: &Nft, state: Option<StateId>| {
                    Some(machine.arcs_on(state?, symbol).first()?.next)
                };
                frontier.reach(number, symbol, (next(&first, p), next(&second, q)));
            }
            budget.admit_steps(frontier.nodes().count() * alphabet.size().max(STEPS_PER_NODE))?;
            budget.admit_bytes(first.bytes() + second.bytes() + frontier.bytes())?;
        }
        Ok(None)
    }
}
