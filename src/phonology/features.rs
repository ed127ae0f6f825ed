//! Binary features, and bundles that may leave any of them unspecified.

use crate::limits;
use crate::text::nfd;
use rustc_hash::FxHashMap;
use std::ops::{BitAnd, BitOr, BitXor, Sub};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FeatureId(u16);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FeatureSet([u64; limits::FEATURES / 64]);

impl FeatureSet {
    pub const EMPTY: FeatureSet = FeatureSet([0; limits::FEATURES / 64]);

    pub fn of(feature: FeatureId) -> FeatureSet {
        let mut set = FeatureSet::default();
        set.0[feature.0 as usize / 64] = 1 << (feature.0 % 64);
        set
    }

    pub fn contains(self, feature: FeatureId) -> bool {
        self.0[feature.0 as usize / 64] >> (feature.0 % 64) & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self == FeatureSet::default()
    }

    pub fn count(self) -> usize {
        self.0.iter().map(|bits| bits.count_ones() as usize).sum()
    }

    pub fn iter(self) -> impl Iterator<Item = FeatureId> {
        (0..limits::FEATURES as u16).map(FeatureId).filter(move |&feature| self.contains(feature))
    }
}

macro_rules! set_operator {
    ($name:ident, $method:ident, |$a:ident, $b:ident| $bits:expr) => {
        impl $name for FeatureSet {
            type Output = FeatureSet;

            fn $method(self, other: FeatureSet) -> FeatureSet {
                let combine = |$a: u64, $b: u64| $bits;
                FeatureSet(std::array::from_fn(|index| combine(self.0[index], other.0[index])))
            }
        }
    };
}

set_operator!(BitOr, bitor, |a, b| a | b);
set_operator!(BitAnd, bitand, |a, b| a & b);
set_operator!(BitXor, bitxor, |a, b| a ^ b);
set_operator!(Sub, sub, |a, b| a & !b);

impl FromIterator<FeatureSet> for FeatureSet {
    fn from_iter<I: IntoIterator<Item = FeatureSet>>(sets: I) -> FeatureSet {
        sets.into_iter().fold(FeatureSet::default(), BitOr::bitor)
    }
}

/// A consistent set of valued features.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bundle {
    plus: FeatureSet,
    minus: FeatureSet,
}

impl Bundle {
    pub fn value(self, feature: FeatureId) -> Option<bool> {
        self.specified().contains(feature).then(|| self.plus.contains(feature))
    }

    pub fn with(self, feature: FeatureId, value: Option<bool>) -> Bundle {
        let set = FeatureSet::of(feature);
        let only_if = |sign| if value == Some(sign) { set } else { FeatureSet::default() };
        Bundle { plus: (self.plus - set) | only_if(true), minus: (self.minus - set) | only_if(false) }
    }

    pub fn specified(self) -> FeatureSet {
        self.plus | self.minus
    }

    pub fn positive(self) -> FeatureSet {
        self.plus
    }

    pub fn project(self, features: FeatureSet) -> Bundle {
        Bundle { plus: self.plus & features, minus: self.minus & features }
    }

    pub fn subtract(self, other: Bundle) -> Bundle {
        Bundle { plus: self.plus - other.plus, minus: self.minus - other.minus }
    }

    /// Priority union: where both have a value, this one's stays.
    pub fn unify(self, other: Bundle) -> Bundle {
        Bundle { plus: self.plus | (other.plus - self.minus), minus: self.minus | (other.minus - self.plus) }
    }

    pub fn differences(self, other: Bundle) -> FeatureSet {
        (self.plus ^ other.plus) | (self.minus ^ other.minus)
    }
}

/// The values of some features, "unspecified" among them: a test to pass, or a change to make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Change {
    pub features: FeatureSet,
    pub values: Bundle,
}

impl Change {
    pub fn to_match(bundle: Bundle, features: FeatureSet) -> Change {
        Change { features, values: bundle.project(features) }
    }

    pub fn holds_of(self, bundle: Bundle) -> bool {
        bundle.project(self.features) == self.values
    }

    pub fn apply(self, bundle: Bundle) -> Bundle {
        self.values.unify(bundle.project(bundle.specified() - self.features))
    }

    /// Whether neither gives a feature another value than the other does.
    pub fn agrees_with(self, other: Change) -> bool {
        self.then(other) == other.then(self)
    }

    pub fn then(self, later: Change) -> Change {
        Change { features: self.features | later.features, values: later.apply(self.values) }
    }
}

/// The declared features, in order.
#[derive(Clone, Debug, Default)]
pub struct Features {
    names: Vec<String>,
    by_name: FxHashMap<String, FeatureId>,
    /// Those that a segment has or lacks. For them, `-` is written for "unspecified".
    pub privative: FeatureSet,
}

impl Features {
    /// `None` if there is no room for another. A name that is taken keeps its meaning.
    pub fn declare(&mut self, name: &str) -> Option<FeatureId> {
        let feature = (self.names.len() < limits::FEATURES).then_some(FeatureId(self.names.len() as u16))?;
        self.names.push(name.to_string());
        self.by_name.entry(nfd(name)).or_insert(feature);
        Some(feature)
    }

    pub fn alias(&mut self, name: &str, feature: FeatureId) {
        self.by_name.insert(nfd(name), feature);
    }

    pub fn forget(&mut self, name: &str) {
        self.by_name.remove(&nfd(name));
    }

    pub fn find(&self, name: &str) -> Option<FeatureId> {
        self.by_name.get(&nfd(name)).copied()
    }

    pub fn name(&self, feature: FeatureId) -> &str {
        &self.names[feature.0 as usize]
    }

    /// Every name, aliases included, sorted.
    pub fn all_names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.by_name.keys().map(String::as_str).collect();
        names.sort_unstable();
        names
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = FeatureId> + use<> {
        (0..self.names.len() as u16).map(FeatureId)
    }

    pub fn all(&self) -> FeatureSet {
        self.iter().map(FeatureSet::of).collect()
    }

    /// For instance `[+voice 0round]`.
    pub fn show_change(&self, change: Change) -> String {
        let show =
            |feature| format!("{}{}", Features::sign(change.values.value(feature)), self.name(feature));
        format!("[{}]", change.features.iter().map(show).collect::<Vec<_>>().join(" "))
    }

    pub fn show(&self, bundle: Bundle) -> String {
        self.show_change(Change::to_match(bundle, bundle.specified()))
    }

    pub fn sign(value: Option<bool>) -> char {
        match value {
            Some(true) => '+',
            Some(false) => '-',
            None => '0',
        }
    }
}
