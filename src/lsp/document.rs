//! An open grammar, its diagnostics and its hints.

use super::position::{position, range};
use super::uri::{path_of, uri_of};
use crate::diagnostic::{Diagnostic, FileId, Sources, Span};
use crate::driver::{Grammar, Settings, Space};
use crate::resolve::{ReadFile, Resolved, resolve};
use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, InlayHint, InlayHintLabel, Location, NumberOrString,
    Range, Uri,
};
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;

/// When a file was last changed, and its length; `None` if it is not there.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata = std::fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

fn digest(content: &std::io::Result<Vec<u8>>) -> Option<u32> {
    content.as_deref().ok().map(crc32fast::hash)
}

/// A file that a grammar names, as it was when it was read.
#[derive(Clone)]
struct Import {
    path: PathBuf,
    stamp: Stamp,
    digest: Option<u32>,
}

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub version: Option<i32>,
    /// As the editor sent it.
    pub source: String,
    pub resolved: Resolved,
    early: Vec<Diagnostic>,
    imports: Vec<Import>,
    /// `None` while the worker has yet to finish.
    pub analysis: Option<Analysis>,
}

#[derive(Clone, Default)]
pub struct Analysis {
    diagnostics: Option<Vec<Diagnostic>>,
    /// What a limit left unchecked, each at the first rule that it concerns.
    unchecked: Vec<(Span, String)>,
    /// Each rule's name and verdict.
    pub verdicts: Vec<(Span, String)>,
}

impl Document {
    pub fn parse(uri: Uri, version: Option<i32>, source: String, read: ReadFile) -> Document {
        let imports = RefCell::new(Vec::new());
        let read_and_note = |path: &Path| {
            let (stamp, content) = (stamp(path), read(path));
            imports.borrow_mut().push(Import { path: path.to_path_buf(), stamp, digest: digest(&content) });
            content
        };
        let (resolved, early) = resolve(&path_of(&uri), source.as_bytes(), &read_and_note);
        let mut early = crate::driver::Settings::default()
            .said(|voice| early.iter().map(|found| voice.mistake(found)).collect::<Vec<_>>());
        crate::diagnostic::cap_errors(&mut early);
        let analysis = early.iter().any(Diagnostic::is_error).then(Analysis::default);
        Document { uri, version, source, resolved, early, imports: imports.into_inner(), analysis }
    }

    /// The result is worthless once `cancelled` is set.
    pub fn analyse(self, cancelled: &AtomicBool) -> Analysis {
        let settings = Settings { cancelled: Some(cancelled), ..Settings::default() };
        let grammar = Grammar::lowered(self.resolved, self.early, settings);
        let mut report = grammar.check(Space::Inventory, settings);
        if !grammar.has_errors() && !cancelled.load(Ordering::Relaxed) {
            report.diagnostics.extend(grammar.failed_tests().1);
        }
        let verdicts =
            grammar.rules().iter().zip(&report.rules).map(|(rule, entry)| (rule.name_span, entry.summary()));
        Analysis {
            verdicts: verdicts.collect(),
            unchecked: report.unchecked.iter().map(|unchecked| (unchecked.span, unchecked.note())).collect(),
            diagnostics: Some(report.diagnostics),
        }
    }

    pub fn sources(&self) -> &Sources {
        &self.resolved.sources
    }

    pub fn is_stale(&self) -> bool {
        self.imports.iter().any(|import| stamp(&import.path) != import.stamp)
    }

    /// Slower, but sure: a file can change within one tick of the clock, and keep its length.
    pub fn has_changed_imports(&self, read: ReadFile) -> bool {
        self.imports.iter().any(|import| digest(&read(&import.path)) != import.digest)
    }

    /// `None` for the standard library, which has no files.
    pub fn location(&self, span: Span) -> Option<Location> {
        let uri = match span.file {
            FileId::ROOT => self.uri.clone(),
            _ if self.resolved.scope.is_standard(span) => return None,
            file => uri_of(self.sources().file_name(file))?,
        };
        Some(Location::new(uri, range(self.sources(), span)))
    }

    pub fn diagnostics(&self) -> Vec<lsp_types::Diagnostic> {
        let all =
            self.analysis.as_ref().and_then(|analysis| analysis.diagnostics.as_ref()).unwrap_or(&self.early);
        let unchecked = self.analysis.iter().flat_map(|analysis| &analysis.unchecked);
        let notes =
            unchecked.map(|(span, note)| self.message(*span, DiagnosticSeverity::INFORMATION, note, &[]));
        all.iter().map(|diagnostic| self.diagnostic(diagnostic)).chain(notes).collect()
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
        let severity =
            if diagnostic.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
        let lines = std::iter::once(&diagnostic.message).chain(&diagnostic.notes).chain(&diagnostic.help);
        let text = lines.cloned().collect::<Vec<_>>().join("\n");
        lsp_types::Diagnostic {
            code: Some(NumberOrString::String(diagnostic.code.name().to_string())),
            ..self.message(diagnostic.span, severity, &text, &diagnostic.related)
        }
    }

    /// What is about an import is shown where the import is named, and links to its own place.
    fn message(
        &self,
        span: Span,
        severity: DiagnosticSeverity,
        text: &str,
        related: &[(Span, String)],
    ) -> lsp_types::Diagnostic {
        let elsewhere = (span.file != FileId::ROOT).then(|| (span, "here".to_string()));
        let related = elsewhere.iter().chain(related).filter_map(|(span, label)| {
            Some(DiagnosticRelatedInformation { location: self.location(*span)?, message: label.clone() })
        });
        lsp_types::Diagnostic {
            range: range(self.sources(), self.sources().in_root(span)),
            severity: Some(severity),
            source: Some("phonc".to_string()),
            related_information: Some(related.collect()),
            message: if elsewhere.is_some() {
                format!("{}: {text}", self.sources().place(span))
            } else {
                text.to_string()
            },
            ..Default::default()
        }
    }

    pub fn hints(&self, visible: Range) -> Vec<InlayHint> {
        let verdicts = self.analysis.iter().flat_map(|analysis| &analysis.verdicts);
        let hints = verdicts.filter(|(span, _)| span.file == FileId::ROOT).map(|(span, verdict)| InlayHint {
            position: position(self.sources(), span.file, span.end),
            label: InlayHintLabel::String(verdict.clone()),
            padding_left: Some(true),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_right: None,
            data: None,
        });
        hints.filter(|hint| (visible.start.line..=visible.end.line).contains(&hint.position.line)).collect()
    }
}
