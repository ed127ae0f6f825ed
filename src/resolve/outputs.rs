//! What an output keeps of the segment that it replaces: `nearest`, floating features, and `Vː -> V`.

use super::runs::Part;
use crate::limits;
use crate::phonology::{
    Atom, Bundle, Change, FeatureSet, Manner, Matcher, Output, Replacement, Segments, Specification,
};

#[derive(Clone, Copy)]
pub struct Pairing<'a> {
    pub segments: &'a Segments,
    pub is_nearest: bool,
}

impl Pairing<'_> {
    /// The replacements of one part of a target by the output's part in the same position. `None` if
    /// they become too many.
    pub fn refined(
        self,
        mut replacements: Vec<Replacement>,
        [target, output]: [Option<&Part>; 2],
    ) -> Option<Vec<Replacement>> {
        for written in replacements.iter_mut().flat_map(|replacement| &mut replacement.output) {
            if let Output::Changed(_, values, manner) = written {
                *manner = if self.is_nearest { Manner::Nearest } else { Manner::Exact };
                self.take_marks_off(target, output, values, manner);
            }
        }
        if self.segments.floating.is_empty() {
            return Some(replacements);
        }
        let marks = target.and_then(Part::class).map_or(&[][..], |(_, marks)| marks);
        let floating = self.segments.floating - self.segments.diacritics.change(marks).values.positive();
        let places = replacements.iter().map(|found| found.target.len().min(found.output.len())).max();
        (0..places.unwrap_or(0)).try_fold(replacements, |replacements, place| {
            let split =
                replacements.into_iter().flat_map(|replacement| self.floated(replacement, place, floating));
            Some(split.take(limits::TARGET_STRINGS + 1).collect::<Vec<_>>())
                .filter(|all| all.len() <= limits::TARGET_STRINGS)
        })
    }

    /// An output that is the target's class with fewer of its marks loses the others.
    fn take_marks_off(
        self,
        target: Option<&Part>,
        output: Option<&Part>,
        values: &mut Specification,
        manner: &mut Manner,
    ) -> Option<()> {
        let ((class, marks), (same, kept)) = (target?.class()?, output?.class()?);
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

    /// A named output takes over the floating features, but for those that either name has `+` for. The
    /// members of a list may differ in that, and then part ways.
    fn floated(self, replacement: Replacement, place: usize, floating: FeatureSet) -> Vec<Replacement> {
        let positive = |segment| {
            // Where there are syllables, even a symbol can bear stress.
            let bears_stress = self.segments.prosody.is_some() && !self.segments.is_transparent(segment);
            self.segments
                .bundle(segment)
                .or(bears_stress.then(Bundle::default))
                .map(|bundle| bundle.positive())
        };
        let (Some(atom), Some(&Output::Segment(named))) =
            (replacement.target.get(place), replacement.output.get(place))
        else {
            return vec![replacement];
        };
        let Some(floating) = positive(named).map(|fixed| floating - fixed) else { return vec![replacement] };
        let mut groups: Vec<(FeatureSet, Vec<Matcher>)> = Vec::new();
        for option in &atom.options {
            let names = option.required().filter_map(Matcher::segment).filter_map(positive);
            let carried = floating - names.collect();
            match groups.iter_mut().find(|group| group.0 == carried) {
                Some(group) => group.1.push(option.clone()),
                None => groups.push((carried, vec![option.clone()])),
            }
        }
        let narrowed = |(carried, options)| {
            let mut narrowed = replacement.clone();
            narrowed.target[place] = Atom { options, ..*atom };
            narrowed.output[place] = Output::Changed(place, Box::default(), Manner::Onto(named, carried));
            narrowed
        };
        groups.into_iter().map(narrowed).collect()
    }
}
