//! How the reference interpreter chooses the sites of a `ranked` or a `consuming` rule, before its scan writes them.

use super::matching::{Context, Matches, Text};
use super::{Bindings, Clause, Pattern, Replacement, Segments};
use crate::fst::{Direction, Symbol};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// The clause and the target that apply at a gap, by that gap and whether it is an insertion.
pub type Selected<'a> = BTreeMap<(usize, bool), (&'a Clause, &'a Replacement)>;

/// Whether this target of the clause stands at a gap, and its environment holds.
pub type IsSite<'a> = &'a dyn Fn(&Clause, &Replacement, usize) -> bool;

/// Each clause in turn claims its longest targets from the left, but for those that overlap one that is claimed.
/// Insertions claim nothing.
pub fn ranked<'a>(clauses: &'a [Clause], length: usize, is_site: IsSite) -> Selected<'a> {
    let (mut selected, mut is_claimed) = (Selected::new(), vec![false; length]);
    for (clause, gap) in clauses.iter().flat_map(|clause| (0..=length).map(move |gap| (clause, gap))) {
        let sites = clause.replacements.iter().filter(|replacement| is_site(clause, replacement, gap));
        let Some(longest) = sites.max_by_key(|replacement| replacement.target.len()) else { continue };
        let covered = &mut is_claimed[gap..gap + longest.target.len()];
        if !covered.contains(&true) {
            covered.fill(true);
            selected.entry((gap, clause.is_insertion())).or_insert((clause, longest));
        }
    }
    selected
}

/// As a regular expression is searched for: at the leftmost gap that has a match, its contexts included, the first
/// way of matching is taken, and the search goes on after it.
pub fn consuming<'a>(
    clauses: &'a [Clause],
    word: &[Symbol],
    segments: &Segments,
    is_site: IsSite,
) -> Selected<'a> {
    let search = Search { word, segments };
    let (mut selected, mut start) = (Selected::new(), 0);
    while start <= word.len() {
        let environments =
            clauses.iter().flat_map(|clause| clause.environments.iter().map(move |own| (clause, own)));
        let mut ways = environments.filter_map(|(clause, environment)| {
            let ([left, before], [right, after]) =
                (environment.layers(Direction::Left), environment.layers(Direction::Right));
            search.holds(before, start, Direction::Left).then_some(())?;
            search.ends(left, start, Direction::Left).into_iter().find_map(|gap| {
                let mut targets =
                    clause.replacements.iter().filter(|replacement| is_site(clause, replacement, gap));
                targets.find_map(|replacement| {
                    let ends = search.ends(right, gap + replacement.target.len(), Direction::Right);
                    Some((
                        clause,
                        replacement,
                        gap,
                        ends.into_iter().find(|&end| search.holds(after, end, Direction::Right))?,
                    ))
                })
            })
        });
        let end = ways.next().map(|(clause, replacement, gap, end)| {
            selected.entry((gap, clause.is_insertion())).or_insert((clause, replacement));
            end
        });
        start = end.filter(|&end| end > start).unwrap_or(start + 1);
    }
    selected
}

struct Search<'a> {
    word: &'a [Symbol],
    segments: &'a Segments,
}

impl Search<'_> {
    /// Whether the pattern matches on this side of a gap.
    fn holds(&self, pattern: &Pattern, gap: usize, side: Direction) -> bool {
        let is_behind = side == Direction::Left;
        let text = Text::unparsed(if is_behind { &self.word[..gap] } else { &self.word[gap..] });
        let context = Context { text, is_behind, side, segments: self.segments };
        !context.extend(pattern, Matches::from([(0, Bindings::default())])).is_empty()
    }

    /// Where the matches from `start` end, the preferred one first: the earlier member of a list, and the more repetitions.
    fn ends(&self, pattern: &Pattern, start: usize, side: Direction) -> Vec<usize> {
        let distinct = |ends: &mut dyn Iterator<Item = usize>| {
            let mut seen = FxHashSet::default();
            ends.filter(|&end| seen.insert(end)).collect()
        };
        match pattern {
            Pattern::Atom(atom) => Vec::from_iter(
                self.word
                    .get(start)
                    .filter(|&&segment| atom.admits(segment, self.segments))
                    .map(|_| start + 1),
            ),
            Pattern::Edge(..) => Vec::from_iter(
                Some(start).filter(|_| start == if side == Direction::Left { 0 } else { self.word.len() }),
            ),
            Pattern::Sequence(parts) => parts.iter().fold(vec![start], |starts, part| {
                distinct(&mut starts.into_iter().flat_map(|start| self.ends(part, start, side)))
            }),
            Pattern::Choice(options) => {
                distinct(&mut options.iter().flat_map(|option| self.ends(option, start, side)))
            }
            Pattern::Star(repeated, _) => {
                let (mut ends, mut seen, mut open) = (Vec::new(), FxHashSet::default(), vec![(start, false)]);
                while let Some((gap, is_done)) = open.pop() {
                    if is_done {
                        ends.push(gap);
                    } else if seen.insert(gap) {
                        open.push((gap, true));
                        open.extend(self.ends(repeated, gap, side).into_iter().rev().map(|end| (end, false)));
                    }
                }
                ends
            }
            Pattern::Boundary(_) | Pattern::Syllable(_) => {
                unreachable!("a consuming rule does not ask about syllables")
            }
        }
    }
}
