//! Items side by side, which are a string where a textbook means one segment or a list.

use crate::diagnostic::Suggestion;
use crate::fst::Symbol;
use crate::limits;
use crate::phonology::{Change, FeatureSet, Segments};
use crate::resolve::mistake::{Likely, Reading, UnknownName};
use crate::resolve::runs::{Part, PartKind};
use crate::resolve::scope::Scope;
use crate::syntax::ast::{self, ItemKind, Name};
use crate::text::TIE;

/// No more members of a class than this are tried.
const MOST: usize = limits::ERRORS;
/// A word of fewer letters may well be a string of segments.
const WORD_LETTERS: usize = 4;

/// What turns one segment into the other, if both have features.
fn change(from: &Part, to: &Part, segments: &Segments) -> Option<Change> {
    let (from, to) = (segments.bundle(from.segment()?)?, segments.bundle(to.segment()?)?);
    Some(Change::to_match(to, from.differences(to)))
}

/// Whether these are a stop and a fricative that have one voicing and one articulator, as `c` and `ç` do.
fn make_an_affricate([stop, fricative]: [Symbol; 2], segments: &Segments) -> bool {
    let has = |segment, name: &str| segments.has(segment, name, true);
    let is_stop = !["sonorant", "continuant", "delayed_release", "click"].iter().any(|name| has(stop, name));
    let is_fricative = has(fricative, "continuant") && !has(fricative, "sonorant");
    let share_articulator =
        ["labial", "coronal", "dorsal"].iter().any(|name| has(stop, name) && has(fricative, name));
    is_stop && is_fricative && share_articulator && has(stop, "voice") == has(fricative, "voice")
}

impl Scope {
    fn as_list(&self, parts: &[Part]) -> String {
        format!(
            "{{{}}}",
            parts.iter().map(|part| self.sources.excerpt(part.span)).collect::<Vec<_>>().join(", ")
        )
    }

    /// `V[+high]` and `tʃ`, each without a space.
    pub(in crate::resolve) fn doubt_neighbours(&mut self, parts: &[Part]) {
        for pair in parts.windows(2).filter(|pair| pair[0].span.end == pair[1].span.start) {
            if self.has_enough_doubts() {
                return;
            }
            let [first, second] = [0, 1].map(|side| self.sources.excerpt(pair[side].span).to_string());
            let (span, apart) = (pair[0].span.to(pair[1].span), format!("{first} {second}"));
            if let Some(meant) = self.as_one_item(&pair[0], &pair[1]) {
                let reading = if pair[0].kind == PartKind::Syllable {
                    Reading::AfterSyllable
                } else {
                    Reading::TwoItems
                };
                let suggestions = [&meant, &apart].map(|text| Suggestion::replacing(span, text));
                self.doubt_with(span, reading(apart), suggestions.into());
            } else if let Some(meant) = self.as_affricate(&pair[0], &pair[1]) {
                let suggestions = [&meant, &apart].map(|text| Suggestion::replacing(span, text));
                self.doubt_with(span, Reading::TwoLetters(apart), suggestions.into());
            }
        }
    }

    /// Only if some member of the name can have the values. Anything can have a place.
    fn as_one_item(&mut self, name: &Part, bundle: &Part) -> Option<String> {
        let written = self
            .sources
            .excerpt(bundle.span)
            .strip_prefix('[')
            .filter(|_| bundle.kind == PartKind::Bundle)?;
        let values = bundle.pattern.atoms().next()?.specifications().next()?.fixed;
        let together = format!("[{} {}", self.sources.excerpt(name.span), written.trim_start());
        if name.kind == PartKind::Syllable {
            return Some(together);
        }
        let atom = name.pattern.as_atom(name.span).filter(|atom| atom.capture.is_none())?;
        if !values.features.is_empty() && (values.features - self.positions).is_empty() {
            return matches!(name.kind, PartKind::Segment(_) | PartKind::Class(..)).then_some(together);
        }
        let members: Vec<Symbol> =
            self.segments.iter().filter(|&s| atom.admits(s, &self.segments)).take(MOST).collect();
        let segments = &mut self.segments;
        let found = members.into_iter().find_map(|base| {
            segments.given_values(base, values, true).filter(|&found| {
                !segments.is_odd(found) && (name.class().is_none() || atom.admits(found, segments))
            })
        })?;
        match name.kind {
            PartKind::Segment(base) if found != base => {
                Some(segments.name(found).to_string() + written.rsplit_once(']')?.1)
            }
            PartKind::Class(..) => Some(together),
            _ => None,
        }
    }

    /// The two with a tie bar, if that is a declared segment, or a stop and a fricative that make an affricate.
    fn as_affricate(&self, first: &Part, second: &Part) -> Option<String> {
        let PartKind::Segment(letter) = second.kind else { return None };
        let segments = &self.segments;
        let halves = [first.segment()?, letter].map(|half| segments.base_and_marks(half).0);
        let tied = format!("{}{TIE}{}", segments.name(halves[0]), segments.name(halves[1]));
        let is_declared = segments.find(&segments.script.key(&tied)).is_some();
        let can_be_tied = self.uses("ipa-segments") && !segments.script.is_verbatim();
        if is_declared || (can_be_tied && make_an_affricate(halves, segments)) {
            Some(format!("{}{TIE}{}", self.sources.excerpt(first.span), self.sources.excerpt(second.span)))
        } else {
            None
        }
    }

    pub(in crate::resolve) fn ends_in_comma(&self, list: &ast::Item) -> bool {
        self.sources.excerpt(list.span).replace(char::is_whitespace, "").ends_with(",}")
    }

    /// A list of one string, unless a comma ends it.
    pub(in crate::resolve) fn doubt_list(&mut self, item: &ast::Item, string: &[Part]) {
        if string.len() > 1 && !self.ends_in_comma(item) {
            let after = self.sources.excerpt(item.span).rsplit_once('}').map_or("", |parts| parts.1);
            self.doubt(item.span, self.as_list(string) + after, Reading::OneMember);
        }
    }

    /// Different segments with spaces between them, which all undergo one change: `p t k -> b d ɡ`.
    pub(in crate::resolve) fn doubt_strings(
        &mut self,
        target: &[Part],
        output: &[Part],
        written: &ast::Clause,
    ) {
        const MOST_MEMBERS: usize = 40;
        let is_list = |parts: &[Part]| {
            let are_apart = parts.windows(2).all(|pair| pair[0].span.end < pair[1].span.start);
            let is_new = |(place, part): (usize, &Part)| {
                part.segment().is_some() && parts[..place].iter().all(|earlier| earlier.kind != part.kind)
            };
            (2..=MOST_MEMBERS).contains(&parts.len()) && are_apart && parts.iter().enumerate().all(is_new)
        };
        if !is_list(target) {
            return;
        }
        let segments = &self.segments;
        let is_parallel = || {
            let is_disjoint =
                output.iter().all(|result| target.iter().all(|source| source.kind != result.kind));
            let changes: Option<Vec<Change>> =
                target.iter().zip(output).map(|(from, to)| change(from, to, segments)).collect();
            let is_one_change = |changes: Vec<Change>| {
                let own = |change: &Change| change.features - change.values.differences(changes[0].values);
                let common = changes.iter().fold(changes[0].features, |common, change| common & own(change));
                // Two unlike segments that change in step are as likely a diphthong or a cluster.
                !common.is_empty() && (changes.len() > 2 || self.are_of_one_manner(target))
            };
            is_disjoint
                && changes.map_or(
                    target.len() > 2 && !self.sources.excerpt(written.target.span).contains('"'),
                    is_one_change,
                )
        };
        let meant = match output {
            _ if output.len() == target.len() && is_list(output) && is_parallel() => self.as_list(output),
            [only]
                if (only.kind == PartKind::Bundle || target.len() > 2) && self.are_of_one_manner(target) =>
            {
                self.sources.excerpt(only.span).to_string()
            }
            _ => return,
        };
        let span = written.target.span.to(written.output.span);
        let string = self.sources.excerpt(written.target.span).to_string();
        let suggestions = vec![
            Suggestion::replacing(span, format!("{} -> {meant}", self.as_list(target))),
            Suggestion::replacing(written.target.span, format!("{{{string},}}")),
        ];
        self.doubt_with(span, Reading::OneString(string), suggestions);
    }

    fn are_of_one_manner(&self, parts: &[Part]) -> bool {
        let manner = ["syllabic", "syl", "sonorant", "son", "continuant", "cont", "nasal", "nas"];
        let manner: FeatureSet = manner
            .into_iter()
            .filter_map(|name| self.segments.features.find(name))
            .map(FeatureSet::of)
            .collect();
        let is_like_first = |part| {
            change(&parts[0], part, &self.segments).is_some_and(|own| (own.features & manner).is_empty())
        };
        !manner.is_empty() && parts.iter().all(is_like_first)
    }

    /// `+voice` is an error, and `voice` a doubt, though their letters may all be segments.
    pub(in crate::resolve) fn refuse_bare_values(&mut self, items: &[ast::Item]) -> Option<()> {
        for (index, item) in items.iter().enumerate() {
            let ItemKind::Names(Name { text, span, quoted: false }) = &item.kind else { continue };
            if !self.feature_spans.contains_key(text) || self.name_spans.contains_key(text) {
                continue;
            }
            let sign = items[..index]
                .last()
                .filter(|before| before.span.end == span.start && self.sources.excerpt(before.span) == "+");
            match (sign, text.chars().count()) {
                (Some(sign), letters) if letters + 1 >= WORD_LETTERS => {
                    let name = format!("+{text}");
                    return self.fail(
                        sign.span.to(*span),
                        UnknownName::InPattern { likely: Likely::Feature(name.clone()), name },
                    );
                }
                (None, WORD_LETTERS..) => self.doubt(*span, format!("[+{text}]"), Reading::Letters),
                _ => {}
            }
        }
        Some(())
    }
}
