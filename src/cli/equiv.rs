//! `equiv`: whether two grammars or machines are one function.

use super::apply::engine;
use super::args::Equiv;
use super::console::print_lines;
use super::load::{Context, Loaded};
use super::{Done, fail_after, files};
use crate::analysis::{Disagreement, confirm, first_difference, spelled_output};
use crate::runtime::{Layout, Mapper};
use crate::text::{aligned, counted, nfd, pad, width};
use std::path::Path;

fn shown(form: Option<&str>) -> String {
    match form {
        None => "(no output)".to_string(),
        Some("") => "∅".to_string(),
        Some(form) => form.to_string(),
    }
}

fn confirmed(loaded: &Loaded, word: &str) -> Result<(), Disagreement> {
    let Loaded::Grammar(grammar) = loaded else { return Ok(()) };
    let cascade = &grammar.cascade;
    let mapped = cascade.inventory.try_cut(word).and_then(|word| Some((cascade.apply(&word).ok()?, word)));
    mapped.map_or(Ok(()), |(output, word)| confirm(grammar.rules(), &word, &output, &cascade.segments))
}

pub fn run(equiv: &Equiv, context: Context) -> Done {
    let loaded = [context.load(&equiv.first)?, context.load(&equiv.second)?];
    let listed = equiv
        .words
        .as_deref()
        .map(|path| files::read_text(path, None).map(|text| (path, text)))
        .transpose()?;
    let names = [&equiv.first, &equiv.second].map(|path| path.display().to_string());
    let difference = first_difference(loaded.each_ref().map(Loaded::cascade), context.settings.budget());
    let lines = match &difference {
        Ok(None) => vec!["equivalent: they map every word alike".to_string()],
        Ok(Some(difference)) => {
            loaded
                .iter()
                .try_for_each(|loaded| confirmed(loaded, &difference.word))
                .map_err(|fault| fault.message())?;
            let rows: Vec<_> = names
                .iter()
                .zip(&difference.outputs)
                .map(|(name, output)| vec![format!("  {name}"), shown(output.as_deref())])
                .collect();
            [format!("not equivalent; a shortest word that differs: {}", shown(Some(&difference.word)))]
                .into_iter()
                .chain(aligned(&rows, "  "))
                .collect()
        }
        Err(_) => Vec::new(),
    };
    let printed = print_lines(lines).and_then(|()| {
        listed.map_or(Ok(()), |(path, text)| list_changes(&text, path, &loaded, names, context))
    });
    if let Err(limit) = difference {
        let limit = context.settings.over_limit(limit);
        context.console.error(&format!("unknown whether they are equivalent: the machines are {limit}"));
    }
    fail_after(printed, !matches!(difference, Ok(None)))
}

/// The changed words are mapped twice, since there may be too many to keep.
fn list_changes(
    text: &str,
    path: &Path,
    loaded: &[Loaded; 2],
    [first, second]: [String; 2],
    context: Context,
) -> Done {
    let mapper = Mapper::new(engine(&loaded[0], None), Layout::default());
    context.note_if_segmented(text, path, &mapper);
    let words = || mapper.words(text.as_bytes(), 0..text.len());
    let outputs = |word: &str| loaded.each_ref().map(|loaded| spelled_output(loaded.cascade(), word));
    let (mut changed, mut unmapped, mut widths) = (Vec::new(), 0, [width("word"), width(&first)]);
    for range in words() {
        (context.settings.progress)("comparing words", range.start, text.len());
        let (word, [one, other]) = (&text[range.clone()], outputs(&text[range]));
        unmapped += usize::from(one.is_none() && other.is_none());
        let differs = one.as_deref().map(nfd) != other.as_deref().map(nfd);
        if differs {
            widths = [widths[0].max(width(word)), widths[1].max(width(&shown(one.as_deref())))];
        }
        changed.push(differs);
    }
    if unmapped > 0 {
        context
            .console
            .note(&format!("neither can map {}; `phonc apply` says why", counted(unmapped, "word")));
    }
    let count = changed.iter().filter(|&&changed| changed).count();
    let line = |word: &str, one: &str, other: &str| {
        format!("{}  {}  {other}", pad(word, widths[0]), pad(one, widths[1]))
    };
    let rows = words().zip(&changed).filter(|(_, changed)| **changed).map(|(range, _)| {
        let [one, other] = outputs(&text[range.clone()]).map(|output| shown(output.as_deref()));
        line(&text[range], &one, &other)
    });
    let summary = format!("\n{count} of {} changed", counted(changed.len(), "word"));
    print_lines([summary].into_iter().chain((count > 0).then(|| line("word", &first, &second))).chain(rows))
}
