//! A rule whose windows are one segment each, as a `search`.

use super::alphabet::Alphabet;
use super::expression::{Class, Condition, Edge, Expression, Window};
use super::rule::Rule;
use crate::fst::Direction;
use crate::import::names::identifier;
use crate::import::tree;
use crate::syntax::ast::{self, Item, ItemKind, Operand, Operator, SearchPart, Statement, Value};

pub fn values_of(class: &Class, alphabet: &Alphabet) -> Vec<Value> {
    let specified = class.specified.iter().map(|&feature| tree::negated(alphabet.value(feature, None)));
    class
        .values
        .iter()
        .map(|(&feature, &sign)| alphabet.value(feature, Some(sign)))
        .chain(specified)
        .collect()
}

/// The edge that a search to this side can come to.
pub fn edge_on(side: Direction) -> Edge {
    if side == Direction::Left { Edge::Start } else { Edge::End }
}

/// `None` unless it is one. An initiator that can be an edge is not.
pub fn statements(rule: &Rule, name: &str, alphabet: &Alphabet) -> Option<Vec<Statement>> {
    let ([initiators], [terminators]) = (&rule.initiators[..], &rule.terminators[..]) else { return None };
    let is_segment = initiators.edge.is_none() && !initiators.is_everything();
    let members = |class: &Class| -> Option<SearchPart> {
        let segments = class.edge.is_none().then(|| vec![tree::brackets(values_of(class, alphabet))]);
        let members: Vec<Vec<Item>> = segments
            .into_iter()
            .chain(class.admits(edge_on(rule.side)).then(|| vec![tree::item(ItemKind::Edge)]))
            .collect();
        (!members.is_empty()).then(|| SearchPart::Class(tree::sequence(tree::any_of(members))))
    };
    let condition = match &rule.condition {
        None => None,
        Some(Condition(sequence, classes))
            if window_of(sequence) == Some(Window::Terminator) && classes.len() == 1 =>
        {
            Some(members(&classes[0])?)
        }
        Some(_) => return None,
    };
    let side = tree::name(if rule.side == Direction::Left { "left" } else { "right" });
    // An edge is a bundle with a feature of its own, which only a projection leaves behind.
    let output = expression(&rule.output, terminators.admits(edge_on(rule.side)), alphabet)?;
    let parts = [
        ("inr", members(initiators).filter(|_| is_segment)?),
        ("trm", members(terminators)?),
        ("dir", SearchPart::Direction(side)),
        ("out", SearchPart::Output(output)),
    ];
    let parts = parts.into_iter().chain(condition.map(|part| ("cnd", part)));
    let parts = parts.map(|(keyword, part)| Statement::SearchPart { keyword: tree::name(keyword), part });
    Some([Statement::Search(identifier(name))].into_iter().chain(parts).collect())
}

fn window_of(expression: &Expression) -> Option<Window> {
    match expression {
        Expression::Slice(window, range) if range.as_ref().is_none_or(|range| *range == (1..=1)) => {
            Some(*window)
        }
        _ => None,
    }
}

fn expression(written: &Expression, may_be_edge: bool, alphabet: &Alphabet) -> Option<ast::Expression> {
    let (pair, operator) = match written {
        Expression::Unify(pair) => (pair, Operator::Unify),
        Expression::Subtract(pair) => (pair, Operator::Subtract),
        _ => {
            return Some(ast::Expression {
                first: operand(written, may_be_edge, alphabet)?,
                rest: Vec::new(),
            });
        }
    };
    let mut left = expression(&pair[0], may_be_edge, alphabet)?;
    left.rest.push((operator, operand(&pair[1], may_be_edge && operator == Operator::Unify, alphabet)?));
    Some(left)
}

fn operand(written: &Expression, may_be_edge: bool, alphabet: &Alphabet) -> Option<Operand> {
    Some(match written {
        Expression::Slice(..) => match window_of(written)? {
            Window::Initiator => Operand::Name(tree::name("inr")),
            Window::Terminator => (!may_be_edge).then(|| Operand::Name(tree::name("trm")))?,
        },
        Expression::Constant(bundle) => Operand::Set(tree::bundle(
            bundle.iter().map(|(&feature, &sign)| alphabet.value(feature, Some(sign))).collect(),
        )),
        Expression::Project(of, features) => Operand::Projection(
            features.iter().map(|&feature| alphabet.feature_name(feature)).collect(),
            expression(of, false, alphabet)?.into(),
        ),
        Expression::Unify(_) | Expression::Subtract(_) => {
            Operand::Group(expression(written, may_be_edge, alphabet)?.into())
        }
        Expression::If(_) | Expression::Concatenation(_) => return None,
    })
}
