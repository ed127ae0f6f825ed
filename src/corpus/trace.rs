//! Derivations of written words, singly or a table at a time.

use super::Stream;
use super::tally::{Halt, Tally};
use crate::compiler::{Derivation, Loaded};
use crate::phonology::Segments;
use crate::runtime::{Layout, Mapper, WordFault};
use crate::text::shortened;

const WORDS_PER_TABLE: usize = 5;

pub struct Tracer<'a> {
    loaded: &'a Loaded,
    mapper: Mapper<'a>,
}

impl<'a> Tracer<'a> {
    pub fn new(loaded: &'a Loaded, layout: Layout) -> Self {
        Tracer { loaded, mapper: Mapper::new(loaded.plain_engine(), layout) }
    }

    /// The interpreter names new bundles in `segments`, which is made when it is first needed.
    pub fn derive(&self, written: &[u8], segments: &mut Option<Segments>) -> Result<Derivation, WordFault> {
        let (word, cascade, spaced) =
            (self.mapper.read(written)?, self.loaded.cascade(), self.mapper.layout().spaced);
        Ok(match self.loaded {
            Loaded::Machine(_) => Derivation::compiled(cascade, &word, spaced)?,
            Loaded::Grammar(grammar) => {
                let segments = segments.get_or_insert_with(|| cascade.segments.clone());
                Derivation::interpreted(grammar.rules(), &word, segments, spaced)?
            }
        })
    }
}

/// Writes what `draw` makes of each few derivations. Unless they are typed or wanted `at_once`, a table
/// waits until it is full, so that it does not matter how the words arrive.
pub fn trace_streams<'s>(
    streams: impl IntoIterator<Item = Stream<'s>>,
    tracer: &Tracer,
    at_once: bool,
    tally: &mut Tally,
    mut draw: impl FnMut(&[Derivation]) -> String,
) -> Result<(), Halt> {
    let (mapper, mut segments, mut table) = (&tracer.mapper, None, Vec::new());
    let mut flush = |table: &mut Vec<Derivation>, tally: &mut Tally| match table.is_empty() {
        true => Ok(()),
        false => tally.write(draw(&std::mem::take(table))),
    };
    tally.for_each_input(streams, |input, tally| {
        if input.is_typed {
            flush(&mut table, tally)?;
        }
        let at_once = at_once || input.is_typed;
        tally.for_each_chunk(input, mapper.layout().cuts(), |chunk, outcome, tally| {
            for range in mapper.words(chunk, 0..chunk.len()) {
                let written = &chunk[range.clone()];
                table.push(tracer.derive(written, &mut segments).unwrap_or_else(|fault| {
                    outcome.report(written, fault.shifted(range.start));
                    Derivation::failed(shortened(&String::from_utf8_lossy(written)))
                }));
                if table.len() == WORDS_PER_TABLE {
                    flush(&mut table, tally)?;
                }
            }
            if at_once { flush(&mut table, tally) } else { Ok(()) }
        })
    })?;
    flush(&mut table, tally)
}
