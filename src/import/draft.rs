//! A grammar as an importer builds it: statements and comments, each statement with the place that it came from.

use super::caution::Caution;
use super::names::identifier;
use super::obstacle::{Obstacle, Rejection};
use super::tool::Tool;
use super::tree;
use crate::compiler::Grammar;
use crate::diagnostic::{Code, FileId, Located, Span};
use crate::phonology::Rule;
use crate::resolve::{formatted, resolve};
use crate::settings::Settings;
use crate::syntax::ast::{Item, Name, Statement};
use crate::syntax::printed;
use crate::text::width;
use std::path::Path;

/// What a line holds besides its keywords.
const LINE_WIDTH: usize = 88;

/// A comment of phonc's own.
#[derive(Clone, Debug)]
pub enum Note {
    Imported(Tool, String),
    /// The rules of this file follow.
    File(String),
    Hangul,
    /// The source's text for a rule that can change no word.
    Idle(String),
    /// The rule stands for one that was repeated until nothing changed.
    Propagated,
    /// The rule gives each marked sound its shortest spelling.
    Respelling,
    /// It is about the next statement.
    Caution(Caution),
}

#[derive(Clone, Debug)]
pub enum Line {
    Statement(Statement, Span, Option<String>),
    Comment(String),
    Note(Note),
    Blank,
}

impl Line {
    pub fn of(statement: Statement, origin: Span) -> Line {
        Line::Statement(statement, origin, None)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub lines: Vec<Line>,
    /// In the order of their places in the source.
    pub cautions: Vec<Located<Caution>>,
}

/// What stands before the colon of a rule.
#[derive(Clone, Default)]
pub struct Heading {
    pub name: String,
    pub modifiers: Vec<&'static str>,
    pub tier: Option<Vec<Item>>,
    pub origin: Span,
}

fn no_files(_: &Path) -> std::io::Result<Vec<u8>> {
    Err(std::io::ErrorKind::NotFound.into())
}

impl Draft {
    pub fn add(&mut self, statement: Statement, origin: Span) {
        self.lines.push(Line::of(statement, origin));
    }

    pub fn comment(&mut self, text: &str) {
        self.lines.extend(text.lines().map(|line| Line::Comment(line.to_string())));
    }

    pub fn blank(&mut self) {
        self.lines.push(Line::Blank);
    }

    /// As many statements as keep the lines short.
    pub fn list(
        &mut self,
        statement: impl Fn(Vec<Name>) -> Statement,
        names: impl IntoIterator<Item = Name>,
        origin: Span,
    ) {
        let (mut line, mut used) = (Vec::new(), 0);
        for name in names {
            let own = 1 + width(&name.text).max(1) + 2 * usize::from(name.quoted);
            if used + own > LINE_WIDTH && !line.is_empty() {
                self.add(statement(std::mem::take(&mut line)), origin);
                used = 0;
            }
            used += own;
            line.push(name);
        }
        self.lines.extend((!line.is_empty()).then(|| Line::of(statement(line), origin)));
    }

    /// A single clause stands on the line of the heading, if it is short.
    pub fn rule(&mut self, Heading { name, modifiers, tier, origin }: Heading, mut body: Vec<Line>) {
        let is_single = matches!(&body[..], [Line::Statement(only, ..)] if width(&printed(only)) + width(&name) <= LINE_WIDTH);
        let (clause, origin, comment) = match body
            .pop_if(|line| is_single && matches!(line, Line::Statement(Statement::Clause(_), ..)))
        {
            Some(Line::Statement(Statement::Clause(clause), origin, comment)) => {
                (Some(Box::new(clause)), origin, comment)
            }
            _ => (None, origin, None),
        };
        let (name, modifiers) = (identifier(&name), modifiers.into_iter().map(tree::name).collect());
        self.lines.push(Line::Statement(
            Statement::Rule { name, modifiers, tier: tier.map(tree::sequence), clause },
            origin,
            comment,
        ));
        self.lines.extend(body);
    }

    /// Keeps the cautions, and puts each as a comment above the first statement that comes from its place.
    pub fn add_cautions(&mut self, cautions: Vec<Located<Caution>>) {
        for caution in &cautions {
            let comes_from_there =
                |line: &Line| matches!(line, Line::Statement(_, origin, _) if origin.contains(caution.span));
            if let Some(place) = self.lines.iter().position(comes_from_there) {
                self.lines.insert(place, Line::Note(Note::Caution(caution.what.clone())));
            }
        }
        self.cautions = cautions;
    }

    pub(super) fn headed(mut self, tool: Tool, path: &str) -> Draft {
        let file = Path::new(path).file_name().unwrap_or_default().to_string_lossy().into();
        let allowance = Line::of(Statement::Allow(vec![tree::name(Code::NonLocal.name())]), Span::default());
        self.lines.splice(..0, [Line::Note(Note::Imported(tool, file)), allowance]);
        self
    }

    /// One line of text for each.
    fn printed(&self, word: impl Fn(&Note) -> String) -> String {
        let comment = |text: &str| format!("// {}", text.trim().replace(char::is_control, " "));
        let line = |line: &Line| match line {
            Line::Statement(statement, _, own) => {
                printed(statement)
                    + &own.as_deref().map(|own| format!(" {}", comment(own))).unwrap_or_default()
            }
            Line::Comment(text) => comment(text),
            Line::Note(note) => comment(&word(note)),
            Line::Blank => String::new(),
        };
        self.lines.iter().map(|own| line(own) + "\n").collect()
    }

    /// As `phonc fmt` lays it out.
    pub fn text(&self, word: impl Fn(&Note) -> String) -> String {
        let text = self.printed(word);
        formatted("", text.as_bytes(), &no_files).unwrap_or(text)
    }

    pub fn load(&self, settings: &Settings) -> Grammar {
        Grammar::load("", self.printed(|_| String::new()).as_bytes(), &no_files, settings)
    }

    /// The checked rules and all their segments, without lowering any. `None` if there is an error.
    pub fn resolved(&self) -> Option<(Vec<Rule>, crate::phonology::Segments)> {
        let (resolved, mistakes) = resolve("", self.printed(|_| String::new()).as_bytes(), &no_files);
        mistakes
            .iter()
            .all(|found| !found.what.is_error())
            .then_some((resolved.rules, resolved.scope.segments))
    }

    /// Its errors and those of its stages, each at the place that its line came from.
    pub(super) fn faults(&self, settings: &Settings) -> Vec<Located<Obstacle>> {
        let grammar = self.load(settings);
        let stages = grammar
            .resolved
            .scope
            .stages
            .iter()
            .filter(|stage| !stage.aside.is_empty() && !grammar.has_errors());
        let refusals =
            stages.flat_map(|stage| grammar.up_to(stage, settings).refusals).chain(grammar.refusals.clone());
        let mistakes = grammar.mistakes.iter().filter(|found| found.what.is_error());
        let found = mistakes.map(|found| (found.span, Rejection::Mistake(found.what.clone())));
        let sources = &grammar.resolved.sources;
        let placed = |(span, rejection): (Span, Rejection)| match self
            .lines
            .get(sources.line_of(FileId::ROOT, span.start))
        {
            Some(Line::Statement(statement, origin, _)) => {
                origin.holding(Obstacle::Rejected(printed(statement), rejection.into()))
            }
            _ => Span::default().holding(Obstacle::Rejected(String::new(), rejection.into())),
        };
        found.chain(refusals.map(|refusal| (refusal.span, Rejection::Refusal(refusal)))).map(placed).collect()
    }
}
