//! The underlying forms of a surface form.

use crate::fst::{Budget, Nft, TooLarge, Word};
use crate::lower::{Cascade, prefixes};
use crate::runtime::{letters, speller, typeable};

/// The cascade as a few machines, through which a set of surface forms is pulled back.
pub struct Inverse {
    /// From typed words to the letters of their outputs.
    machines: Vec<Nft>,
    budget: Budget,
}

pub struct UnderlyingForms {
    /// Shortest first.
    pub words: Vec<Word>,
    /// `None` if there are infinitely many.
    pub count: Option<u128>,
}

impl Inverse {
    pub fn new(cascade: &Cascade, budget: Budget) -> Result<Inverse, TooLarge> {
        let mut machines =
            vec![Nft::from_transducer(&typeable(&cascade.inventory.alphabet, &cascade.segments, budget)?)];
        let (mut alphabet, mut stages) = (cascade.inventory.alphabet.clone(), &cascade.stages[..]);
        while let Some(first) = stages.first() {
            // Every word visits each machine whole, so small ones serve better than one large one.
            let fitting =
                prefixes(stages, &alphabet, budget.divided(400)).map_while(Result::ok).enumerate().last();
            let (last, machine) =
                fitting.map_or_else(|| first.nft(&alphabet, budget).map(|nft| (0, nft)), Ok)?;
            (alphabet, stages) = (machine.output_alphabet(), &stages[last + 1..]);
            machines.push(machine);
        }
        machines.push(Nft::from_transducer(&speller(&alphabet, &cascade.segments)));
        Ok(Inverse { machines, budget })
    }

    pub fn sources(&self, surface: &str, limit: usize) -> Result<UnderlyingForms, TooLarge> {
        let pull_back =
            |words: Nft, machine: &Nft| machine.compose(&words, self.budget)?.domain().reduced(self.budget);
        let words = self.machines.iter().rev().try_fold(Nft::of_word(&letters(surface)), pull_back)?;
        Ok(UnderlyingForms { words: words.first_words(limit), count: words.word_count() })
    }
}
