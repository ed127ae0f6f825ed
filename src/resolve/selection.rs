//! What a `ranked` or `consuming` rule cannot have.

use super::mistake::{Checked, Malformed, Unselectable, fault};
use crate::diagnostic::Span;
use crate::phonology::{Block, Clause, Mode, Modifier, Pattern, Place, Rewrite, Segments};

pub fn check_selection(rule: &Rewrite, name: Span, segments: &Segments) -> Checked<()> {
    let Some(selection) = rule.selection() else { return Ok(()) };
    let refuse = |span, what| fault(span, Malformed::Selection(selection, what));
    let clashes = |other: &&Modifier| {
        **other != selection && matches!(other, Modifier::Optional | Modifier::Ranked | Modifier::Consuming)
    };
    if let Some(other) = rule.modifiers.iter().find(clashes) {
        return refuse(name, Unselectable::Word(other.keyword()));
    }
    if rule.mode != Mode::Simultaneous {
        return refuse(rule.mode_span, Unselectable::Word(rule.mode.keyword()));
    }
    let asks = |clause: &&Clause| {
        clause.is_on_syllable()
            || clause.atoms().chain(&rule.tier).any(|atom| atom.asks(segments) != Place::NONE)
            || clause.contexts().any(|context| context.asks(segments) != Place::NONE)
    };
    if let Some(clause) = rule.clauses.iter().find(asks) {
        return refuse(clause.span, Unselectable::Syllables);
    }
    if selection == Modifier::Ranked {
        return Ok(());
    }
    if let Some(clause) = rule.clauses.iter().find(|clause| clause.block > Block(0)) {
        return refuse(clause.span, Unselectable::Word("else"));
    }
    for part in rule.clauses.iter().flat_map(Clause::contexts).flat_map(Pattern::parts) {
        match part {
            Pattern::Atom(atom) if atom.variables().next().is_some() => {
                return refuse(atom.span, Unselectable::Variable);
            }
            Pattern::Star(inner, span) if !inner.needs_segment() => {
                return refuse(*span, Unselectable::EmptyRepetition);
            }
            _ => {}
        }
    }
    Ok(())
}
