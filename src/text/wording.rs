//! Small pieces of messages.

use super::{lookalikes, nfd, width};

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let name = nfd(name);
    let (lower, length) = (name.to_lowercase(), name.chars().count());
    let distance = |candidate: &str| {
        let candidate = nfd(candidate);
        let (other, other_length) = (candidate.to_lowercase(), candidate.chars().count());
        let looks_alike = |(a, b): (char, char)| a == b || lookalikes(a).any(|c| c == b);
        if other == lower || (other_length == length && name.chars().zip(candidate.chars()).all(looks_alike))
        {
            return Some(0);
        }
        let abbreviates =
            length.min(other_length) >= 3 && (other.starts_with(&lower) || lower.starts_with(&other));
        let allowed = length / 3;
        let edits = (length.abs_diff(other_length) <= allowed).then(|| strsim::osa_distance(&lower, &other));
        edits.filter(|&edits| edits <= allowed).or(abbreviates.then_some(2))
    };
    let scored = candidates.into_iter().filter_map(|candidate| Some((distance(candidate)?, candidate)));
    scored.min_by_key(|&(distance, _)| distance).map(|(_, candidate)| candidate)
}

/// 1234567 as "1,234,567".
pub fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// "1 rule", "2 rules", "3 passes".
pub fn counted(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(number))
}

/// "a, b and c", with `conjunction` for "and". A long list is cut short.
pub fn listed(items: impl IntoIterator<Item = impl AsRef<str>>, conjunction: &str) -> String {
    const SHOWN: usize = 8;
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_string()).collect();
    if items.len() > SHOWN + 1 {
        let more = format!("{} more", grouped(items.len() - SHOWN));
        items.splice(SHOWN.., [more]);
    }
    match items.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// The user's text, made short and harmless enough to quote in a message.
pub fn shortened(text: &str) -> String {
    const SHOWN: usize = 60;
    let visible = |c: char| if c.is_control() { '\u{fffd}' } else { c };
    let more = if text.chars().nth(SHOWN).is_some() { "…" } else { "" };
    text.chars().take(SHOWN).map(visible).chain(more.chars()).collect()
}

/// Wraps prose. Lines that start with a space are tables, and stay as they are.
pub fn wrapped(text: &str) -> Vec<String> {
    const COLUMNS: usize = 92;
    let mut lines = Vec::new();
    for paragraph in text.lines() {
        if paragraph.starts_with(' ') {
            lines.push(paragraph.to_string());
            continue;
        }
        let mut line = String::new();
        for word in paragraph.split(' ') {
            let in_code = line.matches('`').count() % 2 == 1;
            if !line.is_empty() && !in_code && width(&line) + width(word) >= COLUMNS {
                lines.push(std::mem::take(&mut line));
            }
            line += if line.is_empty() { "" } else { " " };
            line += word;
        }
        lines.push(line);
    }
    lines
}
