//! Completion. Each item says what it replaces, since editors disagree about where a word starts.

use super::document::Document;
use super::position::range;
use crate::diagnostic::{FileId, Span};
use crate::phonology::Origin;
use crate::resolve::STDLIB;
use crate::syntax::{STATEMENT_KEYWORDS, is_plain_name};
use lsp_types::{CompletionItem, CompletionItemKind as Kind, CompletionTextEdit, TextEdit};

fn item(label: &str, kind: Kind, detail: Option<String>) -> CompletionItem {
    CompletionItem { label: label.to_string(), kind: Some(kind), detail, ..CompletionItem::default() }
}

fn items<'a>(labels: impl IntoIterator<Item = &'a str>, kind: Kind) -> Vec<CompletionItem> {
    labels.into_iter().map(|label| item(label, kind, None)).collect()
}

fn after_last(text: &str, separates: impl Fn(char) -> bool) -> &str {
    text.rsplit(|c: char| c.is_whitespace() || separates(c)).next().unwrap_or_default()
}

/// The part of a feature's name that ends `before`, without its sign or variable.
fn typed_feature(before: &str) -> &str {
    let typed = after_last(before, |c| "[{,+-−=".contains(c));
    typed.strip_prefix(|c| c == '0' || ('α'..='ω').contains(&c)).unwrap_or(typed)
}

fn typed_name(before: &str) -> &str {
    let in_quotes = before.rfind('"').filter(|_| before.matches('"').count() % 2 == 1);
    in_quotes.map_or_else(
        || after_last(before, |c| "[]{}(),/|*₀#:=>→∅\"".contains(c)).trim_start_matches('_'),
        |at| &before[at..],
    )
}

impl Document {
    fn features(&self) -> Vec<CompletionItem> {
        let scope = &self.resolved.scope;
        items(
            scope.segments.features.all_names().into_iter().chain(scope.groups.keys().map(String::as_str)),
            Kind::PROPERTY,
        )
    }

    fn names(&self) -> Vec<CompletionItem> {
        let (scope, segments) = (&self.resolved.scope, &self.resolved.scope.segments);
        let classes = scope.classes.values().map(|class| {
            item(&class.name.text, Kind::CLASS, Some(self.sources().excerpt(class.definition).to_string()))
        });
        let declared =
            segments.iter().filter(|&segment| segments.origin(segment) != Origin::Unnamed).map(|segment| {
                let name = segments.name(segment);
                let label = if is_plain_name(name) { name.to_string() } else { format!("\"{name}\"") };
                item(
                    &label,
                    Kind::CONSTANT,
                    segments.bundle(segment).map(|bundle| segments.features.show(bundle)),
                )
            });
        classes.chain(declared).collect()
    }

    pub fn completions(&self, offset: usize) -> Vec<CompletionItem> {
        let line = self.sources().line_bytes(FileId::ROOT, self.sources().line_of(FileId::ROOT, offset));
        let before = &self.sources().text(FileId::ROOT)[line.start..offset];
        let word = after_last(before, |_| false);
        let earlier: Vec<&str> = before[..before.len() - word.len()].split_whitespace().collect();
        let keywords = |names: &[&str]| items(names.iter().copied(), Kind::KEYWORD);
        let wants_features = before.rfind('[') > before.rfind(']')
            || (earlier.first() == Some(&"out") && before.rfind('{') > before.rfind('}'));
        let (offered, typed) = match earlier[..] {
            _ if before.contains("//") => (Vec::new(), ""),
            _ if wants_features => (self.features(), typed_feature(before)),
            [] => {
                let search_parts = keywords(&["inr", "trm", "dir", "out", "cnd"]);
                ([keywords(STATEMENT_KEYWORDS), search_parts, self.names()].concat(), typed_name(before))
            }
            ["use"] => (items(STDLIB.iter().map(|module| module.0), Kind::MODULE), word),
            ["expect"] => {
                let rules = self.resolved.rules.iter().map(|rule| rule.name.as_str());
                (items(rules.chain(["cascade"]), Kind::FUNCTION), word)
            }
            ["expect", _] => (keywords(&["isl", "left-osl", "right-osl", "nonlocal"]), word),
            ["rule", name] if !name.ends_with(':') => (keywords(&["simultaneous", "ltr", "rtl", "on"]), word),
            ["dir"] => (keywords(&["left", "right"]), word),
            ["group", ..] => (self.features(), typed_feature(before)),
            _ => (self.names(), typed_name(before)),
        };
        let range =
            range(self.sources(), Span { file: FileId::ROOT, start: offset - typed.len(), end: offset });
        let replacing = |item: CompletionItem| CompletionItem {
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, item.label.clone()))),
            ..item
        };
        offered.into_iter().map(replacing).collect()
    }
}
