//! Reads the classes and the rules of a file, with their blocks.

use super::declarations::declares;
use super::elements::{Definition, Elements};
use super::term::{Expression, Term};
use super::tokens::{Cursor, Remarks, Statement, Token};
use crate::diagnostic::Span;
use crate::import::files::Files;
use crate::import::obstacle::{Checked, Construct, Invalid, Wanted, refuse};
use crate::limits::{self, Excess};
use std::iter::Peekable;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Change,
    Deferred,
    Cleanup,
    Deromanizer,
    Romanizer,
    /// An intermediate romanizer.
    Stage,
}

pub struct Rule {
    pub name: String,
    pub role: Role,
    pub block: Block,
}

pub enum Entry {
    Definition(Definition),
    Rule(Rule),
    /// The comments at the end.
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Iteration {
    Propagate,
    Ltr,
    Rtl,
}

#[derive(Clone, Default)]
pub struct Modifiers {
    pub filters: Vec<Term>,
    pub iterations: Vec<Iteration>,
}

pub struct Block {
    pub modifiers: Modifiers,
    pub body: Body,
    /// Of the heading, `Then` or `Else` that it follows.
    pub span: Span,
}

pub enum Body {
    Lines(Vec<(Change, Remarks)>),
    /// `Then` stands between them.
    Steps(Vec<Block>),
    /// `Else` stands between them.
    Alternatives(Vec<Block>),
}

pub enum Change {
    Expression(Expression),
    /// `:name`
    Deferred(String, Span),
    Unchanged,
    Off,
}

/// A part of a line.
enum Part {
    Definition(Definition),
    Heading { name: String, role: Role, modifiers: Modifiers },
    Joint { is_else: bool, modifiers: Modifiers },
    Open,
    Close,
    Change(Change),
    End,
}

struct Placed {
    part: Part,
    span: Span,
    remarks: Remarks,
}

pub fn entries(
    statements: Vec<Statement>,
    elements: &mut Elements,
    files: &mut Files,
) -> Vec<(Entry, Remarks)> {
    let mut lines = Lines { elements, parts: Vec::new(), remarks: Remarks::default(), is_skipping: false };
    for Statement { tokens, remarks } in statements {
        if files.is_full() {
            return Vec::new();
        }
        lines.remarks = Remarks {
            above: std::mem::take(&mut lines.remarks).around(remarks.above),
            beside: remarks.beside,
        };
        files.noting(lines.read(Cursor::new(&tokens)));
    }
    let (mut parts, mut entries) = (lines.parts.into_iter().peekable(), Vec::new());
    while let Some(Placed { part, span, remarks }) = parts.next() {
        let entry = match part {
            Part::Definition(definition) => Ok(Entry::Definition(definition)),
            Part::End => Ok(Entry::End),
            Part::Heading { name, role, modifiers } => body(&mut parts, span, 0)
                .map(|body| Entry::Rule(Rule { name, role, block: Block { modifiers, body, span } })),
            _ => refuse(span, Invalid::Expected(Wanted::RuleName)),
        };
        match files.noting(entry) {
            Some(entry) => entries.push((entry, remarks)),
            None => while parts.next_if(|next| !matches!(next.part, Part::Heading { .. })).is_some() {},
        }
    }
    entries
}

fn body(parts: &mut Peekable<impl Iterator<Item = Placed>>, span: Span, depth: usize) -> Checked<Body> {
    let (mut blocks, mut kind) =
        (vec![Block { modifiers: Modifiers::default(), body: member(parts, span, depth)?, span }], None);
    while let Some(Placed { part: Part::Joint { is_else, modifiers }, span, .. }) =
        parts.next_if(|next| matches!(next.part, Part::Joint { .. }))
    {
        if *kind.get_or_insert(is_else) != is_else {
            return refuse(span, Invalid::MixedBlock);
        }
        blocks.push(Block { modifiers, body: member(parts, span, depth)?, span });
    }
    Ok(match kind {
        Some(true) => Body::Alternatives(blocks),
        Some(false) => Body::Steps(blocks),
        None => blocks.remove(0).body,
    })
}

/// Some expressions, or a block in parentheses.
fn member(parts: &mut Peekable<impl Iterator<Item = Placed>>, after: Span, depth: usize) -> Checked<Body> {
    if let Some(Placed { span, .. }) = parts.next_if(|next| matches!(next.part, Part::Open)) {
        let inner = if depth < limits::NESTING {
            body(parts, span, depth + 1)?
        } else {
            return refuse(span, Excess::NestedBrackets);
        };
        let close = parts.next_if(|next| matches!(next.part, Part::Close));
        return close.map_or_else(|| refuse(span, Invalid::Expected(Wanted::Token(")"))), |_| Ok(inner));
    }
    let mut lines = Vec::new();
    while let Some(Placed { part: Part::Change(change), remarks, .. }) =
        parts.next_if(|next| matches!(next.part, Part::Change(_)))
    {
        lines.push((change, remarks));
    }
    if lines.is_empty() { refuse(after, Invalid::EmptyBlock) } else { Ok(Body::Lines(lines)) }
}

/// Cuts lines into their parts.
struct Lines<'a, 'b> {
    elements: &'a mut Elements<'b>,
    parts: Vec<Placed>,
    /// Those that no part has taken yet.
    remarks: Remarks,
    /// Whether the lines at hand belong to a heading that is refused.
    is_skipping: bool,
}

impl Lines<'_, '_> {
    fn add(&mut self, part: Part, span: Span) {
        let keeps_remarks = !matches!(part, Part::Joint { .. } | Part::Open | Part::Close);
        let remarks = if keeps_remarks { std::mem::take(&mut self.remarks) } else { Remarks::default() };
        self.parts.push(Placed { part, span, remarks });
    }

    fn read(&mut self, mut cursor: Cursor) -> Checked<()> {
        let Some(whole) = cursor.rest.last().map(|last| cursor.here().to(last.span)) else {
            self.add(Part::End, Span::default());
            return Ok(());
        };
        let is_class = declares("class", cursor.rest);
        if is_class || declares("element", cursor.rest) {
            let definition = cursor.name().and_then(|_| self.elements.definition(&mut cursor, is_class))?;
            self.add(Part::Definition(definition), whole);
            return Ok(());
        }
        let is_heading = cursor.rest[cursor.rest.len() - 1].sign() == Some(":")
            && cursor.sign().is_none()
            && joint(cursor).is_none();
        if is_heading {
            return self.heading(cursor, whole);
        }
        if self.is_skipping {
            return Ok(());
        }
        while self.opening(&mut cursor)? {}
        let closed = cursor.signs().position(|(_, depth)| depth < 0).unwrap_or(cursor.rest.len());
        let (own, mut closing) = (&cursor.rest[..closed], Cursor::new(&cursor.rest[closed..]));
        // A line with a fault still counts, so that its block is not taken for empty.
        let change = own.last().map(|last| (self.change(Cursor::new(own)), own[0].span.to(last.span)));
        let fault = change.and_then(|(change, span)| {
            let (change, fault) =
                change.map_or_else(|fault| (Change::Unchanged, Some(fault)), |change| (change, None));
            self.add(Part::Change(change), span);
            fault
        });
        while closing.take(")") {
            self.add(Part::Close, closing.last);
        }
        fault.map_or(closing.end(), Err)
    }

    /// Reads a `Then:`, an `Else:` or the `(` of a block, if there is one.
    fn opening(&mut self, cursor: &mut Cursor) -> Checked<bool> {
        let start = cursor.here();
        if let Some(is_else) = joint(*cursor) {
            let modifiers = cursor.name().and_then(|_| self.modifiers(cursor, &[]))?.0;
            self.add(Part::Joint { is_else, modifiers }, start.to(cursor.last));
            return Ok(true);
        }
        let near = cursor.signs().take_while(|&(_, depth)| depth <= limits::NESTING as isize);
        let is_block = cursor.sign() == Some("(")
            && !near.into_iter().any(|found| found == (Some("=>"), 0))
            && cursor.take("(");
        is_block.then(|| self.add(Part::Open, start));
        Ok(is_block)
    }

    fn heading(&mut self, mut cursor: Cursor, span: Span) -> Checked<()> {
        let mut name = cursor.name()?.to_string();
        while name.len() <= limits::NAME_BYTES && cursor.take_touching("-") {
            name = format!("{name}-{}", cursor.name()?);
        }
        let is_keyword = |word: &str| {
            name.get(..word.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(word) && start[1..] == word[1..])
        };
        let is = |word: &str| is_keyword(word) && name.len() == word.len();
        self.is_skipping = is("syllables");
        if self.is_skipping {
            return refuse(span, Construct::Syllables);
        }
        let read = self
            .modifiers(&mut cursor, &["defer", "cleanup", "literal"])
            .and_then(|found| cursor.end().map(|()| found));
        let (modifiers, words) = read.as_ref().cloned().unwrap_or_default();
        self.is_skipping = words.contains(&"literal") && self.elements.sounds.has_clusters();
        if self.is_skipping {
            return refuse(span, Construct::LiteralRomanizer);
        }
        let role = match () {
            () if is("deromanizer") => Role::Deromanizer,
            () if is("romanizer") => Role::Romanizer,
            () if is_keyword("romanizer-") => Role::Stage,
            () if words.contains(&"defer") => Role::Deferred,
            () if words.contains(&"cleanup") => Role::Cleanup,
            () => Role::Change,
        };
        self.add(Part::Heading { name, role, modifiers }, span);
        read.map(drop)
    }

    /// Up to the colon. Also gives those of the `others` that stand there.
    fn modifiers(
        &mut self,
        cursor: &mut Cursor,
        others: &[&'static str],
    ) -> Checked<(Modifiers, Vec<&'static str>)> {
        const ITERATIONS: [(&str, Iteration); 3] =
            [("propagate", Iteration::Propagate), ("ltr", Iteration::Ltr), ("rtl", Iteration::Rtl)];
        let (mut modifiers, mut words) = (Modifiers::default(), Vec::new());
        while !cursor.take(":") {
            if let Some((_, iteration)) = ITERATIONS.into_iter().find(|(word, _)| cursor.keyword(word)) {
                modifiers.iterations.push(iteration);
            } else if let Some(word) = others.iter().find(|word| cursor.keyword(word)) {
                words.push(*word);
            } else if matches!(cursor.sign(), Some("@" | "[")) {
                modifiers.filters.push(self.elements.intersection(cursor)?);
            } else {
                return cursor.expected(Wanted::Modifier);
            }
            if modifiers.filters.len() + modifiers.iterations.len() > limits::NESTING {
                return cursor.expected(Wanted::Token(":"));
            }
        }
        Ok((modifiers, words))
    }

    fn change(&mut self, mut cursor: Cursor) -> Checked<Change> {
        let start = cursor.here();
        if cursor.take(":") {
            let name =
                String::from_iter(cursor.rest.iter().filter_map(|token| token.text().or(token.sign())));
            return Ok(Change::Deferred(name, start.to(cursor.rest.last().map_or(start, |last| last.span))));
        }
        match cursor.rest.len() {
            1 if cursor.keyword("unchanged") => Ok(Change::Unchanged),
            1 if cursor.keyword("off") => Ok(Change::Off),
            _ => self.elements.expression(&mut cursor).map(Change::Expression),
        }
    }
}

/// Whether it is `Else`, if the line starts with that or with `Then`.
fn joint(mut cursor: Cursor) -> Option<bool> {
    let is_else = cursor.keyword("else");
    let is_word = (is_else || cursor.keyword("then")) && cursor.sign() != Some("-");
    (is_word
        && cursor.rest.iter().filter_map(Token::sign).find(|sign| [":", "=>"].contains(sign)) == Some(":"))
    .then_some(is_else)
}
