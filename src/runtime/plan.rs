//! Fuses a cascade's passes into few, each small enough for its table to stay in cache.

use crate::fst::{Alphabet, Budget, Direction, Nft, Pass, Stuck, Symbol, Transducer, Word};
use crate::limits;
use crate::lower::{Cascade, Stage};
use crate::text::{counted, listed};
use std::cell::LazyCell;

/// A cascade, and the passes that `apply` runs for it.
#[derive(Clone, Debug)]
pub struct Plan {
    pub cascade: Cascade,
    /// Never empty.
    pub passes: Vec<Pass>,
    /// For a machine learned with gaps filled: accepts the words that need no guess.
    pub attested: Option<Pass>,
}

/// Rules are composed without further ado while their unambiguous machine has at most this many states.
const GROUP_STATES: usize = 50;
/// Both directions are first tried with this many states, so that a bad one costs little.
const FIRST_TRY: usize = 100;

/// Consecutive rules as an unambiguous machine. Composing these is cheap because, unlike
/// deterministic machines, they hold nothing back.
struct Group<'a> {
    nft: Option<Nft>,
    parts: Parts<'a>,
}

/// What to fall back on if a group has no small deterministic machine.
enum Parts<'a> {
    Stage(&'a Stage, Alphabet),
    Groups(Box<[Group<'a>; 2]>),
}

struct Block {
    pass: Pass,
    nft: Option<Nft>,
}

impl Plan {
    /// `progress` hears how many parts of the work are done, and of how many.
    pub fn new(cascade: Cascade, budget: Budget, progress: &dyn Fn(usize, usize)) -> Plan {
        let mut alphabet = cascade.inventory.alphabet.clone();
        let mut groups = Vec::new();
        for (number, stage) in cascade.stages.iter().enumerate() {
            progress(number, 2 * cascade.stages.len());
            let nft = stage.nft(&alphabet, budget).ok();
            let written = nft.as_ref().map_or_else(
                || stage.passes[stage.passes.len() - 1].machine.output_alphabet(),
                Nft::output_alphabet,
            );
            groups.push(Group { nft, parts: Parts::Stage(stage, std::mem::replace(&mut alphabet, written)) });
        }
        let groups = join_neighbours(
            groups,
            |group| group.nft.as_ref().map(Nft::state_count),
            |pair| group(pair, budget),
        );
        let (mut blocks, count) = (Vec::new(), groups.len());
        for (number, group) in groups.into_iter().enumerate() {
            progress(count + number, 2 * count);
            group.realize(budget, &mut blocks);
        }
        let blocks = join_neighbours(
            blocks,
            |block| Some(block.pass.machine.state_count()),
            |pair| fuse(pair, budget),
        );
        let whole = match blocks.len() {
            0 => Some(Pass::left(Transducer::identity(&cascade.inventory.alphabet))),
            1 => None,
            _ => in_one_piece(&blocks, &cascade.inventory.alphabet, budget),
        };
        let passes =
            whole.map_or_else(|| blocks.into_iter().map(|block| block.pass).collect(), |pass| vec![pass]);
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

/// Joins the smallest neighbours first, so that few large machines are ever built. `join` hands back
/// a pair that it cannot join, and that boundary then stays.
fn join_neighbours<T>(
    mut items: Vec<T>,
    size: impl Fn(&T) -> Option<usize>,
    join: impl Fn([T; 2]) -> Result<T, Box<[T; 2]>>,
) -> Vec<T> {
    let mut is_open = vec![true; items.len()];
    loop {
        let cost = |second: usize| Some((size(&items[second - 1])? * size(&items[second])?, second));
        let Some((_, second)) = (1..items.len()).filter(|&second| is_open[second]).filter_map(cost).min()
        else {
            return items;
        };
        let pair = [items.remove(second - 1), items.remove(second - 1)];
        match join(pair) {
            Ok(joined) => {
                items.insert(second - 1, joined);
                is_open.remove(second);
            }
            Err(pair) => {
                items.splice(second - 1..second - 1, *pair);
                is_open[second] = false;
            }
        }
    }
}

fn total_states(machines: [Option<&Nft>; 2]) -> usize {
    machines.into_iter().flatten().map(Nft::state_count).sum()
}

fn composed(first: Option<&Nft>, second: Option<&Nft>, budget: Budget) -> Option<Nft> {
    first?.compose(second?, budget).ok()?.reduced(budget).ok()
}

fn group(pair: [Group; 2], budget: Budget) -> Result<Group, Box<[Group; 2]>> {
    let [first, second] = pair.each_ref().map(|group| group.nft.as_ref());
    let is_small = total_states([first, second]) <= GROUP_STATES;
    match is_small.then(|| composed(first, second, budget)).flatten() {
        Some(nft) => Ok(Group { nft: Some(nft), parts: Parts::Groups(Box::new(pair)) }),
        None => Err(Box::new(pair)),
    }
}

/// A deterministic machine within the budget, from whichever end gives one first. No twins test is
/// needed: a function that is not subsequential soon runs out of states.
fn one_pass(nft: &Nft, likely: Direction, budget: Budget) -> Option<Pass> {
    let mirrored = LazyCell::new(|| nft.mirrored());
    let budgets = [Budget { states: FIRST_TRY.min(budget.states), ..budget }, budget];
    budgets.into_iter().find_map(|budget| {
        [likely, likely.opposite()].into_iter().find_map(|direction| {
            let oriented = if direction == Direction::Left { nft } else { &*mirrored };
            Some(Pass { direction, machine: oriented.determinized(budget).ok()?.minimized() })
        })
    })
}

impl Group<'_> {
    fn realize(self, budget: Budget, blocks: &mut Vec<Block>) {
        let mut waiting = vec![self];
        while let Some(Group { nft, parts }) = waiting.pop() {
            match (nft.as_ref().and_then(|nft| one_pass(nft, Direction::Left, budget)), parts) {
                (Some(pass), _) => blocks.push(Block { pass, nft }),
                (None, Parts::Groups(pair)) => waiting.extend(pair.into_iter().rev()),
                (None, Parts::Stage(stage, mut alphabet)) => blocks.extend(stage.passes.iter().map(|pass| {
                    let machine =
                        Transducer::identity(&alphabet).compose(&pass.machine, Budget::of_states(usize::MAX));
                    let pass = Pass {
                        direction: pass.direction,
                        machine: machine.expect("there is no limit").minimized(),
                    };
                    let nft = budget.admit(0, pass.machine.state_count() * alphabet.size());
                    let nft = nft
                        .and_then(|()| Nft::from_passes(std::slice::from_ref(&pass), &alphabet, budget))
                        .ok();
                    alphabet = pass.machine.output_alphabet();
                    Block { pass, nft }
                })),
            }
        }
    }
}

fn fuse(pair: [Block; 2], budget: Budget) -> Result<Block, Box<[Block; 2]>> {
    let [first, second] = pair.each_ref().map(|block| block.nft.as_ref());
    // Joining two large blocks costs more than a pass over a dictionary saves.
    let is_worthwhile = total_states([first, second]) <= budget.states / 10;
    let nft = is_worthwhile.then(|| composed(first, second, budget)).flatten();
    let larger = usize::from(pair[1].pass.machine.state_count() > pair[0].pass.machine.state_count());
    let pass = nft.as_ref().and_then(|nft| one_pass(nft, pair[larger].pass.direction, budget));
    pass.map(|pass| Block { pass, nft }).ok_or_else(|| Box::new(pair))
}

/// All the blocks as one pass. That can work where joining them two by two did not: a later rule
/// may wipe out what an earlier one had to look ahead for. It is given up as soon as the
/// unambiguous machine is large, since the deterministic one is seldom smaller.
fn in_one_piece(blocks: &[Block], alphabet: &Alphabet, budget: Budget) -> Option<Pass> {
    let whole = blocks.iter().try_fold(Nft::identity(alphabet), |done, block| {
        composed(Some(&done), block.nft.as_ref(), budget).filter(|nft| nft.state_count() <= budget.states / 4)
    })?;
    one_pass(&whole, Direction::Left, budget)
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
