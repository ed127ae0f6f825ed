//! Patterns over segments, and the variables that they bind.

use super::{Bundle, Change, FeatureId, FeatureSet, Place, Probe, Probed, Segments};
use crate::diagnostic::Span;
use crate::fst::Symbol;
use crate::text::Property;
use std::fmt;
use std::ops::BitOr;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Variable {
    Greek(char),
    Capture(u32),
    /// A capture that the compiler adds, at this place of a target.
    Place(usize),
    /// What a probe finds at this place of a target.
    TargetProbe(usize),
    /// What a probe finds in the segment that a context captures with this number.
    ContextProbe(u32),
}

impl Variable {
    /// The variable for a probe of the segment that this capture holds.
    pub fn context_probe(self) -> Variable {
        if let Variable::Capture(number) = self { Variable::ContextProbe(number) } else { self }
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Variable::Greek(letter) => write!(f, "{letter}"),
            Variable::Capture(number) | Variable::ContextProbe(number) => write!(f, "${number}"),
            Variable::Place(place) | Variable::TargetProbe(place) => write!(f, "${}", place + 1),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Bound {
    Sign(bool),
    Group(Bundle),
    Segment(Symbol),
    Probed(Probed),
}

/// Sorted by variable.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Bindings(Vec<(Variable, Bound)>);

impl Bindings {
    pub fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<(Variable, Bound)>()
    }

    pub fn get(&self, variable: Variable) -> Option<Bound> {
        self.0.iter().find(|entry| entry.0 == variable).map(|entry| entry.1)
    }

    /// `None` if the variable already stands for something else.
    pub fn with(mut self, variable: Variable, value: Bound) -> Option<Bindings> {
        match self.0.binary_search_by_key(&variable, |entry| entry.0) {
            Ok(index) if self.0[index].1 != value => return None,
            Ok(_) => {}
            Err(index) => self.0.insert(index, (variable, value)),
        }
        Some(self)
    }

    pub fn merged(&self, other: &Bindings) -> Option<Bindings> {
        other.0.iter().try_fold(self.clone(), |merged, &(variable, value)| merged.with(variable, value))
    }

    /// Where no probe was needed, nothing is found.
    pub fn probed(&self, variable: Variable) -> Probed {
        if let Some(Bound::Probed(found)) = self.get(variable) { found } else { Probed::default() }
    }

    pub fn captured(&self, variable: Variable) -> Symbol {
        match self.get(variable) {
            Some(Bound::Segment(segment)) => segment,
            _ => unreachable!("a checked clause binds what its output uses"),
        }
    }
}

/// What a Greek variable is attached to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Agreement {
    Sign {
        feature: FeatureId,
        opposite: bool,
        /// If so, "unspecified" counts as minus.
        is_privative: bool,
    },
    Group(FeatureSet),
}

impl Agreement {
    pub fn features(self) -> FeatureSet {
        match self {
            Agreement::Sign { feature, .. } => FeatureSet::of(feature),
            Agreement::Group(features) => features,
        }
    }
}

/// What stands between square brackets.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Specification {
    pub fixed: Change,
    pub variables: Vec<(Variable, Agreement)>,
}

impl Specification {
    pub fn features(&self) -> FeatureSet {
        self.variables
            .iter()
            .map(|(_, agreement)| agreement.features())
            .chain([self.fixed.features])
            .collect()
    }

    fn bind(&self, bundle: Bundle, bindings: &Bindings) -> Option<Bindings> {
        self.fixed.holds_of(bundle).then_some(())?;
        self.variables.iter().try_fold(bindings.clone(), |bindings, &(variable, agreement)| {
            let value = match agreement {
                Agreement::Sign { feature, opposite, is_privative } => {
                    Bound::Sign(bundle.value(feature).or(is_privative.then_some(false))? != opposite)
                }
                Agreement::Group(features) => Bound::Group(bundle.project(features)),
            };
            bindings.with(variable, value)
        })
    }

    /// The change that this makes as an output.
    pub fn change(&self, bindings: &Bindings) -> Change {
        self.variables.iter().fold(self.fixed, |change, &(variable, agreement)| {
            let values = match (agreement, bindings.get(variable)) {
                (Agreement::Sign { feature, opposite, is_privative }, Some(Bound::Sign(sign))) => {
                    Bundle::default()
                        .with(feature, Some(sign != opposite).filter(|&sign| sign || !is_privative))
                }
                (Agreement::Group(_), Some(Bound::Group(values))) => values,
                _ => unreachable!("a checked clause binds what its output uses"),
            };
            change.then(Change { features: agreement.features(), values })
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Matcher {
    Any,
    Segment(Symbol),
    /// As in `a!`: without anything that floats.
    Exactly(Symbol),
    /// Anything. It binds what the probe finds in the segment.
    Probe(Variable, Box<Probe>),
    Features(Box<Specification>),
    /// As in `[L +voice]`, where `L` is a list.
    Both(Box<[Matcher; 2]>),
    /// As in `[!V]`: what matches none of these.
    Not(Box<[Matcher]>),
    /// A segment whose name, without its marks, starts with such a character.
    Property(Property),
    /// The head of a syllable, or else anything that can stand beside it in one.
    Head(bool),
}

impl Matcher {
    fn bind(&self, segment: Symbol, bindings: &Bindings, segments: &Segments) -> Option<Bindings> {
        match self {
            Matcher::Any => Some(bindings.clone()),
            Matcher::Segment(named) => segments.goes_by(segment, *named).then(|| bindings.clone()),
            Matcher::Exactly(named) => (segments.bare(segment) == *named).then(|| bindings.clone()),
            Matcher::Probe(variable, probe) => {
                bindings.clone().with(*variable, Bound::Probed(segments.probed(segment, probe)))
            }
            Matcher::Features(specification) => specification.bind(segments.bundle(segment)?, bindings),
            Matcher::Head(is_head) => {
                let is_in_word = Some(segments.bare(segment)) != segments.word_space();
                (segments.place(segment).has(Place::HEAD) == *is_head && is_in_word).then(|| bindings.clone())
            }
            Matcher::Not(others) => others
                .iter()
                .all(|other| other.bind(segment, bindings, segments).is_none())
                .then(|| bindings.clone()),
            Matcher::Property(property) => {
                let name = segments.name(segments.base_and_marks(segments.plain(segment)).0);
                name.starts_with(|c| property.holds_of(c)).then(|| bindings.clone())
            }
            Matcher::Both(both) => {
                both[1].bind(segment, &both[0].bind(segment, bindings, segments)?, segments)
            }
        }
    }

    /// What matches both. Values that agree become one bundle, which can also be an output.
    pub fn and(&self, other: &Matcher) -> Matcher {
        match (self, other) {
            (Matcher::Any, only) | (only, Matcher::Any) => only.clone(),
            (Matcher::Features(a), Matcher::Features(b)) if a.fixed.agrees_with(b.fixed) => {
                let variables = [&a.variables[..], &b.variables].concat();
                Matcher::Features(Box::new(Specification { fixed: a.fixed.then(b.fixed), variables }))
            }
            _ => Matcher::Both(Box::new([self.clone(), other.clone()])),
        }
    }

    fn ignoring(&self, features: FeatureSet) -> Matcher {
        match self {
            Matcher::Features(values) => {
                let fixed = Change::to_match(values.fixed.values, values.fixed.features - features);
                let variables = values
                    .variables
                    .iter()
                    .copied()
                    .filter(|(_, agreement)| (agreement.features() & features).is_empty());
                Matcher::Features(Box::new(Specification { fixed, variables: variables.collect() }))
            }
            Matcher::Both(both) => both[0].ignoring(features).and(&both[1].ignoring(features)),
            Matcher::Not(others) if others.iter().any(|other| other.ignoring(features) != *other) => {
                Matcher::Any
            }
            other => other.clone(),
        }
    }

    /// How deep they lie inside one another.
    fn negations(&self) -> usize {
        self.negated().map(|inner| 1 + inner.negations()).max().unwrap_or(0)
    }

    fn size(&self) -> usize {
        1 + self.negated().map(Matcher::size).sum::<usize>()
    }

    fn negated(&self) -> impl Iterator<Item = &Matcher> {
        self.required().flat_map(|part| if let Matcher::Not(others) = part { &others[..] } else { &[] })
    }

    /// The segment, if it is just one by name.
    pub fn segment(&self) -> Option<Symbol> {
        if let Matcher::Segment(segment) | Matcher::Exactly(segment) = self { Some(*segment) } else { None }
    }

    /// The simple matchers that it is made of, also those that it negates.
    pub fn parts(&self) -> impl Iterator<Item = &Matcher> {
        self.simple(true)
    }

    /// Those that must all match.
    pub fn required(&self) -> impl Iterator<Item = &Matcher> {
        self.simple(false)
    }

    fn simple(&self, opens_negations: bool) -> impl Iterator<Item = &Matcher> {
        let (mut next, mut waiting) = (Some(self), Vec::new());
        std::iter::from_fn(move || {
            loop {
                match next.take().or_else(|| waiting.pop())? {
                    Matcher::Both(both) => waiting.extend(both.iter().rev()),
                    Matcher::Not(others) if opens_negations => waiting.extend(others.iter().rev()),
                    simple => return Some(simple),
                }
            }
        })
    }
}

/// A pattern for exactly one segment.
#[derive(Clone, Debug)]
pub struct Atom {
    pub options: Vec<Matcher>,
    pub capture: Option<Variable>,
    pub span: Span,
}

impl Atom {
    pub fn of(matcher: Matcher, span: Span) -> Atom {
        Atom { options: vec![matcher], capture: None, span }
    }

    /// Each way of matching `segment` that agrees with `bindings`.
    pub fn ways<'a>(
        &'a self,
        segment: Symbol,
        bindings: &'a Bindings,
        segments: &'a Segments,
    ) -> impl Iterator<Item = Bindings> {
        self.options.iter().filter_map(move |option| {
            let bindings = option.bind(segment, bindings, segments)?;
            match self.capture {
                Some(variable) => bindings.with(variable, Bound::Segment(segments.unstressed(segment))),
                None => Some(bindings),
            }
        })
    }

    pub fn admits(&self, segment: Symbol, segments: &Segments) -> bool {
        self.ways(segment, &Bindings::default(), segments).next().is_some()
    }

    /// The same, but for what it asks of these features.
    pub fn ignoring(&self, features: FeatureSet) -> Atom {
        Atom { options: self.options.iter().map(|option| option.ignoring(features)).collect(), ..*self }
    }

    pub fn specifications(&self) -> impl Iterator<Item = &Specification> {
        self.options.iter().flat_map(Matcher::parts).filter_map(|option| match option {
            Matcher::Features(specification) => Some(&**specification),
            _ => None,
        })
    }

    /// Whether it gives any of these features a value or a variable.
    pub fn mentions(&self, features: FeatureSet) -> bool {
        self.specifications().any(|values| !(values.features() & features).is_empty())
    }

    /// What must be known of a segment's place to match it.
    pub fn asks(&self, segments: &Segments) -> Place {
        let features = || self.specifications().map(Specification::features).collect();
        segments.prosody.map_or(Place::NONE, |prosody| prosody.asked_by(features()))
    }

    pub fn asks_for_property(&self) -> bool {
        self.options.iter().flat_map(Matcher::parts).any(|part| matches!(part, Matcher::Property(_)))
    }

    /// The segments that it names.
    pub fn named(&self) -> impl Iterator<Item = Symbol> {
        self.options.iter().flat_map(Matcher::parts).filter_map(Matcher::segment)
    }

    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.specifications().flat_map(|s| s.variables.iter().map(|used| used.0)).chain(self.capture)
    }
}

/// What an edge is the edge of. In a checked rule, every edge is that of all that the rule scans.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Word,
    Phrase,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Atom(Atom),
    Edge(Span, Domain),
    /// The start or end of a syllable.
    Boundary(Span),
    /// One whole syllable, whose head this is.
    Syllable(Atom),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Star(Box<Pattern>, Span),
}

impl Pattern {
    pub const NOTHING: Pattern = Pattern::Sequence(Vec::new());

    pub fn joined(mut patterns: Vec<Pattern>) -> Pattern {
        if patterns.len() == 1 { patterns.remove(0) } else { Pattern::Sequence(patterns) }
    }

    pub fn optional(self) -> Pattern {
        Pattern::Choice(vec![self, Pattern::NOTHING])
    }

    fn children(&self) -> &[Pattern] {
        match self {
            Pattern::Atom(_) | Pattern::Edge(..) | Pattern::Boundary(_) | Pattern::Syllable(_) => &[],
            Pattern::Sequence(parts) | Pattern::Choice(parts) => parts,
            Pattern::Star(inner, _) => std::slice::from_ref(inner),
        }
    }

    /// This pattern and all those inside it.
    pub fn parts(&self) -> Vec<&Pattern> {
        let (mut parts, mut stack) = (Vec::new(), vec![self]);
        while let Some(part) = stack.pop() {
            parts.push(part);
            stack.extend(part.children().iter().rev());
        }
        parts
    }

    /// Edits every part, the innermost first.
    pub fn edit(&mut self, edit: &mut impl FnMut(&mut Pattern)) {
        match self {
            Pattern::Atom(_) | Pattern::Edge(..) | Pattern::Boundary(_) | Pattern::Syllable(_) => {}
            Pattern::Sequence(parts) | Pattern::Choice(parts) => {
                parts.iter_mut().for_each(|part| part.edit(edit))
            }
            Pattern::Star(inner, _) => inner.edit(edit),
        }
        edit(self);
    }

    pub fn atoms(&self) -> impl Iterator<Item = &Atom> {
        self.parts().into_iter().filter_map(|part| {
            if let Pattern::Atom(atom) | Pattern::Syllable(atom) = part { Some(atom) } else { None }
        })
    }

    /// Whether it matches no empty string.
    pub fn needs_segment(&self) -> bool {
        match self {
            Pattern::Atom(_) | Pattern::Syllable(_) => true,
            Pattern::Edge(..) | Pattern::Boundary(_) | Pattern::Star(..) => false,
            Pattern::Sequence(parts) => parts.iter().any(Pattern::needs_segment),
            Pattern::Choice(options) => options.iter().all(Pattern::needs_segment),
        }
    }

    /// What must be known of each segment's place to match it.
    pub fn asks(&self, segments: &Segments) -> Place {
        let of_part = |part: &Pattern| match part {
            Pattern::Boundary(_) => Place::BOUNDARIES,
            Pattern::Syllable(head) => Place::BOUNDARIES | Place::HEAD | head.asks(segments),
            Pattern::Atom(atom) => atom.asks(segments),
            _ => Place::NONE,
        };
        self.parts().into_iter().map(of_part).fold(Place::NONE, Place::bitor)
    }

    pub fn depth(&self) -> usize {
        let own = if let Pattern::Atom(atom) = self { &atom.options[..] } else { &[] };
        1 + self
            .children()
            .iter()
            .map(Pattern::depth)
            .chain(own.iter().map(Matcher::negations))
            .max()
            .unwrap_or(0)
    }

    pub fn size(&self) -> usize {
        self.parts().len()
            + self
                .atoms()
                .map(|atom| atom.options.iter().map(Matcher::size).sum::<usize>() - 1)
                .sum::<usize>()
    }

    /// The pattern as one atom, if it is a choice among single segments and captures none of them.
    pub fn as_atom(&self, span: Span) -> Option<Atom> {
        match self {
            Pattern::Atom(atom) => Some(atom.clone()),
            Pattern::Choice(members) => {
                let atoms =
                    members.iter().map(|member| member.as_atom(span).filter(|atom| atom.capture.is_none()));
                let options =
                    atoms.collect::<Option<Vec<_>>>()?.into_iter().flat_map(|atom| atom.options).collect();
                Some(Atom { options, capture: None, span })
            }
            _ => None,
        }
    }
}
