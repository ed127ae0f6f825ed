//! Every sentence, table and format. The layers below return data, and this one words it.

pub mod derivation;
mod diagnostic;
mod lowering;
mod mistakes;
pub mod syntax;
mod table;
mod tables;
pub mod unmapped;
mod voice;
mod words;

pub use voice::Voice;
