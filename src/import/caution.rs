//! What is imported as the other tool runs it, although the author probably meant something else.

use crate::diagnostic::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Caution {
    /// A cleanup rule that runs twice before the final romanizer, and can change a word the second time.
    RepeatedCleanup { name: String },
    /// A capture around a negation at the far end of a context.
    EmptyCapture,
    /// A list in a target has a text before a longer one that starts with it. `member` is the place of the longer one.
    ShorterMemberFirst { shorter: String, longer: String, member: Span },
    /// A left context that can bind a variable in several ways, which the right context compares.
    BindsOnce,
    /// An insertion that is listed after an expression whose site can start at the same point.
    SkippedInsertion { earlier: Span },
    /// An output has this letter as a base and an accent, of which neither is declared.
    DecomposedLetter(String),
    /// The deromanizer looks for these undeclared letters, each typed as one character.
    ComposedInput(Vec<String>),
    /// The first expression that looks for the space between words.
    RepeatedSpaces,
}
