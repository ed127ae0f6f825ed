//! Marks that stand for a feature change, and so name bundles that nobody declared.

use super::{Bundle, Change};
use crate::text::{is_mark, nfc, nfd};
use std::ops::Index;

/// A diacritic's place in the order of declaration, which is the order in which they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct DiacriticId(u16);

#[derive(Clone, Debug)]
pub struct Diacritic {
    /// In NFD.
    pub mark: String,
    /// Whether it stands before its base, as in `ᵐb`.
    pub is_preposed: bool,
    /// False for the library's marks that are privative or only kept. These never change how a grammar's
    /// own names are cut or written.
    pub is_ordinary: bool,
    /// Empty for a mark that is only kept.
    pub change: Change,
    /// The bases on which phonc will write the mark. It reads it on any.
    pub bases: Change,
}

#[derive(Clone, Debug, Default)]
pub struct Diacritics(Vec<Diacritic>);

impl Index<DiacriticId> for Diacritics {
    type Output = Diacritic;

    fn index(&self, id: DiacriticId) -> &Diacritic {
        &self.0[usize::from(id.0)]
    }
}

impl Diacritics {
    /// A mark that is declared again keeps its place.
    pub fn declare(&mut self, diacritic: Diacritic) {
        match self
            .0
            .iter_mut()
            .find(|known| (&known.mark, known.is_preposed) == (&diacritic.mark, diacritic.is_preposed))
        {
            Some(known) => *known = diacritic,
            None => self.0.push(diacritic),
        }
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (DiacriticId, &Diacritic)> + Clone {
        (0..).map(DiacriticId).zip(&self.0)
    }

    pub fn change(&self, marks: &[DiacriticId]) -> Change {
        marks.iter().fold(Change::default(), |change, &mark| change.then(self[mark].change))
    }

    /// Those of the `marks` that are only kept, and stand for no feature.
    pub fn featureless(&self, marks: &[DiacriticId]) -> Vec<DiacriticId> {
        marks.iter().copied().filter(|&mark| self[mark].change.features.is_empty()).collect()
    }

    /// Those whose values `goal` has.
    pub fn true_of(&self, goal: Bundle) -> Vec<DiacriticId> {
        let holds = |change: Change| !change.features.is_empty() && change.holds_of(goal);
        self.iter().filter(|(_, diacritic)| holds(diacritic.change)).map(|(mark, _)| mark).collect()
    }

    /// A small set of the `usable` marks that turns `base` into `goal`, in order of declaration.
    pub fn needed(
        &self,
        usable: impl Iterator<Item = DiacriticId> + Clone,
        base: Bundle,
        goal: Bundle,
    ) -> Option<Vec<DiacriticId>> {
        let (mut missing, mut marks) = (base.differences(goal), Vec::new());
        while !missing.is_empty() {
            let useful = usable.clone().filter(|&mark| !(self[mark].change.features & missing).is_empty());
            let best = useful.min_by_key(|&mark| (missing - self[mark].change.features).count())?;
            missing = missing - self[best].change.features;
            marks.push(best);
        }
        marks.sort_unstable();
        Some(marks)
    }

    /// Each mark on its side of the base, in the order given.
    pub fn around(&self, base: &str, marks: &[DiacriticId]) -> String {
        let side = |is_preposed| {
            marks
                .iter()
                .filter(move |&&mark| self[mark].is_preposed == is_preposed)
                .map(|&mark| &*self[mark].mark)
        };
        nfc(&side(true).chain([base]).chain(side(false)).collect::<String>())
    }

    /// Combining marks go on the letter, before any spacing diacritic such as `ː`.
    pub fn attach(&self, base: &str, marks: &[DiacriticId]) -> String {
        let base = nfd(base);
        let is_spacing = |c: char| {
            !is_mark(c) && self.0.iter().any(|known| known.is_ordinary && known.mark.starts_with(c))
        };
        let letter =
            Some(base.trim_end_matches(is_spacing)).filter(|letter| !letter.is_empty()).unwrap_or(&base);
        let written = |is_preposed: bool, combines: bool| -> String {
            let side = marks.iter().map(|&mark| &self[mark]).filter(|known| known.is_preposed == is_preposed);
            side.map(|known| known.mark.as_str())
                .filter(|mark| mark.starts_with(is_mark) == combines)
                .collect()
        };
        let (before, on, after) = (written(true, false), written(false, true), written(false, false));
        nfc(&[&before, letter, &on, &base[letter.len()..], &after].concat())
    }
}
