//! Syllables, stress, phrases and variants: every engine and every answer, held to the reference interpreter.

use super::random::prosodic::{Mix, for_grammars, typed_word};
use super::{BUDGET, all_words, maps_once};
use crate::analysis::{Inverse, Variation, first_difference, interactions, variation};
use crate::compiler::Grammar;
use crate::evidence::{Domain, Subject};
use crate::fst::{Symbol, Word, WordSet};
use crate::lint::{self, Finding, Space};
use crate::lower::related;
use crate::phonology::{Choices, Place, RuleId, Segments, parse, reference};
use crate::runtime::{Engine, Layout, Mapper, Outcome, Programs, pfst};
use crate::settings::Settings;
use fastrand::Rng;
use std::collections::BTreeSet;

const SYLLABLES: Mix = Mix { syllables: true, phrases: false, optional: false };
const PHRASES: Mix = Mix { syllables: false, phrases: true, optional: false };
const OPTIONAL: Mix = Mix { syllables: false, phrases: false, optional: true };
const ALL: Mix = Mix { syllables: true, phrases: true, optional: true };

fn mapped(engine: Engine, layout: Layout, text: &str) -> String {
    let mut outcome = Outcome::default();
    Mapper::new(engine, layout).map(text.as_bytes(), &mut outcome);
    outcome.into_text()
}

/// Where a word has very many derivations for each variant, the engines may list those in different orders.
fn lists_agree(line: &str, engines: [Engine; 2], layout: Layout) -> bool {
    let mut mappers = engines.map(|engine| Mapper::new(engine, layout));
    let places: Vec<_> = mappers[0].words(line.as_bytes(), 0..line.len()).collect();
    places.into_iter().all(|place| {
        match mappers.each_mut().map(|mapper| mapper.spelled_outputs(&line[place.clone()])) {
            [Some(one), Some(other)] => !one.differ_from(&other),
            [one, other] => one.is_none() && other.is_none(),
        }
    })
}

/// Every variant as it is written, by trying every choice. `None` if there are very many.
fn brute_variants(grammar: &Grammar, typed: &[Symbol], segments: &mut Segments) -> Option<BTreeSet<Word>> {
    let syllables = grammar.resolved.syllables.as_deref();
    let read = syllables.map_or(Some(typed.to_vec()), |syllables| parse::read(syllables, typed, segments));
    let mut forms = BTreeSet::from_iter(read);
    for rule in grammar.rules() {
        let mut tried = 0;
        for form in std::mem::take(&mut forms) {
            let mut choices = Choices::default();
            loop {
                forms.insert(reference::apply_choosing(rule, &form, &mut choices, segments)?);
                tried = Some(tried + 1).filter(|&tried| tried < 500)?;
                if !choices.advance() {
                    break;
                }
            }
        }
    }
    Some(
        forms
            .into_iter()
            .map(|form| syllables.map_or(form.clone(), |own| parse::written(own, &form, segments)))
            .collect(),
    )
}

/// Holds the tables, the stages and a file to the interpreter, on a text of `word`s. Returns the number of lines on which
/// they list the same variants in another order.
pub fn compare_engines(
    grammar: &Grammar,
    source: &str,
    word: fn(&mut Rng) -> String,
    random: &mut Rng,
) -> usize {
    let plan = grammar.plan(&Settings::default());
    let bytes = pfst::write(
        &plan.reading_marks(grammar.rules(), Settings::default().lowering_budget()).expect(source),
    );
    let (loaded, programs) = (pfst::read(&bytes).unwrap(), [Programs::default(), Programs::default()]);
    assert_eq!(pfst::write(&loaded), bytes, "{source}");
    let gaps = if random.bool() { &["\n"][..] } else { &[" ", " ", "  ", ", ", "\t"] };
    let text: String = (0..30)
        .map(|at| word(random) + random.choice(if at % 3 == 2 { &["\n", ".\n"] } else { gaps }).unwrap())
        .chain(["\n".into()])
        .collect();
    let layout =
        Layout { variants: random.choice([1, 3, 12]).unwrap(), dots: random.bool(), ..Layout::default() };
    let expected = mapped(grammar.interpreter(), layout, &text);
    let engines = [
        Engine { rules: Some(grammar.rules()), ..Engine::compiled(&plan, Some(&programs[0])) },
        Engine::compiled(&loaded, Some(&programs[1])),
        Engine::staged(&loaded.cascade),
    ];
    let mut reordered = 0;
    for (number, engine) in engines.into_iter().enumerate() {
        let found = mapped(engine, layout, &text);
        for ((line, found), expected) in text.lines().zip(found.lines()).zip(expected.lines()) {
            let is_reordered =
                || found.contains('~') && lists_agree(line, [engine, grammar.interpreter()], layout);
            assert!(
                found == expected || is_reordered(),
                "engine {number} on {line:?}: {found} for {expected} in\n{source}"
            );
            reordered += usize::from(found != expected);
        }
        assert_eq!(found.lines().count(), expected.lines().count(), "{source}");
    }
    reordered
}

#[test]
fn the_tables_the_stages_and_a_file_write_what_the_interpreter_does() {
    let mut reordered = 0;
    for (count, mix) in [(150, SYLLABLES), (80, PHRASES), (80, OPTIONAL), (120, ALL)] {
        for_grammars(count, mix, |grammar, source, random| {
            reordered += compare_engines(grammar, source, typed_word, random);
        });
    }
    assert!(reordered < 100, "{reordered}");
}

#[test]
fn the_compiled_parse_is_that_of_the_definition() {
    for_grammars(100, SYLLABLES, |grammar, source, random| {
        let (cascade, mut segments) = (&grammar.cascade, grammar.cascade.segments.clone());
        let (frame, syllables) = (cascade.frame.as_ref().unwrap(), cascade.syllables.as_ref().unwrap());
        let nft = frame.parsing.nft(frame.parsing.alphabet(), BUDGET).unwrap();
        for word in (0..30).map(|_| super::random::word(frame.parsing.alphabet(), 9, random)) {
            let placed = parse::placed(syllables, &word, Place::ROLES, &mut segments);
            assert!(maps_once(&nft, &word, &placed), "{} in\n{source}", segments.show(&word));
            assert_eq!(cascade.settled(&word), parse::settled(syllables, &word, &mut segments), "{source}");
        }
    });
}

#[test]
fn the_exported_relation_has_just_the_variants() {
    let mut several = 0;
    for (count, mix) in [(120, OPTIONAL), (60, ALL)] {
        for_grammars(count, mix, |grammar, source, random| {
            let (written, mut segments) = (grammar.cascade.as_written(), grammar.cascade.segments.clone());
            let Ok(relation) = related(&written.stages, &written.inventory.alphabet, BUDGET) else { return };
            for word in (0..12).map(|_| super::random::word(&written.inventory.alphabet, 6, random)) {
                let Some(expected) = brute_variants(grammar, &word, &mut segments) else { continue };
                let image = relation
                    .image(&WordSet::of_words(std::slice::from_ref(&word), BUDGET).unwrap(), BUDGET)
                    .unwrap();
                assert_eq!(
                    BTreeSet::from_iter(image.first_words(999, BUDGET).unwrap()),
                    expected,
                    "{} in\n{source}",
                    segments.show(&word)
                );
                several += usize::from(expected.len() > 1);
            }
        });
    }
    assert!(several > 200, "{several}");
}

#[test]
fn unapply_finds_just_the_words_that_have_the_form_as_a_variant() {
    for (count, mix) in [(40, OPTIONAL), (30, Mix { optional: true, ..SYLLABLES })] {
        for_grammars(count, mix, |grammar, source, random| {
            let (cascade, mut segments) = (&grammar.cascade, grammar.cascade.segments.clone());
            let words = all_words(&cascade.inventory.alphabet, 3)
                .into_iter()
                .filter(|word| cascade.settled(word) == *word);
            let with_variants = |word: Word| Some((brute_variants(grammar, &word, &mut segments)?, word));
            let Some(all) = words.map(with_variants).collect::<Option<Vec<_>>>() else { return };
            let inverse = Inverse::new(cascade, None, BUDGET);
            for _ in 0..4 {
                let surface = segments.spell(random.choice(&random.clone().choice(&all).unwrap().0).unwrap());
                let Some(found) = inverse.sources(&surface, 3_000).ok().filter(|found| found.cut.is_none())
                else {
                    continue;
                };
                let short = BTreeSet::from_iter(found.words.iter().filter(|word| word.len() <= 3));
                let alike = |form: &Word| {
                    segments.spell(form) == surface || segments.spell(form).replace('.', "") == surface
                };
                let sources =
                    all.iter().filter(|(variants, _)| variants.iter().any(alike)).map(|(_, word)| word);
                assert_eq!(short, sources.collect(), "{surface} in\n{source}");
            }
        });
    }
}

#[test]
fn what_equiv_says_of_optional_rules_holds_of_all_short_words() {
    let (mut same, mut different) = (0, 0);
    for_grammars(150, OPTIONAL, |grammar, source, random| {
        let edits = [
            (" optional", ""),
            (" optional", " optional persistent"),
            ("rule r0", "rule extra optional: a -> a / p _\nrule r0"),
        ];
        let (from, to) = random.choice(edits).unwrap();
        let other = super::load(&source.replacen(from, to, 1));
        let sides = [&grammar.cascade, &other.cascade];
        if other.has_errors()
            || other.stopped.is_some()
            || !matches!(first_difference([&sides[0].obligatory(), &sides[1].obligatory()], BUDGET), Ok(None))
        {
            return;
        }
        let variants = |word: &[Symbol]| {
            [grammar, &other].map(|side| {
                let mut segments = side.cascade.segments.clone();
                Some(BTreeSet::from_iter(
                    brute_variants(side, word, &mut segments)?.iter().map(|form| segments.spell(form)),
                ))
            })
        };
        match variation(sides, BUDGET) {
            Variation::Same => {
                same += 1;
                for word in (0..30).map(|_| super::random::word(&sides[0].inventory.alphabet, 6, random)) {
                    let [one, other] = variants(&word);
                    assert!(
                        one.is_none() || other.is_none() || one == other,
                        "{word:?} with {to:?} in\n{source}"
                    );
                }
            }
            Variation::Differs(found) => {
                different += 1;
                let [one, other] = variants(&sides[0].inventory.try_cut(&found.word).unwrap());
                assert!(one.is_none() || one != other, "{} with {to:?} in\n{source}", found.word);
            }
            Variation::Unknown => {}
        }
    });
    assert!(same > 20 && different > 10, "{same} {different}");
}

#[test]
fn witnesses_and_conflicts_are_real_words_that_map_as_shown() {
    let mut shown = 0;
    for (count, mix) in [(60, SYLLABLES), (25, ALL)] {
        for_grammars(count, mix, |grammar, source, _| {
            let checked = lint::check(grammar, Space::Inventory, &Settings::default().max_states(2_000));
            assert!(
                !checked.findings.iter().any(|found| matches!(found.what, Finding::Internal(_))),
                "{:?} in\n{source}",
                checked.findings
            );
            for id in RuleId::all(grammar.rules().len()) {
                let subject = Subject::rule(grammar, id, BUDGET);
                assert!(
                    subject.domain == Some(Domain::Words) || subject.classification.verdict.is_local(),
                    "{source}"
                );
                let distance = subject
                    .distance(subject.witness(BUDGET))
                    .unwrap()
                    .filter(|_| subject.domain == Some(Domain::Words));
                let alone = grammar.part(id.alone());
                for example in
                    distance.iter().flat_map(|found| &found.words.examples).filter(|_| !mix.phrases)
                {
                    let layout = Layout { variants: 1, ..Layout::default() };
                    assert_eq!(
                        mapped(alone.interpreter(), layout, &example.input),
                        example.output,
                        "{source}"
                    );
                    shown += 1;
                }
            }
            for pair in interactions(grammar.rules(), &grammar.cascade, |_| true, (BUDGET, 1), |_, _| {}) {
                let Ok(conflicts) = pair.evidence else { continue };
                assert!(
                    conflicts.iter().all(|conflict| conflict.output != conflict.swapped),
                    "{conflicts:?} in\n{source}"
                );
            }
        });
    }
    assert!(shown > 30, "{shown}");
}

/// This is what a verdict on the tier of syllables rests on.
#[test]
fn a_rule_on_whole_syllables_does_to_real_ones_what_it_does_to_their_heads() {
    let mut judged = 0;
    for_grammars(200, SYLLABLES, |grammar, source, random| {
        let (cascade, mut segments) = (&grammar.cascade, grammar.cascade.segments.clone());
        let (rule, stage, syllables) =
            (&grammar.rules()[0], &cascade.stages[0], cascade.syllables.as_ref().unwrap());
        let Some((alone, alphabet)) =
            stage.alone.as_ref().and_then(|alone| Some((&alone.stage, alone.syllables.as_ref()?)))
        else {
            return;
        };
        judged += 1;
        for word in (0..30).map(|_| super::random::word(stage.alphabet(), 12, random)) {
            let placed = parse::placed(syllables, &word, rule.asks, &mut segments);
            let mut heads = |placed: &[Symbol]| -> Word {
                let heads: Word = placed
                    .iter()
                    .copied()
                    .filter(|&symbol| segments.place(symbol).has(Place::HEAD))
                    .collect();
                heads
                    .into_iter()
                    .map(|head| segments.placed(head, segments.place(head) | Place::BOUNDARIES))
                    .collect()
            };
            let before = heads(&placed);
            assert!(alphabet.covers(&before), "{source}");
            assert_eq!(alone.apply(&before), Ok(heads(&alone.apply(&placed).unwrap())), "{source}");
        }
    });
    assert!(judged > 10, "{judged}");
}
