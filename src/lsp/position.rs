//! Between byte offsets and the protocol's positions, which count UTF-16 code units.

use crate::diagnostic::{FileId, Sources, Span};
use lsp_types::{Position, Range};

pub fn position(sources: &Sources, file: FileId, offset: usize) -> Position {
    let line = sources.line_of(file, offset);
    let before = &sources.text(file)[sources.line_bytes(file, line).start..offset];
    Position::new(line as u32, before.encode_utf16().count() as u32)
}

pub fn range(sources: &Sources, span: Span) -> Range {
    Range::new(position(sources, span.file, span.start), position(sources, span.file, span.end))
}

/// The offset in the root file. A position beyond its line is the line's end.
pub fn offset(sources: &Sources, position: Position) -> usize {
    let (line, mut units) = (sources.line_bytes(FileId::ROOT, position.line as usize), 0);
    let reached = sources.text(FileId::ROOT)[line.clone()].char_indices().find(|(_, c)| {
        units += c.len_utf16();
        units > position.character as usize
    });
    reached.map_or(line.end, |(at, _)| line.start + at)
}
