//! The pass that says of each gap which sites hold there.

use crate::fst::{Budget, Numbering, StateId, Symbol, TooLarge, Transducer, heap_bytes};
use crate::limits;
use crate::lower::classes::{ClassId, Classes};
use crate::lower::context::{ContextAutomaton, ContextId, ContextState};
use crate::lower::lookahead::{Lookahead, SitesId};
use crate::lower::sites::Chooser;
use crate::phonology::Segments;
use rustc_hash::FxHashMap;

/// What holds at a gap.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Gap {
    /// The shapes whose target starts here and whose environment holds, in order.
    pub licensed: Vec<usize>,
    /// The environments whose outer context on the left ends here.
    pub outer: Vec<ContextId>,
    pub is_first: bool,
}

/// A segment with the gap before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fact {
    pub segment: Symbol,
    pub sites: SitesId,
    /// `None` for a segment that the rule does not see, and for the end of the word.
    pub class: Option<ClassId>,
    gap: u32,
}

/// What the pass writes are the numbers of these facts.
#[derive(Default)]
pub struct Facts {
    facts: Numbering<Fact>,
    gaps: Numbering<Gap>,
}

impl Facts {
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, Fact)> {
        (0..).map(Symbol).zip(self.facts.values().iter().copied())
    }

    pub fn gap(&self, fact: Fact) -> &Gap {
        self.gaps.value(fact.gap)
    }

    pub fn bytes(&self) -> usize {
        self.facts.bytes() + self.gaps.bytes()
    }
}

impl Fact {
    pub fn without_gap(self) -> Fact {
        Fact { gap: 0, ..self }
    }

    /// Equal for those that differ only in the segment.
    pub fn kind(self) -> (Option<ClassId>, u32, bool) {
        (self.class, self.gap, self.segment == Lookahead::END)
    }
}

pub struct Surveyor<'a, 'b> {
    pub lookahead: &'a Lookahead,
    pub behind: &'a mut ContextAutomaton,
    /// For a consuming rule, which also gets a fact for the end of the word.
    pub outer: Option<&'a mut ContextAutomaton>,
    pub chooser: &'a Chooser<'a>,
    pub classes: &'a mut Classes<'b>,
}

/// The two contexts behind, and whether a consuming rule has seen no segment yet.
type State = (ContextState, ContextState, bool);

impl Surveyor<'_, '_> {
    pub fn build(mut self, segments: &Segments, budget: Budget) -> Result<(Transducer, Facts), TooLarge> {
        let marks = (0..).map(Symbol).zip(self.lookahead.marked.values());
        let (mut machine, mut found) =
            (Transducer::new(marks.clone().map(|mark| mark.0).collect()), Facts::default());
        let mut states: Numbering<State> =
            Numbering::starting_with((ContextState::AT_EDGE, ContextState::AT_EDGE, self.outer.is_some()));
        let mut state = StateId::START;
        while let Some(&here @ (behind, outer, _)) = states.values().get(state.index()) {
            let budget = budget.beside(2 * machine.bytes() + states.bytes() + found.bytes());
            budget.admit(states.count(), states.count() * machine.alphabet().size())?;
            let mut gaps = FxHashMap::default();
            for (mark, &(segment, sites)) in marks.clone() {
                let gap = match gaps.get(&sites) {
                    Some(&known) => known,
                    None => *gaps.entry(sites).or_insert(self.gap(here, sites, &mut found, budget)?),
                };
                let class = Some(self.classes.class_of(segment, segments, budget)?)
                    .filter(|&class| self.classes.is_visible(class));
                let next = match (class, &mut self.outer) {
                    (None, _) => here,
                    (Some(class), None) => {
                        (self.behind.step(behind, class, self.classes, budget)?, outer, false)
                    }
                    (Some(class), Some(own)) => (
                        self.behind.step(behind, class, self.classes, budget)?,
                        own.step(outer, class, self.classes, budget)?,
                        false,
                    ),
                };
                let fact = Symbol(found.facts.number(Fact { segment, sites, class, gap }));
                machine.set_arc(state, mark, &[fact], StateId(states.number(next)));
            }
            let (sites, mut last) = (self.lookahead.at_end(false), None);
            if self.outer.is_some() {
                let gap = self.gap(here, sites, &mut found, budget)?;
                last = Some(Symbol(found.facts.number(Fact {
                    segment: Lookahead::END,
                    sites,
                    class: None,
                    gap,
                })));
            }
            machine.set_final(state, last.as_slice());
            if found.facts.count() > limits::SEGMENTS {
                return Err(TooLarge::Marks);
            }
            state.0 += 1;
        }
        Ok((machine.merged(), found))
    }

    fn gap(
        &mut self,
        (behind, outer, is_first): State,
        sites: SitesId,
        found: &mut Facts,
        budget: Budget,
    ) -> Result<u32, TooLarge> {
        let behind: Vec<_> = self.behind.matched(behind).collect();
        let licensed =
            self.chooser.licensed(self.lookahead.sites.value(sites.0), &behind, self.classes, budget)?;
        let outer = self.outer.iter().flat_map(|own| own.matched(outer)).map(|matched| matched.0).collect();
        Ok(found.gaps.number_holding(Gap { licensed, outer, is_first }, |gap| {
            heap_bytes(&gap.licensed) + heap_bytes(&gap.outer)
        }))
    }
}
