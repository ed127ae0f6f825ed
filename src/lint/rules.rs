//! Warnings about single rules and classes.

use super::finding::Finding;
use crate::classify::Reduction;
use crate::compiler::Grammar;
use crate::diagnostic::{Located, Span};
use crate::fst::{Alphabet, Budget, Nft, TooLarge};
use crate::phonology::{Atom, Body, Mode, RuleId};
use crate::resolve::Class;
use crate::text::nfd;
use std::collections::BTreeMap;

/// The part of the budget for trying a rule on its whole alphabet, before that is reduced.
const QUICK_SHARE: usize = 100;

pub fn empty_classes(grammar: &Grammar) -> Vec<Located<Finding>> {
    let (scope, segments, stages) =
        (&grammar.resolved.scope, &grammar.cascade.segments, &grammar.cascade.stages);
    let is_empty_in =
        |atom: &Atom, alphabet: &Alphabet| !alphabet.iter().any(|segment| atom.admits(segment, segments));
    let outsider = |atom: &Atom| {
        Some(segments.brief(segments.iter().find(|&segment| atom.admits(segment, segments))?).to_string())
    };
    let (mut findings, mut empty_names) = (Vec::new(), Vec::new());
    // A rule that is not compiled might write a member.
    let is_judged = |class: &Class| !scope.is_standard(class.name.span) && grammar.stopped.is_none();
    for (key, class) in scope.classes.iter().filter(|(_, class)| is_judged(class)) {
        if let Some(atom) = class.atom().filter(|atom| is_empty_in(atom, &grammar.reachable)) {
            findings.push(
                class.definition.holding(Finding::EmptyClass {
                    class: class.name.text.clone(),
                    outsider: outsider(&atom),
                }),
            );
            empty_names.push(key);
        }
    }
    for (id, rule) in RuleId::along(grammar.rules()).take(stages.len()) {
        // A rule that scans its own output can meet what it writes.
        let scans_output = matches!(&rule.body, Body::Rewrite(rewrite) if rewrite.mode != Mode::Simultaneous);
        let alphabet = stages
            .get(id.index() + usize::from(scans_output))
            .map_or(&grammar.reachable, |stage| stage.alphabet());
        let (empty, filled): (Vec<&Atom>, Vec<&Atom>) =
            rule.atoms().into_iter().partition(|atom| is_empty_in(atom, alphabet));
        let mut passed: Vec<Span> = filled.iter().map(|atom| atom.span).collect();
        for atom in empty.into_iter().filter(|atom| atom.specifications().next().is_some()) {
            if !passed.contains(&atom.span)
                && !empty_names.contains(&&nfd(grammar.resolved.sources.excerpt(atom.span)))
            {
                findings.push(
                    atom.span
                        .holding(Finding::EmptyItem { rule: rule.name.clone(), outsider: outsider(atom) }),
                );
                passed.push(atom.span);
            }
        }
    }
    findings
}

/// Whether the rule changes no word. The writer's own record is exact but for metathesis of a
/// segment with itself, and the like.
pub fn is_idle(grammar: &Grammar, id: RuleId, budget: Budget) -> Result<bool, TooLarge> {
    let stage = &grammar.cascade.stages[id.index()];
    let is_idle_on = |alphabet: &Alphabet, budget: Budget| {
        let nft = stage.nft(alphabet, budget)?;
        Ok(nft.shortest_difference(&Nft::identity(alphabet), budget.beside(nft.bytes()))?.is_none())
    };
    if !grammar.effective[id.index()].contains(&true) {
        return Ok(true);
    }
    is_idle_on(stage.alphabet(), budget.divided(QUICK_SHARE)).or_else(|_: TooLarge| {
        let reduction = Reduction::if_worthwhile(&[stage], stage.alphabet(), budget);
        is_idle_on(reduction.as_ref().map_or(stage.alphabet(), |reduction| &reduction.kept), budget)
    })
}

pub fn idle_rule(grammar: &Grammar, id: RuleId) -> Located<Finding> {
    let (rule, stage) = (&grammar.rules()[id.index()], &grammar.cascade.stages[id.index()]);
    let absent = rule.sought().find(|&segment| !stage.alphabet().contains(segment));
    let outsider = absent.map(|segment| grammar.cascade.segments.brief(segment).to_string());
    rule.name_span.holding(Finding::IdleRule { rule: rule.name.clone(), outsider })
}

pub fn idle_clauses(grammar: &Grammar, id: RuleId) -> Vec<Located<Finding>> {
    let rule = &grammar.rules()[id.index()];
    let clauses = if let Body::Rewrite(rewrite) = &rule.body { &rewrite.clauses[..] } else { &[] };
    // A written clause may stand for several.
    let mut effective = BTreeMap::<Span, bool>::new();
    for (clause, changes) in clauses.iter().zip(&grammar.effective[id.index()]) {
        *effective.entry(clause.span).or_default() |= changes;
    }
    let idle = effective.into_iter().filter(|(_, changes)| !changes);
    idle.map(|(span, _)| span.holding(Finding::IdleClause { rule: rule.name.clone() })).collect()
}
