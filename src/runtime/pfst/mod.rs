//! The `.pfst` file: a plan with its cascade. `docs/formats.md` gives the layout.

mod read;
mod write;

pub use read::read;
pub use write::{write, write_within};

/// Like PNG's: not text, and damaged by any conversion of line ends.
const MAGIC: &[u8; 8] = b"\x89PFST\r\n\x1a";
const VERSION: u32 = 1;
/// The magic number, the version, the length of the body, and its CRC-32.
const HEADER_BYTES: usize = 8 + 4 + 8 + 4;

/// Whether these bytes are meant as a `.pfst`, even if they are cut short.
pub fn is_pfst(bytes: &[u8]) -> bool {
    bytes.first() == Some(&MAGIC[0]) && bytes.iter().zip(&MAGIC[..5]).all(|(a, b)| a == b)
}
