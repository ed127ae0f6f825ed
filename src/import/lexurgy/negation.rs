//! Negations in a context.
//!
//! In the middle of a context, `!X` matches one sound that is not `X`. At the far end, Lexurgy only looks ahead: there must be a
//! sound, and no `X` may start with it. So `X` can be several sounds there, and a capture around the negation takes nothing.
//!
//! Brackets state the negation of single sounds. Any other becomes an exception if it stands at a known distance from the focus,
//! and otherwise a list of all that can stand there instead.

use super::analysis::{Analysis, check_count};
use super::term::{Environment, Kind, Surroundings, Term};
use crate::diagnostic::Span;
use crate::import::obstacle::{Checked, Construct, refuse};
use crate::limits;

/// The place of the part that is farthest from the focus.
fn far_place(sequence: &Term, is_before: bool) -> usize {
    if is_before { 0 } else { sequence.parts.len() - 1 }
}

/// Whether some match of the context ends with a negation.
fn ends_in_negation(term: &Term, is_before: bool) -> bool {
    match term.kind {
        Kind::Not => true,
        Kind::Sequence if !term.parts.is_empty() => {
            ends_in_negation(&term.parts[far_place(term, is_before)], is_before)
        }
        Kind::List | Kind::Element(_) | Kind::Captured(_) | Kind::Repeated { .. } => {
            term.parts.iter().any(|part| ends_in_negation(part, is_before))
        }
        _ => false,
    }
}

/// Rewrites a context so that no negation at its far end is captured or repeated, since it takes no room there.
pub struct Lookaheads {
    is_before: bool,
    /// The captures that such a negation was taken out of.
    pub emptied: Vec<Span>,
}

impl Lookaheads {
    pub fn new(is_before: bool) -> Self {
        Lookaheads { is_before, emptied: Vec::new() }
    }

    pub fn set_apart(&mut self, term: &Term) -> Checked<Term> {
        if !ends_in_negation(term, self.is_before) {
            return Ok(term.clone());
        }
        match term.kind {
            Kind::Sequence => {
                let mut parts = term.parts.clone();
                let far = far_place(term, self.is_before);
                parts[far] = self.set_apart(&parts[far])?;
                Ok(term.with_parts(parts))
            }
            Kind::List | Kind::Element(_) => {
                let parts = term.parts.iter().map(|part| self.set_apart(part)).collect::<Checked<_>>()?;
                Ok(term.with_parts(parts))
            }
            Kind::Captured(number) => {
                self.emptied.push(term.span);
                let inner = self.set_apart(&term.parts[0])?;
                self.captured_up_to_negation(&inner, number)
            }
            // Looking twice from one place is looking once.
            Kind::Repeated { least: 1.., .. } if term.parts[0].unnamed().kind == Kind::Not => {
                Ok(term.parts[0].clone())
            }
            Kind::Repeated { .. } => refuse(term.span, Construct::Negation),
            _ => Ok(term.clone()),
        }
    }

    /// `(a !b)$1` as `a$1 !b`, and likewise for each member of a list.
    fn captured_up_to_negation(&self, term: &Term, number: u32) -> Checked<Term> {
        if !ends_in_negation(term, self.is_before) {
            return Ok(term.inside(Kind::Captured(number)));
        }
        let term = term.unnamed();
        if term.is_list() {
            let members = term.parts.iter().map(|member| self.captured_up_to_negation(member, number));
            return Ok(term.with_parts(members.collect::<Checked<_>>()?));
        }
        let mut row = term.outwards(self.is_before);
        match row.pop() {
            Some(negation) if negation.unnamed().kind == Kind::Not => {
                let captured = Term::context(row, self.is_before, term.span).inside(Kind::Captured(number));
                Ok(Term::context(vec![captured, negation], self.is_before, term.span))
            }
            _ => refuse(term.span, Construct::Capture),
        }
    }
}

/// The condition, with exceptions in place of the negations that brackets cannot hold: `/ _ !st` is `/ _ [] // _ st`.
pub fn lifted_negations(condition: &Environment) -> Checked<Surroundings> {
    let mut exceptions = Vec::new();
    let before = lift(&condition[0], true, &mut exceptions)?;
    let after = lift(&condition[1], false, &mut exceptions)?;
    Ok(Surroundings { conditions: vec![[before, after]], exceptions })
}

/// Adds the exceptions for one context, and gives what is left of it.
fn lift(context: &Term, is_before: bool, exceptions: &mut Vec<Environment>) -> Checked<Term> {
    let earlier_count = exceptions.len();
    let mut row = context.outwards(is_before);
    // An exception finds the same place only if all that is nearer to the focus has one length.
    let last_placed = row.iter().take_while(|term| term.fixed_width().is_some()).count();
    for place in 0..row.len().min(last_placed + 1) {
        let term = row[place].unnamed().clone();
        let parts = if term.kind == Kind::Both { term.parts.clone() } else { vec![term.clone()] };
        let is_lifted = |part: &Term| {
            part.kind == Kind::Not && (part.has_variables() || (*part == term && !part.is_single()))
        };
        let (lifted, rest): (Vec<_>, Vec<_>) = parts.into_iter().partition(is_lifted);
        if lifted.is_empty() {
            continue;
        }
        let is_lookahead = place + 1 == row.len() && term.kind == Kind::Not;
        for negation in &lifted {
            let is_one_sound = term.is_single() && negation.is_single();
            if !(is_lookahead || is_one_sound) || exceptions.len() > limits::NESTING {
                return refuse(negation.span, Construct::Negation);
            }
            let forbidden = Term::context([&row[..place], &negation.parts].concat(), is_before, context.span);
            exceptions.push(forbidden.on_one_side(is_before));
        }
        row[place] = if rest.is_empty() {
            Term::any_sound(term.span)
        } else {
            Term::joined(Kind::Both, rest, term.span)
        };
    }
    if exceptions.len() == earlier_count {
        return Ok(context.clone());
    }
    Ok(Term::context(row, is_before, context.span))
}

/// Some strings that start with the same sound.
struct Branch {
    first: Term,
    /// What follows in each, from the focus on.
    rests: Vec<Vec<Term>>,
}

impl Analysis<'_> {
    /// The surroundings, with each negation of several sounds at a far end written as what can stand there.
    pub fn with_complements(&self, surroundings: &Surroundings) -> Checked<Surroundings> {
        let rewritten = |environments: &[Environment]| {
            let both_sides = |[before, after]: &Environment| {
                Ok([self.with_complement(before, true)?, self.with_complement(after, false)?])
            };
            environments.iter().map(both_sides).collect::<Checked<Vec<_>>>()
        };
        Ok(Surroundings {
            conditions: rewritten(&surroundings.conditions)?,
            exceptions: rewritten(&surroundings.exceptions)?,
        })
    }

    fn with_complement(&self, term: &Term, is_before: bool) -> Checked<Term> {
        match term.kind {
            Kind::Sequence if !term.parts.is_empty() => {
                let mut parts = term.parts.clone();
                let far = far_place(term, is_before);
                parts[far] = self.with_complement(&parts[far], is_before)?;
                Ok(term.with_parts(parts))
            }
            Kind::List | Kind::Element(_) => {
                let parts = term.parts.iter().map(|part| self.with_complement(part, is_before));
                Ok(term.with_parts(parts.collect::<Checked<_>>()?))
            }
            Kind::Not if !term.is_single() => {
                let negated = &term.parts[0];
                let is_short = negated.width.is_some_and(|[_, most]| most <= limits::NESTING);
                if !is_short || negated.has_variables() || negated.has_space() {
                    return refuse(term.span, Construct::Negation);
                }
                let mut strings =
                    self.strings(negated).or_else(|_| refuse(term.span, Construct::Negation))?;
                if is_before {
                    strings.iter_mut().for_each(|string| string.reverse());
                }
                self.complement(&strings, is_before, term.span)
            }
            _ => Ok(term.clone()),
        }
    }

    /// A pattern for "there is a sound, and none of the `strings` starts here". The strings run from the focus on.
    ///
    /// Either the sound starts no string, or it only starts longer ones, and after it the word ends or none of them goes on.
    /// For `a` and `st`, that is `{!{a, s}, s {$, !t}}`.
    fn complement(&self, strings: &[Vec<Term>], is_before: bool, span: Span) -> Checked<Term> {
        let mut singles = Vec::new();
        let mut branches: Vec<Branch> = Vec::new();
        for string in strings {
            self.spend(branches.len(), span)?;
            match &string[..] {
                [] => return Ok(Term::never(span)),
                [only] => singles.push(only.clone()),
                [first, rest @ ..] => match branches.iter_mut().find(|branch| branch.first == *first) {
                    Some(branch) => branch.rests.push(rest.to_vec()),
                    None => branches.push(Branch { first: first.clone(), rests: vec![rest.to_vec()] }),
                },
            }
        }
        check_count(branches.len(), span)?;
        let none_of = |sounds: Vec<Term>| Term::joined(Kind::List, sounds, span).inside(Kind::Not);
        let firsts = singles.iter().chain(branches.iter().map(|branch| &branch.first));
        let mut members = vec![none_of(firsts.cloned().collect())];
        for (place, Branch { first, rests }) in branches.iter().enumerate() {
            // A sound must lead into one branch at most.
            if branches[..place].iter().any(|earlier| self.may_share(&earlier.first, first)) {
                return refuse(span, Construct::Negation);
            }
            let start = if singles.iter().any(|single| self.may_share(single, first)) {
                Term::new(Kind::Both, vec![first.clone(), none_of(singles.clone())], span)
            } else {
                first.clone()
            };
            let endings = vec![Term::leaf(Kind::Edge, span), self.complement(rests, is_before, span)?];
            members.push(Term::context(vec![start, Term::new(Kind::List, endings, span)], is_before, span));
        }
        Ok(Term::joined(Kind::List, members, span))
    }
}
