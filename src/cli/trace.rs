//! `apply --trace`.

use super::Done;
use super::args::{Apply, TraceFormat};
use super::console::{print, print_lines};
use super::input::Tally;
use super::load::Loaded;
use crate::driver::derivation::{self, Derivation};
use crate::runtime::Mapper;
use crate::text::shortened;

const WORDS_PER_TABLE: usize = 5;

pub fn run(apply: &Apply, loaded: &Loaded, mapper: &Mapper, tally: &mut Tally) -> Done {
    let (names, format) = (loaded.rule_names(), apply.format.unwrap_or(TraceFormat::Text));
    let mut segments = loaded.cascade().segments.clone();
    let (mut table, mut is_first) = (Vec::new(), true);
    let mut flush = |table: &mut Vec<Derivation>| match table.is_empty() {
        true => Ok(()),
        false => print_table(&std::mem::take(table), &names, format, std::mem::take(&mut is_first)),
    };
    // Otherwise a table waits until it is full, so that it does not matter how the words arrive.
    let answers_at_once = format == TraceFormat::Json || apply.input.are_typed();
    tally.for_each_chunk(&apply.input, mapper.layout().cuts(), |chunk, outcome| {
        for range in mapper.words(chunk, 0..chunk.len()) {
            let written = &chunk[range.clone()];
            let derived = mapper.read(written).and_then(|word| {
                let derived = match loaded {
                    Loaded::Machine(plan) => Derivation::compiled(&plan.cascade, &word, apply.segmented),
                    Loaded::Grammar(grammar) => {
                        Derivation::interpreted(grammar.rules(), &word, &mut segments, apply.segmented)
                    }
                };
                Ok(derived?)
            });
            table.push(derived.unwrap_or_else(|fault| {
                outcome.report(written, fault.shifted(range.start));
                Derivation::failed(&shortened(&String::from_utf8_lossy(written)))
            }));
            if table.len() == WORDS_PER_TABLE {
                flush(&mut table)?;
            }
        }
        if answers_at_once { flush(&mut table) } else { Ok(()) }
    })?;
    flush(&mut table)?;
    match format {
        TraceFormat::Json => print(if is_first { "[]\n" } else { "\n]\n" }),
        _ => Ok(()),
    }
}

fn print_table(derivations: &[Derivation], names: &[&str], format: TraceFormat, is_first: bool) -> Done {
    let rows = derivation::rows(names, derivations);
    let lines = match format {
        TraceFormat::Text => derivation::plain(rows),
        TraceFormat::Markdown => derivation::markdown(&rows),
        TraceFormat::Latex => derivation::latex(&rows),
        TraceFormat::Json => {
            let objects: Vec<String> =
                derivations.iter().map(|derivation| derivation.json(names).to_string()).collect();
            return print(format!("{}\n{}", if is_first { "[" } else { "," }, objects.join(",\n")));
        }
    };
    print_lines((!is_first).then(String::new).into_iter().chain(lines))
}
