//! Lowered rules in order: what verdicts, plans and exports are all made from.

use super::Treatment;
use crate::fst::{Alphabet, Budget, Nft, Pass, Stuck, Symbol, TooLarge, Word};
use crate::limits;
use crate::phonology::{Inventory, NamedClass, Segments};

#[derive(Clone, Debug)]
pub struct Stage {
    pub name: String,
    /// Never empty.
    pub passes: Vec<Pass>,
    /// Absent when the stage was learned, or loaded from a file.
    pub treatment: Option<Treatment>,
}

#[derive(Clone, Debug)]
pub struct Cascade {
    pub segments: Segments,
    pub inventory: Inventory,
    pub classes: Vec<NamedClass>,
    pub stages: Vec<Stage>,
    /// A learned machine may be undefined on some words.
    pub partial: bool,
}

impl Stage {
    /// The inventory, and whatever earlier stages can write.
    pub fn alphabet(&self) -> &Alphabet {
        self.passes[0].machine.alphabet()
    }

    pub fn nft(&self, alphabet: &Alphabet, budget: Budget) -> Result<Nft, TooLarge> {
        match Nft::from_passes(&self.passes, alphabet, budget)? {
            nft if self.passes.len() == 1 => Ok(nft),
            nft => nft.reduced(budget),
        }
    }

    pub fn apply(&self, word: &[Symbol]) -> Result<Word, Stuck> {
        Pass::run_all(&self.passes, word, limits::WORD_SEGMENTS)
    }
}

impl Cascade {
    pub fn apply(&self, word: &[Symbol]) -> Result<Word, Stuck> {
        self.stages.iter().try_fold(word.to_vec(), |word, stage| stage.apply(&word))
    }

    pub fn nft(&self, budget: Budget) -> Result<Nft, TooLarge> {
        composed(&self.stages, &self.inventory.alphabet, budget)
    }

    /// The stages `range` alone, reading what the first of them can meet.
    pub fn part(&self, range: std::ops::Range<usize>) -> Cascade {
        let alphabet = self.stages.get(range.start).map_or(&self.inventory.alphabet, Stage::alphabet);
        let inventory = Inventory::new(alphabet.clone(), &self.segments);
        let (segments, classes) = (self.segments.clone(), self.classes.clone());
        Cascade { segments, inventory, classes, stages: self.stages[range].to_vec(), partial: self.partial }
    }

    /// A word as `apply` reads it: with spaces between its segments if it would be cut otherwise.
    pub fn show_input(&self, word: &[Symbol]) -> String {
        let listed = word.iter().all(|&segment| self.inventory.alphabet.contains(segment));
        match listed && !self.inventory.can_be_typed(word, &self.segments) {
            true => self.segments.spaced(word),
            false => self.segments.show(word),
        }
    }
}

/// The machines for the first stage, the first two, and so on. It ends early at a [`TooLarge`].
pub fn prefixes<'a>(
    stages: impl IntoIterator<Item = &'a Stage>,
    alphabet: &Alphabet,
    budget: Budget,
) -> impl Iterator<Item = Result<Nft, TooLarge>> {
    let mut done: Result<Option<Nft>, TooLarge> = Ok(None);
    let mut work = 0;
    stages.into_iter().map_while(move |stage| {
        let longer = match done.as_ref().ok()? {
            None => stage.nft(alphabet, budget),
            Some(before) => {
                work += before.arc_count() * 6;
                let next =
                    budget.admit_steps(work).and_then(|()| stage.nft(&before.output_alphabet(), budget));
                next.and_then(|next| before.compose(&next, budget.divided(2))?.reduced(budget.divided(2)))
            }
        };
        done = longer.clone().map(Some);
        Some(longer)
    })
}

pub fn composed<'a>(
    stages: impl IntoIterator<Item = &'a Stage>,
    alphabet: &Alphabet,
    budget: Budget,
) -> Result<Nft, TooLarge> {
    prefixes(stages, alphabet, budget).last().unwrap_or_else(|| Ok(Nft::identity(alphabet)))
}
