//! Settles how the words of a grammar are read, from what it declares and what its rules name.

use super::scope::Scope;
use crate::phonology::Origin;

impl Scope {
    /// Follows the declarations of segments, and precedes the lists of `inventory from`.
    pub(super) fn declare_conventions(&mut self, is_open: bool) {
        if self.uses("ipa-marks") && !is_open {
            self.declare_tone_digits();
        }
    }

    /// Follows the rules. Until now tone marks were not joined, since a word list only has to give segments.
    pub(super) fn settle_conventions(&mut self) {
        self.segments.conventions.joins_tones = true;
    }

    /// Makes a tone mark of each plain digit for which the grammar has no use of its own. Words can hold
    /// these marks, but they are not among the names of the scope, so a rule needs quotes for them.
    fn declare_tone_digits(&mut self) {
        let is_number = |name: &&String| name.bytes().all(|byte| byte.is_ascii_digit());
        let numbers = self.library.hidden_names.iter().filter(is_number);
        let taken: String = numbers.chain(&self.library.hidden_marks).map(String::as_str).collect();
        for digit in ('0'..='9').filter(|&digit| !taken.contains(digit)) {
            self.segments.add(&digit.to_string(), None, Origin::Transparent);
            self.segments.conventions.tone_digits.push(digit);
        }
    }
}
