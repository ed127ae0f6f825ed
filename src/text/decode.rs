//! The one place where bytes become text. Output is UTF-8 without a byte-order mark.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a stream piece by piece. UTF-8 is passed on unchecked, for the consumer to validate.
pub struct Decoder {
    declared: Option<&'static Encoding>,
    stage: Stage,
    unify_newlines: bool,
    after_carriage_return: bool,
    marked: bool,
}

enum Stage {
    /// Too few bytes so far to tell the encoding.
    Sniffing(Vec<u8>),
    Utf8,
    Converting(encoding_rs::Decoder),
}

impl Decoder {
    /// `declared` holds unless the stream starts with a byte-order mark. CRLF and CR become LF.
    pub fn new(declared: Option<&'static Encoding>) -> Decoder {
        let stage = Stage::Sniffing(Vec::new());
        Decoder { declared, stage, unify_newlines: true, after_carriage_return: false, marked: false }
    }

    pub fn keeping_newlines(self) -> Decoder {
        Decoder { unify_newlines: false, ..self }
    }

    pub fn saw_byte_order_mark(&self) -> bool {
        self.marked
    }

    pub fn push(&mut self, bytes: &[u8], last: bool, text: &mut Vec<u8>) -> Result<(), String> {
        let start = text.len();
        match &mut self.stage {
            Stage::Sniffing(seen) => {
                seen.extend_from_slice(bytes);
                if !last
                    && seen.len() < 4
                    && (seen.first().is_none_or(|&b| b >= 0xef) || !seen.ends_with(b"\n"))
                {
                    return Ok(());
                }
                let seen = std::mem::take(seen);
                let (encoding, mark) = sniff(&seen, self.declared)?;
                self.marked = mark > 0;
                self.stage = match encoding == UTF_8 {
                    true => Stage::Utf8,
                    false => Stage::Converting(encoding.new_decoder_without_bom_handling()),
                };
                return self.push(&seen[mark..], last, text);
            }
            Stage::Utf8 => text.extend_from_slice(bytes),
            Stage::Converting(decoder) => {
                let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0);
                text.resize(start + room, 0);
                let (result, _, written) =
                    decoder.decode_to_utf8_without_replacement(bytes, &mut text[start..], last);
                text.truncate(start + written);
                if result != encoding_rs::DecoderResult::InputEmpty {
                    return Err(format!(
                        "it is not valid {}; save it again as UTF-8",
                        decoder.encoding().name()
                    ));
                }
            }
        }
        if self.unify_newlines {
            self.unify_newlines_from(start, text);
        }
        Ok(())
    }

    fn unify_newlines_from(&mut self, start: usize, text: &mut Vec<u8>) {
        if !self.after_carriage_return && memchr::memchr(b'\r', &text[start..]).is_none() {
            return;
        }
        let mut kept = start;
        for index in start..text.len() {
            let byte = text[index];
            text[kept] = if byte == b'\r' { b'\n' } else { byte };
            kept += usize::from(byte != b'\n' || !self.after_carriage_return);
            self.after_carriage_return = byte == b'\r';
        }
        text.truncate(kept);
    }
}

/// The encoding, and the length of its byte-order mark.
fn sniff(start: &[u8], declared: Option<&'static Encoding>) -> Result<(&'static Encoding, usize), String> {
    if start.starts_with(b"\xff\xfe\0\0") || start.starts_with(b"\0\0\xfe\xff") {
        return Err("it is saved as UTF-32; save it as UTF-8".to_string());
    }
    if start.starts_with(b"PK\x03\x04") || start.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err(
            "it is a spreadsheet, document or archive, not plain text; export it as CSV or text in UTF-8"
                .to_string(),
        );
    }
    if start.starts_with(b"\x1f\x8b") {
        return Err("it is compressed with gzip; unpack it first".to_string());
    }
    if let Some(found) = Encoding::for_bom(start).or(declared.map(|encoding| (encoding, 0))) {
        return Ok(found);
    }
    // Unmarked UTF-16 has zero bytes on one side of its code units; text in UTF-8 has none.
    let sample = &start[..start.len().min(4096)];
    let zeros = |side: usize| sample.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let dominates = |many: usize, few: usize| many * 10 > sample.len() && few * 8 < many;
    Ok(match (zeros(0), zeros(1)) {
        (even, odd) if dominates(odd, even) => (UTF_16LE, 0),
        (even, odd) if dominates(even, odd) => (UTF_16BE, 0),
        _ => (UTF_8, 0),
    })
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

/// A whole file as text with LF line ends. The error completes "cannot read FILE: …".
pub fn decode(bytes: &[u8], declared: Option<&'static Encoding>) -> Result<String, String> {
    let mut text = Vec::new();
    Decoder::new(declared).push(bytes, true, &mut text)?;
    String::from_utf8(text).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let line = memchr::memchr_iter(b'\n', valid).count() + 1;
        format!("on line {line}, {}; save the file as UTF-8", not_utf8(rest[0]))
    })
}
