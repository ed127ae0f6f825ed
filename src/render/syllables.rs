//! Mistakes about syllables and stress.

use super::diagnostic::{Diagnostic, Heading};
use crate::phonology::{Stress, SyllableMarks};
use crate::resolve::mistake::BadSyllables;

pub const NEEDS_BLOCK: &str = "this needs a `syllables` block, which says how words are parsed: `syllables:`, and under it \
     lines such as `nucleus V`, `onset C` and `coda C`";
pub const LONE_STRESS: &str = "a stress mark has no syllable after it";
pub const LONE_STRESS_HELP: &str =
    "it stands before the syllable that it stresses, and that needs a `nucleus`";
pub const READING_STRESS: &str =
    "to have `ˈ` and `ˌ` read as stress, add a `syllables` block; or mark stress with an acute: `á`";

pub fn unseen_stress() -> String {
    format!(
        "a rule asks for the feature `stress`, but the stress marks in these words are only transparent marks; {READING_STRESS}"
    )
}

pub fn bad_syllables(it: Heading, found: &BadSyllables) -> Diagnostic {
    match found {
        BadSyllables::SecondBlock(first) => it
            .says("a grammar has one `syllables` block")
            .related(*first, "the first")
            .help("it holds for all the rules, wherever it stands; list the alternatives in it: `onset {C, s C}`"),
        BadSyllables::SecondLine(keyword, first) => it
            .says(format!("the `syllables` block has two `{keyword}` lines"))
            .related(*first, "the first")
            .help(format!("list the alternatives in one: `{keyword} {{…, …}}`")),
        BadSyllables::NoNucleus => it.says("the `syllables` block has no `nucleus` line").help("add it, for example `nucleus V`"),
        BadSyllables::EmptyNucleus => it
            .says("this nucleus can be empty")
            .help("a nucleus has at least one segment, its head: write `V (V)`, and not `(V) (V)` or `V*`"),
        BadSyllables::Circular => it
            .says("the `syllables` block cannot ask about syllables")
            .label("this is known only after the parse")
            .help("describe the parts by their segments; `σ`, `.` and `[+coda]` are for rules"),
        BadSyllables::StressInBlock => it
            .says("the `syllables` block cannot ask about stress")
            .help("stress is placed after the parse; let a rule ask for it: `[σ +stress]`"),
        BadSyllables::MarkInBlock => it
            .says("the `syllables` block cannot name a transparent mark")
            .help("the parse skips such marks; for one that no onset, nucleus or coda crosses, add a line such as `barrier \"=\"`"),
        BadSyllables::NoBarrier(name) if SyllableMarks::NAMES[1..].contains(&name.as_str()) => it
            .says(format!("the stress mark `{name}` cannot be a barrier"))
            .help("write `barrier \".\"`; a stress mark before an onset then counts as a dot"),
        BadSyllables::NoBarrier(name) => it
            .says(format!("`{name}` cannot be a barrier, because it is not a transparent mark"))
            .help(format!("a barrier is a mark between segments, such as `.` or `=`; declare one with `transparent \"{name}\"`")),
        BadSyllables::EdgeInBlock => it
            .says("`#` cannot stand here")
            .help("it can start an onset, and end a nucleus, a coda or a rhyme: `coda {C, C s #}`"),
        BadSyllables::PositionSet => it
            .says("`onset`, `nucleus`, `coda`, `stray` and `heavy` cannot be set")
            .label("this follows from the parse")
            .help("words are parsed again after every rule; to move a segment, change the segments or the `syllables` block"),
        BadSyllables::BoundaryRewritten => it
            .says("`.` cannot be part of a target or an output")
            .help("boundaries follow from the parse; put it in the environment: `/ _ .`"),
        BadSyllables::SyllableNotAlone => it
            .says("as a target, `σ` stands alone")
            .help("move the rest into the environment: `σ -> [+stress] / _ σ #`"),
        BadSyllables::SyllableOnTier => it
            .says("a tier rule cannot have `σ` as its target")
            .help("leave out `on …`; a rule that asks only for `σ` goes from syllable to syllable already"),
        BadSyllables::SyllableWritten => it
            .says("`σ` cannot be written")
            .help("syllables follow from the parse; name the segments to write, as in `∅ -> ə / [+stray] _`"),
        BadSyllables::SyllableReplaced => it
            .says("a syllable can only be deleted, or have its head changed")
            .help("write `∅`, or values such as `[+stress]`; to replace a vowel, make `[+nucleus]` the target"),
        BadSyllables::StressMark(stress) => {
            let values = if *stress == Stress::Primary { "+stress" } else { "+stress +secondary" };
            it.says("with a `syllables` block, stress is a feature, and no rule meets its mark")
                .help(format!("write `[σ {values}]` for the syllable, or `[{values}]` for its head"))
        }
        BadSyllables::LoneStress => it.says(LONE_STRESS).help(LONE_STRESS_HELP),
    }
}
