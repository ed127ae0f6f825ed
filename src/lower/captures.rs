//! Chooses the machine for a rule with captures: plain passes while they are small, and otherwise registers.

use super::mechanism::Mechanism;
use super::reduction::Reduction;
use super::registers::{Outline, RegisterMachine};
use super::roles::SegmentRoles;
use super::{Activity, Failure, Lowered, writer};
use crate::fst::{Alphabet, Budget, Symbol};
use crate::limits;
use crate::phonology::{Rewrite, Segments};
use rustc_hash::FxHashSet;

/// Passes can be fused with their neighbours, so they are preferred up to this part of the budget.
pub const PASSES_SHARE: usize = 40;
/// Trackers step on classes, so those that outgrow this part are not worth having.
const TRACKERS_SHARE: usize = 10;

pub fn lower(
    rule: &Rewrite,
    alphabets: [&Alphabet; 2],
    segments: &mut Segments,
    allows_registers: bool,
    budget: Budget,
) -> Result<Lowered, Failure> {
    let ([alphabet, overlooked], share) = (alphabets, if allows_registers { PASSES_SHARE } else { 1 });
    let passes = match writer::lower(rule, alphabets, segments, None, budget.divided(share)) {
        Err(Failure::TooLarge(_)) if allows_registers => {
            match with_registers(rule, alphabets, segments, budget) {
                Err(Failure::TooLarge(_)) => writer::lower(rule, alphabets, segments, None, budget)?,
                done => return done,
            }
        }
        done => done?,
    };
    if rule.selection().is_some() {
        return Ok(passes);
    }
    // The passes tell every captured segment apart. The trackers know which are interchangeable.
    let outline =
        Outline::of(rule, [alphabet, overlooked, &passes.written], segments, budget.divided(PASSES_SHARE));
    let Ok(Outline { machine, .. }) = outline else { return Ok(passes) };
    let changes = passes.roles.changes.into_iter().chain(SegmentRoles::unstressing(&machine)).collect();
    Ok(Lowered { roles: SegmentRoles { changes, ..SegmentRoles::of(&machine) }, ..passes })
}

pub fn with_registers(
    rule: &Rewrite,
    [alphabet, overlooked]: [&Alphabet; 2],
    segments: &mut Segments,
    budget: Budget,
) -> Result<Lowered, Failure> {
    // What is written may be of a new class, which may lead to further changes.
    let mut written = Alphabet::default();
    let mut machine = loop {
        let outline =
            Outline::of(rule, [alphabet, overlooked, &written], segments, budget.divided(TRACKERS_SHARE))?;
        let changes = outline.results(segments);
        if segments.count() > limits::SEGMENTS {
            return Err(Failure::TooManySegments);
        }
        let machine = RegisterMachine { changes, ..outline.machine };
        let roles = SegmentRoles::of(&machine);
        let more: Alphabet = roles.changes.iter().map(|change| change.2).chain(roles.literals).collect();
        if written.covers(more.symbols()) {
            break machine;
        }
        written = written.union(&more);
    };
    // Passes over a few segments of each kind find the ambiguities, and all that does occur.
    let reduction = Reduction::new(&[&SegmentRoles::of(&machine)], alphabet);
    let mut over = |copies| {
        let kept = reduction.with_copies(copies, alphabet).kept;
        let few = writer::lower(rule, [&kept, overlooked], segments, None, budget)?;
        // A register holds a segment without its stress, where the passes may read it with its stress.
        let modelled =
            |from: Symbol, to: Symbol| [machine.held_for(from), to].map(|segment| reduction.model(segment));
        let occurring: FxHashSet<[Symbol; 2]> =
            few.roles.changes.iter().map(|&(_, from, to)| modelled(from, to)).collect();
        let mut changes = machine.changes.clone();
        for results in &mut changes {
            results.retain(|&[from, to]| occurring.contains(&modelled(from, to)));
        }
        Ok::<_, Failure>((few.activity, changes, reduction.widen(&few.written)))
    };
    // Fewer segments can only show less. So two of each kind settle it, if they show all that is possible.
    let possible =
        (vec![Activity::Changes; rule.clauses.len()], machine.changes.clone(), alphabet.union(&written));
    let is_settled = machine.has_one_output_per_site() && over(2).is_ok_and(|shown| shown == possible);
    let activity;
    (activity, machine.changes, machine.written) =
        if is_settled { possible } else { over(reduction.copies)? };
    Ok(Lowered {
        written: machine.written.clone(),
        choosing: None,
        alone: None,
        activity,
        roles: SegmentRoles::of(&machine),
        mechanism: Mechanism::Registers(machine.into()),
    })
}
