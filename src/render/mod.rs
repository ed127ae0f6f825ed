//! Every sentence, table and format. The layers below return data, and this one words it.

pub mod derivation;
mod diagnostic;
pub mod evidence;
mod lowering;
mod mistakes;
pub mod syntax;
mod table;
mod tables;
pub mod unmapped;
pub mod verdicts;
mod voice;
mod words;

pub use voice::Voice;
