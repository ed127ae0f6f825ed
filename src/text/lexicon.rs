//! Finds the header of a lexicon, and the column that holds its forms.

use super::delimited::{Delimiter, Doubt, Guess, Row, likely_delimiters, rows};
use super::{nfd, pairs};

/// The header is sought in this many rows.
const TOP_ROWS: usize = 20;

#[derive(Clone, Copy, Debug)]
pub enum Column<'a> {
    Headed(&'a str),
    /// From 1.
    Numbered {
        number: usize,
        has_header: bool,
    },
}

impl Column<'_> {
    /// As a user names it: by a number, or else by its heading.
    pub fn named(text: &str, has_header: bool) -> Column<'_> {
        text.parse().map_or(Column::Headed(text), |number| Column::Numbered { number, has_header })
    }
}

#[derive(Clone, Debug)]
pub struct Shape {
    pub delimiter: Delimiter,
    pub column: usize,
    /// The header's row, and its cell above the column. Titles stand above it.
    pub header: Option<(usize, usize)>,
    pub doubts: Vec<Doubt>,
}

#[derive(Clone, Debug)]
pub enum NoColumn {
    Number { columns: usize },
    Heading { headings: Vec<String> },
}

impl Shape {
    /// `usual` is the delimiter to take if the text has only one column.
    pub fn of(
        sample: &str,
        column: Column,
        given: Option<Delimiter>,
        usual: Delimiter,
    ) -> Result<Shape, NoColumn> {
        let guesses = likely_delimiters(sample, given);
        let likeliest = guesses.first().map_or(usual, |guess| guess.delimiter);
        let shape = Shape::with(likeliest, sample, column);
        match column {
            Column::Numbered { .. } => shape.map(|mut shape| {
                shape.doubts.extend(Guess::doubt(&guesses));
                shape
            }),
            // A heading settles the delimiter.
            Column::Headed(_) => shape.or_else(|fault| {
                let mut others = guesses.iter().skip(1).map(|guess| guess.delimiter);
                others.find_map(|delimiter| Shape::with(delimiter, sample, column).ok()).ok_or(fault)
            }),
        }
    }

    fn with(delimiter: Delimiter, sample: &str, column: Column) -> Result<Shape, NoColumn> {
        let top: Vec<Row> = rows(sample, delimiter).map_while(Result::ok).take(TOP_ROWS).collect();
        let likeliest = likeliest_header(&top);
        let (header, cell) = match column {
            Column::Headed(wanted) => {
                let candidates =
                    (likeliest..top.len()).take(1).chain((0..likeliest).rev()).chain(likeliest..top.len());
                let mut found =
                    candidates.filter_map(|index| Some((index, heading_in(&top[index], wanted)?)));
                found.next().ok_or_else(|| {
                    let cells = top.get(likeliest).into_iter().flat_map(|row| &row.cells);
                    NoColumn::Heading { headings: cells.map(|cell| cell.text.to_string()).collect() }
                })?
            }
            Column::Numbered { number, has_header } => {
                let columns = top.iter().map(|row| row.cells.len()).max().unwrap_or(number);
                let column = number
                    .checked_sub(1)
                    .filter(|_| number <= columns)
                    .ok_or(NoColumn::Number { columns })?;
                let header =
                    has_header.then(|| (likeliest, column.saturating_sub(missing_corner(&top, likeliest))));
                let has_title = has_header && top[..likeliest].iter().any(has_content);
                let doubts = has_title.then_some(Doubt::Header { row: likeliest + 1 }).into_iter().collect();
                return Ok(Shape { delimiter, column, header, doubts });
            }
        };
        let column = cell + missing_corner(&top, header);
        Ok(Shape { delimiter, column, header: Some((header, cell)), doubts: Vec::new() })
    }

    /// The cell of row `index` that holds a form.
    pub fn form<'a>(&self, index: usize, row: &'a Row) -> Option<&'a str> {
        let is_data = self.header.is_none_or(|(header, _)| index > header) && !row.is_declaration();
        row.cells.get(self.column).filter(|_| is_data).map(|cell| &*cell.text)
    }
}

fn has_content(row: &Row) -> bool {
    !row.is_blank() && !row.is_declaration()
}

fn missing_corner(top: &[Row], header: usize) -> usize {
    matches!(top.get(header..), Some([header, data, ..]) if header.lacks_corner_above(data)).into()
}

/// The first row that is no title. A title is a row with one cell filled, above fuller rows; but so
/// is a header that leaves columns unnamed, as pandas does its index in `,underlying`.
fn likeliest_header(top: &[Row]) -> usize {
    let filled =
        |row: &Row| (0..row.cells.len()).filter(|&column| !row.text(column).is_empty()).collect::<Vec<_>>();
    let Some(full) = top.iter().position(|row| row.filled() > 1 && has_content(row)) else {
        return top.iter().position(has_content).unwrap_or(0);
    };
    let Some(above) = top[..full].iter().rposition(has_content) else { return full };
    let (lone, below) = (filled(&top[above])[0], &top[full]);
    let is_usual = |row: &Row| row.cells.iter().any(|cell| pairs::is_usual_heading(&cell.text));
    let is_header = filled(below).last() == Some(&lone)
        || top[above].lacks_corner_above(below)
        || (is_usual(&top[above]) && !is_usual(below));
    if is_header { above } else { full }
}

fn heading_in(row: &Row, wanted: &str) -> Option<usize> {
    let plain = |text: &str| nfd(&text.split_whitespace().collect::<Vec<_>>().join(" ")).to_lowercase();
    let exact = row.cells.iter().position(|cell| nfd(&cell.text) == nfd(wanted));
    exact.or_else(|| row.cells.iter().position(|cell| plain(&cell.text) == plain(wanted)))
}
