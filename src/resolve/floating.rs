//! The `floating` and `stable` lines, and the stress and tone that float without one.

use super::collect::{Entry, statements};
use super::mistake::{BadStable, Malformed};
use super::overrides::bare_mark;
use super::scope::Scope;
use crate::diagnostic::Span;
use crate::fst::Direction;
use crate::limits::Excess;
use crate::phonology::{DiacriticId, FeatureSet, FloatingMarks, Prosody, Suprasegmental, ToneFeatures};
use crate::syntax::ast::{Name, Statement};
use crate::text::nfd;

/// The names that the feature of vowels goes by.
const SYLLABIC: [&str; 3] = ["syllabic", "syl", "syll"];

impl Scope {
    /// Follows the diacritics. `prosody` is set if the grammar has syllables.
    pub(super) fn declare_floating(&mut self, entries: &[Entry], prosody: Option<Prosody>) {
        let mut features = prosody.map(|prosody| prosody.stress_features()).unwrap_or_default();
        let mut marks = Vec::new();
        for statement in statements(entries) {
            let Statement::Floating(names) = statement else { continue };
            for name in names {
                let named_marks = self.marks_named(name);
                if named_marks.is_empty() {
                    features = features | self.feature_set(name).unwrap_or_default();
                }
                marks.extend(named_marks.into_iter().map(|mark| (mark, name.span)));
            }
        }
        self.segments.floating.features = features;
        for (mark, span) in marks {
            self.declare_floating_mark(mark, span);
        }
        self.find_suprasegmentals(prosody);
        self.declare_stability(entries);
    }

    /// The diacritics that are spelled so. A name that is a feature's and a mark's means the feature.
    fn marks_named(&self, name: &Name) -> Vec<DiacriticId> {
        if self.feature_spans.contains_key(&nfd(&name.text)) {
            return Vec::new();
        }
        let text = bare_mark(name);
        self.segments
            .diacritics
            .iter()
            .filter(|(_, known)| known.mark == text)
            .map(|(mark, _)| mark)
            .collect()
    }

    fn declare_floating_mark(&mut self, mark: DiacriticId, span: Span) {
        let features = self.segments.diacritics[mark].change.features;
        let floating = &mut self.segments.floating;
        // A mark whose features all float, as a tone's do, already floats with them.
        let floats_already = !features.is_empty() && (features - floating.features).is_empty();
        if floats_already || floating.marks.contains(&mark) {
            return;
        }
        if floating.marks.len() < FloatingMarks::MOST {
            floating.marks.push(mark);
        } else {
            self.report(span, Excess::FloatingMarks);
        }
    }

    /// Notes which of the floating features are stress and tone, and which feature makes a vowel.
    fn find_suprasegmentals(&mut self, prosody: Option<Prosody>) {
        let named = |name: &str| {
            let feature = self.segments.features.find(name).map(FeatureSet::of);
            feature.or(self.groups.get(name).copied()).unwrap_or_default() & self.segments.floating.features
        };
        let (stress, secondary) = match prosody {
            Some(prosody) => (prosody.stress_features(), FeatureSet::of(prosody.secondary)),
            None if named("stress").is_empty() => (FeatureSet::EMPTY, FeatureSet::EMPTY),
            None => (named("stress") | named("secondary"), named("secondary")),
        };
        let syllabic = SYLLABIC.into_iter().find_map(|name| self.segments.features.find(name));
        let tone = self.tone_features();
        let floating = &mut self.segments.floating;
        floating.stress = stress;
        floating.secondary = secondary;
        floating.syllabic = self.library.features.get("syllabic").copied().or(syllabic);
        floating.tone = tone;
    }

    /// `None` without `use tone`.
    fn tone_features(&self) -> Option<ToneFeatures> {
        let feature = |name: &str| self.library.features.get(name).copied();
        Some(ToneFeatures {
            levels: [feature("L")?, feature("M")?, feature("H")?],
            rising: feature("rising")?,
            extra: feature("extra")?,
        })
    }

    fn declare_stability(&mut self, entries: &[Entry]) {
        let mut earlier_lines = Vec::new();
        for statement in statements(entries) {
            let Statement::Stable { subject, side: written_side } = statement else { continue };
            let Some((suprasegmental, side)) = self.stable_line(subject, written_side) else { continue };
            let contradicted = earlier_lines
                .iter()
                .find(|&&(other, other_side, _)| other == suprasegmental && other_side != side);
            if let Some(&(_, _, first)) = contradicted {
                self.report(
                    written_side.span,
                    Malformed::Stable(BadStable::BothSides(suprasegmental, first)),
                );
                continue;
            }
            earlier_lines.push((suprasegmental, side, written_side.span));
            let floating = &mut self.segments.floating;
            floating.stability = floating.stability.with(suprasegmental, side);
        }
    }

    fn stable_line(&mut self, subject: &Name, side: &Name) -> Option<(Suprasegmental, Direction)> {
        let Some(suprasegmental) =
            Suprasegmental::ALL.into_iter().find(|known| known.keyword() == subject.text)
        else {
            return self.fail(subject.span, Malformed::Stable(BadStable::Subject(subject.text.clone())));
        };
        let direction = match side.text.as_str() {
            "left" => Direction::Left,
            "right" => Direction::Right,
            _ => {
                return self
                    .fail(side.span, Malformed::Stable(BadStable::Side(suprasegmental, side.text.clone())));
            }
        };
        if self.segments.floating.features_of(suprasegmental).is_empty() {
            return self.fail(subject.span, Malformed::Stable(BadStable::DoesNotFloat(suprasegmental)));
        }
        if self.segments.floating.syllabic.is_none() {
            return self.fail(subject.span, Malformed::Stable(BadStable::NoVowels(suprasegmental)));
        }
        Some((suprasegmental, direction))
    }
}
