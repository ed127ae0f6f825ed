//! Functions that are local once some symbols are overlooked.

use super::{Answer, Classification, Determinization, isl, osl};
use crate::fst::{Alphabet, Budget, Direction, Symbol, TooLarge, Transducer};

/// The part of the budget for each tier that is tried.
const TIER_SHARE: usize = 8;

/// What a window looks at: the symbols read, or those written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tape {
    /// As for ISL.
    Input,
    /// As for OSL.
    Output,
}

#[derive(Clone, Debug)]
pub struct Tier {
    pub tape: Tape,
    pub direction: Direction,
    pub k: usize,
    pub members: Alphabet,
    /// The symbols that the tier was chosen from.
    pub universe: Alphabet,
}

fn loops_everywhere(machine: &Transducer, symbol: Symbol) -> bool {
    machine.states().all(|state| machine.next(state, symbol) == Some(state))
}

/// A symbol that never changes the state is off the tier; the rest must be definite.
fn input_tier(machine: &Transducer, direction: Direction) -> Option<Tier> {
    let members: Alphabet =
        machine.alphabet().iter().filter(|&symbol| !loops_everywhere(machine, symbol)).collect();
    let k = isl::window_on_tier(machine, members.symbols()).value()?;
    Some(Tier { tape: Tape::Input, direction, k, members, universe: machine.alphabet().clone() })
}

/// No procedure gives the output tier, so likely ones are proposed, and each is verified.
fn output_tier(
    machine: &Transducer,
    direction: Direction,
    declared: Option<&Alphabet>,
    budget: Budget,
) -> Result<Option<Tier>, TooLarge> {
    let universe = machine.output_alphabet();
    let arcs = || {
        machine.states().flat_map(|state| machine.arcs(state).map(move |(symbol, arc)| (state, symbol, arc)))
    };
    let moving: Alphabet = arcs()
        .filter(|(state, _, arc)| arc.next != *state)
        .flat_map(|(_, _, arc)| machine.word(arc.output))
        .copied()
        .collect();
    let inert: Alphabet =
        machine.alphabet().iter().filter(|&symbol| loops_everywhere(machine, symbol)).collect();
    let active: Alphabet = arcs()
        .filter(|(_, symbol, _)| !inert.contains(*symbol))
        .flat_map(|(_, _, arc)| machine.word(arc.output))
        .copied()
        .collect();
    let declared = declared.map(|tier| universe.iter().filter(|&symbol| tier.contains(symbol)).collect());
    let (mut best, mut limit) = (None::<Tier>, None);
    for members in declared.into_iter().chain([active, moving]) {
        let answer = osl::window(machine, &|symbol| members.contains(symbol), budget);
        limit = limit.or(answer.err());
        if let Some(k) =
            answer.ok().and_then(Answer::value).filter(|&k| best.as_ref().is_none_or(|best| k < best.k))
        {
            best = Some(Tier { tape: Tape::Output, direction, k, members, universe: universe.clone() });
        }
    }
    found_or_limit(best, limit)
}

fn found_or_limit(found: Option<Tier>, limit: Option<TooLarge>) -> Result<Option<Tier>, TooLarge> {
    limit.filter(|_| found.is_none()).map_or(Ok(found), Err)
}

impl Classification {
    /// A tier on which the function is local. `declared` is the rule's own, if it has one. It is an
    /// error if none is found and a part of the search went over a limit.
    pub fn tier(&self, declared: Option<&Alphabet>, budget: Budget) -> Result<Option<Tier>, TooLarge> {
        let machines = || {
            Direction::BOTH.into_iter().filter_map(|d| Some((self.machine(d).filter(|m| m.is_total())?, d)))
        };
        let over_limit = |outcome: &Determinization| {
            if let Determinization::TooLarge { limit, .. } = outcome { Some(*limit) } else { None }
        };
        let (mut limit, budget) = (
            Direction::BOTH.into_iter().find_map(|direction| over_limit(self.determinization(direction))),
            budget.divided(TIER_SHARE).beside(self.bytes()),
        );
        let on_input = machines().find_map(|(machine, direction)| input_tier(machine, direction));
        let tier = on_input.or_else(|| {
            machines().find_map(|(machine, direction)| {
                output_tier(machine, direction, declared, budget)
                    .inspect_err(|hit| limit = Some(*hit))
                    .ok()?
            })
        });
        let widened = |tier: Tier| match self.reduction(tier.direction) {
            Some(reduction) => Tier {
                members: reduction.widen(&tier.members),
                universe: reduction.widen(&tier.universe),
                ..tier
            },
            None => tier,
        };
        found_or_limit(tier.map(widened), limit)
    }
}
