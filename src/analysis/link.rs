//! One stage of a chain, over just the segments that can reach it. A word is a source if any of its variants lies in a set.

use super::captures::{CapturingStage, Sources, preimage};
use crate::fst::{Alphabet, Budget, ClassNft, Relation, Stuck, Symbol, TooLarge, Word, WordSet};
use crate::lower::{Mechanism, SegmentRoles, Stage};

/// A word that grows longer than this is of no use as a sample.
pub const LONGEST_SAMPLE: usize = 200;

pub struct Link<'a> {
    stage: &'a Stage,
    /// All that the stages before can write.
    pub alphabet: Alphabet,
    /// A stage with registers has none, nor one that is too large.
    machine: Option<ClassNft>,
    /// If this is known, a word without any of them stays as it is.
    targets: Option<Alphabet>,
}

impl<'a> Link<'a> {
    /// With all that it can write.
    pub fn new(stage: &'a Stage, alphabet: Alphabet, budget: Budget) -> (Link<'a>, Alphabet) {
        let nft = (!stage.mechanism.has_registers())
            .then(|| stage.relation(&alphabet, budget).ok())
            .flatten()
            .map(Relation::into_paths);
        let written = nft.as_ref().map_or_else(|| stage.written_from(&alphabet), |nft| nft.output_alphabet());
        let machine = nft.and_then(|nft| Some(ClassNft::of(&nft, budget).ok()?.total(stage.is_total())));
        let targets = machine.as_ref().and_then(ClassNft::targets);
        (Link { stage, alphabet, machine, targets }, written)
    }

    pub fn bytes(&self) -> usize {
        2 * self.alphabet.bytes() + self.machine.as_ref().map_or(0, ClassNft::bytes)
    }

    /// `None` if the word stays as it is.
    #[inline]
    pub fn change(&self, word: &[Symbol]) -> Result<Option<Word>, Stuck> {
        if self.targets.as_ref().is_some_and(|targets| !word.iter().any(|&symbol| targets.contains(symbol))) {
            return Ok(None);
        }
        Ok(Some(self.stage.mechanism.apply(word, LONGEST_SAMPLE)?).filter(|output| output != word))
    }

    /// If the sources would have more than `width` states, a part of them may be given.
    pub fn sources(&self, set: &WordSet, width: usize, budget: Budget) -> Result<Sources, TooLarge> {
        if let Mechanism::Registers(machine) = &self.stage.mechanism {
            let roles = SegmentRoles::of(machine);
            return CapturingStage { stage: self.stage, roles, alphabet: &self.alphabet }
                .sources(set, width, budget);
        }
        let set = match &self.machine {
            Some(machine) => set.preimage(machine, budget)?,
            None => preimage(self.stage, &self.alphabet, set, budget)?,
        };
        Ok(Sources { set, cut: None })
    }
}
