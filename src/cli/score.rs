//! `test --pairs`: scores a grammar or machine against attested forms.

use super::apply::engine;
use super::args::PairsFormat;
use super::console::print_lines;
use super::load::{Context, Loaded};
use super::{Done, fail_after, files};
use crate::runtime::{FormMapper, Outcome, Spacing, UNMAPPED};
use crate::text::pairs::{Pair, Pairs};
use crate::text::{nfd, pad, shortened, width};
use std::path::Path;

/// Whether spaces separate segments is told from this many pairs, from the first that has spaces.
const SAMPLE_PAIRS: usize = 2_000;
const HEADER: [&str; 3] = ["line", "underlying", "attested"];

struct Predictor<'a> {
    mapper: FormMapper<'a>,
    spacing: Spacing,
}

impl Predictor<'_> {
    fn predict(&mut self, input: &str) -> Outcome {
        let mut outcome = Outcome::default();
        // Even among phrases, spaces can show where one word is to be cut.
        let is_cut = input.contains(char::is_whitespace) && self.mapper.parts(input).look_segmented();
        match input {
            "" => self.mapper.map_empty_word(&mut outcome),
            _ => self.mapper.map(input, if is_cut { Spacing::Segments } else { self.spacing }, &mut outcome),
        }
        outcome
    }
}

fn shown(form: &str) -> String {
    if form.is_empty() { "∅".to_string() } else { shortened(form) }
}

fn cells(pair: &Pair) -> [String; 3] {
    [pair.line.to_string(), shown(&pair.input), shown(&pair.output)]
}

fn is_attested(predicted: &Outcome, attested: &str) -> bool {
    let letters = |form: &str| nfd(form).replace(char::is_whitespace, "");
    predicted.unmapped == 0
        && (predicted.text == attested.as_bytes()
            || letters(&String::from_utf8_lossy(&predicted.text)) == letters(attested))
}

pub fn run(loaded: &Loaded, path: &Path, format: &PairsFormat, context: Context) -> Done {
    let text = files::read_text(path, format.encoding)?;
    let pairs = context.pairs(&text, path, format)?;
    let mapper = FormMapper::new(engine(loaded, None), false);
    let spacing = pairs.first_spaced().map_or(Spacing::Words, |first| {
        let sample = pairs.iter().skip_while(|pair| pair.line < first).take(SAMPLE_PAIRS);
        mapper.spacing_of(sample.flat_map(|pair| [pair.input, pair.output]))
    });
    let mut predictor = Predictor { mapper, spacing };
    let (mut missed, mut widths) = (Vec::with_capacity(pairs.count()), HEADER.map(width));
    let (mut wrong, mut unmapped, mut guessed) = (0, 0, 0);
    for pair in pairs.iter() {
        (context.settings.progress)("scoring pairs", missed.len(), pairs.count());
        let outcome = predictor.predict(&pair.input);
        (unmapped, guessed) = (unmapped + outcome.unmapped.min(1), guessed + outcome.guessed.min(1));
        let is_miss = !is_attested(&outcome, &pair.output);
        if is_miss {
            widths
                .iter_mut()
                .zip(cells(&pair))
                .for_each(|(widest, cell)| *widest = width(&cell).max(*widest));
            wrong += 1;
        }
        missed.push(is_miss);
    }
    let total = pairs.count();
    let share = |count: usize| {
        format!("{count} of {total} ({:.2}%)", (count as f64 * 10_000.0 / total as f64).floor() / 100.0)
    };
    let mut summary = vec![format!("correct: {}", share(total - wrong))];
    summary.extend((unmapped > 0).then(|| format!("no output: {}", share(unmapped))));
    summary.extend((guessed > 0).then(|| format!("guessed: {}", share(guessed))));
    let misses = if wrong > 0 { print_misses(&pairs, &missed, widths, &mut predictor) } else { Ok(()) };
    fail_after(misses.and_then(|()| print_lines(summary)), wrong > 0)
}

/// The misses are predicted again, since there may be too many to keep.
fn print_misses(pairs: &Pairs, missed: &[bool], widths: [usize; 3], predictor: &mut Predictor) -> Done {
    let line = |cells: [String; 3], last: &str| {
        cells.iter().zip(widths).map(|(cell, width)| pad(cell, width + 2)).collect::<String>() + last
    };
    let rows = pairs.iter().zip(missed).filter(|(_, missed)| **missed).map(|(pair, _)| {
        let outcome = predictor.predict(&pair.input);
        let predicted = match outcome.problems.first() {
            Some(problem) => format!(
                "{UNMAPPED} {}",
                crate::driver::Settings::default().said(|voice| voice.unmapped(problem))
            ),
            None => shown(&String::from_utf8_lossy(&outcome.text)),
        };
        line(cells(&pair), &predicted)
    });
    print_lines([line(HEADER.map(str::to_string), "predicted")].into_iter().chain(rows))
}
