//! A transducer as a flat table that maps a whole batch of words without a branch per word.
//!
//! Words are separated by an end mark, which is a column like any other: it writes the final output,
//! writes the mark, and returns to the start. A word with no output is written with a failure mark.

use crate::fst::{StateId, Symbol, Transducer};

/// A batch is split in this many parts, and their steps are interleaved to hide load latency.
pub const LANES: usize = 4;
/// Steps that are walked before their outputs are written.
const STRIDE: usize = 256;

/// The most that a stride writes through slots, which hold up to 16 units.
const ROOM: usize = STRIDE * 16;

const LENGTH_BITS: u32 = 5;
const LENGTH_MASK: u32 = (1 << LENGTH_BITS) - 1;
/// Marks an output that is too long for a slot.
const LONG: u32 = 1 << 31;

#[derive(Clone, Copy)]
struct Entry {
    /// The next state, premultiplied by the width of a row.
    row: u32,
    /// The number of a slot above the length of its content, or the number of a long output.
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
pub struct Buffer<T> {
    units: Vec<T>,
    length: usize,
    limit: usize,
}

impl<T: Copy + Default> Buffer<T> {
    pub fn lanes(limit: usize) -> [Self; LANES] {
        std::array::from_fn(|_| Buffer { units: Vec::new(), length: 0, limit })
    }

    /// At least `units` units after the content.
    fn room(&mut self, units: usize) -> Result<&mut [T], Overflow> {
        let end = self.length + units;
        if end > self.limit {
            return Err(Overflow);
        }
        if self.units.len() < end {
            self.units.resize(end + end / 2, T::default());
        }
        Ok(&mut self.units[self.length..])
    }

    pub fn has_room_for(&self, units: usize) -> bool {
        self.length + units <= self.limit
    }

    pub fn extend(&mut self, units: impl ExactSizeIterator<Item = T>) -> Result<(), Overflow> {
        let count = units.len();
        self.room(count)?.iter_mut().zip(units).for_each(|(place, unit)| *place = unit);
        self.length += count;
        Ok(())
    }

    pub fn clear(&mut self) {
        self.length = 0;
    }

    pub fn content(&self) -> &[T] {
        &self.units[..self.length]
    }

    /// Reverses the order of words and of the units in each, keeping the end marks behind them.
    pub fn mirror(&mut self) {
        self.units[..self.length.saturating_sub(1)].reverse();
    }
}

/// The words outgrew a lane.
pub struct Overflow;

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

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries) + size_of_val(&*self.slots)
    }

    fn store(&mut self, written: Vec<T>) -> u32 {
        if written.len() > SLOT {
            self.long.push(written);
            return (self.long.len() - 1) as u32 | LONG;
        }
        self.slots.push(std::array::from_fn(|index| written.get(index).copied().unwrap_or_default()));
        ((self.slots.len() - 1) << LENGTH_BITS | written.len()) as u32
    }

    /// Each input holds whole words.
    pub fn run<I: Copy + Default + Into<usize>>(
        &self,
        mut inputs: [&[I]; LANES],
        buffers: &mut [Buffer<T>; LANES],
    ) -> Result<(), Overflow> {
        buffers.iter_mut().for_each(Buffer::clear);
        let (mut rows, mut outputs) = ([0; LANES], [[0; STRIDE]; LANES]);
        // A lane that runs out walks on over stale input; what it does there is not written.
        let mut padded = [[I::default(); STRIDE]; LANES];
        while inputs.iter().any(|input| !input.is_empty()) {
            let strides =
                inputs.each_mut().map(|input| input.split_off(..input.len().min(STRIDE)).unwrap_or_default());
            padded
                .iter_mut()
                .zip(strides)
                .for_each(|(lane, stride)| lane[..stride.len()].copy_from_slice(stride));
            let steps = strides.iter().map(|stride| stride.len()).max().unwrap_or(0);
            self.walk(&padded, steps, &mut rows, &mut outputs);
            for ((stride, outputs), buffer) in strides.iter().zip(&outputs).zip(&mut *buffers) {
                self.write(&outputs[..stride.len()], buffer)?;
            }
        }
        Ok(())
    }

    /// Follows the arcs and notes their outputs. Writing them here would not leave enough registers
    /// for the lanes.
    #[inline(never)]
    fn walk<I: Copy + Into<usize>>(
        &self,
        inputs: &[[I; STRIDE]; LANES],
        steps: usize,
        rows: &mut [usize; LANES],
        outputs: &mut [[u32; STRIDE]; LANES],
    ) {
        let (entries, mut current) = (&self.entries[..], *rows);
        for step in 0..steps.min(STRIDE) {
            for lane in 0..LANES {
                let entry = entries[current[lane] + inputs[lane][step].into()];
                (current[lane], outputs[lane][step]) = (entry.row as usize, entry.output);
            }
        }
        *rows = current;
    }

    /// Copies a whole slot for each output and then steps by its true length, which needs no branch.
    #[inline(never)]
    fn write(&self, mut outputs: &[u32], buffer: &mut Buffer<T>) -> Result<(), Overflow> {
        loop {
            let room = &mut buffer.room(2 * ROOM)?[..2 * ROOM];
            let (slots, mut used, mut rest) = (&self.slots[..], 0, outputs.iter());
            let long = rest.find(|&&output| {
                // The number of a long output lies beyond the slots.
                let Some(slot) = slots.get((output >> LENGTH_BITS) as usize) else { return true };
                // The remainder changes nothing, and shows the compiler that no bounds check is needed.
                room[used % ROOM..][..SLOT].copy_from_slice(slot);
                used += (output & LENGTH_MASK) as usize;
                false
            });
            buffer.length += used;
            let Some(long) = long.map(|output| &self.long[(output & !LONG) as usize]) else { return Ok(()) };
            buffer.extend(long.iter().copied())?;
            outputs = rest.as_slice();
        }
    }
}
