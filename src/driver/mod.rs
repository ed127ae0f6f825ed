//! From source to a checked, classified, compiled grammar: the one entry for the commands, the
//! language server and the library's interface.

mod cascade_lints;
pub mod chart;
mod check;
pub mod derivation;
mod evidence;
mod expectations;
mod grammar;
mod lints;
mod non_local;
mod repairs;
mod report;
mod settings;
mod subject;
mod testing;

pub use check::{Space, check_machine};
pub use grammar::Grammar;
pub use report::{Entry, Report};
pub use settings::Settings;
pub use subject::Subject;
