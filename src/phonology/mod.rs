//! Features, segments and checked rules, and the reference interpreter that gives them meaning.

mod changes;
mod clusters;
mod diacritics;
mod features;
mod natural_class;
mod pattern;
pub mod reference;
mod rule;
mod segments;
mod spelling;

pub use clusters::{Cluster, Clusters, Written};
pub use diacritics::{Diacritic, DiacriticId, Diacritics};
pub use features::{Bundle, Change, FeatureId, FeatureSet, Features};
pub use natural_class::{NamedClass, Naturalness, braced};
pub use pattern::{Agreement, Atom, Bindings, Matcher, Pattern, Specification, Variable};
pub use rule::{
    Body, Clause, Environment, Expression, Mode, Operand, Output, Replacement, Rewrite, Rule, RuleId, Search,
};
pub use segments::{Form, Origin, Segments};
pub use spelling::{Hint, Inventory, Misspelled, Misspelling};
