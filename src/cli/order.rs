use super::Done;
use super::args::Order;
use super::console::Printer;
use super::context::{Context, grammar_for};

pub fn run(order: &Order, context: &Context) -> Done {
    let grammar = grammar_for("`order`", &context.load_compiled(&order.grammar)?)?;
    let mut pairs = grammar.order(&order.rules.iter().map(String::as_str).collect::<Vec<_>>())?;
    let printed = if order.json { pairs.write_json(Printer) } else { pairs.write_table(Printer) };
    context.console.notes(pairs.notes());
    Ok(printed?)
}
