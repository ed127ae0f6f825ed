//! Text as people save it: encodings, Unicode spellings and delimited tables.

mod characters;
mod decode;
pub mod delimited;
mod encoding;
pub mod pairs;
mod wording;

pub use characters::{describe, is_invisible, is_mark, lookalikes, nfc, nfd, pad, width, with_carrier};
pub use decode::{Decoder, decode};
pub use encoding::not_utf8;
pub use wording::{aligned, closest, counted, grouped, listed, shortened, wrapped};
