//! State merging, as ISLFLA and OSTIA do it. Both take the nodes of the prefix tree shortest first,
//! and either keep each as a state or fold it into a kept one. They differ only in the choice of that state.

use super::Data;
use super::prefix_tree::{Edge, Node, NodeId, PrefixTree};
use super::refusal::Refusal;
use crate::fst::{Budget, StateId, Symbol, TooLarge, Transducer, Word, common_prefix, heap_bytes};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

const STEPS_PER_SAVED_NODE: usize = 4;
const STEPS_PER_SAVED_EDGE: usize = 2;

/// A node that hangs off a kept one: its depth and number, then its parent and the edge's input.
type Candidate = Reverse<(usize, NodeId, NodeId, Symbol)>;

pub struct Merger {
    initial: Word,
    nodes: Vec<Node>,
    pub states: Vec<Option<StateId>>,
    pub kept: Vec<NodeId>,
    pub candidates: BinaryHeap<Candidate>,
    /// While a merge is on trial: the nodes as they were before it.
    undo: Option<Vec<(NodeId, Node)>>,
    /// The candidates that the current merge has hung off kept nodes.
    adopted: Vec<Candidate>,
    pub work: usize,
    /// What merges have added to the tree, and what the merge on trial holds.
    grown: usize,
    on_trial: usize,
    room: usize,
}

impl Merger {
    pub fn new(tree: PrefixTree, budget: Budget) -> Merger {
        let (kept, candidates, adopted) = Default::default();
        let mut merger = Merger {
            states: vec![None; tree.nodes.len()],
            room: budget.bytes.saturating_sub(tree.nodes.len() * size_of::<Option<StateId>>()),
            nodes: tree.nodes,
            initial: tree.initial,
            grown: 0,
            on_trial: 0,
            kept,
            candidates,
            undo: None,
            adopted,
            work: 0,
        };
        merger.keep(NodeId::ROOT);
        merger
    }

    /// A merge that fails is then undone, so that another can be tried.
    pub fn undoing(self) -> Merger {
        Merger { undo: Some(Vec::new()), ..self }
    }

    fn candidate(&self, parent: NodeId, edge: &Edge) -> Candidate {
        Reverse((self.nodes[edge.next.index()].depth, edge.next, parent, edge.input))
    }

    pub fn keep(&mut self, node: NodeId) {
        self.states[node.index()] = Some(StateId(self.kept.len() as u32));
        self.kept.push(node);
        let children: Vec<Candidate> =
            self.nodes[node.index()].edges.iter().map(|edge| self.candidate(node, edge)).collect();
        self.candidates.extend(children);
    }

    fn edit(&mut self, node: NodeId) -> &mut Node {
        if let Some(undo) = &mut self.undo {
            self.work += STEPS_PER_SAVED_NODE + STEPS_PER_SAVED_EDGE * self.nodes[node.index()].edges.len();
            self.on_trial += self.nodes[node.index()].bytes();
            undo.push((node, self.nodes[node.index()].clone()));
        }
        &mut self.nodes[node.index()]
    }

    fn redirect(&mut self, parent: NodeId, input: Symbol, to: NodeId) {
        self.nodes[parent.index()]
            .edges
            .iter_mut()
            .filter(|edge| edge.input == input)
            .for_each(|edge| edge.next = to);
    }

    /// A clash names two examples that cannot both hold after the merge.
    pub fn merge(
        &mut self,
        Reverse((_, node, parent, input)): Candidate,
        into: NodeId,
    ) -> Result<(), Refusal> {
        let grown = self.grown;
        self.on_trial = 0;
        self.redirect(parent, input, into);
        let outcome = self.fold(into, node, &[]);
        let saved = self.undo.as_mut().map(std::mem::take).unwrap_or_default();
        if outcome.is_ok() {
            self.candidates.extend(self.adopted.drain(..));
        } else {
            saved.into_iter().rev().for_each(|(node, before)| self.nodes[node.index()] = before);
            self.redirect(parent, input, node);
            self.adopted.clear();
            self.grown = grown;
        }
        outcome
    }

    /// Folds the subtree at `from`, whose outputs all start with `owed`, into `into`.
    fn fold(&mut self, into: NodeId, from: NodeId, owed: &[Symbol]) -> Result<(), Refusal> {
        let clash = |examples| Err(Refusal::Clash { examples, thin: None });
        if self.grown + self.on_trial > self.room {
            return Err(TooLarge::Memory.into());
        }
        self.work += 1;
        if let Some((output, example)) = &self.nodes[from.index()].last {
            let (output, example) = ([owed, output].concat(), *example);
            match &self.nodes[into.index()].last {
                Some((known, other)) if *known != output => return clash([*other, example]),
                Some(_) => {}
                None => {
                    self.grown += heap_bytes(&output);
                    self.edit(into).last = Some((output, example))
                }
            }
        }
        for index in 0..self.nodes[from.index()].edges.len() {
            self.work += 1;
            let edge = &self.nodes[from.index()].edges[index];
            let edge = Edge { output: [owed, &edge.output].concat(), ..*edge };
            let Some(known) = self.nodes[into.index()].edge(edge.input) else {
                self.adopted.extend(self.states[into.index()].map(|_| self.candidate(into, &edge)));
                self.grown += 2 * size_of::<Edge>() + heap_bytes(&edge.output);
                self.edit(into).edges.push(edge);
                continue;
            };
            let (shared, next) = (common_prefix(&known.output, &edge.output), known.next);
            if shared < known.output.len() {
                // Other edges may lead to a kept node, so nothing can be pushed back into it.
                if self.states[next.index()].is_some() {
                    return clash([known.example, edge.example]);
                }
                self.push_back(into, edge.input, shared);
            }
            self.fold(next, edge.next, &edge.output[shared..])?;
        }
        Ok(())
    }

    /// Leaves an edge its first `kept` symbols, and hands the rest to the node that it leads to.
    fn push_back(&mut self, node: NodeId, input: Symbol, kept: usize) {
        let Some(edge) = self.edit(node).edges.iter_mut().find(|edge| edge.input == input) else { return };
        let (rest, next) = (edge.output.split_off(kept), edge.next);
        self.grown += self.nodes[next.index()].edges.len() * size_of_val(&*rest);
        let Node { edges, last, .. } = self.edit(next);
        for output in
            edges.iter_mut().map(|edge| &mut edge.output).chain(last.iter_mut().map(|last| &mut last.0))
        {
            output.splice(..0, rest.iter().copied());
        }
    }

    pub fn machine(&self, data: &Data) -> Transducer {
        let mut machine = Transducer::new(data.alphabet.clone());
        machine.set_initial(&self.initial);
        for (state, node) in (0..).map(StateId).zip(&self.kept) {
            let Node { edges, last, .. } = &self.nodes[node.index()];
            last.iter().for_each(|(output, _)| machine.set_final(state, output));
            for edge in edges {
                machine.set_arc(
                    state,
                    edge.input,
                    &edge.output,
                    self.states[edge.next.index()].expect("no candidate is left"),
                );
            }
        }
        machine
    }
}
