//! Warns of segments that share a bundle.

use super::collect::Entry;
use super::scope::Scope;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::fst::Symbol;
use crate::text::{counted, listed};

/// The twins of one file that get a warning each.
const SHOWN: usize = 20;

impl Scope {
    pub(super) fn warn_of_same_features(&mut self, entries: &[Entry]) {
        let mut twins: Vec<(Symbol, Symbol, Span)> = Vec::new();
        for segment in self.segments.iter() {
            let first = self.segments.bundle(segment).map(|bundle| self.segments.with_bundle(bundle));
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
            let warnings: Vec<Diagnostic> = match table {
                Some(span) if group.len() > 1 => {
                    let name = |segment| self.segments.name(segment);
                    let pairs =
                        group.iter().map(|&(first, twin, _)| format!("{} = {}", name(twin), name(first)));
                    let message = format!(
                        "{} of this table have the same features as another",
                        counted(group.len(), "segment")
                    );
                    vec![Diagnostic::new(Code::TwinSegments, span, message).note(listed(pairs, "and"))]
                }
                _ => {
                    let shown = group
                        .iter()
                        .take(SHOWN)
                        .map(|&(first, twin, span)| self.twin_warning(first, twin, span));
                    let rest = group.get(SHOWN).map(|&(_, _, span)| {
                        let more = counted(group.len() - SHOWN, "more segment");
                        Diagnostic::new(
                            Code::TwinSegments,
                            span,
                            format!("from here on, this file has {more} with a twin"),
                        )
                    });
                    shown.chain(rest).collect()
                }
            };
            warnings.into_iter().for_each(|warning| self.report(warning));
        }
    }

    fn twin_warning(&self, first: Symbol, twin: Symbol, span: Span) -> Diagnostic {
        let (name, twin) = (self.segments.name(first), self.segments.name(twin));
        let other = self.declaration_of(first).unwrap_or(span);
        let (own, other) = if self.is_standard(span) { (other, span) } else { (span, other) };
        Diagnostic::new(Code::TwinSegments, own, format!("`{twin}` has the same features as `{name}`"))
            .related(other, "its twin")
            .help(format!(
                "a feature change that gives this bundle will give `{name}`; add a feature to tell them apart"
            ))
    }
}
