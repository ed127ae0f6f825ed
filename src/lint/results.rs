//! Feature changes that land on an unnamed segment, an outlandish one, or one with a needless diacritic.

use super::changes::{changed_pairs, feature_change, has_left_over_mark};
use super::finding::{Finding, NearestAdvice, OddResult, Oddity};
use super::nearest::{Prospect, prospect};
use super::test_words::TestWords;
use crate::analysis::confirm;
use crate::compiler::Grammar;
use crate::diagnostic::{Example, Located, Suggestion};
use crate::fst::{Alphabet, Budget, ClassNft, Symbol, WordSet};
use crate::phonology::{Body, Manner, Modifier, Origin, Output, Reach, RuleId, parse, reference};
use crate::text::nfd;
use rustc_hash::FxHashSet;

/// The odd segments that a rule is the first to make by a feature change.
pub fn odd_results(grammar: &Grammar, id: RuleId) -> Alphabet {
    let stage = &grammar.cascade.stages[id.index()];
    let segments = &grammar.cascade.segments;
    let named = Alphabet::from_iter(grammar.rules()[id.index()].literals());
    let is_odd = |&(source, result): &(Symbol, Symbol)| {
        if segments.is_odd(result) {
            !segments.is_odd(source) || segments.origin(result) == Origin::Unnamed
        } else {
            has_needless_mark(grammar, id, source, result)
        }
    };
    changed_pairs(grammar, id)
        .filter(|&(_, result)| !stage.alphabet().contains(result) && !named.contains(result))
        .filter(is_odd)
        .map(|(_, result)| result)
        .collect()
}

/// Whether the result has a left-over mark, as `ɒ̘` has, while the inventory has a segment with the values
/// that the rule sets, as `a`. A test that expects the result shows that it is meant.
fn has_needless_mark(grammar: &Grammar, id: RuleId, source: Symbol, result: Symbol) -> bool {
    const TESTS_READ: usize = 200;
    let segments = &grammar.cascade.segments;
    let inventory = &grammar.cascade.inventory;
    let is_marked = !segments.base_and_marks(segments.plain(result)).1.is_empty();
    if inventory.reach == Reach::Open || !is_marked || !inventory.alphabet.contains(source) {
        return false;
    }
    let change = feature_change(&grammar.rules()[id.index()], source, result, segments);
    let Some(change) = change.filter(|change| has_left_over_mark(change, result, segments)) else {
        return false;
    };
    let has_values = |listed| segments.bundle(listed).is_some_and(|bundle| change.values.holds_of(bundle));
    let name = nfd(segments.name(change.result));
    let mut expected = grammar.resolved.tests.iter().take(TESTS_READ).flat_map(|test| &test.expected);
    inventory.alphabet.iter().any(has_values) && !expected.any(|form| nfd(&form.text).contains(&name))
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
    let sources = || changed_pairs(grammar, id).filter(|change| change.1 == result).map(|change| change.0);
    let source =
        sources().find(|source| word.contains(source)).or_else(|| sources().next()).unwrap_or(result);
    let oddity = match segments.origin(result) {
        Origin::Unnamed => Oddity::Unnamed,
        _ if segments.is_odd(result) => Oddity::Outlandish,
        _ => Oddity::LeftOverMark,
    };
    let is_open = grammar.cascade.inventory.reach == Reach::Open;
    OddResult {
        rule: grammar.rules()[id.index()].name.clone(),
        oddity,
        change: [source, result].map(|segment| segments.brief(segment).to_string()),
        others: made
            .iter()
            .filter(|&other| other != result)
            .map(|other| segments.brief(other).to_string())
            .collect(),
        example: Example {
            input: grammar.cascade.show_input(word),
            output: segments.spell(&grammar.cascade.syllabified(output)),
        },
        output: grammar.cascade.show(output),
        nearest: nearest_advice(grammar, id, word, source),
        is_open,
        inventory: if is_open { inventory_without(grammar, word) } else { None },
    }
}

/// The inventory of the tests, if the word is then no longer possible.
fn inventory_without(grammar: &Grammar, word: &[Symbol]) -> Option<Suggestion> {
    let segments = &grammar.cascade.segments;
    let line = TestWords::of(&grammar.resolved)?.inventory(&grammar.resolved)?;
    let is_listed =
        |&segment: &Symbol| line.shown.split(' ').any(|name| name == segments.name(segments.plain(segment)));
    if word.iter().all(is_listed) { None } else { Some(line) }
}

fn nearest_advice(grammar: &Grammar, id: RuleId, word: &[Symbol], source: Symbol) -> Option<NearestAdvice> {
    let rule = &grammar.rules()[id.index()];
    if rule.is(Modifier::Nearest) || rule.clauses().is_empty() {
        return None;
    }
    let heading = grammar.resolved.scope.text_of(rule).adding(Modifier::Nearest.keyword());
    match prospect(grammar, id, source) {
        Prospect::Sensible => {
            Some(NearestAdvice::Gives { heading, output: output_if_nearest(grammar, id, word)? })
        }
        Prospect::Needs(listing) => Some(NearestAdvice::Needs { heading, listing }),
        Prospect::Absurd => None,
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
        for (source, marked) in changed_pairs(grammar, id) {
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
