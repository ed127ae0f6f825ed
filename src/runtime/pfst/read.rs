//! Trusts nothing: every count is checked against the bytes that are left, and every number
//! against what it refers to.

use super::{BadFile, HEADER_BYTES, MAGIC, REGISTERS, SCRIPTS, VERSION, is_pfst};
use crate::fst::{Alphabet, Direction, Pass, StateId, Symbol, Transducer, Word};
use crate::limits;
use crate::lower::registers::{Move, Piece, RegisterMachine, Sight, Slot, Tracker, Way};
use crate::lower::{Alone, Cascade, Choosing, Frame, Mechanism, SegmentRoles, Stage};
use crate::phonology::{
    Block, Bundle, Change, Conventions, Diacritic, Inventory, NamedClass, Origin, Reach, Segments, StandIn,
};
use crate::runtime::Plan;
use std::sync::Arc;

pub fn read(bytes: &[u8]) -> Result<Plan, BadFile> {
    if !is_pfst(bytes) {
        return Err(BadFile::NotPfst);
    }
    let (header, body) = bytes.split_at_checked(HEADER_BYTES).ok_or(BadFile::ShortHeader)?;
    let field = |range: std::ops::Range<usize>| {
        header[range].iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
    };
    let (version, length, checksum) = (field(8..12), field(12..20), field(20..24));
    if !header.starts_with(MAGIC) || version == 0 {
        return Err(BadFile::Header);
    }
    if version > VERSION.into() {
        return Err(BadFile::Newer(version));
    }
    if (body.len() as u64) < length {
        let whole = usize::try_from(length).unwrap_or(usize::MAX).saturating_add(HEADER_BYTES);
        return Err(BadFile::Short { found: bytes.len(), whole });
    }
    if body.len() as u64 != length || u64::from(crc32fast::hash(body)) != checksum {
        return Err(BadFile::Checksum);
    }
    let mut reader = Reader { rest: body, version, room: LEAST_ROOM + ROOM_PER_BYTE * body.len() };
    reader.plan().filter(|_| reader.rest.is_empty()).ok_or(BadFile::Inconsistent)
}

const LEAST_ROOM: usize = 32 * limits::MEBIBYTE;
const ROOM_PER_BYTE: usize = 8;

struct Reader<'a> {
    rest: &'a [u8],
    version: u64,
    /// Lookup tables are as long as their largest symbol; this bounds their total.
    room: usize,
}

impl Reader<'_> {
    #[inline]
    fn number(&mut self) -> Option<usize> {
        let mut number = 0;
        for shift in [0, 7, 14, 21] {
            let &byte = self.rest.split_off_first()?;
            number |= usize::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    fn below(&mut self, bound: usize) -> Option<usize> {
        self.number().filter(|&number| number < bound)
    }

    fn list<T>(&mut self, most: usize, mut read: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.below(most.min(self.rest.len()) + 1)?).map(|_| read(self)).collect()
    }

    /// A part that earlier versions do not have.
    fn since<T: Default>(&mut self, version: u64, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        if self.version < version { Some(T::default()) } else { read(self) }
    }

    fn text(&mut self) -> Option<String> {
        let length = self.number()?;
        let text = std::str::from_utf8(self.rest.split_off(..length)?).ok()?;
        (!text.contains(['\n', '\r'])).then(|| text.to_string())
    }

    fn word(&mut self, symbols: usize) -> Option<Word> {
        self.list(usize::MAX, |reader| Some(Symbol(reader.below(symbols)? as u32)))
    }

    fn alphabet(&mut self, symbols: usize) -> Option<Alphabet> {
        let members = self.word(symbols).filter(|members| members.is_sorted_by(|a, b| a < b))?;
        self.room = self.room.checked_sub(members.last().map_or(0, |last| last.index()))?;
        Some(members.into_iter().collect())
    }

    fn plan(&mut self) -> Option<Plan> {
        let mut segments = self.segments()?;
        let count = segments.count();
        let inventory = Inventory::new(self.alphabet(count)?, &segments);
        let inventory =
            inventory.reaching([Reach::Listed, Reach::Frozen][self.since(2, |reader| reader.below(2))?]);
        let classes = self.list(usize::MAX, |reader| {
            Some(NamedClass { name: reader.text()?, members: reader.alphabet(count)? })
        })?;
        let stages = self.list(limits::RULES, |reader| {
            let stage = reader.stage(count)?;
            let alone = reader.since(3, |reader| reader.list(1, |reader| reader.alone(count)))?.pop();
            Some(Stage { alone: alone.map(Into::into), ..stage })
        })?;
        let frame: Option<Arc<Frame>> = self
            .since(3, |reader| reader.list(1, |reader| reader.frame(inventory.reach, &segments)))?
            .pop()
            .map(Into::into);
        if let Some(frame) = &frame
            && segments.script.is_verbatim()
        {
            // A stress mark that cannot be typed has the name of one of the grammar's diacritics.
            for mark in frame.marks.all().into_iter().filter(|&mark| !frame.inventory.alphabet.contains(mark))
            {
                segments.forget_name(mark);
            }
        }
        let overlooks_stress = self.since(3, |reader| reader.below(2))? == 1;
        let steps = match (self.steps(count)?, &stages[..]) {
            (steps, [only]) if steps.is_empty() => vec![only.mechanism.clone()],
            // The first release wrote this for a grammar without rules, under a low limit on states.
            (steps, []) if steps.is_empty() => {
                vec![Pass::left(Transducer::identity(&inventory.alphabet)).into()]
            }
            (steps, _) => Some(steps).filter(|steps| !steps.is_empty())?,
        };
        let attested = self.steps(count)?.pop().and_then(|step| step.passes().last().cloned());
        let partial = self.below(2)? == 1;
        let cascade = Cascade {
            classes,
            partial,
            frame,
            overlooks_stress,
            ..Cascade::new(segments, inventory, stages)
        };
        Some(Plan { cascade, steps, attested })
    }

    fn stage(&mut self, segments: usize) -> Option<Stage> {
        let (name, marks) = (self.text()?, self.since(2, |reader| reader.word(segments))?);
        let is_phrasal = self.since(3, |reader| reader.below(2))? == 1;
        let [mechanism] = self.steps(segments)?.try_into().ok()?;
        let roles = if let Mechanism::Registers(machine) = &mechanism {
            Some(SegmentRoles::of(machine).into())
        } else {
            None
        };
        let choosing = self.since(3, |reader| reader.list(1, |reader| reader.choosing(segments)))?.pop();
        Some(Stage {
            marks,
            is_phrasal,
            choosing: choosing.map(Into::into),
            roles,
            ..Stage::of(&name, mechanism)
        })
    }

    fn alone(&mut self, segments: usize) -> Option<Alone> {
        let (stage, is_placed) = (self.stage(segments)?, self.below(2)? == 1);
        Some(Alone { stage, is_placed, syllables: self.list(1, |reader| reader.alphabet(segments))?.pop() })
    }

    fn frame(&mut self, reach: Reach, segments: &Segments) -> Option<Frame> {
        let count = segments.count();
        let (alphabet, marks) =
            (self.alphabet(count)?, <[Symbol; 3]>::try_from(self.word(count)?).ok()?.into());
        Some(Frame {
            inventory: Inventory::new(alphabet, segments).reaching(reach).dropping_dots(),
            marks,
            reading: Stage { is_partial: true, ..self.stage(count)? },
            settling: self.stage(count)?,
            parsing: self.stage(count)?,
            writing: self.stage(count)?,
        })
    }

    fn segments(&mut self) -> Option<Segments> {
        let mut segments = Segments::default();
        let features = self.list(limits::FEATURES, |reader| segments.features.declare(&reader.text()?))?;
        self.list(limits::SEGMENTS, |reader| {
            let (name, kind) = (reader.text().filter(|name| !name.is_empty())?, reader.below(5)?);
            let origin =
                [Origin::Declared, Origin::Declared, Origin::Derived, Origin::Unnamed, Origin::Transparent]
                    [kind];
            let has_features = (1..=3).contains(&kind);
            let signs = reader.rest.split_off(..if has_features { features.len() } else { 0 })?;
            let bundle = features.iter().zip(signs).fold(Bundle::default(), |bundle, (&feature, &sign)| {
                bundle.with(feature, (sign != b'0').then_some(sign == b'+'))
            });
            Some(segments.add(&name, has_features.then_some(bundle), origin))
        })?;
        let others = |reader: &mut Self| {
            reader.list(usize::MAX, |reader| {
                Some((reader.text().filter(|name| !name.is_empty())?, reader.below(segments.count())?))
            })
        };
        let aliases = self.since(2, others)?;
        segments.script = SCRIPTS
            [self.since(2, |reader| reader.below(if reader.version < 4 { 2 } else { SCRIPTS.len() }))?];
        if segments.script.is_verbatim() {
            segments.give_names_back_to_bases();
        }
        for (name, segment) in aliases {
            segments.alias(Symbol(segment as u32), &name);
        }
        segments.is_caseless = self.since(4, |reader| reader.below(2))? == 1;
        let stand_in = |reader: &mut Self| {
            Some(StandIn {
                letter: Symbol(reader.below(segments.count())? as u32),
                is_copied: reader.below(2)? == 1,
            })
        };
        segments.stand_in = self.since(4, |reader| reader.list(1, stand_in))?.pop();
        for mark in self.since(4, |reader| reader.list(2 * limits::FEATURES, Reader::mark))? {
            segments.diacritics.declare(mark);
        }
        segments.conventions = self.since(5, |reader| reader.conventions(segments.count()))?;
        Some(segments)
    }

    fn conventions(&mut self, segments: usize) -> Option<Conventions> {
        let joins_tones = self.below(2)? == 1;
        let tone_digits = self.text()?;
        let phrase_bars = self.text()?;
        let whole_syllables = self.alphabet(segments)?;
        Some(Conventions { joins_tones, tone_digits, phrase_bars, whole_syllables })
    }

    /// Only its spelling is needed, to tell it from a letter.
    fn mark(&mut self) -> Option<Diacritic> {
        let (mark, is_preposed) = (self.text().filter(|mark| !mark.is_empty())?, self.below(2)? == 1);
        Some(Diacritic {
            mark,
            is_preposed,
            is_ordinary: true,
            change: Change::default(),
            bases: Change::default(),
        })
    }

    /// A chain of passes reads and writes segments; between its passes any symbols may flow.
    fn steps(&mut self, segments: usize) -> Option<Vec<Mechanism>> {
        let (count, mut steps, mut passes) = (self.below(4 * limits::RULES + 1)?, Vec::new(), Vec::new());
        for index in 0..count {
            let kind = self.below(if self.version < 2 { REGISTERS } else { 2 * REGISTERS })?;
            let direction = Direction::BOTH[kind % REGISTERS];
            if kind < REGISTERS {
                let bound = |is_end: bool| if is_end { segments } else { limits::SEGMENTS };
                passes.push(self.pass(direction, bound(index == 0), bound(index + 1 == count))?);
            }
            if !passes.is_empty() && (kind >= REGISTERS || index + 1 == count) {
                steps.push(Mechanism::Passes(std::mem::take(&mut passes).into()));
            }
            if kind >= REGISTERS {
                steps.push(Mechanism::Registers(self.register_machine(direction, segments)?.into()));
            }
        }
        Some(steps)
    }

    fn choosing(&mut self, segments: usize) -> Option<Choosing> {
        let passes = Some(self.steps(segments)?).filter(|steps| steps.len() == 1)?[0].passes().to_vec();
        let writer = self.below(passes.len()).filter(|&writer| writer > 0)?;
        Some(Choosing { passes, writer, declines: self.word(limits::SEGMENTS)?.try_into().ok()? })
    }

    fn register_machine(&mut self, direction: Direction, segments: usize) -> Option<RegisterMachine> {
        let (reads_output, last_block) = (self.below(2)? == 1, Block(self.below(limits::SEGMENTS)? as u32));
        let word_space = self.since(3, |reader| reader.word(segments))?.pop();
        let (alphabet, written, classes) =
            (self.alphabet(segments)?, self.alphabet(segments)?, self.number()?);
        let sights = self.list(segments, |reader| {
            Some(match reader.below(2 + classes)? {
                0 => Sight::Overlooked,
                1 => Sight::OffTier,
                class => Sight::Class(class as u32 - 2),
            })
        })?;
        let changes = self.list(usize::MAX, |reader| Some(reader.word(segments)?.as_chunks().0.to_vec()))?;
        let ways = self.list(usize::MAX, |reader| {
            reader.list(usize::MAX, |reader| {
                reader.list(usize::MAX, |reader| reader.way(segments, changes.len()))
            })
        })?;
        let (ahead, behind) = (self.tracker(classes, ways.len())?, self.tracker(classes, usize::MAX)?);
        let unstressed = self.since(5, |reader| Some(reader.word(segments)?.as_chunks().0.to_vec()))?;
        Some(RegisterMachine {
            direction,
            reads_output,
            last_block,
            word_space,
            alphabet,
            written,
            sights,
            classes,
            ahead,
            behind,
            ways,
            changes,
            unstressed,
        })
    }

    fn tracker(&mut self, classes: usize, matches: usize) -> Option<Tracker> {
        let found = self
            .list(usize::MAX, |reader| Some(reader.below(matches)? as u32))
            .filter(|found| !found.is_empty())?;
        let moves = (0..found.len().checked_mul(classes)?).map(|_| {
            Some(Move { next: StateId(self.below(found.len())? as u32), kept: self.number()? as u32 })
        });
        Some(Tracker { moves: moves.collect::<Option<_>>()?, found })
    }

    fn way(&mut self, segments: usize, changes: usize) -> Option<Way> {
        let pairs = |reader: &mut Self| {
            reader.list(usize::MAX, |reader| Some([reader.slot(segments)?, reader.slot(segments)?]))
        };
        Some(Way {
            block: Block(self.number()? as u32),
            length: self.number()?,
            equal: pairs(self)?,
            unless: self.list(usize::MAX, pairs)?,
            output: self.list(usize::MAX, |reader| {
                let (slot, change) = (reader.slot(segments)?, reader.below(changes + 1)?);
                Some(Piece { slot, change: (change as u32).checked_sub(1) })
            })?,
        })
    }

    fn slot(&mut self, segments: usize) -> Option<Slot> {
        Some(match self.below(4)? {
            0 => Slot::Ahead(self.number()? as u32),
            1 => Slot::Behind(self.number()? as u32),
            2 => Slot::Known(Symbol(self.below(segments)? as u32)),
            _ => Slot::Target(self.number()? as u32),
        })
    }

    fn pass(&mut self, direction: Direction, inputs: usize, outputs: usize) -> Option<Pass> {
        let alphabet = self.alphabet(inputs)?;
        let mut machine = Transducer::new(alphabet.clone());
        let words = self.list(usize::MAX, |reader| Some(machine.intern(&reader.word(outputs)?)))?;
        self.room = self
            .room
            .checked_sub(machine.stored_words().flatten().max().map_or(0, |symbol| symbol.index()))?;
        machine.set_initial(&self.word(outputs)?);
        let states = self.below(self.rest.len() / (alphabet.size() + 1) + 1)?;
        machine.ensure_state(StateId(states.checked_sub(1)? as u32));
        for state in machine.states() {
            if self.below(2)? == 1 {
                machine.set_final(state, &self.word(outputs)?);
            }
            for symbol in alphabet.iter() {
                if let Some(next) = self.below(states + 1)?.checked_sub(1) {
                    machine.set_interned_arc(
                        state,
                        symbol,
                        words[self.below(words.len())?],
                        StateId(next as u32),
                    );
                }
            }
        }
        Some(Pass { direction, machine })
    }
}
