//! Running a cascade fast: the plan of passes, its flat tables, text in and out, and the `.pfst` format.

mod copying;
mod counts;
mod cutter;
mod engine;
mod fault;
mod fusion;
mod joined_names;
mod listing;
mod mapper;
mod masked_tones;
pub mod pfst;
mod plan;
mod program;
mod route;
mod spacing;
mod splitter;
mod table;
mod variants;
mod widening;

pub use counts::Counts;
pub use cutter::{cutter, letters, names, speller, typeable};
pub use engine::{Engine, fits_in_text};
pub use fault::{Unmappable, UnmappedWord, WordFault};
pub use listing::Variants;
pub use mapper::{DESCRIBED, Layout, Mapper, Outcome, UNMAPPED};
pub use plan::{PassSize, Plan};
pub use program::Programs;
pub use route::Route;
pub use spacing::{FormMapper, Spacing};
pub use variants::{BETWEEN, CUT, End, Walk};
