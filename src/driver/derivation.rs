//! The derivation table: the underlying form, a row for each rule, and the surface form.

use crate::fst::{Stuck, Symbol, Word};
use crate::limits;
use crate::lower::Cascade;
use crate::phonology::{Rule, Segments, reference};
use crate::runtime::{UNMAPPED, fits_in_text};
use crate::text::{aligned, pad, width};
use serde_json::{Value, json};

const NO_CHANGE: &str = "—";
/// Ends a form that is too long to be shown at every step.
const CUT: &str = "…";

#[derive(Clone, Debug)]
pub struct Derivation {
    pub input: String,
    /// After each rule; `None` where it did nothing.
    pub steps: Vec<Option<String>>,
    /// `None` if the word could not be mapped.
    pub output: Option<String>,
}

/// Follows a word through the rules, and keeps only its latest form as segments.
struct Recorder {
    derivation: Derivation,
    form: Word,
    spaced: bool,
    /// The bytes that one step may take.
    share: usize,
}

fn share_of_one(steps: usize) -> usize {
    limits::DERIVATION_BYTES / steps.max(1)
}

impl Recorder {
    fn new(word: &[Symbol], steps: usize, spaced: bool, segments: &Segments) -> Recorder {
        let derivation = Derivation::failed(&segments.written(word, spaced));
        Recorder { derivation, form: word.to_vec(), spaced, share: share_of_one(steps) }
    }

    fn record(&mut self, form: Word, segments: &Segments) {
        let mut bytes = 0;
        let fitting = form.iter().take_while(|&&segment| {
            bytes += segments.name(segment).len();
            bytes <= self.share
        });
        let shown = &form[..fitting.count()];
        let step = || segments.written(shown, self.spaced) + if shown.len() < form.len() { CUT } else { "" };
        self.derivation.steps.push((form != self.form).then(step));
        self.form = form;
    }

    fn finish(self, segments: &Segments) -> Result<Derivation, Stuck> {
        fits_in_text(&self.form, segments)?;
        Ok(Derivation { output: Some(segments.written(&self.form, self.spaced)), ..self.derivation })
    }
}

impl Derivation {
    pub fn failed(input: &str) -> Derivation {
        Derivation { input: input.to_string(), steps: Vec::new(), output: None }
    }

    pub fn compiled(cascade: &Cascade, word: &[Symbol], spaced: bool) -> Result<Derivation, Stuck> {
        let mut recorder = Recorder::new(word, cascade.stages.len(), spaced, &cascade.segments);
        for stage in &cascade.stages {
            recorder.record(stage.apply(&recorder.form)?, &cascade.segments);
        }
        recorder.finish(&cascade.segments)
    }

    pub fn interpreted(
        rules: &[Rule],
        word: &[Symbol],
        segments: &mut Segments,
        spaced: bool,
    ) -> Result<Derivation, Stuck> {
        let mut recorder = Recorder::new(word, rules.len(), spaced, segments);
        for rule in rules {
            recorder
                .record(reference::apply(rule, &recorder.form, segments).ok_or(Stuck::TooLong)?, segments);
        }
        recorder.finish(segments)
    }

    pub fn json(&self, rule_names: &[&str]) -> Value {
        let kept = self.input.floor_char_boundary(share_of_one(self.steps.len()));
        let mut form = &(self.input[..kept].to_string() + if kept < self.input.len() { CUT } else { "" });
        let steps = rule_names.iter().zip(&self.steps).map(|(name, step)| {
            form = step.as_ref().unwrap_or(form);
            json!({"rule": name, "changed": step.is_some(), "output": form})
        });
        json!({"input": self.input, "steps": steps.collect::<Value>(), "output": self.output})
    }
}

/// A column for each word. The forms have the slashes and brackets of their level.
pub fn rows(rule_names: &[&str], derivations: &[Derivation]) -> Vec<Vec<String>> {
    let row = |name: &str, cell: &dyn Fn(&Derivation) -> String| {
        [name.to_string()].into_iter().chain(derivations.iter().map(cell)).collect()
    };
    let mut rows = vec![row("underlying", &|derivation| format!("/{}/", derivation.input))];
    for (index, name) in rule_names.iter().enumerate() {
        rows.push(row(name, &|derivation| match derivation.steps.get(index) {
            Some(Some(form)) if form.is_empty() => "∅".to_string(),
            Some(Some(form)) => form.clone(),
            Some(None) => NO_CHANGE.to_string(),
            None => String::new(),
        }));
    }
    rows.push(row("surface", &|derivation| {
        derivation.output.as_ref().map_or(UNMAPPED.to_string(), |form| format!("[{form}]"))
    }));
    rows
}

pub fn plain(mut rows: Vec<Vec<String>>) -> Vec<String> {
    let last = rows.len() - 1;
    // A space in place of the slash keeps a word's letters under one another.
    rows[1..last].iter_mut().flat_map(|row| &mut row[1..]).for_each(|cell| cell.insert(0, ' '));
    aligned(&rows, "  ")
}

pub fn markdown(rows: &[Vec<String>]) -> Vec<String> {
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

pub fn latex(rows: &[Vec<String>]) -> Vec<String> {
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
