//! The warnings for a rule, and for a cascade, that is neither ISL nor OSL.

use super::repairs::{Finding, investigate};
use super::{Grammar, Subject};
use crate::classify::{Culprits, Tier, culprits};
use crate::diagnostic::{Code, Diagnostic, Sources};
use crate::fst::Budget;
use crate::phonology::Rule;
use crate::text::listed;

fn with_witness(diagnostic: Diagnostic, subject: &Subject, introduction: &str) -> Diagnostic {
    match subject.witness().and_then(|witness| subject.distance_note(&witness)) {
        Some((note, examples)) => diagnostic.note(format!("{introduction}{note}")).witness(examples),
        None => diagnostic,
    }
}

pub fn rule_warning(
    rule: &Rule,
    subject: &Subject,
    tier: Option<&Tier>,
    sources: &Sources,
    budget: Budget,
) -> Diagnostic {
    let Finding { causes, repair } = investigate(rule, subject, sources, budget);
    let mut names: Vec<String> = causes.iter().map(|cause| cause.name()).collect();
    names.dedup();
    let because =
        if names.is_empty() { String::new() } else { format!(", because of {}", listed(names, "and")) };
    let message = format!("rule `{}` is not local{because}", rule.name);
    let warning = match causes.split_first() {
        Some((first, others)) => {
            let warning = Diagnostic::new(Code::NonLocal, first.span(), message).label(first.label());
            others.iter().fold(warning, |warning, cause| warning.related(cause.span(), cause.label()))
        }
        None => Diagnostic::new(Code::NonLocal, rule.name_span, message),
    };
    let accept = format!("the long distance is meant, say so with `expect {} nonlocal`.", rule.name);
    let help = match repair {
        Some((edit, verdict)) => format!("{edit}, this rule is {}. If {accept}", verdict.summary()),
        None => format!("if {accept}"),
    };
    with_witness(warning, subject, "").note(subject.instead(tier)).help(help)
}

/// For a cascade whose rules are all local.
pub fn cascade_warning(
    grammar: &Grammar,
    whole: &Subject,
    tier: Option<&Tier>,
    budget: Budget,
) -> Diagnostic {
    let (cascade, rules) = (&grammar.cascade, grammar.rules());
    let mut suspects = Vec::new();
    for mut word in whole.witness().iter().flat_map(|witness| witness.words()) {
        for (index, stage) in cascade.stages.iter().enumerate() {
            let after = stage.apply(&word).unwrap_or_default();
            suspects.extend((after != std::mem::replace(&mut word, after.clone())).then_some(index));
        }
    }
    suspects.sort_unstable();
    suspects.dedup();
    let alphabet =
        whole.classification.reduction.as_ref().map_or(whole.alphabet, |reduction| &reduction.kept);
    let general = "each rule is local, but the cascade is not";
    let warning = match culprits(&cascade.stages, alphabet, &suspects, budget) {
        Some(Culprits { stages, classification, proved_smallest }) => {
            let names = listed(stages.iter().map(|&index| format!("`{}`", rules[index].name)), "and");
            let (last, earlier) = (stages[stages.len() - 1], &stages[..stages.len() - 1]);
            let smallest =
                if proved_smallest { "no smaller set of rules is" } else { "none of them can be left out" };
            let warning = Diagnostic::new(
                Code::NonLocal,
                rules[last].name_span,
                format!("{general}: {names} together make it non-local"),
            )
            .label(format!("with this rule the set is non-local; {smallest}"));
            let warning = earlier.iter().fold(warning, |warning, &index| {
                warning.related(rules[index].name_span, "this rule applies first")
            });
            with_witness(
                warning,
                &Subject::selection(cascade, rules, stages.iter().copied(), classification),
                "under these rules alone, ",
            )
        }
        None => with_witness(
            Diagnostic::new(Code::NonLocal, rules[rules.len() - 1].name_span, general),
            whole,
            "",
        ),
    };
    warning.note(format!("as a whole, {}", whole.instead(tier))).help(
        "locality is not kept when rules are chained: a deletion, for one, can bring distant segments together. \
         If that is meant, say so with `expect cascade nonlocal`.",
    )
}
