//! The underlying forms of a surface form with tone marks, in a grammar with syllables.
//!
//! The machines of a grammar leave out the marks that no rule names, and `unapply` usually ignores such marks. But a
//! tone mark ends an onset, and thereby decides how a word is parsed. Every unnamed tone mark ends an onset in the same
//! way, and every rule copies it. A single mark, the *stand-in*, can therefore take the place of them all.
//!
//! With the stand-in `¹`, the sources of `ma³⁵ta⁵` are found by a search for `ma¹ta¹`. Each source then gets `³⁵` and
//! `⁵` back, in that order.

use super::inverse::{Inverse, Preimage};
use crate::fst::{Budget, Symbol, TooLarge, Word};
use crate::lower::Cascade;
use crate::phonology::{Inventory, Rule, Segments};
use std::sync::OnceLock;

pub struct TonedInverse<'a> {
    cascade: &'a Cascade,
    /// A machine from a file has none, and its stages read every mark already.
    rules: Option<&'a [Rule]>,
    budget: Budget<'a>,
    /// The cascade that also reads the stand-in. It is made for the first word that needs it.
    wider: OnceLock<Option<Cascade>>,
}

impl<'a> TonedInverse<'a> {
    pub fn new(cascade: &'a Cascade, rules: Option<&'a [Rule]>, budget: Budget<'a>) -> Self {
        TonedInverse { cascade, rules, budget, wider: OnceLock::new() }
    }

    /// The first `limit` underlying forms, as text and as they were found. `None` if the parse of the `surface` form does not
    /// depend on a tone mark that the machines leave out. `segments` has those of the surface form.
    pub fn forms(
        &self,
        surface: &[Symbol],
        segments: &Segments,
        limit: usize,
    ) -> Option<Result<(Vec<String>, Preimage), TooLarge>> {
        let typed = &self.cascade.frame.as_ref()?.inventory.alphabet;
        let is_left_out = |symbol: Symbol| segments.is_tone_mark(symbol) && !typed.contains(symbol);
        let tone_marks: Word = surface.iter().copied().filter(|&symbol| is_left_out(symbol)).collect();
        if tone_marks.is_empty() {
            return None;
        }
        let stand_in = self.cascade.segments.iter().find(|&symbol| is_left_out(symbol))?;
        let Some(wider) = self.wider.get_or_init(|| self.widened(stand_in)) else {
            return Some(Err(TooLarge::Size(self.budget.states)));
        };
        let is_covered = |&symbol: &Symbol| {
            !segments.is_transparent(symbol) || typed.contains(symbol) || is_left_out(symbol)
        };
        let mask = |symbol: Symbol| if is_left_out(symbol) { stand_in } else { symbol };
        let masked: Word = surface.iter().copied().filter(is_covered).map(mask).collect();
        let unmasked = |source: &Word| -> String {
            let mut marks = tone_marks.iter();
            let name = |symbol: Symbol| {
                if symbol == stand_in
                    && let Some(&mark) = marks.next()
                {
                    segments.name(mark)
                } else {
                    wider.segments.brief(symbol)
                }
            };
            wider.as_underlying(source).into_iter().map(name).collect()
        };
        let found = Inverse::new(wider, None, self.budget).sources(&segments.spell(&masked), limit);
        Some(found.and_then(|found| match found.cut {
            Some(limit) if found.words.is_empty() => Err(limit),
            _ => Ok((found.words.iter().map(unmasked).collect(), found)),
        }))
    }

    /// `None` if that is too large.
    fn widened(&self, mark: Symbol) -> Option<Cascade> {
        let cascade = self.cascade;
        if let Some(rules) = self.rules {
            return cascade.widened(
                rules,
                &cascade.typed().alphabet.with([mark]),
                cascade.segments.clone(),
                self.budget,
            );
        }
        if !cascade.framed_stages().all(|stage| stage.alphabet().contains(mark)) {
            return None;
        }
        let inventory = Inventory::new(cascade.inventory.alphabet.with([mark]), &cascade.segments);
        Some(Cascade { inventory: inventory.reaching(cascade.inventory.reach), ..cascade.clone() })
    }
}
