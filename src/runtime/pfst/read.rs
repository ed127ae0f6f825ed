//! Trusts nothing: every count is checked against the bytes that are left, and every number
//! against what it refers to.

use super::{BadFile, HEADER_BYTES, MAGIC, VERSION, is_pfst};
use crate::fst::{Alphabet, Direction, Pass, StateId, Symbol, Transducer, Word};
use crate::limits;
use crate::lower::{Cascade, Stage};
use crate::phonology::{Bundle, Inventory, NamedClass, Origin, Reach, Segments};
use crate::runtime::Plan;
use crate::text::Script;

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
        let segments = self.segments()?;
        let count = segments.count();
        let inventory = Inventory::new(self.alphabet(count)?, &segments);
        let inventory =
            inventory.reaching([Reach::Listed, Reach::Frozen][self.since(2, |reader| reader.below(2))?]);
        let classes = self.list(usize::MAX, |reader| {
            Some(NamedClass { name: reader.text()?, members: reader.alphabet(count)? })
        })?;
        let stages = self.list(limits::RULES, |reader| {
            Some(Stage {
                name: reader.text()?,
                marks: reader.since(2, |reader| reader.word(count))?,
                passes: reader.passes(count).filter(|passes| !passes.is_empty())?.into(),
                roles: None,
            })
        })?;
        let passes = match (self.passes(count)?, &stages[..]) {
            (passes, [only]) if passes.is_empty() => only.passes.to_vec(),
            // The first release wrote this for a grammar without rules, under a low limit on states.
            (passes, []) if passes.is_empty() => vec![Pass::left(Transducer::identity(&inventory.alphabet))],
            (passes, _) => Some(passes).filter(|passes| !passes.is_empty())?,
        };
        let attested = self.passes(count)?.pop();
        let partial = self.below(2)? == 1;
        Some(Plan { cascade: Cascade { segments, inventory, classes, stages, partial }, passes, attested })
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
        for (name, segment) in self.since(2, others)? {
            segments.alias(Symbol(segment as u32), &name);
        }
        segments.script = [Script::Any, Script::Ipa][self.since(2, |reader| reader.below(2))?];
        Some(segments)
    }

    /// A chain of passes reads and writes segments; between its passes any symbols may flow.
    fn passes(&mut self, segments: usize) -> Option<Vec<Pass>> {
        let count = self.below(2 * limits::RULES + 1)?;
        let bound = |gap: usize| if gap == 0 || gap == count { segments } else { limits::SEGMENTS };
        (0..count).map(|index| self.pass(bound(index), bound(index + 1))).collect()
    }

    fn pass(&mut self, inputs: usize, outputs: usize) -> Option<Pass> {
        let direction = Direction::BOTH[self.below(2)?];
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
