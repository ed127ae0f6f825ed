//! Other ways to write `∅`, which are also segments.

use crate::diagnostic::Suggestion;
use crate::phonology::Clause;
use crate::resolve::mistake::Reading;
use crate::resolve::scope::Scope;
use crate::syntax::ast::{self, ItemKind};

const WORDS_FOR_NOTHING: [&str; 6] = ["null", "nil", "zero", "nothing", "empty", "none"];

impl Scope {
    /// `h -> zero` writes four segments, and `h -> ø` a vowel.
    pub(super) fn doubt_words_for_nothing(&mut self, written: &ast::Clause, checked: Option<&Clause>) {
        for side in [&written.target, &written.output] {
            let [ast::Item { kind: ItemKind::Names(name), .. }] = &side.items[..] else { continue };
            let is_word = WORDS_FOR_NOTHING.iter().any(|word| word.eq_ignore_ascii_case(&name.text))
                && !self.name_spans.contains_key(&name.text);
            let is_vowel_for_consonant = name.text == "ø"
                && side.span == written.output.span
                && self.uses("ipa-segments")
                && checked.is_some_and(|clause| self.rewrites_only_consonants(clause));
            if name.quoted || !(is_word || is_vowel_for_consonant) {
                continue;
            }
            let suggestions = vec![Suggestion::replacing(name.span, "∅")];
            if self.has_error_at(name.span) {
                self.explain_errors(name.span, &[name.span], Reading::Nothing, suggestions);
            } else {
                self.doubt_with(name.span, Reading::Nothing, suggestions);
            }
        }
    }

    /// Whether the clause has a target, and no known vowel fits any part of it.
    pub(super) fn rewrites_only_consonants(&self, clause: &Clause) -> bool {
        let segments = &self.segments;
        let Some(syllabic) = segments.features.find("syllabic") else { return false };
        let is_vowel = |&segment: &_| segments.positive_features(segment).contains(syllabic);
        let vowels: Vec<_> = segments.iter().filter(is_vowel).collect();
        let mut atoms = clause.replacements.iter().flat_map(|replacement| &replacement.target);
        !clause.is_insertion()
            && !clause.is_on_syllable()
            && atoms.all(|atom| {
                let anywhere = atom.ignoring(segments.layered_features() | segments.floating.features);
                !vowels.iter().any(|&vowel| anywhere.admits(vowel, segments))
            })
    }
}
