//! What wording depends on: the limits that were set, and the front end's names for its options.

use super::words::quoted;
use crate::fst::TooLarge;
use crate::limits;
use crate::settings::{Settings, Task, Term};
use crate::text::grouped;
use std::fmt;

/// Words findings and failures for the caller that made these settings.
#[derive(Clone, Copy)]
pub struct Voice<'a>(pub &'a Settings);

fn in_rust(term: Term) -> String {
    match term {
        Term::MaxStates(Some(states)) => return format!("Settings::max_states({states})"),
        Term::Encoding(Some(name)) => return format!("Encoding::named({name:?})"),
        Term::Delimiter(Some(name)) => return format!("Delimiter::named({name:?})"),
        Term::Segmented(segmented) => return format!("Mapper::segmented({segmented})"),
        Term::Direction(direction) => return format!("Direction::{direction:?}"),
        Term::Algorithm(algorithm) => return format!("Algorithm::{algorithm:?}"),
        Term::MaxStates(None) => "Settings::max_states",
        Term::Encoding(None) => "Encoding::named",
        Term::Delimiter(None) => "Delimiter::named",
        Term::MarkGuesses | Term::ApplyMarkingGuesses => "Mapper::mark_guesses",
        Term::Pattern => "Grammar::inverse_matching",
        Term::Lexicon => "Phonology::inverse_within",
        Term::MaxForms => "Inverse::max_forms",
        Term::OneRule => "Phonology::rule",
        Term::Json => "Order::write_json",
        Term::Fill => "Learner::fill",
        Term::Window => "Learner::window",
        Term::Apply => "Machine::apply",
        Term::Interpret => "Grammar::interpret",
        Term::Trace => "Mapper::trace",
        Term::Score => "Mapper::score",
        Term::Check => "Phonology::check",
        Term::Explain(_) => "Phonology::explain",
        Term::Order(_) => "Grammar::order",
        Term::Chart(_) => "Grammar::chart",
    }
    .to_string()
}

impl Voice<'_> {
    pub(super) fn bare_name(self, term: Term) -> String {
        self.0.vocabulary.and_then(|vocabulary| vocabulary(term)).unwrap_or_else(|| in_rust(term))
    }

    pub(super) fn name(self, term: Term) -> String {
        quoted(self.bare_name(term))
    }

    /// Completes "the machine is …", with advice.
    pub fn over_limit(self, limit: TooLarge) -> String {
        let exceeded = self.exceeded(limit);
        match self.0.higher_limit(limit) {
            Some(states) => {
                format!("{exceeded}; raise it, as in {}", self.name(Term::MaxStates(Some(states))))
            }
            None if limit == TooLarge::Cancelled => exceeded,
            None => format!("{exceeded}, which cannot be raised"),
        }
    }

    pub(super) fn exceeded(self, limit: TooLarge) -> String {
        let budget = self.0.budget();
        let of = |states: usize| match states < budget.states {
            true => {
                format!("its share of the limit, {} of {} states", grouped(states), grouped(budget.states))
            }
            false => format!("the limit of {} states", grouped(states)),
        };
        match limit {
            TooLarge::Size(states) => format!("over {} and the arcs that go with them", of(states)),
            TooLarge::Work(states) => format!("over the work that goes with {}", of(states)),
            TooLarge::Memory => {
                format!(
                    "over the limit of {} MiB on working memory",
                    grouped(budget.bytes / limits::MEBIBYTE)
                )
            }
            TooLarge::LongOutput => {
                format!(
                    "over the limit of {} segments written for one that is read",
                    grouped(limits::ARC_OUTPUT)
                )
            }
            TooLarge::Marks => format!(
                "over the limit of {} ways in which a segment and what follows it can match",
                grouped(limits::SEGMENTS)
            ),
            TooLarge::Count => {
                format!("over the limit of {} states that can be counted", grouped(usize::MAX))
            }
            TooLarge::Cancelled => "unfinished, because the work was cancelled".to_string(),
        }
    }
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Task::CompilingRules => "compiling rules",
            Task::FusingRules => "fusing rules",
            Task::ClassifyingRules => "classifying rules",
            Task::ClassifyingCascade => "classifying the cascade",
            Task::ComparingRules => "comparing rules",
            Task::DrawingRules => "drawing rules",
            Task::MappingWords => "mapping words",
            Task::ComparingWords => "comparing words",
            Task::ScoringPairs => "scoring pairs",
            Task::Learning => "learning",
        })
    }
}
