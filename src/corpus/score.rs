//! Scores a grammar or machine against attested forms.

use crate::analysis::Boundaries;
use crate::phonology::{Spellings, SyllableMarks};
use crate::runtime::{Engine, FormMapper, Layout, Outcome, Spacing, UnmappedWord};
use crate::settings::{Settings, Task};
use crate::text::Slip;
use crate::text::pairs::{Pair, Pairs};

/// Whether spaces separate segments is told from this many pairs, from the first that has spaces.
const SAMPLE_PAIRS: usize = 2_000;

const SHOWN_VARIANTS: usize = 8;

/// Only a flag is kept for each pair, since the misses may be too many to hold.
pub struct Score<'a> {
    pairs: &'a Pairs,
    engine: Engine<'a>,
    spacing: Spacing,
    spellings: Spellings<'a>,
    missed: Vec<bool>,
    pub unmapped: usize,
    pub guessed: usize,
    /// Those that count as missed because their variants could not all be sought.
    pub undecided: usize,
    /// Whether a word has a stress mark that the rules which ask for stress do not see.
    pub overlooks_stress: bool,
}

/// Even among phrases, spaces can show where one word is to be cut.
fn spacing_of(input: &str, usual: Spacing, mapper: &FormMapper) -> Spacing {
    if input.contains(char::is_whitespace) && mapper.parts(input).look_segmented() {
        Spacing::Segments
    } else {
        usual
    }
}

fn predict(input: &str, spacing: Spacing, mapper: &mut FormMapper) -> Outcome {
    let mut outcome = Outcome::default();
    match input {
        "" => mapper.map_empty_word(&mut outcome),
        _ => mapper.map(input, spacing_of(input, spacing, mapper), &mut outcome),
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
        let mut mapper = FormMapper::new(engine, Layout { variants: 1, ..Layout::default() });
        let spacing = pairs.first_spaced().map_or(Spacing::Words, |first| {
            let sample = pairs.iter().skip_while(|pair| pair.line < first).take(SAMPLE_PAIRS);
            mapper.spacing_of(sample.flat_map(|pair| [pair.input, pair.output]))
        });
        let mut spellings = Spellings::new(&engine.cascade.segments);
        let attested = pairs.iter().map(|pair| pair.output);
        spellings.ignore(Boundaries::new(engine).left_out_of(attested, &spellings));
        let mut score = Score {
            pairs,
            engine,
            spacing,
            spellings,
            missed: Vec::with_capacity(pairs.count()),
            unmapped: 0,
            guessed: 0,
            undecided: 0,
            overlooks_stress: false,
        };
        let has_variants = engine.has_variants();
        score.overlooks_stress = engine.cascade.overlooks_stress
            && pairs.iter().any(|pair| SyllableMarks::has_stress(pair.input.as_bytes()));
        for pair in pairs.iter().take_while(|_| !settings.is_cancelled()) {
            settings.report(Task::ScoringPairs, score.missed.len(), pairs.count());
            let outcome = predict(&pair.input, spacing, &mut mapper);
            score.unmapped += outcome.unmapped.min(1);
            score.guessed += outcome.guessed.min(1);
            let mut is_right = is_attested(&outcome, &pair.output, &score.spellings);
            if !is_right && has_variants && outcome.unmapped == 0 {
                let is_segmented =
                    mapper.is_segmented(&pair.input, spacing_of(&pair.input, spacing, &mapper));
                let is_variant = mapper.can_give(&pair.input, is_segmented, &pair.output, &score.spellings);
                score.undecided += usize::from(is_variant.is_none());
                is_right = is_variant == Some(true);
            }
            score.missed.push(!is_right);
        }
        score
    }

    /// A difference between an attested form and its prediction that is easy to overlook.
    pub fn slip(&self, attested: &str, predicted: &str) -> Option<Slip> {
        Slip::between(attested, &self.spellings.as_compared(predicted), self.engine.cascade.segments.script)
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
        let mut mapper =
            FormMapper::new(self.engine, Layout { variants: SHOWN_VARIANTS, ..Layout::default() });
        self.missed_pairs().map(move |pair| {
            let predicted = predict(&pair.input, self.spacing, &mut mapper).into_result();
            (pair, predicted)
        })
    }
}
