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
