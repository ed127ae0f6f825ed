//! Declares named classes.

use super::collect::{Entry, statements};
use super::mistake::BadClass;
use super::scope::{Class, OUTLANDISH, Scope};
use crate::limits::{self, Excess};
use crate::phonology::{Matcher, Pattern};
use crate::syntax::ast::{self, Name, Statement};
use crate::text::nfd;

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
            return self.report(name.span, Excess::Classes);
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
        let values_of =
            |part: &Matcher| if let Matcher::Features(values) = part { Some(values.fixed) } else { None };
        let outlandish = self.classes.get(OUTLANDISH).and_then(Class::atom);
        self.segments.outlandish = outlandish
            .iter()
            .flat_map(|atom| &atom.options)
            .flat_map(Matcher::required)
            .filter_map(values_of)
            .collect();
    }

    fn class_definition(&mut self, name: &Name, written: &ast::Sequence) -> Option<Pattern> {
        let errors = self.mistakes.len();
        let Some(pattern) = self.sequence(&written.items) else {
            let silent =
                self.mistakes.len() == errors && self.mistakes.iter().all(|found| !found.what.is_error());
            return if silent {
                self.fail(written.span, BadClass::Circular(name.text.clone()))
            } else {
                None
            };
        };
        if let Some(variable) = pattern.atoms().flat_map(|atom| atom.variables()).next() {
            return self.fail(written.span, BadClass::HoldsVariable(variable));
        }
        if pattern.depth() > 3 * limits::NESTING {
            return self.fail(written.span, Excess::NestedClasses);
        }
        Some(pattern)
    }
}
