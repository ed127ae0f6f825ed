//! Characteristic samples: pairs from which a learner recovers a function, whatever is added to them.
//!
//! Each prefix that the learner relies on comes alone, and with endings whose outputs part at once,
//! so that the prefix tree writes exactly what the minimal machine does. The 2014 paper's seed
//! adds only one symbol, which is too little when the function looks two ahead.

use super::Algorithm;
use super::prefix_tree::extended;
use crate::fst::search::Frontier;
use crate::fst::weights::ARCS_PER_NODE;
use crate::fst::{Budget, Pass, StateId, TooLarge, Word, heap_bytes, product};
use crate::phonology::Segments;
use crate::text::nfd;
use std::collections::BTreeSet;

fn keep(word: Word, words: &mut BTreeSet<Word>, held: &mut usize, budget: Budget) -> Result<(), TooLarge> {
    let bytes = 2 * size_of::<Word>() + heap_bytes(&word);
    *held += if words.insert(word) { bytes } else { 0 };
    budget.admit_bytes(*held)
}

/// `pass` is minimal, and k-local as the algorithm needs. The inputs come in written order, shortest first.
pub fn characteristic_sample(
    pass: &Pass,
    algorithm: Algorithm,
    k: usize,
    segments: &Segments,
    budget: Budget,
) -> Result<Vec<Word>, TooLarge> {
    let machine = &pass.machine;
    let mut symbols = machine.alphabet().symbols().to_vec();
    symbols.sort_by_cached_key(|&symbol| nfd(segments.name(symbol)));
    let (mut endings, mut held) = (vec![BTreeSet::new(); machine.state_count()], 0);
    for state in machine.states() {
        for ending in machine.parting_endings(state).into_iter().chain([Word::new()]) {
            keep(ending, &mut endings[state.index()], &mut held, budget)?;
        }
    }
    if algorithm == Algorithm::Ostia {
        // OSTIA tries every merge, so each wrong one needs a pair that refutes it.
        budget.admit_steps(product([machine.state_count(), machine.state_count(), symbols.len()]))?;
        for (p, q) in machine.states().flat_map(|p| machine.states().take(p.index()).map(move |q| (p, q))) {
            let ending = machine.distinguishing_ending(p, q, budget.beside(held))?.unwrap_or_default();
            for state in [p, q] {
                keep(ending.clone(), &mut endings[state.index()], &mut held, budget)?;
            }
        }
    }
    let remembered = |suffix: &Word, input: &[_], output: &[_]| match algorithm {
        Algorithm::Islfla | Algorithm::Sosfia => extended(suffix, input, k - 1),
        Algorithm::Oslfia => extended(suffix, output, k - 1),
        Algorithm::Ostia => Word::new(),
    };
    let mut words: BTreeSet<Word> = endings[0].clone();
    let mut frontier =
        Frontier::new([(remembered(&Word::new(), &[], machine.initial_output()), StateId::START)]);
    while let Some((number, (suffix, state))) = frontier.visit() {
        let prefix = frontier.path(number);
        for (&symbol, arc) in symbols.iter().filter_map(|symbol| Some((symbol, machine.arc(state, *symbol)?)))
        {
            for ending in &endings[arc.next.index()] {
                keep(
                    [&prefix[..], &[symbol], ending].concat(),
                    &mut words,
                    &mut held,
                    budget.beside(frontier.bytes()),
                )?;
            }
            let (known, suffix) =
                (frontier.nodes().count(), remembered(&suffix, &[symbol], machine.word(arc.output)));
            let bytes = 2 * heap_bytes(&suffix);
            held +=
                if frontier.reach(number, symbol, (suffix, arc.next)) as usize == known { bytes } else { 0 };
        }
        budget.admit(0, words.len() * ARCS_PER_NODE)?;
    }
    // One word longer than the window shows the learner that it has generalised.
    words.extend(symbols.first().map(|&symbol| vec![symbol; k + 1]));
    let defined = words.into_iter().filter(|word| machine.apply(word).is_some());
    let mut words: Vec<Word> = defined.map(|word| pass.direction.orient(&word)).collect();
    words.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    Ok(words)
}
