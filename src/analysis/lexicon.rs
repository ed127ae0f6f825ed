//! The underlying forms that a word list holds. A list is finite, so it is simply mapped forwards.

use crate::lower::Cascade;
use crate::phonology::Spellings;
use crate::runtime::{End, Engine, Layout, Mapper};
use crate::text::{nfd, shortened};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::collections::{BTreeSet, BinaryHeap};
use std::hash::BuildHasher;
use std::ops::Range;

const LISTED_VARIANTS: usize = 32;

/// A word of the list. Only a hash of its output is kept, so that a large list fits in memory.
#[derive(Clone, Copy)]
struct Entry {
    surface: u32,
    start: u32,
    end: u32,
}

pub struct Lexicon<'a> {
    text: &'a str,
    engine: Engine<'a>,
    /// Each word once for each of its variants, sorted by `surface`.
    entries: Vec<Entry>,
    /// The words with too many variants for that. Any surface form may be one of theirs.
    prolific: Vec<Entry>,
    /// How many words have no output, and the first of them.
    pub unmapped: Option<(usize, String)>,
}

fn hash(form: &str) -> u64 {
    FxBuildHasher.hash_one(nfd(form))
}

/// The same for all spellings of a surface form, with its dots or without.
fn surface_key(form: &str, cascade: &Cascade) -> u32 {
    hash(&cascade.segments.script.key(form).replace('.', "")) as u32
}

impl Entry {
    fn word(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }
}

impl<'a> Lexicon<'a> {
    /// `words` are places in `text`, which is within the limit on files.
    pub fn new(text: &'a str, words: impl Iterator<Item = Range<usize>>, engine: Engine<'a>) -> Lexicon<'a> {
        let (mut entries, mut seen, mut unmapped) = (Vec::<Entry>::new(), HashTable::<u32>::new(), None);
        let mut mapper = Mapper::new(engine, Layout { variants: LISTED_VARIANTS, ..Layout::default() });
        let (mut others, mut prolific) = (Vec::new(), Vec::new());
        for range in words {
            let (word, known) = (&text[range.clone()], |&index: &u32| entries[index as usize].word(text));
            let key = hash(word);
            if seen.find(key, |index| known(index) == word || nfd(known(index)) == nfd(word)).is_some() {
                continue;
            }
            let outputs = mapper.spelled_outputs(word);
            if outputs.is_none() {
                unmapped.get_or_insert_with(|| (0, shortened(word))).0 += 1;
            }
            seen.insert_unique(key, entries.len() as u32, |index| hash(known(index)));
            let entry = |surface| Entry { surface, start: range.start as u32, end: range.end as u32 };
            let surface = |form: &String| surface_key(form, engine.cascade);
            entries.push(entry(outputs.as_ref().map_or(0, |outputs| surface(&outputs.forms[0]))));
            match outputs {
                Some(outputs) if outputs.end != End::Complete => prolific.push(entry(0)),
                outputs => others
                    .extend(outputs.iter().flat_map(|outputs| &outputs.forms[1..]).map(surface).map(entry)),
            }
        }
        entries.append(&mut others);
        entries.sort_unstable_by_key(|entry| entry.surface);
        Lexicon { text, engine, entries, prolific, unmapped }
    }

    /// The first `limit` words that give `surface`, shortest first; how many there are; and whether that is decided of all.
    pub fn sources(&self, surface: &str, limit: usize) -> (Vec<String>, usize, bool) {
        let (mut mapper, segments) =
            (Mapper::new(self.engine, Layout::default()), &self.engine.cascade.segments);
        let (key, mut spellings) = (surface_key(surface, self.engine.cascade), Spellings::new(segments));
        if !surface.contains('.') {
            spellings.ignore(Vec::from_iter(self.engine.cascade.dot()));
        }
        let from = &self.entries[self.entries.partition_point(|entry| entry.surface < key)..];
        let candidates = from.iter().take_while(|entry| entry.surface == key).chain(&self.prolific);
        let candidates: BTreeSet<&str> = candidates.map(|entry| entry.word(self.text)).collect();
        let (mut first, mut count, mut is_complete) = (BinaryHeap::new(), 0, true);
        for word in candidates {
            let gives = mapper.can_give(word, surface, &spellings);
            is_complete &= gives.is_some();
            if gives != Some(true) {
                continue;
            }
            first.push((
                self.engine.cascade.inventory.count(word, &self.engine.cascade.segments),
                nfd(word),
                word,
            ));
            count += 1;
            if first.len() > limit {
                first.pop();
            }
        }
        (
            first.into_sorted_vec().into_iter().map(|(_, _, word)| word.to_string()).collect(),
            count,
            is_complete,
        )
    }
}
