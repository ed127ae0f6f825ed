//! Questions about a grammar's names: the feature chart, classes, and what stands at a place in the source.

mod chart;
mod class;
mod completion;
mod place;

pub use chart::{Chart, ChartEntry};
pub use class::{ClassAnswer, Rejected, ask, pattern};
pub use completion::{Completion, CompletionKind, completions};
pub use place::{Meaning, at, class_at, declaration_at, name_at};
