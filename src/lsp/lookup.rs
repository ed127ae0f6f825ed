//! Hover, go to definition, and completion.

use super::document::Document;
use super::position::range;
use crate::diagnostic::{FileId, Span};
use crate::phonology::{Atom, Origin, Rule};
use crate::resolve::{Mention, STDLIB};
use crate::syntax::{STATEMENT_KEYWORDS, is_plain_name};
use crate::text::counted;
use serde_json::{Value, json};

/// The protocol's numbers for kinds of completion.
#[derive(Clone, Copy)]
enum Kind {
    Rule = 3,
    Class = 7,
    Module = 9,
    Feature = 10,
    Keyword = 14,
    Segment = 21,
}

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

    pub fn hover(&self, offset: usize) -> Option<Value> {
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
        Some(json!({"contents": {"kind": "plaintext", "value": text}, "range": range(self.sources(), span)}))
    }

    pub fn definition(&self, offset: usize) -> Option<Value> {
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

    pub fn completions(&self, offset: usize) -> Value {
        let scope = &self.resolved.scope;
        let line = self.sources().line_bytes(FileId::ROOT, self.sources().line_of(FileId::ROOT, offset));
        let before = &self.text()[line.start..offset];
        let mut words: Vec<&str> = before.split_whitespace().collect();
        words.truncate(
            words.len() - usize::from(!before.is_empty() && !before.ends_with(char::is_whitespace)),
        );
        let item = |label: &str, kind: Kind, detail: Option<String>| json!({"label": label, "kind": kind as u8, "detail": detail});
        let keywords =
            |names: &[&str]| names.iter().map(|name| item(name, Kind::Keyword, None)).collect::<Vec<_>>();
        let wants_features = before.rfind('[') > before.rfind(']')
            || (words.first() == Some(&"out") && before.rfind('{') > before.rfind('}'));
        let features = || {
            scope
                .segments
                .features
                .all_names()
                .into_iter()
                .chain(scope.groups.keys().map(String::as_str))
                .map(|name| item(name, Kind::Feature, None))
                .collect()
        };
        let names = || {
            let declared =
                scope.segments.iter().filter(|&segment| scope.segments.origin(segment) != Origin::Unnamed);
            let segments = declared.map(|segment| {
                let name = scope.segments.name(segment);
                let label = if is_plain_name(name) { name.to_string() } else { format!("\"{name}\"") };
                item(
                    &label,
                    Kind::Segment,
                    scope.segments.bundle(segment).map(|bundle| scope.segments.features.show(bundle)),
                )
            });
            let classes = scope.classes.values().map(|class| {
                item(
                    &class.name.text,
                    Kind::Class,
                    Some(self.sources().excerpt(class.definition).to_string()),
                )
            });
            classes.chain(segments).collect::<Vec<_>>()
        };
        Value::Array(match words[..] {
            _ if before.contains("//") => Vec::new(),
            _ if wants_features => features(),
            [] => [keywords(STATEMENT_KEYWORDS), keywords(&["inr", "trm", "dir", "out", "cnd"]), names()]
                .concat(),
            ["use"] => STDLIB.iter().map(|module| item(module.0, Kind::Module, None)).collect(),
            ["expect"] => self
                .resolved
                .rules
                .iter()
                .map(|rule| rule.name.as_str())
                .chain(["cascade"])
                .map(|name| item(name, Kind::Rule, None))
                .collect(),
            ["expect", _] => keywords(&["isl", "left-osl", "right-osl", "nonlocal"]),
            ["rule", name] if !name.ends_with(':') => keywords(&["simultaneous", "ltr", "rtl", "on"]),
            ["dir"] => keywords(&["left", "right"]),
            ["group", ..] => features(),
            _ => names(),
        })
    }
}
