//! The passes that move stranded stress or tone to a vowel, for a `stable` line.
//!
//! **Definition.** A stranded stress or tone goes to the nearest vowel of its word on the stable side, or on the other
//! side if there is none.
//!
//! **Idea.** One pass travels towards the stable side. It picks up each stranded symbol, and puts what it carries on the
//! next vowel. If it reaches the end of the word first, it writes a stranded symbol again, and a second pass carries that
//! back in the same way.
//!
//! **Example.** With `stable tone right`, the writer of `i -> ∅` turns `tíkakì` into `t⟨H⟩kak⟨L⟩`. The first pass gives
//! `tkák⟨L⟩`, and the second `tkâk`.

use super::{Choosing, Lowered, Mechanism, SegmentRoles};
use crate::fst::{Alphabet, Budget, Direction, Numbering, Pass, StateId, Symbol, TooLarge, Transducer, Word};
use crate::phonology::{FeatureSet, Segments, Suprasegmental};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The rule's passes, followed by those that dock what it has stranded of stress, or of tone.
pub fn docking(
    rule: Lowered,
    suprasegmental: Suprasegmental,
    side: Direction,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Lowered, TooLarge> {
    if rule.written.iter().all(|symbol| segments.stranded_features(symbol, suprasegmental).is_none()) {
        return Ok(rule);
    }
    let mut builder = Builder { suprasegmental, segments, budget, changes: Vec::new() };
    // A pass is named by the end at which it starts, so the one that travels towards `side` starts opposite it.
    let outward = builder.pass(&rule.written, side.opposite(), Leftover::Kept)?;
    let back = builder.pass(&outward.machine.output_alphabet(), side, Leftover::Dropped)?;
    let written = back.machine.output_alphabet();
    let roles = builder.roles(rule.roles, &written);
    let added = [outward, back];
    let choosing = rule.choosing.map(|own| Choosing { passes: [&own.passes[..], &added].concat(), ..own });
    let mechanism = Mechanism::Passes([rule.mechanism.passes(), &added].concat().into());
    Ok(Lowered { mechanism, choosing, written, roles, ..rule })
}

/// What a pass does with the stress or tone that it still carries at the end of a word.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Leftover {
    Kept,
    Dropped,
}

/// What one pass does to a vowel: it adds these features, which come from this end of the word.
type Arrival = (Direction, FeatureSet);

struct Builder<'a> {
    suprasegmental: Suprasegmental,
    segments: &'a mut Segments,
    budget: Budget<'a>,
    /// For each pass, each vowel that it changes, with the result.
    changes: Vec<Vec<(Arrival, Symbol, Symbol)>>,
}

impl Builder<'_> {
    /// A pass that starts at the `from` end. Its state is the `+` features of what it carries.
    fn pass(&mut self, alphabet: &Alphabet, from: Direction, leftover: Leftover) -> Result<Pass, TooLarge> {
        let mut machine = Transducer::new(alphabet.clone());
        let mut states = Numbering::starting_with(FeatureSet::EMPTY);
        let mut changes = Vec::new();
        let mut state = StateId::START;
        while let Some(&carried) = states.values().get(state.index()) {
            let mut at_end = Word::new();
            if leftover == Leftover::Kept && !carried.is_empty() {
                at_end.push(self.segments.stranded(carried));
            }
            machine.set_final(state, &at_end);
            for symbol in alphabet.iter() {
                if let Some(picked_up) = self.segments.stranded_features(symbol, self.suprasegmental) {
                    let [earlier, later] = in_written_order(from, carried, picked_up);
                    let both = self.segments.floating.merged(self.suprasegmental, earlier, later);
                    machine.set_arc(state, symbol, &[], StateId(states.number(both)));
                } else if self.segments.is_vowel(symbol) {
                    let [before, after] = in_written_order(from, carried, FeatureSet::EMPTY);
                    let docked = self.segments.docked(symbol, self.suprasegmental, before, after);
                    if docked != symbol {
                        changes.push(((from, carried), symbol, docked));
                    }
                    machine.set_arc(state, symbol, &[docked], StateId::START);
                } else if self.is_word_space(symbol) {
                    machine.set_arc(state, symbol, &[&at_end[..], &[symbol]].concat(), StateId::START);
                } else {
                    machine.set_arc(state, symbol, &[symbol], state);
                }
            }
            self.budget.admit(states.count(), states.count() * alphabet.size())?;
            state.0 += 1;
        }
        self.changes.push(changes);
        Ok(Pass { direction: from, machine })
    }

    fn is_word_space(&self, symbol: Symbol) -> bool {
        Some(self.segments.bare(symbol)) == self.segments.word_space()
    }

    /// The roles of the rule and its docking together. `written` is what they write. Verdicts are found on a few segments
    /// of each role, so the roles must show every difference that docking makes between segments.
    fn roles(&self, own: SegmentRoles, written: &Alphabet) -> SegmentRoles {
        // Docking tells vowels from other segments, and tells them apart by their stress or tone.
        let own_classes: FxHashMap<Symbol, u32> = own.classes.iter().copied().collect();
        let features = self.segments.floating.features_of(self.suprasegmental);
        let mut known = written.with(own_classes.keys().copied());
        known = known
            .iter()
            .filter(|&symbol| self.segments.stranded_features(symbol, self.suprasegmental).is_none())
            .collect();
        let mut classes = Numbering::default();
        let class = |symbol: Symbol| {
            let borne = self.segments.positive_features(symbol) & features;
            let traits =
                (own_classes.get(&symbol), self.segments.is_vowel(symbol), self.is_word_space(symbol), borne);
            (symbol, classes.number(traits))
        };
        let mut roles = SegmentRoles { classes: known.iter().map(class).collect(), ..own };
        for changes in &self.changes {
            add_changes(&mut roles, changes);
        }
        roles
    }
}

/// Puts two values that a pass has met into the order of the word. A pass from the right meets the last value first:
/// if it has met `L` and then `H`, the word has `H` before `L`.
fn in_written_order(from: Direction, first: FeatureSet, second: FeatureSet) -> [FeatureSet; 2] {
    if from == Direction::Left { [first, second] } else { [second, first] }
}

/// Adds the changes of a pass. The roles must lead from a segment to each of its results in one step. So if the rule
/// turns `a` into `e`, and the pass turns `e` into `é`, both `e` and `a` are linked to `é`.
fn add_changes(roles: &mut SegmentRoles, changes: &[(Arrival, Symbol, Symbol)]) {
    let mut sources = FxHashMap::<Symbol, Vec<(u32, Symbol)>>::default();
    for &(number, from, to) in &roles.changes {
        sources.entry(to).or_default().push((number, from));
    }
    let first_free = roles.changes.iter().map(|change| change.0 + 1).max().unwrap_or(0);
    let mut numbers = Numbering::default();
    let mut literals = BTreeSet::from_iter(roles.literals.iter().copied());
    for &(arrival, vowel, docked) in changes {
        roles.changes.push((first_free + numbers.number((None, arrival)), vowel, docked));
        for &(earlier, source) in sources.get(&vowel).into_iter().flatten() {
            roles.changes.push((first_free + numbers.number((Some(earlier), arrival)), source, docked));
        }
        if roles.literals.contains(&vowel) {
            literals.insert(docked);
        }
    }
    roles.changes.sort_unstable();
    roles.literals = literals.into_iter().collect();
}
