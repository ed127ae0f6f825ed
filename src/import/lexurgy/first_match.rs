//! The first match of a context, as far as that decides what its variables hold.
//!
//! Most contexts can bind a variable at only one place of a word, and stay as they are. Any other is taken apart into its ways
//! of matching, or, if it ends with a repetition and the variable, is narrowed to the farthest place.

use super::analysis::Analysis;
use super::sites::nearest;
use super::term::{Kind, Term, Test, UNBOUNDED, Variable};
use super::ways::Ways;
use crate::import::obstacle::{Checked, Construct, refuse};
use std::collections::BTreeSet;

pub type Variables = BTreeSet<Variable>;

/// One way of matching a context.
pub struct Choice {
    pub context: Term,
    /// The earlier ways that can match at the same place.
    pub rivals: Vec<Term>,
}

pub struct Contexts<'a> {
    pub analysis: &'a Analysis<'a>,
    /// What the target has bound.
    pub known: &'a Variables,
}

impl<'a> Contexts<'a> {
    pub fn ways(&self, is_before: bool) -> Ways<'a> {
        Ways { analysis: self.analysis, is_before, may_unroll: true }
    }

    /// The ways of matching a context that can give the `wanted` variables different values, or else the whole context.
    pub fn choices(&self, context: &Term, is_before: bool, wanted: &Variables) -> Checked<Vec<Choice>> {
        let whole = vec![Choice { context: context.clone(), rivals: Vec::new() }];
        let row = context.outwards(is_before);
        let binds = |part: &Term| !part.bound_variables().is_disjoint(wanted);
        let Some(last) = row.iter().rposition(binds) else { return Ok(whole) };
        if self.binds_in_one_way(&row, is_before, wanted, Stretches::Any)? {
            return Ok(whole);
        }
        if let Some(context) = self.with_farthest_binding(&row, is_before) {
            return Ok(vec![Choice { context, rivals: Vec::new() }]);
        }
        // What lies beyond the last variable only has to match somehow.
        let (near, far) = row.split_at(last + 1);
        let ways = self.ways(is_before);
        let mut choices: Vec<Choice> = Vec::new();
        for way in ways.of(&Term::context(near.to_vec(), is_before, context.span))? {
            let row = [&way.outwards(is_before), far].concat();
            if !self.binds_in_one_way(&row, is_before, wanted, Stretches::OnePartEach)? {
                return refuse(context.span, Construct::Binding);
            }
            let way = Term::context(row, is_before, context.span);
            let earlier = choices.iter().map(|choice| &choice.context);
            let rivals = earlier.filter(|earlier| ways.may_start_alike(earlier, &way)).cloned().collect();
            choices.push(Choice { context: way, rivals });
        }
        Ok(if choices.iter().all(|choice| choice.rivals.is_empty()) { whole } else { choices })
    }

    /// A context that ends with `X* B`, where `B` is one sound that binds, such that only the farthest `B` matches.
    ///
    /// The repetition takes as much as it can. So either `B` is no `X` and ends the run, or no other `B` follows in the run or
    /// just after it.
    fn with_farthest_binding(&self, row: &[Term], is_before: bool) -> Option<Term> {
        let [near @ .., repetition, binder] = row else { return None };
        let Kind::Repeated { most: UNBOUNDED, .. } = repetition.kind else { return None };
        let repeated = &repetition.parts[0];
        // The sounds that could bind: the binder without its capture and its new variables.
        let mut candidate =
            if let Kind::Captured(_) = binder.kind { binder.parts[0].clone() } else { binder.clone() };
        for variable in &binder.bound_variables() - self.known {
            if let Variable::Feature(feature) = variable {
                candidate = without_test(&candidate, Test::Variable(feature));
            }
        }
        let is_plain_sound = |term: &Term| term.is_single() && !term.has_variables();
        let is_rigid = |term: &Term| term.fixed_width().is_some() && !term.has_variables();
        if !is_plain_sound(repeated) || !is_plain_sound(&candidate) || !near.iter().all(is_rigid) {
            return None;
        }
        let span = binder.span;
        let both = |one: &Term, other: &Term| Term::new(Kind::Both, vec![one.clone(), other.clone()], span);
        let not_repeated = repeated.inside(Kind::Not);
        let no_candidate = candidate.inside(Kind::Not);
        let rest_of_run = both(repeated, &no_candidate).inside(Kind::Repeated { least: 0, most: UNBOUNDED });
        let end_of_run = Term::new(
            Kind::List,
            vec![Term::leaf(Kind::Edge, span), both(&not_repeated, &no_candidate)],
            span,
        );
        let last_in_run =
            Term::context(vec![both(binder, repeated), rest_of_run, end_of_run], is_before, span);
        let farthest = Term::new(Kind::List, vec![both(binder, &not_repeated), last_in_run], span);
        Some(Term::context([near, &[repetition.clone(), farthest]].concat(), is_before, span))
    }

    /// Whether each `wanted` variable in the `row`, which runs from the focus on, can only be bound at one place of a word.
    ///
    /// A stretch of uncertain length ends at one place if the sound after it is none that the stretch can hold. So in
    /// `@vowel$1 @consonant* _`, the capture is the nearest vowel. It also does if a fixed number of sounds lies between it
    /// and the edge of the word.
    fn binds_in_one_way(
        &self,
        row: &[Term],
        is_before: bool,
        wanted: &Variables,
        stretches: Stretches,
    ) -> Checked<bool> {
        let binds = |part: &Term| !part.bound_variables().is_disjoint(wanted);
        let count = row.iter().rposition(binds).map_or(0, |last| last + 1);
        let mut in_stretch: Vec<Term> = Vec::new();
        for (place, part) in row[..count].iter().enumerate() {
            if !in_stretch.is_empty() {
                self.analysis.spend(row.len(), part.span)?;
                let rest = Term::context(row[place..].to_vec(), is_before, part.span);
                let ends_stretch =
                    |next: &Term| in_stretch.iter().all(|held| !self.analysis.may_share(held, next));
                let is_counted_from_edge = stretches == Stretches::Any
                    && rest.fixed_width().is_some()
                    && row.last().is_some_and(|last| last.kind == Kind::Edge)
                    && !row.iter().any(Term::has_space);
                if is_counted_from_edge || nearest(&rest, is_before).first().is_some_and(ends_stretch) {
                    in_stretch.clear();
                } else if binds(part) || stretches == Stretches::OnePartEach {
                    return Ok(false);
                }
            }
            if binds(part) && !self.binds_at_one_place(part, is_before)? {
                return Ok(false);
            }
            if part.fixed_width().is_none() || !in_stretch.is_empty() {
                add_single_sounds(part, &mut in_stretch);
            }
        }
        Ok(true)
    }

    /// Whether the part binds at a known distance from where it starts. The first copy of a repetition binds for all.
    fn binds_at_one_place(&self, part: &Term, is_before: bool) -> Checked<bool> {
        let first = match part.unnamed().kind {
            Kind::Repeated { least: 1.., .. } => &part.unnamed().parts[0],
            _ => part,
        };
        Ok(first.fixed_width().is_some() && self.ways(is_before).of(first)?.len() <= 1)
    }
}

/// How long a stretch of uncertain length may go on before its end is certain.
#[derive(Clone, Copy, PartialEq)]
enum Stretches {
    Any,
    /// Between several ways, Lexurgy's order is known only if each repetition ends where it does in all of them.
    OnePartEach,
}

/// Adds what each sound of a match must be one of.
fn add_single_sounds(term: &Term, sounds: &mut Vec<Term>) {
    if term.is_single() {
        sounds.push(term.clone());
    } else if term.kind == Kind::Not {
        sounds.push(Term::any_sound(term.span));
    } else {
        term.parts.iter().for_each(|part| add_single_sounds(part, sounds));
    }
}

/// The term, with the test taken out of its matrices.
pub fn without_test(term: &Term, unwanted: Test) -> Term {
    term.replaced(&mut |part| {
        let Kind::Matrix(tests) = &part.kind else { return None };
        Some(Term::leaf(
            Kind::Matrix(tests.iter().copied().filter(|test| *test != unwanted).collect()),
            part.span,
        ))
    })
}
