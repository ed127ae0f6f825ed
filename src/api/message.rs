use crate::diagnostic::{Example, Severity, Sources, Span};
use crate::render::diagnostic::{Diagnostic, Remedy};
use serde::Serialize;
use std::fmt;
use std::sync::Arc;

/// An error or warning about a place in a grammar. It displays as `phonc` draws it.
///
/// ```
/// let errors = phonc::Grammar::parse("symbols a\nrule r: a -> x").unwrap_err();
/// let error = errors.iter().next().unwrap();
/// assert_eq!((error.code, error.line, error.column), ("unknown-name", 2, 14));
/// assert!(error.short().starts_with("grammar.phon:2:14: error[unknown-name]"));
/// ```
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Message {
    /// Whether it is an error.
    pub severity: Severity,
    /// The stable code that `phonc explain` takes.
    pub code: &'static str,
    /// The grammar, import or table.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// From 1, in graphemes.
    pub column: usize,
    /// The line on which the place ends.
    pub end_line: usize,
    /// The column just after the place.
    pub end_column: usize,
    /// One sentence.
    #[serde(rename = "message")]
    pub text: String,
    /// A few words to stand at the place; may be empty.
    pub label: String,
    /// Other places that bear on it.
    pub related: Vec<Related>,
    /// Further explanation. Lines that start with a space are a table.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
    /// Words that show it.
    pub witness: Vec<Example>,
    /// Edits that answer it, each alone. Those that the help names come before an `expect` line.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fixes: Vec<Fix>,
    #[serde(skip)]
    drawing: Drawing,
}

/// Another place that a [`Message`] points at.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Related {
    /// The grammar, import or table.
    pub file: String,
    /// From 1.
    pub line: usize,
    /// From 1, in graphemes.
    pub column: usize,
    /// What stands there.
    pub label: String,
}

/// New text for a stretch of the grammar's own file. A non-local rule is repaired only if every `test` line then passes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, and a shortest word that it changes, if there is one.
    pub title: String,
    /// From 1.
    pub line: usize,
    /// From 1, in graphemes.
    pub column: usize,
    /// The line on which the stretch ends.
    pub end_line: usize,
    /// The column just after the stretch.
    pub end_column: usize,
    /// What to write there.
    pub text: String,
    /// Whether the grammar is proved to stay equivalent.
    pub keeps_outputs: bool,
}

/// Drawing takes time, so it waits until it is asked for.
#[derive(Clone)]
struct Drawing(Diagnostic, Arc<Sources>);

impl fmt::Debug for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("..")
    }
}

impl Message {
    pub(super) fn new(diagnostic: Diagnostic, sources: &Arc<Sources>) -> Message {
        let drawing = Drawing(diagnostic.clone(), sources.clone());
        let fixes = diagnostic.remedies(sources);
        let Diagnostic { code, message: text, span, label, related, notes, help, witness, .. } = diagnostic;
        let ends = |span: Span| [span.start, span.end].map(|offset| sources.position(span.file, offset));
        let [(line, column), (end_line, end_column)] = ends(span);
        let fix = |Remedy { title, span, text, keeps_outputs }| {
            // Columns count graphemes, so a fix inside one must write all of it again.
            let whole = sources.whole_graphemes(span);
            let text = sources.patched(whole, &[span.replaced_by(&text)]).unwrap_or(text);
            let [(line, column), (end_line, end_column)] = ends(whole);
            Fix { title, line, column, end_line, end_column, text, keeps_outputs }
        };
        let place = |(span, label): (Span, String)| {
            let (line, column) = sources.position(span.file, span.start);
            Related { file: sources.file_name(span.file).to_string(), line, column, label }
        };
        Message {
            severity: code.severity(),
            code: code.name(),
            file: sources.file_name(span.file).to_string(),
            line,
            column,
            end_line,
            end_column,
            text,
            label,
            related: related.into_iter().map(place).collect(),
            notes,
            help,
            witness,
            fixes: fixes.into_iter().map(fix).collect(),
            drawing,
        }
    }

    /// As it displays, with the colours of a terminal.
    pub fn colored(&self) -> String {
        self.drawing.0.human(&self.drawing.1, true)
    }

    /// One line, as editors and `grep` expect it, without a line end.
    pub fn short(&self) -> String {
        self.drawing.0.short(&self.drawing.1).trim_end().to_string()
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.drawing.0.human(&self.drawing.1, false))
    }
}

/// Messages in the order of their places.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Messages(Vec<Message>);

impl Messages {
    pub(super) fn new(diagnostics: impl IntoIterator<Item = Diagnostic>, sources: &Arc<Sources>) -> Messages {
        Messages(diagnostics.into_iter().map(|diagnostic| Message::new(diagnostic, sources)).collect())
    }

    /// Each message.
    pub fn iter(&self) -> impl Iterator<Item = &Message> {
        self.0.iter()
    }

    /// Those that are not warnings.
    pub fn errors(&self) -> impl Iterator<Item = &Message> {
        self.iter().filter(|message| message.severity == Severity::Error)
    }
}

impl fmt::Display for Messages {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.iter().try_for_each(|message| writeln!(f, "{message}"))
    }
}

impl std::error::Error for Messages {}
