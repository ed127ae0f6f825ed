//! Features that a textbook gives to plain segments, and the library only to those with a diacritic.

use crate::diagnostic::{Span, Suggestion};
use crate::phonology::{Atom, FeatureId, FeatureSet, Rule};
use crate::resolve::mistake::Reading;
use crate::resolve::rules::Test;
use crate::resolve::scope::{Mention, Scope};
use crate::text::{nfc, nfd};

struct MarkedFeature {
    name: &'static str,
    /// A segment that has the feature in a textbook, and lacks it in the library.
    plain: &'static str,
    /// The values that pick out what a textbook means by its `+`.
    plus: &'static str,
    /// Likewise for its `-`, if one bundle can.
    minus: Option<&'static str>,
}

const MARKED_FEATURES: [MarkedFeature; 8] = [
    MarkedFeature { name: "apical", plain: "t", plus: "-distributed", minus: Some("!-distributed") },
    MarkedFeature { name: "laminal", plain: "ʃ", plus: "+distributed", minus: Some("!+distributed") },
    MarkedFeature { name: "alveolar", plain: "t", plus: "+anterior", minus: Some("!+anterior") },
    MarkedFeature { name: "rhotic", plain: "r", plus: "+coronal +approximant -lateral", minus: None },
    MarkedFeature { name: "fortis", plain: "t", plus: "-voice", minus: Some("+voice") },
    MarkedFeature { name: "lenis", plain: "d", plus: "+voice", minus: Some("-voice") },
    MarkedFeature { name: "grave", plain: "p", plus: "-coronal", minus: Some("+coronal") },
    MarkedFeature { name: "velarised", plain: "ɫ", plus: "+high +back", minus: Some("!+back") },
];

impl Scope {
    pub(super) fn doubt_marked_features(&mut self, rules: &[Rule], tests: &[Test]) {
        for known in &MARKED_FEATURES {
            let Some(&feature) = self.library.features.get(known.name) else { continue };
            let is_mention = |mention: &Mention| matches!(mention, Mention::Feature(name) if self.segments.features.find(name) == Some(feature));
            let own = self
                .mentions
                .iter()
                .filter(|(span, mention)| !self.is_standard(*span) && is_mention(mention));
            let mut places: Vec<Span> = own.map(|(span, _)| *span).collect();
            places.sort_unstable();
            places.dedup();
            if places.is_empty() || self.has_segment_with(feature, tests) {
                continue;
            }
            let patterns = self.classes.values().filter_map(|class| class.pattern.as_ref());
            let all_atoms =
                rules.iter().flat_map(Rule::atoms).chain(patterns.flat_map(|pattern| pattern.atoms()));
            let atoms: Vec<Atom> =
                all_atoms.filter(|atom| atom.mentions(FeatureSet::of(feature))).cloned().collect();
            // A grammar that asks this often knows what it asks.
            const MOST_PLACES: usize = 20;
            let asking = |place: &Span| atoms.iter().find(|atom| atom.span.contains(*place));
            // A mention outside any pattern gives the feature to a segment, so the grammar does use it.
            if places.len() > MOST_PLACES || places.iter().any(|place| asking(place).is_none()) {
                continue;
            }
            for place in places {
                if let Some(atom) = asking(&place) {
                    self.doubt_marked_value(known, feature, place, atom);
                }
            }
        }
    }

    /// Whether the grammar names a segment that has the feature, or tests a word with its mark.
    fn has_segment_with(&self, feature: FeatureId, tests: &[Test]) -> bool {
        let has_it = |segment| self.segments.positive_features(segment).contains(feature);
        let is_named = |(span, mention): &(Span, Mention)| {
            !self.is_standard(*span) && mention.segment().is_some_and(has_it)
        };
        let is_tested = |mark: &str| tests.iter().any(|test| nfd(&test.input.text).contains(mark));
        let (listed, is_open) = &self.segments.nearby;
        self.mentions.iter().any(is_named)
            || (!is_open && listed.iter().copied().any(has_it))
            || self.mark_for(feature).is_some_and(is_tested)
    }

    fn mark_for(&self, feature: FeatureId) -> Option<&str> {
        let mut marks = self.segments.diacritics.iter().map(|(_, known)| known);
        marks.find(|known| known.change.values.value(feature) == Some(true)).map(|known| known.mark.as_str())
    }

    /// `name` is where the feature is named, after its sign.
    fn doubt_marked_value(&mut self, known: &MarkedFeature, feature: FeatureId, name: Span, atom: &Atom) {
        let segments = &self.segments;
        let Some((plain, mark)) = segments.find(known.plain).zip(self.mark_for(feature)) else { return };
        let lacks_it = segments.bundle(plain).is_some_and(|own| own.value(feature) != Some(true));
        // `[V +rhotic]` is about vowels, and means what it says.
        let could_match =
            atom.ignoring(FeatureSet::of(feature) | segments.layered_features()).admits(plain, segments);
        let Some(sign) = self.sign_before(name) else { return };
        if !lacks_it || !could_match {
            return;
        }
        let is_plus = self.sources.excerpt(sign) == "+";
        let span = sign.to(name);
        let meant = if is_plus { Some(known.plus) } else { known.minus };
        let reading = Reading::MarkOnly {
            feature: known.name.to_string(),
            is_plus,
            plain: segments.name(plain).to_string(),
            marked: nfc(&format!("{}{mark}", crate::text::CARRIER)),
        };
        self.doubt_with(
            span,
            reading,
            Vec::from_iter(meant.map(|values| Suggestion::replacing(span, values))),
        );
    }
}
