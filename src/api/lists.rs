//! Files that are held whole.

use super::Error;
use crate::corpus::{Encoding, Event, Remedy, segmented_line};
use crate::limits;
use crate::render::{Voice, failures};
use crate::runtime::Mapper;
use crate::settings::Settings;
use crate::text::delimited::Delimiter;
use crate::text::pairs::{self, Pair};
use crate::text::{Position, decode};
use std::fmt;

fn text_of(name: &str, content: &[u8], encoding: Option<Encoding>) -> Result<String, Error> {
    if content.len() > limits::DATA_BYTES {
        return Err(Error::cannot_read(name, failures::file_too_large()));
    }
    decode(content, encoding.map(|encoding| encoding.0)).map_err(|fault| Error::cannot_read(name, fault))
}

/// Underlying forms with their surface forms, to score against or to learn from.
///
/// ```
/// use phonc::Pairs;
///
/// let from_a_file = Pairs::read("pairs.csv", b"underlying,surface\ntad,tat\n", None, None)?;
/// let from_a_list = Pairs::from_iter([("tad", "tat")]);
/// assert_eq!(from_a_file.count(), from_a_list.count());
/// # Ok::<(), phonc::Error>(())
/// ```
pub struct Pairs {
    pub(super) name: String,
    pub(super) pairs: pairs::Pairs,
}

impl Pairs {
    /// From two columns of CSV, TSV or plain text. `name` is for messages. Without an `encoding` the
    /// content is UTF-8 or UTF-16, and without a `delimiter` that is guessed.
    pub fn read(
        name: &str,
        content: &[u8],
        encoding: Option<Encoding>,
        delimiter: Option<Delimiter>,
    ) -> Result<Pairs, Error> {
        let pairs = pairs::Pairs::read(text_of(name, content, encoding)?, delimiter)
            .map_err(|fault| Error::cannot_read(name, fault))?;
        Ok(Pairs { name: name.to_string(), pairs })
    }

    /// How many there are, with any repeats.
    pub fn count(&self) -> usize {
        self.pairs.count()
    }

    /// How the file was read where it could be read in two ways.
    pub fn notes(&self, settings: &Settings) -> Vec<String> {
        self.pairs.doubts.iter().map(|doubt| Voice(settings).doubt(&self.name, doubt)).collect()
    }
}

/// The forms are taken as they are, and their places from 1 stand for lines.
impl<A: Into<String>, B: Into<String>> FromIterator<(A, B)> for Pairs {
    fn from_iter<I: IntoIterator<Item = (A, B)>>(pairs: I) -> Pairs {
        let pair = |(line, (input, output)): (usize, (A, B))| Pair {
            line,
            input: input.into(),
            output: output.into(),
        };
        Pairs { name: "<pairs>".to_string(), pairs: Vec::from_iter((1..).zip(pairs).map(pair)).into() }
    }
}

/// Underlying forms with white space between them: a lexicon, or words to compare on.
#[derive(Clone)]
pub struct WordList {
    pub(super) name: String,
    pub(super) text: String,
}

impl WordList {
    /// `name` is for messages. Without an `encoding` the content is UTF-8 or UTF-16.
    pub fn read(name: &str, content: &[u8], encoding: Option<Encoding>) -> Result<WordList, Error> {
        Ok(WordList { name: name.to_string(), text: text_of(name, content, encoding)? })
    }

    pub(super) fn note_if_segmented(&self, mapper: &Mapper, voice: Voice) -> Option<String> {
        let line = segmented_line(self.text.as_bytes(), Position::START, mapper)?;
        Some(voice.event(&self.name, &Event::LooksSegmented(line, Remedy::JoinSegments)))
    }
}

impl fmt::Debug for Pairs {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Pairs").field("name", &self.name).field("count", &self.count()).finish()
    }
}

impl fmt::Debug for WordList {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("WordList").field("name", &self.name).finish_non_exhaustive()
    }
}
