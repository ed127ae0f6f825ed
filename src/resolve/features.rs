//! Declares features, groups and diacritics.

use super::collect::{Entry, statements};
use super::mistake::{Declared, Duplicate, Malformed};
use super::scope::Scope;
use crate::fst::Numbering;
use crate::limits::{self, Excess};
use crate::phonology::{Change, Diacritic, FeatureSet};
use crate::syntax::ast::{self, Name, Statement};
use crate::text::nfd;

impl Scope {
    pub(super) fn declare_features(&mut self, entries: &[Entry]) {
        let mut stated = Numbering::default();
        for entry in entries {
            match entry {
                Entry::Statement(Statement::Features(features)) => {
                    features.iter().for_each(|names| self.declare_feature(names, &mut stated));
                }
                Entry::Statement(Statement::Broken { keyword: Some("features"), names }) => {
                    names.chunks(1).for_each(|names| self.declare_feature(names, &mut stated));
                }
                // A table may repeat the features of a `features` line or of another table.
                Entry::Table(table) => {
                    let mut in_table = Numbering::default();
                    table.features.chunks(1).for_each(|names| self.declare_feature(names, &mut in_table));
                }
                _ => {}
            }
        }
    }

    fn declare_feature(&mut self, names: &[Name], stated: &mut Numbering<String>) {
        let known = self.segments.features.find(&names[0].text);
        let Some(feature) = known.or_else(|| self.segments.features.declare(&names[0].text)) else {
            if !std::mem::replace(&mut self.incomplete, true) {
                self.report(names[0].span, Excess::Features);
            }
            return;
        };
        for name in names {
            let key = nfd(&name.text);
            let first = *self.feature_spans.entry(key.clone()).or_insert(name.span);
            if stated.find(&key).is_some()
                || self.segments.features.find(&key).is_some_and(|other| other != feature)
            {
                self.report_duplicate(name, first, Declared::Feature);
            } else {
                self.segments.features.alias(&name.text, feature);
                stated.number(key);
            }
        }
    }

    pub(super) fn declare_groups_and_diacritics(&mut self, entries: &[Entry]) {
        for statement in statements(entries) {
            match statement {
                Statement::Group { name, members } => self.declare_group(name, members),
                Statement::Broken { keyword: Some("group"), names } => {
                    names.iter().for_each(|n| self.declare_group(n, &[]))
                }
                _ => {}
            }
        }
        for statement in statements(entries) {
            if let Statement::Diacritic { mark, values, bases } = statement {
                self.declare_diacritic(mark, values, bases.as_ref());
            }
        }
    }

    fn declare_group(&mut self, name: &Name, members: &[Name]) {
        let features: FeatureSet = members.iter().filter_map(|member| self.feature_set(member)).collect();
        match self.feature_spans.get(&nfd(&name.text)) {
            Some(&first) => self.report_duplicate(name, first, Declared::FeatureOrGroup),
            None => {
                self.feature_spans.insert(nfd(&name.text), name.span);
                self.groups.insert(nfd(&name.text), features);
            }
        }
    }

    fn declare_diacritic(
        &mut self,
        name: &Name,
        values: &ast::Bundle,
        bases: Option<&ast::Bundle>,
    ) -> Option<()> {
        let mark = nfd(&name.text).replace('◌', "");
        let (change, bases) =
            (self.fixed_values(values), bases.map_or(Some(Change::default()), |b| self.fixed_values(b)));
        if mark.is_empty() || mark.contains(char::is_whitespace) {
            self.fail(name.span, Malformed::Diacritic)
        } else if self.segments.diacritics.iter().any(|known| known.mark == mark) {
            self.fail(name.span, Duplicate::Diacritic(name.text.clone()))
        } else if self.segments.diacritics.len() >= limits::FEATURES {
            self.fail(name.span, Excess::Diacritics)
        } else {
            self.segments.diacritics.push(Diacritic { mark, change: change?, bases: bases? });
            Some(())
        }
    }
}
