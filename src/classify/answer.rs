/// One field of a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Proved, with the least k or the number of states.
    Yes(usize),
    /// Proved not to hold.
    No,
    /// Not decided within the limit on states.
    Unknown,
}

impl Answer {
    pub(crate) fn value(self) -> Option<usize> {
        if let Answer::Yes(value) = self { Some(value) } else { None }
    }
}
