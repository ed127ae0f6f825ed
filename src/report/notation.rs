//! Rules as a textbook prints them: feature matrices, stacked braces and real arrows.

use crate::driver::Grammar;
use crate::export::svg::escaped;
use crate::phonology::{Body, Expression, Features, Mode, Operand, Rule};
use crate::syntax::ast::Operator;
use std::iter::Peekable;
use std::str::Chars;

pub fn rule(rule: &Rule, grammar: &Grammar) -> String {
    let written = |span| typeset(&mut grammar.sources().excerpt(span).chars().peekable(), None).concat();
    let lines: Vec<String> = match &rule.body {
        Body::Rewrite(rewrite) => {
            let mode = (rewrite.mode != Mode::Simultaneous)
                .then(|| format!("<em>iterates {}</em>", rewrite.mode.direction().reading()));
            let tier =
                rewrite.tier.as_ref().map(|tier| format!("<em>on the tier</em> {}", written(tier.span)));
            let manner = Some(mode.into_iter().chain(tier).collect::<Vec<_>>().join(" "))
                .filter(|manner| !manner.is_empty());
            rewrite.clauses.iter().map(|clause| written(clause.span)).chain(manner).collect()
        }
        Body::Search(search) => {
            let condition = if search.condition.span == rule.name_span {
                "[ ]".to_string()
            } else {
                written(search.condition.span)
            };
            let parts = [
                ("inr", written(search.initiators.span)),
                ("trm", written(search.terminators.span)),
                ("dir", search.side.name().to_string()),
                ("out", escaped(&expression(&search.output, &grammar.cascade.segments.features))),
                ("cnd", condition),
            ];
            vec![parts.map(|(name, value)| format!("<span class=\"part\">{name}</span> {value}")).join(" ")]
        }
    };
    lines.iter().map(|line| format!("<div class=\"notation\">{line}</div>\n")).collect()
}

fn expression(written: &Expression, features: &Features) -> String {
    let operand = |operand: &Operand| match operand {
        Operand::Initiator => "inr".to_string(),
        Operand::Terminator => "trm".to_string(),
        Operand::Constant(bundle) => features.show(*bundle).replace('[', "{").replace(']', "}"),
        Operand::Projection(kept, inner) => {
            format!(
                "π{{{}}}({})",
                kept.iter().map(|feature| features.name(feature)).collect::<Vec<_>>().join(", "),
                expression(inner, features)
            )
        }
        Operand::Group(inner) => format!("({})", expression(inner, features)),
    };
    written.rest.iter().fold(operand(&written.first), |left, (operator, right)| {
        format!("{left} {} {}", if *operator == Operator::Subtract { "∖" } else { "⊔" }, operand(right))
    })
}

fn stacked(lines: &[String]) -> String {
    lines.iter().filter(|line| !line.trim().is_empty()).map(|line| format!("<span>{line}</span>")).collect()
}

/// Sets checked source text up to `closer`, as the parts between its commas.
fn typeset(source: &mut Peekable<Chars>, closer: Option<char>) -> Vec<String> {
    let mut parts = vec![String::new()];
    let in_matrix = closer == Some(']');
    while let Some(c) = source.next().filter(|&c| Some(c) != closer) {
        let waits_for_feature =
            parts[parts.len() - 1].chars().all(|c| "+−0".contains(c) || ('α'..='ω').contains(&c));
        if c == ',' || (in_matrix && c.is_whitespace() && !waits_for_feature) {
            parts.push(String::new());
            continue;
        }
        let set = match c {
            '/' if source.next_if_eq(&'/').is_some() => {
                source.by_ref().find(|&c| c == '\n').map_or(String::new(), |_| " ".to_string())
            }
            '"' => escaped(&source.by_ref().take_while(|&c| c != '"').collect::<String>()),
            '[' => format!("<span class=\"matrix\">{}</span>", stacked(&typeset(source, Some(']')))),
            '{' => match typeset(source, Some('}')) {
                members if members.len() > 4 => format!("{{{}}}", members.join(",")),
                members => format!("<span class=\"choice\">{}</span>", stacked(&members)),
            },
            '-' | '−' | '–' if source.next_if_eq(&'>').is_some() => "→".to_string(),
            '-' if in_matrix && waits_for_feature => "−".to_string(),
            '_' if !in_matrix => {
                while source.next_if_eq(&'_').is_some() {}
                "<span class=\"focus\"></span>".to_string()
            }
            '*' | '₀' => "<sub>0</sub>".to_string(),
            '$' => format!(
                "<span class=\"index\">{}</span>",
                std::iter::from_fn(|| source.next_if(char::is_ascii_digit)).collect::<String>()
            ),
            _ if in_matrix && c.is_whitespace() => String::new(),
            _ => escaped(&c.to_string()),
        };
        parts.last_mut().into_iter().for_each(|part| part.push_str(&set));
    }
    parts
}
