//! Pairs an input with an output, as Lexurgy does.
//!
//! Sequences of one length pair off, and so do lists. A matrix changes each sound that it is paired with. Any other output is made
//! from nothing, and replaces all that was matched. A text takes over the floating marks of a text or a matrix.

use super::analysis::{Analysis, check_count, product};
use super::term::{Environment, Kind, Surroundings, Term, UNBOUNDED};
use crate::diagnostic::Span;
use crate::import::obstacle::{Checked, Construct, Invalid, refuse};

/// An item of a target with what it becomes. If the output is a list, so is the target, and both have only simple members.
#[derive(Clone, Debug)]
pub struct Piece {
    pub target: Term,
    pub output: Term,
    /// Whether a matrix in the output stands for the sound that has just its values.
    pub is_made: bool,
}

/// What one clause says.
#[derive(Clone, Debug, Default)]
pub struct Case {
    pub pieces: Vec<Piece>,
    pub surroundings: Surroundings,
}

impl Case {
    fn of(target: &Term, output: Term, is_made: bool) -> Case {
        Case {
            pieces: vec![Piece { target: target.clone(), output, is_made }],
            surroundings: Surroundings::default(),
        }
    }

    pub fn target(&self) -> Term {
        self.side(|piece| &piece.target)
    }

    pub fn output(&self) -> Term {
        self.side(|piece| &piece.output)
    }

    fn side(&self, of: fn(&Piece) -> &Term) -> Term {
        let span = self.pieces.first().map(|piece| of(piece).span).unwrap_or_default();
        Term::joined(Kind::Sequence, self.pieces.iter().map(of).cloned().collect(), span)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.pieces
            .iter()
            .flat_map(|piece| [&piece.target, &piece.output])
            .chain(self.surroundings.environments().flatten())
    }

    fn only_piece(&self) -> Option<&Piece> {
        self.pieces
            .first()
            .filter(|_| self.pieces.len() == 1 && self.surroundings.environments().next().is_none())
    }

    /// It also asks for these, as far as each side has one condition.
    fn under(mut self, more: &Surroundings, span: Span) -> Checked<Case> {
        let both = |one: &Environment, other: &Environment| {
            let [before, after] = [0, 1].map(|side| match (&one[side], &other[side]) {
                (only, empty) | (empty, only) if empty.is_nothing() => Ok(only.clone()),
                _ => refuse(span, Construct::NestedEnvironment),
            });
            Ok([before?, after?])
        };
        let own = &mut self.surroundings;
        own.conditions = match own.conditions.is_empty() || more.conditions.is_empty() {
            true => [&own.conditions[..], &more.conditions].concat(),
            false => product(&own.conditions, &more.conditions, span, both)?,
        };
        own.exceptions.extend(more.exceptions.iter().cloned());
        Ok(self)
    }

    fn followed_by(&self, next: &Case, span: Span) -> Checked<Case> {
        let looks_at = |one: &Case, side: usize, other: &Case| {
            one.surroundings.environments().any(|sides| !sides[side].is_nothing())
                && other.target().fixed_width() != Some(0)
        };
        if looks_at(self, 1, next) || looks_at(next, 0, self) {
            return refuse(span, Construct::NestedEnvironment);
        }
        Case { pieces: [&self.pieces[..], &next.pieces].concat(), ..self.clone() }
            .under(&next.surroundings, span)
    }
}

pub fn has_matrix(term: &Term) -> bool {
    term.has(|kind| matches!(kind, Kind::Matrix(_)))
}

/// Whether the output depends on what each part of the input matches.
pub fn is_conditional(output: &Term) -> bool {
    has_matrix(output) || output.all().any(Term::is_list)
}

/// Whether a text in the output takes over the floating marks of whatever it matches.
fn lends_marks(term: &Term) -> bool {
    match term.kind {
        Kind::Sound { .. } | Kind::Matrix(_) => true,
        Kind::Captured(_) | Kind::Both => lends_marks(&term.parts[0]),
        Kind::Run | Kind::List | Kind::Class(_) | Kind::Element(_) => term.parts.iter().all(lends_marks),
        _ => false,
    }
}

/// Whether a grammar counts it as one member of a list.
fn is_simple(term: &Term) -> bool {
    let is_one_test =
        |part: &Term| matches!(part.kind, Kind::Matrix(_)) || (part.kind == Kind::Not && !has_matrix(part));
    match term.kind {
        Kind::Sound { .. } | Kind::Matrix(_) | Kind::Reference { .. } | Kind::Run | Kind::Captured(_) => true,
        Kind::Sequence => term.in_a_row().iter().filter(|part| part.fixed_width() != Some(0)).count() > 1,
        Kind::Both => is_simple(&term.parts[0]) && term.parts[1..].iter().all(is_one_test),
        _ => false,
    }
}

/// The input, where each sequence that pairs with a list of outputs is a list of sequences. The n-th output goes with the n-th
/// member of each list of its length, so `{a, i} n {i, a} => {e, o}` has the input `{a n i, i n a}`.
pub fn with_lists_zipped(input: &Term, output: &Term) -> Term {
    if !output.all().any(Term::is_list) {
        return input.clone();
    }
    let output = if output.is_list() && output.parts.len() == 1 { &output.parts[0] } else { output };
    let has_as_many = |term: &Term| term.parts.len() == output.parts.len();
    let is_parallel = |term: &Term| output.is_list() && term.is_list() && has_as_many(term);
    let part_by_part = || {
        let pairs = input.parts.iter().zip(&output.parts);
        input.with_parts(pairs.map(|(part, own)| with_lists_zipped(part, own)).collect())
    };
    match input.kind {
        _ if is_parallel(input) => part_by_part(),
        Kind::Sequence if output.kind == Kind::Sequence && has_as_many(input) => part_by_part(),
        Kind::Sequence if input.parts.iter().any(|part| is_parallel(part.unnamed())) => {
            let member = |(place, own): (usize, &Term)| {
                let chosen = |part: &Term| {
                    if is_parallel(part.unnamed()) {
                        part.unnamed().parts[place].clone()
                    } else {
                        part.clone()
                    }
                };
                with_lists_zipped(&input.with_parts(input.parts.iter().map(chosen).collect()), own)
            };
            Term::new(Kind::List, output.parts.iter().enumerate().map(member).collect(), input.span)
        }
        Kind::List | Kind::Class(_) => {
            input.with_parts(input.parts.iter().map(|member| with_lists_zipped(member, output)).collect())
        }
        Kind::Element(_)
        | Kind::Captured(_)
        | Kind::Both
        | Kind::Repeated { .. }
        | Kind::Conditioned { .. } => input.with_first_part(with_lists_zipped(&input.parts[0], output)),
        _ => input.clone(),
    }
}

pub struct Pairing<'a> {
    pub analysis: &'a Analysis<'a>,
    /// Whether the target of each case must have one length.
    pub is_by_width: bool,
}

impl Pairing<'_> {
    /// Of those that match the same sounds, the first applies.
    pub fn cases(&self, input: &Term, output: &Term) -> Checked<Vec<Case>> {
        self.analysis.spend(input.size + output.size, input.span)?;
        let (named, input) = (input, input.unnamed());
        let output = if output.is_list() && output.parts.len() == 1 { &output.parts[0] } else { output };
        if input.width.is_none() {
            return Ok(Vec::new());
        }
        if self.is_one_piece(input, output) {
            return self.piece(named, output.clone(), false);
        }
        match input.kind {
            Kind::Conditioned { .. } => {
                let (inner, surroundings) = input.and_surroundings();
                self.cases(inner, output)?
                    .into_iter()
                    .map(|case| case.under(&surroundings, input.span))
                    .collect()
            }
            Kind::List | Kind::Class(_) => self.alternatives(input, output),
            Kind::Captured(_) | Kind::Both => self.narrowed(input, output),
            Kind::Sequence if !input.parts.is_empty() => self.sequence(input, output),
            Kind::Repeated { most: UNBOUNDED, .. } => refuse(input.span, Construct::RepeatedTarget),
            Kind::Repeated { least, most } if is_conditional(output) => {
                let (once, mut copies, mut found) =
                    (self.cases(&input.parts[0], output)?, vec![Case::default()], Vec::new());
                for count in 0..=most {
                    found.splice(..0, copies.iter().filter(|_| count >= least).cloned());
                    self.analysis
                        .spend(count * copies.len(), input.span)
                        .and(check_count(found.len(), input.span))?;
                    copies = if count < most {
                        product(&copies, &once, input.span, |start, end| start.followed_by(end, input.span))?
                    } else {
                        copies
                    };
                }
                Ok(found)
            }
            Kind::Run if matches!(output.kind, Kind::Matrix(_)) => {
                self.in_turn(input, std::iter::repeat(output.clone()))
            }
            _ if lends_marks(input)
                && is_text(output)
                && (input.is_single() || output.is_single() || input.width == output.width) =>
            {
                self.piece(named, self.spaces_exact(output), false)
            }
            _ => self.made(named, output),
        }
    }

    /// Whether a grammar pairs the two in the same way as they stand.
    fn is_one_piece(&self, input: &Term, output: &Term) -> bool {
        let has_floating = self.analysis.sounds.has_floating_marks();
        let takes_marks =
            has_floating && output.has(|kind| matches!(kind, Kind::Sound { is_exact: false, .. }));
        let is_unit = input.is_single() && !input.has(|kind| *kind == Kind::Sequence);
        match output.kind {
            _ if input.has_environment() => false,
            Kind::Matrix(_) => is_unit,
            Kind::Sequence if input.kind == Kind::Sequence && input.parts.len() == output.parts.len() => {
                input.parts.is_empty()
            }
            _ if is_conditional(output) => false,
            _ if takes_marks => {
                is_unit
                    && lends_marks(input)
                    && is_text(output)
                    && !output.has_space()
                    && !self.analysis.has_floating_mark(input)
            }
            _ => true,
        }
    }

    fn piece(&self, target: &Term, output: Term, is_made: bool) -> Checked<Vec<Case>> {
        if !self.is_by_width || target.fixed_width().is_some() {
            return Ok(vec![Case::of(target, output, is_made)]);
        }
        let mut strings = self.analysis.strings(target)?;
        strings.sort_by_key(|string| std::cmp::Reverse(string.len()));
        let listed = |strings: &[Vec<Term>]| {
            strings.iter().map(|string| Term::joined(Kind::Sequence, string.clone(), target.span)).collect()
        };
        let groups = strings.chunk_by(|one, next| one.len() == next.len());
        Ok(groups
            .map(|group| {
                Case::of(&Term::joined(Kind::List, listed(group), target.span), output.clone(), is_made)
            })
            .collect())
    }

    fn exact(&self, output: &Term, is_meant: impl Fn(&Term) -> bool) -> Term {
        let is_exact = self.analysis.sounds.has_floating_marks();
        output.replaced(&mut |term| match &term.kind {
            Kind::Sound { sound, .. } if is_meant(term) => {
                Some(Term::leaf(Kind::Sound { sound: sound.clone(), is_exact }, term.span))
            }
            _ => None,
        })
    }

    fn spaces_exact(&self, output: &Term) -> Term {
        self.exact(output, Term::has_space)
    }

    /// The output owes nothing to what it replaces.
    pub fn made(&self, input: &Term, output: &Term) -> Checked<Vec<Case>> {
        if let Some(list) = output.all().find(|term| term.is_list() && term.parts.len() > 1) {
            return refuse(list.span, Invalid::Unpaired);
        }
        let output = output.replaced(&mut |term| term.parts.first().filter(|_| term.is_list()).cloned());
        if input.kind == Kind::Sequence && input.has_environment() {
            let silent = self.in_turn(input, std::iter::repeat(Term::nothing(output.span)))?;
            let cases = silent.into_iter().map(|case| Case {
                pieces: Case::of(&case.target(), self.exact(&output, |_| true), true).pieces,
                ..case
            });
            return Ok(cases.collect());
        }
        self.piece(input, self.exact(&output, |_| !input.is_nothing()), true)
    }

    fn in_turn(&self, input: &Term, outputs: impl Iterator<Item = Term>) -> Checked<Vec<Case>> {
        input.parts.iter().zip(outputs).try_fold(vec![Case::default()], |starts, (part, output)| {
            let join = |start: &Case, end: &Case| {
                self.analysis
                    .spend(start.pieces.len(), input.span)
                    .and_then(|()| start.followed_by(end, input.span))
            };
            product(&starts, &self.cases(part, &output)?, input.span, join)
        })
    }

    fn sequence(&self, input: &Term, output: &Term) -> Checked<Vec<Case>> {
        match output.kind {
            Kind::Sequence if output.parts.len() == input.parts.len() => {
                self.in_turn(input, output.parts.iter().cloned())
            }
            Kind::Matrix(_) => self.in_turn(input, std::iter::repeat(output.clone())),
            _ => self.made(input, output),
        }
    }

    /// A capture or an intersection pairs as its first part does.
    fn narrowed(&self, input: &Term, output: &Term) -> Checked<Vec<Case>> {
        if let Some(list) = input.distributed() {
            return self.alternatives(&list, output);
        }
        let names_mark = |part: &Term| part.kind != Kind::Not && self.analysis.has_floating_mark(part);
        let wrapped = |mut case: Case| match &mut case.pieces[..] {
            [piece] if !input.parts[1..].iter().any(names_mark) => {
                piece.target =
                    input.with_parts([&piece.target].into_iter().chain(&input.parts[1..]).cloned().collect());
                Ok(case)
            }
            _ => refuse(
                input.span,
                if input.kind == Kind::Both { Construct::Intersection } else { Construct::Capture },
            ),
        };
        self.cases(&input.parts[0], output)?.into_iter().map(wrapped).collect()
    }

    /// Members that follow one another stay in one list for as long as no site would have two outputs.
    fn alternatives(&self, input: &Term, output: &Term) -> Checked<Vec<Case>> {
        let is_parallel = output.is_list() && output.parts.len() == input.parts.len();
        let (mut found, mut group) = (Vec::new(), Vec::new());
        for (place, member) in input.parts.iter().enumerate() {
            for case in self.cases(member, if is_parallel { &output.parts[place] } else { output })? {
                let piece = case.only_piece().filter(|piece| {
                    piece.target.needs_sound() && !(piece.is_made && has_matrix(&piece.output))
                });
                if !piece.map_or(Ok(false), |piece| self.joins(piece, &group))? {
                    found.extend(listed(std::mem::take(&mut group), input, output));
                }
                match piece {
                    Some(piece) => group.push(piece.clone()),
                    None => found.push(case),
                }
            }
            check_count(found.len(), input.span)?;
        }
        found.extend(listed(group, input, output));
        Ok(found)
    }

    fn joins(&self, piece: &Piece, group: &[Piece]) -> Checked<bool> {
        let analysis = self.analysis;
        let is_listed = |piece: &Piece| is_simple(&piece.target) && !piece.output.is_list();
        let is_alike = |other: &Piece| other.output == piece.output && !piece.output.is_list();
        analysis.spend(group.len(), piece.target.span)?;
        if !(group.iter().all(is_alike) || group.iter().chain([piece]).all(is_listed)) {
            return Ok(false);
        }
        let (strings, is_marked) =
            (analysis.strings(&piece.target)?, analysis.has_floating_mark(&piece.target));
        for other in group {
            if self.is_by_width && other.target.width != piece.target.width {
                return Ok(false);
            }
            if is_alike(other) && !is_marked && !analysis.has_floating_mark(&other.target) {
                continue;
            }
            let coincides = |string: &Vec<Term>| {
                strings.iter().any(|own| {
                    own.len() == string.len()
                        && own.iter().zip(string).all(|(one, other)| analysis.may_share(one, other))
                })
            };
            if analysis.strings(&other.target)?.iter().any(coincides) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn is_text(term: &Term) -> bool {
    term.all().all(|part| matches!(part.kind, Kind::Sound { .. } | Kind::Run))
}

/// A side that has all its members keeps its name.
fn listed(group: Vec<Piece>, input: &Term, output: &Term) -> Option<Case> {
    let (targets, outputs): (Vec<_>, Vec<_>) =
        group.into_iter().map(|piece| (piece.target, piece.output)).unzip();
    let list = |members: Vec<Term>, whole: &Term| {
        if whole.is_list() && members.len() > 1 && members == whole.parts {
            whole.clone()
        } else {
            Term::joined(Kind::List, members, whole.span)
        }
    };
    let only = Some(outputs.first()?.clone()).filter(|first| outputs.iter().all(|other| other == first));
    Some(Case::of(&list(targets, input), only.unwrap_or_else(|| list(outputs, output)), false))
}
