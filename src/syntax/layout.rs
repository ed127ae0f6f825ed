//! The usual layout of a grammar: `phonc fmt`.
//!
//! Only white space changes. Every token keeps its spelling, so `→` and `C₀` stay, and so does every comment. Where
//! touching has a meaning, as in `VC`, `C$1` and `##`, two tokens touch just as they did.

use super::ast::Statement;
use super::keywords::STATEMENT_KEYWORDS;
use super::names::OddNames;
use super::parser::Parser;
use super::token::{Spanned, Token};
use crate::diagnostic::FileId;
use crate::text::width;
use rustc_hash::FxHashSet;

/// A longer line is broken after a comma of a long list, if it has one.
const LINE_WIDTH: usize = 100;
/// The commas of a long list.
const MANY_COMMAS: usize = 7;
const INDENT: &str = "  ";

#[derive(Default)]
struct Line<'a> {
    code: String,
    comment: Option<&'a str>,
}

/// What stands between two tokens.
struct Gap<'a> {
    /// The comment on each line that ends in it.
    line_ends: Vec<Option<&'a str>>,
    spaces: usize,
    /// What the tokens leave out and the next one needs, as the `◌` of `◌̃`.
    kept: String,
}

impl<'a> Gap<'a> {
    fn of(text: &'a str) -> Gap<'a> {
        let mut lines: Vec<&str> = text.split('\n').collect();
        let last = lines.pop().unwrap_or_default();
        let line_ends = lines.iter().map(|line| line.find("//").map(|at| line[at..].trim_end())).collect();
        let unread = lines.iter().map(|line| line.split("//").next().unwrap_or_default()).chain([last]);
        let mut kept = Vec::from_iter(unread.flat_map(str::split_whitespace)).join(" ");
        kept.extend(
            (!kept.is_empty() && (last.is_empty() || last.ends_with(char::is_whitespace))).then_some(' '),
        );
        Gap { line_ends, spaces: last.chars().take_while(|c| c.is_whitespace()).count(), kept }
    }
}

/// The text has no syntax errors, given these `names`.
pub fn laid_out(text: &str, names: &OddNames) -> String {
    let text = &format!("{text}\n");
    let (mut parser, mut names) = (Parser::new(text, FileId::ROOT, 0), names.clone());
    let (mut page, mut end) = (Page { text, lines: vec![Line::default()] }, 0);
    while let Some(statement) = parser.next_statement(&mut names, drop) {
        let is_inner = matches!(
            statement,
            Statement::Clause(_)
                | Statement::SearchPart { .. }
                | Statement::SyllablePart { .. }
                | Statement::Barrier(_)
        );
        let gap = Gap::of(&text[end..parser.tokens[0].0]);
        page.end_lines(&gap, is_inner.into());
        page.statement(gap.kept, &parser.tokens, is_inner.into());
        end = parser.tokens[parser.tokens.len() - 1].2;
    }
    page.end_lines(&Gap::of(&text[end..]), 0);
    page.written()
}

struct Page<'a> {
    text: &'a str,
    /// The last is being written.
    lines: Vec<Line<'a>>,
}

fn fixed(token: &Token) -> &str {
    if let Token::Fixed(text) = token { text } else { "" }
}

fn is_name(token: &Token) -> bool {
    matches!(token, Token::Name(_) | Token::Quoted(_))
}

/// How many spaces stand before `tokens[at]`, where `typed` did.
fn spaces_before(tokens: &[Spanned], at: usize, typed: usize) -> usize {
    let [keyword, before, after] = [0, at - 1, at].map(|at| fixed(&tokens[at].1));
    let is_operator =
        |text| matches!(text, "->" | "|" | "=" | "~" | "⊔" | "\\" | "unless" | "on" | "_" | "/");
    match (before, after) {
        ("(" | "[" | "{", _) | (_, ")" | "]" | "}" | "," | ":") => 0,
        ("/", _) | (_, "/") if matches!(keyword, "features" | "privative") => 0,
        ("," | ":", _) => 1,
        _ if is_operator(before)
            || is_operator(after)
            || (at == 1 && before.starts_with(|c: char| c.is_ascii_lowercase())) =>
        {
            1
        }
        // Two spaces set the groups of a long list apart.
        _ if matches!(keyword, "inventory" | "symbols" | "letters" | "features")
            && is_name(&tokens[at].1) =>
        {
            typed.min(2)
        }
        _ => typed.min(1),
    }
}

impl<'a> Page<'a> {
    fn line(&mut self) -> &mut Line<'a> {
        let last = self.lines.len() - 1;
        &mut self.lines[last]
    }

    /// A comment on a line of its own is indented like what follows it.
    fn end_lines(&mut self, gap: &Gap<'a>, depth: usize) {
        for &comment in &gap.line_ends {
            match (self.line(), comment) {
                (line, Some(comment)) if line.code.is_empty() => line.code = INDENT.repeat(depth) + comment,
                (line, _) => line.comment = comment,
            }
            self.lines.push(Line::default());
        }
    }

    fn statement(&mut self, kept: String, tokens: &[Spanned], mut depth: usize) {
        let text = self.text;
        let gap_before = |at: usize| Gap::of(&text[tokens[at - 1].2..tokens[at].0]);
        let excerpt = |at: usize| &text[tokens[at].0..tokens[at].2];
        // Up to the next place where the line could end.
        let member_width = |start: usize| {
            let goes_on = |&at: &usize| {
                at == start || (fixed(&tokens[at - 1].1) != "," && gap_before(at).line_ends.is_empty())
            };
            let own = |at: usize| {
                spaces_before(tokens, at, gap_before(at).spaces)
                    + width(&gap_before(at).kept)
                    + width(excerpt(at))
            };
            (start..tokens.len()).take_while(goes_on).map(own).sum::<usize>()
        };
        let (mut column, mut kept, breaks) = (0, Some(kept), commas_of_long_lists(tokens));
        for (at, (_, token, _)) in tokens.iter().enumerate() {
            let mut gap = if at == 0 {
                Gap { kept: kept.take().unwrap_or_default(), ..Gap::of("") }
            } else {
                gap_before(at)
            };
            let may_break = at > 0 && breaks.contains(&(at - 1)) && gap.line_ends.is_empty();
            let starts_statement =
                || STATEMENT_KEYWORDS.iter().any(|keyword| excerpt(at).starts_with(keyword));
            if may_break && is_member(token) && column + member_width(at) > LINE_WIDTH && !starts_statement()
            {
                gap.line_ends.push(None);
            }
            self.end_lines(&gap, depth);
            depth -= usize::from(matches!(fixed(token), ")" | "]" | "}"));
            let lead = match self.line().code.is_empty() {
                true => INDENT.repeat(depth),
                false => " ".repeat(spaces_before(tokens, at, gap.spaces)),
            };
            let piece = [&lead, &gap.kept, excerpt(at)].concat();
            column = width(&piece) + if self.line().code.is_empty() { 0 } else { column };
            self.line().code += &piece;
            depth += usize::from(matches!(fixed(token), "(" | "[" | "{"));
        }
    }

    /// Blank lines come singly, and the comments at the ends of neighbouring lines stand in one column.
    fn written(mut self) -> String {
        self.lines.dedup_by(|next, first| first.code.is_empty() && next.code.is_empty());
        let mut written = String::new();
        for run in self.lines.chunk_by(|first, next| first.comment.is_some() && next.comment.is_some()) {
            let column =
                run.iter().map(|line| width(&line.code)).filter(|&own| own <= LINE_WIDTH).max().unwrap_or(0);
            for Line { code, comment } in run {
                written += code;
                if let Some(comment) = comment {
                    written.extend([&" ".repeat(column.saturating_sub(width(code))), INDENT, comment]);
                }
                written.push('\n');
            }
        }
        let written = written.trim_matches('\n');
        if written.is_empty() { String::new() } else { format!("{written}\n") }
    }
}

fn commas_of_long_lists(tokens: &[Spanned]) -> FxHashSet<usize> {
    let (mut found, mut open) = (FxHashSet::default(), Vec::<Vec<usize>>::new());
    for (at, (_, token, _)) in tokens.iter().enumerate() {
        match fixed(token) {
            "(" | "[" | "{" => open.push(Vec::new()),
            "," => open.last_mut().into_iter().for_each(|commas| commas.push(at)),
            ")" | "]" | "}" => {
                found.extend(open.pop().filter(|commas| commas.len() >= MANY_COMMAS).unwrap_or_default())
            }
            _ => {}
        }
    }
    found
}

fn is_member(token: &Token) -> bool {
    !matches!(fixed(token), ")" | "]" | "}")
}
