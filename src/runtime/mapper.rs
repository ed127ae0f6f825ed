//! Text in, text out. A plain word list goes straight through the tables; in any other text the
//! words are picked out first, and only a word that the tables refuse is looked at closely.

use super::masked_tones::MaskedTones;
use super::program::{FAILED, Purpose, Scratch};
use super::splitter::Splitter;
use super::widening::Widening;
use super::{End, Engine, Route, Unmappable, UnmappedWord, Variants, WordFault, fits_in_text};
use crate::fst::{Stuck, Symbol, Word};
use crate::limits;
use crate::lower::{Mechanism, Stage};
use crate::phonology::{Reader, Segments, Spellings};
use crate::text::{Cuts, compose_from};
use std::borrow::Cow;
use std::ops::Range;

/// What is printed for a word that has no output.
pub const UNMAPPED: &str = "<?>";
/// The tables take text in pieces of about this size, which keeps their buffers in cache.
const BATCH_BYTES: usize = 16 * 1024;
const LEAST_BATCH_BYTES: usize = 64;
/// The segments that one mapper makes before it forgets them.
const NEW_SEGMENTS: usize = 15_000;
/// Faulty words that are described in full; the rest are only counted.
pub const DESCRIBED: usize = 200;

/// How much a mapper holds before it takes a slower way.
#[derive(Clone, Copy)]
struct Thresholds {
    /// A batch that grows beyond this in one lane of the tables is mapped a word at a time.
    lane_bytes: usize,
    /// More output than this is spilled.
    output_bytes: usize,
    /// A word that grows beyond this is large.
    word_segments: usize,
}

impl Thresholds {
    /// Two mappers get the whole each, and more share that, down to what usual words need.
    fn for_one_of(mappers: usize) -> Thresholds {
        const WHOLE: Thresholds =
            Thresholds { lane_bytes: 4 << 20, output_bytes: 4 * limits::MEBIBYTE, word_segments: 1 << 16 };
        const MOST_PARTS: usize = 64;
        const MOST_OUTPUT_PARTS: usize = 8;
        let parts = mappers.div_ceil(2).clamp(1, MOST_PARTS);
        Thresholds {
            lane_bytes: WHOLE.lane_bytes / parts,
            output_bytes: WHOLE.output_bytes / parts.min(MOST_OUTPUT_PARTS),
            word_segments: WHOLE.word_segments / parts,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// One word a line, with spaces between its segments.
    pub spaced: bool,
    /// Append `?` to an output that rests on a guessed transition.
    pub mark_guesses: bool,
    /// The most variants of a word. With one, no others are sought.
    pub variants: usize,
    /// Whether there are dots between syllables.
    pub dots: bool,
    /// Whether results keep their morpheme boundaries.
    pub boundaries: bool,
}

impl Default for Layout {
    fn default() -> Layout {
        Layout {
            spaced: false,
            mark_guesses: false,
            variants: limits::VARIANTS,
            dots: true,
            boundaries: true,
        }
    }
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub text: Vec<u8>,
    pub problems: Vec<UnmappedWord>,
    pub unmapped: usize,
    pub guessed: usize,
    /// Words whose variants could not all be sought.
    pub unfinished: usize,
}

pub struct Mapper<'a> {
    engine: Engine<'a>,
    layout: Layout,
    purpose: Purpose,
    reader: Reader<'a>,
    widening: Widening,
    pub(super) splitter: Splitter<'a>,
    mappers: usize,
    thresholds: Thresholds,
    batch_bytes: usize,
    scratch: Scratch,
}

/// Is handed the output so far when it grows large, and before a word that may. It can write the
/// output out, and can make other threads' large words wait. False stops the mapping.
pub type Spill<'a> = &'a mut dyn FnMut(&mut Vec<u8>) -> bool;

impl<'a> Mapper<'a> {
    pub fn new(engine: Engine<'a>, layout: Layout) -> Mapper<'a> {
        Mapper::one_of(1, engine, layout)
    }

    /// One of several that work at once, and share the memory.
    pub fn one_of(mappers: usize, engine: Engine<'a>, layout: Layout) -> Mapper<'a> {
        let (thresholds, reader) = (Thresholds::for_one_of(mappers), engine.reader());
        Mapper {
            engine,
            layout,
            purpose: Purpose {
                is_spaced: layout.spaced,
                is_certain: layout.variants > 1 && engine.has_variants(),
                left_out: engine.cascade.dot().filter(|_| !layout.dots),
                keeps_boundaries: layout.boundaries,
            },
            splitter: Splitter::new(reader.inventory, &engine.cascade.segments, layout.spaced),
            reader,
            widening: Widening::one_of(mappers),
            mappers,
            thresholds,
            batch_bytes: BATCH_BYTES,
            scratch: Scratch::new(thresholds.lane_bytes),
        }
    }

    /// With those that this mapper has met.
    pub fn segments(&mut self) -> &mut Cow<'a, Segments> {
        &mut self.reader.segments
    }

    /// False if a word must not be mapped twice, since it is counted.
    pub fn can_repeat(&self) -> bool {
        self.engine.counts.is_none()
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
            let goes_on = self
                .map_list(text, start..end, outcome, spill)
                .unwrap_or_else(|| self.map_running_text(text, start..end, outcome, spill));
            if self.engine.uses_tables() {
                self.widening.settle(end - start, self.engine, &mut self.reader, self.purpose);
            }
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
        let wider = self.widening.wider.as_ref().map(|wider| &wider.program);
        let Some(program) = wider.or_else(|| self.engine.program(self.purpose)) else { return false };
        let (start, fits) = (output.len(), program.run(words, &mut self.scratch, output).is_ok());
        if program.writes_accents {
            compose_from(output, start);
        }
        // Where words grow much, fewer at a time may fit. One long line is no sign of that.
        if !fits && words.len() <= 2 * BATCH_BYTES {
            self.batch_bytes = LEAST_BATCH_BYTES.max(self.batch_bytes / 2);
        }
        fits
    }

    /// `None`, with nothing written, unless the lines are single words and seldom have punctuation.
    fn map_list(
        &mut self,
        text: &[u8],
        range: Range<usize>,
        outcome: &mut Outcome,
        spill: Spill,
    ) -> Option<bool> {
        let (list, start) = (&text[range.clone()], outcome.text.len());
        // Some tables read a dot, but at either end of a word it is punctuation. Only with syllables is it dropped.
        let has_leading_dot = || list.starts_with(b".") || memchr::memmem::find(list, b"\n.").is_some();
        let has_full_stop = || {
            memchr::memchr(b'.', list).is_some()
                && (has_leading_dot() || memchr::memmem::find(list, b".\n").is_some())
        };
        let is_plain = list.ends_with(b"\n")
            && list.len() <= limits::WORD_BYTES
            && (self.layout.spaced || memchr::memchr2(b' ', b'\t', list).is_none())
            && !(self.widening.wider.is_some() && has_leading_dot())
            && !(self.engine.cascade.frame.is_some() && has_full_stop());
        let has_failure = (is_plain && self.run_tables(list, &mut outcome.text))
            .then(|| memchr::memchr(FAILED, &outcome.text[start..]).is_some());
        if has_failure == Some(false) {
            return Some(true);
        }
        let results = outcome.text.split_off(start);
        has_failure.filter(|_| !self.is_often_punctuated(list))?;
        Some(self.mend_list(text, range, &results, outcome, spill))
    }

    fn is_often_punctuated(&self, list: &[u8]) -> bool {
        const SAMPLE_LINES: usize = 32;
        let lines = list.split(|&byte| byte == b'\n').take(SAMPLE_LINES);
        lines.filter(|line| self.splitter.unpunctuated(line).len() < line.len()).nth(1).is_some()
    }

    /// Copies the `results` of the tables, and maps the lines that they failed on again.
    fn mend_list(
        &mut self,
        text: &[u8],
        range: Range<usize>,
        mut results: &[u8],
        outcome: &mut Outcome,
        spill: Spill,
    ) -> bool {
        let mut ends = memchr::memchr_iter(b'\n', &text[range.clone()]).map(|at| range.start + at + 1);
        let mut line = range.start..range.start;
        while let Some(failure) = memchr::memchr(FAILED, results) {
            let good = &results[..memchr::memrchr(b'\n', &results[..failure]).map_or(0, |at| at + 1)];
            outcome.text.extend_from_slice(good);
            for end in ends.by_ref().take(1 + memchr::memchr_iter(b'\n', good).count()) {
                line = line.end..end;
            }
            let words = self.words(text, line.clone()).collect();
            if !self.splice(text, line.clone(), words, &[], outcome, spill) {
                return false;
            }
            results =
                memchr::memchr(b'\n', &results[failure..]).map_or(&[], |at| &results[failure + at + 1..]);
        }
        outcome.text.extend_from_slice(results);
        true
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
            // The tables refuse an empty line, which sends any other word to the slow path.
            list.extend_from_slice(
                Some(&text[word.clone()]).filter(|word| self.splitter.is_plain(word)).unwrap_or_default(),
            );
            list.push(b'\n');
        }
        self.run_tables(&list, &mut results);
        self.splice(text, range, words, &results, outcome, spill)
    }

    /// Copies the text, with each word's line of the `results` in its place, or else by the slow path.
    fn splice(
        &mut self,
        text: &[u8],
        range: Range<usize>,
        words: Vec<Range<usize>>,
        results: &[u8],
        outcome: &mut Outcome,
        spill: Spill,
    ) -> bool {
        let any_failed = memchr::memchr(FAILED, results).is_some();
        let mut ends = memchr::memchr_iter(b'\n', results);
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

    /// Where the words or phrases are, without the white space and punctuation around them.
    pub fn words(&self, text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        self.splitter.units(text, range)
    }

    pub fn cuts(&self) -> Cuts {
        self.splitter.cuts()
    }

    pub(super) fn segment_count(&self, word: &str) -> Option<usize> {
        self.reader.inventory.count(word, &self.reader.segments)
    }

    /// The segments of a written word.
    pub fn read(&mut self, word: &[u8]) -> Result<Word, WordFault> {
        if word.len() > limits::WORD_BYTES {
            return Err(Unmappable::LongWord.at(0));
        }
        if let Some(offset) = memchr::memchr(0, word) {
            return Err(Unmappable::ZeroByte.at(offset));
        }
        let word = std::str::from_utf8(word)
            .map_err(|error| Unmappable::NotUtf8(word[error.valid_up_to()]).at(error.valid_up_to()))?;
        // A word list with ever new segments must not fill the memory.
        if self.reader.segments.count() > self.engine.cascade.segments.count() + NEW_SEGMENTS {
            (self.reader, self.widening) = (self.engine.reader(), Widening::one_of(self.mappers));
        }
        let word = if self.layout.spaced { self.reader.spaced(word)? } else { self.reader.word(word)? };
        let first = self.engine.cascade.framed_stages().next().filter(|_| self.engine.rules.is_none());
        let is_left_out = |stage: &Stage| {
            let masked = self.masked_tones(&word);
            let read = masked.as_ref().map_or(&word, |masked| &masked.word);
            read.iter().any(|&s| self.reader.segments.is_transparent(s) && !stage.alphabet().contains(s))
        };
        if first.is_some_and(is_left_out) { Err(Unmappable::MarkLeftOut.at(0)) } else { Ok(word) }
    }

    /// Only a machine without its rules needs a mask for the runs of tone marks that it has never met.
    fn masked_tones(&self, word: &[Symbol]) -> Option<MaskedTones> {
        if self.engine.rules.is_some() {
            return None;
        }
        MaskedTones::of_typed(word, self.engine.cascade, &self.reader.segments)
    }

    fn apply(&mut self, word: &[Symbol], longest: usize) -> Result<Variants<Word>, Stuck> {
        if let Some(masked) = self.reader.segments.with_stand_ins(word).filter(|_| self.engine.by_stages) {
            return Ok(self
                .apply(&masked, longest)?
                .map(|output| self.reader.segments.without_stand_ins(output, word)));
        }
        if let Some(masked) = self.masked_tones(word) {
            return Ok(self.apply(&masked.word, longest)?.map(|output| masked.unmask(output)));
        }
        let (engine, mut changed) = (self.engine, Vec::new());
        let is_covered = engine.cascade.typed().alphabet.covers(word);
        let route = match &self.widening.wider {
            _ if is_covered => engine.route(word),
            Some(wider) if wider.alphabet.covers(word) => Route::Compiled(&wider.cascade),
            _ => {
                self.widening.note_slow_word(word.len());
                engine.route(word)
            }
        };
        let segments = &mut self.reader.segments;
        let first = match engine.steps_for(word) {
            _ if engine.counts.is_some() => {
                Some(route.run(word, longest, segments, |place| changed.push(place))?)
            }
            _ if self.purpose.is_certain => None,
            Some(steps) => Some(Mechanism::run_all(steps, word, longest)?),
            None => Some(route.run(word, longest, segments, drop)?),
        };
        let mut variants = match first.filter(|_| !self.purpose.is_certain) {
            Some(only) => Variants { forms: vec![only], end: End::Complete },
            None => engine.variants(route, word, [self.layout.variants, longest], segments)?,
        };
        if let Some(dot) = self.purpose.left_out {
            variants.forms.iter_mut().for_each(|form| form.retain(|&symbol| symbol != dot));
        }
        if !self.layout.boundaries {
            variants.remove_boundaries(segments);
        }
        variants.forms.iter().try_for_each(|form| fits_in_text(form, segments))?;
        engine.counts.inspect(|counts| counts.add(&changed));
        Ok(variants)
    }

    /// The outputs for one written word, if it has any.
    pub fn spelled_outputs(&mut self, word: &str) -> Option<Variants<String>> {
        let outputs =
            self.read(word.as_bytes()).ok().and_then(|word| self.apply(&word, limits::WORD_SEGMENTS).ok())?;
        Some(outputs.map(|output| self.reader.segments.spell(&output)))
    }

    /// Whether `attested` is an output for one written word. `None` if that is over the limits.
    pub fn can_give(&mut self, word: &str, attested: &str, spellings: &Spellings) -> Option<bool> {
        let Ok(word) = self.read(word.as_bytes()) else { return Some(false) };
        self.engine.has_variant(&word, attested, spellings, &mut self.reader.segments)
    }

    /// Maps exactly one word, which may be empty. `offset` is its place, for problems.
    pub fn map_word(&mut self, written: &[u8], offset: usize, outcome: &mut Outcome, spill: Spill) {
        let mapped = self.read(written).and_then(|word| {
            let output = match self.apply(&word, self.thresholds.word_segments) {
                Err(Stuck::TooLong) if spill(&mut outcome.text) => self.apply(&word, limits::WORD_SEGMENTS),
                output => output,
            };
            Ok((output.map_err(|stuck| self.engine.fault(stuck))?, word))
        });
        match mapped {
            Ok((output, word)) => {
                self.widening.note_slow_word(written.len());
                outcome.unfinished += usize::from(output.end == End::Unfinished);
                let spelled = output.map(|output| match self.layout.spaced {
                    true => self.reader.spaced_like(&output, (&String::from_utf8_lossy(written), &word)),
                    false => self.splitter.respaced(self.reader.segments.spell(&output), written),
                });
                outcome.text.extend_from_slice(spelled.joined(self.layout.spaced).as_bytes());
                if self.engine.plan.is_some_and(|plan| plan.is_guess(&word)) {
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
        match simdutf8::basic::from_utf8(&self.text) {
            Ok(text) => text.to_string(),
            Err(_) => String::from_utf8_lossy(&self.text).into_owned(),
        }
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
