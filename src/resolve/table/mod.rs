//! Feature tables in CSV or TSV, with segments in rows or in columns.

mod columns;
mod value;

use crate::diagnostic::{FileId, Located, Span};
use crate::limits::{self, Excess};
use crate::resolve::mistake::{BadCell, BadTable, Checked, Mistake, TablePart, TableReading, fault};
use crate::syntax::ast::Name;
use crate::text::delimited::{self, Cell, Delimiter, Row};
use crate::text::{is_invisible, nfd, shortened};
use columns::Columns;
use rustc_hash::FxHashMap;
use value::{Value, are_text, ascii_letters};

/// A row or column of the table: its name and its cells.
type Line = (Name, Vec<Value>);
type Segment = (Name, Vec<Option<bool>>);

pub struct Table {
    pub features: Vec<Name>,
    /// Each segment with one value per feature.
    pub segments: Vec<Segment>,
    /// Where the grammar names the table.
    pub span: Span,
    pub readings: Vec<TableReading>,
}

fn value_count(row: &Row) -> usize {
    row.cells.iter().filter(|cell| !cell.text.is_empty() && Value::of(&cell.text).is_some()).count()
}

struct Reader<'a> {
    text: &'a str,
    file: FileId,
    errors: &'a mut Vec<Located<Mistake>>,
    readings: Vec<TableReading>,
}

/// `grammar` is the importing text; the features it uses settle the layout if nothing else does.
pub fn read(
    text: &str,
    file: FileId,
    span: Span,
    grammar: &str,
    errors: &mut Vec<Located<Mistake>>,
) -> Checked<Table> {
    let delimiter =
        delimited::likely_delimiters(text, None).first().map_or(Delimiter::COMMA, |guess| guess.delimiter);
    if text.matches([delimiter.char(), '\n']).count() > limits::TABLE_CELLS {
        return fault(span, Excess::TableCells);
    }
    let rows = delimited::rows(text, delimiter).filter(|row| !row.as_ref().is_ok_and(Row::is_blank));
    let rows = rows.take(limits::TABLE_ROWS + 1).collect::<Result<Vec<Row>, _>>().map_err(|fault| {
        Span { file, start: fault.offset(), end: text.ceil_char_boundary(fault.offset() + 1) }
            .holding(BadTable::Row(fault))
    })?;
    if rows.len() > limits::TABLE_ROWS {
        return fault(span, Excess::TableRows);
    }
    let mostly_values =
        rows.iter().position(|row| value_count(row) > 0 && value_count(row) * 2 + 1 >= row.filled());
    let first_data = mostly_values
        .or_else(|| rows.iter().position(|row| value_count(row) > 0 && row.cells.len() > 1))
        .ok_or_else(|| span.holding(BadTable::NoRowOfValues))?;
    // Of the rows above the values, the fullest is the header; the others are titles.
    let header = (0..first_data)
        .max_by_key(|&index| rows[index].filled() - value_count(&rows[index]))
        .ok_or_else(|| span.holding(BadTable::NoHeader))?;
    let (header, body) = (&rows[header], &rows[header + 1..]);
    // In TSV a lone name may be a row that has lost its trailing tabs.
    let is_remark = |row: &&Row| {
        row.cells.len() == 1 && (delimiter != Delimiter::TAB || row.text(0).contains([' ', '`']))
    };
    let body: Vec<&Row> = body.iter().filter(|row| !is_remark(row)).collect();
    let columns = Columns::of(header, &body);
    if columns.values.is_empty() && !columns.skipped.is_empty() {
        return fault(span, BadTable::NoColumnOfValues);
    }
    if body.len() * columns.values.len() > limits::SEGMENTS * limits::FEATURES {
        return fault(span, Excess::TableValues);
    }
    let mut reader = Reader { text, file, errors, readings: Vec::new() };
    let (features, segments) = reader.oriented(header, &body, &columns, delimiter, grammar);
    let joined =
        |name: Name| Name { text: name.text.split_whitespace().collect::<Vec<_>>().join("_"), ..name };
    let features: Vec<Name> = features.into_iter().map(joined).collect();
    let segments = settled(segments, &features, &mut reader.readings);
    Ok(Table { features, segments, span, readings: reader.readings })
}

/// Gives each segment one value for each feature. Where it has several, as a contour or as a
/// repeated entry, the feature is unspecified. Entries that contradict each other both stay.
fn settled(lines: Vec<Line>, features: &[Name], readings: &mut Vec<TableReading>) -> Vec<Segment> {
    let (mut segments, mut places) = (Vec::<Segment>::new(), FxHashMap::default());
    let (mut contours, mut merged) = (Vec::new(), Vec::new());
    for (name, values) in lines {
        let plain = |value: &Value| if let Value::Plain(sign) = value { *sign } else { None };
        let signs: Vec<Option<bool>> = values.iter().map(plain).collect();
        let place = *places.entry(nfd(&name.text)).or_insert(segments.len());
        let agree = |known: &&mut Segment| {
            known.1.iter().zip(&signs).all(|(a, b)| a.zip(*b).is_none_or(|(a, b)| a == b))
        };
        match segments.get_mut(place).filter(agree) {
            Some((_, known)) if *known == signs => {}
            Some((_, known)) => {
                known.iter_mut().zip(signs).for_each(|(known, sign)| *known = known.and(sign));
                merged.push(name.text);
            }
            None => {
                let contour = features.iter().zip(&values).find(|(_, value)| **value == Value::Contour);
                contours.extend(contour.map(|(feature, _)| [name.text.clone(), feature.text.clone()]));
                segments.push((name, signs));
            }
        }
    }
    merged.sort_unstable();
    merged.dedup();
    readings.extend((!contours.is_empty()).then_some(TableReading::Contours(contours)));
    readings.extend((!merged.is_empty()).then_some(TableReading::Merged(merged)));
    segments
}

fn features_in_rows(rows: &[&str], columns: &[&str], corner: &str, grammar: &str) -> bool {
    let wordiness = |names: &[&str]| {
        names.iter().map(|name| ascii_letters(name)).sum::<usize>() as f64 / names.len().max(1) as f64
    };
    let lead = wordiness(rows) - wordiness(columns);
    let corner = corner.to_lowercase();
    let says_segments = ["seg", "ipa", "phon", "sym", "sound"].iter().any(|start| corner.starts_with(start));
    if lead.abs() >= 1.0 {
        return lead > 0.0;
    }
    if says_segments || corner.starts_with("feat") {
        return !says_segments;
    }
    let signed = |name: &&&str| {
        ["+", "-", "−", "α", "[0"].iter().any(|sign| grammar.contains(&format!("{sign}{name}")))
    };
    let used = |names: &[&str]| names.iter().take(limits::FEATURES).filter(signed).count();
    (used(rows), lead) > (used(columns), 0.0)
}

impl Reader<'_> {
    fn span(&self, cell: &Cell) -> Span {
        let raw = &self.text[cell.span.clone()];
        let start = cell.span.end - raw.trim_start().len();
        Span { file: self.file, start, end: start + raw.trim().len() }
    }

    fn fault(&mut self, cell: &Cell, column: usize, fault: BadCell) {
        if self.errors.len() <= limits::ERRORS {
            let row = memchr::memchr_iter(b'\n', &self.text.as_bytes()[..cell.span.start]).count() + 1;
            self.errors.push(self.span(cell).holding(BadTable::Cell { row, column: column + 1, fault }));
        }
    }

    fn name(&mut self, cell: &Cell, column: usize) -> Name {
        if let Some(hidden) = cell.text.chars().find(|&c| is_invisible(c)) {
            self.fault(cell, column, BadCell::InvisibleInName(hidden));
        }
        Name { text: cell.text.to_string(), span: self.span(cell), quoted: true }
    }

    /// The features' names, and each segment's name and values.
    fn oriented(
        &mut self,
        header: &Row,
        body: &[&Row],
        columns: &Columns,
        delimiter: Delimiter,
        grammar: &str,
    ) -> (Vec<Name>, Vec<Line>) {
        let title = |column: usize| match columns.heading(column) {
            Some(heading) => TablePart::Column(heading.text.to_string()),
            None => TablePart::UnheadedColumn(column + 1),
        };
        let mut skipped: Vec<TablePart> = columns.skipped.iter().map(|&column| title(column)).collect();
        // A heading such as "Vowels" may stand in a column that is skipped.
        let is_heading = |row: &&Row| {
            row.filled() == 1 && columns.skipped.iter().any(|&column| !row.text(column).is_empty())
        };
        let body: Vec<&Row> = body
            .iter()
            .copied()
            .filter(|row| !is_heading(row) && self.is_whole(row, columns, delimiter))
            .collect();
        let first_value = columns.values.first().map_or(0, |(_, heading)| heading.span.start);
        let corner = header.cells.iter().find(|cell| cell.span.end < first_value && !cell.text.is_empty());
        let corner = columns.heading(columns.names).or(corner).map_or("", |cell| &cell.text);
        let row_names: Vec<&str> = body.iter().map(|row| row.text(columns.names)).collect();
        let headings: Vec<&str> = columns.values.iter().map(|(_, heading)| &*heading.text).collect();
        let is_turned = features_in_rows(&row_names, &headings, corner, grammar);
        let mut lines: Vec<Line> = Vec::new();
        for row in body {
            if is_turned && are_text(columns.values.iter().map(|&(column, _)| row.text(column))) {
                skipped.push(TablePart::Row(row.text(columns.names).to_string()));
                continue;
            }
            let values = columns
                .values
                .iter()
                .map(|&(column, heading)| self.cell(row, columns.names, column, heading));
            let values = values.collect();
            lines.push((self.name(&row.cells[columns.names], columns.names), values));
        }
        self.readings.extend(
            (!skipped.is_empty()).then(|| TableReading::Skipped { skipped, names: title(columns.names) }),
        );
        let headings = columns.values.iter().map(|&(column, heading)| self.name(heading, column));
        if is_turned {
            let column = |(index, name)| (name, lines.iter().map(|line| line.1[index]).collect());
            let segments = headings.enumerate().map(column).collect();
            return (lines.into_iter().map(|line| line.0).collect(), segments);
        }
        // A word with no values beside it is a heading, such as "Vowels".
        lines.retain(|(name, values)| {
            ascii_letters(&name.text) < 5 || values.iter().any(|&value| value != Value::Plain(None))
        });
        (headings.collect(), lines)
    }

    /// Reports a row whose cells cannot be matched with the headings.
    fn is_whole(&mut self, row: &Row, columns: &Columns, delimiter: Delimiter) -> bool {
        let last = row.cells.len() - 1;
        let stray = (0..=last).find(|&column| columns.is_stray(column) && !row.text(column).is_empty());
        // Editors strip trailing tabs, but a missing comma means that values have shifted.
        let is_short = delimiter != Delimiter::TAB
            && row.filled() > 1
            && columns.values.last().is_some_and(|value| value.0 > last);
        let (column, fault) = match stray {
            Some(column) => (column, BadCell::NoHeading),
            None if row.text(columns.names).is_empty() => (columns.names, BadCell::NoName),
            None if is_short => (last, BadCell::RowEndsEarly),
            None => return true,
        };
        self.fault(&row.cells[column.min(last)], column, fault);
        false
    }

    fn cell(&mut self, row: &Row, label: usize, column: usize, heading: &Cell) -> Value {
        let text = row.text(column);
        Value::of(text).unwrap_or_else(|| {
            let fault = BadCell::NoValue {
                text: text.to_string(),
                row: shortened(row.text(label)),
                heading: shortened(&heading.text),
            };
            self.fault(&row.cells[column], column, fault);
            Value::Plain(None)
        })
    }
}
