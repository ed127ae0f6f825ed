use crate::diagnostic::{Code, Span};
pub use crate::diagnostic::{Diagnostic, cap_errors};

/// The code and the place of a message that is still to be worded.
#[derive(Clone, Copy)]
pub struct Heading(pub Code, pub Span);

impl Heading {
    pub fn says(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(self.0, self.1, message)
    }
}
