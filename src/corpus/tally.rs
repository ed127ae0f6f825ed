//! Keeps the place in a series of streams, and tells of what goes wrong in them.

use super::{DotWatch, MovedDot, Stream};
use crate::phonology::SyllableMarks;
use crate::runtime::{DESCRIBED, Mapper, Outcome, UnmappedWord};
use crate::settings::Settings;
use crate::text::delimited::{Doubt, StreamFault};
use crate::text::lexicon::NoColumn;
use crate::text::{Chunks, Cuts, Decoder, Extent, Position, TextStream, Unreadable};
use serde::Serialize;
use std::io::{self, Read};

/// A word list is searched this far for a line that looks segmented.
const WATCHED_LINES: usize = 100;

/// Takes the output, and hears of all else.
pub trait Sink: Send {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;
    fn tell(&mut self, file: &str, event: Event);
}

pub enum Event {
    Unmapped(UnmappedWord, Position),
    Unreadable(Unreadable),
    Doubt(Doubt),
    /// This line seems to hold one word, with spaces between its segments.
    LooksSegmented(usize, Remedy),
    ColumnTakenAsSegmented,
    NoForms {
        surface: String,
        among: Among,
    },
    /// The search was cut short.
    SomeForms {
        surface: String,
        shown: usize,
    },
    /// `count` is `None` for infinitely many.
    MoreForms {
        surface: String,
        shown: usize,
        count: Option<u128>,
    },
    /// So many words needed a guess.
    Guessed(usize),
    /// A word has a stress mark that the rules which ask for stress do not see.
    UnseenStress,
    /// The parse has no boundary where this word has a typed dot.
    MovedDot(MovedDot),
    /// For so many, the search for variants went over a limit.
    Unfinished(usize),
    /// So many words had no output, which is more than are told of one by one.
    Undescribed(usize),
}

#[derive(Clone, Copy)]
pub enum Remedy {
    ReadAsSegmented,
    JoinSegments,
}

/// Why the work ends before the streams do.
pub enum Halt {
    Output(io::Error),
    Cancelled,
    NoColumn {
        file: String,
        wanted: String,
        fault: NoColumn,
    },
    /// `row` is `None` if the table could not be started on.
    Table {
        file: String,
        row: Option<usize>,
        fault: StreamFault,
    },
}

/// What went wrong in some streams, in numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Totals {
    /// Words that had no output, and were written as `<?>`.
    pub unmapped: usize,
    /// Words for which a learned machine had to guess.
    pub guessed: usize,
    /// Streams that could not be read to their end.
    pub unreadable: usize,
}

/// A stream that is open.
pub struct Input<'a> {
    pub reader: Box<dyn Read + Send + 'a>,
    pub decoder: Decoder,
    pub size: usize,
    pub is_typed: bool,
}

pub struct Tally<'a> {
    sink: &'a mut dyn Sink,
    pub settings: &'a Settings,
    pub file: String,
    /// Where the next chunk starts.
    pub position: Position,
    totals: Totals,
    unfinished: usize,
    /// Set while a stress mark is looked for, to whether one was found.
    has_unseen_stress: Option<bool>,
    dots: Option<DotWatch<'a>>,
    /// Until a line that looks segmented is found: what can tell one, and what to do about it.
    watch: Option<(Mapper<'a>, Remedy)>,
    /// Told at the end, so that its place among the errors does not depend on the chunks.
    segmented: Option<(String, Event)>,
}

/// The first whole line, of those that are watched, that looks segmented. `text` starts at `start`.
pub fn segmented_line(text: &[u8], start: Position, mapper: &Mapper) -> Option<usize> {
    let lines = (start.line..=WATCHED_LINES).zip(text.split(|&byte| byte == b'\n'));
    lines
        .skip(usize::from(start.column > 1))
        .find(|(_, line)| mapper.looks_segmented(line))
        .map(|(line, _)| line)
}

impl<'a> Tally<'a> {
    pub fn new(sink: &'a mut dyn Sink, settings: &'a Settings) -> Self {
        let (file, position, totals) = (String::new(), Position::START, Totals::default());
        Tally {
            sink,
            settings,
            file,
            position,
            totals,
            unfinished: 0,
            has_unseen_stress: None,
            dots: None,
            watch: None,
            segmented: None,
        }
    }

    pub fn watch_for_segments(&mut self, mapper: Mapper<'a>, remedy: Remedy) {
        self.watch = Some((mapper, remedy));
    }

    pub fn watch_for_stress(&mut self, is_overlooked: bool) {
        self.has_unseen_stress = is_overlooked.then_some(false);
    }

    pub fn watch_for_dots(&mut self, watch: Option<DotWatch<'a>>) {
        self.dots = watch;
    }

    /// Looks for a typed dot that the parse moves, in a text that holds nothing but words.
    pub fn look_at_dots(&mut self, words: &[u8]) {
        if let Some(watch) = &mut self.dots {
            watch.look_at(words);
        }
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) -> Result<(), Halt> {
        match self.settings.is_cancelled() {
            true => Err(Halt::Cancelled),
            false => self.sink.write(bytes.as_ref()).map_err(Halt::Output),
        }
    }

    pub fn tell(&mut self, event: Event) {
        self.totals.unreadable += usize::from(matches!(event, Event::Unreadable(_)));
        self.sink.tell(&self.file, event);
    }

    /// Tells of the faults in a chunk of words and moves past it. `outcome` is left empty.
    pub fn record(&mut self, chunk: &[u8], extent: Extent, outcome: &mut Outcome) {
        self.look_at_dots(chunk);
        self.record_rows(chunk, extent, outcome);
    }

    /// Likewise for rows of a table, whose other cells are no words.
    pub fn record_rows(&mut self, chunk: &[u8], extent: Extent, outcome: &mut Outcome) {
        if let Some((mapper, remedy)) = &self.watch
            && let Some(line) = segmented_line(chunk, self.position, mapper)
        {
            self.segmented = Some((self.file.clone(), Event::LooksSegmented(line, *remedy)));
            self.watch = None;
        }
        self.has_unseen_stress =
            self.has_unseen_stress.map(|found| found || SyllableMarks::has_stress(chunk));
        for unmapped in outcome.problems.drain(..).take(DESCRIBED.saturating_sub(self.totals.unmapped)) {
            let position = self.position.within(chunk, unmapped.fault.offset);
            self.tell(Event::Unmapped(unmapped, position));
        }
        self.position = self.position.after(extent);
        self.totals.unmapped += std::mem::take(&mut outcome.unmapped);
        self.totals.guessed += std::mem::take(&mut outcome.guessed);
        self.unfinished += std::mem::take(&mut outcome.unfinished);
        outcome.text.clear();
    }

    /// A stream that could not be opened is told of, and the others are still done.
    pub fn for_each_input<'s>(
        &mut self,
        streams: impl IntoIterator<Item = Stream<'s>>,
        mut each: impl FnMut(Input<'s>, &mut Self) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        for stream in streams {
            let (decoder, Stream { name, reader, size, is_typed, .. }) = (stream.decoder(), stream);
            (self.file, self.position) = (name, Position::START);
            match reader {
                Ok(reader) => each(Input { reader, decoder, size, is_typed }, self)?,
                Err(error) => self.tell(Event::Unreadable(error.into())),
            }
        }
        Ok(())
    }

    pub fn for_each_chunk(
        &mut self,
        input: Input,
        cuts: Cuts,
        mut each: impl FnMut(&[u8], &mut Outcome, &mut Self) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let mut chunks = Chunks::new(TextStream::new(input.reader, input.decoder), cuts);
        let (mut chunk, mut outcome) = (Vec::new(), Outcome::default());
        while chunks.next(&mut chunk).map_err(|fault| self.tell(Event::Unreadable(fault))) == Ok(true) {
            each(&chunk, &mut outcome, self)?;
            self.record(&chunk, Extent::of(&chunk), &mut outcome);
        }
        Ok(())
    }

    pub fn finish(mut self, guesses_are_marked: bool) -> Totals {
        if let Some((file, event)) = self.segmented.take() {
            self.sink.tell(&file, event);
        }
        if self.totals.guessed > 0 && !guesses_are_marked {
            self.tell(Event::Guessed(self.totals.guessed));
        }
        if self.has_unseen_stress == Some(true) {
            self.tell(Event::UnseenStress);
        }
        if let Some(moved) = self.dots.take().and_then(|watch| watch.found) {
            self.tell(Event::MovedDot(moved));
        }
        if self.unfinished > 0 {
            self.tell(Event::Unfinished(self.unfinished));
        }
        if self.totals.unmapped > DESCRIBED {
            self.tell(Event::Undescribed(self.totals.unmapped));
        }
        self.totals
    }
}

/// Where underlying forms were sought.
#[derive(Clone, Copy, Debug)]
pub enum Among {
    AllWords,
    Lexicon,
    Pattern,
}
