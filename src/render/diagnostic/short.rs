//! A message in one line.

use super::Diagnostic;
use crate::diagnostic::Sources;
use codespan_reporting::diagnostic as codespan;
use codespan_reporting::term::{self, Config, DisplayStyle};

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
}
