//! Written patterns to checked ones.

use super::mistake::{BadClass, BadValue, ClassUse, Malformed};
use super::runs::{Part, PartKind};
use super::scope::Scope;
use crate::diagnostic::Span;
use crate::limits::{self, Excess};
use crate::phonology::{Atom, Domain, Matcher, Pattern, Variable};
use crate::syntax::ast::{self, ItemKind};
use crate::text::Property;

fn joined(parts: Vec<Part>) -> Pattern {
    Pattern::joined(parts.into_iter().map(|part| part.pattern).collect())
}

impl Scope {
    pub fn sequence(&mut self, items: &[ast::Item]) -> Option<Pattern> {
        Some(joined(self.parts(items)?))
    }

    /// Reports every error among the items, not just the first.
    pub(super) fn parts(&mut self, items: &[ast::Item]) -> Option<Vec<Part>> {
        let (mut parts, mut is_sound) = (Vec::new(), true);
        for (index, item) in items.iter().enumerate() {
            let touches = index > 0 && items[index - 1].span.end == item.span.start;
            is_sound &= self.item(item, touches, &mut parts).is_some();
        }
        is_sound.then_some(())?;
        self.refuse_bare_values(items)?;
        self.doubt_neighbours(&parts);
        if parts.iter().map(|part| part.pattern.size()).sum::<usize>() > limits::PATTERN_ITEMS {
            return self.fail(items[0].span, Excess::PatternItems);
        }
        Some(parts)
    }

    /// Adds to `parts`. If the item `touches` the one before, it may start with that one's count.
    fn item(&mut self, item: &ast::Item, touches: bool, parts: &mut Vec<Part>) -> Option<()> {
        let span = item.span;
        let pattern = match &item.kind {
            ItemKind::Names(name) => {
                self.run(name, touches, parts)?;
                None
            }
            ItemKind::Bundle(bundle) => Some(self.bracketed(bundle)?),
            ItemKind::List(members) if members.len() == 1 => {
                let string = self.parts(&members[0].items)?;
                self.doubt_list(item, &string);
                let is_string = string.len() > 1 && self.ends_in_comma(item);
                Some(if is_string { joined(string) } else { Pattern::Choice(vec![joined(string)]) })
            }
            ItemKind::List(members) => {
                let members: Vec<_> = members.iter().map(|member| self.sequence(&member.items)).collect();
                Some(Pattern::Choice(members.into_iter().collect::<Option<_>>()?))
            }
            ItemKind::Optional(inner) if !item.starred => Some(self.sequence(&inner.items)?.optional()),
            ItemKind::Optional(inner) | ItemKind::Angled(inner) | ItemKind::Group(inner) => {
                Some(self.sequence(&inner.items)?)
            }
            ItemKind::Property(name) => match Property::named(&name.text) {
                Some(property) => Some(Pattern::Atom(Atom::of(Matcher::Property(property), span))),
                None => return self.fail(span, Malformed::Property(name.text.clone())),
            },
            ItemKind::Reference(number) => Some(Pattern::Atom(Atom {
                capture: Some(Variable::Capture(*number)),
                ..Atom::of(Matcher::Any, span)
            })),
            ItemKind::Edge => Some(match parts.pop_if(|last| touches && last.kind == PartKind::Edge) {
                Some(first) => Pattern::Edge(first.span.to(span), Domain::Phrase),
                None => Pattern::Edge(span, Domain::Word),
            }),
            ItemKind::Nothing => Some(Pattern::NOTHING),
        };
        let kind = match (&item.kind, &pattern) {
            (ItemKind::Bundle(_), _) => PartKind::Bundle,
            (ItemKind::Edge, Some(Pattern::Edge(..))) if !item.starred => PartKind::Edge,
            _ => PartKind::Other,
        };
        parts.extend(pattern.map(|pattern| Part { pattern, span, kind }));
        // In a run such as `VC*`, the capture and the star belong to the last name.
        let Part { mut pattern, span, kind } = parts.pop()?;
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
        parts.push(Part { pattern, span, kind });
        Some(())
    }

    /// Values, and perhaps classes that the segment must be in as well: `[V +long]`. With `σ`, that segment is a
    /// syllable's head.
    fn bracketed(&mut self, bundle: &ast::Bundle) -> Option<Pattern> {
        let (negated, values): (Vec<_>, _) =
            bundle.values.iter().cloned().partition(|value| value.is_negated);
        let (classes, values) =
            self.classes_and_values(&ast::Bundle { values, span: bundle.span }, !negated.is_empty());
        let excluded: Vec<_> = negated.into_iter().map(|value| self.excluded(value)).collect();
        let values = match values.values.is_empty() {
            true => Some(Matcher::Any),
            false => self.specification(&values).map(|values| Matcher::Features(Box::new(values))),
        };
        let (signs, classes): (Vec<_>, Vec<_>) =
            classes.into_iter().partition(|name| self.syllable_sign_at(&name.text).is_some());
        let (values, excluded) = (values?, excluded.into_iter().collect::<Option<Vec<_>>>()?.concat());
        let mut options =
            vec![if excluded.is_empty() { values } else { values.and(&Matcher::Not(excluded.into())) }];
        for name in classes {
            let mut parts = Vec::new();
            self.run(&name, false, &mut parts)?;
            let class = self.as_class(&joined(parts), name.span, ClassUse::InBrackets)?;
            let size: usize = options.iter().map(|option| option.parts().count()).sum();
            if size * class.options.len() > limits::PATTERN_ITEMS
                || options[0].required().count() > limits::NESTING
            {
                return self.fail(bundle.span, Excess::PatternItems);
            }
            self.count_items(size * class.options.len(), bundle.span)?;
            options = class
                .options
                .iter()
                .flat_map(|member| options.iter().map(|option| member.and(option)))
                .collect();
        }
        if !signs.is_empty() {
            return Some(Pattern::Syllable(Atom { options, capture: None, span: bundle.span }));
        }
        let mut members: Vec<_> =
            options.into_iter().map(|option| Pattern::Atom(Atom::of(option, bundle.span))).collect();
        Some(if members.len() == 1 { members.remove(0) } else { Pattern::Choice(members) })
    }

    /// What a `!` rules out: a value, a segment, or the members of a class.
    fn excluded(&mut self, value: ast::Value) -> Option<Vec<Matcher>> {
        let (span, name) = (value.span, value.feature.clone());
        if let Some(variable) = value.variable {
            return self.fail(span, BadValue::NegatedVariable(Variable::Greek(variable)));
        }
        if value.sign.is_some() {
            let values = self.specification(&ast::Bundle {
                values: vec![ast::Value { is_negated: false, ..value }],
                span,
            })?;
            return Some(vec![Matcher::Features(Box::new(values))]);
        }
        let mut parts = Vec::new();
        self.run(&name, false, &mut parts)?;
        Some(self.as_class(&joined(parts), name.span, ClassUse::InBrackets)?.options)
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
        let pattern = self.sequence(&written.items)?;
        self.as_class(&pattern, written.span, needed_for)
    }

    pub(super) fn as_class(&mut self, pattern: &Pattern, span: Span, needed_for: ClassUse) -> Option<Atom> {
        let atom = pattern.as_atom(span).filter(|atom| atom.variables().next().is_none());
        atom.or_else(|| self.fail(span, BadClass::NotSingleSegments(needed_for)))
    }
}
