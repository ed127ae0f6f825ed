//! The words that a machine maps into a set.
//!
//! **Definition.** The *preimage* of a set is the set of words whose outputs lie in it. It is regular if the set is.
//!
//! **Idea.** Run the machine, and the set's automaton on what it writes. The machine guesses, so a state of the
//! result is a set of pairs of their states. Two symbols share a column if they are of one class, and the set tells
//! none of their images apart. So the cost follows what the rule and the set tell apart, and not the alphabet.
//!
//! **Example.** Under `d -> t / _ #`, the preimage of {`at`} is {`ad`, `at`}: `d` and `t` share a column.

use super::classes::ClassId;
use super::word_set::{ABSENT, Column, DEAD};
use super::{Budget, ClassNft, Interner, Nft, StateId, TooLarge, WordSet, product};

/// A state of the machine, and one of the set.
type Guess = (StateId, StateId);

impl WordSet {
    /// The words that a machine accepts.
    pub fn domain(machine: &Nft, budget: Budget) -> Result<WordSet, TooLarge> {
        WordSet::holding(&machine.output_alphabet(), None).preimage(&ClassNft::of(machine, budget)?, budget)
    }

    /// Most rules of a long cascade only turn symbols into others of their column, and then the table stays as it is.
    fn unmoved_by(&self, machine: &ClassNft) -> Option<WordSet> {
        (machine.is_total && machine.is_aligned()).then_some(())?;
        let (mut columns, mut is_used) = (vec![ABSENT; machine.symbol_bound()], vec![false; self.width]);
        for (symbol, class, images) in machine.members() {
            let written = &images[usize::from(!machine.copies(class))..];
            let column = self.column(*written.first()?);
            written[1..].iter().all(|&image| self.column(image) == column).then_some(())?;
            (columns[symbol.index()], is_used[column as usize]) = (column, true);
        }
        is_used[1..].iter().all(|&is_used| is_used).then(|| WordSet {
            columns,
            next: self.next.clone(),
            accepts: self.accepts.clone(),
            ..*self
        })
    }

    pub fn preimage(&self, machine: &ClassNft, budget: Budget) -> Result<WordSet, TooLarge> {
        if let Some(same) = self.unmoved_by(machine) {
            return Ok(same);
        }
        // Each column of the result: a class, and then the set's columns of its images.
        let (mut keys, mut key, mut columns) = (Interner::<u32>::default(), Vec::new(), Vec::new());
        for (symbol, class, images) in machine.members() {
            key.clear();
            key.push(class.0);
            key.extend(images.iter().map(|&image| self.column(image)));
            columns.push((symbol, keys.intern(&key)));
        }
        let parts = |number: u32| (ClassId(keys.get(number)[0]), &keys.get(number)[1..]);
        let outputs = |number: u32| {
            let (class, images) = parts(number);
            machine
                .arcs_of(class)
                .iter()
                .map(move |&arc| machine.output(arc).iter().map(move |&image| images[image as usize]))
        };
        let live: Vec<u32> = (0..keys.count() as u32)
            .filter(|&key| outputs(key).any(|mut output| output.all(|column| column != ABSENT)))
            .collect();
        let mut result = WordSet::blank(live.len());
        for (symbol, key) in columns {
            result.place(symbol, live.binary_search(&key).map_or(ABSENT, |place| place as Column + 1));
        }

        let (mut subsets, mut subset) = (Interner::<Guess>::default(), Vec::new());
        subsets.intern(&[]);
        subset.extend(machine.starts.iter().map(|(state, output)| (*state, self.walk(self.start, output))));
        subset.retain(|guess| guess.1 != DEAD);
        subset.sort_unstable();
        subset.dedup();
        result.start = StateId(subsets.intern(&subset));
        let (mut current, mut steps) = (Vec::new(), 0);
        while result.state_count() < subsets.count() {
            current.clear();
            current.extend_from_slice(subsets.get(result.state_count() as u32));
            let ends = |&(state, seen): &Guess| {
                machine.finals[state.index()]
                    .as_ref()
                    .is_some_and(|last| self.accepts[self.walk(seen, last).index()])
            };
            result.accepts.push(current.iter().any(ends));
            result.next.push(DEAD);
            for (class, images) in live.iter().map(|&key| parts(key)) {
                subset.clear();
                for &(state, seen) in &current {
                    for &arc in machine.arcs(state, class) {
                        let seen = machine
                            .output(arc)
                            .iter()
                            .fold(seen, |seen, &image| self.step(seen, images[image as usize]));
                        if seen != DEAD {
                            subset.push((arc.next, seen));
                        }
                    }
                }
                // The paths of an optional rule can meet again. Counting a guess twice would make ever new subsets.
                subset.sort_unstable();
                subset.dedup();
                result.next.push(if subset.is_empty() { DEAD } else { StateId(subsets.intern(&subset)) });
            }
            steps = product([current.len(), live.len()]).saturating_add(steps);
            budget.admit(subsets.count(), result.size())?;
            budget.admit_steps(steps)?;
            // Minimising makes two copies.
            budget.admit_bytes(3 * result.bytes() + subsets.bytes())?;
        }
        Ok(result.minimal())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::{BUDGET, nft, word};

    #[test]
    fn both_guesses_lead_back() {
        let devoicing = ClassNft::of(
            &nft("0 a:a 0, 0 t:t 0, 0 d:d 1, 0 d:t 2, 0 #:, 1 a:a 0, 1 t:t 0, 1 d:d 1, 1 d:t 2, 2 #:"),
            BUDGET,
        )
        .unwrap();
        let sources = |surface| {
            WordSet::of_words(&[word(surface)], BUDGET)?.preimage(&devoicing, BUDGET)?.first_words(9, BUDGET)
        };
        assert_eq!([sources("dat"), sources("dad")], [Ok(vec![word("dad"), word("dat")]), Ok(vec![])]);
    }
}
