//! The warnings that say what was made of a table where it had to be interpreted.

use crate::diagnostic::{Code, Diagnostic, Span};
use crate::text::{counted, listed, shortened};

#[derive(Default)]
pub struct Remarks {
    /// The headings of columns and rows that hold no values.
    pub skipped: Vec<String>,
    /// The column that was taken for the names.
    pub names: String,
    /// Segments, each with a feature for which it has a contour.
    pub contours: Vec<(String, String)>,
    /// Segments that are listed again with other features left unspecified.
    pub merged: Vec<String>,
}

pub fn quoted(name: &str) -> String {
    format!("`{}`", shortened(name))
}

impl Remarks {
    /// `span` is where the grammar names the table.
    pub fn warnings(self, span: Span) -> impl Iterator<Item = Diagnostic> {
        let warning = |message: String| Diagnostic::new(Code::TableReading, span, message);
        let skipped = (!self.skipped.is_empty()).then(|| {
            warning(format!(
                "in this table, what holds no feature values is skipped: {}",
                listed(&self.skipped, "and")
            ))
            .note(format!("the names are taken from {}", self.names))
        });
        let examples =
            listed(self.contours.iter().map(|(segment, feature)| format!("{segment} ({feature})")), "and");
        let contours = (!self.contours.is_empty()).then(|| {
            let segments = counted(self.contours.len(), "segment");
            warning(format!("contour values such as `+,-` are read as unspecified, in {segments} of this table"))
                .note("a segment has one value for each feature, so neither `+` nor `-` matches a contour")
                .note(format!("the segments, each with its first contour: {examples}"))
                .help("to match such a segment, write `0` for the feature or name the segment; or give it one value in the table")
        });
        let merged = (!self.merged.is_empty()).then(|| {
            let names = listed(self.merged.iter().map(|name| quoted(name)), "and");
            warning(format!(
                "this table lists {names} more than once, with different features left unspecified"
            ))
            .note("such a segment keeps only the values that all its entries have")
            .help("if the entries are different segments, give them different names")
        });
        [skipped, contours, merged].into_iter().flatten()
    }
}
