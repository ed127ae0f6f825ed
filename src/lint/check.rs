//! Every verdict and every warning, and what a limit left unchecked.

use super::expectations::{Part, false_expectations, judge_expectations};
use super::finding::{Checked, Finding, Idle, Lint, Skipped};
use super::verdicts::{self, Space};
use super::{cascade, idle, items, mends, nearest, results, stranding, stress};
use crate::analysis::Chain;
use crate::compiler::Grammar;
use crate::diagnostic::Located;
use crate::fst::Budget;
use crate::parallel;
use crate::phonology::{Reach, RuleId};
use crate::runtime::PassSize;
use crate::settings::Settings;

type Findings = Vec<Located<Finding>>;

/// Finds nothing in a grammar that has errors.
pub fn check(grammar: &Grammar, space: Space, settings: &Settings) -> Checked {
    if grammar.has_errors() {
        return Checked::default();
    }
    let rules: Vec<RuleId> = RuleId::all(grammar.rules().len()).collect();
    let ((passes, whole), (mut checked, judged)) = parallel::both(
        settings.thread_count(),
        || (passes(grammar, settings), verdicts::whole(grammar, space, settings)),
        || (warnings(grammar, space, settings), verdicts::of_rules(grammar, &rules, space, settings)),
    );
    for (judgement, warning) in judged {
        checked.rules.push(judgement);
        // A rule that is applied again is warned of once.
        let is_news = |new: &Located<Finding>| {
            !checked
                .findings
                .iter()
                .any(|old| old.span == new.span && matches!(old.what, Finding::NonLocalRule { .. }))
        };
        let warning = warning.filter(is_news);
        checked.findings.extend(warning);
    }
    if let Some((judgement, warning)) =
        verdicts::of_parse(grammar, settings).filter(|_| space == Space::Inventory)
    {
        checked.parse = Some(judgement);
        checked.findings.extend(warning);
    }
    let (whole, warning) = verdicts::of_cascade(grammar, whole, &checked, space, settings);
    checked.findings.extend(warning);
    if space == Space::Inventory {
        let judgement_of = |part| match part {
            Part::Rule(rule) => Some(checked.rules[rule.index()].clone()),
            Part::Parse => checked.parse.clone(),
            Part::Cascade => Some(whole.clone()),
        };
        checked.findings.extend(judge_expectations(grammar, judgement_of, settings.budget()));
    }
    Checked { cascade: Some(whole), passes, ..checked }
}

/// Only what the `expect` lines name is classified. The grammar has no errors.
pub fn check_without_verdicts(grammar: &Grammar, settings: &Settings) -> Checked {
    let (passes, mut checked) = parallel::both(
        settings.thread_count(),
        || passes(grammar, settings),
        || warnings(grammar, Space::Inventory, settings),
    );
    checked.findings.extend(false_expectations(grammar, settings.budget()));
    Checked { passes, ..checked }
}

fn passes(grammar: &Grammar, settings: &Settings) -> Vec<PassSize> {
    if grammar.stopped.is_none() && !settings.is_cancelled() {
        grammar.plan(settings).sizes()
    } else {
        Vec::new()
    }
}

/// All but those about locality.
fn warnings(grammar: &Grammar, space: Space, settings: &Settings) -> Checked {
    const SAMPLE_WORDS: usize = 3_000;
    const ALLOWANCE_PER_STATE: usize = 5;
    let is_open = space == Space::Inventory && grammar.cascade.inventory.reach == Reach::Open;
    let (mut checked, chain) = (
        Checked { is_open, ..Checked::default() },
        cascade::chain(grammar, grammar.cascade.stages.len(), SAMPLE_WORDS, settings),
    );
    let idle = lint_rules(grammar, &chain, &mut checked, settings);
    if space == Space::Inventory && grammar.stopped.is_none() {
        let acting: Vec<RuleId> =
            RuleId::along(&idle).filter(|(_, is_idle)| !**is_idle).map(|(id, _)| id).collect();
        let allowance = settings.lowering_budget().states.saturating_mul(ALLOWANCE_PER_STATE);
        cascade::lint(grammar, &chain, &acting, allowance, &mut checked, settings);
        stranding::lint(grammar, &chain, &mut checked, settings.lowering_budget().beside(chain.bytes()));
    }
    checked
}

/// The warnings that cost next to nothing once the rules are lowered. [`check`] may find more.
pub fn quick_check(grammar: &Grammar, settings: &Settings) -> Findings {
    const STATES: usize = 2_000;
    const TRIED_RULES: usize = 10;
    let idle = idle::plainly_idle(grammar);
    let mut findings = about_single_rules(grammar, &idle, settings.lowering_budget());
    let made = RuleId::all(idle.len())
        .filter(|_| grammar.stopped.is_none())
        .map(|id| (id, results::odd_results(grammar, id)));
    for (id, made) in made.filter(|(_, made)| made.size() > 0).take(TRIED_RULES) {
        findings.extend(results::quickly(grammar, id, &made, Budget::of_states(STATES)));
    }
    if grammar.stopped.is_none() {
        findings.extend(stranding::quickly(grammar, Budget::of_states(STATES)));
    }
    findings
}

pub(super) fn about_single_rules(grammar: &Grammar, idle: &[bool], budget: Budget) -> Findings {
    let mut findings: Findings = RuleId::along(idle)
        .filter(|(id, _)| grammar.is_last_application(*id))
        .flat_map(|(id, &is_idle)| idle::findings(grammar, id, is_idle, budget))
        .collect();
    let explained = findings.iter().filter_map(|found| match &found.what {
        Finding::IdleRule { why: Idle::Item(span, _), .. }
        | Finding::IdleClause { why: Idle::Item(span, _), .. } => Some(*span),
        _ => None,
    });
    findings.extend(items::empty_items(grammar, &explained.collect()));
    // That the letters of a remark match nothing is no news beside the warning about the remark.
    findings.retain(|found| match &found.what {
        Finding::IdleRule { why: Idle::Item(span, _), .. }
        | Finding::IdleClause { why: Idle::Item(span, _), .. } => !grammar.resolved.scope.is_in_remark(*span),
        _ => true,
    });
    findings.extend(results::marked_twins(grammar));
    findings.extend(about_intent(grammar));
    findings
}

/// The warnings of a likely intent that need the rules to be run.
fn about_intent(grammar: &Grammar) -> Findings {
    let mut findings = Findings::new();
    for found in nearest::far_results(grammar) {
        findings.push(found.span.holding(Finding::FarNearest(found.what.into())));
    }
    for found in stress::several_stresses(grammar) {
        findings.push(found.span.holding(Finding::SeveralStresses(found.what.into())));
    }
    for found in mends::mends(&grammar.resolved) {
        // The warnings above already name a likelier cause.
        if findings.iter().all(|known| known.span != found.span) {
            findings.push(found.span.holding(Finding::Mend(found.what.into())));
        }
    }
    findings
}

/// The warnings about single rules. Returns, for each that is compiled, whether it changes nothing.
fn lint_rules(grammar: &Grammar, chain: &Chain, checked: &mut Checked, settings: &Settings) -> Vec<bool> {
    let mut idle = Vec::new();
    for (id, rule) in RuleId::along(grammar.rules()).take(grammar.cascade.stages.len()) {
        let is_idle = if chain.sample().is_used[id.index()] {
            Ok(false)
        } else {
            idle::is_idle(grammar, id, settings.lowering_budget())
        };
        idle.push(is_idle.unwrap_or_else(|limit| {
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
