//! What a rule writes, case by case.
//!
//! **Idea.** `Out` is evaluated on segments of which only some values are known. When it needs another, the case is split
//! into `+`, `-` and unspecified, and each is evaluated again. What is left says how each output segment comes from the input.
//!
//! **Example.** `(unify INR[1] {+F})` needs `F` of the first segment. With `+F` or `-F` it is a copy, and with `0F` it is `[+F]`.

use super::alphabet::{Alphabet, Bundle, Feature};
use super::expression::{Class, Condition, Edge, Expression, Window};
use super::rule::Rule;
use crate::import::obstacle::{Checked, Construct, Invalid, Obstacle, refuse};
use crate::limits;
use std::collections::BTreeMap;

/// A place in one of the windows, from 0.
pub type Position = (Window, usize);
pub type Values = BTreeMap<Feature, Option<bool>>;

/// What is known of the two windows.
#[derive(Clone, Default)]
pub struct Case {
    pub edges: BTreeMap<Position, Edge>,
    /// Beyond what their classes say.
    pub values: BTreeMap<Position, Values>,
}

/// A segment of a window with some values changed, or else one that has just these.
#[derive(Clone, PartialEq)]
pub struct Piece {
    pub source: Option<Position>,
    pub changes: Values,
}

enum Halt {
    Needs(Position, Feature),
    Fails(Invalid),
}

struct Evaluation<'a> {
    rule: &'a Rule,
    alphabet: &'a Alphabet,
    case: &'a Case,
}

/// The cases into which `start` falls, each with its output. Those that `Cnd` does not license are left out.
pub fn outputs(rule: &Rule, alphabet: &Alphabet, start: Case) -> Checked<Vec<(Case, Vec<Piece>)>> {
    let (mut open, mut found) = (vec![start], Vec::new());
    for _ in 0..limits::IMPORT_EXPANSIONS {
        let Some(case) = open.pop() else { return Ok(found) };
        let evaluation = Evaluation { rule, alphabet, case: &case };
        let is_licensed = rule.condition.as_ref().map_or(Ok(true), |condition| evaluation.holds(condition));
        match is_licensed
            .and_then(|is_licensed| is_licensed.then(|| evaluation.pieces(&rule.output)).transpose())
        {
            Ok(pieces) => found.extend(pieces.map(|pieces| (case, pieces))),
            Err(Halt::Fails(invalid)) => return refuse(rule.output_place, invalid),
            Err(Halt::Needs(position, feature)) => {
                let may_lack = !class_at(rule, position).specified.contains(&feature);
                for value in
                    [None, Some(false), Some(true)].into_iter().filter(|value| may_lack || value.is_some())
                {
                    let mut narrower = case.clone();
                    narrower.values.entry(position).or_default().insert(feature, value);
                    open.push(narrower);
                }
            }
        }
    }
    refuse(rule.output_place, Obstacle::Unsupported(Construct::Expansion))
}

pub fn class_at(rule: &Rule, (window, place): Position) -> &Class {
    &(if window == Window::Initiator { &rule.initiators } else { &rule.terminators })[place]
}

impl Piece {
    pub fn bundle(&self) -> Bundle {
        self.changes.iter().filter_map(|(&feature, &value)| Some((feature, value?))).collect()
    }
}

impl Evaluation<'_> {
    fn known(&self, position: Position, feature: Feature) -> Option<Option<bool>> {
        let of_class = class_at(self.rule, position).values.get(&feature).map(|&sign| Some(sign));
        let of_case = self.case.values.get(&position).and_then(|values| values.get(&feature).copied());
        self.case.edges.contains_key(&position).then_some(None).or(of_class).or(of_case)
    }

    fn value(&self, piece: &Piece, feature: Feature) -> Result<Option<bool>, Halt> {
        match (piece.changes.get(&feature), piece.source) {
            (Some(&value), _) => Ok(value),
            (None, None) => Ok(None),
            (None, Some(position)) => self.known(position, feature).ok_or(Halt::Needs(position, feature)),
        }
    }

    fn set(&self, piece: &mut Piece, feature: Feature, value: Option<bool>) {
        piece.changes.insert(feature, value);
        if piece.source.map_or(Some(None), |position| self.known(position, feature)) == Some(value) {
            piece.changes.remove(&feature);
        }
    }

    fn one(&self, expression: &Expression) -> Result<Piece, Halt> {
        <[Piece; 1]>::try_from(self.pieces(expression)?)
            .map(|[only]| only)
            .map_err(|_| Halt::Fails(Invalid::NotOneSegment))
    }

    fn pieces(&self, expression: &Expression) -> Result<Vec<Piece>, Halt> {
        Ok(match expression {
            Expression::Slice(window, range) => {
                let length = if *window == Window::Initiator {
                    self.rule.initiators.len()
                } else {
                    self.rule.terminators.len()
                };
                let range = range.clone().unwrap_or(1..=length);
                if *range.start() == 0 || *range.end() > length {
                    return Err(Halt::Fails(Invalid::NoSuchSlice));
                }
                range
                    .map(|place| Piece { source: Some((*window, place - 1)), changes: Values::new() })
                    .collect()
            }
            Expression::Constant(bundle) => vec![Piece {
                source: None,
                changes: bundle.iter().map(|(&feature, &sign)| (feature, Some(sign))).collect(),
            }],
            Expression::Unify(pair) | Expression::Subtract(pair) => {
                let (mut piece, other) = (self.one(&pair[0])?, self.one(&pair[1])?);
                for feature in self.alphabet.features() {
                    let Some(sign) = self.value(&other, feature)? else { continue };
                    match (expression, self.value(&piece, feature)?) {
                        (Expression::Unify(_), None) => self.set(&mut piece, feature, Some(sign)),
                        (Expression::Subtract(_), Some(own)) if own == sign => {
                            self.set(&mut piece, feature, None)
                        }
                        _ => {}
                    }
                }
                vec![piece]
            }
            Expression::Project(of, features) => {
                let (whole, mut piece) = (self.one(of)?, Piece { source: None, changes: Values::new() });
                for &feature in features {
                    self.set(&mut piece, feature, self.value(&whole, feature)?);
                }
                vec![piece]
            }
            Expression::If(parts) => self.pieces(if self.holds(&parts.0)? { &parts.1 } else { &parts.2 })?,
            Expression::Concatenation(parts) => {
                parts.iter().map(|part| self.pieces(part)).collect::<Result<Vec<_>, _>>()?.concat()
            }
        })
    }

    fn holds(&self, Condition(sequence, classes): &Condition) -> Result<bool, Halt> {
        let pieces = self.pieces(sequence)?;
        if pieces.len() != classes.len() {
            return Ok(false);
        }
        for (piece, class) in pieces.iter().zip(classes) {
            if class.edge.is_some()
                && class.edge != piece.source.and_then(|position| self.case.edges.get(&position).copied())
            {
                return Ok(false);
            }
            for (&feature, sign) in class
                .values
                .iter()
                .map(|(feature, &sign)| (feature, Some(sign)))
                .chain(class.specified.iter().map(|feature| (feature, None)))
            {
                if self.value(piece, feature)?.is_none_or(|own| sign.is_some_and(|sign| sign != own)) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
