//! Text as people save it: encodings, Unicode spellings and delimited tables.

mod characters;
mod chunks;
mod decode;
pub mod delimited;
mod encoding;
pub mod lexicon;
pub mod pairs;
mod position;
mod stream;
mod wording;

pub use characters::{
    describe, is_invisible, is_mark, lookalikes, nfc, nfd, pad, space_length, width, with_carrier,
};
pub use chunks::{Chunks, Cuts};
pub use decode::{Decoder, decode};
pub use encoding::{NotText, not_utf8};
pub use position::{Extent, Position};
pub use stream::{READ_BYTES, TextStream, Unreadable};
pub use wording::{closest, counted, grouped, listed, shortened, wrapped};
