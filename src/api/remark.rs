use super::{Error, ErrorKind};
use crate::corpus::{Event, Halt, Sink, Tally, Totals};
use crate::render::{Voice, failures};
use crate::settings::Settings;
use crate::text::closest;
use crate::text::lexicon::NoColumn;
use serde::Serialize;
use std::fmt;
use std::io::{self, Write};

/// What is said beside the output while streams are read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Remark {
    /// A word that has no output, or a stream that cannot be read. The work goes on.
    Error(Error),
    /// How something doubtful was read, or what the output leaves out.
    Note(String),
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Remark::Error(error) => error.fmt(f),
            Remark::Note(note) => f.write_str(note),
        }
    }
}

struct Channels<'a, W, L> {
    output: W,
    listener: L,
    voice: Voice<'a>,
}

impl<W: Write + Send, L: FnMut(Remark) + Send> Sink for Channels<'_, W, L> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.write_all(bytes).and_then(|()| self.output.flush())
    }

    fn tell(&mut self, file: &str, event: Event) {
        let text = self.voice.event(file, &event);
        (self.listener)(match event {
            Event::Unmapped(word, position) => Remark::Error(Error::word(&word, position, text)),
            Event::Unreadable(_) => {
                Remark::Error(Error::new(ErrorKind::Unreadable { file: file.to_string() }, text))
            }
            Event::Undescribed(_) => Remark::Error(Error::new(ErrorKind::Limit, text)),
            _ => Remark::Note(text),
        })
    }
}

pub(super) fn sink(
    settings: &Settings,
    output: impl Write + Send,
    listener: impl FnMut(Remark) + Send,
) -> impl Sink {
    Channels { output, listener, voice: Voice(settings) }
}

pub(super) fn finish(
    tally: Tally,
    outcome: Result<(), Halt>,
    guesses_are_marked: bool,
) -> Result<Totals, Error> {
    let voice = Voice(tally.settings);
    Err(match outcome {
        Ok(()) => return Ok(tally.finish(guesses_are_marked)),
        Err(Halt::Output(error)) => Error::unwritable(failures::THE_OUTPUT, &error),
        Err(Halt::Cancelled) => Error::cancelled(),
        Err(Halt::NoColumn { file, wanted, fault }) => {
            let similar = match &fault {
                NoColumn::Heading { headings } => closest(&wanted, headings.iter().map(String::as_str)),
                NoColumn::Number { .. } => None,
            };
            Error::new(
                ErrorKind::UnknownName { similar: similar.map(str::to_string) },
                voice.no_column(&file, &wanted, similar, &fault),
            )
        }
        Err(Halt::Table { file, row, fault }) => {
            Error::new(ErrorKind::Unreadable { file: file.clone() }, voice.bad_row(&file, row, &fault))
        }
    })
}
