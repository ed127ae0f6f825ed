//! Scores a grammar or machine against attested forms.

use crate::phonology::Spellings;
use crate::runtime::{Engine, FormMapper, Outcome, Spacing, UnmappedWord};
use crate::settings::{Settings, Task};
use crate::text::Script;
use crate::text::pairs::{Pair, Pairs};

/// Whether spaces separate segments is told from this many pairs, from the first that has spaces.
const SAMPLE_PAIRS: usize = 2_000;

/// Only a flag is kept for each pair, since the misses may be too many to hold.
pub struct Score<'a> {
    pairs: &'a Pairs,
    engine: Engine<'a>,
    spacing: Spacing,
    missed: Vec<bool>,
    pub unmapped: usize,
    pub guessed: usize,
}

fn predict(input: &str, spacing: Spacing, mapper: &mut FormMapper) -> Outcome {
    let mut outcome = Outcome::default();
    // Even among phrases, spaces can show where one word is to be cut.
    let is_cut = input.contains(char::is_whitespace) && mapper.parts(input).look_segmented();
    match input {
        "" => mapper.map_empty_word(&mut outcome),
        _ => mapper.map(input, if is_cut { Spacing::Segments } else { spacing }, &mut outcome),
    }
    outcome
}

fn is_attested(predicted: &Outcome, attested: &str, spellings: &Spellings) -> bool {
    let letters = |form: &str| form.replace(char::is_whitespace, "");
    predicted.unmapped == 0
        && (predicted.text == attested.as_bytes()
            || spellings.are_alike(&letters(attested), &letters(&String::from_utf8_lossy(&predicted.text))))
}

impl<'a> Score<'a> {
    /// Stops short if it is cancelled.
    pub fn new(pairs: &'a Pairs, engine: Engine<'a>, settings: &Settings) -> Score<'a> {
        let mut mapper = FormMapper::new(engine, false);
        let spacing = pairs.first_spaced().map_or(Spacing::Words, |first| {
            let sample = pairs.iter().skip_while(|pair| pair.line < first).take(SAMPLE_PAIRS);
            mapper.spacing_of(sample.flat_map(|pair| [pair.input, pair.output]))
        });
        let mut score = Score {
            pairs,
            engine,
            spacing,
            missed: Vec::with_capacity(pairs.count()),
            unmapped: 0,
            guessed: 0,
        };
        let spellings = Spellings::new(&engine.cascade.segments);
        for pair in pairs.iter().take_while(|_| !settings.is_cancelled()) {
            settings.report(Task::ScoringPairs, score.missed.len(), pairs.count());
            let outcome = predict(&pair.input, spacing, &mut mapper);
            score.unmapped += outcome.unmapped.min(1);
            score.guessed += outcome.guessed.min(1);
            score.missed.push(!is_attested(&outcome, &pair.output, &spellings));
        }
        score
    }

    pub fn script(&self) -> Script {
        self.engine.cascade.segments.script
    }

    pub fn total(&self) -> usize {
        self.missed.len()
    }

    pub fn correct(&self) -> usize {
        self.missed.iter().filter(|&&missed| !missed).count()
    }

    pub fn missed_pairs(&self) -> impl Iterator<Item = Pair> {
        self.pairs.iter().zip(&self.missed).filter(|(_, missed)| **missed).map(|(pair, _)| pair)
    }

    /// Each with its prediction, which is made again.
    pub fn misses(&self) -> impl Iterator<Item = (Pair, Result<String, UnmappedWord>)> {
        let mut mapper = FormMapper::new(self.engine, false);
        self.missed_pairs().map(move |pair| {
            let predicted = predict(&pair.input, self.spacing, &mut mapper).into_result();
            (pair, predicted)
        })
    }
}
