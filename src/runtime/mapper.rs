//! Text in, text out. A plain word list goes straight through the tables; in any other text the
//! words are picked out first, and only a word that the tables refuse is looked at closely.

use super::program::{FAILED, Scratch};
use super::{Plan, Program, Unmappable, UnmappedWord, WordFault};
use crate::fst::{Pass, Stuck, Symbol, Word};
use crate::limits;
use crate::phonology::{Inventory, Rule, Segments, reference};
use crate::text::{Cuts, space_length};
use std::ops::Range;

/// What is printed for a word that has no output.
pub const UNMAPPED: &str = "<?>";
const PUNCTUATION: &[u8] = b".,;!\"()[]/";
/// The tables take text in pieces of about this size, which keeps their buffers in cache.
const BATCH_BYTES: usize = 16 * 1024;
const LEAST_BATCH_BYTES: usize = 64;
/// Faulty words that are described in full; the rest are only counted.
pub const DESCRIBED: usize = 200;

/// How much a mapper holds before it takes a slower way.
#[derive(Clone, Copy)]
struct Thresholds {
    /// A batch that grows beyond this in one lane of the tables is mapped a word at a time.
    lane_units: usize,
    /// More output than this is spilled.
    output_bytes: usize,
    /// A word that grows beyond this is large.
    word_segments: usize,
}

impl Thresholds {
    /// Two mappers get the whole each, and more share that, down to what usual words need.
    fn for_one_of(mappers: usize) -> Thresholds {
        const WHOLE: Thresholds =
            Thresholds { lane_units: 4 << 20, output_bytes: 4 * limits::MEBIBYTE, word_segments: 1 << 16 };
        const MOST_PARTS: usize = 64;
        const MOST_OUTPUT_PARTS: usize = 8;
        let parts = mappers.div_ceil(2).clamp(1, MOST_PARTS);
        Thresholds {
            lane_units: WHOLE.lane_units / parts,
            output_bytes: WHOLE.output_bytes / parts.min(MOST_OUTPUT_PARTS),
            word_segments: WHOLE.word_segments / parts,
        }
    }
}

#[derive(Clone)]
pub enum Engine<'a> {
    Compiled(&'a Plan, Option<&'a Program>),
    /// The interpreter names new bundles as it meets them, so it has its own segments.
    Reference(&'a [Rule], &'a Inventory, Box<Segments>),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    /// One word a line, with spaces between its segments.
    pub spaced: bool,
    /// Append `?` to an output that rests on a guessed transition.
    pub mark_guesses: bool,
}

impl Layout {
    pub fn cuts(self) -> Cuts {
        if self.spaced { Cuts::AfterLines } else { Cuts::BetweenWords }
    }
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub text: Vec<u8>,
    pub problems: Vec<UnmappedWord>,
    pub unmapped: usize,
    pub guessed: usize,
}

pub struct Mapper<'a> {
    engine: Engine<'a>,
    layout: Layout,
    /// The punctuation that is copied at the ends of a word, because it is not declared.
    copied: [bool; 256],
    thresholds: Thresholds,
    batch_bytes: usize,
    scratch: Scratch,
}

pub fn fits_in_text(word: &[Symbol], segments: &Segments) -> Result<(), Stuck> {
    let bytes: usize = word.iter().map(|&segment| segments.name(segment).len()).sum();
    if bytes > limits::OUTPUT_BYTES { Err(Stuck::TooLongToWrite) } else { Ok(()) }
}

/// Is handed the output so far when it grows large, and before a word that may. It can write the
/// output out, and can make other threads' large words wait. False stops the mapping.
pub type Spill<'a> = &'a mut dyn FnMut(&mut Vec<u8>) -> bool;

impl Engine<'_> {
    fn names(&self) -> (&Inventory, &Segments) {
        match self {
            Engine::Compiled(plan, _) => (&plan.cascade.inventory, &plan.cascade.segments),
            Engine::Reference(_, inventory, segments) => (inventory, segments),
        }
    }

    fn apply(&mut self, word: &[Symbol], longest: usize) -> Result<Word, Stuck> {
        let output = match self {
            Engine::Compiled(plan, _) => Pass::run_all(&plan.passes, word, longest)?,
            Engine::Reference(rules, _, segments) => {
                reference::derive(*rules, word, longest, segments).ok_or(Stuck::TooLong)?
            }
        };
        fits_in_text(&output, self.names().1).map(|()| output)
    }
}

impl<'a> Mapper<'a> {
    pub fn new(engine: Engine<'a>, layout: Layout) -> Mapper<'a> {
        Mapper::one_of(1, engine, layout)
    }

    /// One of several that work at once, and share the memory.
    pub fn one_of(mappers: usize, engine: Engine<'a>, layout: Layout) -> Mapper<'a> {
        let (inventory, segments) = engine.names();
        let mut copied = [false; 256];
        for &mark in PUNCTUATION {
            let in_name =
                inventory.alphabet.iter().any(|segment| segments.name(segment).as_bytes().contains(&mark));
            copied[usize::from(mark)] = !in_name && segments.find(&char::from(mark).to_string()).is_none();
        }
        let thresholds = Thresholds::for_one_of(mappers);
        Mapper {
            engine,
            layout,
            copied,
            thresholds,
            batch_bytes: BATCH_BYTES,
            scratch: Scratch::new(thresholds.lane_units),
        }
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// Maps a text that ends between two words, and adds to `outcome`.
    pub fn map(&mut self, text: &[u8], outcome: &mut Outcome) {
        self.map_spilling(text, outcome, &mut |_| true);
    }

    /// Like [`Mapper::map`], in bounded memory. False if `spill` has stopped it.
    pub fn map_spilling(&mut self, text: &[u8], outcome: &mut Outcome, spill: Spill) -> bool {
        let mut start = 0;
        while start < text.len() {
            let least = text.len().min(start + self.batch_bytes);
            let end = memchr::memchr(b'\n', &text[least..]).map_or(text.len(), |at| least + at + 1);
            let goes_on = self.map_list(&text[start..end], &mut outcome.text)
                || self.map_running_text(text, start..end, outcome, spill);
            if !goes_on || !self.spill_if_large(outcome, spill) {
                return false;
            }
            start = end;
        }
        true
    }

    fn spill_if_large(&self, outcome: &mut Outcome, spill: Spill) -> bool {
        outcome.text.len() <= self.thresholds.output_bytes || spill(&mut outcome.text)
    }

    fn run_tables(&mut self, words: &[u8], output: &mut Vec<u8>) -> bool {
        match self.engine {
            Engine::Compiled(plan, Some(program)) if !self.layout.spaced && plan.attested.is_none() => {
                let fits = program.run(words, &mut self.scratch, output).is_ok();
                // Where words grow much, fewer at a time may fit. One long line is no sign of that.
                if !fits && words.len() <= 2 * BATCH_BYTES {
                    self.batch_bytes = LEAST_BATCH_BYTES.max(self.batch_bytes / 2);
                }
                fits
            }
            _ => false,
        }
    }

    /// False, with nothing written, unless every line is one good word.
    fn map_list(&mut self, text: &[u8], output: &mut Vec<u8>) -> bool {
        let start = output.len();
        let plain = text.ends_with(b"\n")
            && text.len() <= limits::WORD_BYTES
            && memchr::memchr2(b' ', b'\t', text).is_none();
        let mapped =
            plain && self.run_tables(text, output) && memchr::memchr(FAILED, &output[start..]).is_none();
        if !mapped {
            output.truncate(start);
        }
        mapped
    }

    fn map_running_text(
        &mut self,
        text: &[u8],
        range: Range<usize>,
        outcome: &mut Outcome,
        spill: Spill,
    ) -> bool {
        let words: Vec<Range<usize>> = self.words(text, range.clone()).collect();
        let (mut list, mut results) =
            (Vec::with_capacity(range.len() + 1), Vec::with_capacity(range.len() * 2));
        for word in &words {
            // The tables refuse an empty line, which sends an overlong word to the slow path.
            list.extend_from_slice(if word.len() > limits::WORD_BYTES { &[] } else { &text[word.clone()] });
            list.push(b'\n');
        }
        self.run_tables(&list, &mut results);
        let any_failed = memchr::memchr(FAILED, &results).is_some();
        let mut ends = memchr::memchr_iter(b'\n', &results);
        let (mut copied_to, mut result_start) = (range.start, 0);
        for word in words {
            outcome.text.extend_from_slice(&text[copied_to..word.start]);
            copied_to = word.end;
            let result = ends.next().map(|end| &results[std::mem::replace(&mut result_start, end + 1)..end]);
            match result.filter(|result| !any_failed || !result.contains(&FAILED)) {
                Some(result) => outcome.text.extend_from_slice(result),
                None => {
                    self.map_word(&text[word.clone()], word.start, outcome, spill);
                    if !self.spill_if_large(outcome, spill) {
                        return false;
                    }
                }
            }
        }
        outcome.text.extend_from_slice(&text[copied_to..range.end]);
        true
    }

    /// Where the words are, without the white space and punctuation around them.
    pub fn words(&self, text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let (text, mut position) = (&text[..range.end], range.start);
        std::iter::from_fn(move || {
            while position < text.len() {
                let rest = &text[position..];
                let length = match self.layout.spaced {
                    true => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
                    false => (0..rest.len()).find(|&at| space_length(rest, at) > 0).unwrap_or(rest.len()),
                };
                // An overlong word may have been cut short, so its ends are not its own.
                let is_copied = |byte: &&u8| {
                    length <= limits::WORD_BYTES
                        && (self.copied[usize::from(**byte)] || byte.is_ascii_whitespace())
                };
                let before = rest[..length].iter().take_while(is_copied).count();
                let after = rest[before..length].iter().rev().take_while(is_copied).count();
                let word = position + before..position + length - after;
                position += length + if length < rest.len() { space_length(rest, length) } else { 0 };
                if before < length {
                    return Some(word);
                }
            }
            None
        })
    }

    pub(super) fn segment_count(&self, word: &str) -> Option<usize> {
        self.engine.names().0.try_cut(word).map(|word| word.len())
    }

    /// The segments of a written word.
    pub fn read(&self, word: &[u8]) -> Result<Word, WordFault> {
        if word.len() > limits::WORD_BYTES {
            return Err(Unmappable::LongWord.at(0));
        }
        if let Some(offset) = memchr::memchr(0, word) {
            return Err(Unmappable::ZeroByte.at(offset));
        }
        let word = std::str::from_utf8(word)
            .map_err(|error| Unmappable::NotUtf8(word[error.valid_up_to()]).at(error.valid_up_to()))?;
        let (inventory, segments) = self.engine.names();
        Ok(if self.layout.spaced {
            inventory.read_spaced(word, segments)?
        } else {
            inventory.cut(word, segments)?
        })
    }

    /// Maps exactly one word, which may be empty. `offset` is its place, for problems.
    pub fn map_word(&mut self, written: &[u8], offset: usize, outcome: &mut Outcome, spill: Spill) {
        let mapped = self.read(written).and_then(|word| {
            let output = match self.engine.apply(&word, self.thresholds.word_segments) {
                Err(Stuck::TooLong) if spill(&mut outcome.text) => {
                    self.engine.apply(&word, limits::WORD_SEGMENTS)
                }
                output => output,
            };
            Ok((output?, word))
        });
        match mapped {
            Ok((output, word)) => {
                let segments = self.engine.names().1;
                let spelled = segments.written(&output, self.layout.spaced);
                outcome.text.extend_from_slice(spelled.as_bytes());
                if matches!(self.engine, Engine::Compiled(plan, _) if plan.is_guess(&word)) {
                    outcome.guessed += 1;
                    outcome.text.extend(self.layout.mark_guesses.then_some(b'?'));
                }
            }
            Err(fault) => {
                outcome.text.extend_from_slice(UNMAPPED.as_bytes());
                outcome.report(written, fault.shifted(offset));
            }
        }
    }
}

impl Outcome {
    /// For the output of a text, which is UTF-8 if that was.
    pub fn into_text(self) -> String {
        String::from_utf8(self.text)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// The output, or the first word that has none.
    pub fn into_result(mut self) -> Result<String, UnmappedWord> {
        if self.problems.is_empty() { Ok(self.into_text()) } else { Err(self.problems.swap_remove(0)) }
    }

    pub fn report(&mut self, word: &[u8], fault: WordFault) {
        self.unmapped += 1;
        if self.problems.len() < DESCRIBED {
            self.problems.push(fault.in_word(word));
        }
    }
}
