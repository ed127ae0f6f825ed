//! Why no machine was learned, and what to do about it.

use super::data::{Cited, Data};
use crate::fst::{Symbol, TooLarge, Word};

/// How many inputs the data is said to lack.
const MOST_WANTED: usize = 5;
const WANTED_PER_PREFIX: usize = 2;

#[derive(Clone, Debug)]
pub enum NotLearned {
    TooLarge(TooLarge),
    Misfit(Box<Misfit>),
}

/// No machine of the learner's form fits the data.
#[derive(Clone, Debug)]
pub struct Misfit {
    /// The widest window that was tried to the end.
    pub widest: usize,
    /// The limit at which the next was given up, if that could have helped.
    pub then: Option<TooLarge>,
    /// The window that the rest is about.
    pub k: usize,
    /// Two pairs that clash, or one that the shorter ones do not account for.
    pub pairs: Vec<Cited>,
    /// Whether the data fits k, and only has gaps.
    pub is_insufficient: bool,
    /// Inputs whose pairs might settle it.
    pub wanted: Vec<String>,
}

/// Why one window fails.
#[derive(Clone, Debug)]
pub enum Refusal {
    /// No machine of the learner's form fits both examples. They are one example if the data
    /// simply has nothing to say about it. `thin` is a prefix on which more data may settle it.
    Clash {
        examples: [usize; 2],
        thin: Option<Word>,
    },
    TooLarge(TooLarge),
}

impl From<TooLarge> for Refusal {
    fn from(limit: TooLarge) -> Refusal {
        Refusal::TooLarge(limit)
    }
}

/// Short inputs that the learner relies on for this prefix, and that the data lacks.
fn missing_around(prefix: &[Symbol], data: &Data) -> Vec<Word> {
    let first_from = |word: &[Symbol]| {
        let at = data.examples.partition_point(|example| &example.input[..] < word);
        data.examples.get(at).map(|example| &example.input[..])
    };
    let itself = (first_from(prefix) != Some(prefix)).then(|| prefix.to_vec());
    let longer = data.alphabet.iter().map(|next| [prefix, &[next]].concat());
    let unseen = longer.filter(|word| first_from(word).is_none_or(|input| !input.starts_with(word)));
    itself.into_iter().chain(unseen.take(WANTED_PER_PREFIX)).collect()
}

fn to_add(examples: [usize; 2], thin: Option<&Word>, k: usize, data: &Data) -> Vec<Word> {
    let inputs = examples.map(|example| &data.examples[example].input[..]);
    let windows = inputs
        .into_iter()
        .flat_map(|input| (0..=input.len()).rev().map(move |end| &input[end.saturating_sub(k)..end]));
    let mut words = Vec::new();
    for word in
        thin.map(Vec::as_slice).into_iter().chain(windows).flat_map(|prefix| missing_around(prefix, data))
    {
        if words.len() < MOST_WANTED && !words.contains(&word) {
            words.push(word);
        }
    }
    words
}

/// `refusals` holds one for each k that was tried, of which only the last can be over a limit.
/// `plausible` is a k with which filling the gaps would succeed.
pub fn explain(
    refusals: &[(usize, Refusal)],
    plausible: Option<usize>,
    data: &Data,
    fills: bool,
) -> NotLearned {
    let mut then = None;
    let clashes = refusals.iter().filter_map(|(k, refusal)| match refusal {
        Refusal::Clash { examples, thin } => Some((*k, *examples, thin.as_ref())),
        Refusal::TooLarge(limit) => {
            then = Some(*limit);
            None
        }
    });
    let clashes: Vec<_> = clashes.collect();
    let Some(&widest) = clashes.last() else {
        return NotLearned::TooLarge(then.expect("some window was tried"));
    };
    let (k, examples, thin) = clashes.into_iter().find(|clash| Some(clash.0) == plausible).unwrap_or(widest);
    let distinct = if examples[0] == examples[1] { &examples[..1] } else { &examples };
    let wanted = if fills { Vec::new() } else { to_add(examples, thin, k, data) };
    NotLearned::Misfit(Box::new(Misfit {
        widest: widest.0,
        then: then.filter(|_| plausible.is_none()),
        k,
        pairs: distinct.iter().map(|&example| data.cite(&data.examples[example])).collect(),
        is_insufficient: plausible == Some(k),
        wanted: wanted.iter().map(|word| data.show_word(word)).collect(),
    }))
}
