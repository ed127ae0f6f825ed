//! What a rule does to one segment in order to write it.

use super::{Change, FeatureSet, FloatingSet, Manner, Segments};
use crate::fst::Symbol;

/// The steps are taken in the order of the fields.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Edit {
    /// The stable stress and tone features, if no vowel is left at the site. A vowel loses these, and the engine
    /// writes them beside it as stranded symbols.
    pub lost_by_vowel: FeatureSet,
    /// The stress and tone features that it loses in any case. `received` has what it gets instead.
    pub cleared: FeatureSet,
    /// A named segment that takes its place, with the floating values that this takes over.
    pub renamed: Option<(Symbol, FloatingSet)>,
    /// Floating values that come from the target as a whole.
    pub received: FloatingSet,
    /// The values that the rule sets. They come last, and so they win.
    pub change: Option<(Change, Manner)>,
}

impl Edit {
    pub fn apply(&self, segment: Symbol, segments: &mut Segments) -> Symbol {
        let lost = if segments.is_vowel(segment) { self.lost_by_vowel | self.cleared } else { self.cleared };
        let mut result = match self.renamed {
            Some((named, kept)) => {
                segments.taking_over(named, segment, kept - FloatingSet::of_features(lost))
            }
            None => segments.without_floating(segment, lost),
        };
        result = segments.with_floating(result, self.received);
        if let Some((change, manner)) = self.change {
            result = segments.edited(result, change, manner);
        }
        result
    }
}
