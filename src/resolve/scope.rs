//! What a grammar has declared, and where.

use super::library::{Library, Module};
use super::mistake::{Declared, Duplicate, Mistake};
use crate::diagnostic::{Code, FileId, Located, Sources, Span, Suggestion};
use crate::fst::Symbol;
use crate::limits;
use crate::phonology::{Atom, DiacriticId, FeatureSet, NamedClass, Pattern, Rule, Segments};
use crate::syntax::OddNames;
use crate::syntax::ast::Name;
use crate::text::nfd;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::sync::Arc;
use unicode_segmentation::UnicodeSegmentation;

pub const SYLLABLE_SIGNS: [&str; 2] = ["σ", "Syllable"];

/// The class of the results that are warned of.
pub const OUTLANDISH: &str = "Outlandish";

#[derive(Clone, Debug)]
pub struct Class {
    pub name: Name,
    /// `None` until it is defined, and if its definition has an error.
    pub pattern: Option<Pattern>,
    pub definition: Span,
}

impl Class {
    pub fn atom(&self) -> Option<Atom> {
        self.pattern.as_ref()?.as_atom(self.definition)
    }
}

/// A point in the cascade at which the forms can be asked for.
#[derive(Clone, Debug)]
pub struct NamedStage {
    pub name: String,
    pub rules_before: usize,
    /// The rules that apply only then, as to spell the forms.
    pub aside: Vec<Rule>,
}

/// Prose in a rule, such as `(right to left)`.
#[derive(Clone, Debug)]
pub(super) struct Remark {
    pub span: Span,
    /// Whether it can be read as segments. If not, it only explains an error.
    pub may_be_segments: bool,
    /// The headings that say what it says.
    pub headings: Vec<Suggestion>,
    pub comment: Suggestion,
}

/// What a name in a pattern or bundle turned out to be. Names are in NFD.
#[derive(Clone, Debug)]
pub enum Mention {
    /// The declared base, and the segment with its diacritics.
    Segment(String, Symbol),
    Class(String),
    Feature(String),
}

impl Mention {
    pub fn segment(&self) -> Option<Symbol> {
        if let Mention::Segment(_, segment) = self { Some(*segment) } else { None }
    }
}

/// All keys are in NFD.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub sources: Arc<Sources>,
    pub segments: Segments,
    pub classes: BTreeMap<String, Class>,
    /// The features for places in a syllable, which cannot be given to a segment.
    pub positions: FeatureSet,
    pub groups: BTreeMap<String, FeatureSet>,
    /// The values of each multivalued feature, with the name for having none of them.
    pub multivalued: Vec<(Option<String>, FeatureSet)>,
    /// Where each segment and class is declared.
    pub name_spans: FxHashMap<String, Span>,
    /// Where each feature and group is declared.
    pub feature_spans: FxHashMap<String, Span>,
    pub rule_spans: FxHashMap<String, Span>,
    /// The name in each `again` line.
    pub repetitions: Vec<(Span, String)>,
    pub stages: Vec<NamedStage>,
    /// The warnings that a file does not want.
    pub(super) allowed: rustc_hash::FxHashSet<(crate::diagnostic::FileId, crate::diagnostic::Code)>,
    pub mentions: Vec<(Span, Mention)>,
    /// Segments that the rules mean without naming them one by one.
    pub implied: Vec<Symbol>,
    /// Each class that is written with diacritics, as in `Vː`.
    pub marked_classes: Vec<(Span, String, Vec<DiacriticId>)>,
    pub joined: OddNames,
    pub modules: Vec<(FileId, Module)>,
    pub library: Library,
    pub mistakes: Vec<Located<Mistake>>,
    pub warnings: usize,
    /// The places that have a warning of their likely intent.
    pub doubted: FxHashSet<Span>,
    pub doubted_segments: FxHashSet<Symbol>,
    /// The remarks in prose that stand in rules, in the order of their places.
    pub(super) remarks: Vec<Remark>,
    /// The last name of the last `inventory` line of the grammar's own file.
    pub(super) last_listed: Option<Span>,
    /// An import failed, so an unknown name may be no fault of its own.
    pub incomplete: bool,
    /// Set by `spelling ordered`.
    pub keeps_order_of_marks: bool,
    pub own_diacritics: usize,
    pub longest_name: usize,
    pub items_used: usize,
}

/// The graphemes of `name` that hold the bytes `start..end` of its NFD.
pub fn span_within(name: &Name, start: usize, end: usize) -> Span {
    let mut normal = 0;
    let mut covered = name.text.grapheme_indices(true).filter_map(|(at, grapheme)| {
        let before = normal;
        normal += nfd(grapheme).len();
        (before < end && start < normal)
            .then_some((name.span.start + at, name.span.start + at + grapheme.len()))
    });
    let whole = (name.span.start, name.span.end);
    let (start, end) = covered
        .next()
        .filter(|_| !name.quoted)
        .map_or(whole, |first| (first.0, covered.last().unwrap_or(first).1));
    Span { start, end, ..name.span }
}

impl Scope {
    pub fn report(&mut self, span: Span, mistake: impl Into<Mistake>) {
        let mistake = mistake.into();
        let follows_from_import = self.incomplete
            && matches!(mistake.code(), Code::UnknownName | Code::UnknownFeature | Code::BadWord);
        // One error more than the limit is kept, as the sign that there are more.
        let is_full = self.mistakes.len() > limits::ERRORS + self.warnings;
        if !is_full && !follows_from_import {
            self.warnings += usize::from(!mistake.is_error());
            self.mistakes.push(span.holding(mistake));
        }
    }

    /// Reports an error and gives up on the construct.
    pub fn fail<T>(&mut self, span: Span, mistake: impl Into<Mistake>) -> Option<T> {
        self.report(span, mistake);
        None
    }

    pub fn report_duplicate(&mut self, name: &Name, first: Span, declared_as: Declared) {
        self.report(name.span, Duplicate::Name { name: name.text.clone(), first, declared_as });
    }

    pub(super) fn name_at_span(&mut self, key: &str, span: Span) {
        self.longest_name = self.longest_name.max(key.len());
        self.name_spans.insert(key.to_string(), span);
    }

    pub fn declaration_of(&self, segment: Symbol) -> Option<Span> {
        self.name_spans.get(&nfd(self.segments.name(segment))).copied()
    }

    /// The classes of single segments, the grammar's own first.
    pub fn named_classes(&self, segments: &Segments) -> Vec<NamedClass> {
        // These only serve as labels, and each costs a pass over all segments.
        const LABELLED: usize = 200;
        let mut classes: Vec<&Class> =
            self.classes.values().filter(|class| class.name.text != OUTLANDISH).collect();
        classes.sort_by_key(|class| (self.is_standard(class.name.span), class.name.span));
        let named = |class: &Class| {
            let atom = class.atom()?;
            let members = segments.iter().filter(|&segment| atom.admits(segment, segments)).collect();
            Some(NamedClass { name: class.name.text.clone(), members })
        };
        classes.into_iter().take(LABELLED).filter_map(named).collect()
    }
}
