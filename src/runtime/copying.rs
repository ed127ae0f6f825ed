//! Undeclared ASCII in the tables, where the rules only copy it. Hyphens and apostrophes are common in word lists.
//!
//! The tables read each such character as the stand-in, and write [`PLACE`] for it. The n-th place in a word's output then
//! gets the n-th such character of its input.

use crate::fst::Symbol;
use crate::phonology::Segments;

/// UTF-8 never holds this byte.
pub const PLACE: u8 = 0xfd;

const GRAPHIC: &str =
    r##"!"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\]^_`abcdefghijklmnopqrstuvwxyz{|}~"##;

pub struct Copying {
    pub stand_in: Symbol,
    /// For each byte of an input, what is written for it if it is copied.
    copies: Vec<Option<u8>>,
}

impl Copying {
    /// Makes the undeclared characters the stand-in's only spellings.
    pub fn added_to(spelled: &mut Vec<(&str, Symbol)>, segments: &Segments) -> Option<Copying> {
        let stand_in = segments.stand_in.filter(|stand_in| stand_in.is_copied)?.letter;
        spelled.iter().any(|&(_, segment)| segment == stand_in).then_some(())?;
        let marks = segments.diacritics.iter().map(|(_, known)| known.mark.as_str());
        let names = segments.names().chain(spelled.iter().copied()).map(|(name, _)| name);
        let mut is_free = [true; 1 << u8::BITS];
        names.chain(marks).flat_map(str::bytes).for_each(|byte| is_free[usize::from(byte)] = false);
        let read = |byte: u8| if segments.is_caseless { byte.to_ascii_lowercase() } else { byte };
        let copy =
            |byte: u8| Some(read(byte)).filter(|&own| own.is_ascii_graphic() && is_free[usize::from(own)]);
        spelled.retain(|&(_, segment)| segment != stand_in);
        let copied = GRAPHIC.bytes().enumerate().filter(|&(_, byte)| copy(byte) == Some(byte));
        spelled.extend(copied.map(|(at, _)| (&GRAPHIC[at..=at], stand_in)));
        Some(Copying { stand_in, copies: (0..=u8::MAX).map(copy).collect() })
    }

    /// Both have one word to a line. A place that is left over becomes `failed`.
    pub fn fill_in(&self, words: &[u8], output: &mut [u8], failed: u8) {
        let (mut ends, mut line, mut done) = (memchr::memchr_iter(b'\n', words), 0..0, 0);
        while let Some(first) = memchr::memchr(PLACE, &output[done..]).map(|at| done + at) {
            for end in ends.by_ref().take(1 + memchr::memchr_iter(b'\n', &output[done..first]).count()) {
                line = line.end..end + 1;
            }
            done = memchr::memchr(b'\n', &output[first..]).map_or(output.len(), |at| first + at + 1);
            let mut copies = words[line.clone()].iter().filter_map(|&byte| self.copies[usize::from(byte)]);
            for place in output[first..done].iter_mut().filter(|byte| **byte == PLACE) {
                *place = copies.next().unwrap_or(failed);
            }
        }
    }
}
