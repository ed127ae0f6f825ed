//! The sites of a `ranked` rule.
//!
//! **Definition.** Each clause in turn claims its longest targets from the left, but for those that overlap a claimed one.
//!
//! **Idea.** Where the scan stands, no claimed target reaches in from the left, so what wins there depends only on the rest
//! of the word. One pass from the right keeps for each clause its *room*: the distance to the next target that an earlier
//! clause of its block would claim. A target wins if it fits its room, and it then leaves the later clauses none.
//!
//! **Example.** For `b c -> x` and then `a b -> y`, in `abc` the second clause has room for one segment at `a`, and loses: `ax`.

use super::facts::Facts;
use crate::fst::{Budget, Direction, Numbering, Pass, StateId, TooLarge, Transducer, heap_bytes};
use crate::lower::lookahead::Lookahead;
use crate::lower::sites::Shape;
use crate::phonology::Block;
use rustc_hash::FxHashMap;

struct Rank {
    clause: u32,
    block: Block,
    /// More room than this makes no difference.
    longest: usize,
}

pub fn build(
    facts: &Facts,
    shapes: &[Shape],
    lookahead: &mut Lookahead,
    budget: Budget,
) -> Result<Pass, TooLarge> {
    let rank = |own: &[Shape]| {
        let longest = own.iter().map(|shape| shape.target.len()).max().filter(|&longest| longest > 0)?;
        Some(Rank { clause: own[0].clause, block: own[0].block, longest })
    };
    let ranks: Vec<Rank> = shapes.chunk_by(|a, b| a.clause == b.clause).filter_map(rank).collect();
    let mut machine = Transducer::new(facts.iter().map(|fact| fact.0).collect());
    // The room beyond the next segment.
    let mut states = Numbering::starting_with(Vec::from_iter(ranks.iter().map(|rank| rank.longest - 1)));
    let mut state = StateId::START;
    while let Some(rooms) = states.values().get(state.index()).cloned() {
        budget
            .beside(2 * machine.bytes() + states.bytes())
            .admit(states.count(), states.count() * machine.alphabet().size())?;
        let mut known = FxHashMap::default();
        for (symbol, fact) in facts.iter() {
            let (next, winners) = known.entry(fact.kind()).or_insert_with(|| {
                let (rooms, winners) = match fact.class {
                    Some(_) => step(&ranks, &rooms, &facts.gap(fact).licensed, shapes),
                    None => (rooms.clone(), Vec::new()),
                };
                (StateId(states.number_holding(rooms, |rooms| heap_bytes(rooms))), winners)
            });
            let wins =
                |shape: usize| shapes[shape].target.is_empty() || winners.contains(&shapes[shape].clause);
            machine.set_arc(state, symbol, &[lookahead.mark(fact.segment, fact.sites, wins)?], *next);
        }
        budget.admit_steps(states.count() * known.len() * ranks.len())?;
        machine.set_final(state, &[]);
        state.0 += 1;
    }
    Ok(Pass { direction: Direction::Right, machine: machine.merged() })
}

/// The rooms one segment further left, and the clause of each block that wins there.
fn step(ranks: &[Rank], beyond: &[usize], licensed: &[usize], shapes: &[Shape]) -> (Vec<usize>, Vec<u32>) {
    let (mut winners, mut claimed_in) = (Vec::new(), None);
    let room = |(rank, beyond): (&Rank, &usize)| {
        let room = if claimed_in == Some(rank.block) { 0 } else { beyond + 1 };
        let own = licensed.iter().map(|&shape| &shapes[shape]).filter(|shape| shape.clause == rank.clause);
        if own.map(|shape| shape.target.len()).max().is_some_and(|length| length <= room) {
            winners.push(rank.clause);
            claimed_in = Some(rank.block);
        }
        room.min(rank.longest - 1)
    };
    (ranks.iter().zip(beyond).map(room).collect(), winners)
}
