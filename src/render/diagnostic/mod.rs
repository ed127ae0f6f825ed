//! A worded message about a place in a grammar, drawn in full or in one line.

mod guess;
mod human;
mod short;

pub use guess::{Guess, Remedy};

use super::words::suggestion;
use crate::diagnostic::{Code, Example, Patch, Severity, Sources, Span, Suggestion};
use crate::limits;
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
    pub guesses: Vec<Guess>,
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
            guesses: Vec::new(),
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

    pub fn guessing(mut self, guesses: impl IntoIterator<Item = Guess>) -> Diagnostic {
        self.guesses.extend(guesses);
        self
    }

    /// Offers a fix that makes these patches.
    pub fn patching(self, title: impl Into<String>, patches: Vec<Patch>) -> Diagnostic {
        self.guessing([Guess::Patches { title: title.into(), patches }])
    }

    /// Offers a fix for each suggestion.
    pub fn offering<'a>(self, suggestions: impl IntoIterator<Item = &'a Suggestion>) -> Diagnostic {
        self.guessing(suggestions.into_iter().map(|suggestion| Guess::Patches {
            title: guess::title_for(&suggestion.shown),
            patches: suggestion.patches.clone(),
        }))
    }

    /// Offers a fix that writes `text` in the place that the message points at.
    pub fn replacing(self, text: impl Into<String>) -> Diagnostic {
        let suggestion = Suggestion::replacing(self.span, text);
        self.offering([&suggestion])
    }

    /// Offers a fix that deletes what the message points at.
    pub fn deleting(self) -> Diagnostic {
        let deletion = self.span.replaced_by("");
        self.patching("Delete it", vec![deletion])
    }

    /// All its fixes, with what was probably meant first.
    pub fn remedies(&self, sources: &Sources) -> Vec<Remedy> {
        let guessed = self.guesses.iter().filter_map(|guess| guess.remedy(self.span, sources));
        guessed.chain(self.fixes.iter().cloned()).collect()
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
