//! Divergence in a cascade that is too large to compose.
//!
//! **Idea.** A subsequential function stays so on any regular set of words. So words of the form
//! `prefix cycleⁿ ending` are tried until two endings give outputs that part ever earlier. The cascade is then
//! composed on just those words, which keeps its machine tiny, and the twins test gives the proof.
//!
//! **Example.** For `a -> b / _ a* c`, the outputs for `aⁿ` and `aⁿ c` part at once, whatever n is.

use crate::fst::{
    Alphabet, Budget, Direction, Divergence, Nft, StateId, Symbol, Transducer, Word, common_prefix,
};
use crate::lower::{Composer, Stage};
use fastrand::Rng;

const ATTEMPTS: usize = 300;
const ENDINGS: usize = 6;
/// How often the cycle is repeated.
const SHORT: usize = 5;
const LONG: usize = 11;
const LONGEST_OUTPUT: usize = 10_000;

/// The same words are tried on every run. The stages are total.
pub fn divergence(
    stages: &[&Stage],
    alphabet: &Alphabet,
    direction: Direction,
    budget: Budget,
) -> Option<Divergence> {
    let mut random = Rng::with_seed(0);
    let mut word = |lengths| -> Word {
        (0..random.usize(lengths)).filter_map(|_| random.choice(alphabet.symbols()).copied()).collect()
    };
    let trials = (0..ATTEMPTS).take_while(|_| alphabet.size() > 0 && budget.admit_bytes(0).is_ok());
    trials.into_iter().find_map(|attempt| {
        let (prefix, cycle) = (word(0..4), word(1..2 + usize::from(attempt % 3 == 2)));
        let endings: Vec<Word> =
            (0..ENDINGS).map(|_| word(1..4)).filter(|ending| ending[0] != cycle[0]).collect();
        let output = |times, ending: &[Symbol]| {
            let word = direction.orient(&[&prefix[..], &cycle.repeat(times), ending].concat());
            Stage::run_all(stages.iter().copied(), &word, LONGEST_OUTPUT)
                .ok()
                .map(|output| direction.orient(&output))
        };
        let apart = |a: &Word, b: &Word| a.len() + b.len() - 2 * common_prefix(a, b);
        // Rules often shorten a run of one segment, and then there is nothing to hold back.
        let plain = output(SHORT, &[]).filter(|plain| plain.len() >= SHORT)?;
        let drifts = |ending: &&Word| {
            let short =
                output(SHORT, ending).map(|other| apart(&plain, &other)).filter(|&short| short >= SHORT);
            short.is_some_and(|short| {
                output(LONG, &[]).zip(output(LONG, ending)).is_some_and(|(a, b)| apart(&a, &b) > short)
            })
        };
        let words = pumped(&prefix, &cycle, endings.iter().find(drifts)?).oriented(direction);
        let mut composer = Composer::after(words, budget);
        stages.iter().try_for_each(|stage| composer.add(stage)).ok()?;
        composer.machine.oriented(direction).divergence(budget).ok()?
    })
}

/// Copies `prefix cycleⁿ`, with or without the `ending`, which starts otherwise than the cycle does.
fn pumped(prefix: &[Symbol], cycle: &[Symbol], ending: &[Symbol]) -> Nft {
    let (mut machine, mut fresh) =
        (Transducer::new([prefix, cycle, ending].concat().into_iter().collect()), (1..).map(StateId));
    let mut path = |from: StateId, word: &[Symbol], to: Option<StateId>| {
        (1..).zip(word).fold(from, |state, (read, &symbol)| {
            let next = to.filter(|_| read == word.len()).or_else(|| fresh.next()).unwrap_or(state);
            machine.set_arc(state, symbol, &[symbol], next);
            next
        })
    };
    let hub = path(StateId::START, prefix, None);
    path(hub, cycle, Some(hub));
    let end = path(hub, ending, None);
    [hub, end].into_iter().for_each(|state| machine.set_final(state, &[]));
    Nft::from_transducer(&machine)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::BUDGET;
    use crate::lower::testing::lowered;

    #[test]
    fn a_far_trigger_is_found_from_the_end_that_meets_it_last() {
        let stage = lowered("symbols a b c d e\nrule r: a -> b / _ d* c").0.unwrap();
        let found =
            Direction::BOTH.map(|direction| divergence(&[&stage], stage.alphabet(), direction, BUDGET));
        assert!(
            matches!(&found, [Some(Divergence { cycle, .. }), None] if cycle[0] == Symbol(3)),
            "{found:?}"
        );
    }
}
