//! What maps a word of segments: passes, the interpreter, or each for the words that it can take.

use super::program::Program;
use super::{Counts, Plan, Programs};
use crate::fst::{Stuck, Symbol, Word};
use crate::limits;
use crate::lower::{Cascade, Mechanism, Stage};
use crate::phonology::{Reader, Rule, Segments, reference};

#[derive(Clone, Copy)]
pub struct Engine<'a> {
    pub cascade: &'a Cascade,
    /// A machine from a file has none.
    pub rules: Option<&'a [Rule]>,
    pub plan: Option<&'a Plan>,
    pub programs: Option<&'a Programs>,
    /// Whether the stages are run where they can be. If not, and without a plan, all is interpreted.
    pub by_stages: bool,
    /// With these, every word goes through the rules one by one.
    pub counts: Option<&'a Counts>,
}

pub fn fits_in_text(word: &[Symbol], segments: &Segments) -> Result<(), Stuck> {
    let bytes: usize = word.iter().map(|&segment| segments.name(segment).len()).sum();
    if bytes > limits::OUTPUT_BYTES { Err(Stuck::TooLongToWrite) } else { Ok(()) }
}

impl<'a> Engine<'a> {
    pub fn compiled(plan: &'a Plan, programs: Option<&'a Programs>) -> Engine<'a> {
        Engine {
            cascade: &plan.cascade,
            rules: None,
            plan: Some(plan),
            programs,
            by_stages: true,
            counts: None,
        }
    }

    pub fn reader(&self) -> Reader<'a> {
        Reader::new(&self.cascade.inventory, &self.cascade.segments)
    }

    /// Whether tables are wanted. They cannot tell which words rest on a guess.
    pub(super) fn uses_tables(&self) -> bool {
        self.programs.is_some()
            && self.counts.is_none()
            && self.plan.is_some_and(|plan| plan.attested.is_none())
    }

    pub(super) fn program(&self, is_spaced: bool) -> Option<&'a Program> {
        self.programs.filter(|_| self.uses_tables())?.get(self.plan?, is_spaced)
    }

    /// The steps of the plan, if they can read this word.
    pub(super) fn steps_for(&self, word: &[Symbol]) -> Option<&'a [Mechanism]> {
        self.plan.filter(|_| self.cascade.inventory.alphabet.covers(word)).map(|plan| &plan.steps[..])
    }

    /// The rules, if this word is for the interpreter.
    pub fn interpreted(&self, word: &[Symbol]) -> Option<&'a [Rule]> {
        self.rules.filter(|_| !self.by_stages || !self.cascade.inventory.alphabet.covers(word))
    }

    pub(super) fn apply_counting(
        &self,
        word: &[Symbol],
        longest: usize,
        reader: &mut Reader,
        counts: &Counts,
    ) -> Result<Word, Stuck> {
        let (rules, mut form, mut changed) = (self.interpreted(word), word.to_vec(), Vec::new());
        for place in 0..counts.rule_count() {
            let next = match rules {
                Some(rules) => reference::derive([&rules[place]], &form, longest, reader.segments.to_mut())
                    .ok_or(Stuck::TooLong)?,
                None => self.cascade.stages[place].mechanism.apply(&form, longest)?,
            };
            changed.extend((next != form).then_some(place));
            form = next;
        }
        fits_in_text(&form, &reader.segments)?;
        counts.add(&changed);
        Ok(form)
    }

    /// For a word that the plan cannot read.
    pub(super) fn apply_slowly(
        &self,
        word: &[Symbol],
        longest: usize,
        reader: &mut Reader,
    ) -> Result<Word, Stuck> {
        match self.interpreted(word) {
            Some(rules) => {
                reference::derive(rules, word, longest, reader.segments.to_mut()).ok_or(Stuck::TooLong)
            }
            None => Stage::run_all(&self.cascade.stages, word, longest),
        }
    }
}
