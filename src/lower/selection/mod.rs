//! For a `ranked` or `consuming` rule: passes between the first and the writer, which strike out the sites that lose.
//!
//! **Idea.** Which site wins depends on the others, and so on their contexts at both sides. A pass with the scan, `facts`,
//! follows the contexts behind, and says of each gap which sites hold there. From that `ranked` or `consuming` chooses.
//! They write marks of the first pass's kind with only the winners left, so the writer works as for any other rule.

mod consuming;
mod facts;
mod ranked;

use super::classes::Classes;
use super::context::ContextAutomaton;
use super::lookahead::Lookahead;
use super::sites::{Chooser, Shape};
use crate::fst::{Budget, Pass, TooLarge};
use crate::phonology::{Modifier, Rewrite, Segments};
use consuming::Expression;
use facts::Surveyor;

pub enum Selection {
    Ranked,
    Consuming(Box<Expression>),
}

impl Selection {
    /// Adds its atoms to the `classes`.
    pub fn of(
        rule: &Rewrite,
        shapes: &[Shape],
        classes: &mut Classes,
        budget: Budget,
    ) -> Result<Option<Selection>, TooLarge> {
        Ok(match rule.selection() {
            None => None,
            Some(Modifier::Ranked) => Some(Selection::Ranked),
            Some(_) => Some(Selection::Consuming(Expression::of(rule, shapes, classes, budget)?.into())),
        })
    }

    /// The passes, in the directions of a scan from the left. The `lookahead` then has the marks that the last one writes.
    pub fn build(
        mut self,
        lookahead: &mut Lookahead,
        (behind, chooser): (&mut ContextAutomaton, &Chooser),
        classes: &mut Classes,
        segments: &Segments,
        budget: Budget,
    ) -> Result<Vec<Pass>, TooLarge> {
        let outer =
            if let Selection::Consuming(expression) = &mut self { Some(&mut expression.outer) } else { None };
        let (survey, facts) =
            Surveyor { lookahead, behind, outer, chooser, classes }.build(segments, budget)?;
        let (budget, mut passes) = (budget.beside(survey.bytes() + facts.bytes()), vec![Pass::left(survey)]);
        lookahead.marked = Default::default();
        match self {
            Selection::Ranked => passes.push(ranked::build(&facts, &chooser.shapes, lookahead, budget)?),
            Selection::Consuming(expression) => {
                passes.extend(expression.build(&facts, lookahead, classes, budget)?)
            }
        }
        Ok(passes)
    }
}
