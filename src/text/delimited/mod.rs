//! CSV and TSV. Cells keep their positions, so that errors can point at them and a column can be
//! added without touching the rest; the `csv` crate offers neither.

mod formula;
mod guess;
mod scan;
mod stream;

pub use formula::{guarded, unguarded};
pub use guess::{Guess, likely_delimiters};
pub use scan::{RowFault, rows};
pub use stream::{RowStream, StreamFault};

use std::borrow::Cow;
use std::ops::Range;

/// Delimiters and headers are sought in this much of a file.
pub const SAMPLE_BYTES: usize = 64 * 1024;

/// An ASCII character that can separate cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter(u8);

impl Delimiter {
    pub(crate) const COMMA: Delimiter = Delimiter(b',');
    pub(crate) const SEMICOLON: Delimiter = Delimiter(b';');
    pub(crate) const TAB: Delimiter = Delimiter(b'\t');
    pub(crate) const SPACE: Delimiter = Delimiter(b' ');
    const NAMES: [(Delimiter, &str); 4] = [
        (Delimiter::COMMA, "comma"),
        (Delimiter::SEMICOLON, "semicolon"),
        (Delimiter::TAB, "tab"),
        (Delimiter::SPACE, "space"),
    ];

    /// From `tab`, `comma`, `semicolon` or `space`, or from the character itself, which is not a quote.
    pub fn named(text: &str) -> Option<Delimiter> {
        match text.as_bytes() {
            b"\\t" => Some(Delimiter::TAB),
            &[byte] if !b"\"\n\r".contains(&byte) => Some(Delimiter(byte)),
            _ => {
                Delimiter::NAMES.iter().find(|named| named.1.eq_ignore_ascii_case(text)).map(|named| named.0)
            }
        }
    }

    pub(crate) fn name(self) -> String {
        let named = Delimiter::NAMES.iter().find(|named| named.0 == self);
        named.map_or(self.char().to_string(), |named| named.1.to_string())
    }

    pub(crate) fn char(self) -> char {
        self.0.into()
    }

    /// `text` as a cell. In TSV it is quoted only if it would not be read back otherwise.
    pub(crate) fn cell(self, text: &str) -> Cow<'_, str> {
        let needs_quotes = match self {
            Delimiter::TAB => {
                let is_quoted = text.len() > 1 && text.starts_with('"') && text.ends_with('"');
                is_quoted || text.contains(['\t', '\n', '\r'])
            }
            // A spreadsheet may split at a delimiter other than the file's own.
            _ => text
                .bytes()
                .any(|byte| byte == self.0 || matches!(byte, b',' | b';' | b'\t' | b'"' | b'\n' | b'\r')),
        };
        if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")).into() } else { text.into() }
    }
}

#[derive(Clone, Debug)]
pub struct Cell<'a> {
    /// Without quotes and padding.
    pub text: Cow<'a, str>,
    /// All that stands between the delimiters.
    pub span: Range<usize>,
    pub quoted: bool,
    /// It starts with a quote that could either belong to its text or join several rows.
    pub doubtful: bool,
}

#[derive(Clone, Debug)]
pub struct Row<'a> {
    pub cells: Vec<Cell<'a>>,
    /// Includes the line end, if there is one.
    pub span: Range<usize>,
}

impl Row<'_> {
    pub fn is_blank(&self) -> bool {
        self.filled() == 0
    }

    pub fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.text.is_empty()).count()
    }

    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// Excel's line that names the delimiter.
    pub fn is_declaration(&self) -> bool {
        self.text(0).starts_with("sep=")
    }

    /// Whether this is R's header, which has no cell above the quoted row numbers of `data`.
    pub fn lacks_corner_above(&self, data: &Row) -> bool {
        let first = &data.cells[0];
        data.cells.len() == self.cells.len() + 1 && first.quoted && first.text.parse::<u64>().is_ok()
    }

    pub fn doubt(&self, line: usize) -> Option<Doubt> {
        self.cells
            .iter()
            .find(|cell| cell.doubtful)
            .map(|cell| Doubt::Quote { line, joins_lines: cell.quoted })
    }
}

/// A choice that a file left open, and how it was settled. The user is told.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    Delimiter {
        taken: Delimiter,
        rival: Delimiter,
    },
    Quote {
        line: usize,
        joins_lines: bool,
    },
    /// The rows above this one were taken for titles.
    Header {
        row: usize,
    },
}
