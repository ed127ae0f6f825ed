//! Running a cascade fast: the plan of passes, its flat tables, text in and out, and the `.pfst` format.

mod cutter;
mod fault;
mod mapper;
pub mod pfst;
mod plan;
mod program;
mod spacing;
mod table;

pub use cutter::{cutter, letters, speller, typeable};
pub use fault::{Unmappable, UnmappedWord, WordFault};
pub use mapper::{DESCRIBED, Engine, Layout, Mapper, Outcome, UNMAPPED, fits_in_text};
pub use plan::{PassSize, Plan};
pub use program::Program;
pub use spacing::{FormMapper, Spacing};
