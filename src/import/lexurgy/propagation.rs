//! `propagate`: a block R that is repeated until the word stays as it is.
//!
//! That need not be finite-state. But let C leave alone each word that R leaves alone, and let C after R be C, which is decided
//! on their machines. Then C(w) = C(R(w)) = C(R(R(w))) = …, and where R comes to rest, that is the word it rests at. The
//! candidates for C are R a few times over, R as a sweep, and R with each merger of two sounds taken apart.

use super::outline::Iteration;
use super::pairing::{Case, Piece};
use super::scan::{Row, Scan};
use super::sounds::{MarkId, Sounds};
use super::term::{Environment, Kind, Surroundings, Term};
use crate::fst::{Alphabet, Budget};
use crate::import::draft::Draft;
use crate::import::proof::are_equivalent;
use crate::phonology::{Rule, Segments, Written};
use std::rc::Rc;

const MOST_REPETITIONS: usize = 4;
/// The most segments that a proof is tried for.
const MOST_SEGMENTS: usize = 20_000;

pub type Steps = Vec<Rc<Scan>>;

/// The simplest first.
pub fn candidates(steps: &Steps) -> Vec<Steps> {
    let repeated = |count: usize| Vec::from_iter(std::iter::repeat_n(steps, count).flatten().cloned());
    let only =
        steps.first().filter(|scan| steps.len() == 1 && scan.groups.len() == 1 && scan.sweep.is_none());
    let others = only
        .into_iter()
        .flat_map(|scan| [swept(scan, Iteration::Ltr), swept(scan, Iteration::Rtl), taken_apart(scan)]);
    let others = others.flatten().map(|scan| vec![Rc::new(scan)]);
    [repeated(1)].into_iter().chain(others).chain((2..=MOST_REPETITIONS).map(repeated)).collect()
}

/// No site lengthens the word, so where the word stays as it is, no site changes anything.
fn swept(scan: &Scan, direction: Iteration) -> Option<Scan> {
    let is_short =
        |case: &Case| case.target().is_single() && case.output().width.is_some_and(|[_, most]| most <= 1);
    scan.cases().all(is_short).then(|| Scan { sweep: Some(direction), is_ranked: false, ..scan.clone() })
}

/// `X Y => Z *` as the loss of `Y` after `X`, and the change of `X` before `Y`. Each site shortens the word, so where the word
/// stays as it is there is none.
fn taken_apart(scan: &Scan) -> Option<Scan> {
    let halves = |Case { pieces, surroundings }: &Case| {
        let [first, second] = &pieces[..] else { return None };
        let is_merger = |kept: &Piece, lost: &Piece| kept.output.is_single() && lost.output.is_nothing();
        (first.target.is_single()
            && second.target.is_single()
            && (is_merger(first, second) || is_merger(second, first)))
        .then_some(())?;
        let beside = |own: &Piece, other: &Piece, side: usize| {
            let extended = |sides: &Environment| {
                let mut sides = sides.clone();
                sides[side] = Term::context(
                    vec![other.target.clone(), sides[side].clone()],
                    side == 0,
                    other.target.span,
                );
                sides
            };
            let anywhere =
                Some(Term::anywhere(own.target.span)).filter(|_| surroundings.conditions.is_empty());
            let conditions = surroundings.conditions.iter().chain(&anywhere).map(extended).collect();
            Case {
                pieces: vec![own.clone()],
                surroundings: Surroundings {
                    conditions,
                    exceptions: surroundings.exceptions.iter().map(extended).collect(),
                },
            }
        };
        Some([beside(first, second, 1), beside(second, first, 0)])
    };
    let apart = |row: &Row| {
        let mut cases = row.cases.iter().map(halves).collect::<Option<Vec<_>>>()?.concat();
        cases.sort_by_key(|case| !case.output().is_nothing());
        Some(Row { cases, ..row.clone() })
    };
    Some(Scan {
        groups: vec![scan.groups[0].iter().map(apart).collect::<Option<_>>()?],
        is_ranked: false,
        ..scan.clone()
    })
}

/// The `draft` has the rules of R, which are `count`, and then those of C. `None` if it is not decided.
pub fn absorbs(draft: &Draft, count: usize, marks: &[MarkId], budget: Budget) -> Option<bool> {
    let (rules, mut segments) = draft.resolved()?;
    let (rules, alphabet) = (Vec::<&Rule>::from_iter(&rules), alphabet(&mut segments, marks)?);
    are_equivalent([&rules, &rules[count..]], &alphabet, &mut segments, budget)
}

/// Each symbol and letter with each set of the marks.
fn alphabet(segments: &mut Segments, marks: &[MarkId]) -> Option<Alphabet> {
    let mut all = Vec::from_iter(segments.declared());
    let marks = Vec::from_iter(
        segments
            .diacritics
            .iter()
            .enumerate()
            .filter(|(place, _)| marks.contains(&MarkId(*place)))
            .map(|(_, (mark, _))| mark),
    );
    for mark in marks {
        (2 * all.len() <= MOST_SEGMENTS).then_some(())?;
        all = all
            .into_iter()
            .flat_map(|segment| [segment, segments.marked(segment, &[mark], Written::InWord)])
            .collect();
    }
    Some(all.into_iter().collect())
}

/// A mark whose features neither the rules nor any symbol has only rides along. One that floats and one that does not speak for all such.
pub fn telling_marks(steps: &Steps, sounds: &Sounds) -> Vec<MarkId> {
    let terms = || steps.iter().flat_map(|scan| scan.cases().flat_map(Case::terms).chain(&scan.filter));
    let symbols = sounds.symbols.values().flatten().flat_map(|values| values.keys().copied());
    let named = terms().flat_map(Term::all).filter_map(|term| {
        if let Kind::Sound { sound, .. } = &term.kind { Some(&sound.marks) } else { None }
    });
    let of_marks = named.flatten().flat_map(|mark| sounds.marks[mark.0].values.keys().copied());
    let used = std::collections::BTreeSet::from_iter(
        terms().flat_map(Term::tests).map(|test| test.feature()).chain(symbols).chain(of_marks),
    );
    let (telling, riding): (Vec<_>, Vec<_>) = sounds.marks().partition(|(_, mark)| {
        mark.values.is_empty() || mark.values.keys().any(|feature| used.contains(feature))
    });
    let speakers =
        [true, false].map(|is_floating| riding.iter().find(|(_, mark)| mark.is_floating == is_floating));
    telling.iter().chain(speakers.into_iter().flatten()).map(|&(id, _)| id).collect()
}
