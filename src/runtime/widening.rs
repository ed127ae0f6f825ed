//! Tables for what a plan leaves out: new segments, other spellings, and marks that no rule names.
//!
//! A word with any of these first takes the slow path. Once such words have cost about as much as new
//! tables would, the rules are lowered again over all that was met. So the time is never much more than
//! that of the better choice, and the outputs are the same either way.

use super::Engine;
use super::program::{Program, Purpose};
use crate::fst::{Alphabet, Budget, Pass, Transducer};
use crate::limits;
use crate::lower::{Cascade, Mechanism, Stage};
use crate::phonology::Reader;
use std::borrow::Cow;

/// Costs are counted in bytes of text on the slow path.
const LEAST_PRICE: usize = 16_000;
const MACHINE_BYTES_PER_UNIT: usize = 100;
const UNITS_PER_STATE: usize = 4;
const PRICE_AFTER_FAILURE: usize = 4;
/// Wider tables are not fused, and do not pay if fewer than one word in this many needs them.
const RARE: usize = 32;

pub struct Wider {
    pub alphabet: Alphabet,
    /// Without its segments, which the reader has.
    pub cascade: Cascade,
    pub program: Program,
}

pub struct Widening {
    pub wider: Option<Wider>,
    debt: usize,
    price: usize,
    /// How many spellings the reader had met when the last tables were made.
    covered: Option<usize>,
    memory: usize,
}

impl Widening {
    /// For one of several mappers, which share the memory.
    pub fn one_of(mappers: usize) -> Widening {
        Widening {
            wider: None,
            debt: 0,
            price: LEAST_PRICE,
            covered: None,
            memory: limits::WORKING_BYTES / (2 * mappers),
        }
    }

    pub fn note_slow_word(&mut self, bytes: usize) {
        self.debt += bytes.min(limits::NAME_BYTES);
    }

    /// Follows each batch of text.
    pub fn settle(&mut self, bytes: usize, engine: Engine, reader: &mut Reader, purpose: Purpose) {
        self.debt = self.debt.saturating_sub(if self.wider.is_none() { bytes / RARE } else { 0 });
        if self.debt < self.price || self.covered == Some(reader.met().len()) {
            return;
        }
        let states = (self.price / UNITS_PER_STATE).min(limits::STATES);
        match widen(engine, reader, purpose, Budget { bytes: self.memory, ..Budget::of_states(states) }) {
            Some(wider) => {
                let bytes = wider.cascade.framed_stages().map(Stage::bytes).chain([wider.program.bytes()]);
                self.price = self.price.max(bytes.sum::<usize>() / MACHINE_BYTES_PER_UNIT);
                (self.wider, self.covered) = (Some(wider), Some(reader.met().len()));
            }
            None => self.price = self.price.saturating_mul(PRICE_AFTER_FAILURE),
        }
        self.debt = 0;
    }
}

fn widen(engine: Engine, reader: &mut Reader, purpose: Purpose, budget: Budget) -> Option<Wider> {
    let names = reader.inventory.names(&reader.segments).map(|(_, segment)| segment);
    let alphabet: Alphabet = names.chain(reader.met().map(|(segment, _)| segment)).collect();
    let mut cascade = match engine.rules {
        Some(rules) => {
            engine.cascade.widened(rules, &alphabet, reader.segments.clone().into_owned(), budget)?
        }
        None => Cascade { segments: reader.segments.clone().into_owned(), ..engine.cascade.clone() },
    };
    reader.segments = Cow::Owned(std::mem::take(&mut cascade.segments));
    let step =
        |stage: &Stage| if purpose.is_certain { stage.certain().mechanism } else { stage.mechanism.clone() };
    let mut steps: Vec<Mechanism> = cascade.framed_stages().map(step).collect();
    if steps.is_empty() {
        steps.push(Pass::left(Transducer::identity(&alphabet)).into());
    }
    let met = reader.met().filter_map(|(segment, spelling)| Some((spelling?, segment)));
    let mut spelled: Vec<_> = reader.inventory.names(&reader.segments).chain(met).collect();
    // The tables cannot tell a bar inside a word, which is a mark, from one at its end, which is punctuation.
    spelled.retain(|&(name, _)| !name.contains(|c| reader.segments.conventions.is_phrase_bar(c)));
    // The stages of a file cannot read a new run of tone marks, but they may well read its parts.
    spelled.retain(|&(_, segment)| {
        !reader.segments.is_tone_mark(segment) || steps[0].alphabet().contains(segment)
    });
    let budget = Budget { bytes: budget.bytes, ..Budget::of_states(limits::STATES) };
    let typed = &engine.cascade.typed().alphabet;
    let program = Program::of(&steps, (&spelled, purpose), typed, &reader.segments, budget)?;
    Some(Wider { alphabet: steps[0].alphabet().clone(), cascade, program })
}
