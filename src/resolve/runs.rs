//! A run such as `VCʰ` is cut into names with their diacritics, and its classes are written out.

use super::mistake::UnknownName;
use super::scope::{Mention, Scope, span_within};
use crate::diagnostic::Span;
use crate::fst::Symbol;
use crate::limits;
use crate::phonology::{
    Atom, Bundle, Cluster, Clusters, DiacriticId, Matcher, Pattern, Specification, WORD_SPACE, Written,
};
use crate::syntax::ast::Name;
use crate::text::{longest_start, nfc, nfd};

/// One item of a sequence, after runs are cut.
pub struct Part {
    pub pattern: Pattern,
    pub span: Span,
    pub kind: PartKind,
}

/// How an item is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PartKind {
    Segment(Symbol),
    /// Its name, and the diacritics on it.
    Class(String, Vec<DiacriticId>),
    Bundle,
    /// `σ`, outside brackets.
    Syllable,
    Edge,
    Other,
}

impl Part {
    pub fn class(&self) -> Option<(&String, &Vec<DiacriticId>)> {
        if let PartKind::Class(name, marks) = &self.kind { Some((name, marks)) } else { None }
    }

    /// The segment, if it is just that one by name.
    pub fn segment(&self) -> Option<Symbol> {
        match (&self.kind, &self.pattern) {
            (PartKind::Segment(segment), Pattern::Atom(Atom { capture: None, .. })) => Some(*segment),
            _ => None,
        }
    }
}

/// What a run starts with.
enum Found {
    Segment(Cluster),
    Class(String, Vec<DiacriticId>),
}

/// `a!`: its names leave nothing open.
fn make_exact(part: &mut Pattern) {
    let Pattern::Atom(atom) = part else { return };
    for option in &mut atom.options {
        if let Matcher::Segment(named) = *option {
            *option = Matcher::Exactly(named);
        }
    }
}

impl Scope {
    fn floats_anything(&self) -> bool {
        !self.segments.floating.is_empty()
    }

    /// Cuts a run by longest match over all declared names. A quoted name is never cut.
    /// It adds to `parts`, and if it `touches` the last of them it may start with a count.
    pub(super) fn run(&mut self, name: &Name, touches: bool, parts: &mut Vec<Part>) -> Option<()> {
        let text = nfd(&name.text);
        if ["0", "Ø"].contains(&text.as_str()) && !name.quoted && !self.name_spans.contains_key(&text) {
            parts.push(Part { pattern: Pattern::NOTHING, span: name.span, kind: PartKind::Other });
            return Some(());
        }
        if text == WORD_SPACE && !self.name_spans.contains_key(&text) {
            let pattern =
                Pattern::Atom(Atom::of(Matcher::Segment(self.segments.add_word_space()), name.span));
            parts.push(Part { pattern, span: name.span, kind: PartKind::Other });
            return Some(());
        }
        let mut start = 0;
        while start < text.len() || text.is_empty() {
            if let Some(count) =
                self.count_at(&text[start..]).filter(|_| !name.quoted && (start > 0 || touches))
            {
                let Part { pattern, span, .. } = parts.pop()?;
                let span = span.to(span_within(name, start, start + count.length));
                parts.push(Part {
                    pattern: self.repeated(pattern, count, span)?,
                    span,
                    kind: PartKind::Other,
                });
                start += count.length;
                continue;
            }
            let is_exclaimed = text[start..].starts_with('!') && self.declared_at(&text[start..]).is_none();
            if let Some(last) =
                parts.last_mut().filter(|_| is_exclaimed && !name.quoted && (start > 0 || touches))
                && self.floats_anything()
            {
                last.pattern.edit(&mut make_exact);
                (last.span, last.kind) = (last.span.to(span_within(name, start, start + 1)), PartKind::Other);
                start += 1;
                continue;
            }
            if let Some(sign) = self.syllable_sign_at(&text[start..]).filter(|_| !name.quoted) {
                let (marks, after) = self
                    .with_clusters(|clusters| clusters.marks_after(Bundle::default(), &text[start + sign..]));
                let (span, fixed) =
                    (span_within(name, start, start + sign + after), self.segments.diacritics.change(&marks));
                let values = Matcher::Features(Box::new(Specification { fixed, variables: Vec::new() }));
                let head = Atom::of(if marks.is_empty() { Matcher::Any } else { values }, span);
                parts.push(Part { pattern: Pattern::Syllable(head), span, kind: PartKind::Syllable });
                start += sign + after;
                continue;
            }
            if let Some(run) = self.tone_run_at(&text[start..], name.quoted)
                && (!name.quoted || run.length == text.len())
            {
                let span = span_within(name, start, start + run.length);
                start += run.length;
                let mark = self.named_tone_run(run, span)?;
                parts.push(Part {
                    pattern: self.pattern_for(mark, span)?,
                    span,
                    kind: PartKind::Segment(mark),
                });
                continue;
            }
            let found =
                self.found_at(&text[start..]).filter(|(_, length)| !name.quoted || *length == text.len());
            let Some((found, length)) = found else { return self.fail_on_name(name, &text, start) };
            let span = span_within(name, start, start + length);
            parts.push(match found {
                Found::Segment(cluster) => {
                    let segment = self.named_segment(cluster, span)?;
                    Part { pattern: self.pattern_for(segment, span)?, span, kind: PartKind::Segment(segment) }
                }
                Found::Class(class, marks) => Part {
                    pattern: self.named_class(class.clone(), &marks, span)?,
                    span,
                    kind: PartKind::Class(class, marks),
                },
            });
            start += length;
        }
        Some(())
    }

    pub(super) fn is_one_class(&self, text: &str) -> bool {
        matches!(self.found_at(text), Some((Found::Class(..), length)) if length == text.len())
    }

    pub(super) fn is_one_segment(&self, text: &str) -> bool {
        matches!(self.found_at(text), Some((Found::Segment(..), length)) if length == text.len())
            || self.tone_run_at(text, true).is_some_and(|run| run.length == text.len())
    }

    /// The longest declared name that `text` starts with, however it is typed, and its length there.
    pub(super) fn declared_at(&self, text: &str) -> Option<(&String, usize)> {
        let find = |name: &str| self.name_spans.get_key_value(name).map(|(name, _)| name);
        longest_start(text, self.longest_name, |name| {
            find(name).or_else(|| find(&self.segments.script.key(name)))
        })
    }

    fn with_clusters<T>(&self, ask: impl FnOnce(Clusters) -> T) -> T {
        let name_at =
            |text: &str| self.declared_at(text).map(|(name, length)| (self.segments.find(name), length));
        ask(Clusters { segments: &self.segments, name_at: &name_at, written: Written::InGrammar })
    }

    pub(super) fn cluster_at(&self, text: &str) -> Option<Cluster> {
        self.with_clusters(|clusters| clusters.first(text))
    }

    pub(super) fn length_of_name_at(&self, text: &str) -> Option<usize> {
        self.found_at(text).map(|(_, length)| length)
    }

    fn found_at(&self, text: &str) -> Option<(Found, usize)> {
        let class =
            self.declared_at(text).and_then(|(name, length)| Some((name, self.classes.get(name)?, length)));
        let Some((name, class, length)) = class else {
            return self
                .cluster_at(text)
                .map(|cluster| (cluster.length, cluster))
                .map(|(length, cluster)| (Found::Segment(cluster), length));
        };
        let values =
            class.atom().and_then(|atom| atom.specifications().next().map(|values| values.fixed.values));
        let (marks, after) =
            self.with_clusters(|clusters| clusters.marks_after(values.unwrap_or_default(), &text[length..]));
        let are_features = self.segments.diacritics.featureless(&marks).is_empty();
        Some(match are_features && class.atom().is_some() {
            true => (Found::Class(name.clone(), marks), length + after),
            false => (Found::Class(name.clone(), Vec::new()), length),
        })
    }

    fn named_segment(&mut self, cluster: Cluster, span: Span) -> Option<Symbol> {
        self.count_items(1, span)?;
        let base = nfd(self.segments.name(cluster.base()));
        let segment = self.segments.assemble(cluster, Written::InGrammar);
        self.segments.enter(segment);
        self.mentions.push((span, Mention::Segment(base, segment)));
        self.doubt_tradition(segment, span);
        Some(segment)
    }

    fn named_class(&mut self, name: String, marks: &[DiacriticId], span: Span) -> Option<Pattern> {
        let pattern = (self.items_used <= limits::GRAMMAR_ITEMS).then(|| self.classes[&name].pattern.clone());
        self.marked_classes.extend((!marks.is_empty()).then(|| (span, name.clone(), marks.to_vec())));
        self.mentions.push((span, Mention::Class(name)));
        let mut pattern = pattern??;
        self.count_items(pattern.size(), span)?;
        pattern.edit(&mut |part| match part {
            Pattern::Atom(atom) | Pattern::Syllable(atom) => {
                atom.span = span;
                atom.options
                    .iter_mut()
                    .filter(|_| !marks.is_empty())
                    .for_each(|option| self.mark(option, marks));
            }
            Pattern::Edge(written, _) | Pattern::Boundary(written) | Pattern::Star(_, written) => {
                *written = span
            }
            _ => {}
        });
        Some(pattern)
    }

    /// `Vː` is the long members of a natural class, and each member of a list made long.
    fn mark(&mut self, option: &mut Matcher, marks: &[DiacriticId]) {
        match option {
            Matcher::Features(values) => {
                values.fixed = values.fixed.then(self.segments.diacritics.change(marks))
            }
            Matcher::Segment(segment) | Matcher::Exactly(segment) => {
                let stress = self.segments.stress(*segment);
                *segment = self.segments.marked(self.segments.plain(*segment), marks, Written::InGrammar);
                self.segments.enter(*segment);
                self.implied.push(*segment);
                *segment = self.segments.with_stress_as_layer(*segment);
                *segment = self.segments.stressed(*segment, stress.or(self.segments.stress(*segment)));
            }
            Matcher::Both(both) => both.iter_mut().for_each(|part| self.mark(part, marks)),
            Matcher::Not(_) | Matcher::Property(_) => {
                let fixed = self.segments.diacritics.change(marks);
                *option =
                    option.and(&Matcher::Features(Box::new(Specification { fixed, variables: Vec::new() })));
            }
            Matcher::Any | Matcher::Head(_) | Matcher::Probe(..) => {}
        }
    }

    /// A name that must be one segment, perhaps with diacritics.
    pub fn one_segment(&mut self, name: &Name) -> Option<Symbol> {
        let mut parts = Vec::new();
        self.run(name, false, &mut parts)?;
        if let [Part { pattern: Pattern::Atom(atom), .. }] = &parts[..]
            && let [Matcher::Segment(segment)] = atom.options[..]
        {
            return Some(segment);
        }
        let tied = self.segments.script.tied(&name.text);
        let tied = self.cluster_at(&tied).filter(|cluster| cluster.length == tied.len()).map(|_| nfc(&tied));
        self.fail(name.span, UnknownName::NotOneSegment { name: name.text.clone(), tied })
    }

    pub(super) fn bundle_of(&mut self, name: &Name) -> Option<Bundle> {
        self.standard_bundle(name).or_else(|| {
            let segment = self.one_segment(name)?;
            Some(self.segments.bundle(segment).unwrap_or_default())
        })
    }
}
