//! Written patterns to checked ones.

use super::mistake::{BadClass, ClassUse};
use super::runs::Part;
use super::scope::Scope;
use crate::diagnostic::Span;
use crate::limits::{self, Excess};
use crate::phonology::{Atom, Matcher, Pattern, Variable};
use crate::syntax::ast::{self, ItemKind};

pub fn joined(mut patterns: Vec<Pattern>) -> Pattern {
    if patterns.len() == 1 { patterns.remove(0) } else { Pattern::Sequence(patterns) }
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

    /// Reports the item that goes over the limit, and silently refuses those after it.
    pub(super) fn count_items(&mut self, count: usize, span: Span) -> Option<()> {
        let was_within = self.items_used <= limits::GRAMMAR_ITEMS;
        self.items_used += count;
        if self.items_used <= limits::GRAMMAR_ITEMS {
            return Some(());
        }
        if was_within { self.fail(span, Excess::GrammarItems) } else { None }
    }

    /// A class of single segments without variables.
    pub fn single_class(&mut self, written: &ast::Sequence, needed_for: ClassUse) -> Option<Atom> {
        let atom = self.sequence(&written.items)?.as_atom(written.span);
        atom.filter(|atom| atom.variables().next().is_none())
            .or_else(|| self.fail(written.span, BadClass::NotSingleSegments(needed_for)))
    }
}
