//! Marks that stand for a feature change, and so name bundles that nobody declared.

use super::{Bundle, Change};
use crate::text::{is_mark, nfc, nfd};

#[derive(Clone, Debug)]
pub struct Diacritic {
    /// In NFD.
    pub mark: String,
    pub change: Change,
    /// The bases on which phonc will write the mark. It reads it on any.
    pub bases: Change,
}

/// A small set of diacritics that turns `base` into `goal`, in order of declaration.
pub fn needed(diacritics: &[Diacritic], base: Bundle, goal: Bundle) -> Option<Vec<usize>> {
    let mut missing = base.differences(goal);
    let mut marks = Vec::new();
    while !missing.is_empty() {
        let usable =
            diacritics.iter().enumerate().filter(|(_, d)| d.change.holds_of(goal) && d.bases.holds_of(base));
        let useful = usable.filter(|(_, d)| !(d.change.features & missing).is_empty());
        let (mark, best) = useful.min_by_key(|(_, d)| (missing - d.change.features).count())?;
        missing = missing - best.change.features;
        marks.push(mark);
    }
    marks.sort_unstable();
    Some(marks)
}

/// Combining marks go on the letter, before any spacing diacritic such as `ː`.
pub fn attach(diacritics: &[Diacritic], base: &str, marks: &[usize]) -> String {
    let base = nfd(base);
    let is_spacing = |c: char| !is_mark(c) && diacritics.iter().any(|d| d.mark.starts_with(c));
    let letter = Some(base.trim_end_matches(is_spacing)).filter(|letter| !letter.is_empty()).unwrap_or(&base);
    let written = |combining: bool| -> String {
        marks
            .iter()
            .map(|&mark| diacritics[mark].mark.as_str())
            .filter(|m| m.starts_with(is_mark) == combining)
            .collect()
    };
    nfc(&[letter, &written(true), &base[letter.len()..], &written(false)].concat())
}
