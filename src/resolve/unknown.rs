//! What a name that is not declared was probably meant as.

use super::feature_names::{feature_meant, other_feature};
use super::mistake::{Likely, Meant, UnknownFeature, UnknownName};
use super::scope::{SYLLABLE_SIGNS, Scope, span_within};
use crate::diagnostic::{Span, Suggestion};
use crate::syntax::ast::Name;
use crate::text::{
    closest, first_letter, is_apostrophe, is_mark, is_modifier, lookalikes, nfc, shortened, with_carrier,
};
use std::sync::LazyLock;
use unicode_segmentation::UnicodeSegmentation;

const SYLLABLE_PARTS: [&str; 8] =
    ["σ", "Syllable", "secondary", "onset", "nucleus", "coda", "stray", "heavy"];

const TONE_FEATURES: [&str; 5] = ["H", "M", "L", "tone", "rising"];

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
        let mut names = features.all_names();
        names.extend(self.groups.keys().map(String::as_str));
        let has_library = self.uses("ipa-features");
        let lacks_library =
            features.all().is_empty() && self.lacks_library(|ipa| ipa.feature_spans.contains_key(text));
        let mut suggestion = None;
        let similar = match other_feature(text) {
            Some(other) if has_library => {
                suggestion = self.in_library_values(*span, other);
                Some(Meant::Values(other.plus, other.minus))
            }
            _ if lacks_library => Some(Meant::Library),
            _ if has_library && TONE_FEATURES.contains(&text.as_str()) => {
                suggestion = Some(Suggestion {
                    shown: "use tone".to_string(),
                    patches: vec![self.declaring("use tone")],
                });
                Some(Meant::Tone)
            }
            _ if SYLLABLE_PARTS.contains(&text.as_str()) && self.positions.is_empty() => {
                Some(Meant::Syllable)
            }
            _ => feature_meant(text, &names).map(|similar| self.with_other_names(text, similar)),
        };
        let declared = (features.all() - features.privative)
            .iter()
            .map(|feature| features.name(feature).to_string())
            .collect();
        self.report(*span, UnknownFeature { name: text.clone(), similar, declared, suggestion });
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
        let notation = if name.quoted { None } else { self.other_notation(text, start) };
        // A misspelled class is one mistake, however its letters happen to be cut.
        let as_whole = name.quoted
            || matches!(notation, Some(Likely::ToneNumber))
            || (alike.is_none()
                && notation.is_none()
                && (similar.is_some() || (start == 0 && !rest.starts_with(is_mark))));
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
        (span, UnknownName::InPattern { name: unknown, likely: notation.unwrap_or(likely) })
    }

    /// Whether the text would be a tone mark if it stood in quotes. A bare `0` is `∅`.
    pub(super) fn is_tone_number(&self, text: &str) -> bool {
        text != "0" && text.chars().all(|c| self.segments.conventions.tone_digits.contains(c))
    }

    /// A character of another notation, which has several look-alikes in the IPA or none.
    fn other_notation(&self, text: &str, start: usize) -> Option<Likely> {
        let has_steps = self.segments.find("ꜜ").is_some();
        // Right after a consonant, `!` is more likely a click.
        let is_tonal = self.uses("tone") || text.starts_with('!');
        match text[start..].chars().next()? {
            c if (is_apostrophe(c) || c == '´') && start > 0 && self.uses("ipa-diacritics") => {
                Some(Likely::Apostrophe)
            }
            _ if self.is_tone_number(text) => Some(Likely::ToneNumber),
            '!' if has_steps && is_tonal => Some(Likely::ToneStep('ꜜ')),
            '↓' if has_steps => Some(Likely::ToneStep('ꜜ')),
            '↑' if has_steps => Some(Likely::ToneStep('ꜛ')),
            'X' | 'Y' | 'W' | 'Z' if text.len() == 1 && self.uses("ipa-classes") => Some(Likely::AnyString),
            _ => None,
        }
    }
}
