//! A spreadsheet runs a cell that starts with a sign as a formula, unless an apostrophe guards it.

use std::borrow::Cow;

/// Apostrophes that are already there get one more, so that the guard can always be taken off again.
fn needs_guard(text: &str) -> bool {
    text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

pub fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) { format!("'{text}").into() } else { text.into() }
}

pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest)).unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_guard_comes_off_and_other_apostrophes_stay() {
        for (text, cell) in [("-a", "'-a"), ("'-a", "''-a"), ("'a", "'a"), ("a-", "a-"), ("'", "'")] {
            assert_eq!((&*guarded(text), unguarded(cell)), (cell, text));
        }
    }
}
