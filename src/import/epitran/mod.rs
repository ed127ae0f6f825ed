//! A language of Epitran 1.35: its `strip` list, `pre` rules, map and `post` rules, in that order.
//!
//! Epitran works on the characters of a word in lower case and NFD, and copies any that it does not know. So each character is a
//! letter here, and the grammar is `open`, `caseless` and `decomposed`.

mod clauses;
mod map;
mod patterns;
mod regex;
mod rule_file;

use super::draft::{Draft, Heading, Line, Note};
use super::files::{Files, table};
use super::names::{Names, Namespace, is_writable};
use super::obstacle::{Construct, Invalid};
use super::proof::{PROOF_SHARE, are_equivalent};
use super::tree;
use crate::diagnostic::{FileId, Span};
use crate::limits::{self, Excess};
use crate::lower::Activity;
use crate::phonology::{Atom, Body, Modifier, Rewrite, Rule};
use crate::settings::Settings;
use crate::syntax::ast::{Item, Statement};
use crate::text::delimited::Delimiter;
use map::Map;
use patterns::Patterns;
use rule_file::Entry;
use std::collections::BTreeSet;
use std::path::Path;

pub fn translate(files: &mut Files, settings: &Settings) -> Option<Draft> {
    let code = Path::new(files.sources.file_name(FileId::ROOT))
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned();
    let map = Map::read(files)?;
    let [strip, pre, post] =
        [("strip", "csv"), ("pre", "txt"), ("post", "txt")].map(|(folder, extension)| {
            let name = format!("{folder}/{code}.{extension}");
            Some((files.open_if_any(&files.beside(FileId::ROOT, Path::new("..").join(&name)))?, name))
        });
    let stripped = strip.map(|(file, _)| stripped(file, files)).unwrap_or_default();
    let [pre, post] = [pre, post].map(|found| found.map(|(file, name)| (rule_file::read(file, files), name)));
    let [before, after] =
        [&pre, &post].map(|found| found.iter().flat_map(|own| &own.0).map(|entry| &entry.0));
    let mut letters: BTreeSet<char> =
        before.clone().chain(after).flat_map(Entry::characters).chain(stripped.clone()).collect();
    let written: BTreeSet<char> = before.flat_map(|entry| entry.output().chars()).collect();
    let map = map.into_matched(&letters, &written, files)?;
    let hangul = map::hangul(&map.characters().chain(letters.iter().copied()).collect());
    letters.extend(map.characters().chain(hangul.iter().flat_map(|&(part, letter)| [part, letter])));
    let spaces = Vec::from_iter(BTreeSet::from_iter(map.characters().filter(|c| c.is_whitespace())));
    let mut writer = Writer::new(&letters, files)?;
    if !hangul.is_empty() {
        let (parts, whole): (Vec<_>, Vec<_>) = hangul.into_iter().unzip();
        writer.draft.lines.push(Line::Note(Note::Hangul));
        writer.rule(
            "jamo",
            vec![Line::of(
                Statement::Clause(tree::clause(writer.listed(&parts), writer.listed(&whole))),
                Span::default(),
            )],
        );
    }
    if !stripped.is_empty() {
        writer.rule(
            "strip",
            vec![Line::of(
                Statement::Clause(tree::clause(writer.listed(&stripped), Vec::new())),
                Span::default(),
            )],
        );
    }
    pre.into_iter().for_each(|(entries, name)| writer.rules("pre", entries, name, &[], files));
    writer.draft.blank();
    writer.rule("map", map.clauses(&writer.names));
    post.into_iter().for_each(|(entries, name)| writer.rules("post", entries, name, &spaces, files));
    Some(if files.obstacles.is_empty() { tidied(writer.draft, files, settings) } else { writer.draft })
}

/// An entry of several characters is never found.
fn stripped(file: FileId, files: &mut Files) -> Vec<char> {
    let text = files.sources.text(file).to_string();
    let mut found = BTreeSet::new();
    for row in table(&text, file, Delimiter::COMMA) {
        match files.noting(row) {
            Some((row, _)) if row.cells.len() == 1 => {
                found.extend(map::unpadded(&row.cells[0], &text).parse::<char>())
            }
            Some((_, place)) => files.report(place, Invalid::MapRow),
            None => break,
        }
    }
    found.into_iter().collect()
}

struct Writer {
    draft: Draft,
    names: Names,
    rule_names: Namespace,
    items: usize,
}

impl Writer {
    fn new(letters: &BTreeSet<char>, files: &mut Files) -> Option<Writer> {
        let (mut draft, mut names) = (Draft::default(), Names::default());
        if let Some(odd) = letters.iter().map(char::to_string).find(|letter| !is_writable(letter)) {
            files.report(Span::default(), Construct::UnwritableName(odd));
        }
        if letters.len() > limits::SEGMENTS {
            files.report(Span::default(), Excess::Segments);
            return None;
        }
        letters.iter().for_each(|letter| names.add_segment(&letter.to_string()));
        draft.add(
            Statement::Spelling(["open", "caseless", "decomposed", "ordered"].map(tree::name).to_vec()),
            Span::default(),
        );
        draft.list(
            Statement::Letters,
            letters.iter().map(|letter| names.segment(&letter.to_string())),
            Span::default(),
        );
        draft.blank();
        Some(Writer { draft, names, rule_names: Namespace::default(), items: 0 })
    }

    fn listed(&self, letters: &[char]) -> Vec<Item> {
        tree::any_of(
            letters.iter().map(|letter| vec![tree::named(self.names.segment(&letter.to_string()))]).collect(),
        )
    }

    fn rule(&mut self, name: &str, body: Vec<Line>) {
        if !body.is_empty() {
            self.draft.rule(Heading { name: self.rule_names.claim(name), ..Heading::default() }, body);
        }
    }

    /// Each is named after its line. `spaces` are those that the map writes.
    fn rules(
        &mut self,
        prefix: &str,
        entries: Vec<(Entry, Span)>,
        file: String,
        spaces: &[char],
        files: &mut Files,
    ) {
        self.draft.lines.extend([Line::Blank, Line::Note(Note::File(file))]);
        let mut patterns = Patterns::new(&mut self.names, spaces, &mut self.items);
        for (entry, origin) in entries {
            match entry {
                _ if files.is_full() => break,
                Entry::Blank => self.draft.blank(),
                Entry::Comment(text) => self.draft.lines.push(Line::Comment(text)),
                Entry::Class(name, regex) => patterns.declare(&name, regex, origin),
                Entry::Rule(rule) => {
                    let Some(clauses) = files.noting(clauses::of(&rule, &mut patterns, origin)) else {
                        continue;
                    };
                    self.draft.lines.append(&mut patterns.declarations);
                    let name = format!("{prefix}-{}", files.sources.line_of(origin.file, origin.start) + 1);
                    let line =
                        |clause| Line::Statement(Statement::Clause(clause), origin, rule.comment.clone());
                    let heading = Heading {
                        name,
                        modifiers: Vec::from_iter(rule.may_consume().then_some("consuming")),
                        tier: None,
                        origin,
                    };
                    match clauses.is_empty() {
                        true => self
                            .draft
                            .lines
                            .push(Line::Note(Note::Idle(files.sources.excerpt(origin).to_string()))),
                        false => self.draft.rule(heading, clauses.into_iter().map(line).collect()),
                    }
                }
            }
            self.draft.lines.append(&mut patterns.declarations);
        }
    }
}

/// Leaves `consuming` out where a plain scan is proved to give the same, and clauses that never apply.
/// A rule that changes no word becomes a comment.
fn tidied(mut draft: Draft, files: &Files, settings: &Settings) -> Draft {
    let grammar = draft.load(settings);
    if grammar.has_errors() {
        return draft;
    }
    let (mut segments, budget) =
        (grammar.cascade.segments.clone(), settings.lowering_budget().divided(PROOF_SHARE));
    let is_heading = |line: &Line| matches!(line, Line::Statement(Statement::Rule { .. }, ..));
    let blocks = draft
        .lines
        .chunk_by_mut(|_, next| matches!(next, Line::Statement(Statement::Clause(_), ..)))
        .filter(|block| is_heading(&block[0]));
    for (block, ((rule, stage), activity)) in
        blocks.zip(grammar.rules().iter().zip(&grammar.cascade.stages).zip(&grammar.activity))
    {
        let (Line::Statement(Statement::Rule { modifiers, .. }, origin, _), Body::Rewrite(rewrite)) =
            (&mut block[0], &rule.body)
        else {
            continue;
        };
        let origin = *origin;
        // The one stand-in does not speak for all kinds of undeclared characters.
        if rule.atoms().into_iter().any(Atom::asks_for_property) {
            continue;
        }
        if rule.is(Modifier::Consuming) {
            let plain = Rule {
                body: Body::Rewrite(Rewrite { modifiers: Vec::new(), ..rewrite.clone() }),
                ..rule.clone()
            };
            if are_equivalent([&[rule], &[&plain]], stage.alphabet(), &mut segments, budget) == Some(true) {
                modifiers.clear();
            }
        }
        if origin.file == FileId::ROOT {
            continue;
        }
        let is_idle = !activity.contains(&Activity::Changes);
        let clauses = block[1..].iter_mut().zip(activity);
        clauses
            .filter(|(_, own)| is_idle || **own == Activity::HasNoSite)
            .for_each(|(line, _)| *line = Line::Comment(String::new()));
        if is_idle {
            block[0] = Line::Note(Note::Idle(files.sources.excerpt(origin).to_string()));
        }
    }
    draft.lines.retain(|line| !matches!(line, Line::Comment(text) if text.is_empty()));
    draft
}
