//! The floating values of one segment: reading them, matching in spite of them, and setting them.

use super::{
    Bundle, DiacriticId, FeatureSet, FloatingMarks, FloatingSet, Probe, Probed, Segments, Stress, Written,
};
use crate::fst::Symbol;
use std::collections::BTreeSet;

impl Segments {
    pub fn is_vowel(&self, segment: Symbol) -> bool {
        self.floating.syllabic.is_some_and(|syllabic| self.positive_features(segment).contains(syllabic))
    }

    /// The features for which the segment has `+`. A symbol without features, such as a boundary, has none.
    pub fn positive_features(&self, segment: Symbol) -> FeatureSet {
        self.bundle(segment).unwrap_or_default().positive()
    }

    /// The floating features for which it has `+`, and its floating marks.
    pub fn floating_on(&self, segment: Symbol) -> FloatingSet {
        let (_, own_marks) = self.base_and_marks(self.plain(segment));
        let mut marks = FloatingMarks::default();
        for (bit, mark) in self.floating.marks.iter().enumerate() {
            marks.0 |= u64::from(own_marks.contains(mark)) << bit;
        }
        FloatingSet { features: self.positive_features(segment) & self.floating.features, marks }
    }

    pub(super) fn probed(&self, segment: Symbol, probe: &Probe) -> Probed {
        Probed {
            values: self.floating_on(segment) & probe.wanted,
            is_vowel: probe.asks_vowel && self.is_vowel(segment),
            repeated_as: probe.output_vowels.iter().copied().find(|&vowel| self.goes_by(segment, vowel)),
            spelling: probe.spelling,
        }
    }

    /// Whether a rule that names `named` means `segment` too.
    #[inline]
    pub fn goes_by(&self, segment: Symbol, named: Symbol) -> bool {
        segment == named || (!self.floating.is_empty() && self.adds_only_floating_values(segment, named))
    }

    /// Whether `segment` is `named` but for floating values, and has all the floating values that `named` spells out.
    fn adds_only_floating_values(&self, segment: Symbol, named: Symbol) -> bool {
        if let Some(wanted) = self.stress(named)
            && self.stress(segment).is_none_or(|stress| stress > wanted)
        {
            return false;
        }
        let segment = self.plain(segment);
        let named = self.plain(named);
        if segment == named {
            return true;
        }
        let (base, marks) = self.base_and_marks(segment);
        let (named_base, named_marks) = self.base_and_marks(named);
        let floats = |mark: &DiacriticId| self.floating.marks.contains(mark);
        let mut bundle = self.bundle(segment);
        if !self.floating.marks.is_empty() {
            if named_marks.iter().any(|mark| floats(mark) && !marks.contains(mark)) {
                return false;
            }
            if base == named_base && self.fixed_marks(marks) == self.fixed_marks(named_marks) {
                return true;
            }
            // What is left to compare is the features, without those that the further floating marks give.
            let shared: Vec<DiacriticId> =
                marks.iter().copied().filter(|mark| !floats(mark) || named_marks.contains(mark)).collect();
            bundle = self.bundle(base).map(|plain| self.diacritics.change(&shared).apply(plain));
        }
        let (Some(bundle), Some(named_bundle)) = (bundle, self.bundle(named)) else { return false };
        let differences = named_bundle.differences(bundle);
        let open = self.floating.features - named_bundle.positive();
        let featureless = |marks| BTreeSet::from_iter(self.diacritics.featureless(&self.fixed_marks(marks)));
        !differences.is_empty()
            && (differences - open).is_empty()
            && !self.are_different_letters(base, named_base)
            && !self.differ_in_listed_contrast(named, segment)
            && featureless(marks) == featureless(named_marks)
    }

    /// The `marks` that do not float, in their order of declaration.
    fn fixed_marks(&self, marks: &[DiacriticId]) -> Vec<DiacriticId> {
        let mut fixed: Vec<DiacriticId> =
            marks.iter().copied().filter(|mark| !self.floating.marks.contains(mark)).collect();
        fixed.sort_unstable();
        fixed
    }

    /// Whether two bases differ in something that their features do not show, as twins do.
    fn are_different_letters(&self, one: Symbol, other: Symbol) -> bool {
        one != other
            && (self.bundle(one) == self.bundle(other)
                || !self.is_told_by_features(one)
                || !self.is_told_by_features(other))
    }

    /// The segment without its stress, if stress floats. This is what a capture holds and compares.
    #[inline]
    pub fn unstressed(&self, segment: Symbol) -> Symbol {
        let plain = self.plain(segment);
        self.unstressed_forms.as_ref().and_then(|forms| forms.get(&plain)).copied().unwrap_or(plain)
    }

    /// The segment without these floating features. It keeps its place in the syllable.
    pub fn without_floating(&mut self, segment: Symbol, features: FeatureSet) -> Symbol {
        let held = self.positive_features(segment) & features;
        let mut result = self.bare(segment);
        if !(held & self.floating.stress).is_empty() {
            result = self.unstressed(result);
        }
        let others = held - self.floating.stress;
        if !others.is_empty() {
            // These are the features of tone, which are privative.
            result = self.changed(result, |bundle| bundle.project(bundle.specified() - others));
        }
        self.in_place_of(segment, result)
    }

    /// The segment with `+` for these floating features and with these marks, beside those that it has. It keeps its
    /// place in the syllable.
    pub fn with_floating(&mut self, segment: Symbol, added: FloatingSet) -> Symbol {
        let new = added - self.floating_on(segment);
        if new.is_empty() {
            return segment;
        }
        let mut result = self.plain(segment);
        let features = new.features - self.layered_features();
        if !features.is_empty() {
            let with_plus = |bundle: Bundle, feature| bundle.with(feature, Some(true));
            result = self.changed_plainly(result, |bundle| features.iter().fold(bundle, with_plus));
        }
        let is_new = |bit: &usize| new.marks.0 >> bit & 1 == 1;
        let marks: Vec<DiacriticId> =
            (0..self.floating.marks.len()).filter(is_new).map(|bit| self.floating.marks[bit]).collect();
        result = self.marked(result, &marks, Written::InWord);
        let stress = self.stress_of_features(self.positive_features(segment) | added.features);
        self.in_layers_of(segment, result, stress)
    }

    /// The layer of stress that these `+` features stand for. There is none without syllables.
    fn stress_of_features(&self, positive: FeatureSet) -> Option<Stress> {
        let prosody = self.prosody?;
        if !positive.contains(prosody.stress) {
            None
        } else if positive.contains(prosody.secondary) {
            Some(Stress::Secondary)
        } else {
            Some(Stress::Primary)
        }
    }

    /// `named`, with the values that `replaced` has for the `kept` features and marks.
    pub(super) fn taking_over(&mut self, named: Symbol, replaced: Symbol, kept: FloatingSet) -> Symbol {
        // A minus is taken over too, so the features are copied as values.
        let features = kept.features - self.layered_features();
        let mut result = self.plain(named);
        if !features.is_empty() {
            let taken = self.bundle(replaced).unwrap_or_default().project(features);
            result = self.changed_plainly(result, |bundle| taken.unify(bundle));
        }
        let result = self.in_layers_of(replaced, result, self.stress(named));
        let rest = (self.floating_on(replaced) & kept) - FloatingSet::of_features(features);
        self.with_floating(result, rest)
    }
}
