//! Variables that an environment can bind in several ways.
//!
//! A grammar asks whether any way of binding them lets the whole environment hold. Lexurgy never goes back: it keeps what the
//! first match of the left context binds, then what the first match of the right context binds, and it does so for the first
//! condition that holds. Only then does it test the exceptions and write the output.
//!
//! So each way of matching such a context becomes an expression of its own, in Lexurgy's order. If the binding is tested later,
//! the expression also has the earlier ways as exceptions, so that it cannot step in where they fail the test.

use super::analysis::{Analysis, check_count};
use super::first_match::{Contexts, Variables, without_test};
use super::term::{Environment, Expression, Kind, Surroundings, Term, Test, Variable};
use crate::import::caution::Caution;
use crate::import::obstacle::{Checked, Construct, refuse};
use std::collections::BTreeSet;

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
            if self.contexts().ways(true).may_start_alike(&rival[0], before)
                && self.contexts().ways(false).may_start_alike(&rival[1], after)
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
        if self.contexts().choices(before, true, &compared)?.iter().any(|choice| choice.context != *before) {
            return refuse(before.span, Construct::Binding);
        }
        Ok(())
    }

    fn contexts(&self) -> Contexts<'_> {
        Contexts { analysis: self.analysis, known: &self.known }
    }

    /// Each way of the left context with each way of the right one.
    fn of_condition(&mut self, [before, after]: &Environment) -> Checked<Vec<Surroundings>> {
        let bound_before = &before.bound_variables() - &self.known;
        let known_after = &self.known | &bound_before;
        let bound_after = &after.bound_variables() - &known_after;
        let compared = &bound_before & &after.used_variables();
        let tested_before = &compared | &(&bound_before & &self.tested);
        let tested_after = &bound_after & &self.tested;

        let lefts =
            self.contexts().choices(before, true, &(&tested_before | &(&bound_before & &self.written)))?;
        let rights =
            self.contexts().choices(after, false, &(&tested_after | &(&bound_after & &self.written)))?;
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
