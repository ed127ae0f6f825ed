//! What an editor shows for the name or class under the pointer.

use super::words::counted;
use crate::fst::Symbol;
use crate::lookup::Meaning;
use crate::phonology::Segments;

/// Labels the place in an import that a message is about.
pub const HERE: &str = "here";

pub fn members(members: &[Symbol], segments: &Segments) -> String {
    const SHOWN: usize = 100;
    let (shown, more) = members.split_at(members.len().min(SHOWN));
    let more = if more.is_empty() { "" } else { " …" };
    format!("{} in the inventory: {}{more}", counted(members.len(), "member"), segments.spaced(shown))
}

pub fn meaning(meaning: &Meaning, segments: &Segments) -> String {
    match meaning {
        Meaning::Segment { name, features: Some(features) } => format!("segment {name} = {features}"),
        Meaning::Segment { name, features: None } => format!("symbol {name}, without features"),
        Meaning::Class { name, definition, members: None } => format!("class {name} = {definition}"),
        Meaning::Class { name, definition, members: Some(found) } => {
            format!("class {name} = {definition}\n{}", members(found, segments))
        }
        Meaning::Feature(name) => format!("feature {name}"),
        Meaning::Group { name, features } => format!("group {name} = {}", features.join(" ")),
    }
}

pub fn feature_in_class(feature: &Meaning, class: &str, found: &[Symbol], segments: &Segments) -> String {
    format!("{}\n{class} has {}", meaning(feature, segments), members(found, segments))
}
