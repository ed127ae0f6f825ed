//! What a name that is not declared was probably meant as.

use super::mistake::{Likely, Meant, UnknownFeature, UnknownName};
use super::scope::{SYLLABLE_SIGNS, Scope, span_within};
use crate::diagnostic::Span;
use crate::syntax::ast::Name;
use crate::text::{closest, first_letter, is_mark, is_modifier, lookalikes, nfc, shortened, with_carrier};
use std::sync::LazyLock;
use unicode_segmentation::UnicodeSegmentation;

const SYLLABLE_PARTS: [&str; 8] =
    ["σ", "Syllable", "secondary", "onset", "nucleus", "coda", "stray", "heavy"];

/// Features of other systems, and what the library has for their `+` and their `-`.
const OTHER_FEATURES: [(&str, &str, Option<&str>); 22] = [
    ("front", "-back", Some("+back")),
    ("mid", "-high -low", None),
    ("lax", "-tense", Some("+tense")),
    ("RTR", "-tense", Some("+tense")),
    ("unrounded", "-round", Some("+round")),
    ("short", "-long", Some("+long")),
    ("unstressed", "-stress", Some("+stress")),
    ("vocalic", "+syllabic", Some("-syllabic")),
    ("voc", "+syllabic", Some("-syllabic")),
    ("vowel", "+syllabic", Some("-syllabic")),
    ("voiceless", "-voice", Some("+voice")),
    ("unvoiced", "-voice", Some("+voice")),
    ("aspirated", "+spread_glottis", Some("-spread_glottis")),
    ("asp", "+spread_glottis", Some("-spread_glottis")),
    ("ejective", "+constricted_glottis", Some("-constricted_glottis")),
    ("obstruent", "-sonorant", Some("+sonorant")),
    ("oral", "-nasal", Some("+nasal")),
    ("stop", "-sonorant -continuant", None),
    ("fricative", "-sonorant +continuant", None),
    ("velar", "+dorsal +high +back", None),
    ("palatal", "+dorsal +high -back", None),
    ("retroflex", "+coronal -anterior -distributed", None),
];

static IPA: LazyLock<Scope> = LazyLock::new(|| super::resolve("", b"use ipa", &|_| Ok(Vec::new())).0.scope);

impl Scope {
    /// Whether the grammar declares no segments, and `use ipa` has what it looks for.
    fn lacks_library(&self, has_it: impl Fn(&Scope) -> bool) -> bool {
        self.segments.count() == 0 && has_it(&IPA)
    }

    /// After one error that names the library, the others would only repeat it.
    pub(super) fn fail_on_name<T>(&mut self, name: &Name, text: &str, start: usize) -> Option<T> {
        let (span, unknown) = self.unknown_name(name, text, start);
        let lacks_library = matches!(unknown, UnknownName::InPattern { likely: Likely::Library, .. });
        self.report(span, unknown);
        self.incomplete |= lacks_library;
        None
    }

    pub(super) fn fail_on_feature<T>(&mut self, Name { text, span, .. }: &Name) -> Option<T> {
        let features = &self.segments.features;
        let names = features.all_names().into_iter().chain(self.groups.keys().map(String::as_str));
        let other = OTHER_FEATURES
            .iter()
            .find(|other| other.0.eq_ignore_ascii_case(text) && self.uses("ipa-features"));
        let lacks_library =
            features.all().is_empty() && self.lacks_library(|ipa| ipa.feature_spans.contains_key(text));
        let similar = match other {
            Some(&(_, plus, minus)) => Some(Meant::Values(plus, minus)),
            None if lacks_library => Some(Meant::Library),
            None if SYLLABLE_PARTS.contains(&text.as_str()) && self.positions.is_empty() => {
                Some(Meant::Syllable)
            }
            None => closest(text, names).map(|similar| Meant::Similar(similar.to_string())),
        };
        let declared = (features.all() - features.privative)
            .iter()
            .map(|feature| features.name(feature).to_string())
            .collect();
        self.report(*span, UnknownFeature { name: text.clone(), similar, declared });
        self.incomplete |= lacks_library;
        None
    }

    fn unknown_name(&self, name: &Name, text: &str, start: usize) -> (Span, UnknownName) {
        let rest = &text[start..];
        let first = rest.graphemes(true).next().unwrap_or_default();
        let segments = self.segments.declared().map(|s| self.segments.name(s));
        let names = segments.chain(self.classes.values().map(|class| class.name.text.as_str()));
        // Each suggestion costs a pass over all names, so only the first errors get one.
        const SUGGESTIONS: usize = 50;
        let similar = (self.mistakes.len() < SUGGESTIONS).then(|| closest(&name.text, names)).flatten();
        // `Fricatve` is a slip for a class, and not for `fricatve`.
        let is_near_a_word = similar.is_some_and(|similar| similar.graphemes(true).count() > 3);
        let alike =
            first.chars().next().filter(|typed| !(typed.is_ascii() && is_near_a_word)).and_then(|typed| {
                let fits = |&other: &char| {
                    let mended = format!("{}{other}{}", &text[..start], &rest[typed.len_utf8()..]);
                    (0..=start).any(|from| {
                        mended
                            .get(from..)
                            .and_then(|t| self.length_of_name_at(t))
                            .is_some_and(|length| from + length > start)
                    })
                };
                // `ʰ` is no slip for `h`.
                lookalikes(typed)
                    .filter(|&other| is_modifier(other) || !is_modifier(typed))
                    .find(fits)
                    .map(|meant| (typed, meant))
            });
        // A misspelled class is one mistake, however its letters happen to be cut.
        let as_whole = name.quoted
            || (alike.is_none() && (similar.is_some() || (start == 0 && !rest.starts_with(is_mark))));
        let (unknown, span) = match as_whole {
            true => (shortened(&name.text), name.span),
            false => (with_carrier(&nfc(first)), span_within(name, start, start + first.len())),
        };
        let likely = match (alike, similar) {
            _ if self.lacks_library(|ipa| ipa.length_of_name_at(rest).is_some()) => Likely::Library,
            _ if SYLLABLE_SIGNS.iter().any(|sign| rest.starts_with(sign)) && self.positions.is_empty() => {
                Likely::Syllable
            }
            _ if ["λ", "ε", "Λ"].contains(&text) && alike.is_none() => Likely::Nothing,
            _ if rest.starts_with(['⋊', '⋉']) => Likely::Edge,
            _ if !name.quoted && rest.starts_with(['<', '⟨', '⟩']) => Likely::Angle,
            (Some((_, '∅')), _) => Likely::Nothing,
            (Some((typed, meant)), _) => Likely::Lookalike { typed, meant },
            _ if ["ø", "⌀"].contains(&rest) && start == 0 => Likely::Nothing,
            _ if rest == "0" => Likely::Star,
            _ if start > 0 && rest.starts_with(|c: char| c.is_ascii_digit()) => Likely::Count,
            _ if self.feature_spans.contains_key(text) => Likely::Feature(format!("+{}", name.text)),
            (_, Some(similar)) => Likely::Similar(similar.to_string()),
            _ if start > 0 && rest.starts_with(is_modifier) || rest.starts_with(is_mark) => {
                let letter = text[..start].rfind(|c| !is_modifier(c)).unwrap_or(0);
                let has_features = self
                    .segments
                    .find(&text[letter..start])
                    .is_none_or(|base| self.segments.bundle(base).is_some());
                Likely::Diacritic {
                    whole: nfc(first_letter(&text[letter..], self.segments.script)),
                    has_features,
                }
            }
            _ => Likely::Undeclared,
        };
        (span, UnknownName::InPattern { name: unknown, likely })
    }
}
