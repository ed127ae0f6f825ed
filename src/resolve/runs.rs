//! A run such as `VCʰ` is cut into names with their diacritics, and its classes are written out.

use super::mistake::UnknownName;
use super::scope::{Mention, Scope, span_within};
use crate::diagnostic::Span;
use crate::fst::Symbol;
use crate::limits;
use crate::phonology::{Atom, Bundle, Cluster, Clusters, DiacriticId, Matcher, Pattern, Written};
use crate::syntax::ast::Name;
use crate::text::{longest_start, nfd};

/// One item of a sequence, after runs are cut.
pub struct Part {
    pub pattern: Pattern,
    pub span: Span,
}

/// What a run starts with.
enum Found {
    Segment(Cluster),
    Class(String, Vec<DiacriticId>),
}

impl Scope {
    /// Cuts a run by longest match over all declared names. A quoted name is never cut.
    pub(super) fn run(&mut self, name: &Name) -> Option<Vec<Part>> {
        let text = nfd(&name.text);
        if text == "0" && !name.quoted && !self.name_spans.contains_key("0") {
            return Some(vec![Part { pattern: Pattern::NOTHING, span: name.span }]);
        }
        let (mut parts, mut start) = (Vec::new(), 0);
        while start < text.len() || parts.is_empty() {
            let found =
                self.found_at(&text[start..]).filter(|(_, length)| !name.quoted || *length == text.len());
            let Some((found, length)) = found else {
                let (span, unknown) = self.unknown_name(name, &text, start);
                return self.fail(span, unknown);
            };
            let span = span_within(name, start, start + length);
            let pattern = match found {
                Found::Segment(cluster) => self.named_segment(cluster, span)?,
                Found::Class(class, marks) => self.named_class(class, &marks, span)?,
            };
            parts.push(Part { pattern, span });
            start += length;
        }
        Some(parts)
    }

    /// The longest declared name that `text` starts with, however it is typed, and its length there.
    fn declared_at(&self, text: &str) -> Option<(&String, usize)> {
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
        let are_features =
            marks.iter().all(|&mark| !self.segments.diacritics[mark].change.features.is_empty());
        Some(match are_features && class.atom().is_some() {
            true => (Found::Class(name.clone(), marks), length + after),
            false => (Found::Class(name.clone(), Vec::new()), length),
        })
    }

    fn named_segment(&mut self, cluster: Cluster, span: Span) -> Option<Pattern> {
        self.count_items(1, span)?;
        let base = nfd(self.segments.name(cluster.base()));
        let segment = self.segments.assemble(cluster, Written::InGrammar);
        self.segments.enter(segment);
        self.mentions.push((span, Mention::Segment(base, segment)));
        Some(Pattern::Atom(Atom::of(Matcher::Segment(segment), span)))
    }

    fn named_class(&mut self, name: String, marks: &[DiacriticId], span: Span) -> Option<Pattern> {
        let pattern = (self.items_used <= limits::GRAMMAR_ITEMS).then(|| self.classes[&name].pattern.clone());
        self.marked_classes.extend((!marks.is_empty()).then(|| (span, name.clone(), marks.to_vec())));
        self.mentions.push((span, Mention::Class(name)));
        let mut pattern = pattern??;
        self.count_items(pattern.size(), span)?;
        pattern.edit(&mut |part| match part {
            Pattern::Atom(atom) => {
                atom.span = span;
                atom.options
                    .iter_mut()
                    .filter(|_| !marks.is_empty())
                    .for_each(|option| self.mark(option, marks));
            }
            Pattern::Edge(written) | Pattern::Star(_, written) => *written = span,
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
            Matcher::Segment(segment) => {
                *segment = self.segments.marked(*segment, marks, Written::InGrammar);
                self.segments.enter(*segment);
                self.implied.push(*segment);
            }
            Matcher::Any => {}
        }
    }

    /// A name that must be one segment, perhaps with diacritics.
    pub fn one_segment(&mut self, name: &Name) -> Option<Symbol> {
        let parts = self.run(name)?;
        if let [Part { pattern: Pattern::Atom(atom), .. }] = &parts[..]
            && let [Matcher::Segment(segment)] = atom.options[..]
        {
            return Some(segment);
        }
        self.fail(name.span, UnknownName::NotOneSegment(name.text.clone()))
    }

    pub(super) fn bundle_of(&mut self, name: &Name) -> Option<Bundle> {
        self.standard_bundle(name).or_else(|| {
            let segment = self.one_segment(name)?;
            Some(self.segments.bundle(segment).unwrap_or_default())
        })
    }
}
