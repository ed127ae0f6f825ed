//! Rules and clauses that can change nothing, and why.

use super::finding::{Finding, Idle};
use super::items::{Meeting, spelled_to_match};
use crate::compiler::Grammar;
use crate::diagnostic::{Located, Span};
use crate::fst::{Alphabet, Budget, Direction, Nft, Symbol, TooLarge};
use crate::lower::Reduction;
use crate::lower::{Activity, lower};
use crate::phonology::{Atom, Body, Clause, Manner, Output, Reach, RuleId, Written};
use std::collections::BTreeMap;

/// The part of the budget for trying a rule on its whole alphabet, before that is reduced.
const QUICK_SHARE: usize = 100;

/// For each rule, whether the writer's own record has it change nothing.
pub fn plainly_idle(grammar: &Grammar) -> Vec<bool> {
    grammar.activity.iter().map(|clauses| !clauses.contains(&Activity::Changes)).collect()
}

/// Whether the rule changes no word. The writer's own record is exact but for metathesis of a
/// segment with itself, and the like.
pub fn is_idle(grammar: &Grammar, id: RuleId, budget: Budget) -> Result<bool, TooLarge> {
    let stage = &grammar.cascade.stages[id.index()];
    let is_idle_on = |alphabet: &Alphabet, budget: Budget| {
        let nft = stage.nft(alphabet, budget)?;
        Ok(nft.shortest_difference(&Nft::identity(alphabet), budget.beside(nft.bytes()))?.is_none())
    };
    if !grammar.activity[id.index()].contains(&Activity::Changes) {
        return Ok(true);
    }
    is_idle_on(stage.alphabet(), budget.divided(QUICK_SHARE)).or_else(|_: TooLarge| {
        let reduction = Reduction::if_worthwhile(&[stage], stage.alphabet(), budget);
        is_idle_on(reduction.as_ref().map_or(stage.alphabet(), |reduction| &reduction.kept), budget)
    })
}

/// Where words may hold any spelling, what each clause does once the marks that the rule is about are
/// tried on every segment. If that is over the limit, nothing is claimed.
fn activity_with_marks(grammar: &Grammar, id: RuleId, budget: Budget) -> Vec<Activity> {
    let (rule, mut segments) = (&grammar.rules()[id.index()], grammar.cascade.segments.clone());
    let (alphabet, visible) = (
        grammar.cascade.stages[id.index()].alphabet(),
        rule.visible_features(segments.features.all()) - segments.layered_features(),
    );
    let marks = segments.diacritics.iter().filter(|(_, known)| !(known.change.features & visible).is_empty());
    let marks: Vec<_> = marks.map(|(mark, _)| mark).collect();
    let mut bases: Vec<Symbol> = rule
        .atoms()
        .into_iter()
        .flat_map(|atom| spelled_to_match(&atom.ignoring(segments.layered_features()), &mut segments))
        .collect();
    bases = alphabet.union(&bases.into_iter().collect()).symbols().to_vec();
    let pairs = bases
        .iter()
        .flat_map(|&base| marks.iter().map(move |&mark| (base, mark)))
        .take(crate::limits::SEGMENTS);
    let wider: Alphabet = pairs
        .map(|(base, mark)| segments.marked(base, &[mark], Written::InWord))
        .chain(bases.clone())
        .collect();
    let lowered = lower(rule, &wider, &mut segments, budget);
    lowered.map_or_else(
        |_| vec![Activity::Changes; grammar.activity[id.index()].len()],
        |lowered| lowered.activity,
    )
}

/// One warning for a rule that `is_idle`, and otherwise one for each idle clause.
pub fn findings(grammar: &Grammar, id: RuleId, mut is_idle: bool, budget: Budget) -> Vec<Located<Finding>> {
    let (rule, mut activity) = (&grammar.rules()[id.index()], grammar.activity[id.index()].clone());
    // An undeclared letter of another kind than the stand-in might be changed.
    if grammar.cascade.segments.stand_in.is_some() && rule.atoms().into_iter().any(Atom::asks_for_property) {
        return Vec::new();
    }
    if grammar.cascade.inventory.reach == Reach::Open
        && (is_idle || activity.iter().any(|own| *own != Activity::Changes))
    {
        activity = activity_with_marks(grammar, id, budget);
        is_idle = !activity.contains(&Activity::Changes);
    }
    let (meeting, name) = (Meeting::of(grammar, id), || rule.own_name().to_string());
    let clauses = match &rule.body {
        Body::Rewrite(rewrite) => &rewrite.clauses,
        Body::Search(_) if !is_idle => return Vec::new(),
        Body::Search(search) => {
            let needed = [&search.initiators, &search.terminators, &search.condition];
            let mut needed = needed
                .into_iter()
                .take(if search.edge_licenses { 1 } else { 3 })
                .filter(|atom| !atom.options.is_empty());
            let why = needed.find_map(|atom| Some(Idle::Item(atom.span, meeting.no_match(atom)?))).unwrap_or(
                match activity[0] {
                    Activity::HasNoSite => Idle::NoSite { has_exception: false, is_first: true },
                    _ => Idle::WritesTheSame,
                },
            );
            return vec![rule.name_span.holding(Finding::IdleRule { rule: name(), why })];
        }
    };
    // A written clause may stand for several.
    let mut written = BTreeMap::<Span, (Activity, &Clause)>::new();
    for (clause, &own) in clauses.iter().zip(&activity) {
        let known = written.entry(clause.span).or_insert((own, clause));
        *known = (known.0.max(own), clause);
    }
    let idle = written.into_iter().filter(|(_, (own, _))| is_idle || *own != Activity::Changes);
    let reasons: Vec<(Span, Idle)> = idle
        .map(|(span, (own, clause))| (span, reason(grammar, &meeting, clause, own, span == clauses[0].span)))
        .collect();
    let of_rule = is_idle.then(|| match &reasons[..] {
        [(_, only)] => only.clone(),
        _ => Idle::Clauses,
    });
    let of_clauses = reasons.into_iter().filter(|_| matches!(of_rule, None | Some(Idle::Clauses)));
    let mut findings: Vec<_> =
        of_clauses.map(|(span, why)| span.holding(Finding::IdleClause { rule: name(), why })).collect();
    findings.extend(of_rule.map(|why| rule.name_span.holding(Finding::IdleRule { rule: name(), why })));
    findings
}

fn reason(grammar: &Grammar, meeting: &Meeting, clause: &Clause, activity: Activity, is_first: bool) -> Idle {
    let segments = &grammar.cascade.segments;
    if activity == Activity::Changes && grammar.cascade.frame.is_some() {
        return Idle::NoParse;
    }
    if activity != Activity::HasNoSite {
        let sets_features = clause.replacements.iter().flat_map(|found| &found.output).any(|output| {
            matches!(
                output,
                Output::Changed(_, _, Manner::Exact | Manner::Nearest | Manner::NearestInGroup(_))
            )
        });
        let members: Alphabet = clause
            .replacements
            .iter()
            .flat_map(|found| &found.target)
            .flat_map(|atom| meeting.members(atom))
            .collect();
        let are_symbols = sets_features
            && members.size() > 0
            && members.iter().all(|member| segments.bundle(member).is_none());
        return if are_symbols { Idle::Symbols(segments.list(&members)) } else { Idle::WritesTheSame };
    }
    let in_targets = clause
        .replacements
        .iter()
        .map(|found| found.target.iter().find_map(|atom| Some((atom.span, meeting.no_match(atom)?))));
    let in_environments = clause
        .environments
        .iter()
        .map(|found| Direction::BOTH.into_iter().find_map(|side| meeting.obstacle(found.side(side), side)));
    let obstacles = in_targets.collect::<Option<Vec<_>>>().or_else(|| in_environments.collect());
    match obstacles.and_then(|obstacles| obstacles.into_iter().next()) {
        Some((span, why)) => Idle::Item(span, why),
        None => Idle::NoSite { has_exception: !clause.exceptions.is_empty(), is_first },
    }
}
