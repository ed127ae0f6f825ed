//! Letters that Lexurgy reads differently by how they are encoded.
//!
//! Unless it is declared, `é` is one sound where it is typed as one character, and two where it is typed as `e` and an accent.
//! The texts of the rules are cut as they are typed. But a grammar normalises its words, and reads them as Lexurgy reads
//! composed ones. So a rule may look for such a letter only if the file shows in which form the letter occurs: because a rule
//! writes it in that form, or because the deromanizer, which says how the words are typed, has it composed.

use super::analysis::Analysis;
use super::outline::{Block, Body, Change, Role, Rule};
use super::sounds::{Sound, Sounds};
use super::term::{Kind, Term};
use crate::diagnostic::Span;
use crate::import::caution::Caution;
use crate::import::files::Files;
use crate::import::obstacle::Construct;
use crate::text::{composes, is_mark, nfc};
use std::collections::{BTreeMap, BTreeSet};

/// Something in a text that the other encoding would have cut differently. Each has its text in NFC.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Accented {
    /// One character, which is one sound.
    Composed(String),
    /// A letter and an accent, which are two sounds.
    Decomposed(String),
    /// An accent that starts its text.
    Bare(String),
    /// A composed letter whose base would complete a symbol with the sounds before it, as in `aí` beside the symbol `ai`.
    InSymbol(String),
}

/// The first place of each.
type Places = BTreeMap<Accented, Span>;

pub fn check<'a>(rules: impl Iterator<Item = &'a Rule>, analysis: &Analysis, files: &mut Files) {
    let mut survey = Survey { analysis, sought: Places::new(), typed: Places::new(), written: Places::new() };
    for rule in rules {
        survey.block(&rule.block, rule.role);
    }
    let Survey { mut sought, typed, written, .. } = survey;

    // One warning is enough for all that the deromanizer has.
    if let Some(&first) = typed.values().min() {
        analysis.caution(first, Caution::ComposedInput(letters(&typed)));
    }
    sought.retain(|accented, _| !typed.contains_key(accented) && !written.contains_key(accented));
    let mut undeclared = Places::new();
    for (accented, span) in sought {
        match accented {
            Accented::Bare(accent) => files.report(span, Construct::UndeclaredAccent(accent)),
            Accented::InSymbol(text) => files.report(span, Construct::AccentInSymbol(text)),
            letter => _ = undeclared.insert(letter, span),
        }
    }
    if let Some(&first) = undeclared.values().min() {
        files.report(first, Construct::UndeclaredLetters(letters(&undeclared)));
    }
}

fn letters(places: &Places) -> Vec<String> {
    let letters = places.keys().filter_map(|accented| match accented {
        Accented::Composed(letter) | Accented::Decomposed(letter) => Some(letter.clone()),
        Accented::Bare(_) | Accented::InSymbol(_) => None,
    });
    BTreeSet::from_iter(letters).into_iter().collect()
}

struct Survey<'a> {
    analysis: &'a Analysis<'a>,
    /// What the rules look for.
    sought: Places,
    /// The composed letters that the deromanizer looks for.
    typed: Places,
    /// What the rules write.
    written: Places,
}

impl Survey<'_> {
    fn block(&mut self, block: &Block, role: Role) {
        for filter in &block.modifiers.filters {
            self.pattern(filter, role);
        }
        match &block.body {
            Body::Steps(blocks) | Body::Alternatives(blocks) => {
                blocks.iter().for_each(|inner| self.block(inner, role))
            }
            Body::Lines(lines) => {
                for (change, _) in lines {
                    if let Change::Expression(expression) = change {
                        self.pattern(&expression.input, role);
                        self.output(&expression.output, role);
                    }
                }
            }
        }
    }

    fn pattern(&mut self, term: &Term, role: Role) {
        for (accented, span) in self.find(term) {
            let is_typed = role == Role::Deromanizer && matches!(accented, Accented::Composed(_));
            let places = if is_typed { &mut self.typed } else { &mut self.sought };
            places.entry(accented).or_insert(span);
        }
    }

    fn output(&mut self, term: &Term, role: Role) {
        // A romanizer writes letters for the eye, so it hardly matters how many sounds they are.
        let is_romanizer = matches!(role, Role::Romanizer | Role::Stage);
        for (accented, span) in self.find(term) {
            if let Accented::Decomposed(letter) = &accented
                && !is_romanizer
                && !self.written.contains_key(&accented)
            {
                self.analysis.caution(span, Caution::DecomposedLetter(letter.clone()));
            }
            self.written.entry(accented).or_insert(span);
        }
        // An accent that is written after a letter can be looked for alone.
        for part in term.all() {
            if let Kind::Sound { sound, .. } = &part.kind
                && sound.base.starts_with(is_mark)
            {
                self.written.entry(Accented::Bare(nfc(&sound.base))).or_insert(part.span);
            }
        }
    }

    fn find(&self, term: &Term) -> Places {
        let mut places = Places::new();
        if self.analysis.spend(term.size, term.span).is_ok() {
            add_accented(term, self.analysis.sounds, &mut places);
        }
        places
    }
}

fn add_accented(term: &Term, sounds: &Sounds, places: &mut Places) {
    if !matches!(term.kind, Kind::Sound { .. } | Kind::Run) {
        term.parts.iter().for_each(|part| add_accented(part, sounds, places));
        return;
    }
    let mut text: Vec<&Sound> = Vec::new();
    for part in term.all() {
        if let Kind::Sound { sound, .. } = &part.kind {
            text.push(sound);
        }
    }
    for (place, sound) in text.iter().enumerate() {
        let previous = place.checked_sub(1).map(|place| text[place]);
        if let Some(accented) = accented(previous, sound, sounds) {
            places.entry(accented).or_insert(term.span);
        }
    }
}

fn accented(previous: Option<&Sound>, sound: &Sound, sounds: &Sounds) -> Option<Accented> {
    let base = sound.base.as_str();
    let is_declared = sounds.symbols.contains_key(base);
    if !is_declared && nfc(base) != base && base.contains(is_mark) {
        return Some(Accented::Composed(nfc(base)));
    }
    let first = base.chars().next()?;
    let Some(previous) = previous else {
        let can_compose = ('a'..='z').any(|letter| composes(&letter.to_string(), first));
        return if can_compose { Some(Accented::Bare(nfc(base))) } else { None };
    };
    let before = sounds.spelling(previous);
    if is_mark(first) && composes(&before, first) {
        return Some(Accented::Decomposed(nfc(&(before + base))));
    }
    let together = before + &sounds.spelling(sound);
    if nfc(&together) != together
        && previous.marks.is_empty()
        && sounds.symbols.contains_key(&(previous.base.clone() + base))
    {
        return Some(Accented::InSymbol(nfc(&together)));
    }
    None
}
