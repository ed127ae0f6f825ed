//! The underlying forms of written surface forms: all that there are, or those in a lexicon.

use super::tally::{Among, Event, Halt, Input, Tally};
use crate::analysis::{Inverse, Lexicon, TonedInverse};
use crate::fst::{Budget, Symbol, Word};
use crate::limits;
use crate::lower::Cascade;
use crate::phonology::{Inventory, Reach, Reader};
use crate::runtime::{Engine, Mapper, UNMAPPED, Unmappable, WordFault};
use crate::text::{Cuts, shortened};
use serde::Serialize;
use std::ops::Range;

/// The words that map to one surface form.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct UnderlyingForms {
    /// The first of them, shortest first. The empty word is `∅`.
    pub forms: Vec<String>,
    /// How many there are in all; `None` for infinitely many.
    pub count: Option<u128>,
    /// False if a limit cut the search short. Each form is right, but there may be more than `count`, and shorter ones.
    pub is_complete: bool,
}

pub enum Candidates<'a> {
    All(Box<Inverse<'a>>),
    Listed(Lexicon<'a>),
}

pub struct Unapplier<'a> {
    cascade: &'a Cascade,
    candidates: Candidates<'a>,
    /// Every segment that a surface form could hold.
    known: Inventory,
    toned: TonedInverse<'a>,
    pub max_forms: usize,
}

impl<'a> Unapplier<'a> {
    pub fn new(engine: Engine<'a>, candidates: Candidates<'a>, budget: Budget<'a>) -> Self {
        const MAX_FORMS: usize = 20;
        let cascade @ Cascade { segments, inventory, stages, .. } = engine.cascade;
        let known = match (inventory.reach, &candidates) {
            // A segment that the machines do not cover may well have underlying forms.
            (Reach::Open | Reach::Frozen, Candidates::All(_)) => {
                let covered = stages
                    .iter()
                    .fold(inventory.alphabet.clone(), |covered, stage| covered.union(&stage.written()));
                let covered = covered.iter().map(|segment| segments.plain(segment)).collect();
                Inventory::new(covered, segments).reaching(Reach::Frozen)
            }
            (reach, _) => Inventory::of_all(segments).reaching(reach),
        };
        let toned = TonedInverse::new(cascade, engine.rules, budget);
        Unapplier { cascade, candidates, known, toned, max_forms: MAX_FORMS }
    }

    pub fn forms(&self, surface: &str) -> Result<UnderlyingForms, WordFault> {
        let (surface, mut reader) =
            (if surface == "∅" { "" } else { surface }, Reader::new(&self.known, &self.cascade.segments));
        let (read, segments) = (reader.word(surface), &*reader.segments);
        if let (Candidates::All(inverse), Ok(word)) = (&self.candidates, &read)
            && !inverse.has_pattern()
            && let Some(found) = self.toned.forms(word, segments, self.max_forms)
        {
            let (forms, found) = found.map_err(|limit| Unmappable::LargeInverse(limit).at(0))?;
            return Ok(UnderlyingForms { forms, count: found.count, is_complete: found.cut.is_none() });
        }
        let found = match &self.candidates {
            Candidates::Listed(lexicon) => {
                let (forms, count, is_complete) = lexicon.sources(surface, self.max_forms);
                UnderlyingForms { forms, count: Some(count as u128), is_complete }
            }
            Candidates::All(inverse) => {
                let is_kept = |&symbol: &Symbol| {
                    !segments.is_transparent(symbol) || self.cascade.typed().alphabet.contains(symbol)
                };
                // An output keeps its case, and its undeclared letters are those of each source.
                let word =
                    read.as_ref().ok().filter(|_| !segments.is_caseless || surface == surface.to_lowercase());
                let masked = word.map(|word| segments.with_stand_ins(word).unwrap_or_else(|| word.clone()));
                let printed =
                    masked.map(|word| segments.spell(&word.into_iter().filter(is_kept).collect::<Word>()));
                let unmasked = |source: &Word| {
                    word.map_or(source.clone(), |word| segments.without_stand_ins(source.clone(), word))
                };
                let found = inverse
                    .sources(printed.as_deref().unwrap_or(surface), self.max_forms)
                    .and_then(|found| found.cut.filter(|_| found.words.is_empty()).map_or(Ok(found), Err))
                    .map_err(|limit| Unmappable::LargeInverse(limit).at(0))?;
                UnderlyingForms {
                    forms: found
                        .words
                        .iter()
                        .map(|word| segments.show(&self.cascade.as_underlying(&unmasked(word))))
                        .collect(),
                    count: found.count,
                    is_complete: found.cut.is_none(),
                }
            }
        };
        // A form that nothing maps to may just be mistyped.
        if found.forms.is_empty() {
            read?;
        }
        Ok(found)
    }

    /// Writes a line of forms for each word, and tells of those that have none or more than are shown.
    pub fn unapply_stream(&self, input: Input, mapper: &Mapper, tally: &mut Tally) -> Result<(), Halt> {
        let unmapped = format!("{UNMAPPED}\n");
        tally.for_each_chunk(input, Cuts::AfterLines, |chunk, outcome, tally| {
            let mut start = 0;
            for end in memchr::memchr_iter(b'\n', chunk) {
                let line = std::mem::replace(&mut start, end + 1)..end;
                if line.len() > limits::WORD_BYTES {
                    tally.write(&unmapped)?;
                    outcome.report(&chunk[line.clone()], Unmappable::LongLine.at(line.start));
                    continue;
                }
                let words = surface_words(chunk, line, mapper);
                if words.is_empty() {
                    tally.write("\n")?;
                }
                for range in words {
                    let surface = String::from_utf8_lossy(&chunk[range.clone()]);
                    match self.forms(&surface) {
                        Ok(found) => self.write(&surface, found, tally)?,
                        Err(WordFault { offset, reason }) => {
                            tally.write(&unmapped)?;
                            outcome
                                .report(surface.as_bytes(), reason.at(range.end.min(range.start + offset)));
                        }
                    }
                }
            }
            Ok(())
        })
    }

    fn write(
        &self,
        surface: &str,
        UnderlyingForms { forms, count, is_complete }: UnderlyingForms,
        tally: &mut Tally,
    ) -> Result<(), Halt> {
        let has_phrases = self.cascade.inventory.word_space(&self.cascade.segments).is_some();
        tally.write(forms.join(if has_phrases { "\t" } else { " " }) + "\n")?;
        if count == Some(0) {
            let among = match &self.candidates {
                Candidates::Listed(_) => Among::Lexicon,
                Candidates::All(inverse) if inverse.has_pattern() => Among::Pattern,
                Candidates::All(_) => Among::AllWords,
            };
            tally.tell(Event::NoForms { surface: shortened(surface), among });
        } else if !is_complete {
            tally.tell(Event::SomeForms { surface: shortened(surface), shown: forms.len() });
        } else if count != Some(forms.len() as u128) {
            tally.tell(Event::MoreForms { surface: shortened(surface), shown: forms.len(), count });
        }
        Ok(())
    }
}

/// A line that holds an unnamed segment such as `[+f -g]` is one word.
fn surface_words(chunk: &[u8], line: Range<usize>, mapper: &Mapper) -> Vec<Range<usize>> {
    let has_bundle = chunk[line.clone()].windows(2).any(|pair| pair == b"[+" || pair == b"[-");
    if has_bundle { vec![line] } else { mapper.words(chunk, line).collect() }
}
