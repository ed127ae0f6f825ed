//! A grammar's `test` lines.

use super::Grammar;
use super::derivation::{self, Derivation};
use crate::diagnostic::{Code, Diagnostic, Example};
use crate::fst::Word;
use crate::resolve::Test;
use crate::text::nfd;

impl Grammar {
    pub fn rule_names(&self) -> Vec<&str> {
        self.rules().iter().map(|rule| rule.name.as_str()).collect()
    }

    pub fn derive(&self, word: &Word) -> Derivation {
        let derived = match self.too_large() {
            None => Derivation::compiled(&self.cascade, word, false),
            Some(_) => Derivation::interpreted(self.rules(), word, &mut self.cascade.segments.clone(), false),
        };
        derived.unwrap_or_else(|_| Derivation::failed(&self.cascade.segments.spell(word)))
    }

    /// An error, with its derivation, if the test fails.
    pub fn run_test(&self, test: &Test) -> Option<Diagnostic> {
        let derivations: Vec<Derivation> = test.words.iter().map(|word| self.derive(word)).collect();
        let output = derivations
            .iter()
            .map(|derivation| derivation.output.as_deref().unwrap_or(crate::runtime::UNMAPPED))
            .collect::<Vec<_>>()
            .join(" ");
        let expected = if test.expected.text == "∅" { "" } else { &test.expected.text };
        if nfd(&output).split_whitespace().eq(nfd(expected).split_whitespace()) {
            return None;
        }
        let table: String = derivation::plain(derivation::rows(&self.rule_names(), &derivations))
            .iter()
            .map(|line| format!("\n  {line}"))
            .collect();
        let alike = |&(a, b): &(char, char)| a != b && crate::text::lookalikes(a).any(|c| c == b);
        let slip = nfd(expected).chars().zip(nfd(&output).chars()).find(|(a, b)| a != b).filter(alike);
        let help = slip.map(|(a, b)| {
            format!(
                "the test has {} where the output has {}",
                crate::text::describe(a),
                crate::text::describe(b)
            )
        });
        let message = format!("\"{}\" gives \"{output}\", not \"{}\"", test.input.text, test.expected.text);
        let error = Diagnostic::new(Code::FailedTest, test.expected.span, message)
            .label("expected")
            .note(format!("the derivation:{table}"));
        Some(error.maybe_help(help).witness(vec![Example { input: test.input.text.clone(), output }]))
    }

    pub fn failed_tests(&self) -> Vec<Diagnostic> {
        self.resolved.tests.iter().filter_map(|test| self.run_test(test)).collect()
    }
}
