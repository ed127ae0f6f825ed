//! Every verdict and every warning, and what a limit left unchecked.

use super::cascade::compose_and_find_bled;
use super::expectations::{expects_non_local, judge_expectations};
use super::finding::{Checked, Finding, Idle, Lint, Skipped};
use super::results::{self, Search};
use super::{idle, items, non_local};
use crate::analysis::Disagreement;
use crate::classify::Classification;
use crate::compiler::Grammar;
use crate::diagnostic::{Located, Span};
use crate::evidence::{Judgement, Size, Subject, Unknown};
use crate::fst::{Budget, Nft, TooLarge};
use crate::lower::{Activity, Reduction, Stage};
use crate::phonology::{Reach, RuleId};
use crate::runtime::Plan;
use crate::settings::{Settings, Task};

/// The segments over which rules are classified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Inventory,
    /// Every bundle of the visible features.
    Omega,
}

type Findings = Vec<Located<Finding>>;

/// Finds nothing in a grammar that has errors.
pub fn check(grammar: &Grammar, space: Space, settings: &Settings) -> Checked {
    let mut checked = Checked::default();
    if grammar.has_errors() {
        return checked;
    }
    checked.is_open = space == Space::Inventory && grammar.cascade.inventory.reach == Reach::Open;
    let idle = lint_rules(grammar, &mut checked, settings);
    let stopped = || grammar.stopped.clone().map(Unknown::NotCompiled);
    for (id, rule) in RuleId::along(grammar.rules()) {
        settings.report(Task::ClassifyingRules, id.index(), grammar.rules().len());
        let findings = (!expects_non_local(grammar, Some(id))).then_some(&mut checked.findings);
        let judgement = match (space, stopped().filter(|_| id.index() >= idle.len())) {
            (Space::Inventory, None) => Ok(judge_rule(grammar, id, findings, settings)),
            (Space::Inventory, Some(stopped)) => Err(stopped),
            (Space::Omega, _) => judge_rule_over_omega(grammar, id, findings, settings),
        };
        checked.rules.push(judgement.unwrap_or_else(|why| Judgement::unknown(&rule.name, why)));
    }
    let whole = match (space, stopped()) {
        (Space::Inventory, None) => Ok(judge_cascade(grammar, &idle, &mut checked, settings)),
        (Space::Inventory, Some(stopped)) => Err(stopped),
        (Space::Omega, _) => judge_cascade_over_omega(grammar, settings),
    };
    let whole = whole.unwrap_or_else(|why| Judgement::unknown(Judgement::CASCADE, why));
    if space == Space::Inventory {
        let judgement_of =
            |rule: Option<RuleId>| rule.map_or(&whole, |rule| &checked.rules[rule.index()]).clone();
        checked.findings.extend(judge_expectations(grammar, judgement_of));
    }
    checked.cascade = Some(whole);
    if grammar.stopped.is_none() && !settings.is_cancelled() {
        checked.passes = grammar.plan(settings).sizes();
    }
    checked
}

/// The warnings that cost next to nothing once the rules are lowered. [`check`] may find more.
pub fn quick_check(grammar: &Grammar, settings: &Settings) -> Findings {
    const STATES: usize = 2_000;
    const TRIED_WORDS: usize = 20;
    const TRIED_RULES: usize = 10;
    let idle: Vec<bool> =
        grammar.activity.iter().map(|clauses| !clauses.contains(&Activity::Changes)).collect();
    let mut findings = about_single_rules(grammar, &idle, settings.lowering_budget());
    let search = Search { whole: None, tried_words: TRIED_WORDS, budget: Budget::of_states(STATES) };
    let made = RuleId::all(idle.len())
        .filter(|_| grammar.stopped.is_none())
        .map(|id| (id, results::odd_results(grammar, id)));
    for (id, made) in made.filter(|(_, made)| made.size() > 0).take(TRIED_RULES) {
        findings.extend(results::surfacing(grammar, id, &made, search).ok().flatten());
    }
    findings
}

fn about_single_rules(grammar: &Grammar, idle: &[bool], budget: Budget) -> Findings {
    let mut findings: Findings =
        RuleId::along(idle).flat_map(|(id, &is_idle)| idle::findings(grammar, id, is_idle, budget)).collect();
    let explained = findings.iter().filter_map(|found| match &found.what {
        Finding::IdleRule { why: Idle::Item(span, _), .. }
        | Finding::IdleClause { why: Idle::Item(span, _), .. } => Some(*span),
        _ => None,
    });
    findings.extend(items::empty_items(grammar, &explained.collect()));
    findings.extend(results::marked_twins(grammar));
    findings
}

fn find_odd_results(
    grammar: &Grammar,
    whole: &Result<Nft, TooLarge>,
    checked: &mut Checked,
    settings: &Settings,
) {
    const TRIED_WORDS: usize = 2_000;
    let budget = settings.lowering_budget().beside(whole.as_ref().map_or(0, Nft::bytes));
    let search = Search { whole: whole.as_ref().ok(), tried_words: TRIED_WORDS, budget };
    for (id, rule) in RuleId::along(grammar.rules()) {
        let made = results::odd_results(grammar, id);
        match (made.size() > 0).then(|| results::surfacing(grammar, id, &made, search)) {
            Some(Ok(finding)) => checked.findings.extend(finding),
            Some(Err(limit)) => {
                let limits = limit.or(whole.as_ref().err().copied());
                limits
                    .into_iter()
                    .for_each(|limit| checked.skip(Lint::UnnamedSegment, rule, Skipped::Limit(limit)))
            }
            None => {}
        }
    }
}

/// The warnings about single rules. Returns, for each that is compiled, whether it changes nothing.
fn lint_rules(grammar: &Grammar, checked: &mut Checked, settings: &Settings) -> Vec<bool> {
    let mut idle = Vec::new();
    for (id, rule) in RuleId::along(grammar.rules()).take(grammar.cascade.stages.len()) {
        idle.push(idle::is_idle(grammar, id, settings.lowering_budget()).unwrap_or_else(|limit| {
            checked.skip(Lint::NoChange, rule, Skipped::Limit(limit));
            false
        }));
    }
    checked.findings.extend(about_single_rules(grammar, &idle, settings.lowering_budget()));
    if let Some(stopped) = &grammar.stopped {
        for (id, rule) in RuleId::along(grammar.rules()) {
            let lint = if id.index() < idle.len() { Lint::InCascade } else { Lint::All };
            checked.skip(lint, rule, Skipped::StoppedAt(stopped.rule.clone()));
        }
    }
    idle
}

/// Without `findings`, a non-local rule gets no warning.
fn judge_rule(
    grammar: &Grammar,
    id: RuleId,
    findings: Option<&mut Findings>,
    settings: &Settings,
) -> Judgement {
    let (rule, budget) = (&grammar.rules()[id.index()], settings.budget());
    let subject = Subject::rule(&grammar.cascade, grammar.rules(), id, budget);
    let judgement = Judgement::of(&rule.name, &subject, budget);
    match findings.filter(|_| judgement.verdict.is_non_local()) {
        Some(findings) => {
            let warning = non_local::rule(rule, &subject, &judgement, budget);
            with_warning(judgement, warning, rule.name_span, findings)
        }
        None => judgement,
    }
}

fn judge_rule_over_omega(
    grammar: &Grammar,
    id: RuleId,
    findings: Option<&mut Findings>,
    settings: &Settings,
) -> Result<Judgement, Unknown> {
    let omega = grammar.over_omega(id.alone(), settings).map_err(Unknown::NoOmega)?;
    let (judgement, stage) =
        (judge_rule(&omega, RuleId::FIRST, findings, settings), &omega.cascade.stages[0]);
    let nft = stage.nft(stage.alphabet(), settings.budget()).ok();
    Ok(Judgement {
        unminimized: nft.map(|nft| Size { states: nft.state_count(), arcs: nft.arc_count() }),
        ..judgement
    })
}

fn judge_cascade_over_omega(grammar: &Grammar, settings: &Settings) -> Result<Judgement, Unknown> {
    let omega = grammar.over_omega(0..grammar.rules().len(), settings).map_err(Unknown::NoOmega)?;
    let subject = Subject::whole(&omega.cascade, omega.rules(), settings.budget());
    Ok(Judgement::of(Judgement::CASCADE, &subject, settings.budget()))
}

fn judge_cascade(grammar: &Grammar, idle: &[bool], checked: &mut Checked, settings: &Settings) -> Judgement {
    let (cascade, budget) = (&grammar.cascade, settings.budget());
    let (stages, alphabet): (Vec<&Stage>, _) = (cascade.stages.iter().collect(), &cascade.inventory.alphabet);
    let reduction = Reduction::if_worthwhile(&stages, alphabet, budget);
    let kept = reduction.as_ref().map_or(alphabet, |reduction| &reduction.kept);
    let nft = compose_and_find_bled(grammar, kept, idle, checked, settings);
    find_odd_results(grammar, &nft, checked, settings);
    if let [only] = &checked.rules[..] {
        return only.as_cascade();
    }
    let classification = Classification::of_stages(&stages, alphabet, budget);
    let subject = Subject::selection(cascade, grammar.rules(), RuleId::all(stages.len()), classification)
        .with_marks_apart(budget);
    let judgement = Judgement::of(Judgement::CASCADE, &subject, budget);
    let is_news =
        checked.rules.iter().all(|rule| rule.verdict.is_local()) && !expects_non_local(grammar, None);
    match grammar.rules().last().filter(|_| judgement.verdict.is_non_local() && is_news) {
        Some(last) => {
            let warning = non_local::cascade(grammar, &subject, &judgement, budget);
            with_warning(judgement, warning, last.name_span, &mut checked.findings)
        }
        None => judgement,
    }
}

/// Records the warning. A verdict whose witness the interpreter refutes is withdrawn.
fn with_warning(
    judgement: Judgement,
    warning: Result<Located<Finding>, Disagreement>,
    span: Span,
    findings: &mut Findings,
) -> Judgement {
    match warning {
        Ok(warning) => {
            findings.push(warning);
            judgement
        }
        Err(disagreement) => {
            findings.push(span.holding(Finding::Internal(disagreement)));
            Judgement::unknown(&judgement.name, Unknown::Withdrawn)
        }
    }
}

/// The verdicts on a machine, which has no rules to warn of.
pub fn check_machine(plan: &Plan, settings: &Settings) -> Checked {
    let (cascade, budget) = (&plan.cascade, settings.budget());
    let judge = |(id, stage): (RuleId, &Stage)| {
        settings.report(Task::ClassifyingRules, id.index(), cascade.stages.len());
        Judgement::of(&stage.name, &Subject::rule(cascade, &[], id, budget), budget)
    };
    let rules: Vec<Judgement> = RuleId::along(&cascade.stages).map(judge).collect();
    let whole = match &rules[..] {
        [only] => only.as_cascade(),
        _ => Judgement::of(Judgement::CASCADE, &Subject::whole(cascade, &[], budget), budget),
    };
    Checked {
        rules,
        cascade: Some(whole),
        passes: plan.sizes(),
        partial: cascade.partial,
        ..Checked::default()
    }
}
