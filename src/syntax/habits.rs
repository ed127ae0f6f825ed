//! Notations of textbooks and other tools, in a clause that could not be parsed.

use super::error::SyntaxError;
use super::lines::Lexeme;
use super::raw::Raw;
use crate::diagnostic::{Located, Patch, Span, Suggestion};

const ARROW_HEADS: [&str; 10] = [">", "⇒", "⟹", "↦", "➔", "➝", "➞", "➜", "⇾", "⭢"];

/// The notation that explains why the parser stopped at `fault`, if any does.
pub fn other_notation(lexemes: &[Lexeme], fault: Span) -> Option<Located<SyntaxError>> {
    other_arrow(lexemes)
        .or_else(|| misplaced_star(lexemes, fault))
        .or_else(|| typed_subscripts(lexemes))
        .or_else(|| focus_in_bundle(lexemes, fault))
}

fn touch(first: &Lexeme, second: &Lexeme) -> bool {
    first.span.end == second.span.start
}

/// The lexemes as text, with one space wherever they stood apart.
fn text_of(lexemes: &[Lexeme]) -> String {
    let mut text = String::new();
    for (index, lexeme) in lexemes.iter().enumerate() {
        if index > 0 && !touch(&lexemes[index - 1], lexeme) {
            text.push(' ');
        }
        text += lexeme.text;
    }
    text
}

/// `=>`, `>` or `⇒` in a line without an arrow, or an arrow with a longer shaft.
pub fn other_arrow(lexemes: &[Lexeme]) -> Option<Located<SyntaxError>> {
    let true_arrow = lexemes.iter().position(|lexeme| lexeme.raw == Raw::Arrow);
    let head = true_arrow.or_else(|| lexemes.iter().position(|lexeme| ARROW_HEADS.contains(&lexeme.text)))?;
    let is_shaft = |lexeme: &Lexeme| lexeme.raw == Raw::Minus || ["=", "—"].contains(&lexeme.text);
    let mut start = head;
    while start > 0 && is_shaft(&lexemes[start - 1]) && touch(&lexemes[start - 1], &lexemes[start]) {
        start -= 1;
    }
    if true_arrow == Some(start) {
        return None;
    }
    let span = lexemes[start].span.to(lexemes[head].span);
    Some(span.holding(SyntaxError::OtherArrow(text_of(&lexemes[start..=head]))))
}

/// A star that is all of the target or the output, or that stands before a sound.
fn misplaced_star(lexemes: &[Lexeme], fault: Span) -> Option<Located<SyntaxError>> {
    let at = lexemes.iter().position(|lexeme| lexeme.span == fault && lexeme.text == "*")?;
    let next = lexemes.get(at + 1);
    if next.is_some_and(|next| next.raw == Raw::Word && touch(&lexemes[at], next)) {
        return Some(fault.holding(SyntaxError::Reconstruction));
    }
    let follows_arrow = at > 0 && lexemes[at - 1].raw == Raw::Arrow;
    let precedes_arrow = next.is_some_and(|next| next.raw == Raw::Arrow);
    let is_member = at > 0 && ["{", ","].contains(&lexemes[at - 1].text);
    if follows_arrow || precedes_arrow || is_member {
        Some(fault.holding(SyntaxError::StarForNothing))
    } else {
        None
    }
}

fn subscript(typed: char) -> Option<char> {
    match typed {
        '0'..='9' => char::from_u32('₀' as u32 + typed.to_digit(10)?),
        'i' => Some('ᵢ'),
        'j' => Some('ⱼ'),
        _ => None,
    }
}

/// `C_0` and `V_i`, in a clause that has another `_` for its target.
fn typed_subscripts(lexemes: &[Lexeme]) -> Option<Located<SyntaxError>> {
    let mut patches: Vec<Patch> = Vec::new();
    let mut shown = None;
    for window in lexemes.windows(3) {
        let [host, underscore, index] = window else { continue };
        let is_class = host.text.ends_with(|c: char| c.is_uppercase() || c == ']');
        if !is_class || underscore.text != "_" || !touch(host, underscore) || !touch(underscore, index) {
            continue;
        }
        let Some(lowered) = index.text.chars().next().and_then(subscript) else { continue };
        patches.push(Span { end: index.span.start + 1, ..underscore.span }.replaced_by(lowered));
        shown.get_or_insert_with(|| format!("{}{lowered}", host.text.trim_end_matches(']')));
    }
    let underscores = lexemes.iter().filter(|lexeme| lexeme.raw == Raw::Underscore).count();
    let has_environment = lexemes.iter().any(|lexeme| lexeme.text == "/");
    if has_environment && underscores == patches.len() {
        return None;
    }
    let span = patches.first()?.span;
    Some(span.holding(SyntaxError::TypedSubscript(Suggestion { shown: shown?, patches })))
}

/// `V -> [-high] / [_, +back] #` becomes `[V +back] -> [-high] / _ #`.
fn focus_in_bundle(lexemes: &[Lexeme], fault: Span) -> Option<Located<SyntaxError>> {
    let focus = lexemes.iter().position(|lexeme| lexeme.span == fault && lexeme.raw == Raw::Underscore)?;
    let is_bracket = |lexeme: &Lexeme| ["[", "]"].contains(&lexeme.text);
    let open = lexemes[..focus].iter().rposition(is_bracket).filter(|&at| lexemes[at].text == "[")?;
    let close = focus + lexemes[focus..].iter().position(is_bracket)?;
    let arrow = lexemes[..open].iter().position(|lexeme| lexeme.raw == Raw::Arrow)?;
    let colon = lexemes[..arrow].iter().position(|lexeme| lexeme.text == ":" && lexemes[0].text == "rule");
    let start = colon.map_or(0, |colon| colon + 1);

    // Only a class or a bundle can take further values.
    let target = text_of(&lexemes[start..arrow]);
    let is_class = arrow - start == 1 && target.starts_with(char::is_uppercase);
    let inside =
        target.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).filter(|rest| !rest.contains('['));
    let inside = match inside {
        Some(values) => values,
        None if is_class => &target,
        None => return Some(fault.holding(SyntaxError::FocusInBundle(None))),
    };

    let values = format!("{} {}", text_of(&lexemes[open + 1..focus]), text_of(&lexemes[focus + 1..close]));
    let narrowed = format!("[{inside} {}]", values.trim_matches([' ', ',']));
    let shown = format!("{narrowed} {} _ {}", text_of(&lexemes[arrow..open]), text_of(&lexemes[close + 1..]));
    let patches = vec![
        lexemes[start].span.to(lexemes[arrow - 1].span).replaced_by(narrowed),
        lexemes[open].span.to(lexemes[close].span).replaced_by("_"),
    ];
    let suggestion = Suggestion { shown: shown.trim_end().to_string(), patches };
    Some(fault.holding(SyntaxError::FocusInBundle(Some(suggestion))))
}
