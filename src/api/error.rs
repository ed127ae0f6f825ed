use super::Messages;
use crate::analysis::Disagreement;
use crate::fst::{Stuck, TooLarge};
use crate::import::Tool;
use crate::phonology::Misspelling;
use crate::render::{Voice, failures};
use crate::runtime::{Unmappable, UnmappedWord};
use crate::settings::Settings;
use crate::text::Position;
use serde::Serialize;
use std::path::Path;
use std::{fmt, io};

/// Why something could not be done. It displays as a sentence with advice, after any [`Error::messages`].
///
/// ```
/// use phonc::{ErrorKind, Grammar};
///
/// let machine = Grammar::parse("symbols a b\nrule r: a -> b")?.compile()?;
/// let error = machine.apply("ab\nbax").unwrap_err();
/// assert!(matches!(error.kind(), ErrorKind::Word { stray: Some('x'), line: 2, column: 3, .. }));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize, thiserror::Error)]
#[serde(transparent)]
#[error("{}{}", .0.messages, .0.text)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, Serialize)]
struct Details {
    #[serde(flatten)]
    kind: ErrorKind,
    #[serde(rename = "message")]
    text: String,
    #[serde(rename = "diagnostics")]
    messages: Messages,
}

/// What kind of [`Error`] it is.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// A grammar has errors, which are among the messages.
    Grammar,
    /// A rule is too large to compile, as the one message says, and the work needs every rule compiled.
    NotCompiled,
    /// A word has no output.
    #[non_exhaustive]
    Word {
        /// The word, cut short if it is long.
        word: String,
        /// The character that is not in the inventory, if that is the reason.
        stray: Option<char>,
        /// Whether it is well spelled, but outside the domain of a learned machine.
        undefined: bool,
        /// Of the fault, from 1.
        line: usize,
        /// From 1, in graphemes.
        column: usize,
    },
    /// There is no rule, column, code, encoding or delimiter of this name.
    #[non_exhaustive]
    UnknownName {
        /// A name for which it may be a slip.
        similar: Option<String>,
    },
    /// The function is not subsequential, ISL or OSL, as it would have to be.
    NotInClass,
    /// Nothing can be learned from the pairs.
    #[non_exhaustive]
    Data {
        /// Those to look at, from 1.
        lines: Vec<usize>,
    },
    /// A file or stream could not be read, or is not what it should be.
    #[non_exhaustive]
    Unreadable {
        /// Its name.
        file: String,
    },
    /// The output could not be written.
    Unwritable,
    /// Whoever read the output has stopped.
    ClosedOutput,
    /// What was asked for does not go together.
    Unsupported,
    /// The work went over a limit.
    Limit,
    /// The work was cancelled.
    Cancelled,
    /// phonc has caught a fault of its own.
    Internal,
}

impl Error {
    pub(super) fn in_grammar(path: &str, messages: Messages) -> Error {
        Error::new(ErrorKind::Grammar, failures::has_errors(path, messages.errors().count()))
            .with_messages(messages)
    }

    /// For a file that fails as a grammar. If it is named like another tool's, its many errors would only mislead.
    pub(super) fn of_other_tool(path: &str) -> Option<Error> {
        let tool = Tool::of_file(Path::new(path))?;
        Some(Error::new(
            ErrorKind::Unreadable { file: path.to_string() },
            failures::not_a_grammar(path, tool),
        ))
    }

    /// What went wrong, for a program to act on.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// The errors and warnings that point into a grammar, if it is about one.
    pub fn messages(&self) -> &Messages {
        &self.0.messages
    }

    /// For a caller that could not open or read a file, worded as the library's own errors are.
    pub fn unreadable(file: &str, error: &io::Error) -> Error {
        Error::cannot_read(file, failures::io_reason(error))
    }

    /// Likewise, for a file that could not be written.
    pub fn unwritable(file: &str, error: &io::Error) -> Error {
        let kind = if error.kind() == io::ErrorKind::BrokenPipe {
            ErrorKind::ClosedOutput
        } else {
            ErrorKind::Unwritable
        };
        Error::new(kind, failures::cannot_write(file, error))
    }

    pub(super) fn new(kind: ErrorKind, text: impl Into<String>) -> Error {
        Error(Box::new(Details { kind, text: text.into(), messages: Messages::default() }))
    }

    pub(super) fn with_messages(mut self, messages: Messages) -> Error {
        self.0.messages = messages;
        self
    }

    pub(super) fn cannot_read(file: &str, reason: impl fmt::Display) -> Error {
        Error::new(ErrorKind::Unreadable { file: file.to_string() }, failures::cannot_read(file, reason))
    }

    pub(super) fn cancelled() -> Error {
        Error::new(ErrorKind::Cancelled, failures::CANCELLED)
    }

    pub(super) fn over(limit: TooLarge, text: String) -> Error {
        if limit == TooLarge::Cancelled { Error::cancelled() } else { Error::new(ErrorKind::Limit, text) }
    }

    pub(super) fn internal(fault: &Disagreement, voice: Voice) -> Error {
        Error::new(ErrorKind::Internal, voice.internal_error(fault))
    }

    pub(super) fn word(unmapped: &UnmappedWord, Position { line, column }: Position, text: String) -> Error {
        let stray = match unmapped.fault.reason {
            Unmappable::LargeInverse(limit) => return Error::over(limit, text),
            Unmappable::Misspelled(Misspelling::Stray { stray, .. }) => Some(stray),
            _ => None,
        };
        let undefined = unmapped.fault.reason == Unmappable::Stuck(Stuck::Undefined);
        Error::new(ErrorKind::Word { word: unmapped.word.clone(), stray, undefined, line, column }, text)
    }

    /// For a word of `text`, which is all that the caller gave.
    pub(super) fn in_text(unmapped: &UnmappedWord, text: &str, voice: Voice) -> Error {
        let position = Position::START.within(text.as_bytes(), unmapped.fault.offset);
        Error::word(unmapped, position, voice.unmapped(unmapped))
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Error) -> bool {
        self.kind() == other.kind() && self.to_string() == other.to_string()
    }
}

impl Eq for Error {}

/// Work that was cancelled looks as if it went over a limit, so its outcome must not be used.
pub(super) fn unless_cancelled<T>(settings: &Settings, outcome: Result<T, Error>) -> Result<T, Error> {
    if settings.is_cancelled() { Err(Error::cancelled()) } else { outcome }
}
