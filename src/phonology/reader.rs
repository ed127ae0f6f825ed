//! Reads written words, and makes the segments that an open inventory has not met yet.

use super::{Cluster, Inventory, Joint, Misspelled, Misspelling, Reach, Segments, Written};
use crate::fst::{Symbol, Word};
use crate::limits;
use crate::text::{TIE, is_mark, is_modifier, nfd, shortened};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// How many spellings and tokens are remembered.
const REMEMBERED: usize = 8_000;

#[derive(Clone)]
pub struct Reader<'a> {
    pub inventory: &'a Inventory,
    /// Copied when the first new segment is made.
    pub segments: Cow<'a, Segments>,
    /// The spellings that were met in words that are not all names, in NFD, with whether each stands alone.
    spellings: FxHashMap<String, (Symbol, bool)>,
    /// Those that stand alone, as they were typed.
    letters: FxHashMap<String, Symbol>,
    tokens: FxHashMap<String, Word>,
}

impl<'a> Reader<'a> {
    pub fn new(inventory: &'a Inventory, segments: &'a Segments) -> Reader<'a> {
        Reader {
            inventory,
            segments: Cow::Borrowed(segments),
            spellings: FxHashMap::default(),
            letters: FxHashMap::default(),
            tokens: FxHashMap::default(),
        }
    }

    /// Where there are phrases, each stretch of white space is the one mark for it.
    pub fn word(&mut self, text: &str) -> Result<Word, Misspelled> {
        let Some(space) = self.inventory.word_space(&self.segments) else { return self.one_word(text) };
        let words = text.split_whitespace().map(|word| {
            let start = word.as_ptr() as usize - text.as_ptr() as usize;
            self.one_word(word).map_err(|fault| Misspelled { offset: start + fault.offset, ..fault })
        });
        Ok(words.collect::<Result<Vec<Word>, _>>()?.join(&space))
    }

    fn one_word(&mut self, text: &str) -> Result<Word, Misspelled> {
        let word = if self.segments.is_caseless {
            self.cut(&text.to_lowercase())
                .map_err(|fault| Misspelled { offset: text.floor_char_boundary(fault.offset), ..fault })?
        } else {
            self.cut(text)?
        };
        Ok(self.with_tone_runs(word))
    }

    /// Makes one mark of each run of tone marks.
    fn with_tone_runs(&mut self, word: Word) -> Word {
        let segments = &*self.segments;
        let are_one_run = |first: &Symbol, second: &Symbol| {
            matches!(segments.joint_between(*first, *second), Some(Joint::Tone(_)))
        };
        if !word.windows(2).any(|pair| are_one_run(&pair[0], &pair[1])) {
            return word;
        }
        let stretches: Vec<&[Symbol]> = word.chunk_by(are_one_run).collect();
        let mut joined = Word::with_capacity(stretches.len());
        for mut stretch in stretches {
            // An endless run must not become an endless name. It is kept in pieces, each of which is
            // too long for a rule to name.
            const PIECE: usize = limits::NAME_BYTES + 1;
            while stretch.len() >= 2 * PIECE {
                joined.push(self.tone_run(&stretch[..PIECE]));
                stretch = &stretch[PIECE..];
            }
            joined.push(if let [only] = stretch { *only } else { self.tone_run(stretch) });
        }
        joined
    }

    fn tone_run(&mut self, marks: &[Symbol]) -> Symbol {
        let spelling = self.segments.spell(marks);
        if let Some(&(run, _)) = self.spellings.get(&spelling) {
            return run;
        }
        let run = match self.segments.find(&spelling) {
            Some(named) => named,
            None => self.segments.to_mut().tone_run(&spelling),
        };
        if self.spellings.len() < REMEMBERED {
            // The next segment could claim a diacritic that stands beside the run, or its last digit.
            let has_loose_mark = spelling.contains(|c| is_modifier(c) && !is_mark(c));
            let stands_alone = !has_loose_mark && !self.inventory.has_name_like_tone(&self.segments);
            self.spellings.insert(spelling, (run, stands_alone));
        }
        run
    }

    /// Left to right, by longest match. Names as they were declared come first, and then any spelling.
    fn cut(&mut self, text: &str) -> Result<Word, Misspelled> {
        if let Some(word) = self.of_known_letters(text)
            && !self.segments.splits_syllable(&word)
        {
            return Ok(word);
        }
        let normal = nfd(text);
        if let Some(word) = self.inventory.cut_into_names(&normal, &self.segments)
            && !self.segments.splits_syllable(&word)
        {
            return Ok(word);
        }
        let (mut word, mut position) = (Word::new(), 0);
        loop {
            let Some(next) = self.inventory.clusters(&normal[position..], &self.segments).next() else {
                break;
            };
            let cluster =
                next.map_err(|_| self.inventory.diagnose(text, &normal, position, &self.segments))?;
            let spelling = &normal[position..][..cluster.length];
            position += cluster.length;
            word.push(self.segment(spelling, cluster));
        }
        if !self.segments.script.is_verbatim() {
            self.remember_letters(text);
        }
        Ok(word)
    }

    fn of_known_letters(&self, mut text: &str) -> Option<Word> {
        (!self.letters.is_empty()).then_some(())?;
        let mut word = Word::with_capacity(text.len());
        while !text.is_empty() {
            let letter = self.inventory.first_letter(text, &self.segments)?;
            word.push(*self.letters.get(letter)?);
            text = &text[letter.len()..];
        }
        Some(word)
    }

    fn remember_letters(&mut self, mut text: &str) {
        while let Some(letter) =
            self.inventory.first_letter(text, &self.segments).filter(|letter| !letter.is_empty())
        {
            if !self.letters.contains_key(letter)
                && self.letters.len() < REMEMBERED
                && let Some(&(segment, true)) = self.spellings.get(&nfd(letter))
            {
                self.letters.insert(letter.to_string(), segment);
            }
            text = &text[letter.len()..];
        }
    }

    fn segment(&mut self, spelling: &str, cluster: Cluster) -> Symbol {
        let plain = cluster.as_plain();
        if let Some(&(segment, _)) = self.spellings.get(spelling) {
            return segment;
        }
        let stands_alone = self.inventory.stands_alone(spelling, &cluster, &self.segments);
        let segment = plain.unwrap_or_else(|| self.segments.to_mut().assemble(cluster, Written::InWord));
        if self.spellings.len() < REMEMBERED {
            self.spellings.insert(spelling.to_string(), (segment, stands_alone));
        }
        segment
    }

    /// The segments that were met there, each with its spelling if a cut by
    /// longest match can rely on it.
    pub fn met(&self) -> impl ExactSizeIterator<Item = (Symbol, Option<&str>)> {
        self.spellings
            .iter()
            .map(|(spelling, &(segment, stands_alone))| (segment, stands_alone.then_some(spelling.as_str())))
    }

    /// How a segment was typed, unless that was ever as it is printed.
    pub fn usual_spelling(&self, segment: Symbol) -> Option<&str> {
        let typed = || {
            self.spellings.iter().filter(|(_, met)| met.0 == segment).map(|(spelling, _)| spelling.as_str())
        };
        let name = nfd(self.segments.name(segment));
        typed().min().filter(|_| typed().all(|spelling| spelling != name))
    }

    /// A word given as segments with spaces between them. Dictionaries that are cut by a program have
    /// marks that stand alone, and these go back to their letters.
    pub fn spaced(&mut self, text: &str) -> Result<Word, Misspelled> {
        self.tokens_of(text).or_else(|fault| {
            let (mut mended, mut has_letter) = (String::new(), false);
            for token in text.split_whitespace() {
                let is_letter = !token.chars().all(is_modifier);
                mended.extend([if is_letter && has_letter { " " } else { "" }, token]);
                has_letter |= is_letter;
            }
            self.tokens_of(&mended).map_err(|_| fault)
        })
    }

    fn tokens_of(&mut self, text: &str) -> Result<Word, Misspelled> {
        let mut word = Word::new();
        for token in text.split_whitespace() {
            if let Some(known) = self.tokens.get(token) {
                word.extend_from_slice(known);
                continue;
            }
            let start = token.as_ptr() as usize - text.as_ptr() as usize;
            let read =
                self.token(token).map_err(|fault| Misspelled { offset: start + fault.offset, ..fault })?;
            word.extend_from_slice(&read);
            if self.tokens.len() < REMEMBERED && token.len() <= limits::NAME_BYTES {
                self.tokens.insert(token.to_string(), read);
            }
        }
        Ok(word)
    }

    /// One segment, transparent marks, or both. Letters need no tie if they are all consonants, or all vowels and glides.
    fn token(&mut self, token: &str) -> Result<Word, Misspelled> {
        let read = self.word(token);
        if read.as_ref().is_ok_and(|word| self.segments_in(word) <= 1) {
            return read;
        }
        let segments = &self.segments;
        let is_vocoid =
            |&part: &Symbol| segments.has(part, "consonantal", false) && segments.has(part, "sonorant", true);
        let are_alike = self.inventory.reach != Reach::Open
            || read.as_ref().is_ok_and(|parts| parts.iter().all(is_vocoid) || !parts.iter().any(is_vocoid));
        match self.word(&self.segments.script.tied(token)) {
            Ok(tied) if self.segments_in(&tied) == 1 && are_alike => Ok(tied),
            _ => {
                let (token, parts) = (shortened(token), shortened(&self.segments.spaced(&read?)));
                Err(Misspelled { offset: 0, misspelling: Misspelling::Unsplit { token, parts } })
            }
        }
    }

    fn segments_in(&self, word: &[Symbol]) -> usize {
        word.iter().filter(|&&symbol| !self.segments.is_transparent(symbol)).count()
    }

    /// For each transparent mark in a segmented text, whether it follows another in one token.
    fn joined_marks(&mut self, text: &str) -> Vec<bool> {
        let mut joined = Vec::new();
        for token in text.split_whitespace() {
            let (word, mut follows_mark) = (self.spaced(token).unwrap_or_default(), false);
            for is_mark in word.iter().map(|&symbol| self.segments.is_transparent(symbol)) {
                joined.extend(is_mark.then_some(follows_mark));
                follows_mark = is_mark;
            }
        }
        joined
    }

    /// Writes the output for a segmented `input` in its style: `²¹⁴⁻³⁵` stays one token, and ties are left
    /// out if it did without them.
    pub fn spaced_like(&mut self, output: &[Symbol], (text, input): (&str, &[Symbol])) -> String {
        let are_marks = |pair: &[Symbol]| self.segments_in(pair) == 0;
        let joined = if output.windows(2).any(are_marks) { self.joined_marks(text) } else { Vec::new() };
        let are_kept = joined.len() + self.segments_in(output) == output.len();
        let (mut written, mut joined, mut follows_mark) =
            (String::new(), joined.into_iter().filter(|_| are_kept), false);
        for &symbol in output {
            let is_mark = self.segments.is_transparent(symbol);
            let is_joined = is_mark && joined.next() == Some(true) && follows_mark;
            written
                .extend([if written.is_empty() || is_joined { "" } else { " " }, self.segments.name(symbol)]);
            follows_mark = is_mark;
        }
        let is_untied = self.inventory.reach == Reach::Open
            && written.contains(TIE)
            && !text.chars().any(|c| self.segments.script.usual(c) == TIE)
            && input.iter().any(|&segment| self.segments.name(segment).contains(TIE));
        if is_untied { written.replace(TIE, "") } else { written }
    }
}
