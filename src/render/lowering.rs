//! What loading a grammar found, and why a rule could not be compiled.

use super::Voice;
use super::diagnostic::{Diagnostic, cap_errors};
use super::syntax::bound;
use super::words::counted;
use crate::compiler::{Grammar, NoOmega, Oversize, Refusal, Refused, Stopped};
use crate::diagnostic::Code;
use crate::fst::TooLarge;
use crate::limits::{self, Excess, MEBIBYTE};
use crate::settings::Term;
use crate::text::grouped;

const SMALLER_INVENTORY: &str = "list the segments that you need in an `inventory` line";

pub(super) fn refusal(Refusal { rule, span, reason }: &Refusal) -> Diagnostic {
    match reason {
        Refused::TooManySegments => {
            let message = format!("rule `{rule}` creates too many new bundles: {}", bound(Excess::Segments));
            Diagnostic::new(Code::Limit, *span, message).help(SMALLER_INVENTORY)
        }
        Refused::Ambiguous { word, outputs: [first, second] } => {
            let message = format!(
                "rule `{rule}` has two outputs for `{word}`: one site gives either `{first}` or `{second}`"
            );
            Diagnostic::new(Code::Ambiguous, *span, message).label("this can match one site in two ways").help(
                "narrow the pattern so that just one way of matching is left, or split it into clauses: the first \
                 that matches wins",
            )
        }
    }
}

/// Those that no `allow` line names, in the order of their places.
pub fn wanted(mut diagnostics: Vec<Diagnostic>, grammar: &Grammar) -> Vec<Diagnostic> {
    diagnostics.retain(|diagnostic| !grammar.resolved.scope.allows(diagnostic.code, diagnostic.span));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span);
    diagnostics
}

impl Voice<'_> {
    /// In the order of their places.
    pub fn loading(self, grammar: &Grammar) -> Vec<Diagnostic> {
        let mistakes = grammar.mistakes.iter().map(|found| self.mistake(found));
        let too_large = grammar.stopped.iter().map(|stopped| self.too_large(stopped));
        let mut diagnostics = mistakes.chain(grammar.refusals.iter().map(refusal)).chain(too_large).collect();
        cap_errors(&mut diagnostics);
        wanted(diagnostics, grammar)
    }

    pub fn too_large(self, Stopped { rule, span, cause }: &Stopped) -> Diagnostic {
        let help = |limit| match self.0.higher_limit(limit) {
            Some(_) => format!("{SMALLER_INVENTORY}, or raise {}", self.name(Term::MaxStates(None))),
            None => SMALLER_INVENTORY.to_string(),
        };
        match cause {
            Oversize::Rule(limit) => {
                let label = match limit {
                    TooLarge::Size(states) => {
                        format!("needs more than {} states, or the arcs that go with them", grouped(*states))
                    }
                    _ => format!("it is {}", self.exceeded(*limit)),
                };
                Diagnostic::new(Code::TooLarge, *span, format!("rule `{rule}` is too large to compile"))
                    .label(label)
                    .help(help(*limit))
            }
            Oversize::Together { rules, largest, largest_bytes } => {
                let message = format!(
                    "the grammar is too large to compile as a whole: its first {} are over the limit together",
                    counted(*rules, "rule")
                );
                let limit = grouped(self.0.lowering_budget().bytes / MEBIBYTE);
                Diagnostic::new(Code::TooLarge, *span, message)
                    .label(format!("up to here, the compiled rules take more than {limit} MiB"))
                    .note(format!(
                        "the largest is rule `{largest}`, with about {} MiB",
                        grouped(largest_bytes.div_ceil(MEBIBYTE))
                    ))
                    .help(help(TooLarge::Memory))
            }
        }
    }

    pub(super) fn stopped(self, Stopped { rule, cause, .. }: &Stopped) -> String {
        let why = match cause {
            Oversize::Rule(limit) => format!("which is {}", self.over_limit(*limit)),
            Oversize::Together { .. } => {
                format!("where the rules together are {}", self.over_limit(TooLarge::Memory))
            }
        };
        format!("compiling stopped at rule `{rule}`, {why}")
    }

    pub fn no_omega(self, fault: &NoOmega) -> String {
        match fault {
            NoOmega::TooManyFeatures(count) => format!(
                "the {} that are mentioned have more bundles than the limit of {} segments allows",
                counted(*count, "feature"),
                grouped(limits::SEGMENTS)
            ),
            NoOmega::Refused(found @ Refusal { reason: Refused::Ambiguous { .. }, .. }) => {
                format!("over all bundles it is ambiguous: {}", refusal(found).message)
            }
            NoOmega::Refused(found) => format!("over all bundles, {}", refusal(found).message),
            NoOmega::Stopped(stopped) => format!("over all bundles, {}", self.stopped(stopped)),
        }
    }
}
