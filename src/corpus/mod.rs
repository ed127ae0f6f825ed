//! Many words through a grammar or machine: streams, tables, word lists and pairs.

mod batch;
mod changes;
mod column;
mod dots;
mod score;
mod stream;
mod tally;
mod threads;
mod trace;
mod unapply;

pub use batch::map_each;
pub use changes::Changes;
pub use column::{NewColumn, add_column};
pub use dots::{DotWatch, MovedDot};
pub use score::Score;
pub use stream::{Encoding, Stream};
pub use tally::{Among, Event, Halt, Remedy, Sink, Tally, Totals, segmented_line};
pub use threads::map_stream;
pub use trace::{Tracer, trace_streams};
pub use unapply::{Candidates, Unapplier, UnderlyingForms};
