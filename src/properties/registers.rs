//! Register machines, held to the interpreter and to the plain passes of the same rule.

use super::random::{self, ANY, NOTATION, Shape};
use super::{BUDGET, interpret, load, mapped};
use crate::compiler::Grammar;
use crate::fst::{Alphabet, Word};
use crate::lower::{Failure, Stage, with_registers};
use crate::phonology::{Body, Rule, Segments};
use crate::runtime::{Engine, Programs, pfst};
use crate::settings::Settings;

const CAPTURES: Shape = Shape { captures: true, context: 2, ..ANY };

/// Any rewrite rule can be given registers, although only one with large captures gets them by itself.
fn registered(
    rule: &Rule,
    alphabet: &Alphabet,
    segments: &mut Segments,
) -> Option<Result<crate::lower::Lowered, Failure>> {
    let Body::Rewrite(rewrite) = &rule.body else { return None };
    let overlooked = alphabet.iter().filter(|&symbol| rule.skips(symbol, segments)).collect();
    Some(with_registers(rewrite, [alphabet, &overlooked], segments, BUDGET))
        .filter(|found| !matches!(found, Err(Failure::TooLarge(_))))
}

/// The grammar with registers wherever they can be had, if that is anywhere.
pub fn with_all_registers(grammar: &Grammar) -> Option<Grammar> {
    let (mut edited, mut any) = (grammar.clone(), false);
    for (rule, stage) in grammar.rules().iter().zip(&mut edited.cascade.stages) {
        if let Some(lowered) = registered(rule, stage.alphabet(), &mut edited.cascade.segments) {
            (*stage, any) = (lowered.unwrap().into_stage(rule), true);
        }
    }
    any.then_some(edited)
}

#[test]
fn registers_give_what_passes_give() {
    let mut compared = 0;
    for shape in [
        ANY,
        NOTATION,
        CAPTURES,
        Shape { notation: true, ..CAPTURES },
        Shape { segments: 12..=20, context: 1, ..CAPTURES },
    ] {
        random::for_grammars(150, &shape, |grammar, source, random| {
            let Some(edited) = with_all_registers(grammar) else { return };
            let mut segments = edited.cascade.segments.clone();
            for ((rule, plain), stage) in
                grammar.rules().iter().zip(&grammar.cascade.stages).zip(&edited.cascade.stages)
            {
                assert_eq!(stage.written(), plain.written(), "{source}");
                for word in (0..20).map(|_| random::word(stage.alphabet(), 9, random)) {
                    assert_eq!(
                        stage.apply(&word),
                        Ok(interpret(std::slice::from_ref(rule), &word, &mut segments)),
                        "{word:?} in\n{source}"
                    );
                    let parts: Vec<Word> = word.iter().map(|&segment| vec![segment]).collect();
                    let joined = stage.mechanism.apply_in_parts(parts).map(|parts| parts.concat());
                    assert!(word.is_empty() || joined == stage.apply(&word).ok(), "{word:?} in\n{source}");
                }
                if let [Ok(a), Ok(b)] =
                    [plain, stage].map(|stage: &Stage| stage.nft(stage.alphabet(), BUDGET))
                {
                    compared += 1;
                    assert!(!matches!(a.shortest_difference(&b, BUDGET), Ok(Some(_))), "{source}");
                    assert!(!matches!(a.shortest_domain_difference(&b, BUDGET), Ok(Some(_))), "{source}");
                }
            }
            let bytes = pfst::write(&edited.plan(&Settings::default()));
            let loaded = pfst::read(&bytes).unwrap();
            assert_eq!(pfst::write(&loaded), bytes, "{source}");
            let alphabet = &grammar.cascade.inventory.alphabet;
            let text: String =
                (0..20).map(|_| segments.spell(&random::word(alphabet, 9, random)) + "\n").collect();
            let tables =
                mapped(Engine::compiled(&loaded, Some(&Programs::default())), &(text.clone() + "?\n"));
            assert_eq!(tables, mapped(grammar.interpreter(), &(text + "?\n")), "{source}");
        });
    }
    assert!(compared > 800, "{compared}");
}

#[test]
fn a_few_segments_of_each_kind_show_every_ambiguity_and_idle_clause() {
    let (shape, mut ambiguous) = (Shape { segments: 10..=16, rules: 1..=1, context: 1, ..CAPTURES }, 0);
    for seed in 0..900 {
        let source = random::source(&shape, &mut fastrand::Rng::with_seed(seed));
        let mut grammar = load(&source);
        let (Some(rule), None) = (grammar.resolved.rules.first(), &grammar.stopped) else { continue };
        match registered(rule, &grammar.cascade.inventory.alphabet, &mut grammar.cascade.segments) {
            Some(Ok(lowered)) => assert_eq!([lowered.activity], grammar.activity[..], "{source}"),
            Some(Err(_)) => {
                ambiguous += 1;
                assert!(!grammar.refusals.is_empty(), "{source}")
            }
            None => {}
        }
    }
    assert!(ambiguous > 2, "{ambiguous}");
}
