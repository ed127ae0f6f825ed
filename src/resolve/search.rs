//! Checks a Search & Change quintuple.

use super::mistake::{BadSearch, BadValue, ClassUse, UnknownName};
use super::scope::Scope;
use crate::fst::Direction;
use crate::phonology::{Atom, Bundle, Expression, Matcher, Operand, Search};
use crate::syntax::ast::{self, Name, SearchPart};

impl Scope {
    /// `broken`: one of the block's lines had a syntax error, so a missing part is no news.
    pub(super) fn search(
        &mut self,
        name: &Name,
        lines: &[(&Name, &SearchPart)],
        broken: bool,
    ) -> Option<Search> {
        let line = |keyword: &str| lines.iter().find(|line| line.0.text == keyword);
        for (keyword, _) in lines {
            if let Some((first, _)) = line(&keyword.text).filter(|first| first.0.span != keyword.span) {
                let (search, first) = (name.text.clone(), first.span);
                self.report(
                    keyword.span,
                    BadSearch::Repeated { search, keyword: keyword.text.clone(), first },
                );
            }
        }
        let keywords: Vec<_> =
            ["inr", "trm", "dir", "out"].into_iter().filter(|keyword| line(keyword).is_none()).collect();
        if !keywords.is_empty() && !broken {
            self.report(name.span, BadSearch::Missing { search: name.text.clone(), keywords });
        }
        let mut class = |keyword: &'static str| match line(keyword) {
            Some((_, SearchPart::Class(written))) => {
                self.single_class(written, ClassUse::SearchPart(keyword))
            }
            _ => (keyword == "cnd").then(|| Atom::of(Matcher::Any, name.span)),
        };
        let (initiators, terminators, condition) = (class("inr"), class("trm"), class("cnd"));
        let (mut side, mut output) = (None, None);
        for (_, part) in lines {
            match part {
                SearchPart::Direction(written) => side = self.side(written),
                SearchPart::Output(written) => output = self.expression(written),
                SearchPart::Class(_) => {}
            }
        }
        Some(Search {
            initiators: initiators?,
            terminators: terminators?,
            condition: condition?,
            side: side?,
            output: output?,
        })
    }

    fn side(&mut self, written: &Name) -> Option<Direction> {
        Direction::BOTH
            .into_iter()
            .find(|side| side.name() == written.text)
            .or_else(|| self.fail(written.span, BadSearch::Direction(written.text.clone())))
    }

    fn expression(&mut self, written: &ast::Expression) -> Option<Expression> {
        let first = self.operand(&written.first);
        let steps = written.rest.iter().flat_map(|(operator, operand)| {
            consistent_parts(*operator, operand).into_iter().map(move |part| (operator, part))
        });
        let rest: Vec<_> = steps.map(|(operator, operand)| (operator, self.operand(&operand))).collect();
        let rest = rest.into_iter().map(|(&operator, operand)| Some((operator, operand?)));
        Some(Expression { first: first?, rest: rest.collect::<Option<_>>()? })
    }

    fn operand(&mut self, written: &ast::Operand) -> Option<Operand> {
        match written {
            ast::Operand::Name(name) if name.text == "inr" => Some(Operand::Initiator),
            ast::Operand::Name(name) if name.text == "trm" => Some(Operand::Terminator),
            ast::Operand::Name(name) if name.text == "0" => Some(Operand::Constant(Bundle::default())),
            ast::Operand::Name(name) if self.segments.find(&name.text).is_some() => {
                self.bundle_of(name).map(Operand::Constant)
            }
            ast::Operand::Name(name) => self.fail(name.span, UnknownName::Operand(name.text.clone())),
            ast::Operand::Set(set) => {
                let change = self.fixed_values(set)?;
                if change.features != change.values.specified() {
                    return self.fail(set.span, BadValue::ZeroInSet);
                }
                Some(Operand::Constant(change.values))
            }
            ast::Operand::Projection(names, inner) => {
                let features: Vec<_> = names.iter().map(|name| self.feature_set(name)).collect();
                let inner = self.expression(inner)?;
                Some(Operand::Projection(features.into_iter().collect::<Option<_>>()?, Box::new(inner)))
            }
            ast::Operand::Group(inner) => Some(Operand::Group(Box::new(self.expression(inner)?))),
        }
    }
}

/// A set that is only subtracted may hold both values of a feature, so each sign goes alone.
fn consistent_parts(operator: ast::Operator, operand: &ast::Operand) -> Vec<ast::Operand> {
    match (operator, operand) {
        (ast::Operator::Subtract, ast::Operand::Set(set)) => {
            let (plus, others) =
                set.values.iter().cloned().partition(|value| value.sign == Some(ast::Sign::Plus));
            let parts: [Vec<ast::Value>; 2] = [plus, others];
            let filled = parts.into_iter().filter(|values| !values.is_empty());
            filled.map(|values| ast::Operand::Set(ast::Bundle { values, span: set.span })).collect()
        }
        _ => vec![operand.clone()],
    }
}
