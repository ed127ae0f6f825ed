//! A list of words, mapped as the command maps a file that has one on each line.
//!
//! Reading and making Python's strings needs its lock, and takes longer than the mapping. So the caller's thread does
//! only that, a batch at a time, while others encode, map and decode.

use crate::answer::Failure;
use crate::strings::{self, Wide};
use crate::worker::{Job, Worker};
use phonc::{Encoding, ErrorKind, Mapper, Remark, Settings, Stream};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::sync::mpsc::{self, Receiver};

/// Words in one batch, and the batches between two chances for other threads and for Ctrl-C.
const BATCH: usize = 4_096;
const BATCHES_AT_ONCE: usize = 16;
const USUAL_LENGTH: usize = 16;
const LINE_FEED: u8 = b'\n';
const LINE_ENDS: [u32; 2] = ['\n' as u32, '\r' as u32];

#[derive(IntoPyObject)]
pub struct Mapped<'py> {
    outputs: Bound<'py, PyList>,
    /// The places of the items that are not text, or not one line. Their outputs are empty.
    skipped: Vec<usize>,
    /// How many words were written as `<?>`.
    unmapped: usize,
    notes: Vec<String>,
}

/// Gives batches of code points as UTF-8.
struct Input {
    batches: Receiver<Vec<u32>>,
    waiting: VecDeque<u8>,
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.waiting.is_empty()
            && let Ok(batch) = self.batches.recv()
        {
            // Half of a surrogate pair, as a wrong decoding leaves it, becomes a character that no word has.
            let mut text = String::with_capacity(2 * batch.len());
            text.extend(
                batch.into_iter().map(|point| char::from_u32(point).unwrap_or(char::REPLACEMENT_CHARACTER)),
            );
            self.waiting = text.into_bytes().into();
        }
        self.waiting.read(buffer)
    }
}

struct Lines {
    text: Vec<Wide>,
    ends: Vec<usize>,
}

impl Lines {
    fn of(text: &str) -> Lines {
        let text = strings::widened(text);
        let breaks = text.iter().enumerate().filter(|(_, unit)| **unit == Wide::from(LINE_FEED));
        Lines { ends: breaks.map(|(place, _)| place).chain([text.len()]).collect(), text }
    }

    fn each(&self) -> impl Iterator<Item = &[Wide]> {
        self.ends.iter().scan(0, |start, &end| Some(&self.text[std::mem::replace(start, end + 1)..end]))
    }
}

/// Passes on whole lines.
struct Output<F> {
    unfinished: Vec<u8>,
    pass_on: F,
}

impl<F: Fn(Lines)> Write for Output<F> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let end = bytes.iter().rposition(|&byte| byte == LINE_FEED);
        self.unfinished.extend(&bytes[..end.unwrap_or(bytes.len())]);
        if let Some(end) = end {
            (self.pass_on)(Lines::of(
                simdutf8::basic::from_utf8(&self.unfinished).map_err(io::Error::other)?,
            ));
            self.unfinished.clear();
            self.unfinished.extend(&bytes[end + 1..]);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Gives the number of words that had no output, and the notes.
pub fn map(
    mapper: &Mapper,
    input: impl Read + Send,
    output: impl Write + Send,
) -> Result<(usize, Vec<String>), Failure> {
    let stream = Stream::new("<words>", Ok(input)).encoding(Some(Encoding::UTF_8));
    let (mut notes, mut unreadable) = (Vec::new(), None);
    let totals = mapper.apply_streams([stream], output, |remark| match remark {
        Remark::Note(note) => notes.push(note),
        Remark::Error(error) if matches!(error.kind(), ErrorKind::Unreadable { .. }) => {
            unreadable = Some(error)
        }
        _ => {}
    })?;
    unreadable.map_or(Ok((totals.unmapped, notes)), |error| Err(error.into()))
}

/// The items as lines. One that is not text, or not one line, is left empty, and its place is noted.
fn batch(items: &Bound<PyList>, places: Range<usize>, skipped: &mut Vec<usize>) -> PyResult<Vec<u32>> {
    let line_ends = |points: &[u32]| {
        points.iter().map(|point| u32::from(LINE_ENDS.contains(point))).sum::<u32>() as usize
    };
    let mut points = Vec::with_capacity(USUAL_LENGTH * places.len());
    let mut fill = |skipped: &mut Vec<usize>, is_wary: bool| {
        points.clear();
        for place in places.clone() {
            let (start, item) = (points.len(), items.get_item(place)?);
            let text = item.cast::<PyString>().ok();
            text.map(|text| strings::append_code_points(text, &mut points)).transpose()?;
            if text.is_none() || (is_wary && line_ends(&points[start..]) > 0) {
                points.truncate(start);
                skipped.push(place);
            }
            points.push(LINE_FEED.into());
        }
        PyResult::Ok(line_ends(&points) == places.len())
    };
    // One look at the whole batch is far quicker than one at each word.
    let known = skipped.len();
    if !fill(skipped, false)? {
        skipped.truncate(known);
        fill(skipped, true)?;
    }
    Ok(points)
}

pub fn apply<'py>(
    items: &Bound<'py, PyList>,
    settings: &Settings,
    mapper: impl FnOnce(&Settings) -> Mapper + Send + 'static,
) -> PyResult<Mapped<'py>> {
    let (py, (sender, batches)) = (items.py(), mpsc::channel());
    let worker = Worker::start(settings, move |job: &Job<Lines>| {
        let output = Output { unfinished: Vec::new(), pass_on: |lines| job.pass_on(lines) };
        map(&mapper(&job.settings), Input { batches, waiting: VecDeque::new() }, output)
    })?;
    let (count, outputs, mut skipped) = (items.len(), PyList::empty(py), Vec::new());
    let take = |lines: Lines| lines.each().try_for_each(|line| outputs.append(strings::from_wide(py, line)?));
    for (number, start) in (0..count).step_by(BATCH).enumerate() {
        // If the work has failed, waiting for it will say why.
        let _ = sender.send(batch(items, start..count.min(start + BATCH), &mut skipped)?);
        worker.ready().try_for_each(take)?;
        if number % BATCHES_AT_ONCE == BATCHES_AT_ONCE - 1 {
            py.detach(|| {});
            py.check_signals()?;
        }
    }
    drop(sender);
    let (unmapped, notes) = worker.wait(py, take)?;
    Ok(Mapped { outputs, skipped, unmapped, notes })
}
