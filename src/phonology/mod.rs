//! Features, segments and checked rules, and the reference interpreter that gives them meaning.

mod attested;
mod boundaries;
mod changes;
mod choices;
mod clusters;
mod contrasts;
mod conventions;
mod diacritics;
mod docking;
mod edit;
mod features;
mod floating;
mod floating_values;
mod instructions;
mod inventory;
mod joints;
mod layers;
mod matching;
mod misspelling;
mod natural_class;
mod nearest;
pub mod parse;
mod pattern;
mod place;
mod reader;
pub mod reference;
mod replacement;
mod rule;
mod segments;
mod selection;
mod spelling;
mod stranding;
mod syllables;
mod tone_marks;
mod transfer;

pub use attested::Spellings;
pub use changes::Manner;
pub use choices::Choices;
pub use clusters::{Cluster, Clusters, Written};
pub use conventions::Conventions;
pub use diacritics::{Diacritic, DiacriticId, Diacritics};
pub use edit::Edit;
pub use features::{Bundle, Change, FeatureId, FeatureSet, Features};
pub use floating::{
    Floating, FloatingMarks, FloatingSet, Probe, Probed, Stability, Suprasegmental, ToneFeatures,
};
pub use instructions::{Instructions, Source};
pub use inventory::{Inventory, Reach};
pub use joints::Joint;
pub use misspelling::{Hint, Misspelled, Misspelling};
pub use natural_class::{NamedClass, Naturalness, braced};
pub use pattern::{Agreement, Atom, Bindings, Domain, Matcher, Pattern, Specification, Variable};
pub use place::{Place, Prosody, Stress, SyllableMarks};
pub use reader::Reader;
pub use replacement::{Output, Replacement};
pub use rule::{
    Block, Body, Clause, Environment, Expression, Mode, Modifier, Operand, Rewrite, Rule, RuleId, Search,
};
pub use segments::{Form, Origin, Segments, StandIn, WORD_SPACE};
pub use syllables::{Barrier, Syllables};
pub use transfer::{Donor, Heir, Transfer};
