//! Standard output and standard error. Colour and progress bars appear only on a terminal.

use super::{Done, Stop};
use crate::diagnostic::{Diagnostic, Sources};
use ariadne::{Color, Fmt};
use clap::ColorChoice;
use indicatif::{ProgressBar, ProgressStyle};
use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

/// The bar that is on the screen. Whatever prints must clear it first.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn clear_bar() {
    if let Some(bar) = BAR.lock().ok().and_then(|mut bar| bar.take()) {
        bar.finish_and_clear();
    }
}

pub fn print(text: impl AsRef<[u8]>) -> Done {
    let mut output = std::io::stdout().lock();
    if output.is_terminal() {
        clear_bar();
    }
    printed(output.write_all(text.as_ref()).and_then(|()| output.flush()))
}

pub fn printed(outcome: std::io::Result<()>) -> Done {
    outcome.map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Stop::ClosedPipe,
        _ => Stop::Fault(format!("cannot write the output: {error}")),
    })
}

pub fn print_lines(lines: impl IntoIterator<Item = String>) -> Done {
    const BATCH_BYTES: usize = 64 * 1024;
    let mut batch = String::new();
    for line in lines {
        batch.extend([&line, "\n"]);
        if batch.len() > BATCH_BYTES {
            print(std::mem::take(&mut batch))?;
        }
    }
    print(batch)
}

pub struct Console {
    color: bool,
    is_terminal: bool,
    started: Instant,
}

impl Console {
    pub fn new(choice: ColorChoice) -> Console {
        let is_terminal = std::io::stderr().is_terminal();
        let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let color =
            choice == ColorChoice::Always || (choice == ColorChoice::Auto && is_terminal && !declined);
        Console { color, is_terminal, started: Instant::now() }
    }

    pub fn say(&self, text: &str) {
        clear_bar();
        // With standard error gone there is nobody left to tell.
        let _ = std::io::stderr().write_all(format!("{text}\n").as_bytes());
    }

    pub fn error(&self, message: &str) {
        self.say(&format!("{}: {message}", "error".fg(self.color.then_some(Color::Red))));
    }

    pub fn note(&self, message: &str) {
        self.say(&format!("{}: {message}", "note".fg(self.color.then_some(Color::Cyan))));
    }

    pub fn diagnostics<'a>(
        &self,
        diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
        sources: &Sources,
        short: bool,
    ) {
        for (index, diagnostic) in diagnostics.into_iter().enumerate() {
            match short || index >= crate::limits::ERRORS_IN_FULL {
                true => self.say(diagnostic.short(sources).trim_end()),
                false => self.say(&diagnostic.human(sources, self.color)),
            }
        }
    }

    /// `total` is 0 if it is not known.
    pub fn progress(&self, task: &'static str, done: usize, total: usize) {
        if !self.is_terminal || self.started.elapsed() < PATIENCE {
            return;
        }
        let Ok(mut bar) = BAR.lock() else { return };
        let bar = bar.get_or_insert_with(|| {
            let bar = ProgressBar::new(0);
            bar.enable_steady_tick(Duration::from_millis(120));
            bar
        });
        if bar.message() != task {
            let template =
                if total == 0 { "{spinner} {msg} {bytes}" } else { "{spinner} {msg} [{bar:30}] {percent}%" };
            bar.set_style(
                ProgressStyle::with_template(template)
                    .unwrap_or(ProgressStyle::default_bar())
                    .progress_chars("=> "),
            );
            bar.set_message(task);
        }
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    }

    pub fn end_progress(&self) {
        clear_bar();
    }
}
