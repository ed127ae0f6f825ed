//! A pattern of the `syllables` block as a deterministic automaton over classes.

use crate::fst::{Budget, Direction, Numbering, StateId, TooLarge, heap_bytes, product};
use crate::lower::classes::{AtomId, BindingsId, ClassId, Classes};
use crate::lower::graph::{Gap, Graph, Node, NodeId};
use crate::phonology::Pattern;

/// A pattern whose atoms are known to the classes.
pub struct Sketch(Graph<AtomId, ()>, [NodeId; 2]);

pub struct Recognizer {
    /// For each state and class.
    next: Vec<Vec<Option<StateId>>>,
    /// For each state, whether a match ends there: inside the word, and at its edge.
    accepts: Vec<[bool; 2]>,
}

impl Sketch {
    /// For reading from this end.
    pub fn of(pattern: &Pattern, direction: Direction, classes: &mut Classes) -> Sketch {
        let mut graph = Graph::new();
        let accept = graph.add(Node::Accept(()));
        let entry = graph.build(pattern, accept, direction, &mut |atom| classes.add_atom(atom.clone()));
        Sketch(graph, [entry, accept])
    }

    /// The subset construction, once every segment has its class.
    pub fn determinized(&self, classes: &mut Classes, budget: Budget) -> Result<Recognizer, TooLarge> {
        let (Sketch(graph, [entry, accept]), count) = (self, classes.count());
        let mut states = Numbering::starting_with(vec![(*entry, BindingsId::EMPTY)]);
        let mut recognizer = Recognizer { next: Vec::new(), accepts: Vec::new() };
        while let Some(moved) = states.values().get(recognizer.next.len()).cloned() {
            let (inner, at_edge) =
                (graph.closure(moved.clone(), Gap::INNER, budget)?, graph.closure(moved, Gap::EDGE, budget)?);
            recognizer
                .accepts
                .push([&inner, &at_edge].map(|threads| threads.iter().any(|thread| thread.0 == *accept)));
            let step = |class| {
                let moved = graph.moved(&inner, ClassId(class), classes);
                (!moved.is_empty()).then(|| StateId(states.number_holding(moved, |moved| heap_bytes(moved))))
            };
            recognizer.next.push((0..count as u32).map(step).collect());
            budget.admit(states.count(), states.count() * count)?;
            budget.admit_steps(product([states.count(), count, inner.len()]))?;
            budget.admit_bytes(states.bytes() + classes.bytes())?;
        }
        Ok(recognizer)
    }
}

impl Recognizer {
    pub fn states(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.next.len() as u32).map(StateId)
    }

    pub fn next(&self, state: StateId, class: ClassId) -> Option<StateId> {
        self.next[state.index()][class.0 as usize]
    }

    pub fn accepts(&self, state: StateId, at_edge: bool) -> bool {
        self.accepts[state.index()][usize::from(at_edge)]
    }
}
