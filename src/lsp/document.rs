//! An open grammar, its diagnostics and its hints.

use super::position::{self, path_of, range, uri_of};
use crate::diagnostic::{Diagnostic, FileId, Sources, Span};
use crate::driver::{Grammar, Settings, Space};
use crate::resolve::{ReadFile, Resolved, resolve};
use serde_json::{Value, json};
use std::path::Path;

#[derive(Clone)]
pub struct Document {
    pub uri: String,
    pub version: Value,
    pub revision: u64,
    pub resolved: Resolved,
    early: Vec<Diagnostic>,
    /// `None` while the worker has yet to finish.
    pub analysis: Option<Analysis>,
}

#[derive(Clone, Default)]
pub struct Analysis {
    diagnostics: Option<Vec<Diagnostic>>,
    /// Each rule's name and verdict.
    pub verdicts: Vec<(Span, String)>,
}

impl Document {
    pub fn parse(uri: &str, version: Value, revision: u64, text: &str, read: ReadFile) -> Document {
        let (resolved, early) = resolve(&path_of(uri), text.as_bytes(), read);
        let analysis = early.iter().any(Diagnostic::is_error).then(Analysis::default);
        Document { uri: uri.to_string(), version, revision, resolved, early, analysis }
    }

    pub fn analyse(&self) -> Analysis {
        let grammar = Grammar::lowered(self.resolved.clone(), self.early.clone(), Settings::default());
        let mut report = grammar.check(Space::Inventory, Settings::default());
        if !grammar.has_errors() {
            report.diagnostics.extend(grammar.failed_tests().1);
        }
        let verdicts = grammar
            .rules()
            .iter()
            .zip(&report.rules)
            .map(|(rule, entry)| (rule.name_span, entry.summary()))
            .collect();
        Analysis { diagnostics: Some(report.diagnostics), verdicts }
    }

    pub fn sources(&self) -> &Sources {
        &self.resolved.sources
    }

    pub fn text(&self) -> &str {
        self.sources().text(FileId::ROOT)
    }

    pub fn has_imports(&self) -> bool {
        self.sources().file_names().count() > 1 + self.resolved.scope.standard_files.len()
            || self.resolved.scope.incomplete
    }

    /// `None` for the standard library, which has no files.
    pub fn location(&self, span: Span) -> Option<Value> {
        let uri = if span.file == FileId::ROOT {
            self.uri.clone()
        } else {
            uri_of(self.sources().file_name(span.file))
        };
        (!self.resolved.scope.is_standard(span))
            .then(|| json!({"uri": uri, "range": range(self.sources(), span)}))
    }

    pub fn diagnostics(&self) -> Value {
        let all =
            self.analysis.as_ref().and_then(|analysis| analysis.diagnostics.as_ref()).unwrap_or(&self.early);
        all.iter().map(|diagnostic| self.diagnostic(diagnostic)).collect()
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let (mut span, mut message) = (diagnostic.span, diagnostic.message.clone());
        if span.file != FileId::ROOT {
            // A fault in an import is shown where the import is named.
            let name = Path::new(self.sources().file_name(span.file))
                .file_name()
                .unwrap_or_default()
                .to_string_lossy();
            message = format!("{}: {message}", self.sources().place(span));
            span = self
                .text()
                .find(&*name)
                .map(|start| Span { file: FileId::ROOT, start, end: start + name.len() })
                .unwrap_or_default();
        }
        let related = diagnostic
            .related
            .iter()
            .filter_map(|(span, label)| Some(json!({"location": self.location(*span)?, "message": label})));
        json!({
            "range": range(self.sources(), span),
            "severity": if diagnostic.is_error() { 1 } else { 2 },
            "code": diagnostic.code.name(),
            "source": "phonc",
            "message": std::iter::once(&message).chain(&diagnostic.notes).chain(&diagnostic.help).cloned().collect::<Vec<_>>().join("\n"),
            "relatedInformation": related.collect::<Value>(),
        })
    }

    pub fn hints(&self, visible: &Value) -> Value {
        let lines = visible["start"]["line"].as_u64().unwrap_or(0)
            ..=visible["end"]["line"].as_u64().unwrap_or(u64::MAX);
        let verdicts = self.analysis.iter().flat_map(|analysis| &analysis.verdicts);
        let shown = verdicts.filter(|(span, _)| {
            span.file == FileId::ROOT
                && lines.contains(&(self.sources().line_of(span.file, span.start) as u64))
        });
        shown.map(|(span, verdict)| json!({"position": position::position(self.sources(), span.file, span.end), "label": verdict, "paddingLeft": true})).collect()
    }
}
