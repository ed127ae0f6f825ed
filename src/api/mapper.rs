use super::remark::{finish, sink};
use super::{Error, Grammar, Machine, Phonology, Remark, Statistics};
use crate::compiler::Derivation;
use crate::corpus::{self, Encoding, NewColumn, Remedy, Stream, Tally, Totals, Tracer};
use crate::render::derivation::{Tables, TraceFormat};
use crate::runtime::{self, Counts, Engine, FormMapper, Layout};
use crate::settings::Task;
use std::io::{self, Write};
use std::sync::Arc;

/// Maps and traces many words: in a list, in streams, or in a column of a table.
///
/// ```
/// let mapper = phonc::Grammar::parse("symbols a d t\nrule devoicing: d -> t / _ #")?.mapper();
/// let results = mapper.apply_all(["dad", "dax", "ada"])?;
/// assert_eq!(results.iter().map(|result| result.as_deref().ok()).collect::<Vec<_>>(), [Some("dat"), None, Some("ada")]);
/// assert!(mapper.trace("ad")?.steps[0].changed);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Mapper {
    pub(super) phonology: Phonology,
    segmented: Option<bool>,
    mark_guesses: bool,
    only_changes: bool,
    variants: usize,
    dots: bool,
    boundaries: bool,
    threads: usize,
    counts: Option<Arc<Counts>>,
}

impl Phonology {
    /// The fastest way to map words. A grammar is compiled, or interpreted if a rule is
    /// [too large](Phonology::too_large).
    pub fn mapper(&self) -> Mapper {
        match self.grammar().and_then(|grammar| grammar.compile().ok()) {
            Some(machine) => Mapper::new(&machine),
            None => Mapper::new(self),
        }
    }
}

impl Grammar {
    /// Maps words by the slow and simple reference interpreter, which defines the language.
    pub fn interpreter(&self) -> Mapper {
        Mapper::new(self)
    }
}

impl Machine {
    /// Short for [`Mapper::apply_all`].
    pub fn apply_all(
        &self,
        words: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Vec<Result<String, Error>>, Error> {
        self.mapper().apply_all(words)
    }
}

impl Mapper {
    fn new(phonology: &Phonology) -> Mapper {
        Mapper {
            phonology: phonology.clone(),
            segmented: None,
            mark_guesses: false,
            only_changes: false,
            variants: Layout::default().variants,
            dots: true,
            boundaries: true,
            threads: 1,
            counts: None,
        }
    }

    /// Whether a line is one word with spaces between its segments. If this is not said, spaces separate
    /// words, with a note where they seem not to; in a table, the first rows decide.
    pub fn segmented(self, segmented: bool) -> Mapper {
        Mapper { segmented: Some(segmented), ..self }
    }

    /// Whether `?` follows each output for which a learned machine had to guess.
    pub fn mark_guesses(self, mark_guesses: bool) -> Mapper {
        Mapper { mark_guesses, ..self }
    }

    /// Whether [`Mapper::trace_streams`] leaves out of each table the rules that changed none of its words.
    pub fn only_changes(self, only_changes: bool) -> Mapper {
        Mapper { only_changes, ..self }
    }

    /// How many variants of a word are listed, where rules are optional. The default is 100, and `~…` ends a list that
    /// is cut. With 1, every rule applies everywhere and no other variant is sought, so nothing is marked.
    pub fn variants(self, most: usize) -> Mapper {
        Mapper { variants: most.max(1), ..self }
    }

    /// Whether dots are written between syllables, as they are by default. Stress marks always are.
    pub fn dots(self, dots: bool) -> Mapper {
        Mapper { dots, ..self }
    }

    /// Whether results keep the marks `+ - = ‿` where these are transparent, as they do by default. The steps of a
    /// derivation always keep them.
    ///
    /// ```
    /// let mapper = phonc::Grammar::parse("use ipa\nrule devoicing: d -> t / _ #")?.mapper();
    /// assert_eq!(mapper.boundaries(false).apply_all(["ˈklub+i=d"])?, [Ok("ˈklubit".to_string())]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn boundaries(self, boundaries: bool) -> Mapper {
        Mapper { boundaries, ..self }
    }

    /// How many threads [`Mapper::apply_streams`] may use. The default is one, which starts none.
    pub fn threads(self, threads: usize) -> Mapper {
        Mapper { threads: threads.max(1), ..self }
    }

    /// From here on, the words that each rule changes are counted, but for those that are traced. This is slower,
    /// since the rules are then run one by one. Clones count together.
    pub fn counting(self) -> Mapper {
        Mapper { counts: Some(Counts::new(self.phonology.rule_names().len()).into()), ..self }
    }

    /// What has been counted so far; `None` unless it is [counting](Mapper::counting).
    pub fn statistics(&self) -> Option<Statistics> {
        let (counts, names) =
            (self.counts.as_ref()?, self.phonology.rule_names().into_iter().map(str::to_string));
        Some(Statistics { words: counts.words(), changed: names.zip(counts.changed()).collect() })
    }

    /// A result for each word or phrase, in order. The whole fails only if it is cancelled.
    pub fn apply_all(
        &self,
        words: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Vec<Result<String, Error>>, Error> {
        let settings = &self.phonology.settings;
        let words = words.into_iter();
        let (total, mut results) = (words.size_hint().1.unwrap_or(0), Vec::new());
        let goes_on = |done| {
            settings.report(Task::MappingWords, done, total);
            !settings.is_cancelled()
        };
        corpus::map_each(
            &mut runtime::Mapper::new(self.engine(), self.layout()),
            words,
            goes_on,
            |word, result| {
                results
                    .push(result.map_err(|unmapped| Error::in_text(&unmapped, word, self.phonology.voice())))
            },
        );
        self.phonology.unless_cancelled(Ok(results))
    }

    /// One word's form after each rule. An optional rule applies at every site.
    pub fn trace(&self, word: &str) -> Result<Derivation, Error> {
        Ok(self.clone().variants(1).trace_variants(word)?.swap_remove(0))
    }

    /// A derivation for each of a word's [variants](Mapper::variants).
    ///
    /// ```
    /// let mapper = phonc::Grammar::parse("symbols a b\nrule r optional: a -> b")?.mapper();
    /// let second = &mapper.trace_variants("aa")?[1];
    /// assert_eq!((second.output.as_deref(), second.steps[0].skipped), (Some("ba"), 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trace_variants(&self, word: &str) -> Result<Vec<Derivation>, Error> {
        let derived = Tracer::new(&self.phonology.loaded, self.layout()).derive(word.as_bytes());
        derived
            .map(|variants| variants.forms)
            .map_err(|fault| Error::in_text(&fault.in_word(word.as_bytes()), word, self.phonology.voice()))
    }

    /// The derivations of each word of a text, without its punctuation. That of a bad word has no output.
    ///
    /// ```
    /// let mapper = phonc::Grammar::parse("symbols a b\nrule r: a -> b")?.mapper();
    /// let outputs: Vec<_> = mapper.trace_text("/ab/, x")?.into_iter().map(|found| found.output).collect();
    /// assert_eq!(outputs, [Some("bb".to_string()), None]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn trace_text(&self, text: &str) -> Result<Vec<Derivation>, Error> {
        let (settings, mut all) = (&self.phonology.settings, Vec::new());
        let (mut sink, mut tracer) =
            (sink(settings, io::sink(), drop), Tracer::new(&self.phonology.loaded, self.layout()));
        let (stream, mut tally) = (
            Stream::new("", Ok(text.as_bytes())).encoding(Some(Encoding::UTF_8)),
            Tally::new(&mut sink, settings),
        );
        let outcome = corpus::trace_streams([stream], &mut tracer, false, &mut tally, |few| {
            all.extend_from_slice(few);
            String::new()
        });
        finish(tally, outcome, true).map(|_| all)
    }

    /// Writes a line to `output` for each line of the streams, with `<?>` for a word that has no output.
    /// The `listener` hears of the first 200 such words.
    ///
    /// ```
    /// use phonc::{Grammar, Stream};
    ///
    /// let mapper = Grammar::parse("symbols a d t\nrule devoicing: d -> t / _ #")?.mapper();
    /// let (words, mut output) = (Stream::new("words.txt", Ok("dad\ndax\n".as_bytes())), Vec::new());
    /// let totals = mapper.apply_streams([words], &mut output, |remark| eprintln!("{remark:?}"))?;
    /// assert_eq!((output, totals.unmapped), (b"dat\n<?>\n".to_vec(), 1));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply_streams<'s>(
        &self,
        streams: impl IntoIterator<Item = Stream<'s>>,
        output: impl Write + Send,
        listener: impl FnMut(Remark) + Send,
    ) -> Result<Totals, Error> {
        let (engine, mut sink) = (self.engine(), sink(&self.phonology.settings, output, listener));
        let mut tally = self.watching(Tally::new(&mut sink, &self.phonology.settings));
        let outcome = tally.for_each_input(streams, |input, tally| {
            corpus::map_stream(input, &engine, self.layout(), self.threads, tally)
        });
        finish(tally, outcome, self.mark_guesses)
    }

    /// Like [`Mapper::apply_streams`], but writes the derivations, five words to a table.
    pub fn trace_streams<'s>(
        &self,
        streams: impl IntoIterator<Item = Stream<'s>>,
        format: TraceFormat,
        output: impl Write + Send,
        listener: impl FnMut(Remark) + Send,
    ) -> Result<Totals, Error> {
        let (names, mut sink) =
            (self.phonology.rule_names(), sink(&self.phonology.settings, output, listener));
        let (mut tracer, mut tables) = (
            Tracer::new(&self.phonology.loaded, self.layout()),
            Tables::new(&names, format, self.only_changes),
        );
        let mut tally = self.watching(Tally::new(&mut sink, &self.phonology.settings));
        let outcome =
            corpus::trace_streams(streams, &mut tracer, format == TraceFormat::Json, &mut tally, |few| {
                tables.next(few)
            })
            .and_then(|()| tally.write(tables.end()));
        finish(tally, outcome, self.mark_guesses)
    }

    /// Like [`Mapper::apply_streams`], but copies CSV or TSV tables, and adds a column of surface forms.
    pub fn add_column<'s>(
        &self,
        streams: impl IntoIterator<Item = Stream<'s>>,
        column: &NewColumn,
        output: impl Write + Send,
        listener: impl FnMut(Remark) + Send,
    ) -> Result<Totals, Error> {
        let mut mapper = FormMapper::new(self.engine(), self.layout());
        let mut sink = sink(&self.phonology.settings, output, listener);
        let mut tally = Tally::new(&mut sink, &self.phonology.settings);
        tally.watch_for_stress(self.phonology.loaded.cascade().overlooks_stress);
        tally.watch_for_dots(corpus::DotWatch::new(self.phonology.loaded.staged_engine(), self.layout()));
        let outcome = tally.for_each_input(streams, |input, tally| {
            corpus::add_column(input, column, self.segmented, &mut mapper, tally)
        });
        finish(tally, outcome, self.mark_guesses)
    }

    fn engine(&self) -> Engine<'_> {
        Engine { counts: self.counts.as_deref(), ..self.phonology.loaded.engine() }
    }

    fn layout(&self) -> Layout {
        Layout {
            spaced: self.segmented == Some(true),
            mark_guesses: self.mark_guesses,
            variants: self.variants,
            dots: self.dots,
            boundaries: self.boundaries,
        }
    }

    fn watching<'a>(&'a self, mut tally: Tally<'a>) -> Tally<'a> {
        tally.watch_for_stress(self.phonology.loaded.cascade().overlooks_stress);
        tally.watch_for_dots(corpus::DotWatch::new(self.phonology.loaded.staged_engine(), self.layout()));
        if self.segmented.is_none() {
            tally.watch_for_segments(
                runtime::Mapper::new(self.phonology.loaded.plain_engine(), self.layout()),
                Remedy::ReadAsSegmented,
            );
        }
        tally
    }
}
