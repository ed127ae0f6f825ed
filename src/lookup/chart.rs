use crate::fst::{Alphabet, Symbol};
use crate::phonology::Segments;
use serde::Serialize;

/// The feature chart. It displays with the segments across, as in a textbook.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Chart {
    /// Those that some segment has a value for.
    pub features: Vec<String>,
    /// The segments that have features.
    pub segments: Vec<ChartEntry>,
    /// Those that have none.
    pub symbols: Vec<String>,
}

/// A segment in a [`Chart`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ChartEntry {
    /// As it is written.
    pub name: String,
    /// For each feature of the chart, whether it is `+`; `None` where it is unspecified.
    pub values: Vec<Option<bool>>,
}

impl Chart {
    pub(crate) fn of(members: &Alphabet, segments: &Segments) -> Chart {
        let name = |segment: Symbol| segments.name(segment).to_string();
        let bundles = || members.iter().filter_map(|segment| Some((segment, segments.bundle(segment)?)));
        let is_used = |&feature: &_| bundles().any(|(_, bundle)| bundle.value(feature).is_some());
        let features: Vec<_> = segments.features.iter().filter(is_used).collect();
        // Without any feature in use, every segment is as good as a symbol.
        let is_symbol = |segment| features.is_empty() || segments.bundle(segment).is_none();
        let entries =
            bundles().filter(|&(segment, _)| !is_symbol(segment)).map(|(segment, bundle)| ChartEntry {
                name: name(segment),
                values: features.iter().map(|&feature| bundle.value(feature)).collect(),
            });
        Chart {
            segments: entries.collect(),
            features: features.iter().map(|&feature| segments.features.name(feature).to_string()).collect(),
            symbols: members.iter().filter(|&segment| is_symbol(segment)).map(name).collect(),
        }
    }
}
