use super::{Error, Mapper, Pairs};
use crate::corpus;
use crate::render::Voice;
use serde::{Serialize, Serializer};
use std::fmt;

/// How well attested forms are predicted. It displays as the table of `phonc test --pairs`.
///
/// ```
/// use phonc::{Grammar, Pairs};
///
/// let mapper = Grammar::parse("symbols a d t\nrule devoicing: d -> t / _ #")?.mapper();
/// let pairs = Pairs::from_iter([("ad", "at"), ("da", "ta")]);
/// let score = mapper.score(&pairs)?;
/// assert_eq!((score.correct, score.misses().next().unwrap().predicted?), (1, "da".to_string()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Serialize)]
#[non_exhaustive]
pub struct Score<'a> {
    /// All the pairs.
    pub total: usize,
    /// Those whose attested form is predicted.
    pub correct: usize,
    /// Those whose underlying form has no output.
    pub unmapped: usize,
    /// Those for which a learned machine had to guess.
    pub guessed: usize,
    misses: Misses<'a>,
}

/// A pair whose attested form is not predicted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Miss {
    /// From 1.
    pub line: usize,
    /// The underlying form.
    pub input: String,
    /// The surface form that the pair has.
    pub attested: String,
    /// The one that the rules give.
    pub predicted: Result<String, Error>,
}

struct Misses<'a>(corpus::Score<'a>, Voice<'a>);

impl Misses<'_> {
    fn iter(&self) -> impl Iterator<Item = Miss> {
        self.0.misses().map(|(pair, predicted)| {
            let predicted = predicted.map_err(|unmapped| Error::in_text(&unmapped, &pair.input, self.1));
            Miss { line: pair.line, input: pair.input, attested: pair.output, predicted }
        })
    }
}

impl Serialize for Misses<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl Mapper {
    /// The pairs themselves decide whether their spaces separate segments.
    pub fn score<'a>(&'a self, pairs: &'a Pairs) -> Result<Score<'a>, Error> {
        let phonology = &self.phonology;
        let score = corpus::Score::new(&pairs.pairs, phonology.loaded.plain_engine(), &phonology.settings);
        let (total, correct, unmapped, guessed) =
            (score.total(), score.correct(), score.unmapped, score.guessed);
        phonology.unless_cancelled(Ok(Score {
            total,
            correct,
            unmapped,
            guessed,
            misses: Misses(score, phonology.voice()),
        }))
    }
}

impl Score<'_> {
    /// They are predicted again as they are asked for, since there may be too many to keep.
    pub fn misses(&self) -> impl Iterator<Item = Miss> {
        self.misses.iter()
    }
}

impl fmt::Display for Score<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.misses.1.score(f, &self.misses.0)
    }
}

impl fmt::Debug for Score<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Score")
            .field("total", &self.total)
            .field("correct", &self.correct)
            .finish_non_exhaustive()
    }
}
