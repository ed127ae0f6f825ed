use super::{Error, ErrorKind, Iosl, Messages, Sides, TierAnswer, Tiers};
use crate::classify::Verdict;
use crate::compiler;
use crate::diagnostic::{Code, Sources, Span};
use crate::evidence::{self, Domain, Size};
use crate::lint::{self, Checked, Space};
use crate::render::diagnostic::Diagnostic;
use crate::render::fragments;
use crate::render::{Voice, checking, verdicts};
use crate::runtime::PassSize;
use crate::text::nfd;
use serde::Serialize;
use std::fmt;

/// What a check found. It displays as the table of `phonc check`, and serialises as its JSON.
///
/// ```
/// use phonc::{Answer, Grammar, TierAnswer};
///
/// let report = Grammar::parse("symbols n d a\nrule r: d -> n / n []* _")?.check();
/// assert_eq!(report.rule("r").map(|verdict| verdict.isl()), Some(Answer::No));
/// assert!(matches!(&report.judgements().next().unwrap().tier, TierAnswer::Yes(tier) if tier.members == ["n", "d"]));
/// assert_eq!(report.messages().iter().next().map(|warning| warning.code), Some("non-local"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct Report {
    #[serde(skip_serializing_if = "Option::is_none")]
    syllables: Option<Judgement>,
    rules: Vec<Judgement>,
    cascade: Option<Judgement>,
    passes: Vec<PassSize>,
    partial: bool,
    notes: Vec<String>,
    unchecked: Vec<Unchecked>,
    #[serde(rename = "diagnostics")]
    messages: Messages,
    #[serde(skip)]
    rows: Vec<Vec<String>>,
}

/// All that a [`Report`] says of one rule, or of the cascade. It displays as the verdict and tier in a few words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The rule's name, or `cascade`.
    pub name: String,
    /// How local it is.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The tier that a phonologist would write. One is sought only for what is non-local.
    pub tier: TierAnswer,
    /// That and the others.
    pub tiers: Tiers,
    /// Whether a window over input and output together is enough.
    pub iosl: Iosl,
    /// Set if it is subsequential from neither end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sides: Option<Sides>,
    /// How many segments it was classified over, if it was.
    pub symbols: Option<usize>,
    /// Whether a rule is optional. The verdict is then that of the obligatory rule.
    #[serde(rename = "optional", skip_serializing_if = "std::ops::Not::not")]
    pub is_optional: bool,
    /// Where there are syllables, which function it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub domain: Option<Domain>,
    /// Over omega, a rule's machine before minimisation.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unminimized: Option<Size>,
    #[serde(skip)]
    summary: String,
}

/// Warnings that a limit kept from being looked for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Unchecked {
    /// Their codes.
    pub codes: Vec<&'static str>,
    /// The rules that might have had them.
    pub rules: Vec<String>,
    /// The limit, in words.
    pub reason: String,
}

pub(super) fn judgement(found: &evidence::Judgement) -> Judgement {
    let (tier, tiers, iosl) = (TierAnswer::of(found), Tiers::of(found), Iosl::of(found.both_tapes));
    let evidence::Judgement { verdict, symbols, is_optional, domain, unminimized, .. } = *found;
    Judgement {
        name: found.name.clone(),
        verdict,
        tier,
        tiers,
        iosl,
        sides: Sides::of(found),
        symbols,
        is_optional,
        domain,
        unminimized,
        summary: verdicts::summary(found),
    }
}

impl Report {
    pub(super) fn of_grammar(grammar: &compiler::Grammar, space: Space, voice: Voice) -> Report {
        Report::of_checked(grammar, &lint::check(grammar, space, voice.0), voice)
    }

    pub(super) fn of_checked(grammar: &compiler::Grammar, checked: &Checked, voice: Voice) -> Report {
        Report::new(
            checked,
            Messages::new(voice.messages(grammar, checked), &grammar.resolved.sources),
            voice,
        )
    }

    pub(super) fn new(checked: &Checked, messages: Messages, voice: Voice) -> Report {
        let unchecked = |skipped: &lint::Unchecked| Unchecked {
            codes: skipped.lint.codes().iter().map(|code| code.name()).collect(),
            rules: skipped.rules.clone(),
            reason: voice.why_skipped(&skipped.reason),
        };
        Report {
            syllables: checked.parse.as_ref().map(judgement),
            rules: checked.rules.iter().map(judgement).collect(),
            cascade: checked.cascade.as_ref().map(judgement),
            passes: checked.passes.clone(),
            partial: checked.partial,
            notes: voice.notes(checked),
            unchecked: checked.unchecked.iter().map(unchecked).collect(),
            messages,
            rows: checking::verdict_rows(checked),
        }
    }

    /// The report on a grammar that could not be loaded. It has the errors, and no verdicts.
    pub fn of_error(error: &Error) -> Report {
        let messages = match error.kind() {
            ErrorKind::Grammar => error.messages().clone(),
            kind => {
                let mut sources = Sources::default();
                sources.add(if let ErrorKind::Unreadable { file } = kind { file } else { "" }, String::new());
                Messages::new(
                    [Diagnostic::new(Code::Unreadable, Span::default(), error.to_string())],
                    &sources.into(),
                )
            }
        };
        Report::new(&Checked::default(), messages, Voice(&Default::default()))
    }

    /// Each rule's name and verdict, in the grammar's order.
    pub fn rules(&self) -> impl Iterator<Item = (&str, Verdict)> {
        self.rules.iter().map(|rule| (rule.name.as_str(), rule.verdict))
    }

    /// The verdict on the rule of this name.
    pub fn rule(&self, name: &str) -> Option<Verdict> {
        self.rules().find(|rule| nfd(rule.0) == nfd(name)).map(|rule| rule.1)
    }

    /// The verdict on all the rules together.
    pub fn cascade(&self) -> Verdict {
        self.cascade.as_ref().map_or(Verdict::UNKNOWN, |cascade| cascade.verdict)
    }

    /// The verdict on the parse into syllables, if there is a `syllables` block.
    pub fn syllables(&self) -> Option<&Judgement> {
        self.syllables.as_ref()
    }

    /// The verdicts with their tiers: on each rule, and then on the cascade.
    pub fn judgements(&self) -> impl Iterator<Item = &Judgement> {
        self.rules.iter().chain(&self.cascade)
    }

    /// The passes that map a word; none if a rule is too large to compile.
    pub fn passes(&self) -> &[PassSize] {
        &self.passes
    }

    /// Whether it is a learned machine that has no output for some words.
    pub fn is_partial(&self) -> bool {
        self.partial
    }

    /// What a limit kept from being checked.
    pub fn unchecked(&self) -> &[Unchecked] {
        &self.unchecked
    }

    /// The warnings, and an error for each false `expect` line.
    pub fn messages(&self) -> &Messages {
        &self.messages
    }

    /// The remarks under the table of `phonc check`: among them, what a limit left unknown or unchecked.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }

    /// As it displays, in HTML that has no styles of its own.
    pub fn html(&self) -> String {
        fragments::verdicts(&self.rows, &self.notes).into_string()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&checking::table_of_verdicts(&self.rows, &self.notes))
    }
}

impl fmt::Display for Judgement {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.summary)
    }
}
