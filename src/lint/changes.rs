//! What the feature changes of a rule do to single segments.

use crate::compiler::Grammar;
use crate::fst::Symbol;
use crate::phonology::{Agreement, Change, FeatureSet, Output, Rule, RuleId, Segments, Specification};

/// A segment, and what one of a rule's outputs makes of it.
pub struct FeatureChange {
    pub source: Symbol,
    pub result: Symbol,
    /// The values that the output sets, with its variables filled in.
    pub values: Change,
    /// Whether some come from a variable over a group, as in `[αplace]`.
    pub copies_group: bool,
}

/// Each segment that the rule can change, with a result. Changes of stress alone are left out.
pub fn changed_pairs(grammar: &Grammar, id: RuleId) -> impl Iterator<Item = (Symbol, Symbol)> {
    let changes = grammar.cascade.stages[id.index()].roles.iter().flat_map(|roles| &roles.changes);
    let plain = |segment| grammar.cascade.segments.plain(segment);
    changes
        .map(|&(_, source, result)| (source, result))
        .filter(move |&(source, result)| plain(source) != plain(result))
}

/// The output of the rule that can turn `source` into `result`. Of several, that which sets the most.
fn output_for<'a>(
    rule: &'a Rule,
    source: Symbol,
    result: Symbol,
    segments: &Segments,
) -> Option<&'a Specification> {
    let bundle = segments.bundle(result)?;
    let layered = segments.layered_features();
    let mut fitting: Vec<&Specification> = Vec::new();
    for replacement in rule.replacements() {
        for output in &replacement.output {
            let Output::Changed(place, values, _) = output else { continue };
            let fixed = Change::to_match(values.fixed.values, values.fixed.features - layered);
            if !(values.features() - layered).is_empty()
                && fixed.holds_of(bundle)
                && replacement.target[*place].ignoring(layered).admits(source, segments)
            {
                fitting.push(values);
            }
        }
    }
    fitting.into_iter().max_by_key(|values| values.features().count())
}

/// `None` if no bundle among the rule's outputs accounts for the pair.
pub fn feature_change(
    rule: &Rule,
    source: Symbol,
    result: Symbol,
    segments: &Segments,
) -> Option<FeatureChange> {
    let output = output_for(rule, source, result, segments)?;
    Some(FeatureChange {
        source: segments.plain(source),
        result: segments.plain(result),
        values: Change::to_match(segments.bundle(result)?, output.features() - segments.layered_features()),
        copies_group: output.variables.iter().any(|(_, agreement)| matches!(agreement, Agreement::Group(_))),
    })
}

/// Each once.
pub fn feature_changes(grammar: &Grammar, id: RuleId) -> Vec<FeatureChange> {
    let mut pairs: Vec<(Symbol, Symbol)> = changed_pairs(grammar, id).collect();
    pairs.sort_unstable();
    pairs.dedup();
    let rule = &grammar.rules()[id.index()];
    let described = |(source, result)| feature_change(rule, source, result, &grammar.cascade.segments);
    pairs.into_iter().filter_map(described).collect()
}

/// Whether `result` needs a diacritic only to keep a value that was no diacritic's in the source. So `[+low]`
/// turns `o` into `ɒ̘`, which is still `[+tense]`. The tilde of `[+nasal]` is asked for, and is no such mark.
pub fn has_left_over_mark(change: &FeatureChange, result: Symbol, segments: &Segments) -> bool {
    let marks_of = |segment| segments.base_and_marks(segments.plain(segment)).1;
    let mut accounted_for: FeatureSet = change.values.features
        | segments.diacritics.change(marks_of(change.source)).features
        | segments.floating.features;
    // A schwa that takes on a colour is still centralised, so `ɛ̈` is what `[-back]` is expected to make of `ə`.
    let value_of = |name| segments.bundle(change.source)?.value(segments.features.find(name)?);
    let is_schwa =
        [value_of("central"), value_of("high"), value_of("low")] == [Some(true), Some(false), Some(false)];
    if is_schwa && let Some(central) = segments.features.find("central") {
        accounted_for = accounted_for | FeatureSet::of(central);
    }
    let is_left_over = |&mark: &_| {
        let features = segments.diacritics[mark].change.features - segments.features.privative;
        !features.is_empty() && (features & accounted_for).is_empty()
    };
    marks_of(result).iter().any(is_left_over)
}
