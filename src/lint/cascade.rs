//! Rules that the rules before them leave nothing to change.

use super::finding::{Checked, Finding, Lint, Skipped};
use crate::compiler::Grammar;
use crate::fst::{Alphabet, Nft, TooLarge};
use crate::lower::Composer;
use crate::phonology::{Reach, RuleId};
use crate::settings::{Settings, Task};

/// The part of the budget for comparing the cascade before and after one rule.
const COMPARISON_SHARE: usize = 16;

/// Composes the cascade, noting on the way each rule that makes no difference where it stands.
pub fn compose_and_find_bled(
    grammar: &Grammar,
    alphabet: &Alphabet,
    idle: &[bool],
    checked: &mut Checked,
    settings: &Settings,
) -> Result<Nft, TooLarge> {
    let (stages, budget) = (&grammar.cascade.stages, settings.budget());
    let (mut composer, mut stopped) = (Composer::new(alphabet, budget), None);
    for ((id, stage), rule) in RuleId::along(stages).zip(grammar.rules()) {
        settings.report(Task::ClassifyingCascade, id.index(), stages.len());
        let before = stopped.map_or_else(|| composer.add(stage), Err);
        stopped = before.as_ref().err().copied();
        let compare = |before: Nft| {
            let budget = budget.divided(COMPARISON_SHARE).beside(before.bytes() + composer.machine.bytes());
            before.shortest_difference(&composer.machine, budget)
        };
        match (id != RuleId::FIRST && !idle[id.index()]).then(|| before.and_then(compare)) {
            Some(Ok(None)) => checked.findings.push(rule.name_span.holding(Finding::NeverApplies {
                rule: rule.name.clone(),
                is_open: grammar.cascade.inventory.reach == Reach::Open,
            })),
            Some(Err(limit)) => checked.skip(Lint::NeverApplies, rule, Skipped::Limit(limit)),
            _ => {}
        }
    }
    stopped.map_or(Ok(composer.machine), Err)
}
