//! Warns of segments that share a bundle.

use super::collect::Entry;
use super::mistake::SameFeatures;
use super::scope::Scope;
use crate::diagnostic::{Located, Span};
use crate::fst::Symbol;
use crate::phonology::Origin;
use crate::text::nfd;

/// The twins of one file that get a warning each.
const SHOWN: usize = 20;

impl Scope {
    pub(super) fn warn_of_same_features(&mut self, entries: &[Entry]) {
        let mut twins: Vec<(Symbol, Symbol, Span)> = Vec::new();
        for segment in self.segments.iter() {
            let bundle = self.segments.bundle(segment).filter(|_| {
                self.segments.origin(segment) == Origin::Declared && !self.segments.is_letter(segment)
            });
            // One with diacritics is warned of where a rule gives it.
            let first = bundle
                .map(|bundle| self.segments.with_bundle(bundle))
                .filter(|&first| self.segments.origin(first) == Origin::Declared);
            // A grammar that takes a name from the library means to replace what it had.
            let replaces = |first| self.library.replaced.contains(&nfd(self.segments.name(first)));
            let first = first.filter(|&first| {
                !(replaces(first) && self.declaration_of(segment).is_some_and(|span| self.is_standard(span)))
            });
            if let Some((first, span)) =
                first.filter(|&first| first != segment).zip(self.declaration_of(segment))
            {
                twins.push((first, segment, span));
            }
        }
        // A large table has hundreds of twins; it gets one warning.
        for group in twins.chunk_by(|a, b| a.2.file == b.2.file) {
            let table = entries.iter().find_map(|entry| match entry {
                Entry::Table(table)
                    if table.segments.first().is_some_and(|s| s.0.span.file == group[0].2.file) =>
                {
                    Some(table.span)
                }
                _ => None,
            });
            let warnings: Vec<Located<SameFeatures>> = match table {
                Some(span) if group.len() > 1 => {
                    let names = group
                        .iter()
                        .map(|&(first, twin, _)| [twin, first].map(|s| self.segments.name(s).to_string()));
                    vec![span.holding(SameFeatures::InTable(names.collect()))]
                }
                _ => {
                    let shown =
                        group.iter().take(SHOWN).map(|&(first, twin, span)| self.pair(first, twin, span));
                    let rest = group
                        .get(SHOWN)
                        .map(|&(_, _, span)| span.holding(SameFeatures::More(group.len() - SHOWN)));
                    shown.chain(rest).collect()
                }
            };
            warnings.into_iter().for_each(|warning| self.report(warning.span, warning.what));
        }
    }

    /// The warning stands at the declaration that the user can change.
    fn pair(&self, first: Symbol, twin: Symbol, span: Span) -> Located<SameFeatures> {
        let other = self.declaration_of(first).unwrap_or(span);
        let (own, other) = if self.is_standard(span) { (other, span) } else { (span, other) };
        let [first, twin] = [first, twin].map(|segment| self.segments.name(segment).to_string());
        own.holding(SameFeatures::Pair { first, twin, other })
    }
}
