//! The `syllables` block, the features and marks that come with it, and the patterns that need it.

use super::collect::{Entry, statements};
use super::mistake::BadSyllables;
use super::scope::{SYLLABLE_SIGNS, Scope};
use crate::diagnostic::Span;
use crate::fst::Symbol;
use crate::limits::Excess;
use crate::phonology::{
    Atom, Bundle, Change, FeatureId, FeatureSet, Matcher, Origin, Pattern, Place, Prosody, Specification,
    SyllableMarks, Syllables,
};
use crate::syntax::SYLLABLE_KEYWORDS;
use crate::syntax::ast::{self, Name, Statement};

/// Where the first `σ` or `.` stands.
pub fn structure_in(pattern: &Pattern) -> Option<Span> {
    pattern.parts().into_iter().find_map(|part| match part {
        Pattern::Syllable(Atom { span, .. }) | Pattern::Boundary(span) => Some(*span),
        _ => None,
    })
}

/// An edge that stands before some segment of the pattern, going this way.
fn inner_edge(pattern: &Pattern, from_right: bool, is_last: bool) -> Option<Span> {
    match pattern {
        Pattern::Edge(span, _) => (!is_last).then_some(*span),
        Pattern::Sequence(parts) => {
            let last = if from_right { 0 } else { parts.len().saturating_sub(1) };
            parts
                .iter()
                .enumerate()
                .find_map(|(place, part)| inner_edge(part, from_right, is_last && place == last))
        }
        Pattern::Choice(options) => options.iter().find_map(|option| inner_edge(option, from_right, is_last)),
        Pattern::Star(inner, _) => inner_edge(inner, from_right, false),
        _ => None,
    }
}

fn block_start(statement: &Statement) -> Option<Span> {
    match statement {
        Statement::Syllables(span) => Some(*span),
        Statement::Broken { keyword: Some("syllables"), .. } => Some(Span::default()),
        _ => None,
    }
}

impl Scope {
    /// A feature that the grammar declares by one of these names keeps its meaning.
    pub(super) fn declare_syllable_features(&mut self, entries: &[Entry]) -> Option<Prosody> {
        let span = statements(entries).find_map(block_start)?;
        let mut declare = |name: &str, is_shared: bool| -> Option<FeatureId> {
            let features = &mut self.segments.features;
            features.find(name).filter(|_| is_shared).or_else(|| {
                let feature = features.declare(name)?;
                features.privative = features.privative | FeatureSet::of(feature);
                self.feature_spans.entry(name.to_string()).or_insert(span);
                Some(feature)
            })
        };
        let (stress, secondary) = (declare("stress", true), declare("secondary", true));
        let positions: Option<Vec<FeatureId>> =
            Place::FEATURES.iter().map(|(name, _)| declare(name, false)).collect();
        let Some(((stress, secondary), positions)) = stress.zip(secondary).zip(positions) else {
            return self.fail(span, Excess::Features);
        };
        let prosody = Prosody {
            positions: positions.try_into().ok()?,
            stress,
            secondary,
            marks: [Symbol(0); 3].into(),
        };
        self.positions = prosody.position_features();
        Some(prosody)
    }

    /// Likewise a name that it declares, which then cannot be typed as a mark.
    pub(super) fn declare_syllable_marks(&mut self, prosody: Prosody) {
        let marks = SyllableMarks::NAMES.map(|name| match self.segments.find(name) {
            Some(mark) if self.segments.is_transparent(mark) => mark,
            None if !self.library.hidden_marks.contains(name) => {
                self.name_at_span(name, Span::default());
                self.segments.add(name, None, Origin::Transparent)
            }
            _ => self.segments.add_unread_mark(name),
        });
        self.segments.prosody = Some(Prosody { marks: marks.into(), ..prosody });
    }

    pub(super) fn syllables(&mut self, entries: &[Entry]) -> Option<Syllables> {
        let mut blocks = statements(entries).filter_map(block_start);
        let (span, marks) = (blocks.next()?, self.segments.prosody?.marks);
        if let Some(second) = blocks.next() {
            return self.fail(second, BadSyllables::SecondBlock(span));
        }
        let mut parts: [Option<(Span, Option<Pattern>)>; 4] = Default::default();
        let mut is_broken = false;
        let mut barriers = Vec::new();
        for statement in statements(entries) {
            match statement {
                Statement::SyllablePart { keyword, pattern } => {
                    let place = SYLLABLE_KEYWORDS.iter().position(|known| *known == keyword.text)?;
                    let checked = self.syllable_part(keyword, pattern);
                    if let Some((first, _)) = parts[place].replace((keyword.span, checked)) {
                        self.report(keyword.span, BadSyllables::SecondLine(keyword.text.clone(), first));
                    }
                }
                Statement::Barrier(names) => {
                    barriers.extend(names.iter().filter_map(|name| self.barrier(name, marks)))
                }
                Statement::Broken { keyword: Some("syllables" | "nucleus"), .. } => is_broken = true,
                _ => {}
            }
        }
        let [nucleus, onset, coda, heavy] = parts.map(|part| part.map(|(_, pattern)| pattern));
        if nucleus.is_none() && !is_broken {
            return self.fail(span, BadSyllables::NoNucleus);
        }
        let [onset, coda] = [onset, coda].map(|part| part.unwrap_or(Some(Pattern::NOTHING)));
        let heavy = heavy.unwrap_or_else(|| Some(self.usual_weight(span)));
        Some(Syllables {
            nucleus: nucleus??,
            onset: onset?,
            coda: coda?,
            heavy: heavy?,
            barriers,
            marks,
            span,
        })
    }

    fn barrier(&mut self, name: &Name, marks: SyllableMarks) -> Option<Symbol> {
        match self.segments.find(&name.text) {
            Some(mark) if self.segments.is_transparent(mark) && marks.stress(mark).is_none() => Some(mark),
            _ => self.fail(name.span, BadSyllables::NoBarrier(name.text.clone())),
        }
    }

    fn syllable_part(&mut self, keyword: &Name, written: &ast::Sequence) -> Option<Pattern> {
        let pattern = self.sequence(&written.items)?;
        let is_circular = |atom: &&Atom| atom.mentions(self.positions);
        let is_stressed = |atom: &&Atom| {
            atom.named().any(|named| self.segments.stress(named).is_some())
                || atom.mentions(self.segments.layered_features())
        };
        let is_mark = |atom: &&Atom| atom.named().any(|named| self.segments.is_transparent(named));
        let atom = |is_faulty: &dyn Fn(&&Atom) -> bool| pattern.atoms().find(is_faulty).map(|atom| atom.span);
        let faults = [
            (structure_in(&pattern).or(atom(&is_circular)), BadSyllables::Circular),
            (atom(&is_stressed), BadSyllables::StressInBlock),
            (atom(&is_mark), BadSyllables::MarkInBlock),
            (inner_edge(&pattern, keyword.text == "onset", true), BadSyllables::EdgeInBlock),
            (
                (keyword.text == "nucleus" && !pattern.needs_segment()).then_some(written.span),
                BadSyllables::EmptyNucleus,
            ),
        ];
        match faults.into_iter().find_map(|(span, fault)| Some((span?, fault))) {
            Some((span, fault)) => self.fail(span, fault),
            None => Some(pattern),
        }
    }

    /// A rhyme of several segments, or of a long one.
    fn usual_weight(&self, span: Span) -> Pattern {
        let any = || Pattern::Atom(Atom::of(Matcher::Any, span));
        let long = self.segments.features.find("long").map(|long| {
            let fixed =
                Change { features: FeatureSet::of(long), values: Bundle::default().with(long, Some(true)) };
            Pattern::Atom(Atom::of(
                Matcher::Features(Box::new(Specification { fixed, variables: Vec::new() })),
                span,
            ))
        });
        let several = Pattern::Sequence(vec![any(), any(), Pattern::Star(Box::new(any()), span)]);
        Pattern::Choice(long.into_iter().chain([several]).collect())
    }

    /// The length of the `σ` that a text starts with, unless the grammar means something else by it.
    pub(super) fn syllable_sign_at(&self, text: &str) -> Option<usize> {
        let sign = SYLLABLE_SIGNS
            .into_iter()
            .find(|sign| text.starts_with(sign))
            .filter(|_| self.segments.prosody.is_some())?;
        self.declared_at(text).is_none_or(|(_, length)| length < sign.len()).then_some(sign.len())
    }

    /// A mark of the parse is no symbol that a rule could meet: the dot is a boundary, and stress is a feature.
    pub(super) fn pattern_for(&mut self, symbol: Symbol, span: Span) -> Option<Pattern> {
        let marks = self.segments.prosody.map(|prosody| prosody.marks);
        match marks.map(|marks| (marks.dot == symbol, marks.stress(symbol))) {
            Some((true, _)) => Some(Pattern::Boundary(span)),
            Some((_, Some(stress))) => self.fail(span, BadSyllables::StressMark(stress)),
            _ => Some(Pattern::Atom(Atom::of(
                Matcher::Segment(self.segments.with_stress_as_layer(symbol)),
                span,
            ))),
        }
    }
}
