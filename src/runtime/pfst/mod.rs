//! The `.pfst` file: a plan with its cascade. `docs/formats.md` gives the layout.

mod read;
mod write;

pub use read::read;
pub use write::{write, write_within};

use crate::text::{Script, grouped};

/// Like PNG's: not text, and damaged by any conversion of line ends.
const MAGIC: &[u8; 8] = b"\x89PFST\r\n\x1a";
const VERSION: u32 = 5;
const SCRIPTS: [Script; 4] = [Script::Any, Script::Ipa, Script::Verbatim, Script::Decomposed];
/// Added to the direction, where a register machine stands for a pass.
const REGISTERS: usize = 2;
/// The magic number, the version, the length of the body, and its CRC-32.
const HEADER_BYTES: usize = 8 + 4 + 8 + 4;

/// Whether these bytes are meant as a `.pfst`, even if they are cut short.
pub fn is_pfst(bytes: &[u8]) -> bool {
    bytes.first() == Some(&MAGIC[0]) && bytes.iter().zip(&MAGIC[..5]).all(|(a, b)| a == b)
}

const AGAIN: &str = "compile or copy it again";

/// Each completes "cannot read FILE: …".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadFile {
    #[error("it is not a .pfst file written by `phonc compile` or `phonc learn`")]
    NotPfst,
    #[error("it is cut short inside its header; {AGAIN}")]
    ShortHeader,
    #[error("its header is damaged, perhaps by being copied as text; {AGAIN}")]
    Header,
    #[error("it has format version {0}, and this phonc reads up to version {VERSION}; use a newer phonc")]
    Newer(u64),
    #[error("it is cut short: {} of {} bytes; {AGAIN}", grouped(*found), grouped(*whole))]
    Short { found: usize, whole: usize },
    #[error("it is damaged: its checksum does not match; {AGAIN}")]
    Checksum,
    #[error("it is damaged: its content is inconsistent; {AGAIN}")]
    Inconsistent,
}
