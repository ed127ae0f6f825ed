//! From the parser's complaint to the mistake that a linguist has most likely made.

use super::error::SyntaxError;
use super::habits::{other_arrow, other_notation};
use super::keywords::STATEMENT_KEYWORDS;
use super::lines::Lexeme;
use super::raw::Raw;
use super::token::{Spanned, Token};
use crate::diagnostic::{Located, Span};
use crate::limits::{self, Excess};
use crate::text::{is_invisible, shortened};
use lalrpop_util::ParseError;

/// The first character that can stand nowhere.
pub fn find_bad_character(lexemes: &[Lexeme]) -> Option<Located<SyntaxError>> {
    lexemes.iter().find_map(|&Lexeme { raw, text, span }| match raw {
        Raw::Word if text.len() > limits::NAME_BYTES => {
            Some(span.holding(SyntaxError::Limit(Excess::NameBytes)))
        }
        Raw::Word => text.char_indices().find(|&(_, c)| is_invisible(c)).map(|(at, c)| {
            Span { start: span.start + at, end: span.start + at + c.len_utf8(), ..span }
                .holding(SyntaxError::Invisible(c))
        }),
        Raw::Stray if text == ">" && lexemes.iter().all(|lexeme| lexeme.raw != Raw::Arrow) => {
            other_arrow(lexemes)
        }
        Raw::Stray => Some(span.holding(SyntaxError::Stray(text.chars().next()?))),
        _ => None,
    })
}

pub fn diagnose(
    error: ParseError<usize, Token, &str>,
    lexemes: &[Lexeme],
    tokens: &[Spanned],
    keyword: Option<&'static str>,
    block: &'static [&'static str],
) -> Located<SyntaxError> {
    let Lexeme { span: last, text: last_text, .. } = lexemes[lexemes.len() - 1];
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
    let before = tokens.iter().rev().find(|token| token.2 <= span.start).map(|token| &token.1);
    let in_clause = matches!(keyword, None | Some("rule"));
    if in_clause && let Some(error) = other_notation(lexemes, span) {
        return error;
    }

    if keyword.is_none() && !tokens.iter().any(|token| token.1 == Token::Fixed("->")) {
        let words = lexemes.iter().take_while(|lexeme| matches!(lexeme.raw, Raw::Word | Raw::Minus));
        if last_text == ":"
            && words.clone().count() + 1 == lexemes.len()
            && lexemes[0].raw == Raw::Word
            && !["syllable", "Syllables"].contains(&lexemes[0].text)
        {
            let words = words.filter(|lexeme| lexeme.raw == Raw::Word).map(|lexeme| lexeme.text.to_string());
            return lexemes[0].span.to(last).holding(SyntaxError::Heading(words.collect()));
        }
        let keywords = if block.is_empty() { STATEMENT_KEYWORDS } else { block };
        return lexemes[0]
            .span
            .holding(SyntaxError::NoStatement { word: lexemes[0].text.to_string(), keywords });
    }
    let operator = match &found {
        Some((_, Token::Fixed(text), _)) => *text,
        Some(_) => "name",
        None => "end",
    };
    let follows_focus = || tokens.iter().any(|token| token.1 == Token::Fixed("_") && token.2 <= span.start);
    let is_word = |next: &&Lexeme| {
        next.span.start == span.end
            && next.text.len() > 2
            && next.text.bytes().all(|byte| byte.is_ascii_lowercase())
    };
    let word = lexemes.iter().find(is_word).map_or("", |next| next.text);
    span.holding(match operator {
        "end" | "|" | "unless" if expects("_") => SyntaxError::NoFocus,
        "end" | "/" | "unless" if in_clause && before == Some(&Token::Fixed("->")) => SyntaxError::NoOutput,
        "->" if in_clause && matches!(before, None | Some(Token::Fixed(":"))) => SyntaxError::NoTarget,
        "_" if in_clause && follows_focus() => SyntaxError::SecondFocus,
        "_" if in_clause && expects("/") => SyntaxError::NoSlash,
        _ if expects(":") && keyword == Some("rule") => SyntaxError::NoColon,
        "-" if in_clause && expects("[") && !word.is_empty() => SyntaxError::BareValue(format!("-{word}")),
        "+" | "-" | "=" | "#" | "*" | "|" | "_" | "\\" | "/" | ":"
            if expects("quoted") && !expects("]") && keyword != Some("test") =>
        {
            SyntaxError::UnquotedSymbol(written)
        }
        _ => SyntaxError::Unexpected { found: found.map(|_| written), expected, keyword },
    })
}
