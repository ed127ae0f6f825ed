//! Source text to statements with spans. Each statement is parsed alone, so an error costs one line.

pub mod ast;
mod errors;
mod lines;
mod parser;
mod raw;
mod token;

pub use parser::{JoinedNames, Parser, parse_class};
pub use raw::is_plain_name;
pub use token::STATEMENT_KEYWORDS;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, clippy::pedantic)]
    grammar,
    "/phon.rs"
);
