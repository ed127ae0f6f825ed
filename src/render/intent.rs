//! Rules whose outputs show that they say less than a textbook's do.

use super::diagnostic::Diagnostic;
use super::words::as_sentence;
use crate::diagnostic::{Code, Span};
use crate::lint::{Mend, MendEdit, Miss, SeveralStresses};

pub fn several_stresses(span: Span, found: &SeveralStresses) -> Diagnostic {
    let SeveralStresses { rule, parentheses, form, output, disjunctive_output, heading } = found;
    let message =
        format!("rule `{rule}` stresses more than one vowel of a word: it turns `{form}` into `{output}`");
    Diagnostic::new(Code::LikelyIntent, span, message)
        .related(*parentheses, "the rule applies both with this part and without it")
        .help(format!(
            "as in SPE, `{}` applies only the longest expansion that fits, and gives `{disjunctive_output}`; for \
             several stresses, write an environment for each, with `|` between them",
            heading.shown
        ))
        .offering([heading])
}

pub fn mend(span: Span, found: &Mend) -> Diagnostic {
    let Mend { rule, edit, patches, test, input, before, after, miss } = found;
    let message = match miss {
        Some(Miss { source, result, expected }) => {
            format!("rule `{rule}` turns `{source}` into `{result}`, where a test expects `{expected}`")
        }
        None => {
            format!("rule `{rule}` may be why \"{input}\" gives \"{before}\", which a test does not expect")
        }
    };
    let reason = match edit {
        MendEdit::Values(_) | MendEdit::Adjustment(_) | MendEdit::Inventory { heading: Some(_), .. } => {
            "a feature change sets just the values that it names, and phonc fills in no redundant ones"
        }
        MendEdit::Inventory { .. } => "of two spellings with the same features, the inventory's is written",
        MendEdit::Mode(_) => {
            "a rule applies to all its sites at once, unless `ltr` or `rtl` lets it see its own output"
        }
    };
    let action = action(edit);
    Diagnostic::new(Code::LikelyIntent, span, message)
        .related(*test, "the expected form")
        .note(reason)
        .help(format!("{action}; \"{input}\" then gives \"{after}\""))
        .patching(as_sentence(&action), patches.clone())
}

fn action(edit: &MendEdit) -> String {
    match edit {
        MendEdit::Values(text) | MendEdit::Mode(text) => format!("write `{text}`"),
        MendEdit::Adjustment(rule) => format!("add `{rule}` after it"),
        MendEdit::Inventory { listing, is_new, heading } => {
            let listing = listing.iter().map(|segments| {
                if *is_new {
                    format!("add the line `{segments}`")
                } else {
                    format!("add `{segments}` to the inventory")
                }
            });
            let heading = heading.iter().map(|heading| format!("write `{heading}`"));
            listing.chain(heading).collect::<Vec<_>>().join(" and ")
        }
    }
}
