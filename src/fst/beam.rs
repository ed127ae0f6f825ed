//! A smaller part of a set of words, for when the whole has grown too large.
//!
//! **Idea.** This is the beam of a speech recogniser. Some typical words say how likely each symbol is in each place,
//! and how likely a word is to end there. A state is worth as much as the likeliest word through it, and the best
//! states are kept with all the arcs among them. So the part holds many more words than those likeliest ones, and
//! each of them is in the whole.

use super::search::Frontier;
use super::word_set::DEAD;
use super::{Budget, StateId, Symbol, TooLarge, WordSet, product};

/// Words that are longer than the shortest by more than this add nothing to a state's worth.
const EXTRA_LENGTH: usize = 12;
/// Later places count as the last of these.
const PLACES: usize = 24;
/// As many words as this are taken to have a symbol in any place, as often as it occurs at all.
const MISPLACED: f32 = 20.0;
/// How often a symbol is taken to occur that no typical word has.
const UNSEEN: f32 = 0.3;

/// Thousandths of a negative logarithm, so that sums are exact.
type Cost = u32;
const IMPOSSIBLE: Cost = Cost::MAX / 2;

impl WordSet {
    /// About `states` states of it.
    pub fn narrowed<'a>(
        &self,
        states: usize,
        typical: impl Iterator<Item = &'a [Symbol]>,
        budget: Budget,
    ) -> Result<WordSet, TooLarge> {
        let (count, horizon) = (self.state_count(), self.shortest_length() + EXTRA_LENGTH);
        let costs = self.costs(typical, PLACES.min(horizon + 1));
        let (costs_at, end) = (|place: usize| &costs[place.min(costs.len() - 1)], self.width);
        let arcs = |state: usize| {
            self.row(StateId(state as u32)).iter().enumerate().filter(|(_, next)| **next != DEAD)
        };
        let arcs: Vec<Vec<(usize, usize)>> = (0..count)
            .map(|state| arcs(state).map(|(column, next)| (column, next.index())).collect())
            .collect();
        budget.admit_steps(product([horizon, self.size()]))?;
        budget.admit_bytes(horizon * count * size_of::<Cost>() + 5 * self.bytes())?;
        let mut before = vec![vec![IMPOSSIBLE; count]; horizon + 1];
        before[0][self.start.index()] = 0;
        for place in 0..horizon {
            let [here, next] = before.get_disjoint_mut([place, place + 1]).expect("they are two places");
            for (state, &so_far) in here.iter().enumerate().filter(|(_, so_far)| **so_far < IMPOSSIBLE) {
                arcs[state]
                    .iter()
                    .for_each(|&(column, to)| next[to] = next[to].min(so_far + costs_at(place)[column]));
            }
        }
        let (mut worth, mut after) = (vec![IMPOSSIBLE; count], vec![IMPOSSIBLE; count]);
        for (place, before) in before.iter().enumerate().rev() {
            let rest = |state: usize| {
                let onward = arcs[state].iter().map(|&(column, to)| costs_at(place)[column] + after[to]);
                onward.chain(self.accepts[state].then(|| costs_at(place)[end])).fold(IMPOSSIBLE, Cost::min)
            };
            after = (0..count)
                .map(|state| if before[state] < IMPOSSIBLE { rest(state) } else { IMPOSSIBLE })
                .collect();
            (0..count).for_each(|state| worth[state] = worth[state].min(before[state] + after[state]));
        }
        // Every state on the best word through a kept state is worth as much, and so is kept too.
        let worst = (*worth.clone().select_nth_unstable(states.min(count - 1)).1).min(IMPOSSIBLE - 1);
        let mut fresh = (1..).map(StateId);
        let numbers: Vec<StateId> =
            worth.iter().map(|&own| if own <= worst { fresh.next().unwrap_or(DEAD) } else { DEAD }).collect();
        let mut part = WordSet {
            columns: self.columns.clone(),
            start: numbers[self.start.index()],
            ..WordSet::blank(self.width - 1)
        };
        for state in (0..count).filter(|&state| numbers[state] != DEAD) {
            part.accepts.push(self.accepts[state]);
            part.next.extend(self.row(StateId(state as u32)).iter().map(|next| numbers[next.index()]));
        }
        Ok(part.minimal())
    }

    /// For each place, the cost of each column, and then of the end of the word.
    fn costs<'a>(&self, typical: impl Iterator<Item = &'a [Symbol]>, places: usize) -> Vec<Vec<Cost>> {
        let (mut counts, mut anywhere) = (vec![vec![0.0; self.width + 1]; places], vec![0.0; self.width + 1]);
        self.symbols().for_each(|symbol| anywhere[self.column(symbol) as usize] += UNSEEN);
        anywhere[self.width] += UNSEEN;
        for word in typical {
            for (place, column) in
                word.iter().map(|&symbol| self.column(symbol) as usize).chain([self.width]).enumerate()
            {
                counts[place.min(places - 1)][column] += 1.0;
                anywhere[column] += 1.0;
            }
        }
        let total: f32 = anywhere.iter().sum();
        let costs = counts.iter().map(|counts: &Vec<f32>| {
            let words = counts.iter().sum::<f32>() + MISPLACED;
            let chances = counts
                .iter()
                .zip(&anywhere)
                .map(|(here, anywhere)| (here + MISPLACED * anywhere / total) / words);
            chances
                .map(|chance| 1 + (-1000.0 * chance.max(f32::EPSILON * f32::EPSILON).ln()) as Cost)
                .collect()
        });
        costs.collect()
    }

    fn shortest_length(&self) -> usize {
        let mut frontier = Frontier::new([self.start]);
        while let Some((number, state)) = frontier.visit() {
            if self.accepts[state.index()] {
                return frontier.path(number).len();
            }
            self.row(state).iter().for_each(|&next| _ = frontier.reach(number, (), next));
        }
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::{BUDGET, text, word};

    #[test]
    fn the_words_that_are_like_the_typical_ones_stay() {
        let set = WordSet::of_words(&["abc", "bca", "cab", "cc"].map(word), BUDGET).unwrap();
        let part = set
            .narrowed(3, [word("bcb"), word("bca")].iter().map(Vec::as_slice).cycle().take(200), BUDGET)
            .unwrap();
        assert_eq!(
            part.first_words(9, BUDGET).unwrap().iter().map(|word| text(word)).collect::<Vec<_>>(),
            ["bca"]
        );
    }
}
