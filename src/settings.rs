//! What a caller sets: the limit on states, who hears of progress, how to cancel, and its names for things.

use crate::fst::{Budget, Direction, TooLarge};
use crate::learn::Algorithm;
use crate::limits;
use serde::Serialize;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Limits, progress and cancellation for all the work on one grammar or machine.
///
/// ```
/// use phonc::{Answer, Grammar, Settings};
///
/// let grammar = Grammar::parse("symbols a b\nrule r: a -> b / b a a a _")?;
/// let low = Settings::default().max_states(2).on_progress(|step| eprintln!("{}", step.task));
/// assert_eq!(grammar.with_settings(&low).check().cascade().left_states(), Answer::Unknown);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Settings {
    max_states: Option<usize>,
    threads: Option<usize>,
    listener: Option<Arc<AssertUnwindSafe<Listener>>>,
    cancellation: Option<Cancellation>,
    pub(crate) vocabulary: Option<Vocabulary>,
}

type Listener = Box<dyn Fn(Progress) + Send + Sync>;
type Vocabulary = fn(Term) -> Option<String>;

/// Stops work from another thread, or from the listener for progress.
///
/// ```
/// use phonc::{Cancellation, ErrorKind, Grammar, Settings};
///
/// let stop = Cancellation::default();
/// let grammar = Grammar::parse("symbols a b\nrule r: a -> b")?;
/// let grammar = grammar.with_settings(&Settings::default().cancellation(&stop));
/// stop.cancel();
/// assert_eq!(grammar.explain().unwrap_err().kind(), &ErrorKind::Cancelled);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Work that is under way ends soon, and so does all later work with these settings.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Cancellation::cancel`] has been called on this or a clone.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far some long work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub task: Task,
    /// Parts that are done: rules, pairs or bytes.
    pub done: usize,
    /// All the parts; `None` for a stream of unknown length.
    pub total: Option<usize>,
}

/// A kind of long work. It displays as a few words, such as "classifying rules".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Task {
    CompilingRules,
    FusingRules,
    ClassifyingRules,
    ClassifyingCascade,
    ComparingRules,
    DrawingRules,
    MappingWords,
    ComparingWords,
    ScoringPairs,
    Learning,
}

/// An option or an action that a message advises. A value, where there is one, is the one to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Term<'a> {
    /// The limit on states.
    MaxStates(Option<usize>),
    /// The encoding of a file.
    Encoding(Option<&'a str>),
    /// What separates the cells of a table.
    Delimiter(Option<&'a str>),
    /// Whether spaces separate segments.
    Segmented(bool),
    /// Marking guesses, said to one who is mapping words.
    MarkGuesses,
    /// The same, said to one who is not.
    ApplyMarkingGuesses,
    /// How many underlying forms are listed.
    MaxForms,
    /// A pattern for underlying forms.
    Pattern,
    /// A list of the underlying forms that there are.
    Lexicon,
    /// Taking one rule and not the cascade.
    OneRule,
    /// Writing the rule interactions as JSON.
    Json,
    /// Letting a learner guess.
    Fill,
    /// A learner's k.
    Window,
    /// The end at which a learner reads.
    Direction(Direction),
    /// Another learner.
    Algorithm(Algorithm),
    /// Mapping words.
    Apply,
    /// Mapping them with the reference interpreter.
    Interpret,
    /// Showing a derivation.
    Trace,
    /// Scoring against attested forms.
    Score,
    /// Checking a grammar.
    Check,
    /// Showing the evidence for a verdict, perhaps in this grammar and for this rule.
    Explain(Option<(&'a str, &'a str)>),
    /// Showing how rules interact, perhaps in this grammar.
    Order(Option<&'a str>),
    /// Showing the feature chart of this grammar.
    Chart(&'a str),
}

impl Settings {
    /// The most states that a machine may have, from 1 to [`MOST_STATES`](crate::MOST_STATES). Work and
    /// memory are limited in proportion. The default is 100,000, and 1,000 for one pass over the words.
    pub fn max_states(self, states: usize) -> Settings {
        Settings { max_states: Some(states.clamp(1, limits::MOST_STATES)), ..self }
    }

    /// How many threads a check, or a comparison of rules, may use. No result depends on it. The default is one,
    /// which starts none.
    pub fn threads(self, threads: usize) -> Settings {
        Settings { threads: Some(threads), ..self }
    }

    /// `listener` is called often, and on the threads that do the work.
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Settings {
        Settings { listener: Some(Arc::new(AssertUnwindSafe(Box::new(listener)))), ..self }
    }

    /// Once cancelled, a method that can fail does so with [`ErrorKind::Cancelled`](crate::ErrorKind), and
    /// a check leaves its remaining verdicts unknown.
    pub fn cancellation(self, cancellation: &Cancellation) -> Settings {
        Settings { cancellation: Some(cancellation.clone()), ..self }
    }

    /// Lets advice name a front end's own options and commands. Where `vocabulary` gives `None`, a
    /// message names the library's method.
    ///
    /// ```
    /// use phonc::{Grammar, Settings, Term};
    ///
    /// let settings = Settings::default().max_states(1).vocabulary(|term| match term {
    ///     Term::MaxStates(Some(states)) => Some(format!("max_states={states}")),
    ///     _ => None,
    /// });
    /// let report = Grammar::parse("symbols a b\nrule r: a -> b / b _")?.with_settings(&settings).check();
    /// assert!(report.notes().any(|note| note.ends_with("as in `max_states=4`")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn vocabulary(self, vocabulary: fn(Term) -> Option<String>) -> Settings {
        Settings { vocabulary: Some(vocabulary), ..self }
    }

    /// `total` is 0 if it is not known.
    pub(crate) fn report(&self, task: Task, done: usize, total: usize) {
        if let Some(listener) = &self.listener {
            listener.0(Progress { task, done, total: (total > 0).then_some(total) });
        }
    }

    pub(crate) fn thread_count(&self) -> usize {
        self.threads.unwrap_or(1)
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancellation.as_ref().is_some_and(Cancellation::is_cancelled)
    }

    fn budget_of(&self, states: usize) -> Budget<'_> {
        Budget { cancelled: self.cancellation.as_ref().map(|flag| &*flag.0), ..Budget::of_states(states) }
    }

    pub(crate) fn budget(&self) -> Budget<'_> {
        self.budget_of(self.max_states.unwrap_or(limits::STATES))
    }

    /// A low limit makes verdicts unknown, but never keeps a rule from running.
    pub(crate) fn lowering_budget(&self) -> Budget<'_> {
        self.budget_of(self.max_states.unwrap_or(0).max(limits::STATES))
    }

    /// The passes of a long cascade are kept narrower, so that together they still fit the cache.
    pub(crate) fn pass_budget(&self, stages: usize) -> Budget<'_> {
        const ALL_ARCS: usize = 3_000_000;
        const LEAST_ARCS: usize = 24_000;
        let budget = self.budget_of(self.max_states.unwrap_or(limits::PASS_STATES));
        let share = self.max_states.map_or((ALL_ARCS / stages.max(1)).max(LEAST_ARCS), |_| usize::MAX);
        Budget { arcs: budget.arcs.min(share), ..budget }
    }

    /// The limit on states to try next, unless there is none that would help.
    pub(crate) fn higher_limit(&self, limit: TooLarge) -> Option<usize> {
        const GROWTH: usize = 4;
        let states = match limit {
            TooLarge::Size(states) | TooLarge::Work(states) => states.max(self.budget().states),
            TooLarge::Memory => self.lowering_budget().states,
            TooLarge::LongOutput | TooLarge::Marks | TooLarge::Count | TooLarge::Cancelled => return None,
        };
        (states < limits::MOST_STATES).then(|| limits::MOST_STATES.min(states * GROWTH))
    }
}

impl fmt::Debug for Settings {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Settings").field("max_states", &self.max_states).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn advice_names_only_a_limit_that_is_accepted_and_helps() {
        let advice = |states, limit| Settings::default().max_states(states).higher_limit(limit);
        assert_eq!(advice(20_000_000, TooLarge::Size(20_000_000)), Some(limits::MOST_STATES));
        assert_eq!(advice(limits::MOST_STATES, TooLarge::Work(1_000)), None);
        assert_eq!(advice(2, TooLarge::Size(limits::STATES)), Some(400_000));
        assert_eq!(advice(2, TooLarge::Memory), Some(400_000));
        assert_eq!(advice(2, TooLarge::LongOutput), None);
    }
}
