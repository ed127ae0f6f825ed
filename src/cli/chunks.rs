//! Cuts a stream into pieces that end between words. It hands over whatever has arrived, so that
//! a typed line is answered at once.

use super::files::reason;
use crate::limits;
use crate::text::Decoder;
use std::io::{ErrorKind, Read};

pub struct Chunks {
    reader: Box<dyn Read + Send>,
    decoder: Decoder,
    raw: Vec<u8>,
    /// Decoded text after the end of the last chunk.
    rest: Vec<u8>,
    /// The bytes after which a very long line may be cut.
    separators: &'static [u8],
    in_endless_word: bool,
    in_line: bool,
    ended: bool,
    pub bytes_read: usize,
}

impl Chunks {
    pub const READ_BYTES: usize = 128 * 1024;

    pub fn new(reader: Box<dyn Read + Send>, decoder: Decoder, words_fill_lines: bool) -> Chunks {
        let separators: &[u8] = if words_fill_lines { b"\n" } else { b"\n \t" };
        let (raw, rest) = (vec![0; Chunks::READ_BYTES], Vec::new());
        Chunks {
            reader,
            decoder,
            raw,
            rest,
            separators,
            in_endless_word: false,
            in_line: false,
            ended: false,
            bytes_read: 0,
        }
    }

    pub fn saw_byte_order_mark(&self) -> bool {
        self.decoder.saw_byte_order_mark()
    }

    /// Appends whatever can be read now. False at the end of the stream.
    pub fn read_more(&mut self, text: &mut Vec<u8>) -> Result<bool, String> {
        if self.ended {
            return Ok(false);
        }
        let length = loop {
            match self.reader.read(&mut self.raw) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => break outcome.map_err(|error| reason(&error)),
            }
        };
        self.ended = true;
        let length = length?;
        self.bytes_read += length;
        self.decoder.push(&self.raw[..length], length == 0, text).map_err(|fault| fault.to_string())?;
        self.ended = length == 0;
        Ok(!self.ended)
    }

    /// Replaces `chunk` by the next piece. False if there is none. The last line gets a line end.
    pub fn next(&mut self, chunk: &mut Vec<u8>) -> Result<bool, String> {
        chunk.clear();
        chunk.append(&mut self.rest);
        let end = loop {
            let searched = chunk.len();
            let more = self.read_more(chunk)?;
            if self.in_endless_word {
                let end = chunk.iter().position(|byte| self.separators.contains(byte));
                chunk.drain(..end.unwrap_or(chunk.len()));
                self.in_endless_word = end.is_none();
            }
            if !more {
                chunk.extend(
                    (self.in_line || !chunk.is_empty()).then_some(b'\n').filter(|_| !chunk.ends_with(b"\n")),
                );
                break chunk.len();
            }
            let fresh = chunk.get(searched..).unwrap_or_default();
            let between_words = || {
                fresh
                    .iter()
                    .rposition(|byte| self.separators.contains(byte))
                    .filter(|_| chunk.len() >= Chunks::READ_BYTES)
            };
            if let Some(at) = memchr::memrchr(b'\n', fresh).or_else(between_words) {
                break searched + at + 1;
            }
            // Enough of the word is passed on for it to be refused; the rest is dropped.
            if chunk.len() > limits::WORD_BYTES + 2 * Chunks::READ_BYTES {
                self.in_endless_word = true;
                break chunk.len();
            }
        };
        self.rest.extend(chunk.drain(end..));
        self.in_line = chunk.last().is_some_and(|&last| last != b'\n');
        Ok(!chunk.is_empty())
    }
}
