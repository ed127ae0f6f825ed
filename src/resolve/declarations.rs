//! Features, groups, diacritics, segments, the inventory and classes, in that order.

use super::collect::Entry;
use super::scope::{Class, Scope, duplicate};
use super::table::Table;
use crate::diagnostic::{Code, Diagnostic, Span};
use crate::fst::{Alphabet, Numbering, Symbol};
use crate::limits;
use crate::phonology::{Bundle, Change, Diacritic, FeatureId, FeatureSet, Origin, Pattern};
use crate::syntax::ast::{self, Name, Statement};
use crate::text::{counted, describe, grouped, is_invisible, listed, nfd, shortened};

pub fn statements(entries: &[Entry]) -> impl Iterator<Item = &Statement> {
    entries
        .iter()
        .filter_map(|entry| if let Entry::Statement(statement) = entry { Some(statement) } else { None })
}

impl Scope {
    /// Declares all but the rules. Returns the inventory, if the grammar lists one.
    pub(super) fn declare(&mut self, entries: &[Entry]) -> Option<Alphabet> {
        self.incomplete = entries.iter().any(|entry| matches!(entry, Entry::Missing));
        self.declare_features(entries);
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
        entries.iter().for_each(|entry| self.declare_segments(entry));
        let inventory = self.declare_inventory(entries);
        self.warn_of_twins(entries);
        self.declare_classes(entries);
        inventory
    }

    fn declare_features(&mut self, entries: &[Entry]) {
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
                self.report(Diagnostic::new(
                    Code::Limit,
                    names[0].span,
                    format!("a grammar has at most {} features", limits::FEATURES),
                ));
            }
            return;
        };
        for name in names {
            let key = nfd(&name.text);
            let first = *self.feature_spans.entry(key.clone()).or_insert(name.span);
            if stated.find(&key).is_some()
                || self.segments.features.find(&key).is_some_and(|other| other != feature)
            {
                self.report(duplicate(name, first, "a feature"));
            } else {
                self.segments.features.alias(&name.text, feature);
                stated.number(key);
            }
        }
    }

    fn declare_group(&mut self, name: &Name, members: &[Name]) {
        let features: FeatureSet = members.iter().filter_map(|member| self.feature_set(member)).collect();
        match self.feature_spans.get(&nfd(&name.text)) {
            Some(&first) => self.report(duplicate(name, first, "a feature or group")),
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
        let problem = if mark.is_empty() || mark.contains(char::is_whitespace) {
            (Code::Syntax, "a diacritic is a mark such as `ʰ` or `◌̃`".to_string())
        } else if self.segments.diacritics.iter().any(|known| known.mark == mark) {
            (Code::Duplicate, format!("`{}` is already a diacritic", name.text))
        } else if self.segments.diacritics.len() >= limits::FEATURES {
            (Code::Limit, format!("a grammar has at most {} diacritics", limits::FEATURES))
        } else {
            self.segments.diacritics.push(Diacritic { mark, change: change?, bases: bases? });
            return Some(());
        };
        self.fail(Diagnostic::new(problem.0, name.span, problem.1))
    }

    fn declare_segments(&mut self, entry: &Entry) {
        match entry {
            Entry::Table(table) => self.declare_table(table),
            Entry::Statement(
                Statement::Symbols(names) | Statement::Broken { keyword: Some("symbols" | "segment"), names },
            ) => {
                names.iter().for_each(|name| self.declare_segment(name, None));
            }
            Entry::Statement(Statement::Segment { name, base, values }) => {
                let base = base.as_ref().map_or(Some(Bundle::default()), |base| self.bundle_of(base));
                let change =
                    values.as_ref().map_or(Some(Change::default()), |values| self.fixed_values(values));
                self.declare_segment(name, base.zip(change).map(|(base, change)| change.apply(base)));
            }
            _ => {}
        }
    }

    fn declare_table(&mut self, table: &Table) {
        let features: Vec<Option<FeatureId>> =
            table.features.iter().map(|name| self.segments.features.find(&name.text)).collect();
        for (name, values) in &table.segments {
            let values =
                features.iter().zip(values).filter_map(|(feature, value)| Some(((*feature)?, *value)));
            let bundle =
                values.fold(Bundle::default(), |bundle, (feature, value)| bundle.with(feature, value));
            // Generated tables repeat rows; that does no harm as long as they agree.
            if self.segments.find(&name.text).is_none_or(|known| self.segments.bundle(known) != Some(bundle))
            {
                self.declare_segment(name, Some(bundle));
            }
        }
    }

    fn declare_segment(&mut self, name: &Name, bundle: Option<Bundle>) {
        if self.segments.count() <= limits::SEGMENTS && self.claim_name(name) {
            self.segments.add(&name.text, bundle, Origin::Declared);
        }
    }

    /// Takes a name for a segment or class, unless it is unusable or taken.
    fn claim_name(&mut self, name: &Name) -> bool {
        let key = nfd(&name.text);
        let problem = if key.is_empty() {
            Diagnostic::new(Code::Syntax, name.span, "a name cannot be empty")
        } else if key.len() > limits::NAME_BYTES {
            Diagnostic::new(
                Code::Limit,
                name.span,
                format!("a name has at most {} bytes", limits::NAME_BYTES),
            )
        } else if let Some(gap) =
            key.chars().find(|&c| c.is_whitespace() || (c.is_control() && is_invisible(c)))
        {
            Diagnostic::new(
                Code::Syntax,
                name.span,
                format!("the name `{}` holds {}", shortened(&name.text), describe(gap)),
            )
            .help("white space separates words, so it cannot be part of a segment")
        } else if let Some(&first) = self.name_spans.get(&key) {
            let known = if self.classes.contains_key(&key) { "a class" } else { "a segment or symbol" };
            duplicate(name, first, known)
                .help("a name stands for one segment, symbol or class; choose another")
        } else {
            self.longest_name = self.longest_name.max(key.len());
            self.name_spans.insert(key, name.span);
            return true;
        };
        self.report(problem);
        false
    }

    fn declare_inventory(&mut self, entries: &[Entry]) -> Option<Alphabet> {
        let mut members: Option<Vec<Symbol>> = None;
        let errors = self.diagnostics.len();
        for statement in statements(entries) {
            if let Statement::Inventory(names) = statement {
                let segments =
                    names.iter().filter_map(|name| self.untied(name).or_else(|| self.one_segment(name)));
                members.get_or_insert_default().extend(segments);
            }
        }
        // A faulty inventory would make every test that uses the lost segment look faulty too.
        let members = members.filter(|_| self.diagnostics.len() == errors)?;
        self.segments.prefer(&members);
        Some(members.into_iter().collect())
    }

    /// `tʃ` in an inventory is the declared `t͡ʃ`, spelled that way from then on.
    fn untied(&mut self, name: &Name) -> Option<Symbol> {
        let text = nfd(&name.text);
        let tied =
            text.char_indices().skip(1).map(|(at, _)| format!("{}\u{361}{}", &text[..at], &text[at..]));
        let segment = self
            .segments
            .find(&text)
            .is_none()
            .then(|| tied.filter_map(|tied| self.segments.find(&tied)).next())??;
        self.name_spans.extend(self.declaration_of(segment).map(|span| (text.clone(), span)));
        self.segments.respell(segment, &name.text);
        Some(segment)
    }

    fn warn_of_twins(&mut self, entries: &[Entry]) {
        let mut twins: Vec<(Symbol, Symbol, Span)> = Vec::new();
        for segment in self.segments.iter() {
            let first = self.segments.bundle(segment).map(|bundle| self.segments.with_bundle(bundle));
            if let Some((first, span)) =
                first.filter(|&first| first != segment).zip(self.declaration_of(segment))
            {
                twins.push((first, segment, span));
            }
        }
        // A large table has hundreds of twins; it gets one warning.
        for group in twins.chunk_by(|a, b| a.2.file == b.2.file) {
            let table = entries.iter().find_map(|entry| match entry {
                Entry::Table(table)
                    if table.segments.first().is_some_and(|s| s.0.span.file == group[0].2.file) =>
                {
                    Some(table.span)
                }
                _ => None,
            });
            let warnings: Vec<Diagnostic> = match table {
                Some(span) if group.len() > 1 => {
                    let name = |segment| self.segments.name(segment);
                    let pairs =
                        group.iter().map(|&(first, twin, _)| format!("{} = {}", name(twin), name(first)));
                    let message = format!(
                        "{} of this table have the same features as another",
                        counted(group.len(), "segment")
                    );
                    vec![Diagnostic::new(Code::TwinSegments, span, message).note(listed(pairs, "and"))]
                }
                _ => group
                    .iter()
                    .take(20)
                    .map(|&(first, twin, span)| self.twin_warning(first, twin, span))
                    .collect(),
            };
            warnings.into_iter().for_each(|warning| self.report(warning));
        }
    }

    fn twin_warning(&self, first: Symbol, twin: Symbol, span: Span) -> Diagnostic {
        let (name, twin) = (self.segments.name(first), self.segments.name(twin));
        let other = self.declaration_of(first).unwrap_or(span);
        let (own, other) = if self.is_standard(span) { (other, span) } else { (span, other) };
        Diagnostic::new(Code::TwinSegments, own, format!("`{twin}` has the same features as `{name}`"))
            .related(other, "its twin")
            .help(format!(
                "a feature change that gives this bundle will give `{name}`; add a feature to tell them apart"
            ))
    }

    fn declare_classes(&mut self, entries: &[Entry]) {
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
