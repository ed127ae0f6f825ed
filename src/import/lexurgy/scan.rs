//! A block of simultaneous expressions as one rule of a grammar, with the modifiers under which that gives the same.

use super::analysis::Analysis;
use super::cases::is_on_runs;
use super::outline::Iteration;
use super::pairing::Case;
use super::sites::Site;
use super::term::{Expression, Term};
use super::tokens::Remarks;
use crate::diagnostic::Span;
use crate::import::files::Files;
use crate::import::obstacle::{Checked, Construct, refuse};

/// A line of the source. One without an expression is `unchanged`.
#[derive(Clone)]
pub struct Row {
    pub expression: Option<Expression>,
    pub remarks: Remarks,
    pub cases: Vec<Case>,
}

#[derive(Clone)]
pub struct Scan {
    /// `else` stands between them.
    pub groups: Vec<Vec<Row>>,
    pub filter: Option<Term>,
    pub sweep: Option<Iteration>,
    pub is_ranked: bool,
    pub is_propagated: bool,
    pub span: Span,
}

impl Scan {
    pub fn cases(&self) -> impl Iterator<Item = &Case> + Clone {
        self.groups.iter().flatten().flat_map(|row| &row.cases)
    }

    pub fn is_phrasal(&self) -> bool {
        self.cases().flat_map(Case::terms).any(Term::has_space)
    }
}

/// A case among those of its block.
struct Placed<'a> {
    row: usize,
    expression: &'a Expression,
    sites: Vec<Site>,
}

impl Analysis<'_> {
    /// Gives the rows their cases. What stands in the way is reported.
    pub fn complete(&self, scan: &mut Scan, files: &mut Files) {
        for rows in &mut scan.groups {
            // An expression that has no environment takes all the sites of its sound.
            let mut taken: Vec<&Term> = Vec::new();
            for Row { expression, cases, .. } in rows {
                let Some(expression) =
                    expression.as_ref().filter(|_| !self.is_spent() || files.obstacles.is_empty())
                else {
                    continue;
                };
                let checked = self.spend(taken.len(), expression.span).and_then(|()| {
                    match taken.contains(&expression.input.and_surroundings().0) {
                        true => Ok(Vec::new()),
                        false => self.cases(expression),
                    }
                });
                *cases = files.noting(checked).unwrap_or_default();
                let input = &expression.input;
                taken.extend(
                    Some(input)
                        .filter(|_| input.is_single() && !input.has_environment() && !input.has_variables()),
                );
            }
        }
        let is_phrasal = scan.is_phrasal();
        for Row { expression, cases, .. } in scan.groups.iter().flatten() {
            expression.iter().for_each(|expression| {
                files.noting(check_modifiers(scan, is_phrasal, expression, cases));
                files.noting(self.check_spaces(expression, cases));
            });
        }
        scan.is_ranked = scan.filter.is_some() && scan.cases().any(|case| !case.target().is_single());
        if scan.sweep.is_none() {
            for rows in &mut scan.groups {
                files.noting(self.order_insertions(rows));
            }
            scan.is_ranked = files.noting(self.needs_ranking(scan)).unwrap_or_default();
        }
    }

    /// Whether a site of a later expression can start before one of an earlier, and overlap it.
    fn needs_ranking(&self, scan: &Scan) -> Checked<bool> {
        let (mut is_ranked, mut misranked) = (scan.is_ranked, None);
        for rows in scan.groups.iter().filter(|rows| rows.iter().flat_map(|row| &row.cases).nth(1).is_some())
        {
            let mut placed: Vec<Placed> = Vec::new();
            let rows = rows
                .iter()
                .enumerate()
                .filter_map(|(place, row)| Some((place, row.expression.as_ref()?, &row.cases)));
            for (row, expression, case) in rows
                .flat_map(|(row, expression, cases)| cases.iter().map(move |case| (row, expression, case)))
            {
                let later = Placed { row, expression, sites: self.sites(case)? };
                for earlier in &placed {
                    self.spend(1, expression.span)?;
                    self.check_runs_apart(earlier, &later)?;
                    let starts_inside = self
                        .can_meet(&later.sites, &earlier.sites, |distance, [_, own]| distance > 0 && own > 0);
                    if earlier.row != row {
                        is_ranked |= starts_inside;
                    } else if starts_inside
                        || self.can_meet(&earlier.sites, &later.sites, |distance, [one, other]| {
                            distance == 0 && one > other && other > 0
                        })
                    {
                        misranked.get_or_insert(expression.span);
                    }
                }
                placed.push(later);
            }
        }
        // Within one expression it is the earlier site that wins, whichever clause it comes from.
        misranked.filter(|_| is_ranked).map_or(Ok(is_ranked), |span| refuse(span, Construct::Overlap))
    }

    /// `X+` is written as single sounds, and so cannot win or lose as a whole.
    fn check_runs_apart(&self, earlier: &Placed, later: &Placed) -> Checked<()> {
        let Some(on_runs) = [earlier, later].into_iter().find(|own| is_on_runs(own.expression)) else {
            return Ok(());
        };
        let can_start_in =
            |outer: &Placed, inner: &Placed| self.can_meet(&outer.sites, &inner.sites, |_, _| true);
        if earlier.row != later.row && (can_start_in(earlier, later) || can_start_in(later, earlier)) {
            return refuse(on_runs.expression.span, Construct::RepeatedTarget);
        }
        Ok(())
    }
}

fn check_modifiers(scan: &Scan, is_phrasal: bool, expression: &Expression, cases: &[Case]) -> Checked<()> {
    let is_plain = scan.filter.is_none() && scan.sweep.is_none();
    // Lexurgy goes on from the next place, and so scans all but the first sound of an output again.
    let suits_sweep = |case: &Case| match scan.sweep {
        Some(Iteration::Ltr) if scan.filter.is_none() => {
            case.output().is_single() && case.target().needs_sound()
        }
        Some(_) => case.output().is_single() && case.target().is_single(),
        None => true,
    };
    // On a tier, the n-th sound of an output takes the place of the n-th of its target.
    let suits_filter = |case: &Case| {
        let written = case
            .pieces
            .iter()
            .rposition(|piece| !piece.output.is_nothing())
            .map_or(&[][..], |last| &case.pieces[..=last]);
        let is_in_place = |(place, piece): (usize, &super::pairing::Piece)| {
            piece.target.is_single() && (piece.output.is_single() || place + 1 == case.pieces.len())
        };
        // Of a longer match that it does not pair sound by sound, Lexurgy replaces only the first sound.
        let is_sound_by_sound = case.pieces.iter().all(|piece| piece.target.is_single());
        scan.filter.is_none()
            || (case.target().needs_sound()
                && is_sound_by_sound
                && written.iter().enumerate().all(is_in_place))
    };
    let obstacle = match () {
        () if is_phrasal
            && !(is_plain && scan.groups.len() == 1)
            && cases.iter().flat_map(Case::terms).any(Term::has_space) =>
        {
            Construct::SpaceInBlock
        }
        () if !is_plain && is_on_runs(expression) => Construct::RepeatedTarget,
        () if !cases.iter().all(suits_sweep) => Construct::Sweep,
        () if !cases.iter().all(suits_filter) => Construct::Filter,
        () => return Ok(()),
    };
    refuse(expression.span, obstacle)
}
