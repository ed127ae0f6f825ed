//! A word followed through the rules.

use crate::fst::{Stuck, Symbol, Word};
use crate::limits;
use crate::phonology::{Choices, Segments};
use crate::runtime::{CUT, End, Layout, Route, Variants, Walk, fits_in_text};
use serde::Serialize;
use std::borrow::Cow;

/// A word's underlying form, its form after each rule, and its surface form. It displays as a table.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Derivation {
    /// The underlying form.
    pub input: String,
    /// Where there are syllables, that form as it is parsed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub parsed: Option<String>,
    /// One for each rule, unless the word could not be mapped.
    pub steps: Vec<Step>,
    /// `None` if the word could not be mapped.
    pub output: Option<String>,
    /// Which of the word's variants this is, from 1, if it has several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variant: Option<usize>,
    /// Whether this is the last variant that is shown, and the list is cut.
    #[serde(skip_serializing_if = "is_default")]
    pub is_cut: bool,
    /// The output as a step would show it, where it lacks the boundaries that the last step has.
    #[serde(skip)]
    shown_output: Option<String>,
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
    /// The sites at which an optional rule did not apply.
    #[serde(skip_serializing_if = "is_default")]
    pub skipped: usize,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Turns forms into text.
struct Writer<'a> {
    route: Route<'a>,
    layout: Layout,
    /// The bytes that one step may take.
    share: usize,
}

impl Writer<'_> {
    fn written(&self, form: &[Symbol], segments: &Segments) -> Result<Word, Stuck> {
        let mut written = self.route.write(form.to_vec(), segments)?;
        written.retain(|&symbol| self.layout.dots || Some(symbol) != self.route.dot());
        Ok(written)
    }

    fn shown(&self, form: &[Symbol], segments: &Segments) -> Result<String, Stuck> {
        Ok(self.briefly(&self.written(form, segments)?, segments))
    }

    fn briefly(&self, written: &[Symbol], segments: &Segments) -> String {
        let mut bytes = 0;
        let fitting = written.iter().take_while(|&&segment| {
            bytes += segments.brief(segment).len();
            bytes <= self.share
        });
        let shown: Vec<&str> = fitting.map(|&segment| segments.brief(segment)).collect();
        shown.join(if self.layout.spaced { " " } else { "" })
            + if shown.len() < written.len() { CUT } else { "" }
    }
}

impl Derivation {
    /// The output, with unnamed segments as the steps show them.
    pub(crate) fn brief_output(&self) -> Option<&str> {
        let shown = self.shown_output.as_ref().or(self.steps.last().map(|step| &step.output));
        let last = shown.filter(|form| !form.ends_with(CUT));
        self.output.as_ref().map(|output| last.unwrap_or(output).as_str())
    }

    pub(crate) fn failed(input: String) -> Derivation {
        Derivation {
            input,
            parsed: None,
            steps: Vec::new(),
            output: None,
            variant: None,
            is_cut: false,
            shown_output: None,
        }
    }

    /// The `choices` are those of the optional rules in turn. Without any, they apply at every site.
    pub(crate) fn along(
        route: Route,
        word: &[Symbol],
        mut choices: impl Iterator<Item = Choices>,
        layout: Layout,
        segments: &mut Cow<Segments>,
    ) -> Result<Derivation, Stuck> {
        let writer = Writer { route, layout, share: limits::DERIVATION_BYTES / route.rule_count().max(1) };
        let (mut form, mut steps) = (route.read(word, segments)?, Vec::<Step>::new());
        let parsed = route.dot().map(|_| writer.shown(&form, segments)).transpose()?;
        for place in 0..route.rule_count() {
            let mut choices = route.is_optional(place).then(|| choices.next()).flatten().unwrap_or_default();
            choices.rewind();
            let next = route.apply(place, &form, &mut choices, limits::WORD_SEGMENTS, segments)?;
            let changed = next != form;
            form = next;
            let output = match steps.last() {
                Some(before) if !changed => before.output.clone(),
                _ => writer.shown(&form, segments)?,
            };
            steps.push(Step {
                rule: route.name(place).to_string(),
                changed,
                output,
                skipped: choices.skipped(),
            });
        }
        let mut output = writer.written(&form, segments)?;
        // The steps keep their boundaries, since these explain why a rule applies.
        let mut shown_output = None;
        if !layout.boundaries {
            output.retain(|&symbol| !segments.is_morpheme_boundary(symbol));
            shown_output = Some(writer.briefly(&output, segments));
        }
        fits_in_text(&output, segments)?;
        let [input, output] = [word, &output].map(|form| segments.written(form, layout.spaced));
        Ok(Derivation { parsed, steps, output: Some(output), shown_output, ..Derivation::failed(input) })
    }

    /// One for each of the first variants, as long as they fit the limit on a derivation together.
    pub(crate) fn of_variants(
        route: Route,
        word: &[Symbol],
        layout: Layout,
        segments: &mut Cow<Segments>,
    ) -> Result<Variants<Derivation>, Stuck> {
        if layout.variants == 1 || !(0..route.rule_count()).any(|place| route.is_optional(place)) {
            let only = Derivation::along(route, word, std::iter::empty(), layout, segments)?;
            return Ok(Variants { forms: vec![only], end: End::Complete });
        }
        let (mut walk, mut forms, mut bytes) =
            (Walk::new(route, word, limits::WASTED_SEGMENTS), Vec::new(), 0);
        let end = loop {
            match walk.next(limits::WORD_SEGMENTS, segments)? {
                Ok(_) if forms.len() == layout.variants || bytes > limits::DERIVATION_BYTES => {
                    break End::Cut;
                }
                Ok(_) => forms.push(Derivation::along(route, word, walk.choices(), layout, segments)?),
                Err(end) => break end,
            }
            bytes += forms[forms.len() - 1]
                .steps
                .iter()
                .map(|step| size_of::<Step>() + step.output.len())
                .sum::<usize>();
        };
        let (count, is_cut) = (forms.len(), end != End::Complete);
        for (number, derivation) in (1..).zip(&mut forms).filter(|_| count > 1 || is_cut) {
            (derivation.variant, derivation.is_cut) = (Some(number), is_cut && number == count);
        }
        Ok(Variants { forms, end })
    }
}
