//! Cutting a written word into the segments of the inventory, and saying why that failed.

use super::Segments;
use crate::fst::{Alphabet, Symbol, Word};
use crate::text::{is_invisible, is_mark, lookalikes, nfc, nfd, shortened};
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// The input alphabet, by name.
#[derive(Clone, Debug)]
pub struct Inventory {
    pub alphabet: Alphabet,
    by_name: FxHashMap<String, Symbol>,
    longest: usize,
}

/// The first place in a word that is no segment of the inventory.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Misspelled {
    /// In bytes of the word as it was written.
    pub offset: usize,
    pub misspelling: Misspelling,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Misspelling {
    Stray(char, Option<Hint>),
    /// In a segmented word, a token that is several segments. `parts` has spaces between them.
    Unsplit {
        token: String,
        parts: String,
    },
}

/// The likely reason for a stray character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hint {
    Invisible,
    LooksLike(char),
    /// It is a mark, and makes this segment with the letter before it.
    Marks(String),
    DeclaredButUnlisted,
    OnlyPartOf(String),
}

impl Inventory {
    pub fn new(alphabet: Alphabet, segments: &Segments) -> Inventory {
        let by_name: FxHashMap<_, _> =
            alphabet.iter().map(|segment| (nfd(segments.name(segment)), segment)).collect();
        let longest = by_name.keys().map(String::len).max().unwrap_or(0);
        Inventory { alphabet, by_name, longest }
    }

    /// The longest segment at the start of a text in NFD, and its length.
    fn longest_at(&self, text: &str) -> Option<(Symbol, usize)> {
        (1..=self.longest.min(text.len()))
            .rev()
            .find_map(|end| Some((*self.by_name.get(text.get(..end)?)?, end)))
    }

    /// The segments of a word, or the offset in its NFD at which none starts.
    fn cut_normal(&self, text: &str) -> Result<Word, usize> {
        let (mut word, mut position) = (Word::new(), 0);
        while position < text.len() {
            let (segment, length) = self.longest_at(&text[position..]).ok_or(position)?;
            word.push(segment);
            position += length;
        }
        Ok(word)
    }

    /// Left to right, by longest match.
    pub fn cut(&self, text: &str, segments: &Segments) -> Result<Word, Misspelled> {
        let normal = nfd(text);
        self.cut_normal(&normal).map_err(|position| self.diagnose(text, &normal, position, segments))
    }

    /// Like [`Inventory::cut`], without the work of saying what is wrong.
    pub fn try_cut(&self, text: &str) -> Option<Word> {
        self.cut_normal(&nfd(text)).ok()
    }

    /// A word given as segments with spaces between them. Nothing is cut.
    pub fn read_spaced(&self, text: &str, segments: &Segments) -> Result<Word, Misspelled> {
        let read = |name: &str| {
            self.by_name.get(&nfd(name)).copied().ok_or_else(|| {
                let offset = name.as_ptr() as usize - text.as_ptr() as usize;
                match self.cut(name, segments) {
                    Err(fault) => Misspelled { offset: offset + fault.offset, ..fault },
                    Ok(parts) => {
                        let (token, parts) = (shortened(name), shortened(&segments.spaced(&parts)));
                        Misspelled { offset, misspelling: Misspelling::Unsplit { token, parts } }
                    }
                }
            })
        };
        text.split_whitespace().map(read).collect()
    }

    /// Whether the word, written out, is cut back into these very segments.
    pub fn can_be_typed(&self, word: &[Symbol], segments: &Segments) -> bool {
        self.try_cut(&segments.spell(word)).is_some_and(|again| again == word)
    }

    fn diagnose(&self, text: &str, normal: &str, position: usize, segments: &Segments) -> Misspelled {
        let mut consumed = 0;
        let reaches = |&(_, c): &(usize, char)| {
            consumed += std::iter::once(c).nfd().map(char::len_utf8).sum::<usize>();
            consumed > position
        };
        let (offset, written) = text.char_indices().find(reaches).unwrap_or_default();
        let rest = &normal[position..];
        let stray = rest.chars().next().unwrap_or(written);
        let letter_start = normal[..position].rfind(|c| !is_mark(c)).unwrap_or(0);
        let with_previous = nfc(&normal[letter_start..position + stray.len_utf8()]);
        let is_diacritic = segments.diacritics.iter().any(|(_, known)| rest.starts_with(&known.mark));
        let mended = |other: &char| {
            let from = normal.floor_char_boundary(position.saturating_sub(self.longest));
            let fits = |start: usize| {
                let text: String = normal
                    .get(start..position)?
                    .chars()
                    .chain([*other])
                    .chain(rest.chars().skip(1).take(16))
                    .collect();
                self.longest_at(&nfd(&text)).filter(|&(_, length)| start + length > position)
            };
            (from..=position).find_map(fits).is_some()
        };
        let hint = if is_invisible(stray) {
            Some(Hint::Invisible)
        } else if let Some(meant) = lookalikes(stray).find(mended) {
            Some(Hint::LooksLike(meant))
        } else if position > 0 && (is_diacritic || is_mark(stray)) {
            Some(Hint::Marks(with_previous))
        } else if segments.find(&stray.to_string()).is_some() {
            Some(Hint::DeclaredButUnlisted)
        } else {
            let longer =
                self.alphabet.iter().map(|s| segments.name(s)).find(|name| nfd(name).contains(stray));
            longer.map(|name| Hint::OnlyPartOf(name.to_string()))
        };
        Misspelled { offset, misspelling: Misspelling::Stray(written, hint) }
    }
}
