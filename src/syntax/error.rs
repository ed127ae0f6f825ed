//! What can be wrong with the form of a statement.

use crate::diagnostic::Suggestion;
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
    /// `=>`, `>` or `-->`.
    OtherArrow(String),
    /// `h -> *`, as Lexurgy writes a deletion.
    StarForNothing,
    /// `*p`, as a reconstructed sound is written.
    Reconstruction,
    /// `C_0`, as LaTeX writes a subscript.
    TypedSubscript(Suggestion),
    /// `[_, +back]`, as SPE says more about the target. With the clause as phonc writes it, if that is simple.
    FocusInBundle(Option<Suggestion>),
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
