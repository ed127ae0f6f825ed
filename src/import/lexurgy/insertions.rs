//! Insertions that meet another site of their block at one point.
//!
//! Lexurgy writes the sites that start at one point in the order of their expressions, and skips what would start in a stretch
//! that it has already replaced. So an insertion applies at the start of another site only if it is listed first, and two
//! insertions both apply. A grammar makes at most one insertion in a gap, and always before it looks for a target.
//!
//! So an insertion gets each earlier site that can start at its point as an exception, and two insertions that can meet get a
//! further clause, ahead of both, that writes the two outputs.

use super::analysis::{Analysis, check_count};
use super::pairing::{Case, Piece};
use super::scan::Row;
use super::sites::Site;
use super::term::{Environment, Kind, Surroundings, Term};
use crate::diagnostic::Span;
use crate::import::caution::Caution;
use crate::import::obstacle::{Checked, Construct, refuse};

/// A case among those of its block.
struct Placed {
    row: usize,
    /// Of its expression.
    span: Span,
    case: Case,
    sites: Vec<Site>,
}

impl Case {
    pub fn is_insertion(&self) -> bool {
        self.target().fixed_width() == Some(0)
    }

    fn has_variables(&self) -> bool {
        self.terms().any(Term::has_variables)
    }

    /// Its conditions, or the one that always holds.
    fn conditions(&self, span: Span) -> Vec<Environment> {
        if self.surroundings.conditions.is_empty() {
            vec![Term::anywhere(span)]
        } else {
            self.surroundings.conditions.clone()
        }
    }
}

impl Analysis<'_> {
    /// Rewrites the insertions among the simultaneous `rows`, so that they apply where Lexurgy's do.
    pub fn order_insertions(&self, rows: &mut [Row]) -> Checked<()> {
        let cases = || rows.iter().flat_map(|row| &row.cases);
        if cases().count() < 2 || !cases().any(Case::is_insertion) {
            return Ok(());
        }
        let mut replacements: Vec<Placed> = Vec::new();
        let mut insertions: Vec<Placed> = Vec::new();
        // Those that stand for several insertions. One of more comes before one of fewer.
        let mut joint: Vec<Placed> = Vec::new();
        for (row, Row { expression, cases, .. }) in rows.iter_mut().enumerate() {
            let Some(expression) = expression else { continue };
            let mut own_insertions = Vec::new();
            for case in cases {
                let mut placed =
                    Placed { row, span: expression.span, sites: self.sites(case)?, case: case.clone() };
                if case.is_insertion() {
                    case.surroundings.exceptions.append(&mut self.earlier_sites(&placed, &replacements)?);
                    placed.case = case.clone();
                    own_insertions.push(placed);
                } else {
                    self.check_replacement(&placed, insertions.iter().chain(&own_insertions))?;
                    replacements.push(placed);
                }
            }
            let mut further = Vec::new();
            for earlier in joint.iter().chain(&insertions) {
                for later in &own_insertions {
                    further.extend(self.joined(earlier, later)?);
                    check_count(joint.len() + further.len(), expression.span)?;
                }
            }
            joint.splice(..0, further);
            insertions.append(&mut own_insertions);
        }
        if let Some(first) = insertions.first() {
            rows[first.row].cases.splice(..0, joint.into_iter().map(|placed| placed.case));
        }
        Ok(())
    }

    fn can_start_together(&self, one: &Placed, other: &Placed) -> bool {
        self.can_meet(&one.sites, &other.sites, |distance, _| distance == 0)
    }

    fn can_start_inside(&self, inner: &Placed, outer: &Placed) -> bool {
        self.can_meet(&outer.sites, &inner.sites, |distance, _| distance > 0)
    }

    /// Refuses a replacement that an earlier insertion can keep from applying, since an exception cannot look into a target.
    fn check_replacement<'a>(
        &self,
        replacement: &Placed,
        insertions: impl Iterator<Item = &'a Placed>,
    ) -> Checked<()> {
        for insertion in insertions {
            if insertion.row == replacement.row {
                // One expression has only one site at each point.
                if self.can_start_together(insertion, replacement) {
                    return refuse(replacement.span, Construct::Overlap);
                }
            } else if self.can_start_inside(insertion, replacement) {
                return refuse(replacement.span, Construct::InsertionInside(insertion.span));
            }
        }
        Ok(())
    }

    /// The environments in which one of the earlier `replacements` starts at the point of the insertion.
    fn earlier_sites(&self, insertion: &Placed, replacements: &[Placed]) -> Checked<Vec<Environment>> {
        let mut environments = Vec::new();
        for earlier in replacements.iter().filter(|earlier| self.can_start_together(earlier, insertion)) {
            // The site must be there whenever its patterns match. It is not if an exception or a yet earlier site prevents it.
            let is_own = earlier.row == insertion.row;
            let can_displace =
                |other: &Placed| other.row < earlier.row && self.can_start_inside(other, earlier);
            if !earlier.case.surroundings.exceptions.is_empty()
                || (earlier.case.has_variables() && insertion.case.has_variables())
                || (!is_own && replacements.iter().any(can_displace))
            {
                return refuse(insertion.span, Construct::Insertions(earlier.span));
            }
            if !is_own {
                self.caution(insertion.span, Caution::SkippedInsertion { earlier: earlier.span });
            }
            for [before, after] in earlier.case.conditions(earlier.span) {
                environments.push([
                    before,
                    Term::new(Kind::Sequence, vec![earlier.case.target(), after], earlier.span),
                ]);
            }
            check_count(environments.len(), insertion.span)?;
        }
        Ok(environments)
    }

    /// The insertion that writes both outputs where both apply, if there can be such a point.
    fn joined(&self, earlier: &Placed, later: &Placed) -> Checked<Option<Placed>> {
        if !self.can_start_together(earlier, later) {
            return Ok(None);
        }
        let obstacle = || refuse(later.span, Construct::Insertions(earlier.span));
        if earlier.case.has_variables() && later.case.has_variables() {
            return obstacle();
        }
        let mut conditions = Vec::new();
        for one in earlier.case.conditions(earlier.span) {
            for other in later.case.conditions(later.span) {
                let Some(before) = both_contexts(&one[0], &other[0], true) else { return obstacle() };
                let Some(after) = both_contexts(&one[1], &other[1], false) else { return obstacle() };
                conditions.push([before, after]);
                check_count(conditions.len(), later.span)?;
            }
        }
        let exceptions = [earlier, later].map(|own| &own.case.surroundings.exceptions[..]).concat();
        let output = Term::new(Kind::Sequence, vec![earlier.case.output(), later.case.output()], later.span);
        let case = Case {
            pieces: vec![Piece { target: Term::nothing(later.span), output, is_made: false }],
            surroundings: Surroundings { conditions, exceptions },
        };
        Ok(Some(Placed { row: earlier.row, span: later.span, sites: self.sites(&case)?, case }))
    }
}

/// A context that matches where both do, if they can be laid over each other sound by sound.
fn both_contexts(one: &Term, other: &Term, is_before: bool) -> Option<Term> {
    let mut shorter = one.outwards(is_before);
    let mut row = other.outwards(is_before);
    if row.len() < shorter.len() {
        std::mem::swap(&mut row, &mut shorter);
    }
    for (part, also) in row.iter_mut().zip(shorter) {
        let is_edge_and_sound =
            |edge: &Term, sound: &Term| edge.kind == Kind::Edge && sound.is_single() && !sound.has_space();
        if is_edge_and_sound(part, &also) || is_edge_and_sound(&also, part) {
            return Some(Term::never(one.span));
        }
        if *part == also && also.fixed_width().is_some() {
            continue;
        }
        if !part.is_single() || !also.is_single() {
            return None;
        }
        *part = Term::new(Kind::Both, vec![part.clone(), also], one.span);
    }
    Some(Term::context(row, is_before, one.span))
}
