//! Every segment that a grammar declares, mentions or creates. A segment's id is its [`Symbol`].

use super::{
    Bundle, Change, Conventions, DiacriticId, Diacritics, FeatureSet, Features, Floating, Place, Prosody,
    Stress,
};
use crate::fst::Symbol;
use crate::text::{Script, nfc, nfd};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;
use std::sync::OnceLock;

pub const WORD_SPACE: &str = " ";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Declared,
    /// A rare letter of the library. It is read and kept, but no feature change gives it unasked.
    Variant,
    /// A declared base with diacritics, or two that are tied.
    Derived,
    /// A bundle that has no name, and is printed as its features.
    Unnamed,
    /// A mark such as `+` or `ˈ`, which only the rules that name it see.
    Transparent,
}

/// What a derived segment is made of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// The base has no marks of its own.
    Marked {
        base: Symbol,
        marks: Vec<DiacriticId>,
    },
    Tied([Symbol; 2]),
    Stressed(Symbol, Stress),
    Placed(Symbol, Place),
    /// A stress or tone with these `+` features, which has lost its vowel and waits for another.
    Stranded(FeatureSet),
}

/// The letter that stands for all the undeclared ones in verdicts and machines.
#[derive(Clone, Copy, Debug)]
pub struct StandIn {
    pub letter: Symbol,
    /// Whether every rule copies them where they stand and cannot tell them apart, so that a machine can map any.
    pub is_copied: bool,
}

#[derive(Clone, Debug)]
struct Segment {
    name: String,
    /// A symbol has none.
    bundle: Option<Bundle>,
    origin: Origin,
    form: Option<Form>,
    /// Whether it is known by its name alone, which a feature change then keeps.
    is_letter: bool,
    brief: OnceLock<String>,
}

/// Only what the grammar says is entered by name and by bundle. A segment that is met in a word is
/// not, so that no output depends on the words before it.
#[derive(Clone, Debug, Default)]
pub struct Segments {
    pub features: Features,
    pub diacritics: Diacritics,
    pub script: Script,
    pub conventions: Conventions,
    /// Whether a word is put in lower case before it is cut.
    pub is_caseless: bool,
    /// Set if words may hold characters that nobody has declared.
    pub stand_in: Option<StandIn>,
    /// Whether the inventory was listed by hand, and so is taken for all the spellings that are wanted.
    pub is_listed: bool,
    pub floating: Floating,
    /// Each stressed segment with its unstressed form, if stress floats and there are no syllables.
    pub(super) unstressed_forms: Option<FxHashMap<Symbol, Symbol>>,
    /// Features that only tell marks apart, and are lost where no mark has them: `rising`.
    pub dependent: FeatureSet,
    /// What `nearest` chooses from, in order, and whether words may hold more.
    pub nearby: (Vec<Symbol>, bool),
    /// Values that hardly any language combines.
    pub outlandish: Vec<Change>,
    /// Set once the inventory of a grammar with syllables is declared.
    pub prosody: Option<Prosody>,
    /// The members of the inventory that share a bundle, and the diacritics that tell some of them apart.
    pub(super) twins: FxHashMap<Bundle, Vec<Symbol>>,
    pub(super) contrastive_marks: BTreeSet<DiacriticId>,
    word_space: Option<Symbol>,
    /// In bytes of NFD, among those that were added by name.
    pub(super) longest_name: usize,
    entries: Vec<Segment>,
    by_name: FxHashMap<String, Symbol>,
    by_bundle: FxHashMap<Bundle, Symbol>,
    by_spelling: FxHashMap<(String, Option<Bundle>), Symbol>,
    /// Those with a layer of stress or place.
    by_form: FxHashMap<Form, Symbol>,
    /// Those that come first when several would do.
    preferred: Vec<Symbol>,
}

impl Segments {
    pub fn add(&mut self, name: &str, bundle: Option<Bundle>, origin: Origin) -> Symbol {
        let segment = self.push(name, bundle, origin, None);
        self.enter(segment);
        self.word_space =
            self.word_space.or((name == WORD_SPACE && origin == Origin::Transparent).then_some(segment));
        self.longest_name = self.longest_name.max(nfd(name).len());
        segment
    }

    /// A segment without values, which only marks can give it.
    pub fn add_letter(&mut self, name: &str) -> Symbol {
        let letter = self.add(name, None, Origin::Declared);
        let entry = &mut self.entries[letter.index()];
        (entry.bundle, entry.is_letter) = (Some(Bundle::default()), true);
        letter
    }

    /// Likewise for one that is met in a word.
    pub(super) fn undeclared_letter(&mut self, name: &str) -> Symbol {
        let letter = self.spelled(name, Some(Bundle::default()), Origin::Derived, None);
        self.entries[letter.index()].is_letter = true;
        letter
    }

    pub fn is_letter(&self, segment: Symbol) -> bool {
        self.entries[segment.index()].is_letter
    }

    /// The transparent mark between two words of a phrase, if there are phrases.
    pub fn word_space(&self) -> Option<Symbol> {
        self.word_space
    }

    pub fn add_word_space(&mut self) -> Symbol {
        self.word_space.unwrap_or_else(|| self.add(WORD_SPACE, None, Origin::Transparent))
    }

    fn push(&mut self, name: &str, bundle: Option<Bundle>, origin: Origin, form: Option<Form>) -> Symbol {
        let segment = Symbol(self.entries.len() as u32);
        self.entries.push(Segment {
            name: name.to_string(),
            bundle,
            origin,
            form,
            is_letter: false,
            brief: OnceLock::new(),
        });
        // A large table without diacritics is spared the work.
        if self.diacritics.count() > 0 || origin != Origin::Declared {
            self.by_spelling.entry((self.script.key(name), bundle)).or_insert(segment);
        }
        self.note_unstressed_form(segment);
        segment
    }

    pub(super) fn with_form(&self, form: &Form) -> Option<Symbol> {
        self.by_form.get(form).copied()
    }

    /// It is found by its form alone.
    pub(super) fn add_form(
        &mut self,
        name: &str,
        bundle: Option<Bundle>,
        origin: Origin,
        form: Form,
    ) -> Symbol {
        let segment = Symbol(self.entries.len() as u32);
        self.by_form.insert(form.clone(), segment);
        self.entries.push(Segment {
            name: name.to_string(),
            bundle,
            origin,
            form: Some(form),
            is_letter: false,
            brief: OnceLock::new(),
        });
        segment
    }

    /// A transparent mark that is only written, because the grammar uses its name for something else.
    pub fn add_unread_mark(&mut self, name: &str) -> Symbol {
        self.push(name, None, Origin::Transparent, None)
    }

    /// The segment of this spelling and bundle, which is made if there is none.
    pub(super) fn spelled(
        &mut self,
        name: &str,
        bundle: Option<Bundle>,
        origin: Origin,
        form: Option<Form>,
    ) -> Symbol {
        let known = self.by_spelling.get(&(self.script.key(name), bundle)).copied();
        known.unwrap_or_else(|| self.push(name, bundle, origin, form))
    }

    /// Lets the segment be found by its name, and be the result of a feature change.
    pub fn enter(&mut self, segment: Symbol) {
        if self.origin(segment) != Origin::Unnamed {
            self.by_name.insert(nfd(self.name(segment)), segment);
        }
        // Verbatim, a change gives the shortest spelling, however the rules spell its values elsewhere.
        let is_spelled_out = self.script.is_verbatim() && self.form(segment).is_some();
        let is_result =
            self.origin(segment) != Origin::Variant && self.is_told_by_features(segment) && !is_spelled_out;
        if let Some(bundle) = self.bundle(segment).filter(|_| is_result) {
            self.by_bundle.entry(bundle).or_insert(segment);
        }
    }

    /// False if its spelling says more than its features do, as that of `aᵊ` or `a͡i` does.
    pub(super) fn is_told_by_features(&self, segment: Symbol) -> bool {
        match self.form(segment) {
            None => !self.is_letter(segment),
            Some(Form::Marked { base, marks }) => {
                self.is_told_by_features(*base) && self.diacritics.featureless(marks).is_empty()
            }
            Some(Form::Tied(halves)) => halves.iter().all(|&half| self.bundle(half) != self.bundle(segment)),
            Some(Form::Stressed(..) | Form::Placed(..) | Form::Stranded(_)) => false,
        }
    }

    /// Gives a segment another name, by which it is printed from now on.
    pub fn respell(&mut self, segment: Symbol, name: &str) {
        self.entries[segment.index()].name = name.to_string();
        self.alias(segment, name);
    }

    pub fn alias(&mut self, segment: Symbol, name: &str) {
        self.by_name.insert(nfd(name), segment);
        self.by_spelling.insert((self.script.key(name), self.bundle(segment)), segment);
    }

    /// From now on it is only written.
    pub fn forget_name(&mut self, segment: Symbol) {
        self.by_name.retain(|_, named| *named != segment);
    }

    /// Makes feature changes give these segments, the earliest first, rather than their twins.
    pub fn prefer(&mut self, segments: &[Symbol]) {
        let results: Vec<Symbol> =
            segments.iter().copied().filter(|&s| self.is_told_by_features(s)).collect();
        for &segment in results.iter().rev() {
            self.by_bundle.extend(self.entries[segment.index()].bundle.map(|bundle| (bundle, segment)));
        }
        self.preferred.splice(..0, results);
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (0..self.entries.len() as u32).map(Symbol)
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.find_normal(&nfd(name))
    }

    pub(super) fn find_normal(&self, normal: &str) -> Option<Symbol> {
        self.by_name.get(normal).copied()
    }

    /// Every name that is entered, in NFD and in no order. A respelled segment has several.
    pub fn names(&self) -> impl Iterator<Item = (&str, Symbol)> {
        self.by_name.iter().map(|(name, &segment)| (name.as_str(), segment))
    }

    pub fn name(&self, segment: Symbol) -> &str {
        &self.entries[segment.index()].name
    }

    pub fn bundle(&self, segment: Symbol) -> Option<Bundle> {
        self.entries[segment.index()].bundle
    }

    pub fn origin(&self, segment: Symbol) -> Origin {
        self.entries[segment.index()].origin
    }

    /// Those with a declaration of their own, in its order: no variant, mark or derived segment.
    pub fn declared(&self) -> impl Iterator<Item = Symbol> {
        self.iter().filter(|&segment| self.origin(segment) == Origin::Declared)
    }

    pub fn is_transparent(&self, segment: Symbol) -> bool {
        self.origin(segment) == Origin::Transparent
    }

    /// Whether it has no name, or one that diacritics give to values which hardly occur together.
    pub fn is_odd(&self, segment: Symbol) -> bool {
        if let Some(&(Form::Stressed(under, _) | Form::Placed(under, _))) = self.form(segment) {
            return self.is_odd(under);
        }
        match (self.origin(segment), self.bundle(segment)) {
            (Origin::Derived, Some(bundle)) => self.outlandish.iter().any(|values| values.holds_of(bundle)),
            (origin, _) => origin == Origin::Unnamed,
        }
    }

    pub fn form(&self, segment: Symbol) -> Option<&Form> {
        self.entries[segment.index()].form.as_ref()
    }

    /// The segment without its diacritics, and those.
    pub fn base_and_marks(&self, segment: Symbol) -> (Symbol, &[DiacriticId]) {
        match self.form(segment) {
            Some(Form::Marked { base, marks }) => (*base, marks),
            _ => (segment, &[]),
        }
    }

    pub fn marked_name(&self, base: &str, marks: &[DiacriticId]) -> String {
        if self.script.is_verbatim() {
            self.diacritics.around(base, marks)
        } else {
            self.diacritics.attach(base, marks)
        }
    }

    /// Whether an accent can be a segment, so that what is written must be composed afterwards.
    pub fn is_composed(&self) -> bool {
        self.stand_in.is_some() || self.script.is_verbatim()
    }

    pub fn spell(&self, word: &[Symbol]) -> String {
        let text: String = word.iter().map(|&segment| self.name(segment)).collect();
        if self.is_composed() { nfc(&text) } else { text }
    }

    /// The name for a message. An unnamed segment is the nearest declared one and what sets it apart,
    /// as in `t[+strident]`, if that is shorter than all its features.
    pub fn brief(&self, segment: Symbol) -> &str {
        let Segment { name, bundle: Some(bundle), origin: Origin::Unnamed, brief, .. } =
            &self.entries[segment.index()]
        else {
            return self.name(segment);
        };
        brief.get_or_init(|| {
            if let Some(&(Form::Stressed(under, _) | Form::Placed(under, _))) = self.form(segment) {
                return name.replacen(self.name(under), self.brief(under), 1);
            }
            if self.is_letter(self.base_and_marks(segment).0) {
                return name.clone();
            }
            let differences = self
                .declared()
                .filter(|&other| !self.is_letter(other))
                .filter_map(|other| Some((other, self.bundle(other)?.differences(*bundle))));
            let short =
                differences.min_by_key(|(_, features)| features.count()).map(|(nearest, features)| {
                    let apart = self.name(nearest).to_string()
                        + &self.features.show_change(Change::to_match(*bundle, features));
                    name.replacen(&self.features.show(*bundle), &apart, 1)
                });
            short.filter(|short| short.len() < name.len()).unwrap_or_else(|| name.clone())
        })
    }

    /// The name where it stands alone, as in a list or a table.
    pub fn label(&self, segment: Symbol) -> &str {
        if Some(segment) == self.word_space { "#" } else { self.brief(segment) }
    }

    pub fn briefly(&self, word: &[Symbol]) -> String {
        word.iter().map(|&segment| self.brief(segment)).collect()
    }

    /// Like [`Segments::briefly`], with `∅` for the empty word.
    pub fn show(&self, word: &[Symbol]) -> String {
        if word.is_empty() { "∅".to_string() } else { self.briefly(word) }
    }

    pub fn written(&self, word: &[Symbol], spaced: bool) -> String {
        if spaced { self.spaced(word) } else { self.spell(word) }
    }

    pub fn spaced(&self, word: &[Symbol]) -> String {
        word.iter()
            .flat_map(|&segment| {
                [" ", if Some(segment) == self.word_space { self.label(segment) } else { self.name(segment) }]
            })
            .skip(1)
            .collect()
    }

    /// The one segment that stands for a bundle.
    pub fn with_bundle(&mut self, bundle: Bundle) -> Symbol {
        if let Some(&segment) = self.by_bundle.get(&bundle) {
            return segment;
        }
        // A base such as `ɓ` has no twin to fall back on, so it takes any mark.
        let is_special = !(bundle.specified() & self.features.privative).is_empty();
        let spelling =
            self.spelling_of(bundle, false).or_else(|| self.spelling_of(bundle, true).filter(|_| is_special));
        let segment = match spelling {
            Some((name, form)) => self.spelled(&name, Some(bundle), Origin::Derived, Some(form)),
            None => self.push(&self.features.show(bundle), Some(bundle), Origin::Unnamed, None),
        };
        self.enter(segment);
        self.by_bundle.insert(bundle, segment);
        segment
    }

    /// The base that needs the fewest diacritics to have this bundle.
    fn spelling_of(&self, bundle: Bundle, on_any_base: bool) -> Option<(String, Form)> {
        let usable = Some(self.diacritics.true_of(bundle)).filter(|usable| !usable.is_empty())?;
        let preferred = self.preferred.iter().copied().filter(|&s| self.base_and_marks(s).1.is_empty());
        let bases = preferred.chain(self.declared()).filter(|&base| !self.is_letter(base));
        let with_marks = |base| {
            let plain = self.bundle(base)?;
            let fits = |mark: &DiacriticId| self.diacritics[*mark].bases.holds_of(plain);
            let fitting_first =
                usable.iter().copied().filter(fits).chain(usable.iter().copied().filter(|_| on_any_base));
            Some((base, self.diacritics.needed(fitting_first, plain, bundle)?))
        };
        let mut spellings: Vec<_> = bases.filter_map(with_marks).collect();
        spellings.sort_by_key(|(_, marks)| marks.len());
        spellings.into_iter().find_map(|(base, marks)| {
            let name = self.marked_name(self.name(base), &marks);
            let is_same = |known| self.script.is_verbatim() && self.bundle(known) == Some(bundle);
            self.find(&name).is_none_or(is_same).then_some((name, Form::Marked { base, marks }))
        })
    }
}
