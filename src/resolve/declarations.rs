//! The order in which things are declared; segments, symbols and the inventory.

use super::collect::{Entry, statements};
use super::mistake::{Declared, Malformed};
use super::scope::Scope;
use super::table::Table;
use crate::fst::{Alphabet, Symbol};
use crate::limits::{self, Excess};
use crate::phonology::{Bundle, Change, FeatureId, Origin};
use crate::syntax::ast::{Name, Statement};
use crate::text::{is_invisible, nfd};

impl Scope {
    /// Declares all but the rules. Returns the inventory, if the grammar lists one.
    pub(super) fn declare(&mut self, entries: &[Entry]) -> Option<Alphabet> {
        self.incomplete = entries.iter().any(|entry| matches!(entry, Entry::Missing));
        self.declare_features(entries);
        self.declare_groups_and_diacritics(entries);
        entries.iter().for_each(|entry| self.declare_segments(entry));
        let inventory = self.declare_inventory(entries);
        self.warn_of_same_features(entries);
        self.declare_classes(entries);
        inventory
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
        table.readings.iter().for_each(|reading| self.report(table.span, reading.clone()));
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
    pub(super) fn claim_name(&mut self, name: &Name) -> bool {
        let key = nfd(&name.text);
        if key.is_empty() {
            self.report(name.span, Malformed::EmptyName);
        } else if key.len() > limits::NAME_BYTES {
            self.report(name.span, Excess::NameBytes);
        } else if let Some(gap) =
            key.chars().find(|&c| c.is_whitespace() || (c.is_control() && is_invisible(c)))
        {
            self.report(name.span, Malformed::GapInName(name.text.clone(), gap));
        } else if let Some(&first) = self.name_spans.get(&key) {
            let declared_as =
                if self.classes.contains_key(&key) { Declared::Class } else { Declared::Segment };
            self.report_duplicate(name, first, declared_as);
        } else {
            self.longest_name = self.longest_name.max(key.len());
            self.name_spans.insert(key, name.span);
            return true;
        }
        false
    }

    fn declare_inventory(&mut self, entries: &[Entry]) -> Option<Alphabet> {
        let mut members: Option<Vec<Symbol>> = None;
        let errors = self.mistakes.len();
        for statement in statements(entries) {
            if let Statement::Inventory(names) = statement {
                let segments =
                    names.iter().filter_map(|name| self.untied(name).or_else(|| self.one_segment(name)));
                members.get_or_insert_default().extend(segments);
            }
        }
        // A faulty inventory would make every test that uses the lost segment look faulty too.
        let members = members.filter(|_| self.mistakes.len() == errors)?;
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
}
