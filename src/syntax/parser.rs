use super::angles::with_angles;
use super::ast::{Name, Sequence, Statement};
use super::diagnose::{diagnose, find_bad_character};
use super::error::SyntaxError;
use super::grammar::{SequenceParser, StatementParser};
use super::keywords::{SEARCH_KEYWORDS, SOFT_KEYWORDS, STATEMENT_KEYWORDS, SYLLABLE_KEYWORDS};
use super::lines::{Line, Lines};
use super::names::OddNames;
use super::raw::Raw;
use super::token::{Spanned, Token, Tokenizer};
use crate::diagnostic::{FileId, Located, Span};

/// Yields a file's statements one by one, so that imports can be read where they stand.
pub struct Parser<'a> {
    lines: Lines<'a>,
    file: FileId,
    /// The keywords of the block that is open.
    block: &'static [&'static str],
    /// The tokens of the last statement.
    pub tokens_read: usize,
    pub(super) tokens: Vec<Spanned>,
    /// Its first and its last.
    pub ends: [Span; 2],
}

impl<'a> Parser<'a> {
    /// It reads from `offset`, where a line starts.
    pub fn new(text: &'a str, file: FileId, offset: usize) -> Self {
        Parser {
            lines: Lines::new(text, file, offset),
            file,
            block: &[],
            tokens_read: 0,
            tokens: Vec::new(),
            ends: Default::default(),
        }
    }

    pub fn next_statement(
        &mut self,
        joined: &mut OddNames,
        report: impl FnOnce(Located<SyntaxError>),
    ) -> Option<Statement> {
        let Line { lexemes, fault } = self.lines.next()?;
        (self.tokens_read, self.ends) = (lexemes.len(), [0, lexemes.len() - 1].map(|at| lexemes[at].span));
        let find =
            |keywords: &[&'static str]| keywords.iter().copied().find(|&keyword| keyword == lexemes[0].text);
        let is_clause = lexemes.iter().any(|lexeme| lexeme.raw == Raw::Arrow);
        let opening = find(STATEMENT_KEYWORDS).or(find(SOFT_KEYWORDS).filter(|_| !is_clause));
        let in_block =
            self.block.iter().copied().find(|keyword| keyword.eq_ignore_ascii_case(lexemes[0].text));
        let keyword = opening.or(in_block.filter(|_| self.block == SEARCH_KEYWORDS || !is_clause));
        let angled =
            matches!(keyword, None | Some("rule")).then(|| with_angles(&lexemes, |c| joined.has_letter(c)));
        let lexemes = angled.flatten().unwrap_or(lexemes);
        self.block = match opening {
            Some("search") => SEARCH_KEYWORDS,
            Some("syllables") => SYLLABLE_KEYWORDS,
            Some(_) => &[],
            None => self.block,
        };
        let tokens = Tokenizer::run(&lexemes, keyword, joined);
        let names = self.declared_names(keyword, &tokens);
        if matches!(keyword, Some("class" | "segment" | "symbols" | "letters")) {
            names.iter().for_each(|name| joined.declare_joined(&name.text));
        }
        let parsed = match find_bad_character(&lexemes).or(fault) {
            Some(fault) => Err(fault),
            None => StatementParser::new()
                .parse(self.file, tokens.iter().cloned())
                .map_err(|error| diagnose(error, &lexemes, &tokens, keyword, self.block)),
        };
        self.tokens = tokens;
        Some(parsed.unwrap_or_else(|error| {
            report(error);
            Statement::Broken { keyword, names }
        }))
    }

    fn declared_names(&self, keyword: Option<&str>, tokens: &[Spanned]) -> Vec<Name> {
        let count = match keyword {
            Some("features" | "privative" | "multivalued" | "symbols" | "letters" | "transparent") => {
                tokens.len()
            }
            Some("group" | "segment" | "class" | "rule" | "search") => 2,
            _ => 0,
        };
        let name = |(start, token, end): &Spanned| {
            let (Token::Name(text) | Token::Quoted(text)) = token else { return None };
            let span = Span { file: self.file, start: *start, end: *end };
            Some(Name { text: text.clone(), span, quoted: matches!(token, Token::Quoted(_)) })
        };
        tokens.iter().take(count).filter_map(name).collect()
    }
}

/// A pattern given on its own, as on the command line.
pub fn parse_class(text: &str, file: FileId, joined: &OddNames) -> Result<Sequence, Located<SyntaxError>> {
    let Some(Line { lexemes, fault }) = Lines::new(text, file, 0).next() else {
        return Err(Span { file, start: 0, end: 0 }.holding(SyntaxError::NoClassGiven));
    };
    if let Some(fault) = find_bad_character(&lexemes).or(fault) {
        return Err(fault);
    }
    let tokens = Tokenizer::run(&lexemes, None, joined);
    let parsed = SequenceParser::new().parse(file, tokens.iter().cloned());
    parsed.map_err(|error| diagnose(error, &lexemes, &tokens, Some("class"), &[]))
}
