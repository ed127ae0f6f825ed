//! Rules as a textbook prints them: feature matrices, stacked braces and real arrows.

use crate::compiler::Grammar;
use crate::phonology::{Block, Body, Expression, Features, Mode, Operand, Rule};
use crate::render::markup::Text;
use crate::syntax::ast::Operator;
use crate::text::{subscript_digit, superscript_digit};
use maud::{Markup, html};
use rustc_hash::FxHashSet;
use std::iter::Peekable;
use std::str::Chars;

/// A longer list stays on one line.
const MOST_STACKED: usize = 4;

pub fn rule(rule: &Rule, grammar: &Grammar) -> Markup {
    let written = |span| {
        typeset(&pieces(&mut grammar.resolved.sources.excerpt(span).chars().peekable(), None).concat())
    };
    let lines: Vec<Markup> = match &rule.body {
        Body::Rewrite(rewrite) => {
            let mode = (rewrite.mode != Mode::Simultaneous)
                .then(|| html! { em { "iterates " (rewrite.mode.direction().reading()) } });
            let modifiers = rewrite.modifiers.iter().map(|modifier| html! { em { (modifier.keyword()) } });
            let tier =
                rewrite.tier.as_ref().map(|tier| html! { em { "on the tier" } " " (written(tier.span)) });
            let manner: Vec<Markup> = mode.into_iter().chain(modifiers).chain(tier).collect();
            // A written clause may stand for several, of which the first shows its place.
            let (mut lines, mut shown, mut block) = (Vec::new(), FxHashSet::default(), Block::default());
            for clause in rewrite.clauses.iter().filter(|clause| shown.insert(clause.span)) {
                lines.extend(
                    (std::mem::replace(&mut block, clause.block) != clause.block)
                        .then(|| html! { em { "else" } }),
                );
                lines.push(written(clause.span));
            }
            lines.extend((!manner.is_empty()).then(
                || html! { @for (index, part) in manner.iter().enumerate() { @if index > 0 { " " } (part) } },
            ));
            lines
        }
        Body::Search(search) => {
            let has_condition = search.condition.span != rule.name_span;
            vec![html! {
                span.part { "inr" } " " (written(search.initiators.span)) " "
                span.part { "trm" } " " (written(search.terminators.span)) " "
                span.part { "dir" } " " (search.side.name()) " "
                span.part { "out" } " " (Text(&expression(&search.output, &grammar.cascade.segments.features))) " "
                span.part { "cnd" } " " @if has_condition { (written(search.condition.span)) } @else { "[ ]" }
            }]
        }
    };
    html! { @for line in lines { div.notation { (line) } "\n" } }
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

#[derive(Clone)]
enum Piece {
    Plain(String),
    Matrix(Vec<Vec<Piece>>),
    List(Vec<Vec<Piece>>),
    Focus,
    Star,
    Index(String),
}

fn is_all(pieces: &[Piece], holds: impl Fn(char) -> bool) -> bool {
    pieces.iter().all(|piece| matches!(piece, Piece::Plain(text) if text.chars().all(&holds)))
}

fn typeset(pieces: &[Piece]) -> Markup {
    let stacked = |lines: &[Vec<Piece>]| {
        html! {
            @for line in lines { @if !is_all(line, char::is_whitespace) { span { (typeset(line)) } } }
        }
    };
    html! {
        @for piece in pieces {
            @match piece {
                Piece::Plain(text) => (Text(text)),
                Piece::Matrix(values) => span.matrix { (stacked(values)) },
                Piece::List(members) if members.len() <= MOST_STACKED => span.choice { (stacked(members)) },
                Piece::List(members) => {
                    "{" @for (index, member) in members.iter().enumerate() { @if index > 0 { "," } (typeset(member)) } "}"
                },
                Piece::Focus => span.focus {},
                Piece::Star => sub { "0" },
                Piece::Index(number) => span.index { (number) },
            }
        }
    }
}

/// Reads checked source text up to `closer`, as the parts between its commas.
fn pieces(source: &mut Peekable<Chars>, closer: Option<char>) -> Vec<Vec<Piece>> {
    let (mut parts, mut part, in_matrix) = (Vec::new(), Vec::new(), closer == Some(']'));
    while let Some(c) = source.next().filter(|&c| Some(c) != closer) {
        let waits_for_feature = is_all(&part, |c| "+−0⟨".contains(c) || ('α'..='ω').contains(&c));
        if c == ',' || (in_matrix && c.is_whitespace() && !waits_for_feature) {
            parts.push(std::mem::take(&mut part));
            continue;
        }
        let is_digit = |c: char| subscript_digit(c).or(superscript_digit(c)).is_some();
        let is_in_count = source.peek().copied().is_some_and(is_digit)
            || matches!(part.last(), Some(Piece::Plain(text)) if text.ends_with(is_digit));
        let plain = |text: &str| Piece::Plain(text.to_string());
        part.push(match c {
            '/' if source.next_if_eq(&'/').is_some() => {
                plain(source.by_ref().find(|&c| c == '\n').map_or("", |_| " "))
            }
            '"' => Piece::Plain(source.by_ref().take_while(|&c| c != '"').collect()),
            '[' => Piece::Matrix(pieces(source, Some(']'))),
            '{' => Piece::List(pieces(source, Some('}'))),
            '-' | '−' | '–' if source.next_if_eq(&'>').is_some() => plain("→"),
            '-' if in_matrix && waits_for_feature => plain("−"),
            '_' if !in_matrix => {
                while source.next_if_eq(&'_').is_some() {}
                Piece::Focus
            }
            '<' => plain("⟨"),
            '>' => plain("⟩"),
            '₀' if is_in_count => plain("₀"),
            '*' | '₀' => Piece::Star,
            '$' => Piece::Index(std::iter::from_fn(|| source.next_if(char::is_ascii_digit)).collect()),
            _ if in_matrix && c.is_whitespace() => continue,
            _ => Piece::Plain(c.to_string()),
        });
    }
    parts.push(part);
    parts
}
