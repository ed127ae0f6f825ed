//! Small pieces of messages.

use crate::fst::Direction;
use crate::text::{Slip, closest, grouped, is_invisible, shortened_to, width, with_carrier};

impl Direction {
    pub(super) fn reading(self) -> &'static str {
        match self {
            Direction::Left => "left to right",
            Direction::Right => "right to left",
        }
    }
}

pub fn quoted(name: impl AsRef<str>) -> String {
    format!("`{}`", name.as_ref())
}

pub fn suggestion(name: &str) -> String {
    format!("did you mean `{name}`?")
}

pub fn or_empty_word(form: &str) -> &str {
    if form.is_empty() { "∅" } else { form }
}

pub fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    closest(name, candidates).map(suggestion)
}

/// The names of all characters would be a fifth of a web page's download, so WebAssembly has those that `build.rs` picks.
fn code_and_name(c: char) -> String {
    let code = format!("U+{:04X} ", c as u32);
    let named = if cfg!(target_family = "wasm") {
        let mut lines = include_str!(concat!(env!("OUT_DIR"), "/character-names.txt")).lines();
        lines.find(|line| line.starts_with(&code)).map(str::to_string)
    } else {
        unicode_names2::name(c).map(|name| format!("{code}{name}"))
    };
    named.unwrap_or_else(|| code.trim_end().to_string())
}

/// For instance "`g` (U+0067 LATIN SMALL LETTER G)".
pub fn describe(c: char) -> String {
    let code = code_and_name(c);
    if is_invisible(c) || c.is_whitespace() {
        format!("the invisible character {code}")
    } else {
        format!("`{}` ({code})", with_carrier(&c.to_string()))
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

/// `source` is what holds the expected form.
pub fn slip(slip: Slip, source: &str) -> String {
    match slip {
        Slip::Lookalike { expected, found } => {
            format!("{source} has {} where the output has {}", describe(expected), describe(found))
        }
        Slip::Tie { is_expected: true } => {
            format!("{source} has a tie bar, which makes one segment, where the output has two")
        }
        Slip::Tie { is_expected: false } => {
            format!("the output has a tie bar, which makes one segment, where {source} has two")
        }
    }
}

pub fn as_sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// Each on a line of its own. The first goes on from a heading.
pub fn as_sentences(texts: Vec<String>) -> String {
    Vec::from_iter(
        texts
            .iter()
            .enumerate()
            .map(|(place, text)| if place == 0 { text.clone() } else { as_sentence(text) }),
    )
    .join("\n")
}

/// A grammar's own text, set off as a table is. A long one is cut short.
pub fn block(text: &str) -> String {
    const SHOWN_LINES: usize = 8;
    const SHOWN_CHARACTERS: usize = 200;
    let cut =
        |line: &str| format!("  {}", shortened_to(&line.trim_end().replace('\t', "  "), SHOWN_CHARACTERS));
    let more = text.lines().nth(SHOWN_LINES).map(|_| "  …".to_string());
    Vec::from_iter(text.lines().take(SHOWN_LINES).map(cut).chain(more)).join("\n")
}
