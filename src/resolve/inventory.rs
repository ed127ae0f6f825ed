//! The input alphabet.

use super::collect::Entry;
use super::mistake::BadList;
use super::scope::Scope;
use super::word_list::{Found, WordList};
use crate::diagnostic::Span;
use crate::fst::{Alphabet, Numbering, Symbol};
use crate::limits;
use crate::phonology::{
    Diacritic, FeatureSet, Inventory, Origin, Reach, Reader, Rule, Segments, Syllables, Written,
};
use crate::syntax::ast::{Name, Statement};
use crate::text::{nfc, nfd};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

impl Scope {
    pub(super) fn declare_inventory(&mut self, entries: &[Entry], is_open: bool) -> Option<Alphabet> {
        self.prefer_overrides();
        self.declare_conventions(is_open);
        let (mut members, mut is_given, errors) = (Numbering::default(), false, self.mistakes.len());
        for entry in entries {
            match entry {
                Entry::Statement(Statement::Inventory(names)) => {
                    names.iter().for_each(|name| self.list_segment(name, &mut members));
                    self.segments.is_listed = true;
                }
                Entry::WordList(list) => {
                    is_open.then(|| self.declare_letters_of(list));
                    self.list_words(list, &mut members);
                }
                _ => continue,
            }
            is_given = true;
        }
        // A faulty inventory would make every test that uses the lost segment look faulty too.
        (is_given && self.mistakes[errors..].iter().all(|found| !found.what.is_error())).then_some(())?;
        self.segments.prefer(members.values());
        // The floating forms of twins are made by feature changes, and are then twins themselves.
        self.segments.note_contrasts(members.values());
        self.add_floating_forms(self.segments.floating.features, &mut members);
        self.add_marked_forms(&mut members);
        self.segments.note_contrasts(members.values());
        self.segments.nearby = (members.values().to_vec(), false);
        Some(members.values().iter().copied().collect())
    }

    fn list_segment(&mut self, name: &Name, members: &mut Numbering<Symbol>) {
        let Some(segment) = self.untied(name).or_else(|| self.one_segment(name)) else { return };
        if nfd(&name.text) != nfd(self.segments.name(segment)) && members.find(&segment).is_none() {
            self.spell_as(segment, &name.text, name.span);
        }
        members.number(segment);
    }

    /// What the words have, and the segments with all that they made.
    fn read_list(&self, list: &WordList) -> (Found, Segments) {
        let inventory =
            Inventory::new(self.segments.declared().collect(), &self.segments).reaching(Reach::Open);
        let mut reader = Reader::new(&inventory, &self.segments);
        (list.read(&mut reader), reader.segments.into_owned())
    }

    /// Under `spelling open`, a list declares the letters that only it has.
    fn declare_letters_of(&mut self, list: &WordList) {
        let before = self.segments.clone();
        self.declare_stand_in();
        let (found, met) = self.read_list(list);
        let bases = found.members.values().iter().map(|&segment| met.base_and_marks(segment).0);
        let letters = BTreeSet::from_iter(
            bases
                .filter(|&base| met.is_letter(base) && base.index() >= before.count())
                .map(|base| met.name(base)),
        );
        self.segments = before;
        for letter in letters {
            if self.claim_name(&Name { text: letter.to_string(), span: list.span, quoted: true }) {
                self.segments.add_letter(letter);
            }
        }
    }

    fn list_words(&mut self, list: &WordList, members: &mut Numbering<Symbol>) {
        let (Found { members: found, spellings, skipped }, segments) = self.read_list(list);
        self.segments = segments;
        // The order of a list says nothing, so a plain letter comes before a twin with marks.
        let mut found = found.values().to_vec();
        found.sort_by_key(|&segment| {
            (self.segments.base_and_marks(segment).1.len(), self.segments.origin(segment) != Origin::Declared)
        });
        found.iter().for_each(|&segment| self.segments.enter(segment));
        for (segment, spelling) in
            spellings.into_iter().filter(|(segment, _)| members.find(segment).is_none())
        {
            self.spell_as(segment, &spelling, list.span);
        }
        match skipped {
            _ if found.is_empty() => self.report(list.span, BadList::NoSegments(skipped)),
            Some(skipped) => self.report(list.span, skipped),
            None => {}
        }
        found.into_iter().for_each(|segment| _ = members.number(segment));
    }

    /// Each member with the marks for these `floating` features, and the declared segments that it stands for.
    fn add_floating_forms(&mut self, floating: FeatureSet, members: &mut Numbering<Symbol>) {
        let segments = &mut self.segments;
        if floating.is_empty() {
            return;
        }
        let floats = |known: &Diacritic| {
            !known.change.features.is_empty() && (known.change.features - floating).is_empty()
        };
        let marks: Vec<Diacritic> =
            segments.diacritics.iter().map(|(_, known)| known.clone()).filter(floats).collect();
        let (fixed, mut declared) =
            (segments.features.all() - floating, FxHashMap::<_, Vec<Symbol>>::default());
        for segment in segments.declared() {
            declared
                .entry(segments.bundle(segment).map(|bundle| bundle.project(fixed)))
                .or_default()
                .push(segment);
        }
        let mut done = 0;
        while let Some(&member) = members.values().get(done).filter(|_| segments.count() <= limits::SEGMENTS)
        {
            done += 1;
            let Some(bundle) = segments.bundle(member) else { continue };
            let alike = declared.get(&Some(bundle.project(fixed))).into_iter().flatten().copied();
            let mut forms: Vec<Symbol> = alike.filter(|&other| segments.goes_by(other, member)).collect();
            let fitting = marks.iter().filter(|mark| mark.bases.holds_of(bundle));
            forms.extend(fitting.map(|mark| segments.changed(member, |bundle| mark.change.apply(bundle))));
            forms
                .into_iter()
                .filter(|&form| segments.origin(form) != Origin::Unnamed)
                .for_each(|form| _ = members.number(form));
        }
    }

    /// Each member with any of the floating marks that suit it.
    fn add_marked_forms(&mut self, members: &mut Numbering<Symbol>) {
        let segments = &mut self.segments;
        for mark in segments.floating.marks.clone() {
            for member in members.values().to_vec() {
                let suits = segments
                    .bundle(member)
                    .is_some_and(|bundle| segments.diacritics[mark].bases.holds_of(bundle));
                if suits
                    && !segments.base_and_marks(member).1.contains(&mark)
                    && segments.count() <= limits::SEGMENTS
                {
                    members.number(segments.marked(member, &[mark], Written::InWord));
                }
            }
        }
    }

    /// After `segment y = j`, it is `y` that a vowel turns into.
    fn prefer_overrides(&mut self) {
        let overrides = |&segment: &Symbol| self.library.replaced.contains(&nfd(self.segments.name(segment)));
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
    fn spell_as(&mut self, segment: Symbol, spelling: &str, span: Span) {
        self.name_at_span(&nfd(spelling), self.declaration_of(segment).unwrap_or(span));
        self.segments.respell(segment, &nfc(spelling));
    }

    /// Without a list, verdicts and machines cover the segments that are declared, or named in a rule.
    /// Of the transparent marks they cover those that a rule names, the barriers, and the space in a phrase.
    pub(super) fn inventory(
        &mut self,
        listed: Option<Alphabet>,
        rules: &[Rule],
        syllables: Option<&Syllables>,
    ) -> Inventory {
        self.settle_conventions(rules);
        let takes_any = self.segments.stand_in.is_some();
        let is_open = takes_any || (listed.is_none() && self.segments.diacritics.count() > 0);
        let listed = listed.map(|listed| listed.with(self.segments.declared().filter(|_| takes_any)));
        let alphabet = listed.unwrap_or_else(|| {
            let named =
                self.mentions.iter().filter_map(|(_, mention)| mention.segment()).chain(self.implied.clone());
            let alphabet = self
                .segments
                .declared()
                .chain(named)
                .collect::<Alphabet>()
                .union(&self.marked_members(rules));
            self.segments.nearby = (alphabet.symbols().to_vec(), is_open);
            // Without its tones, a verdict on a tone rule would be empty. So it is with stress, unless syllables supply that.
            let mut members = Numbering::default();
            alphabet.iter().for_each(|segment| _ = members.number(segment));
            let mut features = self.library.tones;
            if self.segments.prosody.is_none() {
                features = features | self.segments.floating.stress;
            }
            self.add_floating_forms(features, &mut members);
            members.values().iter().copied().collect()
        });
        let segments = alphabet.iter().filter(|&segment| {
            !self.segments.is_transparent(segment)
                && self.segments.plain(segment) == segment
                && self.segments.can_be_read(segment)
        });
        let alphabet = segments
            .chain(rules.iter().flat_map(|rule| rule.marks.iter().copied()))
            .chain(syllables.iter().flat_map(|syllables| syllables.barriers.iter().copied()))
            .chain(self.segments.word_space())
            .collect();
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
                segments.bundle(base).is_some_and(fits) && atom.admits(base, segments)
            };
            for base in segments.declared().filter(takes_marks).collect::<Vec<_>>() {
                members.extend(
                    (segments.count() < limits::SEGMENTS)
                        .then(|| segments.marked(base, &marks, Written::InWord)),
                );
            }
        }
        members.into_iter().collect()
    }
}
