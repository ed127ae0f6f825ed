use crate::render::statistics;
use serde::Serialize;
use std::fmt;

/// How many words each rule has changed. It displays as `phonc apply --stats` prints it.
///
/// ```
/// let grammar = phonc::Grammar::parse("symbols a d t\nrule devoicing: d -> t / _ #\nrule loss: t -> ∅ / # _")?;
/// let mapper = grammar.mapper().counting();
/// mapper.apply_all(["dad", "ada", "ad"])?;
/// let found = mapper.statistics().unwrap();
/// assert_eq!((found.words, found.changed), (3, vec![("devoicing".to_string(), 2), ("loss".to_string(), 0)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Statistics {
    /// The words that had an output. One that comes twice counts twice.
    pub words: usize,
    /// Each rule in order, with the number of them that it changed.
    pub changed: Vec<(String, usize)>,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        statistics::lines(self.words, &self.changed).iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}
