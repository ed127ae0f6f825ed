//! The map from spellings to sounds, as one rule.

use crate::diagnostic::{FileId, Span};
use crate::import::draft::Line;
use crate::import::files::{Files, table};
use crate::import::names::Names;
use crate::import::obstacle::{Construct, Invalid};
use crate::import::tree;
use crate::limits::{self, Excess};
use crate::syntax::ast::Statement;
use crate::text::delimited::{Cell, Delimiter};
use crate::text::nfd;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Epitran leaves these out unless it is asked for tones.
const TONE_LETTERS: [char; 5] = ['˩', '˨', '˧', '˦', '˥'];

#[derive(Clone)]
struct Entry {
    key: String,
    output: String,
    origin: Span,
}

pub struct Map(Vec<Entry>);

/// To Epitran, white space around a cell is part of it.
pub fn unpadded(cell: &Cell, text: &str) -> String {
    let raw = &text[cell.span.clone()];
    let quoted = raw.strip_prefix('"').and_then(|inner| inner.rsplit_once('"')).filter(|_| cell.quoted);
    quoted.map_or_else(|| raw.to_string(), |(inner, after)| inner.replace("\"\"", "\"") + after)
}

fn lower(c: char) -> char {
    c.to_lowercase().to_string().parse().unwrap_or(c)
}

/// Equal for the characters that a search without regard to case takes for one.
fn folded(c: char) -> char {
    if c == 'ı' { c } else { lower(c.to_uppercase().to_string().parse().unwrap_or(c)) }
}

impl Map {
    pub fn read(files: &mut Files) -> Option<Map> {
        let text = files.sources.text(FileId::ROOT).to_string();
        let (mut rows, mut entries, mut keys) =
            (table(&text, FileId::ROOT, Delimiter::COMMA), Vec::new(), FxHashSet::default());
        let heading = files.noting(rows.next().transpose())?;
        if !heading
            .as_ref()
            .is_some_and(|(row, _)| row.cells.len() == 2 && [row.text(0), row.text(1)] == ["Orth", "Phon"])
        {
            files.report(heading.map(|own| own.1).unwrap_or_default(), Invalid::MapHeader);
            return None;
        }
        for row in rows {
            let (row, origin) = files.noting(row)?;
            let cells = Vec::from_iter(row.cells.iter().map(|cell| nfd(&unpadded(cell, &text))));
            match &cells[..] {
                _ if row.doubt(0).is_some() => files.report(origin, Invalid::MapRow),
                [key, output] if key.len().max(output.len()) > limits::NAME_BYTES => {
                    files.report(origin, Excess::NameBytes)
                }
                [key, _] if key.is_empty() || key.contains(|c| r".^$*+?{[\|()".contains(c)) => {
                    files.report(origin, Construct::PatternAsKey)
                }
                [key, _] if !keys.insert(key.clone()) => files.report(origin, Invalid::Repeated(key.clone())),
                [key, output] => {
                    entries.push(Entry { key: key.clone(), output: output.replace(TONE_LETTERS, ""), origin })
                }
                _ => files.report(origin, Invalid::MapRow),
            }
        }
        Some(Map(entries))
    }

    pub fn characters(&self) -> impl Iterator<Item = char> {
        self.0.iter().flat_map(|entry| entry.key.chars().chain(entry.output.chars()))
    }

    /// The entries that can apply, longest first. Epitran finds a key in any case, and copies it unless the case is right.
    /// A capital occurs only if a rule has `written` it. `others` are the remaining characters of the language.
    pub fn into_matched(
        self,
        others: &BTreeSet<char>,
        written: &BTreeSet<char>,
        files: &mut Files,
    ) -> Option<Map> {
        let mut alike = FxHashMap::<char, BTreeSet<char>>::default();
        for c in self
            .0
            .iter()
            .flat_map(|entry| entry.key.chars())
            .chain(others.iter().copied())
            .flat_map(|c| [c, lower(c)])
        {
            alike
                .entry(folded(c))
                .or_default()
                .extend(Some(c).filter(|&c| (lower(c) == c && !c.is_whitespace()) || written.contains(&c)));
        }
        let outputs: FxHashMap<&str, &str> =
            self.0.iter().map(|entry| (entry.key.as_str(), entry.output.as_str())).collect();
        let (mut entries, mut seen) = (Vec::new(), FxHashSet::default());
        for Entry { key, origin, .. } in &self.0 {
            let mut spellings = vec![String::new()];
            for c in key.chars() {
                spellings = spellings
                    .iter()
                    .flat_map(|start| alike[&folded(c)].iter().map(move |c| format!("{start}{c}")))
                    .collect();
                if spellings.len() > limits::IMPORT_EXPANSIONS || entries.len() > limits::STATEMENTS {
                    files.report(*origin, Construct::Expansion);
                    return None;
                }
            }
            for key in spellings.into_iter().filter(|key| seen.insert(key.clone())) {
                entries.push(Entry {
                    output: outputs.get(key.as_str()).map_or(key.clone(), |output| output.to_string()),
                    key,
                    origin: *origin,
                });
            }
        }
        entries.sort_by_key(|entry| Reverse(entry.key.chars().count()));
        // What is copied matters only if it keeps another key from starting inside it.
        let firsts: FxHashSet<char> = entries
            .iter()
            .filter(|entry| entry.key != entry.output)
            .filter_map(|entry| entry.key.chars().next())
            .collect();
        let starts: FxHashSet<char> = entries
            .iter()
            .filter(|entry| entry.key.chars().nth(1).is_some())
            .filter_map(|entry| entry.key.chars().next())
            .collect();
        entries.retain(|Entry { key, output, .. }| {
            key != output
                || (key.chars().nth(1).is_some()
                    && (key.contains(|c| firsts.contains(&c))
                        || key.chars().skip(1).any(|c| starts.contains(&c))))
        });
        Some(Map(entries))
    }

    /// A spelling that is only copied shares the clause of the next that is not.
    pub fn clauses(&self, names: &Names) -> Vec<Line> {
        let run = |text: &str| names.run(&Vec::from_iter(text.chars().map(String::from)));
        let clause = |entries: &[Entry]| {
            let [keys, outputs] = [true, false].map(|is_key| {
                tree::any_of(
                    entries.iter().map(|own| run(if is_key { &own.key } else { &own.output })).collect(),
                )
            });
            let last = entries.last().filter(|last| last.key != last.output)?;
            Some(Line::of(Statement::Clause(tree::clause(keys, outputs)), last.origin))
        };
        self.0.split_inclusive(|entry| entry.key != entry.output).filter_map(clause).collect()
    }
}

/// If the language has Hangul letters: each part of a syllable in NFD, with the letter that Epitran has in its place.
pub fn hangul(characters: &BTreeSet<char>) -> Vec<(char, char)> {
    let parts = ('\u{1100}'..='\u{1112}').chain('\u{1161}'..='\u{1175}').chain('\u{11a8}'..='\u{11c2}');
    let letter = |part: char| {
        let name = unicode_names2::name(part)?.to_string();
        Some((part, unicode_names2::character(&format!("HANGUL LETTER {}", name.splitn(3, ' ').nth(2)?))?))
    };
    Some(Vec::from_iter(parts.filter_map(letter)))
        .filter(|pairs| pairs.iter().any(|pair| characters.contains(&pair.1)))
        .unwrap_or_default()
}
