//! Where the floating values of a target go when a rule rewrites it.
//!
//! **Definition.** Each output *replaces* the segment in the same position of the target, if there is one, and a named
//! output takes over that segment's floating values. The three kinds of value differ only in what happens when
//! the target and the output do not line up:
//!
//! | Value | Beyond the segment that is replaced | Example |
//! |---|---|---|
//! | A floating feature | It is dropped. | With `floating nasal`, `a i -> e` turns `aĩ` into `e`. |
//! | A floating mark | The last output collects it, or shares its own. | With `floating ◌̃`, the result is `ẽ`. |
//! | Stress and tone | They go to a vowel of the output. | `e -> j e` turns `é` into `jé`. |
//!
//! **Idea.** An output can read the segment that it is made from, which costs the automata nothing. All that it needs to
//! know of other segments is bound to a variable while the rule matches, by a [`Probe`]. A [`Transfer`] is the part of
//! the answer that is known before any word is seen. `resolve` works it out, and `instructions` adds the bindings.
//!
//! [`Probe`]: super::Probe

use super::{FeatureId, FeatureSet, FloatingSet, Suprasegmental};
use std::ops::Range;

/// For one replacement. It is empty in a grammar in which nothing floats.
#[derive(Clone, Debug, Default)]
pub struct Transfer {
    /// A donor for each segment of the target.
    pub donors: Vec<Donor>,
    /// An heir for each output.
    pub heirs: Vec<Heir>,
    /// Stress and tone with their features, as far as they may have to leave their position. The probes bind these.
    pub routed: Vec<(Suprasegmental, FeatureSet)>,
    /// The feature that makes a stress secondary.
    pub secondary: FeatureSet,
    /// The feature of vowels.
    pub syllabic: Option<FeatureId>,
    /// Whether the target may hold a vowel at a site where the output has none.
    pub may_strand: bool,
}

/// A segment of the target, which passes its floating values on to the outputs.
#[derive(Clone, Debug, Default)]
pub struct Donor {
    /// The floating values that the marks on its class spell out, as those of `V́` do a high tone.
    pub spelled_by_class: FloatingSet,
    /// The floating values that its class and its name spell out, which no named output takes over. `{á, e}` has two
    /// entries, a high tone and nothing, and the probe tells which member has matched.
    pub spelled: Vec<FloatingSet>,
}

/// An output, which takes floating values over from the target.
#[derive(Clone, Debug, Default)]
pub struct Heir {
    /// The position of the segment that it replaces.
    pub replaces: Option<usize>,
    /// The positions whose floating marks it takes, if it is named.
    pub marks_from: Range<usize>,
    /// If it is named: the floating values that its name leaves open. `e!` leaves none.
    pub open: FloatingSet,
    /// If it is named: the floating features for which it has `+` by itself.
    pub own: FeatureSet,
    /// If it is named: whether it is a vowel.
    pub is_vowel: bool,
}
