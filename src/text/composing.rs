//! Unicode's composed form, for text that is nearly in it already.

use unicode_normalization::char::{canonical_combining_class, compose};
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};

/// The first byte of U+0300. Nothing below that combines with what stands before it.
const FIRST_UNSTABLE_BYTE: u8 = 0xcc;

/// Whether composing can join `c` to an earlier character, move it, or replace it.
pub fn is_unstable(c: char) -> bool {
    c >= '\u{300}'
        && (canonical_combining_class(c) != 0 || is_nfc_quick([c].into_iter()) != IsNormalized::Yes)
}

/// Whether Unicode has one character for the last of `letter` with this accent.
pub fn composes(letter: &str, accent: char) -> bool {
    is_unstable(accent) && letter.nfc().last().and_then(|last| compose(last, accent)).is_some()
}

/// Brings the bytes from `start` on into NFC, but for those that are not UTF-8. Only letters with an accent after them are looked at.
pub fn compose_from(bytes: &mut Vec<u8>, start: usize) {
    let mut composed = Vec::with_capacity(bytes.len() - start);
    let mut rest = &bytes[start..];
    while !rest.is_empty() {
        let valid = simdutf8::compat::from_utf8(rest)
            .or_else(|error| simdutf8::compat::from_utf8(&rest[..error.valid_up_to()]));
        let (text, after) = (valid.unwrap_or_default(), &rest[valid.map_or(0, str::len)..]);
        push_composed(text, &mut composed);
        composed.extend(after.first());
        rest = after.get(1..).unwrap_or_default();
    }
    bytes.splice(start.., composed);
}

fn push_composed(text: &str, composed: &mut Vec<u8>) {
    let (mut copied, mut at) = (0, 0);
    while let Some(found) = text.as_bytes()[at..].iter().position(|&byte| byte >= FIRST_UNSTABLE_BYTE) {
        let (before, rest) = text.split_at(at + found);
        let accents = rest.find(|c| !is_unstable(c)).unwrap_or(rest.len());
        at = before.len() + accents.max(rest.ceil_char_boundary(1));
        let letter = before.char_indices().next_back().map_or(0, |(offset, _)| offset);
        if accents > 0 {
            composed.extend_from_slice(&text.as_bytes()[copied..letter]);
            text[letter..at]
                .nfc()
                .for_each(|c| composed.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()));
            copied = at;
        }
    }
    composed.extend_from_slice(&text.as_bytes()[copied..]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_gives_what_normalising_the_whole_text_gives() {
        let mut random = fastrand::Rng::with_seed(0);
        let characters = [
            'e', 'é', 'ɑ', '\n', '\u{301}', '\u{303}', '\u{323}', '\u{1100}', '\u{1161}', 'क', '\u{958}', 'ж',
        ];
        for _ in 0..2_000 {
            let text: String = (0..random.usize(..8)).filter_map(|_| random.choice(characters)).collect();
            let mut bytes = text.clone().into_bytes();
            compose_from(&mut bytes, 0);
            assert_eq!(String::from_utf8(bytes).unwrap(), text.nfc().collect::<String>());
        }
    }
}
