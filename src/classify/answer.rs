use serde::Serialize;

/// One field of a verdict. It serialises as a number, as null for a "no", or as `"unknown"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Answer {
    /// Not decided within the limit on states.
    Unknown,
    /// Proved, with the least k or the number of states.
    #[serde(untagged)]
    Yes(usize),
    /// Proved not to hold.
    #[serde(untagged)]
    No,
}

impl Answer {
    pub(crate) fn value(self) -> Option<usize> {
        if let Answer::Yes(value) = self { Some(value) } else { None }
    }
}
