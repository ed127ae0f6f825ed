//! Syntax errors in a linguist's words.

use super::keywords::{SEARCH_KEYWORDS, STATEMENT_KEYWORDS};
use super::lines::Lexeme;
use super::raw::Raw;
use super::token::{Spanned, Token};
use crate::diagnostic::{Code, Diagnostic, Span, did_you_mean};
use crate::limits;
use crate::text::{describe, is_invisible, listed, shortened};
use lalrpop_util::ParseError;

/// The first character that can stand nowhere.
pub fn find_bad_character(lexemes: &[Lexeme]) -> Option<Diagnostic> {
    lexemes.iter().find_map(|&Lexeme { raw, text, span }| match raw {
        Raw::Word if text.len() > limits::NAME_BYTES => Some(Diagnostic::new(
            Code::Limit,
            span,
            format!("a name has at most {} bytes", limits::NAME_BYTES),
        )),
        Raw::Word => text.char_indices().find(|&(_, c)| is_invisible(c)).map(|(at, c)| {
            let span = Span { start: span.start + at, end: span.start + at + c.len_utf8(), ..span };
            Diagnostic::new(Code::Syntax, span, format!("{} stands here", describe(c)))
                .help("delete it; such characters come along when text is pasted")
        }),
        Raw::Stray => {
            let (message, help) = match text {
                "\"" => ("this quote is never closed".to_string(), "end it with `\"` on the same line"),
                ">" => ("`>` is not an arrow".to_string(), "write `->` or `→`"),
                "$" => (
                    "`$` needs a number".to_string(),
                    "`C$1` captures a segment and `$1` repeats it; the edge of the word is `#`",
                ),
                "@" => (
                    "`@` needs a letter".to_string(),
                    "`[@a voice]` is the ASCII spelling of `[αvoice]`; as a symbol, write `\"@\"`",
                ),
                _ => (
                    format!("{} cannot stand here", describe(text.chars().next()?)),
                    "use straight quotes: `\"`",
                ),
            };
            Some(Diagnostic::new(Code::Syntax, span, message).help(help))
        }
        _ => None,
    })
}

fn model(keyword: Option<&str>) -> &'static str {
    match keyword.unwrap_or_default() {
        "features" => "features syl son voice",
        "group" => "group place = lab cor",
        "segment" => "segment d = [-son +voice]",
        "segments" => "segments from \"table.csv\"",
        "use" => "use ipa",
        "symbols" => "symbols a b \"+\"",
        "inventory" => "inventory p t k a i u",
        "class" => "class L = {l, r}",
        "diacritic" => "diacritic ʰ = [+spread]",
        "test" => "test \"tad\" -> \"tat\"",
        "expect" => "expect devoicing isl 2",
        "search" => "search harmony:",
        "inr" => "inr [+syl]",
        "trm" => "trm [+syl -high]",
        "cnd" => "cnd [+back]",
        "dir" => "dir left",
        "out" => "out (inr \\ {+back}) ⊔ π{back}(trm)",
        _ => "rule devoicing: [-son] -> [-voice] / _ #",
    }
}

pub fn describe_error(
    error: ParseError<usize, Token, &str>,
    lexemes: &[Lexeme],
    tokens: &[Spanned],
    keyword: Option<&str>,
    in_search: bool,
) -> Diagnostic {
    let last = lexemes[lexemes.len() - 1].span;
    let (found, expected) = match error {
        ParseError::UnrecognizedToken { token, expected } => (Some(token), expected),
        ParseError::ExtraToken { token } => (Some(token), Vec::new()),
        ParseError::UnrecognizedEof { expected, .. } => (None, expected),
        ParseError::InvalidToken { .. } | ParseError::User { .. } => (None, Vec::new()),
    };
    let expected: Vec<String> =
        expected.iter().map(|text| text.trim_matches('"').replace("\\\\", "\\")).collect();
    let expects = |text: &str| expected.iter().any(|known| known == text);
    let span = found.as_ref().map_or(Span { start: last.end, ..last }, |&(start, _, end)| Span {
        start,
        end,
        ..last
    });
    let written: String = lexemes
        .iter()
        .filter(|l| l.span.start < span.end && span.start < l.span.end)
        .map(|l| l.text)
        .collect();
    let written = shortened(&written);
    let fault = |message: &str| Diagnostic::new(Code::Syntax, span, message);
    let general = format!("for example: `{}`", model(keyword));
    let before = tokens.iter().rev().find(|token| token.2 <= span.start).map(|token| &token.1);
    let in_clause = matches!(keyword, None | Some("rule"));

    if keyword.is_none() && !tokens.iter().any(|token| token.1 == Token::Fixed("->")) {
        let keywords = if in_search { SEARCH_KEYWORDS } else { STATEMENT_KEYWORDS };
        let first = lexemes[0];
        let help = match first.text {
            "#" | "%" | ";" | "!" => Some("a comment starts with `//`".to_string()),
            text => did_you_mean(text, keywords.iter().copied()),
        };
        return Diagnostic::new(
            Code::Syntax,
            first.span,
            format!("no statement starts with `{}`", shortened(first.text)),
        )
        .label("not a keyword, and the line has no `->`")
        .help(format!(
            "a line starts with one of: {}; or it is a clause `A -> B / C _ D`",
            keywords.join(", ")
        ))
        .maybe_help(help);
    }
    let operator = match &found {
        Some((_, Token::Fixed(text), _)) => *text,
        Some(_) => "name",
        None => "end",
    };
    match operator {
        "end" | "|" | "unless" if expects("_") => fault("this environment has no `_`")
            .label("`_` is missing before here")
            .help("`_` stands for the target: `/ a _` is after a, and `/ _ a` is before it"),
        "end" | "/" | "unless" if in_clause && before == Some(&Token::Fixed("->")) => {
            fault("the output is missing").help("to delete the target, write `∅` (or `0`)")
        }
        "->" if in_clause && matches!(before, None | Some(Token::Fixed(":"))) => {
            fault("the target is missing").help("to insert, write `∅` (or `0`) as the target")
        }
        "_" if in_clause
            && tokens.iter().any(|token| token.1 == Token::Fixed("_") && token.2 <= span.start) =>
        {
            fault("this environment has a second `_`").help("separate environments with `|`: `/ a _ | _ a`")
        }
        "_" if in_clause && expects("/") => fault("an environment starts with `/`").help(general),
        _ if expects(":") && keyword == Some("rule") => {
            fault("the rule's name, mode and tier must end with `:`").help(general)
        }
        "+" | "-" | "=" | "#" | "*" | "|" | "_" | "\\" | "/" | ":"
            if expects("quoted") && !expects("]") && keyword != Some("test") =>
        {
            fault(&format!("`{written}` cannot stand here"))
                .help(format!("as a symbol it needs quotes: `\"{written}\"`"))
        }
        _ => {
            let message = match found {
                Some(_) => format!("`{written}` cannot stand here"),
                None => "the statement ends too early".to_string(),
            };
            fault(&message).label(format!("expected {}", expectation(&expected))).help(general)
        }
    }
}

fn expectation(expected: &[String]) -> String {
    let has = |text: &str| expected.iter().any(|known| known == text);
    let (summary, covered): (_, &[&str]) = if has("reference") {
        (
            Some("a segment or class"),
            &["name", "quoted", "reference", "capture", "[", "{", "(", "#", "∅", "*"],
        )
    } else if has("variable") {
        (Some("a feature value"), &["name", "quoted", "variable", "+", "-", "0", ","])
    } else if has("name") {
        (Some("a name"), &["name", "quoted", ","])
    } else {
        (has("quoted").then_some("text in quotes"), &["quoted"])
    };
    let others =
        expected.iter().filter(|text| !covered.contains(&text.as_str())).map(|text| format!("`{text}`"));
    let choices: Vec<String> = summary.map(str::to_string).into_iter().chain(others).collect();
    if choices.is_empty() { "the end of the line".to_string() } else { listed(choices, "or") }
}
