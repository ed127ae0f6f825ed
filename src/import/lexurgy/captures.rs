//! Captures of strings, and inexact ones, by the captures of single sounds that a grammar has.
//!
//! An expression is written out once for each length that a capture can have, with one capture for each sound. Where a
//! reference ignores floating marks, it is written out once for each sound instead.

use super::analysis::{Analysis, check_count};
use super::term::{Expression, Kind, Surroundings, Term, UNBOUNDED};
use crate::import::obstacle::{Checked, Construct, refuse};
use std::collections::BTreeSet;

impl Expression {
    pub fn replaced(&self, mut replacement: impl FnMut(&Term) -> Option<Term>) -> Expression {
        Expression {
            input: self.input.replaced(&mut replacement),
            output: self.output.replaced(&mut replacement),
            span: self.span,
        }
    }

    fn all(&self) -> impl Iterator<Item = &Term> {
        self.input.all().chain(self.output.all())
    }
}

fn refers_to(number: u32, term: &Term) -> bool {
    matches!(term.kind, Kind::Reference { number: own, .. } if own == number)
}

fn negates(number: u32, term: &Term) -> bool {
    term.kind == Kind::Not && refers_to(number, &term.parts[0])
}

fn captured_as(term: &Term) -> Option<u32> {
    if let Kind::Captured(number) = term.kind { Some(number) } else { None }
}

fn without_unused(term: &Term, used: &BTreeSet<u32>) -> Term {
    term.replaced(&mut |part| {
        captured_as(part)
            .filter(|number| !used.contains(number))
            .map(|_| without_unused(&part.parts[0], used))
    })
}

fn bound_outside_exceptions(term: &Term) -> BTreeSet<u32> {
    let count =
        if let Kind::Conditioned { conditions } = term.kind { 1 + 2 * conditions } else { term.parts.len() };
    term.parts[..count].iter().flat_map(bound_outside_exceptions).chain(captured_as(term)).collect()
}

impl Analysis<'_> {
    /// Expressions that have the sites of this one between them.
    pub fn with_single_captures(&self, expression: &Expression) -> Checked<Vec<Expression>> {
        let used = BTreeSet::from_iter(expression.all().filter_map(|term| {
            if let Kind::Reference { number, .. } = term.kind { Some(number) } else { None }
        }));
        let input = without_unused(&expression.input, &used);
        let numbers = BTreeSet::from_iter(input.all().filter_map(captured_as));
        let has_capture = |term: &Term| term.has(|kind| matches!(kind, Kind::Captured(_)));
        let is_refused = |term: &&Term| match term.kind {
            Kind::Reference { number, .. } => !numbers.contains(&number),
            Kind::Captured(_) => {
                !term.is_single()
                    && (has_capture(&term.parts[0])
                        || term.has(|kind| matches!(kind, Kind::Reference { .. })))
            }
            Kind::Not => has_capture(term),
            _ => false,
        };
        if let Some(term) = input.all().chain(expression.output.all()).find(is_refused) {
            return refuse(term.span, Construct::Capture);
        }
        let unused = &mut (1..).filter(|number| !numbers.contains(number));
        self.readings(Expression { input: self.in_exceptions(&input, unused)?, ..expression.clone() }, unused)
    }

    /// What an exception binds is its own affair, and must fail in every reading. So those become exceptions side by side.
    fn in_exceptions(&self, term: &Term, unused: &mut dyn Iterator<Item = u32>) -> Checked<Term> {
        let term = term.with_parts(
            term.parts.iter().map(|part| self.in_exceptions(part, unused)).collect::<Checked<_>>()?,
        );
        let (inner, Surroundings { conditions, exceptions }) = term.and_surroundings();
        let (nothing, mut read) = (Term::nothing(term.span), Vec::new());
        for exception in exceptions {
            let input = nothing
                .clone()
                .under(Surroundings { conditions: vec![exception], exceptions: Vec::new() }, term.span);
            let readings =
                self.readings(Expression { input, output: nothing.clone(), span: term.span }, unused)?;
            read.extend(readings.iter().flat_map(|reading| reading.input.and_surroundings().1.conditions));
        }
        Ok(inner.clone().under(Surroundings { conditions, exceptions: read }, term.span))
    }

    fn readings(
        &self,
        expression: Expression,
        unused: &mut dyn Iterator<Item = u32>,
    ) -> Checked<Vec<Expression>> {
        let mut readings = vec![expression.clone()];
        for number in bound_outside_exceptions(&expression.input) {
            let (mut further, mut split) = (vec![number], Vec::new());
            for reading in &readings {
                match self.members(reading, number)? {
                    Some(members) => {
                        split.extend(members.iter().map(|member| with_member(reading, number, member)))
                    }
                    None => {
                        for width in self.widths(reading, number)? {
                            further.extend((&mut *unused).take(width.saturating_sub(further.len())));
                            split.push(with_width(reading, number, &further[..width])?);
                            self.spend(reading.input.size, expression.span)?;
                        }
                    }
                }
                check_count(split.len(), expression.span)?;
            }
            readings = split;
        }
        Ok(readings)
    }

    fn bindings(expression: &Expression, number: u32) -> impl Iterator<Item = &Term> {
        expression.input.all().filter(move |term| term.kind == Kind::Captured(number))
    }

    fn widths(&self, expression: &Expression, number: u32) -> Checked<BTreeSet<usize>> {
        let mut widths = BTreeSet::new();
        for binding in Self::bindings(expression, number) {
            let strings =
                self.strings(&binding.parts[0]).or_else(|_| refuse(binding.span, Construct::Capture))?;
            widths.extend(strings.iter().map(Vec::len));
        }
        Ok(widths)
    }

    /// The sounds that it can hold, if its references must be written out by them.
    fn members(&self, expression: &Expression, number: u32) -> Checked<Option<Vec<Term>>> {
        let inexact =
            expression.input.all().find(|term| term.kind == Kind::Reference { number, is_exact: false });
        let is_negated_in_target =
            expression.input.and_surroundings().0.all().any(|term| negates(number, term));
        if inexact.is_none() && (!is_negated_in_target || self.sounds.has_floating_marks()) {
            return Ok(None);
        }
        let mut members: Vec<Term> = Vec::new();
        for term in Self::bindings(expression, number).flat_map(|binding| binding.parts[0].all()) {
            self.spend(expression.input.size, term.span)?;
            match term.kind {
                Kind::Sound { is_exact: false, .. } if !self.has_floating_mark(term) => {
                    members.extend((!members.contains(term)).then(|| term.clone()))
                }
                Kind::List | Kind::Class(_) | Kind::Element(_) => {}
                _ => {
                    return inexact
                        .map_or(Ok(None), |reference| refuse(reference.span, Construct::InexactCapture));
                }
            }
        }
        Ok(Some(members))
    }
}

/// A list keeps the places of the members that are left out, so that it still pairs with an output.
fn with_member(expression: &Expression, number: u32, member: &Term) -> Expression {
    let is_copied = expression.output.all().any(|term| refers_to(number, term));
    let is_compared =
        expression.input.all().any(|term| term.kind == Kind::Reference { number, is_exact: true });
    let has_inexact = expression.input.has(|kind| *kind == Kind::Reference { number, is_exact: false });
    expression.replaced(|term| match term.kind {
        Kind::Captured(own) if own == number => {
            let narrowed = term.parts[0].replaced(&mut |part| {
                (part.parts.is_empty() && part != member).then(|| Term::never(part.span))
            });
            Some(if is_copied || is_compared { narrowed.inside(Kind::Captured(number)) } else { narrowed })
        }
        Kind::Reference { number: own, is_exact: false } if own == number => {
            Some(member.inside(Kind::Repeated { least: 1, most: 1 }))
        }
        _ if negates(number, term) && !has_inexact => Some(member.inside(Kind::Not)),
        _ => None,
    })
}

fn with_width(expression: &Expression, number: u32, numbers: &[u32]) -> Checked<Expression> {
    let mut fault = None;
    let result = expression.replaced(|term| match term.kind {
        Kind::Captured(own) if own == number && term.parts[0].is_single() && numbers.len() == 1 => None,
        Kind::Captured(own) if own == number => spread(&term.parts[0], numbers).or_else(|| {
            fault = Some(term.span);
            None
        }),
        _ if refers_to(number, term) => {
            let references = numbers
                .iter()
                .map(|&number| Term::leaf(Kind::Reference { number, is_exact: true }, term.span));
            Some(Term::joined(Kind::Run, references.collect(), term.span))
        }
        _ => None,
    });
    fault.map_or(Ok(result), |span| refuse(span, Construct::Capture))
}

/// The term where it is as long as there are `numbers`, with one of them on each sound. It pairs with an output as it did.
fn spread(term: &Term, numbers: &[u32]) -> Option<Term> {
    let in_turn = |parts: &[Term]| {
        let mut rest = numbers;
        parts
            .iter()
            .map(|part| spread(part, rest.split_off(..part.fixed_width()?)?))
            .collect::<Option<Vec<_>>>()
    };
    match term.kind {
        _ if term.width.is_none_or(|[least, most]| !(least..=most).contains(&numbers.len())) => {
            Some(Term::never(term.span))
        }
        _ if term.is_single() => Some(term.inside(Kind::Captured(numbers[0]))),
        Kind::List | Kind::Class(_) | Kind::Element(_) => Some(
            term.with_parts(term.parts.iter().map(|member| spread(member, numbers)).collect::<Option<_>>()?),
        ),
        Kind::Run | Kind::Sequence => Some(term.with_parts(in_turn(&term.parts)?)),
        Kind::Repeated { most, .. } if most != UNBOUNDED => {
            let width = term.parts[0].fixed_width().filter(|&width| width > 0)?;
            let copies = match numbers.len() % width {
                0 => in_turn(&vec![term.parts[0].clone(); numbers.len() / width])?,
                _ => return Some(Term::never(term.span)),
            };
            let count = usize::from(!copies.is_empty());
            Some(
                Term::joined(Kind::Sequence, copies, term.span)
                    .inside(Kind::Repeated { least: count, most: count }),
            )
        }
        Kind::Both => spread(&term.distributed()?, numbers),
        _ => None,
    }
}
