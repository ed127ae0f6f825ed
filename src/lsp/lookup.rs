//! Hover, and go to definition.

use super::document::Document;
use super::position::range;
use crate::diagnostic::{FileId, Span};
use crate::phonology::{Atom, Rule};
use crate::resolve::Mention;
use crate::text::counted;
use lsp_types::{Hover, HoverContents, Location, MarkupContent, MarkupKind};

/// Of the things that hold `offset`, or else end at it, the narrowest.
fn at<T>(offset: usize, things: impl Iterator<Item = (Span, T)>) -> Option<(Span, T)> {
    let touching =
        things.filter(|(span, _)| span.contains(Span { file: FileId::ROOT, start: offset, end: offset }));
    touching.min_by_key(|(span, _)| (span.end == offset, span.end - span.start))
}

impl Document {
    /// A use of a name, or its declaration.
    fn mention(&self, offset: usize) -> Option<(Span, Mention)> {
        let scope = &self.resolved.scope;
        let names = scope.name_spans.iter().map(|(name, &span)| {
            (
                span,
                scope
                    .segments
                    .find(name)
                    .map_or(Mention::Class(name.clone()), |segment| Mention::Segment(name.clone(), segment)),
            )
        });
        let features = scope.feature_spans.iter().map(|(name, &span)| (span, Mention::Feature(name.clone())));
        at(offset, scope.mentions.iter().cloned().chain(names).chain(features))
    }

    fn members(&self, atom: &Atom) -> String {
        let segments = &self.resolved.scope.segments;
        let members: Vec<_> = self
            .resolved
            .inventory
            .alphabet
            .iter()
            .filter(|&segment| atom.admits(segment, segments))
            .collect();
        let more = if members.len() > 100 { " …" } else { "" };
        format!(
            "{} in the inventory: {}{more}",
            counted(members.len(), "member"),
            segments.spaced(&members[..members.len().min(100)])
        )
    }

    fn describe(&self, mention: &Mention) -> Option<String> {
        let scope = &self.resolved.scope;
        let (segments, features) = (&scope.segments, &scope.segments.features);
        Some(match mention {
            Mention::Segment(_, segment) => match segments.bundle(*segment) {
                Some(bundle) => format!("segment {} = {}", segments.name(*segment), features.show(bundle)),
                None => format!("symbol {}, without features", segments.name(*segment)),
            },
            Mention::Class(name) => {
                let class = scope.classes.get(name)?;
                let members =
                    class.atom().map(|atom| format!("\n{}", self.members(&atom))).unwrap_or_default();
                format!("class {} = {}{members}", class.name.text, self.sources().excerpt(class.definition))
            }
            Mention::Feature(name) => match features.find(name) {
                Some(feature) => format!("feature {}", features.name(feature)),
                None => format!(
                    "group {name} = {}",
                    scope.groups.get(name)?.iter().map(|f| features.name(f)).collect::<Vec<_>>().join(" ")
                ),
            },
        })
    }

    pub fn hover(&self, offset: usize) -> Option<Hover> {
        let named = self.mention(offset).and_then(|(span, mention)| {
            Some((span, self.describe(&mention)?, matches!(mention, Mention::Feature(_))))
        });
        let class =
            at(offset, self.resolved.rules.iter().flat_map(Rule::atoms).map(|atom| (atom.span, atom)));
        let verdict = at(offset, self.analysis.iter().flat_map(|analysis| analysis.verdicts.iter().cloned()));
        let (span, text) = match (named, class) {
            (Some((_, text, true)), Some((span, atom))) => {
                (span, format!("{text}\n{} has {}", self.sources().excerpt(span), self.members(atom)))
            }
            (Some((span, text, _)), _) => (span, text),
            (None, class) => verdict.or(class.map(|(span, atom)| (span, self.members(atom))))?,
        };
        let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::PlainText, value: text });
        Some(Hover { contents, range: Some(range(self.sources(), span)) })
    }

    pub fn definition(&self, offset: usize) -> Option<Location> {
        let scope = &self.resolved.scope;
        let declared = match self.mention(offset) {
            Some((_, Mention::Segment(name, _) | Mention::Class(name))) => scope.name_spans.get(&name),
            Some((_, Mention::Feature(name))) => scope.feature_spans.get(&name),
            None => scope
                .rule_spans
                .get(at(offset, self.resolved.expectations.iter().map(|e| (e.span, &e.rule)))?.1.as_ref()?),
        };
        self.location(*declared?)
    }
}
