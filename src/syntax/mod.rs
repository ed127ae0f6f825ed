//! Source text to statements with spans. Each statement is parsed alone, so an error costs one line.

mod angles;
pub mod ast;
mod diagnose;
mod error;
mod habits;
mod keywords;
mod layout;
mod lines;
mod names;
mod outline;
mod parser;
mod print;
mod raw;
mod token;

pub use error::SyntaxError;
pub use keywords::{SEARCH_KEYWORDS, SOFT_KEYWORDS, STATEMENT_KEYWORDS, SYLLABLE_KEYWORDS};
pub use layout::laid_out;
pub use names::OddNames;
pub use outline::{Outline, Phrase, PhraseKind, outlines};
pub use parser::{Parser, parse_class};
pub use print::printed;
pub use raw::written_name;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic)]
    grammar,
    "/phon.rs"
);
