//! The order in which things are declared; segments and symbols.

use super::collect::Entry;
use super::mistake::{Declared, Malformed};
use super::scope::Scope;
use super::table::Table;
use crate::fst::Alphabet;
use crate::limits::{self, Excess};
use crate::phonology::{Bundle, Change, FeatureId, Origin};
use crate::syntax::ast::{Name, Statement};
use crate::text::{Script, nfd};

impl Scope {
    /// Declares all but the rules. Returns the inventory, if the grammar lists one.
    pub(super) fn declare(&mut self, entries: &[Entry]) -> Option<Alphabet> {
        self.incomplete = entries.iter().any(|entry| matches!(entry, Entry::Missing));
        self.segments.script = if self.uses("ipa-segments") { Script::Ipa } else { Script::Any };
        self.declare_allowances(entries);
        let is_open = self.declare_spelling(entries);
        self.hide_overridden(entries);
        self.declare_features(entries);
        let prosody = self.declare_syllable_features(entries);
        self.declare_groups_and_diacritics(entries);
        self.declare_floating(entries, prosody);
        entries.iter().for_each(|entry| self.declare_segments(entry));
        if prosody.is_none() && !self.segments.floating.stress.is_empty() {
            self.segments.keep_unstressed_forms();
        }
        let inventory = self.declare_inventory(entries, is_open);
        self.warn_of_same_features(entries);
        prosody.into_iter().for_each(|prosody| self.declare_syllable_marks(prosody));
        self.declare_classes(entries);
        if is_open {
            self.declare_stand_in();
        }
        inventory
    }

    fn declare_segments(&mut self, entry: &Entry) {
        match entry {
            Entry::Table(table) => self.declare_table(table),
            Entry::Statement(
                Statement::Symbols(names)
                | Statement::Broken { keyword: Some("symbols" | "letters" | "transparent" | "segment"), names },
            ) => {
                names.iter().for_each(|name| self.declare_segment(name, None));
            }
            Entry::Statement(Statement::Letters(names)) => {
                for name in names {
                    if self.segments.count() <= limits::SEGMENTS && self.claim_name(name) {
                        self.segments.add_letter(&name.text);
                    }
                }
            }
            Entry::Statement(Statement::Transparent(names)) => {
                names.iter().for_each(|name| self.declare_mark(name))
            }
            Entry::Statement(Statement::Segment { name, base, values }) => {
                let plain = base.as_ref().map_or(Some(Bundle::default()), |base| self.bundle_of(base));
                let change =
                    values.as_ref().map_or(Some(Change::default()), |values| self.fixed_values(values));
                match plain.zip(change).map(|(plain, change)| change.apply(plain)) {
                    Some(bundle) if self.is_standard(name.span) => {
                        self.declare_standard_segment(name, base.as_ref(), bundle)
                    }
                    bundle => self.declare_segment(name, bundle),
                }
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

    fn declare_mark(&mut self, name: &Name) {
        let (key, library) = (nfd(&name.text), &self.library);
        let is_hidden = library.hidden_names.contains(&key) || library.hidden_marks.contains(&key);
        if !(self.is_standard(name.span) && is_hidden)
            && self.segments.count() <= limits::SEGMENTS
            && self.claim_name(name)
        {
            self.segments.add(&name.text, None, Origin::Transparent);
        }
    }

    /// Takes a name for a segment or class, unless it is unusable or taken.
    pub(super) fn claim_name(&mut self, name: &Name) -> bool {
        let key = nfd(&name.text);
        // Verbatim, a rule may write a space, though no word can hold one.
        let is_gap = |c: char| c.is_control() || (c.is_whitespace() && !self.segments.script.is_verbatim());
        if key.is_empty() {
            self.report(name.span, Malformed::EmptyName);
        } else if key.len() > limits::NAME_BYTES {
            self.report(name.span, Excess::NameBytes);
        } else if let Some(gap) = key.chars().find(|&c| is_gap(c)) {
            self.report(name.span, Malformed::GapInName(name.text.clone(), gap));
        } else if let Some(&first) = self.name_spans.get(&key) {
            let declared_as =
                if self.classes.contains_key(&key) { Declared::Class } else { Declared::Segment };
            self.report_duplicate(name, first, declared_as);
        } else {
            self.name_at_span(&key, name.span);
            return true;
        }
        false
    }
}
