//! OSTIA (Oncina, García and Vidal 1993).
//!
//! **Definition.** Given a characteristic sample of any total subsequential function, it returns that
//! function's minimal transducer. It has no window.
//!
//! **Idea.** Assume that two prefixes go on alike unless the data shows otherwise. Each node of the
//! onward prefix tree is merged into the first state that takes it without a clash, and becomes a state
//! itself if none does. A failed merge is undone, and that trying is what makes it slow.
//!
//! **Example.** For final devoicing, the node `a` merges into λ. The node `d` cannot, since a word that
//! ends there still writes `t`, so it is kept. `da` and `dd` then merge into those two states.

use super::Data;
use super::merging::Merger;
use super::prefix_tree::PrefixTree;
use super::refusal::Refusal;
use crate::fst::{Budget, Transducer};
use std::cmp::Reverse;

pub fn ostia(
    tree: PrefixTree,
    data: &Data,
    budget: Budget,
    progress: &dyn Fn(usize, usize),
) -> Result<Transducer, Refusal> {
    const STEPS_PER_ARC: usize = 50;
    let mut merger = Merger::new(tree, budget).undoing();
    while let Some(candidate @ Reverse((_, node, ..))) = merger.candidates.pop() {
        let mut trials = (0..merger.kept.len()).map(|state| merger.merge(candidate, merger.kept[state]));
        match trials.find(|trial| !matches!(trial, Err(Refusal::Clash { .. }))) {
            Some(trial) => trial?,
            None => merger.keep(node),
        }
        progress(merger.work / STEPS_PER_ARC, budget.arcs);
        budget.admit(
            merger.kept.len(),
            (merger.work / STEPS_PER_ARC).max(merger.kept.len() * data.alphabet.size()),
        )?;
    }
    Ok(merger.machine(data))
}

#[cfg(test)]
mod tests {
    use super::super::testing::{data, devoicing, learned};
    use super::*;

    fn machine(data: &Data) -> String {
        learned(data, |tree, data, budget| ostia(tree, data, budget, &|_, _| {})).unwrap()
    }

    #[test]
    fn a_node_is_kept_only_if_every_merge_clashes() {
        assert_eq!(machine(&devoicing()), "0 a:a 0, 0 d: 1, 0 #:, 1 a:da 0, 1 d:d 1, 1 #:t");
    }

    #[test]
    fn it_learns_to_count_which_no_window_can() {
        let every_second = data("a", 4, |word| word.replace("aa", "ab"));
        assert_eq!(machine(&every_second), "0 a:a 1, 0 #:, 1 a:b 0, 1 #:");
    }
}
