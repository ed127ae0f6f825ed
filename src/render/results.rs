//! Feature changes that land on another segment than was meant.

use super::diagnostic::Diagnostic;
use super::words::{counted, listed, quoted};
use crate::diagnostic::{Code, Span};
use crate::lint::{Aspect, Detour, FarNearest, NearestAdvice, OddResult, Oddity};

pub fn odd(span: Span, found: &OddResult) -> Diagnostic {
    let OddResult { rule, oddity, change: [source, result], others, example, output, .. } = found;
    let input = &example.input;
    let kind = match oddity {
        Oddity::Unnamed => "a segment that has no name".to_string(),
        Oddity::Outlandish => "an outlandish segment".to_string(),
        Oddity::LeftOverMark => format!("`{result}`, which the inventory lacks"),
    };
    let more = match oddity {
        _ if others.is_empty() => String::new(),
        Oddity::LeftOverMark => format!(", and also makes {}", listed(others.iter().map(quoted), "and")),
        _ => format!(", and {} like it", counted(others.len(), "other")),
    };
    let code = if *oddity == Oddity::Unnamed { Code::UnnamedSegment } else { Code::OutlandishSegment };
    let mut warning = Diagnostic::new(
        code,
        span,
        format!("rule `{rule}` makes {kind}, and it reaches the surface in `{input}`"),
    )
    .label(format!("turns `{source}` into `{result}`{more}"))
    .note(format!("`{input}` comes out as `{output}`"))
    .witness(vec![example.clone()]);
    if *oddity == Oddity::LeftOverMark {
        warning = warning.note(format!("a change keeps all the values that it does not name, and `{result}` needs its diacritic for one of them"));
    }
    with_advice(warning, found)
}

fn with_advice(mut warning: Diagnostic, found: &OddResult) -> Diagnostic {
    let mut ways = Vec::new();
    if let Some(inventory) = &found.inventory {
        ways.push(format!("if the language has no such word, list its segments: `{}`", inventory.shown));
        warning = warning.offering([inventory]);
    }
    match &found.nearest {
        Some(NearestAdvice::Gives { heading, output }) => {
            ways.push(format!("as `{}` it gives `{output}`", heading.shown));
            warning = warning.offering([heading]);
        }
        Some(NearestAdvice::Needs { heading, listing }) => {
            ways.push(format!("add `{}` to the inventory, and write `{}`", listing.shown, heading.shown));
            let title = format!("List `{}` and write `{}`", listing.shown, heading.shown);
            warning = warning.patching(title, [&listing.patches[..], &heading.patches].concat());
        }
        None => {}
    }
    let keep = if found.oddity == Oddity::Unnamed {
        "declare the segment"
    } else {
        "list the segment in the inventory"
    };
    ways.push(format!("change more features, narrow the target, or {keep}"));
    if found.is_open && found.inventory.is_none() {
        ways.push("list the language's segments in an `inventory` line, if it has no such word".to_string());
    }
    warning.help(ways.join(". Or "))
}

pub fn far_nearest(span: Span, FarNearest { rule, detours, listing }: &FarNearest) -> Diagnostic {
    let Detour { source, result, lacking, aspects } = &detours[0];
    let aspects = aspects.iter().map(|aspect| match aspect {
        Aspect::Voicing => "voicing",
        Aspect::Place => "place",
        Aspect::Manner => "manner",
    });
    let message =
        format!("rule `{rule}` turns `{source}` into `{result}`, because the inventory has no `{lacking}`");
    let mut warning = Diagnostic::new(Code::LikelyIntent, span, message)
        .label(format!("`nearest` also changes the {} of `{source}`", listed(aspects, "and")));
    if detours.len() > 1 {
        let others = detours[1..].iter().map(|other| {
            format!("`{}` into `{}` for want of `{}`", other.source, other.result, other.lacking)
        });
        warning = warning.note(format!("it also turns {}", listed(others, "and")));
    }
    let naming =
        format!("if `{result}` is meant, name it in a clause before the others: `{source} -> {result}`");
    match listing {
        Some(listing) => warning
            .help(format!("add `{}` to the inventory; {naming}", listing.shown))
            .patching(format!("List `{}`", listing.shown), listing.patches.clone()),
        None => warning.help(format!("take out `nearest`, or narrow the target; {naming}")),
    }
}
