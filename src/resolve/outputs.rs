//! How an output changes the segment that it replaces: exactly, to the `nearest`, or as in `Vː -> V`.

use super::runs::Part;
use crate::phonology::{Change, FeatureSet, Manner, Output, Replacement, Segments, Specification};

#[derive(Clone, Copy)]
pub struct Pairing<'a> {
    pub segments: &'a Segments,
    pub is_nearest: bool,
}

impl Pairing<'_> {
    /// For the replacements of one part of a target by the output's part in the same position.
    pub fn set_manners(self, replacements: &mut [Replacement], target: &Part, output: &Part) {
        for written in replacements.iter_mut().flat_map(|replacement| &mut replacement.output) {
            if let Output::Changed(_, values, manner) | Output::ChangedCapture(_, values, manner) = written {
                *manner = if self.is_nearest { Manner::nearest_for(values) } else { Manner::Exact };
                self.take_marks_off(target, output, values, manner);
            }
        }
    }

    /// An output that is the target's class with fewer of its marks loses the others.
    fn take_marks_off(
        self,
        target: &Part,
        output: &Part,
        values: &mut Specification,
        manner: &mut Manner,
    ) -> Option<()> {
        let ((class, marks), (same, kept)) = (target.class()?, output.class()?);
        (class == same && kept.iter().all(|mark| marks.contains(mark))).then_some(())?;
        let mut unmarked = FeatureSet::default();
        for Change { features, values: own } in marks
            .iter()
            .filter(|mark| !kept.contains(mark))
            .map(|&mark| self.segments.diacritics[mark].change)
        {
            // A mark with one binary value is undone by the other. For any other, the base must tell.
            match features.iter().next().filter(|_| features.count() == 1) {
                Some(feature) => {
                    let other = own
                        .value(feature)
                        .map(|sign| !sign)
                        .filter(|_| !self.segments.features.privative.contains(feature));
                    values.fixed = values.fixed.then(Change { features, values: own.with(feature, other) });
                }
                None => unmarked = unmarked | features,
            }
        }
        (!unmarked.is_empty()).then(|| *manner = Manner::Unmarked(unmarked))
    }
}
