//! Feature changes that land on an unnamed segment, an outlandish one, or a twin with a diacritic.

use super::finding::{Finding, OddResult};
use crate::analysis::{confirm, shortest_input};
use crate::compiler::Grammar;
use crate::diagnostic::{Example, Located};
use crate::fst::{Alphabet, Budget, Nft, Symbol, TooLarge, Word};
use crate::phonology::{Body, Manner, Origin, Output, RuleId, reference};
use rustc_hash::FxHashSet;

/// Where a word is sought that brings a segment to the surface.
#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub whole: Option<&'a Nft>,
    /// Without that machine, this many of the rule's own shortest words are tried.
    pub tried_words: usize,
    pub budget: Budget<'a>,
}

/// The odd segments that a rule is the first to make by a feature change.
pub fn odd_results(grammar: &Grammar, id: RuleId) -> Alphabet {
    let (stage, segments) = (&grammar.cascade.stages[id.index()], &grammar.cascade.segments);
    let is_news = |&(source, result): &(Symbol, Symbol)| {
        !segments.is_odd(source) || segments.origin(result) == Origin::Unnamed
    };
    let (results, named) = (
        changes(grammar, id).filter(is_news).map(|(_, result)| result),
        Alphabet::from_iter(grammar.rules()[id.index()].literals()),
    );
    results
        .filter(|&result| {
            segments.is_odd(result) && !stage.alphabet().contains(result) && !named.contains(result)
        })
        .collect()
}

fn changes(grammar: &Grammar, id: RuleId) -> impl Iterator<Item = (Symbol, Symbol)> {
    let changes = grammar.cascade.stages[id.index()].roles.iter().flat_map(|roles| &roles.changes);
    changes.map(|&(_, source, result)| (source, result)).filter(|(source, result)| source != result)
}

/// The warning, if some word brings one of the segments that the rule has `made` to the surface. It is an
/// error if that is not known, with the limit that was hit on the way, if one was.
pub fn surfacing(
    grammar: &Grammar,
    id: RuleId,
    made: &Alphabet,
    search: Search,
) -> Result<Option<Located<Finding>>, Option<TooLarge>> {
    let (cascade, budget) = (&grammar.cascade, search.budget);
    let with_output = |word: Word| {
        let output = cascade.apply(&word).ok()?;
        output.iter().any(|&segment| made.contains(segment)).then_some((word, output))
    };
    let found = match search.whole.map(|nft| nft.writing(made, budget)) {
        Some(Ok(words)) => {
            shortest_input(&words, cascade, budget.beside(words.bytes())).and_then(with_output)
        }
        failed => {
            let alone = cascade.stages[id.index()].nft(&cascade.inventory.alphabet, budget)?;
            let writing = alone.writing(made, budget.beside(alone.bytes()))?;
            let words =
                writing.first_words(search.tried_words, budget.beside(alone.bytes() + writing.bytes()))?;
            Some(words.into_iter().find_map(with_output).ok_or(failed.and_then(Result::err))?)
        }
    };
    Ok(found.map(|(word, output)| {
        let finding = confirm(grammar.rules(), &word, &output, &cascade.segments)
            .map_or_else(Finding::Internal, |()| {
                Finding::OddResult(described(grammar, id, made, &word, &output).into())
            });
        grammar.rules()[id.index()].name_span.holding(finding)
    }))
}

fn described(
    grammar: &Grammar,
    id: RuleId,
    made: &Alphabet,
    word: &[Symbol],
    output: &[Symbol],
) -> OddResult {
    let segments = &grammar.cascade.segments;
    let result = output.iter().copied().find(|&segment| made.contains(segment)).unwrap_or(made.symbols()[0]);
    let sources = || changes(grammar, id).filter(|change| change.1 == result).map(|change| change.0);
    let source =
        sources().find(|source| word.contains(source)).or_else(|| sources().next()).unwrap_or(result);
    OddResult {
        rule: grammar.rules()[id.index()].name.clone(),
        is_unnamed: segments.origin(result) == Origin::Unnamed,
        change: [source, result].map(|segment| segments.brief(segment).to_string()),
        others: made.size() - 1,
        example: Example { input: grammar.cascade.show_input(word), output: segments.spell(output) },
        output: segments.show(output),
        nearest: output_if_nearest(grammar, id, word),
    }
}

fn output_if_nearest(grammar: &Grammar, id: RuleId, word: &[Symbol]) -> Option<String> {
    let (mut edited, mut segments) = (grammar.rules()[id.index()].clone(), grammar.cascade.segments.clone());
    let Body::Rewrite(rewrite) = &mut edited.body else { return None };
    for output in rewrite
        .clauses
        .iter_mut()
        .flat_map(|clause| &mut clause.replacements)
        .flat_map(|found| &mut found.output)
    {
        if let Output::Changed(_, _, manner @ Manner::Exact) = output {
            *manner = Manner::Nearest;
        }
    }
    let rules = RuleId::along(grammar.rules()).map(|(other, rule)| if other == id { &edited } else { rule });
    let output = reference::derive(rules, word, crate::limits::ARC_OUTPUT, &mut segments)?;
    (!output.iter().any(|&segment| segments.is_odd(segment))).then(|| segments.show(&output))
}

/// One warning for each listed segment with diacritics that takes the place of a plain letter.
pub fn marked_twins(grammar: &Grammar) -> Vec<Located<Finding>> {
    let (segments, inventory) = (&grammar.cascade.segments, &grammar.cascade.inventory.alphabet);
    let (mut findings, mut seen) = (Vec::new(), FxHashSet::default());
    for (id, rule) in
        RuleId::along(grammar.rules()).take(grammar.cascade.stages.len()).filter(|_| segments.is_listed)
    {
        for (source, marked) in changes(grammar, id) {
            if segments.base_and_marks(marked).1.is_empty()
                || !inventory.contains(marked)
                || !segments.base_and_marks(source).1.is_empty()
                || !seen.insert(marked)
            {
                continue;
            }
            let is_twin = |&plain: &Symbol| segments.bundle(plain) == segments.bundle(marked);
            findings.extend(segments.declared().find(is_twin).map(|plain| {
                let is_plain_listed = inventory.contains(plain);
                let [source, marked, plain] =
                    [source, marked, plain].map(|segment| segments.brief(segment).to_string());
                rule.name_span.holding(Finding::MarkedTwin {
                    rule: rule.name.clone(),
                    source,
                    marked,
                    plain,
                    is_plain_listed,
                })
            }));
        }
    }
    findings
}
