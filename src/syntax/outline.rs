//! The rough shape of each rule, which can be told even where its lines cannot be parsed.

use super::keywords::{SOFT_KEYWORDS, STATEMENT_KEYWORDS};
use super::lines::{Lexeme, Lines};
use super::raw::Raw;
use crate::diagnostic::{FileId, Span};

#[derive(Default)]
pub struct Outline {
    /// From the keyword to the colon.
    pub heading: Span,
    pub name: Span,
    /// The words after the name, but for those in parentheses and those of the tier.
    pub modifiers: Vec<Span>,
    pub phrases: Vec<Phrase>,
    /// What stands right before each `_` in its environment, unless that is `#`.
    pub left_neighbours: Vec<Span>,
    /// Likewise right after it.
    pub right_neighbours: Vec<Span>,
}

/// A stretch of a rule that could be prose.
#[derive(Clone, Copy)]
pub struct Phrase {
    pub span: Span,
    pub kind: PhraseKind,
    /// The empty span after the last item of its statement.
    pub line_end: Span,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PhraseKind {
    /// Parentheses in the heading.
    InHeading,
    /// Parentheses at the far end of a context or of the output, where an optional item has no use.
    Outermost,
    /// Any other parentheses.
    Inner,
    /// Square or curly brackets.
    Bracketed,
    /// The bare words that end a line.
    Tail,
}

/// The outline of each rule of a file that has a name and a colon.
pub fn outlines(text: &str, file: FileId) -> impl Iterator<Item = Outline> {
    let mut lines = Lines::new(text, file, 0).filter(|line| !line.lexemes.is_empty()).peekable();
    std::iter::from_fn(move || {
        loop {
            let Some(mut outline) = with_heading(&lines.next()?.lexemes) else { continue };
            while let Some(line) = lines.next_if(|line| continues_rule(&line.lexemes)) {
                outline.add_clause(&line.lexemes);
            }
            return Some(outline);
        }
    })
}

fn continues_rule(lexemes: &[Lexeme]) -> bool {
    let first = lexemes[0].text;
    let has_arrow = lexemes.iter().any(|lexeme| lexeme.raw == Raw::Arrow);
    !STATEMENT_KEYWORDS.contains(&first) && (has_arrow || first == "else" || !SOFT_KEYWORDS.contains(&first))
}

/// The number of lexemes in the first piece: brackets with all that they hold, or else one lexeme.
fn piece_length(lexemes: &[Lexeme]) -> usize {
    let mut depth = 0_usize;
    for (index, lexeme) in lexemes.iter().enumerate() {
        match lexeme.raw {
            Raw::Open => depth += 1,
            Raw::Close => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 {
            return index + 1;
        }
    }
    lexemes.len()
}

fn span_of(lexemes: &[Lexeme]) -> Span {
    lexemes[0].span.to(lexemes[lexemes.len() - 1].span)
}

fn with_heading(lexemes: &[Lexeme]) -> Option<Outline> {
    if lexemes[0].text != "rule" {
        return None;
    }
    let line_end = span_of(lexemes).after();
    let mut outline = Outline::default();
    let mut words: Vec<Span> = Vec::new();
    let mut is_in_tier = false;
    let mut at = 1;
    while lexemes.get(at)?.text != ":" {
        let piece = &lexemes[at..at + piece_length(&lexemes[at..])];
        let span = span_of(piece);
        at += piece.len();
        if piece[0].raw == Raw::Open {
            let kind = if piece[0].text == "(" { PhraseKind::InHeading } else { PhraseKind::Bracketed };
            outline.phrases.push(Phrase { span, kind, line_end });
            continue;
        }
        match words.last_mut() {
            _ if is_in_tier => {}
            Some(last) if last.end == span.start => *last = last.to(span),
            Some(_) if piece[0].text == "on" => is_in_tier = true,
            _ => words.push(span),
        }
    }
    let (name, modifiers) = words.split_first()?;
    outline.heading = span_of(&lexemes[..=at]);
    outline.name = *name;
    outline.modifiers = modifiers.to_vec();
    outline.add_clause(&lexemes[at + 1..]);
    Some(outline)
}

fn ends_context(lexeme: &Lexeme) -> bool {
    ["/", "|", "unless"].contains(&lexeme.text)
}

impl Outline {
    fn add_clause(&mut self, lexemes: &[Lexeme]) {
        let Some(last) = lexemes.last() else { return };
        let line_end = last.span.after();
        let mut at = 0;
        while at < lexemes.len() {
            let piece = &lexemes[at..at + piece_length(&lexemes[at..])];
            let before = lexemes[..at].last().filter(|lexeme| !ends_context(lexeme));
            at += piece.len();
            let after = lexemes.get(at).filter(|lexeme| !ends_context(lexeme));
            let span = span_of(piece);
            match piece[0].raw {
                Raw::Underscore => {
                    let is_segment = |lexeme: &&Lexeme| lexeme.text != "#";
                    self.left_neighbours.extend(before.filter(is_segment).map(|lexeme| lexeme.span));
                    self.right_neighbours.extend(after.filter(is_segment).map(|lexeme| lexeme.span));
                }
                // What is starred or captured is surely a pattern.
                Raw::Open if after.is_some_and(|next| matches!(next.raw, Raw::Star | Raw::Dollar)) => {}
                Raw::Open => {
                    let kind = match piece[0].text {
                        "(" if before.is_none() || after.is_none() => PhraseKind::Outermost,
                        "(" => PhraseKind::Inner,
                        _ => PhraseKind::Bracketed,
                    };
                    self.phrases.push(Phrase { span, kind, line_end });
                }
                _ => {}
            }
        }
        let is_wordlike = |lexeme: &Lexeme| {
            (matches!(lexeme.raw, Raw::Word | Raw::Minus) || lexeme.text == ",") && lexeme.text != "unless"
        };
        let tail = lexemes.iter().rev().take_while(|lexeme| is_wordlike(lexeme)).count();
        if tail > 0 && tail < lexemes.len() {
            self.phrases.push(Phrase {
                span: span_of(&lexemes[lexemes.len() - tail..]),
                kind: PhraseKind::Tail,
                line_end,
            });
        }
    }
}
