//! Questions about a grammar's names: the feature chart, classes, and what stands at a place in the source.

mod chart;
mod class;

pub use chart::{Chart, ChartEntry};
pub use class::{ClassAnswer, Rejected, ask};
