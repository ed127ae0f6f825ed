//! Angle brackets. Their characters may also be letters of a name, so they are found late.

use super::lines::Lexeme;
use super::raw::Raw;
use crate::diagnostic::Span;
use crate::limits;

pub const OPENING: [char; 4] = ['<', '⟨', '\u{2329}', '\u{3008}'];
pub const CLOSING: [char; 4] = ['>', '⟩', '\u{232a}', '\u{3009}'];

/// Cuts the brackets out of their words, if they pair up. Those that `is_letter` holds of stay.
pub fn with_angles<'a>(lexemes: &[Lexeme<'a>], is_letter: impl Fn(char) -> bool) -> Option<Vec<Lexeme<'a>>> {
    let is_angle = |c: char| (OPENING.contains(&c) || CLOSING.contains(&c)) && !is_letter(c);
    let (mut found, mut depth) = (Vec::new(), 0_usize);
    for &Lexeme { raw, mut text, mut span } in lexemes {
        while let Some((at, c)) =
            text.char_indices().find(|&(_, c)| matches!(raw, Raw::Word | Raw::Stray) && is_angle(c))
        {
            depth = if OPENING.contains(&c) { depth + 1 } else { depth.checked_sub(1)? };
            (depth <= limits::NESTING).then_some(())?;
            for (raw, length) in [(raw, at), (Raw::Angle, c.len_utf8())].into_iter().filter(|part| part.1 > 0)
            {
                found.push(Lexeme {
                    raw,
                    text: &text[..length],
                    span: Span { end: span.start + length, ..span },
                });
                (text, span.start) = (&text[length..], span.start + length);
            }
        }
        found.extend((!text.is_empty()).then_some(Lexeme { raw, text, span }));
    }
    (depth == 0).then_some(found)
}
