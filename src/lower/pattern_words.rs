//! The words that a pattern matches from end to end.

use super::classes::{BindingsId, Classes};
use super::graph::{Graph, Node, NodeId};
use crate::fst::{Alphabet, Budget, Direction, TooLarge, Word, WordSet};
use crate::phonology::{Atom, Pattern, Segments};
use std::cell::{Cell, RefCell};

/// Like a rule, the pattern overlooks the transparent marks that it does not name.
pub fn pattern_words(
    pattern: &Pattern,
    alphabet: &Alphabet,
    segments: &Segments,
    budget: Budget,
) -> Result<WordSet, TooLarge> {
    let named: Alphabet = pattern.atoms().flat_map(Atom::named).collect();
    let overlooked = alphabet
        .iter()
        .filter(|&symbol| segments.is_transparent(symbol) && !named.contains(symbol))
        .collect();
    let (mut classes, mut graph) = (Classes::new(None, &overlooked), Graph::new());
    let accept = graph.add(Node::Accept(()));
    let entry = graph.build(pattern, accept, Direction::Left, &mut |atom| classes.add_atom(atom.clone()));
    let mut groups: Vec<Word> = Vec::new();
    for segment in alphabet.iter() {
        let class = classes.class_of(segment, segments, budget)?;
        groups.resize(classes.count(), Word::new());
        groups[class.0 as usize].push(segment);
    }
    let (classes, failure) = (RefCell::new(classes), Cell::new(None));
    let closed = |threads: &[(NodeId, BindingsId)], at_edge| {
        graph
            .closure(threads.to_vec(), at_edge, budget)
            .inspect_err(|&limit| failure.set(Some(limit)))
            .unwrap_or_default()
    };
    // A state is the threads that have just moved, and whether nothing has been read.
    let step = |state: &(Vec<_>, bool), segment| {
        let (classes, mut moved) = (&mut *classes.borrow_mut(), Vec::new());
        let class = classes.class_of(segment, segments, budget).ok()?;
        if !classes.is_visible(class) {
            return Some(state.clone());
        }
        for (node, bindings) in closed(&state.0, state.1) {
            if let Node::Read(atom, next) = *graph.node(node) {
                classes.each_way(class, atom, bindings, |bindings| moved.push((next, bindings)));
            }
        }
        moved.sort_unstable();
        moved.dedup();
        (!moved.is_empty()).then_some((moved, false))
    };
    let accepts = |state: &(Vec<_>, bool)| closed(&state.0, true).iter().any(|thread| thread.0 == accept);
    let words = WordSet::explored(&groups, (vec![(entry, BindingsId::EMPTY)], true), step, accepts, budget)?;
    failure.get().map_or(Ok(words), Err)
}
