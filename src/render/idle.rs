//! Why an item matches nothing, and why a rule changes nothing.

use super::diagnostic::Diagnostic;
use super::syllables::READING_STRESS;
use crate::diagnostic::{Code, Sources, Span};
use crate::lint::{Idle, NoMatch};
use crate::text::shortened;

pub fn no_match(why: &NoMatch) -> String {
    const NEVER_WRITTEN: &str = "is not in the inventory, and no earlier rule writes it";
    match why {
        NoMatch::Values => {
            "an unspecified feature matches neither `+` nor `-`, and symbols have no features".to_string()
        }
        NoMatch::Absent(segment) => format!("`{segment}` {NEVER_WRITTEN}"),
        NoMatch::Outsider(segment) => format!("`{segment}` would match, but it {NEVER_WRITTEN}"),
        NoMatch::OffTier => {
            "it is not on the rule's tier, and the rule sees nothing else; add it to the class after `on`"
                .to_string()
        }
        NoMatch::Stress => format!(
            "no segment here is stressed, and `ˈ` in a word is only a transparent mark; {READING_STRESS}"
        ),
        NoMatch::Place => "the `syllables` block never gives such a segment that place".to_string(),
        NoMatch::BeyondEdge => {
            "a rule sees one word, so nothing stands beyond `#`; to see the next word, write `phrasal` after \
             its name. Nothing stands beyond `##`, the edge of the phrase"
                .to_string()
        }
    }
}

pub fn item(span: Span, rule: &str, why: &NoMatch, sources: &Sources) -> Diagnostic {
    let written = shortened(sources.excerpt(span));
    let (message, label) = match why {
        NoMatch::Values | NoMatch::Outsider(_) | NoMatch::Stress | NoMatch::Place => {
            (format!("no segment is `{written}` when rule `{rule}` applies"), "this class is empty")
        }
        _ => (format!("in rule `{rule}`, `{written}` can match nothing"), "never matches"),
    };
    Diagnostic::new(Code::EmptyClass, span, message).label(label).help(no_match(why))
}

/// Adds the fix for a rule that looks beyond `#`. The warning points at the rule's name.
pub fn offering_phrasal(warning: Diagnostic, why: &Idle, sources: &Sources) -> Diagnostic {
    let name = warning.span;
    let heading = sources.excerpt(sources.rest_of_line(name)).split(':').next().unwrap_or_default();
    if matches!(why, Idle::Item(_, NoMatch::BeyondEdge)) && !heading.contains("phrasal") {
        warning.patching("Make the rule `phrasal`", vec![name.after().replaced_by(" phrasal")])
    } else {
        warning
    }
}

pub fn with_reason(warning: Diagnostic, why: &Idle, sources: &Sources) -> Diagnostic {
    match why {
        Idle::Item(span, why) => {
            let written = shortened(sources.excerpt(*span));
            let warning = warning.related(*span, "never matches");
            match why {
                NoMatch::Absent(_) => warning.help(no_match(why)),
                _ => warning.help(format!("nothing matches `{written}`: {}", no_match(why))),
            }
        }
        Idle::Symbols(symbols) => warning.help(format!(
            "it changes features, and the symbols {symbols} have none; name the output instead"
        )),
        Idle::WritesTheSame => warning.help("wherever it matches, it writes what is already there"),
        Idle::NoParse => warning.help(
            "see whether a parse can put its target in its environment; stress that is set outside a nucleus is lost",
        ),
        Idle::NoSite { has_exception, is_first } => {
            let exception = if *has_exception { ", or else `unless` takes that back" } else { "" };
            let earlier = if *is_first {
                ""
            } else {
                ", or else an earlier clause comes first; to make an exception, use `unless`"
            };
            warning.help(format!("no word has its target in its environment{exception}{earlier}"))
        }
        Idle::Clauses => warning.help("each of its clauses has a warning that says why"),
    }
}
