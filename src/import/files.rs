//! The files of an import, within the limits of a grammar, and the obstacles that are found in them.

use super::obstacle::{Checked, Invalid, Obstacle, refuse};
use crate::diagnostic::{FileId, Located, Sources, Span};
use crate::limits;
use crate::resolve::ReadFile;
use crate::resolve::mistake::{Unread, Unreadable};
use crate::text::decode;
use crate::text::delimited::{Delimiter, Row, rows};
use std::io::ErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub struct Files<'a> {
    pub sources: Sources,
    pub obstacles: Vec<Located<Obstacle>>,
    read: ReadFile<'a>,
}

pub fn span(file: FileId, Range { start, end }: Range<usize>) -> Span {
    Span { file, start, end }
}

impl<'a> Files<'a> {
    pub fn new(read: ReadFile<'a>) -> Self {
        Files { sources: Sources::default(), obstacles: Vec::new(), read }
    }

    /// Keeps the obstacle, if there is one, so that the work can go on and find the others.
    pub fn noting<T>(&mut self, checked: Checked<T>) -> Option<T> {
        let oversize = |found: &Located<Obstacle>| {
            if let Obstacle::Oversize(own) = found.what { Some(own) } else { None }
        };
        // All that comes after such a limit is over it too.
        let is_news = |new: &Located<Obstacle>| {
            !self.is_full()
                && oversize(new).is_none_or(|own| self.obstacles.iter().all(|old| oversize(old) != Some(own)))
        };
        match checked {
            Ok(value) => return Some(value),
            Err(obstacle) if is_news(&obstacle) => self.obstacles.push(*obstacle),
            Err(_) => {}
        }
        None
    }

    pub fn report(&mut self, span: Span, obstacle: impl Into<Obstacle>) {
        self.noting(refuse::<()>(span, obstacle));
    }

    pub fn is_full(&self) -> bool {
        self.obstacles.len() > limits::ERRORS
    }

    /// `named_at` is `None` for the file that the user named.
    pub fn add(&mut self, path: &Path, bytes: &[u8], named_at: Option<Span>) -> Option<FileId> {
        let is_too_large = self.sources.total_bytes() + bytes.len() > limits::GRAMMAR_BYTES;
        match if is_too_large { Err(Unread::TooLarge) } else { decode(bytes, None).map_err(Unread::NotText) }
        {
            Ok(text) => Some(self.sources.add(&path.to_string_lossy(), text)),
            Err(reason) => {
                named_at.is_none().then(|| self.sources.add(&path.to_string_lossy(), String::new()));
                self.unreadable(path, named_at, reason)
            }
        }
    }

    /// The path of a file that `file` names.
    pub fn beside(&self, file: FileId, name: impl AsRef<Path>) -> PathBuf {
        Path::new(self.sources.file_name(file)).with_file_name("").join(name)
    }

    pub fn open(&mut self, path: &Path, named_at: Span) -> Option<FileId> {
        self.open_or(path, named_at, Some(Unread::Missing))
    }

    /// A file that need not exist.
    pub fn open_if_any(&mut self, path: &Path) -> Option<FileId> {
        self.open_or(path, Span::default(), None)
    }

    fn open_or(&mut self, path: &Path, named_at: Span, missing: Option<Unread>) -> Option<FileId> {
        match (self.read)(path) {
            Ok(bytes) => self.add(path, &bytes, Some(named_at)),
            Err(error) if error.kind() == ErrorKind::NotFound => {
                self.unreadable(path, Some(named_at), missing?)
            }
            Err(error) => self.unreadable(path, Some(named_at), Unread::Refused(error.to_string())),
        }
    }

    fn unreadable<T>(&mut self, path: &Path, named_at: Option<Span>, reason: Unread) -> Option<T> {
        let unreadable = Unreadable { name: path.to_string_lossy().into(), path: None, reason };
        self.noting(refuse(named_at.unwrap_or_default(), Obstacle::Mistake(unreadable.into())))
    }
}

/// The rows that are not blank, each with its place. At most as many as a grammar has statements.
pub fn table(
    text: &str,
    file: FileId,
    delimiter: Delimiter,
) -> impl Iterator<Item = Checked<(Row<'_>, Span)>> {
    let filled = rows(text, delimiter)
        .filter(|row| row.as_ref().ok().is_none_or(|row| !text[row.span.clone()].trim().is_empty()));
    filled.take(limits::STATEMENTS + 1).enumerate().map(move |(count, row)| {
        let row = row.or_else(|fault| {
            refuse(span(file, fault.offset()..fault.offset()), Invalid::Format(fault.to_string()))
        })?;
        let place =
            span(file, row.span.start..row.span.start + text[row.span.clone()].trim_end_matches('\n').len());
        if count < limits::STATEMENTS { Ok((row, place)) } else { refuse(place, limits::Excess::Statements) }
    })
}
