//! The verdict on each rule and on the cascade, with the warning for one that is non-local.

use super::expectations::{Part, expects_non_local};
use super::finding::{Checked, Finding};
use super::{non_local, stranding};
use crate::analysis::Disagreement;
use crate::compiler::Grammar;
use crate::diagnostic::{Located, Span};
use crate::evidence::{Judgement, Sides, Size, Subject, Unknown};
use crate::fst::{Budget, TooLarge};
use crate::lower::Stage;
use crate::parallel;
use crate::phonology::RuleId;
use crate::runtime::Plan;
use crate::settings::{Settings, Task};

/// The segments over which rules are classified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Inventory,
    /// Every bundle of the visible features.
    Omega,
}

pub type Judged = (Judgement, Option<Located<Finding>>);

/// The chosen rules side by side. One that needs more than its share of the memory is judged again alone.
pub fn of_rules(grammar: &Grammar, rules: &[RuleId], space: Space, settings: &Settings) -> Vec<Judged> {
    let judge = |id: RuleId, budget| {
        let stopped = grammar.stopped.clone().filter(|_| id.index() >= grammar.cascade.stages.len());
        let judged = match (space, stopped) {
            (Space::Inventory, None) => {
                Ok(of_rule(grammar, id, &Subject::rule(grammar, id, budget), settings, budget))
            }
            (Space::Inventory, Some(stopped)) => Err(Unknown::NotCompiled(stopped)),
            (Space::Omega, _) => of_rule_over_omega(grammar, id, settings, budget),
        };
        judged.unwrap_or_else(|why| (Judgement::unknown(&grammar.rules()[id.index()].name, why), None))
    };
    let (threads, shared) = match space {
        Space::Inventory => (settings.thread_count(), settings.budget().shared()),
        // Each rule is lowered again, over thousands of bundles.
        Space::Omega => (1, settings.budget()),
    };
    let found = parallel::map(threads, rules.iter().enumerate(), |(done, &id)| {
        settings.report(Task::ClassifyingRules, done, rules.len());
        judge(id, shared)
    });
    let lacked_memory = |found: &Judgement| {
        space == Space::Inventory
            && (matches!(found.unknown, Some(Unknown::Limit(TooLarge::Memory)))
                || found.tiers.limit() == Some(TooLarge::Memory))
    };
    rules
        .iter()
        .zip(found)
        .map(|(&id, found)| if lacked_memory(&found.0) { judge(id, settings.budget()) } else { found })
        .collect()
}

/// The `subject` is that rule, though perhaps over other segments than the grammar's.
fn of_rule(grammar: &Grammar, id: RuleId, subject: &Subject, settings: &Settings, budget: Budget) -> Judged {
    let rule = &grammar.rules()[id.index()];
    let judgement = Judgement::of(&rule.name, subject, budget);
    let is_news = judgement.verdict.is_non_local()
        && !expects_non_local(grammar, Part::Rule(id))
        && !stranding::is_local_but_for_stability(grammar, id, budget);
    if !is_news {
        return with_warning(judgement, None, rule.name_span);
    }
    let warning = Some(non_local::rule((grammar, id), subject, &judgement, settings, budget));
    with_warning(judgement, warning, rule.name_span)
}

fn of_rule_over_omega(
    grammar: &Grammar,
    id: RuleId,
    settings: &Settings,
    budget: Budget,
) -> Result<Judged, Unknown> {
    let omega = grammar.over_omega(id.alone(), settings).map_err(Unknown::NoOmega)?;
    let (judgement, warning) =
        of_rule(grammar, id, &Subject::rule(&omega, RuleId::FIRST, budget), settings, budget);
    let stage = &omega.cascade.stages[0];
    let unminimized = stage
        .nft(stage.alphabet(), budget)
        .ok()
        .map(|nft| Size { states: nft.state_count(), arcs: nft.arc_count() });
    Ok((Judgement { unminimized, ..judgement }, warning))
}

/// `None` without syllables, or if they are not compiled.
pub fn of_parse(grammar: &Grammar, settings: &Settings) -> Option<Judged> {
    let (subject, span) =
        (Subject::parse(&grammar.cascade, settings.budget())?, grammar.resolved.syllables.as_ref()?.span);
    let judgement = Judgement::of(Judgement::PARSE, &subject, settings.budget());
    let warning = (judgement.verdict.is_non_local() && !expects_non_local(grammar, Part::Parse)).then(|| {
        non_local::parse(&subject, &judgement, settings.budget()).map(|finding| span.holding(finding))
    });
    Some(with_warning(judgement, warning, span))
}

/// The cascade, classified. `None` if it is just one rule, or is not compiled.
pub fn whole<'a>(grammar: &'a Grammar, space: Space, settings: &Settings) -> Option<Subject<'a>> {
    let is_needed = space == Space::Inventory
        && grammar.stopped.is_none()
        && (grammar.rules().len() != 1 || grammar.cascade.frame.is_some());
    is_needed.then(|| Subject::whole(grammar, settings.budget()))
}

/// Its warning is news only if the parse and the rules, which are `checked` so far, are all local.
pub fn of_cascade(
    grammar: &Grammar,
    whole: Option<Subject>,
    checked: &Checked,
    space: Space,
    settings: &Settings,
) -> Judged {
    let (name, budget) = (Judgement::CASCADE, settings.budget());
    let Some(subject) = whole else {
        let judgement = match (space, &grammar.stopped) {
            (Space::Inventory, None) => checked.rules[0].as_cascade(),
            (Space::Inventory, Some(stopped)) => {
                Judgement::unknown(name, Unknown::NotCompiled(stopped.clone()))
            }
            (Space::Omega, _) => match grammar.over_omega(0..grammar.rules().len(), settings) {
                Ok(omega) => Judgement::of(name, &Subject::whole(&omega, budget), budget)
                    .with_own_tiers(&checked.rules),
                Err(fault) => Judgement::unknown(name, Unknown::NoOmega(fault)),
            },
        };
        return (judgement, None);
    };
    let judgement = Judgement::of(name, &subject, budget).with_own_tiers(&checked.rules);
    let is_news = checked.all_judgements().iter().all(|part| part.verdict.is_local())
        && !expects_non_local(grammar, Part::Cascade);
    match grammar.rules().last().filter(|_| judgement.verdict.is_non_local() && is_news) {
        Some(last) => {
            let warning = non_local::cascade(grammar, &subject, &judgement, budget);
            with_warning(judgement, Some(warning), last.name_span)
        }
        None => (judgement, None),
    }
}

/// A verdict whose witness the interpreter refutes is withdrawn.
fn with_warning(
    judgement: Judgement,
    warning: Option<Result<Located<Finding>, Disagreement>>,
    span: Span,
) -> Judged {
    let warning = if let Some(Sides::Refuted(disagreement)) = &judgement.sides {
        Some(Err(disagreement.clone()))
    } else {
        warning
    };
    match warning.transpose() {
        Ok(warning) => (judgement, warning),
        Err(disagreement) => (
            Judgement::unknown(&judgement.name, Unknown::Withdrawn),
            Some(span.holding(Finding::Internal(disagreement))),
        ),
    }
}

/// The verdicts on a machine, which has no rules to warn of.
pub fn check_machine(plan: &Plan, settings: &Settings) -> Checked {
    let (cascade, budget) = (&plan.cascade, settings.budget());
    let judge = |(id, stage): (RuleId, &Stage)| {
        settings.report(Task::ClassifyingRules, id.index(), cascade.stages.len());
        Judgement::of(&stage.name, &Subject::rule(cascade, id, budget), budget)
    };
    let rules: Vec<Judgement> = RuleId::along(&cascade.stages).map(judge).collect();
    let whole = match &rules[..] {
        [only] if cascade.frame.is_none() => only.as_cascade(),
        _ => {
            Judgement::of(Judgement::CASCADE, &Subject::whole(cascade, budget), budget).with_own_tiers(&rules)
        }
    };
    Checked {
        parse: Subject::parse(cascade, budget)
            .map(|subject| Judgement::of(Judgement::PARSE, &subject, budget)),
        rules,
        cascade: Some(whole),
        passes: plan.sizes(),
        partial: cascade.partial,
        ..Checked::default()
    }
}
