//! Tokens in context: which words are keywords, and which `-`, `_` and `:` are parts of names.

use super::lines::Lexeme;
use super::raw::Raw;
use crate::text::nfd;
use rustc_hash::FxHashSet;

const PUNCTUATION: &[&str] =
    &["[", "]", "(", ")", "{", "}", ",", "/", "|", "#", "=", ":", "+", "∅", "⊔", "\\"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Name(String),
    Quoted(String),
    /// `$1` written tight after an item.
    Capture(u32),
    Reference(u32),
    Variable(char),
    /// A keyword or an operator, in its standard spelling.
    Fixed(&'static str),
    Stray,
}

pub type Spanned = (usize, Token, usize);

/// Turns one statement's lexemes into tokens.
pub struct Tokenizer<'a> {
    lexemes: &'a [Lexeme<'a>],
    keyword: Option<&'static str>,
    joined_names: &'a FxHashSet<String>,
    tokens: Vec<Spanned>,
    /// Inside a set of valued features.
    in_values: bool,
    /// After the name and mode of a rule, or the `=` of a class: here `_` is the target's place.
    in_pattern: bool,
    /// Before the colon of `rule` or `search`.
    in_header: bool,
}

impl<'a> Tokenizer<'a> {
    pub fn run(
        lexemes: &'a [Lexeme<'a>],
        keyword: Option<&'static str>,
        joined_names: &'a FxHashSet<String>,
    ) -> Vec<Spanned> {
        let in_pattern = matches!(keyword, None | Some("inr" | "trm" | "cnd"));
        let in_header = matches!(keyword, Some("rule" | "search"));
        let tokens = Vec::new();
        let mut tokenizer =
            Tokenizer { lexemes, keyword, joined_names, tokens, in_values: false, in_pattern, in_header };
        if let Some(keyword) = keyword {
            tokenizer.emit(Token::Fixed(keyword), 1);
        }
        while let Some(&lexeme) = tokenizer.lexemes.first() {
            tokenizer.step(lexeme);
        }
        tokenizer.tokens
    }

    fn emit(&mut self, token: Token, count: usize) {
        self.tokens.push((self.lexemes[0].span.start, token, self.lexemes[count - 1].span.end));
        self.lexemes = &self.lexemes[count..];
    }

    fn previous_is(&self, texts: &[&str]) -> bool {
        matches!(self.tokens.last(), Some((_, Token::Fixed(text), _)) if texts.contains(text))
    }

    fn step(&mut self, lexeme: Lexeme) {
        let token = match lexeme.raw {
            Raw::Word => return self.word(),
            Raw::Quoted => Token::Quoted(lexeme.text[1..lexeme.text.len() - 1].to_string()),
            Raw::Dollar => self.dollar(lexeme),
            Raw::At => {
                let rank = u32::from(lexeme.text.as_bytes()[1] - b'a');
                ('α'..='ω').filter(|&c| c != 'ς').nth(rank as usize).map_or(Token::Stray, Token::Variable)
            }
            Raw::Arrow => Token::Fixed("->"),
            Raw::Underscore => Token::Fixed("_"),
            Raw::Minus => Token::Fixed("-"),
            Raw::Star => Token::Fixed("*"),
            Raw::Open | Raw::Close | Raw::Punctuation => self.punctuation(lexeme.text),
            Raw::Newline | Raw::Stray => Token::Stray,
        };
        self.emit(token, 1);
    }

    fn dollar(&self, lexeme: Lexeme) -> Token {
        let after_item = self.previous_is(&["]", "}", ")"])
            || matches!(self.tokens.last(), Some((_, Token::Name(_) | Token::Quoted(_), _)));
        let tight = after_item && self.tokens.last().is_some_and(|previous| previous.2 == lexeme.span.start);
        lexeme.text[1..].parse().map_or(Token::Stray, if tight { Token::Capture } else { Token::Reference })
    }

    fn punctuation(&mut self, text: &str) -> Token {
        let in_output = self.keyword == Some("out");
        match text {
            "[" => self.in_values = true,
            "{" => self.in_values = in_output && !self.previous_is(&["π"]),
            "]" | "}" => self.in_values = false,
            "=" if self.keyword == Some("class") => self.in_pattern = true,
            ":" => (self.in_header, self.in_pattern) = (false, true),
            "|" if in_output => return Token::Fixed("⊔"),
            _ => {}
        }
        PUNCTUATION.iter().find(|&&known| known == text).map_or(Token::Stray, |&known| Token::Fixed(known))
    }

    fn word(&mut self) {
        let count = self.name_length();
        let text: String = self.lexemes[..count].iter().map(|lexeme| lexeme.text).collect();
        if self.in_values {
            return self.value(text, count);
        }
        let keyword = match (text.as_str(), self.keyword) {
            ("unless", None | Some("rule")) if !self.in_header => Some("unless"),
            ("on", Some("rule")) if self.in_header && !self.in_pattern && self.tokens.len() > 1 => Some("on"),
            ("on", Some("diacritic")) if self.previous_is(&["]"]) => Some("on"),
            ("from", Some("segments")) => Some("from"),
            ("π" | "proj", Some("out")) if self.lexemes.get(1).is_some_and(|next| next.text == "{") => {
                Some("π")
            }
            _ => None,
        };
        self.in_pattern |= keyword == Some("on");
        self.emit(keyword.map_or(Token::Name(text), Token::Fixed), count);
    }

    /// How many touching lexemes make up the name that starts here.
    fn name_length(&self) -> usize {
        let mut text = String::new();
        let (mut length, mut has_underscore) = (1, false);
        for (index, lexeme) in self.lexemes.iter().enumerate() {
            let is_colon = lexeme.text == ":" && !self.in_header;
            let touches = index == 0 || self.lexemes[index - 1].span.end == lexeme.span.start;
            let joins = is_colon || matches!(lexeme.raw, Raw::Word | Raw::Minus | Raw::Underscore);
            if !touches || !joins || text.len() > crate::limits::NAME_BYTES {
                break;
            }
            text += lexeme.text;
            has_underscore |= lexeme.raw == Raw::Underscore;
            // In a pattern, `a_b` is `a _ b` unless that very name was declared.
            let whole = !has_underscore
                || self.in_values
                || !self.in_pattern
                || self.joined_names.contains(&nfd(&text));
            if whole && (is_colon || lexeme.raw == Raw::Word) {
                length = index + 1;
            }
        }
        length
    }

    /// Splits `αvoice` and `0voice` into the value and the feature.
    fn value(&mut self, text: String, count: usize) {
        let is_prefix = |c: char| c == '0' || ('α'..='ω').contains(&c);
        let prefix = match text.chars().next() {
            _ if matches!(self.tokens.last(), Some((_, Token::Variable(_) | Token::Fixed("0"), _))) => None,
            Some('0') if self.previous_is(&["+", "-"]) => None,
            first => first.filter(|&c| is_prefix(c)),
        };
        let Some(prefix) = prefix else { return self.emit(Token::Name(text), count) };
        let token = if prefix == '0' { Token::Fixed("0") } else { Token::Variable(prefix) };
        let rest = &text[prefix.len_utf8()..];
        if rest.is_empty() {
            let names_feature = |next: &Lexeme| {
                next.raw == Raw::Quoted || (next.raw == Raw::Word && !next.text.starts_with(is_prefix))
            };
            let feature_follows = self.lexemes.get(count).is_some_and(names_feature);
            return self.emit(if feature_follows { token } else { Token::Name(text) }, count);
        }
        let start = self.lexemes[0].span.start;
        self.tokens.push((start, token, start + prefix.len_utf8()));
        self.tokens.push((
            start + prefix.len_utf8(),
            Token::Name(rest.to_string()),
            self.lexemes[count - 1].span.end,
        ));
        self.lexemes = &self.lexemes[count..];
    }
}
