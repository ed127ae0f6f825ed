//! Where `nearest` gives a segment of another voicing, place or manner than the rule implies.

use super::changes::{FeatureChange, feature_changes, has_left_over_mark};
use crate::compiler::Grammar;
use crate::diagnostic::{Located, Suggestion};
use crate::fst::Symbol;
use crate::phonology::{
    Bundle, Change, FeatureSet, Features, Manner, Modifier, Origin, Reach, RuleId, Segments,
};
use crate::syntax::written_name;

/// No more changes of one rule than this are judged, since each costs a pass over the declared segments.
const MOST_CHANGES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aspect {
    Voicing,
    Place,
    Manner,
}

/// `nearest` turns `source` into `result` for want of `lacking`.
#[derive(Clone, Debug)]
pub struct Detour {
    pub source: String,
    pub result: String,
    pub lacking: String,
    pub aspects: Vec<Aspect>,
}

#[derive(Clone, Debug)]
pub struct FarNearest {
    pub rule: String,
    /// Never empty.
    pub detours: Vec<Detour>,
    /// Adds the lacking segments to the inventory, if there is one and they have names.
    pub listing: Option<Suggestion>,
}

/// The features by which segments are compared. Each set is empty in a grammar that lacks them.
struct Landmarks {
    syllabic: FeatureSet,
    voice: FeatureSet,
    manner: FeatureSet,
    labial: FeatureSet,
    coronal: FeatureSet,
    anterior: FeatureSet,
    dorsal: FeatureSet,
    /// What tells velars from palatals and uvulars.
    body: FeatureSet,
    any_place: FeatureSet,
}

impl Landmarks {
    fn of(features: &Features) -> Landmarks {
        // A feature table may have only the short names.
        let named = |names: &str| {
            names.split(' ').filter_map(|name| features.find(name)).map(FeatureSet::of).collect()
        };
        Landmarks {
            syllabic: named("syllabic syl"),
            voice: named("voice voi"),
            manner: named("syllabic syl sonorant son continuant cont nasal nas lateral lat"),
            labial: named("labial lab"),
            coronal: named("coronal cor"),
            anterior: named("anterior ant"),
            dorsal: named("dorsal dor"),
            body: named("high hi back"),
            any_place: named(
                "labial lab coronal cor dorsal dor anterior ant distributed distr high hi back low lo",
            ),
        }
    }

    /// The features that tell the places of two consonants apart. The place of a vowel is not compared,
    /// since taking `a` for a low `e` is what `nearest` is for.
    fn place(&self, one: Bundle, other: Bundle) -> FeatureSet {
        let both_have = |features: FeatureSet| !(one.positive() & other.positive() & features).is_empty();
        if !(one.positive() & self.syllabic).is_empty() {
            FeatureSet::default()
        } else if both_have(self.coronal) {
            self.labial | self.anterior
        } else if both_have(self.dorsal) {
            self.labial | self.coronal | self.body
        } else {
            self.labial | self.coronal | self.dorsal
        }
    }
}

struct Judge<'a> {
    grammar: &'a Grammar,
    segments: Segments,
    landmarks: Landmarks,
}

impl Judge<'_> {
    fn new(grammar: &Grammar) -> Judge<'_> {
        let segments = grammar.cascade.segments.clone();
        Judge { grammar, landmarks: Landmarks::of(&segments.features), segments }
    }

    /// The declared segment that a phonologist expects: the closest that has the values, and keeps the
    /// source's place and its part in the syllable.
    fn expected(&self, source: Bundle, values: Change) -> Option<Symbol> {
        let goal = values.apply(source);
        let distance = |candidate: Symbol| {
            let bundle = self.segments.bundle(candidate)?;
            let kept = self.landmarks.syllabic
                | self.landmarks.place(source, bundle)
                | self.segments.features.privative;
            let differences = bundle.differences(goal);
            if values.holds_of(bundle) && (differences & kept).is_empty() {
                Some((differences.count(), candidate))
            } else {
                None
            }
        };
        self.segments.declared().filter_map(distance).min().map(|(_, candidate)| candidate)
    }

    /// What differs in `result`, though the values neither set it nor bring it along. A new manner brings
    /// along what the expected segment has, as `[+nasal]` does voicing. A new place is not judged.
    fn unimplied(&self, change: &FeatureChange, result: Symbol) -> Vec<Aspect> {
        let segments = &self.segments;
        let Some((source, result)) = segments.bundle(change.source).zip(segments.bundle(result)) else {
            return Vec::new();
        };
        let sets = |features: FeatureSet| !(change.values.features & features).is_empty();
        let changed = source.differences(result) - change.values.features;
        let mut unexpected = changed;
        if sets(self.landmarks.manner)
            && let Some(expected) = self.expected(source, change.values).and_then(|own| segments.bundle(own))
        {
            unexpected = changed & result.differences(expected);
        }
        let sets_place = sets(self.landmarks.any_place);
        let moved =
            if sets_place { FeatureSet::default() } else { changed & self.landmarks.place(source, result) };
        let aspects = [
            (Aspect::Voicing, unexpected & self.landmarks.voice),
            (Aspect::Place, moved),
            (Aspect::Manner, unexpected & self.landmarks.manner),
        ];
        aspects.into_iter().filter(|(_, features)| !features.is_empty()).map(|(aspect, _)| aspect).collect()
    }

    fn exact(&mut self, change: &FeatureChange) -> Symbol {
        self.segments.edited(change.source, change.values, Manner::Exact)
    }

    /// An ordinary segment that the change could give, if the inventory listed it.
    fn lacking(&mut self, change: &FeatureChange) -> Option<Symbol> {
        let exact = self.exact(change);
        let is_ordinary = !self.segments.is_odd(exact) && !has_left_over_mark(change, exact, &self.segments);
        let wanted = if is_ordinary {
            exact
        } else {
            self.expected(self.segments.bundle(change.source)?, change.values)?
        };
        let is_listed = self.grammar.cascade.inventory.alphabet.contains(wanted);
        if is_listed || !self.unimplied(change, wanted).is_empty() { None } else { Some(wanted) }
    }

    /// The changes of the rule, but for those of a segment with a tone or the like, which its plain form shows too.
    fn changes(&self, id: RuleId) -> Vec<FeatureChange> {
        let mut changes = feature_changes(self.grammar, id);
        let is_plain = |bundle: Bundle| (bundle.positive() & self.segments.floating.features).is_empty();
        if changes.iter().any(|change| self.segments.bundle(change.source).is_some_and(is_plain)) {
            changes.retain(|change| self.segments.bundle(change.source).is_some_and(is_plain));
        }
        changes
    }

    /// Adds the segments to the inventory.
    fn listing(&self, mut lacking: Vec<Symbol>) -> Option<Suggestion> {
        lacking.retain(|&segment| self.segments.origin(segment) != Origin::Unnamed);
        lacking.sort_unstable();
        lacking.dedup();
        if lacking.is_empty() || self.grammar.cascade.inventory.reach == Reach::Open {
            return None;
        }
        let names: Vec<String> =
            lacking.iter().map(|&segment| written_name(self.segments.name(segment))).collect();
        let shown = names.join(" ");
        Some(Suggestion { patches: vec![self.grammar.resolved.scope.listing(&shown)], shown })
    }
}

/// One warning for each `nearest` rule that strays. A place that is copied as a group keeps its manner anyway.
pub fn far_results(grammar: &Grammar) -> Vec<Located<FarNearest>> {
    let is_open = grammar.cascade.inventory.reach == Reach::Open;
    let mut found = Vec::new();
    for (id, rule) in RuleId::along(grammar.rules()).take(grammar.cascade.stages.len()) {
        if !rule.is(Modifier::Nearest) || !grammar.is_last_application(id) {
            continue;
        }
        let mut judge = Judge::new(grammar);
        let mut detours = Vec::new();
        let mut all_lacking = Vec::new();
        for change in judge.changes(id).iter().filter(|change| !change.copies_group).take(MOST_CHANGES) {
            let aspects = judge.unimplied(change, change.result);
            if aspects.is_empty() {
                continue;
            }
            // Without an inventory, a source that has no ordinary result is likely no sound of the language.
            let lacking = match judge.lacking(change) {
                Some(lacking) => lacking,
                None if is_open => continue,
                None => judge.exact(change),
            };
            let name = |segment| judge.segments.brief(segment).to_string();
            detours.push(Detour {
                source: name(change.source),
                result: name(change.result),
                lacking: name(lacking),
                aspects,
            });
            all_lacking.push(lacking);
        }
        if !detours.is_empty() {
            let listing = judge.listing(all_lacking);
            found.push(rule.name_span.holding(FarNearest {
                rule: rule.own_name().to_string(),
                detours,
                listing,
            }));
        }
    }
    found
}

/// What it takes for `nearest` to give only results that a rule implies.
pub enum Prospect {
    Sensible,
    /// These segments must be listed first.
    Needs(Suggestion),
    Absurd,
}

/// How the rule would fare as a `nearest` one. Without an inventory, only its changes of `source` count.
pub fn prospect(grammar: &Grammar, id: RuleId, source: Symbol) -> Prospect {
    let is_open = grammar.cascade.inventory.reach == Reach::Open;
    let mut judge = Judge::new(grammar);
    let mut changes = if is_open { feature_changes(grammar, id) } else { judge.changes(id) };
    changes.retain(|change| !is_open || change.source == judge.segments.plain(source));
    if changes.is_empty() || changes.len() > MOST_CHANGES {
        return Prospect::Absurd;
    }
    let mut all_lacking = Vec::new();
    for change in &changes {
        let result = judge.segments.edited(change.source, change.values, Manner::Nearest);
        if judge.unimplied(change, result).is_empty() {
            continue;
        }
        let Some(lacking) = judge.lacking(change) else { return Prospect::Absurd };
        all_lacking.push(lacking);
    }
    if all_lacking.is_empty() {
        return Prospect::Sensible;
    }

    // A tie goes to the segment that is listed first, so even a lacking one may lose once it is added.
    all_lacking.sort_unstable();
    judge.segments.nearby.0.extend(&all_lacking);
    for change in &changes {
        let result = judge.segments.edited(change.source, change.values, Manner::Nearest);
        if !judge.unimplied(change, result).is_empty() {
            return Prospect::Absurd;
        }
    }
    judge.listing(all_lacking).map_or(Prospect::Absurd, Prospect::Needs)
}
