//! The words that a command is given, and the reporting of those that are faulty.

use super::args::Words;
use super::console::Console;
use super::output::protect_from_printing;
use super::{Done, Stop, doubts, fail_if, files};
use crate::runtime::{DESCRIBED, Mapper, Outcome};
pub use crate::text::Extent;
use crate::text::{Chunks, Cuts, Decoder, TextStream, Unreadable, counted};
use encoding_rs::UTF_8;
use std::io::Read;
use std::path::Path;

pub struct Input {
    pub name: String,
    pub reader: Box<dyn Read + Send>,
    pub decoder: Decoder,
    /// 0 if it is not known.
    pub size: usize,
}

impl Words {
    /// The files to read, with `-` for standard input.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let standard = (self.files.is_empty() && self.words.is_empty()).then_some(Path::new("-"));
        self.files.iter().map(|path| path.as_path()).chain(standard)
    }

    pub fn are_typed(&self) -> bool {
        self.paths().any(files::is_terminal)
    }
}

/// Where the next chunk starts, and what has gone wrong so far.
pub struct Tally<'a> {
    console: &'a Console,
    name: String,
    line: usize,
    column: usize,
    pub unmapped: usize,
    pub guessed: usize,
    unreadable: bool,
    /// Until a line that looks segmented is found: what can tell one, and what to do about it.
    watch: Option<(Mapper<'a>, &'static str)>,
    /// Told at the end, so that its place among the errors does not depend on the chunks.
    segmented_note: Option<String>,
}

impl<'a> Tally<'a> {
    pub fn new(console: &'a Console) -> Self {
        Tally {
            console,
            name: String::new(),
            line: 1,
            column: 1,
            unmapped: 0,
            guessed: 0,
            unreadable: false,
            watch: None,
            segmented_note: None,
        }
    }

    pub fn watch_for_segments(&mut self, mapper: Mapper<'a>, remedy: &'static str) {
        self.watch = Some((mapper, remedy));
    }

    pub fn line(&self) -> usize {
        self.line
    }

    fn look_for_segments(&mut self, chunk: &[u8]) -> Option<()> {
        let (mapper, remedy) = self.watch.as_ref().filter(|_| self.line <= doubts::WATCHED_LINES)?;
        let lines = (self.line..=doubts::WATCHED_LINES).zip(chunk.split(|&byte| byte == b'\n'));
        let (line, _) =
            lines.skip(usize::from(self.column > 1)).find(|(_, text)| mapper.looks_segmented(text))?;
        self.segmented_note = Some(doubts::looks_segmented(&self.name, line, remedy));
        self.watch.take().map(drop)
    }

    fn after(&self, extent: Extent) -> (usize, usize) {
        let after = crate::text::Position { line: self.line, column: self.column }.after(extent);
        (after.line, after.column)
    }

    /// Reports the problems of a chunk and moves past it. `outcome` is left empty.
    pub fn record(&mut self, chunk: &[u8], extent: Extent, outcome: &mut Outcome) {
        self.look_for_segments(chunk);
        for problem in outcome.problems.drain(..).take(DESCRIBED.saturating_sub(self.unmapped)) {
            let before = &chunk[..problem.fault.offset];
            // A fault in a combining mark is in the column of its letter.
            let in_grapheme = std::str::from_utf8(&chunk[before.len()..chunk.len().min(before.len() + 2)])
                .is_ok_and(|c| c.starts_with(crate::text::is_mark));
            let (line, column) = self.after(Extent::of(before));
            self.console.error(&format!(
                "{}:{line}:{}: {}",
                self.name,
                (column - usize::from(in_grapheme)).max(1),
                crate::driver::Settings::default().said(|voice| voice.unmapped(&problem))
            ));
        }
        (self.line, self.column) = self.after(extent);
        self.unmapped += std::mem::take(&mut outcome.unmapped);
        self.guessed += std::mem::take(&mut outcome.guessed);
        outcome.text.clear();
    }

    /// Runs `each` on the words of `-w`, then on each file. One that cannot be read is reported,
    /// and the others are still done.
    pub fn for_each_input(&mut self, words: &Words, mut each: impl FnMut(Input, &mut Self) -> Done) -> Done {
        protect_from_printing(words.paths())?;
        if !words.words.is_empty() {
            let text = words.words.join("\n") + "\n";
            let (size, reader) = (text.len(), Box::new(std::io::Cursor::new(text)));
            self.start("--word");
            each(Input { name: self.name.clone(), reader, decoder: Decoder::new(Some(UTF_8)), size }, self)?;
        }
        for path in words.paths() {
            self.start(&if files::is_standard_stream(path) {
                "<stdin>".into()
            } else {
                path.to_string_lossy()
            });
            let size = std::fs::metadata(path).map_or(0, |metadata| metadata.len() as usize);
            let decoder = Decoder::new(words.encoding.or(files::is_terminal(path).then_some(UTF_8)));
            let decoder = if files::is_plain_file(path) { decoder } else { decoder.answering_lines() };
            match files::open(path) {
                Ok(reader) => each(Input { name: self.name.clone(), reader, decoder, size }, self)?,
                Err(error) => self.unreadable(&error.into()),
            }
        }
        Ok(())
    }

    /// Runs `each` on every chunk of every input, one after the other.
    pub fn for_each_chunk(
        &mut self,
        words: &Words,
        cuts: Cuts,
        mut each: impl FnMut(&[u8], &mut Outcome) -> Done,
    ) -> Done {
        self.for_each_input(words, |input, tally| {
            let (mut chunks, mut chunk) =
                (Chunks::new(TextStream::new(input.reader, input.decoder), cuts), Vec::new());
            let mut outcome = Outcome::default();
            while chunks.next(&mut chunk).unwrap_or_else(|reason| {
                tally.unreadable(&reason);
                false
            }) {
                each(&chunk, &mut outcome)?;
                tally.record(&chunk, Extent::of(&chunk), &mut outcome);
            }
            Ok(())
        })
    }

    fn start(&mut self, name: &str) {
        (self.name, self.line, self.column) = (name.to_string(), 1, 1);
    }

    pub fn unreadable(&mut self, fault: &Unreadable) {
        self.console.error(&files::cannot_read(Path::new(&self.name), &files::stream_reason(fault)));
        self.unreadable = true;
    }

    pub fn finish(self) -> Done {
        self.segmented_note.iter().for_each(|note| self.console.note(note));
        if self.guessed > 0 {
            self.console.note(&format!(
                "for {} the machine had to guess; `--mark-guesses` marks them",
                counted(self.guessed, "word")
            ));
        }
        if self.unmapped > DESCRIBED {
            return Err(Stop::Fault(format!(
                "{} could not be mapped; the first {DESCRIBED} are described above",
                counted(self.unmapped, "word")
            )));
        }
        fail_if(self.unmapped > 0 || self.unreadable)
    }
}
