//! An element of an expression, with its names looked up and its text cut into sounds.

use super::sounds::{FeatureId, Sound, Values};
use crate::diagnostic::Span;
use std::collections::BTreeSet;
use std::rc::Rc;

pub const UNBOUNDED: usize = usize::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    Is(FeatureId, usize),
    IsNot(FeatureId, usize),
    Variable(FeatureId),
}

impl Test {
    /// The tests for these values.
    pub fn all_of(values: &Values) -> Vec<Test> {
        values.iter().map(|(&feature, &value)| Test::Is(feature, value)).collect()
    }

    pub fn feature(self) -> FeatureId {
        let (Test::Is(feature, _) | Test::IsNot(feature, _) | Test::Variable(feature)) = self;
        feature
    }

    pub fn admits(self, feature: FeatureId, value: usize) -> bool {
        match self {
            Test::Is(own, wanted) => own != feature || value == wanted,
            Test::IsNot(own, unwanted) => own != feature || value != unwanted,
            Test::Variable(_) => true,
        }
    }
}

/// What a match can bind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    Capture(u32),
    Feature(FeatureId),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// An exact one neither ignores floating marks nor takes them over.
    Sound {
        sound: Sound,
        is_exact: bool,
    },
    Matrix(Vec<Test>),
    Reference {
        number: u32,
        is_exact: bool,
    },
    Edge,
    /// The sounds of one text. They pair with an output as a whole.
    Run,
    /// With no parts, `*`.
    Sequence,
    /// With no parts, it never matches.
    List,
    Class(String),
    Element(String),
    Captured(u32),
    Both,
    Not,
    Repeated {
        least: usize,
        most: usize,
    },
    /// The first part, where the others hold: two for each condition, and then two for each exception.
    Conditioned {
        conditions: usize,
    },
}

/// Equal if they say the same, wherever they stand.
#[derive(Clone, Debug)]
pub struct Term(Rc<Node>);

#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub parts: Vec<Term>,
    pub span: Span,
    /// The least and the most sounds that it matches, if it can match.
    pub width: Option<[usize; 2]>,
    /// With classes and repetitions written out.
    pub size: usize,
    pub depth: usize,
}

impl std::ops::Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Term) -> bool {
        self.kind == other.kind && self.parts == other.parts
    }
}

fn width(kind: &Kind, parts: &[Term]) -> Option<[usize; 2]> {
    const ONE: Option<[usize; 2]> = Some([1, 1]);
    let mut widths = parts.iter().map(|part| part.width);
    match *kind {
        Kind::Sound { .. } | Kind::Matrix(_) | Kind::Reference { .. } => ONE,
        Kind::Edge | Kind::Run | Kind::Sequence => widths.try_fold([0, 0], |sum: [usize; 2], own| {
            own.map(|own| [0, 1].map(|end| sum[end].saturating_add(own[end])))
        }),
        Kind::List | Kind::Class(_) => {
            widths.flatten().reduce(|all, own| [all[0].min(own[0]), all[1].max(own[1])])
        }
        Kind::Element(_) | Kind::Captured(_) | Kind::Conditioned { .. } => parts[0].width,
        Kind::Both if parts[1..].iter().any(|part| part.is_single() && part.kind != Kind::Not) => {
            ONE.filter(|_| parts[0].may_be_single())
        }
        Kind::Both => parts[0].width,
        Kind::Not if parts[0].is_single() || parts[0].width.is_none() => ONE,
        Kind::Not => Some([0, UNBOUNDED]),
        Kind::Repeated { least, most } => match parts[0].width {
            Some([shortest, longest]) => Some([shortest.saturating_mul(least), longest.saturating_mul(most)]),
            None => (least == 0).then_some([0, 0]),
        },
    }
}

impl Term {
    pub fn new(kind: Kind, parts: Vec<Term>, span: Span) -> Term {
        let copies = match kind {
            Kind::Repeated { least, most: UNBOUNDED } => least.saturating_add(1),
            Kind::Repeated { most, .. } => most,
            _ => 1,
        };
        let own = if let Kind::Matrix(tests) = &kind { tests.len() } else { 0 };
        let size = parts
            .iter()
            .fold(own, |sum: usize, part| sum.saturating_add(part.size))
            .saturating_mul(copies)
            .saturating_add(1);
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        Term(Rc::new(Node { width: width(&kind, &parts), kind, parts, span, size, depth }))
    }

    pub fn leaf(kind: Kind, span: Span) -> Term {
        Term::new(kind, Vec::new(), span)
    }

    /// One part stands for itself.
    pub fn joined(kind: Kind, mut parts: Vec<Term>, span: Span) -> Term {
        if parts.len() == 1 { parts.remove(0) } else { Term::new(kind, parts, span) }
    }

    pub fn nothing(span: Span) -> Term {
        Term::leaf(Kind::Sequence, span)
    }

    /// The list without members.
    pub fn never(span: Span) -> Term {
        Term::leaf(Kind::List, span)
    }

    /// The environment that has only this context.
    pub fn on_one_side(self, is_before: bool) -> Environment {
        let other = Term::nothing(self.span);
        if is_before { [self, other] } else { [other, self] }
    }

    /// The environment that always holds.
    pub fn anywhere(span: Span) -> Environment {
        [Term::nothing(span), Term::nothing(span)]
    }

    pub fn any_sound(span: Span) -> Term {
        Term::leaf(Kind::Matrix(Vec::new()), span)
    }

    /// The same, where it is named.
    pub fn at(&self, span: Span) -> Term {
        Term::new(self.kind.clone(), self.parts.clone(), span)
    }

    pub fn inside(&self, kind: Kind) -> Term {
        Term::new(kind, vec![self.clone()], self.span)
    }

    /// A class loses its name if its members change.
    pub fn with_parts(&self, mut parts: Vec<Term>) -> Term {
        match self.kind {
            _ if parts.len() == self.parts.len()
                && parts.iter().zip(&self.parts).all(|(new, old)| Rc::ptr_eq(&new.0, &old.0)) =>
            {
                self.clone()
            }
            Kind::Class(_) => Term::new(Kind::List, parts, self.span),
            Kind::Element(_) => parts.remove(0),
            _ => Term::new(self.kind.clone(), parts, self.span),
        }
    }

    pub fn with_first_part(&self, first: Term) -> Term {
        let mut parts = self.parts.clone();
        parts[0] = first;
        self.with_parts(parts)
    }

    /// Replaces the outermost parts for which there is a replacement.
    pub fn replaced(&self, replacement: &mut impl FnMut(&Term) -> Option<Term>) -> Term {
        replacement(self).unwrap_or_else(|| {
            self.with_parts(self.parts.iter().map(|part| part.replaced(replacement)).collect())
        })
    }

    /// Itself and all that is in it, from the left.
    pub fn all(&self) -> impl Iterator<Item = &Term> {
        let mut open = vec![self];
        std::iter::from_fn(move || open.pop().inspect(|term| open.extend(term.parts.iter().rev())))
    }

    pub fn has(&self, is_meant: impl Fn(&Kind) -> bool) -> bool {
        self.all().any(|term| is_meant(&term.kind))
    }

    pub fn is_single(&self) -> bool {
        self.width == Some([1, 1])
    }

    /// Whether it can match, and never matches nothing.
    pub fn needs_sound(&self) -> bool {
        self.width.is_some_and(|[least, _]| least > 0)
    }

    pub fn is_list(&self) -> bool {
        matches!(self.kind, Kind::List | Kind::Class(_))
    }

    pub fn is_nothing(&self) -> bool {
        matches!(self.kind, Kind::Run | Kind::Sequence) && self.parts.iter().all(Term::is_nothing)
    }

    pub fn fixed_width(&self) -> Option<usize> {
        self.width.filter(|[least, most]| least == most).map(|[least, _]| least)
    }

    /// What an element's name stands for.
    pub fn unnamed(&self) -> &Term {
        if let Kind::Element(_) = self.kind { self.parts[0].unnamed() } else { self }
    }

    /// The parts that stand side by side in it.
    pub fn in_a_row(&self) -> Vec<Term> {
        let own = self.unnamed();
        if matches!(own.kind, Kind::Run | Kind::Sequence) {
            own.parts.iter().flat_map(Term::in_a_row).collect()
        } else {
            vec![self.clone()]
        }
    }

    /// The parts of a context, from the focus on.
    pub fn outwards(&self, is_before: bool) -> Vec<Term> {
        let mut row = self.in_a_row();
        is_before.then(|| row.reverse());
        row
    }

    /// The opposite of [`Term::outwards`].
    pub fn context(mut row: Vec<Term>, is_before: bool, span: Span) -> Term {
        is_before.then(|| row.reverse());
        Term::joined(Kind::Sequence, row, span)
    }

    /// `{a, b}$1` as `{a$1, b$1}`, and `{a, b}&x` likewise.
    pub fn distributed(&self) -> Option<Term> {
        let (first, rest) =
            self.parts.split_first().filter(|_| matches!(self.kind, Kind::Captured(_) | Kind::Both))?;
        let list =
            Some(first.unnamed().clone()).filter(Term::is_list).or_else(|| first.unnamed().distributed())?;
        let wrapped = |member: &Term| {
            let is_apart = |other: &Term| {
                member
                    .width
                    .zip(other.width)
                    .is_none_or(|(own, other)| own[1] < other[0] || other[1] < own[0])
            };
            let asked = rest.iter().filter(|part| part.kind != Kind::Not || !is_apart(&part.parts[0]));
            let parts = Vec::from_iter([member].into_iter().chain(asked).cloned());
            if self.kind == Kind::Both {
                Term::joined(Kind::Both, parts, self.span)
            } else {
                self.with_parts(parts)
            }
        };
        Some(Term::new(Kind::List, list.parts.iter().map(wrapped).collect(), self.span))
    }

    /// Whether it can match one sound.
    pub fn may_be_single(&self) -> bool {
        self.width.is_some_and(|[least, most]| least <= 1 && 1 <= most)
    }

    pub fn tests(&self) -> impl Iterator<Item = Test> {
        self.all()
            .flat_map(|term| if let Kind::Matrix(tests) = &term.kind { &tests[..] } else { &[] })
            .copied()
    }

    /// Whether it binds or uses a capture or a feature's value.
    pub fn has_variables(&self) -> bool {
        self.has(|kind| matches!(kind, Kind::Captured(_) | Kind::Reference { .. }))
            || self.tests().any(|test| matches!(test, Test::Variable(_)))
    }

    pub fn has_reference(&self) -> bool {
        self.has(|kind| matches!(kind, Kind::Reference { .. }))
    }

    /// Its captures and its feature variables. A feature variable binds wherever it is not bound yet.
    pub fn bound_variables(&self) -> BTreeSet<Variable> {
        let mut variables = self.feature_variables();
        for term in self.all() {
            if let Kind::Captured(number) = term.kind {
                variables.insert(Variable::Capture(number));
            }
        }
        variables
    }

    /// The variables whose values it depends on, if they are bound.
    pub fn used_variables(&self) -> BTreeSet<Variable> {
        let mut variables = self.feature_variables();
        for term in self.all() {
            if let Kind::Reference { number, .. } = term.kind {
                variables.insert(Variable::Capture(number));
            }
        }
        variables
    }

    fn feature_variables(&self) -> BTreeSet<Variable> {
        let variables = self.tests().filter(|test| matches!(test, Test::Variable(_)));
        variables.map(|test| Variable::Feature(test.feature())).collect()
    }

    pub fn has_environment(&self) -> bool {
        self.has(|kind| matches!(kind, Kind::Conditioned { .. }))
    }

    pub fn has_space(&self) -> bool {
        self.has(|kind| matches!(kind, Kind::Sound { sound, .. } if sound.is_space()))
    }

    /// Without conditions or exceptions, it stays as it is.
    pub fn under(self, Surroundings { conditions, exceptions }: Surroundings, span: Span) -> Term {
        let kind = Kind::Conditioned { conditions: conditions.len() };
        Term::joined(
            kind,
            [self].into_iter().chain(conditions.into_iter().chain(exceptions).flatten()).collect(),
            span,
        )
    }

    /// The opposite of [`Term::under`].
    pub fn and_surroundings(&self) -> (&Term, Surroundings) {
        let Kind::Conditioned { conditions: count } = self.kind else {
            return (self, Surroundings::default());
        };
        let mut conditions =
            Vec::from_iter(self.parts[1..].chunks(2).map(|sides| [sides[0].clone(), sides[1].clone()]));
        (&self.parts[0], Surroundings { exceptions: conditions.split_off(count), conditions })
    }
}

/// What stands before, and what after.
pub type Environment = [Term; 2];

/// One of the conditions holds, if there are any, and none of the exceptions.
#[derive(Clone, Debug, Default)]
pub struct Surroundings {
    pub conditions: Vec<Environment>,
    pub exceptions: Vec<Environment>,
}

impl Surroundings {
    pub fn environments(&self) -> impl Iterator<Item = &Environment> {
        self.conditions.iter().chain(&self.exceptions)
    }
}

/// `input => output`. Its environment is part of the input.
#[derive(Clone, Debug)]
pub struct Expression {
    pub input: Term,
    pub output: Term,
    pub span: Span,
}
