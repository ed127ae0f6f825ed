//! A transducer as a flat table that maps a whole batch of words without a branch per word.
//!
//! Words are separated by an end mark, which is a column like any other: it writes the final output,
//! writes the mark, and returns to the start. A word with no output is written with a failure mark.

use crate::fst::{StateId, Symbol, Transducer};

/// A batch is split in this many parts, and their steps are interleaved to hide load latency.
pub const LANES: usize = 4;
/// Steps that are walked at one time.
const STRIDE: usize = 256;
const ENTRY_BYTES: usize = 16;
/// The bytes of output that an entry holds itself.
const INLINE: usize = 11;
/// A longer output stands as a unit that ends in this byte, and then its number in four bytes of seven bits. UTF-8
/// has no such byte, and no column's number may end in it.
pub const LONG: u8 = 0xfe;
/// At least what a stride writes from its entries.
const ROOM: usize = STRIDE * ENTRY_BYTES;

/// An output, its length, and the next state times the width of a row. A step copies the whole entry, and then
/// goes on by just that length, which needs no branch.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Entry([u8; ENTRY_BYTES]);

impl Entry {
    fn to(mut self, row: usize) -> Entry {
        self.0[INLINE + 1..].copy_from_slice(&(row as u32).to_le_bytes());
        self
    }

    #[inline(always)]
    fn row(&self) -> usize {
        let [.., a, b, c, d] = self.0;
        u32::from_le_bytes([a, b, c, d]) as usize
    }
}

pub struct Table {
    entries: Vec<Entry>,
    long: Vec<Vec<u8>>,
    /// The bytes of a unit of its output.
    width: usize,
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
pub struct Units<'a> {
    pub end_mark: &'a [u8],
    pub failure_mark: &'a [u8],
    pub write: &'a dyn Fn(Symbol, &mut Vec<u8>),
}

/// One lane's words between two tables.
pub struct Buffer {
    bytes: Vec<u8>,
    limit: usize,
}

/// The words outgrew a lane.
pub struct Overflow;

impl Buffer {
    pub fn lanes(limit: usize) -> [Self; LANES] {
        std::array::from_fn(|_| Buffer { bytes: Vec::new(), limit })
    }

    pub fn has_room_for(&self, bytes: usize) -> bool {
        self.bytes.len() + bytes <= self.limit
    }

    pub fn extend(&mut self, bytes: &[u8]) -> Result<(), Overflow> {
        self.has_room_for(bytes.len()).then(|| self.bytes.extend_from_slice(bytes)).ok_or(Overflow)
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
    }

    pub fn content(&self) -> &[u8] {
        &self.bytes
    }

    /// Reverses the order of words and of the units in each, keeping the end marks behind them.
    pub fn mirror<const WIDTH: usize>(&mut self) {
        let end = self.bytes.len().saturating_sub(WIDTH);
        let (blocks, rest) = self.bytes[..end].split_at_mut(end / 16 * 8);
        let (middle, back) = rest.split_at_mut(rest.len() - blocks.len());
        middle.as_chunks_mut::<WIDTH>().0.reverse();
        // Eight bytes at a time, since the compiler has no quick way to reverse single ones.
        let turned = |block: [u8; 8]| {
            let bytes = u64::from_le_bytes(block).swap_bytes();
            const LOW: u64 = 0x00ff_00ff_00ff_00ff;
            if WIDTH == 1 { bytes } else { (bytes & LOW) << 8 | (bytes >> 8) & LOW }.to_le_bytes()
        };
        for (near, far) in blocks.as_chunks_mut().0.iter_mut().zip(back.as_chunks_mut().0.iter_mut().rev()) {
            (*near, *far) = (turned(*far), turned(*near));
        }
    }
}

/// What the lanes read and write in one stride.
struct Stride<const WIDTH: usize> {
    inputs: [[[u8; WIDTH]; STRIDE]; LANES],
    outputs: [u8; LANES * ROOM + ENTRY_BYTES],
    rows: [usize; LANES],
}

impl Table {
    pub fn new(machine: &Transducer, columns: &Columns, units: &Units) -> Self {
        let (mut long, mut written, width) = (Vec::new(), Vec::new(), units.end_mark.len());
        // Row 0 starts a word and owes the initial output; row 1 skips the rest of a failed word.
        let row_of = |state: StateId| (state.index() + 2) * columns.count;
        let mut output = |parts: &[&[Symbol]], marks: &[&[u8]]| {
            written.clear();
            parts.iter().copied().flatten().for_each(|&symbol| (units.write)(symbol, &mut written));
            written.extend(marks.iter().copied().flatten());
            if written.len() > INLINE {
                let number = [0, 7, 14, 21].map(|shift| (long.len() >> shift) as u8 & 0x7f);
                long.push(std::mem::replace(&mut written, [&[0, LONG][2 - width..], &number].concat()));
            }
            let mut entry = Entry([0; ENTRY_BYTES]);
            entry.0[..written.len()].copy_from_slice(&written);
            entry.0[INLINE] = written.len() as u8;
            entry
        };
        let stored: Vec<Entry> = machine.stored_words().map(|word| output(&[word], &[])).collect();
        let (failed, failed_end) =
            (output(&[], &[]).to(columns.count), output(&[], &[units.failure_mark, units.end_mark]));
        let mut entries = vec![failed; (machine.state_count() + 2) * columns.count];
        entries[columns.count + columns.end_mark] = failed_end;
        let rows = machine.states().map(|state| (row_of(state), state, &[][..]));
        for (row, state, owed) in rows.chain([(0, StateId::START, machine.initial_output())]) {
            for (symbol, arc) in machine.arcs(state) {
                let written = if owed.is_empty() {
                    stored[arc.output.0 as usize]
                } else {
                    output(&[owed, machine.word(arc.output)], &[])
                };
                entries[row + (columns.of)(symbol)] = written.to(row_of(arc.next));
            }
            let last = machine.final_output(state).filter(|_| row > 0 || !columns.refuses_empty);
            entries[row + columns.end_mark] =
                last.map_or(failed_end, |last| output(&[owed, last], &[units.end_mark]));
        }
        Table { entries, long, width }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.entries)
    }

    /// About what the table for a machine takes: its entries, and each final output and each output from the start again.
    pub fn bytes_for(machine: &Transducer, columns: usize) -> usize {
        let finals: usize =
            machine.states().filter_map(|state| machine.final_output(state)).map(size_of_val).sum();
        let outputs: usize = machine.stored_words().map(size_of_val).sum();
        machine.state_count() * columns * ENTRY_BYTES
            + outputs
            + finals
            + columns * size_of_val(machine.initial_output())
    }

    /// Each input holds whole words, as column numbers of `WIDTH` bytes.
    pub fn run<const WIDTH: usize>(
        &self,
        inputs: [&[u8]; LANES],
        buffers: &mut [Buffer; LANES],
    ) -> Result<(), Overflow> {
        buffers.iter_mut().for_each(Buffer::clear);
        let mut inputs = inputs.map(|input| input.as_chunks::<WIDTH>().0);
        let (unread, unwritten) = ([[[0; WIDTH]; STRIDE]; LANES], [0; LANES * ROOM + ENTRY_BYTES]);
        let mut stride = Stride { inputs: unread, outputs: unwritten, rows: [0; LANES] };
        // A lane that has run out walks on over stale input; what it writes there is dropped.
        while let Some(steps) =
            inputs.iter().filter(|input| !input.is_empty()).map(|input| input.len().min(STRIDE)).min()
        {
            let parts = inputs.each_mut().map(|input| input.split_off(..steps).unwrap_or_default());
            stride
                .inputs
                .iter_mut()
                .zip(parts)
                .for_each(|(lane, part)| lane[..part.len()].copy_from_slice(part));
            let ends = self.walk(&mut stride, steps);
            for (lane, buffer) in buffers.iter_mut().enumerate().filter(|&(lane, _)| !parts[lane].is_empty())
            {
                self.append(&stride.outputs[lane * ROOM..ends[lane]], buffer)?;
            }
        }
        Ok(())
    }

    /// Gives where each lane's output ends. A call in this loop would cost it the registers that the lanes need.
    #[inline(never)]
    fn walk<const WIDTH: usize>(&self, stride: &mut Stride<WIDTH>, steps: usize) -> [usize; LANES] {
        let (entries, mut rows, mut ends) =
            (&self.entries[..], stride.rows, std::array::from_fn(|lane| lane * ROOM));
        for step in 0..steps.min(STRIDE) {
            for lane in 0..LANES {
                let column = stride.inputs[lane][step]
                    .iter()
                    .rev()
                    .fold(0, |column, &byte| column << 8 | usize::from(byte));
                let (entry, end): (_, &mut usize) = (&entries[rows[lane] + column], &mut ends[lane]);
                // The remainder changes nothing, and shows the compiler that no bounds check is needed.
                *end %= LANES * ROOM;
                stride.outputs[*end..][..ENTRY_BYTES].copy_from_slice(&entry.0);
                (rows[lane], *end) = (entry.row(), *end + usize::from(entry.0[INLINE]));
            }
        }
        stride.rows = rows;
        ends
    }

    /// Puts in the long outputs.
    fn append(&self, output: &[u8], buffer: &mut Buffer) -> Result<(), Overflow> {
        let (mut start, searched) = (0, if self.long.is_empty() { &[] } else { output });
        for end in memchr::memchr_iter(LONG, searched).map(|at| at + 1).filter(|end| end % self.width == 0) {
            let number = &output[end..][..size_of::<u32>()];
            buffer.extend(&output[std::mem::replace(&mut start, end + number.len())..end - self.width])?;
            buffer.extend(
                &self.long[number.iter().rev().fold(0, |number, &bits| number << 7 | usize::from(bits))],
            )?;
        }
        buffer.extend(&output[start..])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_buffer_of_any_length_is_mirrored_by_units() {
        for units in 0..40 {
            let bytes: Vec<u8> = (0..2 * units).collect();
            let [mut narrow, mut wide] =
                [1, 2].map(|width| Buffer { bytes: [&bytes[..], &[0, 0][..width]].concat(), limit: 99 });
            narrow.mirror::<1>();
            wide.mirror::<2>();
            assert!(narrow.bytes[..bytes.len()].iter().eq(bytes.iter().rev()));
            assert!(wide.bytes[..bytes.len()].chunks(2).eq(bytes.chunks(2).rev()));
        }
    }
}
