//! Marks that mean one thing in the IPA and another in other traditions.

use crate::diagnostic::Span;
use crate::fst::Symbol;
use crate::phonology::{Origin, Rule, SyllableMarks};
use crate::resolve::library::STDLIB;
use crate::resolve::mistake::Reading;
use crate::resolve::rules::Test;
use crate::resolve::scope::Scope;
use crate::text::{nfc, nfd};

impl Scope {
    /// A test whose word has `ˈ`, which the rules that ask for stress do not see.
    pub(super) fn doubt_typed_stress(&mut self, rules: &[Rule], tests: &[Test]) {
        if let Some(test) = tests.iter().find(|test| SyllableMarks::has_stress(test.input.text.as_bytes()))
            && let Some(rule) = Rule::overlooking_stress(rules, &self.segments)
        {
            self.doubt_with(test.input.span, Reading::UnseenStress(rule.name.clone()), Vec::new());
        }
    }

    /// `ü`, `š` and `ā` are something else in the IPA than in Americanist notation. The first use is warned of.
    pub(in crate::resolve) fn doubt_tradition(&mut self, segment: Symbol, span: Span) -> Option<()> {
        const MACRON: char = '\u{304}';
        const TONE_ACCENTS: [char; 2] = ['\u{300}', '\u{302}'];
        let (base, marks) = self.segments.base_and_marks(segment);
        let is_in_doubt = self.segments.origin(segment) == Origin::Derived
            && self.uses("ipa-diacritics")
            && !self.uses("americanist")
            && (self.segments.diacritics.change(marks).features & self.library.tones).is_empty();
        let (&mark, name) =
            (marks.first().filter(|_| is_in_doubt && marks.len() == 1)?, nfd(self.segments.name(segment)));
        let (mark, base) = (self.segments.diacritics[mark].clone(), self.segments.name(base).to_string());
        (!self.library.hidden_marks.contains(&mark.mark) && self.doubted_segments.insert(segment))
            .then_some(())?;
        let meant = match name.strip_suffix(MACRON) {
            Some(vowel) if !nfd(self.sources.text(span.file)).contains(TONE_ACCENTS) => format!("{vowel}ː"),
            _ => {
                let module = STDLIB.iter().find(|module| module.name == "americanist")?;
                let mut respellings =
                    module.text.lines().filter_map(|line| line.strip_prefix("segment ")?.split_once(" = "));
                respellings.find(|(letter, usual)| nfd(letter) == name && !usual.contains('['))?.1.to_string()
            }
        };
        self.doubt(
            span,
            nfc(&meant),
            Reading::Marked { base, values: self.segments.features.show_change(mark.change) },
        );
        Some(())
    }
}
