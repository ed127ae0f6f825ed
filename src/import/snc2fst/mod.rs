//! A project of snc2fst 2.0: `config.toml`, its alphabet and its tests.

mod alphabet;
mod cases;
mod expression;
mod rule;
mod search;
mod windows;

use super::draft::{Draft, Line};
use super::files::{Files, span, table};
use super::names::{Namespace, is_writable};
use super::obstacle::{Construct, Invalid, refuse};
use super::tree;
use crate::diagnostic::{FileId, Span};
use crate::syntax::ast::Statement;
use crate::text::delimited::Delimiter;
use alphabet::Alphabet;
use rule::{Rule, Written};
use serde::Deserialize;
use toml::Spanned;

#[derive(Deserialize)]
struct Config {
    alphabet_path: Spanned<String>,
    tests_path: Option<Spanned<String>>,
    #[serde(default)]
    meta: Meta,
    #[serde(default)]
    rules: Vec<Spanned<Written>>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Meta {
    title: String,
    description: String,
    sources: Vec<String>,
}

pub fn translate(files: &mut Files) -> Option<Draft> {
    let text = files.sources.text(FileId::ROOT).to_string();
    let config = toml::from_str::<Config>(&text).or_else(|error| {
        refuse(span(FileId::ROOT, error.span().unwrap_or(0..0)), Invalid::Format(error.message().to_string()))
    });
    let Config { alphabet_path, tests_path, meta, rules } = files.noting(config)?;
    let [alphabet, tests] = [Some(alphabet_path), tests_path].map(|name| {
        let name = name?;
        files.open(&files.beside(FileId::ROOT, name.get_ref()), span(FileId::ROOT, name.span()))
    });
    let alphabet = Alphabet::read(files.sources.text(alphabet?), alphabet?, delimiter(files, alphabet?));
    let (alphabet, mut draft) = (files.noting(alphabet)?, Draft::default());
    [meta.title, meta.description].iter().chain(&meta.sources).for_each(|line| draft.comment(line));
    draft.blank();
    alphabet.declare(&mut draft);
    let (mut names, mut commented) = (Namespace::default(), 0);
    names.claim("cascade");
    for written in &rules {
        let end = written.get_ref().end().max(commented);
        draft.blank();
        comments(&text[std::mem::replace(&mut commented, end)..end], &mut draft);
        let rule = Rule::read(written.get_ref(), span(FileId::ROOT, written.span()), &alphabet);
        files.noting(
            rule.and_then(|rule| windows::add(&rule, &names.claim(&rule.name), &alphabet, &mut draft)),
        );
    }
    comments(&text[commented..], &mut draft);
    draft.blank();
    tests.into_iter().for_each(|file| add_tests(file, files, &mut draft));
    Some(draft)
}

fn comments(text: &str, draft: &mut Draft) {
    text.lines()
        .filter_map(|line| line.trim_start().strip_prefix('#'))
        .for_each(|comment| draft.comment(comment));
}

fn delimiter(files: &Files, file: FileId) -> Delimiter {
    let heading = files.sources.text(file).lines().next().unwrap_or_default();
    if heading.contains('\t') { Delimiter::TAB } else { Delimiter::COMMA }
}

/// After the heading, each row has an input, an output, and perhaps a remark.
fn add_tests(file: FileId, files: &mut Files, draft: &mut Draft) {
    let text = files.sources.text(file).to_string();
    for row in table(&text, file, delimiter(files, file)).skip(1) {
        let Some((row, place)): Option<(_, Span)> = files.noting(row) else { return };
        let [input, output] = [0, 1].map(|column| row.text(column).replace(' ', ""));
        if let Some(odd) = [&input, &output].into_iter().find(|form| !is_writable(form) || form.contains('"'))
        {
            files.report(place, Construct::UnwritableName(odd.clone()));
        }
        let remark = Some(row.text(2).to_string()).filter(|remark| !remark.is_empty());
        draft.lines.push(Line::Statement(
            Statement::Test { input: tree::quoted(&input), outputs: vec![tree::quoted(&output)] },
            place,
            remark,
        ));
    }
}
