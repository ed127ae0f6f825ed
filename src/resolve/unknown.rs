//! What a name that is not declared was probably meant as.

use super::mistake::{Likely, UnknownName};
use super::scope::{Scope, span_within};
use crate::diagnostic::Span;
use crate::phonology::Origin;
use crate::syntax::ast::Name;
use crate::text::{closest, is_mark, lookalikes, nfc, shortened, with_carrier};
use unicode_segmentation::UnicodeSegmentation;

impl Scope {
    pub(super) fn unknown_name(&self, name: &Name, text: &str, start: usize) -> (Span, UnknownName) {
        let rest = &text[start..];
        let first = rest.graphemes(true).next().unwrap_or_default();
        let segments = self
            .segments
            .iter()
            .filter(|&s| self.segments.origin(s) == Origin::Declared)
            .map(|s| self.segments.name(s));
        let names = segments.chain(self.classes.values().map(|class| class.name.text.as_str()));
        // Each suggestion costs a pass over all names, so only the first errors get one.
        const SUGGESTIONS: usize = 50;
        let similar = (self.mistakes.len() < SUGGESTIONS).then(|| closest(&name.text, names)).flatten();
        let alike = first.chars().next().and_then(|typed| {
            let fits = |&other: &char| {
                let mended = format!("{}{other}{}", &text[..start], &rest[typed.len_utf8()..]);
                (0..=start).any(|from| {
                    mended
                        .get(from..)
                        .and_then(|t| self.length_of_name_at(t))
                        .is_some_and(|length| from + length > start)
                })
            };
            lookalikes(typed).find(fits).map(|meant| (typed, meant))
        });
        // A misspelled class is one mistake, however its letters happen to be cut.
        let as_whole = name.quoted
            || (alike.is_none() && (similar.is_some() || (start == 0 && !rest.starts_with(is_mark))));
        let (unknown, span) = match as_whole {
            true => (shortened(&name.text), name.span),
            false => (with_carrier(&nfc(first)), span_within(name, start, start + first.len())),
        };
        let likely = match (alike, similar) {
            (Some((_, '∅')), _) => Likely::Nothing,
            (Some((typed, meant)), _) => Likely::Lookalike { typed, meant },
            _ if ["Ø", "ø", "⌀"].contains(&rest) && start == 0 => Likely::Nothing,
            _ if rest == "0" => Likely::Star,
            _ if self.feature_spans.contains_key(text) => Likely::Feature(name.text.clone()),
            (_, Some(similar)) => Likely::Similar(similar.to_string()),
            _ if rest.starts_with(is_mark) => Likely::Diacritic(name.text.clone()),
            _ => Likely::Undeclared,
        };
        (span, UnknownName::InPattern { name: unknown, likely })
    }
}
