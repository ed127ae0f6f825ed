//! Text that is read as it arrives.

use crate::text::Decoder;
use std::fmt;
use std::io::{self, Read};

/// The encoding of a file that is not UTF-8 or UTF-16.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    /// For text that is known to be UTF-8, so that no other encoding is looked for.
    pub const UTF_8: Encoding = Encoding(encoding_rs::UTF_8);

    /// From a name such as `windows-1252`, `latin-2` or `utf-16le`.
    pub fn named(name: &str) -> Option<Encoding> {
        let label = name.to_lowercase().replace("latin-", "latin").replace("macroman", "macintosh");
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Encoding)
    }
}

/// Words or a table of any length, read in bounded memory. UTF-8 and UTF-16 are recognised.
pub struct Stream<'a> {
    pub(super) name: String,
    pub(super) reader: io::Result<Box<dyn Read + Send + 'a>>,
    /// 0 if it is not known.
    pub(super) size: usize,
    encoding: Option<Encoding>,
    is_piped: bool,
    pub(super) is_typed: bool,
}

impl<'a> Stream<'a> {
    /// `name` is for messages. A reader that could not be opened is reported in its turn.
    pub fn new(name: &str, reader: io::Result<impl Read + Send + 'a>) -> Stream<'a> {
        let reader = reader.map(|reader| Box::new(reader) as _);
        Stream { name: name.to_string(), reader, size: 0, encoding: None, is_piped: false, is_typed: false }
    }

    /// Its length in bytes, by which progress is measured.
    pub fn size(self, size: usize) -> Self {
        Stream { size, ..self }
    }

    /// Holds unless the stream starts with a byte-order mark.
    pub fn encoding(self, encoding: Option<Encoding>) -> Self {
        Stream { encoding, ..self }
    }

    /// Whether the writer may wait for the answer to one line before it writes the next.
    pub fn piped(self, is_piped: bool) -> Self {
        Stream { is_piped, ..self }
    }

    /// Whether a person is typing it. A table of derivations then does not wait to be full.
    pub fn typed(self, is_typed: bool) -> Self {
        Stream { is_typed, ..self }
    }

    pub(super) fn decoder(&self) -> Decoder {
        let declared = self.encoding.or(self.is_typed.then_some(Encoding::UTF_8));
        let decoder = Decoder::new(declared.map(|encoding| encoding.0));
        if self.is_piped || self.is_typed { decoder.answering_lines() } else { decoder }
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Stream").field("name", &self.name).finish_non_exhaustive()
    }
}
