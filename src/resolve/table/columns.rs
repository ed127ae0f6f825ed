//! Which column of a feature table holds the names, which hold values, and which are skipped.

use super::value::{Value, are_text, ascii_letters, is_number};
use crate::text::delimited::{Cell, Row};
use rustc_hash::FxHashSet;

pub struct Columns<'a> {
    pub names: usize,
    pub values: Vec<(usize, &'a Cell<'a>)>,
    /// Columns that might have been meant as names or values. Row numbers and descriptions are not listed.
    pub skipped: Vec<usize>,
    header: &'a Row<'a>,
    /// R and pandas can write the header without a corner cell.
    cornerless: bool,
    holds_text: Vec<bool>,
}

fn cells<'a>(body: &'a [&Row], column: usize) -> impl Iterator<Item = &'a str> + Clone {
    body.iter().map(move |row| row.text(column)).filter(|text| !text.is_empty())
}

fn is_prose(body: &[&Row], column: usize) -> bool {
    let mut texts = cells(body, column).peekable();
    body.len() > 1
        && texts.peek().is_some()
        && texts.all(|text| ascii_letters(text) > 5 || text.contains(' '))
}

/// How likely a column of text is to hold the names. Greater is likelier; earlier fields count first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Likelihood {
    is_no_id: bool,
    is_headed_segment: bool,
    is_headed_ipa: bool,
    is_distinct: bool,
    ipa_letters: usize,
}

impl<'a> Columns<'a> {
    pub fn of(header: &'a Row<'a>, body: &[&Row]) -> Columns<'a> {
        let cornerless = !header.text(0).is_empty()
            && body.iter().all(|row| {
                row.cells.len() == header.cells.len() + 1 && !row.text(header.cells.len()).is_empty()
            });
        let width = header.cells.len() + usize::from(cornerless);
        let holds_text =
            (0..width).map(|column| is_prose(body, column) || are_text(cells(body, column))).collect();
        let mut columns =
            Columns { names: 0, values: Vec::new(), skipped: Vec::new(), header, cornerless, holds_text };
        columns.names = columns.likeliest_names(body);
        for column in (0..width).filter(|&column| column != columns.names).collect::<Vec<_>>() {
            let has_slip = || cells(body, column).any(|text| Value::of(text).is_none());
            if columns.holds_text[column] || (column < columns.names && has_slip()) {
                let counts_rows = column < columns.names && cells(body, column).all(is_number);
                columns.skipped.extend((!counts_rows && !is_prose(body, column)).then_some(column));
            } else {
                columns.values.extend(columns.heading(column).map(|heading| (column, heading)));
            }
        }
        columns
    }

    pub fn heading(&self, column: usize) -> Option<&'a Cell<'a>> {
        self.header
            .cells
            .get(column.checked_sub(self.cornerless.into())?)
            .filter(|cell| !cell.text.is_empty())
    }

    /// Whether a cell in this column belongs to nothing.
    pub fn is_stray(&self, column: usize) -> bool {
        column > self.names && self.heading(column).is_none() && self.holds_text.get(column) != Some(&true)
    }

    /// Of the columns that hold names rather than values or row numbers, the likeliest; or else the
    /// first in use.
    fn likeliest_names(&self, body: &[&Row]) -> usize {
        let is_name = |text: &&str| Value::of(text).is_none() && !is_number(text);
        let width = body.first().map_or(0, |row| row.cells.len());
        let mut named =
            (0..width).filter(|&column| cells(body, column).filter(is_name).count() * 2 > body.len());
        let Some(first) = named.next() else {
            let used = body.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.text.is_empty()));
            return used.min().unwrap_or(0);
        };
        let rivals =
            named.filter(|&column| self.holds_text.get(column) == Some(&true) && !is_prose(body, column));
        let likelihood = |&column: &usize| (self.likelihood(body, column), std::cmp::Reverse(column));
        rivals.chain([first]).max_by_key(likelihood).unwrap_or(first)
    }

    fn likelihood(&self, body: &[&Row], column: usize) -> Likelihood {
        let (texts, heading) =
            (cells(body, column), self.heading(column).map(|cell| cell.text.to_lowercase()));
        let heading = heading.unwrap_or_default();
        let most = |count: usize| count * 10 >= body.len() * 9;
        Likelihood {
            is_no_id: !most(texts.clone().filter(|text| text.contains(|c: char| c.is_ascii_digit())).count()),
            is_headed_segment: ["segment", "phoneme", "phone", "feature"]
                .contains(&heading.trim_end_matches('s')),
            is_headed_ipa: heading
                .split(|c: char| !c.is_alphabetic())
                .any(|word| ["ipa", "unicode"].contains(&word)),
            is_distinct: most(texts.clone().collect::<FxHashSet<&str>>().len()),
            ipa_letters: texts.filter(|text| text.contains(|c| ('\u{250}'..='\u{36f}').contains(&c))).count(),
        }
    }
}
