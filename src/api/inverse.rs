use super::remark::{finish, sink};
use super::{Error, ErrorKind, Grammar, Phonology, Remark, WordList};
use crate::analysis::{self, Lexicon};
use crate::corpus::{Candidates, Remedy, Stream, Tally, Totals, Unapplier, UnderlyingForms};
use crate::fst::WordSet;
use crate::lookup;
use crate::lower::words_matching;
use crate::phonology::Reach;
use crate::render::{checking, streams};
use crate::runtime::{Layout, Mapper, Unmappable};
use std::fmt;
use std::io::Write;

/// A grammar or machine run backwards. Making it takes longer than using it, so keep it for many words.
///
/// ```
/// let grammar = phonc::Grammar::parse("symbols a d t\nrule devoicing: d -> t / _ #")?;
/// let found = grammar.inverse()?.unapply("tat")?;
/// assert_eq!((found.forms, found.count), (vec!["tad".to_string(), "tat".to_string()], Some(2)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Inverse<'a> {
    phonology: &'a Phonology,
    unapplier: Unapplier<'a>,
    notes: Vec<String>,
}

impl Phonology {
    /// Finds every underlying form that would be read back as the same segments.
    pub fn inverse(&self) -> Result<Inverse<'_>, Error> {
        self.inverse_among(None)
    }

    fn inverse_among(&self, pattern: Option<WordSet>) -> Result<Inverse<'_>, Error> {
        let cascade = self.compiled()?;
        let inverse = analysis::Inverse::new(cascade, pattern, self.settings.budget());
        Ok(Inverse {
            phonology: self,
            unapplier: Unapplier::new(
                self.loaded.staged_engine(),
                Candidates::All(inverse.into()),
                self.settings.budget(),
            ),
            notes: Vec::from_iter(
                (cascade.inventory.reach == Reach::Open).then(|| checking::COVERED.to_string()),
            ),
        })
    }

    /// Finds only the underlying forms that a lexicon holds.
    pub fn inverse_within<'a>(&'a self, lexicon: &'a WordList) -> Result<Inverse<'a>, Error> {
        self.compiled()?;
        let mapper = self.word_reader();
        let text = &lexicon.text;
        let words =
            mapper.words(text.as_bytes(), 0..text.len()).take_while(|_| !self.settings.is_cancelled());
        let listed = Lexicon::new(text, words, self.loaded.staged_engine());
        let unmapped = listed
            .unmapped
            .as_ref()
            .map(|(count, first)| streams::unmapped_in_list(&lexicon.name, *count, first));
        let notes = lexicon.note_if_segmented(&mapper, self.voice()).into_iter().chain(unmapped).collect();
        self.unless_cancelled(Ok(Inverse {
            phonology: self,
            unapplier: Unapplier::new(
                self.loaded.staged_engine(),
                Candidates::Listed(listed),
                self.settings.budget(),
            ),
            notes,
        }))
    }

    /// Finds the words in a text.
    pub(super) fn word_reader(&self) -> Mapper<'_> {
        Mapper::new(self.loaded.plain_engine(), Layout::default())
    }
}

impl Grammar {
    /// Finds only the underlying forms that a pattern matches from end to end. It is written like a rule's context.
    ///
    /// ```
    /// let grammar = phonc::Grammar::parse("use ipa\ninventory a t h\nrule loss: h -> ∅")?;
    /// assert_eq!(grammar.inverse_matching("(C) V (C)")?.unapply("at")?.forms, ["at", "hat"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn inverse_matching(&self, pattern: &str) -> Result<Inverse<'_>, Error> {
        let (pattern, mut segments) = lookup::pattern(&self.rules, pattern).map_err(|rejected| {
            Error::new(ErrorKind::Grammar, streams::BAD_PATTERN).with_messages(self.rejection(rejected))
        })?;
        let words = words_matching(&pattern, self.compiled()?, &mut segments, self.settings.budget())
            .map_err(|limit| Error::over(limit, self.voice().unmappable(&Unmappable::LargeInverse(limit))))?;
        let notes = words.is_empty().then(|| streams::EMPTY_PATTERN.to_string());
        self.inverse_among(Some(words))
            .map(|inverse| Inverse { notes: inverse.notes.into_iter().chain(notes).collect(), ..inverse })
    }
}

impl Inverse<'_> {
    /// How many forms are listed for a word. The default is 20.
    pub fn max_forms(mut self, forms: usize) -> Self {
        self.unapplier.max_forms = forms.max(1);
        self
    }

    /// What the forms do not cover, or what is doubtful about the lexicon.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The underlying forms of one word. It is an error if the word holds what is no segment at all.
    pub fn unapply(&self, surface: &str) -> Result<UnderlyingForms, Error> {
        let found = self.unapplier.forms(surface);
        found.map_err(|fault| {
            Error::in_text(&fault.in_word(surface.as_bytes()), surface, self.phonology.voice())
        })
    }

    /// Like [`Mapper::apply_streams`](crate::Mapper::apply_streams), but writes a line of underlying forms for each word.
    pub fn unapply_streams<'s>(
        &self,
        streams: impl IntoIterator<Item = Stream<'s>>,
        output: impl Write + Send,
        listener: impl FnMut(Remark) + Send,
    ) -> Result<Totals, Error> {
        let (settings, mapper) = (&self.phonology.settings, self.phonology.word_reader());
        let mut sink = sink(settings, output, listener);
        let mut tally = Tally::new(&mut sink, settings);
        tally.watch_for_segments(self.phonology.word_reader(), Remedy::JoinSegments);
        let outcome = tally
            .for_each_input(streams, |input, tally| self.unapplier.unapply_stream(input, &mapper, tally));
        finish(tally, outcome, false)
    }
}

impl fmt::Debug for Inverse<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Inverse").field(self.phonology).finish()
    }
}
