//! Plain tables, whole or a line at a time.

use crate::text::width;

/// One endless cell does not widen all the others of its column.
pub fn pad(text: &str, columns: usize) -> String {
    const WIDEST: usize = 1_000;
    format!("{text}{}", " ".repeat(columns.min(WIDEST).saturating_sub(width(text))))
}

/// The widths of a table's columns.
#[derive(Default)]
pub struct Columns(Vec<usize>);

impl Columns {
    pub fn fitting<R: AsRef<[String]>>(rows: impl IntoIterator<Item = R>) -> Columns {
        let mut widths = Vec::new();
        for row in rows {
            widths.resize(widths.len().max(row.as_ref().len()), 0);
            widths.iter_mut().zip(row.as_ref()).for_each(|(widest, cell)| *widest = width(cell).max(*widest));
        }
        Columns(widths)
    }

    /// A last cell need not have been measured.
    pub fn line(&self, row: &[String], gap: &str) -> String {
        let padded = row.iter().zip(self.0.iter().chain([&0])).map(|(cell, &width)| pad(cell, width));
        padded.collect::<Vec<_>>().join(gap).trim_end().to_string()
    }
}

/// Rows of cells as lines, with the columns lined up and `gap` between them.
pub fn aligned(rows: &[Vec<String>], gap: &str) -> Vec<String> {
    let columns = Columns::fitting(rows);
    rows.iter().map(|row| columns.line(row, gap)).collect()
}
