//! The one place where bytes become text. Output is UTF-8 without a byte-order mark, and does not
//! depend on the pieces in which the bytes arrive.

use super::encoding::{NotText, SAMPLE_BYTES, may_be_utf16, sniff};
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16LE};

/// Decodes a stream piece by piece. UTF-8 is passed on unchecked, for the consumer to validate.
pub struct Decoder {
    declared: Option<&'static Encoding>,
    stage: Stage,
    unify_newlines: bool,
    answers_lines: bool,
    after_carriage_return: bool,
    marked: bool,
}

enum Stage {
    /// Too few bytes so far to tell the encoding.
    Sniffing(Vec<u8>),
    /// The first byte was a line end, and is passed on. A zero next makes it one of UTF-16.
    AfterBlankLine,
    Utf8,
    Converting(encoding_rs::Decoder),
}

impl Stage {
    fn reading(encoding: &'static Encoding) -> Stage {
        if encoding == UTF_8 {
            Stage::Utf8
        } else {
            Stage::Converting(encoding.new_decoder_without_bom_handling())
        }
    }
}

impl Decoder {
    /// `declared` holds unless the stream starts with a byte-order mark. CRLF and CR become LF.
    pub fn new(declared: Option<&'static Encoding>) -> Decoder {
        Decoder {
            declared,
            stage: Stage::Sniffing(Vec::new()),
            unify_newlines: true,
            answers_lines: false,
            after_carriage_return: false,
            marked: false,
        }
    }

    pub fn keeping_newlines(self) -> Decoder {
        Decoder { unify_newlines: false, ..self }
    }

    /// For a writer that may wait for an answer to its first line: that line settles the encoding,
    /// unless it looks like UTF-16.
    pub fn answering_lines(self) -> Decoder {
        Decoder { answers_lines: true, ..self }
    }

    pub fn saw_byte_order_mark(&self) -> bool {
        self.marked
    }

    /// On an error, `text` still gains all that precedes the fault.
    pub fn push(&mut self, bytes: &[u8], last: bool, text: &mut Vec<u8>) -> Result<(), NotText> {
        let start = text.len();
        let outcome = self.convert(bytes, last, text);
        if self.unify_newlines {
            self.unify_newlines_from(start, text);
        }
        outcome
    }

    fn convert(&mut self, bytes: &[u8], last: bool, text: &mut Vec<u8>) -> Result<(), NotText> {
        match (&mut self.stage, bytes) {
            (Stage::Sniffing(seen), [b'\n', rest @ ..])
                if seen.is_empty() && self.answers_lines && self.declared.is_none() =>
            {
                text.push(b'\n');
                self.stage = Stage::AfterBlankLine;
                self.convert(rest, last, text)
            }
            (Stage::Sniffing(seen), _) => {
                let (head, rest) = bytes.split_at(bytes.len().min(SAMPLE_BYTES - seen.len()));
                let seen = [seen, head].concat();
                let Some(sample) = self.sample(&seen, last) else {
                    self.stage = Stage::Sniffing(seen);
                    return Ok(());
                };
                let (encoding, mark) = sniff(sample, self.declared)?;
                (self.stage, self.marked) = (Stage::reading(encoding), mark > 0);
                self.convert(&seen[mark..], false, text)?;
                self.convert(rest, last, text)
            }
            (Stage::AfterBlankLine, []) => Ok(()),
            (Stage::AfterBlankLine, [first, rest @ ..]) => {
                self.stage = Stage::reading(if *first == 0 { UTF_16LE } else { UTF_8 });
                self.convert(if *first == 0 { rest } else { bytes }, last, text)
            }
            (Stage::Utf8, _) => {
                text.extend_from_slice(bytes);
                Ok(())
            }
            (Stage::Converting(decoder), _) => {
                let start = text.len();
                let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len()).unwrap_or(0);
                text.resize(start + room, 0);
                let (result, _, written) =
                    decoder.decode_to_utf8_without_replacement(bytes, &mut text[start..], last);
                text.truncate(start + written);
                if result == DecoderResult::InputEmpty {
                    Ok(())
                } else {
                    Err(NotText::Malformed(decoder.encoding()))
                }
            }
        }
    }

    /// The bytes that settle the encoding, once they have all been seen.
    fn sample<'a>(&self, seen: &'a [u8], last: bool) -> Option<&'a [u8]> {
        let is_line_end = |at: &usize| seen[*at] == b'\n' || (seen[*at] == b'\r' && *at > 0);
        let first_line = (0..seen.len()).find(is_line_end).map(|end| &seen[..=end]);
        let is_enough = |line: &&[u8]| {
            self.answers_lines
                && (self.declared.is_some() || Encoding::for_bom(line).is_some() || !may_be_utf16(line))
        };
        first_line.filter(is_enough).or((last || seen.len() == SAMPLE_BYTES).then_some(seen))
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

/// A whole file as text with LF line ends.
pub fn decode(bytes: &[u8], declared: Option<&'static Encoding>) -> Result<String, NotText> {
    let mut text = Vec::new();
    Decoder::new(declared).push(bytes, true, &mut text)?;
    text.shrink_to_fit();
    String::from_utf8(text).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        NotText::NotUtf8 { line: memchr::memchr_iter(b'\n', valid).count() + 1, byte: rest[0] }
    })
}
