//! Lexurgy knows a sound by its values, and spells it with the symbol that needs the fewest marks. So `a` with `ː` is a declared
//! `ā`, and a mark that says nothing new is lost. A grammar keeps a spelling until a rule changes the segment's features.
//!
//! The texts of the rules are respelt as they are read. For words there is a rule that changes no feature of each marked sound,
//! and so gives it its shortest spelling. That rule comes first, and again after each rule that can put a floating mark on a
//! symbol which would then be spelt otherwise.

use super::pairing::{Case, Piece};
use super::scan::{Row, Scan};
use super::sounds::{Sound, Sounds, value_of};
use super::term::{Kind, Surroundings, Term, Test};
use super::tokens::Remarks;
use crate::diagnostic::Span;
use crate::import::draft::{Line, Note};
use crate::import::obstacle::{Checked, Construct, refuse};
use std::collections::BTreeSet;

/// The rule that respells every marked sound, if there are marks.
pub fn scan(sounds: &Sounds, met: &BTreeSet<Sound>) -> Option<Scan> {
    let span = Span::default();
    let marks = sounds.marks.iter().filter(|mark| !mark.values.is_empty());
    let mut marked =
        Vec::from_iter(marks.map(|mark| Term::leaf(Kind::Matrix(Test::all_of(&mark.values)), span)));
    if marked.is_empty() {
        return None;
    }
    marked.extend(example(sounds, met).map(|sound| Term::leaf(Kind::Sound { sound, is_exact: false }, span)));
    let piece = Piece {
        target: Term::joined(Kind::List, marked, span),
        output: Term::any_sound(span),
        is_made: false,
    };
    let row = Row {
        expression: None,
        remarks: Remarks { above: vec![Line::Note(Note::Respelling)], beside: None },
        cases: vec![Case { pieces: vec![piece], surroundings: Surroundings::default() }],
    };
    Some(Scan {
        groups: vec![vec![row]],
        filter: None,
        sweep: None,
        is_ranked: false,
        is_propagated: false,
        span,
    })
}

/// A sound with one mark twice, such as `aːː`. `check` judges a rule by the segments that the grammar names, and would find
/// nothing for this one to change unless it names such a spelling.
fn example(sounds: &Sounds, met: &BTreeSet<Sound>) -> Option<Sound> {
    let mut bases = met.iter().map(|sound| &sound.base).chain(sounds.symbols.keys());
    let base = bases.find(|base| base.starts_with(char::is_alphabetic))?;
    let (mark, _) = sounds.marks().find(|(_, mark)| !mark.values.is_empty())?;
    let marks = BTreeSet::from([mark]);
    let marked_once = sounds.spelling(&Sound { base: base.clone(), marks: marks.clone() });
    Some(Sound { base: marked_once, marks })
}

/// Whether the rule that respells must follow the scan.
pub fn must_follow(scan: &Scan, sounds: &Sounds) -> Checked<bool> {
    if !sounds.has_floating_marks() {
        return Ok(false);
    }
    let pieces = scan.cases().flat_map(|case| &case.pieces).filter(|piece| !piece.target.is_nothing());
    let mut bases = BTreeSet::new();
    for term in pieces.flat_map(|piece| piece.output.all()) {
        if let Kind::Sound { sound, is_exact: false } = &term.kind {
            bases.insert(sound.base.as_str());
        }
    }
    bases.retain(|base| can_be_respelt(base, sounds));
    if scan.sweep.is_some() && !bases.is_empty() {
        check_sweep(scan, &bases, sounds)?;
    }
    Ok(!bases.is_empty())
}

/// False only if the base keeps its place, and all its marks, whatever floating marks are put on it.
fn can_be_respelt(base: &str, sounds: &Sounds) -> bool {
    let values = sounds.values(&Sound::plain(base));
    let relatives = if sounds.has_matrix(base) { sounds.family(&values) } else { &[] };
    let mut floating = sounds.marks.iter().filter(|mark| mark.is_floating && !mark.values.is_empty());
    floating.any(|mark| {
        let differs_there = |relative: &String| {
            let theirs = sounds.values(&Sound::plain(relative));
            mark.values.keys().any(|&feature| value_of(&theirs, feature) != value_of(&values, feature))
        };
        mark.is_true_of(&values) || relatives.iter().any(differs_there)
    })
}

/// A sweep reads its own output before that is respelt. A matrix sees the same values either way, but a name or a reference
/// sees the spelling.
fn check_sweep(scan: &Scan, bases: &BTreeSet<&str>, sounds: &Sounds) -> Checked<()> {
    let mut affected = bases.clone();
    for base in bases.iter().filter(|base| sounds.has_matrix(base)) {
        affected.extend(sounds.family(&sounds.values(&Sound::plain(base))).iter().map(String::as_str));
    }
    let contexts = scan.cases().flat_map(|case| case.surroundings.environments().flatten());
    for term in contexts.chain(&scan.filter).flat_map(Term::all) {
        let sees_spelling = match &term.kind {
            Kind::Sound { sound, .. } => affected.contains(sound.base.as_str()),
            Kind::Reference { .. } => true,
            _ => false,
        };
        if sees_spelling {
            return refuse(scan.span, Construct::RespeltInSweep);
        }
    }
    Ok(())
}
