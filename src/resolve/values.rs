//! What stands between square brackets.

use super::feature_names::feature_of_several_words;
use super::mistake::{BadSyllables, BadValue};
use super::scope::{Mention, Scope};
use crate::phonology::{Agreement, Bundle, Change, FeatureId, FeatureSet, Specification, Variable};
use crate::syntax::ast::{self, Name, Sign, Value};
use crate::text::nfd;

impl Scope {
    /// A feature, or the features of a group.
    pub(super) fn feature_set(&mut self, name: &Name) -> Option<FeatureSet> {
        if let Some(set) =
            self.feature(name).map(FeatureSet::of).or(self.groups.get(&nfd(&name.text)).copied())
        {
            self.mentions.push((name.span, Mention::Feature(nfd(&name.text))));
            return Some(set);
        }
        self.fail_on_feature(name)
    }

    fn feature(&self, name: &Name) -> Option<FeatureId> {
        match self.is_standard(name.span) {
            true => self.library.features.get(&nfd(&name.text)).copied(),
            // Small capitals come out as capitals when they are typed.
            false => self.segments.features.find(&name.text).or_else(|| {
                let is_capitals = name.text.len() > 2
                    && name.text == name.text.to_uppercase()
                    && !self.is_feature(&name.text);
                self.segments.features.find(&name.text.to_lowercase()).filter(|_| is_capitals)
            }),
        }
    }

    fn is_feature(&self, name: &str) -> bool {
        self.feature_spans.contains_key(&nfd(name))
    }

    /// Corrects the two readings that the lexer cannot get right without the declarations: a
    /// feature that starts with a Greek letter, and `+syl-cons` written without a space.
    fn reread(&self, value: &Value) -> Vec<Value> {
        let named = |text: &str| Name { text: text.to_string(), ..value.feature.clone() };
        let text = &value.feature.text;
        let whole =
            value.variable.map(|letter| format!("{letter}{text}")).filter(|whole| self.is_feature(whole));
        if let Some(whole) = whole.filter(|_| value.sign.is_some()) {
            return vec![Value { variable: None, feature: named(&whole), ..value.clone() }];
        }
        let parts: Vec<&str> = text.split(['-', '−', '–']).collect();
        if self.is_feature(text)
            || !(self.is_feature(parts[0]) || self.names_class(value, parts[0]))
            || !parts[1..].iter().all(|part| self.is_feature(part))
        {
            return vec![value.clone()];
        }
        let negative =
            |part: &&str| Value { sign: Some(Sign::Minus), variable: None, feature: named(part), ..*value };
        [Value { feature: named(parts[0]), ..value.clone() }]
            .into_iter()
            .chain(parts[1..].iter().map(negative))
            .collect()
    }

    /// `+spread glottis` is `+spread_glottis`.
    fn values_of(&self, bundle: &ast::Bundle) -> Vec<Value> {
        let mut values: Vec<Value> = Vec::new();
        for value in &bundle.values {
            let is_bare = value.sign.is_none() && value.variable.is_none();
            let joined = values
                .last()
                .filter(|_| is_bare)
                .map(|last| format!("{}_{}", last.feature.text, value.feature.text));
            match (values.last_mut(), joined) {
                (Some(last), Some(text)) if self.is_feature(&text) => {
                    last.feature = Name { text, span: last.feature.span.to(value.span), quoted: false }
                }
                // `+spr gl` is one unknown feature, and gets one error.
                (Some(last), Some(text)) if self.abbreviates_feature(&text, &value.feature.text) => {
                    let span = last.feature.span.to(value.span);
                    last.feature = Name { text: self.sources.excerpt(span).to_string(), span, quoted: false }
                }
                _ => values.push(value.clone()),
            }
        }
        values.iter().flat_map(|value| self.reread(value)).collect()
    }

    /// Whether the words of `joined` abbreviate a feature, where the `last` of them means nothing alone.
    fn abbreviates_feature(&self, joined: &str, last: &str) -> bool {
        let last = nfd(last);
        self.length_of_name_at(&last) != Some(last.len())
            && feature_of_several_words(joined, &self.segments.features.all_names()).is_some()
    }

    /// Whether `name`, which stands in this value, is a class, perhaps with diacritics.
    fn names_class(&self, value: &Value, name: &str) -> bool {
        value.sign.is_none()
            && value.variable.is_none()
            && (self.is_one_class(&nfd(name)) || self.syllable_sign_at(name) == Some(name.len()))
    }

    /// A segment's name leaves open its place and what floats, so `[s +coda]` can ask for those.
    fn named_segment_among(&self, values: &[Value], has_negations: bool, has_classes: bool) -> Option<usize> {
        let open = self.segments.floating.features | self.positions;
        // Where marks go by their spelling, any value can come from one.
        let is_spelled = !self.segments.floating.marks.is_empty() || self.segments.script.is_verbatim();
        let is_open = |value: &Value| match is_spelled {
            true => value.sign.is_some() || value.variable.is_some(),
            false => self.feature(&value.feature).is_some_and(|own| open.contains(own)),
        };
        let mut others = values.iter().enumerate().filter(|(_, value)| !is_open(value));
        let (at, name) = others.next().filter(|_| {
            (values.len() > 1 || has_negations || (has_classes && is_spelled)) && others.next().is_none()
        })?;
        let is_bare = name.sign.is_none() && name.variable.is_none() && !self.is_feature(&name.feature.text);
        (is_bare && self.is_one_segment(&nfd(&name.feature.text))).then_some(at)
    }

    pub(super) fn classes_and_values(
        &self,
        bundle: &ast::Bundle,
        has_negations: bool,
    ) -> (Vec<Name>, ast::Bundle) {
        let values = self.values_of(bundle).into_iter();
        let (mut classes, mut values): (Vec<_>, Vec<_>) =
            values.partition(|value| self.names_class(value, &value.feature.text));
        classes.extend(
            self.named_segment_among(&values, has_negations, !classes.is_empty()).map(|at| values.remove(at)),
        );
        (classes.into_iter().map(|class| class.feature).collect(), ast::Bundle { values, span: bundle.span })
    }

    pub(super) fn specification(&mut self, bundle: &ast::Bundle) -> Option<Specification> {
        let mut specification = Specification::default();
        let values = self.values_of(bundle);
        let faulty =
            values.iter().filter(|value| self.add_value(value, &mut specification).is_none()).count();
        (faulty == 0).then_some(specification)
    }

    fn add_value(&mut self, value: &Value, specification: &mut Specification) -> Option<()> {
        let name = &value.feature.text;
        if value.is_negated {
            return self.fail(value.span, BadValue::NegationOutsidePattern);
        }
        if value.sign.is_none()
            && value.variable.is_none()
            && !self.is_feature(name)
            && self.name_spans.contains_key(&nfd(name))
        {
            return self.fail(value.span, BadValue::SegmentInBrackets(name.clone()));
        }
        let features = self.feature_set(&value.feature)?;
        let is_privative = (features - self.segments.features.privative).is_empty();
        let sign = match value.sign {
            Some(Sign::Plus) => Some(true),
            Some(Sign::Minus) => Some(false),
            _ => None,
        };
        let is_default = self.multivalued.iter().any(|(default, _)| *default == Some(nfd(name)));
        match (value.sign, value.variable.map(Variable::Greek), self.feature(&value.feature)) {
            (sign, variable, _) if is_default && (sign != Some(Sign::Plus) || variable.is_some()) => {
                self.fail(value.span, BadValue::SignOnDefault(name.clone()))
            }
            (None, None, _) => self.fail(value.span, BadValue::NoValue(name.clone())),
            (Some(Sign::Zero), Some(_), _) => self.fail(value.span, BadValue::ZeroWithVariable),
            (Some(Sign::Minus), _, None) | (Some(Sign::Plus), None, None) if !is_default => {
                self.fail(value.span, BadValue::SignOnGroup(name.clone()))
            }
            (_, Some(variable), feature) => {
                let opposite = sign == Some(false);
                let agreement = feature.map_or(Agreement::Group(features), |feature| Agreement::Sign {
                    feature,
                    opposite,
                    is_privative,
                });
                specification.variables.push((variable, agreement));
                Some(())
            }
            (Some(_), None, feature) => {
                let sign = sign.filter(|&sign| sign || !is_privative);
                let values = feature.map(|feature| Bundle::default().with(feature, sign)).unwrap_or_default();
                // One value of a multivalued feature rules out the others.
                let rivals = self
                    .multivalued
                    .iter()
                    .map(|own| own.1)
                    .filter(|own| !(*own & values.positive()).is_empty());
                let features = rivals.chain([features]).collect();
                if !(specification.fixed.values.differences(values) & specification.fixed.features & features)
                    .is_empty()
                {
                    return self.fail(value.span, BadValue::Contradiction(name.clone()));
                }
                specification.fixed = specification.fixed.then(Change { features, values });
                Some(())
            }
        }
    }

    /// Values outside a rewrite rule, where no variable can be bound.
    pub(super) fn fixed_values(&mut self, bundle: &ast::Bundle) -> Option<Change> {
        let specification = self.specification(bundle)?;
        match specification.variables.first() {
            None if !(specification.fixed.features & self.positions).is_empty() => {
                self.fail(bundle.span, BadSyllables::PositionSet)
            }
            None => Some(specification.fixed),
            Some(&(variable, _)) => self.fail(bundle.span, BadValue::VariableOutsideRule(variable)),
        }
    }
}
