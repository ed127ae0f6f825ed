pub use crate::diagnostic::Diagnostic;
