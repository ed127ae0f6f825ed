//! The fast path: a chain of tables from UTF-8 to UTF-8. The first cuts, and the last spells.

use super::Plan;
use super::copying::{Copying, PLACE};
use super::cutter::{Spelled, cutter, decoder, names, token_reader};
use super::joined_names::joined_names;
use super::table::{Buffer, Columns, LANES, LONG, Overflow, Table, Units};
use crate::fst::{Alphabet, Budget, Direction, Pass, Stuck, Symbol, Transducer, Word};
use crate::limits;
use crate::lower::Mechanism;
use crate::lower::registers::{self, RegisterMachine};
use crate::phonology::Segments;
use crate::text::is_unstable;
use std::sync::{Arc, OnceLock};

/// Stands in the output of a word that the tables could not map. UTF-8 never holds this byte.
pub const FAILED: u8 = 0xff;

/// Between tables a symbol is its column in the next, after the two marks.
const END_MARK: usize = 0;
const FAILURE_MARK: usize = 1;
const MARKS: usize = 2;
/// The columns of the first table. With a few to spare, the rows do not all fall on the same lines of the cache.
const BYTES: usize = 256 + 5;
/// Decoding and cutting are one table if that has at most this many states.
const READING_STATES: usize = 2_000;
/// Each prefix of a name then has a state, and nearly always others for unfinished characters.
const STATES_PER_PREFIX: usize = 4;

pub struct Program {
    /// The first of these reads bytes, and the last spells.
    stations: Vec<Station>,
    /// Whether it reads and writes a space between segments.
    is_spaced: bool,
    /// Whether an accent that it writes could join the letter before.
    pub(super) writes_accents: bool,
    copying: Option<Copying>,
}

#[derive(Clone, Copy)]
pub struct Purpose {
    pub is_spaced: bool,
    /// Whether it refuses the words in which an optional rule has a site, and so leaves their variants to be listed.
    pub is_certain: bool,
    /// The dot between syllables, if that is not to be written.
    pub left_out: Option<Symbol>,
    /// Whether it writes the morpheme boundaries.
    pub keeps_boundaries: bool,
}

impl Purpose {
    const COUNT: usize = 16;

    /// Different for each purpose that one plan can have, and below [`Purpose::COUNT`].
    fn number(self) -> usize {
        let choices = [self.is_spaced, self.is_certain, self.left_out.is_some(), self.keeps_boundaries];
        choices.into_iter().fold(0, |number, choice| 2 * number + usize::from(choice))
    }
}

/// The programs of one plan, each made when it is first needed.
#[derive(Default)]
pub struct Programs([OnceLock<Option<Program>>; Purpose::COUNT]);

impl Programs {
    /// `None` if the tables would be too large, as when the names to cut are very many and varied.
    pub(super) fn get(&self, plan: &Plan, purpose: Purpose) -> Option<&Program> {
        let (alphabet, segments) = (&plan.cascade.typed().alphabet, &plan.cascade.segments);
        let make = || {
            let certain = purpose.is_certain.then(|| plan.certain_steps());
            let steps = certain.as_ref().unwrap_or(&plan.steps);
            Program::of(
                steps,
                (&names(alphabet, segments), purpose),
                alphabet,
                segments,
                Budget::of_states(limits::STATES),
            )
        };
        self.0[purpose.number()].get_or_init(make).as_ref()
    }
}

struct Station {
    direction: Direction,
    /// Whether its columns take two bytes each.
    is_wide: bool,
    work: Work,
}

enum Work {
    Table(Table),
    /// With what the next station reads.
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
pub struct Scratch([[Buffer; LANES]; 2]);

impl Scratch {
    /// Words overflow if they grow beyond so many bytes in one lane.
    pub fn new(bytes: usize) -> Scratch {
        Scratch([Buffer::lanes(bytes), Buffer::lanes(bytes)])
    }
}

impl Program {
    /// The `typed` alphabet is that of the plan. Widened tables have more names `spelled`.
    pub(super) fn of(
        steps: &[Mechanism],
        (spelled, Purpose { is_spaced, left_out, keeps_boundaries, .. }): (&Spelled, Purpose),
        typed: &Alphabet,
        segments: &Segments,
        budget: Budget,
    ) -> Option<Program> {
        let spelled = &mut spelled.to_vec();
        segments.keep_plainly_cut(spelled);
        let copying = if is_spaced { None } else { Copying::added_to(spelled, segments) };
        let reading = if is_spaced {
            vec![token_reader(spelled, segments, budget).ok()?]
        } else {
            word_readers(spelled, typed, segments, budget)?
        };
        let mut reading: Vec<Pass> = reading.into_iter().map(Pass::left).collect();
        let mut parts: Vec<Part> = steps.iter().flat_map(Part::all).collect();
        if let ([reader], Part::Pass(first)) = (&mut reading[..], parts[0])
            && let Some(both) = reading_through(reader, first, budget)
        {
            *reader = both;
            parts.remove(0);
        }
        parts.splice(..0, reading.iter().map(Part::Pass));

        let identity;
        let last_pass = match parts[parts.len() - 1] {
            Part::Pass(pass) => pass,
            // Only a table can spell.
            Part::Registers(machine) => {
                identity =
                    Pass { direction: machine.direction, machine: Transducer::identity(&machine.written) };
                parts.push(Part::Pass(&identity));
                &identity
            }
        };
        if parts.iter().any(|part| part.alphabet().size() + MARKS > usize::from(LONG) << 8) {
            return None;
        }
        let spelled: usize =
            last_pass.machine.stored_words().flatten().map(|&segment| segments.name(segment).len() + 1).sum();
        let flattened = parts.iter().enumerate().map(|(place, part)| match part {
            Part::Pass(pass) => {
                Table::bytes_for(&pass.machine, if place == 0 { BYTES } else { part.alphabet().size() })
            }
            Part::Registers(_) => 0,
        });
        budget.admit_bytes(spelled + flattened.sum::<usize>()).ok()?;

        let table = |place: usize, machine: &Transducer, units: &Units| match place {
            0 => Table::new(
                machine,
                &Columns { count: BYTES, end_mark: b'\n'.into(), of: &Symbol::index, refuses_empty: true },
                units,
            ),
            _ => inner_table(machine, units),
        };
        let feeders = parts.windows(2).enumerate().map(|(place, pair)| match (pair[0], pair[1].alphabet()) {
            (Part::Pass(pass), next) => {
                (pass.direction, Work::Table(feeding(next, |units| table(place, &pass.machine, units))))
            }
            (Part::Registers(machine), next) => {
                (machine.direction, Work::Registers(machine.clone(), next.clone()))
            }
        });
        let Pass { direction, machine } = last_pass;
        let spell = |segment: Symbol, text: &mut Vec<u8>| {
            if Some(segment) == left_out || (!keeps_boundaries && segments.is_morpheme_boundary(segment)) {
                return;
            }
            if copying.as_ref().is_some_and(|copying| copying.stand_in == segment) {
                return text.push(PLACE);
            }
            let start = text.len();
            text.extend_from_slice(segments.name(segment).as_bytes());
            text.extend(is_spaced.then_some(b' '));
            if *direction == Direction::Right {
                text[start..].reverse();
            }
        };
        let last = Work::Table(table(
            parts.len() - 1,
            machine,
            &Units { end_mark: b"\n", failure_mark: &[FAILED], write: &spell },
        ));
        let stations = feeders.chain([(*direction, last)]).zip(&parts).enumerate();
        let stations = stations.map(|(place, ((direction, work), part))| Station {
            direction,
            is_wide: place > 0 && width(part.alphabet()) > 1,
            work,
        });
        let writes_accents = segments.is_composed()
            && machine.output_alphabet().iter().any(|segment| segments.name(segment).contains(is_unstable));
        Some(Program { stations: stations.collect(), is_spaced, writes_accents, copying })
    }

    pub(super) fn bytes(&self) -> usize {
        self.stations
            .iter()
            .map(|station| if let Work::Table(table) = &station.work { table.bytes() } else { 0 })
            .sum()
    }

    /// Maps words that each end in a newline, and appends the results in the same form.
    pub(super) fn run(
        &self,
        words: &[u8],
        scratch: &mut Scratch,
        output: &mut Vec<u8>,
    ) -> Result<(), Overflow> {
        let [mut current, mut spare] = scratch.0.each_mut();
        for (buffer, words) in current.iter_mut().zip(split_in_lanes(words)) {
            buffer.clear();
            buffer.extend(words)?;
        }
        let mut facing = Direction::Left;
        for &Station { direction, is_wide, ref work } in &self.stations {
            if std::mem::replace(&mut facing, direction) != direction {
                current.iter_mut().for_each(if is_wide { Buffer::mirror::<2> } else { Buffer::mirror::<1> });
            }
            let inputs = current.each_ref().map(Buffer::content);
            match work {
                Work::Table(table) if is_wide => table.run::<2>(inputs, spare)?,
                Work::Table(table) => table.run::<1>(inputs, spare)?,
                Work::Registers(machine, next) => inputs
                    .iter()
                    .zip(&mut *spare)
                    .try_for_each(|(words, buffer)| scan_words(machine, words, next, buffer))?,
            }
            std::mem::swap(&mut current, &mut spare);
        }
        if facing == Direction::Right {
            current.iter_mut().for_each(Buffer::mirror::<1>);
        }
        let written = output.len();
        for text in current.iter().map(Buffer::content) {
            let mut start = 0;
            // The last segment of a word was written with a space too.
            for end in self.is_spaced.then(|| memchr::memchr_iter(b'\n', text)).into_iter().flatten() {
                let line = &text[std::mem::replace(&mut start, end)..end];
                output.extend_from_slice(line.strip_suffix(b" ").unwrap_or(line));
            }
            output.extend_from_slice(&text[start..]);
        }
        self.copying.iter().for_each(|copying| copying.fill_in(words, &mut output[written..], FAILED));
        Ok(())
    }
}

/// The reader and a small first pass as one, which saves a table. Otherwise their product would not stay in cache.
fn reading_through(reader: &Pass, first: &Pass, budget: Budget) -> Option<Pass> {
    const MOST_PAIRS: usize = 1_500;
    const MOST_STATES: usize = 500;
    let pairs = reader.machine.state_count().saturating_mul(first.machine.state_count());
    (first.direction == Direction::Left && pairs <= MOST_PAIRS).then_some(())?;
    reader.machine.compose(&first.machine, Budget { states: MOST_STATES, ..budget }).ok().map(Pass::left)
}

/// From bytes to segments, in one pass or two.
fn word_readers(
    spelled: &Spelled,
    typed: &Alphabet,
    segments: &Segments,
    budget: Budget,
) -> Option<Vec<Transducer>> {
    let joined = joined_names(spelled, typed, segments, budget).ok()?;
    let unreadable = Symbol(segments.count() as u32);
    let mut names = spelled.to_vec();
    names.extend(joined.iter().map(|name| (name.as_str(), unreadable)));
    let cutter = cutter(&names, budget).ok()?;
    let decoder = decoder(spelled, segments.is_caseless, budget.beside(cutter.bytes())).ok()?;
    let may_fit = cutter.state_count() <= READING_STATES / STATES_PER_PREFIX;
    let both = may_fit.then(|| decoder.compose(&cutter, Budget::of_states(READING_STATES)).ok()).flatten();
    Some(both.map_or_else(|| vec![decoder, cutter], |both| vec![both]))
}

fn inner_table(machine: &Transducer, units: &Units) -> Table {
    let alphabet = machine.alphabet();
    let of = |symbol| column(symbol, alphabet);
    Table::new(
        machine,
        &Columns { count: MARKS + alphabet.size(), end_mark: END_MARK, of: &of, refuses_empty: false },
        units,
    )
}

fn column(symbol: Symbol, alphabet: &Alphabet) -> usize {
    alphabet.column(symbol).map_or(FAILURE_MARK, |column| MARKS + column)
}

/// The bytes of a column's number.
fn width(alphabet: &Alphabet) -> usize {
    if MARKS + alphabet.size() <= LONG.into() { 1 } else { 2 }
}

#[inline]
fn write_column(column: usize, alphabet: &Alphabet, bytes: &mut Vec<u8>) {
    bytes.push(column as u8);
    bytes.extend((width(alphabet) > 1).then_some((column >> 8) as u8));
}

/// Does for a register machine what a table does for a pass.
fn scan_words(
    machine: &RegisterMachine,
    words: &[u8],
    next: &Alphabet,
    buffer: &mut Buffer,
) -> Result<(), Overflow> {
    let (mut scratch, mut word, mut output) = (registers::Scratch::default(), Word::new(), Word::new());
    let (mut has_failed, mut bytes) = (false, Vec::new());
    buffer.clear();
    for unit in words.chunks(width(&machine.alphabet)) {
        match usize::from(unit[0]) | unit.get(1).map_or(0, |&high| usize::from(high) << 8) {
            END_MARK => {
                let fits = |output: &Word| {
                    if buffer.has_room_for(output.len()) { Ok(()) } else { Err(Stuck::TooLong) }
                };
                match has_failed || machine.scan(&word, &mut scratch, &mut output, fits).is_err() {
                    true => write_column(FAILURE_MARK, next, &mut bytes),
                    false => {
                        output.iter().for_each(|&symbol| write_column(column(symbol, next), next, &mut bytes))
                    }
                }
                write_column(END_MARK, next, &mut bytes);
                buffer.extend(&bytes)?;
                has_failed = false;
                word.clear();
                output.clear();
                bytes.clear();
            }
            FAILURE_MARK => has_failed = true,
            column => word.push(machine.alphabet.symbols()[column - MARKS]),
        }
    }
    Ok(())
}

/// Builds a table whose output is read by a machine over `next`.
fn feeding(next: &Alphabet, build: impl FnOnce(&Units) -> Table) -> Table {
    let [end_mark, failure_mark] = [END_MARK, FAILURE_MARK].map(usize::to_le_bytes);
    let write = |symbol, bytes: &mut Vec<u8>| write_column(column(symbol, next), next, bytes);
    build(&Units {
        end_mark: &end_mark[..width(next)],
        failure_mark: &failure_mark[..width(next)],
        write: &write,
    })
}

fn split_in_lanes(mut words: &[u8]) -> [&[u8]; LANES] {
    std::array::from_fn(|lane| {
        let share = words.len() / (LANES - lane);
        let end = memchr::memchr(b'\n', &words[share..]).map_or(words.len(), |at| share + at + 1);
        words.split_off(..end).unwrap_or_default()
    })
}
