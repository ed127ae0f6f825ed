//! `apply`: threads take chunks in turn, and write their results in the same order.

use super::args::{self, Apply};
use super::chunks::Chunks;
use super::console::{Console, print};
use super::input::{Extent, Input, Tally};
use super::load::{Context, Loaded};
use super::{Done, Stop, lexicon, trace};
use crate::runtime::{Engine, Layout, Mapper, Outcome, Program};
use std::io::IsTerminal;
use std::sync::{Condvar, Mutex, MutexGuard};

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
    if apply.trace {
        trace::run(apply, &loaded, &Mapper::new(engine, layout), &mut tally)?;
    } else if let Some(column) = &apply.column {
        let mut mapper = Mapper::new(engine, layout);
        tally.for_each_input(&apply.input, |input, tally| {
            lexicon::extend(input, column, apply, &mut mapper, tally)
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

struct Output<'a, 'b> {
    /// The number of the chunk that is written next.
    turn: usize,
    tally: &'a mut Tally<'b>,
    stopped: Option<Stop>,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().expect("no thread panics")
}

fn stream(
    input: Input,
    engine: &Engine,
    layout: Layout,
    threads: usize,
    tally: &mut Tally,
    console: &Console,
) -> Done {
    let Input { reader, decoder, size, .. } = input;
    let source = Mutex::new((Chunks::new(reader, decoder, layout.spaced), 0));
    let (output, turn_changed) = (Mutex::new(Output { turn: 0, tally, stopped: None }), Condvar::new());
    let shows_progress = !std::io::stdout().is_terminal() && (size > 0 || !std::io::stdin().is_terminal());
    // Gives true if it stopped only because `chunks` were done.
    let work = |chunks: usize| {
        let (mut mapper, mut chunk, mut outcome) =
            (Mapper::new(engine.clone(), layout), Vec::new(), Outcome::default());
        (0..chunks).all(|_| {
            let (read, number, position) = {
                let (chunks, taken) = &mut *lock(&source);
                *taken += 1;
                (chunks.next(&mut chunk), *taken - 1, chunks.bytes_read)
            };
            if read.is_err() {
                chunk.clear();
            }
            mapper.map(&chunk, &mut outcome);
            let extent = Extent::of(&chunk);
            let mut output = turn_changed
                .wait_while(lock(&output), |output| output.turn != number)
                .expect("no thread panics");
            if output.stopped.is_none() {
                output.stopped = print(&outcome.text).err();
                output.tally.record(&chunk, extent, &mut outcome);
                read.iter().for_each(|_| {
                    if shows_progress {
                        console.progress("mapping words", position, size)
                    }
                });
                read.as_ref().err().into_iter().for_each(|reason| output.tally.unreadable(reason));
            }
            output.turn += 1;
            turn_changed.notify_all();
            read == Ok(true) && output.stopped.is_none()
        })
    };
    // A short input is done before a thread would have started.
    if work(if threads == 1 { usize::MAX } else { 1 }) {
        std::thread::scope(|scope| {
            // If the system has no more threads to give, those that exist do the work.
            let _ = (1..threads).try_for_each(|_| {
                std::thread::Builder::new().spawn_scoped(scope, || work(usize::MAX)).map(drop)
            });
            work(usize::MAX);
        });
    }
    lock(&output).stopped.take().map_or(Ok(()), Err)
}
