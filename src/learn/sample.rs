//! A characteristic sample for a cascade, as written pairs.

use super::Algorithm;
use super::characteristic::characteristic_sample;
use crate::diagnostic::Example;
use crate::export::{NoMachine, least_window, minimal_pass};
use crate::fst::{Budget, Direction, Pass, TooLarge};
use crate::limits;
use crate::lower::Cascade;
use crate::text::{is_mark, pairs};
use serde::Serialize;
use unicode_segmentation::UnicodeSegmentation;

/// Pairs from which a learner is sure to recover a function. It displays as a one-line summary.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Sample {
    /// The learner that they are for.
    pub algorithm: Algorithm,
    /// Its window, unless it has none.
    pub k: Option<usize>,
    /// The end at which it is to read.
    pub direction: Direction,
    /// Shortest first. Unless each segment is one grapheme, there are spaces between them.
    pub pairs: Vec<Example>,
}

#[derive(Clone, Debug)]
pub enum NoSample {
    NoMachine(NoMachine),
    WindowUnknown(TooLarge),
    NotLocal,
    Narrow {
        least: usize,
        asked: usize,
    },
    TooLarge(TooLarge),
    /// As a file it could not be read again.
    TooLong,
}

/// The window that is asked for, or else the function's least.
fn window(
    pass: &Pass,
    algorithm: Algorithm,
    asked: Option<usize>,
    budget: Budget,
) -> Result<Option<usize>, NoSample> {
    let Some(tape) = algorithm.tape() else { return Ok(None) };
    let least = least_window(&pass.machine, tape, budget)
        .map_err(NoSample::WindowUnknown)?
        .value()
        .ok_or(NoSample::NotLocal)?;
    match asked {
        Some(asked) if asked < least => Err(NoSample::Narrow { least, asked }),
        _ => Ok(asked.or(Some(least))),
    }
}

pub fn sample(
    cascade: &Cascade,
    algorithm: Algorithm,
    k: Option<usize>,
    direction: Direction,
    budget: Budget,
) -> Result<Sample, NoSample> {
    let (pass, segments) =
        (minimal_pass(cascade, direction, budget).map_err(NoSample::NoMachine)?, &cascade.segments);
    let k = window(&pass, algorithm, k, budget)?;
    let words = characteristic_sample(&pass, algorithm, k.unwrap_or(1), segments, budget)
        .map_err(NoSample::TooLarge)?;
    let is_grapheme = |name: &str| name.graphemes(true).count() == 1 && !name.starts_with(is_mark);
    let used = pass.machine.alphabet().union(&pass.machine.output_alphabet());
    let spaced = !used.iter().all(|segment| is_grapheme(segments.name(segment)));
    let mut bytes = 0;
    let pairs = words.into_iter().map(|word| {
        let [input, output] =
            [&word, &cascade.apply(&word).unwrap_or_default()].map(|word| segments.written(word, spaced));
        bytes += pairs::line(&input, &output).len();
        if bytes > limits::DATA_BYTES { Err(NoSample::TooLong) } else { Ok(Example { input, output }) }
    });
    Ok(Sample { algorithm, k, direction, pairs: pairs.collect::<Result<_, _>>()? })
}

impl Sample {
    /// The pairs as a file for [`Pairs::read`](crate::Pairs::read).
    pub fn to_tsv(&self) -> String {
        self.pairs.iter().map(|pair| pairs::line(&pair.input, &pair.output)).collect()
    }
}
