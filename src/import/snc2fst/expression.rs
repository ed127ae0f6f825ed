//! The language of `Out` and `Cnd`.

use super::alphabet::{Alphabet, Bundle, Feature};
use crate::diagnostic::Span;
use crate::import::obstacle::{Checked, Invalid, Wanted, refuse};
use crate::limits::{self, Excess};
use std::iter::{Copied, Peekable};
use std::ops::RangeInclusive;

/// Which of a rule's two windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Window {
    Initiator,
    Terminator,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Start,
    End,
}

/// A natural class. To snc2fst the two edges of a word are segments, each with one feature of its own.
#[derive(Clone, Debug, Default)]
pub struct Class {
    pub values: Bundle,
    /// `*F`
    pub specified: Vec<Feature>,
    pub edge: Option<Edge>,
}

#[derive(Debug)]
pub enum Expression {
    /// From 1, or else the whole.
    Slice(Window, Option<RangeInclusive<usize>>),
    Constant(Bundle),
    Unify(Box<[Expression; 2]>),
    Subtract(Box<[Expression; 2]>),
    Project(Box<Expression>, Vec<Feature>),
    If(Box<(Condition, Expression, Expression)>),
    Concatenation(Vec<Expression>),
}

/// `(in? sequence [classes])`
#[derive(Debug)]
pub struct Condition(pub Expression, pub Vec<Class>);

impl Class {
    pub fn of<'a>(
        values: impl IntoIterator<Item = &'a str>,
        alphabet: &Alphabet,
        place: Span,
    ) -> Checked<Class> {
        let mut class = Class::default();
        for value in values {
            let (sign, name) = value.split_at(value.ceil_char_boundary(1));
            let is_consistent = match (sign, name) {
                ("+", "BOS") => class.edge.replace(Edge::Start).is_none(),
                ("+", "EOS") => class.edge.replace(Edge::End).is_none(),
                ("+" | "-", _) => class
                    .values
                    .insert(alphabet.feature(name, place)?, sign == "+")
                    .is_none_or(|other| other == (sign == "+")),
                ("*", _) => {
                    class.specified.push(alphabet.feature(name, place)?);
                    true
                }
                _ => false,
            };
            if !is_consistent {
                return refuse(place, Invalid::Value(value.to_string()));
            }
        }
        Ok(class)
    }

    pub fn admits(&self, edge: Edge) -> bool {
        self.values.is_empty() && self.specified.is_empty() && self.edge.is_none_or(|own| own == edge)
    }

    pub fn is_everything(&self) -> bool {
        self.admits(Edge::Start) && self.admits(Edge::End)
    }
}

pub struct Parser<'a> {
    tokens: Peekable<Copied<std::slice::Iter<'a, &'a str>>>,
    alphabet: &'a Alphabet,
    place: Span,
}

impl<'a> Parser<'a> {
    pub fn whole<T>(
        text: &str,
        alphabet: &Alphabet,
        place: Span,
        read: fn(&mut Parser) -> Checked<T>,
    ) -> Checked<T> {
        let is_bracket = |c: char| "()[]{}".contains(c);
        let words = text.lines().flat_map(|line| {
            line.split(';').next().unwrap_or_default().split(|c: char| c.is_whitespace() || c == ',')
        });
        let parts = words
            .flat_map(|word| word.split_inclusive(is_bracket))
            .flat_map(|part| <[&str; 2]>::from(part.split_at(part.trim_end_matches(is_bracket).len())));
        let tokens = Vec::from_iter(parts.filter(|token| !token.is_empty()).take(limits::PATTERN_ITEMS + 1));
        if tokens.len() > limits::PATTERN_ITEMS {
            return refuse(place, Excess::PatternItems);
        }
        let mut parser = Parser { tokens: tokens.iter().copied().peekable(), alphabet, place };
        let found = read(&mut parser)?;
        if parser.tokens.next().is_some() { parser.expected(Wanted::LineEnd) } else { Ok(found) }
    }

    fn expected<T>(&self, wanted: Wanted) -> Checked<T> {
        refuse(self.place, Invalid::Expected(wanted))
    }

    fn takes(&mut self, token: &str) -> bool {
        self.tokens.next_if_eq(&token).is_some()
    }

    fn expect(&mut self, token: &'static str) -> Checked<()> {
        if self.takes(token) { Ok(()) } else { self.expected(Wanted::Token(token)) }
    }

    fn words_until(&mut self, closer: &'static str) -> Checked<Vec<&'a str>> {
        let words = std::iter::from_fn(|| self.tokens.next_if(|&token| token != closer)).collect();
        self.expect(closer).map(|()| words)
    }

    pub fn expression(&mut self, depth: usize) -> Checked<Expression> {
        if depth > limits::NESTING {
            return refuse(self.place, Excess::NestedBrackets);
        }
        match self.tokens.next().unwrap_or_default() {
            "INR" => self.slice(Window::Initiator),
            "TRM" => self.slice(Window::Terminator),
            "{" => match Class::of(self.words_until("}")?, self.alphabet, self.place)? {
                Class { values, specified, edge: None } if specified.is_empty() => {
                    Ok(Expression::Constant(values))
                }
                _ => refuse(self.place, Invalid::NoOutput),
            },
            "(" => {
                let operation = self.operation(depth + 1)?;
                self.expect(")").map(|()| operation)
            }
            symbol if symbol.starts_with('&') => {
                Ok(Expression::Constant(self.alphabet.bundle(&symbol[1..], self.place)?))
            }
            _ => self.expected(Wanted::Expression),
        }
    }

    fn slice(&mut self, window: Window) -> Checked<Expression> {
        let is_index = |token: &&str| token.starts_with(|c: char| c.is_ascii_digit());
        let mut ahead = self.tokens.clone();
        let Some(index) = ahead.next_if_eq(&"[").and_then(|_| ahead.next_if(is_index)) else {
            return Ok(Expression::Slice(window, None));
        };
        self.tokens = ahead;
        let (first, last) = index.split_once(':').unwrap_or((index, index));
        let (Ok(first), Ok(last)) = (first.parse(), last.parse()) else {
            return self.expected(Wanted::Number);
        };
        self.expect("]").map(|()| Expression::Slice(window, Some(first..=last)))
    }

    fn operation(&mut self, depth: usize) -> Checked<Expression> {
        Ok(if self.takes("unify") {
            Expression::Unify([self.expression(depth)?, self.expression(depth)?].into())
        } else if self.takes("subtract") {
            Expression::Subtract([self.expression(depth)?, self.expression(depth)?].into())
        } else if self.takes("proj") {
            let of = self.expression(depth)?;
            self.expect("(")?;
            let features =
                self.words_until(")")?.into_iter().map(|name| self.alphabet.feature(name, self.place));
            Expression::Project(of.into(), features.collect::<Checked<_>>()?)
        } else if self.takes("if") {
            Expression::If((self.condition(depth)?, self.expression(depth)?, self.expression(depth)?).into())
        } else {
            let mut parts = vec![self.expression(depth)?];
            while self.tokens.peek().is_some_and(|&token| token != ")") {
                parts.push(self.expression(depth)?);
            }
            if parts.len() == 1 { parts.remove(0) } else { Expression::Concatenation(parts) }
        })
    }

    pub fn condition(&mut self, depth: usize) -> Checked<Condition> {
        if !(self.takes("(") && self.takes("in?")) {
            return self.expected(Wanted::Condition);
        }
        let (sequence, mut classes) = (self.expression(depth + 1)?, Vec::new());
        self.expect("[")?;
        while self.takes("{") {
            classes.push(Class::of(self.words_until("}")?, self.alphabet, self.place)?);
        }
        self.expect("]").and_then(|()| self.expect(")")).map(|()| Condition(sequence, classes))
    }
}
