//! Lowering: a checked rule to deterministic passes, built from its patterns.
//!
//! **Definition.** A rewrite rule scans the word. At each gap it takes the first clause whose target
//! starts there and whose environment holds, and of its targets the longest. The context *behind* the
//! scan is matched on the input if the rule is simultaneous, and otherwise on its own output.
//!
//! **Idea.** One deterministic pass knows what is behind it, but not what is ahead. So a first pass,
//! `lookahead`, runs against the scan, and marks each segment with the *sites* that start there: the
//! targets whose context ahead holds. The second, `writer`, runs with the scan, follows the context
//! behind, chooses among the sites, and writes. When nothing ahead matters, the two are one. Both step
//! on `classes` of segments, through the automata of `context`. A search is always one pass, and
//! `else` adds the two of `blocks`, and `ranked` and `consuming` those of `selection`. Where captures would make these passes large, `registers` take their place.
//!
//! A transparent mark that the rule does not name is a loop on every state. It cannot be held back, so
//! where an output takes the place of an earlier segment, as in metathesis, the first pass brings it there.
//! Under `stable`, the passes of `docking` follow the writer, and find a vowel for the stress and tone that have lost theirs.
//!
//! **Example.** For `t -> d / a _ a` and the word `tata`, the first pass reads from the right, and
//! marks both `t`s, since an `a` follows each. The second copies the first `t`, which has no `a` behind
//! it, and rewrites the other: `tada`.

mod blocks;
mod captures;
mod cascade;
mod choosing;
mod classes;
mod context;
mod docking;
mod graph;
mod lookahead;
mod lowering;
mod mechanism;
mod pattern_words;
mod reduction;
pub mod registers;
mod roles;
mod search;
mod selection;
mod sites;
mod stage;
mod stranding;
mod syllables;
#[cfg(test)]
pub mod testing;
mod writer;

pub use captures::PASSES_SHARE;
#[cfg(test)]
pub use captures::with_registers;
pub use cascade::{Cascade, Frame};
pub use choosing::Choosing;
pub use lowering::{Lowering, Stop};
pub use mechanism::Mechanism;
pub use pattern_words::words_matching;
pub use reduction::{Family, Reduction};
pub use roles::SegmentRoles;
pub use stage::{Alone, Composer, Stage, composed, related};
pub use stranding::words_stranding;

use crate::fst::{Alphabet, Budget, Symbol, TooLarge, Word};
use crate::limits;
use crate::phonology::{Body, Modifier, Place, Rule, Segments, Stability};
use std::collections::BTreeSet;
use std::sync::Arc;
use writer::Parsed;

pub type Effects = BTreeSet<(Symbol, Word)>;

#[derive(Clone, Debug)]
pub struct Lowered {
    /// Each segment's output is written where the segment is read, or else at its target's end.
    pub mechanism: Mechanism,
    pub choosing: Option<Choosing>,
    pub written: Alphabet,
    /// For each clause.
    pub activity: Vec<Activity>,
    pub roles: SegmentRoles,
    pub alone: Option<Arc<Alone>>,
}

/// The most that a clause does in any word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Activity {
    HasNoSite,
    WritesTheSame,
    Changes,
}

impl Lowered {
    fn word_by_word(mut self, space: Symbol) -> Lowered {
        self.roles.set_apart(space);
        Lowered {
            mechanism: self.mechanism.word_by_word(space),
            choosing: self.choosing.map(|choosing| choosing.word_by_word(space)),
            written: self.written.with([space]),
            ..self
        }
    }

    pub fn into_stage(self, rule: &Rule) -> Stage {
        Stage {
            name: rule.name.clone(),
            marks: rule.marks.clone(),
            is_phrasal: rule.is(Modifier::Phrasal),
            mechanism: self.mechanism,
            choosing: self.choosing.map(Arc::new),
            roles: Some(self.roles.into()),
            alone: self.alone,
            is_partial: false,
        }
    }
}

#[derive(Clone, Debug)]
pub enum Failure {
    TooLarge(TooLarge),
    TooManySegments,
    /// In `word`, a site of this clause can be rewritten as either of `outputs`.
    Ambiguous {
        clause: usize,
        word: Word,
        outputs: [Word; 2],
    },
}

impl From<TooLarge> for Failure {
    fn from(limit: TooLarge) -> Failure {
        Failure::TooLarge(limit)
    }
}

pub fn lower(
    rule: &Rule,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Lowered, Failure> {
    match &rule.syllables {
        Some(syllables) => syllables::lower(rule, syllables, alphabet, segments, budget),
        None => lower_unparsed(rule, alphabet, Registers::Allowed, Parsed::default(), segments, budget),
    }
}

/// Whether a rule with captures may get them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Registers {
    Allowed,
    RuledOut,
}

/// The rule alone: nothing is parsed before it, or settled after it.
fn lower_unparsed(
    rule: &Rule,
    alphabet: &Alphabet,
    registers: Registers,
    parsed: Parsed,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Lowered, Failure> {
    let space =
        segments.word_space().filter(|&space| alphabet.contains(space) && !rule.is(Modifier::Phrasal));
    let in_words = space.map(|space| alphabet.without(space));
    let alphabet = in_words.as_ref().unwrap_or(alphabet);
    let stability = if rule.may_strand(segments) { rule.stability } else { Stability::default() };
    let mut lowered =
        lower_body(rule, alphabet, registers, Parsed { stability, ..parsed }, segments, budget)?;
    for (segment, class) in &mut lowered.roles.classes {
        // Marks must survive a reduction of the alphabet.
        *class = *class * 2 + u32::from(segments.is_transparent(*segment));
    }
    lowered.roles.changes.shrink_to_fit();
    lowered.roles.classes.shrink_to_fit();
    lowered.roles.literals = rule.literals().collect();
    for (suprasegmental, side) in stability.sides() {
        lowered = docking::docking(lowered, suprasegmental, side, segments, budget)?;
    }
    if let Some(space) = space {
        lowered = lowered.word_by_word(space);
    }
    if segments.count() > limits::SEGMENTS { Err(Failure::TooManySegments) } else { Ok(lowered) }
}

/// The machine that finds the rule's sites and writes their outputs. These may hold stranded stress and tone.
fn lower_body(
    rule: &Rule,
    alphabet: &Alphabet,
    registers: Registers,
    parsed: Parsed,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Lowered, Failure> {
    let skipped = alphabet.iter().filter(|&symbol| rule.skips(symbol, segments)).collect();
    let alphabets = [alphabet, &skipped];
    let rewrite = match &rule.body {
        Body::Rewrite(rewrite) => rewrite,
        Body::Search(search) => {
            let visible = rule.visible_features(segments.features.all());
            return search::lower(search, visible, alphabets, parsed.stability, segments, budget);
        }
    };
    let has_captures = rule.atoms().iter().any(|atom| atom.capture.is_some());
    if !has_captures || parsed.asks != Place::NONE || parsed.stability != Stability::default() {
        return writer::lower_parsed(rewrite, alphabets, parsed, segments, None, budget);
    }
    let allows_registers = registers == Registers::Allowed
        && !rule.is(Modifier::Optional)
        && rewrite.selection().is_none()
        && rule.replacements().all(|replacement| replacement.realigned.is_none());
    captures::lower(rewrite, alphabets, segments, allows_registers, budget)
}

/// Each segment that the rule rewrites alone or changes in a longer target, with a result that it has in
/// some word.
pub fn effects(
    rule: &Rule,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Effects, Failure> {
    let mut effects = Effects::new();
    let Lowered { roles, .. } = match &rule.body {
        Body::Rewrite(rewrite) => {
            let mut seen = alphabet.iter().filter(|&symbol| !rule.skips(symbol, segments)).collect();
            if let Some(syllables) = rule.syllables.as_ref().filter(|_| rule.asks != Place::NONE) {
                seen = syllables::placing(
                    syllables,
                    rule.asks,
                    false,
                    rule.direction(),
                    &seen,
                    segments,
                    budget,
                )?
                .written();
            }
            let alphabets = [&seen, &Alphabet::default()];
            match writer::lower(rewrite, alphabets, segments, Some(&mut effects), budget) {
                // Registers still tell what the feature changes give.
                Err(Failure::TooLarge(_)) if rule.asks == Place::NONE && rewrite.selection().is_none() => {
                    effects.clear();
                    captures::with_registers(rewrite, alphabets, segments, budget)?
                }
                lowered => lowered?,
            }
        }
        Body::Search(_) => {
            let undocked = Rule { stability: Stability::default(), ..rule.clone() };
            lower(&undocked, alphabet, segments, budget)?
        }
    };
    let alone: Alphabet = effects.iter().map(|effect| effect.0).collect();
    effects.extend(
        roles
            .changes
            .into_iter()
            .filter(|change| change.0 != SegmentRoles::UNSTRESSED && !alone.contains(change.1))
            .map(|(_, from, to)| (from, vec![to])),
    );
    let bare = |(from, to): (Symbol, Word)| {
        (segments.bare(from), to.into_iter().map(|symbol| segments.bare(symbol)).collect())
    };
    Ok(effects.into_iter().map(bare).collect())
}

#[cfg(test)]
mod tests {
    use super::testing::lowered;
    use super::*;
    use crate::fst::Direction::{self, Left, Right};

    /// The directions of the rule's passes, and the output for a word over `a`, `d` and `t`.
    fn run(rule: &str, word: &str) -> (Vec<Direction>, String) {
        let (lowered, segments) = lowered(&format!("symbols a d t\n{rule}"));
        let stage = lowered.unwrap();
        let word: Word = word.chars().map(|name| segments.find(&name.to_string()).unwrap()).collect();
        let output = stage.apply(&word).unwrap();
        (stage.mechanism.passes().iter().map(|pass| pass.direction).collect(), segments.spell(&output))
    }

    #[test]
    fn a_context_ahead_takes_a_first_pass_against_the_scan() {
        assert_eq!(run("rule r: t -> d / a _ a", "tata"), (vec![Right, Left], "tada".to_string()));
        assert_eq!(run("rule r rtl: t -> d / a _ a", "tata"), (vec![Left, Right], "tada".to_string()));
    }

    #[test]
    fn the_context_behind_follows_the_input_or_the_output() {
        assert_eq!(run("rule r: t -> d / d _", "dtt"), (vec![Left], "ddt".to_string()));
        assert_eq!(run("rule r ltr: t -> d / d _", "dtt"), (vec![Left], "ddd".to_string()));
    }

    #[test]
    fn two_outputs_for_one_site_come_with_a_word() {
        let (lowered, segments) = lowered("symbols a d t\nrule r: t -> $1 / {a, d}$1 []* _");
        let Err(Failure::Ambiguous { word, outputs, .. }) = lowered else { panic!("{lowered:?}") };
        assert_eq!([&word, &outputs[0], &outputs[1]].map(|word| segments.spell(word)), ["adt", "a", "d"]);
    }
}
