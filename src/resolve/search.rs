//! Checks a Search & Change quintuple.

use super::scope::Scope;
use crate::diagnostic::{Code, Diagnostic, did_you_mean};
use crate::fst::Direction;
use crate::phonology::{Atom, Bundle, Expression, Matcher, Operand, Search};
use crate::syntax::ast::{self, Name, SearchPart};
use crate::text::listed;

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
                let message = format!("the search `{}` has two `{}` lines", name.text, keyword.text);
                self.report(
                    Diagnostic::new(Code::BadSearch, keyword.span, message).related(first.span, "the first"),
                );
            }
        }
        let models = [
            ("inr", "inr [+syl]"),
            ("trm", "trm []"),
            ("dir", "dir left"),
            ("out", "out inr ⊔ π{back}(trm)"),
        ];
        let missing: Vec<_> = models.iter().filter(|(keyword, _)| line(keyword).is_none()).collect();
        if !missing.is_empty() && !broken {
            let keywords = listed(missing.iter().map(|(keyword, _)| format!("`{keyword}`")), "or");
            let examples = listed(missing.iter().map(|(_, model)| format!("`{model}`")), "and");
            let message = format!("the search `{}` has no {keywords} line", name.text);
            self.report(
                Diagnostic::new(Code::BadSearch, name.span, message)
                    .help(format!("add it, for example {examples}")),
            );
        }
        let mut class = |keyword: &str| match line(keyword) {
            Some((_, SearchPart::Class(written))) => self.single_class(written, &format!("`{keyword}`")),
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
        Direction::BOTH.into_iter().find(|side| side.name() == written.text).or_else(|| {
            let fault = Diagnostic::new(
                Code::BadSearch,
                written.span,
                format!("`{}` is not a direction", written.text),
            );
            self.fail(fault.help("a search goes `left` or `right`"))
        })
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
            ast::Operand::Name(name) => self.fail(
                Diagnostic::new(
                    Code::UnknownName,
                    name.span,
                    format!("`{}` means nothing in `out`", name.text),
                )
                .help("write `inr`, `trm`, a segment, a set such as `{+back}`, or `π{back}(trm)`")
                .maybe_help(did_you_mean(&name.text, ["inr", "trm"])),
            ),
            ast::Operand::Set(set) => {
                let change = self.fixed_values(set)?;
                if change.features != change.values.specified() {
                    let fault =
                        Diagnostic::new(Code::BadValue, set.span, "a set of valued features cannot hold `0`");
                    return self
                        .fail(fault.help("to remove a feature, subtract both values: `inr \\ {+f -f}`"));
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
