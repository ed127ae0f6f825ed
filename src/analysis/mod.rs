//! Questions about all words at once: equivalence, the inverse, and how rules interact.

mod boundaries;
mod captures;
mod chain;
mod climb;
mod confirm;
mod edits;
mod equivalence;
mod inverse;
mod lexicon;
mod link;
mod names;
mod order;
mod sample;
mod toned;
mod variation;

pub use boundaries::Boundaries;
pub use confirm::{Disagreement, confirm, confirm_written};
#[cfg(test)]
pub use edits::{Edits, Outcome};
pub use equivalence::{Difference, first_difference};
pub use inverse::Inverse;
pub use lexicon::Lexicon;
pub use order::{Conflict, Interaction, Relation, Undecided, interactions};

pub use captures::Sources;
pub use chain::Chain;
pub use toned::TonedInverse;
pub use variation::{Variation, variation, with_variants};
