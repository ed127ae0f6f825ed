//! The fast path: a chain of tables from UTF-8 to UTF-8. The first cuts, and the last spells.

use super::Plan;
use super::cutter::{Spelled, cutter, decoder, names};
use super::table::{Buffer, Columns, LANES, Overflow, Table, Units};
use crate::fst::{Alphabet, Budget, Direction, Pass, Symbol, Transducer};
use crate::limits;
use crate::phonology::Segments;

/// Stands in the output of a word that the tables could not map. UTF-8 never holds this byte.
pub const FAILED: u8 = 0xff;

/// Between tables a symbol is its column in the next, after the two marks.
const END_MARK: u16 = 0;
const FAILURE_MARK: u16 = 1;
const MARKS: usize = 2;
/// Decoding and cutting are one table if that has at most this many states.
const READING_STATES: usize = 2_000;
/// Each prefix of a name then has a state, and nearly always others for unfinished characters.
const STATES_PER_PREFIX: usize = 4;

pub struct Program {
    first: Table<u16, 4>,
    middle: Vec<(Direction, Table<u16, 8>)>,
    last: (Direction, Table<u8, 16>),
}

/// The buffers of one thread.
pub struct Scratch {
    symbols: [[Buffer<u16>; LANES]; 2],
    bytes: [Buffer<u8>; LANES],
}

impl Scratch {
    /// Words overflow if they grow beyond `units` in one lane.
    pub fn new(units: usize) -> Scratch {
        Scratch { symbols: [Buffer::lanes(units), Buffer::lanes(units)], bytes: Buffer::lanes(units) }
    }
}

impl Program {
    /// `None` if the tables would be too large, as when the names to cut are very many and varied.
    pub fn new(plan: &Plan) -> Option<Program> {
        let (alphabet, segments) = (&plan.cascade.inventory.alphabet, &plan.cascade.segments);
        Program::of(&plan.passes, &names(alphabet, segments), segments, Budget::of_states(limits::STATES))
    }

    pub(super) fn of(
        passes: &[Pass],
        spelled: &Spelled,
        segments: &Segments,
        budget: Budget,
    ) -> Option<Program> {
        let cutter = cutter(spelled, budget).ok()?;
        let decoder = decoder(spelled, budget.beside(cutter.bytes())).ok()?;
        let may_fit = cutter.state_count() <= READING_STATES / STATES_PER_PREFIX;
        let both =
            may_fit.then(|| decoder.compose(&cutter, Budget::of_states(READING_STATES)).ok()).flatten();
        let reading = both.map_or_else(|| vec![decoder, cutter], |both| vec![both]);
        let reading: Vec<Pass> = reading.into_iter().map(Pass::left).collect();
        let passes: Vec<&Pass> = reading.iter().chain(passes).collect();
        if passes.iter().any(|pass| pass.machine.alphabet().size() + MARKS > usize::from(u16::MAX)) {
            return None;
        }
        let last = &passes[passes.len() - 1].machine;
        let spelled: usize = last.stored_words().flatten().map(|&segment| segments.name(segment).len()).sum();
        budget
            .admit_bytes(spelled + passes.iter().map(|pass| flattened_bytes(&pass.machine)).sum::<usize>())
            .ok()?;

        let bytes = Columns { count: 256, end_mark: b'\n'.into(), of: &Symbol::index, refuses_empty: true };
        let first =
            feeding(passes[1].machine.alphabet(), |units| Table::new(&passes[0].machine, &bytes, units));
        let middle = passes[1..].windows(2).map(|pair| {
            (
                pair[0].direction,
                feeding(pair[1].machine.alphabet(), |units| inner_table(&pair[0].machine, units)),
            )
        });
        let Pass { direction, machine } = passes[passes.len() - 1];
        let spell = |segment: Symbol, text: &mut Vec<u8>| {
            let start = text.len();
            text.extend_from_slice(segments.name(segment).as_bytes());
            if *direction == Direction::Right {
                text[start..].reverse();
            }
        };
        let last = (
            *direction,
            inner_table(machine, &Units { end_mark: b'\n', failure_mark: FAILED, write: &spell }),
        );
        Some(Program { first, middle: middle.collect(), last })
    }

    pub(super) fn bytes(&self) -> usize {
        self.first.bytes()
            + self.middle.iter().map(|(_, table)| table.bytes()).sum::<usize>()
            + self.last.1.bytes()
    }

    /// Maps words that each end in a newline, and appends the results in the same form.
    pub(super) fn run(
        &self,
        words: &[u8],
        scratch: &mut Scratch,
        output: &mut Vec<u8>,
    ) -> Result<(), Overflow> {
        let [mut current, mut spare] = scratch.symbols.each_mut();
        self.first.run(split_in_lanes(words), current)?;
        let mut orientation = Direction::Left;
        let mut face = |direction, buffers: &mut [Buffer<u16>; LANES]| {
            if std::mem::replace(&mut orientation, direction) != direction {
                buffers.iter_mut().for_each(Buffer::mirror);
            }
        };
        for (direction, table) in &self.middle {
            face(*direction, current);
            table.run(current.each_ref().map(Buffer::content), spare)?;
            std::mem::swap(&mut current, &mut spare);
        }
        let (direction, table) = &self.last;
        face(*direction, current);
        table.run(current.each_ref().map(Buffer::content), &mut scratch.bytes)?;
        if *direction == Direction::Right {
            scratch.bytes.iter_mut().for_each(Buffer::mirror);
        }
        scratch.bytes.iter().for_each(|buffer| output.extend_from_slice(buffer.content()));
        Ok(())
    }
}

/// About as much as the machine, and then each final output and each output from the start again.
fn flattened_bytes(machine: &Transducer) -> usize {
    let finals: usize =
        machine.states().filter_map(|state| machine.final_output(state)).map(size_of_val).sum();
    machine.bytes() + finals + machine.alphabet().size() * size_of_val(machine.initial_output())
}

fn inner_table<T: Copy + Default, const SLOT: usize>(
    machine: &Transducer,
    units: &Units<T>,
) -> Table<T, SLOT> {
    let alphabet = machine.alphabet();
    let of = |symbol| MARKS + alphabet.column(symbol).unwrap_or_default();
    Table::new(
        machine,
        &Columns { count: MARKS + alphabet.size(), end_mark: END_MARK.into(), of: &of, refuses_empty: false },
        units,
    )
}

/// Builds a table whose output is read by a machine over `next`.
fn feeding<R>(next: &Alphabet, build: impl FnOnce(&Units<u16>) -> R) -> R {
    let write = |symbol, units: &mut Vec<u16>| {
        units.push(next.column(symbol).map_or(FAILURE_MARK, |column| (MARKS + column) as u16))
    };
    build(&Units { end_mark: END_MARK, failure_mark: FAILURE_MARK, write: &write })
}

fn split_in_lanes(mut words: &[u8]) -> [&[u8]; LANES] {
    std::array::from_fn(|lane| {
        let share = words.len() / (LANES - lane);
        let end = memchr::memchr(b'\n', &words[share..]).map_or(words.len(), |at| share + at + 1);
        words.split_off(..end).unwrap_or_default()
    })
}
