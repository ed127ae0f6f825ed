//! The items of a written clause, each with where it stands.

use crate::diagnostic::Span;
use crate::syntax::ast::{Clause, Item, ItemKind, Name};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Target,
    Output,
    Context,
}

pub struct ClauseItem<'a> {
    pub item: &'a Item,
    pub role: Role,
    /// The item that stands tight before it.
    pub after: Option<Span>,
    /// Whether it is the first item of a left context, or the last of a right one.
    pub is_outermost: bool,
}

impl<'a> ClauseItem<'a> {
    /// Its name, or run of names, unless that is in quotes.
    pub fn plain_name(&self) -> Option<&'a Name> {
        match &self.item.kind {
            ItemKind::Names(name) if !name.quoted => Some(name),
            _ => None,
        }
    }
}

/// Every item in the order of the text, with those inside lists and parentheses.
pub fn items_of(clause: &Clause) -> Vec<ClauseItem<'_>> {
    let mut found = Vec::new();
    add(&clause.target.items, Role::Target, None, &mut found);
    add(&clause.output.items, Role::Output, None, &mut found);
    for environment in clause.environments.iter().chain(clause.outer.as_deref()).chain(&clause.exceptions) {
        add(&environment.left, Role::Context, Some(0), &mut found);
        add(&environment.right, Role::Context, environment.right.len().checked_sub(1), &mut found);
    }
    found
}

fn add<'a>(items: &'a [Item], role: Role, outermost: Option<usize>, found: &mut Vec<ClauseItem<'a>>) {
    for (index, item) in items.iter().enumerate() {
        let after =
            items[..index].last().map(|before| before.span).filter(|before| before.end == item.span.start);
        found.push(ClauseItem { item, role, after, is_outermost: outermost == Some(index) });
        match &item.kind {
            ItemKind::List(members) => {
                members.iter().for_each(|member| add(&member.items, role, None, found))
            }
            ItemKind::Optional(inner) | ItemKind::Angled(inner) => add(&inner.items, role, None, found),
            _ => {}
        }
    }
}
