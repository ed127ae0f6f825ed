//! What one construction may use. It counts work, not time, so results are reproducible.

use crate::limits;
use std::sync::atomic::{AtomicBool, Ordering};

/// What other things count as, against the limits on arcs and steps.
pub mod weights {
    /// Symbols that are written or copied.
    pub const SYMBOLS_PER_ARC: usize = 4;
    pub const SYMBOLS_PER_STEP: usize = 4;
    /// A node of a search is stored, hashed, and linked to its parent.
    pub const ARCS_PER_NODE: usize = 4;
    pub const STEPS_PER_NODE: usize = 32;
}

#[derive(Clone, Copy, Debug)]
pub struct Budget<'a> {
    pub states: usize,
    pub arcs: usize,
    /// For all that the construction holds at one time. Spare capacity is not counted.
    pub bytes: usize,
    /// Once this is set, nothing is admitted.
    pub cancelled: Option<&'a AtomicBool>,
}

/// The limit that a construction went over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TooLarge {
    /// The states or arcs of a budget of this many states.
    Size(usize),
    /// The steps of such a budget.
    Work(usize),
    Memory,
    /// One arc would write more than [`limits::ARC_OUTPUT`] symbols.
    LongOutput,
    /// A pass would write more than [`limits::SEGMENTS`] different marks.
    Marks,
    /// A number of states that is beyond a `usize`.
    Count,
    Cancelled,
}

impl Budget<'_> {
    const ARCS_PER_STATE: usize = 80;
    const STEPS_PER_ARC: usize = 8;

    /// Memory grows with a limit above the default, and does not shrink with one below it.
    pub const fn of_states(states: usize) -> Budget<'static> {
        let scale = if states > limits::STATES { states } else { limits::STATES };
        Budget {
            states,
            arcs: states.saturating_mul(Self::ARCS_PER_STATE),
            bytes: scale.saturating_mul(limits::WORKING_BYTES.div_ceil(limits::STATES)),
            cancelled: None,
        }
    }

    /// A share of the states and the work.
    pub fn divided(self, parts: usize) -> Self {
        Budget { states: self.states.div_ceil(parts), arcs: self.arcs.div_ceil(parts), ..self }
    }

    /// What is left while the caller holds `bytes`.
    pub fn beside(self, bytes: usize) -> Self {
        Budget { bytes: self.bytes.saturating_sub(bytes), ..self }
    }

    /// For one of the jobs that run at the same time.
    pub fn shared(self) -> Self {
        Budget { bytes: self.bytes / crate::parallel::MEMORY_SHARE, ..self }
    }

    /// The same memory, for any number of states.
    pub fn memory_only(self) -> Self {
        Budget { states: usize::MAX, arcs: usize::MAX, ..self }
    }

    #[inline]
    fn refuse_if(self, is_over: bool, limit: TooLarge) -> Result<(), TooLarge> {
        match self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            true => Err(TooLarge::Cancelled),
            false if is_over => Err(limit),
            false => Ok(()),
        }
    }

    #[inline]
    pub fn admit(self, states: usize, arcs: usize) -> Result<(), TooLarge> {
        self.refuse_if(states > self.states || arcs > self.arcs, TooLarge::Size(self.states))
    }

    /// Bounds work that leaves no arcs behind.
    #[inline]
    pub fn admit_steps(self, steps: usize) -> Result<(), TooLarge> {
        self.refuse_if(steps / Self::STEPS_PER_ARC > self.arcs, TooLarge::Work(self.states))
    }

    #[inline]
    pub fn admit_bytes(self, bytes: usize) -> Result<(), TooLarge> {
        self.refuse_if(bytes > self.bytes, TooLarge::Memory)
    }
}

/// A size to be admitted. It stops at the largest `usize`, which in WebAssembly has only 32 bits.
pub fn product<const N: usize>(factors: [usize; N]) -> usize {
    factors.into_iter().fold(1, usize::saturating_mul)
}

/// The bytes of a vector's items, and what the allocator takes for a block.
pub fn heap_bytes<T>(items: &[T]) -> usize {
    const BLOCK_BYTES: usize = 24;
    if items.is_empty() { 0 } else { size_of_val(items) + BLOCK_BYTES }
}

/// The bytes of a hash table of `entries` entries of type `T`. It is about half full.
pub fn table_bytes<T>(entries: usize) -> usize {
    entries * 2 * (size_of::<T>() + 1)
}
