//! What an output keeps of the segment that it replaces: `nearest`, what floats, and `Vː -> V`.

use super::runs::Part;
use crate::limits;
use crate::phonology::{
    Atom, Bundle, Change, FeatureSet, FloatingMarks, Manner, Matcher, Output, Replacement, Segments, Sources,
    Specification, Variable,
};
use std::ops::BitOr;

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
        position: usize,
    ) -> Option<Vec<Replacement>> {
        for written in replacements.iter_mut().flat_map(|replacement| &mut replacement.output) {
            if let Output::Changed(_, values, manner @ Manner::Exact) = written {
                *manner = if self.is_nearest { Manner::nearest_for(values) } else { Manner::Exact };
                self.take_marks_off(target, output, values, manner);
            }
        }
        if !self.segments.floating_marks.is_empty() {
            replacements.iter_mut().for_each(|replacement| self.pass_marks_on(replacement, position as u32));
        }
        let mut replacements = self.with_floating_features(replacements, target)?;
        for written in replacements.iter_mut().flat_map(|replacement| &mut replacement.output) {
            // An exact name, which has been kept from taking anything over.
            if let Output::Changed(_, _, Manner::Onto(named, taken)) = *written
                && taken.is_empty()
            {
                *written = Output::Segment(named);
            }
        }
        Some(replacements)
    }

    /// The n-th named output takes the marks of the n-th segment. The last takes those of the rest too, or else shares its own.
    fn pass_marks_on(self, Replacement { target, output, .. }: &mut Replacement, item: u32) {
        let Some(end) = target.len().checked_sub(1) else { return };
        let (count, mut is_source) = (output.len(), vec![false; target.len()]);
        for (place, written) in output.iter_mut().enumerate() {
            let Output::Segment(named) = *written else { continue };
            let (first, last) = (place.min(end), if place + 1 == count { end } else { place.min(end) });
            let sources = Sources { item, first: first as u32, last: last as u32 };
            *written = Output::Changed(
                first,
                Box::default(),
                Manner::Bearing(named, sources, FloatingMarks::default()),
            );
            is_source[first..=last].fill(true);
        }
        for (place, atom) in (0..).zip(target).filter(|(place, _)| is_source[*place as usize]) {
            for option in &mut atom.options {
                let named = option
                    .required()
                    .filter_map(Matcher::segment)
                    .map(|named| self.segments.floating_on(named));
                *option = option.and(&Matcher::Marks(
                    Variable::Marks(item, place),
                    named.fold(FloatingMarks::default(), BitOr::bitor),
                ));
            }
        }
    }

    fn with_floating_features(
        self,
        replacements: Vec<Replacement>,
        target: Option<&Part>,
    ) -> Option<Vec<Replacement>> {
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
