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
}

impl Default for Words {
    fn default() -> Self {
        let mut slices = Interner::default();
        slices.intern(&[]);
        Words { slices, singles: Vec::new() }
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
                    self.singles[only.index()] = WordId(self.slices.intern(word));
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

pub fn reversed(word: &[Symbol]) -> Word {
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
        let (a, b) = ([&leads[a], first].concat(), [&leads[b], second].concat());
        let shared = a.len().min(b.len());
        Delay::Lead(leads.intern(&a[shared..]), leads.intern(&b[shared..]))
    }
}
