//! Fuses a cascade's passes into few, each small enough for its table to stay in cache.

use crate::fst::{Alphabet, Budget, Direction, Nft, Pass, Stuck, Symbol, Transducer, Word};
use crate::limits;
use crate::lower::{Cascade, Stage};
use crate::text::{counted, listed};

/// A cascade, and the passes that `apply` runs for it.
#[derive(Clone, Debug)]
pub struct Plan {
    pub cascade: Cascade,
    /// Never empty.
    pub passes: Vec<Pass>,
    /// For a machine learned with gaps filled: accepts the words that need no guess.
    pub attested: Option<Pass>,
}

struct Block {
    pass: Pass,
    /// Whether it may still be worth trying to run this pass from the other end.
    may_turn: bool,
    /// Whether it may still be worth trying to fuse it with the next.
    may_fuse: bool,
}

impl Plan {
    /// `progress` hears how many passes have been fused away.
    pub fn new(cascade: Cascade, budget: Budget, progress: &dyn Fn(usize, usize)) -> Plan {
        let mut alphabet = cascade.inventory.alphabet.clone();
        let mut passes = Vec::new();
        for (number, stage) in cascade.stages.iter().enumerate() {
            progress(number, cascade.stages.len());
            passes.extend(own_passes(stage, &alphabet, budget));
            alphabet = passes[passes.len() - 1].machine.output_alphabet();
        }
        let mut passes = fuse(passes, budget);
        if passes.len() != 1 {
            passes =
                in_one_piece(&passes, &cascade.inventory.alphabet, budget).map_or(passes, |pass| vec![pass]);
        }
        Plan { cascade, passes, attested: None }
    }

    pub fn apply(&self, word: &[Symbol]) -> Result<Word, Stuck> {
        Pass::run_all(&self.passes, word, limits::WORD_SEGMENTS)
    }

    pub fn is_guess(&self, word: &[Symbol]) -> bool {
        self.attested
            .as_ref()
            .is_some_and(|pass| Pass::run_all(std::slice::from_ref(pass), word, usize::MAX).is_err())
    }
}

/// One pass for the stage if it has a small one, or else the two that it was lowered to.
fn own_passes(stage: &Stage, alphabet: &Alphabet, budget: Budget) -> Vec<Pass> {
    if stage.passes.len() > 1
        && let Ok(nft) = Nft::from_passes(&stage.passes, alphabet, budget)
        && let Some(pass) =
            Direction::BOTH.into_iter().find_map(|direction| nft.as_one_pass(direction, budget))
    {
        return vec![pass];
    }
    let mut readable = alphabet.clone();
    let narrowed = |pass: &Pass| {
        let unlimited = Budget::of_states(usize::MAX);
        let machine = Transducer::identity(&readable)
            .compose(&pass.machine, unlimited)
            .expect("there is no limit")
            .minimized();
        readable = machine.output_alphabet();
        Pass { direction: pass.direction, machine }
    };
    stage.passes.iter().map(narrowed).collect()
}

/// Joins the smallest neighbours first, so that few large machines are ever built.
fn fuse(passes: Vec<Pass>, budget: Budget) -> Vec<Pass> {
    let mut blocks: Vec<Block> =
        passes.into_iter().map(|pass| Block { pass, may_turn: true, may_fuse: true }).collect();
    loop {
        let open = (1..blocks.len()).filter(|&right| blocks[right - 1].may_fuse);
        let cost = |&right: &usize| {
            let [a, b] = [right - 1, right].map(|index| &blocks[index].pass);
            a.machine.state_count() * b.machine.state_count() * if a.direction == b.direction { 1 } else { 4 }
        };
        let Some(right) = open.min_by_key(cost) else {
            return blocks.into_iter().map(|block| block.pass).collect();
        };
        let [first, second] = &mut blocks[right - 1..=right] else {
            unreachable!("the range has two blocks")
        };
        match joined(first, second, budget) {
            Some(pass) => {
                *second = Block { pass, may_turn: true, may_fuse: true };
                blocks.remove(right - 1);
            }
            None => first.may_fuse = false,
        }
    }
}

fn joined(first: &mut Block, second: &mut Block, budget: Budget) -> Option<Pass> {
    let compose = |a: &Pass, b: &Pass| {
        let machine = a.machine.compose(&b.machine, budget).ok()?.minimized();
        Some(Pass { direction: a.direction, machine })
    };
    if first.pass.direction == second.pass.direction {
        return compose(&first.pass, &second.pass);
    }
    let first_is_smaller = first.pass.machine.state_count() < second.pass.machine.state_count();
    [first_is_smaller, !first_is_smaller].into_iter().find_map(|turn_first| match turn_first {
        true => compose(&turned(first, budget)?, &second.pass),
        false => compose(&first.pass, &turned(second, budget)?),
    })
}

fn turned(block: &mut Block, budget: Budget) -> Option<Pass> {
    let Pass { direction, machine } = &block.pass;
    // Turning tracks every state at once, so its cost starts at the square of their number.
    let affordable = budget.admit_steps(machine.state_count().pow(2) * machine.alphabet().size() * 8).is_ok();
    let nft = (block.may_turn && affordable).then(|| Nft::from_transducer(machine).oriented(*direction));
    let pass = nft.and_then(|nft| nft.as_one_pass(direction.opposite(), budget));
    block.may_turn = pass.is_some();
    pass
}

/// Passes that cannot be joined two by two may still be one function that is subsequential,
/// when a later rule wipes out what an earlier one had to look ahead for.
fn in_one_piece(passes: &[Pass], alphabet: &Alphabet, budget: Budget) -> Option<Pass> {
    let states =
        passes.iter().fold(1, |product: usize, pass| product.saturating_mul(pass.machine.state_count()));
    budget.admit(states, 0).ok()?;
    let nft = Nft::from_passes(passes, alphabet, budget).ok()?.reduced(budget).ok()?;
    Direction::BOTH.into_iter().find_map(|direction| nft.as_one_pass(direction, budget))
}

/// For instance "one minimal subsequential transducer: 173 states, reading left to right".
pub fn describe_passes(passes: &[Pass]) -> String {
    let describe = |pass: &Pass| {
        format!("{} {}", counted(pass.machine.state_count(), "state"), pass.direction.reading())
    };
    match passes {
        [only] => format!("one minimal subsequential transducer ({})", describe(only)),
        _ => format!("{} ({})", counted(passes.len(), "pass"), listed(passes.iter().map(describe), "and")),
    }
}
