//! Context trees as a transducer. A state is as much of the past as some context could still use,
//! and the segments whose outputs are not yet written.

use super::context_tree::{Context, EDGE, Evidence};
use super::refusal::Refusal;
use super::{Data, Hypothesis};
use crate::fst::{Budget, Direction, Numbering, StateId, Symbol, TooLarge, Transducer, Word, heap_bytes};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

pub(super) fn learn(
    data: &Data,
    evidence: &Evidence,
    k: usize,
    budget: Budget,
) -> Result<Hypothesis, Refusal> {
    let (seen, by_output) = (evidence.trees(k)?, evidence.by_output);
    let neighbours: Word = data.segments.iter().chain([EDGE]).collect();
    let (mut filled, mut held) = (BTreeMap::new(), seen.values().map(Context::bytes).sum());
    for (&segment, tree) in &seen {
        filled.insert(segment, tree.generalized(&neighbours, data, &mut held, budget)?);
    }
    for segment in data.alphabet.iter().filter(|segment| !seen.contains_key(segment)) {
        let model = data.most_similar(segment, seen.keys().copied().filter(|&model| model != EDGE));
        let tree =
            model.map_or(Context::leaf(vec![segment]), |model| filled[&model].borrowed(model, segment));
        held += tree.bytes();
        budget.admit_bytes(held)?;
        filled.insert(segment, tree);
    }
    let budget = budget.beside(held);
    let machine = Forest::new(&filled, by_output, true).machine(data, budget)?.minimized(budget)?;
    let attested = Forest::new(&seen, by_output, false).machine(data, budget)?;
    Ok(Hypothesis { machine, attested: Some(attested).filter(|attested| !attested.is_total()) })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Waiting {
    /// For the next symbol, at this node.
    Open(u32),
    /// For its turn to be written; the number is that of its output.
    Settled(u32),
}

struct Node {
    output: u32,
    side: Option<Direction>,
    /// How many symbols of the past the node's context covers.
    width: usize,
}

struct Forest {
    nodes: Vec<Node>,
    roots: FxHashMap<Symbol, u32>,
    branches: FxHashMap<(u32, Symbol), u32>,
    outputs: Numbering<Word>,
    /// Every beginning of a context.
    useful: FxHashSet<Word>,
    by_output: bool,
    /// Whether an unseen context falls back on the shorter one. If not, only the domain matters.
    guessing: bool,
}

type State = (Word, Vec<Waiting>);

impl Forest {
    fn new(trees: &BTreeMap<Symbol, Context>, by_output: bool, guessing: bool) -> Forest {
        let (nodes, roots, branches, useful) = Default::default();
        let mut forest = Forest {
            nodes,
            roots,
            branches,
            outputs: Numbering::starting_with(Word::new()),
            useful,
            by_output,
            guessing,
        };
        for (&segment, tree) in trees {
            let root = forest.add(tree, if by_output { Word::new() } else { vec![segment] });
            forest.roots.insert(segment, root);
        }
        forest
    }

    fn add(&mut self, context: &Context, window: Word) -> u32 {
        let number = self.nodes.len() as u32;
        let output =
            if self.guessing || self.by_output { self.outputs.number(context.output.clone()) } else { 0 };
        self.nodes.push(Node {
            output,
            side: context.longer.as_ref().map(|longer| longer.0),
            width: window.len(),
        });
        self.useful.extend((0..window.len() + usize::from(self.by_output)).map(|end| window[..end].to_vec()));
        if let Some((side, branches)) = &context.longer {
            for (&symbol, branch) in branches {
                let parts = [&[symbol][..], &window];
                let child = self.add(branch, side.orient(&parts).concat());
                self.branches.insert((number, symbol), child);
            }
        }
        number
    }

    /// Follows one branch, and then those that look into the past.
    fn follow(&self, mut from: Option<u32>, mut branch: Option<u32>, past: &[Symbol]) -> Option<Waiting> {
        while let Some(number) = branch {
            let node = &self.nodes[number as usize];
            match node.side {
                None => return Some(Waiting::Settled(node.output)),
                Some(Direction::Right) => return Some(Waiting::Open(number)),
                Some(Direction::Left) => {
                    let before = past.len().checked_sub(node.width + 1).map(|index| past[index]);
                    (from, branch) =
                        (branch, before.and_then(|symbol| self.branches.get(&(number, symbol)).copied()));
                }
            }
        }
        from.filter(|_| self.guessing).map(|number| Waiting::Settled(self.nodes[number as usize].output))
    }

    fn step(&self, (past, waiting): &State, input: Symbol) -> Option<(Word, State)> {
        let mut past: Word = past.iter().copied().chain((!self.by_output).then_some(input)).collect();
        let advanced = waiting.iter().map(|&item| match item {
            Waiting::Open(node) => self.follow(Some(node), self.branches.get(&(node, input)).copied(), &past),
            settled => Some(settled),
        });
        let mut waiting: Vec<Waiting> = advanced
            .chain([self.follow(None, self.roots.get(&input).copied(), &past)])
            .collect::<Option<_>>()?;
        waiting.retain(|&item| item != Waiting::Settled(0));
        let is_open = |item: &Waiting| matches!(item, Waiting::Open(_));
        let ready = waiting.iter().position(is_open).filter(|_| input != EDGE).unwrap_or(waiting.len());
        let output = |item| match item {
            Waiting::Open(node) => self.nodes[node as usize].output,
            Waiting::Settled(output) => output,
        };
        let written: Word =
            waiting.drain(..ready).flat_map(|item| self.outputs.value(output(item))).copied().collect();
        past.extend(written.iter().filter(|_| self.by_output));
        let start = (0..past.len()).find(|&start| self.useful.contains(&past[start..])).unwrap_or(past.len());
        Some((written, (past.split_off(start), waiting)))
    }

    fn machine(&self, data: &Data, budget: Budget) -> Result<Transducer, TooLarge> {
        let mut machine = Transducer::new(data.alphabet.clone());
        let mut states: Numbering<State> = Numbering::starting_with((vec![EDGE], Vec::new()));
        let mut state = StateId::START;
        while let Some(current) = states.values().get(state.index()).cloned() {
            machine.ensure_state(state);
            self.step(&current, EDGE).into_iter().for_each(|(output, _)| machine.set_final(state, &output));
            for input in data.alphabet.iter() {
                if let Some((output, next)) = self.step(&current, input) {
                    machine.set_arc(
                        state,
                        input,
                        &output,
                        StateId(
                            states.number_holding(next, |(past, waiting)| {
                                heap_bytes(past) + heap_bytes(waiting)
                            }),
                        ),
                    );
                }
            }
            budget.admit(states.count(), states.count() * data.alphabet.size())?;
            budget.admit_bytes(states.bytes() + machine.bytes())?;
            state.0 += 1;
        }
        Ok(machine)
    }
}
