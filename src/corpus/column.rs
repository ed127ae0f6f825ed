//! Adds a column of surface forms to a CSV or TSV file, and copies every other byte of its text.

use super::tally::{Event, Halt, Input, Remedy, Tally};
use crate::limits;
use crate::runtime::{FormMapper, Outcome, Spacing, UNMAPPED};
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

/// The forms that wait are mapped once they have this many bytes.
const BATCH_BYTES: usize = 16 * 1024;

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
    waiting: Waiting,
    written: String,
}

/// Rows whose forms are mapped together, since the tables are slow to start for one word.
#[derive(Default)]
struct Waiting {
    /// The rows end to end, and their forms, each on a line.
    text: String,
    forms: String,
    rows: Vec<Places>,
    is_segmented: bool,
}

/// Where a row's cell starts and ends in its text, and the lengths of that text and of its form.
#[derive(Clone, Copy)]
struct Places {
    cell: [usize; 2],
    row_length: usize,
    form_length: usize,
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
        waiting: Waiting::default(),
        // A spreadsheet needs the mark to take the result for UTF-8.
        written: String::from(if stream.saw_byte_order_mark() { "\u{feff}" } else { "" }),
    };
    loop {
        let mut printed = Ok(());
        let more = stream.visit_some(extender.shape.delimiter, |row, text| {
            if printed.is_ok() {
                printed = extender.take(row, text);
            }
        });
        printed.and_then(|()| extender.map_waiting()).and_then(|()| extender.write(0))?;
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
    fn take(&mut self, row: &Row, text: &str) -> Result<(), Halt> {
        let raw = &text[row.span.clone()];
        self.tell_doubts(row)?;
        let heading = self.shape.header.filter(|&(header, _)| header == self.rows_done);
        let is_empty = raw.trim_end_matches(['\r', '\n']).is_empty() || row.is_declaration();
        let cell = row.cells.get(heading.map_or(self.shape.column, |(_, cell)| cell)).filter(|_| !is_empty);
        let cell = cell.map(|cell| [cell.span.start, cell.span.end].map(|offset| offset - row.span.start));
        let form = self.shape.form(self.rows_done, row).map(unguarded);
        self.rows_done += 1;
        self.tally.look_at_dots(form.unwrap_or_default().as_bytes());
        let is_one_line = |form: &&str| {
            raw.ends_with('\n') && form.len() < BATCH_BYTES && !form.bytes().any(|byte| byte == b'\n')
        };
        let Some((cell, form)) = cell.zip(form.filter(is_one_line).filter(|_| self.mapper.can_repeat()))
        else {
            self.map_waiting()?;
            return self.copy(raw, cell, form, heading.is_some());
        };
        let is_segmented = self.mapper.is_segmented(form, self.spacing);
        if is_segmented != self.waiting.is_segmented || self.waiting.forms.len() > BATCH_BYTES {
            self.map_waiting()?;
        }
        let waiting = &mut self.waiting;
        waiting.text += raw;
        waiting.forms += form;
        waiting.forms.push('\n');
        waiting.rows.push(Places { cell, row_length: raw.len(), form_length: form.len() });
        waiting.is_segmented = is_segmented;
        Ok(())
    }

    /// A row with a fault or a guess is done again alone, which tells where that is.
    fn map_waiting(&mut self) -> Result<(), Halt> {
        let (mut waiting, mut outcome) = (std::mem::take(&mut self.waiting), Outcome::default());
        let is_whole = self.mapper.map_text(&waiting.forms, waiting.is_segmented, &mut outcome)
            && outcome.guessed + outcome.unfinished == 0;
        let (has_faults, results) =
            (outcome.unmapped > 0, if is_whole { outcome.into_text() } else { String::new() });
        let mut ends = memchr::memchr_iter(b'\n', results.as_bytes());
        let (mut row_start, mut form_start, mut result_start, mut recorded) = (0, 0, 0, 0);
        for Places { cell, row_length, form_length } in waiting.rows.drain(..) {
            let raw = &waiting.text[row_start..][..row_length];
            let result = ends.next().map(|end| &results[std::mem::replace(&mut result_start, end + 1)..end]);
            match result.filter(|result| !has_faults || !result.contains(UNMAPPED)) {
                Some(result) => {
                    add_cell(&mut self.written, raw.split_at(cell[1]), result, self.shape.delimiter)
                }
                None => {
                    self.record(
                        &waiting.text[std::mem::replace(&mut recorded, row_start + row_length)..row_start],
                    );
                    self.copy(raw, Some(cell), Some(&waiting.forms[form_start..][..form_length]), false)?;
                }
            }
            (row_start, form_start) = (row_start + row_length, form_start + form_length + 1);
        }
        self.record(&waiting.text[recorded..]);
        waiting.text.clear();
        waiting.forms.clear();
        self.waiting = waiting;
        self.write(limits::MEBIBYTE)
    }

    fn copy(
        &mut self,
        raw: &str,
        cell: Option<[usize; 2]>,
        form: Option<&str>,
        is_header: bool,
    ) -> Result<(), Halt> {
        match cell {
            Some([start, end]) => {
                if let Some(form) = form {
                    self.mapper.map(form, self.spacing, &mut self.outcome);
                    for problem in &mut self.outcome.problems {
                        problem.fault.offset = raw
                            .len()
                            .min(start + raw[start..end].find(form).unwrap_or(0) + problem.fault.offset);
                    }
                }
                let result = String::from_utf8_lossy(&self.outcome.text);
                add_cell(
                    &mut self.written,
                    raw.split_at(end),
                    if is_header { self.new_heading } else { &result },
                    self.shape.delimiter,
                );
            }
            None => self.written += raw,
        }
        self.record(raw);
        self.write(limits::MEBIBYTE)
    }

    fn record(&mut self, raw: &str) {
        let lines = if raw.ends_with('\r') { &raw.replace('\r', "\n") } else { raw };
        self.tally.record_rows(raw.as_bytes(), Extent::of(lines.as_bytes()), &mut self.outcome);
    }

    /// Writes what is ready, if that has at least so many bytes.
    fn write(&mut self, least: usize) -> Result<(), Halt> {
        if self.written.len() >= least {
            self.tally.write(&self.written)?;
            self.written.clear();
        }
        Ok(())
    }

    fn tell_doubts(&mut self, row: &Row) -> Result<(), Halt> {
        if self.watches_quotes && row.doubt(0).is_some() {
            self.map_waiting()?;
            row.doubt(self.tally.position.line)
                .into_iter()
                .for_each(|doubt| self.tally.tell(Event::Doubt(doubt)));
            self.watches_quotes = false;
        }
        let is_suspect = |form: &&str| {
            self.watches_spaces
                && form.contains(char::is_whitespace)
                && self.mapper.parts(form).look_segmented()
        };
        if self.shape.form(self.rows_done, row).filter(is_suspect).is_some() {
            self.map_waiting()?;
            self.tally.tell(Event::LooksSegmented(self.tally.position.line, Remedy::ReadAsSegmented));
            self.watches_spaces = false;
        }
        Ok(())
    }
}

fn add_cell(written: &mut String, (before, after): (&str, &str), text: &str, delimiter: Delimiter) {
    *written += before;
    written.push(delimiter.char());
    *written += &delimiter.cell(&guarded(text));
    *written += after;
}
