//! About how many states determinising would give, at a small part of its cost.
//!
//! **Idea.** Determinise over one member of each class. A state that owes some symbols then stands for as many
//! states as there are ways to choose them from their classes. This is a guess, and decides only what is tried.

use super::{Alphabet, Budget, ClassNft, Direction, Nft, Symbol, Transducer};

pub struct Forecaster {
    /// Over the first member of each class.
    sample: Nft,
    /// For each symbol that it writes, how many others could stand in its place.
    variety: Vec<usize>,
    symbols: usize,
}

impl Forecaster {
    pub fn of(nft: &Nft, budget: Budget) -> Option<Forecaster> {
        let machine = ClassNft::of(nft, budget).ok()?;
        // For each class, the images of its first member, each with how often a member has another.
        let mut classes: Vec<Vec<(Symbol, usize)>> = Vec::new();
        for (_, class, images) in machine.members() {
            match classes.get_mut(class.0 as usize) {
                Some(first) => first
                    .iter_mut()
                    .zip(images)
                    .for_each(|((own, others), image)| *others += usize::from(own != image)),
                None => classes.push(images.iter().map(|&image| (image, 0)).collect()),
            }
        }
        let written = nft.words.iter().flatten().chain(nft.alphabet().symbols()).max();
        let mut variety = vec![1; written.map_or(0, |last| last.index() + 1)];
        classes
            .iter()
            .flatten()
            .for_each(|&(image, others)| variety[image.index()] = variety[image.index()].max(1 + others));
        let firsts: Alphabet = classes.iter().map(|images| images[0].0).collect();
        Some(Forecaster { sample: nft.reading_only(firsts), variety, symbols: nft.alphabet().size() })
    }

    /// `None` if they would be over the budget.
    pub fn states(&self, direction: Direction, budget: Budget) -> Option<usize> {
        let (sample, budget) = self.sample.facing(
            direction,
            Budget { states: budget.states.min(budget.arcs / self.symbols.max(1)), ..budget },
        );
        sample
            .determinize_into(&mut Transducer::new(sample.alphabet().clone()), Some(&self.variety), budget)
            .ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::{BUDGET, nft};

    #[test]
    fn a_held_symbol_counts_for_its_whole_class() {
        let devoicing = nft("0 a:a 0, 0 b:b 1, 0 b:p 2, 0 d:d 1, 0 d:t 2, 0 g:g 1, 0 g:k 2, 0 #:, \
                             1 a:a 0, 1 b:b 1, 1 b:p 2, 1 d:d 1, 1 d:t 2, 1 g:g 1, 1 g:k 2, 2 #:");
        let forecast = |direction, states| {
            Forecaster::of(&devoicing, BUDGET)?.states(direction, Budget { states, ..BUDGET })
        };
        assert_eq!(forecast(Direction::Left, 9), Some(devoicing.determinized(BUDGET).unwrap().state_count()));
        assert_eq!([forecast(Direction::Left, 3), forecast(Direction::Right, 3)], [None, Some(2)]);
    }
}
