//! Reads rows. A cell that starts with a quote is quoted as in RFC 4180, except where the quote is
//! text: a ditto mark, or in TSV a stress mark or the start of a quotation. Two such quotes look
//! like one quoted cell, and what tells them apart is that the lines between are rows of the table.

use super::{Cell, Delimiter, Row};
use crate::limits;
use crate::text::grouped;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum RowFault {
    #[error("a quote is never closed")]
    UnclosedQuote(usize),
    #[error("a quote is never closed, or the row is longer than {} MiB", limits::ROW_BYTES / limits::MEBIBYTE)]
    TooLong(usize),
    #[error("the row has more than {} cells", grouped(limits::ROW_CELLS))]
    TooWide(usize),
}

impl RowFault {
    pub fn offset(self) -> usize {
        let (RowFault::UnclosedQuote(at) | RowFault::TooLong(at) | RowFault::TooWide(at)) = self;
        at
    }
}

/// Why there is no row.
pub(super) enum Halt {
    Fault(RowFault),
    /// What is still to come could change it.
    NeedsMore,
}

/// What lies beyond the text that a scanner sees.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Beyond {
    Nothing,
    Unread,
    TheLimit,
}

struct Scanner<'a> {
    text: &'a str,
    delimiter: Delimiter,
    row_start: usize,
    /// The most cells that a row has had.
    width: usize,
    beyond: Beyond,
}

/// Rows end at LF, CRLF or CR. Reading stops at the first fault.
pub fn rows(text: &str, delimiter: Delimiter) -> impl Iterator<Item = Result<Row<'_>, RowFault>> {
    let (mut position, mut width) = (0, 0);
    std::iter::from_fn(move || {
        let row = (position < text.len()).then(|| read_row(text, position, delimiter, &mut width, true))?;
        position = row.as_ref().map_or(text.len(), |row| row.span.end);
        Some(row.map_err(|halt| match halt {
            Halt::Fault(fault) => fault,
            Halt::NeedsMore => unreachable!("the text is whole"),
        }))
    })
}

/// `width` is the most cells that a row has had.
pub(super) fn read_row<'a>(
    text: &'a str,
    start: usize,
    delimiter: Delimiter,
    width: &mut usize,
    is_whole: bool,
) -> Result<Row<'a>, Halt> {
    let (text, beyond) = match text.len() - start > limits::ROW_BYTES {
        true => (&text[..text.floor_char_boundary(start + limits::ROW_BYTES)], Beyond::TheLimit),
        false => (text, if is_whole { Beyond::Nothing } else { Beyond::Unread }),
    };
    Scanner { text, delimiter, row_start: start, width: *width, beyond }
        .row()
        .inspect(|row| *width = row.cells.len().max(*width))
}

fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

impl<'a> Scanner<'a> {
    /// The end of the text, if it is the end of the file.
    fn end(&self) -> Result<usize, Halt> {
        match self.beyond {
            Beyond::Nothing => Ok(self.text.len()),
            Beyond::Unread => Err(Halt::NeedsMore),
            Beyond::TheLimit => Err(Halt::Fault(RowFault::TooLong(self.row_start))),
        }
    }

    fn byte(&self, at: usize) -> Result<Option<u8>, Halt> {
        self.text.as_bytes().get(at).map_or_else(|| self.end().map(|_| None), |&byte| Ok(Some(byte)))
    }

    fn find(&self, from: usize, stops: impl Fn(u8) -> bool) -> Result<usize, Halt> {
        self.text.as_bytes()[from..]
            .iter()
            .position(|&byte| stops(byte))
            .map_or_else(|| self.end(), |at| Ok(from + at))
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == self.delimiter.0 || is_line_end(byte)
    }

    fn row(&self) -> Result<Row<'a>, Halt> {
        let (mut cells, mut position) = (Vec::with_capacity(self.width), self.row_start);
        while cells.len() < limits::ROW_CELLS {
            let cell = self.cell(position)?;
            position = cell.span.end;
            cells.push(cell);
            let line_end = match self.byte(position)? {
                None => 0,
                Some(b'\r') if self.byte(position + 1)? == Some(b'\n') => 2,
                Some(b'\r' | b'\n') => 1,
                Some(_) => {
                    position += 1;
                    continue;
                }
            };
            return Ok(Row { cells, span: self.row_start..position + line_end });
        }
        Err(Halt::Fault(RowFault::TooWide(self.row_start)))
    }

    fn cell(&self, start: usize) -> Result<Cell<'a>, Halt> {
        let span = start..self.find(start, |byte| self.ends_cell(byte))?;
        let unindented = self.text[span.clone()].trim_start();
        let (text, open) = (unindented.trim_end(), span.end - unindented.len());
        let plain = Cell { text: text.into(), span, quoted: false, doubtful: false };
        if !text.starts_with('"') {
            return Ok(plain);
        }
        let (is_tsv, opens_alone) = (self.delimiter == Delimiter::TAB, text == "\"");
        let Some((close, end)) = self.closing_quote(open)? else {
            return if is_tsv || opens_alone {
                Ok(plain)
            } else {
                Err(Halt::Fault(RowFault::UnclosedQuote(open)))
            };
        };
        let content = &self.text[open + 1..close];
        let last_part = content.rsplit_once([self.delimiter.char(), '\n', '\r']);
        let closes_alone = last_part.is_some_and(|(_, last)| last.trim().is_empty());
        let (spans_cells, spans_lines) =
            (content.contains(self.delimiter.char()), content.contains(['\n', '\r']));
        let are_dittos = opens_alone && closes_alone;
        let swallows_rows = spans_cells && spans_lines && content.contains(char::is_alphanumeric);
        let may_be_text = match is_tsv {
            true => {
                (are_dittos && spans_lines) || (spans_cells && (spans_lines || opens_alone || closes_alone))
            }
            false => are_dittos && swallows_rows,
        };
        // Whoever doubles quotes also quotes cells.
        if may_be_text
            && !content.contains('"')
            && self.lines_are_rows(open, close, is_tsv && are_dittos && swallows_rows)?
        {
            return Ok(Cell { doubtful: spans_lines && !(is_tsv && are_dittos), ..plain });
        }
        let content = content.trim();
        let text = if content.contains('"') { content.replace("\"\"", "\"").into() } else { content.into() };
        Ok(Cell { text, span: start..end, quoted: true, doubtful: may_be_text && swallows_rows })
    }

    /// The first quote after `open` that is not doubled, and the end of its cell, if it stands last there.
    fn closing_quote(&self, open: usize) -> Result<Option<(usize, usize)>, Halt> {
        let mut from = open + 1;
        loop {
            let Some(close) = self.text[from..].find('"').map(|at| from + at) else {
                return if self.beyond == Beyond::Unread { Err(Halt::NeedsMore) } else { Ok(None) };
            };
            if self.byte(close + 1)? != Some(b'"') {
                let end = self.find(close, |byte| self.ends_cell(byte))?;
                return Ok(self.text[close + 1..end].trim().is_empty().then_some((close, end)));
            }
            from = close + 2;
        }
    }

    /// Whether the lines from `open` to `close` are as wide as the table. `may_be_ragged` allows for
    /// trailing tabs that were stripped.
    fn lines_are_rows(&self, open: usize, close: usize, may_be_ragged: bool) -> Result<bool, Halt> {
        let before = &self.text[self.row_start..open];
        let start = self.row_start + before.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let lines = self.text[start..self.find(close, is_line_end)?].split(['\n', '\r']);
        let widths =
            lines.filter(|line| !line.is_empty()).map(|line| line.split(self.delimiter.char()).count());
        let (least, most) =
            widths.fold((usize::MAX, 0), |(least, most), width| (width.min(least), width.max(most)));
        // Only titles may have been read so far.
        let is_first = self.width < 2;
        Ok(match may_be_ragged {
            true => is_first || most <= self.width,
            false => least == most && (is_first || most == self.width || most == 1),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Cells between bars, rows between slashes.
    fn read(text: &str, delimiter: Delimiter) -> String {
        let cells = |row: Row| row.cells.iter().map(|cell| &*cell.text).collect::<Vec<_>>().join("|");
        rows(text, delimiter).map(|row| cells(row.unwrap())).collect::<Vec<_>>().join("/")
    }

    #[test]
    fn a_quote_that_is_text_swallows_no_rows() {
        for text in [
            "a\t\"\nb\tx\nc\t\"\n",
            "\"\ta\nb\n\"\tc\n",
            "a\t\"\t\"\n",
            "\"\nb\n\"\n",
            "\"kitab\tbook\nev\t\"\n",
            "a\t\"\nb\t5\"\n",
            "a\t\"come\nb\there\"\n",
            "\"kitab\tbook\n\"ev\thouse\n",
        ] {
            assert_eq!(read(text, Delimiter::TAB), text.trim_end().replace('\t', "|").replace('\n', "/"));
        }
        assert_eq!(read("a,\"\nb,x\nc,\"\nd,\"\n", Delimiter::COMMA), "a|\"/b|x/c|\"/d|\"");
    }

    #[test]
    fn a_quoted_cell_may_hold_anything() {
        assert_eq!(read("a\t\"b\nc\"\td\r\ne\t\"f\t\"\"g\"\"\"", Delimiter::TAB), "a|b\nc|d/e|f\t\"g\"");
        assert_eq!(read("a\t\"b\n\"\nc\t\"\nd\"\n", Delimiter::TAB), "a|b/c|d");
        assert_eq!(
            read("a\tb\tc\nd\t\"\n\"\te\nf\t\"\t\"\tg\nh\ti\t\"\nj\n\"", Delimiter::TAB),
            "a|b|c/d||e/f||g/h|i|j"
        );
        assert_eq!(read("a\t\"b\tc\nd\"\n", Delimiter::TAB), "a|b\tc\nd");
        assert_eq!(read("\",\",\"a,\nb\"\n", Delimiter::COMMA), ",|a,\nb");
    }
}
