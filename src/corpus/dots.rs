//! Finds a word whose typed dot stands where the parse has no syllable boundary.

use crate::fst::Symbol;
use crate::phonology::SyllableMarks;
use crate::runtime::{Engine, Layout, Mapper};

/// Parsing a word apart from the tables is slow, so only this many words with a dot are looked at.
const WATCHED_WORDS: usize = 10_000;

/// A word as it was typed, and as it is parsed.
pub struct MovedDot {
    pub typed: String,
    pub parsed: String,
}

pub struct DotWatch<'a> {
    engine: Engine<'a>,
    mapper: Mapper<'a>,
    marks: SyllableMarks,
    words_left: usize,
    pub found: Option<MovedDot>,
}

impl<'a> DotWatch<'a> {
    /// `None` without syllables, and where typed dots are kept.
    pub fn new(engine: Engine<'a>, layout: Layout) -> Option<DotWatch<'a>> {
        let marks = engine.cascade.frame.as_ref()?.marks;
        if engine.cascade.keeps_dots() {
            return None;
        }
        let mapper = Mapper::new(engine, layout);
        Some(DotWatch { engine, mapper, marks, words_left: WATCHED_WORDS, found: None })
    }

    /// Looks at the words of a text, until it has found one.
    pub fn look_at(&mut self, text: &[u8]) {
        if self.found.is_some() || self.words_left == 0 || !text.contains(&b'.') {
            return;
        }
        let words = self.mapper.words(text, 0..text.len()).map(|place| &text[place]);
        let dotted: Vec<&[u8]> = words.filter(|word| word.contains(&b'.')).take(self.words_left).collect();
        self.words_left -= dotted.len();
        self.found = dotted.into_iter().find_map(|word| self.moved_in(word));
    }

    fn moved_in(&mut self, word: &[u8]) -> Option<MovedDot> {
        let typed = self.mapper.read(word).ok()?;
        let route = self.engine.route(&typed);
        let segments = self.mapper.segments();
        let read = route.read(&typed, segments).ok()?;
        let parsed = route.write(read, segments).ok()?;

        // A place in a word is the number of segments before it.
        let places = |word: &[Symbol], marks: &[Symbol]| -> Vec<usize> {
            let gaps = word.split(|&symbol| !segments.is_transparent(symbol)).enumerate();
            gaps.filter(|(_, gap)| gap.iter().any(|mark| marks.contains(mark)))
                .map(|(place, _)| place)
                .collect()
        };
        let boundaries = places(&parsed, &self.marks.all());
        if places(&typed, &[self.marks.dot]).iter().all(|place| boundaries.binary_search(place).is_ok()) {
            return None;
        }
        let typed = String::from_utf8_lossy(word).into_owned();
        Some(MovedDot { typed, parsed: segments.spell(&parsed) })
    }
}
