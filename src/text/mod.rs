//! Text as people save it: encodings, Unicode spellings and delimited tables.

mod characters;
mod chunks;
mod composing;
mod decode;
pub mod delimited;
mod encoding;
pub mod hangul;
pub mod lexicon;
mod number;
pub mod pairs;
mod position;
mod property;
mod similar;
mod stream;
mod tones;
mod transcription;

pub use characters::{
    CARRIER, is_invisible, is_mark, lookalikes, nfc, nfd, prefix_length, shortened, shortened_to,
    space_length, suffix_length, width, with_carrier,
};
pub use chunks::{Chunks, Cuts};
pub use composing::{compose_from, composes, is_unstable};
pub use decode::{Decoder, decode};
pub use encoding::{NotText, not_utf8};
pub use number::{grouped, subscript_digit, superscript_digit};
pub use position::{Extent, Position};
pub use property::Property;
pub use similar::{Slip, closest};
pub use stream::{READ_BYTES, TextStream, Unreadable};
pub use tones::ToneNotation;
pub use transcription::{
    Script, TIE, first_letter, is_apostrophe, is_modifier, is_punctuation, longest_start,
};
