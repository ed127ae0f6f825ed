//! What a feature change makes of a segment.
//!
//! The result is the segment that stands for the changed bundle. But a spelling can say more than its
//! features do, and then the change is made underneath it: `ʒ̠` devoices to `ʃ̠`, and `d͡ʐ` to `t͡ʂ`.

use super::{
    Bundle, Change, DiacriticId, FeatureSet, FloatingMarks, Form, Origin, Segments, Stress, Written,
};
use crate::fst::Symbol;
use crate::text::is_mark;
use std::collections::BTreeSet;

/// How an output gets from a segment and some new values to its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Manner {
    /// The segment with just these values changed.
    Exact,
    /// The nearest in the inventory that has them.
    Nearest,
    /// Likewise, where these features come from a variable over a group, and need only be approached.
    NearestInGroup(FeatureSet),
    /// First the marks that stand for these features are taken off.
    Unmarked(FeatureSet),
    /// This named segment, which takes over the values of these features.
    Onto(Symbol, FeatureSet),
    /// This named segment, with the floating marks of these segments of the target, once [`Bindings::manner`] knows them.
    ///
    /// [`Bindings::manner`]: super::Bindings::manner
    Bearing(Symbol, Sources, FloatingMarks),
}

/// Some segments in one item of a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sources {
    pub item: u32,
    pub first: u32,
    pub last: u32,
}

impl Segments {
    /// Whether a rule that names `named` means `segment` too.
    #[inline]
    pub fn goes_by(&self, segment: Symbol, named: Symbol) -> bool {
        segment == named
            || ((!self.floating.is_empty() || !self.floating_marks.is_empty())
                && self.goes_by_in_layers(segment, named))
    }

    fn goes_by_in_layers(&self, segment: Symbol, named: Symbol) -> bool {
        let has_stress =
            self.stress(named).is_none_or(|own| self.stress(segment).is_some_and(|stress| stress <= own));
        let [segment, named] = [segment, named].map(|symbol| self.plain(symbol));
        let floats = || match self.floating_marks.is_empty() {
            true => self.floats_to(named, segment).unwrap_or(false),
            false => self.is_marked_form(segment, named),
        };
        has_stress && (segment == named || floats())
    }

    fn floats_to(&self, named: Symbol, segment: Symbol) -> Option<bool> {
        let plain = self.bundle(named)?;
        let differences = plain.differences(self.bundle(segment)?);
        let [own, other] = [named, segment].map(|segment| self.base_and_marks(segment));
        let is_twin = own.0 != other.0
            && (self.bundle(own.0) == self.bundle(other.0)
                || !self.is_told_by_features(own.0)
                || !self.is_told_by_features(other.0))
            || self.differ_in_listed_contrast(named, segment);
        let featureless = |marks| BTreeSet::from_iter(self.diacritics.featureless(marks));
        let floats = !differences.is_empty() && (differences - (self.floating - plain.positive())).is_empty();
        Some(floats && !is_twin && featureless(own.1) == featureless(other.1))
    }

    pub fn edited(&mut self, segment: Symbol, change: Change, manner: Manner) -> Symbol {
        let Some(prosody) = self.prosody else { return self.edited_plainly(segment, change, manner) };
        let (before, others) =
            (self.bundle(segment).unwrap_or_default(), self.features.all() - self.layered_features());
        let (stress, manner) = match manner {
            Manner::Onto(named, taken) => {
                let is_taken = |feature| taken.contains(feature) && before.value(feature) == Some(true);
                let is_stressed = self.stress(named).is_some() || is_taken(prosody.stress);
                let is_secondary =
                    self.stress(named) == Some(Stress::Secondary) || is_taken(prosody.secondary);
                let stress = if is_secondary { Stress::Secondary } else { Stress::Primary };
                (is_stressed.then_some(stress), Manner::Onto(self.plain(named), taken & others))
            }
            manner => (self.stress_after(before, change.apply(before)), manner),
        };
        let result = self.edited_plainly(
            self.plain(segment),
            Change::to_match(change.values, change.features & others),
            manner,
        );
        self.in_layers_of(segment, result, stress)
    }

    /// A segment that is spelled or declared as stressed, as `á` is, becomes a plain one with stress over it.
    pub fn with_stress_as_layer(&mut self, segment: Symbol) -> Symbol {
        let bundle = self.bundle(segment).filter(|_| self.plain(segment) == segment).unwrap_or_default();
        let Some((prosody, stress)) = self.prosody.zip(self.stress_after(Bundle::default(), bundle)) else {
            return segment;
        };
        let features = prosody.stress_features();
        let (base, marks) = self.base_and_marks(segment);
        let others: Vec<DiacriticId> = marks
            .iter()
            .copied()
            .filter(|&mark| (self.diacritics[mark].change.features & features).is_empty())
            .collect();
        let plain = if others.len() < marks.len() {
            self.marked(base, &others, Written::InWord)
        } else {
            let minus = |feature| Some(false).filter(|_| !self.features.privative.contains(feature));
            let goal = (bundle.positive() & features)
                .iter()
                .fold(bundle, |goal, feature| goal.with(feature, minus(feature)));
            self.changed_to(segment, bundle, goal)
        };
        self.stressed(plain, Some(stress))
    }

    fn edited_plainly(&mut self, segment: Symbol, change: Change, manner: Manner) -> Symbol {
        match manner {
            Manner::Exact => self.changed_plainly(segment, |bundle| change.apply(bundle)),
            Manner::Nearest => self.nearest(segment, change, FeatureSet::default()),
            Manner::NearestInGroup(group) => self.nearest(segment, change, group & change.features),
            Manner::Unmarked(features) => {
                let (base, marks) = self.base_and_marks(segment);
                let stays =
                    |&mark: &DiacriticId| (self.diacritics[mark].change.features & features).is_empty();
                let kept = self.diacritics.change(&marks.iter().copied().filter(stays).collect::<Vec<_>>());
                let plain = self.bundle(base).unwrap_or_default();
                self.changed_plainly(segment, |_| change.apply(kept.apply(plain)))
            }
            Manner::Bearing(named, _, marks) => self.bearing(named, marks),
            Manner::Onto(named, features) => {
                let taken = self.bundle(segment).unwrap_or_default().project(features);
                self.changed_plainly(named, |bundle| taken.unify(bundle))
            }
        }
    }

    pub fn changed(&mut self, segment: Symbol, change: impl FnOnce(Bundle) -> Bundle) -> Symbol {
        if self.prosody.is_none() || self.is_transparent(segment) {
            return self.changed_plainly(segment, change);
        }
        let (before, layered) = (self.bundle(segment).unwrap_or_default(), self.layered_features());
        let goal = change(before);
        let result =
            self.changed_plainly(self.plain(segment), |plain| Change::to_match(plain, layered).apply(goal));
        self.in_layers_of(segment, result, self.stress_after(before, goal))
    }

    pub(super) fn changed_plainly(
        &mut self,
        segment: Symbol,
        change: impl FnOnce(Bundle) -> Bundle,
    ) -> Symbol {
        match self.bundle(segment).map(|before| (before, self.supported(change(before)))) {
            Some((before, goal)) if goal != before || self.script.is_verbatim() => {
                self.changed_to(segment, before, goal)
            }
            _ => segment,
        }
    }

    fn supported(&self, goal: Bundle) -> Bundle {
        let own = goal.specified() & self.dependent;
        let supports = |change: Change| !(change.features & own).is_empty() && change.holds_of(goal);
        let is_supported = own.is_empty() || self.diacritics.iter().any(|(_, known)| supports(known.change));
        if is_supported { goal } else { goal.project(goal.specified() - own) }
    }

    fn changed_to(&mut self, segment: Symbol, before: Bundle, goal: Bundle) -> Symbol {
        let difference = Change::to_match(goal, before.differences(goal));
        match self.form(segment).cloned() {
            _ if self.is_letter(self.base_and_marks(segment).0) => self.changed_letter(segment, goal),
            _ if self.script.is_verbatim() => self.with_bundle(goal),
            Some(Form::Tied(_)) if self.loses_click(segment, goal) => self.with_bundle(goal),
            Some(Form::Tied(halves)) => {
                self.changed_tie(segment, halves, difference, goal).unwrap_or_else(|| self.with_bundle(goal))
            }
            Some(Form::Marked { base, marks }) if self.says_more(segment, base, before) => {
                self.changed_under(base, &marks, difference, goal).unwrap_or_else(|| {
                    let (kept, plain) = (self.diacritics.featureless(&marks), self.with_bundle(goal));
                    self.marked(plain, &kept, Written::InWord)
                })
            }
            _ => {
                let usual = self.with_bundle(goal);
                self.keeping_contrast(segment, usual)
            }
        }
    }

    /// The same letter, with the marks that give it these values. Without such marks it is unnamed.
    fn changed_letter(&mut self, segment: Symbol, goal: Bundle) -> Symbol {
        let (base, marks) = self.base_and_marks(segment);
        let (kept, usable) = (self.diacritics.featureless(marks), self.diacritics.true_of(goal));
        match self.diacritics.needed(usable.into_iter(), Bundle::default(), goal) {
            Some(marks) => self.marked(base, &[kept, marks].concat(), Written::InWord),
            None => {
                let name = self.name(base).to_string() + &self.features.show(goal);
                self.spelled(&name, Some(goal), Origin::Unnamed, Some(Form::Marked { base, marks: kept }))
            }
        }
    }

    fn says_more(&mut self, segment: Symbol, base: Symbol, bundle: Bundle) -> bool {
        !self.is_told_by_features(segment)
            || self.form(base).is_some()
            || (!self.is_listed && self.with_bundle(bundle) != segment)
    }

    /// Changes the base, and puts back the marks that the change does not undo. One that is less usual on the
    /// new base gives way to the usual spelling of its values: `ʒ̠ˀ` devoices to `ʃ̠ʼ`.
    fn changed_under(
        &mut self,
        base: Symbol,
        marks: &[DiacriticId],
        difference: Change,
        goal: Bundle,
    ) -> Option<Symbol> {
        let changed = self.named_change(base, difference)?;
        let (before, after) = (self.bundle(base)?, self.bundle(changed)?);
        let holds = |&mark: &DiacriticId| self.diacritics[mark].change.agrees_with(difference);
        let (misplaced, kept): (Vec<_>, Vec<_>) = marks.iter().copied().filter(holds).partition(|&mark| {
            let known = &self.diacritics[mark];
            !known.change.features.is_empty() && known.bases.holds_of(before) && !known.bases.holds_of(after)
        });
        let mut result = self.marked(changed, &kept, Written::InWord);
        if self.bundle(result) != Some(goal) {
            let respelled = self.named_change(changed, self.diacritics.change(&misplaced))?;
            result = self.marked(respelled, &kept, Written::InWord);
        }
        (self.bundle(result) == Some(goal)).then_some(result)
    }

    /// Adds marks that stand beside the whole, as `ː` does; or else changes each half.
    fn changed_tie(
        &mut self,
        tie: Symbol,
        halves: [Symbol; 2],
        difference: Change,
        goal: Bundle,
    ) -> Option<Symbol> {
        let (before, usable) = (self.bundle(tie)?, self.diacritics.true_of(goal));
        let beside = usable.iter().copied().filter(|&mark| {
            !self.diacritics[mark].mark.starts_with(is_mark) && self.diacritics[mark].bases.holds_of(before)
        });
        let result = match self.diacritics.needed(beside, before, goal) {
            Some(marks) => self.marked(tie, &marks, Written::InWord),
            None => {
                let halves = halves.map(|half| self.named_change(half, difference).unwrap_or(half));
                self.tied(halves)
            }
        };
        (self.bundle(result) == Some(goal)).then_some(result)
    }

    fn named_change(&mut self, segment: Symbol, change: Change) -> Option<Symbol> {
        Some(self.changed_plainly(segment, |bundle| change.apply(bundle)))
            .filter(|&result| self.origin(result) != Origin::Unnamed)
    }
}
