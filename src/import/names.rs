//! The source's names, written so that a grammar reads them as they were meant.

use super::tree;
use crate::syntax::ast::{Item, Name};
use crate::syntax::{STATEMENT_KEYWORDS, written_name};
use crate::text::{CARRIER, is_mark, is_modifier, nfc, nfd};
use rustc_hash::{FxHashMap, FxHashSet};

/// More segments than this are written apart.
const LONGEST_RUN: usize = 24;

/// Names of which no two may be alike, in NFD.
#[derive(Default)]
pub struct Namespace(FxHashMap<String, usize>);

impl Namespace {
    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(&nfd(name))
    }

    /// The `wanted` name, or if that is taken, the same with a number.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut name = wanted.to_string();
        while self.has(&name) {
            name = format!(
                "{wanted}-{}",
                self.0.entry(nfd(wanted)).and_modify(|count| *count += 1).or_default()
            );
        }
        self.0.insert(nfd(&name), 1);
        name
    }
}

/// Those of segments and classes, which share a namespace.
#[derive(Default)]
pub struct Names {
    taken: Namespace,
    /// What a run of segments must not spell: classes and features.
    words: FxHashSet<String>,
    has_carrier: bool,
    has_exclamation: bool,
}

/// The name of a class, feature or rule.
pub fn identifier(text: &str) -> Name {
    let is_plain =
        text.split(['-', '_']).all(|part| !part.is_empty() && part.chars().all(char::is_alphanumeric))
            && !text.starts_with(|c: char| c == '0' || ('α'..='ω').contains(&c));
    if is_plain && !is_keyword(text) { tree::name(text) } else { tree::quoted(text) }
}

fn is_keyword(text: &str) -> bool {
    STATEMENT_KEYWORDS.contains(&text) || text == "unless"
}

/// A grammar has no way to write a longer name with a quote in it, or any with a line end.
pub fn is_writable(name: &str) -> bool {
    !name.contains(char::is_control) && (name == "\"" || !name.contains('"'))
}

impl Names {
    /// All of these come before the first class.
    pub fn add_segment(&mut self, name: &str) {
        self.has_carrier |= name.contains(CARRIER);
        self.has_exclamation |= name.contains('!');
        (!self.taken.has(name)).then(|| self.taken.claim(name));
    }

    /// Whether a `!` after a name would be read as a segment or a mark.
    pub fn has_exclamation(&self) -> bool {
        self.has_exclamation
    }

    pub fn add_class(&mut self, wanted: &str) -> String {
        let name = self.taken.claim(wanted);
        self.add_word(&name);
        name
    }

    pub fn add_word(&mut self, word: &str) {
        self.words.insert(nfd(word));
    }

    fn is_plain(&self, name: &str) -> bool {
        name.chars().all(|c| (c.is_alphabetic() && !c.is_numeric()) || is_modifier(c) || c == '\'')
            && written_name(name) == name
            && !is_keyword(name)
            && !(self.has_carrier && name.starts_with(is_mark))
    }

    pub fn segment(&self, name: &str) -> Name {
        if self.is_plain(name) { tree::name(&nfc(name)) } else { tree::quoted(&nfc(name)) }
    }

    /// Where a Greek letter would be a variable, and a `!` before it could make another name.
    pub fn in_brackets(&self, name: &str) -> Name {
        let is_doubtful =
            name.starts_with(|c| ('α'..='ω').contains(&c)) || self.taken.has(&format!("!{name}"));
        if is_doubtful { tree::quoted(&nfc(name)) } else { self.segment(name) }
    }

    /// Segments in a row, in NFD. They stand together, as in the source, unless that would read as something else.
    pub fn run(&self, segments: &[String]) -> Vec<Item> {
        let text = segments.concat();
        let ends = Vec::from_iter(text.char_indices().map(|(at, _)| at).chain([text.len()]));
        let spells_word = || {
            (0..ends.len()).any(|first| {
                ends[first + 1..].iter().any(|&end| self.words.contains(&text[ends[first]..end]))
            })
        };
        let is_tight = (2..=LONGEST_RUN).contains(&ends.len().saturating_sub(1).max(segments.len()))
            && segments.len() > 1
            && self.is_plain(&text)
            && nfd(&text) == text
            && !spells_word();
        match is_tight {
            true => vec![tree::named(tree::name(&nfc(&text)))],
            false => segments.iter().map(|segment| tree::named(self.segment(segment))).collect(),
        }
    }
}
