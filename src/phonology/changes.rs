//! What a feature change makes of a segment.
//!
//! The result is the segment that stands for the changed bundle. But a spelling can say more than its
//! features do, and then the change is made underneath it: `ʒ̠` devoices to `ʃ̠`, and `d͡ʐ` to `t͡ʂ`.

use super::{Bundle, Change, DiacriticId, FeatureSet, Form, Origin, Segments, Written};
use crate::fst::Symbol;
use crate::text::is_mark;

/// How an output gets from a segment and some new values to its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Manner {
    /// The segment with just these values changed.
    Exact,
    /// The nearest in the inventory that has them.
    Nearest,
    /// As `Nearest`, but these features come from a variable over a group, such as `αplace`, and need only be approached.
    NearestInGroup(FeatureSet),
    /// First the marks that stand for these features are taken off.
    Unmarked(FeatureSet),
}

impl Segments {
    pub fn edited(&mut self, segment: Symbol, change: Change, manner: Manner) -> Symbol {
        if self.prosody.is_none() {
            return self.edited_plainly(segment, change, manner);
        }
        let before = self.bundle(segment).unwrap_or_default();
        let stress = self.stress_after(before, change.apply(before));
        let unlayered = Change::to_match(change.values, change.features - self.layered_features());
        let result = self.edited_plainly(self.plain(segment), unlayered, manner);
        self.in_layers_of(segment, result, stress)
    }

    /// A segment that is spelled or declared as stressed, as `á` is, becomes a plain one with stress over it.
    pub fn with_stress_as_layer(&mut self, segment: Symbol) -> Symbol {
        let bundle = self.bundle(segment).filter(|_| self.plain(segment) == segment).unwrap_or_default();
        let Some(stress) = self.stress_after(Bundle::default(), bundle) else { return segment };
        let plain = self.respelled_without_stress(segment, bundle);
        self.stressed(plain, Some(stress))
    }

    /// The segment that is spelled or declared like this stressed one, but has no stress: `a` for `á`.
    fn respelled_without_stress(&mut self, segment: Symbol, bundle: Bundle) -> Symbol {
        let features = self.floating.stress;
        let (base, marks) = self.base_and_marks(segment);
        let others: Vec<DiacriticId> = marks
            .iter()
            .copied()
            .filter(|&mark| (self.diacritics[mark].change.features & features).is_empty())
            .collect();
        if others.len() < marks.len() {
            return self.marked(base, &others, Written::InWord);
        }
        let minus = |feature| if self.features.privative.contains(feature) { None } else { Some(false) };
        let goal = (bundle.positive() & features)
            .iter()
            .fold(bundle, |goal, feature| goal.with(feature, minus(feature)));
        self.changed_to(segment, bundle, goal)
    }

    /// Where stress floats without syllables, it is part of a segment's spelling. From now on each stressed segment has
    /// its unstressed form beside it, so that [`Segments::unstressed`] need not make one.
    pub fn keep_unstressed_forms(&mut self) {
        self.unstressed_forms = Some(Default::default());
        for segment in self.iter() {
            self.note_unstressed_form(segment);
        }
    }

    pub(super) fn note_unstressed_form(&mut self, segment: Symbol) {
        let Some(bundle) = self.bundle(segment) else { return };
        if self.unstressed_forms.is_none() || (bundle.positive() & self.floating.stress).is_empty() {
            return;
        }
        let respelled = self.respelled_without_stress(segment, bundle);
        // The base may be stressed too, under a stress mark of its own.
        let unstressed = self.unstressed(respelled);
        self.unstressed_forms.get_or_insert_default().insert(segment, unstressed);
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
