//! ISLFLA (Chandlee, Eyraud and Heinz 2014).
//!
//! **Definition.** Given k and a characteristic sample of a k-ISL function, it returns a transducer for
//! that function whose states are the last k-1 symbols read.
//!
//! **Idea.** In a k-ISL function, prefixes that end alike go on alike. So the nodes of the onward prefix
//! tree whose prefixes end in the same k-1 symbols are merged. Where two arcs that meet write different
//! things, the difference is pushed back into the subtree. If that cannot be done, two pairs clash.
//!
//! **Example.** For final devoicing and k = 2, the nodes λ, `a` and `d` are kept. `aa` and `da` are merged
//! into `a`, and `ad` and `dd` into `d`, whose final output is `t`. With k = 1 every node is merged into
//! λ, and `d -> t` clashes with `∅ -> ∅`: the one state cannot end in both `t` and nothing.

use super::Data;
use super::merging::Merger;
use super::prefix_tree::{NodeId, PrefixTree, extended};
use super::refusal::Refusal;
use crate::fst::{Budget, StateId, Transducer, Word};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

pub fn islfla(tree: PrefixTree, data: &Data, k: usize, budget: Budget) -> Result<Transducer, Refusal> {
    let mut merger = Merger::new(tree, budget);
    let mut suffixes = vec![Word::new()];
    let mut by_suffix = FxHashMap::from_iter([(Word::new(), NodeId::ROOT)]);
    while let Some(candidate @ Reverse((_, node, parent, input))) = merger.candidates.pop() {
        let suffix =
            extended(&suffixes[merger.states[parent.index()].map_or(0, StateId::index)], &[input], k - 1);
        match by_suffix.get(&suffix) {
            Some(&into) => merger.merge(candidate, into)?,
            None => {
                merger.keep(node);
                by_suffix.insert(suffix.clone(), node);
                suffixes.push(suffix);
                budget.admit(suffixes.len(), suffixes.len() * data.alphabet.size())?;
            }
        }
    }
    Ok(merger.machine(data))
}

#[cfg(test)]
mod tests {
    use super::super::testing::{clash, devoicing, learned};
    use super::*;

    #[test]
    fn the_states_are_the_last_symbols_read() {
        let machine = learned(&devoicing(), |tree, data, budget| islfla(tree, data, 2, budget));
        assert_eq!(
            machine.unwrap(),
            "0 a:a 1, 0 d: 2, 0 #:, 1 a:a 1, 1 d: 2, 1 #:, 2 a:da 1, 2 d:d 2, 2 #:t"
        );
    }

    #[test]
    fn too_small_a_window_names_two_pairs() {
        let refusal = learned(&devoicing(), |tree, data, budget| islfla(tree, data, 1, budget));
        assert_eq!(clash(refusal.unwrap_err(), &devoicing()), ["∅", "d"]);
    }
}
