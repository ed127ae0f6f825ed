//! For a rule with `else`: two passes between the first and the writer, which choose the block.
//!
//! **Definition.** A word gets the first block whose scan finds a site in it.
//!
//! **Idea.** Until its first site a scan has written what it has read, so a site anywhere in the input
//! is enough. One pass with the scan notes the first block that has a site so far, and writes its *token*
//! at the end. A pass against the scan carries the token to the start, where the writer reads it.
//!
//! **Example.** For `a -> b / _ #` `else` `a -> c`, the word `aca` becomes `aca₀`, then `₀aca`, then `acb`.

use super::classes::Classes;
use super::context::{ContextAutomaton, ContextState};
use super::lookahead::{Lookahead, SitesId};
use super::sites::Chooser;
use crate::fst::{Alphabet, Budget, Numbering, StateId, Symbol, TooLarge, Transducer, product};
use crate::limits;
use crate::phonology::{Block, Segments};
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;

/// The symbols that follow the first pass's marks, one for each block.
#[derive(Clone, Copy)]
pub struct Tokens {
    first: u32,
    last_block: Block,
}

impl Tokens {
    pub fn after(marks: usize, last_block: Block) -> Result<Tokens, TooLarge> {
        let tokens = Tokens { first: marks as u32, last_block };
        if tokens.declines()[1].index() < limits::SEGMENTS { Ok(tokens) } else { Err(TooLarge::Marks) }
    }

    pub fn of(self, block: Block) -> Symbol {
        Symbol(self.first + block.0)
    }

    /// The two symbols that follow these in turn, for an optional rule.
    pub fn declines(self) -> [Symbol; 2] {
        [1, 2].map(|offset| Symbol(self.of(self.last_block).0 + offset))
    }

    pub fn has_blocks(self) -> bool {
        self.last_block > Block(0)
    }

    pub fn block(self, symbol: Symbol) -> Block {
        Block(symbol.0 - self.first)
    }

    pub fn marks(self) -> impl Iterator<Item = Symbol> {
        (0..self.first).map(Symbol)
    }

    pub fn with_marks(self) -> Alphabet {
        (0..=self.of(self.last_block).0).map(Symbol).collect()
    }

    /// Reads a token first, and writes it last.
    pub fn carrier(self, budget: Budget) -> Result<Transducer, TooLarge> {
        let (mut machine, states) = (Transducer::new(self.with_marks()), self.last_block.0 as usize + 2);
        budget.admit(states, product([states, machine.alphabet().size()]))?;
        for (block, state) in (0..=self.last_block.0).map(|block| (Block(block), StateId(block + 1))) {
            machine.set_arc(StateId::START, self.of(block), &[], state);
            self.marks().for_each(|mark| machine.set_arc(state, mark, &[mark], state));
            machine.set_final(state, &[self.of(block)]);
        }
        Ok(machine)
    }
}

pub struct Finder<'a, 'b> {
    pub lookahead: &'a Lookahead,
    pub behind: &'a mut ContextAutomaton,
    pub classes: &'a mut Classes<'b>,
    pub chooser: &'a mut Chooser<'b>,
}

impl Finder<'_, '_> {
    /// Copies the marks, and adds the token of the first block that has a site, or else of the last.
    pub fn build(
        mut self,
        tokens: Tokens,
        segments: &Segments,
        budget: Budget,
    ) -> Result<Transducer, TooLarge> {
        let mut machine = Transducer::new(tokens.marks().collect());
        let mut states = Numbering::starting_with((ContextState::AT_EDGE, tokens.last_block));
        let mut state = StateId::START;
        while let Some(&(context, block)) = states.values().get(state.index()) {
            let budget = budget.beside(2 * machine.bytes() + states.bytes());
            budget.admit(states.count(), states.count() * machine.alphabet().size())?;
            let mut known = FxHashMap::default();
            for (mark, &(segment, sites)) in tokens.marks().zip(self.lookahead.marked.values()) {
                let (class, place) =
                    (self.classes.class_of(segment, segments, budget)?, segments.place(segment));
                let context = self.behind.entering(context, place, budget)?;
                let block = match known.entry((context, sites)) {
                    Entry::Occupied(found) => *found.get(),
                    Entry::Vacant(free) => *free.insert(self.first_block(context, sites, block, budget)?),
                };
                // Once the first block has a site, nothing else matters.
                let context = match block {
                    Block(0) => ContextState::AT_EDGE,
                    _ => {
                        let context = self.behind.step(context, class, self.classes, budget)?;
                        self.behind.leaving(context, place, budget)?
                    }
                };
                machine.set_arc(state, mark, &[mark], StateId(states.number((context, block))));
            }
            let sites = self.lookahead.at_end(self.behind.is_at_boundary(context));
            machine.set_final(state, &[tokens.of(self.first_block(context, sites, block, budget)?)]);
            state.0 += 1;
        }
        Ok(machine.merged())
    }

    fn first_block(
        &mut self,
        context: ContextState,
        sites: SitesId,
        so_far: Block,
        budget: Budget,
    ) -> Result<Block, TooLarge> {
        let behind: Vec<_> = self.behind.matched(context).collect();
        let sites = self.lookahead.sites.value(sites.0);
        let found =
            self.chooser.choose(sites, &behind, |shape| shape.block < so_far, self.classes, budget)?;
        Ok(found.map_or(so_far, |rewriting| rewriting.block))
    }
}
