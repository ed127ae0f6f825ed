//! A scan as the lines of a rule.

use super::outline::Iteration;
use super::pairing::{Case, Piece};
use super::patterns::{Patterns, is_one_item};
use super::scan::{Row, Scan};
use super::term::{Environment, Term};
use crate::diagnostic::{Located, Sources};
use crate::import::draft::{Heading, Line, Note};
use crate::import::obstacle::{Checked, Obstacle};
use crate::import::tree;
use crate::syntax::ast::{self, Clause, Item, Statement};

/// The target and the output.
type Sides = [Vec<Item>; 2];

/// Has no heading if it has no clause.
pub struct WrittenRule {
    pub heading: Option<Heading>,
    pub body: Vec<Line>,
    /// What could not be written, and is left out.
    pub faults: Vec<Located<Obstacle>>,
}

impl Patterns<'_> {
    /// The heading has no name yet.
    pub fn rule(&mut self, scan: &Scan, sources: &Sources) -> WrittenRule {
        let (is_phrasal, mut faults) = (scan.is_phrasal(), Vec::new());
        let tier = scan
            .filter
            .as_ref()
            .map(|filter| self.single(filter).map_err(|fault| faults.push(*fault)).ok().flatten());
        let (mut body, mut has_clauses) = (Vec::new(), false);
        for rows in &scan.groups {
            let mut is_after_else = has_clauses;
            for Row { expression, remarks, cases } in rows {
                let span = expression.as_ref().map(|expression| expression.span);
                let clauses = cases.iter().map(|case| {
                    self.clause(case, is_phrasal).map_err(|fault| faults.push(*fault)).ok().flatten()
                });
                let clauses = clauses.flatten().filter(|_| !matches!(tier, Some(None)));
                let mut lines = Vec::from_iter(
                    clauses.map(|clause| Line::of(Statement::Clause(clause), span.unwrap_or_default())),
                );
                if lines.is_empty() {
                    lines.extend(span.map(|span| Line::Note(Note::Idle(sources.excerpt(span).to_string()))));
                } else {
                    body.extend(
                        std::mem::take(&mut is_after_else)
                            .then(|| Line::of(Statement::Else(scan.span), scan.span)),
                    );
                    has_clauses = true;
                }
                body.extend(remarks.around(lines).into_iter().filter(|line| !matches!(line, Line::Blank)));
            }
        }
        let modifiers = [
            ("ltr", scan.sweep == Some(Iteration::Ltr)),
            ("rtl", scan.sweep == Some(Iteration::Rtl)),
            ("ranked", scan.is_ranked),
            ("phrasal", is_phrasal),
        ];
        let modifiers = modifiers.into_iter().filter_map(|(word, is_set)| is_set.then_some(word)).collect();
        WrittenRule {
            heading: has_clauses.then(|| Heading {
                name: String::new(),
                modifiers,
                tier: tier.flatten(),
                origin: scan.span,
            }),
            body,
            faults,
        }
    }

    fn clause(&mut self, Case { pieces, surroundings }: &Case, is_phrasal: bool) -> Checked<Option<Clause>> {
        self.variables.clear();
        let mut sides = Sides::default();
        for (place, piece) in pieces.iter().enumerate() {
            let Some(own) = self.piece(piece, place + 1 == pieces.len(), is_phrasal)? else {
                return Ok(None);
            };
            sides.iter_mut().zip(own).for_each(|(side, items)| side.extend(tree::sequence(items).items));
        }
        self.sees_spaces = is_phrasal;
        let [conditions, exceptions] =
            [&surroundings.conditions, &surroundings.exceptions].map(|all| self.environments(all));
        self.sees_spaces = false;
        let ([target, output], mut environments) = (sides, conditions?);
        if environments.is_empty() && !surroundings.conditions.is_empty() {
            return Ok(None);
        }
        environments.pop_if(|only| {
            surroundings.conditions.len() == 1 && only.left.is_empty() && only.right.is_empty()
        });
        Ok(Some(Clause { environments, exceptions: exceptions?, ..tree::clause(target, output) }))
    }

    fn environments(&mut self, all: &[Environment]) -> Checked<Vec<ast::Environment>> {
        let written = |[before, after]: &Environment| {
            Ok(self
                .items(before)?
                .zip(self.items(after)?)
                .map(|(left, right)| tree::environment(left, right)))
        };
        all.iter().map(written).filter_map(Result::transpose).collect()
    }

    /// A grammar pairs items by their places, so the sides of all but the last piece must have as many.
    fn piece(
        &mut self,
        Piece { target, output, .. }: &Piece,
        is_last: bool,
        is_phrasal: bool,
    ) -> Checked<Option<Sides>> {
        let mut sides = |target: &Term, output: &Term| {
            self.sees_spaces = is_phrasal;
            let target = self.items(target);
            self.sees_spaces = false;
            Checked::Ok(target?.zip(self.items(output)?))
        };
        let Some((mut matched, mut written)) = sides(target, output)? else { return Ok(None) };
        if output.is_list() {
            let pairs = target.parts.iter().zip(&output.parts).map(|(target, output)| sides(target, output));
            let (targets, outputs): (Vec<_>, Vec<_>) =
                pairs.collect::<Checked<Vec<_>>>()?.into_iter().flatten().unzip();
            if targets.len() < target.parts.len() {
                (matched, written) = (vec![tree::list(targets)], vec![tree::list(outputs)]);
            }
        }
        let counts = [target, output].map(|term| {
            Some(term.in_a_row()).filter(|row| row.iter().all(is_one_item)).map(|row| row.len().max(1))
        });
        let is_grouped_already = matches!(target.kind, super::term::Kind::Element(_));
        let is_aligned = is_last || (counts[0].is_some() && counts[0] == counts[1] && !is_grouped_already);
        let grouped = |items: Vec<Item>, count| {
            if is_aligned || count == Some(1) { items } else { vec![tree::list([items])] }
        };
        Ok(Some([grouped(matched, counts[0]), grouped(written, counts[1])]))
    }
}
