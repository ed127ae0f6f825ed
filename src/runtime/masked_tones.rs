//! Runs of tone marks that compiled stages have never met.
//!
//! There are infinitely many runs, and a `.pfst` has no rules to lower again for a new one. But the rules
//! treat alike all the tone marks that none of them names: they never delete, copy or reorder one. So
//! the stages are given one such mark, the mask, in place of each new run, and the n-th mask in their output
//! is turned back into what the n-th mask in their input stood for.

use crate::fst::{Alphabet, Stuck, Symbol, Word};
use crate::lower::Cascade;
use crate::phonology::Segments;

pub struct MaskedTones {
    /// The word with the mask in place of each new run.
    pub word: Word,
    mask: Symbol,
    /// What each mask in the word stands for.
    hidden: Vec<Symbol>,
}

impl MaskedTones {
    /// `None` if a stage of the `cascade` that reads this `alphabet` knows all the tone marks of the
    /// word, or knows no mark that can be the mask.
    pub fn of(word: &[Symbol], alphabet: &Alphabet, cascade: &Cascade, segments: &Segments) -> Option<Self> {
        let is_new = |symbol: Symbol| !alphabet.contains(symbol) && segments.is_tone_mark(symbol);
        if !segments.conventions.joins_tones || !word.iter().any(|&symbol| is_new(symbol)) {
            return None;
        }
        let is_named = |mark: Symbol| cascade.stages.iter().any(|stage| stage.marks.contains(&mark));
        let mask = alphabet.iter().find(|&mark| segments.is_tone_mark(mark) && !is_named(mark))?;
        Some(MaskedTones {
            word: word.iter().map(|&symbol| if is_new(symbol) { mask } else { symbol }).collect(),
            mask,
            hidden: word.iter().copied().filter(|&symbol| symbol == mask || is_new(symbol)).collect(),
        })
    }

    /// For a word as it is typed.
    pub fn of_typed(word: &[Symbol], cascade: &Cascade, segments: &Segments) -> Option<Self> {
        MaskedTones::of(word, cascade.framed_stages().next()?.alphabet(), cascade, segments)
    }

    /// Gives an output for the masked word the tone marks that the word had.
    pub fn unmask(&self, mut output: Word) -> Word {
        let masks = output.iter_mut().filter(|symbol| **symbol == self.mask);
        for (place, &hidden) in masks.zip(&self.hidden) {
            *place = hidden;
        }
        output
    }
}

/// Does the work of one stage, which reads this `alphabet`, on a word that may hold new runs.
pub fn with_tones_masked(
    word: &[Symbol],
    alphabet: &Alphabet,
    cascade: &Cascade,
    segments: &Segments,
    work: impl FnOnce(&[Symbol]) -> Result<Word, Stuck>,
) -> Result<Word, Stuck> {
    match MaskedTones::of(word, alphabet, cascade, segments) {
        Some(masked) => Ok(masked.unmask(work(&masked.word)?)),
        None => work(word),
    }
}

/// A tone mark that can be the mask, given the `typed` alphabet, which holds all those that the rules name.
/// If they name every one, it is a new run. `None` if words can hold no tone marks.
pub fn unnamed_tone_mark(typed: &Alphabet, segments: &mut Segments) -> Option<Symbol> {
    let marks: Vec<Symbol> = segments.iter().filter(|&mark| segments.is_tone_mark(mark)).collect();
    let mut mark = match marks.iter().find(|&&mark| !typed.contains(mark)) {
        Some(&unnamed) => unnamed,
        None => *marks.first()?,
    };
    while typed.contains(mark) {
        let longer = segments.name(mark).repeat(2);
        mark = segments.tone_run(&longer);
    }
    Some(mark)
}
