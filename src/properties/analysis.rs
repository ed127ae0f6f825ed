use super::random::{self, SMALL, Shape, for_grammars};
use super::{BUDGET, all_words, interpret, load};
use crate::analysis::{Inverse, Relation, first_difference, interactions};
use crate::compiler::Grammar;
use crate::fst::{Symbol, Word};
use crate::lint::{Finding, Space, check};
use crate::phonology::reference;
use crate::settings::Settings;

fn output_text(grammar: &Grammar, word: &[Symbol]) -> String {
    let mut segments = grammar.cascade.segments.clone();
    let output = interpret(grammar.rules(), word, &mut segments);
    segments.spell(&output)
}

#[test]
fn equivalence_finds_a_shortest_difference_or_there_is_none() {
    let mut outcomes = [0, 0];
    for_grammars(200, &SMALL, |grammar, source, random| {
        let edits =
            [("ltr", ""), ("rtl", "ltr"), ("*", ""), (" _ ", " _ []* "), ("[+f]", "[-g]"), ("#, ", "")];
        let (from, to) = edits[random.usize(..edits.len())];
        let other = load(&source.replacen(from, to, 1));
        let Some(Ok(found)) =
            (!other.has_errors()).then(|| first_difference([&grammar.cascade, &other.cascade], BUDGET))
        else {
            return;
        };
        let found = found.map(|(difference, is_shortest)| {
            assert!(is_shortest, "{source}");
            difference
        });
        let differs = |word: &Word| output_text(grammar, word) != output_text(&other, word);
        let expected = all_words(&grammar.cascade.inventory.alphabet, 5)
            .into_iter()
            .find(differs)
            .map(|word| word.len());
        assert_eq!(
            found.as_ref().map(|difference| difference.word.len()).filter(|&length| length <= 5),
            expected,
            "{source}"
        );
        assert!(found.iter().all(|difference| difference.outputs[0] != difference.outputs[1]), "{source}");
        outcomes[usize::from(found.is_some())] += 1;
    });
    assert!(outcomes.iter().all(|&count| count > 15), "{outcomes:?}");
}

#[test]
fn the_inverse_lists_exactly_the_sources_shortest_first() {
    let mut infinite = 0;
    for_grammars(150, &SMALL, |grammar, source, random| {
        let alphabet = &grammar.cascade.inventory.alphabet;
        let surface = output_text(grammar, &random::word(alphabet, 3, random));
        let found = Inverse::new(&grammar.cascade, None, BUDGET).sources(&surface, 400).unwrap();
        let expected: Vec<Word> =
            all_words(alphabet, 5).into_iter().filter(|word| output_text(grammar, word) == surface).collect();
        assert_eq!(
            found.words.iter().filter(|word| word.len() <= 5).cloned().collect::<Vec<_>>(),
            expected,
            "{surface} in\n{source}"
        );
        assert_eq!(found.words.len() as u128, found.count.unwrap_or(400).min(400), "{source}");
        infinite += usize::from(found.count.is_none());
    });
    assert!(infinite > 3);
}

#[test]
fn interactions_are_what_the_interpreter_shows() {
    let mut relations = Vec::new();
    for_grammars(250, &Shape { rules: 2..=2, context: 1, ..SMALL }, |grammar, source, _| {
        let Some(evidence) =
            interactions(grammar.rules(), &grammar.cascade, |_| true, (BUDGET, 1), |_, _| {})
                .next()
                .unwrap()
                .evidence
                .ok()
        else {
            return;
        };
        let mut segments = grammar.cascade.segments.clone();
        let mut shown_by = |word: &Word| {
            let mut apply = |rule: usize, word: &Word| {
                reference::apply(&grammar.rules()[rule], word, &mut segments).unwrap()
            };
            let (a, b) = (apply(0, word), apply(1, word));
            let (ab, ba) = (apply(1, &a), apply(0, &b));
            let holds = [
                b == *word && ab != a,
                b != *word && ab == a,
                a == *word && ba != b,
                a != *word && ba == b,
                true,
            ];
            let all = [
                Relation::Feeding,
                Relation::Bleeding,
                Relation::Counterfeeding,
                Relation::Counterbleeding,
                Relation::Other,
            ];
            all.into_iter()
                .zip(holds)
                .filter(|&(_, holds)| holds && ab != ba)
                .map(|(relation, _)| relation)
                .collect::<Vec<_>>()
        };
        let words = all_words(&grammar.cascade.inventory.alphabet, 4);
        assert!(!evidence.is_empty() || words.iter().all(|word| shown_by(word).is_empty()), "{source}");
        for found in evidence {
            let word = grammar.cascade.inventory.try_cut(found.word.trim_matches('∅')).unwrap();
            assert!(
                shown_by(&word).contains(&found.relation),
                "{:?} on {} in\n{source}",
                found.relation,
                found.word
            );
            assert!(
                words
                    .iter()
                    .filter(|other| other.len() < word.len())
                    .all(|other| !shown_by(other).contains(&found.relation)),
                "{source}"
            );
            relations.push(found.relation);
        }
    });
    assert!(
        [Relation::Feeding, Relation::Bleeding, Relation::Counterfeeding, Relation::Counterbleeding]
            .iter()
            .all(|kind| relations.contains(kind))
    );
}

#[test]
fn a_rule_that_is_said_to_do_nothing_does_nothing() {
    let mut warned = [0, 0];
    for_grammars(250, &Shape { rules: 2..=2, ..SMALL }, |grammar, source, _| {
        let (report, rules) = (check(grammar, Space::Inventory, &Settings::default()), grammar.rules());
        let mut segments = grammar.cascade.segments.clone();
        let words = all_words(&grammar.cascade.inventory.alphabet, 5);
        let acts = words
            .iter()
            .any(|word| interpret(&rules[..1], word, &mut segments) != interpret(rules, word, &mut segments));
        let said_of_second = |is_it: fn(&Finding) -> bool| {
            report.findings.iter().any(|found| is_it(&found.what) && found.span == rules[1].name_span)
        };
        let idle = said_of_second(|found| matches!(found, Finding::IdleRule { .. }));
        let bled = said_of_second(|found| matches!(found, Finding::NeverApplies { .. }));
        for (count, (code, said)) in warned.iter_mut().zip([("no-change", idle), ("never-applies", bled)]) {
            assert!(!(said && acts), "{code} in\n{source}");
            *count += usize::from(said);
        }
    });
    assert!(warned.iter().all(|&count| count > 2), "{warned:?}");
}
