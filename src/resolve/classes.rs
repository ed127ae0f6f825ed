//! Declares named classes.

use super::collect::{Entry, statements};
use super::scope::{Class, Scope};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::phonology::Pattern;
use crate::syntax::ast::{self, Name, Statement};
use crate::text::{grouped, nfd};

impl Scope {
    pub(super) fn declare_classes(&mut self, entries: &[Entry]) {
        let mut definitions: Vec<(&Name, Option<&ast::Sequence>)> = Vec::new();
        for statement in statements(entries) {
            match statement {
                Statement::Class { name, pattern } => definitions.push((name, Some(pattern))),
                Statement::Broken { keyword: Some("class"), names } => {
                    definitions.extend(names.iter().map(|name| (name, None)))
                }
                _ => {}
            }
        }
        if let Some((name, _)) = definitions.get(limits::CLASSES) {
            self.incomplete = true;
            return self.report(Diagnostic::new(
                Code::Limit,
                name.span,
                format!("a grammar has at most {} classes", grouped(limits::CLASSES)),
            ));
        }
        // The grammar's own names come first, and hide the standard library's classes.
        let (standard, own): (Vec<_>, Vec<_>) =
            definitions.into_iter().partition(|(name, _)| self.is_standard(name.span));
        let mut claimed = Vec::new();
        for (name, pattern) in own.into_iter().chain(standard) {
            let hidden = self.is_standard(name.span) && self.name_spans.contains_key(&nfd(&name.text));
            if !hidden && self.claim_name(name) {
                let class = Class {
                    name: name.clone(),
                    pattern: None,
                    definition: pattern.map_or(name.span, |p| p.span),
                };
                self.classes.insert(nfd(&name.text), class);
                claimed.extend(pattern.map(|pattern| (name, pattern)));
            }
        }
        claimed.sort_by_key(|(name, _)| !self.is_standard(name.span));
        for (name, pattern) in claimed {
            let pattern = self.class_definition(name, pattern);
            self.classes.entry(nfd(&name.text)).and_modify(|class| class.pattern = pattern);
        }
    }

    fn class_definition(&mut self, name: &Name, written: &ast::Sequence) -> Option<Pattern> {
        let errors = self.diagnostics.len();
        let Some(pattern) = self.sequence(&written.items) else {
            let silent = self.diagnostics.len() == errors && self.diagnostics.iter().all(|d| !d.is_error());
            let message = format!("`{}` is defined through itself or through a later class", name.text);
            let fault = Diagnostic::new(Code::BadClass, written.span, message)
                .help("define a class before the classes that use it");
            return if silent { self.fail(fault) } else { None };
        };
        if let Some(variable) = pattern.atoms().flat_map(|atom| atom.variables()).next() {
            let fault = Diagnostic::new(
                Code::BadClass,
                written.span,
                format!("a named class cannot hold the variable `{variable}`"),
            );
            return self.fail(fault.help("write the variable in the rule itself"));
        }
        if pattern.depth() > 3 * limits::NESTING {
            return self.fail(Diagnostic::new(Code::Limit, written.span, "classes are nested too deeply"));
        }
        Some(pattern)
    }
}
