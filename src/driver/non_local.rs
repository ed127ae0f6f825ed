//! The warnings for a rule, and for a cascade, that is neither ISL nor OSL.

use super::repairs::{Finding, investigate};
use super::{Grammar, Settings, Subject};
use crate::analysis::Disagreement;
use crate::classify::{CULPRIT_ATTEMPTS, Culprits, Tier, Unproved, culprits};
use crate::diagnostic::{Code, Diagnostic, Sources};
use crate::fst::Budget;
use crate::phonology::Rule;
use crate::text::{grouped, listed};

fn with_witness(
    diagnostic: Diagnostic,
    subject: &Subject,
    introduction: &str,
    budget: Budget,
) -> Result<Diagnostic, Disagreement> {
    let (note, examples) = subject.distance_note(subject.witness(budget))?;
    Ok(diagnostic.note(format!("{introduction}{note}")).witness(examples))
}

pub fn rule_warning(
    rule: &Rule,
    subject: &Subject,
    tier: Result<Option<&Tier>, &str>,
    sources: &Sources,
    settings: Settings,
) -> Result<Diagnostic, Disagreement> {
    let budget = settings.budget();
    let Finding { causes, repair } =
        investigate(rule, subject, sources, budget.beside(subject.classification.bytes()));
    let mut names: Vec<String> = causes.iter().map(|cause| cause.name()).collect();
    names.dedup();
    // Without a repair, all that is known is that a rule with none of these is local.
    let conjunction = if repair.is_some() { "and" } else { "or" };
    let because =
        if names.is_empty() { String::new() } else { format!(", because of {}", listed(names, conjunction)) };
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
    Ok(with_witness(warning, subject, "", budget)?.note(subject.instead(tier)).help(help))
}

fn why_unproved(unproved: Unproved, settings: Settings) -> String {
    match unproved {
        Unproved::TooManySets => format!("the search stops after {} sets", grouped(CULPRIT_ATTEMPTS)),
        Unproved::Undecided(limit) => format!("one that was tried is {}", settings.over_limit(limit)),
    }
}

/// For a cascade whose rules are all local.
pub fn cascade_warning(
    grammar: &Grammar,
    whole: &Subject,
    tier: Result<Option<&Tier>, &str>,
    settings: Settings,
) -> Result<Diagnostic, Disagreement> {
    let (cascade, rules, budget) = (&grammar.cascade, grammar.rules(), settings.budget());
    let mut suspects = Vec::new();
    for mut word in whole.witness(budget).iter().flat_map(|witness| witness.words()) {
        for (index, stage) in crate::phonology::RuleId::along(&cascade.stages) {
            let after = stage.apply(&word).unwrap_or_default();
            suspects.extend((after != std::mem::replace(&mut word, after.clone())).then_some(index));
        }
    }
    suspects.sort_unstable();
    suspects.dedup();
    let alphabet =
        whole.classification.reduction.as_ref().map_or(whole.alphabet, |reduction| &reduction.kept);
    let general = "each rule is local, but the cascade is not";
    let warning =
        match culprits(&cascade.stages, alphabet, &suspects, budget.beside(whole.classification.bytes())) {
            Some(Culprits { rules: stages, classification, smallest, irreducible }) => {
                let stages: Vec<usize> = stages.iter().map(|rule| rule.index()).collect();
                let names = listed(stages.iter().map(|&index| format!("`{}`", rules[index].name)), "and");
                let (last, earlier) = (stages[stages.len() - 1], &stages[..stages.len() - 1]);
                let (claim, open) = match (smallest, irreducible) {
                    (Ok(()), _) => ("; no smaller set of rules is", None),
                    (Err(unproved), Ok(())) => {
                        ("; none of them can be left out", Some(("a smaller set of other rules", unproved)))
                    }
                    (_, Err(unproved)) => ("", Some(("a part of this set", unproved))),
                };
                let warning = Diagnostic::new(
                    Code::NonLocal,
                    rules[last].name_span,
                    format!("{general}: {names} together make it non-local"),
                )
                .label(format!("with this rule the set is non-local{claim}"));
                let warning = earlier.iter().fold(warning, |warning, &index| {
                    warning.related(rules[index].name_span, "this rule applies first")
                });
                let alone = Subject::selection(cascade, rules, stages.iter().copied(), classification);
                open.into_iter().fold(
                    with_witness(warning, &alone, "under these rules alone, ", budget)?,
                    |warning, (what, unproved)| {
                        warning.note(format!(
                            "{what} may be non-local too: {}.",
                            why_unproved(unproved, settings)
                        ))
                    },
                )
            }
            None => with_witness(
                Diagnostic::new(Code::NonLocal, rules[rules.len() - 1].name_span, general),
                whole,
                "",
                budget,
            )?
            .note("the search for the rules that are to blame went over its share of the limits."),
        };
    Ok(warning.note(format!("as a whole, {}", whole.instead(tier))).help(
        "locality is not kept when rules are chained: a deletion, for one, can bring distant segments together. \
         If that is meant, say so with `expect cascade nonlocal`.",
    ))
}
