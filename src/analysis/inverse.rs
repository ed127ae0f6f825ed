//! The underlying forms of a surface form.

use crate::fst::{Budget, Nft, TooLarge, Word};
use crate::lower::{Cascade, Composer};
use crate::runtime::{letters, speller, typeable};

/// The cascade as a few machines, through which a set of surface forms is pulled back.
pub struct Inverse<'a> {
    /// From typed words to the letters of their outputs.
    machines: Vec<Nft>,
    /// What is left beside the machines.
    budget: Budget<'a>,
}

pub struct Preimage {
    /// Shortest first.
    pub words: Vec<Word>,
    /// `None` if there are infinitely many.
    pub count: Option<u128>,
}

/// Every word visits each machine whole, so small ones serve better than one large one.
const MACHINE_SHARE: usize = 400;

impl<'a> Inverse<'a> {
    pub fn new(cascade: &Cascade, mut budget: Budget<'a>) -> Result<Self, TooLarge> {
        let mut machines =
            vec![Nft::from_transducer(&typeable(&cascade.inventory.alphabet, &cascade.segments, budget)?)];
        let (mut alphabet, mut stages) = (cascade.inventory.alphabet.clone(), &cascade.stages[..]);
        while let Some(first) = stages.first() {
            let mut composer = Composer::new(&alphabet, budget.divided(MACHINE_SHARE));
            let (count, machine) = match stages.iter().take_while(|stage| composer.add(stage).is_ok()).count()
            {
                0 => (1, first.nft(&alphabet, budget)?),
                count => (count, composer.machine),
            };
            (alphabet, stages) = (machine.output_alphabet(), &stages[count..]);
            budget = budget.beside(machine.bytes());
            machines.push(machine);
        }
        machines.push(Nft::from_transducer(&speller(&alphabet, &cascade.segments)));
        Ok(Inverse { machines, budget })
    }

    pub fn sources(&self, surface: &str, limit: usize) -> Result<Preimage, TooLarge> {
        let pull_back = |words: Nft, machine: &Nft| {
            let sources = machine.compose(&words, self.budget.beside(words.bytes()))?.domain();
            sources.reduced(self.budget.beside(words.bytes() + sources.bytes()))
        };
        let words =
            self.machines.iter().rev().try_fold(Nft::of_word(&letters(surface), self.budget)?, pull_back)?;
        Ok(Preimage {
            words: words.first_words(limit, self.budget.beside(words.bytes()))?,
            count: words.word_count(),
        })
    }
}
