use super::Done;
use super::args::Inventory;
use super::console::show;
use super::context::{Context, grammar_for};
use crate::Level;

pub fn run(inventory: &Inventory, context: &Context) -> Done {
    let grammar = grammar_for("`inventory`", &context.load(&inventory.grammar)?)?;
    if let Some(warning) = grammar.too_large().filter(|_| inventory.surface) {
        context.console.note(&format!("{}, so what is written from there on is missing", warning.text));
    }
    let level = if inventory.surface { Level::Surface } else { Level::Underlying };
    if inventory.question.is_empty() {
        return show(grammar.chart(level));
    }
    grammar
        .ask(&inventory.question.join(" "), level)
        .map_or_else(|errors| context.report_errors(&errors), show)
}
