//! Variables that an environment can bind in several ways.
//!
//! A grammar asks whether any way of binding them lets the whole environment hold. Lexurgy never goes back: it keeps what the
//! first match of the left context binds, then what the first match of the right context binds, and it does so for the first
//! condition that holds. Only then does it test the exceptions and write the output.
//!
//! So each way of matching such a context becomes an expression of its own, in Lexurgy's order. If the binding is tested later,
//! the expression also has the earlier ways as exceptions, so that it cannot step in where they fail the test.

use super::analysis::{Analysis, check_count};
use super::sites::nearest;
use super::term::{Environment, Expression, Kind, Surroundings, Term, Test, UNBOUNDED, Variable};
use super::ways::Ways;
use crate::import::caution::Caution;
use crate::import::obstacle::{Checked, Construct, refuse};
use std::collections::BTreeSet;

type Variables = BTreeSet<Variable>;

/// One way of matching a context.
struct Choice {
    context: Term,
    /// The earlier ways that can match at the same place.
    rivals: Vec<Term>,
}

struct Binder<'a> {
    analysis: &'a Analysis<'a>,
    /// What the target has bound.
    known: Variables,
    /// What the exceptions use.
    tested: Variables,
    /// What the output uses.
    written: Variables,
    /// The numbers of captures that are taken.
    numbers: BTreeSet<u32>,
}

impl Analysis<'_> {
    /// Expressions whose environments bind in one way. Of those that match at a place, the first applies. `None` if the
    /// expression can stay as it is.
    pub fn with_settled_bindings(&self, expression: &Expression) -> Checked<Option<Vec<Expression>>> {
        if !expression.input.has_variables() {
            return Ok(None);
        }
        let (target, surroundings) = expression.input.and_surroundings();
        for nested in target.all().filter(|term| matches!(term.kind, Kind::Conditioned { .. })) {
            // All that follows a nested environment may test what it binds.
            let (inner, own) = nested.and_surroundings();
            let mut binder = Binder::new(self, expression, inner, &own);
            let outside = expression
                .input
                .replaced(&mut |part| if part == nested { Some(inner.clone()) } else { None });
            binder.tested.extend(outside.used_variables());
            let is_rewritten = |found: &Surroundings| {
                !own.conditions.contains(&found.conditions[0])
                    || found.exceptions.len() > own.exceptions.len()
            };
            if binder.alternatives(&own)?.iter().any(is_rewritten) {
                return refuse(nested.span, Construct::Binding);
            }
        }
        let alternatives =
            Binder::new(self, expression, target, &surroundings).alternatives(&surroundings)?;
        if alternatives.is_empty() {
            return Ok(None);
        }
        let under = |own| Expression {
            input: target.clone().under(own, expression.input.span),
            ..expression.clone()
        };
        Ok(Some(alternatives.into_iter().map(under).collect()))
    }
}

impl<'a> Binder<'a> {
    fn new(
        analysis: &'a Analysis<'a>,
        expression: &Expression,
        target: &Term,
        surroundings: &Surroundings,
    ) -> Self {
        let all = [&expression.input, &expression.output].into_iter();
        let numbers =
            all.flat_map(|term| &term.bound_variables() | &term.used_variables()).filter_map(|variable| {
                match variable {
                    Variable::Capture(number) => Some(number),
                    Variable::Feature(_) => None,
                }
            });
        Binder {
            analysis,
            known: target.bound_variables(),
            tested: surroundings.exceptions.iter().flatten().flat_map(Term::used_variables).collect(),
            written: expression.output.used_variables(),
            numbers: numbers.collect(),
        }
    }

    /// Surroundings with one condition each, or none if the given ones can stay as they are.
    fn alternatives(&mut self, surroundings: &Surroundings) -> Checked<Vec<Surroundings>> {
        let Surroundings { conditions, exceptions } = surroundings;
        let bound: Variables = conditions.iter().flatten().flat_map(Term::bound_variables).collect();
        let bound = &bound - &self.known;
        for exception in exceptions {
            self.check_exception(exception, &(&self.known | &bound))?;
        }
        let is_tested = !bound.is_disjoint(&self.tested);
        let mut found = Vec::new();
        let mut is_rewritten = false;
        for (place, condition) in conditions.iter().enumerate() {
            let mut alternatives = self.of_condition(condition)?;
            is_rewritten |= alternatives.iter().any(|own| own.conditions[0] != *condition);
            if is_tested {
                let excluded = self.earlier_conditions(&conditions[..place], condition)?;
                alternatives.iter_mut().for_each(|own| own.exceptions.extend(excluded.iter().cloned()));
            }
            found.append(&mut alternatives);
            check_count(found.len(), condition[0].span)?;
        }
        let does_order_matter = conditions.len() > 1 && (is_tested || !bound.is_disjoint(&self.written));
        if !is_rewritten && !does_order_matter {
            return Ok(Vec::new());
        }
        found.iter_mut().for_each(|own| own.exceptions.extend(exceptions.iter().cloned()));
        Ok(found)
    }

    /// Those of the `earlier` conditions that can hold together with this one, as exceptions.
    fn earlier_conditions(
        &mut self,
        earlier: &[Environment],
        [before, after]: &Environment,
    ) -> Checked<Vec<Environment>> {
        let mut exceptions = Vec::new();
        for rival in earlier {
            if self.ways(true).may_start_alike(&rival[0], before)
                && self.ways(false).may_start_alike(&rival[1], after)
            {
                self.check_exception(rival, &self.known)?;
                exceptions.push(self.with_own_variables(rival, &self.known.clone())?);
            }
        }
        Ok(exceptions)
    }

    /// An exception of a clause holds if it does in any way, so it cannot be told to keep the first.
    fn check_exception(&self, [before, after]: &Environment, known: &Variables) -> Checked<()> {
        let compared = &(&before.bound_variables() - known) & &after.used_variables();
        if self.choices(before, true, &compared)?.iter().any(|choice| choice.context != *before) {
            return refuse(before.span, Construct::Binding);
        }
        Ok(())
    }

    fn ways(&self, is_before: bool) -> Ways<'a> {
        Ways { analysis: self.analysis, is_before, may_unroll: true }
    }

    /// Each way of the left context with each way of the right one.
    fn of_condition(&mut self, [before, after]: &Environment) -> Checked<Vec<Surroundings>> {
        let bound_before = &before.bound_variables() - &self.known;
        let known_after = &self.known | &bound_before;
        let bound_after = &after.bound_variables() - &known_after;
        let compared = &bound_before & &after.used_variables();
        let tested_before = &compared | &(&bound_before & &self.tested);
        let tested_after = &bound_after & &self.tested;

        let lefts = self.choices(before, true, &(&tested_before | &(&bound_before & &self.written)))?;
        let rights = self.choices(after, false, &(&tested_after | &(&bound_after & &self.written)))?;
        check_count(lefts.len() * rights.len(), before.span)?;
        if !compared.is_empty() && lefts.iter().any(|left| left.context != *before) {
            self.analysis.caution(before.span, Caution::BindsOnce);
        }

        let mut found = Vec::new();
        for left in &lefts {
            for right in &rights {
                let mut exceptions = Vec::new();
                if !tested_before.is_empty() {
                    for rival in &left.rivals {
                        exceptions.push(
                            self.with_own_variables(&rival.clone().on_one_side(true), &self.known.clone())?,
                        );
                    }
                }
                if !tested_after.is_empty() {
                    for rival in &right.rivals {
                        exceptions
                            .push(self.with_own_variables(&rival.clone().on_one_side(false), &known_after)?);
                    }
                }
                found.push(Surroundings {
                    conditions: vec![[left.context.clone(), right.context.clone()]],
                    exceptions,
                });
            }
        }
        Ok(found)
    }

    /// The ways of matching a context that can give the `wanted` variables different values, or else the whole context.
    fn choices(&self, context: &Term, is_before: bool, wanted: &Variables) -> Checked<Vec<Choice>> {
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
        for variable in &binder.bound_variables() - &self.known {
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

    /// The environment as an exception, which shares no variables with its clause but the `known` ones.
    fn with_own_variables(&mut self, environment: &Environment, known: &Variables) -> Checked<Environment> {
        let mut sides = environment.clone();
        let bound: Variables = sides.iter().flat_map(Term::bound_variables).collect();
        for variable in &bound - known {
            sides = match variable {
                Variable::Capture(number) => {
                    let fresh = (1..).find(|fresh| !self.numbers.contains(fresh)).unwrap_or_default();
                    self.analysis.spend(self.numbers.len(), sides[0].span)?;
                    self.numbers.insert(fresh);
                    sides.map(|side| renumbered(&side, number, fresh))
                }
                // A clause has one variable for each feature. One that is compared with nothing asks for nothing.
                Variable::Feature(feature) => {
                    let test = Test::Variable(feature);
                    let is_repeated = |term: &Term| {
                        matches!(term.kind, Kind::Repeated { most: 2.., .. })
                            && term.tests().any(|own| own == test)
                    };
                    let count = sides.iter().flat_map(Term::tests).filter(|own| *own == test).count();
                    if count > 1 || sides.iter().flat_map(Term::all).any(is_repeated) {
                        return refuse(sides[0].span.to(sides[1].span), Construct::Binding);
                    }
                    sides.map(|side| without_test(&side, test))
                }
            };
        }
        Ok(sides)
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

fn renumbered(term: &Term, old: u32, new: u32) -> Term {
    term.replaced(&mut |part| match part.kind {
        Kind::Captured(number) if number == old => {
            Some(renumbered(&part.parts[0], old, new).inside(Kind::Captured(new)))
        }
        Kind::Reference { number, is_exact } if number == old => {
            Some(Term::leaf(Kind::Reference { number: new, is_exact }, part.span))
        }
        _ => None,
    })
}

fn without_test(term: &Term, unwanted: Test) -> Term {
    term.replaced(&mut |part| {
        let Kind::Matrix(tests) = &part.kind else { return None };
        Some(Term::leaf(
            Kind::Matrix(tests.iter().copied().filter(|test| *test != unwanted).collect()),
            part.span,
        ))
    })
}
