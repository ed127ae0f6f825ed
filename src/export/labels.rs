//! Merges the arcs between two states into a few labels, by natural class where one fits.

use crate::fst::{Alphabet, Numbering, Symbol, Word};
use crate::lower::Cascade;
use crate::phonology::{Change, Segments};

/// As in the papers.
pub const EMPTY: &str = "λ";
pub const OTHERS: &str = "?";
/// Up to this many segments are clearer as a list than as features.
const LISTED: usize = 3;

/// What an arc writes, told in a way that many arcs can share.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Effect {
    /// The segment read, perhaps changed, between two fixed strings.
    Around(Word, Change, Word),
    Fixed(Word),
    Spelled(Vec<Part>),
}

/// A part of an output, in a machine that holds classes.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Part {
    /// The segment read, as it is.
    Read,
    Text(String),
}

impl Part {
    /// `set` names what is read.
    pub fn text<'a>(&'a self, set: &'a str) -> &'a str {
        if let Part::Text(text) = self { text } else { set }
    }
}

pub fn word_label(word: &[Symbol], segments: &Segments) -> String {
    if word.is_empty() { EMPTY.to_string() } else { segments.briefly(word) }
}

fn effects(input: Symbol, output: &[Symbol], segments: &Segments) -> Vec<Effect> {
    let around = |at: usize, change| Effect::Around(output[..at].to_vec(), change, output[at + 1..].to_vec());
    if let Some(at) = output.iter().rposition(|&written| written == input) {
        return vec![around(at, Change::default())];
    }
    let changed = output.last().and_then(|&last| {
        let (before, after) = (segments.bundle(input)?, segments.bundle(last)?);
        (before != after)
            .then(|| around(output.len() - 1, Change::to_match(after, before.differences(after))))
    });
    [Effect::Fixed(output.to_vec())].into_iter().chain(changed).collect()
}

pub struct Group {
    pub members: Alphabet,
    effect: Effect,
    /// What the first member writes.
    example: Word,
}

/// Each arc joins the effect that it shares with most others.
pub fn group(arcs: &[(Symbol, &[Symbol])], segments: &Segments) -> Vec<Group> {
    let mut known = Numbering::default();
    let options: Vec<Vec<u32>> = arcs
        .iter()
        .map(|&(input, output)| {
            effects(input, output, segments).into_iter().map(|e| known.number(e)).collect()
        })
        .collect();
    let mut counts = vec![0; known.count()];
    options.iter().flatten().for_each(|&effect| counts[effect as usize] += 1);
    let chosen = options.iter().zip(arcs).filter_map(|(options, arc)| {
        Some((*options.iter().rev().max_by_key(|&&e| counts[e as usize])?, arc))
    });
    let mut chosen: Vec<_> = chosen.collect();
    chosen.sort_by_key(|choice| choice.0);
    let groups = chosen.chunk_by(|a, b| a.0 == b.0).map(|same| Group {
        members: same.iter().map(|(_, arc)| arc.0).collect(),
        effect: known.value(same[0].0).clone(),
        example: same[0].1.1.to_vec(),
    });
    groups.collect()
}

/// A name for a set of segments, unless only a long list would do.
pub fn set_label(members: &Alphabet, universe: &Alphabet, cascade: &Cascade) -> Option<String> {
    let segments = &cascade.segments;
    let list = || members.iter().map(|segment| segments.brief(segment)).collect::<Vec<_>>().join(", ");
    match members.size() {
        1 => Some(list()),
        // Any feature that all segments share would name this set, and mislead.
        size if size > LISTED
            && universe.iter().all(|s| members.contains(s) == segments.bundle(s).is_some()) =>
        {
            None
        }
        size => {
            let class = segments.class_label(members, universe, &cascade.classes);
            let brief = class.filter(|label| size > LISTED || label.matches(' ').count() + 1 < size);
            brief.or_else(|| (size <= 2 * LISTED).then(|| format!("{{{}}}", list())))
        }
    }
}

impl Group {
    pub fn spelled(members: Alphabet, parts: Vec<Part>) -> Group {
        Group { members, effect: Effect::Spelled(parts), example: Word::new() }
    }

    /// For instance `V`, `a:ã`, `[-son]:λ` or `V:[+nasal]`. `set` names the members.
    pub fn label(&self, set: &str, segments: &Segments) -> String {
        match &self.effect {
            Effect::Spelled(parts) if parts[..] == [Part::Read] => set.to_string(),
            Effect::Spelled(parts) if !parts.is_empty() => {
                format!("{set}:{}", parts.iter().map(|part| part.text(set)).collect::<Vec<_>>().join(" "))
            }
            Effect::Around(before, change, after)
                if before.is_empty() && after.is_empty() && change.features.is_empty() =>
            {
                set.to_string()
            }
            Effect::Around(before, change, after) if self.members.size() > 1 => {
                let middle = if change.features.is_empty() {
                    set.to_string()
                } else {
                    segments.features.show_change(*change)
                };
                format!("{set}:{}{middle}{}", segments.briefly(before), segments.briefly(after))
            }
            _ => format!("{set}:{}", word_label(&self.example, segments)),
        }
    }
}
