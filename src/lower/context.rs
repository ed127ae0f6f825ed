//! The automaton for one side's contexts. It reads from the edge of the word towards the target,
//! and its state says which contexts end here, with which bindings. States are built on demand.

use super::classes::{AtomId, BindingsId, ClassId, Classes};
use crate::fst::{Budget, Direction, Interner, TooLarge, table_bytes};
use crate::phonology::{Pattern, Rewrite};
use rustc_hash::{FxHashMap, FxHashSet};

/// A move between two states lies in a hash table.
const ARCS_PER_MOVE: usize = 2;

/// An environment or exception: its clause, and its place among that clause's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContextId {
    pub clause: u32,
    pub is_exception: bool,
    pub index: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ContextState(u32);

impl ContextState {
    pub const AT_EDGE: ContextState = ContextState(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct NodeId(u32);

enum Node {
    Read(AtomId, NodeId),
    Edge(NodeId),
    Fork(Vec<NodeId>),
    Accept(ContextId),
}

/// A match in progress.
type Thread = (NodeId, BindingsId);

pub struct ContextAutomaton {
    nodes: Vec<Node>,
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
        let (nodes, fresh, states, steps) = Default::default();
        let mut automaton = ContextAutomaton { nodes, fresh, states, steps, work: 0 };
        let mut entries = Vec::new();
        for (clause, written) in (0..).zip(&rule.clauses) {
            for (is_exception, environments) in [(false, &written.environments), (true, &written.exceptions)]
            {
                for (index, environment) in (0..).zip(environments) {
                    let accept = automaton.add(Node::Accept(ContextId { clause, is_exception, index }));
                    entries.push((
                        automaton.build(environment.side(side), accept, side, classes),
                        BindingsId::EMPTY,
                    ));
                }
            }
        }
        automaton.fresh = automaton.closure(entries.clone(), false, budget)?;
        let at_edge = automaton.closure(entries, true, budget)?;
        automaton.states.intern(&at_edge);
        Ok(automaton)
    }

    pub fn bytes(&self) -> usize {
        let steps = table_bytes::<((ContextState, ClassId), ContextState)>(self.steps.len());
        size_of_val(&*self.nodes) + self.states.bytes() + steps
    }

    fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Thompson's construction, from the end of the pattern backwards.
    fn build(&mut self, pattern: &Pattern, next: NodeId, side: Direction, classes: &mut Classes) -> NodeId {
        let node = match pattern {
            Pattern::Atom(atom) => Node::Read(classes.add_atom(atom.clone()), next),
            Pattern::Edge(_) => Node::Edge(next),
            Pattern::Sequence(parts) => {
                let nearest_first = side.opposite().orient(&parts.iter().collect::<Vec<_>>());
                return nearest_first
                    .into_iter()
                    .fold(next, |next, part| self.build(part, next, side, classes));
            }
            Pattern::Choice(options) => {
                // The single segments of a list become one atom, so that they can share a class.
                let is_single =
                    |option: &Pattern| matches!(option, Pattern::Atom(atom) if atom.capture.is_none());
                let (singles, mut others): (Vec<_>, Vec<_>) = options.iter().cloned().partition(is_single);
                let merged = Pattern::Choice(singles)
                    .as_atom(Default::default())
                    .filter(|atom| !atom.options.is_empty());
                others.extend(merged.map(Pattern::Atom));
                Node::Fork(others.iter().map(|option| self.build(option, next, side, classes)).collect())
            }
            Pattern::Star(repeated, _) => {
                let fork = self.add(Node::Fork(Vec::new()));
                self.nodes[fork.0 as usize] =
                    Node::Fork(vec![self.build(repeated, fork, side, classes), next]);
                return fork;
            }
        };
        self.add(node)
    }

    /// Follows every move that reads nothing.
    fn closure(&self, mut open: Vec<Thread>, at_edge: bool, budget: Budget) -> Result<Vec<Thread>, TooLarge> {
        let (mut threads, mut forks) = (Vec::new(), FxHashSet::default());
        while let Some((node, bindings)) = open.pop() {
            match &self.nodes[node.0 as usize] {
                Node::Read(..) | Node::Accept(_) => threads.push((node, bindings)),
                Node::Edge(next) => open.extend(at_edge.then_some((*next, bindings))),
                Node::Fork(branches) if forks.insert((node, bindings)) => {
                    open.extend(branches.iter().map(|&next| (next, bindings)));
                    let listed = size_of_val(&*open) + size_of_val(&*threads);
                    budget.admit_bytes(listed + table_bytes::<Thread>(forks.len()))?;
                }
                Node::Fork(_) => {}
            }
        }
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
            if let Node::Read(atom, next) = self.nodes[node.0 as usize] {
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
        self.states.get(state.0).iter().filter_map(|&(node, bindings)| match self.nodes[node.0 as usize] {
            Node::Accept(context) => Some((context, bindings)),
            _ => None,
        })
    }
}
