//! Questions about all words at once: equivalence, the inverse, and how rules interact.

mod confirm;
mod equivalence;
mod inverse;
mod lexicon;
mod order;

pub use confirm::{Disagreement, confirm, confirm_written};
pub use equivalence::{Difference, first_difference};
pub use inverse::Inverse;
pub use lexicon::Lexicon;
pub use order::{Conflict, Interaction, Relation, Undecided, interactions};

use crate::fst::{Budget, Nft, Word};
use crate::lower::Cascade;
use crate::runtime::typeable;

/// A shortest word of `nft` among those that can be typed, or else of all.
pub fn shortest_input(nft: &Nft, cascade: &Cascade, budget: Budget) -> Option<Word> {
    let word = nft.shortest_word()?;
    if cascade.inventory.can_be_typed(&word, &cascade.segments) {
        return Some(word);
    }
    let filter = typeable(nft.alphabet(), &cascade.segments, budget);
    let narrowed = filter.and_then(|filter| Nft::from_transducer(&filter).compose(nft, budget));
    narrowed.ok().and_then(|nft| nft.shortest_word()).or(Some(word))
}
