//! Lexurgy's features, symbols and diacritics, and how it spells a sound.

use crate::phonology::WORD_SPACE;
use crate::text::nfc;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct FeatureId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MarkId(pub usize);

/// The value that every sound has unless it is given another.
pub const ABSENT: usize = 0;
pub const PLUS: usize = 1;
pub const MINUS: usize = 2;

/// Each value by its number.
pub type Values = BTreeMap<FeatureId, usize>;

/// Its names are those in the grammar.
pub struct Feature {
    pub name: String,
    pub kind: FeatureKind,
}

pub enum FeatureKind {
    /// With the name of a group of just this feature, whose variable can be unspecified too.
    Binary {
        group: String,
    },
    Univalent,
    Multivalent {
        absent: Option<String>,
        values: Vec<String>,
    },
}

impl Feature {
    pub fn value_count(&self) -> usize {
        match &self.kind {
            FeatureKind::Binary { .. } => 3,
            FeatureKind::Univalent => 2,
            FeatureKind::Multivalent { values, .. } => 1 + values.len(),
        }
    }
}

pub struct Mark {
    pub text: String,
    pub values: Values,
    pub is_before: bool,
    pub is_floating: bool,
}

/// All text is in NFD.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Sound {
    pub base: String,
    pub marks: BTreeSet<MarkId>,
}

impl Sound {
    pub fn plain(base: &str) -> Sound {
        Sound { base: base.to_string(), marks: BTreeSet::new() }
    }

    pub fn is_space(&self) -> bool {
        self.base == WORD_SPACE
    }
}

#[derive(Default)]
pub struct Sounds {
    pub features: Vec<Feature>,
    /// As the source spells them: `voiced`, `+voiced`, `*Voicing`.
    pub value_names: BTreeMap<String, (FeatureId, usize)>,
    pub marks: Vec<Mark>,
    /// A symbol without a matrix has `None`. No value is absent.
    pub symbols: BTreeMap<String, Option<Values>>,
    /// The spellings in which Lexurgy finds the symbols: as they are declared, and in NFD.
    pub spellings: BTreeSet<String>,
    /// The symbols with a matrix, in their order of declaration, by their values for the features that no mark has. Marks
    /// can make one symbol sound like another only within such a family.
    families: BTreeMap<Values, Vec<String>>,
}

pub fn value_of(values: &Values, feature: FeatureId) -> usize {
    values.get(&feature).copied().unwrap_or(ABSENT)
}

impl Mark {
    pub fn is_true_of(&self, values: &Values) -> bool {
        self.values.iter().all(|(&feature, &own)| value_of(values, feature) == own)
    }
}

impl Sounds {
    /// Takes all the symbols in their order of declaration, once the marks are known.
    pub fn sort_into_families<'a>(&mut self, symbols: impl Iterator<Item = &'a String>) {
        for symbol in symbols {
            if let Some(Some(values)) = self.symbols.get(symbol) {
                let key = self.unmarkable(values);
                self.families.entry(key).or_default().push(symbol.clone());
            }
        }
    }

    fn unmarkable(&self, values: &Values) -> Values {
        let mut kept = values.clone();
        kept.retain(|feature, value| {
            *value != ABSENT && self.marks.iter().all(|mark| !mark.values.contains_key(feature))
        });
        kept
    }

    /// The symbols that marks might give these values.
    pub fn family(&self, values: &Values) -> &[String] {
        self.families.get(&self.unmarkable(values)).map_or(&[], Vec::as_slice)
    }

    /// False for a letter, which has only the values of its marks and never becomes another.
    pub fn has_matrix(&self, base: &str) -> bool {
        matches!(self.symbols.get(base), Some(Some(_)))
    }

    pub fn marks(&self) -> impl Iterator<Item = (MarkId, &Mark)> + Clone {
        self.marks.iter().enumerate().map(|(id, mark)| (MarkId(id), mark))
    }

    pub fn has_floating_marks(&self) -> bool {
        self.marks.iter().any(|mark| mark.is_floating)
    }

    /// Whether a word is cut otherwise than into its letters.
    pub fn has_clusters(&self) -> bool {
        !self.marks.is_empty() || self.symbols.keys().any(|symbol| nfc(symbol).chars().count() > 1)
    }

    pub fn values(&self, sound: &Sound) -> Values {
        let mut values = self.symbols.get(&sound.base).cloned().flatten().unwrap_or_default();
        values.extend(sound.marks.iter().flat_map(|mark| &self.marks[mark.0].values));
        values.retain(|_, value| *value != ABSENT);
        values
    }

    /// The symbol that needs the fewest marks to have just these values, and of those the first that is declared.
    pub fn with_values(&self, goal: &Values) -> Option<Sound> {
        self.family(goal)
            .iter()
            .filter_map(|base| self.marked_to(base, goal))
            .min_by_key(|sound| sound.marks.len())
    }

    /// The base with the marks that it needs to have just these values.
    fn marked_to(&self, base: &str, goal: &Values) -> Option<Sound> {
        let mut sound = Sound::plain(base);
        for (id, mark) in self.marks() {
            if mark.is_true_of(goal) && !mark.is_true_of(&self.values(&sound)) {
                sound.marks.insert(id);
            }
        }
        let values = self.values(&sound);
        let mut features = values.keys().chain(goal.keys());
        if features.all(|&feature| value_of(&values, feature) == value_of(goal, feature)) {
            Some(sound)
        } else {
            None
        }
    }

    /// The sound with a further mark, as Lexurgy spells it. The mark overrides the values that the sound had.
    pub fn with_mark(&self, sound: &Sound, mark: MarkId) -> Sound {
        let mut marked = sound.clone();
        marked.marks.insert(mark);
        // Marks without values are only kept, so no spelling can be found from the values alone.
        if marked.marks.iter().any(|own| self.marks[own.0].values.is_empty()) {
            return marked;
        }
        let mut goal = self.values(sound);
        goal.extend(&self.marks[mark.0].values);
        let respelt = if self.has_matrix(&sound.base) {
            self.with_values(&goal)
        } else {
            self.marked_to(&sound.base, &goal)
        };
        respelt.unwrap_or(marked)
    }

    pub fn spelling(&self, sound: &Sound) -> String {
        let marks = |is_before| {
            let own = sound.marks.iter().map(|mark| &self.marks[mark.0]);
            String::from_iter(own.filter(|mark| mark.is_before == is_before).map(|mark| mark.text.as_str()))
        };
        marks(true) + &sound.base + &marks(false)
    }
}
