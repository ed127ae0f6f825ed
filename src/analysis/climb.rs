//! A search for a word that goes far, by small changes to the words that have gone furthest.
//!
//! **Idea.** Later rules may wipe out what an edit does in nearly every word. Each of them does so only in some
//! contexts, so a word that gets past one is usually a segment or two away from a word that does not. A few words
//! are kept for each distance that any has gone, and not just the best, since the way on may start from any of them.

use crate::fst::{Symbol, Word};
use fastrand::Rng;
use std::collections::BTreeMap;

const WORDS_PER_DISTANCE: usize = 24;
const LONGEST: usize = 14;

/// How far a word has gone.
pub enum Distance {
    Nowhere,
    Short(usize),
    AllTheWay,
}

/// Tries the `seeds`, and then changed words, `attempts` in all. The same are tried on every run.
pub fn climb(
    seeds: impl Iterator<Item = Word>,
    symbols: &[Symbol],
    attempts: usize,
    mut distance: impl FnMut(&[Symbol]) -> Distance,
) -> Option<Word> {
    let (mut seeds, mut kept, mut random) =
        (seeds.fuse(), BTreeMap::<usize, Vec<Word>>::new(), Rng::with_seed(0));
    for _ in 0..attempts {
        let word = seeds.next().or_else(|| {
            // The further ones are chosen more often.
            let rank = random.usize(..kept.len().max(1)).min(random.usize(..kept.len().max(1)));
            let parent = random.choice(kept.values().nth_back(rank)?)?.clone();
            Some((0..random.usize(1..=3)).fold(parent, |word, _| changed(word, symbols, &mut random)))
        })?;
        match distance(&word) {
            Distance::Nowhere => {}
            Distance::AllTheWay => return Some(word),
            Distance::Short(far) => match kept.entry(far).or_default() {
                few if few.len() < WORDS_PER_DISTANCE => few.push(word),
                full => full[random.usize(..WORDS_PER_DISTANCE)] = word,
            },
        }
    }
    None
}

/// With a segment more, or less, or another.
fn changed(mut word: Word, symbols: &[Symbol], random: &mut Rng) -> Word {
    let place = random.usize(..=word.len());
    let (removes, adds) = [(true, true), (true, false), (false, true)][random.usize(..3)];
    if (removes || word.len() >= LONGEST) && place < word.len() {
        word.remove(place);
    }
    let added = random.choice(symbols).filter(|_| adds && word.len() < LONGEST);
    word.splice(place..place, added.copied());
    word
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::common_prefix;
    use crate::fst::testing::word;

    #[test]
    fn a_word_too_rare_to_draw_is_reached_step_by_step() {
        let goal = word("phonology");
        let distance = |word: &[Symbol]| match common_prefix(word, &goal) {
            9 => Distance::AllTheWay,
            far => Distance::Short(far),
        };
        let found = climb([word("a")].into_iter(), &word("abcdefghijklmnopqrstuvwxyz"), 60_000, distance);
        assert!(found.is_some_and(|word| word.starts_with(&goal)));
    }
}
