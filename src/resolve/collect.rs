//! Reads a grammar and all that it imports into one list of statements.

use super::table::{self, Table};
use crate::diagnostic::{Code, Diagnostic, FileId, Sources, Span, did_you_mean};
use crate::limits;
use crate::syntax::ast::{Name, Statement};
use crate::syntax::{JoinedNames, Parser};
use crate::text::{decode, grouped, listed, shortened};
use std::path::{Component, Path, PathBuf};

/// Fetches the files that a grammar names. The library itself opens none.
pub type ReadFile<'a> = &'a dyn Fn(&Path) -> std::io::Result<Vec<u8>>;

pub const STDLIB: &[(&str, &str)] = &[
    ("ipa", include_str!("../../stdlib/ipa.phon")),
    ("ipa-features", include_str!("../../stdlib/ipa-features.phon")),
    ("ipa-segments", include_str!("../../stdlib/ipa-segments.phon")),
    ("ipa-diacritics", include_str!("../../stdlib/ipa-diacritics.phon")),
    ("ipa-classes", include_str!("../../stdlib/ipa-classes.phon")),
];

pub enum Entry {
    Statement(Statement),
    Table(Table),
    /// The start or end of a file, or an import, which ends any open rule.
    Boundary,
    /// An import or table that could not be read. Any name might have come from it.
    Missing,
}

pub fn statements(entries: &[Entry]) -> impl Iterator<Item = &Statement> {
    entries
        .iter()
        .filter_map(|entry| if let Entry::Statement(statement) = entry { Some(statement) } else { None })
}

#[derive(Default)]
pub struct Collected {
    pub sources: Sources,
    pub entries: Vec<Entry>,
    pub joined: JoinedNames,
    pub standard_files: Vec<FileId>,
    pub diagnostics: Vec<Diagnostic>,
}

struct Collector<'a> {
    found: Collected,
    read: ReadFile<'a>,
    /// The chain of imports that is being read.
    open: Vec<PathBuf>,
    done: Vec<PathBuf>,
    tokens: usize,
    /// A limit was hit, and nothing more is read.
    is_full: bool,
}

pub fn collect(name: &str, bytes: &[u8], read: ReadFile) -> Collected {
    let mut collector = Collector {
        found: Collected::default(),
        read,
        open: Vec::new(),
        done: Vec::new(),
        tokens: 0,
        is_full: false,
    };
    match collector.text_of(bytes) {
        Ok(text) => drop(collector.add_grammar(Path::new(name), text)),
        Err((code, reason)) => {
            collector.found.sources.add(name, String::new());
            collector.found.diagnostics.push(Diagnostic::new(
                code,
                Span::default(),
                format!("cannot read {name}: {reason}"),
            ));
        }
    }
    collector.found
}

/// Resolves `.` and `..`, so that two spellings of a path are known for one file.
fn tidied(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => drop(tidy.pop()),
            other => tidy.push(other),
        }
    }
    tidy
}

impl Collector<'_> {
    fn text_of(&self, bytes: &[u8]) -> Result<String, (Code, String)> {
        if self.found.sources.total_bytes() + bytes.len() > limits::GRAMMAR_BYTES {
            let limit = limits::GRAMMAR_BYTES / limits::MEBIBYTE;
            return Err((
                Code::Limit,
                format!("a grammar with its imports and tables has at most {limit} MiB"),
            ));
        }
        decode(bytes, None).map_err(|reason| (Code::Unreadable, reason.to_string()))
    }

    fn add_grammar(&mut self, path: &Path, text: String) -> FileId {
        let file = self.found.sources.add(&path.to_string_lossy(), text.clone());
        self.open.push(tidied(path));
        let mut parser = Parser::new(&text, file);
        while let Some(statement) = parser.next_statement(&mut self.found.joined, |error| {
            self.found
                .diagnostics
                .push(crate::render::Voice(&Default::default()).syntax_error(error.span, &error.what))
        }) {
            self.tokens += parser.tokens_read;
            let outcome = match statement {
                _ if self.is_full => break,
                _ if self.tokens > limits::GRAMMAR_TOKENS
                    || self.found.entries.len() > limits::STATEMENTS =>
                {
                    self.is_full = true;
                    let (statements, tokens) = (grouped(limits::STATEMENTS), grouped(limits::GRAMMAR_TOKENS));
                    let message =
                        format!("a grammar has at most {statements} statements, with {tokens} parts in all");
                    let help = "a long list of words belongs in a file of its own, for `test --pairs`";
                    Err(Diagnostic::new(Code::Limit, parser.start, message).help(help).into())
                }
                Statement::Use(name) => self.import(path, &name).map(|()| Entry::Boundary),
                Statement::Table(name) => self.table(path, &name, &text),
                Statement::Broken { keyword: Some("use" | "segments"), .. } => Ok(Entry::Missing),
                statement => Ok(Entry::Statement(statement)),
            };
            self.found.entries.push(outcome.unwrap_or_else(|error| {
                self.found.diagnostics.push(*error);
                Entry::Missing
            }));
            if self.found.diagnostics.len() > limits::ERRORS {
                self.found.entries.push(Entry::Missing);
                break;
            }
        }
        self.done.extend(self.open.pop());
        file
    }

    fn fetch(&self, path: &Path, name: &Name) -> Result<String, Box<Diagnostic>> {
        let unreadable = |(code, reason): (Code, String)| {
            let message = format!("cannot read \"{}\": {reason}", shortened(&name.text));
            Box::new(
                Diagnostic::new(code, name.span, message)
                    .label(format!("looked for {}", shortened(&path.to_string_lossy()))),
            )
        };
        let bytes = (self.read)(path).map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => (Code::Unreadable, "there is no such file".to_string()),
            _ => (Code::Unreadable, error.to_string()),
        });
        bytes.and_then(|bytes| self.text_of(&bytes)).map_err(unreadable)
    }

    fn import(&mut self, from: &Path, name: &Name) -> Result<(), Box<Diagnostic>> {
        let path = if name.quoted {
            from.with_file_name("").join(&name.text)
        } else {
            format!("<{}>", name.text).into()
        };
        if let Some(start) = self.open.iter().position(|open| *open == tidied(&path)) {
            let circle =
                self.open[start..].iter().chain([&self.open[start]]).map(|path| path.to_string_lossy());
            let message =
                format!("the imports go in a circle: {}", circle.collect::<Vec<_>>().join(" uses "));
            return Err(Diagnostic::new(Code::ImportCycle, name.span, message)
                .label("this closes the cycle")
                .into());
        }
        if self.open.len() > limits::NESTING {
            let message = format!("imports are nested more than {} deep", limits::NESTING);
            return Err(Diagnostic::new(Code::Limit, name.span, message).into());
        }
        if self.done.contains(&tidied(&path)) {
            return Ok(());
        }
        let text = if name.quoted { self.fetch(&path, name)? } else { module(name)?.to_string() };
        self.found.entries.push(Entry::Boundary);
        let file = self.add_grammar(&path, text);
        self.found.sources.set_named_at(file, name.span);
        self.found.standard_files.extend((!name.quoted).then_some(file));
        Ok(())
    }

    fn table(&mut self, from: &Path, name: &Name, grammar: &str) -> Result<Entry, Box<Diagnostic>> {
        let path = from.with_file_name("").join(&name.text);
        let text = self.fetch(&path, name)?;
        let file = self.found.sources.add(&path.to_string_lossy(), text);
        self.found.sources.set_named_at(file, name.span);
        let table = table::read(
            self.found.sources.text(file),
            file,
            name.span,
            grammar,
            &mut self.found.diagnostics,
        )?;
        Ok(Entry::Table(table))
    }
}

fn module(name: &Name) -> Result<&'static str, Box<Diagnostic>> {
    let names = || STDLIB.iter().map(|module| module.0);
    STDLIB.iter().find(|module| module.0 == name.text).map(|module| module.1).ok_or_else(|| {
        Diagnostic::new(Code::UnknownName, name.span, format!("there is no module `{}`", name.text))
            .help(format!(
                "the modules are {}; a file needs quotes: `use \"{}\"`",
                listed(names(), "and"),
                name.text
            ))
            .maybe_help(did_you_mean(&name.text, names()))
            .into()
    })
}
