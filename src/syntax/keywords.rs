//! The words that start a line.

pub const STATEMENT_KEYWORDS: &[&str] = &[
    "features",
    "group",
    "segment",
    "segments",
    "use",
    "symbols",
    "inventory",
    "class",
    "diacritic",
    "test",
    "expect",
    "rule",
    "search",
];
pub const SEARCH_KEYWORDS: &[&str] = &["inr", "trm", "dir", "out", "cnd"];
/// These are keywords only in a `syllables` block, on a line without an arrow.
pub const SYLLABLE_KEYWORDS: &[&str] = &["nucleus", "onset", "coda", "heavy", "barrier"];
/// These start a statement only on a line without an arrow, so a clause may start with such a name.
pub const SOFT_KEYWORDS: &[&str] = &[
    "privative",
    "transparent",
    "floating",
    "stable",
    "else",
    "again",
    "syllables",
    "letters",
    "spelling",
    "multivalued",
    "stage",
    "allow",
];
