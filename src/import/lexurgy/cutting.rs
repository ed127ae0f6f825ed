//! How Lexurgy cuts a text into sounds.
//!
//! It takes the longest symbol or diacritic from the left, or else one character, and it does so before it normalises anything.
//! So `é` is one sound if it is typed as one character, and two if it is typed as `e` and an accent, unless the letter is a
//! symbol or the accent is a diacritic.

use super::sounds::{MarkId, Sound, Sounds};
use crate::import::obstacle::Invalid;
use crate::text::{composes, nfc, nfd};

impl Sounds {
    /// Each sound is spelt from its values.
    pub fn cut(&self, text: &str) -> Result<Vec<Sound>, Invalid> {
        let dangling = |mark: MarkId| Invalid::Dangling(self.marks[mark.0].text.clone());
        let mut sounds: Vec<Sound> = Vec::new();
        let mut waiting = Vec::new();
        let mut rest = text;
        while !rest.is_empty() {
            let base = self.base_at(rest);
            let marks = self
                .marks()
                .filter(|(_, mark)| rest.starts_with(&mark.text) && mark.text.len() >= base.len());
            let Some((id, mark)) = marks.max_by_key(|(_, mark)| mark.text.len()) else {
                sounds.push(
                    waiting.drain(..).fold(self.sound_of(base), |sound, mark| self.with_mark(&sound, mark)),
                );
                rest = &rest[base.len()..];
                continue;
            };
            match sounds.last_mut() {
                _ if mark.is_before => waiting.push(id),
                Some(last) if waiting.is_empty() => *last = self.with_mark(last, id),
                _ => return Err(dangling(id)),
            }
            rest = &rest[mark.text.len()..];
        }
        match waiting.first() {
            Some(&mark) => Err(dangling(mark)),
            None => Ok(sounds),
        }
    }

    /// The longest spelling of a symbol that the text starts with, or else its first character.
    fn base_at<'a>(&self, text: &'a str) -> &'a str {
        let mut starts = text.char_indices().map(|(start, c)| &text[..start + c.len_utf8()]);
        let character = starts.next().unwrap_or(text);
        let starts_symbol = |start: &&str| {
            let next = self.spellings.range(start.to_string()..).next();
            next.is_some_and(|spelling| spelling.starts_with(start))
        };
        starts
            .take_while(starts_symbol)
            .filter(|start| self.spellings.contains(*start))
            .last()
            .unwrap_or(character)
    }

    /// A composed character is taken apart if that gives one sound with its diacritics, and is otherwise a letter of its own.
    fn sound_of(&self, base: &str) -> Sound {
        let decomposed = nfd(base);
        if decomposed != base
            && let Ok(mut sounds) = self.cut(&decomposed)
            && sounds.len() == 1
        {
            return sounds.remove(0);
        }
        Sound::plain(&decomposed)
    }

    /// Whether a grammar reads these sounds as they are, if their spellings are written without spaces. It cuts a text after
    /// normalising it, so an accent that is a sound of its own must not compose with the sound before it.
    pub fn can_stand_together(&self, row: &[&Sound]) -> bool {
        let spellings = Vec::from_iter(row.iter().map(|sound| self.spelling(sound)));
        let fuses = |pair: &[String]| pair[1].starts_with(|accent| composes(&pair[0], accent));
        let is_read_back =
            |text: String| self.cut(&text).is_ok_and(|read| read.iter().eq(row.iter().copied()));
        let letter_by_letter = row.iter().map(|sound| {
            if self.symbols.contains_key(&sound.base) {
                self.spelling(sound)
            } else {
                self.spelling(&Sound { base: nfc(&sound.base), marks: sound.marks.clone() })
            }
        });
        !spellings.windows(2).any(fuses) && is_read_back(letter_by_letter.collect())
    }
}
