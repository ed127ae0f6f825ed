use super::args::{self, Apply};
use super::input::Tally;
use super::load::{Context, Loaded};
use super::stream::stream;
use super::{Done, Stop, doubts, lexicon, trace};
use crate::runtime::{Engine, FormMapper, Layout, Mapper, Program};

pub fn run(apply: &Apply, context: Context) -> Done {
    let mut loaded = context.load_runnable(&apply.grammar)?;
    let first = apply.from.as_ref().map_or(Ok(0), |name| loaded.find_rule(name))?;
    let end = apply
        .until
        .as_ref()
        .map_or(Ok(loaded.rule_names().len()), |name| loaded.find_rule(name).map(|last| last + 1))?;
    if first >= end && apply.from.is_some() {
        return Err(Stop::Usage("the rule of `--from` comes after the rule of `--until`".to_string()));
    }
    loaded = loaded.part(first..end, context.settings);
    if apply.engine == args::Engine::Reference {
        loaded.grammar("--engine reference")?;
    } else if let Some(reason) = loaded.grammar("").ok().and_then(|grammar| grammar.too_large()) {
        context.console.note(&format!("{}, so the slower reference interpreter is used", reason.message));
    } else {
        loaded = loaded.planned(context.settings);
    }
    let program = if let Loaded::Machine(plan) = &loaded { Program::new(plan) } else { None };
    let engine = engine(&loaded, program.as_ref());
    let layout = Layout { spaced: apply.segmented, mark_guesses: apply.mark_guesses };
    let mut tally = Tally::new(context.console);
    if !apply.segmented && !apply.unsegmented && apply.column.is_none() {
        tally.watch_for_segments(Mapper::new(engine.clone(), layout), doubts::PASS_SEGMENTED);
    }
    if apply.trace {
        trace::run(apply, &loaded, &Mapper::new(engine, layout), &mut tally)?;
    } else if let Some(column) = &apply.column {
        let mut mapper = FormMapper::new(engine, apply.mark_guesses);
        tally.for_each_input(&apply.input, |input, tally| {
            lexicon::extend(input, column, apply, &mut mapper, tally, context.console)
        })?;
    } else {
        let threads = apply
            .threads
            .map_or_else(|| std::thread::available_parallelism().map_or(1, usize::from), usize::from);
        tally.for_each_input(&apply.input, |input, tally| {
            stream(input, &engine, layout, threads, tally, context.console)
        })?;
    }
    if apply.mark_guesses {
        tally.guessed = 0;
    }
    tally.finish()
}

/// The tables for a machine, and the interpreter for a grammar that was not planned.
pub fn engine<'a>(loaded: &'a Loaded, program: Option<&'a Program>) -> Engine<'a> {
    match loaded {
        Loaded::Machine(plan) => Engine::Compiled(plan, program),
        Loaded::Grammar(grammar) => grammar.interpreter(),
    }
}
