//! SOSFIA on the ISL structure (Jardine and others 2014), and OSLFIA (Chandlee, Eyraud and Heinz 2015).
//!
//! **Definition.** Given k and a characteristic sample, SOSFIA returns the k-ISL transducer whose states
//! are the last k-1 symbols read, and OSLFIA the k-OSL one whose states are the last k-1 written.
//!
//! **Idea.** All prefixes that reach one state go on alike, so the shortest can *represent* them. A
//! state's arcs and final output are read off its representative's node in the onward prefix tree, and
//! nothing is merged. For SOSFIA the next state follows from the arc's input, and for OSLFIA from its
//! output. The 2015 pseudo-code calls the whole output so far `v`; the next state is its suffix.
//!
//! **Example.** Let `a` become `b` after a `b` that has been written, and let k be 2. OSLFIA finds the
//! states λ, `a` and `b`. The data has `ba -> bb`, so the state `b` reads `a`, writes `b`, and stays.
//! SOSFIA goes to the state `a` there, and fails on `baa -> bbb`. On final devoicing it is the other way
//! round: a `d` that is held back leaves no trace in the output.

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

#[cfg(test)]
mod tests {
    use super::super::testing::{clash, data, devoicing, learned};
    use super::*;

    fn spreading() -> Data {
        data("ab", 3, |word| {
            word.split_once('b')
                .map_or(word.to_string(), |(before, after)| format!("{before}b{}", "b".repeat(after.len())))
        })
    }

    fn inferred(data: &Data, by_output: bool) -> Result<String, Refusal> {
        learned(data, |tree, data, budget| infer(&tree, data, 2, by_output, budget))
    }

    #[test]
    fn oslfia_learns_spreading_and_sosfia_does_not() {
        let machine = inferred(&spreading(), true).unwrap();
        assert_eq!(machine, "0 a:a 1, 0 b:b 2, 0 #:, 1 a:a 1, 1 b:b 2, 1 #:, 2 a:b 2, 2 b:b 2, 2 #:");
        assert_eq!(clash(inferred(&spreading(), false).unwrap_err(), &spreading()), ["aa", "baa"]);
    }

    #[test]
    fn sosfia_learns_devoicing_and_oslfia_does_not() {
        let machine = inferred(&devoicing(), false).unwrap();
        assert_eq!(machine, "0 a:a 1, 0 d: 2, 0 #:, 1 a:a 1, 1 d: 2, 1 #:, 2 a:da 1, 2 d:d 2, 2 #:t");
        assert_eq!(clash(inferred(&devoicing(), true).unwrap_err(), &devoicing()), ["∅", "d"]);
    }
}
