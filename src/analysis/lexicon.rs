//! The underlying forms that a word list holds. A list is finite, so it is simply mapped forwards.

use crate::runtime::{Engine, Layout, Mapper};
use crate::text::{nfd, shortened};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::ops::Range;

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
    /// Each word once, sorted by `surface`.
    entries: Vec<Entry>,
    /// How many words have no output, and the first of them.
    pub unmapped: Option<(usize, String)>,
}

fn hash(form: &str) -> u64 {
    FxBuildHasher.hash_one(nfd(form))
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
        let mut mapper = Mapper::new(engine, Layout::default());
        for range in words {
            let (word, known) = (&text[range.clone()], |&index: &u32| entries[index as usize].word(text));
            let key = hash(word);
            if seen.find(key, |index| known(index) == word || nfd(known(index)) == nfd(word)).is_some() {
                continue;
            }
            let surface = mapper.spelled_output(word);
            if surface.is_none() {
                unmapped.get_or_insert_with(|| (0, shortened(word))).0 += 1;
            }
            seen.insert_unique(key, entries.len() as u32, |index| hash(known(index)));
            let surface =
                surface.map_or(0, |surface| hash(&engine.cascade.segments.script.key(&surface)) as u32);
            entries.push(Entry { surface, start: range.start as u32, end: range.end as u32 });
        }
        entries.sort_unstable_by_key(|entry| entry.surface);
        Lexicon { text, engine, entries, unmapped }
    }

    /// The first `limit` words that give `surface`, shortest first, and how many there are.
    pub fn sources(&self, surface: &str, limit: usize) -> (Vec<String>, usize) {
        let (mut mapper, script) =
            (Mapper::new(self.engine, Layout::default()), self.engine.cascade.segments.script);
        let surface = script.key(surface);
        let key = hash(&surface) as u32;
        let from = &self.entries[self.entries.partition_point(|entry| entry.surface < key)..];
        let candidates =
            from.iter().take_while(|entry| entry.surface == key).map(|entry| entry.word(self.text));
        let (mut first, mut count) = (BinaryHeap::new(), 0);
        for word in candidates
            .filter(|word| mapper.spelled_output(word).is_some_and(|output| script.key(&output) == surface))
        {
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
        (first.into_sorted_vec().into_iter().map(|(_, _, word)| word.to_string()).collect(), count)
    }
}
