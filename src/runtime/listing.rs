//! What an engine can say of a word's variants: the first few, and whether a form is one.

use super::masked_tones::MaskedTones;
use super::variants::{BETWEEN, CUT, End, Walk, all_variants, is_spelled_in};
use super::{Engine, Route};
use crate::fst::{Budget, Stuck, Symbol, Word, WordSet};
use crate::limits;
use crate::phonology::{Segments, Spellings};
use crate::text::nfd;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

const BUDGET: Budget = Budget::of_states(limits::STATES);
/// Where the set of all variants can be made, that costs less than this part of the limit on wasted work.
const PATIENCE_SHARE: usize = 40;

/// Never empty. The first has every rule applied.
#[derive(Clone, Debug)]
pub struct Variants<Form> {
    pub forms: Vec<Form>,
    pub end: End,
}

impl<Form> Variants<Form> {
    pub fn map<Other>(self, map: impl FnMut(Form) -> Other) -> Variants<Other> {
        Variants { forms: self.forms.into_iter().map(map).collect(), end: self.end }
    }
}

impl Variants<Word> {
    /// Variants that differed only in their morpheme boundaries become one.
    pub(super) fn remove_boundaries(&mut self, segments: &Segments) {
        for form in &mut self.forms {
            form.retain(|&symbol| !segments.is_morpheme_boundary(symbol));
        }
        if self.forms.len() > 1 {
            let mut seen = FxHashSet::default();
            self.forms.retain(|form| seen.insert(segments.spell(form)));
        }
    }
}

impl Variants<String> {
    /// Whether the first forms differ, or one list is complete and lacks a form of the other.
    pub fn differ_from(&self, other: &Variants<String>) -> bool {
        let lacks = |list: &Variants<String>, other: &Variants<String>| {
            let own: FxHashSet<String> = list.forms.iter().map(|form| nfd(form)).collect();
            list.end == End::Complete
                && (other.forms.iter().any(|form| !own.contains(&nfd(form)))
                    || (other.end == End::Cut && other.forms.len() >= own.len()))
        };
        nfd(&self.forms[0]) != nfd(&other.forms[0]) || lacks(self, other) || lacks(other, self)
    }

    /// As `apply` writes them.
    pub fn joined(mut self, is_spaced: bool) -> String {
        self.forms.extend((self.end != End::Complete).then(|| CUT.to_string()));
        self.forms.join(&if is_spaced { format!(" {BETWEEN} ") } else { BETWEEN.to_string() })
    }
}

impl Engine<'_> {
    /// At most `most`. They may grow to `longest` segments.
    pub fn variants(
        &self,
        route: Route,
        word: &[Symbol],
        [most, longest]: [usize; 2],
        segments: &mut Cow<Segments>,
    ) -> Result<Variants<Word>, Stuck> {
        let patience = limits::WASTED_SEGMENTS / if self.by_stages { PATIENCE_SHARE } else { 1 };
        let (mut walk, mut forms) = (Walk::new(route, word, patience), Vec::new());
        let end = loop {
            match walk.next(longest, segments)? {
                Ok(_) if forms.len() == most => break End::Cut,
                Ok(form) => forms.push(form),
                Err(end) => break end,
            }
        };
        let all = (end == End::Unfinished).then(|| self.all_variants(route, word, segments)).flatten();
        // Each that is known may turn up again, and one more shows a cut.
        let (wanted, room) =
            (most.saturating_add(forms.len() + 1), Budget { bytes: limits::VARIANT_BYTES, ..BUDGET });
        let Some(first) = all.and_then(|all| all.first_words(wanted, room).ok()) else {
            return Ok(Variants { forms, end });
        };
        let is_all = first.len() < wanted;
        forms.extend(first.into_iter().filter(|form| walk.is_new(form, segments)));
        let end = if forms.len() > most {
            End::Cut
        } else if is_all {
            End::Complete
        } else {
            end
        };
        forms.truncate(most);
        Ok(Variants { forms, end })
    }

    /// `None` if they are over the limits, or if only the interpreter may be used.
    fn all_variants(&self, route: Route, word: &[Symbol], segments: &mut Cow<Segments>) -> Option<WordSet> {
        match route {
            // A set of words cannot be unmasked, since each mask in it may stand for another run.
            Route::Compiled(cascade) if MaskedTones::of_typed(word, cascade, segments).is_some() => None,
            Route::Compiled(cascade) => all_variants(cascade, word, BUDGET).ok(),
            Route::Interpreted(rules, _) if self.by_stages => {
                let cascade = self.cascade.widened(
                    rules,
                    &word.iter().copied().collect(),
                    segments.clone().into_owned(),
                    BUDGET,
                )?;
                let all = all_variants(&cascade, word, BUDGET).ok();
                *segments = Cow::Owned(cascade.segments);
                all
            }
            Route::Interpreted(..) => None,
        }
    }

    /// Whether `attested` is a variant, however many there are. `None` if that is over the limits.
    pub fn has_variant(
        &self,
        word: &[Symbol],
        attested: &str,
        spellings: &Spellings,
        segments: &mut Cow<Segments>,
    ) -> Option<bool> {
        let route = self.route(word);
        let Variants { forms, end } =
            self.variants(route, word, [limits::VARIANTS, limits::WORD_SEGMENTS], segments).ok()?;
        let is_listed = forms.iter().any(|form| spellings.are_alike(attested, &segments.spell(form)));
        if is_listed || end == End::Complete {
            return Some(is_listed);
        }
        let all = Engine { by_stages: true, ..*self }.all_variants(route, word, segments)?;
        is_spelled_in(
            spellings.as_printed(attested).as_deref().unwrap_or(attested),
            &all,
            spellings.ignored(),
            segments,
            BUDGET,
        )
        .ok()
    }
}
