//! Warnings, `expect` and `test` lines, and repairs: all that checking finds, as data.

mod cascade;
mod causes;
mod changes;
mod check;
mod expectations;
mod finding;
mod idle;
mod items;
mod mends;
mod nearest;
mod non_local;
mod overlap;
mod preview;
mod repairs;
mod results;
mod stranding;
mod stress;
mod test_words;
mod testing;
mod trial;
mod verdicts;

pub use causes::Cause;
pub use check::{check, check_without_verdicts, quick_check};
pub use expectations::false_expectations;
pub use finding::{
    Blame, Checked, Expected, Finding, Idle, NearestAdvice, NoMatch, OddResult, Oddity, Skipped, Stranded,
    Unchecked,
};
pub use mends::{Mend, MendEdit, Miss};
pub use nearest::{Aspect, Detour, FarNearest};
pub use preview::preview;
pub use repairs::{Advice, Repair, RepairKind};
pub use stress::SeveralStresses;
pub use testing::{FailedTest, TestedWord, failed_tests, tested_words};
pub use trial::{Change, Shift};
pub use verdicts::{Space, check_machine};
