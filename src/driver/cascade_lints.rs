//! Warnings that depend on what the rules do together.

use super::report::Lint;
use super::{Grammar, Report, Settings};
use crate::analysis::{confirm, shortest_input};
use crate::diagnostic::{Code, Diagnostic, Example};
use crate::fst::{Alphabet, Budget, Nft, Symbol, TooLarge, Word};
use crate::lower::Composer;
use crate::phonology::{Change, Origin, Rule};
use crate::text::counted;

/// The part of the budget for comparing the cascade before and after one rule.
const COMPARISON_SHARE: usize = 16;
/// Without a machine for the whole cascade, this many of a rule's own shortest words are tried.
const TRIED_WORDS: usize = 2_000;

fn never_applies(rule: &Rule) -> Diagnostic {
    let message =
        format!("rule `{}` never applies: the rules before it leave nothing for it to change", rule.name);
    Diagnostic::new(Code::NeverApplies, rule.name_span, message)
        .label("no word reaches this rule in a form that it changes")
        .help("move it earlier, or remove it; `phonc order` shows which rules bleed it")
}

impl Grammar {
    /// Composes the cascade, noting on the way each rule that makes no difference where it stands.
    pub(super) fn compose_and_find_bled(
        &self,
        alphabet: &Alphabet,
        idle: &[bool],
        report: &mut Report,
        settings: Settings,
    ) -> Result<Nft, TooLarge> {
        let (stages, budget) = (&self.cascade.stages, settings.budget());
        let (mut composer, mut stopped) = (Composer::new(alphabet, budget), None);
        for (index, (stage, rule)) in stages.iter().zip(self.rules()).enumerate() {
            (settings.progress)("classifying the cascade", index, stages.len());
            let before = stopped.map_or_else(|| composer.add(stage), Err);
            stopped = before.as_ref().err().copied();
            let compare = |before: Nft| {
                let budget =
                    budget.divided(COMPARISON_SHARE).beside(before.bytes() + composer.machine.bytes());
                before.shortest_difference(&composer.machine, budget)
            };
            match (index > 0 && !idle[index]).then(|| before.and_then(compare)) {
                Some(Ok(None)) => report.diagnostics.push(never_applies(rule)),
                Some(Err(limit)) => report.skip(Lint::NeverApplies, rule, settings.over_limit(limit)),
                _ => {}
            }
        }
        stopped.map_or(Ok(composer.machine), Err)
    }

    /// One warning for each rule that makes an unnamed segment which some word brings to the surface.
    pub(super) fn find_unnamed_segments(
        &self,
        whole: &Result<Nft, TooLarge>,
        report: &mut Report,
        settings: Settings,
    ) {
        let cascade = &self.cascade;
        let budget = settings.lowering_budget().beside(whole.as_ref().map_or(0, Nft::bytes));
        for (index, (stage, rule)) in cascade.stages.iter().zip(self.rules()).enumerate() {
            let after = cascade.stages.get(index + 1).map_or(&self.reachable, |next| next.alphabet());
            let is_made =
                |&s: &Symbol| !stage.alphabet().contains(s) && cascade.segments.origin(s) == Origin::Unnamed;
            let made: Alphabet = after.iter().filter(is_made).collect();
            match self.word_writing(&made, index, whole, budget) {
                Ok(Some((word, output))) => {
                    let warning = confirm(self.rules(), &word, &output, &cascade.segments)
                        .map(|()| self.unnamed_warning(index, &made, &word, &output));
                    report.diagnostics.push(warning.unwrap_or_else(|fault| fault.diagnostic(rule.name_span)));
                }
                Ok(None) => {}
                Err(limit) => report.skip(Lint::UnnamedSegment, rule, settings.over_limit(limit)),
            }
        }
    }

    /// A word whose output holds one of the segments that stage `index` has `made`, and that output.
    fn word_writing(
        &self,
        made: &Alphabet,
        index: usize,
        whole: &Result<Nft, TooLarge>,
        budget: Budget,
    ) -> Result<Option<(Word, Word)>, TooLarge> {
        let cascade = &self.cascade;
        let with_output = |word: Word| {
            let output = cascade.apply(&word).ok()?;
            output.iter().any(|&segment| made.contains(segment)).then_some((word, output))
        };
        if made.size() == 0 {
            return Ok(None);
        }
        match whole.as_ref().map_err(|limit| *limit).and_then(|nft| nft.writing(made, budget)) {
            Ok(words) => {
                Ok(shortest_input(&words, cascade, budget.beside(words.bytes())).and_then(with_output))
            }
            Err(limit) => {
                let alone = cascade.stages[index].nft(&cascade.inventory.alphabet, budget)?;
                let writing = alone.writing(made, budget.beside(alone.bytes()))?;
                let words =
                    writing.first_words(TRIED_WORDS, budget.beside(alone.bytes() + writing.bytes()))?;
                words.into_iter().find_map(with_output).map(Some).ok_or(limit)
            }
        }
    }

    fn unnamed_warning(
        &self,
        index: usize,
        made: &Alphabet,
        word: &[Symbol],
        output: &[Symbol],
    ) -> Diagnostic {
        let (rule, segments) = (&self.rules()[index], &self.cascade.segments);
        let example = Example { input: self.cascade.show_input(word), output: segments.spell(output) };
        let (segment, others) = (output.iter().find(|&&segment| made.contains(segment)), made.size() - 1);
        let bundle = segment.and_then(|&segment| segments.bundle(segment)).unwrap_or_default();
        let nearest = segments.nearest_named(bundle, &self.reachable).map(|(named, other)| {
            let difference = segments.features.show_change(Change::to_match(other, other.differences(bundle)));
            format!("the nearest named segment is `{}`, which has {difference}; change that too, narrow the target, or declare the segment", segments.name(named))
        });
        let more =
            if others > 0 { format!(", and {} like it", counted(others, "other")) } else { String::new() };
        let message = format!(
            "rule `{}` makes a segment that has no name, and it reaches the surface in `{}`",
            rule.name, example.input
        );
        Diagnostic::new(Code::UnnamedSegment, rule.name_span, message)
            .label(format!("makes an unnamed bundle{more}"))
            .note(format!("`{}` comes out as `{}`", example.input, example.output))
            .maybe_help(nearest)
            .witness(vec![example])
    }
}
