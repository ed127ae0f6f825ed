use super::{Error, Phonology};
use crate::classify::Verdict;
use crate::evidence::Subject;
use crate::render::evidence::{self, Evidence};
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
    /// The answers.
    #[serde(flatten)]
    pub verdict: Verdict,
    /// What supports each.
    pub evidence: Vec<Evidence>,
}

impl Explanation {
    pub(super) fn of(phonology: &Phonology) -> Result<Explanation, Error> {
        let (budget, voice) = (phonology.settings.budget(), phonology.voice());
        let subject = Subject::whole(phonology.compiled()?, phonology.loaded.rules(), budget);
        let found = subject.explanation(budget).map_err(|fault| Error::internal(&fault, voice))?;
        Ok(Explanation {
            rules: phonology.rule_names().into_iter().map(str::to_string).collect(),
            symbols: subject.alphabet.size(),
            verdict: subject.classification.verdict,
            evidence: voice.evidence(&found),
        })
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&evidence::explanation(&self.rules, self.symbols, self.verdict, &self.evidence))
    }
}
