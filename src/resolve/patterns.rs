//! Written patterns to checked ones: runs are cut into names, and classes are written out.

use super::mistake::{BadClass, ClassUse, Likely, UnknownName};
use super::scope::{Mention, Scope};
use crate::diagnostic::Span;
use crate::fst::Symbol;
use crate::limits::{self, Excess};
use crate::phonology::{Atom, Bundle, Matcher, Origin, Pattern, Specification, Variable};
use crate::syntax::ast::{self, ItemKind, Name};
use crate::text::{closest, is_mark, lookalikes, nfc, nfd, shortened, with_carrier};
use unicode_segmentation::UnicodeSegmentation;

/// One item of a sequence, after runs are cut.
pub struct Part {
    pub pattern: Pattern,
    pub span: Span,
}

pub fn joined(mut patterns: Vec<Pattern>) -> Pattern {
    if patterns.len() == 1 { patterns.remove(0) } else { Pattern::Sequence(patterns) }
}

/// The graphemes of `name` that hold the bytes `start..end` of its NFD.
fn span_within(name: &Name, start: usize, end: usize) -> Span {
    let mut normal = 0;
    let mut covered = name.text.grapheme_indices(true).filter_map(|(at, grapheme)| {
        let before = normal;
        normal += nfd(grapheme).len();
        (before < end && start < normal)
            .then_some((name.span.start + at, name.span.start + at + grapheme.len()))
    });
    let whole = (name.span.start, name.span.end);
    let (start, end) = covered
        .next()
        .filter(|_| !name.quoted)
        .map_or(whole, |first| (first.0, covered.last().unwrap_or(first).1));
    Span { start, end, ..name.span }
}

impl Scope {
    pub fn sequence(&mut self, items: &[ast::Item]) -> Option<Pattern> {
        Some(joined(self.parts(items)?.into_iter().map(|part| part.pattern).collect()))
    }

    /// Reports every error among the items, not just the first.
    pub(super) fn parts(&mut self, items: &[ast::Item]) -> Option<Vec<Part>> {
        let resolved: Vec<Option<Vec<Part>>> = items.iter().map(|item| self.item(item)).collect();
        let parts: Vec<Part> =
            resolved.into_iter().collect::<Option<Vec<_>>>()?.into_iter().flatten().collect();
        if parts.iter().map(|part| part.pattern.size()).sum::<usize>() > limits::PATTERN_ITEMS {
            return self.fail(items[0].span, Excess::PatternItems);
        }
        Some(parts)
    }

    fn item(&mut self, item: &ast::Item) -> Option<Vec<Part>> {
        let span = item.span;
        let whole = |pattern| vec![Part { pattern, span }];
        let mut parts = match &item.kind {
            ItemKind::Names(name) => self.run(name)?,
            ItemKind::Bundle(bundle) if bundle.values.is_empty() => {
                whole(Pattern::Atom(Atom::of(Matcher::Any, bundle.span)))
            }
            ItemKind::Bundle(bundle) => whole(Pattern::Atom(Atom::of(
                Matcher::Features(Box::new(self.specification(bundle)?)),
                bundle.span,
            ))),
            ItemKind::List(members) => {
                let members: Vec<_> = members.iter().map(|member| self.sequence(&member.items)).collect();
                whole(Pattern::Choice(members.into_iter().collect::<Option<_>>()?))
            }
            ItemKind::Optional(inner) if item.starred => whole(self.sequence(&inner.items)?),
            ItemKind::Optional(inner) => whole(self.sequence(&inner.items)?.optional()),
            ItemKind::Reference(number) => whole(Pattern::Atom(Atom {
                capture: Some(Variable::Capture(*number)),
                ..Atom::of(Matcher::Any, span)
            })),
            ItemKind::Edge => whole(Pattern::Edge(span)),
            ItemKind::Nothing => whole(Pattern::NOTHING),
        };
        // In a run such as `VC*`, the capture and the star belong to the last name.
        let Part { mut pattern, span } = parts.pop()?;
        let span = span.to(item.span);
        if let Some(number) = item.capture {
            let Some(atom) = pattern.as_atom(span).filter(|atom| atom.capture.is_none()) else {
                return self.fail(span, BadClass::CaptureOfString(number));
            };
            pattern = Pattern::Atom(Atom { capture: Some(Variable::Capture(number)), ..atom });
        }
        if item.starred {
            pattern = Pattern::Star(Box::new(pattern), span);
        }
        parts.push(Part { pattern, span });
        Some(parts)
    }

    /// Cuts a run by longest match over all declared names. A quoted name is never cut.
    fn run(&mut self, name: &Name) -> Option<Vec<Part>> {
        let text = nfd(&name.text);
        if text == "0" && !name.quoted && !self.name_spans.contains_key("0") {
            return Some(vec![Part { pattern: Pattern::NOTHING, span: name.span }]);
        }
        let (mut parts, mut start) = (Vec::new(), 0);
        while start < text.len() || parts.is_empty() {
            let found =
                self.name_at(&text[start..]).filter(|found| !name.quoted || found.length == text.len());
            let Some(Found { base, marks, length }) = found else {
                let (span, unknown) = self.unknown_name(name, &text, start);
                return self.fail(span, unknown);
            };
            let span = span_within(name, start, start + length);
            parts.push(Part { pattern: self.named(base, &marks, span)?, span });
            start += length;
        }
        Some(parts)
    }

    /// The declared name that `text` starts with, and the diacritics after it.
    fn name_at<'a>(&self, text: &'a str) -> Option<Found<'a>> {
        let declared = |text: &'a str| {
            (1..=self.longest_name.min(text.len()))
                .rev()
                .filter_map(|end| text.get(..end))
                .find(|name| self.name_spans.contains_key(*name))
        };
        let base = declared(text)?;
        let mut found = Found { base, marks: Vec::new(), length: base.len() };
        let takes_marks = match self.classes.get(base) {
            Some(class) => {
                matches!(&class.pattern, Some(Pattern::Atom(atom)) if atom.specifications().count() == 1)
            }
            None => self.segments.find(base).is_some_and(|segment| self.segments.bundle(segment).is_some()),
        };
        let diacritics = &self.segments.diacritics;
        while takes_marks && declared(&text[found.length..]).is_none() {
            let Some(mark) = diacritics.iter().position(|d| text[found.length..].starts_with(&d.mark)) else {
                break;
            };
            found.length += diacritics[mark].mark.len();
            found.marks.push(mark);
        }
        Some(found)
    }

    /// Reports the item that goes over the limit, and silently refuses those after it.
    pub(super) fn count_items(&mut self, count: usize, span: Span) -> Option<()> {
        let was_within = self.items_used <= limits::GRAMMAR_ITEMS;
        self.items_used += count;
        if self.items_used <= limits::GRAMMAR_ITEMS {
            return Some(());
        }
        if was_within { self.fail(span, Excess::GrammarItems) } else { None }
    }

    fn named(&mut self, base: &str, marks: &[usize], span: Span) -> Option<Pattern> {
        let Some(class) = self.classes.get(base) else {
            self.count_items(1, span)?;
            let plain = self.segments.find(base)?;
            let segment =
                if marks.is_empty() { plain } else { self.segments.with_diacritics(plain, marks)? };
            self.mentions.push((span, Mention::Segment(base.to_string(), segment)));
            return Some(Pattern::Atom(Atom::of(Matcher::Segment(segment), span)));
        };
        self.mentions.push((span, Mention::Class(base.to_string())));
        if self.items_used > limits::GRAMMAR_ITEMS {
            return None;
        }
        let mut pattern = class.pattern.clone()?;
        self.count_items(pattern.size(), span)?;
        pattern.edit(&mut |part| match part {
            Pattern::Atom(Atom { span: written, .. })
            | Pattern::Edge(written)
            | Pattern::Star(_, written) => *written = span,
            _ => {}
        });
        if let Pattern::Atom(Atom { options, .. }) = &mut pattern
            && let [Matcher::Features(specification)] = &mut options[..]
        {
            let Specification { fixed, .. } = &mut **specification;
            *fixed =
                marks.iter().fold(*fixed, |fixed, &mark| fixed.then(self.segments.diacritics[mark].change));
        }
        Some(pattern)
    }

    fn unknown_name(&self, name: &Name, text: &str, start: usize) -> (Span, UnknownName) {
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
                        .and_then(|t| self.name_at(t))
                        .is_some_and(|found| from + found.length > start)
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

    /// A name that must be one segment, perhaps with diacritics.
    pub fn one_segment(&mut self, name: &Name) -> Option<Symbol> {
        let parts = self.run(name)?;
        if let [Part { pattern: Pattern::Atom(atom), .. }] = &parts[..]
            && let [Matcher::Segment(segment)] = atom.options[..]
        {
            return Some(segment);
        }
        self.fail(name.span, UnknownName::NotOneSegment(name.text.clone()))
    }

    pub(super) fn bundle_of(&mut self, name: &Name) -> Option<Bundle> {
        let segment = self.one_segment(name)?;
        Some(self.segments.bundle(segment).unwrap_or_default())
    }

    /// A class of single segments without variables.
    pub fn single_class(&mut self, written: &ast::Sequence, needed_for: ClassUse) -> Option<Atom> {
        let atom = self.sequence(&written.items)?.as_atom(written.span);
        atom.filter(|atom| atom.variables().next().is_none())
            .or_else(|| self.fail(written.span, BadClass::NotSingleSegments(needed_for)))
    }
}

struct Found<'a> {
    base: &'a str,
    marks: Vec<usize>,
    length: usize,
}
