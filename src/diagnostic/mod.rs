//! What every message has: a place in the sources, a code, and perhaps words that show it.

mod code;
mod patch;
mod sources;

pub use code::Code;
pub use patch::{Patch, Suggestion};
pub use sources::{FileId, Located, Sources, Span};

use serde::Serialize;

/// Whether a diagnostic stops the grammar from running.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The grammar cannot be used, or one of its `expect` lines is false.
    Error,
    /// The grammar runs, but perhaps not as meant.
    Warning,
}

/// A word and what it becomes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Example {
    /// The underlying form. It has spaces between its segments if it would be cut otherwise without them.
    pub input: String,
    /// The surface form.
    pub output: String,
}
