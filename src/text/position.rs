//! Lines and columns in a text that arrives in pieces. Columns count graphemes.

use super::is_mark;
use unicode_segmentation::UnicodeSegmentation;

/// The lines that a text ends, and the graphemes after the last of them.
#[derive(Clone, Copy, Default)]
pub struct Extent(usize, usize);

/// From 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

impl Extent {
    pub fn of(text: &[u8]) -> Extent {
        let last = &text[memchr::memrchr(b'\n', text).map_or(0, |at| at + 1)..];
        let graphemes =
            if last.is_ascii() { last.len() } else { String::from_utf8_lossy(last).graphemes(true).count() };
        Extent(memchr::memchr_iter(b'\n', text).count(), graphemes)
    }
}

impl Position {
    pub const START: Position = Position { line: 1, column: 1 };

    pub fn after(self, Extent(lines, columns): Extent) -> Position {
        Position { line: self.line + lines, column: columns + if lines == 0 { self.column } else { 1 } }
    }

    /// Of a byte in a text that starts here. A combining mark is in the column of its letter.
    pub fn within(self, text: &[u8], offset: usize) -> Position {
        let is_in_grapheme = std::str::from_utf8(&text[offset..text.len().min(offset + 2)])
            .is_ok_and(|c| c.starts_with(is_mark));
        let Position { line, column } = self.after(Extent::of(&text[..offset]));
        Position { line, column: (column - usize::from(is_in_grapheme)).max(1) }
    }
}
