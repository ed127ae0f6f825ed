//! What a feature change makes of a segment.
//!
//! The result is the segment that stands for the changed bundle. But a spelling can say more than its
//! features do, and then the change is made underneath it: `ʒ̠` devoices to `ʃ̠`, and `d͡ʐ` to `t͡ʂ`.

use super::{Bundle, Change, DiacriticId, Form, Origin, Segments, Written};
use crate::fst::Symbol;
use crate::text::is_mark;

impl Segments {
    pub fn changed(&mut self, segment: Symbol, change: impl FnOnce(Bundle) -> Bundle) -> Symbol {
        match self.bundle(segment).map(|before| (before, change(before))) {
            Some((before, goal)) if goal != before => self.changed_to(segment, before, goal),
            _ => segment,
        }
    }

    fn changed_to(&mut self, segment: Symbol, before: Bundle, goal: Bundle) -> Symbol {
        let difference = Change::to_match(goal, before.differences(goal));
        match self.form(segment).cloned() {
            Some(Form::Tied(halves)) => {
                self.changed_tie(segment, halves, difference, goal).unwrap_or_else(|| self.with_bundle(goal))
            }
            Some(Form::Marked { base, marks }) if self.says_more(segment, base, before) => {
                self.changed_under(base, &marks, difference, goal).unwrap_or_else(|| {
                    let featureless =
                        marks.into_iter().filter(|&mark| self.diacritics[mark].change.features.is_empty());
                    let (kept, plain) = (featureless.collect::<Vec<_>>(), self.with_bundle(goal));
                    self.marked(plain, &kept, Written::InWord)
                })
            }
            _ => self.with_bundle(goal),
        }
    }

    fn says_more(&mut self, segment: Symbol, base: Symbol, bundle: Bundle) -> bool {
        !self.is_told_by_features(segment)
            || self.form(base).is_some()
            || (!self.is_listed && self.with_bundle(bundle) != segment)
    }

    /// Changes the base, and puts back the marks that are still true and no less usual there.
    fn changed_under(
        &mut self,
        base: Symbol,
        marks: &[DiacriticId],
        difference: Change,
        goal: Bundle,
    ) -> Option<Symbol> {
        let changed = self.named_change(base, difference)?;
        let (before, after) = (self.bundle(base)?, self.bundle(changed)?);
        let stays = |&mark: &DiacriticId| {
            let known = &self.diacritics[mark];
            let is_misplaced = known.bases.holds_of(before) && !known.bases.holds_of(after);
            known.change.features.is_empty() || (known.change.holds_of(goal) && !is_misplaced)
        };
        let kept: Vec<DiacriticId> = marks.iter().copied().filter(stays).collect();
        Some(self.marked(changed, &kept, Written::InWord)).filter(|&result| self.bundle(result) == Some(goal))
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
        Some(self.changed(segment, |bundle| change.apply(bundle)))
            .filter(|&result| self.origin(result) != Origin::Unnamed)
    }
}
