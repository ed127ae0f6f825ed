//! What can be wrong with the form of a statement.

use crate::limits::Excess;

#[derive(Clone, Debug)]
pub enum SyntaxError {
    Limit(Excess),
    Invisible(char),
    Stray(char),
    Unclosed {
        opener: String,
        closer: &'static str,
    },
    NoClassGiven,
    /// The line starts with `word`, which is none of the `keywords`, and it has no arrow.
    NoStatement {
        word: String,
        keywords: &'static [&'static str],
    },
    /// The line is just these words and a colon.
    Heading(Vec<String>),
    /// `-voice` outside brackets.
    BareValue(String),
    NoTarget,
    NoOutput,
    NoSlash,
    NoColon,
    NoFocus,
    SecondFocus,
    /// An operator stands where it could be meant as a symbol.
    UnquotedSymbol(String),
    /// `found` is `None` at the end of the statement. `expected` holds the grammar's names of tokens.
    Unexpected {
        found: Option<String>,
        expected: Vec<String>,
        keyword: Option<&'static str>,
    },
}
