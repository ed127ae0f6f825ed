//! `apply --column`: adds a column to a CSV or TSV file, and copies every other byte of its text.

use super::args::Apply;
use super::console::print;
use super::input::{Extent, Input, Tally};
use super::{Done, Stop};
use crate::diagnostic::did_you_mean;
use crate::limits;
use crate::runtime::{Mapper, Outcome};
use crate::text::delimited::{Row, UnclosedQuote, detect_delimiter, inert_cell, rows};
use crate::text::{listed, nfd, not_utf8, shortened};

/// The header is sought in this much of the file.
const SAMPLE_BYTES: usize = 64 * 1024;

struct Shape {
    delimiter: char,
    column: usize,
    /// How many rows stand above the data; the last of them is the header.
    rows_above: usize,
}

fn shape(sample: &str, name: &str, wanted: &str, has_header: bool) -> Result<Shape, String> {
    let delimiter = detect_delimiter(sample).unwrap_or(if name.ends_with(".csv") { ',' } else { '\t' });
    let top: Vec<Row> = rows(sample, delimiter).map_while(Result::ok).take(20).collect();
    let width = top.iter().map(Row::filled).max().unwrap_or(0);
    let is_full = |row: &Row| row.filled() >= width.min(2) && !row.text(0).starts_with("sep=");
    let first_full = top.iter().position(is_full).unwrap_or(0);
    let plain = |text: &str| nfd(&text.split_whitespace().collect::<Vec<_>>().join(" ")).to_lowercase();
    let heading_in = |row: &Row| {
        let exact = row.cells.iter().position(|cell| nfd(&cell.text) == nfd(wanted));
        exact.or_else(|| row.cells.iter().position(|cell| plain(&cell.text) == plain(wanted)))
    };
    if let Ok(number) = wanted.parse::<usize>() {
        let columns = top.iter().map(|row| row.cells.len()).max().unwrap_or(number);
        let shape = Shape {
            delimiter,
            column: number.wrapping_sub(1),
            rows_above: if has_header { first_full + 1 } else { 0 },
        };
        return Some(shape)
            .filter(|_| (1..=columns).contains(&number))
            .ok_or(format!("{name} has columns 1 to {columns}, and no column {number}"));
    }
    let named =
        top.iter().enumerate().skip(first_full).find_map(|(index, row)| {
            Some(Shape { delimiter, column: heading_in(row)?, rows_above: index + 1 })
        });
    named.ok_or_else(|| {
        let headings = || top.get(first_full).into_iter().flat_map(|row| &row.cells).map(|cell| &*cell.text);
        let all = || {
            format!(
                "its first row has {}",
                listed(headings().map(|heading| format!("`{}`", shortened(heading))), "and")
            )
        };
        format!("{name} has no column `{wanted}`; {}", did_you_mean(wanted, headings()).unwrap_or_else(all))
    })
}

/// The text that has arrived, without a character that is cut in two.
fn valid_part<'a>(pending: &'a [u8], more: bool, name: &str) -> Result<&'a str, String> {
    let end = match std::str::from_utf8(pending) {
        Ok(text) => return Ok(text),
        Err(error) if more && error.error_len().is_none() => error.valid_up_to(),
        Err(error) => {
            return Err(format!(
                "cannot read {name}: {}; save it as UTF-8, or pass `--encoding`",
                not_utf8(pending[error.valid_up_to()])
            ));
        }
    };
    valid_part(&pending[..end], false, name)
}

pub fn extend(input: Input, column: &str, apply: &Apply, mapper: &mut Mapper, tally: &mut Tally) -> Done {
    let name = &input.name;
    let mut chunks = crate::text::TextStream::new(input.reader, input.decoder.keeping_newlines());
    let (mut pending, mut found, mut number, mut more) = (Vec::new(), None, 0, true);
    while more {
        more = chunks.read_more(&mut pending).map_err(|reason| format!("cannot read {name}: {reason}"))?;
        if more && pending.len() < SAMPLE_BYTES {
            continue;
        }
        let text = valid_part(&pending, more, name)?;
        // A spreadsheet needs the mark to take the result for UTF-8.
        let mut written =
            String::from(if found.is_none() && chunks.saw_byte_order_mark() { "\u{feff}" } else { "" });
        let shape = match &found {
            Some(shape) => shape,
            None => found.insert(shape(text, name, column, apply.header)?),
        };
        let (mut done, mut fault) = (0, None);
        for row in rows(text, shape.delimiter) {
            match row {
                // The last row may go on in what is still to come.
                Ok(row) if more && row.span.end == text.len() => break,
                Ok(row) => {
                    written += &extended(&row, text, shape, number, apply, mapper, tally);
                    (done, number) = (row.span.end, number + 1);
                }
                Err(UnclosedQuote(_)) => fault = (!more).then_some("a quote is never closed"),
            }
        }
        print(written)?;
        if let Some(fault) = fault.or((pending.len() - done > limits::WORD_BYTES)
            .then_some("a quote is never closed, or the row is too long"))
        {
            return Err(Stop::Fault(format!(
                "{name}: in row {}, {fault}; the rows from there on are not written",
                number + 1
            )));
        }
        pending.drain(..done);
    }
    Ok(())
}

fn extended(
    row: &Row,
    text: &str,
    shape: &Shape,
    number: usize,
    apply: &Apply,
    mapper: &mut Mapper,
    tally: &mut Tally,
) -> String {
    let (raw, mut outcome) = (&text[row.span.clone()], Outcome::default());
    let line = match row
        .cells
        .get(shape.column)
        .filter(|_| !raw.trim_end_matches(['\r', '\n']).is_empty() && !raw.starts_with("sep="))
    {
        Some(cell) => {
            let result = match (number + 1).cmp(&shape.rows_above) {
                std::cmp::Ordering::Less => "".into(),
                std::cmp::Ordering::Equal => apply.new_column.as_str().into(),
                std::cmp::Ordering::Greater => {
                    mapper.map(cell.text.as_bytes(), &mut outcome);
                    String::from_utf8_lossy(&outcome.text)
                }
            };
            let start =
                cell.span.start - row.span.start + text[cell.span.clone()].find(&*cell.text).unwrap_or(0);
            outcome
                .problems
                .iter_mut()
                .for_each(|problem| problem.fault.offset = raw.len().min(problem.fault.offset + start));
            let (before, after) = raw.split_at(cell.span.end - row.span.start);
            format!("{before}{}{}{after}", shape.delimiter, inert_cell(&result, shape.delimiter))
        }
        None => raw.to_string(),
    };
    let lines = if raw.ends_with('\r') { &raw.replace('\r', "\n") } else { raw };
    tally.record(raw.as_bytes(), Extent::of(lines.as_bytes()), &mut outcome);
    line
}
