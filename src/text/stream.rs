//! Decoded text, as it arrives.

use super::{Decoder, NotText};
use std::io::{self, ErrorKind, Read};

/// Why a stream ends early.
#[derive(Debug, thiserror::Error)]
pub enum Unreadable {
    #[error(transparent)]
    Failed(#[from] io::Error),
    #[error(transparent)]
    NotText(#[from] NotText),
}

pub struct TextStream<R> {
    reader: R,
    decoder: Decoder,
    raw: Vec<u8>,
    /// The start of a character whose other bytes are still to come.
    unfinished: Vec<u8>,
    ended: bool,
    bytes_read: usize,
}

/// The most that is read at once.
pub const READ_BYTES: usize = 128 * 1024;

impl<R: Read> TextStream<R> {
    pub fn new(reader: R, decoder: Decoder) -> Self {
        TextStream::with_capacity(reader, decoder, READ_BYTES)
    }

    pub fn with_capacity(reader: R, decoder: Decoder, capacity: usize) -> Self {
        TextStream {
            reader,
            decoder,
            raw: vec![0; capacity],
            unfinished: Vec::new(),
            ended: false,
            bytes_read: 0,
        }
    }

    pub fn capacity(&self) -> usize {
        self.raw.len()
    }

    pub fn bytes_read(&self) -> usize {
        self.bytes_read
    }

    pub fn saw_byte_order_mark(&self) -> bool {
        self.decoder.saw_byte_order_mark()
    }

    /// Appends the whole characters that can be read now, also those before a fault. False at the
    /// end of the stream.
    pub fn read_more(&mut self, text: &mut Vec<u8>) -> Result<bool, Unreadable> {
        if std::mem::replace(&mut self.ended, true) {
            return Ok(false);
        }
        let start = text.len();
        text.append(&mut self.unfinished);
        let length = loop {
            match self.reader.read(&mut self.raw) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        self.bytes_read += length;
        self.decoder.push(&self.raw[..length], length == 0, text)?;
        self.ended = length == 0;
        if !self.ended {
            self.unfinished.extend(text.drain(text.len() - unfinished_length(&text[start..])..));
        }
        Ok(!self.ended)
    }
}

fn unfinished_length(text: &[u8]) -> usize {
    let is_unfinished = |&length: &usize| {
        std::str::from_utf8(&text[text.len() - length..]).is_err_and(|error| error.error_len().is_none())
    };
    (1..=text.len().min(3)).find(is_unfinished).unwrap_or(0)
}
