//! The notes that say how a file was read where it could be read in two ways.

use crate::text::delimited::Doubt;

/// A word list is searched this far for a line that looks segmented.
pub const WATCHED_LINES: usize = 100;
pub const PASS_SEGMENTED: &str = "pass `--segmented`";
pub const JOIN_SEGMENTS: &str = "take them out";

pub fn describe(doubt: &Doubt, file: &str) -> String {
    match doubt {
        Doubt::Delimiter { taken, rival } => format!(
            "{file}: cells are taken to be separated by a {}, but a {1} fits as well; for that, pass `--delimiter {1}`",
            taken.name(),
            rival.name()
        ),
        Doubt::Quote { line, joins_lines: true } => format!(
            "{file}:{line}: a quote here is closed on a later line, so the lines between are read as one cell"
        ),
        Doubt::Quote { line, joins_lines: false } => format!(
            "{file}:{line}: a quote here is closed on a later line, but the lines between look like rows, and are read as rows"
        ),
        Doubt::Header { row } => format!(
            "{file}: row {row} is taken for the header, and what stands above it for a title; naming the column by its \
             heading settles that"
        ),
    }
}

pub fn looks_segmented(file: &str, line: usize, remedy: &str) -> String {
    format!(
        "{file}:{line}: each segment here is read as a word of its own; if the spaces separate segments, {remedy}"
    )
}
