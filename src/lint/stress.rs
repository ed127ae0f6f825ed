//! SPE's stress rule without `disjunctive`, which stresses a vowel for each of its expansions.

use crate::compiler::Grammar;
use crate::diagnostic::{Located, Span, Suggestion};
use crate::fst::{Symbol, Word};
use crate::phonology::{Clause, FeatureId, Modifier, Output, Pattern, Rule, Segments, parse, reference};
use crate::resolve::RuleText;
use crate::syntax::ast::ItemKind;

const TRIED_WORDS: usize = 300;
/// Each rule that is tried costs a copy of the scope.
const TRIED_RULES: usize = 5;
const MOST_ITEMS: usize = 200;
const KINDS_OF_SEGMENT: usize = 5;

#[derive(Clone, Debug)]
pub struct SeveralStresses {
    pub rule: String,
    pub parentheses: Span,
    /// A form that the rule stresses more than once, and a `disjunctive` one less often.
    pub form: String,
    pub output: String,
    pub disjunctive_output: String,
    pub heading: Suggestion,
}

pub fn several_stresses(grammar: &Grammar) -> Vec<Located<SeveralStresses>> {
    let segments = &grammar.cascade.segments;
    let Some(stress) = segments.features.find("stress") else { return Vec::new() };
    let is_suspect = |rule: &&Rule| {
        rule.repeats.is_none()
            && !rule.is(Modifier::Disjunctive)
            && rule.clauses().iter().any(|clause| sets(clause, stress, segments) && counts_from_edge(clause))
    };
    let suspects = grammar.rules().iter().filter(is_suspect).take(TRIED_RULES);
    suspects.filter_map(|rule| Some(rule.name_span.holding(shown_by_form(grammar, rule, stress)?))).collect()
}

fn sets(clause: &Clause, stress: FeatureId, segments: &Segments) -> bool {
    clause.replacements.iter().flat_map(|replacement| &replacement.output).any(|output| {
        let by_value = matches!(output, Output::Changed(_, values, _) if values.fixed.values.value(stress) == Some(true));
        by_value || output.named().is_some_and(|named| segments.positive_features(named).contains(stress))
    })
}

fn counts_from_edge(clause: &Clause) -> bool {
    let has_part = |is_meant: fn(&&Pattern) -> bool| {
        clause.contexts().any(|context| context.parts().iter().any(is_meant))
    };
    has_part(|part| matches!(part, Pattern::Edge(..))) && has_part(|part| matches!(part, Pattern::Choice(_)))
}

/// The first parentheses in a context that can hold something that the rule stresses.
fn parentheses_with_target(
    rule: &Rule,
    text: &RuleText,
    targets: &[Symbol],
    segments: &Segments,
) -> Option<Span> {
    let atoms = rule.atoms();
    let holds_target = |span: &Span| {
        atoms.iter().any(|atom| {
            span.contains(atom.span) && targets.iter().any(|&target| atom.admits(target, segments))
        })
    };
    let environments = text.clauses().flat_map(|clause| &clause.environments);
    let items = environments.flat_map(|environment| environment.left.iter().chain(&environment.right));
    items
        .filter(|item| matches!(item.kind, ItemKind::Optional(_)) && !item.starred)
        .map(|item| item.span)
        .find(holds_target)
}

/// One unstressed segment for each way of matching the rule's items. `t` and `a` stand for theirs if they can.
fn kinds_of_segment(grammar: &Grammar, rule: &Rule, stress: FeatureId) -> Vec<Symbol> {
    let segments = &grammar.cascade.segments;
    let alphabet = &grammar.cascade.inventory.alphabet;
    let usual =
        ["t", "a"].into_iter().filter_map(|name| segments.find(name)).filter(|&own| alphabet.contains(own));
    let atoms: Vec<_> =
        rule.atoms().into_iter().map(|atom| atom.ignoring(segments.position_features())).collect();
    let syllabic = segments.features.find("syllabic");
    let mut seen: Vec<Vec<bool>> = Vec::new();
    let mut kinds = Vec::new();
    for segment in usual.chain(alphabet.iter()) {
        // A rule about syllables may name neither vowels nor consonants, and its words need both.
        let is_vowel = syllabic.is_some_and(|feature| segments.positive_features(segment).contains(feature));
        let kind: Vec<bool> =
            atoms.iter().map(|atom| atom.admits(segment, segments)).chain([is_vowel]).collect();
        if !segments.is_transparent(segment)
            && !segments.positive_features(segment).contains(stress)
            && !seen.contains(&kind)
        {
            seen.push(kind);
            kinds.push(segment);
        }
        if kinds.len() == KINDS_OF_SEGMENT {
            break;
        }
    }
    kinds
}

/// Short words, those of open syllables first.
fn short_words(kinds: &[Symbol], targets: &[Symbol]) -> Vec<Word> {
    let mut pieces: Vec<Word> = kinds
        .iter()
        .skip(1)
        .filter(|kind| targets.contains(kind))
        .map(|&vowel| vec![kinds[0], vowel])
        .collect();
    pieces.extend(kinds.iter().map(|&segment| vec![segment]));
    let mut words = vec![Word::new()];
    let mut extended = 0;
    while words.len() < TRIED_WORDS && extended < words.len() {
        let start = words[extended].clone();
        words.extend(pieces.iter().map(|piece| [&start[..], piece].concat()));
        extended += 1;
    }
    words
}

fn shown_by_form(grammar: &Grammar, rule: &Rule, stress: FeatureId) -> Option<SeveralStresses> {
    let scope = &grammar.resolved.scope;
    let segments = &grammar.cascade.segments;
    if rule.atoms().len() > MOST_ITEMS {
        return None;
    }
    let text = scope.text_of(rule);
    let kinds = kinds_of_segment(grammar, rule, stress);
    let is_target = |&segment: &Symbol| {
        let mut atoms = rule.replacements().flat_map(|found| &found.target);
        atoms.any(|atom| atom.ignoring(segments.position_features()).admits(segment, segments))
    };
    let targets: Vec<Symbol> = kinds.iter().copied().filter(is_target).collect();
    let parentheses = parentheses_with_target(rule, &text, &targets, segments)?;

    let heading = text.adding(Modifier::Disjunctive.keyword());
    let syllables = grammar.resolved.syllables.as_ref();
    let (edited, edited_scope) =
        scope.rules_in(&scope.sources.patched(text.span, &heading.patches)?, segments, syllables)?;
    let mut segments = edited_scope.segments;
    for form in short_words(&kinds, &targets) {
        let output = reference::apply(rule, &form, &mut segments)?;
        let disjunctive_output = reference::apply(&edited[0], &form, &mut segments)?;
        let count = |word: &Word| {
            word.iter().filter(|&&segment| segments.positive_features(segment).contains(stress)).count()
        };
        if count(&output) < 2 || count(&output) <= count(&disjunctive_output) {
            continue;
        }
        let show = |word: &Word| match syllables {
            Some(syllables) => segments.show(&parse::written(syllables, word, &segments)),
            None => segments.show(word),
        };
        return Some(SeveralStresses {
            rule: rule.name.clone(),
            parentheses,
            form: segments.show(&form),
            output: show(&output),
            disjunctive_output: show(&disjunctive_output),
            heading,
        });
    }
    None
}
