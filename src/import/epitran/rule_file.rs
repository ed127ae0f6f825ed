//! A file of `pre` or `post` rules.
//!
//! A `::name::` is replaced by its text before a line is read, so `a::vowel::` need not mean what it seems to. Each side of
//! a rule is then a regular expression, in which `#` is the edge on that side; `0` is nothing in a target or an output.

use super::regex::Regex;
use crate::diagnostic::{FileId, Span};
use crate::import::files::{Files, span};
use crate::import::obstacle::{Checked, Invalid, refuse};
use crate::limits::{self, Excess};
use crate::text::{is_mark, nfc, nfd};
use rustc_hash::FxHashMap;

pub enum Entry {
    Blank,
    Comment(String),
    /// Only one whose text is a pattern by itself, and the same on either side of a rule.
    Class(String, Regex),
    Rule(Box<Rule>),
}

pub struct Rule {
    pub target: Regex,
    pub output: String,
    pub left: Regex,
    pub right: Regex,
    pub comment: Option<String>,
}

impl Rule {
    /// False if a plain scan surely finds the same sites.
    pub fn may_consume(&self) -> bool {
        let (least, most) = self.target.lengths();
        most != Some(least) || [&self.left, &self.right].iter().any(|context| context.lengths().1 != Some(0))
    }
}

impl Entry {
    pub fn output(&self) -> &str {
        if let Entry::Rule(rule) = self { &rule.output } else { "" }
    }

    /// Those that can stand in a word in NFD.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        let patterns = match self {
            Entry::Class(_, regex) => vec![regex],
            Entry::Rule(rule) => vec![&rule.target, &rule.left, &rule.right],
            _ => Vec::new(),
        };
        patterns
            .into_iter()
            .flat_map(Regex::characters)
            .chain(self.output().chars())
            .filter(|&c| is_decomposed(c))
    }
}

pub fn is_decomposed(c: char) -> bool {
    nfd(c.encode_utf8(&mut [0; 4])).chars().eq([c])
}

struct Reader {
    fields: regex_lite::Regex,
    symbols: FxHashMap<String, String>,
    /// The bytes of all lines with their names replaced.
    expanded: usize,
}

pub fn read(file: FileId, files: &mut Files) -> Vec<(Entry, Span)> {
    let fields =
        regex_lite::Regex::new(r"^(\S+)\s*->\s*(\S+)\s*/\s*(\S*)\s*_\s*(\S*)").expect("the pattern is valid");
    let (text, mut reader) =
        (files.sources.text(file).to_string(), Reader { fields, symbols: FxHashMap::default(), expanded: 0 });
    let (mut entries, mut rules) = (Vec::new(), 0);
    for line in text.lines().map(str::trim) {
        let start = line.as_ptr() as usize - text.as_ptr() as usize;
        let place = span(file, start..start + line.len());
        let excess = [
            (entries.len() > limits::STATEMENTS, Excess::Statements),
            (rules > limits::RULES, Excess::Rules),
            (reader.expanded > limits::GRAMMAR_ITEMS, Excess::GrammarItems),
        ];
        if let Some((_, excess)) = excess.into_iter().find(|own| own.0) {
            files.report(place, excess);
            break;
        }
        let entry =
            files.noting(reader.entry(&nfd(line).replace(char::is_whitespace, " "), line, place)).flatten();
        rules += usize::from(matches!(entry, Some(Entry::Rule(_))));
        entries.extend(entry.map(|entry| (entry, place)));
    }
    entries
}

/// Where the first `::name::` stands.
fn reference(text: &str) -> Option<std::ops::Range<usize>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_' || is_mark(c);
    text.match_indices(':').find_map(|(start, _)| {
        let name = text[start..].strip_prefix("::")?;
        let rest = name.trim_start_matches(is_word);
        (rest.len() < name.len() && rest.starts_with("::")).then_some(start..text.len() - rest.len() + 2)
    })
}

impl Reader {
    /// `typed` is the line as it stands in the file.
    fn entry(&mut self, line: &str, typed: &str, place: Span) -> Checked<Option<Entry>> {
        if let Some(comment) = typed.strip_prefix('%') {
            return Ok(Some(Entry::Comment(comment.to_string())));
        }
        let definition = reference(line).filter(|name| name.start == 0).and_then(|name| {
            Some((
                &line[name.clone()],
                Some(line[name.end..].trim_start().strip_prefix('=')?.trim_start())
                    .filter(|value| !value.is_empty())?,
            ))
        });
        if let Some((name, value)) = definition {
            self.symbols.insert(name.to_string(), value.to_string());
            let text = self.expand(value, place).ok().filter(|text| !text.contains(['#', '0', ' ']));
            return Ok(text
                .and_then(|text| Regex::parse(&text, place).ok())
                .map(|regex| Entry::Class(name.trim_matches(':').to_string(), regex)));
        }
        if line.is_empty() {
            return Ok(Some(Entry::Blank));
        }
        let line = self.expand(line, place)?;
        let Some(fields) = self.fields.captures(&line) else { return refuse(place, Invalid::EpitranRule) };
        let remark = line[fields[0].len()..].trim().trim_start_matches('%');
        Ok(Some(Entry::Rule(Box::new(Rule {
            target: Regex::parse(&fields[1].replace('0', ""), place)?,
            output: fields[2].replace('0', ""),
            left: Regex::parse(&fields[3].replace('#', "^"), place)?,
            right: Regex::parse(&fields[4].replace('#', "$"), place)?,
            comment: (!remark.is_empty()).then(|| nfc(remark)),
        }))))
    }

    fn expand(&mut self, line: &str, place: Span) -> Checked<String> {
        let mut line = line.to_string();
        for _ in 0..limits::NESTING {
            let Some(name) = reference(&line).map(|name| line[name].to_string()) else {
                self.expanded += line.len();
                return if line.len() > limits::STATEMENT_TOKENS {
                    refuse(place, Excess::StatementTokens)
                } else {
                    Ok(line)
                };
            };
            let Some(value) = self.symbols.get(&name) else {
                return refuse(place, Invalid::Undeclared(name));
            };
            if value.contains(&name) {
                return refuse(place, Invalid::Circular(name));
            }
            if line.len() + line.matches(&name).count() * value.len() > limits::STATEMENT_TOKENS {
                return refuse(place, Excess::StatementTokens);
            }
            line = line.replace(&name, value);
            self.expanded += line.len() / limits::NESTING;
        }
        refuse(place, Excess::NestedClasses)
    }
}
