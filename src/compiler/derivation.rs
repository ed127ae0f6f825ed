//! A word followed through the rules.

use crate::fst::{Stuck, Symbol, Word};
use crate::limits;
use crate::lower::Cascade;
use crate::phonology::{Rule, Segments, reference};
use crate::runtime::fits_in_text;
use serde::Serialize;

/// Ends a form that is too long to be shown at every step.
const CUT: &str = "…";

/// A word's underlying form, its form after each rule, and its surface form. It displays as a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Derivation {
    /// The underlying form.
    pub input: String,
    /// One for each rule, unless the word could not be mapped.
    pub steps: Vec<Step>,
    /// `None` if the word could not be mapped.
    pub output: Option<String>,
}

/// What one rule makes of a word.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The rule's name.
    pub rule: String,
    /// Whether it changed the word.
    pub changed: bool,
    /// The form after it, with an unnamed segment shown briefly, as `t[+strident]`. One of many megabytes is cut short, and ends in `…`.
    pub output: String,
}

/// Keeps only the latest form as segments.
struct Recorder {
    derivation: Derivation,
    form: Word,
    spaced: bool,
    /// The bytes that one step may take.
    share: usize,
}

impl Recorder {
    fn new(word: &[Symbol], steps: usize, spaced: bool, segments: &Segments) -> Recorder {
        let derivation = Derivation::failed(segments.written(word, spaced));
        Recorder { derivation, form: word.to_vec(), spaced, share: limits::DERIVATION_BYTES / steps.max(1) }
    }

    fn shown(&self, form: &[Symbol], segments: &Segments) -> String {
        let mut bytes = 0;
        let fitting = form.iter().take_while(|&&segment| {
            bytes += segments.brief(segment).len();
            bytes <= self.share
        });
        let shown: Vec<&str> = fitting.map(|&segment| segments.brief(segment)).collect();
        shown.join(if self.spaced { " " } else { "" }) + if shown.len() < form.len() { CUT } else { "" }
    }

    fn record(&mut self, rule: &str, form: Word, segments: &Segments) {
        let changed = form != self.form;
        let output = match self.derivation.steps.last() {
            Some(before) if !changed => before.output.clone(),
            _ => self.shown(&form, segments),
        };
        self.derivation.steps.push(Step { rule: rule.to_string(), changed, output });
        self.form = form;
    }

    fn finish(self, segments: &Segments) -> Result<Derivation, Stuck> {
        fits_in_text(&self.form, segments)?;
        Ok(Derivation { output: Some(segments.written(&self.form, self.spaced)), ..self.derivation })
    }
}

impl Derivation {
    /// The output, with unnamed segments as the steps show them.
    pub(crate) fn brief_output(&self) -> Option<&str> {
        let last = self.steps.last().map(|step| &step.output).filter(|form| !form.ends_with(CUT));
        self.output.as_ref().map(|output| last.unwrap_or(output).as_str())
    }

    pub(crate) fn failed(input: String) -> Derivation {
        Derivation { input, steps: Vec::new(), output: None }
    }

    pub(crate) fn compiled(cascade: &Cascade, word: &[Symbol], spaced: bool) -> Result<Derivation, Stuck> {
        let mut recorder = Recorder::new(word, cascade.stages.len(), spaced, &cascade.segments);
        for stage in &cascade.stages {
            recorder.record(&stage.name, stage.apply(&recorder.form)?, &cascade.segments);
        }
        recorder.finish(&cascade.segments)
    }

    pub(crate) fn interpreted(
        rules: &[Rule],
        word: &[Symbol],
        segments: &mut Segments,
        spaced: bool,
    ) -> Result<Derivation, Stuck> {
        let mut recorder = Recorder::new(word, rules.len(), spaced, segments);
        for rule in rules {
            let form = reference::apply(rule, &recorder.form, segments).ok_or(Stuck::TooLong)?;
            recorder.record(&rule.name, form, segments);
        }
        recorder.finish(segments)
    }
}
