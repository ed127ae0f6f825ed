//! Completes a partial machine whose states are not suffixes, as OSTIA's are not.

use super::Data;
use crate::fst::{Budget, StateId, Symbol, TooLarge, Transducer, Word};

pub fn complete(partial: &Transducer, data: &Data, budget: Budget) -> Result<Transducer, TooLarge> {
    let mut machine = partial.clone();
    let access_words = partial.access_words();
    for state in partial.states() {
        let access = access_words(state);
        let reached = |start: usize| partial.walk(StateId::START, &access[start..], &mut Word::new());
        let shorter: Vec<StateId> = (1..=access.len()).filter_map(reached).collect();
        let held =
            [state].iter().chain(&shorter).find_map(|&state| partial.final_output(state)).unwrap_or_default();
        machine.set_final(state, held);
        for input in data.alphabet.iter().filter(|&input| partial.arc(state, input).is_none()) {
            // A shorter suffix can stand in only if it holds back the same output.
            let by_suffix = shorter
                .iter()
                .filter(|&&other| partial.final_output(other) == Some(held))
                .find_map(|&other| partial.arc(other, input));
            let by_class = || {
                let copying =
                    partial.arcs(state).filter(|(other, arc)| partial.word(arc.output).ends_with(&[*other]));
                let arc = partial.arc(state, data.most_similar(input, copying.map(|(other, _)| other))?)?;
                let output = partial.word(arc.output);
                Some(([&output[..output.len() - 1], &[input]].concat(), arc.next))
            };
            let faithful = || (held.iter().copied().chain([input]).collect::<Vec<Symbol>>(), StateId::START);
            let (output, next) = by_suffix
                .map(|arc| (partial.word(arc.output).to_vec(), arc.next))
                .or_else(by_class)
                .unwrap_or_else(faithful);
            machine.set_arc(state, input, &output, next);
            budget.admit_bytes(2 * machine.bytes())?;
        }
    }
    Ok(machine)
}
