//! The twins test: is the function subsequential?
//!
//! **Definition.** A function is subsequential if a deterministic transducer computes it. Two states
//! of an unambiguous one are *twins* if, whenever one input leads to both and another input loops on
//! both, the loop leaves the delay between their outputs as it was. The function is subsequential
//! exactly if all states are twins (Choffrut).
//!
//! **Idea.** A deterministic machine must hold back whatever two open guesses disagree on, so that
//! must stay bounded. The *square* of the machine has a node for each two guesses about one input
//! (Béal, Carton, Prieur and Sakarovitch). A cycle in it lets the outputs drift apart in one of two
//! ways: it writes more on one side, or it writes anything at all after the outputs have disagreed.
//!
//! **Example.** For `a -> b / _ a* c`, the first `a` starts two guesses: that no `c` comes, writing
//! `a`, and that one does, writing `b`. The outputs have disagreed, and each further `a` loops on both
//! guesses and writes. So `a aⁿ` and `a aⁿ c` cannot be told apart in time, and the test fails.

use super::search::{Frontier, shortest_path};
use super::weights::ARCS_PER_NODE;
use super::words::{Delay, Words};
use super::{Budget, Nft, StateId, Symbol, TooLarge, Word, WordId, product};
use petgraph::Direction::Incoming;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;
use rustc_hash::FxHashMap;

/// Proof that a function is not subsequential. The outputs for `prefix cycleⁿ endings[0]` and
/// `prefix cycleⁿ endings[1]` part ever further from their ends as n grows.
#[derive(Clone, Debug)]
pub struct Divergence {
    pub prefix: Word,
    pub cycle: Word,
    pub endings: [Word; 2],
}

#[derive(Clone, Copy)]
struct Step {
    input: Symbol,
    outputs: [WordId; 2],
}

type Edge<'a> = EdgeReference<'a, Step>;

/// What a node and an edge of the square take, with their parts in the searches over it.
const NODE_BYTES: usize = 160;
const EDGE_BYTES: usize = 32;
const ARCS_PER_START_PAIR: usize = 2 * ARCS_PER_NODE;
const EDGES_PER_ARC: usize = 2;
/// The square is searched when it has this many edges, and again each time that it has grown this much.
const FIRST_EDGES: usize = 20_000;
const GROWTH: usize = 4;
/// The part of the memory that is kept for those searches.
const SEARCH_SHARE: usize = 4;

struct Square<'a> {
    machine: &'a Nft,
    pairs: Frontier<(StateId, StateId), Symbol>,
    graph: DiGraph<(), Step>,
    steps: usize,
}

impl Nft {
    /// `None` means that the function is subsequential, reading left to right.
    pub fn divergence(&self, budget: Budget) -> Result<Option<Divergence>, TooLarge> {
        let pairs = self.starts.len().saturating_pow(2);
        budget.admit(0, product([pairs, ARCS_PER_START_PAIR]))?;
        budget.admit_bytes(product([pairs, NODE_BYTES]))?;
        let starts = self.starts.iter().flat_map(|a| self.starts.iter().map(move |b| (a.0, b.0)));
        let mut square =
            Square { machine: self, pairs: Frontier::new(starts), graph: DiGraph::new(), steps: 0 };
        // A fault in a part of the square is a fault in the whole, and is usually near the start.
        let mut edges = FIRST_EDGES;
        loop {
            let complete = square.grow(edges.min(budget.arcs), budget);
            let rest = budget.beside(square.bytes());
            match (Components::of(&square).divergence(rest)?, complete) {
                (None, Ok(false)) if edges < budget.arcs => edges *= GROWTH,
                (None, Ok(false)) => return Err(TooLarge::Size(budget.states)),
                (None, Err(limit)) => return Err(limit),
                (answer, _) => return Ok(answer),
            }
        }
    }
}

impl Square<'_> {
    fn bytes(&self) -> usize {
        self.pairs.nodes().count() * NODE_BYTES + self.graph.edge_count() * EDGE_BYTES
    }

    /// Explores until there are `edges` edges; true if nothing is left. One node alone can have
    /// millions, so the budget may stop it half-way, and must leave room for the searches.
    fn grow(&mut self, edges: usize, budget: Budget) -> Result<bool, TooLarge> {
        let (machine, budget) = (self.machine, budget.beside(budget.bytes / SEARCH_SHARE));
        let mut copies: FxHashMap<(StateId, StateId), (WordId, bool)> = FxHashMap::default();
        while self.graph.edge_count() + self.graph.node_count() < edges {
            let Some((from, (p, q))) = self.pairs.visit() else { return Ok(true) };
            copies.clear();
            for (a, partners) in machine.arc_pairs(p, machine, q) {
                for b in partners {
                    // Of parallel edges that write one symbol on both sides, two different ones tell all.
                    if a.output == b.output && machine.word(a.output).len() == 1 {
                        match copies.get_mut(&(a.next, b.next)) {
                            Some((first, full)) if *full || *first == a.output => continue,
                            Some((_, full)) => *full = true,
                            None => drop(copies.insert((a.next, b.next), (a.output, false))),
                        }
                    }
                    let to = self.pairs.reach(from, a.input, (a.next, b.next));
                    while self.graph.node_count() < self.pairs.nodes().count() {
                        self.graph.add_node(());
                    }
                    self.graph.add_edge(
                        from.into(),
                        to.into(),
                        Step { input: a.input, outputs: [a.output, b.output] },
                    );
                }
                self.steps += partners.len();
                budget.admit_steps(self.steps)?;
                budget.admit(0, self.graph.edge_count() / EDGES_PER_ARC)?;
                budget.admit_bytes(self.bytes())?;
            }
        }
        Ok(false)
    }
}

/// The strongly connected components of the explored square.
struct Components<'a> {
    square: &'a Square<'a>,
    component: Vec<usize>,
    /// Per component whose cycles write something: its first node.
    roots: Vec<NodeIndex>,
}

impl<'a> Components<'a> {
    fn of(square: &'a Square<'a>) -> Self {
        let groups = petgraph::algo::kosaraju_scc(&square.graph);
        let mut component = vec![0; square.graph.node_count()];
        for (number, group) in groups.iter().enumerate() {
            group.iter().for_each(|node| component[node.index()] = number);
        }
        let mut found = Components { square, component, roots: Vec::new() };
        let pumps = |group: &&Vec<NodeIndex>| group.iter().any(|&node| found.writing_edge(node).is_some());
        let mut roots: Vec<_> =
            groups.iter().filter(pumps).filter_map(|group| group.iter().min().copied()).collect();
        roots.sort_unstable();
        found.roots = roots;
        found
    }

    fn edges(&self, node: NodeIndex) -> Vec<Edge<'a>> {
        // petgraph lists the newest edge first; witnesses read better with the first symbols.
        let mut edges: Vec<_> = self.square.graph.edges(node).collect();
        edges.reverse();
        edges
    }

    fn inner_edges(&self, node: NodeIndex) -> impl Iterator<Item = Edge<'a>> {
        let inside = move |edge: &Edge| self.component[edge.target().index()] == self.component[node.index()];
        self.edges(node).into_iter().filter(inside)
    }

    fn writing_edge(&self, node: NodeIndex) -> Option<Edge<'a>> {
        let writing = self.inner_edges(node).filter(|edge| edge.weight().outputs != [WordId::EMPTY; 2]);
        writing.min_by_key(|edge| edge.target() != node)
    }

    fn outputs(&self, edge: Edge) -> [&'a [Symbol]; 2] {
        edge.weight().outputs.map(|word| self.square.machine.word(word))
    }

    fn imbalance(&self, edge: Edge) -> isize {
        let [first, second] = self.outputs(edge);
        first.len() as isize - second.len() as isize
    }

    fn inner_path(&self, from: NodeIndex, to: NodeIndex) -> Vec<Edge<'a>> {
        let successors = |node| self.inner_edges(node).map(|edge| (edge, edge.target()));
        shortest_path([from], successors, |&node| node == to).expect("a component is connected").0
    }

    fn divergence(&self, budget: Budget) -> Result<Option<Divergence>, TooLarge> {
        for &root in &self.roots {
            if let Some(cycle) = self.unbalanced_cycle(root) {
                return Ok(Some(self.proof(self.square.pairs.path(root.index() as u32), root, &cycle)));
            }
        }
        self.mismatch_before_cycle(budget)
    }

    fn unbalanced_cycle(&self, root: NodeIndex) -> Option<Vec<Edge<'a>>> {
        let mut frontier = Frontier::new([root]);
        let mut leads = vec![0];
        while let Some((number, node)) = frontier.visit() {
            for edge in self.inner_edges(node) {
                let lead = leads[number as usize] + self.imbalance(edge);
                let target = frontier.reach(number, edge, edge.target());
                if target as usize == leads.len() {
                    leads.push(lead);
                } else if leads[target as usize] != lead {
                    let back = self.inner_path(edge.target(), root);
                    let by_edge = [frontier.path(number), vec![edge], back.clone()].concat();
                    let by_tree = [frontier.path(target), back].concat();
                    let drifts =
                        |cycle: &Vec<Edge>| cycle.iter().map(|&e| self.imbalance(e)).sum::<isize>() != 0;
                    return [by_tree, by_edge].into_iter().find(drifts);
                }
            }
        }
        None
    }

    /// With all cycles balanced, the nodes before a writing cycle have few delays that still match.
    fn mismatch_before_cycle(&self, budget: Budget) -> Result<Option<Divergence>, TooLarge> {
        let Square { machine, graph, pairs, .. } = self.square;
        let mut before_cycle = vec![false; graph.node_count()];
        let mut stack = self.roots.clone();
        while let Some(node) = stack.pop() {
            if !std::mem::replace(&mut before_cycle[node.index()], true) {
                stack.extend(graph.neighbors_directed(node, Incoming).filter(|n| !before_cycle[n.index()]));
            }
        }
        let mut leads = Words::default();
        let mut starts = Vec::new();
        for (p, first) in machine.starts() {
            for (q, second) in machine.starts() {
                let node = pairs
                    .nodes()
                    .find(&(p, q))
                    .filter(|&node| before_cycle.get(node as usize) == Some(&true));
                starts.extend(
                    node.map(|node| (NodeIndex::from(node), Delay::NONE.after(first, second, &mut leads))),
                );
                budget.admit_bytes(leads.bytes())?;
            }
        }
        let mut frontier = Frontier::new(starts);
        while let Some((number, (node, delay))) = frontier.visit() {
            if delay == Delay::Mismatch {
                let successors =
                    |node| self.edges(node).into_iter().map(|edge| (edge.weight().input, edge.target()));
                let (onward, pump) =
                    shortest_path([node], successors, |&node| self.writing_edge(node).is_some())
                        .expect("the node lies before a writing cycle");
                let edge = self.writing_edge(pump).expect("the search stopped at a writing edge");
                let cycle = [vec![edge], self.inner_path(edge.target(), pump)].concat();
                return Ok(Some(self.proof([frontier.path(number), onward].concat(), pump, &cycle)));
            }
            for edge in self.edges(node).into_iter().filter(|edge| before_cycle[edge.target().index()]) {
                let [first, second] = self.outputs(edge);
                frontier.reach(
                    number,
                    edge.weight().input,
                    (edge.target(), delay.after(first, second, &mut leads)),
                );
                budget.admit_bytes(frontier.bytes() + leads.bytes())?;
            }
            budget.admit(0, frontier.nodes().count() * ARCS_PER_NODE)?;
        }
        Ok(None)
    }

    fn proof(&self, prefix: Word, node: NodeIndex, cycle: &[Edge]) -> Divergence {
        let &(p, q) = self.square.pairs.nodes().value(node.index() as u32);
        let ending = |state| self.square.machine.shortest_ending([state]).expect("the machine is trim");
        Divergence {
            prefix,
            cycle: cycle.iter().map(|edge| edge.weight().input).collect(),
            endings: [ending(p), ending(q)],
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fst::testing::{BUDGET, nft, text};

    /// The prefix, the cycle, and the two endings in order.
    fn divergence(table: &str) -> Option<[String; 4]> {
        let mut found = nft(table).divergence(BUDGET).unwrap()?;
        found.endings.sort();
        Some([&found.prefix, &found.cycle, &found.endings[0], &found.endings[1]].map(|word| text(word)))
    }

    #[test]
    fn a_cycle_that_writes_after_the_outputs_disagreed_fails() {
        let found = divergence("0 a:a 1, 0 a:b 2, 1 a:a 1, 1 #:, 2 a:b 2, 2 c:c 3, 3 #:");
        assert_eq!(found.unwrap(), ["a", "a", "", "c"]);
    }

    #[test]
    fn a_cycle_that_writes_more_on_one_side_fails() {
        let found = divergence("0 a:a 1, 0 a: 2, 1 a:a 1, 1 #:, 2 a: 2, 2 c:c 3, 3 #:");
        assert_eq!(found.unwrap(), ["a", "a", "", "c"]);
    }

    #[test]
    fn guesses_may_stay_open_for_ever_if_the_delay_does_not_grow() {
        let silent_after_disagreeing = "0 a:a 1, 0 a:b 2, 1 a: 1, 1 #:, 2 a: 2, 2 c:c 3, 3 #:";
        let one_step_behind = "0 a:a 1, 0 a: 2, 1 a:a 1, 1 #:, 2 a:a 2, 2 c:c 3, 3 #:";
        assert_eq!([silent_after_disagreeing, one_step_behind].map(divergence), [None, None]);
    }
}
