//! Feature tables in CSV or TSV, with segments in rows or in columns.

use crate::diagnostic::{Code, Diagnostic, FileId, Span};
use crate::limits;
use crate::syntax::ast::Name;
use crate::text::delimited::{self, Cell, Delimiter, Row};
use crate::text::{describe, grouped, is_invisible, shortened};

/// A row or column of the table: its name and its cells.
type Line = (Name, Vec<Option<bool>>);

pub struct Table {
    pub features: Vec<Name>,
    /// Each segment with one value per feature.
    pub segments: Vec<Line>,
    /// Where the grammar names the table.
    pub span: Span,
}

/// `None` for a cell that is no value at all.
fn value(text: &str) -> Option<Option<bool>> {
    // Spreadsheets need an apostrophe to keep a sign from starting a formula.
    match text.strip_prefix('\'').unwrap_or(text) {
        "+" | "＋" => Some(Some(true)),
        "-" | "−" | "–" | "—" | "‐" | "‑" => Some(Some(false)),
        "0" | "" => Some(None),
        _ => None,
    }
}

fn holds_values(row: &Row) -> bool {
    let values = row.cells.iter().filter(|cell| !cell.text.is_empty() && value(&cell.text).is_some()).count();
    values > 0 && values * 2 + 1 >= row.filled()
}

fn ascii_letters(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_alphabetic).count()
}

struct Reader<'a> {
    text: &'a str,
    file: FileId,
    errors: &'a mut Vec<Diagnostic>,
}

/// `grammar` is the importing text; the features it uses settle the layout if nothing else does.
pub fn read(
    text: &str,
    file: FileId,
    span: Span,
    grammar: &str,
    errors: &mut Vec<Diagnostic>,
) -> Result<Table, Box<Diagnostic>> {
    let unusable = |reason: &str| {
        Diagnostic::new(Code::BadTable, span, format!("this is not a feature table: {reason}"))
            .help("a table has a header, and cells of `+`, `-` or `0` between commas, semicolons or tabs")
    };
    let most_cells = limits::SEGMENTS * 64;
    if text.bytes().filter(|byte| b",;\t\n".contains(byte)).count() > most_cells {
        return Err(Diagnostic::new(
            Code::Limit,
            span,
            format!("a table has at most {} cells", grouped(most_cells)),
        )
        .into());
    }
    let delimiter =
        delimited::likely_delimiters(text).first().map_or(Delimiter::COMMA, |guess| guess.delimiter);
    let mut reader = Reader { text, file, errors };
    let rows = delimited::rows(text, delimiter).filter(|row| !row.as_ref().is_ok_and(Row::is_blank));
    let rows = rows.collect::<Result<Vec<Row>, _>>().map_err(|fault| {
        let at = fault.offset();
        Diagnostic::new(Code::BadTable, Span { file, start: at, end: at + 1 }, "this quote is never closed")
    })?;
    let first_data =
        rows.iter().position(holds_values).ok_or_else(|| unusable("no row holds feature values"))?;
    // Of the rows above the values, the fullest is the header; the others are titles.
    let header = (0..first_data)
        .max_by_key(|&index| rows[index].filled())
        .ok_or_else(|| unusable("it has no header row"))?;
    let (header, body) = (&rows[header], &rows[header + 1..]);
    // In TSV a lone name may be a row that has lost its trailing tabs.
    let is_remark = |row: &&Row| {
        row.cells.len() == 1 && (delimiter != Delimiter::TAB || row.text(0).contains([' ', '`']))
    };
    let body: Vec<&Row> = body.iter().filter(|row| !is_remark(row)).collect();
    let (column_names, mut lines) = reader.grid(header, &body, delimiter);
    let corner = header.cells.iter().find(|cell| {
        column_names.first().is_some_and(|n| cell.span.end < n.span.start) && !cell.text.is_empty()
    });
    let row_names: Vec<&Name> = lines.iter().map(|line| &line.0).collect();
    let (features, segments) =
        if features_in_rows(&row_names, &column_names, corner.map_or("", |cell| &cell.text), grammar) {
            let column = |(index, name)| (name, lines.iter().map(|line| line.1[index]).collect());
            let segments = column_names.into_iter().enumerate().map(column).collect();
            (lines.into_iter().map(|line| line.0).collect(), segments)
        } else {
            // A word with no values beside it is a heading, such as "Vowels".
            lines
                .retain(|(name, values)| ascii_letters(&name.text) < 5 || values.iter().any(Option::is_some));
            (column_names, lines)
        };
    let joined =
        |name: Name| Name { text: name.text.split_whitespace().collect::<Vec<_>>().join("_"), ..name };
    Ok(Table { features: features.into_iter().map(joined).collect(), segments, span })
}

/// The first column that holds names rather than values or row numbers, or else the first in use.
fn name_column(body: &[&Row]) -> usize {
    let is_name = |text: &str| value(text).is_none() && text.parse::<u32>().is_err();
    let width = body.first().map_or(0, |row| row.cells.len());
    let named = (0..width)
        .find(|&column| body.iter().filter(|row| is_name(row.text(column))).count() * 2 > body.len());
    named
        .or(body.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.text.is_empty())).min())
        .unwrap_or(0)
}

fn features_in_rows(rows: &[&Name], columns: &[Name], corner: &str, grammar: &str) -> bool {
    let columns: Vec<&Name> = columns.iter().collect();
    let wordiness = |names: &[&Name]| {
        names.iter().map(|n| ascii_letters(&n.text)).sum::<usize>() as f64 / names.len().max(1) as f64
    };
    let lead = wordiness(rows) - wordiness(&columns);
    let corner = corner.to_lowercase();
    let says_segments = ["seg", "ipa", "phon", "sym", "sound"].iter().any(|start| corner.starts_with(start));
    if lead.abs() >= 1.0 {
        return lead > 0.0;
    }
    if says_segments || corner.starts_with("feat") {
        return !says_segments;
    }
    let signed = |name: &&&Name| {
        ["+", "-", "−", "α", "[0"].iter().any(|sign| grammar.contains(&format!("{sign}{}", name.text)))
    };
    let used = |names: &[&Name]| names.iter().take(limits::FEATURES).filter(signed).count();
    (used(rows), lead) > (used(&columns), 0.0)
}

impl Reader<'_> {
    fn span(&self, cell: &Cell) -> Span {
        let raw = &self.text[cell.span.clone()];
        let start = cell.span.end - raw.trim_start().len();
        Span { file: self.file, start, end: start + raw.trim().len() }
    }

    fn fault(&mut self, cell: &Cell, column: usize, problem: &str, help: &str) {
        if self.errors.len() <= limits::ERRORS {
            let row = memchr::memchr_iter(b'\n', &self.text.as_bytes()[..cell.span.start]).count() + 1;
            let message = format!("row {row}, column {}: {problem}", column + 1);
            self.errors.push(Diagnostic::new(Code::BadTable, self.span(cell), message).help(help));
        }
    }

    fn name(&mut self, cell: &Cell, column: usize) -> Name {
        if let Some(hidden) = cell.text.chars().find(|&c| is_invisible(c)) {
            self.fault(cell, column, &format!("the name holds {}", describe(hidden)), "delete it");
        }
        Name { text: cell.text.to_string(), span: self.span(cell), quoted: true }
    }

    /// The names of the columns of values, and each row's name and values.
    fn grid(&mut self, header: &Row, body: &[&Row], delimiter: Delimiter) -> (Vec<Name>, Vec<Line>) {
        let label = name_column(body);
        // R and pandas can write the header without a corner cell.
        let cornerless = !header.text(0).is_empty()
            && body.iter().all(|row| {
                row.cells.len() == header.cells.len() + 1 && !row.text(header.cells.len()).is_empty()
            });
        let heading = |column: usize| {
            header.cells.get(column.checked_sub(cornerless.into())?).filter(|cell| !cell.text.is_empty())
        };
        let is_prose = |column: usize| {
            let mut texts =
                body.iter().map(|row| row.text(column)).filter(|text| !text.is_empty()).peekable();
            body.len() > 1
                && texts.peek().is_some()
                && texts.all(|text| ascii_letters(text) > 5 || text.contains(' '))
        };
        let width = header.cells.len() + usize::from(cornerless);
        let holds_features = |&column: &usize| {
            column > label || (column < label && body.iter().all(|row| value(row.text(column)).is_some()))
        };
        let headed = (0..width).filter(holds_features).filter_map(|column| Some((column, heading(column)?)));
        let columns: Vec<(usize, &Cell)> = headed.filter(|&(column, _)| !is_prose(column)).collect();
        let mut lines = Vec::new();
        for row in body {
            let last = row.cells.len() - 1;
            if let Some(column) =
                (label + 1..=last).find(|&column| heading(column).is_none() && !row.text(column).is_empty())
            {
                self.fault(
                    &row.cells[column],
                    column,
                    "this cell has no heading above it",
                    "name the column, or remove the cell",
                );
            } else if row.text(label).is_empty() {
                self.fault(
                    &row.cells[label.min(last)],
                    label,
                    "this row has no name",
                    "name the row, or remove it",
                );
            } else if delimiter != Delimiter::TAB
                && row.filled() > 1
                && columns.last().is_some_and(|&(column, _)| column > last)
            {
                // Editors strip trailing tabs, but a missing comma means that values have shifted.
                self.fault(
                    &row.cells[last],
                    last,
                    "this row ends before the header does",
                    "give it a cell for every column",
                );
            } else if lines.len() * columns.len() <= limits::SEGMENTS * limits::FEATURES {
                let values =
                    columns.iter().map(|&(column, heading)| self.cell(row, label, column, heading)).collect();
                lines.push((self.name(&row.cells[label], label), values));
            }
        }
        (columns.iter().map(|&(column, cell)| self.name(cell, column)).collect(), lines)
    }

    fn cell(&mut self, row: &Row, label: usize, column: usize, heading: &Cell) -> Option<bool> {
        let text = row.text(column);
        value(text).unwrap_or_else(|| {
            let shown =
                text.chars().find(|&c| is_invisible(c)).map_or(format!("`{}`", shortened(text)), describe);
            let problem = format!(
                "{shown} is not a feature value ({}, {})",
                shortened(row.text(label)),
                shortened(&heading.text)
            );
            self.fault(
                &row.cells[column],
                column,
                &problem,
                "write `+`, `-`, or for an unspecified feature `0` or nothing",
            );
            None
        })
    }
}
