//! Settles how the words of a grammar are read, from what it declares and what its rules name.

use super::scope::Scope;
use crate::fst::Alphabet;
use crate::phonology::{Conventions, Origin, Rule};
use crate::text::hangul;

impl Scope {
    /// Follows the declarations of segments, and precedes the lists of `inventory from`.
    pub(super) fn declare_conventions(&mut self, is_open: bool) {
        self.segments.conventions.whole_syllables = self.whole_syllables(&[]);
        // Under `spelling open`, digits and punctuation are letters.
        if is_open {
            return;
        }
        if self.uses("ipa-marks") {
            self.declare_tone_digits();
        }
        self.segments.conventions.phrase_bars =
            Conventions::BARS.into_iter().filter(|&bar| !self.is_part_of_a_segment(bar)).collect();
    }

    /// Follows the rules.
    pub(super) fn settle_conventions(&mut self, rules: &[Rule]) {
        // Tone marks were not joined in the word lists, which only had to give their segments.
        self.segments.conventions.joins_tones = true;
        let aside = self.stages.iter().flat_map(|stage| &stage.aside);
        let rules: Vec<&Rule> = rules.iter().chain(aside).collect();
        self.segments.conventions.whole_syllables = self.whole_syllables(&rules);
        for bar in Conventions::BARS {
            let mark = self.segments.find(&bar.to_string());
            if mark.is_some_and(|mark| rules.iter().any(|rule| rule.marks.contains(&mark))) {
                self.segments.conventions.phrase_bars.retain(|other| other != bar);
            }
        }
    }

    /// The open Hangul syllables that must not be found in closed ones.
    fn whole_syllables(&self, rules: &[&Rule]) -> Alphabet {
        let segments = &self.segments;
        // A verbatim grammar keeps every letter whole already, and a decomposed one asks for the parts.
        // A final that is declared as a diacritic stays with its syllable in any case.
        let is_diacritic =
            segments.diacritics.iter().any(|(_, known)| hangul::starts_with_final(&known.mark));
        if segments.script.is_verbatim() || is_diacritic {
            return Alphabet::default();
        }
        let open_syllables = segments
            .names()
            .filter(|(name, _)| hangul::ends_in_open_syllable(name))
            .map(|(_, segment)| segment);
        if !segments.names().any(|(name, _)| hangul::starts_with_final(name)) {
            return open_syllables.collect();
        }
        // A grammar that declares finals means to cut them off, except from the syllables that its rules look for.
        let sought: Alphabet = rules.iter().flat_map(|rule| rule.sought()).collect();
        open_syllables.filter(|&segment| sought.contains(segment)).collect()
    }

    /// Whether the grammar uses this character in any other way than as a transparent mark of its own.
    fn is_part_of_a_segment(&self, c: char) -> bool {
        let segments = &self.segments;
        let in_name = segments.names().any(|(name, segment)| {
            name.contains(c) && (name.len() > c.len_utf8() || !segments.is_transparent(segment))
        });
        in_name || segments.diacritics.iter().any(|(_, known)| known.mark.contains(c))
    }

    /// Makes a tone mark of each plain digit for which the grammar has no use of its own. Words can hold
    /// these marks, but they are not among the names of the scope, so a rule needs quotes for them.
    fn declare_tone_digits(&mut self) {
        let is_number = |name: &&String| name.bytes().all(|byte| byte.is_ascii_digit());
        let numbers = self.library.hidden_names.iter().filter(is_number);
        let taken: String = numbers.chain(&self.library.hidden_marks).map(String::as_str).collect();
        for digit in ('0'..='9').filter(|&digit| !taken.contains(digit)) {
            self.segments.add(&digit.to_string(), None, Origin::Transparent);
            self.segments.conventions.tone_digits.push(digit);
        }
    }
}
