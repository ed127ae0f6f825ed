//! Statements to checked rules: reads imports and tables, looks names up, and checks each rule's form.

mod classes;
mod clause;
mod collect;
mod declarations;
mod features;
mod patterns;
mod rules;
mod same_features;
mod scope;
mod search;
mod table;
mod values;
mod variables;

pub use collect::{ReadFile, STDLIB};
pub use rules::{Claim, Expectation, Test};
pub use scope::{Class, Mention, Scope};

use crate::diagnostic::{Code, Diagnostic, Sources, Span, cap_errors};
use crate::limits;
use crate::phonology::{Inventory, Rule};

/// A grammar as far as it could be understood. It may be run only if no diagnostic is an error.
#[derive(Clone, Debug)]
pub struct Resolved {
    pub sources: Sources,
    pub scope: Scope,
    pub inventory: Inventory,
    pub rules: Vec<Rule>,
    pub tests: Vec<Test>,
    pub expectations: Vec<Expectation>,
}

pub fn resolve(name: &str, bytes: &[u8], read: ReadFile) -> (Resolved, Vec<Diagnostic>) {
    let collect::Collected { sources, entries, joined, standard_files, diagnostics } =
        collect::collect(name, bytes, read);
    let mut scope = Scope { joined, standard_files, diagnostics, ..Scope::default() };
    let listed = scope.declare(&entries);
    let rules = scope.rules(&entries);
    let alphabet = listed.unwrap_or_else(|| scope.segments.iter().collect());
    let inventory = Inventory::new(alphabet, &scope.segments);
    let (tests, expectations) = scope.claims(&entries, &inventory);
    if scope.segments.count() > limits::SEGMENTS {
        scope.report(Diagnostic::new(Code::Limit, Span::default(), too_many_segments()));
    }
    let mut diagnostics = std::mem::take(&mut scope.diagnostics);
    cap_errors(&mut diagnostics);
    (Resolved { sources, scope, inventory, rules, tests, expectations }, diagnostics)
}

pub fn too_many_segments() -> String {
    format!("a grammar has at most {} segments", crate::text::grouped(limits::SEGMENTS))
}
