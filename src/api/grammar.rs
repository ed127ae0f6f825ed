use super::machine::map_text;
use super::{Error, ErrorKind, Explanation, Machine, Messages, Phonology, Report};
use crate::compiler::{self, Loaded};
use crate::lint::{self, Space};
use crate::overview::Overview;
use crate::render::diagnostic::Diagnostic;
use crate::render::{Voice, checking, failures};
use crate::resolve::ReadFile;
use crate::settings::Settings;
use serde::Serialize;
use std::ops::Deref;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

/// A grammar without errors. It has the methods of a [`Phonology`], and those that need the rules' text.
///
/// ```
/// let grammar = phonc::Grammar::parse(
///     r#"use ipa
///        rule devoicing: [-sonorant] -> [-voice] / _ #
///        test "tad" -> "tat""#,
/// )?;
/// assert_eq!(grammar.test()?, 1);
/// assert_eq!(grammar.compile()?.apply("bad")?, grammar.interpret("bad")?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    pub(super) phonology: Phonology,
    pub(super) rules: Arc<compiler::Grammar>,
}

/// What became of a grammar's `test` and `expect` lines. It displays as "3 passed, 0 failed".
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Tests {
    /// The `test` lines that hold.
    pub passed: usize,
    /// Those that do not.
    pub failed: usize,
    /// An error for each failed test, and then for each false `expect` line.
    #[serde(rename = "diagnostics")]
    pub messages: Messages,
}

/// The errors of the file at `path`, or the one message that it is for another tool.
pub(super) fn unless_of_other_tool(path: &str, errors: Messages) -> Messages {
    match Error::of_other_tool(path) {
        Some(error) => Report::of_error(&error).messages().clone(),
        None => errors,
    }
}

impl Grammar {
    /// Reads a grammar that names no files. The standard library is available.
    pub fn parse(source: &str) -> Result<Grammar, Messages> {
        Grammar::load("grammar.phon", source.as_bytes(), |_| Err(io::Error::other(failures::NO_FILES)))
    }

    /// Reads the grammar at `path` from `source`, in UTF-8 or UTF-16. `read` fetches what it imports,
    /// and is given paths relative to `path`; `|path| std::fs::read(path)` will do. To load with other
    /// settings than the default, use [`Phonology::load`].
    pub fn load(
        path: &str,
        source: &[u8],
        read: impl Fn(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<Grammar, Messages> {
        Grammar::load_with(path, source, &read, &Settings::default())
            .map_err(|messages| unless_of_other_tool(path, messages))
    }

    pub(super) fn load_with(
        path: &str,
        source: &[u8],
        read: ReadFile,
        settings: &Settings,
    ) -> Result<Grammar, Messages> {
        Grammar::checked(path, compiler::Grammar::load(path, source, read, settings), settings)
    }

    pub(super) fn checked(
        path: &str,
        rules: compiler::Grammar,
        settings: &Settings,
    ) -> Result<Grammar, Messages> {
        let rules = Arc::new(rules);
        if rules.has_errors() {
            return Err(Messages::new(Voice(settings).loading(&rules), &rules.resolved.sources));
        }
        let loaded = Loaded::Grammar(rules.clone());
        Ok(Grammar {
            phonology: Phonology { name: path.to_string(), loaded, settings: settings.clone() },
            rules,
        })
    }

    /// The same grammar, with other settings for the work from here on.
    pub fn with_settings(&self, settings: &Settings) -> Grammar {
        Grammar { phonology: self.phonology.with_settings(settings), rules: self.rules.clone() }
    }

    /// Classifies each rule and the cascade, and finds every warning, as `phonc check` does.
    pub fn check(&self) -> Report {
        self.phonology.check()
    }

    /// The warnings that need no classification, and so come at once. `phonc test` and `phonc apply` show them.
    pub fn warnings(&self) -> Messages {
        let (voice, sources) = (self.voice(), &self.rules.resolved.sources);
        let findings = lint::quick_check(&self.rules, &self.settings);
        let mistakes = self.rules.mistakes.iter().map(|found| voice.mistake(found));
        let warnings = mistakes.chain(findings.iter().map(|found| voice.finding(found, sources)));
        self.messages(crate::render::wanted(warnings.collect(), &self.rules))
    }

    /// Like [`Grammar::check`], but nothing is classified that no `expect` line names, and the report has no verdicts.
    pub fn check_without_verdicts(&self) -> Report {
        Report::of_checked(
            &self.rules,
            &lint::check_without_verdicts(&self.rules, &self.settings),
            self.voice(),
        )
    }

    /// Like [`Grammar::check`], but over every bundle of the features that a rule mentions.
    pub fn check_over_omega(&self) -> Report {
        Report::of_grammar(&self.rules, Space::Omega, self.voice())
    }

    /// Like [`Phonology::explain`], but over every bundle of the features that the rules mention.
    pub fn explain_over_omega(&self) -> Result<Explanation, Error> {
        let omega = self.rules.over_omega(0..self.rules.rules().len(), &self.settings).map_err(|fault| {
            let kind = if let compiler::NoOmega::Refused(_) = fault {
                ErrorKind::Unsupported
            } else {
                ErrorKind::Limit
            };
            Error::new(kind, self.voice().no_omega(&fault))
        });
        self.holding(Loaded::Grammar(self.unless_cancelled(omega)?.into())).explain()
    }

    /// Runs the `test` lines. Gives their number, or an error for each that fails.
    pub fn test(&self) -> Result<usize, Messages> {
        match self.failed_tests(|| true) {
            (0, _) => Ok(self.rules.resolved.tests.len()),
            (_, errors) => Err(self.messages(errors)),
        }
    }

    /// Runs the `test` lines and checks the `expect` lines, as `phonc test` does.
    pub fn run_tests(&self) -> Result<Tests, Error> {
        let (failed, errors) = self.failed_tests(|| !self.settings.is_cancelled());
        let messages = self.messages(errors.into_iter().chain(self.refuted()));
        self.unless_cancelled(Ok(Tests {
            passed: self.rules.resolved.tests.len() - failed,
            failed,
            messages,
        }))
    }

    /// An error for each `expect` line that is false or undecided. Only what they name is classified.
    pub fn false_expectations(&self) -> Messages {
        self.messages(self.refuted())
    }

    /// Compiles the cascade. This fails only for a rule that is too large. If it is cancelled, the
    /// machine is right, but may make more passes than it needs.
    pub fn compile(&self) -> Result<Machine, Messages> {
        self.compiled().map_err(|error| error.messages().clone())?;
        let machine =
            compiler::Machine::new(self.rules.plan(&self.settings), Some(self.rules.rules().to_vec()));
        Ok(Machine::new(&self.name, machine, &self.settings))
    }

    /// Like [`Machine::apply`], but by the slow and simple reference interpreter.
    pub fn interpret(&self, text: &str) -> Result<String, Error> {
        map_text(self, text)
    }

    /// The page of `phonc report`: the chart, rules, verdicts, pictures, interactions and tests.
    pub fn html(&self) -> Result<String, Error> {
        self.compiled()?;
        let overview =
            Overview::of(&self.rules, &self.settings).map_err(|fault| Error::internal(&fault, self.voice()));
        let failed = lint::failed_tests(&self.rules, || !self.settings.is_cancelled()).count();
        let (overview, title) =
            (self.unless_cancelled(overview)?, Path::new(&self.name).file_name().unwrap_or_default());
        Ok(self.voice().page(
            &title.to_string_lossy(),
            &self.rules,
            &overview,
            failed,
            lint::tested_words(&self.rules),
        ))
    }

    fn failed_tests(&self, goes_on: impl Fn() -> bool) -> (usize, Vec<Diagnostic>) {
        let mut failures = lint::failed_tests(&self.rules, goes_on);
        let errors = self.voice().failed_tests(failures.by_ref(), &self.rule_names());
        (errors.len() + failures.count(), errors)
    }

    fn refuted(&self) -> Vec<Diagnostic> {
        let findings = lint::false_expectations(&self.rules, self.settings.budget());
        findings.iter().map(|found| self.voice().finding(found, &self.rules.resolved.sources)).collect()
    }

    fn messages(&self, diagnostics: impl IntoIterator<Item = Diagnostic>) -> Messages {
        Messages::new(diagnostics, &self.rules.resolved.sources)
    }
}

impl Deref for Grammar {
    type Target = Phonology;

    fn deref(&self) -> &Phonology {
        &self.phonology
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Grammar").field(&self.phonology).finish()
    }
}

impl fmt::Display for Tests {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&checking::test_totals(self.passed, self.failed))
    }
}
