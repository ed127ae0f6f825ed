//! The underlying forms that a word list holds. A list is finite, so it is simply mapped forwards.

use super::spelled_output;
use crate::lower::Cascade;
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
    cascade: &'a Cascade,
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
    pub fn new(
        text: &'a str,
        words: impl Iterator<Item = Range<usize>>,
        cascade: &'a Cascade,
    ) -> Lexicon<'a> {
        let (mut entries, mut seen, mut unmapped) = (Vec::<Entry>::new(), HashTable::<u32>::new(), None);
        for range in words {
            let (word, known) = (&text[range.clone()], |&index: &u32| entries[index as usize].word(text));
            let key = hash(word);
            if seen.find(key, |index| known(index) == word || nfd(known(index)) == nfd(word)).is_some() {
                continue;
            }
            let surface = spelled_output(cascade, word);
            if surface.is_none() {
                unmapped.get_or_insert_with(|| (0, shortened(word))).0 += 1;
            }
            seen.insert_unique(key, entries.len() as u32, |index| hash(known(index)));
            let surface = surface.map_or(0, |surface| hash(&surface) as u32);
            entries.push(Entry { surface, start: range.start as u32, end: range.end as u32 });
        }
        entries.sort_unstable_by_key(|entry| entry.surface);
        Lexicon { text, cascade, entries, unmapped }
    }

    /// The first `limit` words that give `surface`, shortest first, and how many there are.
    pub fn sources(&self, surface: &str, limit: usize) -> (Vec<String>, usize) {
        let (key, surface) = (hash(surface) as u32, nfd(surface));
        let from = &self.entries[self.entries.partition_point(|entry| entry.surface < key)..];
        let candidates =
            from.iter().take_while(|entry| entry.surface == key).map(|entry| entry.word(self.text));
        let (mut first, mut count) = (BinaryHeap::new(), 0);
        for word in candidates
            .filter(|word| spelled_output(self.cascade, word).is_some_and(|output| nfd(&output) == surface))
        {
            first.push((self.cascade.inventory.try_cut(word).map(|cut| cut.len()), nfd(word), word));
            count += 1;
            if first.len() > limit {
                first.pop();
            }
        }
        (first.into_sorted_vec().into_iter().map(|(_, _, word)| word.to_string()).collect(), count)
    }
}
