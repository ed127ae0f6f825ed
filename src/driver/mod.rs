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
mod machines;
mod non_local;
mod repairs;
mod report;
mod subject;
mod testing;

pub use check::{Space, check_machine};
pub use grammar::Grammar;
pub use machines::{Form, Wanted, exported, minimal_pass};
pub use report::{Entry, Report};
pub use subject::Subject;

use crate::fst::Budget;
use crate::limits;

/// Hears of long work: what is being done, how many parts are done, and of how many.
pub type Progress<'a> = &'a dyn Fn(&'static str, usize, usize);

#[derive(Clone, Copy)]
pub struct Settings<'a> {
    /// `--max-states`.
    pub max_states: Option<usize>,
    pub progress: Progress<'a>,
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Settings { max_states: None, progress: &|_, _, _| {} }
    }
}

impl Settings<'_> {
    pub fn budget(self) -> Budget {
        Budget::of_states(self.max_states.unwrap_or(limits::STATES))
    }

    /// A low limit makes verdicts unknown, but never keeps a rule from running.
    pub fn lowering_budget(self) -> Budget {
        Budget::of_states(self.max_states.unwrap_or(0).max(limits::STATES))
    }

    pub fn pass_budget(self) -> Budget {
        Budget::of_states(self.max_states.unwrap_or(limits::PASS_STATES))
    }

    /// The end of a message about something that was too large.
    pub fn over_limit(self) -> String {
        let states = self.budget().states;
        format!(
            "over the limit of {} states and the arcs that go with them; raise it, as in `--max-states {}`",
            crate::text::grouped(states),
            states.saturating_mul(4)
        )
    }
}
