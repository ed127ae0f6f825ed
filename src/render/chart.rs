//! The feature chart, and answers about classes.

use super::table::aligned;
use super::words::counted;
use crate::lookup::{Chart, ChartEntry, ClassAnswer};
use crate::phonology::{Features, braced};
use crate::text::{width, with_carrier};
use std::fmt;
use unicode_segmentation::UnicodeSegmentation;

/// More segments than fit in this many columns go into further blocks.
const LINE_COLUMNS: usize = 100;

/// A header of segments, then a row for each feature.
pub fn rows(features: &[String], segments: &[ChartEntry]) -> Vec<Vec<String>> {
    let header = [String::new()].into_iter().chain(segments.iter().map(|entry| with_carrier(&entry.name)));
    let row = |(index, feature): (usize, &String)| {
        let signs = segments.iter().map(|entry| Features::sign(entry.values[index]).to_string());
        [feature.clone()].into_iter().chain(signs).collect()
    };
    [header.collect()].into_iter().chain(features.iter().enumerate().map(row)).collect()
}

impl fmt::Display for Chart {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let room =
            LINE_COLUMNS.saturating_sub(self.features.iter().map(|name| width(name)).max().unwrap_or(0));
        let widest = self
            .segments
            .iter()
            .map(|entry| with_carrier(&entry.name).graphemes(true).count())
            .max()
            .unwrap_or(1);
        let blocks = self
            .segments
            .chunks((room / (widest + 1)).max(1))
            .map(|block| aligned(&rows(&self.features, block), " ").join("\n"));
        let symbols: Vec<String> = self.symbols.iter().map(|name| with_carrier(name)).collect();
        let symbols = (!symbols.is_empty()).then(|| format!("without features: {}", symbols.join(" ")));
        let mut parts = blocks.chain(symbols).enumerate();
        parts.try_for_each(|(index, part)| writeln!(f, "{}{part}", if index > 0 { "\n" } else { "" }))
    }
}

impl fmt::Display for ClassAnswer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let set = |members: &[String]| braced(members.iter().map(String::as_str));
        match self {
            ClassAnswer::Members { class, members } if members.is_empty() => {
                writeln!(f, "no segment is {class}")
            }
            ClassAnswer::Members { members, .. } => writeln!(f, "{}", members.join(" ")),
            ClassAnswer::Natural { members, class, proved_smallest } => {
                let caveat = if *proved_smallest { "" } else { " (a shorter description may exist)" };
                writeln!(f, "{} is the natural class {class}{caveat}", set(members))
            }
            ClassAnswer::Unnatural { members, class, intruders } => writeln!(
                f,
                "{} is not a natural class\nthe smallest that holds it is {class}, where {} intrude{}: {}",
                set(members),
                counted(intruders.len(), "segment"),
                if intruders.len() == 1 { "s" } else { "" },
                intruders.join(" ")
            ),
        }
    }
}
