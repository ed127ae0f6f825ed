//! What a `spelling` line changes about names in words, and how a machine maps letters that it has never met.

use super::{Origin, Segments};
use crate::fst::{Symbol, Word};
use crate::text::{Script, composes, is_unstable, longest_start, nfd};
use rustc_hash::FxHashSet;

impl Segments {
    /// Whether `rest` starts with an accent that makes another letter of `letter`: `é` is no `e`, unless the acute is a diacritic.
    pub(super) fn takes_accent(&self, letter: &str, rest: &str) -> bool {
        self.script != Script::Decomposed
            && rest.starts_with(|accent| composes(letter, accent))
            && !self.diacritics.iter().any(|(_, known)| rest.starts_with(&known.mark))
    }

    /// The longest declared name that a verbatim text in NFD starts with, and its length.
    pub(super) fn base_at(&self, text: &str) -> Option<(Symbol, usize)> {
        longest_start(text, self.longest_name, |name| {
            let base = self.find_normal(name).filter(|&base| self.is_base(base))?;
            (!self.takes_accent(name, &text[name.len()..])).then_some(base)
        })
    }

    fn is_base(&self, segment: Symbol) -> bool {
        !matches!(self.origin(segment), Origin::Derived | Origin::Unnamed)
    }

    /// For the segments of a file, which are all entered by name. A segment in its place in a syllable can have the
    /// name of the plain segment, and would keep a verbatim word from finding that as its base.
    pub fn give_names_back_to_bases(&mut self) {
        let bases: Vec<Symbol> = self.iter().filter(|&segment| self.is_base(segment)).collect();
        for &base in bases.iter().rev() {
            let name = self.name(base).to_string();
            self.alias(base, &name);
        }
    }

    /// Whether a word may hold it.
    pub fn can_be_read(&self, segment: Symbol) -> bool {
        let name = self.name(segment);
        !name.contains(char::is_whitespace) && (!self.is_caseless || name.to_lowercase() == name)
    }

    /// Leaves out the spellings that a plain cut by longest match could take where the reader does not.
    pub fn keep_plainly_cut(&self, spelled: &mut Vec<(&str, Symbol)>) {
        spelled.retain(|&(name, _)| !self.is_caseless || name.to_lowercase() == name);
        if !self.script.is_verbatim() {
            return;
        }
        let starts =
            |name: &str| Vec::from_iter(name.char_indices().skip(1).map(|(end, _)| name[..end].to_string()));
        let of_marks: FxHashSet<String> =
            self.diacritics.iter().flat_map(|(_, known)| starts(&known.mark)).collect();
        let of_bases: FxHashSet<String> =
            self.names().filter(|&(_, base)| self.is_base(base)).flat_map(|(name, _)| starts(name)).collect();
        spelled.retain(|&(name, segment)| {
            let name = nfd(name);
            let leads_on = |(at, _)| of_marks.contains(&name[at..]) || of_bases.contains(&name[at..]);
            match self.is_base(segment) || self.is_letter(segment) {
                _ if self.script == Script::Verbatim && name.starts_with(is_unstable) => false,
                true => !of_marks.contains(&name),
                false => !name.char_indices().any(leads_on),
            }
        });
    }

    /// The word with the stand-in for each undeclared letter, if it has any and the rules only copy them.
    pub fn with_stand_ins(&self, word: &[Symbol]) -> Option<Word> {
        let stand_in = self.stand_in.filter(|stand_in| stand_in.is_copied)?.letter;
        let masked = word.iter().map(|&segment| if self.is_undeclared(segment) { stand_in } else { segment });
        word.iter().any(|&segment| self.is_undeclared(segment)).then(|| masked.collect())
    }

    /// Gives an output for such a word the letters that the `word` had.
    pub fn without_stand_ins(&self, mut output: Word, word: &[Symbol]) -> Word {
        let is_stand_in = |segment: Symbol| self.stand_in.is_some_and(|stand_in| stand_in.letter == segment);
        let letters = word.iter().filter(|&&segment| self.is_undeclared(segment) || is_stand_in(segment));
        output
            .iter_mut()
            .filter(|segment| is_stand_in(**segment))
            .zip(letters)
            .for_each(|(place, &letter)| *place = letter);
        output
    }

    fn is_undeclared(&self, segment: Symbol) -> bool {
        self.is_letter(segment) && self.origin(segment) == Origin::Derived
    }
}
