//! Stress and tone stay on vowels: the interpreter held to the definition, and every engine to the interpreter.

use super::prosody::compare_engines;
use super::random::carriers::{Floats, source, typed_word};
use super::random::{self, for_sources};
use super::{BUDGET, interpret, load, mapped};
use crate::lint::{self, Finding, Space};
use crate::lower::{Failure, with_registers};
use crate::phonology::{Body, Modifier};
use crate::settings::Settings;
use crate::text::nfc;
use fastrand::Rng;

const KINDS: [(usize, Floats); 4] = [
    (100, Floats::StressWithoutSyllables),
    (60, Floats::Syllables),
    (30, Floats::Tone),
    (6, Floats::ToneAndSyllables),
];

#[test]
fn every_engine_moves_stress_and_tone_as_the_interpreter_does() {
    let mut reordered = 0;
    for (count, floats) in KINDS {
        for_sources(
            count,
            |random| source(floats, random),
            |grammar, source, random| reordered += compare_engines(grammar, source, typed_word, random),
        );
    }
    assert!(reordered < 100, "{reordered}");
}

#[test]
fn registers_compare_and_copy_without_stress_as_the_interpreter_does() {
    let mut compared = 0;
    for (count, floats) in [(200, Floats::StressWithoutSyllables), (60, Floats::Tone)] {
        let without_stability = |random: &mut Rng| source(floats, random).replace("stable", "// stable");
        for_sources(count, without_stability, |grammar, source, random| {
            let rule = &grammar.rules()[0];
            let Body::Rewrite(rewrite) = &rule.body else { return };
            if rewrite.selection().is_some() || rule.is(Modifier::Optional) || rule.is(Modifier::Phrasal) {
                return;
            }
            let mut segments = grammar.cascade.segments.clone();
            let mut alphabet = grammar.cascade.stages[0].alphabet().clone();
            if let Some(space) = segments.word_space() {
                alphabet = alphabet.without(space);
            }
            let skipped = alphabet.iter().filter(|&symbol| rule.skips(symbol, &segments)).collect();
            let lowered = match with_registers(rewrite, [&alphabet, &skipped], &mut segments, BUDGET) {
                Err(Failure::TooLarge(_)) => return,
                lowered => lowered.expect(source),
            };
            compared += 1;
            for word in (0..60).map(|_| random::word(&alphabet, 8, random)) {
                let expected = interpret(std::slice::from_ref(rule), &word, &mut segments);
                assert!(lowered.written.covers(&expected), "{} in\n{source}", segments.show(&word));
                let found = lowered.mechanism.apply(&word, usize::MAX).unwrap();
                assert_eq!(
                    segments.show(&found),
                    segments.show(&expected),
                    "{} in\n{source}",
                    segments.show(&word)
                );
            }
        });
    }
    assert!(compared > 80, "{compared}");
}

#[test]
fn check_confirms_all_that_it_says_of_such_grammars() {
    for (count, floats) in [(40, Floats::StressWithoutSyllables), (25, Floats::Syllables), (8, Floats::Tone)]
    {
        for_sources(
            count,
            |random| source(floats, random),
            |grammar, source, _| {
                let checked = lint::check(grammar, Space::Inventory, &Settings::default().max_states(2_000));
                let is_internal = |what: &Finding| matches!(what, Finding::Internal(_));
                assert!(!checked.findings.iter().any(|found| is_internal(&found.what)), "{source}");
            },
        );
    }
}

/// A letter, with the levels of its tone from first to last.
#[derive(Clone)]
struct Toned {
    letter: char,
    levels: String,
}

fn is_vowel(letter: char) -> bool {
    "aiu".contains(letter)
}

/// The rule `target -> output` with `stable tone SIDE`, by the manual's words and on letters alone.
fn by_definition(word: &[Toned], target: &[char], output: &[char], side: &str) -> Vec<Toned> {
    // A stranded tone is kept on the letter `_` for the time being.
    let mut written = Vec::new();
    let mut rest = word;
    while let Some(first) = rest.first() {
        if !rest.iter().map(|toned| toned.letter).take(target.len()).eq(target.iter().copied()) {
            written.push(first.clone());
            rest = &rest[1..];
            continue;
        }
        let mut site: Vec<Toned> =
            output.iter().map(|&letter| Toned { letter, levels: String::new() }).collect();
        let vowels: Vec<usize> = (0..output.len()).filter(|&at| is_vowel(output[at])).collect();
        for (position, source) in rest[..target.len()].iter().enumerate() {
            let rank = |&&at: &&usize| (at != position, output[at] != source.letter, at.abs_diff(position));
            match vowels.iter().min_by_key(rank) {
                Some(&at) if site[at].levels.is_empty() => site[at].levels = source.levels.clone(),
                Some(_) => {}
                None => written.push(Toned { letter: '_', levels: source.levels.clone() }),
            }
        }
        written.extend(site);
        rest = &rest[target.len()..];
    }
    let hosts: Vec<usize> = (0..written.len()).filter(|&at| is_vowel(written[at].letter)).collect();
    let mut levels = vec![String::new(); written.len()];
    for (at, toned) in written.iter().enumerate() {
        let left = hosts.iter().rfind(|&&host| host <= at);
        let right = hosts.iter().find(|&&host| host >= at);
        if let Some(&host) = if side == "left" { left.or(right) } else { right.or(left) } {
            levels[host] += &toned.levels;
        }
    }
    let docked = written.into_iter().zip(levels).map(|(toned, levels)| Toned { levels, ..toned });
    docked.filter(|toned| toned.letter != '_').collect()
}

fn spelled(word: &[Toned]) -> String {
    let mut text = String::new();
    for Toned { letter, levels } in word {
        text.push(*letter);
        text += match levels.chars().next().zip(levels.chars().last()) {
            Some(('H', 'H')) => "\u{301}",
            Some(('L', 'L')) => "\u{300}",
            Some(('H', 'L')) => "\u{302}",
            Some(('L', 'H')) => "\u{30c}",
            _ => "",
        };
    }
    nfc(&text)
}

#[test]
fn the_interpreter_puts_each_tone_where_the_definition_says() {
    let mut random = Rng::with_seed(0);
    let letters = |count: usize, random: &mut Rng| -> Vec<char> {
        (0..count).map(|_| random.choice(['a', 'i', 'u', 't', 'k']).unwrap()).collect()
    };
    let mut changed = 0;
    for _ in 0..60 {
        let target = letters(random.usize(1..=3), &mut random);
        let output = letters(random.usize(0..=4), &mut random);
        let side = random.choice(["left", "right"]).unwrap();
        let written = if output.is_empty() { "∅".to_string() } else { String::from_iter(&output) };
        let source = format!(
            "use tone\nsegment a = [+syl +low]\nsegment i = [+syl -back]\nsegment u = [+syl +back]\n\
             segment t = [-syl -back]\nsegment k = [-syl +back]\ninventory a i u t k\nstable tone {side}\n\
             rule r: {} -> {written}\n",
            String::from_iter(&target)
        );
        let grammar = load(&source);
        for _ in 0..20 {
            let [before, after] = [0, 1].map(|_| letters(random.usize(..3), &mut random));
            let toned = |letter: char| {
                let levels =
                    if is_vowel(letter) { random.choice(["", "H", "L", "HL", "LH"]).unwrap() } else { "" };
                Toned { letter, levels: levels.to_string() }
            };
            let word: Vec<Toned> = [before, target.clone(), after].concat().into_iter().map(toned).collect();
            let expected = spelled(&by_definition(&word, &target, &output, side));
            assert_eq!(
                mapped(grammar.interpreter(), &spelled(&word)),
                expected,
                "{} in\n{source}",
                spelled(&word)
            );
            changed += usize::from(expected != spelled(&word));
        }
    }
    assert!(changed > 1_000, "{changed}");
}
