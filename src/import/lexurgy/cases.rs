//! One expression as the clauses of a scan, such that its longest match at a place applies.
//!
//! Where one clause cannot say it all, each gets targets of one length, and the longer ones come first.

use super::analysis::{Analysis, check_count};
use super::negation::lifted_negations;
use super::pairing::{Case, Pairing, Piece, has_matrix, is_conditional};
use super::sites::nearest;
use super::sounds::{FeatureId, Values};
use super::term::{Expression, Kind, Surroundings, Term, Test, UNBOUNDED};
use crate::import::obstacle::{Checked, Construct, Invalid, refuse};
use std::collections::BTreeSet;

fn check_output(output: &Term) -> Checked<()> {
    let only_matches = |term: &&Term| match &term.kind {
        Kind::Matrix(tests) => tests.iter().any(|test| matches!(test, Test::IsNot(..))),
        Kind::Reference { is_exact, .. } => !is_exact,
        Kind::Edge
        | Kind::Captured(_)
        | Kind::Both
        | Kind::Not
        | Kind::Repeated { .. }
        | Kind::Conditioned { .. } => true,
        _ => false,
    };
    output.all().find(only_matches).map_or(Ok(()), |term| refuse(term.span, Invalid::NoOutput))
}

fn without_elements(term: &Term) -> Term {
    term.replaced(&mut |part| matches!(part.kind, Kind::Element(_)).then(|| without_elements(&part.parts[0])))
}

/// Whether its target is one sound, any number of times.
pub fn is_on_runs(expression: &Expression) -> bool {
    let target = expression.input.and_surroundings().0.unnamed();
    target.kind == Kind::Repeated { least: 1, most: UNBOUNDED } && target.parts[0].is_single()
}

impl Expression {
    /// With the elements in its output written out. It is an error if something there can only be matched.
    pub fn with_plain_output(&self) -> Checked<Expression> {
        check_output(&self.output)?;
        Ok(Expression { output: without_elements(&self.output), ..self.clone() })
    }
}

impl Analysis<'_> {
    /// The output must be plain.
    pub fn longest_first(&self, expression: &Expression) -> Checked<Vec<Case>> {
        let readings = self.with_single_captures(expression)?;
        let mut cases = self.of_readings(&readings, false)?;
        // With two pieces of uncertain length, one site could be shared out between them in two ways.
        let uncertain =
            |case: &Case| case.pieces.iter().filter(|piece| piece.target.fixed_width().is_none()).count();
        if cases.iter().any(|(_, case)| uncertain(case) > usize::from(cases.len() == 1)) {
            cases = self.of_readings(&readings, true)?;
        }
        for (_, case) in &cases {
            let target = case.target();
            if target.width.is_some_and(|[least, most]| most == UNBOUNDED || least == 0)
                || target.has(|kind| *kind == Kind::Edge)
            {
                self.strings(&target)?;
            }
        }
        self.check_readings_apart(&cases, expression)?;
        cases.sort_by_key(|(_, case)| std::cmp::Reverse(case.target().width));
        Ok(cases.into_iter().map(|(_, case)| case).collect())
    }

    /// Each with the lengths of the captures and the values of the variables that it stands for.
    fn of_readings(&self, readings: &[Expression], is_by_width: bool) -> Checked<Vec<([usize; 2], Case)>> {
        let (pairing, mut found) = (Pairing { analysis: self, is_by_width }, Vec::new());
        for (place, reading) in readings.iter().enumerate() {
            let cases = if is_on_runs(reading) {
                self.on_runs(reading, &pairing)?
            } else {
                pairing.cases(&reading.input, &reading.output)?
            };
            for case in cases {
                self.spend(
                    case.terms().map(|term| term.size).sum::<usize>()
                        * case.surroundings.conditions.len().max(1),
                    reading.span,
                )?;
                for mut case in by_condition(case)? {
                    case.surroundings = self.with_complements(&case.surroundings)?;
                    for (values, case) in self.with_made_sounds(case)? {
                        found.extend(
                            self.with_meeting_marks(case)?.into_iter().map(|case| ([place, values], case)),
                        );
                    }
                    check_count(found.len(), reading.span)?;
                }
            }
        }
        Ok(found)
    }

    /// No order of clauses tells which way of binding a variable, or of sharing out a site, Lexurgy finds first.
    fn check_readings_apart(&self, cases: &[([usize; 2], Case)], expression: &Expression) -> Checked<()> {
        let widths = |case: &Case| Vec::from_iter(case.pieces.iter().map(|piece| piece.target.width));
        let ways = Vec::from_iter(cases.iter().map(|(reading, case)| (*reading, widths(case))));
        if ways.iter().all(|way| *way == ways[0]) {
            return Ok(());
        }
        let sites = cases.iter().map(|(_, case)| self.sites(case)).collect::<Checked<Vec<_>>>()?;
        let effects = Vec::from_iter(cases.iter().map(|(_, case)| {
            Vec::from_iter(case.pieces.iter().map(|piece| (piece.target.width, &piece.output)))
        }));
        for (one, other) in (0..cases.len()).flat_map(|other| (0..other).map(move |one| (one, other))) {
            let is_rival = ways[one] != ways[other] && effects[one] != effects[other];
            if is_rival
                && self.can_meet(&sites[one], &sites[other], |distance, [first, second]| {
                    distance == 0 && first == second
                })
            {
                return refuse(
                    expression.span,
                    if ways[one].0 == ways[other].0 { Construct::Overlap } else { Construct::Capture },
                );
            }
        }
        Ok(())
    }

    /// `X+` as one `X` among others. That is the same if the contexts cannot take from the run, which then matches whole.
    fn on_runs(
        &self,
        Expression { input, output, .. }: &Expression,
        pairing: &Pairing,
    ) -> Checked<Vec<Case>> {
        let (target, Surroundings { conditions, exceptions }) = input.and_surroundings();
        let (one, span) = (&target.unnamed().parts[0], target.span);
        let [before, after] = conditions.first().cloned().unwrap_or(Term::anywhere(span));
        let is_apart = |context: &Term, is_before| {
            context.is_nothing()
                || nearest(context, is_before).first().is_some_and(|next| !self.may_share(next, one))
        };
        let is_plain = !one.has_variables() && !one.has_environment();
        if conditions.len() > 1
            || !exceptions.is_empty()
            || !is_plain
            || !is_apart(&before, true)
            || !is_apart(&after, false)
        {
            return refuse(span, Construct::RepeatedTarget);
        }
        let others = one.inside(Kind::Repeated { least: 0, most: UNBOUNDED });
        let beyond = |next: &[Term], context: &Term, is_before| {
            let further = (!context.is_nothing()).then(|| [others.clone(), context.clone()]);
            Term::context(
                next.iter().cloned().chain(further.into_iter().flatten()).collect(),
                is_before,
                span,
            )
        };
        let placed = |cases: Vec<Case>, before: Term| {
            let surroundings = Surroundings {
                conditions: vec![[before, beyond(&[], &after, false)]],
                exceptions: Vec::new(),
            };
            cases.into_iter().map(move |case| Case { surroundings: surroundings.clone(), ..case })
        };
        if is_conditional(output) {
            return Ok(placed(pairing.cases(one, output)?, beyond(&[], &before, true)).collect());
        }
        let rest = placed(
            pairing.made(one, &Term::nothing(span))?,
            beyond(std::slice::from_ref(one), &before, true),
        );
        Ok(rest.chain(placed(pairing.made(one, output)?, before.clone())).collect())
    }

    /// A matrix that is paired with nothing stands for the sound with just its values. So each value of its variables needs a
    /// case, if there is such a sound.
    fn with_made_sounds(&self, case: Case) -> Checked<Vec<(usize, Case)>> {
        let made = Vec::from_iter(
            case.pieces
                .iter()
                .filter(|piece| piece.is_made && has_matrix(&piece.output))
                .map(|piece| &piece.output),
        );
        let Some(span) = made.first().map(|output| output.span) else { return Ok(vec![(0, case)]) };
        let variables =
            made.iter().flat_map(|output| output.tests()).filter(|test| matches!(test, Test::Variable(_)));
        let mut choices = vec![Values::new()];
        for feature in BTreeSet::from_iter(variables.map(Test::feature)) {
            let values = 0..self.sounds.features[feature.0].value_count();
            check_count(choices.len() * values.len(), span)?;
            let extended = |chosen: &Values| {
                Vec::from_iter(
                    values
                        .clone()
                        .map(|value| chosen.clone().into_iter().chain([(feature, value)]).collect()),
                )
            };
            choices = choices.iter().flat_map(extended).collect();
        }
        let size = case.terms().map(|term| term.size).sum::<usize>();
        self.spend(
            choices
                .len()
                .saturating_mul(size)
                .saturating_mul(1 + self.sounds.symbols.len() * (1 + self.sounds.marks.len())),
            span,
        )?;
        let found = Vec::from_iter(
            choices
                .iter()
                .enumerate()
                .filter_map(|(place, chosen)| Some((place, self.with_values(&case, chosen)?))),
        );
        if found.is_empty() { refuse(span, Construct::UnnamedBundle) } else { Ok(found) }
    }

    fn with_values(&self, case: &Case, chosen: &Values) -> Option<Case> {
        let settled = |test: &Test| match (test, chosen.get(&test.feature())) {
            (Test::Variable(feature), Some(&value)) => Test::Is(*feature, value),
            _ => *test,
        };
        let bound = |term: &Term| {
            term.replaced(&mut |part| match &part.kind {
                Kind::Matrix(tests) => {
                    Some(Term::leaf(Kind::Matrix(tests.iter().map(settled).collect()), part.span))
                }
                _ => None,
            })
        };
        let piece = |Piece { target, output, is_made }: &Piece| {
            let output = bound(output).replaced(&mut |part| {
                let value = |test| {
                    if let Test::Is(feature, value) = test {
                        Some::<(FeatureId, _)>((feature, value))
                    } else {
                        None
                    }
                };
                (*is_made && matches!(part.kind, Kind::Matrix(_))).then_some(())?;
                let sound = self.sounds.with_values(&part.tests().filter_map(value).collect())?;
                Some(Term::leaf(
                    Kind::Sound { sound, is_exact: self.sounds.has_floating_marks() && !target.is_nothing() },
                    part.span,
                ))
            });
            (!is_made || !has_matrix(&output)).then(|| Piece {
                target: bound(target),
                output,
                is_made: false,
            })
        };
        let [conditions, exceptions] = [&case.surroundings.conditions, &case.surroundings.exceptions]
            .map(|environments| environments.iter().map(|sides| sides.each_ref().map(bound)).collect());
        Some(Case {
            pieces: case.pieces.iter().map(piece).collect::<Option<_>>()?,
            surroundings: Surroundings { conditions, exceptions },
        })
    }
}

/// One case for each condition, where it matters which of them holds.
fn by_condition(case: Case) -> Checked<Vec<Case>> {
    let Surroundings { conditions, exceptions } = &case.surroundings;
    let lifted = conditions.iter().map(lifted_negations).collect::<Checked<Vec<_>>>()?;
    let is_bound_there = conditions.iter().flatten().any(Term::has_variables);
    let is_used = case.output().has_variables();
    if lifted.iter().all(|own| own.exceptions.is_empty()) && !(is_bound_there && is_used) {
        return Ok(vec![case]);
    }
    let under = |mut surroundings: Surroundings| {
        surroundings.exceptions.extend(exceptions.iter().cloned());
        Case { pieces: case.pieces.clone(), surroundings }
    };
    Ok(lifted.into_iter().map(under).collect())
}
