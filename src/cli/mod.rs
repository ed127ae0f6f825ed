//! The `phonc` program, for a package that installs it by other means than cargo, and the way in which it reads and
//! writes files. It needs the feature `cli`.
//!
//! All files, streams and terminals are handled here, and all else through the library's public interface.

mod apply;
mod args;
mod check;
mod compile;
mod console;
mod context;
mod equiv;
mod explain;
mod files;
mod fmt;
mod import;
mod input;
mod inventory;
mod learn;
mod lsp;
mod order;
mod output;
mod test;
mod unapply;
mod vocabulary;

use crate::{Error, ErrorKind, Settings};
use args::{Arguments, Command};
use clap::{ColorChoice, CommandFactory, Parser};
use console::{Console, print};
use context::Context;
use std::ffi::OsString;

pub use files::read_import;
pub use output::write_file;

/// Why a command stops early.
#[derive(Debug)]
enum Stop {
    /// A fault in the user's input.
    Fault(String),
    /// Faults that have been printed already.
    Reported,
    Usage(String),
    /// Whoever read the output has had enough.
    ClosedPipe,
}

const WRONG_USAGE: u8 = 2;

type Done = Result<(), Stop>;

impl From<Error> for Stop {
    fn from(error: Error) -> Stop {
        if *error.kind() == ErrorKind::ClosedOutput {
            Stop::ClosedPipe
        } else {
            Stop::Fault(error.to_string())
        }
    }
}

fn fail_if(failed: bool) -> Done {
    if failed { Err(Stop::Reported) } else { Ok(()) }
}

/// A failure to print is told even if the command fails anyway; a closed pipe hides no failure.
fn fail_after(printed: Done, failed: bool) -> Done {
    match printed {
        Ok(()) | Err(Stop::ClosedPipe) if failed => Err(Stop::Reported),
        other => other,
    }
}

/// Runs a command, and gives its exit status. The first of the `arguments` is the program's name.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let arguments = match Arguments::try_parse_from(arguments) {
        Ok(arguments) => arguments,
        Err(usage) if usage.use_stderr() => {
            // With standard error gone there is nobody left to tell.
            let _ = usage.print();
            return WRONG_USAGE;
        }
        Err(help) => return finish(console::printed(help.print()), &Console::new(ColorChoice::Auto)),
    };
    let console = Console::new(arguments.color);
    let threads = context::threads(arguments.threads);
    let worded = Settings::default().threads(threads).vocabulary(vocabulary::on_the_command_line);
    let settings = worded.clone().on_progress(move |progress| console.progress(progress));
    let settings = arguments
        .max_states
        .into_iter()
        .fold(settings, |settings, states| settings.max_states(states as usize));
    let context = &Context { console, settings, threads };

    let outcome = match &arguments.command {
        Command::Check(check) => check::run(check, context),
        Command::Apply(apply) => apply::run(apply, context),
        Command::Test(test) => test::run(test, context),
        Command::Explain(explain) => explain::run(explain, context),
        Command::Compile(compile) => compile::run(compile, context),
        Command::Report(report) => compile::report(report, context),
        Command::Inventory(inventory) => inventory::run(inventory, context),
        Command::Unapply(unapply) => unapply::run(unapply, context),
        Command::Equiv(equiv) => equiv::run(equiv, context),
        Command::Order(order) => order::run(order, context),
        Command::Learn(learn) => learn::learn(learn, context),
        Command::Sample(sample) => learn::sample(sample, context),
        Command::Import(import) => import::run(import, context),
        Command::Fmt(fmt) => fmt::run(fmt, context),
        Command::Lsp { .. } => {
            lsp::serve(files::read_import, worded).map_err(|ended| Stop::Fault(ended.to_string()))
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "phonc", &mut script);
            print(script)
        }
    };
    finish(outcome, &console)
}

fn finish(outcome: Done, console: &Console) -> u8 {
    console.end_progress();
    let (status, message) = match outcome {
        Ok(()) | Err(Stop::ClosedPipe) => (0, None),
        Err(Stop::Reported) => (1, None),
        Err(Stop::Fault(message)) => (1, Some(message)),
        Err(Stop::Usage(message)) => (WRONG_USAGE, Some(message)),
    };
    message.iter().for_each(|message| console.error(message));
    status
}
