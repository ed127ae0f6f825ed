//! Mistakes in a `stable` line.

use super::diagnostic::{Diagnostic, Heading};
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
