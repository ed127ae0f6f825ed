//! Tells a stream's encoding from its first bytes.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use rustc_hash::FxHashSet;

/// The encoding is told from this many bytes, and never from more.
pub const SAMPLE_BYTES: usize = 4096;

/// Why bytes are not text. Each completes "cannot read FILE: …".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NotText {
    #[error("it is saved as UTF-32; save it as UTF-8")]
    Utf32,
    #[error("it is a spreadsheet, document or archive, not plain text; export it as CSV or text in UTF-8")]
    Document,
    #[error("it is compressed with gzip; unpack it first")]
    Gzip,
    #[error("it is not valid {}; save it again as UTF-8", .0.name())]
    Malformed(&'static Encoding),
    #[error("on line {line}, {}; save the file as UTF-8", not_utf8(*.byte))]
    NotUtf8 { line: usize, byte: u8 },
}

/// Why a byte is not UTF-8, naming the code page that it most likely comes from.
pub fn not_utf8(byte: u8) -> String {
    let bytes = [byte];
    let (reading, _) = WINDOWS_1252.decode_without_bom_handling(&bytes);
    let reading = super::shortened(&reading);
    format!(
        "byte 0x{byte:02X} is not UTF-8: this looks like a legacy code page such as Windows-1252 (Latin-1), \
         where it is `{reading}`"
    )
}

/// The encoding, and the length of its byte-order mark.
pub fn sniff(
    sample: &[u8],
    declared: Option<&'static Encoding>,
) -> Result<(&'static Encoding, usize), NotText> {
    if sample.starts_with(b"\xff\xfe\0\0") || sample.starts_with(b"\0\0\xfe\xff") || is_utf32(sample) {
        return Err(NotText::Utf32);
    }
    if sample.starts_with(b"PK\x03\x04") || sample.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(NotText::Document);
    }
    if sample.starts_with(b"\x1f\x8b") {
        return Err(NotText::Gzip);
    }
    let unmarked = || (declared.or_else(|| unmarked_utf16(sample)).unwrap_or(UTF_8), 0);
    Ok(Encoding::for_bom(sample).unwrap_or_else(unmarked))
}

/// Whether a line with its line end could be the start of UTF-16, in which `0A` is half a line end.
pub fn may_be_utf16(line: &[u8]) -> bool {
    line.iter().any(|&byte| is_control(byte)) || (line.len() % 2 == 1 && std::str::from_utf8(line).is_err())
}

/// Text in UTF-8 has none of these bytes. In UTF-16 they are the upper halves of Latin, IPA, Greek,
/// Cyrillic and most other letters.
fn is_control(byte: u8) -> bool {
    byte < b' ' && !b"\t\n\r".contains(&byte)
}

fn is_utf32(sample: &[u8]) -> bool {
    let (units, _) = sample.as_chunks::<4>();
    let is_character = |code: u32| (1..0x20000).contains(&code);
    units.len() > 1
        && [u32::from_le_bytes, u32::from_be_bytes]
            .iter()
            .any(|code| units.iter().all(|&unit| is_character(code(unit))))
}

fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    let is_utf8 = std::str::from_utf8(sample).err().is_none_or(|error| error.error_len().is_none());
    if is_utf8 && !sample.iter().any(|&byte| is_control(byte)) {
        return None;
    }
    let (units, _) = sample.as_chunks::<2>();
    let likelihood = |upper: usize| {
        let count = |holds: &dyn Fn(u8, u8) -> bool| {
            units.iter().filter(|unit| holds(unit[upper], unit[1 - upper])).count()
        };
        let letters = count(&|upper, _| is_control(upper));
        let line_ends = count(&|upper, lower| upper == 0 && b"\n\r".contains(&lower));
        let is_alphabetic = letters * 5 > units.len() && letters >= units.len().min(2);
        // This tells other scripts. A stray zero in UTF-8 does not stand beside most line ends.
        let has_lines = line_ends * if is_utf8 { 2 } else { 8 } > count(&|_, lower| b"\n\r".contains(&lower));
        let blocks = units.iter().map(|unit| unit[upper]).collect::<FxHashSet<u8>>().len();
        (is_alphabetic || has_lines).then_some((line_ends, letters, std::cmp::Reverse(blocks)))
    };
    let readings = [(likelihood(0), UTF_16BE), (likelihood(1), UTF_16LE)];
    readings.into_iter().filter(|reading| reading.0.is_some()).max_by_key(|reading| reading.0).map(|r| r.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_is_known_without_a_mark_in_any_script() {
        for text in
            ["ʃəŋʃəŋ", "ʃəŋ\n", "привет", "АБВ\r\n", "a", "ɛ̃ɔ̃", "मामा\n", "ਪਾਣੀ\n", "上不中文\n", "Њ\n"]
        {
            for (encoding, bytes) in
                [(UTF_16LE, u16::to_le_bytes as fn(u16) -> _), (UTF_16BE, u16::to_be_bytes)]
            {
                let sample: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
                assert_eq!(sniff(&sample, None), Ok((encoding, 0)), "{text}");
            }
        }
    }

    #[test]
    fn a_stray_byte_does_not_make_utf16() {
        for sample in [&b"a\tb\tc\n"[..], b"\xe3\ta\n", b"tad\ndad\nad\0\nda\nta\nat\n", b"tada\x1b[A\n", b""]
        {
            assert_eq!(sniff(sample, None), Ok((UTF_8, 0)), "{sample:?}");
        }
    }

    #[test]
    fn utf32_is_named() {
        let sample: Vec<u8> = "ʃəŋ\n".chars().flat_map(|c| (c as u32).to_le_bytes()).collect();
        assert_eq!(sniff(&sample, None), Err(NotText::Utf32));
    }
}
