//! Stress and place lie over a segment, as layers that can be taken off again.
//!
//! So any segment or symbol can have them, whatever its features and diacritics, and a twin stays itself. A *placed*
//! segment lives only inside a rule that asks about syllables; under its place it is *bare*, and under its stress *plain*.

use super::{Bundle, FeatureSet, Form, Origin, Place, Segments, Stress};
use crate::fst::Symbol;

impl Segments {
    #[inline]
    pub fn place(&self, segment: Symbol) -> Place {
        if let Some(&Form::Placed(_, place)) = self.form(segment) { place } else { Place::NONE }
    }

    #[inline]
    pub fn bare(&self, segment: Symbol) -> Symbol {
        if let Some(&Form::Placed(bare, _)) = self.form(segment) { bare } else { segment }
    }

    pub fn stress(&self, segment: Symbol) -> Option<Stress> {
        if let Some(&Form::Stressed(_, stress)) = self.form(self.bare(segment)) { Some(stress) } else { None }
    }

    pub fn plain(&self, segment: Symbol) -> Symbol {
        let bare = self.bare(segment);
        if let Some(&Form::Stressed(plain, _)) = self.form(bare) { plain } else { bare }
    }

    /// The features that say where in its syllable a segment stands.
    pub fn position_features(&self) -> FeatureSet {
        self.prosody.map(|prosody| prosody.position_features()).unwrap_or_default()
    }

    /// Those, and the two of stress.
    pub fn layered_features(&self) -> FeatureSet {
        self.position_features() | self.prosody.map(|prosody| prosody.stress_features()).unwrap_or_default()
    }

    /// In place of any that it has.
    pub fn placed(&mut self, segment: Symbol, place: Place) -> Symbol {
        let (bare, is_mark) = (self.bare(segment), self.is_transparent(segment));
        let place = if is_mark { Place::BOUNDARIES.only_if(place.has(Place::BOUNDARIES)) } else { place };
        let Some(prosody) = self.prosody.filter(|_| !is_mark || place != Place::NONE) else { return bare };
        self.layered(Form::Placed(bare, place), |segments| {
            let held =
                prosody.positions.into_iter().zip(Place::FEATURES).filter(|(_, (_, own))| place.has(*own));
            let bundle =
                held.clone().fold(segments.bundle(bare).unwrap_or_default(), |bundle, (feature, _)| {
                    bundle.with(feature, Some(true))
                });
            let names =
                held.map(|(_, (name, _))| name).filter(|&name| name != "nucleus" || !place.has(Place::HEAD));
            let facts: Vec<&str> = place
                .has(Place::HEAD)
                .then_some("head")
                .into_iter()
                .chain(names)
                .chain(is_mark.then_some("boundary"))
                .collect();
            let facts = if facts.is_empty() { String::new() } else { format!("[+{}]", facts.join(" +")) };
            let [before, after] =
                [Place::STARTS, Place::ENDS].map(|end| if place.has(end) && !is_mark { "." } else { "" });
            ([before, segments.name(bare), &facts, after].concat(), (!is_mark).then_some(bundle))
        })
    }

    /// In place of any that it has, and without its place. A mark cannot be stressed.
    pub fn stressed(&mut self, segment: Symbol, stress: Option<Stress>) -> Symbol {
        let plain = self.plain(segment);
        let Some((prosody, stress)) = self.prosody.zip(stress).filter(|_| !self.is_transparent(plain)) else {
            return plain;
        };
        self.layered(Form::Stressed(plain, stress), |segments| {
            let is_secondary = stress == Stress::Secondary;
            let secondary = (is_secondary || !segments.features.privative.contains(prosody.secondary))
                .then_some(is_secondary);
            let bundle = segments
                .bundle(plain)
                .unwrap_or_default()
                .with(prosody.stress, Some(true))
                .with(prosody.secondary, secondary);
            ([prosody.marks.of(stress), plain].map(|part| segments.name(part)).concat(), Some(bundle))
        })
    }

    fn layered(
        &mut self,
        form: Form,
        describe: impl FnOnce(&Segments) -> (String, Option<Bundle>),
    ) -> Symbol {
        let (Form::Placed(under, _) | Form::Stressed(under, _)) = form else { unreachable!("it is a layer") };
        self.with_form(&form).unwrap_or_else(|| {
            let ((name, bundle), origin) = (describe(self), self.origin(under));
            let is_inherited = matches!(origin, Origin::Unnamed | Origin::Transparent);
            self.add_form(&name, bundle, if is_inherited { origin } else { Origin::Derived }, form)
        })
    }

    /// The stress that a change from `before` to `goal` leaves. `[+secondary]` alone is enough to give one.
    pub(super) fn stress_after(&self, before: Bundle, goal: Bundle) -> Option<Stress> {
        let prosody = self.prosody?;
        let [[was_stressed, was_secondary], [is_stressed, is_secondary]] = [before, goal].map(|bundle| {
            [prosody.stress, prosody.secondary].map(|feature| bundle.value(feature) == Some(true))
        });
        let stress = if is_secondary { Stress::Secondary } else { Stress::Primary };
        (is_stressed || (is_secondary && !was_secondary && !was_stressed)).then_some(stress)
    }

    /// A result with this stress, in the place of the segment that it was made from.
    pub(super) fn in_layers_of(&mut self, source: Symbol, result: Symbol, stress: Option<Stress>) -> Symbol {
        let bare = self.stressed(result, stress);
        self.in_place_of(source, bare)
    }

    /// A result in the place of the segment that it was made from.
    pub(super) fn in_place_of(&mut self, source: Symbol, bare: Symbol) -> Symbol {
        if self.bare(source) == source { bare } else { self.placed(bare, self.place(source)) }
    }
}
