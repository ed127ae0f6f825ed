//! The derivation table: the underlying form, a row for each rule, and the surface form.

use crate::fst::{Stuck, Symbol, Word};
use crate::lower::Cascade;
use crate::phonology::{Rule, Segments, reference};
use crate::runtime::UNMAPPED;
use crate::text::{aligned, pad, width};
use serde_json::{Value, json};

const NO_CHANGE: &str = "—";

#[derive(Clone, Debug)]
pub struct Derivation {
    pub input: String,
    /// After each rule; `None` where it did nothing.
    pub steps: Vec<Option<String>>,
    /// `None` if the word could not be mapped.
    pub output: Option<String>,
}

impl Derivation {
    pub fn failed(input: &str) -> Derivation {
        Derivation { input: input.to_string(), steps: Vec::new(), output: None }
    }

    pub fn compiled(cascade: &Cascade, word: &[Symbol], spaced: bool) -> Result<Derivation, Stuck> {
        let mut forms = vec![word.to_vec()];
        for stage in &cascade.stages {
            forms.push(stage.apply(&forms[forms.len() - 1])?);
        }
        Ok(Derivation::of(&forms, &cascade.segments, spaced))
    }

    pub fn interpreted(
        rules: &[Rule],
        word: &[Symbol],
        segments: &mut Segments,
        spaced: bool,
    ) -> Result<Derivation, Stuck> {
        let mut forms = vec![word.to_vec()];
        for rule in rules {
            forms.push(reference::apply(rule, &forms[forms.len() - 1], segments).ok_or(Stuck::TooLong)?);
        }
        Ok(Derivation::of(&forms, segments, spaced))
    }

    fn of(forms: &[Word], segments: &Segments, spaced: bool) -> Derivation {
        let spell = |word: &Word| if spaced { segments.spaced(word) } else { segments.spell(word) };
        let steps = forms.windows(2).map(|pair| (pair[0] != pair[1]).then(|| spell(&pair[1]))).collect();
        Derivation { input: spell(&forms[0]), steps, output: forms.last().map(spell) }
    }

    pub fn json(&self, rule_names: &[&str]) -> Value {
        let mut form = &self.input;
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
        '[' | '*' => format!("{{{c}}}"),
        '∅' => "$\\emptyset$".to_string(),
        '—' => "---".to_string(),
        _ => c.to_string(),
    };
    let line = |row: &Vec<String>| {
        row.iter().map(|cell| cell.chars().map(escape).collect::<String>()).collect::<Vec<_>>().join(" & ")
            + " \\\\"
    };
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
