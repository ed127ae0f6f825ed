//! The input alphabet.

use super::collect::{Entry, statements};
use super::scope::Scope;
use crate::fst::{Alphabet, Symbol};
use crate::phonology::{Origin, Written};
use crate::syntax::ast::{Name, Statement};
use crate::text::{nfc, nfd};

impl Scope {
    pub(super) fn declare_inventory(&mut self, entries: &[Entry]) -> Option<Alphabet> {
        self.prefer_overrides();
        let mut members: Option<Vec<Symbol>> = None;
        let errors = self.mistakes.len();
        for statement in statements(entries) {
            if let Statement::Inventory(names) = statement {
                let members = members.get_or_insert_default();
                for name in names {
                    let Some(segment) = self.untied(name).or_else(|| self.one_segment(name)) else {
                        continue;
                    };
                    if nfd(&name.text) != nfd(self.segments.name(segment)) && !members.contains(&segment) {
                        self.spell_as(segment, name);
                    }
                    members.push(segment);
                }
            }
        }
        // A faulty inventory would make every test that uses the lost segment look faulty too.
        let members =
            members.filter(|_| self.mistakes[errors..].iter().all(|found| !found.what.is_error()))?;
        self.segments.prefer(&members);
        self.segments.is_listed = true;
        Some(members.into_iter().collect())
    }

    /// After `segment y = j`, it is `y` that a vowel turns into.
    fn prefer_overrides(&mut self) {
        let overrides = |&segment: &Symbol| {
            self.library.segments.get(&nfd(self.segments.name(segment))).is_some_and(|(_, own)| own.is_none())
        };
        let own: Vec<Symbol> = self.segments.iter().filter(overrides).collect();
        self.segments.prefer(&own);
    }

    /// `tʃ` in an inventory is the affricate `t͡ʃ`.
    fn untied(&mut self, name: &Name) -> Option<Symbol> {
        let text = nfd(&name.text);
        let tied = self.segments.script.tied(&text);
        if tied == text || self.cluster_at(&text).is_some_and(|cluster| cluster.length == text.len()) {
            return None;
        }
        let cluster = self.cluster_at(&tied).filter(|cluster| cluster.length == tied.len())?;
        let segment = self.segments.assemble(cluster, Written::InGrammar);
        self.segments.is_one_sound(segment).then(|| {
            self.segments.enter(segment);
            segment
        })
    }

    /// From now on the segment is printed as it is listed, and that spelling is a name.
    fn spell_as(&mut self, segment: Symbol, name: &Name) {
        let span = self.declaration_of(segment).unwrap_or(name.span);
        self.name_at_span(&nfd(&name.text), span);
        self.segments.respell(segment, &nfc(&name.text));
    }

    /// What verdicts and machines cover if no inventory is given.
    pub(super) fn declared_or_named(&self) -> Alphabet {
        let named: Alphabet = self
            .mentions
            .iter()
            .filter_map(|(_, mention)| mention.segment())
            .chain(self.implied.clone())
            .collect();
        self.segments
            .iter()
            .filter(|&s| self.segments.origin(s) == Origin::Declared || named.contains(s))
            .collect()
    }
}
