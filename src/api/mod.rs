//! The public interface. Each method asks the layers below, and has `render` word what they return.

mod code;
mod comparison;
mod error;
mod explanation;
mod export;
mod grammar;
mod inventory;
mod inverse;
mod learning;
mod lists;
mod machine;
mod mapper;
mod message;
mod order;
mod phonology;
mod remark;
mod report;
mod score;

pub use code::CodeHelp;
pub use comparison::{Changes, Comparison};
pub use error::{Error, ErrorKind};
pub use explanation::Explanation;
pub use export::{Export, ExportOptions, Form, Format};
pub use grammar::{Grammar, Tests};
pub use inventory::Level;
pub use inverse::Inverse;
pub use learning::{Learned, Learner, Training};
pub use lists::{Pairs, WordList};
pub use machine::Machine;
pub use mapper::Mapper;
pub use message::{Message, Messages, Related};
pub use order::{Interaction, Order};
pub use phonology::Phonology;
pub use remark::Remark;
pub use report::{Judgement, Report, Tier, TierAnswer, TierClass, Unchecked};
pub use score::{Miss, Score};
