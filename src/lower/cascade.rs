//! Lowered rules in order: what verdicts, plans and exports are all made from.

use super::stage::{Stage, composed};
use crate::fst::{Alphabet, Budget, Nft, Stuck, Symbol, TooLarge, Transducer, Word};
use crate::limits;
use crate::phonology::{Inventory, NamedClass, Place, Reach, Segments, SyllableMarks, Syllables};
use std::borrow::Cow;
use std::sync::Arc;

/// What stands around the rules of a grammar with syllables. Between them, a word has no dots, and stress is a feature.
#[derive(Clone, Debug)]
pub struct Frame {
    /// What words are typed in.
    pub inventory: Inventory,
    pub marks: SyllableMarks,
    /// Refuses a stress mark that has no nucleus after it.
    pub reading: Stage,
    pub settling: Stage,
    /// Says of each segment which part of a syllable it is. It is only judged.
    pub parsing: Stage,
    pub writing: Stage,
}

impl Frame {
    pub const NAME: &str = "syllables";

    /// Copies the words over `alphabet` in which no segment is stray.
    pub fn without_strays(
        &self,
        alphabet: &Alphabet,
        segments: &Segments,
        budget: Budget,
    ) -> Result<Nft, TooLarge> {
        let parsed = self.parsing.nft(
            &alphabet.iter().filter(|&symbol| self.parsing.alphabet().contains(symbol)).collect(),
            budget,
        )?;
        let placed = parsed
            .output_alphabet()
            .iter()
            .filter(|&symbol| !segments.place(symbol).has(Place::STRAY))
            .collect();
        parsed.compose(
            &Nft::from_transducer(&Transducer::homomorphism(&placed, |symbol| vec![segments.bare(symbol)])),
            budget,
        )
    }

    pub fn inventory(
        alphabet: &Alphabet,
        reach: Reach,
        marks: SyllableMarks,
        segments: &Segments,
    ) -> Inventory {
        let typeable =
            marks.all().into_iter().filter(|&mark| segments.find(segments.name(mark)) == Some(mark));
        Inventory::new(alphabet.with(typeable), segments).reaching(reach).dropping_dots()
    }
}

#[derive(Clone, Debug)]
pub struct Cascade {
    pub segments: Segments,
    /// What the first stage meets.
    pub inventory: Inventory,
    pub classes: Vec<NamedClass>,
    pub stages: Vec<Stage>,
    /// A learned machine may be undefined on some words.
    pub partial: bool,
    /// A machine from a file has only the frame, and a grammar that is too large only these.
    pub syllables: Option<Arc<Syllables>>,
    pub frame: Option<Arc<Frame>>,
    /// Whether a rule asks for stress, while `ˈ` in a word is only a transparent mark.
    pub overlooks_stress: bool,
}

impl Cascade {
    /// Without syllables.
    pub fn new(segments: Segments, inventory: Inventory, stages: Vec<Stage>) -> Cascade {
        Cascade {
            segments,
            inventory,
            classes: Vec::new(),
            stages,
            partial: false,
            syllables: None,
            frame: None,
            overlooks_stress: false,
        }
    }

    /// What words are typed in.
    pub fn typed(&self) -> &Inventory {
        self.frame.as_ref().map_or(&self.inventory, |frame| &frame.inventory)
    }

    /// All the stages from a typed word to a written one.
    pub fn framed_stages(&self) -> impl Iterator<Item = &Stage> + Clone {
        let (first, last) = self.frame.as_ref().map(|frame| (&frame.reading, &frame.writing)).unzip();
        first.into_iter().chain(&self.stages).chain(last)
    }

    /// The cascade of those, for whatever compares or exports words as they are written.
    pub fn as_written(&self) -> Cow<'_, Cascade> {
        let Some(frame) = &self.frame else { return Cow::Borrowed(self) };
        let stages = self.framed_stages().cloned().collect();
        Cow::Owned(Cascade {
            inventory: frame.inventory.clone(),
            stages,
            syllables: None,
            frame: None,
            ..self.clone()
        })
    }

    /// The mark that is written between two syllables.
    pub fn dot(&self) -> Option<Symbol> {
        Some(
            self.frame
                .as_ref()
                .map(|frame| frame.marks)
                .or(self.syllables.as_ref().map(|syllables| syllables.marks))?
                .dot,
        )
    }

    /// The stage that settles stress, unless no word that a rule can meet needs it.
    pub fn settling(&self) -> Option<&Stage> {
        let is_idle = |stage: &Stage| {
            matches!(stage.mechanism.passes(), [only] if only.machine.state_count() == 1)
                && stage
                    .alphabet()
                    .iter()
                    .all(|symbol| stage.apply(&[symbol]).is_ok_and(|settled| settled == [symbol]))
        };
        self.frame.as_ref().map(|frame| &frame.settling).filter(|stage| !is_idle(stage))
    }

    /// The word as it would be read, if its stress is on a segment that cannot bear it.
    pub fn settled(&self, word: &[Symbol]) -> Word {
        self.frame.as_ref().and_then(|frame| frame.settling.apply(word).ok()).unwrap_or_else(|| word.to_vec())
    }

    /// A word that stands between two rules, with its dots and stress marks.
    pub fn syllabified(&self, word: &[Symbol]) -> Word {
        self.frame.as_ref().and_then(|frame| frame.writing.apply(word).ok()).unwrap_or_else(|| word.to_vec())
    }

    /// Whether typed dots stay in a word through the rules.
    pub fn keeps_dots(&self) -> bool {
        self.frame
            .as_ref()
            .is_some_and(|frame| frame.reading.apply(&[frame.marks.dot]) == Ok(vec![frame.marks.dot]))
    }

    /// A word that stands between two rules, written so that it is read as this word again. Where typed dots are kept,
    /// the dots of the parse would make it another word.
    pub fn as_typed(&self, word: &[Symbol]) -> Word {
        let written = self.syllabified(word);
        let Some(frame) = &self.frame else { return written };
        if !self.keeps_dots() {
            return written;
        }
        let without_dots = written.iter().copied().filter(|&symbol| symbol != frame.marks.dot).collect();
        let is_read_back = |typed: &Word| frame.reading.apply(typed).is_ok_and(|read| read == word);
        // In the word itself a stress mark stands directly before its vowel, where it never counts as a dot.
        [written, without_dots].into_iter().find(is_read_back).unwrap_or_else(|| word.to_vec())
    }

    /// The word as [`Cascade::as_typed`] writes it, but without dots if the grammar drops typed dots: `pata` for `pa.ta`.
    pub fn as_underlying(&self, word: &[Symbol]) -> Word {
        let mut typed = self.as_typed(word);
        if !self.keeps_dots() {
            typed.retain(|&symbol| Some(symbol) != self.dot());
        }
        typed
    }

    /// False for a stressed form and for the word space, which no one declares.
    pub fn is_charted(&self, segment: Symbol) -> bool {
        self.segments.plain(segment) == segment && Some(segment) != self.segments.word_space()
    }

    pub fn show(&self, word: &[Symbol]) -> String {
        self.segments.show(&self.syllabified(word))
    }

    pub fn apply(&self, word: &[Symbol]) -> Result<Word, Stuck> {
        Stage::run_all(&self.stages, word, limits::WORD_SEGMENTS)
    }

    pub fn nft(&self, budget: Budget) -> Result<Nft, TooLarge> {
        composed(&self.stages, &self.inventory.alphabet, budget)
    }

    pub fn has_variants(&self) -> bool {
        self.stages.iter().any(Stage::is_optional)
    }

    /// With each optional rule applied at every site.
    pub fn obligatory(&self) -> Cow<'_, Cascade> {
        let stages = || self.stages.iter().map(|stage| Stage { choosing: None, ..stage.clone() }).collect();
        if self.has_variants() {
            Cow::Owned(Cascade { stages: stages(), ..self.clone() })
        } else {
            Cow::Borrowed(self)
        }
    }

    /// What the first of some stages can meet, with the transparent marks that any of them names.
    pub fn alphabet_of<'a>(&'a self, stages: impl Iterator<Item = &'a Stage> + Clone) -> Alphabet {
        let met = stages.clone().next().map_or(&self.inventory.alphabet, Stage::alphabet);
        let segments = met.iter().filter(|&symbol| !self.segments.is_transparent(symbol));
        segments.chain(stages.flat_map(|stage| stage.marks.iter().copied())).collect()
    }

    /// The same, with the word space if a rule looks across it.
    pub fn alphabet_for<'a>(&'a self, mut stages: impl Iterator<Item = &'a Stage> + Clone) -> Alphabet {
        let alphabet = self.alphabet_of(stages.clone());
        alphabet.with(self.segments.word_space().filter(|_| stages.any(|stage| stage.is_phrasal)))
    }

    /// A stage that keeps marks apart, if a rule overlooks one that another names. Across a run of them
    /// no rule would be local.
    pub fn marks_apart(&self) -> Option<Stage> {
        let alphabet = &self.inventory.alphabet;
        let marks: Alphabet =
            alphabet.iter().filter(|&symbol| self.segments.is_transparent(symbol)).collect();
        // A rule that is not phrasal stops at the word space, and so sees it.
        let seen = |stage: &Stage| {
            stage.marks.len()
                + usize::from(!stage.is_phrasal && self.inventory.word_space(&self.segments).is_some())
        };
        self.stages
            .iter()
            .any(|stage| seen(stage) < marks.size())
            .then(|| Stage::keeping_apart(&marks, alphabet))
    }

    /// The stages `range` alone, reading what the first of them can meet.
    pub fn part(&self, range: std::ops::Range<usize>) -> Cascade {
        let inventory = Inventory::new(self.alphabet_for(self.stages[range.clone()].iter()), &self.segments)
            .reaching(self.inventory.reach);
        let frame = self.frame.as_ref().map(|frame| {
            let accented =
                frame.inventory.alphabet.iter().filter(|&symbol| !self.segments.is_transparent(symbol));
            let met = inventory.alphabet.iter().filter(|&symbol| frame.reading.alphabet().contains(symbol));
            let inventory = Frame::inventory(
                &accented.chain(met).collect(),
                inventory.reach,
                frame.marks,
                &self.segments,
            );
            Frame { inventory, ..Frame::clone(frame) }.into()
        });
        let (segments, classes, syllables) =
            (self.segments.clone(), self.classes.clone(), self.syllables.clone());
        Cascade {
            segments,
            inventory,
            classes,
            stages: self.stages[range].to_vec(),
            syllables,
            frame,
            ..*self
        }
    }

    /// A word as `apply` reads it: with spaces between its segments if it would be cut otherwise.
    pub fn show_input(&self, word: &[Symbol]) -> String {
        let listed = self.inventory.alphabet.covers(word);
        match listed && !self.inventory.can_be_typed(word, &self.segments) {
            true => self.segments.spaced(&self.as_typed(word)),
            false => self.segments.show(&self.as_typed(word)),
        }
    }
}
