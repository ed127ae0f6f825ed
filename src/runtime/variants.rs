//! The variants of a word under optional rules, one at a time.
//!
//! **Idea.** Walk the choices depth first, applying before declining, so that the first variant has every rule applied
//! and the work follows the number that are wanted. A form that an optional rule has already written is not followed
//! again. That still leaves words with very many derivations for few variants, as `aaaa…` has under optional
//! `a -> ∅`. For those the set of all forms is carried through the stages as an automaton, and the rest are read off it.
//!
//! **Example.** Under optional `a -> b`, `aa` gives `bb`, `ba`, `ab` and `aa`, in this order.

use super::cutter::{letters, speller};
use super::route::Route;
use crate::fst::{Budget, ClassNft, Interner, Nft, Stuck, Symbol, TooLarge, Word, WordSet};
use crate::limits;
use crate::lower::Cascade;
use crate::phonology::{Choices, Segments};
use std::borrow::Cow;

/// Stands between two variants, and with [`CUT`] after the last of a list that is cut.
pub const BETWEEN: &str = "~";
pub const CUT: &str = "…";
/// A scan costs about as much as this many segments do, however short the word.
const SEGMENTS_PER_SCAN: usize = 8;

/// Why a list of variants ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Complete,
    /// There is another.
    Cut,
    /// The search went over a limit, and there may be others.
    Unfinished,
}

/// An optional rule with the form that has reached it.
struct Fork {
    place: usize,
    form: Word,
    choices: Choices,
}

pub struct Walk<'a> {
    route: Route<'a>,
    word: Option<Word>,
    forks: Vec<Fork>,
    /// The place of an optional rule with each form that it has written, and each variant as it is spelled.
    forms: Interner<u32>,
    variants: Interner<u8>,
    /// The segments that may still be scanned for nothing new.
    patience: usize,
}

impl<'a> Walk<'a> {
    pub fn new(route: Route<'a>, word: &[Symbol], patience: usize) -> Self {
        let (forks, forms, variants) = Default::default();
        Walk { route, word: Some(word.to_vec()), forks, forms, variants, patience }
    }

    /// What each optional rule chose for the variant that came last.
    pub fn choices(&self) -> impl Iterator<Item = Choices> {
        self.forks.iter().map(|fork| fork.choices.clone())
    }

    /// Whether no variant so far is spelled so. From now on one is.
    pub fn is_new(&mut self, variant: &[Symbol], segments: &Segments) -> bool {
        self.variants.count() == self.variants.intern(segments.spell(variant).as_bytes()) as usize
    }

    pub fn next(&mut self, longest: usize, segments: &mut Cow<Segments>) -> Result<Result<Word, End>, Stuck> {
        loop {
            let (start, form) = match (self.word.take(), self.forks.pop()) {
                (Some(typed), _) => (None, self.route.read(&typed, segments)?),
                (None, None) => return Ok(Err(End::Complete)),
                (None, Some(mut fork)) => match fork.choices.advance() {
                    true => (Some((fork.place, fork.choices)), fork.form),
                    false => continue,
                },
            };
            if self.patience == 0 || self.forms.bytes() + self.variants.bytes() > limits::VARIANT_BYTES {
                return Ok(Err(End::Unfinished));
            }
            let mut work = 0;
            match self.descend(start.unwrap_or_default(), form, &mut work, longest, segments)? {
                Some(variant) if self.is_new(&variant, segments) => return Ok(Ok(variant)),
                _ => self.patience = self.patience.saturating_sub(work),
            }
        }
    }

    /// Goes on from a rule with these choices, and applies the later ones everywhere. `None` if that meets a known form.
    fn descend(
        &mut self,
        (first, mut choices): (usize, Choices),
        mut form: Word,
        work: &mut usize,
        longest: usize,
        segments: &mut Cow<Segments>,
    ) -> Result<Option<Word>, Stuck> {
        for place in first..self.route.rule_count() {
            *work += SEGMENTS_PER_SCAN + form.len();
            let next = self.route.apply(place, &form, &mut choices, longest, segments)?;
            let before = std::mem::replace(&mut form, next);
            if self.route.is_optional(place) {
                self.forks.push(Fork { place, form: before, choices: std::mem::take(&mut choices) });
                let key: Vec<u32> =
                    [place as u32].into_iter().chain(form.iter().map(|symbol| symbol.0)).collect();
                if self.forms.count() != self.forms.intern(&key) as usize {
                    return Ok(None);
                }
            }
        }
        self.route.write(form, segments).map(Some)
    }
}

/// All the variants at once.
pub fn all_variants(cascade: &Cascade, word: &[Symbol], budget: Budget) -> Result<WordSet, TooLarge> {
    cascade.framed_stages().try_fold(WordSet::of_words(&[word.to_vec()], budget)?, |forms, stage| {
        let relation = stage.relation(&forms.symbols().collect(), budget.beside(forms.bytes()))?;
        relation.image(&forms, budget.beside(forms.bytes() + relation.bytes()))
    })
}

/// Whether some word of the set is written so, if the symbols that are `left_out` are not written.
pub fn is_spelled_in(
    text: &str,
    set: &WordSet,
    left_out: &[Symbol],
    segments: &Segments,
    budget: Budget,
) -> Result<bool, TooLarge> {
    let speller =
        ClassNft::of(&Nft::from_transducer(&speller(&set.symbols().collect(), left_out, segments)), budget)?;
    Ok(!WordSet::of_words(&[letters(text)], budget)?
        .preimage(&speller, budget)?
        .intersection(set, budget)?
        .is_empty())
}
