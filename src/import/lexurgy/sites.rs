//! Whether the sites of two cases can overlap in some word.
//!
//! A site is pictured as its target with as much of its contexts as stands at known distances. Two can be laid over each other
//! unless they ask for different sounds in one place. The answer errs only towards "they can".

use super::analysis::{Analysis, product};
use super::pairing::Case;
use super::term::{Kind, Surroundings, Term};
use crate::import::obstacle::Checked;

#[derive(Clone, Default)]
pub struct Site {
    /// From the left.
    sounds: Vec<Term>,
    /// Where the target is among those.
    start: usize,
    pub length: usize,
}

/// What stands next to the focus, and the next after that, as far as is known.
pub fn nearest(context: &Term, is_before: bool) -> Vec<Term> {
    let row = context.outwards(is_before);
    let (known, rest) = row.split_at(row.iter().take_while(|term| term.is_single()).count());
    let mut firsts = Vec::new();
    let is_known = rest.iter().any(|term| add_firsts(term, is_before, &mut firsts));
    known.iter().cloned().chain(is_known.then(|| Term::new(Kind::List, firsts, context.span))).collect()
}

/// Adds what it can start with, and tells whether it always has a start.
fn add_firsts(term: &Term, is_before: bool, firsts: &mut Vec<Term>) -> bool {
    match term.kind {
        _ if term.is_single() || term.kind == Kind::Edge => {
            firsts.push(term.clone());
            true
        }
        Kind::Not => false,
        Kind::Run | Kind::Sequence => {
            term.outwards(is_before).iter().any(|part| add_firsts(part, is_before, firsts))
        }
        Kind::List | Kind::Class(_) => {
            term.parts.iter().filter(|member| !add_firsts(member, is_before, firsts)).count() == 0
        }
        Kind::Repeated { least, .. } => add_firsts(&term.parts[0], is_before, firsts) && least > 0,
        _ => add_firsts(&term.parts[0], is_before, firsts),
    }
}

impl Analysis<'_> {
    pub fn sites(&self, case: &Case) -> Checked<Vec<Site>> {
        self.sites_of(&case.target(), &case.surroundings)
    }

    pub fn sites_of(&self, target: &Term, surroundings: &Surroundings) -> Checked<Vec<Site>> {
        let targets = Vec::from_iter(self.strings(target)?.into_iter().map(|sounds| Site {
            start: 0,
            length: sounds.len(),
            sounds,
        }));
        let around = |[before, after]: &[Term; 2]| {
            let before = Vec::from_iter(nearest(before, true).into_iter().rev());
            Site { start: before.len(), length: 0, sounds: [before, nearest(after, false)].concat() }
        };
        let contexts = Vec::from_iter(surroundings.conditions.iter().map(around));
        if contexts.is_empty() {
            return Ok(targets);
        }
        product(&contexts, &targets, target.span, |Site { sounds, start, .. }, own| {
            self.spend(sounds.len() + own.length, target.span)?;
            Ok(Site {
                sounds: [&sounds[..*start], &own.sounds, &sounds[*start..]].concat(),
                start: *start,
                length: own.length,
            })
        })
    }

    /// Whether a site of the `second` can start in one of the `first`, at a distance that `is_meant` for their lengths.
    pub fn can_meet(
        &self,
        first: &[Site],
        second: &[Site],
        is_meant: impl Fn(usize, [usize; 2]) -> bool,
    ) -> bool {
        let fits = |one: &Site, other: &Site, distance: usize| {
            let (own, theirs) = (one.start + distance, other.start);
            let common = own.min(theirs);
            one.sounds[own - common..]
                .iter()
                .zip(&other.sounds[theirs - common..])
                .all(|(one, other)| self.may_share(one, other))
        };
        let mut pairs = first.iter().flat_map(|one| second.iter().map(move |other| (one, other)));
        pairs.any(|(one, other)| {
            let mut distances =
                (0..one.length.max(1)).filter(|&distance| is_meant(distance, [one.length, other.length]));
            self.spend(1 + one.length, Default::default()).is_err()
                || distances.any(|distance| fits(one, other, distance))
        })
    }
}
