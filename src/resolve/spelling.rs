//! The `spelling` line: how the words of a grammar are read.

use super::collect::{Entry, statements};
use super::mistake::Malformed;
use super::scope::Scope;
use crate::phonology::{Atom, Body, Rule, StandIn};
use crate::syntax::ast::Statement;
use crate::text::Script;

pub const SPELLINGS: [&str; 5] = ["open", "caseless", "verbatim", "decomposed", "ordered"];

/// Unicode's sign for any currency. If a grammar uses it, the next free character serves.
const FIRST_STAND_IN: char = '¤';

impl Scope {
    /// Tells whether words may hold undeclared characters.
    pub(super) fn declare_spelling(&mut self, entries: &[Entry]) -> bool {
        let mut is_open = false;
        for statement in statements(entries) {
            let Statement::Spelling(options) = statement else { continue };
            for option in options {
                match option.text.as_str() {
                    "open" => is_open = true,
                    "caseless" => self.segments.is_caseless = true,
                    "verbatim" if self.segments.script.is_verbatim() => {}
                    "verbatim" => self.segments.script = Script::Verbatim,
                    "decomposed" => self.segments.script = Script::Decomposed,
                    "ordered" => self.keeps_order_of_marks = true,
                    other => self.report(option.span, Malformed::Spelling(other.to_string())),
                }
            }
        }
        is_open
    }

    /// Follows the declarations, so that no rule can name it.
    pub(super) fn declare_stand_in(&mut self) {
        let marks = self.segments.diacritics.iter().map(|(_, known)| &known.mark);
        let used: rustc_hash::FxHashSet<char> =
            self.name_spans.keys().chain(marks).flat_map(|name| name.chars()).collect();
        let is_free = |c: &char| !used.contains(c) && !c.is_alphanumeric() && !c.is_whitespace();
        let letter = (FIRST_STAND_IN..).find(is_free).map(|c| self.segments.add_letter(&c.to_string()));
        self.segments.stand_in = letter.map(|letter| StandIn { letter, is_copied: false });
    }

    pub(super) fn note_whether_undeclared_letters_are_copied(&mut self, rules: &[Rule]) {
        let Some(StandIn { letter, .. }) = self.segments.stand_in else { return };
        let segments = &self.segments;
        let copies = |rule: &Rule| {
            let mut written: Vec<_> = rule.replacements().flat_map(|found| &found.target).collect();
            if let Body::Search(search) = &rule.body {
                written.push(&search.initiators);
            }
            let mut used =
                written.into_iter().chain(rule.atoms().into_iter().filter(|atom| atom.capture.is_some()));
            rule.syllables.is_none()
                && !rule.atoms().into_iter().any(Atom::asks_for_property)
                && !used.any(|atom| atom.admits(letter, segments))
        };
        // A machine from a file knows the marks only of a verbatim grammar, and would take any other for a letter.
        let knows_marks = segments.script.is_verbatim() || segments.diacritics.count() == 0;
        let mut rules = rules.iter().chain(self.stages.iter().flat_map(|stage| &stage.aside));
        self.segments.stand_in = Some(StandIn { letter, is_copied: knows_marks && rules.all(copies) });
    }
}
