//! A rule in a grammar with syllables.
//!
//! **Idea.** Between two rules a word is a plain string, with stress as a feature on its heads. A rule that asks about
//! syllables is lowered over *placed* segments, which say just what it asks. Passes before it parse the word and give the
//! places, and its own last pass takes them off again. So every stage is a function on plain words, whatever comes before
//! it, and a rule that does not ask pays nothing. Passes after it settle stress, where the rule could have upset that.
//!
//! **Example.** For `[s +coda] -> h`, `mismo` is placed as `m i s[+coda] m o`, and comes out as `mihmo`.

mod frame;
mod parser;
mod recognizer;
mod tape;

pub use frame::{frame, placing, reading};

use super::writer::Parsed;
use super::{Alone, Choosing, Failure, Lowered, Mechanism, Registers, SegmentRoles, Stage, lower_unparsed};
use crate::fst::{Alphabet, Budget, Numbering, Pass, Symbol, TooLarge, Transducer, Word};
use crate::phonology::{Body, Clause, Modifier, Pattern, Place, Rule, Segments, Syllables};
use frame::{Built, settling};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub fn lower(
    rule: &Rule,
    syllables: &Syllables,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Lowered, Failure> {
    if rule.asks != Place::NONE {
        return lower_asking(rule, syllables, alphabet, segments, budget);
    }
    let mut own = lower_unparsed(rule, alphabet, Registers::Allowed, Parsed::default(), segments, budget)?;
    let after = settling(syllables, &own.written, segments, budget)?;
    if after.roles.changes.is_empty() {
        return Ok(own);
    }
    if own.mechanism.has_registers() {
        own = lower_unparsed(rule, alphabet, Registers::RuledOut, Parsed::default(), segments, budget)?;
    }
    let roles = flattened(None, &own.roles, &after.roles, segments);
    let alone = Alone { stage: own.clone().into_stage(rule), is_placed: false, syllables: None };
    Ok(Lowered { roles, alone: Some(alone.into()), ..between(&[], own, &after, |symbol| symbol, budget)? })
}

fn lower_asking(
    rule: &Rule,
    syllables: &Syllables,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Lowered, Failure> {
    // The parse ends with a pass that can be fused with the rule's first, which looks ahead.
    let ahead = rule.direction().opposite();
    let before =
        placing(syllables, rule.asks, rule.is(Modifier::Phrasal), ahead, alphabet, segments, budget)?;
    let whole = one_segment_syllables(rule, &before.written(), segments);
    let (placed, on_any) = (
        before.written().with(whole.iter().flat_map(Alphabet::iter)),
        Parsed { asks: rule.asks, ..Parsed::default() },
    );
    let (own, is_total) = match lower_unparsed(rule, &placed, Registers::RuledOut, on_any, segments, budget) {
        // That may be so only in a string that is no word's parse.
        Err(Failure::Ambiguous { .. }) => (
            lower_unparsed(
                rule,
                &placed,
                Registers::RuledOut,
                Parsed { parser: &before.passes, ..on_any },
                segments,
                budget,
            )?,
            false,
        ),
        own => (own?, true),
    };
    let after = settling(
        syllables,
        &own.written.iter().map(|symbol| segments.bare(symbol)).collect(),
        segments,
        budget,
    )?;
    let roles = flattened(Some(&before.roles), &own.roles, &after.roles, segments);
    let alone = is_total.then(|| {
        let (stage, literals) = (
            own.clone().into_stage(rule),
            own.written.iter().filter(|&symbol| roles.literals.contains(&segments.bare(symbol))),
        );
        // A capture can move a segment to another place, which its roles do not record.
        let is_told = rule.atoms().iter().all(|atom| atom.capture.is_none());
        let roles =
            is_told.then(|| SegmentRoles { literals: literals.collect(), ..own.roles.clone() }.into());
        let marks = placed.iter().filter(|&symbol| rule.marks.contains(&segments.bare(symbol))).collect();
        Alone { stage: Stage { roles, marks, ..stage }, is_placed: true, syllables: whole }.into()
    });
    Ok(Lowered {
        roles,
        alone,
        ..between(&before.passes, own, &after, |symbol| segments.bare(symbol), budget)?
    })
}

/// For a rule that sees only whole syllables: each head as a syllable of its own, and the space between words if it is named.
fn one_segment_syllables(rule: &Rule, placed: &Alphabet, segments: &mut Segments) -> Option<Alphabet> {
    let is_space = |part: &Pattern| {
        part.atoms().all(|atom| {
            atom.options
                .iter()
                .all(|option| option.segment().is_some_and(|named| Some(named) == segments.word_space()))
        })
    };
    let mut parts = rule.clauses().iter().flat_map(Clause::contexts).flat_map(Pattern::parts);
    let is_whole = matches!(rule.body, Body::Rewrite(_))
        && rule.clauses().iter().all(Clause::is_on_syllable)
        && parts.all(|part| !matches!(part, Pattern::Atom(_)) || is_space(part));
    let heads: Word = placed
        .iter()
        .filter(|&symbol| segments.place(symbol).has(Place::HEAD))
        .chain(rule.marks.iter().copied())
        .collect();
    is_whole.then(|| {
        heads
            .into_iter()
            .map(|head| segments.placed(head, segments.place(head) | Place::BOUNDARIES))
            .collect()
    })
}

/// The rule's passes between the others. What it writes is made `bare` first.
fn between(
    before: &[Pass],
    own: Lowered,
    after: &Built,
    bare: impl Fn(Symbol) -> Symbol,
    budget: Budget,
) -> Result<Lowered, TooLarge> {
    // Where stress is settled segment by segment, that needs no pass of its own.
    let (at_once, later) = match &after.passes[..] {
        [only] if only.machine.state_count() == 1 => (Some(&only.machine), &[][..]),
        passes => (None, passes),
    };
    let last = Transducer::homomorphism(&own.written, |symbol| {
        at_once.and_then(|machine| machine.apply(&[bare(symbol)])).unwrap_or(vec![bare(symbol)])
    });
    let whole = |passes: &[Pass]| {
        let mut passes = [before, passes].concat();
        passes
            .last_mut()
            .map(|pass| pass.machine.compose(&last, budget).map(|both| pass.machine = both))
            .transpose()?;
        Ok::<_, TooLarge>([&passes, later].concat())
    };
    let choosing = own.choosing.as_ref().map(|own| {
        whole(&own.passes).map(|passes| Choosing { passes, writer: before.len() + own.writer, ..*own })
    });
    Ok(Lowered {
        mechanism: Mechanism::Passes(whole(own.mechanism.passes())?.into()),
        choosing: choosing.transpose()?,
        written: after.written(),
        ..own
    })
}

/// The roles of bare segments: all that the parse, the rule in each of their places, and the settling make of them.
fn flattened(
    before: Option<&SegmentRoles>,
    own: &SegmentRoles,
    after: &SegmentRoles,
    segments: &Segments,
) -> SegmentRoles {
    let mut traits = FxHashMap::<Symbol, BTreeSet<(usize, Place, u32)>>::default();
    for (step, roles) in before.into_iter().chain([own, after]).enumerate() {
        for &(symbol, class) in &roles.classes {
            traits.entry(segments.bare(symbol)).or_default().insert((step, segments.place(symbol), class));
        }
    }
    let (mut traits, mut classes, mut changes) =
        (Vec::from_iter(traits), Numbering::default(), Numbering::default());
    traits.sort_unstable();
    let links = [own, after]
        .into_iter()
        .enumerate()
        .flat_map(|(step, roles)| roles.changes.iter().map(move |&link| (step, link)));
    let links: BTreeSet<_> = links
        .map(|(step, (change, from, to))| {
            (changes.number((step, change)), segments.bare(from), segments.bare(to))
        })
        .collect();
    SegmentRoles {
        classes: traits.into_iter().map(|(symbol, traits)| (symbol, classes.number(traits))).collect(),
        changes: links.into_iter().collect(),
        ..own.clone()
    }
}
