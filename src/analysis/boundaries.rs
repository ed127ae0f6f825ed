//! Which boundaries an expected form may leave out.
//!
//! **Definition.** A rule *rewrites* a boundary if it deletes, inserts, replaces or moves one in some word. A boundary
//! that no rule rewrites is not compared if the expected forms have none of its kind.
//!
//! **Idea.** The answer is read off each rule's machine, so that a `.pfst` is judged as its grammar is. The boundary is
//! left alone if the arcs that read it write it once, and nothing else writes it.
//!
//! **Example.** `olo+ia` may be expected as `oloia` under `t -> s / _ + i`, but not under `+ -> ∅ / C _`, whose
//! author wants to know whether the boundary is gone.

use crate::fst::{Budget, Nft, Symbol};
use crate::limits;
use crate::lower::{Mechanism, Reduction, SegmentRoles, Stage};
use crate::phonology::{Atom, Rule, Spellings};
use crate::runtime::Engine;
use rustc_hash::FxHashMap;

const BUDGET: Budget = Budget::of_states(limits::STATES);

pub struct Boundaries<'a> {
    engine: Engine<'a>,
    /// The answer for each boundary that has been asked about.
    is_rewritten: FxHashMap<Symbol, bool>,
}

impl<'a> Boundaries<'a> {
    pub fn new(engine: Engine<'a>) -> Self {
        Boundaries { engine, is_rewritten: FxHashMap::default() }
    }

    /// The boundaries that are not compared with these expected forms.
    pub fn left_out_of(
        &mut self,
        expected: impl IntoIterator<Item = impl AsRef<str>>,
        spellings: &Spellings,
    ) -> Vec<Symbol> {
        let mut left_out: Vec<Symbol> = self.engine.cascade.segments.boundaries().collect();
        for form in expected {
            left_out.retain(|&boundary| !spellings.has_boundary(form.as_ref(), boundary));
        }
        let engine = self.engine;
        left_out.retain(|&boundary| {
            !*self.is_rewritten.entry(boundary).or_insert_with(|| some_rule_rewrites(engine, boundary))
        });
        left_out
    }
}

fn some_rule_rewrites(engine: Engine, boundary: Symbol) -> bool {
    let stages = &engine.cascade.stages;
    // A rule overlooks the marks that it does not name. A learned machine names none, but may rewrite any.
    let may_be_learned = stages.len() == 1 && stages[0].roles.is_none();
    let mut seeing = stages.iter().filter(|stage| may_be_learned || stage.marks.contains(&boundary));
    let mut uncompiled = engine.rules.unwrap_or_default().iter().skip(stages.len());
    seeing.any(|stage| stage_rewrites(stage, boundary)) || uncompiled.any(|rule| may_rewrite(rule, boundary))
}

/// A stage whose machine is over the limit is taken to rewrite it, so that no test passes by a guess.
fn stage_rewrites(stage: &Stage, boundary: Symbol) -> bool {
    let mut alphabet = stage.alphabet().clone();
    if let Mechanism::Registers(machine) = &stage.mechanism {
        // A few segments of each kind show all that the rule does, and keep its machine small.
        let few = Reduction::new(&[&SegmentRoles::of(machine)], &alphabet).kept;
        alphabet = alphabet.iter().filter(|&symbol| symbol == boundary || few.contains(symbol)).collect();
    }
    match stage.relation(&alphabet, BUDGET) {
        Ok(relation) => !leaves_alone(&relation.into_paths(), boundary),
        Err(_) => true,
    }
}

fn leaves_alone(machine: &Nft, boundary: Symbol) -> bool {
    let count_in = |word: &[Symbol]| word.iter().filter(|&&symbol| symbol == boundary).count();
    let mut at_starts = machine.starts().map(|(_, output)| output);
    let mut at_ends = machine.states().filter_map(|state| machine.final_output(state));
    let mut arcs = machine.states().flat_map(|state| machine.arcs(state));
    at_starts.all(|output| count_in(output) == 0)
        && at_ends.all(|output| count_in(output) == 0)
        && arcs.all(|arc| count_in(machine.word(arc.output)) == count_in(&[arc.input]))
}

/// For a rule that is too large to have a machine: whether the boundary is in a target or an output.
fn may_rewrite(rule: &Rule, boundary: Symbol) -> bool {
    let in_targets = rule.replacements().flat_map(|replacement| &replacement.target).flat_map(Atom::named);
    in_targets.chain(rule.literals()).any(|named| named == boundary)
}
