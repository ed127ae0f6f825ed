//! What is imported as the other tool runs it, although the author probably meant something else.

#[derive(Clone, Debug)]
pub enum Caution {
    /// A cleanup rule that runs twice before the final romanizer, and can change a word the second time.
    RepeatedCleanup { name: String },
    /// A capture around a negation at the far end of a context.
    EmptyCapture,
}
