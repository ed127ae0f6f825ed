//! The modifier `nearest`: a feature change gives a segment of the inventory.

use super::{Agreement, Bundle, Change, DiacriticId, FeatureSet, Manner, Segments, Specification, Written};
use crate::fst::Symbol;
use std::cmp::Reverse;

/// The features that assimilation to a group leaves alone, each with the short name that a feature table may use.
const MANNER_FEATURES: [[&str; 2]; 4] =
    [["syllabic", "syl"], ["sonorant", "son"], ["continuant", "cont"], ["nasal", "nas"]];

impl Manner {
    /// For an output with these values, in a rule that is `nearest`.
    pub fn nearest_for(values: &Specification) -> Manner {
        let mut group = FeatureSet::default();
        for (_, agreement) in &values.variables {
            if let Agreement::Group(features) = agreement {
                group = group | *features;
            }
        }
        if group.is_empty() { Manner::Nearest } else { Manner::NearestInGroup(group) }
    }
}

/// What a change asks of its result.
struct Wish {
    /// The bundle before the change, and the bundle with just the change made.
    source: Bundle,
    goal: Bundle,
    /// The values that the result must have.
    required: Change,
    /// The features whose values in the goal need only be approached.
    group: FeatureSet,
}

/// How far a segment is from a wish. An earlier field outweighs all the later ones.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Distance {
    /// Whether it differs from the goal in the group.
    is_approximate: bool,
    /// The `+` values of the group that it shares with the goal. For a place, these are the articulators.
    shared: Reverse<usize>,
    /// The features of the group in which it contradicts the goal, and is not just unspecified.
    contradictions: usize,
    /// Whether it differs from the source in the group. A segment does not move to a place that is no closer.
    has_moved: bool,
    /// All the features in which it differs from the goal.
    differences: usize,
}

impl Segments {
    /// The member of the inventory that is nearest to `segment` with this change. The values of the `group`
    /// come from a variable, as in `[αplace]`. If there are any, the segment keeps its manner, and takes the
    /// closest values that are to be had with it.
    pub(super) fn nearest(&mut self, segment: Symbol, change: Change, group: FeatureSet) -> Symbol {
        let Some(source) = self.bundle(segment) else { return segment };
        if change.holds_of(source) {
            return segment;
        }
        let is_open = self.nearby.1;
        if is_open && self.base_and_marks(segment).0 != segment {
            return self.nearest_under_marks(segment, change, group);
        }
        let goal = change.apply(source);
        let required = if group.is_empty() {
            change
        } else {
            Change::to_match(goal, (change.features - group) | self.manner_features())
        };
        let wish = Wish { source, goal, required, group };

        // Without an inventory, values that no letter has, such as a tone, are written with diacritics.
        let needs_diacritics = is_open && !self.has_letter_with(change);
        let found = if needs_diacritics {
            None
        } else {
            self.closest(self.nearby.0.iter().copied(), &wish)
                .or_else(|| self.closest(self.declared(), &wish))
        };
        match found {
            Some(found) => self.twin_like(segment, found),
            None => self.changed_plainly(segment, |bundle| change.apply(bundle)),
        }
    }

    /// Where any mark can stand on any base, the base is changed, and the marks that the change leaves alone stay.
    fn nearest_under_marks(&mut self, segment: Symbol, change: Change, group: FeatureSet) -> Symbol {
        let (base, marks) = self.base_and_marks(segment);
        let stays = |&mark: &DiacriticId| self.diacritics[mark].change.agrees_with(change);
        let kept: Vec<DiacriticId> = marks.iter().copied().filter(stays).collect();
        let kept_values = self.diacritics.change(&kept);
        let featureless = self.diacritics.featureless(&kept);
        let new_base = self.nearest(base, change, group);
        let marked = self.changed_plainly(new_base, |plain| kept_values.apply(plain));
        self.marked(marked, &featureless, Written::InWord)
    }

    fn manner_features(&self) -> FeatureSet {
        let find = |names: &[&str; 2]| names.iter().find_map(|name| self.features.find(name));
        MANNER_FEATURES.iter().filter_map(find).map(FeatureSet::of).collect()
    }

    fn has_letter_with(&self, values: Change) -> bool {
        let mut letters = self.nearby.0.iter().copied().chain(self.declared());
        letters.any(|letter| {
            self.is_told_by_features(letter)
                && self.bundle(letter).is_some_and(|bundle| values.holds_of(bundle))
        })
    }

    /// The first of the closest candidates, if any has the required values.
    fn closest(&self, candidates: impl Iterator<Item = Symbol>, wish: &Wish) -> Option<Symbol> {
        let measured = candidates.filter_map(|candidate| Some((self.distance(candidate, wish)?, candidate)));
        measured.min_by(|one, other| one.0.cmp(&other.0)).map(|(_, candidate)| candidate)
    }

    /// `None` if the candidate cannot be the result.
    fn distance(&self, candidate: Symbol, wish: &Wish) -> Option<Distance> {
        let bundle = self.bundle(candidate)?;
        if !wish.required.holds_of(bundle) || !self.is_told_by_features(candidate) {
            return None;
        }
        let differences = bundle.differences(wish.goal);
        // To lack a privative feature is to have its other value.
        let decided = (bundle.specified() & wish.goal.specified()) | self.features.privative;
        Some(Distance {
            is_approximate: !(differences & wish.group).is_empty(),
            shared: Reverse((bundle.positive() & wish.goal.positive() & wish.group).count()),
            contradictions: (differences & wish.group & decided).count(),
            has_moved: !(bundle.differences(wish.source) & wish.group).is_empty(),
            differences: differences.count(),
        })
    }
}
