//! Compares the forms that a user expects with those that the rules give.

use super::{Inventory, Origin, Reader, Segments};
use crate::fst::Symbol;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::cmp::Reverse;

/// Tells whether an attested form is an output, in whatever spelling.
pub struct Spellings<'a> {
    known: Inventory,
    segments: &'a Segments,
    /// The names that are or contain a boundary, by their first character and the longest first. They keep the `-` of a
    /// segment `t-` from being taken for a boundary.
    names_with_boundaries: FxHashMap<char, Vec<&'a str>>,
    /// The boundaries that are not compared.
    ignored: Vec<Symbol>,
}

impl<'a> Spellings<'a> {
    /// At first every boundary is compared.
    pub fn new(segments: &'a Segments) -> Self {
        let boundaries: Vec<&str> = segments.boundaries().map(|boundary| segments.name(boundary)).collect();
        let mut names_with_boundaries = FxHashMap::<char, Vec<&str>>::default();
        // A derived name is made of these. Some derived ones, such as `a.` for the end of a syllable, are never written.
        let declared = segments
            .iter()
            .filter(|&segment| !matches!(segments.origin(segment), Origin::Derived | Origin::Unnamed));
        let diacritics = segments.diacritics.iter().map(|(_, diacritic)| diacritic.mark.as_str());
        for name in declared.map(|segment| segments.name(segment)).chain(diacritics) {
            if let Some(first) = name.chars().next()
                && boundaries.iter().any(|boundary| name.contains(boundary))
            {
                names_with_boundaries.entry(first).or_default().push(name);
            }
        }
        for names in names_with_boundaries.values_mut() {
            names.sort_by_key(|name| Reverse(name.len()));
        }
        Spellings { known: Inventory::of_all(segments), segments, names_with_boundaries, ignored: Vec::new() }
    }

    /// From now on these boundaries are not compared, and all others are.
    pub fn ignore(&mut self, boundaries: Vec<Symbol>) {
        self.ignored = boundaries;
    }

    pub fn ignored(&self) -> &[Symbol] {
        &self.ignored
    }

    pub fn as_printed(&self, attested: &str) -> Option<String> {
        let mut reader = Reader::new(&self.known, self.segments);
        let word = reader.word(attested).ok()?;
        Some(reader.segments.spell(&word))
    }

    pub fn are_alike(&self, attested: &str, output: &str) -> bool {
        let key = |text: &str| self.segments.script.key(text);
        let output = key(&self.as_compared(output));
        key(attested) == output || self.as_printed(attested).is_some_and(|printed| key(&printed) == output)
    }

    /// An output without the boundaries that are ignored.
    pub fn as_compared<'t>(&self, output: &'t str) -> Cow<'t, str> {
        let ignored_names = || self.ignored.iter().map(|&boundary| self.segments.name(boundary));
        if !ignored_names().any(|name| output.contains(name)) {
            return Cow::Borrowed(output);
        }
        self.pieces(output).filter(|&piece| ignored_names().all(|name| name != piece)).collect()
    }

    pub fn has_boundary(&self, form: &str, boundary: Symbol) -> bool {
        let name = self.segments.name(boundary);
        form.contains(name) && self.pieces(form).any(|piece| piece == name)
    }

    /// Cuts a text so that each boundary is a piece of its own. The text need not be one that the grammar can read.
    fn pieces<'t>(&self, mut text: &'t str) -> impl Iterator<Item = &'t str> {
        std::iter::from_fn(move || {
            let first = text.chars().next()?;
            let mut names = self.names_with_boundaries.get(&first).into_iter().flatten();
            let length = match names.find(|name| text.starts_with(**name)) {
                Some(name) => name.len(),
                None => first.len_utf8(),
            };
            let (piece, rest) = text.split_at(length);
            text = rest;
            Some(piece)
        })
    }
}
