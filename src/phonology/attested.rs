//! Compares the forms that a user expects with those that the rules give.

use super::{Inventory, Reader, Segments};

/// Tells whether an attested form is an output, in whatever spelling.
pub struct Spellings<'a> {
    known: Inventory,
    segments: &'a Segments,
    /// Whether attested forms do without the dots between syllables.
    pub ignores_dots: bool,
}

impl<'a> Spellings<'a> {
    pub fn new(segments: &'a Segments) -> Self {
        Spellings { known: Inventory::of_all(segments), segments, ignores_dots: false }
    }

    pub fn as_printed(&self, attested: &str) -> Option<String> {
        let mut reader = Reader::new(&self.known, self.segments);
        let word = reader.word(attested).ok()?;
        Some(reader.segments.spell(&word))
    }

    pub fn are_alike(&self, attested: &str, output: &str) -> bool {
        let key = |text: &str| self.segments.script.key(text).replace(|c| c == '.' && self.ignores_dots, "");
        key(attested) == key(output)
            || self.as_printed(attested).is_some_and(|printed| key(&printed) == key(output))
    }
}
