//! A `.lsc` file of Lexurgy, as version 1.7.6 runs it.
//!
//! | Step | Files |
//! |---|---|
//! | The text is read into terms. | `tokens`, `declarations`, `cutting`, `elements`, `outline`, `accents` |
//! | Each expression is taken apart in the order in which Lexurgy tries it. | `preference`, `ways`, `binding`, `first_match` |
//! | Each part becomes cases, one for a clause. | `captures`, `pairing`, `negation`, `floating`, `cases` |
//! | Each block becomes scans. | `sites`, `insertions`, `spaces`, `scan`, `propagation`, `respelling`, `blocks` |
//! | The scans are written as rules. | `patterns`, `clauses`, `cascade` |

mod accents;
mod analysis;
mod binding;
mod blocks;
mod captures;
mod cascade;
mod cases;
mod clauses;
mod cutting;
mod declarations;
mod elements;
mod first_match;
mod floating;
mod insertions;
mod negation;
mod outline;
mod pairing;
mod patterns;
mod preference;
mod propagation;
mod respelling;
mod scan;
mod sites;
mod sounds;
mod spaces;
mod term;
mod tokens;
mod ways;

use super::draft::{Draft, Line};
use super::files::Files;
use super::names::{Names, identifier};
use super::obstacle::Invalid;
use super::tree;
use crate::diagnostic::Span;
use crate::settings::Settings;
use crate::syntax::ast::Statement;
use analysis::Analysis;
use blocks::Blocks;
use declarations::{declare, groups, is_declaration, written_mark};
use elements::{Definition, Elements};
use outline::{Entry, Role};
use patterns::Patterns;
use rustc_hash::FxHashMap;
use sounds::{FeatureKind, Sound, Sounds};
use std::collections::BTreeSet;
use term::Kind;

pub fn translate(files: &mut Files, settings: &Settings) -> Option<Draft> {
    let statements = tokens::statements(files);
    let (declarations, others): (Vec<_>, Vec<_>) =
        files.noting(statements)?.into_iter().partition(is_declaration);
    let (sounds, declared) = declare(&declarations, files);
    let mut elements = Elements::new(&sounds);
    let entries = outline::entries(others, &mut elements, files);
    let (analysis, names) = (Analysis::new(&sounds), names(&sounds, &elements.met));
    for found in elements.cautions {
        analysis.caution(found.span, found.what);
    }
    let mut draft = header(&sounds, declared, &elements.met, &names);
    let (mut patterns, groups_at) = (Patterns::new(&analysis, names), draft.lines.len());
    draft.blank();
    let (mut rules, mut last_remarks) = (Vec::new(), Vec::new());
    for (entry, remarks) in entries {
        match entry {
            Entry::Definition(definition) => {
                draft.lines.extend(remarks.around(Vec::from_iter(class(definition, &mut patterns))))
            }
            Entry::Rule(rule) => rules.push((rule, remarks)),
            Entry::End => last_remarks = remarks.around(Vec::new()),
        }
    }
    accents::check(rules.iter().map(|(rule, _)| rule), &analysis, files);
    let mut deferred = FxHashMap::default();
    for (rule, _) in rules.iter().filter(|(rule, _)| rule.role == Role::Deferred) {
        if deferred.insert(rule.name.as_str(), &rule.block).is_some() {
            files.report(rule.block.span, Invalid::Repeated(rule.name.clone()));
        }
    }
    let respelling = respelling::scan(&sounds, &elements.met);
    let mut blocks = Blocks::new(patterns, &draft, deferred, respelling, files, settings);
    draft.blank();
    draft.lines.extend(cascade::cascade(&rules, &mut blocks).lines.into_iter().chain(last_remarks));
    draft.lines.splice(groups_at..groups_at, groups(&sounds, blocks.patterns.varied));
    draft.add_cautions(analysis.cautions());
    Some(draft)
}

fn names(sounds: &Sounds, met: &BTreeSet<Sound>) -> Names {
    let mut names = Names::default();
    sounds.symbols.keys().chain(met.iter().map(|sound| &sound.base)).for_each(|base| names.add_segment(base));
    met.iter().map(|sound| sounds.spelling(sound)).for_each(|spelling| names.add_segment(&spelling));
    sounds.marks.iter().for_each(|mark| names.add_segment(&mark.text));
    for feature in &sounds.features {
        names.add_word(&feature.name);
        if let FeatureKind::Multivalent { absent, values } = &feature.kind {
            absent.iter().chain(values).for_each(|value| names.add_word(value));
        }
    }
    names
}

/// The source's declarations, and what it leaves unsaid.
fn header(sounds: &Sounds, declared: Vec<Line>, met: &BTreeSet<Sound>, names: &Names) -> Draft {
    let (mut draft, nowhere) = (Draft::default(), Span::default());
    draft.add(Statement::Spelling(["open", "verbatim", "ordered"].map(tree::name).to_vec()), nowhere);
    draft.lines.extend((!declared.is_empty()).then_some(Line::Blank).into_iter().chain(declared));
    let letters = BTreeSet::from_iter(
        met.iter().map(|sound| &sound.base).filter(|base| !sounds.symbols.contains_key(*base)),
    );
    draft.list(Statement::Letters, letters.into_iter().map(|letter| names.segment(letter)), nowhere);
    draft.list(
        Statement::Floating,
        sounds.marks.iter().filter(|mark| mark.is_floating).map(written_mark),
        nowhere,
    );
    draft
}

/// An element that a class cannot state is written out where it is used.
fn class(Definition { name: wanted, body: term }: Definition, patterns: &mut Patterns) -> Option<Line> {
    (!term.has_variables() && !term.has_space() && !term.has(|kind| *kind == Kind::Edge)).then_some(())?;
    let (items, name) = (patterns.items(&term).ok()??, patterns.names.add_class(&wanted));
    let statement = Statement::Class { name: identifier(&name), pattern: tree::sequence(items) };
    patterns.classes.insert(wanted, name);
    Some(Line::of(statement, term.span))
}
