//! The name that each segment has in AT&T text.

use crate::fst::{Alphabet, Symbol};
use crate::phonology::{Origin, Segments};
use rustc_hash::{FxHashMap, FxHashSet};

/// HFST reads this as a space. No spelling does for foma too.
pub const SPACE: &str = "@_SPACE_@";
/// `hfst-txt2fst` overruns a buffer on a symbol that is much longer than this.
pub const HFST_SYMBOL_BYTES: usize = 200;
/// The longest name that an unnamed segment is given.
const UNNAMED_BYTES: usize = 48;

/// No unnamed segment has the name of another segment.
pub fn symbol_names(used: &Alphabet, segments: &Segments) -> FxHashMap<Symbol, String> {
    let is_unnamed = |segment: Symbol| segments.origin(segment) == Origin::Unnamed;
    let mut names = FxHashMap::default();
    for segment in used.iter().filter(|&segment| !is_unnamed(segment)) {
        if Some(segment) == segments.word_space() {
            names.insert(segment, SPACE.to_string());
        } else {
            names.insert(segment, without_spaces(segments.name(segment)));
        }
    }
    let mut taken: FxHashSet<String> = names.values().cloned().collect();
    for segment in used.iter().filter(|&segment| is_unnamed(segment)) {
        let name = short_name(segment, segments, &taken);
        taken.insert(name.clone());
        names.insert(segment, name);
    }
    names
}

/// The first of these that is short and free: all its features, the form that messages show, and its number.
fn short_name(segment: Symbol, segments: &Segments, taken: &FxHashSet<String>) -> String {
    for description in [segments.name(segment), segments.brief(segment)] {
        let name = without_spaces(description);
        if name.len() <= UNNAMED_BYTES && !taken.contains(&name) {
            return name;
        }
    }
    let mut name = format!("[#{}]", segment.0);
    while taken.contains(&name) {
        name.insert(1, '#');
    }
    name
}

fn without_spaces(name: &str) -> String {
    name.replace(' ', ",")
}
