//! Dense numbers for values and for slices, in order of first appearance.

use super::table_bytes;
use hashbrown::hash_table::{Entry, HashTable};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::{BuildHasher, Hash};

/// Numbers slices, and stores them end to end.
#[derive(Clone, Debug)]
pub struct Interner<T> {
    items: Vec<T>,
    bounds: Vec<usize>,
    /// Each slice's number with half of its hash, so that growing the table reads no slice.
    table: HashTable<(u32, u32)>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { items: Vec::new(), bounds: vec![0], table: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub fn intern(&mut self, slice: &[T]) -> u32 {
        let Interner { items, bounds, table } = self;
        let short = FxBuildHasher.hash_one(slice) as u32;
        let spread = |short: u32| u64::from(short).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let is_it = |&(id, hash): &(u32, u32)| {
            hash == short && items[bounds[id as usize]..bounds[id as usize + 1]] == *slice
        };
        let id = bounds.len() as u32 - 1;
        match table.entry(spread(short), is_it, |entry| spread(entry.1)) {
            Entry::Occupied(known) => return known.get().0,
            Entry::Vacant(place) => place.insert((id, short)),
        };
        items.extend_from_slice(slice);
        bounds.push(items.len());
        id
    }

    /// Numbers a slice that [`Interner::intern`] will never be asked for, since the caller keeps track of it.
    #[inline]
    pub(super) fn add_unlisted(&mut self, slice: &[T]) -> u32 {
        self.items.extend_from_slice(slice);
        self.bounds.push(self.items.len());
        self.bounds.len() as u32 - 2
    }

    #[inline]
    pub fn get(&self, id: u32) -> &[T] {
        &self.items[self.bounds[id as usize]..self.bounds[id as usize + 1]]
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn total_length(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.items) + size_of_val(&*self.bounds) + table_bytes::<(u32, u32)>(self.table.len())
    }
}

/// Numbers values. Walking the numbers upwards while adding values is a breadth-first search.
#[derive(Clone, Debug)]
pub struct Numbering<T> {
    values: Vec<T>,
    numbers: FxHashMap<T, u32>,
    /// What the values hold on the heap.
    held: usize,
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Numbering { values: Vec::new(), numbers: FxHashMap::default(), held: 0 }
    }
}

impl<T: Clone + Eq + Hash> Numbering<T> {
    pub fn starting_with(value: T) -> Self {
        let mut numbering = Self::default();
        numbering.number(value);
        numbering
    }

    #[inline]
    pub fn number(&mut self, value: T) -> u32 {
        if let Some(&number) = self.numbers.get(&value) {
            return number;
        }
        let number = self.values.len() as u32;
        self.values.push(value.clone());
        self.numbers.insert(value, number);
        number
    }

    /// For values that hold memory of their own: `heap` says how much.
    pub fn number_holding(&mut self, value: T, heap: impl FnOnce(&T) -> usize) -> u32 {
        let (known, number) = (self.count(), self.number(value));
        if self.count() > known {
            // It is stored twice.
            self.held += 2 * heap(self.value(number));
        }
        number
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.values) + table_bytes::<(T, u32)>(self.count()) + self.held
    }

    pub fn find(&self, value: &T) -> Option<u32> {
        self.numbers.get(value).copied()
    }

    pub fn value(&self, number: u32) -> &T {
        &self.values[number as usize]
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }
}
