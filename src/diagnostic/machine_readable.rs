//! `--format short` and `--format json`.

use super::{Diagnostic, Sources};
use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::{self, Config, DisplayStyle};
use serde_json::{Value, json};

impl Diagnostic {
    /// One line, as editors and `grep` expect it.
    pub fn short(&self, sources: &Sources) -> String {
        let severity = if self.is_error() { codespan::Severity::Error } else { codespan::Severity::Warning };
        let diagnostic = codespan::Diagnostic::new(severity)
            .with_code(self.code.name())
            .with_message(&self.message)
            .with_label(codespan::Label::primary(self.span.file, self.span.range()));
        let config = Config { display_style: DisplayStyle::Short, ..Config::default() };
        term::emit_into_string(&config, sources, &diagnostic)
            .unwrap_or_else(|_| format!("{}\n", self.message))
    }

    pub fn json(&self, sources: &Sources) -> Value {
        let (line, column) = sources.position(self.span.file, self.span.start);
        let (end_line, end_column) = sources.position(self.span.file, self.span.end);
        let witness: Vec<_> =
            self.witness.iter().map(|w| json!({"input": w.input, "output": w.output})).collect();
        let related = self.related.iter().map(|(span, label)| {
            let (line, column) = sources.position(span.file, span.start);
            json!({"file": sources.file_name(span.file), "line": line, "column": column, "label": label})
        });
        json!({
            "severity": self.code.severity().name(),
            "code": self.code.name(),
            "file": sources.file_name(self.span.file),
            "line": line,
            "column": column,
            "end_line": end_line,
            "end_column": end_column,
            "message": self.message,
            "label": self.label,
            "related": related.collect::<Vec<_>>(),
            "notes": self.notes,
            "help": self.help,
            "witness": witness,
        })
    }
}
