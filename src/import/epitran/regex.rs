//! Regular expressions as Python reads them, as far as a rule could be made of them.

use crate::diagnostic::Span;
use crate::fst::Direction;
use crate::import::obstacle::{Checked, Construct, Invalid, Wanted, refuse};
use crate::limits::{self, Excess};
use crate::text::shortened_to;

/// `\w` matches these too.
pub const JOINERS: [char; 2] = ['\u{200c}', '\u{200d}'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Character(char),
    /// `\w`
    Word,
    /// `\d`
    Digit,
    /// `\s`
    Space,
    /// `\p{Letter}`
    Letter,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Regex {
    Character(char),
    /// `.` is all but none.
    Set {
        members: Vec<Member>,
        is_negated: bool,
    },
    Sequence(Vec<Regex>),
    /// The first that leads to a match is taken.
    Choice(Vec<Regex>),
    Repeat(Box<Regex>, usize, Option<usize>),
    Named(String, Box<Regex>),
    Edge(Direction),
    Look {
        side: Direction,
        is_negated: bool,
        inner: Box<Regex>,
    },
    /// `\b`
    Boundary,
}

impl Regex {
    pub fn parse(text: &str, place: Span) -> Checked<Regex> {
        let mut parser = Parser { rest: text, place };
        let regex = parser.choice(0)?;
        if parser.rest.is_empty() { Ok(regex) } else { refuse(place, Construct::Regex(")".to_string())) }
    }

    /// Its parts in a row.
    pub fn items(&self) -> &[Regex] {
        if let Regex::Sequence(items) = self { items } else { std::slice::from_ref(self) }
    }

    pub fn branches(&self) -> &[Regex] {
        if let Regex::Choice(branches) = self { branches } else { std::slice::from_ref(self) }
    }

    pub fn joined(mut items: Vec<Regex>) -> Regex {
        if items.len() == 1 { items.remove(0) } else { Regex::Sequence(items) }
    }

    /// This and all that is inside it.
    pub fn parts(&self) -> Vec<&Regex> {
        let inner = match self {
            Regex::Sequence(parts) | Regex::Choice(parts) => &parts[..],
            Regex::Repeat(inner, ..) | Regex::Named(_, inner) | Regex::Look { inner, .. } => {
                std::slice::from_ref(&**inner)
            }
            _ => &[],
        };
        [self].into_iter().chain(inner.iter().flat_map(Regex::parts)).collect()
    }

    pub fn characters(&self) -> Vec<char> {
        let of_member = |member: &Member| match member {
            Member::Character(c) => vec![*c],
            Member::Word => JOINERS.to_vec(),
            _ => Vec::new(),
        };
        let own = |part: &Regex| match part {
            Regex::Character(c) => vec![*c],
            Regex::Set { members, .. } => members.iter().flat_map(of_member).collect(),
            Regex::Boundary => JOINERS.to_vec(),
            _ => Vec::new(),
        };
        self.parts().into_iter().flat_map(own).collect()
    }

    /// The fewest characters that it matches, and the most.
    pub fn lengths(&self) -> (usize, Option<usize>) {
        match self {
            Regex::Character(_) | Regex::Set { .. } => (1, Some(1)),
            Regex::Edge(_) | Regex::Look { .. } | Regex::Boundary => (0, Some(0)),
            Regex::Named(_, inner) => inner.lengths(),
            Regex::Sequence(parts) => {
                parts.iter().map(Regex::lengths).fold((0, Some(0)), |(least, most), own| {
                    (least.saturating_add(own.0), most.zip(own.1).map(|(most, own)| most.saturating_add(own)))
                })
            }
            Regex::Choice(parts) => {
                parts.iter().map(Regex::lengths).fold((usize::MAX, Some(0)), |(least, most), own| {
                    (least.min(own.0), most.zip(own.1).map(|(most, own)| most.max(own)))
                })
            }
            Regex::Repeat(inner, least, most) => {
                let own = inner.lengths();
                (own.0.saturating_mul(*least), own.1.zip(*most).map(|(own, most)| own.saturating_mul(most)))
            }
        }
    }

    /// Whether it can match nothing, elsewhere than at an edge of the word.
    pub fn may_be_empty_inside(&self) -> bool {
        match self {
            Regex::Edge(_) => false,
            Regex::Sequence(parts) => parts.iter().all(Regex::may_be_empty_inside),
            Regex::Choice(parts) => parts.iter().any(Regex::may_be_empty_inside),
            other => other.lengths().0 == 0,
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    place: Span,
}

impl Parser<'_> {
    fn takes(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn next(&mut self) -> Option<char> {
        self.rest.chars().next().inspect(|c| self.rest = &self.rest[c.len_utf8()..])
    }

    /// The construct that starts at `from`.
    fn unknown<T>(&self, from: &str) -> Checked<T> {
        const QUOTED: usize = 8;
        refuse(self.place, Construct::Regex(shortened_to(from, QUOTED)))
    }

    fn choice(&mut self, depth: usize) -> Checked<Regex> {
        if depth > limits::NESTING {
            return refuse(self.place, Excess::NestedBrackets);
        }
        let mut branches = Vec::new();
        loop {
            let mut items = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let item = self.item(depth)?;
                match self.repeated(item)? {
                    Regex::Sequence(parts) => items.extend(parts),
                    item => items.push(item),
                }
            }
            match Regex::joined(items) {
                Regex::Choice(inner) => branches.extend(inner),
                branch => branches.push(branch),
            }
            if !self.takes("|") {
                return Ok(if branches.len() == 1 { branches.remove(0) } else { Regex::Choice(branches) });
            }
        }
    }

    fn repeated(&mut self, item: Regex) -> Checked<Regex> {
        let start = self.rest;
        let (least, most) = match self.next() {
            Some('*') => (0, None),
            Some('+') => (1, None),
            Some('?') => (0, Some(1)),
            Some('{') => {
                let Some((counts, rest)) = self.rest.split_once('}') else { return self.unknown(start) };
                let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
                let number = |text: &str| (!text.is_empty()).then(|| text.parse::<usize>()).transpose();
                self.rest = rest;
                match (number(least), number(most)) {
                    (Ok(least), Ok(most))
                        if !counts.is_empty() && most.is_none_or(|most| least.unwrap_or(0) <= most) =>
                    {
                        (least.unwrap_or(0), most)
                    }
                    _ => return self.unknown(start),
                }
            }
            _ => {
                self.rest = start;
                return Ok(item);
            }
        };
        // Lazy and possessive repetition, and that of what may be empty.
        if self.rest.starts_with(['?', '+', '*', '{']) || (item.lengths().0 == 0 && most != Some(1)) {
            return self.unknown(start);
        }
        Ok(Regex::Repeat(item.into(), least, most))
    }

    fn item(&mut self, depth: usize) -> Checked<Regex> {
        let start = self.rest;
        Ok(match self.next().unwrap_or_default() {
            '(' => self.group(start, depth + 1)?,
            '[' => self.set(start)?,
            '.' => Regex::Set { members: Vec::new(), is_negated: true },
            '^' => Regex::Edge(Direction::Left),
            '$' => Regex::Edge(Direction::Right),
            '\\' if self.takes("b") => Regex::Boundary,
            '\\' => match self.escape(start)? {
                (Member::Character(c), _) => Regex::Character(c),
                (member, is_negated) => Regex::Set { members: vec![member], is_negated },
            },
            '*' | '+' | '?' | '{' => return self.unknown(start),
            c => Regex::Character(c),
        })
    }

    fn group(&mut self, start: &str, depth: usize) -> Checked<Regex> {
        let looks = [
            ("?=", Direction::Right, false),
            ("?!", Direction::Right, true),
            ("?<=", Direction::Left, false),
            ("?<!", Direction::Left, true),
        ];
        let look = looks.into_iter().find(|look| self.takes(look.0));
        let name = self.takes("?P<").then(|| self.rest.split_once('>')).flatten().map(|(name, rest)| {
            self.rest = rest;
            name.to_string()
        });
        if !self.takes("?:") && self.rest.starts_with('?') {
            return self.unknown(start);
        }
        let inner = self.choice(depth)?;
        if !self.takes(")") {
            return refuse(self.place, Invalid::Expected(Wanted::Token(")")));
        }
        Ok(match (look, name) {
            (Some((_, side, is_negated)), _) => Regex::Look { side, is_negated, inner: inner.into() },
            (None, Some(name)) => Regex::Named(name, inner.into()),
            (None, None) => inner,
        })
    }

    /// What follows a backslash, and whether it is negated.
    fn escape(&mut self, start: &str) -> Checked<(Member, bool)> {
        let Some(c) = self.next() else { return self.unknown(start) };
        let member = match c.to_ascii_lowercase() {
            'w' => Member::Word,
            'd' => Member::Digit,
            's' => Member::Space,
            'p' if self.takes("{Letter}") || self.takes("{L}") => Member::Letter,
            _ if c == 'u' => {
                let code = self
                    .rest
                    .get(..4)
                    .and_then(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
                let Some(c) = code else { return self.unknown(start) };
                self.rest = &self.rest[4..];
                Member::Character(c)
            }
            _ if c.is_ascii_alphanumeric() => return self.unknown(start),
            _ => Member::Character(c),
        };
        Ok((member, c.is_ascii_uppercase()))
    }

    fn set(&mut self, start: &str) -> Checked<Regex> {
        let (is_negated, mut members) = (self.takes("^"), Vec::new());
        while members.is_empty() || !self.takes("]") {
            let first = self.member(start)?;
            let is_range = self.rest.starts_with('-') && !self.rest.starts_with("-]") && self.takes("-");
            match (first, is_range.then(|| self.member(start)).transpose()?) {
                (_, None) => members.push(first),
                (Member::Character(first), Some(Member::Character(last))) if first <= last => {
                    members.extend((first..=last).take(limits::IMPORT_EXPANSIONS + 1).map(Member::Character))
                }
                _ => return self.unknown(start),
            }
            if members.len() > limits::IMPORT_EXPANSIONS {
                return refuse(self.place, Construct::Expansion);
            }
        }
        Ok(Regex::Set { members, is_negated })
    }

    fn member(&mut self, start: &str) -> Checked<Member> {
        let is_posix_class = self.rest.strip_prefix("[:").is_some_and(|rest| {
            rest.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '^').starts_with(":]")
        });
        match self.next() {
            None => refuse(self.place, Invalid::Expected(Wanted::Token("]"))),
            Some('\\') => self
                .escape(start)
                .and_then(|(member, is_negated)| if is_negated { self.unknown(start) } else { Ok(member) }),
            Some(_) if is_posix_class => self.unknown(start),
            Some(c) => Ok(Member::Character(c)),
        }
    }
}
