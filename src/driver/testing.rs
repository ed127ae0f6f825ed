//! A grammar's `test` lines.

use super::Grammar;
use super::derivation::{self, Derivation};
use crate::diagnostic::{Code, Diagnostic, Example, cap_errors};
use crate::fst::Word;
use crate::limits;
use crate::resolve::Test;
use crate::text::nfd;

/// How much of a failed test is shown: its output beyond the expected length, and its derivations.
const SHOWN_BYTES: usize = 10_000;
const SHOWN_WORDS: usize = 12;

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
        // No more than this can be what the test expects, however it is normalised.
        let longest = 4 * test.expected.text.len() + SHOWN_BYTES;
        let (mut derivations, mut output) = (Vec::new(), String::new());
        for (index, word) in test.words.iter().enumerate() {
            let derivation = self.derive(word);
            output.extend([
                if index > 0 { " " } else { "" },
                derivation.output.as_deref().unwrap_or(crate::runtime::UNMAPPED),
            ]);
            if output.len() > longest + index {
                output.replace_range(output.floor_char_boundary(longest).., "…");
                break;
            }
            derivations.extend((index < SHOWN_WORDS).then_some(derivation));
        }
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

    /// How many tests fail, and an error for each of them up to the limits.
    pub fn failed_tests(&self) -> (usize, Vec<Diagnostic>) {
        let (mut failed, mut errors, mut bytes) = (0, Vec::new(), 0);
        for mut error in self.resolved.tests.iter().filter_map(|test| self.run_test(test)) {
            failed += 1;
            bytes += error.notes.iter().map(String::len).sum::<usize>();
            if failed > 1 && bytes > limits::DERIVATION_BYTES {
                error.notes =
                    vec!["there is no room for more derivations; `apply --trace` shows this one".to_string()];
            }
            errors.extend((failed <= limits::ERRORS + 1).then_some(error));
        }
        cap_errors(&mut errors);
        (failed, errors)
    }
}
