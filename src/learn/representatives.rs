//! The learners that read each state's arcs off the shortest prefix that reaches it: OSLFIA
//! (Chandlee, Eyraud and Heinz 2015), whose states are output suffixes, and SOSFIA (Jardine and
//! others 2014) on the ISL structure, whose states are input suffixes.

use super::Data;
use super::prefix_tree::{NodeId, PrefixTree, extended};
use super::refusal::Refusal;
use crate::fst::{Budget, Numbering, StateId, Transducer, Word};

pub fn infer(
    tree: &PrefixTree,
    data: &Data,
    k: usize,
    by_output: bool,
    budget: Budget,
) -> Result<Transducer, Refusal> {
    let mut suffixes =
        Numbering::starting_with(extended(&[], if by_output { &tree.initial } else { &[] }, k - 1));
    let mut representatives = vec![(NodeId::ROOT, Word::new())];
    let mut machine = Transducer::new(data.alphabet.clone());
    machine.set_initial(&tree.initial);
    let (mut state, mut prefix_bytes) = (StateId::START, 0);
    while let Some((node, prefix)) = representatives.get(state.index()).cloned() {
        let node = &tree.nodes[node.index()];
        node.last.iter().for_each(|(output, _)| machine.set_final(state, output));
        for edge in &node.edges {
            let seen = if by_output { &edge.output[..] } else { &[edge.input] };
            let next = StateId(suffixes.number(extended(suffixes.value(state.0), seen, k - 1)));
            if next.index() == representatives.len() {
                representatives.push((edge.next, [&prefix[..], &[edge.input]].concat()));
                budget.admit(suffixes.count(), suffixes.count() * data.alphabet.size())?;
                prefix_bytes += size_of_val(&*prefix);
                budget.admit_bytes(prefix_bytes + 2 * machine.bytes())?;
            }
            machine.set_arc(state, edge.input, &edge.output, next);
        }
        state.0 += 1;
    }
    // These learners look at few of the pairs, so the rest must be checked.
    let wrong = data
        .examples
        .iter()
        .enumerate()
        .filter(|(_, example)| machine.apply(&example.input).as_ref() != Some(&example.output));
    let Some((number, example)) = wrong.min_by_key(|(_, example)| example.input.len()) else {
        return Ok(machine);
    };
    let (mut state, mut written) = (StateId::START, tree.initial.clone());
    for &input in &example.input {
        let (node, prefix) = &representatives[state.index()];
        match machine.walk(state, &[input], &mut written) {
            Some(next) if example.output.starts_with(&written) => state = next,
            _ => {
                let other = tree.nodes[node.index()].edge(input).map_or(number, |edge| edge.example);
                return Err(Refusal::Clash {
                    examples: [other, number],
                    thin: Some([&prefix[..], &[input]].concat()),
                });
            }
        }
    }
    let (node, prefix) = &representatives[state.index()];
    Err(Refusal::Clash {
        examples: [tree.nodes[node.index()].last.as_ref().map_or(number, |last| last.1), number],
        thin: Some(prefix.clone()),
    })
}
