//! What can be said of terms: the strings that they stand for, and whether two can match one sound.

use super::sounds::{ABSENT, Mark, Sound, Sounds, Values};
use super::term::{Kind, Term, Test, UNBOUNDED};
use crate::diagnostic::{Located, Span};
use crate::import::caution::Caution;
use crate::import::obstacle::{Checked, Construct, Invalid, Oversize, refuse};
use crate::limits;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

pub struct Analysis<'a> {
    pub sounds: &'a Sounds,
    steps: Cell<usize>,
    cautions: RefCell<BTreeMap<Span, Caution>>,
}

/// Each of the `starts` with each of the `endings`.
pub fn product<T>(
    starts: &[T],
    endings: &[T],
    span: Span,
    join: impl Fn(&T, &T) -> Checked<T>,
) -> Checked<Vec<T>> {
    check_count(starts.len() * endings.len(), span)?;
    starts.iter().flat_map(|start| endings.iter().map(|end| join(start, end))).collect()
}

pub fn check_count(count: usize, span: Span) -> Checked<()> {
    if count > limits::IMPORT_EXPANSIONS { refuse(span, Construct::Expansion) } else { Ok(()) }
}

fn lists(term: &Term, member: &Term) -> bool {
    term == member || (term.is_list() && term.parts.contains(member))
}

impl<'a> Analysis<'a> {
    pub fn new(sounds: &'a Sounds) -> Self {
        Analysis { sounds, steps: Cell::new(0), cautions: RefCell::default() }
    }

    /// Only the first caution about a place is kept, since an expression can be translated several times.
    pub fn caution(&self, span: Span, caution: Caution) {
        let mut cautions = self.cautions.borrow_mut();
        if cautions.len() < limits::ERRORS {
            cautions.entry(span).or_insert(caution);
        }
    }

    pub fn has_caution(&self, caution: &Caution) -> bool {
        self.cautions.borrow().values().any(|known| known == caution)
    }

    /// The cautions so far, in the order of their places.
    pub fn cautions(&self) -> Vec<Located<Caution>> {
        self.cautions.borrow().iter().map(|(span, caution)| span.holding(caution.clone())).collect()
    }

    pub fn is_spent(&self) -> bool {
        self.steps.get() > limits::IMPORT_STEPS
    }

    pub fn spend(&self, steps: usize, span: Span) -> Checked<()> {
        self.steps.set(self.steps.get().saturating_add(steps));
        if self.is_spent() { refuse(span, Oversize::Steps) } else { Ok(()) }
    }

    /// A target as rows of single sounds.
    pub fn strings(&self, term: &Term) -> Checked<Vec<Vec<Term>>> {
        let followed = |starts: &[Vec<Term>], endings: &[Vec<Term>]| {
            product(starts, endings, term.span, |start, end| {
                self.spend(start.len() + end.len(), term.span).map(|()| [&start[..], end].concat())
            })
        };
        let mut found = Vec::new();
        match term.kind {
            _ if term.width.is_none() => {}
            _ if term.is_single() && term.kind != Kind::Sequence => found.push(vec![term.clone()]),
            Kind::Element(_) => found = self.strings(&term.parts[0])?,
            Kind::Run | Kind::Sequence => {
                found = term
                    .parts
                    .iter()
                    .try_fold(vec![Vec::new()], |starts, part| followed(&starts, &self.strings(part)?))?;
            }
            Kind::List | Kind::Class(_) => {
                let (singles, others): (Vec<_>, Vec<_>) =
                    term.parts.iter().cloned().partition(Term::is_single);
                found.extend(
                    (!singles.is_empty()).then(|| vec![Term::joined(Kind::List, singles, term.span)]),
                );
                for member in others {
                    found.append(&mut self.strings(&member)?);
                    check_count(found.len(), term.span)?;
                }
            }
            Kind::Repeated { most: UNBOUNDED, .. } => return refuse(term.span, Construct::RepeatedTarget),
            Kind::Repeated { least, most } => {
                let (once, mut copies) = (self.strings(&term.parts[0])?, vec![Vec::new()]);
                for count in 0..=most {
                    found.extend(copies.iter().filter(|_| count >= least).cloned());
                    check_count(found.len(), term.span)?;
                    copies = if count < most { followed(&copies, &once)? } else { copies };
                }
            }
            Kind::Both => match term.distributed() {
                Some(list) => found = self.strings(&list)?,
                None => return refuse(term.span, Construct::Intersection),
            },
            Kind::Not => return refuse(term.span, Construct::Negation),
            Kind::Conditioned { .. } => return refuse(term.span, Construct::NestedEnvironment),
            _ => return refuse(term.span, Invalid::InnerEdge),
        }
        Ok(found)
    }

    /// False only if no sound matches both. The edge of a word counts as a sound here.
    pub fn may_share(&self, one: &Term, other: &Term) -> bool {
        let is_compound = |term: &Term| {
            term.is_list() || matches!(term.kind, Kind::Element(_) | Kind::Captured(_) | Kind::Both)
        };
        match (&one.kind, &other.kind) {
            _ if self.spend(1, one.span).is_err() => true,
            _ if one.is_list() => one.parts.iter().any(|member| self.may_share(member, other)),
            _ if is_compound(one) => one.parts.iter().all(|part| self.may_share(part, other)),
            _ if is_compound(other) => self.may_share(other, one),
            (Kind::Edge, kind) | (kind, Kind::Edge) => {
                *kind == Kind::Edge || matches!(kind, Kind::Sound { sound, .. } if sound.is_space())
            }
            (Kind::Sound { sound, is_exact }, Kind::Sound { sound: second, is_exact: is_second_exact }) => {
                let takes = |own: &Sound, is_exact: bool, rest: &Sound| {
                    rest.marks
                        .difference(&own.marks)
                        .all(|mark| !is_exact && self.sounds.marks[mark.0].is_floating)
                };
                sound.base == second.base
                    && takes(sound, *is_exact, second)
                    && takes(second, *is_second_exact, sound)
            }
            (Kind::Sound { sound, is_exact }, Kind::Matrix(tests))
            | (Kind::Matrix(tests), Kind::Sound { sound, is_exact }) => {
                !sound.is_space()
                    && self.may_pass(tests, &self.sounds.values(sound), |mark| mark.is_floating && !is_exact)
            }
            (Kind::Matrix(tests), Kind::Matrix(more)) => {
                let (tests, letter) = ([&tests[..], more].concat(), Values::new());
                [&letter]
                    .into_iter()
                    .chain(self.sounds.symbols.values().flatten())
                    .any(|values| self.may_pass(&tests, values, |_| true))
            }
            (Kind::Not, Kind::Sound { .. }) => !lists(&one.parts[0], other),
            (Kind::Sound { .. }, Kind::Not) => self.may_share(other, one),
            _ => true,
        }
    }

    /// Whether a sound with these values can pass the tests, given any of the marks that it may bear.
    pub fn may_pass(&self, tests: &[Test], values: &Values, may_bear: impl Fn(&Mark) -> bool) -> bool {
        tests.iter().map(|test| test.feature()).all(|feature| {
            let marked = self
                .sounds
                .marks
                .iter()
                .filter(|mark| may_bear(mark))
                .filter_map(|mark| mark.values.get(&feature));
            let mut possible = [values.get(&feature).unwrap_or(&ABSENT)].into_iter().chain(marked);
            self.spend(tests.len() + self.sounds.marks.len(), Span::default()).is_err()
                || possible.any(|&value| tests.iter().all(|test| test.admits(feature, value)))
        })
    }

    pub fn has_floating_mark(&self, term: &Term) -> bool {
        term.has(|kind| matches!(kind, Kind::Sound { sound, .. } if sound.marks.iter().any(|mark| self.sounds.marks[mark.0].is_floating)))
    }
}
