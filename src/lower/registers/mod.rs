//! The machine of a rule whose captures would need a state for each segment that they hold.
//!
//! **Definition.** A *tracker* is a deterministic automaton over classes of segments, with registers. Each move
//! may put the segment just read in a register, and drops the registers that no match in progress needs.
//!
//! **Idea.** As in any rewrite rule, one automaton runs against the scan and finds the targets with their contexts
//! ahead, and another follows the context behind. But neither asks *which* segment a capture holds. Their two states
//! at a gap pick a short list of *ways* to rewrite there, and a way says which registers must be equal, and which
//! to copy. A segment of the target that is only copied stays in the input. So the tables follow the rule's classes, and are as small over 6,000 segments as over 6.
//!
//! **Example.** For `C$1 V$2 -> ∅ / _ $1 $2`, the tracker ahead holds the last four segments while they could be
//! C V C V. Its one way deletes two segments if the first register equals the third, and the second the fourth.

mod build;
mod machine;
mod scan;
mod unfold;

pub use build::Outline;
pub use machine::{Move, Piece, RegisterMachine, Sight, Slot, Tracker, Way};
pub use scan::Scratch;
