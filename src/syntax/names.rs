//! The declared names that would otherwise be read as syntax.

use super::angles::{CLOSING, OPENING};
use crate::text::{CARRIER, nfd};
use rustc_hash::FxHashSet;

#[derive(Clone, Debug, Default)]
pub struct OddNames {
    /// Those that hold `_`, in NFD. Anywhere else in a pattern, `_` is the place of the target.
    joined: FxHashSet<String>,
    /// The angle brackets and dotted circles that are parts of names.
    letters: FxHashSet<char>,
    /// Those that start with `!`, in NFD. Anywhere else in brackets, that is a negation.
    exclaimed: FxHashSet<String>,
    has_from: bool,
}

impl OddNames {
    pub(super) fn declare_joined(&mut self, name: &str) {
        self.joined.extend(name.contains('_').then(|| nfd(name)));
    }

    /// Names that take precedence wherever they are declared, if any of `names` is one.
    pub fn among<'a>(names: impl Iterator<Item = &'a str>) -> Option<OddNames> {
        let mut odd = OddNames::default();
        for name in names {
            odd.letters.extend(
                name.chars().filter(|c| OPENING.contains(c) || CLOSING[1..].contains(c) || *c == CARRIER),
            );
            odd.exclaimed.extend((name.len() > 1 && name.starts_with('!')).then(|| nfd(name)));
            odd.has_from |= name == "from";
        }
        (odd.has_from || !odd.letters.is_empty() || !odd.exclaimed.is_empty()).then_some(odd)
    }

    pub(super) fn is_joined(&self, name: &str) -> bool {
        self.joined.contains(&nfd(name))
    }

    pub(super) fn is_exclaimed(&self, name: &str) -> bool {
        self.exclaimed.contains(&nfd(name))
    }

    pub(super) fn has_letter(&self, c: char) -> bool {
        self.letters.contains(&c)
    }

    pub(super) fn has_from(&self) -> bool {
        self.has_from
    }
}
