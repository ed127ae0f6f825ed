//! Stress and tone that a rule has left without a vowel, in a grammar with a `stable` line.
//!
//! They stand in the rule's output as symbols of their own, just where their vowel stood. Before the next rule sees the
//! word, each of these *stranded* symbols is *docked*: it is taken out, and its values are put on another vowel.

use super::{FeatureSet, FloatingSet, Form, Origin, Segments, Stability, Suprasegmental};
use crate::fst::{Symbol, Word};

impl Segments {
    /// The stranded symbols for the stable values of a vowel. Any other segment has none.
    pub fn stranded_from(&mut self, vowel: Symbol, stability: Stability) -> Word {
        let mut stranded = Word::new();
        for (suprasegmental, _) in stability.sides() {
            let features = self.positive_features(vowel) & self.floating.features_of(suprasegmental);
            if self.is_vowel(vowel) && !features.is_empty() {
                stranded.push(self.stranded(features));
            }
        }
        stranded
    }

    /// The stranded symbol for a stress or tone with these `+` features.
    pub fn stranded(&mut self, features: FeatureSet) -> Symbol {
        let form = Form::Stranded(features);
        self.with_form(&form).unwrap_or_else(|| {
            let names: Vec<&str> = features.iter().map(|feature| self.features.name(feature)).collect();
            let name = format!("⟨{}⟩", names.join(" "));
            self.add_form(&name, None, Origin::Transparent, form)
        })
    }

    /// The `+` features of a symbol, if it is a stranded stress or tone, whichever is asked for.
    pub fn stranded_features(&self, symbol: Symbol, suprasegmental: Suprasegmental) -> Option<FeatureSet> {
        let Some(&Form::Stranded(features)) = self.form(symbol) else { return None };
        if (features & self.floating.features_of(suprasegmental)).is_empty() { None } else { Some(features) }
    }

    /// The vowel, once the stress or tone that was stranded `before` and `after` it has joined its own.
    pub fn docked(
        &mut self,
        vowel: Symbol,
        suprasegmental: Suprasegmental,
        before: FeatureSet,
        after: FeatureSet,
    ) -> Symbol {
        let features = self.floating.features_of(suprasegmental);
        let own = self.positive_features(vowel) & features;
        let merged = self.floating.merged(suprasegmental, before, own);
        let merged = self.floating.merged(suprasegmental, merged, after);
        if merged == own {
            return vowel;
        }
        let cleared = self.without_floating(vowel, features);
        self.with_floating(cleared, FloatingSet::of_features(merged))
    }
}
