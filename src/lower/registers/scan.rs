//! A register machine at work: its single steps, and a whole word.

use super::machine::{Piece, RegisterMachine, Sight, Slot, Tracker, Way};
use crate::fst::{Direction, StateId, Stuck, Symbol, Word};
use crate::phonology::Block;

/// A tracker's state and registers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Held {
    pub state: StateId,
    pub registers: Word,
}

/// What is known of the word beyond a gap: the ways for each context behind, and the registers that they use.
#[derive(Clone, Copy)]
pub(super) struct Gap<'a> {
    pub ways: &'a [Vec<Way>],
    pub registers: &'a [Symbol],
    /// The segments after the gap, as far as they are known.
    pub rest: &'a [Symbol],
}

/// The scan between two segments.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Writing {
    behind: Held,
    block: Block,
    /// Still in a gap, past its insertion and some marks.
    has_inserted: bool,
    /// What is left of a target, and of its output.
    unread: usize,
    unwritten: Vec<Piece>,
}

/// The buffers for one word.
#[derive(Default)]
pub struct Scratch {
    ahead: Held,
    /// For each gap, from the far end: what is found there, and where its registers lie.
    gaps: Vec<(u32, u32)>,
    registers: Word,
    writing: Writing,
}

impl Held {
    fn restart(&mut self) {
        self.state = StateId::START;
        self.registers.clear();
    }
}

impl Writing {
    pub(super) fn in_block(block: Block) -> Writing {
        Writing { block, ..Writing::default() }
    }

    pub(super) fn bytes(&self) -> usize {
        crate::fst::heap_bytes(&self.behind.registers) + crate::fst::heap_bytes(&self.unwritten)
    }
}

/// A register that does not exist, as in a damaged file, holds the first segment.
fn value(slot: Slot, ahead: &[Symbol], behind: &[Symbol]) -> Symbol {
    let held = match slot {
        Slot::Ahead(register) => ahead.get(register as usize),
        Slot::Behind(register) => behind.get(register as usize),
        Slot::Known(segment) => return segment,
        Slot::Target(_) => None,
    };
    held.copied().unwrap_or(Symbol(0))
}

impl RegisterMachine {
    #[inline]
    pub(super) fn track(&self, tracker: &Tracker, held: &mut Held, segment: Symbol) {
        let Sight::Class(class) = self.sight(segment) else { return };
        let step = tracker.moves[held.state.index() * self.classes + class as usize];
        held.state = step.next;
        held.registers.push(self.held_for(segment));
        let mut kept = step.kept;
        held.registers.retain(|_| {
            let is_kept = kept & 1 == 1;
            kept >>= 1;
            is_kept
        });
    }

    pub(super) fn piece(&self, piece: Piece, ahead: &[Symbol], behind: &[Symbol]) -> Symbol {
        let segment = value(piece.slot, ahead, behind);
        let changed = piece.change.and_then(|change| {
            let results = &self.changes[change as usize];
            Some(results[results.binary_search_by_key(&segment, |result| result[0]).ok()?][1])
        });
        changed.unwrap_or(segment)
    }

    /// The piece as a segment, unless that is still to be read.
    fn known(&self, piece: Piece, gap: Gap, behind: &[Symbol]) -> Piece {
        let mut seen = gap.rest.iter().filter(|&&segment| self.sight(segment) != Sight::Overlooked);
        let slot = match piece.slot {
            Slot::Target(distance) => seen.nth(distance as usize).map(|&segment| Slot::Known(segment)),
            slot => Some(slot),
        };
        slot.map_or(piece, |slot| Piece {
            slot: Slot::Known(self.piece(Piece { slot, ..piece }, gap.registers, behind)),
            change: None,
        })
    }

    #[inline]
    fn way<'a>(&self, gap: Gap<'a>, behind: &Held, is_wanted: impl Fn(&Way) -> bool) -> Option<&'a Way> {
        let hold = |pairs: &[[Slot; 2]]| {
            pairs.iter().all(|pair| {
                value(pair[0], gap.registers, &behind.registers)
                    == value(pair[1], gap.registers, &behind.registers)
            })
        };
        let ways = gap.ways.get(self.behind.found[behind.state.index()] as usize)?;
        ways.iter()
            .find(|way| is_wanted(way) && hold(&way.equal) && !way.unless.iter().any(|pairs| hold(pairs)))
    }

    /// The first block with a site at this gap or before. `segment` follows the gap, unless the word ends there.
    pub(super) fn seek(&self, (behind, block): &mut (Held, Block), segment: Option<Symbol>, gap: Gap) {
        if segment.is_none_or(|segment| matches!(self.sight(segment), Sight::Class(_))) {
            *block = self.way(gap, behind, |way| way.block < *block).map_or(*block, |way| way.block);
            segment.into_iter().for_each(|segment| self.track(&self.behind, behind, segment));
        }
    }

    fn insert(&self, writing: &mut Writing, gap: Gap, output: &mut Word) {
        let Writing { behind, block, has_inserted: false, unread: 0, .. } = writing else { return };
        if let Some(way) = self.way(gap, behind, |way| way.block == *block && way.length == 0) {
            let start = output.len();
            output
                .extend(way.output.iter().map(|&piece| self.piece(piece, gap.registers, &behind.registers)));
            output[start..]
                .iter()
                .filter(|_| self.reads_output)
                .for_each(|&segment| self.track(&self.behind, behind, segment));
        }
        writing.has_inserted = true;
    }

    /// Reads the segment after a gap, and writes what takes its place.
    pub(super) fn write(&self, writing: &mut Writing, segment: Symbol, gap: Gap, output: &mut Word) {
        match self.sight(segment) {
            Sight::Class(_) => self.insert(writing, gap, output),
            // An insertion stands before the marks of its gap, and so a scan from the right passes them first.
            Sight::Overlooked if self.direction == Direction::Left => {
                self.insert(writing, gap, output);
                return output.push(segment);
            }
            Sight::Overlooked | Sight::OffTier => return output.push(segment),
        }
        let Writing { behind, block, has_inserted, unread, unwritten } = writing;
        let start = output.len();
        *has_inserted = false;
        if *unread == 0
            && let Some(way) = self.way(gap, behind, |way| way.block == *block && way.length > 0)
        {
            unwritten.extend(way.output.iter().map(|&piece| self.known(piece, gap, &behind.registers)));
            *unread = way.length;
        }
        if *unread == 0 {
            output.push(segment);
        } else {
            *unread -= 1;
            for piece in unwritten.iter_mut() {
                *piece = match piece.slot {
                    Slot::Target(0) => self.known(Piece { slot: Slot::Known(segment), ..*piece }, gap, &[]),
                    Slot::Target(distance) => Piece { slot: Slot::Target(distance - 1), ..*piece },
                    _ => *piece,
                };
            }
            // Places are counted from the left, and what is left over follows the last.
            let due = match self.direction {
                Direction::Left if *unread > 0 => unwritten.len().min(1),
                _ => unwritten.len().saturating_sub(*unread),
            };
            let ready = unwritten[..due]
                .iter()
                .take_while(|piece| *unread == 0 || !matches!(piece.slot, Slot::Target(_)))
                .count();
            output.extend(unwritten.drain(..ready).map(|piece| self.piece(piece, &[], &[])));
        }
        let seen = if self.reads_output { &output[start..] } else { &[segment] };
        seen.iter().for_each(|&segment| self.track(&self.behind, behind, segment));
    }

    /// False in the middle of a target, where no word ends.
    pub(super) fn finish(&self, writing: &mut Writing, gap: Gap, output: &mut Word) -> bool {
        self.insert(writing, gap, output);
        writing.unread == 0
    }

    /// Appends the output for a word, both in scanning order. `passed` hears of the output after each segment,
    /// and stops the scan with an error.
    pub fn scan(
        &self,
        word: &[Symbol],
        scratch: &mut Scratch,
        output: &mut Word,
        mut passed: impl FnMut(&Word) -> Result<(), Stuck>,
    ) -> Result<(), Stuck> {
        let Some(space) = self.word_space else { return self.scan_word(word, scratch, output, &mut passed) };
        for (number, word) in word.split(|&symbol| symbol == space).enumerate() {
            if number > 0 {
                output.push(space);
                passed(output)?;
            }
            self.scan_word(word, scratch, output, &mut passed)?;
        }
        Ok(())
    }

    fn scan_word(
        &self,
        word: &[Symbol],
        scratch: &mut Scratch,
        output: &mut Word,
        passed: &mut impl FnMut(&Word) -> Result<(), Stuck>,
    ) -> Result<(), Stuck> {
        let Scratch { ahead, gaps, registers, writing } = scratch;
        gaps.clear();
        registers.clear();
        ahead.restart();
        for segment in [None].into_iter().chain(word.iter().rev().map(Some)) {
            if let Some(&segment) = segment {
                self.alphabet.contains(segment).then_some(()).ok_or(Stuck::Undefined)?;
                self.track(&self.ahead, ahead, segment);
            }
            let found = self.ahead.found[ahead.state.index()];
            gaps.push((found, registers.len() as u32));
            if !self.ways[found as usize].is_empty() {
                registers.extend_from_slice(&ahead.registers);
            }
        }
        let gap = |position: usize| {
            let (found, start) = gaps[word.len() - position];
            Gap {
                ways: &self.ways[found as usize],
                registers: &registers[start as usize..],
                rest: &word[position..],
            }
        };
        let mut first = (Held::default(), self.last_block);
        for position in (0..=word.len()).take_while(|_| self.last_block > Block(0)) {
            self.seek(&mut first, word.get(position).copied(), gap(position));
        }
        writing.behind.restart();
        writing.unwritten.clear();
        (writing.block, writing.has_inserted, writing.unread) = (first.1, false, 0);
        for (position, &segment) in word.iter().enumerate() {
            self.write(writing, segment, gap(position), output);
            passed(output)?;
        }
        self.finish(writing, gap(word.len()), output).then_some(()).ok_or(Stuck::Undefined)
    }

    /// Gives up if the word grows beyond `longest`.
    pub fn apply(&self, word: &[Symbol], longest: usize) -> Result<Word, Stuck> {
        let (mut output, fits) =
            (Word::new(), |output: &Word| (output.len() <= longest).then_some(()).ok_or(Stuck::TooLong));
        self.scan(&self.direction.orient(word), &mut Scratch::default(), &mut output, fits)?;
        Ok(self.direction.orient(&output))
    }

    /// Maps a word that is given in parts, and keeps apart what is written while each part is read.
    pub fn apply_in_parts(&self, parts: &[Word]) -> Option<Vec<Word>> {
        let (direction, mut output, mut lengths) = (self.direction, Word::new(), vec![0]);
        let note = |output: &Word| {
            lengths.push(output.len());
            Ok(())
        };
        self.scan(&direction.orient(&parts.concat()), &mut Scratch::default(), &mut output, note).ok()?;
        let (mut read, mut start) = (0, 0);
        let pieces = direction.orient(parts).into_iter().enumerate().map(|(number, part)| {
            read += part.len();
            let end = if number + 1 == parts.len() { output.len() } else { lengths[read] };
            direction.orient(&output[std::mem::replace(&mut start, end)..end])
        });
        Some(direction.orient(&pieces.collect::<Vec<_>>()))
    }
}
