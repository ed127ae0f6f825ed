//! The rows of a stream. A row is given out only when nothing that follows can change it.

use super::scan::{Halt, read_row};
use super::{Delimiter, Row, RowFault, SAMPLE_BYTES};
use crate::text::{TextStream, Unreadable, not_utf8};
use std::io::Read;

#[derive(Debug, thiserror::Error)]
pub enum StreamFault {
    #[error(transparent)]
    Unreadable(#[from] Unreadable),
    #[error("{}", not_utf8(*.0))]
    NotUtf8(u8),
    #[error(transparent)]
    Row(#[from] RowFault),
}

pub struct RowStream<R> {
    source: TextStream<R>,
    /// Text that has arrived and is in no row yet.
    pending: String,
    /// The most cells that a row has had.
    width: usize,
    is_whole: bool,
    /// Reported once the rows before it are given out.
    fault: Option<StreamFault>,
}

impl<R: Read> RowStream<R> {
    pub fn new(source: TextStream<R>) -> Self {
        RowStream { source, pending: String::new(), width: 0, is_whole: false, fault: None }
    }

    pub fn saw_byte_order_mark(&self) -> bool {
        self.source.saw_byte_order_mark()
    }

    fn fill(&mut self, length: usize) {
        let mut fresh = Vec::new();
        while self.pending.len() < length && !self.is_whole && self.fault.is_none() {
            fresh.clear();
            let more = self.source.read_more(&mut fresh);
            let valid = simdutf8::compat::from_utf8(&fresh)
                .unwrap_or_else(|_| fresh.utf8_chunks().next().map_or("", |part| part.valid()));
            self.pending += valid;
            match (fresh.get(valid.len()), more) {
                (Some(&byte), _) => self.fault = Some(StreamFault::NotUtf8(byte)),
                (None, Err(fault)) => self.fault = Some(fault.into()),
                (None, Ok(more)) => self.is_whole = !more,
            }
        }
    }

    /// The start of the text, before any row is taken.
    pub fn sample(&mut self) -> Result<&str, StreamFault> {
        self.fill(SAMPLE_BYTES);
        match self.fault.take_if(|_| self.pending.len() < SAMPLE_BYTES) {
            Some(fault) => Err(fault),
            None => Ok(&self.pending[..self.pending.floor_char_boundary(SAMPLE_BYTES)]),
        }
    }

    /// Visits some more rows, each with the text that its spans refer to. False when all are done.
    pub fn visit_some(
        &mut self,
        delimiter: Delimiter,
        mut visit: impl FnMut(&Row, &str),
    ) -> Result<bool, StreamFault> {
        // Doubling keeps the time linear when a quote makes one row wait for many reads.
        self.fill(2 * self.pending.len() + 1);
        let mut done = 0;
        while done < self.pending.len() {
            match read_row(&self.pending, done, delimiter, &mut self.width, self.is_whole) {
                Ok(row) => {
                    visit(&row, &self.pending);
                    done = row.span.end;
                }
                Err(Halt::NeedsMore) => break,
                Err(Halt::Fault(fault)) => return Err(fault.into()),
            }
        }
        self.pending.drain(..done);
        self.fault.take().map_or(Ok(!self.is_whole), Err)
    }
}
