//! Checks that a clause's variables are bound, and used for one kind of thing each.

use super::mistake::{Checked, Unbound, VariableClash, fault};
use super::runs::Part;
use crate::diagnostic::Span;
use crate::limits::{self, Excess};
use crate::phonology::{Agreement, Atom, Clause, Matcher, Pattern, Variable};
use crate::syntax::ast::{self, ItemKind};
use std::collections::{BTreeMap, BTreeSet};

/// The variables that are bound however the pattern matches.
fn always_bound(pattern: &Pattern) -> BTreeSet<Variable> {
    match pattern {
        Pattern::Atom(atom) | Pattern::Syllable(atom) => always_bound_by(atom),
        Pattern::Edge(..) | Pattern::Boundary(_) | Pattern::Star(..) => BTreeSet::new(),
        Pattern::Sequence(parts) => parts.iter().flat_map(always_bound).collect(),
        Pattern::Choice(options) => common(options.iter().map(always_bound)),
    }
}

fn always_bound_by(atom: &Atom) -> BTreeSet<Variable> {
    let of = |option: &Matcher| {
        let values = option
            .parts()
            .filter_map(|part| if let Matcher::Features(values) = part { Some(values) } else { None });
        values.flat_map(|values| &values.variables).map(|used| used.0).collect()
    };
    common(atom.options.iter().map(of)).into_iter().chain(atom.capture).collect()
}

fn common(sets: impl Iterator<Item = BTreeSet<Variable>>) -> BTreeSet<Variable> {
    sets.reduce(|a, b| &a & &b).unwrap_or_default()
}

fn captures(items: &[ast::Item], number: u32) -> bool {
    items.iter().any(|item| match &item.kind {
        _ if item.capture == Some(number) => true,
        ItemKind::List(members) => members.iter().any(|member| captures(&member.items, number)),
        ItemKind::Optional(inner) | ItemKind::Group(inner) => captures(&inner.items, number),
        _ => false,
    })
}

pub fn check_variables(clause: &Clause, output: &[Part], written: &ast::Clause) -> Checked<()> {
    let output_atoms = || output.iter().flat_map(|part| part.pattern.atoms());
    check_kinds(clause.atoms().chain(output_atoms()), clause.span)?;
    let sides = written
        .environments
        .iter()
        .chain(written.outer.as_deref())
        .chain(&written.exceptions)
        .flat_map(|e| [&e.left, &e.right]);
    let is_captured =
        |number| sides.clone().chain([&written.target.items]).any(|items| captures(items, number));
    for atom in clause.atoms().chain(output_atoms()) {
        if let Some(Variable::Capture(number)) =
            atom.capture.filter(|_| matches!(atom.options[..], [Matcher::Any]))
            && !is_captured(number)
        {
            return fault(atom.span, Unbound::NeverCaptured(number));
        }
    }
    let by_context =
        common(clause.environments.iter().map(|e| &always_bound(&e.left) | &always_bound(&e.right)));
    for replacement in &clause.replacements {
        let bound: BTreeSet<Variable> =
            replacement.target.iter().flat_map(always_bound_by).chain(by_context.clone()).collect();
        let mut used = replacement.output.iter().flat_map(|output| {
            let in_values = output.values().into_iter().flat_map(|values| &values.variables);
            in_values.map(|used| used.0).chain(output.capture())
        });
        if let Some(variable) = used.find(|variable| !bound.contains(variable)) {
            let uses = |atom: &&Atom| atom.variables().any(|used| used == variable);
            let span = output_atoms().find(uses).map_or(written.output.span, |atom| atom.span);
            let is_mentioned = clause.atoms().any(|atom| uses(&atom));
            return fault(
                span,
                if is_mentioned { Unbound::Sometimes(variable) } else { Unbound::Never(variable) },
            );
        }
    }
    Ok(())
}

/// A variable stands for a sign throughout, or for one and the same group.
fn check_kinds<'a>(atoms: impl Iterator<Item = &'a Atom>, clause: Span) -> Checked<()> {
    let mut kinds = BTreeMap::new();
    for atom in atoms {
        kinds.extend(atom.capture.map(|variable| (variable, (None, atom.span))));
        for &(variable, agreement) in atom.specifications().flat_map(|specification| &specification.variables)
        {
            let group = matches!(agreement, Agreement::Group(_)).then(|| agreement.features());
            let (first_group, first_span) = *kinds.entry(variable).or_insert((group, atom.span));
            if first_group != group {
                return fault(atom.span, VariableClash { variable, first: first_span });
            }
        }
    }
    if kinds.len() > limits::VARIABLES {
        return fault(clause, Excess::Variables);
    }
    Ok(())
}
