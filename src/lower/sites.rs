//! A rule's replacements in scanning order, and the choice among those that match at one gap.

use super::classes::{AtomId, BindingsId, Classes};
use super::context::ContextId;
use crate::fst::{Budget, Direction, Numbering, Symbol, TooLarge, heap_bytes};
use crate::phonology::{
    Atom, Block, Clause, Edit, FeatureSet, Instructions, Pattern, Replacement, Rewrite, Source, Variable,
};
use std::collections::BTreeSet;

/// A replacement as the automata see it.
pub struct Shape<'a> {
    pub clause: u32,
    pub block: Block,
    /// In scanning order.
    pub target: Vec<AtomId>,
    /// If so, the target is the head of a syllable, which is matched whole.
    pub is_syllable: bool,
    written: &'a Replacement,
    /// Captures that only the output uses, and their places in the target. No automaton needs
    /// to remember these: the writer copies them as it passes.
    copies: Vec<(Variable, usize)>,
    /// The segments that the first pass must bring to the start of the target, and their places.
    foreseen: Vec<(Variable, usize)>,
}

/// With `in_place`, each part of an output must be known by the time its place is read.
pub fn shapes<'a>(rule: &'a Rewrite, in_place: bool, classes: &mut Classes) -> Vec<Shape<'a>> {
    let mut shapes = Vec::new();
    for (number, clause) in (0..).zip(&rule.clauses) {
        shapes.extend(
            clause
                .replacements
                .iter()
                .map(|written| shape(number, clause, written, (rule.mode.direction(), in_place), classes)),
        );
    }
    shapes
}

fn shape<'a>(
    number: u32,
    clause: &Clause,
    written: &'a Replacement,
    (direction, in_place): (Direction, bool),
    classes: &mut Classes,
) -> Shape<'a> {
    let (mut copies, mut foreseen) = (Vec::new(), Vec::new());
    let mut target = Vec::new();
    for (position, atom) in written.target.iter().enumerate() {
        if in_place && is_needed_early(written, position, direction) {
            let variable = atom.capture.unwrap_or(Variable::Place(position));
            foreseen.push((variable, position));
            target.push(classes.add_atom(Atom { capture: Some(variable), ..atom.clone() }));
            continue;
        }
        let copied = atom.capture.filter(|&variable| uses(variable, clause, written) == 1);
        copies.extend(copied.map(|variable| (variable, position)));
        target.push(classes.add_atom(Atom { capture: atom.capture.xor(copied), ..atom.clone() }));
    }
    Shape {
        clause: number,
        block: clause.block,
        target: direction.orient(&target),
        is_syllable: written.is_syllable,
        written,
        copies,
        foreseen,
    }
}

/// How many atoms of a target and its contexts have this capture.
pub fn uses(variable: Variable, clause: &Clause, written: &Replacement) -> usize {
    let atoms = written.target.iter().chain(clause.contexts().flat_map(Pattern::atoms));
    atoms.filter(|atom| atom.capture == Some(variable)).count()
}

/// Whether the target's segment at `position` goes into an output that is written where the scan comes first.
pub fn is_needed_early(written: &Replacement, position: usize, direction: Direction) -> bool {
    let uses = |&index: &usize| match written.output[index].capture() {
        Some(variable) => written.target[position].capture == Some(variable),
        None => written.source_of(index) == Some(position),
    };
    let mut places = (0..written.output.len()).filter(uses).map(|index| written.written_at(index));
    places.any(|place| if direction == Direction::Left { place < position } else { place > position })
}

/// A target that starts at some gap, with the contexts that match beyond it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Site {
    pub shape: usize,
    pub bindings: BindingsId,
    pub ahead: Vec<(ContextId, BindingsId)>,
}

impl Site {
    pub fn bytes(&self) -> usize {
        size_of::<Site>() + heap_bytes(&self.ahead)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ChangeId(pub u32);

/// A part of an output. Positions count from the first segment of the target that is still unread.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Piece {
    Known(Symbol),
    Copy(usize),
    Changed(usize, ChangeId),
    /// A change of a segment that is known before it is read, or that a context has captured.
    Foreseen(Symbol, ChangeId),
}

impl Piece {
    pub fn known(self) -> Option<Symbol> {
        if let Piece::Known(segment) = self { Some(segment) } else { None }
    }
}

/// A replacement under way.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rewriting {
    pub clause: u32,
    pub block: Block,
    pub unread: usize,
    /// If so, it goes on to the end of the syllable, and its outputs are for the head.
    pub is_syllable: bool,
    /// One per way of matching. If they still differ at the end, the rule is ambiguous.
    pub outputs: Vec<Vec<Piece>>,
    /// How many pieces are written at each unread segment, unless that is the usual one each, with the rest at the last.
    pub shares: Option<Vec<usize>>,
    /// Whether the vowels of the target leave their stable stress and tone behind as stranded symbols.
    pub strands: bool,
}

impl Rewriting {
    pub fn bytes(&self) -> usize {
        size_of::<Rewriting>()
            + heap_bytes(&self.outputs)
            + self.outputs.iter().map(|pieces| heap_bytes(pieces)).sum::<usize>()
    }
}

pub struct Chooser<'a> {
    pub shapes: Vec<Shape<'a>>,
    pub changes: Numbering<Edit>,
    pub direction: Direction,
    /// The features of the stress and tone that are stable.
    pub stable: FeatureSet,
}

impl Chooser<'_> {
    /// The first clause with a site whose environment holds, and of its sites the longest.
    pub fn choose(
        &mut self,
        sites: &[Site],
        behind: &[(ContextId, BindingsId)],
        is_eligible: impl Fn(&Shape) -> bool,
        classes: &mut Classes,
        budget: Budget,
    ) -> Result<Option<Rewriting>, TooLarge> {
        let mut licensed = Vec::new();
        for site in sites.iter().filter(|site| is_eligible(&self.shapes[site.shape])) {
            let (shape, budget) = (&self.shapes[site.shape], budget.beside(size_of_val(&*licensed)));
            let rank = (shape.clause, std::cmp::Reverse(shape.target.len()));
            licensed.extend(
                licences(site, behind, classes, budget)?
                    .into_iter()
                    .map(|bindings| (rank, site.shape, bindings)),
            );
        }
        let Some(&(rank, shape, bindings)) = licensed.iter().min() else { return Ok(None) };
        let Shape { block, is_syllable, written, .. } = self.shapes[shape];
        let strands = Instructions::new(written, classes.bindings(bindings), self.stable).strands();
        let shares = written.realigned.as_ref().map(|places| {
            let share = |position| places.iter().filter(|&&place| place == position).count();
            self.direction.orient(&Vec::from_iter((0..written.target.len()).map(share)))
        });
        let (mut outputs, mut held) = (BTreeSet::new(), classes.bytes() + size_of_val(&*licensed));
        for (_, shape, bindings) in licensed.into_iter().filter(|way| way.0 == rank) {
            let pieces = self.pieces(shape, bindings, classes);
            let bytes = size_of::<Vec<Piece>>() + heap_bytes(&pieces);
            held += if outputs.insert(pieces) { bytes } else { 0 };
            budget.admit_bytes(held)?;
        }
        Ok(Some(Rewriting {
            clause: rank.0,
            block,
            unread: rank.1.0,
            is_syllable,
            outputs: outputs.into_iter().collect(),
            shares,
            strands,
        }))
    }

    /// The shapes of the sites whose environment holds, in order.
    pub fn licensed(
        &self,
        sites: &[Site],
        behind: &[(ContextId, BindingsId)],
        classes: &mut Classes,
        budget: Budget,
    ) -> Result<Vec<usize>, TooLarge> {
        let mut shapes = Vec::new();
        for site in sites {
            if !licences(site, behind, classes, budget)?.is_empty() {
                shapes.push(site.shape);
            }
        }
        shapes.sort_unstable();
        shapes.dedup();
        Ok(shapes)
    }

    fn pieces(&mut self, shape: usize, bindings: BindingsId, classes: &Classes) -> Vec<Piece> {
        let (shape, bindings) = (&self.shapes[shape], classes.bindings(bindings));
        let scanned = |position| {
            if self.direction == Direction::Left { position } else { shape.target.len() - 1 - position }
        };
        let of_target = |position: usize| match shape.foreseen.iter().find(|foreseen| foreseen.1 == position)
        {
            Some(&(variable, _)) => Piece::Known(bindings.captured(variable)),
            None => Piece::Copy(scanned(position)),
        };
        let mut pieces = Vec::new();
        for instruction in Instructions::new(shape.written, bindings, self.stable).list() {
            let source = match instruction.source {
                Source::Named(segment) => Piece::Known(segment),
                Source::Target(position) => of_target(position),
                Source::Captured(variable) => match shape.copies.iter().find(|copy| copy.0 == variable) {
                    Some(&(_, position)) => Piece::Copy(scanned(position)),
                    None => Piece::Known(bindings.captured(variable)),
                },
            };
            let change = instruction.edit.map(|edit| ChangeId(self.changes.number(edit)));
            pieces.push(match (source, change) {
                (Piece::Known(segment), Some(change)) => Piece::Foreseen(segment, change),
                (Piece::Copy(position), Some(change)) => Piece::Changed(position, change),
                _ => source,
            });
        }
        self.direction.orient(&pieces)
    }
}

/// The ways in which an environment of the site holds, and no exception.
fn licences(
    site: &Site,
    behind: &[(ContextId, BindingsId)],
    classes: &mut Classes,
    budget: Budget,
) -> Result<Vec<BindingsId>, TooLarge> {
    let mut ways = Vec::new();
    for bindings in surroundings(site, behind, false, site.bindings, classes, budget)? {
        ways.extend(
            surroundings(site, behind, true, bindings, classes, budget)?.is_empty().then_some(bindings),
        );
    }
    Ok(ways)
}

/// The ways in which both halves of an environment, or of an exception, agree with `bindings`.
fn surroundings(
    site: &Site,
    behind: &[(ContextId, BindingsId)],
    of_exceptions: bool,
    bindings: BindingsId,
    classes: &mut Classes,
    budget: Budget,
) -> Result<Vec<BindingsId>, TooLarge> {
    let mut ways = Vec::new();
    for &(context, ahead) in site.ahead.iter().filter(|(context, _)| context.is_exception == of_exceptions) {
        let Some(so_far) = classes.merge(bindings, ahead) else { continue };
        let other_half = behind[behind.partition_point(|matched| matched.0 < context)..]
            .iter()
            .take_while(|matched| matched.0 == context);
        ways.extend(other_half.filter_map(|&(_, behind)| classes.merge(so_far, behind)));
        // The caller keeps a longer record of each way.
        const RECORD_GROWTH: usize = 8;
        budget.admit_bytes(classes.bytes() + RECORD_GROWTH * size_of_val(&*ways))?;
    }
    Ok(ways)
}
