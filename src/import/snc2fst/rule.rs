//! One rule of a project.

use super::alphabet::Alphabet;
use super::expression::{Class, Condition, Expression, Parser};
use crate::diagnostic::Span;
use crate::fst::Direction;
use crate::import::files::span;
use crate::import::obstacle::{Checked, Invalid, Wanted, refuse};
use crate::limits::{self, Excess};
use serde::Deserialize;
use toml::Spanned;

type Classes = Spanned<Vec<Vec<String>>>;

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
pub struct Written {
    id: Spanned<String>,
    inr: Classes,
    trm: Classes,
    dir: Spanned<String>,
    out: Spanned<String>,
    cnd: Option<Spanned<String>>,
}

pub struct Rule {
    pub name: String,
    pub initiators: Vec<Class>,
    /// Without any, the rule needs no trigger.
    pub terminators: Vec<Class>,
    /// The side on which the trigger is sought, and the end at which the scan starts.
    pub side: Direction,
    pub output: Expression,
    pub condition: Option<Condition>,
    pub comments: Vec<String>,
    pub place: Span,
    pub output_place: Span,
}

impl Written {
    /// Where its last value ends.
    pub fn end(&self) -> usize {
        let ends = [self.id.span(), self.inr.span(), self.trm.span(), self.dir.span(), self.out.span()]
            .map(|own| own.end);
        ends.into_iter().chain(self.cnd.iter().map(|own| own.span().end)).max().unwrap_or(0)
    }
}

impl Rule {
    pub fn read(written: &Written, heading: Span, alphabet: &Alphabet) -> Checked<Rule> {
        let at = |range| span(heading.file, range);
        let classes = |written: &Classes| match written.get_ref().len() {
            ..=limits::NESTING => written
                .get_ref()
                .iter()
                .map(|values| Class::of(values.iter().map(String::as_str), alphabet, at(written.span())))
                .collect(),
            _ => refuse::<Vec<Class>>(at(written.span()), Excess::TargetStrings),
        };
        let side = match written.dir.get_ref().as_str() {
            "L" => Direction::Left,
            "R" => Direction::Right,
            other => return refuse(at(written.dir.span()), Invalid::Value(other.to_string())),
        };
        if written.inr.get_ref().is_empty() {
            return refuse(at(written.inr.span()), Invalid::Expected(Wanted::Element));
        }
        let condition = written
            .cnd
            .as_ref()
            .map(|own| Parser::whole(own.get_ref(), alphabet, at(own.span()), |parser| parser.condition(0)));
        let code = written.cnd.iter().chain([&written.out]).flat_map(|own| own.get_ref().lines());
        Ok(Rule {
            name: written
                .id
                .get_ref()
                .replace(|c: char| c.is_whitespace() || c.is_control() || c == '"', "-"),
            initiators: classes(&written.inr)?,
            terminators: classes(&written.trm)?,
            side,
            output: Parser::whole(written.out.get_ref(), alphabet, at(written.out.span()), |parser| {
                parser.expression(0)
            })?,
            condition: condition.transpose()?,
            comments: code.filter_map(|line| Some(line.split_once(';')?.1.to_string())).collect(),
            place: at(written.id.span()),
            output_place: at(written.out.span()),
        })
    }
}
