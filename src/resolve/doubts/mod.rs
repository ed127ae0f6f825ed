//! Text that a textbook would read otherwise. Where it is valid it gets a warning, and where it is not,
//! its error gets a better help. Each file knows one kind.

mod clause_items;
mod indices;
mod layout;
mod marked_features;
mod nothing;
mod remarks;
mod reporting;
mod strings;
mod tones;
mod transcription;
mod unseen;

use super::collect::{Entry, statements};
use super::rewrite::clause_of;
use super::rules::Test;
use super::scope::Scope;
use crate::diagnostic::{FileId, Span};
use crate::phonology::{Clause, Rule};
use crate::syntax::ast::Statement;
use rustc_hash::FxHashMap;

impl Scope {
    /// Looks for the doubts that need a whole clause or the whole grammar, once the errors are known.
    pub(super) fn review(&mut self, entries: &[Entry], rules: &[Rule], tests: &[Test]) {
        self.explain_unseen_characters();
        self.doubt_remarks();
        self.doubt_layout(entries);

        // A clause that has an error is in no rule.
        let checked: FxHashMap<Span, &Clause> =
            rules.iter().flat_map(Rule::clauses).map(|clause| (clause.span, clause)).collect();
        for statement in statements(entries) {
            if let Statement::Inventory(names) = statement
                && let Some(last) = names.last()
                && last.span.file == FileId::ROOT
            {
                self.last_listed = Some(last.span);
            }
            let Some(written) = clause_of(statement) else { continue };
            if self.has_enough_doubts() {
                continue;
            }
            let checked = checked.get(&written.span).copied();
            self.doubt_indices(written);
            self.doubt_tone_letters(statement, written, checked);
            self.doubt_words_for_nothing(written, checked);
            if let Some(checked) = checked {
                self.doubt_added_tone(written, checked);
            }
        }

        self.doubt_marked_features(rules, tests);
        self.doubt_typed_stress(rules, tests);
    }
}
