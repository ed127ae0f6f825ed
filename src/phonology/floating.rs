//! What floats in a grammar: the features and marks that a name in a rule leaves open.
//!
//! With `floating long`, the `a` of a rule also matches `aː`, and `a -> e` turns `aː` into `eː`. Tone floats under
//! `use tone`, and stress under `syllables`. `transfer` says where these values go when a rule rewrites their segment.

use super::{DiacriticId, FeatureId, FeatureSet};
use crate::fst::{Direction, Symbol};
use std::ops::{BitAnd, BitOr, Sub};

#[derive(Clone, Debug, Default)]
pub struct Floating {
    /// All the floating features, those of stress and tone among them.
    pub features: FeatureSet,
    /// The diacritics that float by their spelling.
    pub marks: Vec<DiacriticId>,
    /// The features of stress, if it floats.
    pub stress: FeatureSet,
    /// The feature of `stress` that makes a stress secondary.
    pub secondary: FeatureSet,
    /// The features of `use tone`, if the grammar has that line.
    pub tone: Option<ToneFeatures>,
    /// A vowel is a segment that has `+` for this feature.
    pub syllabic: Option<FeatureId>,
    /// What the `stable` lines say.
    pub stability: Stability,
}

impl Floating {
    pub fn is_empty(&self) -> bool {
        self.features.is_empty() && self.marks.is_empty()
    }

    /// Empty if it does not float.
    pub fn features_of(&self, suprasegmental: Suprasegmental) -> FeatureSet {
        match suprasegmental {
            Suprasegmental::Stress => self.stress,
            Suprasegmental::Tone => self.tone.map(ToneFeatures::all).unwrap_or_default(),
        }
    }

    /// The features of stress and of tone, as far as `stability` keeps them.
    pub fn stable_features(&self, stability: Stability) -> FeatureSet {
        stability.sides().map(|(suprasegmental, _)| self.features_of(suprasegmental)).collect()
    }

    /// What a vowel has when two stresses or two tones come to rest on it. Each is given as its `+` features, and
    /// `earlier` stood to the left of `later`. The stronger stress stays, and two tones make a contour.
    pub fn merged(
        &self,
        suprasegmental: Suprasegmental,
        earlier: FeatureSet,
        later: FeatureSet,
    ) -> FeatureSet {
        if earlier.is_empty() || later.is_empty() {
            return earlier | later;
        }
        match (suprasegmental, self.tone) {
            (Suprasegmental::Tone, Some(tone)) => tone.contour(earlier, later),
            _ => stronger_stress(earlier, later, self.secondary),
        }
    }
}

/// Primary stress beats secondary stress, which beats none. Each is given as its `+` features.
pub fn stronger_stress(earlier: FeatureSet, later: FeatureSet, secondary: FeatureSet) -> FeatureSet {
    let is_primary = |stress: FeatureSet| !stress.is_empty() && (stress & secondary).is_empty();
    if earlier.is_empty() || (is_primary(later) && !is_primary(earlier)) { later } else { earlier }
}

/// The floating values that belong to a vowel, and not to a position in the word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Suprasegmental {
    Stress,
    Tone,
}

impl Suprasegmental {
    pub const ALL: [Suprasegmental; 2] = [Suprasegmental::Stress, Suprasegmental::Tone];

    pub fn keyword(self) -> &'static str {
        match self {
            Suprasegmental::Stress => "stress",
            Suprasegmental::Tone => "tone",
        }
    }
}

/// The side to which stress and tone move when a rule leaves them without a vowel. With no side, they do not move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stability {
    stress: Option<Direction>,
    tone: Option<Direction>,
}

impl Stability {
    pub fn side(self, suprasegmental: Suprasegmental) -> Option<Direction> {
        match suprasegmental {
            Suprasegmental::Stress => self.stress,
            Suprasegmental::Tone => self.tone,
        }
    }

    pub fn with(self, suprasegmental: Suprasegmental, side: Direction) -> Stability {
        match suprasegmental {
            Suprasegmental::Stress => Stability { stress: Some(side), ..self },
            Suprasegmental::Tone => Stability { tone: Some(side), ..self },
        }
    }

    /// Stress, tone or both, as far as they are stable, each with the side to which it moves.
    pub fn sides(self) -> impl Iterator<Item = (Suprasegmental, Direction)> {
        Suprasegmental::ALL.into_iter().filter_map(move |kind| Some((kind, self.side(kind)?)))
    }
}

/// The features of `use tone`. A contour has the features of its levels, and `rising` if it starts low.
#[derive(Clone, Copy, Debug)]
pub struct ToneFeatures {
    /// `L`, `M` and `H`, in this order.
    pub levels: [FeatureId; 3],
    pub rising: FeatureId,
    pub extra: FeatureId,
}

impl ToneFeatures {
    pub fn all(self) -> FeatureSet {
        self.levels.into_iter().chain([self.rising, self.extra]).map(FeatureSet::of).collect()
    }

    /// The tone that starts as `earlier` starts, and ends as `later` ends.
    fn contour(self, earlier: FeatureSet, later: FeatureSet) -> FeatureSet {
        let [start, _] = self.start_and_end(earlier);
        let [_, end] = self.start_and_end(later);
        let levels = FeatureSet::of(self.levels[start]) | FeatureSet::of(self.levels[end]);
        if start < end {
            levels | FeatureSet::of(self.rising)
        } else if start == end {
            // Two extra high tones stay extra high. No contour can be extra high at one end alone.
            levels | (earlier & later & FeatureSet::of(self.extra))
        } else {
            levels
        }
    }

    /// The levels at which a tone starts and ends, as indices into `levels`.
    fn start_and_end(self, tone: FeatureSet) -> [usize; 2] {
        let held: Vec<usize> = (0..self.levels.len()).filter(|&at| tone.contains(self.levels[at])).collect();
        let lowest = held.first().copied().unwrap_or_default();
        let highest = held.last().copied().unwrap_or_default();
        let [start, turn] = if tone.contains(self.rising) { [lowest, highest] } else { [highest, lowest] };
        // A tone with all three levels turns, and ends where it started.
        if held.len() == self.levels.len() { [start, start] } else { [start, turn] }
    }
}

/// Some of a grammar's floating marks, as a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FloatingMarks(pub(super) u64);

impl FloatingMarks {
    pub const MOST: usize = u64::BITS as usize;
    pub const ALL: FloatingMarks = FloatingMarks(u64::MAX);
}

/// Some floating features and marks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FloatingSet {
    pub features: FeatureSet,
    pub marks: FloatingMarks,
}

impl FloatingSet {
    pub const ALL_MARKS: FloatingSet = FloatingSet { features: FeatureSet::EMPTY, marks: FloatingMarks::ALL };

    pub fn of_features(features: FeatureSet) -> FloatingSet {
        FloatingSet { features, marks: FloatingMarks::default() }
    }

    pub fn is_empty(self) -> bool {
        self == FloatingSet::default()
    }
}

impl BitOr for FloatingSet {
    type Output = FloatingSet;

    fn bitor(self, other: FloatingSet) -> FloatingSet {
        let marks = FloatingMarks(self.marks.0 | other.marks.0);
        FloatingSet { features: self.features | other.features, marks }
    }
}

impl BitAnd for FloatingSet {
    type Output = FloatingSet;

    fn bitand(self, other: FloatingSet) -> FloatingSet {
        self - (self - other)
    }
}

impl Sub for FloatingSet {
    type Output = FloatingSet;

    fn sub(self, other: FloatingSet) -> FloatingSet {
        let marks = FloatingMarks(self.marks.0 & !other.marks.0);
        FloatingSet { features: self.features - other.features, marks }
    }
}

/// What a rule must find out about one segment that it matches, in order to pass on its floating values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Probe {
    /// The features and marks that another segment may get from it.
    pub wanted: FloatingSet,
    /// Whether it matters if the segment is a vowel.
    pub asks_vowel: bool,
    /// The vowels that the output names, if it matters which of them repeats this segment.
    pub output_vowels: Vec<Symbol>,
    /// Is handed on as [`Probed::spelling`].
    pub spelling: u32,
}

/// What a [`Probe`] has found. Segments that agree in this are the same to the rule's automata.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Probed {
    /// The wanted features for which the segment has `+`, and the wanted marks that it has.
    pub values: FloatingSet,
    pub is_vowel: bool,
    /// The named vowel of the output that is this segment again.
    pub repeated_as: Option<Symbol>,
    /// Which member of a list has matched, as an index into [`Donor::spelled`].
    ///
    /// [`Donor::spelled`]: super::Donor::spelled
    pub spelling: u32,
}
