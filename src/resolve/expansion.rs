//! SPE's abbreviations, written out: angle brackets, and the parentheses of a disjunctive rule.

use crate::limits;
use crate::phonology::{self, Pattern};
use crate::syntax::ast::{Clause, Environment, Item, ItemKind, Sequence};

/// The lists of items in a clause, with or without those of its exceptions.
fn lists_of(clause: &mut Clause, with_exceptions: bool) -> Vec<&mut Vec<Item>> {
    let environments = clause
        .environments
        .iter_mut()
        .chain(clause.outer.as_deref_mut())
        .chain(clause.exceptions.iter_mut().filter(|_| with_exceptions));
    let contexts = environments.flat_map(|Environment { left, right, .. }| [left, right]);
    [&mut clause.target.items, &mut clause.output.items].into_iter().chain(contexts).collect()
}

/// The clause with all that stands in angle brackets, and then with none of it.
pub fn angle_expansions(written: &Clause) -> Vec<Clause> {
    let mut has_angles = false;
    let mut expand = |is_kept| {
        let mut clause = written.clone();
        lists_of(&mut clause, true)
            .into_iter()
            .for_each(|items| open_angles(items, is_kept, &mut has_angles));
        (clause, has_angles)
    };
    match expand(true) {
        (all, true) => vec![all, expand(false).0],
        (plain, false) => vec![plain],
    }
}

fn open_angles(items: &mut Vec<Item>, is_kept: bool, found: &mut bool) {
    let first = items.first().map(|item| item.span);
    for mut item in std::mem::take(items) {
        match &mut item.kind {
            ItemKind::Angled(inner) => {
                *found = true;
                open_angles(&mut inner.items, is_kept, found);
                items.extend(inner.items.drain(..).filter(|_| is_kept));
                continue;
            }
            ItemKind::Bundle(bundle) => {
                *found |= bundle.values.iter().any(|value| value.is_angled);
                bundle.values.retain(|value| is_kept || !value.is_angled);
            }
            ItemKind::List(members) => {
                members.iter_mut().for_each(|member| open_angles(&mut member.items, is_kept, found))
            }
            ItemKind::Optional(inner) | ItemKind::Group(inner) => {
                open_angles(&mut inner.items, is_kept, found)
            }
            _ => {}
        }
        items.push(item);
    }
    if let Some(span) = first.filter(|_| items.is_empty()) {
        items.push(Item { kind: ItemKind::Nothing, capture: None, starred: false, span });
    }
}

/// Each way of keeping or leaving out what stands in parentheses, those that keep the earlier first.
/// Exceptions stay whole. `None` if there are too many.
pub fn parenthesis_expansions(written: &Clause) -> Option<Vec<Clause>> {
    let mut clause = written.clone();
    let choices = product(lists_of(&mut clause, false).into_iter().map(|items| sequences(items)))?;
    let filled = |lists: Vec<Vec<Item>>| {
        lists_of(&mut clause, false).into_iter().zip(lists).for_each(|(items, chosen)| *items = chosen);
        clause.clone()
    };
    Some(choices.into_iter().map(filled).collect())
}

fn product<T: Clone>(mut factors: impl Iterator<Item = Option<Vec<T>>>) -> Option<Vec<Vec<T>>> {
    factors.try_fold(vec![Vec::new()], |mut starts, ends| {
        let ends = ends.filter(|ends| starts.len() * ends.len() <= limits::EXPANSIONS)?;
        if let [only] = &ends[..] {
            starts.iter_mut().for_each(|start| start.push(only.clone()));
            return Some(starts);
        }
        Some(
            starts
                .iter()
                .flat_map(|start| ends.iter().map(|end| [&start[..], std::slice::from_ref(end)].concat()))
                .collect(),
        )
    })
}

fn sequences(items: &[Item]) -> Option<Vec<Vec<Item>>> {
    product(items.iter().map(|item| {
        let within = |inner: &Sequence| {
            Some(
                sequences(&inner.items)?
                    .into_iter()
                    .map(|items| Sequence { items, span: inner.span })
                    .collect::<Vec<_>>(),
            )
        };
        let kinds = match &item.kind {
            kind if item.starred => vec![kind.clone()],
            ItemKind::Optional(inner) => {
                within(inner)?.into_iter().map(ItemKind::Group).chain([ItemKind::Nothing]).collect()
            }
            ItemKind::Angled(inner) => within(inner)?.into_iter().map(ItemKind::Angled).collect(),
            ItemKind::List(members) => {
                product(members.iter().map(within))?.into_iter().map(ItemKind::List).collect()
            }
            kind => vec![kind.clone()],
        };
        Some(kinds.into_iter().map(|kind| Item { kind, ..*item }).collect())
    }))
}

/// The length by which expansions are ordered. A starred item counts once.
pub fn width(clause: &phonology::Clause) -> usize {
    fn of(pattern: &Pattern) -> usize {
        match pattern {
            Pattern::Atom(_) | Pattern::Edge(..) | Pattern::Syllable(_) | Pattern::Star(..) => 1,
            Pattern::Boundary(_) => 0,
            Pattern::Sequence(parts) => parts.iter().map(of).sum(),
            Pattern::Choice(options) => options.iter().map(of).max().unwrap_or(0),
        }
    }
    let target = clause.replacements.iter().map(|replacement| replacement.target.len()).max().unwrap_or(0);
    target
        + clause
            .environments
            .iter()
            .map(|environment| of(&environment.left) + of(&environment.right))
            .sum::<usize>()
}
