//! The library's public interface.

use crate::classify::Verdict;
use crate::diagnostic::{Diagnostic, Severity, Sources};
use crate::driver::{self, Settings, Space};
use crate::runtime::{Engine, Layout, Mapper, Outcome, Plan, Program, pfst};
use crate::text::nfd;
use std::fmt;
use std::path::Path;

/// A grammar without errors.
#[derive(Clone, Debug)]
pub struct Grammar(driver::Grammar);

impl Grammar {
    /// Reads a grammar that names no files. The standard library is available.
    pub fn parse(source: &str) -> Result<Grammar, Messages> {
        let no_files =
            |_: &Path| Err(std::io::Error::other("`Grammar::parse` reads no files; use `Grammar::load`"));
        Grammar::load("grammar.phon", source.as_bytes(), no_files)
    }

    /// Reads the grammar at `path` from `source`, in UTF-8 or UTF-16. `read` fetches what it imports,
    /// and is given paths relative to `path`; `|path| std::fs::read(path)` will do.
    pub fn load(
        path: &str,
        source: &[u8],
        read: impl Fn(&Path) -> std::io::Result<Vec<u8>>,
    ) -> Result<Grammar, Messages> {
        let grammar = driver::Grammar::load(path, source, &read, Settings::default());
        if grammar.has_errors() {
            Err(Messages::new(&grammar.diagnostics, grammar.sources()))
        } else {
            Ok(Grammar(grammar))
        }
    }

    /// Classifies each rule and the cascade, and finds every warning, as `phonc check` does.
    pub fn check(&self) -> Report {
        let report = self.0.check(Space::Inventory, Settings::default());
        Report {
            rules: report.rules.iter().map(|entry| (entry.name.clone(), entry.verdict)).collect(),
            cascade: report.cascade.as_ref().map_or(Verdict::UNKNOWN, |entry| entry.verdict),
            messages: Messages::new(&report.diagnostics, self.0.sources()),
            notes: report.notes(),
        }
    }

    /// Runs the `test` lines. Gives their number, or an error for each that fails.
    pub fn test(&self) -> Result<usize, Messages> {
        match self.0.failed_tests() {
            (0, _) => Ok(self.0.resolved.tests.len()),
            (_, failures) => Err(Messages::new(&failures, self.0.sources())),
        }
    }

    /// Compiles the cascade. This fails only for a rule that is too large.
    pub fn compile(&self) -> Result<Machine, Messages> {
        match self.0.too_large() {
            Some(reason) => Err(Messages::new(std::slice::from_ref(reason), self.0.sources())),
            None => Ok(Machine::new(self.0.plan(Settings::default()))),
        }
    }

    /// Like [`Machine::apply`], but by the slow and simple reference interpreter.
    pub fn interpret(&self, text: &str) -> Result<String, Error> {
        map(self.0.interpreter(), text)
    }
}

/// A compiled grammar, or a learned function. It can be shared between threads.
pub struct Machine {
    plan: Plan,
    program: Option<Program>,
}

impl Machine {
    fn new(plan: Plan) -> Machine {
        Machine { program: Program::new(&plan), plan }
    }

    /// Maps each word of `text`, and copies white space and punctuation. One call on a long text
    /// is much faster than a call for each word.
    pub fn apply(&self, text: &str) -> Result<String, Error> {
        map(Engine::Compiled(&self.plan, self.program.as_ref()), text)
    }

    /// How many passes [`Machine::apply`] makes over a word.
    pub fn passes(&self) -> usize {
        self.plan.passes.len()
    }

    /// The content of a `.pfst` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        pfst::write(&self.plan)
    }

    /// Validates and loads the content of a `.pfst` file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Machine, Error> {
        pfst::read(bytes)
            .map(Machine::new)
            .map_err(|reason| Error(format!("cannot load the machine: {reason}")))
    }
}

impl fmt::Debug for Machine {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Machine").field("passes", &self.passes()).finish_non_exhaustive()
    }
}

fn map(engine: Engine, text: &str) -> Result<String, Error> {
    let mut outcome = Outcome::default();
    Mapper::new(engine, Layout::default()).map(text.as_bytes(), &mut outcome);
    match outcome.problems.first() {
        Some(problem) => Err(Error(crate::driver::Settings::default().said(|voice| voice.unmapped(problem)))),
        None => String::from_utf8(outcome.text).map_err(|error| Error(error.to_string())),
    }
}

/// A word that cannot be mapped, or a `.pfst` that cannot be loaded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// What [`Grammar::check`] found.
#[derive(Clone, Debug)]
pub struct Report {
    rules: Vec<(String, Verdict)>,
    cascade: Verdict,
    messages: Messages,
    notes: Vec<String>,
}

impl Report {
    /// Each rule's name and verdict, in the grammar's order.
    pub fn rules(&self) -> impl Iterator<Item = (&str, Verdict)> {
        self.rules.iter().map(|(name, verdict)| (name.as_str(), *verdict))
    }

    /// The verdict on the rule of this name.
    pub fn rule(&self, name: &str) -> Option<Verdict> {
        self.rules().find(|rule| nfd(rule.0) == nfd(name)).map(|rule| rule.1)
    }

    /// The verdict on all the rules together.
    pub fn cascade(&self) -> Verdict {
        self.cascade
    }

    /// The warnings, and an error for each false `expect` line.
    pub fn messages(&self) -> &Messages {
        &self.messages
    }

    /// The remarks under the table of `phonc check`: among them, what a limit left unknown or unchecked.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }
}

/// An error or warning about a place in a grammar. It displays as `phonc` draws it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Message {
    /// Whether it is an error.
    pub severity: Severity,
    /// The stable code that `phonc explain` takes.
    pub code: &'static str,
    /// One sentence.
    pub text: String,
    /// The grammar, import or table.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// From 1, in graphemes.
    pub column: usize,
    drawing: String,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.drawing)
    }
}

/// Messages in the order of their places.
#[derive(Clone, Debug)]
pub struct Messages(Vec<Message>);

impl Messages {
    fn new(diagnostics: &[Diagnostic], sources: &Sources) -> Messages {
        let message = |diagnostic: &Diagnostic| {
            let (line, column) = sources.position(diagnostic.span.file, diagnostic.span.start);
            Message {
                severity: diagnostic.code.severity(),
                code: diagnostic.code.name(),
                text: diagnostic.message.clone(),
                file: sources.file_name(diagnostic.span.file).to_string(),
                line,
                column,
                drawing: diagnostic.human(sources, false),
            }
        };
        Messages(diagnostics.iter().map(message).collect())
    }

    /// Each message.
    pub fn iter(&self) -> impl Iterator<Item = &Message> {
        self.0.iter()
    }
}

impl fmt::Display for Messages {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.iter().try_for_each(|message| writeln!(f, "{message}"))
    }
}

impl std::error::Error for Messages {}
