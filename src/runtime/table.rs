//! A transducer as a flat table that maps a whole batch of words without a branch per word.
//!
//! Words are separated by an end mark, which is a column like any other: it writes the final output,
//! writes the mark, and returns to the start. A word with no output is written with a failure mark.

use crate::fst::{StateId, Symbol, Transducer};
use crate::limits;

/// A batch is split in this many parts, and their steps are interleaved to hide load latency.
pub const LANES: usize = 2;

const LENGTH_BITS: u32 = 5;
/// In place of a length: the output is too long for a slot.
const LONG: usize = (1 << LENGTH_BITS) - 1;

#[derive(Clone, Copy)]
struct Entry {
    /// The next state, premultiplied by the width of a row.
    row: u32,
    /// The number of the output, above its length.
    output: u32,
}

/// Writes units of type `T`, `SLOT` at a time.
pub struct Table<T, const SLOT: usize> {
    entries: Vec<Entry>,
    slots: Vec<[T; SLOT]>,
    long: Vec<Vec<T>>,
}

/// How a table's input is numbered.
pub struct Columns<'a> {
    pub count: usize,
    pub end_mark: usize,
    pub of: &'a dyn Fn(Symbol) -> usize,
    /// Whether an end mark right after another is a failure rather than an empty word.
    pub refuses_empty: bool,
}

/// How a table's output is written.
pub struct Units<'a, T> {
    pub end_mark: T,
    pub failure_mark: T,
    pub write: &'a dyn Fn(Symbol, &mut Vec<T>),
}

/// A vector that is kept longer than its content, so that whole slots can be written.
#[derive(Default)]
pub struct Buffer<T> {
    units: Vec<T>,
    length: usize,
}

impl<T> Buffer<T> {
    pub fn content(&self) -> &[T] {
        &self.units[..self.length]
    }

    /// Reverses the order of words and of the units in each, keeping the end marks behind them.
    pub fn mirror(&mut self) {
        self.units[..self.length.saturating_sub(1)].reverse();
    }
}

/// A word outgrew the limit on word length.
pub struct Overflow;

struct Lane<'a, I, T> {
    input: &'a [I],
    row: usize,
    output: &'a mut Buffer<T>,
}

impl<T: Copy + Default, const SLOT: usize> Table<T, SLOT> {
    pub fn new(machine: &Transducer, columns: &Columns, units: &Units<T>) -> Self {
        let mut table = Table { entries: Vec::new(), slots: Vec::new(), long: Vec::new() };
        // Row 0 starts a word and owes the initial output; row 1 skips the rest of a failed word.
        let row_of = |state: StateId| ((state.index() + 2) * columns.count) as u32;
        let mut output = |parts: &[&[Symbol]], marks: &[T]| {
            let mut written = Vec::new();
            parts.iter().copied().flatten().for_each(|&symbol| (units.write)(symbol, &mut written));
            written.extend_from_slice(marks);
            table.store(written)
        };
        let stored: Vec<u32> = machine.stored_words().map(|word| output(&[word], &[])).collect();
        let failed = Entry { row: columns.count as u32, output: output(&[], &[]) };
        let failed_end = Entry { row: 0, output: output(&[], &[units.failure_mark, units.end_mark]) };
        let mut entries = vec![failed; (machine.state_count() + 2) * columns.count];
        entries[columns.count + columns.end_mark] = failed_end;
        let rows = machine.states().map(|state| (row_of(state) as usize, state, &[][..]));
        for (row, state, owed) in rows.chain([(0, StateId::START, machine.initial_output())]) {
            for (symbol, arc) in machine.arcs(state) {
                let written = if owed.is_empty() {
                    stored[arc.output.0 as usize]
                } else {
                    output(&[owed, machine.word(arc.output)], &[])
                };
                entries[row + (columns.of)(symbol)] = Entry { row: row_of(arc.next), output: written };
            }
            let last = machine.final_output(state).filter(|_| row > 0 || !columns.refuses_empty);
            entries[row + columns.end_mark] = last.map_or(failed_end, |last| Entry {
                row: 0,
                output: output(&[owed, last], &[units.end_mark]),
            });
        }
        Table { entries, ..table }
    }

    fn store(&mut self, written: Vec<T>) -> u32 {
        if written.len() > SLOT {
            self.long.push(written);
            return ((self.long.len() - 1) << LENGTH_BITS | LONG) as u32;
        }
        self.slots.push(std::array::from_fn(|index| written.get(index).copied().unwrap_or_default()));
        ((self.slots.len() - 1) << LENGTH_BITS | written.len()) as u32
    }

    /// Each input holds whole words.
    pub fn run<I: Copy + Into<usize>>(
        &self,
        inputs: [&[I]; LANES],
        outputs: &mut [Buffer<T>; LANES],
    ) -> Result<(), Overflow> {
        let mut inputs = inputs.into_iter();
        let mut lanes = outputs.each_mut().map(|output| {
            output.length = 0;
            Lane { input: inputs.next().unwrap_or_default(), row: 0, output }
        });
        while lanes.iter().all(|lane| !lane.input.is_empty()) {
            self.run_together(&mut lanes);
            lanes.iter_mut().try_for_each(|lane| self.step_carefully(lane))?;
        }
        for lane in &mut lanes {
            while !lane.input.is_empty() {
                self.run_together(std::array::from_mut(lane));
                self.step_carefully(lane)?;
            }
        }
        Ok(())
    }

    /// The hot loop. It stops where an input ends, a buffer is full, or an output is long.
    #[inline(never)]
    fn run_together<I: Copy + Into<usize>, const N: usize>(&self, lanes: &mut [Lane<I, T>; N]) {
        let steps = lanes.iter().map(|lane| lane.input.len()).min().unwrap_or(0);
        let inputs: [&[I]; N] = std::array::from_fn(|lane| &lanes[lane].input[..steps]);
        let mut rows: [usize; N] = std::array::from_fn(|lane| lanes[lane].row);
        let mut lengths: [usize; N] = std::array::from_fn(|lane| lanes[lane].output.length);
        let units = lanes.each_mut().map(|lane| &mut lane.output.units[..]);
        let (entries, slots) = (&self.entries[..], &self.slots[..]);
        let mut done = 0;
        'steps: while done < steps {
            let found: [Entry; N] =
                std::array::from_fn(|lane| entries[rows[lane] + inputs[lane][done].into()]);
            for lane in 0..N {
                let output = found[lane].output as usize;
                let room = units[lane].get_mut(lengths[lane]..).and_then(<[T]>::first_chunk_mut::<SLOT>);
                let Some(room) = room.filter(|_| output & LONG != LONG) else { break 'steps };
                *room = slots[output >> LENGTH_BITS];
            }
            for lane in 0..N {
                lengths[lane] += found[lane].output as usize & LONG;
                rows[lane] = found[lane].row as usize;
            }
            done += 1;
        }
        for (index, lane) in lanes.iter_mut().enumerate() {
            (lane.input, lane.row, lane.output.length) = (&lane.input[done..], rows[index], lengths[index]);
        }
    }

    fn step_carefully<I: Copy + Into<usize>>(&self, lane: &mut Lane<I, T>) -> Result<(), Overflow> {
        let Some((&column, rest)) = lane.input.split_first() else { return Ok(()) };
        let Entry { row, output } = self.entries[lane.row + column.into()];
        let written = match (output as usize >> LENGTH_BITS, output as usize & LONG) {
            (number, LONG) => &self.long[number][..],
            (number, length) => &self.slots[number][..length],
        };
        let Buffer { units, length } = &mut *lane.output;
        let end = *length + written.len();
        if end > limits::WORD_SEGMENTS {
            return Err(Overflow);
        }
        if units.len() < end + SLOT {
            units.resize(end + end / 2 + rest.len() + SLOT, T::default());
        }
        units[*length..end].copy_from_slice(written);
        (*length, lane.input, lane.row) = (end, rest, row as usize);
        Ok(())
    }
}
