//! What `apply` runs for a cascade.

use super::fusion::fused;
use super::masked_tones::unnamed_tone_mark;
use crate::fst::{Budget, Direction, Pass, Symbol};
use crate::limits;
use crate::lower::{Cascade, Frame, Mechanism, Stage};
use crate::phonology::Rule;
use std::borrow::Cow;

/// A cascade, and the passes that `apply` runs for it.
#[derive(Clone, Debug)]
pub struct Plan {
    pub cascade: Cascade,
    /// Never empty.
    pub steps: Vec<Mechanism>,
    /// For a machine learned with gaps filled: accepts the words that need no guess.
    pub attested: Option<Pass>,
}

/// One deterministic pass over a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct PassSize {
    /// The end at which it starts.
    pub direction: Direction,
    /// Its states.
    pub states: usize,
    /// The segments that it can hold beside its state. Only a rule with captures over many segments has any.
    #[serde(skip_serializing_if = "is_zero")]
    pub registers: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

impl Plan {
    /// `progress` hears how many parts of the work are done, and of how many.
    pub fn new(cascade: Cascade, budget: Budget, progress: &dyn Fn(usize, usize)) -> Plan {
        let steps =
            fused(&cascade.framed_stages().collect::<Vec<_>>(), &cascade.typed().alphabet, budget, progress);
        Plan { steps, cascade, attested: None }
    }

    /// Steps that map just the words which have nothing to choose.
    pub(super) fn certain_steps(&self) -> Vec<Mechanism> {
        let stages: Vec<Stage> = self.cascade.framed_stages().map(Stage::certain).collect();
        fused(
            &stages.iter().collect::<Vec<_>>(),
            &self.cascade.typed().alphabet,
            Budget::of_states(limits::PASS_STATES),
            &|_, _| {},
        )
    }

    /// As a file holds it. That has no rules to lower again, so its stages are made to read every
    /// transparent mark, and a tone mark that can stand for any run that no rule names. `None` if they would be too large.
    pub fn reading_marks(&self, rules: &[Rule], budget: Budget) -> Option<Cow<'_, Plan>> {
        let typed = self.cascade.typed();
        let mut segments = self.cascade.segments.clone();
        let mask = unnamed_tone_mark(&typed.alphabet, &mut segments);
        let names = typed.names(&self.cascade.segments).map(|(_, symbol)| symbol);
        let alphabet = typed.alphabet.with(names.filter(|&s| segments.is_transparent(s)).chain(mask));
        if alphabet == typed.alphabet {
            return Some(Cow::Borrowed(self));
        }
        let wider = self.cascade.widened(rules, &alphabet, segments, budget)?;
        let frame =
            wider.frame.map(|frame| Frame { inventory: typed.clone(), ..Frame::clone(&frame) }.into());
        let cascade = Cascade { inventory: self.cascade.inventory.clone(), frame, ..wider };
        Some(Cow::Owned(Plan { cascade, steps: self.steps.clone(), attested: self.attested.clone() }))
    }

    pub fn sizes(&self) -> Vec<PassSize> {
        let sizes = |step: &Mechanism| match step {
            Mechanism::Passes(passes) => {
                let size = |pass: &Pass| PassSize {
                    direction: pass.direction,
                    states: pass.machine.state_count(),
                    registers: 0,
                };
                passes.iter().map(size).collect()
            }
            Mechanism::Registers(machine) => {
                [(machine.direction.opposite(), &machine.ahead), (machine.direction, &machine.behind)]
                    .map(|(direction, tracker)| PassSize {
                        direction,
                        states: tracker.found.len(),
                        registers: tracker.registers(),
                    })
                    .to_vec()
            }
        };
        self.steps.iter().flat_map(sizes).collect()
    }

    pub fn is_guess(&self, word: &[Symbol]) -> bool {
        self.attested
            .as_ref()
            .is_some_and(|pass| Pass::run_all(std::slice::from_ref(pass), word, usize::MAX).is_err())
    }
}
