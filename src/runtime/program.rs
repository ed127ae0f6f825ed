//! The fast path: a chain of tables from UTF-8 to UTF-8. The first cuts, and the last spells.

use super::Plan;
use super::cutter::{Spelled, cutter, decoder, names, token_reader};
use super::table::{Buffer, Columns, LANES, Overflow, Table, Units};
use crate::fst::{Alphabet, Budget, Direction, Pass, Stuck, Symbol, Transducer, Word};
use crate::limits;
use crate::lower::Mechanism;
use crate::lower::registers::{self, RegisterMachine};
use crate::phonology::Segments;
use std::sync::{Arc, OnceLock};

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
    middle: Vec<(Direction, Middle)>,
    last: (Direction, Table<u8, 16>),
    /// Whether it reads and writes a space between segments.
    is_spaced: bool,
}

/// The programs of one plan, each made when it is first needed.
#[derive(Default)]
pub struct Programs([OnceLock<Option<Program>>; 2]);

impl Programs {
    /// `None` if the tables would be too large, as when the names to cut are very many and varied.
    pub(super) fn get(&self, plan: &Plan, is_spaced: bool) -> Option<&Program> {
        let (alphabet, segments) = (&plan.cascade.inventory.alphabet, &plan.cascade.segments);
        let make = || {
            Program::of(
                &plan.steps,
                (&names(alphabet, segments), is_spaced),
                segments,
                Budget::of_states(limits::STATES),
            )
        };
        self.0[usize::from(is_spaced)].get_or_init(make).as_ref()
    }
}

enum Middle {
    Table(Table<u16, 8>),
    /// With what the next step reads.
    Registers(Arc<RegisterMachine>, Alphabet),
}

/// What one table, or one register machine, is made from.
#[derive(Clone, Copy)]
enum Part<'a> {
    Pass(&'a Pass),
    Registers(&'a Arc<RegisterMachine>),
}

impl<'a> Part<'a> {
    fn all(step: &'a Mechanism) -> Vec<Part<'a>> {
        match step {
            Mechanism::Passes(passes) => passes.iter().map(Part::Pass).collect(),
            Mechanism::Registers(machine) => vec![Part::Registers(machine)],
        }
    }

    fn alphabet(self) -> &'a Alphabet {
        match self {
            Part::Pass(pass) => pass.machine.alphabet(),
            Part::Registers(machine) => &machine.alphabet,
        }
    }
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
    pub(super) fn of(
        steps: &[Mechanism],
        (spelled, is_spaced): (&Spelled, bool),
        segments: &Segments,
        budget: Budget,
    ) -> Option<Program> {
        let reading = if is_spaced {
            vec![token_reader(spelled, segments, budget).ok()?]
        } else {
            word_readers(spelled, budget)?
        };
        let reading: Vec<Pass> = reading.into_iter().map(Pass::left).collect();
        let mut parts: Vec<Part> =
            reading.iter().map(Part::Pass).chain(steps.iter().flat_map(Part::all)).collect();
        let copying;
        let last_pass = match parts[parts.len() - 1] {
            Part::Pass(pass) => pass,
            // Only a table can spell.
            Part::Registers(machine) => {
                copying =
                    Pass { direction: machine.direction, machine: Transducer::identity(&machine.written) };
                parts.push(Part::Pass(&copying));
                &copying
            }
        };
        if parts.iter().any(|part| part.alphabet().size() + MARKS > usize::from(u16::MAX)) {
            return None;
        }
        let spelled: usize =
            last_pass.machine.stored_words().flatten().map(|&segment| segments.name(segment).len() + 1).sum();
        let flattened = parts
            .iter()
            .map(|part| if let Part::Pass(pass) = part { flattened_bytes(&pass.machine) } else { 0 });
        budget.admit_bytes(spelled + flattened.sum::<usize>()).ok()?;

        let bytes = Columns { count: 256, end_mark: b'\n'.into(), of: &Symbol::index, refuses_empty: true };
        let first = feeding(parts[1].alphabet(), |units| Table::new(&reading[0].machine, &bytes, units));
        let middle = parts[1..].windows(2).map(|pair| match (pair[0], pair[1].alphabet()) {
            (Part::Pass(pass), next) => {
                (pass.direction, Middle::Table(feeding(next, |units| inner_table(&pass.machine, units))))
            }
            (Part::Registers(machine), next) => {
                (machine.direction, Middle::Registers(machine.clone(), next.clone()))
            }
        });
        let Pass { direction, machine } = last_pass;
        let spell = |segment: Symbol, text: &mut Vec<u8>| {
            let start = text.len();
            text.extend_from_slice(segments.name(segment).as_bytes());
            text.extend(is_spaced.then_some(b' '));
            if *direction == Direction::Right {
                text[start..].reverse();
            }
        };
        let last = (
            *direction,
            inner_table(machine, &Units { end_mark: b'\n', failure_mark: FAILED, write: &spell }),
        );
        Some(Program { first, middle: middle.collect(), last, is_spaced })
    }

    pub(super) fn bytes(&self) -> usize {
        self.first.bytes()
            + self
                .middle
                .iter()
                .map(|(_, middle)| if let Middle::Table(table) = middle { table.bytes() } else { 0 })
                .sum::<usize>()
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
        for (direction, middle) in &self.middle {
            face(*direction, current);
            match middle {
                Middle::Table(table) => table.run(current.each_ref().map(Buffer::content), spare)?,
                Middle::Registers(machine, next) => current
                    .iter()
                    .zip(&mut *spare)
                    .try_for_each(|(from, to)| scan_words(machine, from.content(), next, to))?,
            }
            std::mem::swap(&mut current, &mut spare);
        }
        let (direction, table) = &self.last;
        face(*direction, current);
        table.run(current.each_ref().map(Buffer::content), &mut scratch.bytes)?;
        if *direction == Direction::Right {
            scratch.bytes.iter_mut().for_each(Buffer::mirror);
        }
        for text in scratch.bytes.iter().map(Buffer::content) {
            let mut start = 0;
            // The last segment of a word was written with a space too.
            for end in self.is_spaced.then(|| memchr::memchr_iter(b'\n', text)).into_iter().flatten() {
                let line = &text[std::mem::replace(&mut start, end)..end];
                output.extend_from_slice(line.strip_suffix(b" ").unwrap_or(line));
            }
            output.extend_from_slice(&text[start..]);
        }
        Ok(())
    }
}

/// From bytes to segments, in one pass or two.
fn word_readers(spelled: &Spelled, budget: Budget) -> Option<Vec<Transducer>> {
    let cutter = cutter(spelled, budget).ok()?;
    let decoder = decoder(spelled, budget.beside(cutter.bytes())).ok()?;
    let may_fit = cutter.state_count() <= READING_STATES / STATES_PER_PREFIX;
    let both = may_fit.then(|| decoder.compose(&cutter, Budget::of_states(READING_STATES)).ok()).flatten();
    Some(both.map_or_else(|| vec![decoder, cutter], |both| vec![both]))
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

fn unit(symbol: Symbol, next: &Alphabet) -> u16 {
    next.column(symbol).map_or(FAILURE_MARK, |column| (MARKS + column) as u16)
}

/// Does for a register machine what a table does for a pass.
fn scan_words(
    machine: &RegisterMachine,
    words: &[u16],
    next: &Alphabet,
    buffer: &mut Buffer<u16>,
) -> Result<(), Overflow> {
    let (mut scratch, mut word, mut output) = (registers::Scratch::default(), Word::new(), Word::new());
    buffer.clear();
    for units in words.split_inclusive(|&unit| unit == END_MARK) {
        word.clear();
        output.clear();
        word.extend(
            units
                .iter()
                .filter_map(|&unit| machine.alphabet.symbols().get(usize::from(unit).checked_sub(MARKS)?)),
        );
        let fits =
            |output: &Word| if buffer.has_room_for(output.len()) { Ok(()) } else { Err(Stuck::TooLong) };
        let is_mapped =
            word.len() + 1 == units.len() && machine.scan(&word, &mut scratch, &mut output, fits).is_ok();
        let written = output.iter().map(|&symbol| if is_mapped { unit(symbol, next) } else { FAILURE_MARK });
        buffer.extend(written)?;
        buffer.extend([FAILURE_MARK, END_MARK][usize::from(is_mapped)..].iter().copied())?;
    }
    Ok(())
}

/// Builds a table whose output is read by a machine over `next`.
fn feeding<R>(next: &Alphabet, build: impl FnOnce(&Units<u16>) -> R) -> R {
    let write = |symbol, units: &mut Vec<u16>| units.push(unit(symbol, next));
    build(&Units { end_mark: END_MARK, failure_mark: FAILURE_MARK, write: &write })
}

fn split_in_lanes(mut words: &[u8]) -> [&[u8]; LANES] {
    std::array::from_fn(|lane| {
        let share = words.len() / (LANES - lane);
        let end = memchr::memchr(b'\n', &words[share..]).map_or(words.len(), |at| share + at + 1);
        words.split_off(..end).unwrap_or_default()
    })
}
