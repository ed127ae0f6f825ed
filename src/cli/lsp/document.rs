//! An open grammar, the files that it imports, and its answers in the protocol's types.

use super::uri::{path_of, uri_of};
use crate::editor::{self, Annotation, CompletionKind, QuickFix};
use crate::{Settings, Severity};
use lsp_types::{
    CodeAction, CodeActionKind, CompletionItem, CompletionItemKind, CompletionTextEdit, Diagnostic,
    DiagnosticRelatedInformation, DiagnosticSeverity, Hover, HoverContents, InlayHint, InlayHintLabel,
    Location, MarkupContent, MarkupKind, NumberOrString, Position, Range, TextEdit, Uri, WorkspaceEdit,
};
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub type ReadFile = fn(&Path) -> std::io::Result<Vec<u8>>;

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
struct Import {
    path: PathBuf,
    stamp: Stamp,
    digest: Option<u32>,
}

pub struct Document {
    pub uri: Uri,
    pub version: Option<i32>,
    /// As the editor sent it.
    pub source: String,
    pub grammar: editor::Document,
    imports: Vec<Import>,
    /// False once the worker has finished, and if there is nothing for it to do.
    pub awaits_analysis: bool,
    /// Whether it has its verdicts already.
    pub is_previewed: bool,
    /// The last state of it that had verdicts, if this one has none yet.
    pub earlier: Option<editor::Document>,
}

fn from_editor(position: Position) -> editor::Position {
    editor::Position::new(position.line, position.character)
}

fn to_editor(range: &std::ops::Range<editor::Position>) -> Range {
    let [start, end] =
        [range.start, range.end].map(|position| Position::new(position.line, position.character));
    Range::new(start, end)
}

impl Document {
    pub fn parse(
        uri: Uri,
        version: Option<i32>,
        source: String,
        read: ReadFile,
        settings: &Settings,
    ) -> Document {
        let imports = RefCell::new(Vec::new());
        let read_and_note = |path: &Path| {
            let (stamp, content) = (stamp(path), read(path));
            imports.borrow_mut().push(Import { path: path.to_path_buf(), stamp, digest: digest(&content) });
            content
        };
        let grammar = editor::Document::parse(&path_of(&uri), &source, read_and_note, settings);
        Document {
            uri,
            version,
            source,
            awaits_analysis: !grammar.has_errors(),
            is_previewed: false,
            earlier: None,
            grammar,
            imports: imports.into_inner(),
        }
    }

    /// The last state that had verdicts.
    pub fn judged(&self) -> Option<editor::Document> {
        let has_verdicts = !self.grammar.has_errors() && (self.is_previewed || !self.awaits_analysis);
        if has_verdicts { Some(self.grammar.clone()) } else { self.earlier.clone() }
    }

    pub fn is_stale(&self) -> bool {
        self.imports.iter().any(|import| stamp(&import.path) != import.stamp)
    }

    /// Slower, but sure: a file can change within one tick of the clock, and keep its length.
    pub fn has_changed_imports(&self, read: ReadFile) -> bool {
        self.imports.iter().any(|import| digest(&read(&import.path)) != import.digest)
    }

    fn location(&self, location: &editor::Location) -> Option<Location> {
        let uri = location.file.as_deref().map_or(Some(self.uri.clone()), uri_of)?;
        Some(Location::new(uri, to_editor(&location.range)))
    }

    fn diagnostic(&self, annotation: &Annotation) -> Diagnostic {
        let related = |(location, label): &(editor::Location, String)| {
            Some(DiagnosticRelatedInformation { location: self.location(location)?, message: label.clone() })
        };
        Diagnostic {
            range: to_editor(&annotation.range),
            severity: Some(match annotation.severity {
                Some(Severity::Error) => DiagnosticSeverity::ERROR,
                Some(_) => DiagnosticSeverity::WARNING,
                None => DiagnosticSeverity::INFORMATION,
            }),
            code: annotation.code.map(|code| NumberOrString::String(code.to_string())),
            source: Some("phonc".to_string()),
            related_information: Some(annotation.related.iter().filter_map(related).collect()),
            message: annotation.text.clone(),
            ..Default::default()
        }
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        self.grammar.annotations().iter().map(|annotation| self.diagnostic(annotation)).collect()
    }

    /// Those of the messages on the `chosen` lines.
    pub fn quick_fixes(&self, chosen: Range) -> Vec<CodeAction> {
        let is_chosen = |Annotation { range, .. }: &&Annotation| {
            range.start.line <= chosen.end.line && chosen.start.line <= range.end.line
        };
        let action = |annotation, place, fix: &QuickFix| CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![self.diagnostic(annotation)]),
            edit: Some(WorkspaceEdit::new(
                [(self.uri.clone(), vec![TextEdit::new(to_editor(&fix.range), fix.text.clone())])].into(),
            )),
            is_preferred: Some(place == 0 && fix.keeps_outputs),
            ..Default::default()
        };
        // An `expect` line accepts the rule as it stands, so the fixes of all other messages come first.
        let mut annotations: Vec<&Annotation> = self.grammar.annotations().iter().filter(is_chosen).collect();
        annotations.sort_by_key(|annotation| annotation.code == Some("non-local"));
        let mut offered = std::collections::BTreeSet::new();
        let mut actions = Vec::new();
        for annotation in annotations {
            for (place, fix) in annotation.fixes.iter().enumerate() {
                // Two messages about one rule may have the same fix.
                if offered.insert((fix.range.start, fix.range.end, &fix.text)) {
                    actions.push(action(annotation, place, fix));
                }
            }
        }
        actions
    }

    /// None if it is tidy, or has a syntax error, which is underlined already. Editors keep their own line ends.
    pub fn formatting(&self, read: ReadFile, settings: &Settings) -> Vec<TextEdit> {
        let tidy = crate::format(&path_of(&self.uri), self.source.as_bytes(), read, settings).ok();
        let line_end = if self.source.contains("\r\n") { "\r\n" } else { "\n" };
        let tidy = tidy.map(|tidy| tidy.replace('\n', line_end)).filter(|tidy| *tidy != self.source);
        let lines = self.source.replace("\r\n", "\n");
        let last = lines.rsplit(['\n', '\r']).next().unwrap_or_default();
        let end =
            Position::new(lines.matches(['\n', '\r']).count() as u32, last.encode_utf16().count() as u32);
        Vec::from_iter(tidy.map(|tidy| TextEdit::new(Range::new(Position::new(0, 0), end), tidy)))
    }

    /// Whether what needs its machines must wait.
    pub fn is_pending(&self) -> bool {
        self.awaits_analysis && !self.is_previewed
    }

    pub fn hints(&self, visible: Range) -> Vec<InlayHint> {
        let hints = self.grammar.verdicts().into_iter().map(|verdict| InlayHint {
            position: to_editor(&verdict.range).end,
            label: InlayHintLabel::String(verdict.text),
            padding_left: Some(true),
            kind: None,
            text_edits: None,
            tooltip: None,
            padding_right: None,
            data: None,
        });
        hints.filter(|hint| (visible.start.line..=visible.end.line).contains(&hint.position.line)).collect()
    }

    pub fn hover(&self, position: Position) -> Option<Hover> {
        let caption = self.grammar.hover(from_editor(position))?;
        let contents =
            HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value: caption.text });
        Some(Hover { contents, range: Some(to_editor(&caption.range)) })
    }

    pub fn definition(&self, position: Position) -> Option<Location> {
        self.location(&self.grammar.definition(from_editor(position))?)
    }

    /// Each item says what it replaces, since editors disagree about where a word starts.
    pub fn completions(&self, position: Position) -> Vec<CompletionItem> {
        let (typed, offered) = self.grammar.completions(from_editor(position));
        let item = |completion: editor::Completion| CompletionItem {
            kind: Some(match completion.kind {
                CompletionKind::Module => CompletionItemKind::MODULE,
                CompletionKind::Feature => CompletionItemKind::PROPERTY,
                CompletionKind::Segment => CompletionItemKind::CONSTANT,
                CompletionKind::Class => CompletionItemKind::CLASS,
                CompletionKind::Rule => CompletionItemKind::FUNCTION,
                _ => CompletionItemKind::KEYWORD,
            }),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(
                to_editor(&typed),
                completion.label.clone(),
            ))),
            label: completion.label,
            detail: completion.detail,
            ..CompletionItem::default()
        };
        offered.into_iter().map(item).collect()
    }
}
