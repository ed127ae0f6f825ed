//! Every sentence, table and format. The layers below return data, and this one words it.

mod diagnostic;
mod mistakes;
pub mod syntax;
mod tables;
pub mod unmapped;
mod voice;
mod words;

pub use voice::Voice;
