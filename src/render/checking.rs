//! The outcome of checking and testing a grammar: its messages, and the notes under the verdicts.

use super::diagnostic::{Diagnostic, Remedy, cap_errors};
use super::lowering::wanted;
use super::table::aligned;
use super::verdicts::{OPTIONAL_NOTE, PARTIAL_NOTE, SYLLABLES_NOTE, own_tiers, rows};
use super::words::{self, counted, listed, quoted};
use super::{Voice, derivation};
use crate::compiler::Grammar;
use crate::diagnostic::{Code, Example, Sources, Span};
use crate::limits;
use crate::lint::{Checked, FailedTest, Finding, Skipped, Unchecked};
use crate::runtime::{End, PassSize};
use crate::settings::Term;

/// With more rules than this, the derivation of a failed test leaves out those that did nothing.
const MANY_RULES: usize = 20;

pub const COVERED: &str =
    "without an inventory, this covers the segments that are declared or named in a rule";

/// For instance "one minimal subsequential transducer (173 states left to right)".
pub fn describe_passes(passes: &[PassSize]) -> String {
    let describe = |pass: &PassSize| {
        let registers = if pass.registers > 0 {
            format!(" with {}", counted(pass.registers, "register"))
        } else {
            String::new()
        };
        format!("{}{registers} {}", counted(pass.states, "state"), pass.direction.reading())
    };
    match passes {
        [only] => format!("one minimal subsequential transducer ({})", describe(only)),
        _ => format!("{} ({})", counted(passes.len(), "pass"), listed(passes.iter().map(describe), "and")),
    }
}

/// The rows of the table of verdicts; none if nothing was classified.
pub fn verdict_rows(checked: &Checked) -> Vec<Vec<String>> {
    checked.cascade.as_ref().map(|_| rows(&checked.all_judgements())).unwrap_or_default()
}

pub fn table_of_verdicts(rows: &[Vec<String>], notes: &[String]) -> String {
    let table = (!rows.is_empty()).then(|| aligned(rows, "  ").join("\n") + "\n");
    table.iter().chain(notes).map(|line| format!("{line}\n")).collect()
}

pub fn test_totals(passed: usize, failed: usize) -> String {
    format!("{passed} passed, {failed} failed")
}

/// Variants as a `test` line lists them.
fn as_tested<'a>(forms: impl Iterator<Item = &'a String>) -> String {
    forms.map(|form| format!("\"{form}\"")).collect::<Vec<_>>().join(" ~ ")
}

fn failed_test(
    FailedTest { test, outputs, brief, derivations, slip }: FailedTest,
    rule_names: &[&str],
) -> Diagnostic {
    let is_long = rule_names.len() > MANY_RULES;
    let lines = derivation::plain(derivation::rows(rule_names, &derivations, is_long));
    let table: String = lines.iter().map(|line| format!("\n  {line}")).collect();
    let message = format!(
        "\"{}\" gives {}{}, not {}",
        test.input.text,
        as_tested(brief.iter()),
        if outputs.end == End::Complete { "" } else { " ~ …" },
        as_tested(test.expected.iter().map(|form| &form.text))
    );
    Diagnostic::new(
        Code::FailedTest,
        test.expected[0].span.to(test.expected[test.expected.len() - 1].span),
        message,
    )
    .label("expected")
    .note(format!("the derivation{}:{table}", if is_long { ", by the rules that change it" } else { "" }))
    .maybe_help(slip.map(|slip| words::slip(slip, "the test")))
    .witness(vec![Example { input: test.input.text.clone(), output: outputs.joined(false) }])
}

/// A rule may be non-local only because it does not say what was meant. An `expect` line would then
/// endorse the mistake, so the warning first offers the fixes for the rule's likely intent.
fn put_intent_first(diagnostics: &mut [Diagnostic], rule: Span, sources: &Sources) {
    let doubts =
        diagnostics.iter().filter(|found| found.code == Code::LikelyIntent && rule.contains(found.span));
    let fixes: Vec<Remedy> = doubts.filter_map(|doubt| doubt.remedies(sources).into_iter().next()).collect();
    let non_local =
        diagnostics.iter_mut().find(|found| found.code == Code::NonLocal && rule.contains(found.span));
    if let Some(warning) = non_local
        && !fixes.is_empty()
    {
        warning
            .notes
            .push("this rule may not say what was meant; see its `likely-intent` warning first.".to_string());
        warning.fixes.splice(..0, fixes);
    }
}

impl Voice<'_> {
    /// All that loading and checking found, in the order of their places.
    pub fn messages(self, grammar: &Grammar, checked: &Checked) -> Vec<Diagnostic> {
        let sources = &grammar.resolved.sources;
        let mut diagnostics = self.loading(grammar);
        diagnostics.extend(checked.findings.iter().map(|found| self.finding(found, sources)));
        let mut diagnostics = wanted(diagnostics, grammar);
        for found in &checked.findings {
            if let Finding::NonLocalRule { advice, .. } = &found.what {
                put_intent_first(&mut diagnostics, advice.span, sources);
            }
        }
        diagnostics
    }

    /// An error for each failure, up to the limits. They are worded as they come, since they can be large.
    pub fn failed_tests<'t>(
        self,
        failures: impl Iterator<Item = FailedTest<'t>>,
        rule_names: &[&str],
    ) -> Vec<Diagnostic> {
        let (mut errors, mut bytes) = (Vec::new(), 0);
        for failure in failures.take(limits::ERRORS + 1) {
            let mut error = failed_test(failure, rule_names);
            bytes += error.notes.iter().map(String::len).sum::<usize>();
            if !errors.is_empty() && bytes > limits::DERIVATION_BYTES {
                error.notes = vec![format!(
                    "there is no room for more derivations; {} shows this one",
                    self.name(Term::Trace)
                )];
            }
            errors.push(error);
        }
        cap_errors(&mut errors);
        errors
    }

    pub fn why_skipped(self, reason: &Skipped) -> String {
        match reason {
            Skipped::Limit(limit) => self.over_limit(*limit),
            Skipped::StoppedAt(rule) => format!("compiling stopped at rule `{rule}`"),
        }
    }

    pub fn unchecked(self, Unchecked { lint, rules, reason, .. }: &Unchecked) -> String {
        let codes = listed(lint.codes().iter().map(|code| quoted(code.name())), "or");
        format!(
            "not checked for {codes}, in {}: {}",
            listed(rules.iter().map(quoted), "and"),
            self.why_skipped(reason)
        )
    }

    pub fn notes(self, checked: &Checked) -> Vec<String> {
        let mut notes = Vec::from_iter(checked.partial.then(|| PARTIAL_NOTE.to_string()));
        notes.extend(checked.rules.iter().any(|rule| rule.is_optional).then(|| OPTIONAL_NOTE.to_string()));
        notes.extend(checked.parse.as_ref().map(|_| SYLLABLES_NOTE.to_string()));
        notes.extend(checked.is_open.then(|| COVERED.to_string()));
        notes.extend(checked.cascade.as_ref().and_then(own_tiers));
        notes.extend(self.what_is_unknown(&checked.all_judgements()));
        notes.extend(checked.unchecked.iter().map(|unchecked| self.unchecked(unchecked)));
        notes.extend(
            (!checked.passes.is_empty())
                .then(|| format!("`apply` runs {}", describe_passes(&checked.passes))),
        );
        notes
    }
}
