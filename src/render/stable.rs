//! Mistakes in a `stable` line, and the warning that a grammar lacks such a line.

use super::diagnostic::{Diagnostic, Heading};
use crate::diagnostic::{Code, Span};
use crate::fst::Direction;
use crate::lint::Stranded;
use crate::phonology::Suprasegmental;
use crate::resolve::mistake::BadStable;

pub fn bad_stable(it: Heading, found: &BadStable) -> Diagnostic {
    match found {
        BadStable::Subject(written) => it
            .says(format!("`{written}` cannot be stable; only `stress` and `tone` can"))
            .help("write a line such as `stable stress left` or `stable tone right`"),
        BadStable::Side(suprasegmental, written) => {
            let what = suprasegmental.keyword();
            it.says(format!("`{written}` is not a side to which {what} can move"))
                .help(format!("write `stable {what} left` or `stable {what} right`"))
        }
        BadStable::DoesNotFloat(Suprasegmental::Stress) => it
            .says("stress cannot be stable, because it does not float in this grammar")
            .help("add a `syllables` block, or the line `floating stress`"),
        BadStable::DoesNotFloat(Suprasegmental::Tone) => it
            .says("tone cannot be stable, because this grammar has no tones")
            .help("add the line `use tone`, which reads the accents as tones"),
        BadStable::NoVowels(suprasegmental) => it
            .says(format!("stable {} moves to a vowel, but this grammar does not say what a vowel is", suprasegmental.keyword()))
            .help("declare the feature `syllabic`, and make the vowels `[+syllabic]`"),
        BadStable::BothSides(suprasegmental, first) => it
            .says(format!("{} cannot move both to the left and to the right", suprasegmental.keyword()))
            .related(*first, "the other side")
            .help("keep one of the two `stable` lines; where a word has no vowel on that side, the other side is taken"),
    }
}

pub fn stranded(span: Span, found: &Stranded) -> Diagnostic {
    let Stranded { rule, example, before, after, line, mended, .. } = found;
    let what = found.suprasegmental.keyword();
    let host = if found.side == Direction::Left { "previous" } else { "next" };
    let narrower = match found.suprasegmental {
        Suprasegmental::Stress => "If the rule is only for unstressed vowels, put `-stress` in its target. ",
        Suprasegmental::Tone => "",
    };
    let message = format!("rule `{rule}` leaves a {what} without a vowel in `{}`", example.input);
    Diagnostic::new(Code::Stranded, span, message)
        .label(format!("turns `{before}` into `{after}`"))
        .help(format!(
            "to move the {what} to the {host} vowel, add the line `{}`; the rule then gives `{mended}`. \
             {narrower}If the result is meant as it is, add `allow stranded`",
            line.shown
        ))
        .patching(format!("Add `{}`", line.shown), line.patches.clone())
        .witness(vec![example.clone()])
}
