//! The ways in which a pattern can match, in the order in which Lexurgy tries them.
//!
//! Lexurgy tries the members of a list as they are written, and a repetition with the most copies first. In a sequence, the
//! part that is read first keeps its choice the longest. A *way* is the pattern with those choices made as far as they decide
//! where each part ends: its lists have members of one length, and its repetitions have one count. `{k, kw, t} a?` has the ways
//! `{k, t} a`, `{k, t}`, `kw a` and `kw`.
//!
//! A way keeps the shape of its pattern, so that it pairs with the same output. A member that is left out is replaced by one
//! that never matches. A repetition without an end stays as it is.

use super::analysis::{Analysis, check_count, product};
use super::sites::nearest;
use super::term::{Kind, Term, UNBOUNDED, Variable};
use crate::import::obstacle::{Checked, Construct, refuse};
use std::collections::BTreeSet;

pub struct Ways<'a> {
    pub analysis: &'a Analysis<'a>,
    /// Whether the pattern is read from its right end, as a left context is.
    pub is_before: bool,
    /// Whether the copies of a repetition may be written as a sequence. That changes how they pair with some outputs.
    pub may_unroll: bool,
}

/// What the members of a list must have in common to stay in one way.
#[derive(PartialEq)]
struct Shape {
    width: usize,
    variables: BTreeSet<Variable>,
}

impl Shape {
    /// `None` for a member that must stand alone, because its length or the places of its variables are not known.
    fn of(member: &Term) -> Option<Shape> {
        if member.has_reference() || (member.has_variables() && !member.is_single()) {
            return None;
        }
        Some(Shape { width: member.fixed_width()?, variables: member.bound_variables() })
    }
}

/// One way of a list, while it is being filled.
struct Layer {
    shape: Option<Shape>,
    /// One for each member of the list.
    members: Vec<Option<Term>>,
}

impl Ways<'_> {
    /// There are none if it never matches.
    pub fn of(&self, term: &Term) -> Checked<Vec<Term>> {
        self.analysis.spend(term.size, term.span)?;
        if term.width.is_none() {
            return Ok(Vec::new());
        }
        if term.fixed_width().is_some() && !term.has_variables() {
            return Ok(vec![term.clone()]);
        }
        match term.kind {
            Kind::List | Kind::Class(_) => self.of_list(term),
            Kind::Sequence => {
                let choices = term.parts.iter().map(|part| self.of(part)).collect::<Checked<Vec<_>>>()?;
                Ok(self.rows(choices, term)?.into_iter().map(|row| term.with_parts(row)).collect())
            }
            Kind::Repeated { least, most } if most != UNBOUNDED => self.of_repetition(term, least, most),
            // The other parts only confirm what the first has matched.
            Kind::Element(_) | Kind::Captured(_) | Kind::Both | Kind::Conditioned { .. } => {
                let ways = self.of(&term.parts[0])?.into_iter().map(|way| term.with_first_part(way));
                Ok(ways.filter(|way| way.width.is_some()).collect())
            }
            _ => Ok(vec![term.clone()]),
        }
    }

    /// Each combination of one choice for each place, from the left.
    fn rows(&self, mut choices: Vec<Vec<Term>>, whole: &Term) -> Checked<Vec<Vec<Term>>> {
        if self.is_before {
            choices.reverse();
        }
        let mut rows = vec![Vec::new()];
        for options in &choices {
            let endings = Vec::from_iter(options.iter().map(|way| vec![way.clone()]));
            rows = product(&rows, &endings, whole.span, |row, ending| {
                self.analysis.spend(row.len(), whole.span)?;
                Ok([&row[..], ending].concat())
            })?;
        }
        if self.is_before {
            rows.iter_mut().for_each(|row| row.reverse());
        }
        Ok(rows)
    }

    /// Each member joins the earliest way of its shape that does not put it ahead of an earlier member which can match at the
    /// same place. So `{p, ph, t, th}` has two ways, and not four.
    fn of_list(&self, list: &Term) -> Checked<Vec<Term>> {
        let mut layers: Vec<Layer> = Vec::new();
        for (place, member) in list.parts.iter().enumerate() {
            for way in self.of(member)? {
                let shape = Shape::of(&way);
                let mut chosen = None;
                for (index, layer) in layers.iter().enumerate().rev() {
                    if shape.is_some() && layer.shape == shape && layer.members[place].is_none() {
                        chosen = Some(index);
                    }
                    if index > 0
                        && layer.members.iter().flatten().any(|earlier| self.may_start_alike(earlier, &way))
                    {
                        break;
                    }
                }
                let index = chosen.unwrap_or(layers.len());
                if index == layers.len() {
                    check_count(index + 1, list.span)?;
                    self.analysis.spend(list.parts.len(), list.span)?;
                    layers.push(Layer { shape, members: vec![None; list.parts.len()] });
                }
                layers[index].members[place] = Some(way);
            }
        }
        let as_list = |layer: Layer| {
            list.with_parts(
                layer.members.into_iter().map(|member| member.unwrap_or(Term::never(list.span))).collect(),
            )
        };
        Ok(layers.into_iter().map(as_list).collect())
    }

    fn of_repetition(&self, term: &Term, least: usize, most: usize) -> Checked<Vec<Term>> {
        let once = self.of(&term.parts[0])?;
        let times = |inner: &Term, count| {
            Term::new(Kind::Repeated { least: count, most: count }, vec![inner.clone()], term.span)
        };
        let mut ways = Vec::new();
        for count in (least..=most).rev() {
            match &once[..] {
                [] => return Ok(vec![term.clone()]),
                [first, ..] if count == 0 => ways.push(times(first, 0)),
                _ if count == 1 || once.len() == 1 => ways.extend(once.iter().map(|way| times(way, count))),
                _ if self.may_unroll => {
                    let rows = self.rows(vec![once.clone(); count], term)?;
                    ways.extend(
                        rows.into_iter().map(|row| times(&Term::new(Kind::Sequence, row, term.span), 1)),
                    );
                }
                _ => return refuse(term.span, Construct::Overlap),
            }
            check_count(ways.len(), term.span)?;
        }
        Ok(ways)
    }

    /// False only if the two cannot both match from one place.
    pub fn may_start_alike(&self, one: &Term, other: &Term) -> bool {
        // A reference may stand for several sounds, and then what follows it is out of line.
        if one.has_reference() || other.has_reference() {
            return true;
        }
        let mut pairs = nearest(one, self.is_before).into_iter().zip(nearest(other, self.is_before));
        pairs.all(|(own, theirs)| self.analysis.may_share(&own, &theirs))
    }
}
