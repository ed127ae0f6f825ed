//! Output strings, stored once per machine so that arcs compare as integers.

use super::{Interner, Symbol};
use std::ops::Index;

pub type Word = Vec<Symbol>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct WordId(pub u32);

impl WordId {
    pub const EMPTY: WordId = WordId(0);
}

#[derive(Clone, Debug)]
pub struct Words {
    slices: Interner<Symbol>,
    /// Most outputs are one symbol long; this spares them the hash.
    singles: Vec<WordId>,
    /// A buffer for making a word out of others.
    spare: Word,
}

impl Default for Words {
    fn default() -> Self {
        let mut slices = Interner::default();
        slices.add_unlisted(&[]);
        Words { slices, singles: Vec::new(), spare: Word::new() }
    }
}

impl Words {
    #[inline]
    pub fn intern(&mut self, word: &[Symbol]) -> WordId {
        match word {
            [] => WordId::EMPTY,
            [only] => {
                if self.singles.len() <= only.index() {
                    self.singles.resize(only.index() + 1, WordId::EMPTY);
                }
                if self.singles[only.index()] == WordId::EMPTY {
                    self.singles[only.index()] = WordId(self.slices.add_unlisted(word));
                }
                self.singles[only.index()]
            }
            _ => WordId(self.slices.intern(word)),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Symbol]> {
        (0..self.count() as u32).map(|id| self.slices.get(id))
    }

    pub fn count(&self) -> usize {
        self.slices.count()
    }

    pub fn total_length(&self) -> usize {
        self.slices.total_length()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.slices.bytes() + size_of_val(&*self.singles)
    }

    /// Each word backwards, under the id that it had.
    pub fn reversed(&self) -> Words {
        let mut words = Words::default();
        for word in self.iter() {
            if word.len() < 2 {
                words.intern(word)
            } else {
                words.intern(&reversed(word))
            };
        }
        words
    }

    /// The words that `rewrite` makes of these, and the new id of each old one.
    pub fn rewritten(&self, rewrite: impl Fn(&[Symbol]) -> Word) -> (Words, Vec<WordId>) {
        let mut words = Words::default();
        let ids = self.iter().map(|word| words.intern(&rewrite(word))).collect();
        (words, ids)
    }
}

impl Index<WordId> for Words {
    type Output = [Symbol];

    #[inline]
    fn index(&self, id: WordId) -> &[Symbol] {
        self.slices.get(id.0)
    }
}

/// The length of the longest common prefix.
pub fn common_prefix<T: PartialEq>(a: &[T], b: &[T]) -> usize {
    a.iter().zip(b).take_while(|(x, y)| x == y).count()
}

fn reversed(word: &[Symbol]) -> Word {
    word.iter().rev().copied().collect()
}

/// How far one of two outputs has run ahead of the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Delay {
    /// What each has written beyond their common prefix. One of the two is empty.
    Lead(WordId, WordId),
    /// They differ at some position, which no further output can mend.
    Mismatch,
}

impl Delay {
    pub const NONE: Delay = Delay::Lead(WordId::EMPTY, WordId::EMPTY);

    pub fn after(self, first: &[Symbol], second: &[Symbol], leads: &mut Words) -> Delay {
        let Delay::Lead(a, b) = self else { return self };
        if self == Delay::NONE && first == second {
            return self;
        }
        if leads[a].iter().chain(first).zip(leads[b].iter().chain(second)).any(|(x, y)| x != y) {
            return Delay::Mismatch;
        }
        let (lengths, mut lead) =
            ([leads[a].len() + first.len(), leads[b].len() + second.len()], std::mem::take(&mut leads.spare));
        let (held, more) = if lengths[0] > lengths[1] { (a, first) } else { (b, second) };
        lead.clear();
        lead.extend(leads[held].iter().chain(more).skip(lengths[0].min(lengths[1])));
        let id = leads.intern(&lead);
        leads.spare = lead;
        if lengths[0] > lengths[1] { Delay::Lead(id, WordId::EMPTY) } else { Delay::Lead(WordId::EMPTY, id) }
    }
}

/// Follows the delay between a machine's input and its output, to tell whether it changes the word.
#[derive(Clone, Copy)]
pub struct ChangeWatch {
    /// A longer lead counts as a mismatch.
    longest_lead: usize,
}

impl ChangeWatch {
    /// From the lengths of what the arcs write, and what is written at the edges.
    pub fn of<'a>(
        lengths: impl Iterator<Item = usize> + Clone,
        mut at_edges: impl Iterator<Item = &'a [Symbol]>,
    ) -> ChangeWatch {
        const FAR: usize = 6;
        let lengthens =
            at_edges.any(|written| !written.is_empty()) || lengths.clone().any(|length| length > 1);
        // An output that can only gain on the input, or only lose, never catches up.
        ChangeWatch {
            longest_lead: if lengthens && lengths.into_iter().any(|length| length == 0) { FAR } else { 0 },
        }
    }

    #[inline]
    pub fn after(self, delay: Delay, read: &[Symbol], written: &[Symbol], leads: &mut Words) -> Delay {
        if self.longest_lead == 0 {
            return if read == written { delay } else { Delay::Mismatch };
        }
        match delay.after(read, written, leads) {
            Delay::Lead(a, b) if leads[a].len() + leads[b].len() > self.longest_lead => Delay::Mismatch,
            delay => delay,
        }
    }
}
