//! Segments that nobody declared: a base with its marks, or several that are tied.
//!
//! A mark belongs to the letter before it. One that can also be preposed goes to the next letter if
//! there is none before it, or if its `on` fits only that one: `tʰa`, but `a ʰt`.

use super::{Bundle, Change, Diacritic, DiacriticId, Form, Origin, Segments};
use crate::fst::Symbol;
use crate::limits;
use crate::text::{TIE, is_mark, nfc};
use std::ops::Range;

/// The length of the longest name at the start of a text, and its segment unless it is a class.
pub type NameAt<'a> = &'a dyn Fn(&str) -> Option<(Option<Symbol>, usize)>;

/// Where a text stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Written {
    /// The marks keep their order. One with ordinary features, such as `ʰ`, stays with the name before it.
    InGrammar,
    /// The marks are put in order of declaration.
    InWord,
}

/// The parts of one written segment.
#[derive(Clone, Debug)]
pub struct Cluster {
    preposed: Vec<DiacriticId>,
    /// Each letter with the marks after it. Ties join them.
    letters: Vec<(Symbol, Vec<DiacriticId>)>,
    /// A letter that nobody has declared. In `letters` it is the stand-in.
    undeclared: Option<String>,
    /// In bytes of NFD.
    pub length: usize,
}

impl Cluster {
    pub(super) fn plain(segment: Symbol, length: usize) -> Cluster {
        Cluster { preposed: Vec::new(), letters: vec![(segment, Vec::new())], undeclared: None, length }
    }

    /// The segment, if the cluster is just one name.
    pub(super) fn as_plain(&self) -> Option<Symbol> {
        (self.is_bare() && self.undeclared.is_none()).then(|| self.base())
    }

    pub(super) fn is_bare(&self) -> bool {
        matches!(&self.letters[..], [(_, marks)] if marks.is_empty() && self.preposed.is_empty())
    }

    /// The name of its first letter with its marks, as that is printed.
    pub(super) fn name(&self, segments: &Segments) -> String {
        let mut marks = [&self.preposed[..], &self.letters[0].1].concat();
        marks.sort_unstable();
        segments.marked_name(self.undeclared.as_deref().unwrap_or(segments.name(self.base())), &marks)
    }

    /// Whether the letters around it could claim one of its marks.
    pub(super) fn has_movable_mark(&self, segments: &Segments) -> bool {
        let is_movable = |letter: Symbol, mark: DiacriticId| match segments.bundle(letter) {
            Some(bundle) => segments.drawn_ahead_by(mark, bundle).is_some(),
            None => !segments.diacritics[mark].mark.starts_with(is_mark),
        };
        !self.preposed.is_empty()
            || self.letters.iter().any(|(letter, marks)| marks.iter().any(|&mark| is_movable(*letter, mark)))
    }

    pub fn base(&self) -> Symbol {
        self.letters[0].0
    }
}

/// Finds the clusters in a text that is in NFD.
pub struct Clusters<'a> {
    pub segments: &'a Segments,
    pub name_at: NameAt<'a>,
    pub written: Written,
}

impl Clusters<'_> {
    pub fn first(&self, text: &str) -> Option<Cluster> {
        let text = &text[..text.floor_char_boundary(limits::NAME_BYTES)];
        if self.segments.script.is_verbatim() {
            return self.by_longest_match(text, |text| {
                let (base, length) = (self.name_at)(text)?;
                Some((base?, None, length))
            });
        }
        let (preposed, mut base, mut name) = self.start(text)?;
        let mut letters = Vec::new();
        loop {
            let Some(bundle) = self.segments.bundle(base) else {
                let (marks, after) = self.marks_on_symbol(base, &text[name.end..]);
                return preposed.is_empty().then(|| Cluster {
                    preposed,
                    letters: vec![(base, marks)],
                    undeclared: None,
                    length: name.end + after,
                });
            };
            let (marks, after) = self.marks_after(bundle, &text[name.end..]);
            let length = name.end + after;
            letters.push(self.completed(&text[name], base, marks));
            let Some((next, letter)) = self.tied_letter(&text[length..]) else {
                return Some(Cluster { preposed, letters, undeclared: None, length });
            };
            (base, name) = (next, length + letter.start..length + letter.end);
        }
    }

    /// One character that starts no name, with its marks, if words may hold any.
    pub(super) fn undeclared(&self, text: &str) -> Option<Cluster> {
        let stand_in = self.segments.stand_in?.letter;
        self.by_longest_match(&text[..text.floor_char_boundary(limits::NAME_BYTES)], |text| {
            let mut ends = text.char_indices().map(|(at, c)| at + c.len_utf8());
            let length = ends.find(|&end| !self.segments.takes_accent(&text[..end], &text[end..]))?;
            let name = Some(nfc(&text[..length])).filter(|name| name != self.segments.name(stand_in));
            (!text.starts_with(char::is_whitespace)).then_some((stand_in, name, length))
        })
    }

    /// A mark is one wherever no name is at least as long. `base_at` gives the base, its name if that is undeclared, and its length.
    fn by_longest_match(
        &self,
        text: &str,
        base_at: impl Fn(&str) -> Option<(Symbol, Option<String>, usize)>,
    ) -> Option<Cluster> {
        let marks_from = |mut at: usize, is_preposed: bool| {
            let mut marks = Vec::new();
            while let Some((mark, length)) = self.longest_mark(&text[at..], is_preposed)
                && (self.name_at)(&text[at..]).is_none_or(|(_, name)| name < length)
            {
                marks.push(mark);
                at += length;
            }
            (marks, at)
        };
        let (preposed, start) = marks_from(0, true);
        let (base, undeclared, length) =
            base_at(&text[start..]).filter(|_| marks_from(start, false).0.is_empty())?;
        let (marks, length) = match self.segments.bundle(base) {
            Some(_) => marks_from(start + length, false),
            None => preposed.is_empty().then(|| (Vec::new(), length))?,
        };
        Some(Cluster { preposed, letters: vec![(base, marks)], undeclared, length })
    }

    fn longest_mark(&self, text: &str, is_preposed: bool) -> Option<(DiacriticId, usize)> {
        let marks = self.segments.diacritics.iter();
        let found =
            marks.filter(|(_, known)| known.is_preposed == is_preposed && text.starts_with(&known.mark));
        found.map(|(mark, known)| (mark, known.mark.len())).max_by_key(|found| found.1)
    }

    /// Unicode sorts a mark below a letter before one above, which hides the `š` in `š̥`. Likewise an accent
    /// hides the Americanist `tˢ` in `t̓ˢ`.
    fn completed(&self, name: &str, base: Symbol, mut marks: Vec<DiacriticId>) -> (Symbol, Vec<DiacriticId>) {
        let completes = |(place, &mark): (usize, &DiacriticId)| {
            let mark = &self.segments.diacritics[mark].mark;
            let whole = [name, mark].concat();
            let letter = (self.name_at)(&whole).filter(|(_, length)| *length == whole.len())?.0?;
            let wanted = if mark.starts_with(is_mark) { Origin::Declared } else { Origin::Variant };
            if self.segments.origin(letter) == wanted { Some((place, letter)) } else { None }
        };
        let Some((place, letter)) = marks.iter().enumerate().skip(1).find_map(completes) else {
            return (base, marks);
        };
        marks.remove(place);
        (letter, marks)
    }

    /// The preposed marks, the base after them, and where its name stands.
    fn start(&self, text: &str) -> Option<(Vec<DiacriticId>, Symbol, Range<usize>)> {
        let (mut marks, mut length) = (Vec::new(), 0);
        while length < limits::NAME_BYTES {
            if let Some((base, after)) = (self.name_at)(&text[length..]) {
                return Some((marks, base?, length..length + after));
            }
            let (mark, after) = self.mark_at(&text[length..], true)?;
            marks.push(mark);
            length += after;
        }
        None
    }

    /// The marks that belong to a base with this bundle, and their length. A name comes before a mark.
    pub fn marks_after(&self, base: Bundle, text: &str) -> (Vec<DiacriticId>, usize) {
        let (mut marks, mut length) = (Vec::new(), 0);
        while let Some((mark, after)) = self.mark_at(&text[length..], false)
            && (self.name_at)(&text[length..]).is_none()
            && !self.goes_ahead(mark, base, &text[length..])
        {
            marks.push(mark);
            length += after;
        }
        (marks, length)
    }

    /// In a word, a tone letter can have marks, as in `˩̰`. The next segment has the first claim to them.
    fn marks_on_symbol(&self, symbol: Symbol, text: &str) -> (Vec<DiacriticId>, usize) {
        let (mut marks, mut length) = (Vec::new(), 0);
        let starts_segment = |text: &str| {
            self.start(text)
                .is_some_and(|(marks, next, _)| marks.is_empty() || self.segments.bundle(next).is_some())
        };
        while self.written == Written::InWord
            && self.segments.is_transparent(symbol)
            && let Some((mark, after)) =
                self.mark_at(&text[length..], false).filter(|_| !starts_segment(&text[length..]))
        {
            marks.push(mark);
            length += after;
        }
        (marks, length)
    }

    fn goes_ahead(&self, mark: DiacriticId, base: Bundle, text: &str) -> bool {
        let is_ordinary = self.segments.diacritics[mark].is_ordinary;
        let fits_next = |wanted: Change| {
            let next = self.start(text).and_then(|(_, next, _)| self.segments.bundle(next));
            next.is_some_and(|next| wanted.holds_of(next))
        };
        !(is_ordinary && self.written == Written::InGrammar)
            && self.segments.drawn_ahead_by(mark, base).is_some_and(fits_next)
    }

    fn mark_at(&self, text: &str, is_preposed: bool) -> Option<(DiacriticId, usize)> {
        let first = text.chars().next()?;
        let side = || self.segments.diacritics.iter().filter(|(_, known)| known.is_preposed == is_preposed);
        let as_typed =
            side().find(|(_, known)| known.mark.starts_with(first) && text.starts_with(&known.mark));
        as_typed.map(|(mark, known)| (mark, known.mark.len())).or_else(|| {
            let usual = Some(self.segments.script.usual(first)).filter(|&usual| usual != first)?;
            Some((side().find(|(_, known)| known.mark.chars().eq([usual]))?.0, first.len_utf8()))
        })
    }

    fn tied_letter(&self, text: &str) -> Option<(Symbol, Range<usize>)> {
        let mut characters = text.chars();
        let (tie, letter) = (characters.next()?, characters.next()?);
        (self.segments.script.usual(tie) == TIE && (self.name_at)(text).is_none()).then_some(())?;
        let (next, length) = (self.name_at)(&text[tie.len_utf8()..][..letter.len_utf8()])?;
        Some((
            next.filter(|&next| self.segments.bundle(next).is_some())?,
            tie.len_utf8()..tie.len_utf8() + length,
        ))
    }
}

impl Segments {
    /// What the next letter must be like to take this mark away from `base`, if any can.
    fn drawn_ahead_by(&self, mark: DiacriticId, base: Bundle) -> Option<Change> {
        let after = Some(&self.diacritics[mark]).filter(|after| !after.bases.holds_of(base))?;
        let (_, before) =
            self.diacritics.iter().find(|(_, other)| other.is_preposed && other.mark == after.mark)?;
        Some(before.bases).filter(|bases| !bases.features.is_empty())
    }

    pub fn assemble(
        &mut self,
        Cluster { preposed, mut letters, undeclared, .. }: Cluster,
        written: Written,
    ) -> Symbol {
        let (first, mut marks) = letters.remove(0);
        let mut whole = undeclared.map_or(first, |name| self.undeclared_letter(&name));
        for (letter, after) in letters {
            // A mark on the last letter is its own, and one beside it is the whole segment's.
            let (on, beside): (Vec<_>, _) =
                after.iter().partition(|&&mark| self.diacritics[mark].mark.starts_with(is_mark));
            let halves = [self.marked(whole, &marks, written), self.marked(letter, &on, written)];
            (whole, marks) = (self.tied(halves), beside);
        }
        self.marked(whole, &[preposed, marks].concat(), written)
    }

    fn find_declared(&self, name: &str) -> Option<Symbol> {
        self.find(name).filter(|&segment| self.origin(segment) == Origin::Declared)
    }

    /// The segment that is written as `segment` with further marks.
    pub fn marked(&mut self, segment: Symbol, added: &[DiacriticId], written: Written) -> Symbol {
        if self.is_transparent(segment) && !added.is_empty() && Some(segment) != self.word_space() {
            return self.spelled(
                &self.diacritics.attach(self.name(segment), added),
                None,
                Origin::Transparent,
                None,
            );
        }
        let (base, own) = self.base_and_marks(segment);
        let (mut marks, Some(plain)) =
            ([own, added].concat(), self.bundle(base).filter(|_| !added.is_empty()))
        else {
            return segment;
        };
        if written == Written::InWord || self.script.is_verbatim() {
            marks.sort_unstable();
        }
        let (name, bundle) =
            (self.marked_name(self.name(base), &marks), self.diacritics.change(&marks).apply(plain));
        let origin = if self.origin(base) == Origin::Unnamed { Origin::Unnamed } else { Origin::Derived };
        self.find_declared(&name)
            .unwrap_or_else(|| self.spelled(&name, Some(bundle), origin, Some(Form::Marked { base, marks })))
    }

    /// A declared tie, or a stop tied to a fricative, is one consonant with the marks of both halves. Any
    /// other pair has the features of its vowel, or else of its first half. A pair with a click is a click.
    pub(super) fn tied(&mut self, halves: [Symbol; 2]) -> Symbol {
        let [(first, first_marks), (second, second_marks)] = halves.map(|half| self.base_and_marks(half));
        let joined = |[first, second]: [Symbol; 2]| format!("{}{TIE}{}", self.name(first), self.name(second));
        let declared = self.find_declared(&self.script.key(&joined([first, second])));
        if let Some(declared) = declared.filter(|_| first_marks.is_empty()) {
            return self.marked(declared, &Vec::from(second_marks), Written::InWord);
        }
        let marks = self.diacritics.change(first_marks).then(self.diacritics.change(second_marks));
        let consonant =
            declared.and_then(|declared| self.bundle(declared)).or_else(|| self.affricate([first, second]));
        let head = halves.into_iter().find(|&half| self.has(half, "syllabic", true)).unwrap_or(halves[0]);
        let mut bundle = consonant.map(|plain| marks.apply(plain)).or(self.bundle(head));
        if let Some(click) = self.features.find("click")
            && declared.is_none()
            && halves.iter().any(|&half| self.is_click(half))
        {
            bundle = bundle.map(|plain| plain.with(click, Some(true)));
        }
        self.spelled(&nfc(&joined(halves)), bundle, Origin::Derived, Some(Form::Tied(halves)))
    }

    pub(super) fn is_click(&self, segment: Symbol) -> bool {
        self.has(segment, "click", true)
    }

    /// Whether a change to `goal` leaves only the letter that accompanies a click, as it leaves `ŋ` of `ŋ͡ǃ`.
    pub(super) fn loses_click(&self, tie: Symbol, goal: Bundle) -> bool {
        let stays_click = self.features.find("click").is_some_and(|click| goal.value(click) == Some(true));
        self.is_click(tie) && !stays_click && self.is_told_by_features(tie)
    }

    fn affricate(&self, [stop, fricative]: [Symbol; 2]) -> Option<Bundle> {
        let is_obstruent =
            |half, continuant| self.has(half, "sonorant", false) && self.has(half, "continuant", continuant);
        let plain =
            self.bundle(fricative).filter(|_| is_obstruent(stop, false) && is_obstruent(fricative, true))?;
        let [continuant, delayed] = ["continuant", "delayed_release"].map(|name| self.features.find(name));
        Some(plain.with(continuant?, Some(false)).with(delayed?, Some(true)))
    }

    /// Only the library's features are asked about; without them, the answer is no.
    pub fn has(&self, segment: Symbol, feature: &str, sign: bool) -> bool {
        let value = self
            .bundle(segment)
            .zip(self.features.find(feature))
            .and_then(|(bundle, feature)| bundle.value(feature));
        value == Some(sign)
    }

    /// The base with the marks that give it these values, if there are such. With `as_usual`, only those
    /// that phonc would write there.
    pub fn given_values(&mut self, base: Symbol, values: Change, as_usual: bool) -> Option<Symbol> {
        let plain = self.bundle(base)?;
        let fits = |known: &Diacritic| {
            known.change.agrees_with(values) && (!as_usual || known.bases.holds_of(plain))
        };
        let usable: Vec<DiacriticId> =
            self.diacritics.iter().filter(|(_, known)| fits(known)).map(|(mark, _)| mark).collect();
        let marks = self.diacritics.needed(usable.into_iter(), plain, values.apply(plain))?;
        Some(self.marked(base, &marks, Written::InWord))
            .filter(|&found| self.bundle(found).is_some_and(|bundle| values.holds_of(bundle)))
    }

    /// Whether it is a declared segment, an affricate or a click with its accompaniment, perhaps with marks, and no diphthong or cluster.
    pub fn is_one_sound(&self, segment: Symbol) -> bool {
        self.is_told_by_features(self.base_and_marks(segment).0) || self.is_click(segment)
    }
}
