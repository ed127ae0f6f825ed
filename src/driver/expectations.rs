//! Holds `expect` lines to the verdicts.

use super::{Entry, Grammar, Settings, Subject};
use crate::classify::Answer;
use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::{Claim, Expectation};
use crate::text::nfd;

impl Grammar {
    /// The rule that an expectation is about; `None` for the cascade.
    pub(super) fn rule_of(&self, expectation: &Expectation) -> Option<usize> {
        self.rules().iter().position(|rule| Some(nfd(&rule.name)) == expectation.rule)
    }

    pub(super) fn expects_non_local(&self, rule: Option<usize>) -> bool {
        self.resolved
            .expectations
            .iter()
            .any(|expectation| expectation.claim == Claim::NonLocal && self.rule_of(expectation) == rule)
    }

    /// Classifies only what the `expect` lines name.
    pub fn false_expectations(&self, settings: Settings) -> Vec<Diagnostic> {
        let (cascade, budget) = (&self.cascade, settings.budget());
        self.judge_expectations(|rule| match rule {
            Some(index) if index < cascade.stages.len() => {
                Entry::bare("", &Subject::rule(cascade, self.rules(), index, budget), settings)
            }
            None if self.too_large().is_none() => {
                Entry::bare("", &Subject::whole(cascade, self.rules(), budget), settings)
            }
            _ => Entry::unknown("", self.why_not_compiled(settings)),
        })
    }

    pub(super) fn judge_expectations(&self, entry_of: impl Fn(Option<usize>) -> Entry) -> Vec<Diagnostic> {
        let judge = |expectation: &Expectation| {
            let rule = self.rule_of(expectation);
            let Entry { verdict, undecided, .. } = entry_of(rule);
            let k = expectation.k.map(|k| format!("{k}-")).unwrap_or_default();
            let within = |answer| match answer {
                Answer::Yes(least) => Some(expectation.k.is_none_or(|k| least <= k)),
                Answer::No => Some(false),
                Answer::Unknown => None,
            };
            let (claim, holds) = match expectation.claim {
                Claim::Isl => (format!("{k}ISL"), within(verdict.isl())),
                Claim::LeftOsl => (format!("left {k}OSL"), within(verdict.left_osl())),
                Claim::RightOsl => (format!("right {k}OSL"), within(verdict.right_osl())),
                Claim::NonLocal => (
                    "non-local".to_string(),
                    (verdict.is_local() || verdict.is_non_local()).then(|| verdict.is_non_local()),
                ),
            };
            let name = rule.map_or("cascade", |index| &self.rules()[index].name);
            let subject = if rule.is_some() { format!("rule `{name}`") } else { "the cascade".to_string() };
            let error = |message: String| Diagnostic::new(Code::FalseExpect, expectation.span, message);
            match holds {
                Some(true) => None,
                Some(false) => Some(
                    error(format!("{subject} is not {claim}: it is {}", verdict.summary()))
                        .label("this does not hold")
                        .help(format!("`phonc explain GRAMMAR {name}` shows the words that prove it")),
                ),
                None => Some(error(format!("whether {subject} is {claim} is unknown")).maybe_help(undecided)),
            }
        };
        self.resolved.expectations.iter().filter_map(judge).collect()
    }
}
