//! Shorthands for the parts of a syntax tree that has no text yet.

use crate::diagnostic::Span;
use crate::syntax::ast::{Bundle, Clause, Environment, Item, ItemKind, Name, Sequence, Sign, Value};

/// It is printed as it is.
pub fn name(text: &str) -> Name {
    Name { text: text.to_string(), span: Span::default(), quoted: false }
}

pub fn quoted(text: &str) -> Name {
    Name { quoted: true, ..name(text) }
}

pub fn item(kind: ItemKind) -> Item {
    Item { kind, capture: None, starred: false, span: Span::default() }
}

pub fn named(name: Name) -> Item {
    item(ItemKind::Names(name))
}

/// No items are `∅`.
pub fn sequence(items: Vec<Item>) -> Sequence {
    Sequence {
        items: if items.is_empty() { vec![item(ItemKind::Nothing)] } else { items },
        span: Span::default(),
    }
}

pub fn list(members: impl IntoIterator<Item = Vec<Item>>) -> Item {
    item(ItemKind::List(members.into_iter().map(sequence).collect()))
}

/// One member stands without braces.
pub fn any_of(mut members: Vec<Vec<Item>>) -> Vec<Item> {
    if members.len() == 1 { members.remove(0) } else { vec![list(members)] }
}

pub fn optional(items: Vec<Item>) -> Item {
    item(ItemKind::Optional(sequence(items)))
}

/// `is_one` says that the items are one, and no run of several names.
pub fn starred(mut items: Vec<Item>, is_one: bool) -> Item {
    let only = items.pop_if(|last| is_one && !last.starred && last.span == Span::default());
    match only {
        Some(only) if items.is_empty() => Item { starred: true, ..only },
        last => Item { starred: true, ..optional(items.into_iter().chain(last).collect()) },
    }
}

/// From `least` to `most` copies, or to any number.
pub fn repeated(items: Vec<Item>, is_one: bool, least: usize, most: Option<usize>) -> Vec<Item> {
    let further = match most {
        None => vec![starred(items.clone(), is_one)],
        Some(most) => vec![optional(items.clone()); most - least],
    };
    std::iter::repeat_n(items, least).flatten().chain(further).collect()
}

/// The two are printed without a space between them.
pub fn touching(items: [Item; 2]) -> Vec<Item> {
    (1..)
        .zip(items)
        .map(|(start, item)| Item { span: Span { start, end: start + 1, ..Span::default() }, ..item })
        .collect()
}

pub fn value(sign: Option<Sign>, feature: Name) -> Value {
    Value { is_negated: false, sign, variable: None, feature, is_angled: false, span: Span::default() }
}

pub fn negated(value: Value) -> Value {
    Value { is_negated: true, ..value }
}

/// `None` is "unspecified".
pub fn sign(value: Option<bool>) -> Option<Sign> {
    Some(value.map_or(Sign::Zero, |is_plus| if is_plus { Sign::Plus } else { Sign::Minus }))
}

pub fn bundle(values: Vec<Value>) -> Bundle {
    Bundle { values, span: Span::default() }
}

pub fn brackets(values: Vec<Value>) -> Item {
    item(ItemKind::Bundle(bundle(values)))
}

pub fn environment(left: Vec<Item>, right: Vec<Item>) -> Environment {
    Environment { left, focus: Span::default(), right }
}

pub fn clause(target: Vec<Item>, output: Vec<Item>) -> Clause {
    let (target, output, span) = (sequence(target), sequence(output), Span::default());
    Clause { target, output, environments: Vec::new(), outer: None, exceptions: Vec::new(), span }
}

/// An empty environment is left unsaid.
pub fn between(left: Vec<Item>, right: Vec<Item>, clause: Clause) -> Clause {
    let is_empty = left.is_empty() && right.is_empty();
    Clause { environments: Vec::from_iter((!is_empty).then(|| environment(left, right))), ..clause }
}

/// How many items and values there are in all.
pub fn size(items: &[Item]) -> usize {
    let inner = |item: &Item| match &item.kind {
        ItemKind::List(members) => members.iter().map(|member| size(&member.items)).sum(),
        ItemKind::Optional(inner) => size(&inner.items),
        ItemKind::Bundle(bundle) => bundle.values.len(),
        _ => 0,
    };
    items.iter().map(|item| 1 + inner(item)).sum()
}
