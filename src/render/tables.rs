//! What is wrong with a feature table, and what was made of it.

use super::diagnostic::{Diagnostic, Heading};
use super::unmapped::{in_one_line, misspelling};
use super::words::{counted, describe, did_you_mean, listed, quoted};
use crate::resolve::mistake::{BadCell, BadList, BadTable, SkippedWords, TablePart, TableReading};
use crate::text::delimited::RowFault;
use crate::text::lexicon::NoColumn;
use crate::text::{grouped, is_invisible, shortened};

pub fn bad_table(it: Heading, found: &BadTable) -> Diagnostic {
    let unusable = |reason: &str| {
        it.says(format!("this is not a feature table: {reason}"))
            .help("a table has a header, and cells of `+`, `-` or `0` between commas, semicolons or tabs")
    };
    match found {
        BadTable::NoRowOfValues => unusable("no row holds feature values"),
        BadTable::NoColumnOfValues => unusable("no column holds feature values"),
        BadTable::NoHeader => unusable("it has no header row"),
        BadTable::Row(RowFault::UnclosedQuote(_)) => it.says("this quote is never closed"),
        BadTable::Row(fault) => it.says(fault.to_string()),
        BadTable::Cell { row, column, fault } => {
            let here = |problem: &str| it.says(format!("row {row}, column {column}: {problem}"));
            match fault {
                BadCell::InvisibleInName(hidden) => {
                    here(&format!("the name holds {}", describe(*hidden))).help("delete it")
                }
                BadCell::NoHeading => {
                    here("this cell has no heading above it").help("name the column, or remove the cell")
                }
                BadCell::NoName => here("this row has no name").help("name the row, or remove it"),
                BadCell::RowEndsEarly => {
                    here("this row ends before the header does").help("give it a cell for every column")
                }
                BadCell::NoValue { text, row, heading } => {
                    let shown =
                        text.chars().find(|&c| is_invisible(c)).map_or(quoted(shortened(text)), describe);
                    here(&format!("{shown} is not a feature value ({row}, {heading})"))
                        .help("write `+`, `-`, or for an unspecified feature `0` or nothing")
                }
            }
        }
    }
}

fn title(part: &TablePart) -> String {
    match part {
        TablePart::Column(heading) => format!("the column `{}`", shortened(heading)),
        TablePart::UnheadedColumn(number) => format!("column {number}"),
        TablePart::Row(name) => format!("the row `{}`", shortened(name)),
    }
}

pub fn reading(it: Heading, found: &TableReading) -> Diagnostic {
    match found {
        TableReading::Skipped { skipped, names } => it
            .says(format!(
                "in this table, what holds no feature values is skipped: {}",
                listed(skipped.iter().map(title), "and")
            ))
            .note(format!("the names are taken from {}", title(names))),
        TableReading::Contours(contours) => {
            let segments = counted(contours.len(), "segment");
            let examples =
                listed(contours.iter().map(|[segment, feature]| format!("{segment} ({feature})")), "and");
            it.says(format!("contour values such as `+,-` are read as unspecified, in {segments} of this table"))
                .note("a segment has one value for each feature, so neither `+` nor `-` matches a contour")
                .note(format!("the segments, each with its first contour: {examples}"))
                .help("to match such a segment, write `0` for the feature or name the segment; or give it one value in the table")
        }
        TableReading::Merged(names) => {
            let names = listed(names.iter().map(|name| quoted(shortened(name))), "and");
            it.says(format!(
                "this table lists {names} more than once, with different features left unspecified"
            ))
            .note("such a segment keeps only the values that all its entries have")
            .help("if the entries are different segments, give them different names")
        }
    }
}

fn first_skipped(SkippedWords { line, word, misspelling: found, .. }: &SkippedWords) -> String {
    format!("on line {}, in `{word}`: {}", grouped(*line), in_one_line(misspelling(found)))
}

pub fn skipped_words(it: Heading, skipped: &SkippedWords) -> Diagnostic {
    it.says(format!(
        "{} of this list cannot be read, and will have no output",
        counted(skipped.count, "word")
    ))
    .note(first_skipped(skipped))
    .help("if the file is a table, add `column` and the heading or number of the column with the words")
}

pub fn bad_list(it: Heading, found: &BadList) -> Diagnostic {
    match found {
        BadList::NoColumn(name, lack) => {
            it.says(format!("the table has no column `{}`", shortened(name))).help(match lack {
                NoColumn::Number { columns } => {
                    format!("it has {}, counted from 1", counted(*columns, "column"))
                }
                NoColumn::Heading { headings } => did_you_mean(name, headings.iter().map(String::as_str))
                    .unwrap_or_else(|| {
                        format!(
                            "its headings are {}",
                            listed(headings.iter().map(|heading| quoted(shortened(heading))), "and")
                        )
                    }),
            })
        }
        BadList::Row(fault) => it.says(format!("this table cannot be read: {fault}")),
        BadList::NoSegments(None) => it.says("there are no words in this list"),
        BadList::NoSegments(Some(skipped)) => it
            .says("no word of this list can be read")
            .note(first_skipped(skipped))
            .help("the segments must be declared, for instance by `use ipa`"),
    }
}
