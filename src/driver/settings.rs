//! The limits that a caller sets, and what is said of those that are hit.

use crate::fst::{Budget, TooLarge};
use crate::limits;
use crate::text::grouped;
use std::sync::atomic::AtomicBool;

/// Hears of long work: what is being done, how many parts are done, and of how many.
pub type Progress<'a> = &'a dyn Fn(&'static str, usize, usize);

#[derive(Clone, Copy)]
pub struct Settings<'a> {
    /// `--max-states`.
    pub max_states: Option<usize>,
    pub progress: Progress<'a>,
    /// Once this is set, all work ends soon, as if it were over a limit.
    pub cancelled: Option<&'a AtomicBool>,
}

impl Default for Settings<'_> {
    fn default() -> Self {
        Settings { max_states: None, progress: &|_, _, _| {}, cancelled: None }
    }
}

impl<'a> Settings<'a> {
    fn budget_of(self, states: usize) -> Budget<'a> {
        Budget { cancelled: self.cancelled, ..Budget::of_states(states) }
    }

    pub fn budget(self) -> Budget<'a> {
        self.budget_of(self.max_states.unwrap_or(limits::STATES))
    }

    /// A low limit makes verdicts unknown, but never keeps a rule from running.
    pub fn lowering_budget(self) -> Budget<'a> {
        self.budget_of(self.max_states.unwrap_or(0).max(limits::STATES))
    }

    pub fn pass_budget(self) -> Budget<'a> {
        self.budget_of(self.max_states.unwrap_or(limits::PASS_STATES))
    }

    /// The `--max-states` to try next, unless the flag has none that would help.
    pub fn higher_limit(self, limit: TooLarge) -> Option<usize> {
        let states = match limit {
            TooLarge::Size(states) | TooLarge::Work(states) => states.max(self.budget().states),
            TooLarge::Memory => self.lowering_budget().states,
            TooLarge::LongOutput | TooLarge::Marks | TooLarge::Cancelled => return None,
        };
        (states < limits::MOST_STATES).then(|| limits::MOST_STATES.min(states * 4))
    }

    /// Completes "the machine is …", with advice.
    pub fn over_limit(self, limit: TooLarge) -> String {
        match self.higher_limit(limit) {
            Some(states) => format!("{}; raise it, as in `--max-states {states}`", self.exceeded(limit)),
            None => format!("{}, which cannot be raised", self.exceeded(limit)),
        }
    }

    pub(super) fn exceeded(self, limit: TooLarge) -> String {
        let whole = self.budget().states;
        let of = |states: usize| match states < whole {
            true => format!("its share of the limit, {} of {} states", grouped(states), grouped(whole)),
            false => format!("the limit of {} states", grouped(states)),
        };
        let what = match limit {
            TooLarge::Size(states) => format!("{} and the arcs that go with them", of(states)),
            TooLarge::Work(states) => format!("the work that goes with {}", of(states)),
            TooLarge::Memory => format!(
                "the limit of {} MiB on working memory",
                grouped(self.budget().bytes / limits::MEBIBYTE)
            ),
            TooLarge::LongOutput => {
                format!("the limit of {} segments written for one that is read", grouped(limits::ARC_OUTPUT))
            }
            TooLarge::Marks => format!(
                "the limit of {} ways in which a segment and what follows it can match",
                grouped(limits::SEGMENTS)
            ),
            TooLarge::Cancelled => "the time until the work was cancelled".to_string(),
        };
        format!("over {what}")
    }
}

impl Settings<'_> {
    /// For wording that has moved to `render`.
    pub fn said<T>(self, say: impl FnOnce(crate::render::Voice) -> T) -> T {
        let settings =
            crate::settings::Settings::default().vocabulary(crate::cli::vocabulary::on_the_command_line);
        say(crate::render::Voice(
            &self.max_states.into_iter().fold(settings, |settings, states| settings.max_states(states)),
        ))
    }
}
