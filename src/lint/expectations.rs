//! Holds `expect` lines to the verdicts.

use super::finding::Finding;
use crate::classify::Answer;
use crate::compiler::Grammar;
use crate::diagnostic::Located;
use crate::evidence::{Judgement, Subject, Unknown};
use crate::fst::Budget;
use crate::phonology::RuleId;
use crate::resolve::{Claim, Expectation};
use crate::text::nfd;

/// The rule that an expectation is about; `None` for the cascade.
fn rule_of(grammar: &Grammar, expectation: &Expectation) -> Option<RuleId> {
    RuleId::along(grammar.rules())
        .find(|(_, rule)| Some(nfd(&rule.name)) == expectation.rule)
        .map(|(id, _)| id)
}

pub fn expects_non_local(grammar: &Grammar, rule: Option<RuleId>) -> bool {
    let mut expectations = grammar.resolved.expectations.iter();
    expectations
        .any(|expectation| expectation.claim == Claim::NonLocal && rule_of(grammar, expectation) == rule)
}

/// Classifies only what the `expect` lines name.
pub fn false_expectations(grammar: &Grammar, budget: Budget) -> Vec<Located<Finding>> {
    let (cascade, rules) = (&grammar.cascade, grammar.rules());
    judge_expectations(grammar, |rule| match (rule, &grammar.stopped) {
        (Some(id), _) if id.index() < cascade.stages.len() => {
            Judgement::without_tier("", &Subject::rule(cascade, rules, id, budget))
        }
        (_, Some(stopped)) => Judgement::unknown("", Unknown::NotCompiled(stopped.clone())),
        (_, None) => Judgement::without_tier("", &Subject::whole(cascade, rules, budget)),
    })
}

pub fn judge_expectations(
    grammar: &Grammar,
    judgement_of: impl Fn(Option<RuleId>) -> Judgement,
) -> Vec<Located<Finding>> {
    let judge = |expectation @ &Expectation { claim, k, span, .. }: &Expectation| {
        let rule = rule_of(grammar, expectation);
        let Judgement { verdict, unknown, .. } = judgement_of(rule);
        let within = |answer| match answer {
            Answer::Yes(least) => Some(k.is_none_or(|k| least <= k)),
            Answer::No => Some(false),
            Answer::Unknown => None,
        };
        let holds = match claim {
            Claim::Isl => within(verdict.isl()),
            Claim::LeftOsl => within(verdict.left_osl()),
            Claim::RightOsl => within(verdict.right_osl()),
            Claim::NonLocal => (verdict.is_local() || verdict.is_non_local()).then(|| verdict.is_non_local()),
        };
        let rule = rule.map(|id| grammar.rules()[id.index()].name.clone());
        let refuted_by = holds.map(|_| verdict).ok_or(unknown);
        (holds != Some(true)).then(|| span.holding(Finding::Expectation { rule, claim, k, refuted_by }))
    };
    grammar.resolved.expectations.iter().filter_map(judge).collect()
}
