//! Standard output and standard error. Colour and progress bars appear only on a terminal.

use super::Done;
use crate::{Error, Message, Progress, Remark, Task};
use ariadne::{Color, Fmt};
use clap::ColorChoice;
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::Mutex;
use std::time::{Duration, Instant};

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);

/// Messages that are drawn on the source; the rest take a line each.
const MESSAGES_IN_FULL: usize = 50;
const BUFFER_BYTES: usize = 64 * 1024;

/// The bar that is on the screen. Whatever prints must clear it first.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn clear_bar() {
    if let Some(bar) = BAR.lock().ok().and_then(|mut bar| bar.take()) {
        bar.finish_and_clear();
    }
}

/// Standard output, without a progress bar in its way.
pub struct Printer;

impl Write for Printer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut output = io::stdout().lock();
        if output.is_terminal() {
            clear_bar();
        }
        output.write_all(bytes).and_then(|()| output.flush()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn print(bytes: impl AsRef<[u8]>) -> Done {
    printed(Printer.write_all(bytes.as_ref()))
}

/// What is large is printed as it is made.
pub fn show(value: impl Display) -> Done {
    let mut output = BufWriter::with_capacity(BUFFER_BYTES, Printer);
    printed(write!(output, "{value}").and_then(|()| output.flush()))
}

pub fn printed(outcome: io::Result<()>) -> Done {
    Ok(outcome.map_err(|error| Error::unwritable("the output", &error))?)
}

#[derive(Clone, Copy)]
pub struct Console {
    color: bool,
    is_terminal: bool,
    started: Instant,
}

impl Console {
    pub fn new(choice: ColorChoice) -> Console {
        let is_terminal = io::stderr().is_terminal();
        let declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        let color =
            choice == ColorChoice::Always || (choice == ColorChoice::Auto && is_terminal && !declined);
        Console { color, is_terminal, started: Instant::now() }
    }

    pub fn say(&self, text: &str) {
        clear_bar();
        // With standard error gone there is nobody left to tell.
        let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
    }

    pub fn error(&self, message: &str) {
        self.say(&format!("{}: {message}", "error".fg(self.color.then_some(Color::Red))));
    }

    pub fn note(&self, message: &str) {
        self.say(&format!("{}: {message}", "note".fg(self.color.then_some(Color::Cyan))));
    }

    pub fn notes(&self, notes: impl IntoIterator<Item = impl AsRef<str>>) {
        notes.into_iter().for_each(|note| self.note(note.as_ref()));
    }

    pub fn remark(&self, remark: Remark) {
        match remark {
            Remark::Error(error) => self.error(&error.to_string()),
            note => self.note(&note.to_string()),
        }
    }

    pub fn messages<'a>(&self, messages: impl Iterator<Item = &'a Message>, short: bool) {
        for (index, message) in messages.enumerate() {
            self.say(&match short || index >= MESSAGES_IN_FULL {
                true => message.short(),
                false if self.color => message.colored(),
                false => message.to_string(),
            });
        }
    }

    pub fn progress(&self, Progress { task, done, total, .. }: Progress) {
        // A bar would be in the way of words that are being typed, or printed to the same screen.
        let is_in_the_way = || {
            task == Task::MappingWords
                && (io::stdout().is_terminal() || (total.is_none() && io::stdin().is_terminal()))
        };
        if !self.is_terminal || self.started.elapsed() < PATIENCE || is_in_the_way() {
            return;
        }
        let task = task.to_string();
        let Ok(mut bar) = BAR.lock() else { return };
        let bar = bar.get_or_insert_with(|| {
            let bar = ProgressBar::new(0);
            bar.enable_steady_tick(Duration::from_millis(120));
            bar
        });
        if bar.message() != task {
            let template = if total.is_none() {
                "{spinner} {msg} {bytes}"
            } else {
                "{spinner} {msg} [{bar:30}] {percent}%"
            };
            bar.set_style(
                ProgressStyle::with_template(template)
                    .unwrap_or(ProgressStyle::default_bar())
                    .progress_chars("=> "),
            );
            bar.set_message(task);
        }
        bar.set_length(total.unwrap_or(0) as u64);
        bar.set_position(done as u64);
    }

    pub fn end_progress(&self) {
        clear_bar();
    }
}
