//! Adds a column of surface forms to a CSV or TSV file, and copies every other byte of its text.

use super::tally::{Event, Halt, Input, Remedy, Tally};
use crate::limits;
use crate::runtime::{FormMapper, Outcome, Spacing};
use crate::text::delimited::{Delimiter, Row, RowStream, guarded, rows, unguarded};
use crate::text::lexicon::{Column, Shape};
use crate::text::{Extent, TextStream};

/// Which column of a table holds the underlying forms, and how the new one beside it is headed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewColumn {
    beside: String,
    heading: String,
    has_header: bool,
    delimiter: Option<Delimiter>,
}

impl NewColumn {
    /// `column` is a heading, or a number from 1.
    pub fn beside(column: &str) -> NewColumn {
        NewColumn {
            beside: column.to_string(),
            heading: "surface".to_string(),
            has_header: false,
            delimiter: None,
        }
    }

    /// The default is `surface`.
    pub fn heading(self, heading: &str) -> NewColumn {
        NewColumn { heading: heading.to_string(), ..self }
    }

    /// Whether the first row is a header although the column is given by number.
    pub fn has_header(self, has_header: bool) -> NewColumn {
        NewColumn { has_header, ..self }
    }

    /// Without one, it is guessed.
    pub fn delimiter(self, delimiter: Option<Delimiter>) -> NewColumn {
        NewColumn { delimiter, ..self }
    }

    fn shape(&self, sample: &str, file: &str) -> Result<Shape, Halt> {
        let column = Column::named(&self.beside, self.has_header);
        let usual = if file.ends_with(".csv") { Delimiter::COMMA } else { Delimiter::TAB };
        Shape::of(sample, column, self.delimiter, usual).map_err(|fault| Halt::NoColumn {
            file: file.to_string(),
            wanted: self.beside.clone(),
            fault,
        })
    }
}

struct Extender<'a, 'b, 'c> {
    shape: Shape,
    spacing: Spacing,
    new_heading: &'a str,
    mapper: &'a mut FormMapper<'b>,
    tally: &'a mut Tally<'c>,
    rows_done: usize,
    /// Each kind of doubt is told once.
    watches_quotes: bool,
    watches_spaces: bool,
    outcome: Outcome,
}

/// Unless `segmented` says what the spaces in a form mean, the first rows do.
pub fn add_column(
    input: Input,
    column: &NewColumn,
    segmented: Option<bool>,
    mapper: &mut FormMapper,
    tally: &mut Tally,
) -> Result<(), Halt> {
    let file = tally.file.clone();
    let mut stream = RowStream::new(TextStream::new(input.reader, input.decoder.keeping_newlines()));
    let sample = stream.sample().map_err(|fault| Halt::Table { file: file.clone(), row: None, fault })?;
    let shape = column.shape(sample, &file)?;
    shape.doubts.iter().for_each(|doubt| tally.tell(Event::Doubt(doubt.clone())));
    let spacing = match segmented {
        Some(true) => Spacing::Segments,
        Some(false) => Spacing::Words,
        None => {
            let top = rows(sample, shape.delimiter).map_while(Result::ok).enumerate();
            mapper.spacing_of(top.filter_map(|(index, row)| shape.form(index, &row).map(str::to_string)))
        }
    };
    if spacing == Spacing::MostlySegments {
        tally.tell(Event::ColumnTakenAsSegmented);
    }
    let mut extender = Extender {
        shape,
        spacing,
        new_heading: &column.heading,
        mapper,
        tally,
        rows_done: 0,
        watches_quotes: true,
        watches_spaces: spacing == Spacing::Words && segmented.is_none(),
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
                    printed = extender.tally.write(std::mem::take(&mut written));
                }
            }
        });
        printed.and_then(|()| extender.tally.write(std::mem::take(&mut written)))?;
        if !more.map_err(|fault| Halt::Table {
            file: file.clone(),
            row: Some(extender.rows_done + 1),
            fault,
        })? {
            return Ok(());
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
        let line = self.tally.position.line;
        if let Some(doubt) = row.doubt(line).filter(|_| self.watches_quotes) {
            self.tally.tell(Event::Doubt(doubt));
            self.watches_quotes = false;
        }
        let is_suspect = |form: &&str| {
            self.watches_spaces
                && form.contains(char::is_whitespace)
                && self.mapper.parts(form).look_segmented()
        };
        if self.shape.form(self.rows_done, row).filter(is_suspect).is_some() {
            self.tally.tell(Event::LooksSegmented(line, Remedy::ReadAsSegmented));
            self.watches_spaces = false;
        }
    }
}
