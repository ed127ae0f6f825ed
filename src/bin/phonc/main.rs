//! The `phonc` program: the commands and the language server. All files, streams and terminals are
//! handled here, and all else through the library's public interface.

mod apply;
mod args;
mod check;
mod compile;
mod console;
mod context;
mod equiv;
mod explain;
mod files;
mod input;
mod inventory;
mod learn;
mod lsp;
mod order;
mod output;
mod test;
mod unapply;
mod vocabulary;

use args::{Arguments, Command};
use clap::{ColorChoice, CommandFactory, Parser};
use console::{Console, print};
use context::Context;
use phonc::{Error, ErrorKind, Settings};
use std::process::ExitCode;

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

fn main() -> ExitCode {
    let arguments = match Arguments::try_parse() {
        Ok(arguments) => arguments,
        Err(usage) if usage.use_stderr() => usage.exit(),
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

fn finish(outcome: Done, console: &Console) -> ExitCode {
    console.end_progress();
    let (status, message) = match outcome {
        Ok(()) | Err(Stop::ClosedPipe) => (0, None),
        Err(Stop::Reported) => (1, None),
        Err(Stop::Fault(message)) => (1, Some(message)),
        Err(Stop::Usage(message)) => (2, Some(message)),
    };
    message.iter().for_each(|message| console.error(message));
    ExitCode::from(status)
}
