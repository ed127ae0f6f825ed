//! Floating marks that meet another mark for the same features.
//!
//! Lexurgy puts the marks that an output takes over on it one by one, from the left, and each replaces an earlier mark for its
//! features. So `e => iˈ` turns `eˌ` into `iˌ`, and `ai => e` turns `aˈiˌ` into `eˌ`. A grammar would keep both marks.
//!
//! A mark that a target names is not taken over. So each such meeting gets a case of its own, ahead of the general one, whose
//! target names the marks and whose output has the winner.

use super::analysis::{Analysis, check_count, product};
use super::pairing::{Case, Piece};
use super::sounds::{MarkId, Sound, Values};
use super::term::{Kind, Term, Test};
use crate::import::obstacle::{Checked, Construct, refuse};
use std::cmp::Reverse;

/// The marks for one set of features. A sound bears at most one of them.
type Rivals = Vec<MarkId>;

/// A target with the sounds that it becomes.
#[derive(Clone)]
struct Rewriting {
    /// Single sounds.
    sources: Vec<Term>,
    outputs: Vec<Term>,
    /// How many marks the sources have been given.
    mark_count: usize,
}

impl Analysis<'_> {
    /// The case, after those for its meetings of marks.
    pub fn with_meeting_marks(&self, case: Case) -> Checked<Vec<Case>> {
        let groups = self.rival_marks();
        if groups.is_empty() {
            return Ok(vec![case]);
        }
        let mut cases = vec![Case { pieces: Vec::new(), surroundings: case.surroundings }];
        for piece in case.pieces {
            let span = piece.target.span;
            let mut options = self.special_pieces(&piece, &groups)?;
            options.push(piece);
            let options = Vec::from_iter(
                options.into_iter().map(|piece| Case { pieces: vec![piece], ..Case::default() }),
            );
            cases = product(&cases, &options, span, |start, next| {
                self.spend(start.pieces.len(), span)?;
                Ok(Case { pieces: [&start.pieces[..], &next.pieces].concat(), ..start.clone() })
            })?;
        }
        Ok(cases)
    }

    /// The groups of several marks of which one or more float.
    fn rival_marks(&self) -> Vec<Rivals> {
        let mut groups: Vec<Rivals> = Vec::new();
        for (id, mark) in self.sounds.marks().filter(|(_, mark)| !mark.values.is_empty()) {
            match groups
                .iter_mut()
                .find(|group| self.sounds.marks[group[0].0].values.keys().eq(mark.values.keys()))
            {
                Some(group) => group.push(id),
                None => groups.push(vec![id]),
            }
        }
        groups.retain(|group| {
            group.len() > 1 && group.iter().any(|mark| self.sounds.marks[mark.0].is_floating)
        });
        groups
    }

    /// The pieces for the words in which marks meet. One that names more marks comes first, since it asks for more.
    fn special_pieces(&self, Piece { target, output, .. }: &Piece, groups: &[Rivals]) -> Checked<Vec<Piece>> {
        let takes_marks = output.has(|kind| matches!(kind, Kind::Sound { is_exact: false, .. }));
        let has_mark =
            output.has(|kind| matches!(kind, Kind::Sound { sound, .. } if !sound.marks.is_empty()));
        if !takes_marks || !target.needs_sound() || (target.is_single() && !has_mark) {
            return Ok(Vec::new());
        }
        let members = if output.is_list() {
            target.parts.iter().zip(&output.parts).collect()
        } else {
            vec![(target, output)]
        };
        let mut special = Vec::new();
        for (target, output) in members {
            for sources in self.strings(target)? {
                let mut found = vec![Rewriting { sources, outputs: output.in_a_row(), mark_count: 0 }];
                for group in groups {
                    for rewriting in found.clone() {
                        found.append(&mut self.meetings(&rewriting, group)?);
                        check_count(special.len() + found.len(), target.span)?;
                    }
                }
                special.extend(found.into_iter().skip(1));
            }
        }
        special.sort_by_key(|rewriting| Reverse(rewriting.mark_count));
        Ok(as_pieces(special, target, output))
    }

    /// The rewriting for each way in which its sources can bear marks of the group, such that two different ones meet.
    fn meetings(&self, general: &Rewriting, group: &Rivals) -> Checked<Vec<Rewriting>> {
        let floating = group.iter().copied().filter(|mark| self.sounds.marks[mark.0].is_floating);
        let options = Vec::from_iter([None].into_iter().chain(floating.map(Some)).map(|mark| vec![mark]));
        // An output takes marks from the source at its place, unless one side is a single sound.
        let is_one_to_one = general.sources.len() == general.outputs.len();
        let own_mark = |output: &Term| match &output.kind {
            Kind::Sound { sound, is_exact: false } => {
                group.iter().copied().find(|mark| sound.marks.contains(mark))
            }
            _ => None,
        };
        let mut ways: Vec<Vec<Option<MarkId>>> = vec![Vec::new()];
        for (place, source) in general.sources.iter().enumerate() {
            let can_meet = !is_one_to_one || own_mark(&general.outputs[place]).is_some();
            let options = if can_meet { &options[..] } else { &options[..1] };
            ways = product(&ways, options, source.span, |start, next| Ok([&start[..], next].concat()))?;
        }
        let mut found = Vec::new();
        for borne in ways {
            self.spend(borne.len() * general.outputs.len(), general.sources[0].span)?;
            let mut rewriting = general.clone();
            let mut has_meeting = false;
            for (place, output) in rewriting.outputs.iter_mut().enumerate() {
                let carried = if is_one_to_one { &borne[place..=place] } else { &borne[..] };
                let Some(&winner) = carried.iter().flatten().last() else { continue };
                let Kind::Sound { sound, is_exact: false } = &output.kind else { continue };
                has_meeting |=
                    own_mark(output).iter().chain(carried.iter().flatten()).any(|&mark| mark != winner);
                let mut sound = sound.clone();
                sound.marks.retain(|mark| !group.contains(mark));
                sound.marks.insert(winner);
                *output = Term::leaf(Kind::Sound { sound, is_exact: false }, output.span);
            }
            if !has_meeting {
                continue;
            }
            for (source, mark) in rewriting.sources.iter_mut().zip(borne) {
                if let Some(mark) = mark {
                    *source = self.bearing(source, mark, group)?;
                    rewriting.mark_count += 1;
                }
            }
            if rewriting.sources.iter().all(Term::needs_sound) {
                found.push(rewriting);
            }
        }
        Ok(found)
    }

    /// The single sounds of the term that would pass the mark on.
    fn bearing(&self, term: &Term, mark: MarkId, group: &Rivals) -> Checked<Term> {
        let values = &self.sounds.marks[mark.0].values;
        match &term.kind {
            Kind::Sound { sound, is_exact } => {
                let mut marked = sound.clone();
                marked.marks.insert(mark);
                let is_free = !is_exact && group.iter().all(|rival| !sound.marks.contains(rival));
                if is_free && self.sounds.with_mark(sound, mark) == marked {
                    Ok(Term::leaf(Kind::Sound { sound: marked, is_exact: false }, term.span))
                } else {
                    Ok(Term::never(term.span))
                }
            }
            Kind::Matrix(tests) => {
                let narrowed =
                    Term::leaf(Kind::Matrix([&tests[..], &Test::all_of(values)].concat()), term.span);
                // A matrix cannot tell a sound that bears the mark from one that has its values anyway.
                let is_rival = |base: &String| {
                    let sound = Sound::plain(base);
                    self.sounds.marks[mark.0].is_true_of(&self.sounds.values(&sound))
                        && self.may_pass(tests, &self.sounds.values(&sound), |_| true)
                };
                let is_default = self.sounds.marks[mark.0].is_true_of(&Values::new());
                if is_default || self.sounds.symbols.keys().any(is_rival) {
                    return refuse(term.span, Construct::MeetingMarks);
                }
                Ok(narrowed)
            }
            Kind::List | Kind::Class(_) | Kind::Element(_) => {
                let members = term.parts.iter().map(|member| self.bearing(member, mark, group));
                Ok(term.with_parts(members.collect::<Checked<_>>()?))
            }
            Kind::Captured(_) | Kind::Both => {
                Ok(term.with_first_part(self.bearing(&term.parts[0], mark, group)?))
            }
            _ => refuse(term.span, Construct::MeetingMarks),
        }
    }
}

/// Rewritings with the same output, length and number of marks share a piece.
fn as_pieces(rewritings: Vec<Rewriting>, target: &Term, output: &Term) -> Vec<Piece> {
    let mut groups: Vec<Vec<Rewriting>> = Vec::new();
    for rewriting in rewritings {
        let is_alike = |other: &Rewriting| {
            other.outputs == rewriting.outputs
                && other.sources.len() == rewriting.sources.len()
                && other.mark_count == rewriting.mark_count
        };
        match groups.iter_mut().find(|group| is_alike(&group[0])) {
            Some(group) => group.push(rewriting),
            None => groups.push(vec![rewriting]),
        }
    }
    let as_piece = |group: Vec<Rewriting>| {
        let output = Term::joined(Kind::Run, group[0].outputs.clone(), output.span);
        let members =
            group.into_iter().map(|rewriting| Term::joined(Kind::Run, rewriting.sources, target.span));
        Piece { target: Term::joined(Kind::List, members.collect(), target.span), output, is_made: false }
    };
    groups.into_iter().map(as_piece).collect()
}
