//! CSV and TSV. Cells keep their positions, so that errors can point at them and a column can be
//! added without touching the rest; the `csv` crate offers neither.

use std::borrow::Cow;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Cell<'a> {
    /// Without quotes and padding.
    pub text: Cow<'a, str>,
    /// All that stands between the delimiters.
    pub span: Range<usize>,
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
}

/// The position of a quote that opens a cell and is not closed at its end.
#[derive(Clone, Copy, Debug)]
pub struct UnclosedQuote(pub usize);

/// The delimiter that gives most rows the same number of cells, if any gives more than one cell.
pub fn detect_delimiter(text: &str) -> Option<char> {
    let declared = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.chars().next());
    let agreement = |delimiter: char| {
        let sample = rows(text, delimiter).map_while(Result::ok).filter(|row| !row.is_blank()).take(50);
        let widths: Vec<usize> = sample.map(|row| row.cells.len()).filter(|&width| width > 1).collect();
        widths.iter().map(|width| widths.iter().filter(|&other| other == width).count()).max()
    };
    // On a tie the last wins: a tab is never part of a cell, and a semicolon seldom.
    let scored =
        [',', ';', '\t'].into_iter().filter_map(|delimiter| Some((agreement(delimiter)?, delimiter)));
    declared.filter(char::is_ascii).or(scored.max_by_key(|&(score, _)| score).map(|(_, delimiter)| delimiter))
}

/// Rows end at LF, CRLF or CR. Reading stops at the first unclosed quote.
pub fn rows(text: &str, delimiter: char) -> impl Iterator<Item = Result<Row<'_>, UnclosedQuote>> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let row = (position < text.len()).then(|| read_row(text, position, delimiter))?;
        position = row.as_ref().map_or(text.len(), |row| row.span.end);
        Some(row)
    })
}

fn read_row(text: &str, start: usize, delimiter: char) -> Result<Row<'_>, UnclosedQuote> {
    let mut cells = Vec::new();
    let mut position = start;
    loop {
        let cell = read_cell(text, position, delimiter)?;
        let rest = &text[cell.span.end..];
        position = cell.span.end + if rest.starts_with("\r\n") { 2 } else { rest.len().min(1) };
        cells.push(cell);
        if !rest.starts_with(delimiter) {
            return Ok(Row { cells, span: start..position });
        }
    }
}

fn read_cell(text: &str, start: usize, delimiter: char) -> Result<Cell<'_>, UnclosedQuote> {
    let end_from =
        |from: usize| text[from..].find([delimiter, '\n', '\r']).map_or(text.len(), |at| from + at);
    let plain =
        Cell { text: Cow::Borrowed(text[start..end_from(start)].trim()), span: start..end_from(start) };
    if !plain.text.starts_with('"') {
        return Ok(plain);
    }
    let open = start + text[start..].find('"').unwrap_or(0);
    let mut close = open + 1;
    let closed = loop {
        match text[close..].find('"') {
            Some(at) if text[close + at + 1..].starts_with('"') => close += at + 2,
            Some(at) => {
                close += at;
                break text[close + 1..end_from(close)].trim().is_empty();
            }
            None => break false,
        }
    };
    match closed {
        true => Ok(Cell {
            text: text[open + 1..close].trim().replace("\"\"", "\"").into(),
            span: start..end_from(close),
        }),
        // Plain TSV has no quoting, and X-SAMPA marks stress with a quote.
        false if delimiter == '\t' => Ok(plain),
        false => Err(UnclosedQuote(open)),
    }
}

/// `text` as a cell that a spreadsheet shows as text and never runs as a formula.
pub fn inert_cell(text: &str, delimiter: char) -> String {
    let formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    let text = if formula { format!("'{text}") } else { text.to_string() };
    // A spreadsheet may split at a delimiter other than the file's own.
    if text.contains([delimiter, ',', ';', '\t', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
