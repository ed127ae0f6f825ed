//! Text that probably says something else than was meant.

use super::diagnostic::{Diagnostic, Heading};
use super::syllables::READING_STRESS;
use super::words::{describe, listed, quoted};
use crate::resolve::mistake::{Doubt, Reading};
use crate::text::shortened_to;

/// A clause or heading is quoted whole, to be pasted, unless it is longer than this.
const LONGEST_QUOTED: usize = 300;

pub fn doubt(it: Heading, doubt: &Doubt) -> Diagnostic {
    let (message, help) = message_and_help(doubt);
    with_fixes(it.says(message).help(help), doubt)
}

/// The error with the doubt's help and fixes in the place of its own.
pub fn explained(mut error: Diagnostic, doubt: &Doubt) -> Diagnostic {
    let (message, help) = message_and_help(doubt);
    // The error would quote a name that looks just like the right one.
    if matches!(doubt.reading, Reading::Unseen(_)) {
        error.message = message;
    }
    error.guesses.clear();
    with_fixes(error.help(help), doubt)
}

fn with_fixes(mut diagnostic: Diagnostic, doubt: &Doubt) -> Diagnostic {
    for suggestion in &doubt.suggestions {
        let patches = suggestion.patches.clone();
        diagnostic = match &doubt.reading {
            Reading::Unseen(_) => diagnostic.patching("Delete it", patches),
            Reading::JoinedClause(_) if suggestion.shown.trim().is_empty() => {
                diagnostic.patching("Indent it", patches)
            }
            _ => diagnostic.offering([suggestion]),
        };
    }
    diagnostic
}

fn message_and_help(Doubt { written, meant, reading, .. }: &Doubt) -> (String, String) {
    let meant = shortened_to(&meant.replace('\n', " "), LONGEST_QUOTED);
    match reading {
        Reading::TwoItems(apart) => (
            format!("`{written}` is two segments, one after the other"),
            format!("for one segment with these values, write `{meant}`; for two, `{apart}`"),
        ),
        Reading::AfterSyllable(apart) => (
            format!("`{written}` is a syllable, and then a segment"),
            format!("for a syllable with these values, write `{meant}`; for the two, `{apart}`"),
        ),
        Reading::TwoLetters(apart) => (
            format!("`{written}` is two segments, one after the other"),
            format!("for one segment, write `{meant}` with a tie bar; for two, `{apart}`"),
        ),
        Reading::OneMember => (
            format!("`{written}` has one member, which is a string of several segments"),
            format!("for any one of them, write `{meant}`; for the string, end it with a comma"),
        ),
        Reading::OneString(target) => (
            format!("`{written}` rewrites one string, and none of its segments alone"),
            format!("for each of them, write `{meant}`; for the string, make the target `{{{target},}}`"),
        ),
        Reading::Remark { headings, comment } => {
            let comment = shortened_to(comment, LONGEST_QUOTED);
            let headings: Vec<String> =
                headings.iter().map(|heading| quoted(shortened_to(heading, LONGEST_QUOTED))).collect();
            let help = if headings.is_empty() {
                format!(
                    "if `{written}` is a remark, make it a comment: `{comment}`; if it is segments, put spaces between them"
                )
            } else {
                format!(
                    "to make the rule apply so, take out `{written}` and start the rule {}; for a mere remark, write a \
                     comment: `{comment}`",
                    listed(headings, "or")
                )
            };
            (format!("`{written}` is read as a string of segments, and not as a remark"), help)
        }
        Reading::SpacedName => {
            (format!("`{written}` is several words"), format!("a rule's name is one word: write `{meant}`"))
        }
        Reading::JoinedClause(rule) => (
            format!("this line has no name, so it is a further clause of rule `{rule}`"),
            format!(
                "the clauses of a rule apply together, in one scan. For a rule that applies after `{rule}`, start the \
                 line with `{meant}`; for a clause, indent it"
            ),
        ),
        Reading::ExceptionInComment => (
            format!("`{written}` is a comment, and makes no exception"),
            format!("for an exception, write `{meant}`; for a comment, add a word to it"),
        ),
        Reading::Indices { as_counts: Some(counts) } => (
            format!("the subscript in `{written}` is a count: at least that many in a row"),
            format!(
                "if the subscripts only number the segments, write `{meant}`; for counts, `{}`",
                shortened_to(counts, LONGEST_QUOTED)
            ),
        ),
        Reading::Indices { as_counts: None } => {
            let example = if meant.is_empty() {
                "as in `V$1 C -> $1 $1`".to_string()
            } else {
                format!("so write `{meant}`")
            };
            (
                format!("`{written}` has indices"),
                format!(
                    "a segment needs a number only if it is used again, and gets one with `$1` or `$2`, {example}"
                ),
            )
        }
        Reading::NumberedTerms => {
            let help = if meant.is_empty() {
                "to copy or move a segment, capture it: `C$1 V$2 -> $2 $1`. Each capture is one segment, and `#` and \
                 starred items stand only in the environment. So reduplication is an insertion, with a clause for each \
                 shape that is copied: `∅ -> $1 $2 / # C$1 V$2 []* _ #`"
                    .to_string()
            } else {
                format!("to copy or move a segment, capture it with `$`: `{meant}`")
            };
            (format!("`{written}` refers to the target's items by number"), help)
        }
        Reading::ToneLetters { has_tones, is_valid } => {
            let library = if *has_tones { "" } else { "add `use tone` and " };
            let otherwise =
                if *is_valid { "for the liquids, `Liquid`" } else { "a class of that name must be declared" };
            (
                format!("`{written}` is the class of liquids, and not a low tone"),
                format!("a tone is a feature of its vowel, so {library}write `{meant}`; {otherwise}"),
            )
        }
        Reading::AddedTone { kept, added } => (
            format!("`{written}` adds {added} to a vowel that keeps its {kept}, which makes a falling tone"),
            format!("to replace the tone, write `{meant}`; for the fall, put `+{kept}` in the output too"),
        ),
        Reading::MarkOnly { feature, is_plus, plain, marked } => {
            let verdict = if *is_plus { "does not match" } else { "also matches" };
            let instead = if meant.is_empty() {
                "name the segments that are meant".to_string()
            } else {
                format!("for the textbook's class, write `{meant}`")
            };
            (
                format!(
                    "`{written}` {verdict} plain `{plain}`: `{feature}` is the feature of the mark `{marked}`"
                ),
                format!("{instead}; if the mark is meant, list a segment that has it in an `inventory` line"),
            )
        }
        Reading::Nothing => (
            format!("`{written}` is read as a sound or a string of sounds, and not as nothing"),
            "for nothing, write `∅` (U+2205) or `0`; for a sound, put it in quotes".to_string(),
        ),
        Reading::Unseen(character) => (
            format!("{} stands here, and most fonts do not show it", describe(*character)),
            "such characters come along when text is pasted from a PDF or an old phonetic font; delete it, or type the \
             letter that it stood for"
                .to_string(),
        ),
        Reading::WordEdge => (
            format!("this rule sees one word at a time, so `{written}` is any word's edge"),
            format!("for the edge of the phrase, start it `{meant}`; for the word's, write `#`"),
        ),
        Reading::UnseenStress(rule) => (
            format!(
                "rule `{rule}` asks for the feature `stress`, but the stress mark in {written} is only a transparent mark"
            ),
            READING_STRESS.to_string(),
        ),
        Reading::Letters => (
            format!("`{written}` is read as a string of segments"),
            format!(
                "a feature needs brackets and a sign: `{meant}`; for the string, put spaces between its letters"
            ),
        ),
        Reading::Marked { base, values } => (
            format!("in the IPA, `{written}` is `{base}` with {values}"),
            format!(
                "if `{meant}` is meant, write that, or add `use americanist`; to keep this reading, declare it: `segment \
                 {written} = {base} {values}`"
            ),
        ),
    }
}
