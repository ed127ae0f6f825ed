//! Items and classes that no segment can match.

use super::finding::{Finding, NoMatch};
use crate::compiler::Grammar;
use crate::diagnostic::{Located, Span};
use crate::fst::{Alphabet, Direction, Symbol};
use crate::phonology::{
    Atom, Body, Environment, Matcher, Mode, Origin, Pattern, Reach, Rule, RuleId, Segments,
};
use crate::resolve::Class;
use crate::text::nfd;
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// The segments that a rule can meet.
pub struct Meeting<'a> {
    grammar: &'a Grammar,
    alphabet: &'a Alphabet,
    /// The same in their places, if the rule asks for those.
    placed: Option<Alphabet>,
    tier: Option<&'a Atom>,
}

/// Where words may hold any spelling: each base with the marks that give it the item's values.
pub fn spelled_to_match(atom: &Atom, segments: &mut Segments) -> Vec<Symbol> {
    let bases: Vec<Symbol> = segments.declared().collect();
    let pairs = atom.specifications().flat_map(|values| bases.iter().map(|&base| (base, values.fixed)));
    pairs.filter_map(|(base, values)| segments.given_values(base, values, false)).collect()
}

impl<'a> Meeting<'a> {
    pub fn of(grammar: &'a Grammar, id: RuleId) -> Meeting<'a> {
        let rewrite =
            if let Body::Rewrite(rewrite) = &grammar.rules()[id.index()].body { Some(rewrite) } else { None };
        // A rule that scans its own output can meet what it writes.
        let scans_output = rewrite.is_some_and(|rewrite| rewrite.mode != Mode::Simultaneous);
        let next = grammar.cascade.stages.get(id.index() + usize::from(scans_output));
        let alphabet = next.map_or(&grammar.reachable, |stage| stage.alphabet());
        let own = grammar
            .cascade
            .stages
            .get(id.index())
            .and_then(|stage| stage.alone.as_ref())
            .filter(|alone| alone.is_placed);
        let placed = own
            .map(|alone| alone.stage.alphabet().with(alone.stage.written().iter().filter(|_| scans_output)));
        Meeting { grammar, alphabet, placed, tier: rewrite.and_then(|rewrite| rewrite.tier.as_ref()) }
    }

    pub fn members(&self, atom: &Atom) -> impl Iterator<Item = Symbol> {
        self.alphabet.iter().filter(|&segment| atom.admits(segment, &self.grammar.cascade.segments))
    }

    pub fn no_match(&self, atom: &Atom) -> Option<NoMatch> {
        let segments = &self.grammar.cascade.segments;
        let unplaced = |atom: &Atom| atom.ignoring(segments.position_features());
        // Words of an open inventory may have other segments, in other places.
        let placed = self.placed.as_ref().filter(|_| self.grammar.cascade.inventory.reach != Reach::Open);
        let is_misplaced =
            placed.is_some_and(|placed| !placed.iter().any(|segment| atom.admits(segment, segments)));
        self.no_segment(&unplaced(atom), self.tier.map(unplaced).as_ref())
            .or(is_misplaced.then_some(NoMatch::Place))
    }

    fn no_segment(&self, atom: &Atom, tier: Option<&Atom>) -> Option<NoMatch> {
        let segments = &self.grammar.cascade.segments;
        let is_on_tier =
            |segment, segments: &Segments| tier.is_none_or(|tier| tier.admits(segment, segments));
        let may_be_undeclared = segments.stand_in.is_some() && atom.asks_for_property();
        if may_be_undeclared || self.members(atom).any(|segment| is_on_tier(segment, segments)) {
            return None;
        }
        if self.grammar.cascade.inventory.reach == Reach::Open {
            let mut segments = segments.clone();
            let spelled: Vec<_> = [atom]
                .into_iter()
                .chain(tier)
                .flat_map(|item| spelled_to_match(item, &mut segments))
                .collect();
            if spelled
                .into_iter()
                .any(|segment| atom.admits(segment, &segments) && is_on_tier(segment, &segments))
            {
                return None;
            }
        }
        let is_known = |&segment: &Symbol| {
            segments.find(segments.name(segment)).is_some() || segments.origin(segment) == Origin::Unnamed
        };
        let name = |segment| segments.brief(segment).to_string();
        Some(
            match (
                &atom.options[..],
                segments.iter().filter(is_known).find(|&segment| atom.admits(segment, segments)),
            ) {
                _ if self.members(atom).next().is_some() => NoMatch::OffTier,
                _ if self.grammar.cascade.overlooks_stress && asks_for_stress(atom, segments) => {
                    NoMatch::Stress
                }
                (&[Matcher::Segment(segment)], _) => NoMatch::Absent(name(segment)),
                (_, Some(outsider)) => NoMatch::Outsider(name(outsider)),
                (_, None) => NoMatch::Values,
            },
        )
    }

    /// An item without which the pattern cannot match, and that nothing matches.
    pub fn obstacle(&self, pattern: &Pattern, side: Direction) -> Option<(Span, NoMatch)> {
        match pattern {
            Pattern::Atom(atom) | Pattern::Syllable(atom) => self.no_match(atom).map(|why| (atom.span, why)),
            Pattern::Edge(..) | Pattern::Boundary(_) | Pattern::Star(..) => None,
            Pattern::Choice(options) => options
                .iter()
                .map(|option| self.obstacle(option, side))
                .collect::<Option<Vec<_>>>()?
                .into_iter()
                .next(),
            Pattern::Sequence(parts) => beyond_edge(parts, side)
                .map(|span| (span, NoMatch::BeyondEdge))
                .or_else(|| parts.iter().find_map(|part| self.obstacle(part, side))),
        }
    }
}

fn asks_for_stress(atom: &Atom, segments: &Segments) -> bool {
    let stress = segments.features.find("stress");
    atom.specifications()
        .any(|values| stress.is_some_and(|stress| values.fixed.values.value(stress) == Some(true)))
}

/// The first item that must be matched after the edge of the word, going outwards on this side.
fn beyond_edge(parts: &[Pattern], side: Direction) -> Option<Span> {
    let outwards = side.opposite().orient(&parts.iter().collect::<Vec<_>>());
    let mut beyond = outwards.into_iter().skip_while(|part| !matches!(part, Pattern::Edge(..)));
    Some(beyond.find(|part| part.needs_segment())?.atoms().next()?.span)
}

fn items_beyond_edge(rule: &Rule) -> impl Iterator<Item = Span> {
    let environments =
        rule.clauses().iter().flat_map(|clause| clause.environments.iter().chain(&clause.exceptions));
    let sides = environments
        .flat_map(|environment: &Environment| Direction::BOTH.map(|side| (environment.side(side), side)));
    sides.flat_map(|(context, side)| {
        context.parts().into_iter().filter_map(move |part| {
            if let Pattern::Sequence(parts) = part { beyond_edge(parts, side) } else { None }
        })
    })
}

/// `explained` are the items that another warning names.
pub fn empty_items(grammar: &Grammar, explained: &FxHashSet<Span>) -> Vec<Located<Finding>> {
    let (scope, sources) = (&grammar.resolved.scope, &grammar.resolved.sources);
    let (mut findings, mut empty_names) = (Vec::new(), Vec::new());
    // A rule that is not compiled might write a member.
    let is_judged = |class: &Class| !scope.is_standard(class.name.span) && grammar.stopped.is_none();
    for (key, class) in scope.classes.iter().filter(|(_, class)| is_judged(class)) {
        let anywhere = Meeting { grammar, alphabet: &grammar.reachable, placed: None, tier: None };
        let is_of_marks =
            |atom: &Atom| atom.named().any(|named| grammar.cascade.segments.is_transparent(named));
        if let Some(why) =
            class.atom().filter(|atom| !is_of_marks(atom)).and_then(|atom| anywhere.no_match(&atom))
        {
            findings
                .push(class.definition.holding(Finding::EmptyClass { class: class.name.text.clone(), why }));
            empty_names.push(key);
        }
    }
    let names: BTreeMap<Span, Symbol> =
        scope.mentions.iter().filter_map(|(span, mention)| Some((*span, mention.segment()?))).collect();
    let lowered = RuleId::along(grammar.rules()).take(grammar.cascade.stages.len());
    for (id, rule) in lowered.filter(|(id, _)| grammar.is_last_application(*id)) {
        let meeting = Meeting::of(grammar, id);
        let mut judged: Vec<_> =
            rule.atoms().into_iter().map(|atom| (atom.span, meeting.no_match(atom))).collect();
        // A list in a target is one item, but each name in it is asked about.
        let lists: BTreeSet<Span> = rule
            .atoms()
            .into_iter()
            .filter(|atom| atom.options.len() > 1 && meeting.no_match(atom).is_none())
            .map(|atom| atom.span)
            .collect();
        for list in lists {
            let members =
                names.range(Span { end: 0, ..list }..).take_while(|(span, _)| list.contains(**span));
            judged.extend(members.map(|(&span, &segment)| {
                (span, meeting.no_match(&Atom::of(Matcher::Segment(segment), span)))
            }));
        }
        // The members of a named class share its place, and one that matches is enough.
        let mut passed: FxHashSet<Span> =
            judged.iter().filter(|(_, why)| why.is_none()).map(|(span, _)| *span).collect();
        let empty = judged.into_iter().filter_map(|(span, why)| Some((span, why?)));
        let empty: Vec<_> = empty
            .filter(|(span, _)| !empty_names.contains(&&nfd(sources.excerpt(*span))) && passed.insert(*span))
            .collect();
        let beyond: BTreeSet<Span> = items_beyond_edge(rule).collect();
        for (span, why) in empty.into_iter().chain(beyond.into_iter().map(|span| (span, NoMatch::BeyondEdge)))
        {
            let is_class = matches!(why, NoMatch::Values | NoMatch::Outsider(_) | NoMatch::Stress);
            if (is_class || !explained.contains(&span)) && !scope.is_in_remark(span) {
                findings.push(span.holding(Finding::EmptyItem { rule: rule.own_name().to_string(), why }));
            }
        }
    }
    findings
}
