//! The second pass of a rewrite rule: along the scan, it follows the context behind and writes.

use super::blocks::{Finder, Tokens};
use super::classes::Classes;
use super::context::{ContextAutomaton, ContextState};
use super::lookahead::{self, Lookahead, SitesId};
use super::selection::Selection;
use super::sites::{ChangeId, Chooser, Piece, Rewriting, shapes};
use super::{Activity, Choosing, Effects, Failure, Lowered, Mechanism, SegmentRoles};
use crate::fst::search::Frontier;
use crate::fst::weights::STEPS_PER_NODE;
use crate::fst::{
    Alphabet, Budget, Direction, Nft, Numbering, Pass, StateId, Symbol, TooLarge, Transducer, Word,
    table_bytes,
};
use crate::limits;
use crate::phonology::{Block, Mode, Modifier, Place, Rewrite, Segments, Stability};
use rustc_hash::FxHashMap;
use std::rc::Rc;

const BYTES_PER_EFFECT: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct RewritingId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Phase {
    AtGap,
    /// Still in the gap, past its insertion and some marks.
    AmongMarks,
    Rewriting(RewritingId),
}

/// The context behind, what the scan is in the middle of, and the block whose clauses apply.
type State = (ContextState, Phase, Block);
/// A gap, and whether an insertion is sought there.
type Choice = (ContextState, SitesId, Block, bool);

/// Whether the insertion is meant, and whether the rewriting.
type Sites = [bool; 2];
/// What an optional rule can decline at one segment. Any other rule has only the first.
const WAYS: [Sites; 4] = [[false, false], [false, true], [true, false], [true, true]];

struct Writer<'a> {
    mode: Mode,
    /// What the segments say of their places. If anything, so do those that are written.
    asks: Place,
    stability: Stability,
    /// Whether each part of an output is written just where the segment that it replaces is read.
    in_place: bool,
    /// The transparent marks that the rule does not name. They stay where they stood.
    overlooked: &'a Alphabet,
    segments: &'a mut Segments,
    classes: Classes<'a>,
    behind: ContextAutomaton,
    lookahead: &'a Lookahead,
    chooser: Chooser<'a>,
    /// A long replacement has one for each segment of its target, so they are not stored twice.
    rewritings: Numbering<Rc<Rewriting>>,
    choices: FxHashMap<Choice, Option<RewritingId>>,
    changed: FxHashMap<(ChangeId, Symbol), Symbol>,
    /// In the step that is being built: what the rule declines, and what it has had a site for.
    declined: Sites,
    offered: Sites,
    activity: Vec<Activity>,
    effects: Option<&'a mut Effects>,
    /// What is left beside the search and the machine so far.
    budget: Budget<'a>,
}

/// The words that a rule is lowered for, where its segments have places.
#[derive(Clone, Copy, Default)]
pub struct Parsed<'a> {
    pub asks: Place,
    /// If there are any, the rule is defined just on what these passes write, and else on every string.
    pub parser: &'a [Pass],
    /// The stress and tone that the writer leaves behind as stranded symbols, when their vowel is gone.
    pub stability: Stability,
}

pub fn lower(
    rule: &Rewrite,
    alphabets: [&Alphabet; 2],
    segments: &mut Segments,
    effects: Option<&mut Effects>,
    budget: Budget,
) -> Result<Lowered, Failure> {
    lower_parsed(rule, alphabets, Parsed::default(), segments, effects, budget)
}

pub fn lower_parsed(
    rule: &Rewrite,
    [alphabet, overlooked]: [&Alphabet; 2],
    Parsed { asks, parser, stability }: Parsed,
    segments: &mut Segments,
    effects: Option<&mut Effects>,
    budget: Budget,
) -> Result<Lowered, Failure> {
    let stable = segments.floating.stable_features(stability);
    let in_place = overlooked.size() > 0 || asks != Place::NONE || !stable.is_empty();
    let direction = rule.mode.direction();
    let mut classes = Classes::new(rule.tier.as_ref(), overlooked);
    let shapes = shapes(rule, in_place, &mut classes);
    let mut behind = ContextAutomaton::new(rule, direction, &mut classes, budget)?;
    let ahead = ContextAutomaton::new(rule, direction.opposite(), &mut classes, budget)?;
    let selection = Selection::of(rule, &shapes, &mut classes, budget)?;
    let (marker, mut lookahead) = lookahead::build(&shapes, ahead, &mut classes, alphabet, segments, budget)?;
    let chooser = Chooser { shapes, changes: Numbering::default(), direction, stable };
    // These are in the directions of a scan from the left.
    let mut before = vec![Pass { direction: Direction::Right, machine: marker }];
    if let Some(selection) = selection {
        let room = budget.beside(lookahead.bytes() + before[0].machine.bytes());
        before.extend(selection.build(
            &mut lookahead,
            (&mut behind, &chooser),
            &mut classes,
            segments,
            room,
        )?);
    }
    let mut writer = Writer {
        mode: rule.mode,
        asks,
        stability,
        in_place,
        overlooked,
        segments,
        classes,
        behind,
        lookahead: &lookahead,
        chooser,
        rewritings: Numbering::default(),
        choices: FxHashMap::default(),
        changed: FxHashMap::default(),
        declined: [false; 2],
        offered: [false; 2],
        activity: vec![Activity::HasNoSite; rule.clauses.len()],
        effects,
        budget,
    };
    let last_block = rule.clauses.last().map(|clause| clause.block).unwrap_or_default();
    let (tokens, room) =
        (Tokens::after(lookahead.marked.count(), last_block)?, budget.beside(lookahead.bytes()));
    if last_block > Block(0) {
        let Writer { behind, classes, chooser, segments, .. } = &mut writer;
        before.push(Pass::left(
            Finder { lookahead: &lookahead, behind, classes, chooser }.build(tokens, segments, room)?,
        ));
        before.push(Pass { direction: Direction::Right, machine: tokens.carrier(room)? });
    }
    let room = room.beside(before.iter().map(|pass| pass.machine.bytes()).sum());
    let turned = |side| if side == Direction::Left { direction } else { direction.opposite() };
    let parser =
        parser.iter().map(|pass| Pass { direction: turned(pass.direction), machine: pass.machine.clone() });
    let markings = markings(parser.collect(), &before, room)?;
    let machine = writer.build(&markings, tokens, None, room)?.merged();
    let declines = rule.modifiers.contains(&Modifier::Optional).then(|| tokens.declines());
    let chooser = declines
        .map(|declines| writer.build(&markings, tokens, Some(declines), room.beside(machine.bytes())));
    let chooser = chooser.transpose()?.map(|machine| machine.merged());
    let written = chooser.as_ref().unwrap_or(&machine).output_alphabet();
    let class = |segment| Ok((segment, writer.classes.class_of(segment, writer.segments, budget)?.0));
    let classes = alphabet.union(&written).iter().map(class).collect::<Result<_, TooLarge>>()?;
    let mut changes: Vec<_> =
        writer.changed.iter().map(|(&(change, from), &to)| (change.0, from, to)).collect();
    changes.sort_unstable();
    let activity = writer.activity;
    before.iter_mut().for_each(|pass| pass.direction = turned(pass.direction));
    let choosing = chooser.zip(declines).map(|(machine, declines)| Choosing {
        passes: before.iter().cloned().chain([Pass { direction, machine }]).collect(),
        writer: before.len(),
        declines,
    });
    let passes = match &before[..] {
        [only] if only.machine.state_count() == 1 => {
            vec![Pass { direction, machine: only.machine.compose(&machine, budget)? }]
        }
        _ => before.into_iter().chain([Pass { direction, machine }]).collect(),
    };
    let roles = SegmentRoles { classes, changes, ..SegmentRoles::default() };
    Ok(Lowered {
        mechanism: Mechanism::Passes(passes.into()),
        choosing,
        written,
        activity,
        roles,
        alone: None,
    })
}

impl<'a> Writer<'a> {
    /// What is left for the context automaton, which counts itself and the classes.
    fn room(&self) -> Budget<'a> {
        let choices = table_bytes::<(Choice, Option<RewritingId>)>(self.choices.len());
        let changes =
            table_bytes::<((ChangeId, Symbol), Symbol)>(self.changed.len()) + self.chooser.changes.bytes();
        self.budget.beside(choices + changes + self.rewritings.bytes())
    }

    /// Walks the markings that real words have, so every arc built here occurs in some word.
    fn build(
        &mut self,
        markings: &Nft,
        tokens: Tokens,
        declines: Option<[Symbol; 2]>,
        budget: Budget<'a>,
    ) -> Result<Transducer, Failure> {
        let (marked, has_blocks) = (&self.lookahead.marked, tokens.has_blocks());
        let marks = if has_blocks { tokens.with_marks() } else { tokens.marks().collect() };
        let mut machine = Transducer::new(marks.with(declines.into_iter().flatten()));
        // Where a token comes first, the start reads nothing else.
        let unread = Block(if has_blocks { u32::MAX } else { 0 });
        let mut states: Numbering<(State, Sites)> =
            Numbering::starting_with(((ContextState::AT_EDGE, Phase::AtGap, unread), WAYS[0]));
        let past_token = |(guess, written): (StateId, &[Symbol])| {
            let Some(&token) = written.first() else { return (StateId::START, guess) };
            let state =
                StateId(states.number(((ContextState::AT_EDGE, Phase::AtGap, tokens.block(token)), WAYS[0])));
            machine.set_arc(StateId::START, token, &[], state);
            (state, guess)
        };
        let mut frontier = Frontier::new(markings.starts().map(past_token).collect::<Vec<_>>());
        let (mut output, mut work) = (Word::new(), 0);
        while let Some((number, (state, guess))) = frontier.visit() {
            let (scan @ (context, phase, block), _) = *states.value(state.0);
            for &declined in &WAYS[..if declines.is_some() { WAYS.len() } else { 1 }] {
                let read = || {
                    declines
                        .into_iter()
                        .flatten()
                        .zip(declined)
                        .filter(|(_, is_read)| *is_read)
                        .map(|(symbol, _)| symbol)
                };
                // The state after the symbols that decline, which is made only if there is something to decline.
                let source = |machine: &mut Transducer, states: &mut Numbering<(State, Sites)>| {
                    read().enumerate().fold(state, |from, (count, symbol)| {
                        let is_last = count + 1 == read().count();
                        let to = StateId(states.number((scan, [declined[0], declined[1] && is_last])));
                        machine.set_arc(from, symbol, &[], to);
                        to
                    })
                };
                let known = |machine: &Transducer, mark| {
                    machine.next(read().try_fold(state, |from, symbol| machine.next(from, symbol))?, mark)
                };
                self.declined = declined;
                if let Some(last) =
                    markings.final_output(guess).filter(|_| !matches!(phase, Phase::Rewriting(_)))
                {
                    self.begin(&mut output);
                    let at_end = self.lookahead.at_end(self.behind.is_at_boundary(context));
                    // A consuming rule has a mark for the last gap.
                    let sites = last.first().map_or(at_end, |mark| marked.value(mark.0).1);
                    if phase == Phase::AtGap {
                        self.insert(context, sites, block, &mut output)
                            .map_err(|failure| self.locate(failure, frontier.path(number)))?;
                    }
                    if let Some(&mark) = last.first() {
                        let end = StateId(
                            states.number(((ContextState::AT_EDGE, Phase::AmongMarks, block), WAYS[0])),
                        );
                        machine.set_arc(state, mark, &output, end);
                        machine.set_final(end, &[]);
                    } else if self.declines_sites() {
                        let source = source(&mut machine, &mut states);
                        machine.set_final(source, &output);
                    }
                }
                for arc in markings.arcs(guess) {
                    let mark = markings.word(arc.output)[0];
                    let mut next = known(&machine, mark);
                    if next.is_none() {
                        // Merging copies the machine.
                        self.budget = budget.beside(
                            markings.bytes() + frontier.bytes() + states.bytes() + 2 * machine.bytes(),
                        );
                        self.room().admit_bytes(self.behind.bytes() + self.classes.bytes())?;
                        self.begin(&mut output);
                        let after =
                            self.step(scan, *marked.value(mark.0), &mut output).map_err(|failure| {
                                let ending = markings.shortest_ending([arc.next]).unwrap_or_default();
                                self.locate(
                                    failure,
                                    [frontier.path(number), vec![arc.input], ending].concat(),
                                )
                            })?;
                        if self.declines_sites() {
                            let (source, target) =
                                (source(&mut machine, &mut states), StateId(states.number((after, WAYS[0]))));
                            self.budget.admit(states.count(), states.count() * marked.count())?;
                            machine.set_arc(source, mark, &output, *next.insert(target));
                        }
                    }
                    next.into_iter().for_each(|next| _ = frontier.reach(number, arc.input, (next, arc.next)));
                }
                work += markings.arcs(guess).len();
            }
            self.budget.admit_steps(work.max(frontier.nodes().count() * STEPS_PER_NODE))?;
            budget.admit_bytes(markings.bytes() + frontier.bytes())?;
        }
        Ok(machine)
    }

    fn begin(&mut self, output: &mut Word) {
        output.clear();
        self.offered = [false; 2];
    }

    /// Whether all that was declined in this step was there to decline.
    fn declines_sites(&self) -> bool {
        self.declined.iter().zip(self.offered).all(|(declined, offered)| offered || !declined)
    }

    fn locate(&self, failure: Failure, scanned: Word) -> Failure {
        let direction = self.mode.direction();
        match failure {
            Failure::Ambiguous { clause, outputs, .. } => Failure::Ambiguous {
                clause,
                word: direction.orient(&scanned),
                outputs: outputs.map(|output| direction.orient(&output)),
            },
            other => other,
        }
    }

    fn step(
        &mut self,
        (mut context, mut phase, block): State,
        (segment, sites): (Symbol, SitesId),
        output: &mut Word,
    ) -> Result<State, Failure> {
        let (is_mark, place, room) =
            (self.overlooked.contains(segment), self.segments.place(segment), self.budget);
        context = self.behind.entering(context, place, room)?;
        // An insertion stands before the marks of its gap, and so a scan from the right passes them first.
        if phase == Phase::AtGap && sites != SitesId::NONE && !(is_mark && self.mode == Mode::RightToLeft) {
            context = self.insert(context, sites, block, output)?;
            context = self.behind.entering(context, place, room)?;
            phase = Phase::AmongMarks;
        }
        if is_mark {
            output.push(segment);
            return Ok((self.behind.leaving(context, place, room)?, phase, block));
        }
        let mut rewriting = match phase {
            Phase::Rewriting(current) => Some(current),
            _ if sites == SitesId::NONE => None,
            _ => self.take((context, sites, block, false))?,
        };
        let inserted = output.len();
        let stranded = rewriting.map(|current| self.stranded(current, segment)).unwrap_or_default();
        match rewriting {
            Some(current) => {
                rewriting = self.feed(current, segment, output)?;
                if let Some(effects) = self
                    .effects
                    .as_mut()
                    .filter(|_| rewriting.is_none() && phase != Phase::Rewriting(current))
                {
                    effects.insert((segment, self.mode.direction().orient(&output[inserted..])));
                    self.budget.admit_bytes(effects.len() * BYTES_PER_EFFECT)?;
                }
            }
            None => output.push(segment),
        }
        let seen = if self.mode == Mode::Simultaneous { &[segment] } else { &output[inserted..] };
        context = self.follow(context, seen)?;
        // No context sees a stranded symbol. It stands to the left of what is written for its vowel.
        let left_end = if self.mode == Mode::RightToLeft { output.len() } else { inserted };
        output.splice(left_end..left_end, stranded);
        Ok((
            self.behind.leaving(context, place, room)?,
            rewriting.map_or(Phase::AtGap, Phase::Rewriting),
            block,
        ))
    }

    /// The stranded symbols that this segment of the target leaves behind.
    fn stranded(&mut self, current: RewritingId, segment: Symbol) -> Word {
        let rewriting = self.rewritings.value(current.0);
        let is_kept = rewriting.is_syllable
            && !self.segments.place(segment).has(Place::HEAD)
            && !rewriting.outputs[0].is_empty();
        if rewriting.strands && !is_kept {
            self.segments.stranded_from(segment, self.stability)
        } else {
            Word::new()
        }
    }

    fn follow(&mut self, context: ContextState, seen: &[Symbol]) -> Result<ContextState, TooLarge> {
        seen.iter().try_fold(context, |context, &segment| {
            let room = self.room();
            let class = self.classes.class_of(segment, self.segments, room)?;
            self.behind.step(context, class, &mut self.classes, room)
        })
    }

    /// The site, unless it is declined.
    fn take(&mut self, choice @ (.., inserting): Choice) -> Result<Option<RewritingId>, TooLarge> {
        let (chosen, kind) = (self.choose(choice)?, usize::from(!inserting));
        self.offered[kind] = chosen.is_some();
        Ok(chosen.filter(|_| !self.declined[kind]))
    }

    fn choose(
        &mut self,
        choice @ (context, sites, block, inserting): Choice,
    ) -> Result<Option<RewritingId>, TooLarge> {
        if let Some(&known) = self.choices.get(&choice) {
            return Ok(known);
        }
        let (behind, room) =
            (self.behind.matched(context).collect::<Vec<_>>(), self.room().beside(self.behind.bytes()));
        let chosen = self.chooser.choose(
            self.lookahead.sites.value(sites.0),
            &behind,
            |shape| shape.block == block && shape.target.is_empty() == inserting,
            &mut self.classes,
            room,
        )?;
        let chosen = chosen.map(|rewriting| self.number(rewriting));
        self.choices.insert(choice, chosen);
        Ok(chosen)
    }

    fn note(&mut self, clause: u32, changes: bool) {
        let known = &mut self.activity[clause as usize];
        *known = if changes { Activity::Changes } else { Activity::WritesTheSame.max(*known) };
    }

    fn number(&mut self, rewriting: Rewriting) -> RewritingId {
        RewritingId(self.rewritings.number_holding(rewriting.into(), |shared| shared.bytes() / 2))
    }

    fn insert(
        &mut self,
        context: ContextState,
        sites: SitesId,
        block: Block,
        output: &mut Word,
    ) -> Result<ContextState, Failure> {
        let Some(chosen) = self.take((context, sites, block, true))? else { return Ok(context) };
        let mut insertion = Rewriting::clone(self.rewritings.value(chosen.0));
        for piece in insertion.outputs.iter_mut().flatten() {
            if let Piece::Foreseen(captured, change) = *piece {
                *piece = Piece::Known(self.change(change, captured)?);
            }
        }
        insertion.outputs.sort_unstable();
        insertion.outputs.dedup();
        output.extend(finish(&insertion)?);
        self.note(insertion.clause, !output.is_empty());
        self.give_places(output, None);
        Ok(if self.mode == Mode::Simultaneous { context } else { self.follow(context, output)? })
    }

    /// Reads one segment of the target. Writes what takes its place if that is known, and all the rest at the end.
    fn feed(
        &mut self,
        current: RewritingId,
        segment: Symbol,
        output: &mut Word,
    ) -> Result<Option<RewritingId>, Failure> {
        let (mut rewriting, place) =
            (Rewriting::clone(self.rewritings.value(current.0)), self.segments.place(segment));
        let goes_on = rewriting.is_syllable && !place.has(Place::leaving(self.mode.direction()));
        if rewriting.is_syllable && !place.has(Place::HEAD) {
            output.extend(
                (!rewriting.outputs[0].is_empty() || self.segments.is_transparent(segment))
                    .then_some(segment),
            );
            return Ok(goes_on.then_some(current));
        }
        for piece in rewriting.outputs.iter_mut().flatten() {
            *piece = match *piece {
                Piece::Copy(0) => Piece::Known(segment),
                Piece::Changed(0, change) => Piece::Known(self.change(change, segment)?),
                Piece::Foreseen(later, change) => Piece::Known(self.change(change, later)?),
                Piece::Copy(position) => Piece::Copy(position - 1),
                Piece::Changed(position, change) => Piece::Changed(position - 1, change),
                known @ Piece::Known(_) => known,
            };
        }
        rewriting.outputs.sort_unstable();
        rewriting.outputs.dedup();
        rewriting.unread -= 1;
        let start = output.len();
        let share = rewriting.shares.as_mut().map(|shares| shares.remove(0));
        let due = match (rewriting.unread, share) {
            (0, _) => {
                output.extend(finish(&rewriting)?);
                0
            }
            (_, Some(share)) if self.in_place => share,
            // Places are counted from the left. Without marks to keep between them, any will do.
            (unread, _) if self.mode == Mode::RightToLeft && self.in_place => {
                rewriting.outputs[0].len().saturating_sub(unread)
            }
            _ => 1,
        };
        if let Some(first) = rewriting.outputs[0].get(..due)
            && rewriting.outputs.iter().all(|pieces| pieces.starts_with(first))
            && let Some(known) = first.iter().map(|piece| piece.known()).collect::<Option<Word>>()
        {
            output.extend(known);
            rewriting.outputs.iter_mut().for_each(|pieces| drop(pieces.drain(..due)));
        }
        self.give_places(&mut output[start..], Some(place));
        self.note(rewriting.clause, output[start..] != [segment]);
        Ok((rewriting.unread > 0).then(|| self.number(rewriting)).or(goes_on.then_some(current)))
    }

    /// The leftmost has the place of the segment that it replaces, if there is one. The rest are stray.
    fn give_places(&mut self, written: &mut [Symbol], replaced: Option<Place>) {
        let leftmost = if self.mode == Mode::RightToLeft { written.len().saturating_sub(1) } else { 0 };
        for (position, segment) in written.iter_mut().enumerate().filter(|_| self.asks != Place::NONE) {
            *segment = self.segments.placed(
                *segment,
                replaced.filter(|_| position == leftmost).unwrap_or(Place::STRAY & self.asks),
            );
        }
    }

    fn change(&mut self, change: ChangeId, segment: Symbol) -> Result<Symbol, Failure> {
        let edit = self.chooser.changes.value(change.0);
        let result =
            *self.changed.entry((change, segment)).or_insert_with(|| edit.apply(segment, self.segments));
        if self.segments.count() > limits::SEGMENTS { Err(Failure::TooManySegments) } else { Ok(result) }
    }
}

/// Reads words, and writes what the writer will be given for them.
fn markings(mut parser: Vec<Pass>, before: &[Pass], budget: Budget) -> Result<Nft, TooLarge> {
    let passes = if parser.is_empty() {
        before
    } else {
        parser.extend_from_slice(before);
        &parser
    };
    Nft::from_passes(passes, passes[0].machine.alphabet(), budget)
}

/// What is left to write once the whole target is read.
fn finish(rewriting: &Rewriting) -> Result<Word, Failure> {
    let known = |pieces: &Vec<Piece>| -> Word { pieces.iter().filter_map(|piece| piece.known()).collect() };
    match &rewriting.outputs[..] {
        [first, second, ..] => Err(Failure::Ambiguous {
            clause: rewriting.clause as usize,
            word: Word::new(),
            outputs: [known(first), known(second)],
        }),
        only => Ok(only.iter().flat_map(known).collect()),
    }
}
