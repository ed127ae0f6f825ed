//! What can be written in the place of a non-local rule, and what that would change.

use super::diagnostic::Remedy;
use super::words::{block, listed, or_empty_word};
use crate::diagnostic::{Sources, Span};
use crate::lint::{Cause, Change, Repair, RepairKind, Shift};
use crate::phonology::Reach;
use crate::text::shortened;

/// The edits that take the causes away.
fn edits(removed: &[(Cause, String)], sources: &Sources) -> String {
    let edit = |(cause, new): &(Cause, String)| {
        let (old, new) =
            (shortened(sources.excerpt(cause.span())), shortened(new.trim().trim_start_matches("cnd ")));
        match cause {
            Cause::Star(_) => format!("with `{new}` for `{old}`"),
            Cause::Tier(_) => format!("without `on {old}`"),
            Cause::Selection(_, modifier) => format!("without `{}`", modifier.keyword()),
            Cause::Mode { .. } => format!("as `{new}`"),
            Cause::Terminators(_) => format!("with `trm []` and `cnd {new}`"),
            Cause::Overlap(_) | Cause::Otherwise(_) | Cause::Syllable(_) => format!("written as `{new}`"),
        }
    };
    let mut edits: Vec<String> = removed.iter().map(edit).collect();
    edits.dedup();
    listed(edits, "and")
}

fn shift(Shift { input, before, after }: &Shift) -> String {
    let [input, before, after] = [input, before, after].map(|form| or_empty_word(form));
    format!("`{input}` would give `{after}`, not `{before}`")
}

/// Without an inventory, words can hold segments that no proof covers.
fn covered(reach: Reach) -> &'static str {
    if reach == Reach::Open { " for the declared segments" } else { "" }
}

pub fn on_tier(text: &str, reach: Reach) -> String {
    format!("this is the same rule{}, written on its tier:\n{}", covered(reach), block(text))
}

/// For the help of a warning.
pub fn offer(Repair { kind, text, change }: &Repair, reach: Reach, sources: &Sources) -> String {
    let (removed, verdict) = match kind {
        RepairKind::OnTier(_) => {
            return on_tier(text, reach);
        }
        RepairKind::Split => {
            return format!("these two rules do just the same{}:\n{}", covered(reach), block(text));
        }
        RepairKind::Local(removed, verdict) => (edits(removed, sources), verdict),
    };
    match change {
        Change::None | Change::Hidden => {
            format!("{removed} it is {verdict}, and no output changes{}.", covered(reach))
        }
        Change::Word(word) => {
            format!("{removed} it is {verdict}, but {} (no shorter word changes).", shift(word))
        }
        Change::Form(form) => {
            format!("{removed} it is {verdict}, but at this rule {} (no shorter form changes).", shift(form))
        }
    }
}

/// For an editor. `rule` is the text that it replaces.
pub fn remedy(Repair { kind, text, change }: &Repair, rule: Span, reach: Reach, sources: &Sources) -> Remedy {
    let action = match kind {
        RepairKind::OnTier(class) => format!("Write the rule on the tier {}", shortened(class)),
        RepairKind::Split => "Split the rule into one from each end".to_string(),
        RepairKind::Local(removed, _) => format!("Make the rule local, {}", edits(removed, sources)),
    };
    let effect = match change {
        Change::None | Change::Hidden => format!("no output changes{}", covered(reach)),
        Change::Word(word) => shift(word),
        Change::Form(form) => format!("at this rule {}", shift(form)),
    };
    let keeps_outputs = matches!(change, Change::None | Change::Hidden);
    Remedy { title: format!("{action} ({effect})"), span: rule, text: text.clone(), keeps_outputs }
}
