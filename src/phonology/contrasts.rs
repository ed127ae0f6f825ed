//! Contrasts that an inventory makes by spelling alone.
//!
//! `a` and `aˤ` have one bundle, since `a` is low and back already. An inventory that lists both means them
//! to differ, so a feature change must not merge them: nasalising them gives `ã` and `ãˤ`. Such members of an
//! inventory are *twins*, and a diacritic that only some of them have is *contrastive*.

use super::{Bundle, DiacriticId, Origin, Segments, Written};
use crate::fst::Symbol;
use std::collections::BTreeSet;

type Marks = BTreeSet<DiacriticId>;

impl Segments {
    /// Finds the twins among the `members` of an inventory.
    pub fn note_contrasts(&mut self, members: &[Symbol]) {
        let mut twins = rustc_hash::FxHashMap::<Bundle, Vec<Symbol>>::default();
        for &member in members.iter().filter(|&&member| self.is_told_by_features(member)) {
            if let Some(bundle) = self.bundle(member) {
                twins.entry(bundle).or_default().push(member);
            }
        }
        twins.retain(|_, group| group.len() > 1);
        self.contrastive_marks = twins.values().flat_map(|group| self.marks_that_differ(group)).collect();
        self.twins = twins;
    }

    fn marks_of(&self, segment: Symbol) -> Marks {
        self.base_and_marks(segment).1.iter().copied().collect()
    }

    /// The diacritics that some of the `twins` have, and others lack.
    fn marks_that_differ(&self, twins: &[Symbol]) -> Marks {
        let mut marks: Marks = twins.iter().flat_map(|&twin| self.marks_of(twin)).collect();
        marks.retain(|mark| twins.iter().any(|&twin| !self.base_and_marks(twin).1.contains(mark)));
        marks
    }

    /// The members of the inventory that have the bundle of this segment, if there are several.
    fn twins_of(&self, segment: Symbol) -> &[Symbol] {
        let twins = self.bundle(segment).and_then(|bundle| self.twins.get(&bundle));
        twins.map_or(&[], Vec::as_slice)
    }

    /// Whether one of two segments has a contrastive diacritic that the other lacks, and that adds nothing to
    /// the features of the other.
    pub(super) fn differ_in_listed_contrast(&self, one: Symbol, other: Symbol) -> bool {
        let has_more = |marked: Symbol, plain: Symbol| {
            self.base_and_marks(marked).1.iter().any(|mark| {
                self.contrastive_marks.contains(mark)
                    && !self.base_and_marks(plain).1.contains(mark)
                    && self.bundle(plain).is_some_and(|bundle| self.diacritics[*mark].change.holds_of(bundle))
            })
        };
        let are_twins = !self.twins_of(one).is_empty() && !self.twins_of(other).is_empty();
        are_twins && (has_more(one, other) || has_more(other, one))
    }

    /// Of the `usual` result of a change and its twins, the one that is spelled most like the `source`.
    pub(super) fn twin_like(&self, source: Symbol, usual: Symbol) -> Symbol {
        let own_marks = &self.marks_of(source) & &self.contrastive_marks;
        if own_marks.is_empty() && self.twins_of(source).is_empty() {
            return usual;
        }
        let unlikeness = |&twin: &Symbol| {
            let marks = &self.marks_of(twin) & &self.contrastive_marks;
            let has_other_base = self.base_and_marks(twin).0 != self.base_and_marks(source).0;
            ((&marks ^ &own_marks).len(), has_other_base)
        };
        self.twins_of(usual).iter().copied().min_by_key(unlikeness).unwrap_or(usual)
    }

    /// The `usual` result of a change, or another spelling of its bundle that keeps the `source` apart from its twins.
    pub(super) fn keeping_contrast(&mut self, source: Symbol, usual: Symbol) -> Symbol {
        if self.twins.is_empty() || self.origin(usual) == Origin::Unnamed {
            return usual;
        }
        let result = self.twin_like(source, usual);
        let Some(goal) = self.bundle(result) else { return result };
        let base = self.base_for(source, result);

        // The result takes its contrastive diacritics from the source, unless the change has undone them.
        let at_stake = self.marks_at_stake(source);
        let mut marks = &self.marks_of(result) - &at_stake;
        let kept = &self.marks_of(source) & &at_stake;
        marks.extend(kept.into_iter().filter(|&mark| self.diacritics[mark].change.holds_of(goal)));
        if base == self.base_and_marks(result).0 && marks == self.marks_of(result) {
            return result;
        }

        // A diacritic that the new bundle needs cannot be left off.
        let marks = Vec::from_iter(marks);
        let spelled_bundle = self.bundle(base).map(|plain| self.diacritics.change(&marks).apply(plain));
        if spelled_bundle == Some(goal) { self.marked(base, &marks, Written::InWord) } else { result }
    }

    /// The diacritics whose presence or absence sets this segment apart from another.
    fn marks_at_stake(&self, source: Symbol) -> Marks {
        let twins = self.twins_of(source);
        if !twins.is_empty() {
            return self.marks_that_differ(twins);
        }
        // A segment outside the inventory has its contrastive diacritics from a twin that an earlier rule changed.
        let marks = &self.marks_of(source) & &self.contrastive_marks;
        if marks.is_empty() || !self.nearby.0.contains(&source) {
            return marks;
        }
        // A listed `ãˤ` contrasts as `aˤ` does, even if `ã` is not listed.
        let base = self.base_and_marks(source).0;
        &marks & &self.marks_that_differ(self.twins_of(base))
    }

    /// The base of the result, unless it is written on the letter of another twin: `lˠ` devoices to `l̥ˠ`, not to `ɫ̥ˠ`.
    fn base_for(&self, source: Symbol, result: Symbol) -> Symbol {
        let own = self.base_and_marks(source).0;
        let (usual, marks) = self.base_and_marks(result);
        let twins = self.twins_of(source);
        let is_on_a_twin =
            !marks.is_empty() && twins.iter().any(|&twin| self.base_and_marks(twin).0 == usual);
        // Two segments that a grammar declares with one bundle get a warning that a change gives the first.
        let are_declared_alike = self.bundle(own) == self.bundle(usual)
            && [own, usual].iter().all(|&base| self.origin(base) == Origin::Declared);
        if is_on_a_twin && !are_declared_alike { own } else { usual }
    }
}
