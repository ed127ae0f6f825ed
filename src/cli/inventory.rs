use super::args::Inventory;
use super::console::{print, print_lines};
use super::load::Context;
use super::{Done, Stop};
use crate::driver::chart;
use crate::text::{aligned, width};
use unicode_segmentation::UnicodeSegmentation;

/// A wider header is written downwards.
const LINE_COLUMNS: usize = 100;

pub fn run(inventory: &Inventory, context: Context) -> Done {
    let loaded = context.load_runnable(&inventory.grammar)?;
    let grammar = loaded.grammar("`inventory`")?;
    if let Some(reason) = grammar.too_large().filter(|_| inventory.surface) {
        context.console.note(&format!("{}, so what is written from there on is missing", reason.message));
    }
    let universe = if inventory.surface { &grammar.reachable } else { &grammar.cascade.inventory.alphabet };
    if inventory.question.is_empty() {
        return print_lines(layout(chart::rows(universe, &grammar.cascade.segments)));
    }
    match grammar.ask_inventory(&inventory.question.join(" "), universe) {
        Ok(answer) => print(answer),
        Err(faults) => {
            context.console.diagnostics(&faults.1, &faults.0, false);
            Err(Stop::Reported)
        }
    }
}

/// Segments go across, as in a textbook, in as many blocks as the width needs.
fn layout(rows: Vec<Vec<String>>) -> Vec<String> {
    let (features, segments) = (&rows[0], &rows[1..]);
    let (featured, symbols): (Vec<_>, Vec<_>) = segments.iter().partition(|row| row.len() > 1);
    let room = LINE_COLUMNS.saturating_sub(features.iter().map(|name| width(name)).max().unwrap_or(0));
    let widest = featured.iter().map(|row| row[0].graphemes(true).count()).max().unwrap_or(1);
    let mut lines = Vec::new();
    for block in featured.chunks((room / (widest + 1)).max(1)) {
        let line = |(index, name): (usize, &String)| {
            [name.clone()].into_iter().chain(block.iter().map(|row| row[index].clone())).collect()
        };
        lines.extend(aligned(&features.iter().enumerate().map(line).collect::<Vec<_>>(), " "));
        lines.push(String::new());
    }
    match symbols.is_empty() {
        true => drop(lines.pop()),
        false => lines.push(format!(
            "without features: {}",
            symbols.iter().map(|row| row[0].as_str()).collect::<Vec<_>>().join(" ")
        )),
    }
    lines
}
