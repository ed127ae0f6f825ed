use super::random::{self, ANY, SMALL, Shape, for_grammars};
use super::{BUDGET, all_words, interpret};
use crate::classify::{Determinization, Witness};
use crate::fst::{Budget, Direction, Nft, StateId, Symbol, Transducer, Word, common_prefix};
use fastrand::Rng;

/// A machine over two symbols that may be partial, and is far from onward or minimal.
fn random_machine(random: &mut Rng) -> Transducer {
    let alphabet = [Symbol(0), Symbol(1)].into_iter().collect();
    let (mut machine, states) = (Transducer::new(Clone::clone(&alphabet)), random.u32(1..=5));
    machine.set_initial(&random::word(&alphabet, 1, random));
    for state in (0..states).map(StateId) {
        machine.ensure_state(state);
        if random.u8(..5) > 0 {
            machine.set_final(state, &random::word(&alphabet, 2, random));
        }
        for symbol in alphabet.iter() {
            if random.u8(..10) > 0 {
                machine.set_arc(
                    state,
                    symbol,
                    &random::word(&alphabet, 2, random),
                    StateId(random.u32(..states)),
                );
            }
        }
    }
    machine
}

/// Everything about a machine, state by state.
fn spelled_out(machine: &Transducer) -> String {
    let state = |q| {
        (
            machine.final_output(q),
            machine
                .arcs(q)
                .map(|(symbol, arc)| (symbol, machine.word(arc.output), arc.next))
                .collect::<Vec<_>>(),
        )
    };
    format!("{:?} {:?}", machine.initial_output(), machine.states().map(state).collect::<Vec<_>>())
}

#[test]
fn composing_is_one_after_the_other() {
    for mut random in (0..400).map(Rng::with_seed) {
        let (first, second) = (random_machine(&mut random), random_machine(&mut random));
        let both = first.compose(&second, BUDGET).unwrap();
        let minimal = both.clone().minimized(BUDGET).unwrap();
        for word in all_words(first.alphabet(), 6) {
            let expected = first.apply(&word).and_then(|between| second.apply(&between));
            assert_eq!((both.apply(&word), minimal.apply(&word)), (expected.clone(), expected));
        }
        let by_nft = Nft::from_transducer(&first).compose(&Nft::from_transducer(&second), BUDGET).unwrap();
        assert_eq!(
            spelled_out(&by_nft.determinized(BUDGET).unwrap().minimized(BUDGET).unwrap()),
            spelled_out(&minimal)
        );
    }
}

#[test]
fn a_difference_between_machines_is_a_shortest_one() {
    for mut random in (0..600).map(Rng::with_seed) {
        let first = random_machine(&mut random);
        let mut second = first.clone().minimized(BUDGET).unwrap();
        let (state, symbol) = (StateId(random.u32(..second.state_count() as u32)), Symbol(random.u32(..2)));
        second.set_arc(state, symbol, &random::word(first.alphabet(), 2, &mut random), state);
        let [a, b] = [&first, &second].map(Nft::from_transducer);
        let found =
            [a.shortest_difference(&b, BUDGET), a.shortest_domain_difference(&b, BUDGET)].map(Result::unwrap);
        let found = found.into_iter().flatten().min_by_key(Vec::len);
        let differs = |word: &Word| first.apply(word) != second.apply(word);
        assert!(found.iter().all(differs));
        assert_eq!(
            found.map(|word| word.len()).filter(|&length| length <= 8),
            all_words(first.alphabet(), 8).into_iter().find(differs).map(|word| word.len())
        );
    }
}

#[test]
fn the_minimal_machine_is_the_same_by_every_route() {
    let mut compared = 0;
    for_grammars(200, &Shape { rules: 2..=3, ..SMALL }, |grammar, source, _| {
        for direction in Direction::BOTH {
            let minimal = |nft: Nft| {
                if let Determinization::Machine(machine) = Determinization::of(&nft, direction, BUDGET) {
                    Some(machine)
                } else {
                    None
                }
            };
            let identity = Transducer::identity(&grammar.cascade.inventory.alphabet);
            let stepwise = grammar.cascade.stages.iter().try_fold(identity, |done, stage| {
                done.compose(&minimal(stage.nft(stage.alphabet(), BUDGET).ok()?)?, BUDGET).ok()
            });
            if let Some((stepwise, at_once)) =
                stepwise.zip(grammar.cascade.nft(BUDGET).ok().and_then(minimal))
            {
                assert_eq!(
                    spelled_out(&stepwise.minimized(BUDGET).unwrap()),
                    spelled_out(&at_once),
                    "{source}"
                );
                assert_eq!(
                    spelled_out(&at_once.clone().minimized(BUDGET).unwrap()),
                    spelled_out(&at_once),
                    "{source}"
                );
                compared += 1;
            }
        }
    });
    assert!(compared > 200);
}

#[test]
fn the_twins_test_tells_whether_determinising_ends() {
    let mut divergent = 0;
    for_grammars(300, &Shape { segments: 2..=3, rules: 1..=1, ..ANY }, |grammar, source, _| {
        for direction in Direction::BOTH {
            let nft = grammar.cascade.nft(BUDGET).unwrap().oriented(direction);
            let Some(divergence) = nft.divergence(BUDGET).unwrap() else {
                assert!(nft.determinized(Budget::of_states(100_000)).is_ok(), "{source}");
                continue;
            };
            // The inputs differ only in their last few symbols, and the outputs ever further back.
            let distance = |times| {
                let words = Witness::of_divergence(&divergence, direction).pumped(times);
                let [a, b] = words.map(|word| {
                    direction.orient(&interpret(
                        grammar.rules(),
                        &word,
                        &mut grammar.cascade.segments.clone(),
                    ))
                });
                a.len() + b.len() - 2 * common_prefix(&a, &b)
            };
            assert!(distance(40) >= distance(20) + 20, "{source}");
            divergent += 1;
        }
    });
    assert!(divergent > 40);
}
