//! `apply --column`: adds a column to a CSV or TSV file, and copies every other byte of its text.

use super::args::Apply;
use super::console::{Console, print};
use super::doubts;
use super::input::{Extent, Input, Tally};
use super::{Done, Stop, files};
use crate::diagnostic::did_you_mean;
use crate::limits;
use crate::runtime::{FormMapper, Outcome, Spacing};
use crate::text::delimited::{Delimiter, Row, RowStream, StreamFault, guarded, rows, unguarded};
use crate::text::lexicon::{Column, NoColumn, Shape};
use crate::text::{TextStream, listed, shortened};

struct Extender<'a, 'b, 'c> {
    name: &'a str,
    shape: Shape,
    spacing: Spacing,
    new_heading: &'a str,
    mapper: &'a mut FormMapper<'b>,
    tally: &'a mut Tally<'c>,
    console: &'a Console,
    rows_done: usize,
    /// Each kind of doubt is told once.
    watches_quotes: bool,
    watches_spaces: bool,
    outcome: Outcome,
}

fn shape(sample: &str, name: &str, wanted: &str, apply: &Apply) -> Result<Shape, String> {
    let numbered = |number| Column::Numbered { number, has_header: apply.header };
    let column = wanted.parse().map_or(Column::Headed(wanted), numbered);
    let usual = if name.ends_with(".csv") { Delimiter::COMMA } else { Delimiter::TAB };
    Shape::of(sample, column, apply.delimiter, usual).map_err(|fault| match fault {
        NoColumn::Number { columns } => format!("{name} has columns 1 to {columns}, and no column {wanted}"),
        NoColumn::Heading { headings } => {
            let quoted = headings.iter().map(|heading| format!("`{}`", shortened(heading)));
            let help = did_you_mean(wanted, headings.iter().map(String::as_str))
                .unwrap_or_else(|| format!("its first row has {}", listed(quoted, "and")));
            let hint = if headings.len() == 1 { "; `--delimiter` says what separates the cells" } else { "" };
            format!("{name} has no column `{wanted}`; {help}{hint}")
        }
    })
}

fn reason(fault: StreamFault) -> String {
    match fault {
        StreamFault::Unreadable(fault) => files::stream_reason(&fault),
        StreamFault::NotUtf8(_) => format!("{fault}; save it as UTF-8, or pass `--encoding`"),
        StreamFault::Row(_) => fault.to_string(),
    }
}

pub fn extend(
    input: Input,
    column: &str,
    apply: &Apply,
    mapper: &mut FormMapper,
    tally: &mut Tally,
    console: &Console,
) -> Done {
    let name = &input.name;
    let mut stream = RowStream::new(TextStream::new(input.reader, input.decoder.keeping_newlines()));
    let sample = stream.sample().map_err(|fault| format!("cannot read {name}: {}", reason(fault)))?;
    let shape = shape(sample, name, column, apply)?;
    shape.doubts.iter().for_each(|doubt| console.note(&doubts::describe(doubt, name)));
    let spacing = match (apply.segmented, apply.unsegmented) {
        (true, _) => Spacing::Segments,
        (_, true) => Spacing::Words,
        _ => {
            let top = rows(sample, shape.delimiter).map_while(Result::ok).enumerate();
            mapper.spacing_of(top.filter_map(|(index, row)| shape.form(index, &row).map(str::to_string)))
        }
    };
    if spacing == Spacing::MostlySegments {
        console.note(&format!(
            "{name}: the spaces in this column are taken to separate segments; `--segmented` confirms that, and \
             `--unsegmented` makes them separate words"
        ));
    }
    let mut extender = Extender {
        name,
        shape,
        spacing,
        new_heading: &apply.new_column,
        mapper,
        tally,
        console,
        rows_done: 0,
        watches_quotes: true,
        watches_spaces: spacing == Spacing::Words && !apply.unsegmented,
        outcome: Outcome::default(),
    };
    // A spreadsheet needs the mark to take the result for UTF-8.
    let mut written = String::from(if stream.saw_byte_order_mark() { "\u{feff}" } else { "" });
    loop {
        let mut printed = Ok(());
        let more = stream.visit_some(extender.shape.delimiter, |row, text| {
            if printed.is_ok() {
                extender.copy(row, text, &mut written);
                if written.len() > limits::MEBIBYTE {
                    printed = print(std::mem::take(&mut written));
                }
            }
        });
        printed.and_then(|()| print(std::mem::take(&mut written)))?;
        match more {
            Ok(true) => {}
            Ok(false) => return Ok(()),
            Err(fault) => {
                let (row, reason) = (extender.rows_done + 1, reason(fault));
                return Err(Stop::Fault(format!(
                    "{name}: in row {row}, {reason}; the rows from there on are not written"
                )));
            }
        }
    }
}

impl Extender<'_, '_, '_> {
    fn copy(&mut self, row: &Row, text: &str, written: &mut String) {
        let (raw, delimiter) = (&text[row.span.clone()], self.shape.delimiter);
        self.tell_doubts(row);
        let heading = self.shape.header.filter(|&(header, _)| header == self.rows_done);
        let is_empty = raw.trim_end_matches(['\r', '\n']).is_empty() || row.is_declaration();
        match row.cells.get(heading.map_or(self.shape.column, |(_, cell)| cell)).filter(|_| !is_empty) {
            Some(cell) => {
                if let Some(form) = self.shape.form(self.rows_done, row).map(unguarded) {
                    self.mapper.map(form, self.spacing, &mut self.outcome);
                    for problem in &mut self.outcome.problems {
                        let start = cell.span.start - row.span.start
                            + text[cell.span.clone()].find(form).unwrap_or(0);
                        problem.fault.offset = raw.len().min(start + problem.fault.offset);
                    }
                }
                let result = String::from_utf8_lossy(&self.outcome.text);
                let result = guarded(if heading.is_some() { self.new_heading } else { &result });
                let (before, after) = raw.split_at(cell.span.end - row.span.start);
                *written += before;
                written.push(delimiter.char());
                written.extend([&delimiter.cell(&result), after]);
            }
            None => *written += raw,
        }
        let lines = if raw.ends_with('\r') { &raw.replace('\r', "\n") } else { raw };
        self.tally.record(raw.as_bytes(), Extent::of(lines.as_bytes()), &mut self.outcome);
        self.rows_done += 1;
    }

    fn tell_doubts(&mut self, row: &Row) {
        let (name, line) = (self.name, self.tally.line());
        if let Some(doubt) = row.doubt(line).filter(|_| self.watches_quotes) {
            self.console.note(&doubts::describe(&doubt, name));
            self.watches_quotes = false;
        }
        let is_suspect = |form: &&str| {
            self.watches_spaces
                && form.contains(char::is_whitespace)
                && self.mapper.parts(form).look_segmented()
        };
        if self.shape.form(self.rows_done, row).filter(is_suspect).is_some() {
            self.console.note(&doubts::looks_segmented(name, line, doubts::PASS_SEGMENTED));
            self.watches_spaces = false;
        }
    }
}
