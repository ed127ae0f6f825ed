//! One message type for all stages, and its renderings.

mod code;
mod human;
mod machine_readable;
mod sources;

pub use code::Code;
pub use sources::{FileId, Located, Sources, Span};

use crate::limits;
use serde::Serialize;

/// Whether a diagnostic stops the grammar from running.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The grammar cannot be used, or one of its `expect` lines is false.
    Error,
    /// The grammar runs, but perhaps not as meant.
    Warning,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

impl std::fmt::Display for Severity {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

/// A word and what it becomes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Example {
    /// The underlying form. It has spaces between its segments if it would be cut otherwise without them.
    pub input: String,
    /// The surface form.
    pub output: String,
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
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Diagnostic {
        let (related, notes, witness) = Default::default();
        Diagnostic {
            code,
            message: message.into(),
            span,
            label: String::new(),
            related,
            notes,
            help: None,
            witness,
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

    pub fn witness(self, witness: Vec<Example>) -> Diagnostic {
        Diagnostic { witness, ..self }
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

pub fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    crate::text::closest(name, candidates).map(|found| format!("did you mean `{found}`?"))
}
