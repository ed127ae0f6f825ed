//! Statements to checked rules: reads imports and tables, looks names up, and checks each rule's form.

mod allowances;
mod classes;
mod clause;
mod collect;
mod conventions;
mod counts;
mod declarations;
mod declaring;
mod doubts;
mod expansion;
mod feature_names;
mod features;
mod floating;
mod intent;
mod inventory;
mod library;
mod mark_order;
pub mod mistake;
mod outputs;
mod overrides;
mod patterns;
mod phrases;
mod repeats;
mod rewrite;
mod rule_text;
mod rules;
mod runs;
mod same_features;
mod scope;
mod search;
mod selection;
mod spelling;
mod syllables;
mod table;
mod tone_runs;
mod transfer;
mod unknown;
mod values;
mod variables;
mod word_list;

pub use collect::ReadFile;
pub use library::STDLIB;
pub use rule_text::{Edit, Item, RuleText};
pub use rules::{Claim, Expectation, Test};
pub use scope::{Class, Mention, NamedStage, Scope};
pub use spelling::SPELLINGS;

use crate::diagnostic::{FileId, Located, Sources, Span};
use crate::limits::{self, Excess};
use crate::phonology::{Inventory, Rule, Syllables};
use crate::syntax::laid_out;
use mistake::Mistake;
use std::sync::Arc;

/// A grammar as far as it could be understood. It may be run only if no mistake is an error.
#[derive(Clone, Debug)]
pub struct Resolved {
    pub sources: Arc<Sources>,
    pub scope: Scope,
    pub inventory: Inventory,
    pub syllables: Option<Arc<Syllables>>,
    pub rules: Vec<Rule>,
    pub tests: Vec<Test>,
    pub expectations: Vec<Expectation>,
}

impl Resolved {
    /// The grammar, its imports and its tables, but not the standard library.
    pub fn files(&self) -> impl Iterator<Item = &str> {
        let own =
            self.sources.files().filter(|&file| !self.scope.is_standard(Span { file, ..Span::default() }));
        own.map(|file| self.sources.file_name(file))
    }
}

/// The grammar's own text in the usual layout, or else what keeps it from being read. Its imports are read for their names.
pub fn formatted(
    name: &str,
    bytes: &[u8],
    read: ReadFile,
) -> Result<String, (Sources, Vec<Located<Mistake>>)> {
    let collect::Collected { sources, joined, mut mistakes, .. } = collect::collect(name, bytes, read);
    // What is wrong with an import may hide a name, so only a table's warnings are passed over.
    mistakes.retain(|found| found.what.is_error());
    if mistakes.is_empty() {
        Ok(laid_out(sources.text(FileId::ROOT), &joined))
    } else {
        Err((sources, mistakes))
    }
}

pub fn resolve(name: &str, bytes: &[u8], read: ReadFile) -> (Resolved, Vec<Located<Mistake>>) {
    let collect::Collected { sources, entries, joined, modules, mistakes } =
        collect::collect(name, bytes, read);
    let sources = Arc::new(sources);
    let mut scope = Scope { sources: sources.clone(), joined, modules, mistakes, ..Scope::default() };
    let listed = scope.declare(&entries);
    let syllables = scope.syllables(&entries).map(Arc::new);
    scope.find_remarks(&entries);
    let rules = scope.rules(&entries, syllables.as_ref());
    scope.note_whether_undeclared_letters_are_copied(&rules);
    let inventory = scope.inventory(listed, &rules, syllables.as_deref());
    let (tests, expectations) = scope.claims(&entries, &inventory, syllables.as_deref());
    scope.review(&entries, &rules, &tests);
    if scope.segments.count() > limits::SEGMENTS {
        scope.report(Span::default(), Excess::Segments);
    }
    let mistakes = std::mem::take(&mut scope.mistakes);
    (Resolved { sources, scope, inventory, syllables, rules, tests, expectations }, mistakes)
}
