//! The table of segments: a column for each, and a row for each feature.

use crate::diagnostic::{FileId, Span};
use crate::import::draft::Draft;
use crate::import::files::{span, table};
use crate::import::names::{Names, identifier, is_writable};
use crate::import::obstacle::{Checked, Construct, Invalid, refuse};
use crate::import::tree;
use crate::limits::{self, Excess};
use crate::syntax::ast::{Name, Statement, Value};
use crate::text::delimited::Delimiter;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// A feature's place in the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Feature(usize);

pub type Bundle = BTreeMap<Feature, bool>;

#[derive(Default)]
pub struct Alphabet {
    features: Vec<(String, Span)>,
    segments: Vec<(String, Bundle, Span)>,
    names: Names,
}

impl Alphabet {
    pub fn read(text: &str, file: FileId, delimiter: Delimiter) -> Checked<Alphabet> {
        let (mut rows, mut alphabet) = (table(text, file, delimiter), Alphabet::default());
        let Some((heading, place)) = rows.next().transpose()? else { return Ok(alphabet) };
        if heading.cells.len() > limits::SEGMENTS {
            return refuse(place, Excess::Segments);
        }
        for cell in heading.cells[1..].iter().filter(|cell| !cell.text.is_empty()) {
            alphabet.names.add_segment(&cell.text);
            alphabet.segments.push((cell.text.to_string(), Bundle::new(), span(file, cell.span.clone())));
        }
        for row in rows {
            let (row, place) = row?;
            if alphabet.features.len() == limits::FEATURES {
                return refuse(place, Excess::Features);
            }
            let columns = (1..heading.cells.len()).filter(|&column| !heading.text(column).is_empty());
            for (column, (_, bundle, _)) in columns.zip(&mut alphabet.segments) {
                match row.text(column) {
                    sign @ ("+" | "-") => _ = bundle.insert(Feature(alphabet.features.len()), sign == "+"),
                    "0" | "" if column < row.cells.len() => {}
                    other => {
                        return refuse(
                            row.cells.get(column).map_or(place, |cell| span(file, cell.span.clone())),
                            Invalid::Value(other.to_string()),
                        );
                    }
                }
            }
            alphabet.features.push((row.text(0).to_string(), place));
        }
        alphabet.check_names().map(|()| alphabet)
    }

    /// snc2fst keeps only the bundles of a word, and so cannot tell twins apart.
    fn check_names(&self) -> Checked<()> {
        let mut first_with = FxHashMap::default();
        for (name, bundle, place) in &self.segments {
            if let Some(first) = first_with.insert(bundle, name) {
                return refuse(*place, Construct::Twins([first.clone(), name.clone()]));
            }
        }
        let mut names = self
            .segments
            .iter()
            .map(|(name, _, place)| (name, place))
            .chain(self.features.iter().map(|(name, place)| (name, place)));
        names
            .find(|(name, _)| !is_writable(name))
            .map_or(Ok(()), |(name, place)| refuse(*place, Construct::UnwritableName(name.clone())))
    }

    pub fn declare(&self, draft: &mut Draft) {
        let statement = |names: Vec<Name>| Statement::Features {
            names: names.into_iter().map(|name| vec![name]).collect(),
            privative: false,
        };
        let first = self.features.first().map(|own| own.1).unwrap_or_default();
        draft.list(statement, self.features().map(|feature| self.feature_name(feature)), first);
        draft.blank();
        for (name, bundle, place) in &self.segments {
            let values = bundle.iter().map(|(&feature, &sign)| self.value(feature, Some(sign))).collect();
            draft.add(
                Statement::Segment {
                    name: self.names.segment(name),
                    base: None,
                    values: Some(tree::bundle(values)),
                },
                *place,
            );
        }
    }

    pub fn features(&self) -> impl Iterator<Item = Feature> + use<> {
        (0..self.features.len()).map(Feature)
    }

    pub fn feature(&self, name: &str, place: Span) -> Checked<Feature> {
        let found = self.features.iter().position(|own| own.0 == name);
        found.map_or_else(|| refuse(place, Invalid::Undeclared(name.to_string())), |found| Ok(Feature(found)))
    }

    pub fn bundle(&self, name: &str, place: Span) -> Checked<Bundle> {
        let found = self.segments.iter().find(|own| own.0 == name);
        found
            .map_or_else(|| refuse(place, Invalid::Undeclared(name.to_string())), |found| Ok(found.1.clone()))
    }

    pub fn segment_with(&self, bundle: &Bundle) -> Option<Name> {
        self.segments.iter().find(|own| own.1 == *bundle).map(|own| self.names.segment(&own.0))
    }

    pub fn feature_name(&self, feature: Feature) -> Name {
        identifier(&self.features[feature.0].0)
    }

    pub fn value(&self, feature: Feature, value: Option<bool>) -> Value {
        tree::value(tree::sign(value), self.feature_name(feature))
    }
}
