//! A feature change that lands on an unnamed or outlandish segment.

use super::diagnostic::Diagnostic;
use super::words::counted;
use crate::diagnostic::{Code, Span};
use crate::lint::OddResult;

pub fn odd(
    span: Span,
    OddResult { rule, is_unnamed, change: [source, result], others, example, output, nearest }: &OddResult,
) -> Diagnostic {
    let (code, kind, keep) = match is_unnamed {
        true => (Code::UnnamedSegment, "a segment that has no name", "declare the segment"),
        false => (Code::OutlandishSegment, "an outlandish segment", "list the segment in the inventory"),
    };
    let (input, more) = (
        &example.input,
        if *others > 0 { format!(", and {} like it", counted(*others, "other")) } else { String::new() },
    );
    let nearest =
        nearest.as_ref().map(|output| format!("as `rule {rule} nearest:` it gives `{output}`. Or "));
    Diagnostic::new(
        code,
        span,
        format!("rule `{rule}` makes {kind}, and it reaches the surface in `{input}`"),
    )
    .label(format!("turns `{source}` into `{result}`{more}"))
    .note(format!("`{input}` comes out as `{output}`"))
    .help(format!("{}change more features, narrow the target, or {keep}", nearest.unwrap_or_default()))
    .witness(vec![example.clone()])
}
