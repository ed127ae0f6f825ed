//! The text of a `.lsc` file and of those that it includes, as statements of tokens.

use crate::diagnostic::{FileId, Span};
use crate::import::draft::Line;
use crate::import::files::{Files, span};
use crate::import::obstacle::{Checked, Invalid, Oversize, Wanted, refuse};
use crate::limits::{self, Excess};

pub const ANY_SYLLABLE: &str = "<syl>";

/// The longer ones come first.
const SIGNS: [&str; 27] = [
    ANY_SYLLABLE,
    "<Syl>",
    "=>",
    "//",
    "$$",
    "~$",
    "::",
    ",",
    "=",
    ">",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "*",
    "+",
    "?",
    "/",
    "-",
    "_",
    ":",
    "!",
    "$",
    "@",
    "&",
];

#[derive(Clone, Debug)]
pub enum Lexeme {
    /// Without its backslashes.
    Text(String),
    Sign(&'static str),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub lexeme: Lexeme,
    pub span: Span,
    pub is_spaced: bool,
}

impl Token {
    pub fn sign(&self) -> Option<&'static str> {
        if let Lexeme::Sign(sign) = self.lexeme { Some(sign) } else { None }
    }

    pub fn text(&self) -> Option<&str> {
        if let Lexeme::Text(text) = &self.lexeme { Some(text) } else { None }
    }

    /// 1 for an opening bracket, and -1 for a closing one.
    pub fn nesting(&self) -> isize {
        match self.sign() {
            Some("(" | "[" | "{") => 1,
            Some(")" | "]" | "}") => -1,
            _ => 0,
        }
    }
}

/// The comments and blank lines above a statement, and the comment at its end.
#[derive(Clone, Default)]
pub struct Remarks {
    pub above: Vec<Line>,
    pub beside: Option<String>,
}

impl Remarks {
    /// The last comment stands beside a single statement, and above several.
    pub fn around(&self, mut lines: Vec<Line>) -> Vec<Line> {
        let mut above = self.above.clone();
        match &mut lines[..] {
            [Line::Statement(_, _, comment)] => comment.clone_from(&self.beside),
            _ => above.extend(self.beside.clone().map(Line::Comment)),
        }
        above.append(&mut lines);
        above
    }
}

/// A line, with those that it goes on in.
#[derive(Default)]
pub struct Statement {
    pub tokens: Vec<Token>,
    pub remarks: Remarks,
}

/// The last has no tokens, and holds the comments at the end.
pub fn statements(files: &mut Files) -> Checked<Vec<Statement>> {
    let mut reader =
        Reader { files, done: Vec::new(), current: Statement::default(), open_lists: 0, count: 0 };
    reader.file(FileId::ROOT, &[])?;
    reader.end_statement();
    reader.done.push(reader.current);
    Ok(reader.done)
}

struct Reader<'a, 'b> {
    files: &'a mut Files<'b>,
    done: Vec<Statement>,
    current: Statement,
    open_lists: usize,
    count: usize,
}

impl Reader<'_, '_> {
    fn file(&mut self, file: FileId, including: &[FileId]) -> Checked<()> {
        let (text, mut start) = (self.files.sources.text(file).to_string(), 0);
        for line in text.split_inclusive('\n') {
            let place = span(file, start..start + line.trim_end().len());
            start += line.len();
            self.count += 1;
            if self.done.len() >= limits::STATEMENTS || self.count > limits::GRAMMAR_TOKENS {
                return refuse(place, Excess::Statements);
            }
            match line.trim_end().strip_prefix("#include \"").and_then(|rest| rest.strip_suffix('"')) {
                Some(name) => self.include(name, place, &[including, &[file]].concat())?,
                None => self.line(line.trim_end(), place)?,
            }
        }
        Ok(())
    }

    fn include(&mut self, name: &str, place: Span, including: &[FileId]) -> Checked<()> {
        if including.len() > limits::NESTING {
            return refuse(place, Excess::NestedImports);
        }
        if self.files.sources.files().count() >= limits::IMPORT_FILES {
            return refuse(place, Oversize::Files);
        }
        let Some(file) = self.files.open(&self.files.beside(place.file, name), place) else { return Ok(()) };
        if including.iter().any(|&outer| self.files.sources.text(outer) == self.files.sources.text(file)) {
            return refuse(place, Invalid::Circular(name.to_string()));
        }
        self.file(file, including)
    }

    fn line(&mut self, line: &str, place: Span) -> Checked<()> {
        let (mut rest, mut is_spaced) = (line.trim_start(), true);
        if rest.is_empty() && self.current.tokens.is_empty() {
            self.current.remarks.above.push(Line::Blank);
        }
        while !rest.is_empty() && !rest.starts_with('#') {
            let (lexeme, after) = lexeme(rest);
            let [start, end] = [rest, after].map(|text| place.start + line.len() - text.len());
            let token = Token { lexeme, span: span(place.file, start..end), is_spaced };
            match token.sign() {
                Some("{") => self.open_lists += 1,
                Some("}") => self.open_lists = self.open_lists.saturating_sub(1),
                _ => {}
            }
            if self.current.tokens.len() >= limits::STATEMENT_TOKENS {
                return refuse(token.span, Excess::StatementTokens);
            }
            self.current.tokens.push(token);
            self.count += 1;
            (rest, is_spaced) = (after.trim_start(), after.starts_with(char::is_whitespace));
        }
        if let Some(comment) = rest.strip_prefix('#') {
            let Statement { tokens, remarks } = &mut self.current;
            let above = if tokens.is_empty() {
                Some(comment.to_string())
            } else {
                remarks.beside.replace(comment.to_string())
            };
            remarks.above.extend(above.map(Line::Comment));
        }
        let last = self.current.tokens.last().and_then(Token::sign);
        let is_in_list = self.open_lists > 0 && (matches!(last, Some("," | "{")) || self.is_class());
        if !is_in_list && !matches!(last, Some("=>" | "/" | "//")) {
            self.end_statement();
        }
        Ok(())
    }

    fn is_class(&self) -> bool {
        Cursor::new(&self.current.tokens).keyword("class")
    }

    fn end_statement(&mut self) {
        if !self.current.tokens.is_empty() {
            self.done.push(std::mem::take(&mut self.current));
        }
        self.open_lists = 0;
    }
}

fn sign_at(text: &str) -> Option<&'static str> {
    SIGNS.into_iter().find(|sign| text.starts_with(sign))
}

fn lexeme(text: &str) -> (Lexeme, &str) {
    if let Some(sign) = sign_at(text) {
        return (Lexeme::Sign(if sign.starts_with('<') { ANY_SYLLABLE } else { sign }), &text[sign.len()..]);
    }
    let (mut read, mut rest) = (String::new(), text.chars());
    while sign_at(rest.as_str()).is_none()
        && rest.as_str().starts_with(|c: char| c != '#' && !c.is_whitespace())
    {
        read.extend(rest.next().and_then(|c| if c == '\\' { rest.next().or(Some(c)) } else { Some(c) }));
    }
    (Lexeme::Text(read), rest.as_str())
}

/// A place in some tokens.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub rest: &'a [Token],
    /// Of the token that was read last.
    pub last: Span,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        Cursor { rest: tokens, last: tokens.first().map(|token| token.span).unwrap_or_default() }
    }

    pub fn here(&self) -> Span {
        self.rest.first().map_or(self.last, |token| token.span)
    }

    pub fn sign(&self) -> Option<&'static str> {
        self.rest.first()?.sign()
    }

    pub fn take_if<T>(&mut self, read: impl FnOnce(&'a Token) -> Option<T>) -> Option<T> {
        let (token, rest) = self.rest.split_first()?;
        read(token).inspect(|_| (self.rest, self.last) = (rest, token.span))
    }

    pub fn take(&mut self, sign: &str) -> bool {
        self.take_if(|token| token.sign().filter(|own| *own == sign)).is_some()
    }

    pub fn touches(&self) -> bool {
        self.rest.first().is_some_and(|token| !token.is_spaced)
    }

    pub fn take_touching(&mut self, sign: &str) -> bool {
        self.touches() && self.take(sign)
    }

    /// It may start with a capital.
    pub fn keyword(&mut self, word: &str) -> bool {
        self.take_if(|token| {
            token.text().filter(|text| text.eq_ignore_ascii_case(word) && text[1..] == word[1..])
        })
        .is_some()
    }

    pub fn expected<T>(&self, wanted: Wanted) -> Checked<T> {
        refuse(self.here(), Invalid::Expected(wanted))
    }

    pub fn expect(&mut self, sign: &'static str) -> Checked<()> {
        if self.take(sign) { Ok(()) } else { self.expected(Wanted::Token(sign)) }
    }

    pub fn end(&self) -> Checked<()> {
        if self.rest.is_empty() { Ok(()) } else { self.expected(Wanted::LineEnd) }
    }

    pub fn name(&mut self) -> Checked<&'a str> {
        match self.take_if(Token::text) {
            Some(name) if name.len() > limits::NAME_BYTES => refuse(self.last, Excess::NameBytes),
            Some(name) => Ok(name),
            None => self.expected(Wanted::Name),
        }
    }

    pub fn number<T: std::str::FromStr>(&mut self) -> Option<T> {
        self.take_if(|token| token.text().filter(|_| !token.is_spaced)?.parse().ok())
    }

    /// The signs of what is left, each with the number of brackets that are open around it.
    pub fn signs(&self) -> impl Iterator<Item = (Option<&'static str>, isize)> + use<'a> {
        self.rest.iter().scan(0, |depth, token| {
            let before = std::mem::replace(depth, *depth + token.nesting());
            Some((token.sign(), before.min(*depth)))
        })
    }
}
