//! Lexurgy's features, symbols and diacritics, and how it cuts a text into sounds.

use crate::import::obstacle::Invalid;
use crate::phonology::WORD_SPACE;
use crate::text::{composes, nfc, nfd};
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
}

impl Sounds {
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

    /// The symbol that needs the fewest marks to have just these values.
    pub fn with_values(&self, goal: &Values) -> Option<Sound> {
        let value = |values: &Values, feature| values.get(&feature).copied().unwrap_or(ABSENT);
        let marked = |base: &String| {
            let mut sound = Sound::plain(base);
            for (id, mark) in self.marks() {
                let holds = |values: &Values| {
                    mark.values.iter().all(|(&feature, &own)| value(values, feature) == own)
                };
                let is_needed = holds(goal) && !holds(&self.values(&sound));
                sound.marks.extend(is_needed.then_some(id));
            }
            let values = self.values(&sound);
            values
                .keys()
                .chain(goal.keys())
                .all(|&feature| value(&values, feature) == value(goal, feature))
                .then_some(sound)
        };
        let bases = self.symbols.iter().filter(|(_, values)| values.is_some());
        bases.filter_map(|(base, _)| marked(base)).min_by_key(|sound| sound.marks.len())
    }

    pub fn spelling(&self, sound: &Sound) -> String {
        let marks = |is_before| {
            let own = sound.marks.iter().map(|mark| &self.marks[mark.0]);
            String::from_iter(own.filter(|mark| mark.is_before == is_before).map(|mark| mark.text.as_str()))
        };
        marks(true) + &sound.base + &marks(false)
    }

    /// From the left, by the longest symbol or diacritic.
    pub fn cut(&self, text: &str) -> Result<Vec<Sound>, Invalid> {
        let (text, mut sounds, mut waiting) = (nfd(text), Vec::<Sound>::new(), BTreeSet::new());
        let (mut rest, dangling) = (text.as_str(), |mark: &Mark| Invalid::Dangling(mark.text.clone()));
        while !rest.is_empty() {
            let base = self.base_at(rest);
            let marks = self
                .marks()
                .filter(|(_, mark)| rest.starts_with(&mark.text) && mark.text.len() >= base.len());
            let mark = marks.max_by_key(|(_, mark)| mark.text.len());
            match mark {
                Some((id, mark)) if mark.is_before => _ = waiting.insert(id),
                Some((id, mark)) => {
                    _ = sounds
                        .last_mut()
                        .filter(|_| waiting.is_empty())
                        .ok_or_else(|| dangling(mark))?
                        .marks
                        .insert(id)
                }
                None => sounds.push(Sound { base: base.to_string(), marks: std::mem::take(&mut waiting) }),
            }
            rest = &rest[mark.map_or(base.len(), |(_, mark)| mark.text.len())..];
        }
        waiting.first().map_or(Ok(sounds), |mark| Err(dangling(&self.marks[mark.0])))
    }

    /// A symbol, or else one letter. An accent that is no diacritic belongs to its letter, where Unicode composes the two.
    fn base_at<'a>(&self, text: &'a str) -> &'a str {
        let takes_accent = |end: usize| {
            let (letter, rest) = text.split_at(end);
            rest.starts_with(|accent| composes(letter, accent))
                && !self.marks.iter().any(|mark| rest.starts_with(&mark.text))
        };
        let ends = text.char_indices().map(|(start, c)| start + c.len_utf8());
        let mut starts = ends.filter(|&end| !takes_accent(end)).map(|end| &text[..end]);
        let letter = starts.next().unwrap_or(text);
        let starts_symbol = |start: &&str| {
            self.symbols
                .range(start.to_string()..)
                .next()
                .is_some_and(|(symbol, _)| symbol.starts_with(start))
        };
        starts
            .take_while(starts_symbol)
            .filter(|start| self.symbols.contains_key(*start))
            .last()
            .unwrap_or(letter)
    }
}
