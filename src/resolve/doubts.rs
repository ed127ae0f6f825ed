//! Valid patterns that a textbook would read otherwise.

use super::library::STDLIB;
use super::mistake::{Doubt, Likely, Reading, UnknownName};
use super::rules::Test;
use super::runs::{Part, PartKind};
use super::scope::Scope;
use crate::diagnostic::Span;
use crate::fst::Symbol;
use crate::limits;
use crate::phonology::{Change, FeatureSet, Origin, Rule, Segments, SyllableMarks};
use crate::syntax::ast::{self, ItemKind, Name};
use crate::text::{TIE, nfc, nfd, shortened};

/// Doubts beyond this many are not looked for.
const MOST: usize = limits::ERRORS;
/// A word of fewer letters may well be a string of segments.
const WORD_LETTERS: usize = 4;

/// What turns one segment into the other, if both have features.
fn change(from: &Part, to: &Part, segments: &Segments) -> Option<Change> {
    let (from, to) = (segments.bundle(from.segment()?)?, segments.bundle(to.segment()?)?);
    Some(Change::to_match(to, from.differences(to)))
}

impl Scope {
    pub(super) fn doubt(&mut self, span: Span, meant: String, reading: Reading) {
        if self.doubted.len() < MOST && !self.is_standard(span) && self.doubted.insert(span) {
            self.report(span, Doubt { written: shortened(self.sources.excerpt(span)), meant, reading });
        }
    }

    fn as_list(&self, parts: &[Part]) -> String {
        format!(
            "{{{}}}",
            parts.iter().map(|part| self.sources.excerpt(part.span)).collect::<Vec<_>>().join(", ")
        )
    }

    /// `V[+high]` and `tʃ`, each without a space.
    pub(super) fn doubt_neighbours(&mut self, parts: &[Part]) {
        for pair in parts.windows(2).filter(|pair| pair[0].span.end == pair[1].span.start) {
            if self.doubted.len() >= MOST {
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
                self.doubt(span, meant, reading(apart));
            } else if let Some(meant) = self.as_affricate(&pair[0], &pair[1]) {
                self.doubt(span, meant, Reading::TwoLetters(apart));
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

    fn as_affricate(&self, first: &Part, second: &Part) -> Option<String> {
        let (PartKind::Segment(letter), segments) = (&second.kind, &self.segments) else { return None };
        let plain = |segment| segments.name(segments.base_and_marks(segment).0);
        segments.find(&segments.script.key(&format!(
            "{}{TIE}{}",
            plain(first.segment()?),
            plain(*letter)
        )))?;
        Some(format!("{}{TIE}{}", self.sources.excerpt(first.span), self.sources.excerpt(second.span)))
    }

    pub(super) fn ends_in_comma(&self, list: &ast::Item) -> bool {
        self.sources.excerpt(list.span).replace(char::is_whitespace, "").ends_with(",}")
    }

    /// A list of one string, unless a comma ends it.
    pub(super) fn doubt_list(&mut self, item: &ast::Item, string: &[Part]) {
        if string.len() > 1 && !self.ends_in_comma(item) {
            let after = self.sources.excerpt(item.span).rsplit_once('}').map_or("", |parts| parts.1);
            self.doubt(item.span, self.as_list(string) + after, Reading::OneMember);
        }
    }

    /// Different segments with spaces between them, which all undergo one change: `p t k -> b d ɡ`.
    pub(super) fn doubt_strings(&mut self, target: &[Part], output: &[Part], written: &ast::Clause) {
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
        self.doubt(
            written.target.span.to(written.output.span),
            format!("{} -> {meant}", self.as_list(target)),
            Reading::OneString(self.sources.excerpt(written.target.span).to_string()),
        );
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

    /// `(optional)` at the end of a clause.
    pub(super) fn doubt_remark(&mut self, clause: &ast::Clause, rule: &Name) {
        let last = clause
            .exceptions
            .last()
            .or(clause.environments.last())
            .map_or(&clause.output.items, |environment| &environment.right);
        if let Some(ast::Item { kind: ItemKind::Optional(inner), span, .. }) = last.last()
            && let text = self.sources.excerpt(inner.span)
            && ["optional", "optionally", "opt", "opt.", "variable"].contains(&text.to_lowercase().as_str())
            && !self.name_spans.contains_key(text)
        {
            self.doubt(*span, format!("rule {} optional:", rule.text), Reading::Remark);
        }
    }

    /// `+voice` is an error, and `voice` a doubt, though their letters may all be segments.
    pub(super) fn refuse_bare_values(&mut self, items: &[ast::Item]) -> Option<()> {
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

    /// A test whose word has `ˈ`, which the rules that ask for stress do not see.
    pub(super) fn doubt_typed_stress(&mut self, rules: &[Rule], tests: &[Test]) {
        if let Some(test) = tests.iter().find(|test| SyllableMarks::has_stress(test.input.text.as_bytes()))
            && let Some(rule) = Rule::overlooking_stress(rules, &self.segments)
        {
            self.doubt(test.input.span, rule.name.clone(), Reading::UnseenStress);
        }
    }

    /// `ü`, `š` and `ā` are something else in the IPA than in Americanist notation. The first use is warned of.
    pub(super) fn doubt_tradition(&mut self, segment: Symbol, span: Span) -> Option<()> {
        const MACRON: char = '\u{304}';
        const TONE_ACCENTS: [char; 2] = ['\u{300}', '\u{302}'];
        let (base, marks) = self.segments.base_and_marks(segment);
        let is_in_doubt = self.segments.origin(segment) == Origin::Derived
            && self.uses("ipa-diacritics")
            && !self.uses("americanist")
            && (self.segments.diacritics.change(marks).features & self.library.tones).is_empty();
        let (&mark, name) =
            (marks.first().filter(|_| is_in_doubt && marks.len() == 1)?, nfd(self.segments.name(segment)));
        let (mark, base) = (self.segments.diacritics[mark].clone(), self.segments.name(base).to_string());
        (!self.library.hidden_marks.contains(&mark.mark) && self.doubted_segments.insert(segment))
            .then_some(())?;
        let meant = match name.strip_suffix(MACRON) {
            Some(vowel) if !nfd(self.sources.text(span.file)).contains(TONE_ACCENTS) => format!("{vowel}ː"),
            _ => {
                let module = STDLIB.iter().find(|module| module.name == "americanist")?;
                let mut respellings =
                    module.text.lines().filter_map(|line| line.strip_prefix("segment ")?.split_once(" = "));
                respellings.find(|(letter, usual)| nfd(letter) == name && !usual.contains('['))?.1.to_string()
            }
        };
        self.doubt(
            span,
            nfc(&meant),
            Reading::Marked { base, values: self.segments.features.show_change(mark.change) },
        );
        Some(())
    }
}
