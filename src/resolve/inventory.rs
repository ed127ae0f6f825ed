//! The input alphabet.

use super::collect::{Entry, statements};
use super::scope::Scope;
use crate::diagnostic::Span;
use crate::fst::{Alphabet, Symbol};
use crate::limits;
use crate::phonology::{Inventory, Origin, Reach, Rule, Written};
use crate::syntax::ast::{Name, Statement};
use crate::text::{nfc, nfd};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;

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

    /// Without a list, verdicts and machines cover the segments that are declared, or named in a rule.
    /// Of the transparent marks they cover those that a rule names.
    pub(super) fn inventory(&mut self, listed: Option<Alphabet>, rules: &[Rule]) -> Inventory {
        let is_open = listed.is_none() && self.segments.diacritics.count() > 0;
        let alphabet = listed.unwrap_or_else(|| {
            let named =
                self.mentions.iter().filter_map(|(_, mention)| mention.segment()).chain(self.implied.clone());
            let declared =
                self.segments.iter().filter(|&segment| self.segments.origin(segment) == Origin::Declared);
            declared.chain(named).collect::<Alphabet>().union(&self.marked_members(rules))
        });
        let segments = alphabet.iter().filter(|&segment| !self.segments.is_transparent(segment));
        let alphabet = segments.chain(rules.iter().flat_map(|rule| rule.marks.iter().copied())).collect();
        Inventory::new(alphabet, &self.segments).reaching(if is_open { Reach::Open } else { Reach::Listed })
    }

    /// `Vː` in a rule names each long vowel.
    fn marked_members(&mut self, rules: &[Rule]) -> Alphabet {
        let matched: FxHashSet<Span> = rules.iter().flat_map(Rule::atoms).map(|atom| atom.span).collect();
        let marked = self.marked_classes.iter().filter(|(span, ..)| matched.contains(span));
        let distinct: BTreeSet<_> = marked.map(|(_, class, marks)| (class.clone(), marks.clone())).collect();
        let mut members = Vec::new();
        for (class, marks) in distinct {
            let (Some(atom), segments) = (self.classes[&class].atom(), &mut self.segments) else { continue };
            let takes_marks = |&base: &Symbol| {
                let fits =
                    |bundle| marks.iter().all(|&mark| segments.diacritics[mark].bases.holds_of(bundle));
                segments.origin(base) == Origin::Declared
                    && segments.bundle(base).is_some_and(fits)
                    && atom.admits(base, segments)
            };
            for base in segments.iter().filter(takes_marks).collect::<Vec<_>>() {
                members.extend(
                    (segments.count() < limits::SEGMENTS)
                        .then(|| segments.marked(base, &marks, Written::InWord)),
                );
            }
        }
        members.into_iter().collect()
    }
}
