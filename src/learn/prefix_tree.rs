//! The onward prefix tree: the data as a transducer that writes each symbol as early as it can.

use super::Data;
use crate::fst::{Budget, Symbol, TooLarge, Word, common_prefix, heap_bytes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    pub const ROOT: NodeId = NodeId(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub input: Symbol,
    pub output: Word,
    pub next: NodeId,
    /// An example that takes this edge.
    pub example: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub edges: Vec<Edge>,
    /// The final output, and the example that ends here.
    pub last: Option<(Word, usize)>,
    pub depth: usize,
}

impl Node {
    pub fn edge(&self, input: Symbol) -> Option<&Edge> {
        self.edges.iter().find(|edge| edge.input == input)
    }
}

/// Nodes are numbered in alphabetical order of their prefixes.
#[derive(Clone, Debug)]
pub struct PrefixTree {
    pub initial: Word,
    pub nodes: Vec<Node>,
    pub bytes: usize,
}

/// What the allocator takes for a node's one edge, and for an output of a symbol or two.
const BLOCKS_BYTES: usize = 48;

impl Node {
    pub fn bytes(&self) -> usize {
        let outputs = self.edges.iter().map(|edge| &edge.output).chain(self.last.iter().map(|last| &last.0));
        size_of::<Node>() + heap_bytes(&self.edges) + outputs.map(|output| heap_bytes(output)).sum::<usize>()
    }
}

impl PrefixTree {
    pub fn new(data: &Data, budget: Budget) -> Result<PrefixTree, TooLarge> {
        let inputs = || data.examples.iter().map(|example| &example.input[..]);
        let fresh = inputs()
            .zip([&[][..]].into_iter().chain(inputs()))
            .map(|(input, before)| input.len() - common_prefix(input, before));
        let count = 1 + fresh.sum::<usize>();
        let outputs: usize = data.examples.iter().map(|example| size_of_val(&*example.output)).sum();
        let bytes = count * (size_of::<Node>() + size_of::<Edge>() + BLOCKS_BYTES) + outputs;
        budget.admit_bytes(bytes)?;
        let mut nodes = Vec::with_capacity(count);
        nodes.push(Node::default());
        // For each node, an example below it, and how much of its output all those below share.
        let mut certain = Vec::with_capacity(count);
        certain.push((0, usize::MAX));
        for (number, example) in data.examples.iter().enumerate() {
            let mut node = 0;
            for depth in 0..=example.input.len() {
                let (first, length) = &mut certain[node];
                *length = common_prefix(&data.examples[*first].output, &example.output).min(*length);
                let Some(&input) = example.input.get(depth) else { break };
                // The examples are sorted, so only the newest edge can be shared.
                if nodes[node].edges.last().is_none_or(|edge| edge.input != input) {
                    let next = NodeId(nodes.len() as u32);
                    nodes[node].edges.reserve_exact(1);
                    nodes[node].edges.push(Edge { input, output: Word::new(), next, example: number });
                    nodes.push(Node { depth: depth + 1, ..Node::default() });
                    certain.push((number, usize::MAX));
                }
                node = nodes[node].edges[nodes[node].edges.len() - 1].next.index();
            }
            nodes[node].last = Some((Word::new(), number));
        }
        for (node, &(_, written)) in nodes.iter_mut().zip(&certain) {
            for edge in &mut node.edges {
                edge.output =
                    data.examples[edge.example].output[written..certain[edge.next.index()].1].to_vec();
            }
            if let Some((output, example)) = &mut node.last {
                *output = data.examples[*example].output[written..].to_vec();
            }
        }
        let initial =
            data.examples.first().map(|example| example.output[..certain[0].1].to_vec()).unwrap_or_default();
        Ok(PrefixTree { initial, nodes, bytes })
    }
}

/// The last `length` symbols of `suffix` followed by `more`.
pub fn extended(suffix: &[Symbol], more: &[Symbol], length: usize) -> Word {
    suffix.iter().chain(more).skip((suffix.len() + more.len()).saturating_sub(length)).copied().collect()
}
