//! A syntax tree as text, one statement to a line. `layout` then indents and wraps it.

use super::ast::{
    Bundle, Clause, Environment, Expression, Item, ItemKind, Name, Operand, Operator, SearchPart, Sign,
    Statement, Value,
};
use super::raw::written_name;
use crate::text::with_carrier;

pub fn printed(statement: &Statement) -> String {
    let listed = |keyword: &str, members: &[Name]| format!("{keyword} {}", names(members));
    let part =
        |lead: &str, text: Option<String>| text.map(|text| lead.to_string() + &text).unwrap_or_default();
    match statement {
        Statement::Features { names, privative } => {
            let features = joined(names, " ", |others| joined(others, "/", name));
            format!("{} {features}", if *privative { "privative" } else { "features" })
        }
        Statement::Multivalued { name: own, default, values } => {
            let default = default.as_ref().map(|default| format!("({})", name(default)));
            format!("multivalued {} ={} {}", name(own), part(" ", default), names(values))
        }
        Statement::Group { name: own, members } => format!("group {} = {}", name(own), names(members)),
        Statement::Segment { name: own, base, values } => {
            format!(
                "segment {} ={}{}",
                name(own),
                part(" ", base.as_ref().map(name)),
                part(" ", values.as_ref().map(bundle))
            )
        }
        Statement::Table(path) => format!("segments from {}", text(path)),
        Statement::Use(module) => format!("use {}", name(module)),
        Statement::Symbols(members) => listed("symbols", members),
        Statement::Letters(members) => listed("letters", members),
        Statement::Allow(codes) => listed("allow", codes),
        Statement::Spelling(members) => listed("spelling", members),
        Statement::Transparent(members) => listed("transparent", members),
        Statement::Inventory(members) => listed("inventory", members),
        Statement::Floating(members) => listed("floating", members),
        Statement::Stable { subject, side } => format!("stable {} {}", name(subject), name(side)),
        Statement::Barrier(marks) => listed("barrier", marks),
        Statement::WordList { path, column } => {
            format!("inventory from {}{}", text(path), part(" column ", column.as_ref().map(name)))
        }
        Statement::Class { name: own, pattern } => format!("class {} = {}", name(own), items(&pattern.items)),
        Statement::Diacritic { marks, values, bases } => {
            format!(
                "diacritic {} = {}{}",
                names(marks),
                bundle(values),
                part(" on ", bases.as_ref().map(bundle))
            )
        }
        Statement::Test { input, outputs } => {
            format!("test {} -> {}", text(input), joined(outputs, " ~ ", text))
        }
        Statement::Expect { subject, class, k } => {
            format!("expect {} {}{}", name(subject), name(class), part(" ", k.as_ref().map(name)))
        }
        Statement::Rule { name: own, modifiers, tier, clause: first } => {
            let (modifiers, tier) = (
                joined(modifiers, "", |own| format!(" {}", name(own))),
                tier.as_ref().map(|tier| items(&tier.items)),
            );
            format!(
                "rule {}{modifiers}{}:{}",
                name(own),
                part(" on ", tier),
                part(" ", first.as_deref().map(clause))
            )
        }
        Statement::Clause(own) => clause(own),
        Statement::Else(_) => "else".to_string(),
        Statement::Again(rule) => format!("again {}", name(rule)),
        Statement::Stage(stage) => format!("stage {}", name(stage)),
        Statement::Syllables(_) => "syllables:".to_string(),
        Statement::SyllablePart { keyword, pattern }
        | Statement::SearchPart { keyword, part: SearchPart::Class(pattern) } => {
            format!("{} {}", keyword.text, items(&pattern.items))
        }
        Statement::Search(own) => format!("search {}:", name(own)),
        Statement::SearchPart { part: SearchPart::Direction(side), .. } => format!("dir {}", name(side)),
        Statement::SearchPart { part: SearchPart::Output(output), .. } => {
            format!("out {}", expression(output))
        }
        Statement::Broken { .. } => String::new(),
    }
}

fn joined<T>(parts: &[T], separator: &str, write: impl Fn(&T) -> String) -> String {
    Vec::from_iter(parts.iter().map(write)).join(separator)
}

fn text(own: &Name) -> String {
    format!("\"{}\"", own.text)
}

fn name(own: &Name) -> String {
    match own.quoted.then(|| written_name(&own.text)) {
        Some(written) if written == own.text => text(own),
        Some(written) => written,
        None => with_carrier(&own.text),
    }
}

fn names(members: &[Name]) -> String {
    joined(members, " ", name)
}

fn clause(Clause { target, output, environments, outer, exceptions, .. }: &Clause) -> String {
    let mut written = format!("{} -> {}", items(&target.items), items(&output.items));
    let outer = outer.as_deref().map_or(&[][..], std::slice::from_ref);
    for (lead, own) in [("/", &environments[..]), ("/", outer), ("unless", exceptions)] {
        let environment = |Environment { left, right, .. }: &Environment| {
            format!("{} _ {}", items(left), items(right)).trim().to_string()
        };
        written.extend((!own.is_empty()).then(|| format!(" {lead} {}", joined(own, " | ", environment))));
    }
    written
}

/// Two touch if their places do. An item without a place touches none.
fn items(sequence: &[Item]) -> String {
    let touches =
        |first: &Item, next: &Item| first.span.end == next.span.start && next.span.start < next.span.end;
    Vec::from_iter(sequence.chunk_by(touches).map(|run| joined(run, "", item))).join(" ")
}

fn item(own: &Item) -> String {
    let body = match &own.kind {
        ItemKind::Names(run) => name(run),
        ItemKind::Property(property) => format!("\\p{{{}}}", property.text),
        ItemKind::Bundle(values) => bundle(values),
        // The comma says that one member is meant.
        ItemKind::List(members) if members.len() == 1 => format!("{{{},}}", items(&members[0].items)),
        ItemKind::List(members) => format!("{{{}}}", joined(members, ", ", |member| items(&member.items))),
        ItemKind::Optional(inner) | ItemKind::Group(inner) => format!("({})", items(&inner.items)),
        ItemKind::Angled(inner) => format!("<{}>", items(&inner.items)),
        ItemKind::Reference(number) => format!("${number}"),
        ItemKind::Edge => "#".to_string(),
        ItemKind::Nothing => "∅".to_string(),
    };
    body + &own.capture.map(|number| format!("${number}")).unwrap_or_default()
        + if own.starred { "*" } else { "" }
}

fn bundle(own: &Bundle) -> String {
    format!("[{}]", joined(&own.values, " ", value))
}

fn value(own: &Value) -> String {
    let sign = match own.sign {
        Some(Sign::Plus) => "+",
        Some(Sign::Minus) => "-",
        Some(Sign::Zero) => "0",
        None => "",
    };
    let variable = own.variable.map(String::from).unwrap_or_default();
    let written = [if own.is_negated { "!" } else { "" }, sign, &variable, &name(&own.feature)].concat();
    if own.is_angled { format!("<{written}>") } else { written }
}

fn expression(Expression { first, rest }: &Expression) -> String {
    let step = |(operator, next): &(Operator, Operand)| {
        format!(" {} {}", if *operator == Operator::Unify { "⊔" } else { "\\" }, operand(next))
    };
    operand(first) + &joined(rest, "", step)
}

fn operand(own: &Operand) -> String {
    match own {
        Operand::Name(own) => name(own),
        Operand::Set(set) => format!("{{{}}}", joined(&set.values, " ", value)),
        Operand::Projection(features, inner) => format!("π{{{}}}({})", names(features), expression(inner)),
        Operand::Group(inner) => format!("({})", expression(inner)),
    }
}
