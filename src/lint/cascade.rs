//! Warnings that depend on what the rules do together.

use super::finding::{Checked, Finding, Lint, Skipped};
use crate::analysis::{confirm, shortest_input};
use crate::compiler::Grammar;
use crate::diagnostic::Example;
use crate::fst::{Alphabet, Budget, Nft, Symbol, TooLarge, Word};
use crate::lower::{Cascade, Composer, Stage};
use crate::phonology::{Change, Origin, Rule, RuleId};
use crate::settings::{Settings, Task};

/// The part of the budget for comparing the cascade before and after one rule.
const COMPARISON_SHARE: usize = 16;
/// Without a machine for the whole cascade, this many of a rule's own shortest words are tried.
const TRIED_WORDS: usize = 2_000;

/// Composes the cascade, noting on the way each rule that makes no difference where it stands.
pub fn compose_and_find_bled(
    grammar: &Grammar,
    alphabet: &Alphabet,
    idle: &[bool],
    checked: &mut Checked,
    settings: &Settings,
) -> Result<Nft, TooLarge> {
    let (stages, budget) = (&grammar.cascade.stages, settings.budget());
    let (mut composer, mut stopped) = (Composer::new(alphabet, budget), None);
    for ((id, stage), rule) in RuleId::along(stages).zip(grammar.rules()) {
        settings.report(Task::ClassifyingCascade, id.index(), stages.len());
        let before = stopped.map_or_else(|| composer.add(stage), Err);
        stopped = before.as_ref().err().copied();
        let compare = |before: Nft| {
            let budget = budget.divided(COMPARISON_SHARE).beside(before.bytes() + composer.machine.bytes());
            before.shortest_difference(&composer.machine, budget)
        };
        match (id != RuleId::FIRST && !idle[id.index()]).then(|| before.and_then(compare)) {
            Some(Ok(None)) => checked
                .findings
                .push(rule.name_span.holding(Finding::NeverApplies { rule: rule.name.clone() })),
            Some(Err(limit)) => checked.skip(Lint::NeverApplies, rule, Skipped::Limit(limit)),
            _ => {}
        }
    }
    stopped.map_or(Ok(composer.machine), Err)
}

/// One warning for each rule that makes an unnamed segment which some word brings to the surface.
pub fn find_unnamed_segments(
    grammar: &Grammar,
    whole: &Result<Nft, TooLarge>,
    checked: &mut Checked,
    settings: &Settings,
) {
    let cascade = &grammar.cascade;
    let budget = settings.lowering_budget().beside(whole.as_ref().map_or(0, Nft::bytes));
    for ((id, stage), rule) in RuleId::along(&cascade.stages).zip(grammar.rules()) {
        let after = cascade.stages.get(id.index() + 1).map_or(&grammar.reachable, Stage::alphabet);
        let is_made =
            |&s: &Symbol| !stage.alphabet().contains(s) && cascade.segments.origin(s) == Origin::Unnamed;
        let made: Alphabet = after.iter().filter(is_made).collect();
        match word_writing(&made, stage, cascade, whole, budget) {
            Ok(Some((word, output))) => {
                let finding = confirm(grammar.rules(), &word, &output, &cascade.segments)
                    .map_or_else(Finding::Internal, |()| {
                        unnamed_segment(grammar, rule, &made, &word, &output)
                    });
                checked.findings.push(rule.name_span.holding(finding));
            }
            Ok(None) => {}
            Err(limit) => checked.skip(Lint::UnnamedSegment, rule, Skipped::Limit(limit)),
        }
    }
}

/// A word whose output holds one of the segments that the stage has `made`, and that output.
fn word_writing(
    made: &Alphabet,
    stage: &Stage,
    cascade: &Cascade,
    whole: &Result<Nft, TooLarge>,
    budget: Budget,
) -> Result<Option<(Word, Word)>, TooLarge> {
    let with_output = |word: Word| {
        let output = cascade.apply(&word).ok()?;
        output.iter().any(|&segment| made.contains(segment)).then_some((word, output))
    };
    if made.size() == 0 {
        return Ok(None);
    }
    match whole.as_ref().map_err(|limit| *limit).and_then(|nft| nft.writing(made, budget)) {
        Ok(words) => Ok(shortest_input(&words, cascade, budget.beside(words.bytes())).and_then(with_output)),
        Err(limit) => {
            let alone = stage.nft(&cascade.inventory.alphabet, budget)?;
            let writing = alone.writing(made, budget.beside(alone.bytes()))?;
            let words = writing.first_words(TRIED_WORDS, budget.beside(alone.bytes() + writing.bytes()))?;
            words.into_iter().find_map(with_output).map(Some).ok_or(limit)
        }
    }
}

fn unnamed_segment(
    grammar: &Grammar,
    rule: &Rule,
    made: &Alphabet,
    word: &[Symbol],
    output: &[Symbol],
) -> Finding {
    let segments = &grammar.cascade.segments;
    let segment = output.iter().find(|&&segment| made.contains(segment));
    let bundle = segment.and_then(|&segment| segments.bundle(segment)).unwrap_or_default();
    let nearest = segments.nearest_named(bundle, &grammar.reachable).map(|(named, other)| {
        let difference = Change::to_match(other, other.differences(bundle));
        [segments.name(named).to_string(), segments.features.show_change(difference)]
    });
    let example = Example { input: grammar.cascade.show_input(word), output: segments.spell(output) };
    Finding::UnnamedSegment { rule: rule.name.clone(), example, others: made.size() - 1, nearest }
}
