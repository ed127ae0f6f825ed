//! The words of a list that two cascades map differently.

use crate::analysis::{Difference, spelled_output};
use crate::lower::Cascade;
use crate::runtime::Mapper;
use crate::settings::{Settings, Task};
use crate::text::nfd;

/// Only a flag is kept for each word, since the changed ones may be too many to hold.
pub struct Changes<'a> {
    text: &'a str,
    reader: Mapper<'a>,
    cascades: [&'a Cascade; 2],
    changed: Vec<bool>,
    /// Words that neither can map.
    pub unmapped: usize,
}

impl<'a> Changes<'a> {
    /// Stops short if it is cancelled.
    pub fn new(text: &'a str, reader: Mapper<'a>, cascades: [&'a Cascade; 2], settings: &Settings) -> Self {
        let (mut changed, mut unmapped) = (Vec::new(), 0);
        for range in reader.words(text.as_bytes(), 0..text.len()).take_while(|_| !settings.is_cancelled()) {
            settings.report(Task::ComparingWords, range.start, text.len());
            let [one, other] = cascades.map(|cascade| spelled_output(cascade, &text[range.clone()]));
            unmapped += usize::from(one.is_none() && other.is_none());
            changed.push(one.as_deref().map(nfd) != other.as_deref().map(nfd));
        }
        Changes { text, reader, cascades, changed, unmapped }
    }

    pub fn total(&self) -> usize {
        self.changed.len()
    }

    pub fn count(&self) -> usize {
        self.changed.iter().filter(|&&changed| changed).count()
    }

    /// The words are mapped again.
    pub fn differences(&self) -> impl Iterator<Item = Difference> {
        let words = self.reader.words(self.text.as_bytes(), 0..self.text.len());
        words.zip(&self.changed).filter(|(_, changed)| **changed).map(|(range, _)| {
            let word = &self.text[range];
            Difference {
                word: word.to_string(),
                outputs: self.cascades.map(|cascade| spelled_output(cascade, word)),
            }
        })
    }
}
