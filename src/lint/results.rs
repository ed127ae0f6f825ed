//! Feature changes that land on an unnamed segment, an outlandish one, or a twin with a diacritic.

use super::finding::{Finding, OddResult};
use crate::analysis::confirm;
use crate::compiler::Grammar;
use crate::diagnostic::{Example, Located};
use crate::fst::{Alphabet, Budget, ClassNft, Symbol, WordSet};
use crate::phonology::{Body, Manner, Origin, Output, RuleId, parse, reference};
use rustc_hash::FxHashSet;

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
    let plain = |segment| grammar.cascade.segments.plain(segment);
    changes
        .map(|&(_, source, result)| (source, result))
        .filter(move |&(source, result)| plain(source) != plain(result))
}

/// The warning, if one of the rule's own first few words brings one of the segments that it has `made` to the surface.
pub fn quickly(grammar: &Grammar, id: RuleId, made: &Alphabet, budget: Budget) -> Option<Located<Finding>> {
    const TRIED_WORDS: usize = 20;
    let alone = grammar.cascade.stages[id.index()].nft(&grammar.cascade.inventory.alphabet, budget).ok()?;
    let writing = WordSet::holding(&alone.output_alphabet(), Some(made))
        .preimage(&ClassNft::of(&alone, budget).ok()?, budget)
        .ok()?;
    writing.first_words(TRIED_WORDS, budget).ok()?.iter().find_map(|word| finding(grammar, id, made, word))
}

/// The warning, if this word does.
pub fn finding(grammar: &Grammar, id: RuleId, made: &Alphabet, word: &[Symbol]) -> Option<Located<Finding>> {
    let word = &grammar.cascade.settled(word);
    let output = grammar
        .cascade
        .apply(word)
        .ok()
        .filter(|output| output.iter().any(|&segment| made.contains(segment)))?;
    let finding = confirm(grammar.rules(), word, &output, &grammar.cascade.segments)
        .map_or_else(Finding::Internal, |()| {
            Finding::OddResult(described(grammar, id, made, word, &output).into())
        });
    Some(grammar.rules()[id.index()].name_span.holding(finding))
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
        example: Example {
            input: grammar.cascade.show_input(word),
            output: segments.spell(&grammar.cascade.syllabified(output)),
        },
        output: grammar.cascade.show(output),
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
        if let Output::Changed(_, values, manner @ Manner::Exact) = output {
            *manner = Manner::nearest_for(values);
        }
    }
    let rules = RuleId::along(grammar.rules()).map(|(other, rule)| if other == id { &edited } else { rule });
    let output = reference::derive(rules, word, crate::limits::ARC_OUTPUT, &mut segments)?;
    (!output.iter().any(|&segment| segments.is_odd(segment))).then(|| {
        segments.show(
            &grammar
                .resolved
                .syllables
                .as_ref()
                .map_or(output.clone(), |syllables| parse::written(syllables, &output, &segments)),
        )
    })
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
