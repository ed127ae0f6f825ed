//! The text of a grammar's files, and positions in it.

use codespan_reporting::files::{self, Files};
use std::ops::Range;
use unicode_segmentation::UnicodeSegmentation;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(usize);

impl FileId {
    /// The grammar that the user named.
    pub const ROOT: FileId = FileId(0);
}

/// A range of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

/// Something that was found at a place in the source.
#[derive(Clone, Debug)]
pub struct Located<T> {
    pub span: Span,
    pub what: T,
}

impl Span {
    pub fn holding<T>(self, what: impl Into<T>) -> Located<T> {
        Located { span: self, what: what.into() }
    }

    pub fn to(self, last: Span) -> Span {
        Span { end: last.end, ..self }
    }

    /// The empty span at its end.
    pub fn after(self) -> Span {
        Span { start: self.end, ..self }
    }

    /// The empty span at its start.
    pub fn before(self) -> Span {
        Span { end: self.start, ..self }
    }

    /// Whether the two have a byte in common, or one is an empty span within the other.
    pub fn overlaps(self, other: Span) -> bool {
        let share_a_byte = self.file == other.file && self.start < other.end && other.start < self.end;
        share_a_byte || self.contains(other) || other.contains(self)
    }

    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn contains(self, inner: Span) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }
}

#[derive(Clone, Debug)]
struct SourceFile {
    name: String,
    text: String,
    line_starts: Vec<usize>,
    /// Where another file imports it.
    named_at: Option<Span>,
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub fn add(&mut self, name: &str, text: String) -> FileId {
        let line_starts = files::line_starts(&text).collect();
        self.files.push(SourceFile { name: name.to_string(), text, line_starts, named_at: None });
        FileId(self.files.len() - 1)
    }

    pub fn set_named_at(&mut self, file: FileId, span: Span) {
        self.files[file.0].named_at = Some(span);
    }

    /// The span itself, or the name in the root file through which its file was imported.
    pub fn in_root(&self, span: Span) -> Span {
        self.files[span.file.0].named_at.map_or(span, |name| self.in_root(name))
    }

    pub fn file_name(&self, file: FileId) -> &str {
        &self.files[file.0].name
    }

    pub fn files(&self) -> impl Iterator<Item = FileId> + use<> {
        (0..self.files.len()).map(FileId)
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.files[file.0].text
    }

    pub fn total_bytes(&self) -> usize {
        self.files.iter().map(|file| file.text.len()).sum()
    }

    pub fn excerpt(&self, span: Span) -> &str {
        &self.text(span.file)[span.range()]
    }

    /// The line that holds `offset`, counted from 0.
    pub fn line_of(&self, file: FileId, offset: usize) -> usize {
        self.files[file.0].line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// A line's bytes without its line end; past the last line, the end of the file.
    pub fn line_bytes(&self, file: FileId, line: usize) -> Range<usize> {
        let SourceFile { text, line_starts, .. } = &self.files[file.0];
        line_starts.get(line).copied().unwrap_or(text.len())
            ..line_starts.get(line + 1).map_or(text.len(), |next| next - 1)
    }

    /// The rest of the line after `span`.
    pub fn rest_of_line(&self, span: Span) -> Span {
        let line = self.line_bytes(span.file, self.line_of(span.file, span.end));
        let rest = self.text(span.file)[span.end..line.end].trim_end_matches('\r');
        Span { start: span.end, end: span.end + rest.len(), ..span }
    }

    /// The start of the line, up to `span`.
    pub fn start_of_line(&self, span: Span) -> Span {
        let line = self.line_bytes(span.file, self.line_of(span.file, span.start));
        Span { start: line.start, end: span.start, ..span }
    }

    /// The span with the spaces before it, which go with it when it is deleted.
    pub fn with_space_before(&self, span: Span) -> Span {
        Span { start: self.text(span.file)[..span.start].trim_end_matches([' ', '\t']).len(), ..span }
    }

    /// The least span around this one that cuts no grapheme, and so can be told by columns.
    pub fn whole_graphemes(&self, span: Span) -> Span {
        let lines = self.start_of_line(span).to(self.rest_of_line(span));
        let mut whole = lines;
        for (at, _) in self.excerpt(lines).grapheme_indices(true) {
            let boundary = lines.start + at;
            if boundary <= span.start {
                whole.start = boundary;
            }
            if boundary >= span.end {
                whole.end = boundary;
                break;
            }
        }
        if span.start == lines.end { span } else { whole }
    }

    /// Line and column from 1. Columns count graphemes, so they are the same in NFC and NFD.
    pub fn position(&self, file: FileId, offset: usize) -> (usize, usize) {
        let line = self.line_of(file, offset);
        let bytes = self.line_bytes(file, line);
        let before = |&(at, grapheme): &(usize, &str)| bytes.start + at + grapheme.len() <= offset;
        (line + 1, self.text(file)[bytes.clone()].grapheme_indices(true).take_while(before).count() + 1)
    }

    /// Line and UTF-16 code units from 0, as editors count.
    pub fn utf16_position(&self, file: FileId, offset: usize) -> (usize, usize) {
        let line = self.line_of(file, offset);
        (line, self.text(file)[self.line_bytes(file, line).start..offset].encode_utf16().count())
    }

    /// The other way. A position beyond its line is the line's end.
    pub fn utf16_offset(&self, file: FileId, line: usize, units: usize) -> usize {
        let (line, mut passed) = (self.line_bytes(file, line), 0);
        let reached = self.text(file)[line.clone()].char_indices().find(|(_, c)| {
            passed += c.len_utf16();
            passed > units
        });
        reached.map_or(line.end, |(at, _)| line.start + at)
    }

    /// "file:line:column".
    pub fn place(&self, span: Span) -> String {
        let (line, column) = self.position(span.file, span.start);
        format!("{}:{line}:{column}", self.file_name(span.file))
    }
}

impl<'a> Files<'a> for Sources {
    type FileId = FileId;
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<&'a str, files::Error> {
        Ok(self.file_name(file))
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, files::Error> {
        Ok(self.text(file))
    }

    fn line_index(&'a self, file: FileId, offset: usize) -> Result<usize, files::Error> {
        Ok(self.line_of(file, offset))
    }

    fn line_range(&'a self, file: FileId, line: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.line_bytes(file, line))
    }

    fn column_number(&'a self, file: FileId, _line: usize, offset: usize) -> Result<usize, files::Error> {
        Ok(self.position(file, offset).1)
    }
}
