//! Declares features, groups and diacritics.

use super::collect::{Entry, statements};
use super::library::{DEPENDENT, TONE};
use super::mistake::{Declared, Duplicate, Malformed};
use super::overrides::bare_mark;
use super::scope::Scope;
use crate::fst::Numbering;
use crate::limits::{self, Excess};
use crate::phonology::{Change, Diacritic, FeatureId, FeatureSet};
use crate::syntax::ast::{Name, Statement};
use crate::text::{CARRIER, is_mark, nfd};

impl Scope {
    pub(super) fn declare_features(&mut self, entries: &[Entry]) {
        let mut stated = Numbering::default();
        for entry in entries {
            match entry {
                Entry::Statement(Statement::Features { names, privative }) => {
                    for names in names {
                        let feature = match self.is_standard(names[0].span) {
                            true => self.declare_standard_feature(names, *privative),
                            false => self.declare_feature(names, *privative, &mut stated),
                        };
                        self.make_privative(feature.filter(|_| *privative));
                    }
                }
                Entry::Statement(Statement::Multivalued { values, .. }) => {
                    for value in values.chunks(1) {
                        let feature = self.declare_feature(value, true, &mut stated);
                        self.make_privative(feature);
                    }
                }
                Entry::Statement(Statement::Broken {
                    keyword: Some("features" | "privative" | "multivalued"),
                    names,
                }) => {
                    names.chunks(1).for_each(|names| _ = self.declare_feature(names, false, &mut stated));
                }
                // A table may repeat the features of a `features` line or of another table.
                Entry::Table(table) => {
                    let mut in_table = Numbering::default();
                    table
                        .features
                        .chunks(1)
                        .for_each(|names| _ = self.declare_feature(names, false, &mut in_table));
                }
                _ => {}
            }
        }
    }

    fn make_privative(&mut self, feature: Option<FeatureId>) {
        self.segments.features.privative =
            self.segments.features.privative | feature.map(FeatureSet::of).unwrap_or_default();
    }

    /// A binary feature that the grammar and the library both declare is one feature.
    fn feature_for(&mut self, name: &Name, known: Option<FeatureId>, privative: bool) -> Option<FeatureId> {
        let features = &mut self.segments.features;
        let shared = known.filter(|&known| !privative && !features.privative.contains(known));
        let feature = shared.or_else(|| features.declare(&name.text));
        if feature.is_none() && !std::mem::replace(&mut self.incomplete, true) {
            self.report(name.span, Excess::Features);
        }
        feature
    }

    fn declare_standard_feature(&mut self, names: &[Name], privative: bool) -> Option<FeatureId> {
        let known = names.iter().find_map(|name| self.segments.features.find(&name.text));
        let feature = self.feature_for(&names[0], known, privative)?;
        for name in names {
            self.library.features.insert(nfd(&name.text), feature);
            if self.is_in(TONE, name.span) {
                self.library.tones = self.library.tones | FeatureSet::of(feature);
            }
            if self.is_in(TONE, name.span) && DEPENDENT.contains(&name.text.as_str()) {
                self.segments.dependent = self.segments.dependent | FeatureSet::of(feature);
            }
            if *self.feature_spans.entry(nfd(&name.text)).or_insert(name.span) == name.span {
                self.segments.features.alias(&name.text, feature);
            }
        }
        Some(feature)
    }

    fn declare_feature(
        &mut self,
        names: &[Name],
        privative: bool,
        stated: &mut Numbering<String>,
    ) -> Option<FeatureId> {
        let feature = self.feature_for(&names[0], self.segments.features.find(&names[0].text), privative)?;
        for name in names {
            let key = nfd(&name.text);
            let first = self.feature_spans.get(&key).copied().filter(|&first| !self.is_standard(first));
            let is_taken = stated.find(&key).is_some() || self.segments.features.find(&key) != Some(feature);
            match first {
                Some(first) if is_taken => self.report_duplicate(name, first, Declared::Feature),
                _ => {
                    self.feature_spans.insert(key.clone(), first.unwrap_or(name.span));
                    self.segments.features.alias(&name.text, feature);
                    stated.number(key);
                }
            }
        }
        Some(feature)
    }

    pub(super) fn declare_groups_and_diacritics(&mut self, entries: &[Entry]) {
        for statement in statements(entries) {
            match statement {
                Statement::Group { name, members } => _ = self.declare_group(name, members),
                Statement::Multivalued { name, default, values } => {
                    let features = self.declare_group(name, values);
                    self.multivalued.push((default.as_ref().map(|default| nfd(&default.text)), features));
                    default.iter().for_each(|default| _ = self.declare_group(default, values));
                }
                Statement::Broken { keyword: Some("group"), names } => {
                    names.iter().for_each(|n| _ = self.declare_group(n, &[]))
                }
                _ => {}
            }
        }
        let (tonal, others): (Vec<_>, Vec<_>) = statements(entries).partition(
            |statement| matches!(statement, Statement::Diacritic { marks, .. } if self.is_in(TONE, marks[0].span)),
        );
        for statement in others.into_iter().chain(tonal) {
            if let Statement::Diacritic { marks, values, bases } = statement {
                let change = self.fixed_values(values);
                let bases = bases.as_ref().map_or(Some(Change::default()), |bases| self.fixed_values(bases));
                marks.iter().for_each(|mark| _ = self.declare_diacritic(mark, change, bases));
            }
        }
    }

    fn declare_group(&mut self, name: &Name, members: &[Name]) -> FeatureSet {
        let features: FeatureSet = members.iter().filter_map(|member| self.feature_set(member)).collect();
        match self.feature_spans.get(&nfd(&name.text)) {
            Some(_) if self.is_standard(name.span) => {}
            Some(&first) if !self.is_standard(first) => {
                self.report_duplicate(name, first, Declared::FeatureOrGroup)
            }
            _ => {
                self.segments.features.forget(&name.text);
                self.feature_spans.insert(nfd(&name.text), name.span);
                self.groups.insert(nfd(&name.text), features);
            }
        }
        features
    }

    fn declare_diacritic(
        &mut self,
        name: &Name,
        change: Option<Change>,
        bases: Option<Change>,
    ) -> Option<()> {
        let mark = bare_mark(name);
        let is_preposed =
            name.text.ends_with(CARRIER) && !name.text.starts_with(CARRIER) && !mark.starts_with(is_mark);
        let is_same = |known: &Diacritic| known.mark == mark && known.is_preposed == is_preposed;
        let is_taken =
            !self.is_in(TONE, name.span) && self.segments.diacritics.iter().any(|(_, known)| is_same(known));
        if self.is_standard(name.span) && (is_taken || self.library.hidden_marks.contains(&mark)) {
            None
        } else if mark.is_empty() || mark.contains(char::is_whitespace) {
            self.fail(name.span, Malformed::Diacritic)
        } else if is_taken {
            self.fail(name.span, Duplicate::Diacritic(name.text.clone()))
        } else if !self.is_standard(name.span) && self.own_diacritics >= limits::FEATURES {
            self.fail(name.span, Excess::Diacritics)
        } else {
            self.own_diacritics += usize::from(!self.is_standard(name.span));
            let is_ordinary = !self.is_standard(name.span)
                || !(change?.features - self.segments.features.privative).is_empty();
            self.segments.diacritics.declare(Diacritic {
                mark,
                is_preposed,
                is_ordinary,
                change: change?,
                bases: bases?,
            });
            Some(())
        }
    }
}
