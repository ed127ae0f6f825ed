//! A compiler for phonological grammars.
//!
//! A [`Grammar`] is checked source. It can be classified ([`Grammar::check`]), tested, and compiled
//! to a [`Machine`], which maps words. Only the module `cli` opens files and prints.
//!
//! ```
//! use phonc::{Answer, Grammar};
//!
//! let grammar = Grammar::parse(
//!     "use ipa
//!      inventory a d t
//!      rule devoicing: [-sonorant] -> [-voice] / _ #",
//! )?;
//! assert_eq!(grammar.compile()?.apply("datad")?, "datat");
//! assert_eq!(grammar.check().rule("devoicing").map(|verdict| verdict.isl()), Some(Answer::Yes(2)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![warn(missing_docs, missing_debug_implementations, unnameable_types)]

// docs/architecture.md has the order in which these may import each other.
mod analysis;
mod api;
mod classify;
#[cfg(feature = "cli")]
pub mod cli;
mod compiler;
mod corpus;
mod diagnostic;
mod evidence;
mod export;
mod fst;
mod import;
mod learn;
mod limits;
mod lint;
mod lookup;
mod lower;
mod overview;
mod parallel;
mod phonology;
#[cfg(test)]
mod properties;
mod render;
mod resolve;
mod runtime;
mod settings;
mod syntax;
mod text;

pub use analysis::{Conflict, Difference, Relation};
pub use api::*;
pub use classify::{Answer, Verdict};
pub use compiler::{Derivation, Step};
pub use corpus::{Encoding, NewColumn, Stream, Totals, UnderlyingForms};
pub use diagnostic::{Example, Severity};
pub use evidence::{Domain, Effect, Size};
pub use fst::Direction;
pub use import::Tool;
pub use learn::{Algorithm, Sample};
pub use limits::{DATA_BYTES, GRAMMAR_BYTES, MOST_STATES};
pub use lookup::{Chart, ChartEntry, ClassAnswer};
pub use render::derivation::TraceFormat;
pub use render::evidence::{Evidence, Question};
pub use runtime::PassSize;
pub use settings::{Cancellation, Progress, Settings, Task, Term};
pub use text::delimited::Delimiter;
