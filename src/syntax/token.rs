//! Tokens in context: which words are keywords, and which `-`, `_` and `:` are parts of names.

use super::angles::OPENING;
use super::lines::Lexeme;
use super::names::OddNames;
use super::raw::Raw;
use crate::text::{CARRIER, is_mark, subscript_digit, superscript_digit};

const PUNCTUATION: &[&str] =
    &["[", "]", "(", ")", "{", "}", ",", "/", "|", "#", "=", ":", "+", "∅", "⊔", "\\"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Name(String),
    Quoted(String),
    /// What stands in `\p{…}`.
    Property(String),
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
    odd_names: &'a OddNames,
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
        odd_names: &'a OddNames,
    ) -> Vec<Spanned> {
        let in_pattern =
            matches!(keyword, None | Some("inr" | "trm" | "cnd" | "nucleus" | "onset" | "coda" | "heavy"));
        let in_header = matches!(keyword, Some("rule" | "search"));
        let tokens = Vec::new();
        let mut tokenizer =
            Tokenizer { lexemes, keyword, odd_names, tokens, in_values: false, in_pattern, in_header };
        if let Some(keyword) = keyword {
            tokenizer.emit(Token::Fixed(keyword), 1);
        }
        while let Some(&lexeme) = tokenizer.lexemes.first() {
            tokenizer.step(lexeme);
        }
        tokenizer.tokens
    }

    /// The dotted circle in `◌̃` only carries the mark, and only a `diacritic` line needs to see it.
    fn without_carrier<'n>(&self, name: &'n str) -> &'n str {
        let is_kept =
            matches!(self.keyword, Some("diacritic" | "test")) || self.odd_names.has_letter(CARRIER);
        name.strip_prefix(CARRIER).filter(|mark| mark.starts_with(is_mark) && !is_kept).unwrap_or(name)
    }

    fn emit(&mut self, mut token: Token, count: usize) {
        let mut start = self.lexemes[0].span.start;
        if let Token::Name(name) | Token::Quoted(name) = &mut token
            && self.without_carrier(name).len() < name.len()
        {
            name.remove(0);
            start += if self.lexemes[0].raw == Raw::Word { CARRIER.len_utf8() } else { 0 };
        }
        self.tokens.push((start, token, self.lexemes[count - 1].span.end));
        self.lexemes = &self.lexemes[count..];
    }

    fn previous_is(&self, texts: &[&str]) -> bool {
        matches!(self.tokens.last(), Some((_, Token::Fixed(text), _)) if texts.contains(text))
    }

    fn step(&mut self, lexeme: Lexeme) {
        let token = match lexeme.raw {
            Raw::Word => return self.word(),
            Raw::Quoted => Token::Quoted(lexeme.text[1..lexeme.text.len() - 1].to_string()),
            Raw::CodePoint => u32::from_str_radix(&lexeme.text[3..lexeme.text.len() - 1], 16)
                .ok()
                .and_then(char::from_u32)
                .map_or(Token::Stray, |c| Token::Quoted(c.to_string())),
            Raw::Property => Token::Property(lexeme.text[3..lexeme.text.len() - 1].to_string()),
            Raw::Dollar => self.dollar(lexeme),
            Raw::At => {
                let rank = u32::from(lexeme.text.as_bytes()[1] - b'a');
                ('α'..='ω').filter(|&c| c != 'ς').nth(rank as usize).map_or(Token::Stray, Token::Variable)
            }
            Raw::Arrow => Token::Fixed("->"),
            Raw::Underscore => Token::Fixed("_"),
            Raw::Minus => Token::Fixed("-"),
            Raw::Star if self.is_in_count(0) => return self.word(),
            Raw::Star => Token::Fixed("*"),
            Raw::Angle => Token::Fixed(if lexeme.text.starts_with(OPENING) { "<" } else { ">" }),
            Raw::Open | Raw::Close | Raw::Punctuation => self.punctuation(lexeme.text),
            Raw::Newline | Raw::Stray => Token::Stray,
        };
        self.emit(token, 1);
    }

    fn dollar(&self, lexeme: Lexeme) -> Token {
        let after_item = self.previous_is(&["]", "}", ")"])
            || matches!(
                self.tokens.last(),
                Some((_, Token::Name(_) | Token::Quoted(_) | Token::Property(_), _))
            );
        let tight = after_item && self.tokens.last().is_some_and(|previous| previous.2 == lexeme.span.start);
        lexeme.text[1..].parse().map_or(Token::Stray, if tight { Token::Capture } else { Token::Reference })
    }

    fn punctuation(&mut self, text: &str) -> Token {
        let in_output = self.keyword == Some("out");
        match text {
            "[" => self.in_values = true,
            "{" => {
                let in_class = matches!(self.tokens[..], [.., (_, Token::Fixed("𝒩"), _), _]);
                self.in_values = in_class || (in_output && !self.previous_is(&["π"]))
            }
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
        if self.in_values && self.is_negation(&text, count) {
            return self.negated(&text[1..], count);
        }
        if self.in_values {
            return self.value(text, count);
        }
        let keyword = match (text.as_str(), self.keyword) {
            ("unless", None | Some("rule")) if !self.in_header => Some("unless"),
            ("on", Some("rule")) if self.in_header && !self.in_pattern && self.tokens.len() > 1 => Some("on"),
            ("on", Some("diacritic")) if self.previous_is(&["]"]) => Some("on"),
            ("~", Some("test")) => Some("~"),
            ("from", Some("segments")) => Some("from"),
            ("from", Some("inventory")) if self.tokens.len() == 1 && !self.odd_names.has_from() => {
                Some("from")
            }
            ("column", Some("inventory"))
                if self.tokens.len() == 3 && self.tokens[1].1 == Token::Fixed("from") =>
            {
                Some("column")
            }
            ("π" | "proj", Some("out")) if self.comes_next(&["{"]) => Some("π"),
            ("π", Some("out")) if self.comes_next(&["_", "{"]) => return self.emit(Token::Fixed("π"), 2),
            ("∖", Some("out")) => Some("\\"),
            // The paper's `λsᵢ. λsⱼ.` says nothing new.
            (_, Some("out"))
                if text.starts_with('λ') && text.ends_with('.') && self.previous_is(&["out", "="]) =>
            {
                return self.lexemes = &self.lexemes[count..];
            }
            ("𝒩" | "N", Some("inr" | "trm" | "cnd")) if self.opens_natural_class() => Some("𝒩"),
            _ => None,
        };
        self.in_pattern |= keyword == Some("on");
        self.emit(keyword.map_or(Token::Name(text), Token::Fixed), count);
    }

    fn comes_next(&self, texts: &[&str]) -> bool {
        self.lexemes[1..].iter().map(|lexeme| lexeme.text).take(texts.len()).eq(texts.iter().copied())
    }

    fn opens_natural_class(&self) -> bool {
        let has_values =
            self.lexemes.get(3).is_some_and(|sign| sign.raw == Raw::Minus || ["+", "}"].contains(&sign.text));
        self.comes_next(&["(", "∅", ")"]) || (self.comes_next(&["(", "{"]) && has_values)
    }

    /// How many touching lexemes make up the name that starts here.
    fn name_length(&self) -> usize {
        let mut text = String::new();
        let (mut length, mut has_underscore) = (1, false);
        for (index, lexeme) in self.lexemes.iter().enumerate() {
            let is_colon = lexeme.text == ":" && !self.in_header;
            let touches = index == 0 || self.lexemes[index - 1].span.end == lexeme.span.start;
            let joins = is_colon
                || self.is_in_count(index)
                || matches!(lexeme.raw, Raw::Word | Raw::Minus | Raw::Underscore);
            if !touches || !joins || text.len() > crate::limits::NAME_BYTES {
                break;
            }
            text += lexeme.text;
            has_underscore |= lexeme.raw == Raw::Underscore;
            // In a pattern, `a_b` is `a _ b` unless that very name was declared.
            let whole =
                !has_underscore || self.in_values || !self.in_pattern || self.odd_names.is_joined(&text);
            if whole && !matches!(lexeme.raw, Raw::Minus | Raw::Underscore) {
                length = index + 1;
            }
        }
        length
    }

    /// Whether this lexeme is a `₀` beside other digits, as in `C₀³`, and so no star.
    fn is_in_count(&self, index: usize) -> bool {
        let Lexeme { text, span, .. } = self.lexemes[index];
        let follows_digit = |before: &Lexeme| {
            before.span.end == span.start && before.text.ends_with(|c| subscript_digit(c).is_some())
        };
        let leads_on = |after: &Lexeme| {
            after.span.start == span.end
                && after.text.starts_with(|c| subscript_digit(c).or(superscript_digit(c)).is_some())
        };
        text == "₀"
            && self.in_pattern
            && !self.in_values
            && (self.lexemes[..index].last().is_some_and(follows_digit)
                || self.lexemes.get(index + 1).is_some_and(leads_on))
    }

    /// A `!` that touches what follows it. Alone, or after a sign, it is a name.
    fn is_negation(&self, text: &str, count: usize) -> bool {
        let touches = |next: &Lexeme| {
            next.span.start == self.lexemes[0].span.end
                && (matches!(next.raw, Raw::Quoted | Raw::CodePoint) || next.text == "+")
        };
        text.starts_with('!')
            && (text.len() > 1 || self.lexemes.get(count).is_some_and(touches))
            && !self.odd_names.is_exclaimed(text)
            && !self.previous_is(&["+", "-", "0"])
            && !matches!(self.tokens.last(), Some((_, Token::Variable(_), _)))
    }

    /// Splits `!V`, `!-voice` and `!0place`, given what follows the `!`.
    fn negated(&mut self, rest: &str, count: usize) {
        let (start, end) = (self.lexemes[0].span.start + 1, self.lexemes[count - 1].span.end);
        let name = rest.strip_prefix(['-', '−', '–', '0']).filter(|name| !name.is_empty()).unwrap_or(rest);
        let sign = Token::Fixed(if rest.starts_with('0') { "0" } else { "-" });
        self.tokens.push((start - 1, Token::Fixed("!"), start));
        self.tokens.extend((name.len() < rest.len()).then_some((start, sign, end - name.len())));
        let name = self.without_carrier(name);
        self.tokens
            .extend((!name.is_empty()).then(|| (end - name.len(), Token::Name(name.to_string()), end)));
        self.lexemes = &self.lexemes[count..];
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
