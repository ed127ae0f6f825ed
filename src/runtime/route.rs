//! The rules one at a time, compiled or interpreted: for derivations, variants and counts.

use super::masked_tones::with_tones_masked;
use crate::fst::{Stuck, Symbol, Word};
use crate::lower::Cascade;
use crate::phonology::{Choices, Modifier, Rule, Segments, Syllables, parse, reference};
use std::borrow::Cow;

#[derive(Clone, Copy)]
pub enum Route<'a> {
    Compiled(&'a Cascade),
    Interpreted(&'a [Rule], Option<&'a Syllables>),
}

impl<'a> Route<'a> {
    pub fn rule_count(self) -> usize {
        match self {
            Route::Compiled(cascade) => cascade.stages.len(),
            Route::Interpreted(rules, _) => rules.len(),
        }
    }

    pub fn name(self, place: usize) -> &'a str {
        match self {
            Route::Compiled(cascade) => &cascade.stages[place].name,
            Route::Interpreted(rules, _) => &rules[place].name,
        }
    }

    pub fn is_optional(self, place: usize) -> bool {
        match self {
            Route::Compiled(cascade) => cascade.stages[place].is_optional(),
            Route::Interpreted(rules, _) => rules[place].is(Modifier::Optional),
        }
    }

    /// The mark between two syllables, if there are any.
    pub fn dot(self) -> Option<Symbol> {
        match self {
            Route::Compiled(cascade) => cascade.dot(),
            Route::Interpreted(_, syllables) => syllables.map(|syllables| syllables.marks.dot),
        }
    }

    /// What the first rule meets for a typed word. It is undefined if a stress mark has no syllable after it.
    pub fn read(self, typed: &[Symbol], segments: &mut Cow<Segments>) -> Result<Word, Stuck> {
        match self {
            Route::Compiled(cascade @ Cascade { frame: Some(frame), .. }) => {
                let stage = &frame.reading;
                with_tones_masked(typed, stage.alphabet(), cascade, segments, |word| stage.apply(word))
            }
            Route::Interpreted(_, Some(syllables)) => {
                parse::read(syllables, typed, segments.to_mut()).ok_or(Stuck::Undefined)
            }
            _ => Ok(typed.to_vec()),
        }
    }

    /// The word may grow to `longest` segments.
    pub fn apply(
        self,
        place: usize,
        word: &[Symbol],
        choices: &mut Choices,
        longest: usize,
        segments: &mut Cow<Segments>,
    ) -> Result<Word, Stuck> {
        if let (Route::Compiled(_), Some(masked)) = (self, segments.with_stand_ins(word)) {
            let output = self.apply(place, &masked, choices, longest, segments)?;
            return Ok(segments.without_stand_ins(output, word));
        }
        match self {
            Route::Compiled(cascade) => {
                let stage = &cascade.stages[place];
                with_tones_masked(word, stage.alphabet(), cascade, segments, |word| match &stage.choosing {
                    Some(choosing) => choosing.apply(word, choices, longest),
                    None => stage.mechanism.apply(word, longest),
                })
            }
            Route::Interpreted(rules, _) => {
                reference::apply_choosing(&rules[place], word, choices, segments.to_mut())
                    .filter(|word| word.len() <= longest)
                    .ok_or(Stuck::TooLong)
            }
        }
    }

    /// With its dots and stress marks, if there are syllables.
    pub fn write(self, form: Word, segments: &Segments) -> Result<Word, Stuck> {
        match self {
            Route::Compiled(cascade @ Cascade { frame: Some(frame), .. }) => {
                let stage = &frame.writing;
                with_tones_masked(&form, stage.alphabet(), cascade, segments, |word| stage.apply(word))
            }
            Route::Interpreted(_, Some(syllables)) => Ok(parse::written(syllables, &form, segments)),
            _ => Ok(form),
        }
    }

    /// From a typed word to a written one, with each optional rule applied at every site. `changes` hears of each rule that
    /// changes the word.
    pub fn run(
        self,
        typed: &[Symbol],
        longest: usize,
        segments: &mut Cow<Segments>,
        mut changes: impl FnMut(usize),
    ) -> Result<Word, Stuck> {
        let output = (0..self.rule_count()).try_fold(self.read(typed, segments)?, |form, place| {
            let next = self.apply(place, &form, &mut Choices::default(), longest, segments)?;
            (next != form).then(|| changes(place));
            Ok(next)
        })?;
        self.write(output, segments)
    }
}
