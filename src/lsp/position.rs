//! Between byte offsets and the protocol's positions, which count UTF-16 code units; and file URIs.

use crate::diagnostic::{FileId, Sources, Span};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::{Value, json};

pub fn position(sources: &Sources, file: FileId, offset: usize) -> Value {
    let line = sources.line_of(file, offset);
    json!({"line": line, "character": sources.text(file)[sources.line_bytes(file, line).start..offset].encode_utf16().count()})
}

pub fn range(sources: &Sources, span: Span) -> Value {
    json!({"start": position(sources, span.file, span.start), "end": position(sources, span.file, span.end)})
}

/// The offset in the root file. A position beyond its line is the line's end.
pub fn offset(sources: &Sources, position: &Value) -> Option<usize> {
    let line = sources.line_bytes(FileId::ROOT, position["line"].as_u64()?.min(u32::MAX.into()) as usize);
    let (wanted, mut units) = (position["character"].as_u64()?, 0);
    let reached = sources.text(FileId::ROOT)[line.clone()].char_indices().find(|(_, c)| {
        units += c.len_utf16() as u64;
        units > wanted
    });
    Some(reached.map_or(line.end, |(at, _)| line.start + at))
}

pub fn path_of(uri: &str) -> String {
    let path = percent_decode_str(uri.strip_prefix("file://").unwrap_or(uri)).decode_utf8_lossy();
    // `/C:/grammars` is a Windows path.
    path.strip_prefix('/')
        .filter(|rest| cfg!(windows) && rest.get(1..2) == Some(":"))
        .unwrap_or(&path)
        .to_string()
}

pub fn uri_of(path: &str) -> String {
    const ENCODED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');
    let path = if cfg!(windows) { format!("/{}", path.replace('\\', "/")) } else { path.to_string() };
    format!("file://{}", utf8_percent_encode(&path, ENCODED))
}
