//! A compiler for phonological grammars.
//!
//! A [`Grammar`] is checked source. It can be classified ([`Grammar::check`]), tested, and compiled
//! to a [`Machine`], which maps words. Nothing in this interface opens a file or prints.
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
#![warn(missing_docs)]

// Each module imports only from those above it; docs/architecture.md has the map.
mod limits;

mod text;

mod diagnostic;

mod fst;

mod syntax;

mod phonology;

mod resolve;

mod lower;

mod classify;

mod runtime;

mod analysis;

mod export;

mod learn;

mod settings;

mod compiler;

mod evidence;

mod lint;

mod corpus;

mod lookup;

mod overview;

mod render;

mod api;
mod lsp;

mod cli;

pub use analysis::{Conflict, Difference, Relation};
pub use api::*;
pub use classify::{Answer, Verdict};
pub use compiler::{Derivation, Step};
pub use corpus::{Encoding, NewColumn, Stream, Totals, UnderlyingForms};
pub use diagnostic::{Example, Severity};
pub use evidence::Size;
pub use fst::Direction;
pub use learn::{Algorithm, Sample};
pub use limits::{DATA_BYTES, GRAMMAR_BYTES, MOST_STATES};
pub use lookup::{Chart, ChartEntry, ClassAnswer};
pub use render::derivation::TraceFormat;
pub use render::evidence::{Evidence, Question};
pub use runtime::PassSize;
pub use settings::{Cancellation, Progress, Settings, Task, Term};
pub use text::delimited::Delimiter;

/// The `phonc` program. Not part of the library's interface.
#[doc(hidden)]
pub use cli::main as run_command_line;

#[cfg(test)]
mod properties;
