//! Reads a grammar and all that it imports into one list of statements.

use super::library::{Module, STDLIB};
use super::mistake::{Checked, ImportCycle, Mistake, UnknownName, Unread, Unreadable, fault};
use super::table::{self, Table};
use super::word_list::WordList;
use crate::diagnostic::{FileId, Located, Sources, Span};
use crate::limits::{self, Excess};
use crate::syntax::ast::{Name, Statement};
use crate::syntax::{OddNames, Parser};
use crate::text::decode;
use std::path::{Component, Path, PathBuf};

/// Fetches the files that a grammar names. The library itself opens none.
pub type ReadFile<'a> = &'a dyn Fn(&Path) -> std::io::Result<Vec<u8>>;

pub enum Entry {
    Statement(Statement),
    Table(Table),
    WordList(WordList),
    /// The start or end of a file, or an import, which ends any open rule.
    Boundary,
    /// An import or table that could not be read. Any name might have come from it.
    Missing,
}

impl Entry {
    /// The names of its segments, symbols, transparent marks and classes.
    pub fn declared(&self) -> Vec<&Name> {
        match self {
            Entry::Table(table) => table.segments.iter().map(|(name, _)| name).collect(),
            Entry::Statement(Statement::Segment { name, .. } | Statement::Class { name, .. }) => vec![name],
            Entry::Statement(
                Statement::Symbols(names)
                | Statement::Letters(names)
                | Statement::Transparent(names)
                | Statement::Broken {
                    keyword: Some("symbols" | "letters" | "transparent" | "segment" | "class"),
                    names,
                },
            ) => names.iter().collect(),
            _ => Vec::new(),
        }
    }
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
    pub joined: OddNames,
    pub modules: Vec<(FileId, Module)>,
    pub mistakes: Vec<Located<Mistake>>,
}

struct Collector<'a> {
    found: Collected,
    read: ReadFile<'a>,
    /// The chain of imports that is being read.
    open: Vec<PathBuf>,
    done: Vec<PathBuf>,
    tokens: usize,
    listed_bytes: usize,
    /// A limit was hit, and nothing more is read.
    is_full: bool,
}

/// A name that looks like syntax may be declared after its use, and the grammar is then read again.
pub fn collect(name: &str, bytes: &[u8], read: ReadFile) -> Collected {
    let first = collect_knowing(OddNames::default(), name, bytes, read);
    match OddNames::among(first.entries.iter().flat_map(Entry::declared).map(|name| name.text.as_str())) {
        Some(odd) => {
            drop(first);
            collect_knowing(odd, name, bytes, read)
        }
        None => first,
    }
}

fn collect_knowing(joined: OddNames, name: &str, bytes: &[u8], read: ReadFile) -> Collected {
    let mut collector = Collector {
        found: Collected { joined, ..Collected::default() },
        read,
        open: Vec::new(),
        done: Vec::new(),
        tokens: 0,
        listed_bytes: 0,
        is_full: false,
    };
    match collector.text_of(bytes) {
        Ok(text) => drop(collector.add_grammar(Path::new(name), text)),
        Err(reason) => {
            collector.found.sources.add(name, String::new());
            let unreadable = Unreadable { name: name.to_string(), path: None, reason };
            collector.found.mistakes.push(Span::default().holding(unreadable));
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
    fn text_of(&self, bytes: &[u8]) -> Result<String, Unread> {
        if self.found.sources.total_bytes() + bytes.len() > limits::GRAMMAR_BYTES {
            return Err(Unread::TooLarge);
        }
        decode(bytes, None).map_err(Unread::NotText)
    }

    fn add_grammar(&mut self, path: &Path, text: String) -> FileId {
        let file = self.found.sources.add(&path.to_string_lossy(), text.clone());
        self.open.push(tidied(path));
        let mut parser = Parser::new(&text, file, 0);
        while let Some(statement) = parser.next_statement(&mut self.found.joined, |error| {
            self.found.mistakes.push(error.span.holding(error.what))
        }) {
            self.tokens += parser.tokens_read;
            let outcome = match statement {
                _ if self.is_full => break,
                _ if self.tokens > limits::GRAMMAR_TOKENS
                    || self.found.entries.len() > limits::STATEMENTS =>
                {
                    self.is_full = true;
                    fault(parser.ends[0], Excess::Statements)
                }
                Statement::Use(name) => self.import(path, &name).map(|()| Entry::Boundary),
                Statement::Table(name) => self.table(path, &name, &text),
                Statement::WordList { path: name, column } => self.word_list(path, &name, column.as_ref()),
                Statement::Broken { keyword: Some("use" | "segments"), .. } => Ok(Entry::Missing),
                statement => Ok(Entry::Statement(statement)),
            };
            self.found.entries.push(outcome.unwrap_or_else(|error| {
                self.found.mistakes.push(*error);
                Entry::Missing
            }));
            if self.found.mistakes.len() > limits::ERRORS {
                self.found.entries.push(Entry::Missing);
                break;
            }
        }
        self.done.extend(self.open.pop());
        file
    }

    fn fetch(&self, path: &Path, name: &Name) -> Checked<String> {
        self.fetch_as(path, name, |bytes| self.text_of(bytes))
    }

    fn fetch_as(
        &self,
        path: &Path,
        name: &Name,
        text_of: impl Fn(&[u8]) -> Result<String, Unread>,
    ) -> Checked<String> {
        let bytes = (self.read)(path).map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => Unread::Missing,
            _ => Unread::Refused(error.to_string()),
        });
        bytes.and_then(|bytes| text_of(&bytes)).or_else(|reason| {
            fault(name.span, Unreadable { name: name.text.clone(), path: Some(path.to_path_buf()), reason })
        })
    }

    fn import(&mut self, from: &Path, name: &Name) -> Checked<()> {
        let path = if name.quoted {
            from.with_file_name("").join(&name.text)
        } else {
            format!("<{}>", name.text).into()
        };
        if let Some(start) = self.open.iter().position(|open| *open == tidied(&path)) {
            return fault(name.span, ImportCycle(self.open[start..].to_vec()));
        }
        if self.open.len() > limits::NESTING {
            return fault(name.span, Excess::NestedImports);
        }
        if self.done.contains(&tidied(&path)) {
            return Ok(());
        }
        let module = (!name.quoted).then(|| module(name)).transpose()?;
        let text = module.map_or_else(|| self.fetch(&path, name), |module| Ok(module.text.to_string()))?;
        self.found.entries.push(Entry::Boundary);
        let file = self.add_grammar(&path, text);
        self.found.sources.set_named_at(file, name.span);
        self.found.modules.extend(module.map(|module| (file, module)));
        Ok(())
    }

    /// Its text is no part of the sources, and has the limit of a file of words.
    fn word_list(&mut self, from: &Path, name: &Name, column: Option<&Name>) -> Checked<Entry> {
        let path = from.with_file_name("").join(&name.text);
        let text = self.fetch_as(&path, name, |bytes| match self.listed_bytes + bytes.len() {
            ..=limits::DATA_BYTES => decode(bytes, None).map_err(Unread::NotText),
            _ => Err(Unread::ListTooLarge),
        })?;
        self.listed_bytes += text.len();
        self.found.sources.add(&path.to_string_lossy(), String::new());
        Ok(Entry::WordList(WordList::new(text, name, column)?))
    }

    fn table(&mut self, from: &Path, name: &Name, grammar: &str) -> Checked<Entry> {
        let path = from.with_file_name("").join(&name.text);
        let text = self.fetch(&path, name)?;
        let file = self.found.sources.add(&path.to_string_lossy(), text);
        self.found.sources.set_named_at(file, name.span);
        let table =
            table::read(self.found.sources.text(file), file, name.span, grammar, &mut self.found.mistakes)?;
        Ok(Entry::Table(table))
    }
}

fn module(name: &Name) -> Checked<Module> {
    match STDLIB.iter().find(|module| module.name == name.text) {
        Some(module) => Ok(*module),
        None => fault(name.span, UnknownName::Module(name.text.clone())),
    }
}
