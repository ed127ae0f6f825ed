use super::{Error, Iosl, Phonology, Sides, Tiers};
use crate::classify::Verdict;
use crate::compiler::Loaded;
use crate::evidence::{Domain, Effect, Subject, effects};
use crate::phonology::RuleId;
use crate::render::evidence::{self, Evidence};
use crate::render::fragments;
use serde::Serialize;
use std::fmt;

/// A verdict with its proof. It displays as `phonc explain` prints it.
///
/// ```
/// use phonc::{Grammar, Question};
///
/// let explanation = Grammar::parse("symbols a b c\nrule r: a -> b / c []* _")?.explain()?;
/// let isl = explanation.evidence.iter().find(|evidence| evidence.question == Question::Isl).unwrap();
/// assert!(explanation.verdict.is_non_local() && isl.witness.len() == 2 && isl.stretch.is_some());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The rules that it is about.
    pub rules: Vec<String>,
    /// How many segments they were classified over.
    pub symbols: usize,
    /// Where there are syllables, which function it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub domain: Option<Domain>,
    /// The answers.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// The tiers on which it is local, if it is not so among all segments.
    pub tiers: Tiers,
    /// Whether a window over input and output together is enough.
    pub iosl: Iosl,
    /// Set if it is subsequential from neither end.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sides: Option<Sides>,
    /// What supports each answer.
    pub evidence: Vec<Evidence>,
    /// For one rule of a grammar, what it does to each segment.
    pub effects: Vec<Effect>,
}

impl Explanation {
    pub(super) fn of(phonology: &Phonology) -> Result<Explanation, Error> {
        let budget = phonology.settings.budget();
        let subject = match phonology.compiled()?.stages.len() {
            1 => Subject::rule(&phonology.loaded, RuleId::FIRST, budget),
            _ => Subject::whole(&phonology.loaded, budget),
        };
        Explanation::of_subject(phonology, &subject)
    }

    pub(super) fn of_subject(phonology: &Phonology, subject: &Subject) -> Result<Explanation, Error> {
        let (budget, voice, is_parse) =
            (phonology.settings.budget(), phonology.voice(), subject.domain == Some(Domain::Parse));
        let found = subject.explanation(budget).map_err(|fault| Error::internal(&fault, voice))?;
        Ok(Explanation {
            rules: phonology.rule_names().into_iter().filter(|_| !is_parse).map(str::to_string).collect(),
            domain: subject.domain,
            symbols: subject.alphabet.size(),
            verdict: subject.classification.verdict,
            tiers: Tiers::of(&found.judgement),
            iosl: Iosl::of(found.judgement.both_tapes),
            sides: Sides::of(&found.judgement),
            evidence: voice.evidence(&found),
            effects: match &phonology.loaded {
                Loaded::Grammar(grammar) if grammar.rules().len() == 1 && !is_parse => {
                    effects(grammar, RuleId::FIRST, phonology.settings.lowering_budget())
                }
                _ => Vec::new(),
            },
        })
    }

    /// As it displays, in HTML that has no styles of its own.
    pub fn html(&self) -> String {
        fragments::explanation(&self.title(), &self.evidence, &self.effects).into_string()
    }

    fn title(&self) -> String {
        evidence::title(&self.rules, self.domain == Some(Domain::Parse), self.symbols, self.verdict)
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&evidence::explanation(&self.title(), &self.evidence, &self.effects))
    }
}
