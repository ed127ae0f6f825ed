//! The derivation table: the underlying form, a row for each rule, and the surface form.

use super::fragments;
use super::json;
use super::table::{aligned, pad};
use super::words::or_empty_word;
use crate::compiler::{Derivation, Step};
use crate::runtime::{BETWEEN, CUT, UNMAPPED};
use crate::text::width;
use std::fmt;

const NO_CHANGE: &str = "—";

/// How derivations are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceFormat {
    /// Aligned columns.
    #[default]
    Text,
    /// Tables in Markdown.
    Markdown,
    /// A `tabular` for XeLaTeX or LuaLaTeX.
    Latex,
    /// One array of them all, with a line for each.
    Json,
    /// Tables in HTML that have no styles of their own.
    Html,
}

impl TraceFormat {
    /// One table with a column for each derivation. They must be by the same rules.
    ///
    /// ```
    /// let derivation = phonc::Grammar::parse("symbols a b\nrule r: a -> b")?.mapper().trace("a")?;
    /// assert!(phonc::TraceFormat::Html.table(&[derivation], false).contains("<td>[b]</td>"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn table(self, derivations: &[Derivation], only_changes: bool) -> String {
        let longest = derivations.iter().map(|derivation| &derivation.steps).max_by_key(|steps| steps.len());
        let names: Vec<&str> = longest.into_iter().flatten().map(|step| step.rule.as_str()).collect();
        let mut tables = Tables::new(&names, self, only_changes);
        tables.next(derivations) + tables.end()
    }
}

/// Writes one table after another.
pub struct Tables<'a> {
    rule_names: &'a [&'a str],
    format: TraceFormat,
    only_changes: bool,
    is_first: bool,
}

impl<'a> Tables<'a> {
    pub fn new(rule_names: &'a [&'a str], format: TraceFormat, only_changes: bool) -> Self {
        Tables { rule_names, format, only_changes, is_first: true }
    }

    pub fn next(&mut self, derivations: &[Derivation]) -> String {
        let (is_first, rows) =
            (std::mem::take(&mut self.is_first), || rows(self.rule_names, derivations, self.only_changes));
        let lines = match self.format {
            TraceFormat::Text => plain(rows()),
            TraceFormat::Markdown => markdown(&rows()),
            TraceFormat::Latex => latex(&rows()),
            TraceFormat::Html => {
                vec![fragments::table(&rows(), "derivation").into_string().trim_end().to_string()]
            }
            TraceFormat::Json => {
                let object = |mut derivation: Derivation| {
                    derivation.steps.retain(|step| step.changed || step.skipped > 0 || !self.only_changes);
                    json::compact(&derivation)
                };
                let objects: Vec<String> = derivations.iter().cloned().map(object).collect();
                return format!("{}\n{}", if is_first { "[" } else { "," }, objects.join(",\n"));
            }
        };
        format!("{}{}\n", if is_first { "" } else { "\n" }, lines.join("\n"))
    }

    pub fn end(&self) -> &'static str {
        match self.format {
            TraceFormat::Json if self.is_first => "[]\n",
            TraceFormat::Json => "\n]\n",
            _ => "",
        }
    }
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&TraceFormat::Text.table(std::slice::from_ref(self), false))
    }
}

/// A column for each word, or for each of its variants. The forms have the slashes and brackets of their level.
pub fn rows(rule_names: &[&str], derivations: &[Derivation], only_changes: bool) -> Vec<Vec<String>> {
    let row = |name: &str, cell: &dyn Fn(&Derivation) -> String| {
        [name.to_string()].into_iter().chain(derivations.iter().map(cell)).collect()
    };
    let changes_any = |index| {
        derivations.iter().any(|derivation| {
            derivation.steps.get(index).is_some_and(|step: &Step| step.changed || step.skipped > 0)
        })
    };
    let mut rows = vec![row("underlying", &|derivation| format!("/{}/", derivation.input))];
    if derivations.iter().any(|derivation| derivation.parsed.is_some()) {
        rows.push(row("syllables", &|derivation| {
            derivation.parsed.as_deref().map_or("", or_empty_word).to_string()
        }));
    }
    for (index, name) in
        rule_names.iter().enumerate().filter(|&(index, _)| !only_changes || changes_any(index))
    {
        rows.push(row(name, &|derivation| match derivation.steps.get(index) {
            Some(Step { changed: false, skipped: 1.., .. }) => "(skipped)".to_string(),
            Some(Step { output, skipped: skipped @ 1.., .. }) => {
                format!("{} ({skipped} skipped)", or_empty_word(output))
            }
            Some(Step { changed: false, .. }) => NO_CHANGE.to_string(),
            Some(Step { output, .. }) => or_empty_word(output).to_string(),
            None => String::new(),
        }));
    }
    rows.push(row("surface", &|derivation| {
        derivation.brief_output().map_or(UNMAPPED.to_string(), |form| format!("[{form}]"))
            + &if derivation.is_cut { format!(" {BETWEEN}{CUT}") } else { String::new() }
    }));
    rows
}

pub fn plain(mut rows: Vec<Vec<String>>) -> Vec<String> {
    let last = rows.len() - 1;
    // A space in place of the slash keeps a word's letters under one another.
    rows[1..last].iter_mut().flat_map(|row| &mut row[1..]).for_each(|cell| cell.insert(0, ' '));
    aligned(&rows, "  ")
}

fn markdown(rows: &[Vec<String>]) -> Vec<String> {
    let escape = |cell: &String| {
        cell.chars()
            .flat_map(|c| "\\`*_[]<>|&~$".contains(c).then_some('\\').into_iter().chain([c]))
            .collect()
    };
    let mut rows: Vec<Vec<String>> = rows.iter().map(|row| row.iter().map(escape).collect()).collect();
    let widths: Vec<usize> = (0..rows[0].len())
        .map(|column| rows.iter().map(|row| width(&row[column])).fold(3, usize::max))
        .collect();
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let line = |row: &Vec<String>| {
        row.iter().zip(&widths).map(|(cell, &width)| format!("| {} ", pad(cell, width))).collect::<String>()
            + "|"
    };
    rows.iter().map(line).collect()
}

fn latex(rows: &[Vec<String>]) -> Vec<String> {
    let escape = |c: char| match c {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_string(),
        '~' => "\\textasciitilde{}".to_string(),
        '^' => "\\textasciicircum{}".to_string(),
        '<' => "\\textless{}".to_string(),
        '>' => "\\textgreater{}".to_string(),
        '\'' => "\\textquotesingle{}".to_string(),
        '"' => "\\textquotedbl{}".to_string(),
        '`' => "\\textasciigrave{}".to_string(),
        '|' => "\\textbar{}".to_string(),
        '[' | '*' => format!("{{{c}}}"),
        '∅' => "$\\emptyset$".to_string(),
        '—' => "---".to_string(),
        _ => c.to_string(),
    };
    // LuaTeX joins `-{}-` all the same, so a kern keeps such characters apart.
    let joins = |c: char| "-—,<>".contains(c);
    let cell = |text: &String| {
        let pairs = text.chars().zip(text.chars().skip(1).map(Some).chain([None]));
        let kern =
            |c, next: Option<char>| if joins(c) && next.is_some_and(joins) { "\\kern0pt{}" } else { "" };
        pairs.map(|(c, next)| escape(c) + kern(c, next)).collect::<String>()
    };
    let line = |row: &Vec<String>| row.iter().map(cell).collect::<Vec<_>>().join(" & ") + " \\\\";
    let last = rows.len() - 1;
    let body = rows
        .iter()
        .enumerate()
        .map(|(index, row)| line(row) + if index == 0 || index + 1 == last { " \\hline" } else { "" });
    [format!("\\begin{{tabular}}{{{}}}", "l".repeat(rows[0].len()))]
        .into_iter()
        .chain(body)
        .chain(["\\end{tabular}".to_string()])
        .collect()
}
