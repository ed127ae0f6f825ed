//! A worded message about a place in a grammar, drawn in full or in one line.

mod human;
mod short;

use super::words::suggestion;
use crate::diagnostic::{Code, Example, FileId, Severity, Sources, Span};
use crate::limits;
use crate::text::nfc;
use std::fmt;

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if *self == Severity::Error { "error" } else { "warning" })
    }
}

/// The code and the place of a message that is still to be worded.
#[derive(Clone, Copy)]
pub struct Heading(pub Code, pub Span);

impl Heading {
    pub fn says(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.0, self.1, message)
    }
}

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    pub span: Span,
    pub label: String,
    pub related: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
    pub witness: Vec<Example>,
    pub fixes: Vec<Remedy>,
    pub guess: Option<Guess>,
}

/// What was probably meant. An editor offers it as a fix.
#[derive(Clone, Debug)]
pub enum Guess {
    Respelling { written: String, meant: String },
    Library,
}

/// New text for a stretch of the grammar itself.
#[derive(Clone, Debug)]
pub struct Remedy {
    pub title: String,
    pub span: Span,
    pub text: String,
    pub keeps_outputs: bool,
}

impl Guess {
    pub fn respelling(written: &str, meant: &str) -> Guess {
        Guess::Respelling { written: written.to_string(), meant: meant.to_string() }
    }

    /// `None` if the message is about an import, or does not point at just what it quotes.
    pub fn remedy(&self, span: Span, sources: &Sources) -> Option<Remedy> {
        let (title, span, text) = match self {
            _ if span.file != FileId::ROOT => return None,
            Guess::Library => ("Add `use ipa`".to_string(), Span::default(), "use ipa\n".to_string()),
            Guess::Respelling { written, meant } => {
                let text = nfc(sources.excerpt(span)).strip_suffix(&nfc(written))?.to_string() + meant;
                (format!("Write `{meant}`"), span, text)
            }
        };
        Some(Remedy { title, span, text, keeps_outputs: false })
    }
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        let (related, notes, witness, fixes) = Default::default();
        Diagnostic {
            code,
            message: message.into(),
            span,
            label: String::new(),
            related,
            notes,
            help: None,
            witness,
            fixes,
            guess: None,
        }
    }

    pub fn label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: label.into(), ..self }
    }

    pub fn related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub fn maybe_help(self, help: Option<String>) -> Diagnostic {
        Diagnostic { help: help.or(self.help), ..self }
    }

    pub fn guessing(self, guess: Option<Guess>) -> Diagnostic {
        Diagnostic { guess, ..self }
    }

    /// Asks whether another name was meant, if there is one.
    pub fn suggesting(self, written: &str, meant: Option<&str>) -> Diagnostic {
        self.maybe_help(meant.map(suggestion)).guessing(meant.map(|meant| Guess::respelling(written, meant)))
    }

    pub fn witness(self, witness: Vec<Example>) -> Diagnostic {
        Diagnostic { witness, ..self }
    }

    pub fn fixes(mut self, fixes: impl IntoIterator<Item = Remedy>) -> Diagnostic {
        self.fixes.extend(fixes);
        self
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}

/// Keeps the first errors up to their limit, and says so if there are more.
pub fn cap_errors(diagnostics: &mut Vec<Diagnostic>) {
    let mut errors = 0;
    for mut diagnostic in std::mem::take(diagnostics) {
        errors += usize::from(diagnostic.is_error());
        if diagnostic.is_error() && errors == limits::ERRORS + 1 {
            let message =
                format!("there are more than {} errors; the others are not reported", limits::ERRORS);
            diagnostic = Diagnostic::new(Code::Limit, diagnostic.span, message).label("the next one is here");
        }
        if !diagnostic.is_error() || errors <= limits::ERRORS + 1 {
            diagnostics.push(diagnostic);
        }
    }
}
