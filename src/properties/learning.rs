use super::random::{self, SMALL, Shape, for_grammars};
use super::{BUDGET, all_words, load};
use crate::analysis::first_difference;
use crate::classify::{Answer, isl, osl};
use crate::compiler::Grammar;
use crate::export::minimal_pass;
use crate::fst::{Budget, Direction, Word};
use crate::learn::{Algorithm, Data, Learned, NotLearned, Options, characteristic_sample, learn};
use crate::text::pairs::Pair;

pub const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Islfla, Algorithm::Sosfia, Algorithm::Oslfia, Algorithm::Ostia];

pub fn learn_from(
    grammar: &Grammar,
    words: &[Word],
    algorithm: Algorithm,
    k: Option<usize>,
    direction: Direction,
    fill: bool,
) -> Result<Learned, NotLearned> {
    let cascade = &grammar.cascade;
    let pair = |(line, word): (usize, &Word)| Pair {
        line,
        input: cascade.segments.spell(word),
        output: cascade.segments.spell(&cascade.apply(word).unwrap()),
    };
    let data = Data::new(words.iter().enumerate().map(pair), false, None, direction).unwrap();
    learn(&data, Options { algorithm, k, fill, budget: Budget::of_states(50_000), progress: &|_, _| {} })
}

pub fn is_recovered(grammar: &Grammar, learned: &Learned) -> bool {
    first_difference([&grammar.cascade, &learned.plan.cascade], BUDGET).unwrap().is_none()
}

#[test]
fn a_characteristic_sample_and_its_supersets_give_the_source_back() {
    let mut learned = [0; 4];
    for_grammars(130, &SMALL, |grammar, source, random| {
        let direction = Direction::BOTH[random.usize(..2)];
        let Ok(pass) = minimal_pass(&grammar.cascade, direction, Budget::of_states(50_000)) else { return };
        for (algorithm, count) in ALGORITHMS.into_iter().zip(&mut learned) {
            let Answer::Yes(k @ ..=5) = (match algorithm {
                Algorithm::Islfla | Algorithm::Sosfia => isl::window(&pass.machine, BUDGET).unwrap(),
                Algorithm::Oslfia => osl::window(&pass.machine, &|_| true, BUDGET).unwrap(),
                Algorithm::Ostia => Answer::Yes(1),
            }) else {
                continue;
            };
            let mut words =
                characteristic_sample(&pass, algorithm, k, &grammar.cascade.segments, BUDGET).unwrap();
            for given_k in [None, Some(k)] {
                let result = learn_from(grammar, &words, algorithm, given_k, direction, false)
                    .unwrap_or_else(|refusal| panic!("{refusal:?}\n{source}"));
                assert!(
                    is_recovered(grammar, &result),
                    "{algorithm:?}, {direction:?}, k = {given_k:?} on\n{source}"
                );
                words.extend((0..25).map(|_| random::word(pass.machine.alphabet(), 9, random)));
            }
            *count += usize::from(pass.machine.state_count() > 1);
        }
    });
    assert!(learned.iter().all(|&count| count > 10), "{learned:?}");
}

#[test]
fn no_learner_contradicts_its_data_and_filling_leaves_no_gap() {
    let mut learned = [0, 0];
    for_grammars(120, &Shape { segments: 3..=4, ..SMALL }, |grammar, source, random| {
        let words: Vec<Word> = (0..random.usize(1..40))
            .map(|_| random::word(&grammar.cascade.inventory.alphabet, 6, random))
            .collect();
        for (algorithm, fill) in
            ALGORITHMS.into_iter().flat_map(|algorithm| [(algorithm, false), (algorithm, true)])
        {
            let Ok(Learned { plan, .. }) =
                learn_from(grammar, &words, algorithm, None, Direction::BOTH[random.usize(..2)], fill)
            else {
                continue;
            };
            for word in &words {
                let (segments, again) = (&grammar.cascade.segments, &plan.cascade);
                let input = again.inventory.try_cut(&segments.spell(word)).unwrap();
                assert_eq!(
                    again.segments.spell(&plan.cascade.apply(&input).unwrap()),
                    segments.spell(&grammar.cascade.apply(word).unwrap()),
                    "{source}"
                );
                assert!(!plan.is_guess(&input), "a training word needs no guess: {algorithm:?} on\n{source}");
            }
            assert!(!fill || !plan.cascade.partial, "{algorithm:?} on\n{source}");
            learned[usize::from(fill)] += 1;
        }
    });
    assert!(learned.iter().all(|&count| count > 200), "{learned:?}");
}

/// The seed of the 2014 paper (definition 8) is within the words of up to k+1 symbols.
#[test]
fn the_papers_seed_is_too_small_for_a_rule_that_looks_two_ahead() {
    let grammar = load("symbols a b c\nrule r: a -> b / _ c c");
    let seed = all_words(&grammar.cascade.inventory.alphabet, 4);
    assert!(learn_from(&grammar, &seed, Algorithm::Islfla, Some(3), Direction::Left, false).is_err());
    let enlarged = all_words(&grammar.cascade.inventory.alphabet, 5);
    assert!(is_recovered(
        &grammar,
        &learn_from(&grammar, &enlarged, Algorithm::Islfla, Some(3), Direction::Left, false).unwrap()
    ));
}
