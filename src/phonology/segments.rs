//! Every segment that a grammar declares, mentions or creates. A segment's id is its [`Symbol`].

use super::diacritics::{self, Diacritic};
use super::{Bundle, Features};
use crate::fst::{Alphabet, Symbol};
use crate::text::nfd;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Declared,
    /// A declared base with diacritics.
    Derived,
    /// A bundle that has no name, and is printed as its features.
    Unnamed,
}

#[derive(Clone, Debug)]
struct Segment {
    name: String,
    /// A symbol has none.
    bundle: Option<Bundle>,
    origin: Origin,
}

#[derive(Clone, Debug, Default)]
pub struct Segments {
    pub features: Features,
    pub diacritics: Vec<Diacritic>,
    entries: Vec<Segment>,
    by_name: FxHashMap<String, Symbol>,
    by_bundle: FxHashMap<Bundle, Symbol>,
    /// Those that come first when several would do.
    preferred: Vec<Symbol>,
}

impl Segments {
    pub fn add(&mut self, name: &str, bundle: Option<Bundle>, origin: Origin) -> Symbol {
        let segment = Symbol(self.entries.len() as u32);
        self.entries.push(Segment { name: name.to_string(), bundle, origin });
        if origin != Origin::Unnamed {
            self.by_name.insert(nfd(name), segment);
        }
        if let Some(bundle) = bundle {
            self.by_bundle.entry(bundle).or_insert(segment);
        }
        segment
    }

    /// Gives a segment another name, by which it is printed from now on.
    pub fn respell(&mut self, segment: Symbol, name: &str) {
        self.entries[segment.index()].name = name.to_string();
        self.by_name.insert(nfd(name), segment);
    }

    /// Makes feature changes give these segments, the earliest first, rather than their twins.
    pub fn prefer(&mut self, inventory: &[Symbol]) {
        self.preferred = inventory.to_vec();
        for &segment in inventory.iter().rev() {
            self.by_bundle.extend(self.entries[segment.index()].bundle.map(|bundle| (bundle, segment)));
        }
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (0..self.entries.len() as u32).map(Symbol)
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.by_name.get(&nfd(name)).copied()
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

    pub fn spell(&self, word: &[Symbol]) -> String {
        word.iter().map(|&segment| self.name(segment)).collect()
    }

    /// Like [`Segments::spell`], with `∅` for the empty word.
    pub fn show(&self, word: &[Symbol]) -> String {
        if word.is_empty() { "∅".to_string() } else { self.spell(word) }
    }

    pub fn written(&self, word: &[Symbol], spaced: bool) -> String {
        if spaced { self.spaced(word) } else { self.spell(word) }
    }

    pub fn spaced(&self, word: &[Symbol]) -> String {
        word.iter().flat_map(|&segment| [" ", self.name(segment)]).skip(1).collect()
    }

    /// What a feature change makes of a segment.
    pub fn changed(&mut self, segment: Symbol, change: impl FnOnce(Bundle) -> Bundle) -> Symbol {
        match self.bundle(segment).map(|before| (before, change(before))) {
            Some((before, after)) if after != before => self.with_bundle(after),
            _ => segment,
        }
    }

    pub fn with_bundle(&mut self, bundle: Bundle) -> Symbol {
        if let Some(&segment) = self.by_bundle.get(&bundle) {
            return segment;
        }
        match self.name_with_diacritics(bundle) {
            Some(name) => self.add(&name, Some(bundle), Origin::Derived),
            None => self.add(&self.features.show(bundle), Some(bundle), Origin::Unnamed),
        }
    }

    fn name_with_diacritics(&self, bundle: Bundle) -> Option<String> {
        if self.diacritics.is_empty() {
            return None;
        }
        let bases =
            self.preferred.iter().copied().chain(self.iter()).filter(|&s| self.origin(s) == Origin::Declared);
        let spellings = bases.filter_map(|base| {
            let marks = diacritics::needed(&self.diacritics, self.bundle(base)?, bundle)?;
            let name = diacritics::attach(&self.diacritics, self.name(base), &marks);
            self.find(&name).is_none().then_some((marks.len(), name))
        });
        spellings.min_by_key(|(marks, _)| *marks).map(|(_, name)| name)
    }

    /// The segment that is written as `base` followed by the diacritics `marks`.
    pub fn with_diacritics(&mut self, base: Symbol, marks: &[usize]) -> Option<Symbol> {
        let bundle =
            marks.iter().fold(self.bundle(base)?, |bundle, &mark| self.diacritics[mark].change.apply(bundle));
        let name = diacritics::attach(&self.diacritics, self.name(base), marks);
        // `kʰʷ` and `kʷʰ` are one segment.
        let respelled = |other: &Symbol| {
            let letters = |name: &str| {
                let mut letters: Vec<char> = nfd(name).chars().collect();
                letters.sort_unstable();
                letters
            };
            self.bundle(*other) == Some(bundle) && letters(self.name(*other)) == letters(&name)
        };
        let known = self.find(&name).or_else(|| self.iter().find(respelled));
        Some(known.unwrap_or_else(|| self.add(&name, Some(bundle), Origin::Derived)))
    }

    /// The declared segment that differs from `bundle` in the fewest features, those in `usual` first.
    pub fn nearest_named(&self, bundle: Bundle, usual: &Alphabet) -> Option<(Symbol, Bundle)> {
        let named = self.iter().filter(|&s| self.origin(s) != Origin::Unnamed);
        let bundles = named.filter_map(|segment| Some((segment, self.bundle(segment)?)));
        bundles.min_by_key(|&(segment, other)| (other.differences(bundle).count(), !usual.contains(segment)))
    }
}
