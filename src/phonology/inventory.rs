//! The input alphabet, and cutting a written word into its segments.

use super::{Cluster, Clusters, Joint, Origin, Segments, Written};
use crate::fst::{Alphabet, Symbol, Word};
use crate::text::{Script, TIE, ToneNotation, first_letter, is_modifier, is_punctuation, longest_start, nfd};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::OnceLock;

/// What words may hold beside the alphabet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// Nothing.
    Listed,
    /// All that the bases and diacritics can spell.
    Open,
    /// Nothing, in a file that was compiled from an open grammar.
    Frozen,
}

#[derive(Clone, Debug)]
pub struct Inventory {
    /// What verdicts and machines cover.
    pub alphabet: Alphabet,
    pub reach: Reach,
    /// Whether the dot is in the alphabet only to be dropped, and so is still a full stop at the end of a word.
    drops_dots: bool,
    printed: Names,
    /// The members of the alphabet that end in a joint, and those that begin with one.
    joints_after: FxHashMap<Symbol, Joint>,
    joints_before: FxHashMap<Symbol, Joint>,
    readable: OnceLock<Readable>,
}

/// In NFD.
#[derive(Clone, Debug, Default)]
struct Names {
    segments: FxHashMap<String, Symbol>,
    longest: usize,
}

/// All the names that a word may hold, and what follows from them.
#[derive(Clone, Debug)]
struct Readable {
    exact: Names,
    by_key: Names,
    characters: FxHashSet<char>,
    /// Those that could make a neighbour of a segment part of a name: marks that start one, and the
    /// letters of one such as `ts`.
    joining: FxHashSet<char>,
    /// The characters of diacritics that look like letters or punctuation.
    odd_marks: Vec<char>,
    has_name_like_tone: bool,
}

impl FromIterator<(String, Symbol)> for Names {
    /// Of two with one name, the later stays.
    fn from_iter<I: IntoIterator<Item = (String, Symbol)>>(names: I) -> Names {
        let segments: FxHashMap<_, _> = names.into_iter().collect();
        Names { longest: segments.keys().map(String::len).max().unwrap_or(0), segments }
    }
}

impl Names {
    fn get(&self, name: &str) -> Option<Symbol> {
        self.segments.get(name).copied()
    }

    /// Left to right, by longest match.
    fn cut(&self, mut text: &str) -> Option<Word> {
        let mut word = Word::new();
        while !text.is_empty() {
            let (segment, length) = longest_start(text, self.longest, |name| self.get(name))?;
            word.push(segment);
            text = &text[length..];
        }
        Some(word)
    }
}

impl Readable {
    fn of(inventory: &Inventory, segments: &Segments) -> Readable {
        let is_readable = |&(_, segment): &(&str, Symbol)| match segments.origin(segment) {
            Origin::Transparent => true,
            Origin::Variant if inventory.reach == Reach::Open => true,
            _ => inventory.alphabet.contains(segment),
        };
        let others = segments.names().filter(is_readable).map(|(name, segment)| (name.to_string(), segment));
        let exact: Names = others.chain(inventory.printed.segments.clone()).collect();
        let mut keys: Vec<_> =
            exact.segments.iter().map(|(name, &segment)| (segments.script.key(name), segment)).collect();
        keys.sort_unstable_by_key(|&(_, segment)| std::cmp::Reverse(segment));
        let marks = segments.diacritics.iter().flat_map(|(_, known)| known.mark.chars());
        let odd_marks: Vec<char> = marks.filter(|&c| !is_modifier(c)).collect();
        let joining = keys.iter().flat_map(|(key, _)| {
            let letters = || key.chars().filter(|&c| !is_modifier(c));
            let is_untied = letters().count() > 1 + key.matches(TIE).count();
            let leading = key.chars().take_while(|c| is_modifier(*c) || odd_marks.contains(c));
            leading.chain(letters().filter(move |_| is_untied))
        });
        let is_like_tone = |(name, &segment): (&String, &Symbol)| {
            name.starts_with(|c| ToneNotation::of(c).is_some()) && !segments.is_tone_mark(segment)
        };
        Readable {
            has_name_like_tone: exact.segments.iter().any(is_like_tone),
            characters: exact.segments.keys().flat_map(|name| name.chars()).collect(),
            joining: joining.collect(),
            odd_marks,
            by_key: keys.into_iter().collect(),
            exact,
        }
    }
}

impl Inventory {
    pub fn new(alphabet: Alphabet, segments: &Segments) -> Inventory {
        let printed = alphabet.iter().map(|segment| (nfd(segments.name(segment)), segment)).collect();
        let joints = |joint_of: fn(&Segments, Symbol) -> Option<Joint>| {
            alphabet.iter().filter_map(|segment| Some((segment, joint_of(segments, segment)?))).collect()
        };
        Inventory {
            joints_after: joints(Segments::joint_after),
            joints_before: joints(Segments::joint_before),
            alphabet,
            reach: Reach::Listed,
            drops_dots: false,
            printed,
            readable: OnceLock::new(),
        }
    }

    pub fn reaching(self, reach: Reach) -> Inventory {
        Inventory { reach, readable: OnceLock::new(), ..self }
    }

    /// All the segments but those with a layer, which no word is written in.
    pub fn of_all(segments: &Segments) -> Inventory {
        Inventory::new(
            segments.iter().filter(|&segment| segments.plain(segment) == segment).collect(),
            segments,
        )
    }

    pub fn dropping_dots(self) -> Inventory {
        Inventory { drops_dots: true, ..self }
    }

    fn readable(&self, segments: &Segments) -> &Readable {
        self.readable.get_or_init(|| Readable::of(self, segments))
    }

    /// The segments of a word that is spelled just as the alphabet is printed.
    pub fn try_cut(&self, text: &str) -> Option<Word> {
        let word = self.printed.cut(&nfd(text))?;
        let is_joint = |pair: &[Symbol]| {
            self.joints_after
                .get(&pair[0])
                .is_some_and(|joint| self.joints_before.get(&pair[1]) == Some(joint))
        };
        if word.windows(2).any(is_joint) { None } else { Some(word) }
    }

    /// Whether a name that is no tone mark starts with a tone letter or a digit, as `2sg` does.
    pub(super) fn has_name_like_tone(&self, segments: &Segments) -> bool {
        self.readable(segments).has_name_like_tone
    }

    /// Whether the word, written out, is cut back into these very segments.
    pub fn can_be_typed(&self, word: &[Symbol], segments: &Segments) -> bool {
        let mut words = word.split(|&symbol| Some(symbol) == segments.word_space());
        (word.is_empty() || words.all(|word| !word.is_empty()))
            && self.try_cut(&segments.spell(word)).is_some_and(|again| again == word)
    }

    /// The mark between two words, if whole phrases are read.
    pub fn word_space(&self, segments: &Segments) -> Option<Symbol> {
        segments.word_space().filter(|&space| self.alphabet.contains(space))
    }

    /// Every name that a word may hold, in NFD and in no order.
    pub fn names(&self, segments: &Segments) -> impl Iterator<Item = (&str, Symbol)> {
        self.readable(segments).exact.segments.iter().map(|(name, &segment)| (name.as_str(), segment))
    }

    pub(super) fn cut_into_names(&self, normal: &str, segments: &Segments) -> Option<Word> {
        let is_plain = match segments.script {
            Script::Verbatim => false,
            Script::Decomposed => segments.diacritics.count() == 0,
            Script::Any | Script::Ipa => true,
        };
        is_plain.then(|| self.readable(segments).exact.cut(normal))?
    }

    /// The segment that has this name in any spelling.
    pub(super) fn named(&self, normal: &str, segments: &Segments) -> Option<Symbol> {
        let Readable { exact, by_key, .. } = self.readable(segments);
        let may_differ =
            normal.chars().nth(1).is_some() || normal.chars().any(|c| segments.script.usual(c) != c);
        exact.get(normal).or_else(|| by_key.get(&may_differ.then(|| segments.script.key(normal))?))
    }

    pub(super) fn name_at(&self, normal: &str, segments: &Segments) -> Option<(Symbol, usize)> {
        let Readable { exact, by_key, joining, .. } = self.readable(segments);
        let longest = exact.longest.max(by_key.longest);
        // Unless names join letters, none goes beyond the first.
        let letter = self.first_letter(normal, segments).filter(|letter| {
            !normal.starts_with(is_modifier)
                && !normal[letter.len()..].starts_with(|c| joining.contains(&segments.script.usual(c)))
        });
        longest_start(letter.unwrap_or(normal), longest, |name| {
            self.named(name, segments)
                .filter(|&found| !segments.is_part_of_syllable(found, &normal[name.len()..]))
        })
    }

    /// The parts of a text in NFD. An error is the offset at which no segment starts, and is the last item.
    pub(super) fn clusters(
        &self,
        normal: &str,
        segments: &Segments,
    ) -> impl Iterator<Item = Result<Cluster, usize>> {
        let mut position = 0;
        std::iter::from_fn(move || {
            let (start, rest) = (position, normal.get(position..).filter(|rest| !rest.is_empty())?);
            let cluster = self.first_cluster(rest, segments);
            position += cluster.as_ref().map_or(rest.len(), |cluster| cluster.length);
            Some(cluster.ok_or(start))
        })
    }

    fn first_cluster(&self, normal: &str, segments: &Segments) -> Option<Cluster> {
        let is_verbatim = segments.script.is_verbatim();
        let name_at = |text: &str| {
            let found = if is_verbatim { segments.base_at(text) } else { self.name_at(text, segments) };
            found.map(|(segment, length)| (Some(segment), length))
        };
        let clusters = Clusters { segments, name_at: &name_at, written: Written::InWord };
        if self.reach == Reach::Open {
            return clusters.first(normal).or_else(|| clusters.undeclared(normal));
        }
        let listed = |cluster: Cluster| {
            Some(Cluster::plain(self.named(&nfd(&cluster.name(segments)), segments)?, cluster.length))
        };
        let is_copied =
            |cluster: &Cluster| cluster.is_bare() && segments.stand_in.is_some_and(|own| own.is_copied);
        match is_verbatim.then(|| clusters.first(normal)) {
            Some(Some(cluster)) => listed(cluster),
            Some(None) => clusters
                .undeclared(normal)
                .and_then(|found| if is_copied(&found) { Some(found) } else { listed(found) }),
            None => {
                let named =
                    self.name_at(normal, segments).map(|(segment, length)| Cluster::plain(segment, length));
                named.or_else(|| clusters.undeclared(normal).filter(is_copied))
            }
        }
    }

    /// The first letter of a text with all its marks and ties, if it is plain where that ends.
    pub(super) fn first_letter<'t>(&self, normal: &'t str, segments: &Segments) -> Option<&'t str> {
        let letter = first_letter(normal, segments.script);
        (!normal[letter.len()..].starts_with(&self.readable(segments).odd_marks[..])).then_some(letter)
    }

    /// Whether this spelling of a segment is read the same wherever it stands, unless a mark follows.
    pub(super) fn stands_alone(&self, spelling: &str, cluster: &Cluster, segments: &Segments) -> bool {
        let joining = &self.readable(segments).joining;
        segments.script.is_verbatim()
            || (!cluster.has_movable_mark(segments)
                && !spelling.chars().any(|c| joining.contains(&segments.script.usual(c))))
    }

    /// How many segments a word has, if it can be read. Transparent marks count only if they are all.
    pub fn count(&self, text: &str, segments: &Segments) -> Option<usize> {
        let add =
            |count: usize, cluster: Cluster| count + usize::from(!segments.is_transparent(cluster.base()));
        let count = self
            .clusters(&nfd(text), segments)
            .try_fold(0, |count, cluster| cluster.map(|found| add(count, found)));
        Some(count.ok()?.max(1))
    }

    /// Whether `c` is punctuation, to be copied at either end of a word.
    pub fn copies(&self, c: char, segments: &Segments) -> bool {
        if segments.conventions.is_phrase_bar(c) {
            return true;
        }
        let is_spelling = || {
            let is_used = |c: char| {
                self.readable(segments).characters.contains(&c)
                    || segments.diacritics.iter().any(|(_, known)| known.mark.contains(c))
            };
            // A colon may be a slip for the length mark.
            let may_be_length = c == ':' && (segments.script == Script::Ipa || is_used('ː'));
            may_be_length || is_used(c) || segments.find(c.encode_utf8(&mut [0; 4])).is_some()
        };
        let is_full_stop = || {
            let unnamed = |&mark: &Symbol| {
                segments.is_transparent(mark) && (self.drops_dots || !self.alphabet.contains(mark))
            };
            c == '.'
                && segments.find(".").filter(unnamed).is_some()
                && !self.printed.segments.keys().any(|name| name.contains(c) && name != ".")
        };
        segments.stand_in.is_none() && is_punctuation(c) && (!is_spelling() || is_full_stop())
    }
}
