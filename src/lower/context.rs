//! The automaton for one side's contexts. It reads from the edge of the word towards the target,
//! and its state says which contexts end here, with which bindings. States are built on demand.

use super::classes::{AtomId, BindingsId, ClassId, Classes};
use super::graph::{Graph, Node, NodeId};
use crate::fst::{Budget, Direction, Interner, TooLarge, table_bytes};
use crate::phonology::{Atom, Environment, Rewrite};
use rustc_hash::FxHashMap;

/// A move between two states lies in a hash table.
const ARCS_PER_MOVE: usize = 2;

/// An environment or exception: its clause, and its place among that clause's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContextId {
    pub clause: u32,
    pub is_exception: bool,
    pub index: u32,
}

impl ContextId {
    pub fn all(rule: &Rewrite) -> impl Iterator<Item = (ContextId, &Environment)> {
        (0..).zip(&rule.clauses).flat_map(|(clause, written)| {
            [(false, &written.environments), (true, &written.exceptions)].into_iter().flat_map(
                move |(is_exception, all)| {
                    (0..).zip(all).map(move |(index, environment)| {
                        (ContextId { clause, is_exception, index }, environment)
                    })
                },
            )
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContextState(u32);

impl ContextState {
    pub const AT_EDGE: ContextState = ContextState(0);
}

/// A match in progress.
type Thread = (NodeId, BindingsId);

pub struct ContextAutomaton {
    graph: Graph<AtomId, ContextId>,
    /// The matches that begin at any gap inside the word.
    fresh: Vec<Thread>,
    states: Interner<Thread>,
    steps: FxHashMap<(ContextState, ClassId), ContextState>,
    work: usize,
}

impl ContextAutomaton {
    pub fn new(
        rule: &Rewrite,
        side: Direction,
        classes: &mut Classes,
        budget: Budget,
    ) -> Result<ContextAutomaton, TooLarge> {
        let (fresh, states, steps) = Default::default();
        let mut automaton = ContextAutomaton { graph: Graph::new(), fresh, states, steps, work: 0 };
        let mut entries = Vec::new();
        for (context, environment) in ContextId::all(rule) {
            let (accept, label) = (automaton.graph.add(Node::Accept(context)), &mut |atom: &Atom| {
                classes.add_atom(atom.clone())
            });
            entries.push((
                automaton.graph.build(environment.side(side), accept, side, label),
                BindingsId::EMPTY,
            ));
        }
        automaton.fresh = automaton.closure(entries.clone(), false, budget)?;
        let at_edge = automaton.closure(entries, true, budget)?;
        automaton.states.intern(&at_edge);
        Ok(automaton)
    }

    pub fn bytes(&self) -> usize {
        let steps = table_bytes::<((ContextState, ClassId), ContextState)>(self.steps.len());
        self.graph.bytes() + self.states.bytes() + steps
    }

    /// The threads after every move that reads nothing, with those that begin here.
    fn closure(&self, open: Vec<Thread>, at_edge: bool, budget: Budget) -> Result<Vec<Thread>, TooLarge> {
        let mut threads = self.graph.closure(open, at_edge, budget)?;
        threads.extend(&self.fresh);
        threads.sort_unstable();
        threads.dedup();
        Ok(threads)
    }

    pub fn step(
        &mut self,
        state: ContextState,
        class: ClassId,
        classes: &mut Classes,
        budget: Budget,
    ) -> Result<ContextState, TooLarge> {
        if !classes.is_visible(class) {
            return Ok(state);
        }
        if let Some(&next) = self.steps.get(&(state, class)) {
            return Ok(next);
        }
        let (mut moved, budget) = (Vec::new(), budget.beside(self.bytes()));
        for &(node, bindings) in self.states.get(state.0) {
            if let Node::Read(atom, next) = *self.graph.node(node) {
                classes.each_way(class, atom, bindings, |bindings| moved.push((next, bindings)));
                budget.admit_bytes(classes.bytes() + size_of_val(&*moved))?;
            }
        }
        let threads = self.closure(moved, false, budget.beside(classes.bytes()))?;
        self.work += threads.len();
        let next = ContextState(self.states.intern(&threads));
        self.steps.insert((state, class), next);
        budget
            .admit(self.states.count(), self.states.total_length().max(self.steps.len() * ARCS_PER_MOVE))?;
        budget.admit_steps(self.work).map(|()| next)
    }

    /// In the order of the contexts.
    pub fn matched(&self, state: ContextState) -> impl Iterator<Item = (ContextId, BindingsId)> {
        self.states.get(state.0).iter().filter_map(|&(node, bindings)| match *self.graph.node(node) {
            Node::Accept(context) => Some((context, bindings)),
            _ => None,
        })
    }
}
