//! From a rule's patterns to its trackers and ways.

use super::machine::{Move, Piece, RegisterMachine, Sight, Slot, Tracker, Way};
use crate::fst::{Alphabet, Budget, Direction, Interner, Numbering, StateId, Symbol, TooLarge};
use crate::lower::classes::{AtomId, BindingsId, ClassId, Classes};
use crate::lower::context::ContextId;
use crate::lower::graph::{Gap, Graph, Node, NodeId};
use crate::lower::sites::{is_needed_early, uses};
use crate::phonology::{
    Atom, Clause, Edit, FeatureSet, Instructions, Matcher, Mode, Replacement, Rewrite, Segments, Source,
    Variable,
};
use std::cmp::Reverse;

/// A capture that any distance may separate from its target can need ever more.
const MOST_REGISTERS: u32 = 24;

/// An atom without its capture, and the variable under which the segment is held.
type Label = (AtomId, Option<Variable>);
/// A variable and a register. One variable may stand with several, which must then be equal.
type Tag = (Variable, u32);
/// A context, and on the side ahead the number of the replacement whose target was read with it.
type End = (ContextId, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Carried {
    bindings: BindingsId,
    tags: u32,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Match {
    end: End,
    bindings: BindingsId,
    tags: Vec<Tag>,
}

/// A machine that still lacks the results of its feature changes.
pub struct Outline<'a> {
    pub machine: RegisterMachine,
    /// Each change, with the atom of the target whose segments it meets. One of a captured context can meet any segment.
    changes: Vec<(Edit, Option<&'a Atom>)>,
}

struct Builder<'a, 'b> {
    rule: &'a Rewrite,
    classes: Classes<'b>,
    /// Each change, with the clause, replacement and place of its target, if it is made to the target.
    changes: Numbering<(Edit, Option<[usize; 3]>)>,
    /// Whether each part of an output must be known by the time its place is read, since marks may follow.
    in_place: bool,
    budget: Budget<'b>,
}

impl<'a> Outline<'a> {
    /// It reads the `alphabet`, and also has a class for each segment of `written`.
    pub fn of(
        rule: &'a Rewrite,
        [alphabet, overlooked, written]: [&Alphabet; 3],
        segments: &Segments,
        budget: Budget,
    ) -> Result<Outline<'a>, TooLarge> {
        let classes = Classes::new(rule.tier.as_ref(), overlooked);
        let mut builder =
            Builder { rule, classes, changes: Numbering::default(), in_place: overlooked.size() > 0, budget };
        let (ahead, behind) = (builder.graph(true, segments), builder.graph(false, segments));
        let mut sights = Vec::new();
        for segment in alphabet.union(written).iter() {
            let class = builder.classes.class_of(segment, segments, budget)?;
            sights.resize(segment.index(), Sight::OffTier);
            sights.push(match builder.classes.is_visible(class) {
                true => Sight::Class(class.0),
                false if overlooked.contains(segment) => Sight::Overlooked,
                false => Sight::OffTier,
            });
        }
        let ((ahead, sites), (behind, contexts)) = (builder.track(ahead)?, builder.track(behind)?);
        let (mut ways, mut bytes) = (Vec::new(), 0);
        for sites in &sites {
            let mut lists = Vec::new();
            for contexts in &contexts {
                let list = builder.ways(sites, contexts)?;
                bytes += size_of::<Vec<Way>>() + list.iter().map(Way::bytes).sum::<usize>();
                budget.admit(0, bytes / size_of::<Move>())?;
                lists.push(list);
            }
            lists.truncate(lists.iter().rposition(|list| !list.is_empty()).map_or(0, |last| last + 1));
            ways.push(lists);
        }
        let known = alphabet.union(written);
        let unstressed = known.iter().map(|segment| [segment, segments.unstressed(segment)]);
        let machine = RegisterMachine {
            direction: rule.mode.direction(),
            word_space: None,
            reads_output: rule.mode != Mode::Simultaneous,
            last_block: rule.clauses.last().map(|clause| clause.block).unwrap_or_default(),
            alphabet: alphabet.clone(),
            written: written.clone(),
            sights,
            classes: builder.classes.count(),
            ahead,
            behind,
            ways,
            changes: Vec::new(),
            unstressed: unstressed.filter(|[segment, plain]| segment != plain).collect(),
        };
        let atom = |[clause, replacement, place]: [usize; 3]| {
            &rule.clauses[clause].replacements[replacement].target[place]
        };
        let changes = builder.changes.values().iter().map(|&(edit, place)| (edit, place.map(atom)));
        Ok(Outline { machine, changes: changes.collect() })
    }

    /// What each change gives for each segment that it can meet. Some may occur in no word.
    pub fn results(&self, segments: &mut Segments) -> Vec<Vec<[Symbol; 2]>> {
        let RegisterMachine { alphabet, written, .. } = &self.machine;
        let results = self.changes.iter().map(|&(edit, atom)| {
            let read: Alphabet = match atom {
                Some(atom) => alphabet.iter().filter(|&segment| atom.admits(segment, segments)).collect(),
                None if self.machine.reads_output => alphabet.union(written),
                None => alphabet.clone(),
            };
            let met = read.with(read.iter().map(|segment| self.machine.held_for(segment)));
            met.iter().map(|segment| [segment, edit.apply(segment, segments)]).collect()
        });
        results.collect()
    }
}

/// A bare `$1` can only be what the target allows for it. Saying so spares holding any other segment.
fn narrowed(atom: &Atom, clause: &Clause, segments: &Segments) -> Vec<Matcher> {
    // A capture is compared without its stress, so what the target asks of stress does not hold of `$1`.
    let stress = segments.floating.stress;
    let is_unfit = |part: &Matcher| match part {
        Matcher::Probe(..) => true,
        Matcher::Exactly(_) => !stress.is_empty(),
        Matcher::Segment(named) => segments.unstressed(*named) != *named,
        Matcher::Features(values) => !(values.features() & stress).is_empty(),
        _ => false,
    };
    let defines = |other: &&Atom| {
        other.capture == atom.capture
            && other.options != [Matcher::Any]
            && other.variables().count() == 1
            && !other.options.iter().flat_map(Matcher::parts).any(is_unfit)
    };
    let definitions = clause.replacements.iter().map(|replacement| replacement.target.iter().find(defines));
    match definitions
        .collect::<Option<Vec<_>>>()
        .filter(|_| atom.capture.is_some() && atom.options == [Matcher::Any])
    {
        Some(definitions) => {
            definitions.into_iter().flat_map(|found| found.options.iter().cloned()).collect()
        }
        None => atom.options.clone(),
    }
}

/// The pairs that must be equal, if each variable is to stand for one segment.
fn agreements(mut slots: Vec<(Variable, Slot)>) -> Vec<[Slot; 2]> {
    slots.sort_unstable();
    slots.dedup();
    slots.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| [pair[0].1, pair[1].1]).collect()
}

fn slots([ahead, behind]: [&Match; 2]) -> impl Iterator<Item = (Variable, Slot)> {
    let held_ahead = ahead.tags.iter().map(|&(variable, register)| (variable, Slot::Ahead(register)));
    held_ahead.chain(behind.tags.iter().map(|&(variable, register)| (variable, Slot::Behind(register))))
}

impl Builder<'_, '_> {
    /// The variable under which a segment of the target is held, unless it can stay in the input.
    fn held_as(&self, clause: &Clause, replacement: &Replacement, place: usize) -> Option<Variable> {
        let capture = replacement.target[place].capture;
        match self.in_place && is_needed_early(replacement, place, self.rule.mode.direction()) {
            true => capture.or(Some(Variable::Place(place))),
            false => capture.filter(|&variable| uses(variable, clause, replacement) > 1),
        }
    }

    /// The contexts of one side, and the entry of each. The side ahead reads on through the target.
    fn graph(&mut self, is_ahead: bool, segments: &Segments) -> (Graph<Label, End>, Vec<NodeId>) {
        let direction = self.rule.mode.direction();
        let (side, mut graph, mut entries) =
            (if is_ahead { direction.opposite() } else { direction }, Graph::new(), Vec::new());
        for (context, environment) in ContextId::all(self.rule) {
            let clause = &self.rule.clauses[context.clause as usize];
            let held = |replacement: &Replacement| {
                Vec::from_iter(
                    (0..replacement.target.len()).map(|place| self.held_as(clause, replacement, place)),
                )
            };
            let held: Vec<_> = clause.replacements.iter().map(held).collect();
            let mut atom_id = |atom: &Atom| {
                self.classes.add_atom(Atom {
                    options: narrowed(atom, clause, segments),
                    capture: None,
                    span: atom.span,
                })
            };
            for (number, replacement) in
                clause.replacements.iter().enumerate().take(if is_ahead { usize::MAX } else { 1 })
            {
                let mut next = graph.add(Node::Accept((context, number)));
                for place in direction
                    .orient(&Vec::from_iter(0..replacement.target.len()))
                    .into_iter()
                    .filter(|_| is_ahead)
                {
                    next = graph
                        .add(Node::Read((atom_id(&replacement.target[place]), held[number][place]), next));
                }
                entries
                    .push(graph.build(environment.side(side), next, side, &mut |atom| {
                        (atom_id(atom), atom.capture)
                    }));
            }
        }
        (graph, entries)
    }

    /// The subset construction. Registers are numbered by age, so that a state has one form.
    fn track(
        &mut self,
        (graph, entries): (Graph<Label, End>, Vec<NodeId>),
    ) -> Result<(Tracker, Vec<Vec<Match>>), TooLarge> {
        let (budget, mut tags) = (self.budget, Interner::<Tag>::default());
        let nothing = Carried { bindings: BindingsId::EMPTY, tags: tags.intern(&[]) };
        let entries: Vec<_> = entries.into_iter().map(|entry| (entry, nothing)).collect();
        let fresh = graph.closure(entries.clone(), Gap::INNER, budget)?;
        let mut states = Interner::default();
        let number = |states: &mut Interner<(NodeId, Carried)>, mut threads: Vec<_>| {
            threads.extend(&fresh);
            threads.sort_unstable();
            threads.dedup();
            StateId(states.intern(&threads))
        };
        number(&mut states, graph.closure(entries, Gap::EDGE, budget)?);
        let (mut tracker, mut found, mut work) = (Tracker::default(), Numbering::default(), 0);
        while tracker.found.len() < states.count() {
            let threads = states.get(tracker.found.len() as u32).to_vec();
            let ended = threads.iter().filter_map(|&(node, carried)| match *graph.node(node) {
                Node::Accept(end) => {
                    Some(Match { end, bindings: carried.bindings, tags: tags.get(carried.tags).to_vec() })
                }
                _ => None,
            });
            tracker.found.push(found.number(ended.collect::<Vec<_>>()));
            let newest = in_use(&threads, &tags).count_ones();
            if newest > MOST_REGISTERS {
                return Err(TooLarge::Size(budget.states));
            }
            for class in (0..self.classes.count() as u32).map(ClassId) {
                let mut moved = Vec::new();
                for &(node, carried) in &threads {
                    let Node::Read((atom, variable), next) = *graph.node(node) else { continue };
                    self.classes.each_way(class, atom, carried.bindings, |bindings| {
                        let more =
                            variable.map(|variable| [tags.get(carried.tags), &[(variable, newest)]].concat());
                        moved.push((
                            next,
                            Carried { bindings, tags: more.map_or(carried.tags, |more| tags.intern(&more)) },
                        ))
                    });
                    budget.admit_bytes(self.classes.bytes() + tags.bytes() + size_of_val(&*moved))?;
                }
                let mut moved = graph.closure(moved, Gap::INNER, budget)?;
                let kept = in_use(&moved, &tags);
                for (_, carried) in &mut moved {
                    let renumbered =
                        |&(variable, register): &Tag| (variable, (kept & ((1 << register) - 1)).count_ones());
                    carried.tags =
                        tags.intern(&tags.get(carried.tags).iter().map(renumbered).collect::<Vec<_>>());
                }
                work += threads.len() + moved.len() + fresh.len();
                tracker.moves.push(Move { next: number(&mut states, moved), kept });
                budget.admit(states.count(), states.total_length().max(tracker.moves.len()))?;
                budget.admit_steps(work)?;
            }
        }
        Ok((tracker, found.values().to_vec()))
    }

    /// The halves of each environment, or of each exception, that agree with `bindings`.
    fn joined<'m>(
        &mut self,
        [sites, contexts]: [&'m [Match]; 2],
        is_wanted: impl Fn(End) -> bool,
        bindings: BindingsId,
    ) -> Result<Vec<([&'m Match; 2], BindingsId)>, TooLarge> {
        let mut joined = Vec::new();
        for ahead in sites.iter().filter(|site| is_wanted(site.end)) {
            let Some(bindings) = self.classes.merge(bindings, ahead.bindings) else { continue };
            let halves = contexts.iter().filter(|behind| behind.end.0 == ahead.end.0);
            joined.extend(halves.filter_map(|behind| {
                Some(([ahead, behind], self.classes.merge(bindings, behind.bindings)?))
            }));
            self.budget.admit(joined.len(), 0)?;
        }
        Ok(joined)
    }

    /// The first clause comes first, and of its targets the longest.
    fn ways(&mut self, sites: &[Match], contexts: &[Match]) -> Result<Vec<Way>, TooLarge> {
        let mut ranked = Vec::new();
        for (halves, bindings) in
            self.joined([sites, contexts], |end| !end.0.is_exception, BindingsId::EMPTY)?
        {
            let (ContextId { clause, .. }, number) = halves[0].end;
            let equal = agreements(slots(halves).collect());
            let is_own_exception =
                |(context, other): End| context.is_exception && (context.clause, other) == (clause, number);
            let exceptions =
                self.joined([sites, contexts], is_own_exception, bindings)?.into_iter().map(|(more, _)| {
                    let mut pairs = agreements(slots(halves).chain(slots(more)).collect());
                    pairs.retain(|pair| !equal.contains(pair));
                    pairs
                });
            let unless: Vec<_> = exceptions.collect();
            if unless.iter().all(|pairs| !pairs.is_empty()) {
                let written = &self.rule.clauses[clause as usize];
                let (length, output) =
                    (written.replacements[number].target.len(), self.pieces(halves, bindings));
                ranked.push((
                    clause,
                    Reverse(length),
                    Way { block: written.block, length, equal, unless, output },
                ));
            }
        }
        ranked.sort_unstable();
        ranked.dedup();
        Ok(ranked.into_iter().map(|(_, _, way)| way).collect())
    }

    fn pieces(&mut self, halves: [&Match; 2], bindings: BindingsId) -> Vec<Piece> {
        let (clause, number) = (halves[0].end.0.clause as usize, halves[0].end.1);
        let (written, direction) = (&self.rule.clauses[clause], self.rule.mode.direction());
        let replacement = &written.replacements[number];
        let in_register = |variable| {
            slots(halves)
                .find(|held| held.0 == variable)
                .expect("a checked clause binds what its output uses")
                .1
        };
        let of_target = |place: usize| {
            let distance =
                if direction == Direction::Left { place } else { replacement.target.len() - 1 - place };
            self.held_as(written, replacement, place).map_or(Slot::Target(distance as u32), in_register)
        };
        let of_target: Vec<Slot> = (0..replacement.target.len()).map(of_target).collect();
        let captured = |variable| {
            let place = replacement.target.iter().position(|atom| atom.capture == Some(variable));
            place.map_or_else(|| in_register(variable), |place| of_target[place])
        };
        // A rule with registers has no stable stress or tone.
        let instructions = Instructions::new(replacement, self.classes.bindings(bindings), FeatureSet::EMPTY);
        let mut pieces = Vec::new();
        for (index, instruction) in instructions.list().into_iter().enumerate() {
            let slot = match instruction.source {
                Source::Named(segment) => Slot::Known(segment),
                Source::Target(place) => of_target[place],
                Source::Captured(variable) => captured(variable),
            };
            let place = replacement.source_of(index).map(|place| [clause, number, place]);
            pieces.push(Piece {
                slot,
                change: instruction.edit.map(|edit| self.changes.number((edit, place))),
            });
        }
        direction.orient(&pieces)
    }
}

/// A bit for each register that some thread needs.
fn in_use(threads: &[(NodeId, Carried)], tags: &Interner<Tag>) -> u32 {
    threads.iter().flat_map(|thread| tags.get(thread.1.tags)).fold(0, |bits, tag| bits | 1 << tag.1)
}
