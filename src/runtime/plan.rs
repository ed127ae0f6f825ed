//! Fuses a cascade's passes into few, each small enough for its table to stay in cache.

use crate::fst::{Alphabet, Budget, Direction, Nft, Pass, Symbol, Transducer};
use crate::lower::{Cascade, Mechanism, Stage, lower_all};
use crate::phonology::Rule;
use std::borrow::Cow;
use std::cell::{Cell, LazyCell};

/// A cascade, and the passes that `apply` runs for it.
#[derive(Clone, Debug)]
pub struct Plan {
    pub cascade: Cascade,
    /// Never empty.
    pub steps: Vec<Mechanism>,
    /// For a machine learned with gaps filled: accepts the words that need no guess.
    pub attested: Option<Pass>,
}

/// One deterministic pass over a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct PassSize {
    /// The end at which it starts.
    pub direction: Direction,
    /// Its states.
    pub states: usize,
    /// The segments that it can hold beside its state. Only a rule with captures over many segments has any.
    #[serde(skip_serializing_if = "is_zero")]
    pub registers: usize,
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

/// Rules are composed without further ado while their unambiguous machine has at most this many states.
const GROUP_STATES: usize = 50;
/// Both directions are first tried with this many states, so that a bad one costs little.
const FIRST_TRY: usize = 100;
/// The part of the memory that is never filled with kept machines.
const WORKING_SHARE: usize = 4;
/// The parts of one pass's states that unambiguous machines may have: two that are to be fused, and
/// that of the whole cascade.
const FUSING_SHARE: usize = 10;
const WHOLE_SHARE: usize = 4;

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
    step: Mechanism,
    nft: Option<Nft>,
}

/// The budget of one pass, and the memory of all the machines that are kept meanwhile.
struct Room<'a> {
    budget: Budget<'a>,
    used: Cell<usize>,
}

impl Room<'_> {
    /// Counts `bytes` as kept, unless that would leave too little to work in.
    fn takes(&self, bytes: usize) -> bool {
        let fits = self.used.get() + bytes <= self.budget.bytes - self.budget.bytes / WORKING_SHARE;
        self.used.update(|used| used + if fits { bytes } else { 0 });
        fits
    }

    fn free(&self, bytes: usize) {
        self.used.update(|used| used.saturating_sub(bytes));
    }

    fn kept(&self, nft: Option<Nft>) -> Option<Nft> {
        nft.filter(|nft| self.takes(nft.bytes()))
    }

    fn left(&self) -> Budget<'_> {
        self.budget.beside(self.used.get())
    }
}

impl Block {
    fn pass(&self) -> Option<&Pass> {
        self.step.passes().first()
    }

    fn bytes(&self) -> usize {
        self.step.bytes() + self.nft.as_ref().map_or(0, Nft::bytes)
    }
}

impl Plan {
    /// `progress` hears how many parts of the work are done, and of how many.
    pub fn new(cascade: Cascade, budget: Budget, progress: &dyn Fn(usize, usize)) -> Plan {
        let mut alphabet = cascade.inventory.alphabet.clone();
        let (mut groups, room) = (Vec::new(), &Room { budget, used: Cell::new(0) });
        for (number, stage) in cascade.stages.iter().enumerate() {
            progress(number, 2 * cascade.stages.len());
            let nft = room
                .kept(stage.mechanism.passes().first().and_then(|_| stage.nft(&alphabet, room.left()).ok()));
            let written = nft.as_ref().map_or_else(|| stage.written(), Nft::output_alphabet);
            groups.push(Group { nft, parts: Parts::Stage(stage, std::mem::replace(&mut alphabet, written)) });
        }
        let groups = join_neighbours(
            groups,
            |group| group.nft.as_ref().map(Nft::state_count),
            |pair| group(pair, room),
        );
        let (mut blocks, count) = (Vec::new(), groups.len());
        for (number, group) in groups.into_iter().enumerate() {
            progress(count + number, 2 * count);
            group.realize(room, &mut blocks);
        }
        let blocks = join_neighbours(
            blocks,
            |block| Some(block.pass()?.machine.state_count()),
            |pair| fuse(pair, room),
        );
        let whole = match blocks.len() {
            0 => Some(Pass::left(Transducer::identity(&cascade.inventory.alphabet))),
            1 => None,
            _ => in_one_piece(&blocks, &cascade.inventory.alphabet, room.left()),
        };
        let steps = whole
            .map_or_else(|| blocks.into_iter().map(|block| block.step).collect(), |pass| vec![pass.into()]);
        Plan { cascade, steps, attested: None }
    }

    /// As a file holds it. That has no rules to lower again, so its stages are made to read every
    /// transparent mark. `None` if they would be too large.
    pub fn reading_marks(&self, rules: &[Rule], budget: Budget) -> Option<Cow<'_, Plan>> {
        let Cascade { segments, inventory, .. } = &self.cascade;
        let alphabet: Alphabet = inventory
            .names(segments)
            .map(|(_, symbol)| symbol)
            .filter(|&s| segments.is_transparent(s))
            .collect();
        if inventory.alphabet.covers(alphabet.symbols()) {
            return Some(Cow::Borrowed(self));
        }
        let mut plan = self.clone();
        plan.cascade.stages =
            lower_all(rules, &alphabet.union(&inventory.alphabet), &mut plan.cascade.segments, budget)?;
        Some(Cow::Owned(plan))
    }

    pub fn sizes(&self) -> Vec<PassSize> {
        let sizes = |step: &Mechanism| match step {
            Mechanism::Passes(passes) => {
                let size = |pass: &Pass| PassSize {
                    direction: pass.direction,
                    states: pass.machine.state_count(),
                    registers: 0,
                };
                passes.iter().map(size).collect()
            }
            Mechanism::Registers(machine) => {
                [(machine.direction.opposite(), &machine.ahead), (machine.direction, &machine.behind)]
                    .map(|(direction, tracker)| PassSize {
                        direction,
                        states: tracker.found.len(),
                        registers: tracker.registers(),
                    })
                    .to_vec()
            }
        };
        self.steps.iter().flat_map(sizes).collect()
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

fn group<'a>(pair: [Group<'a>; 2], room: &Room) -> Result<Group<'a>, Box<[Group<'a>; 2]>> {
    let [first, second] = pair.each_ref().map(|group| group.nft.as_ref());
    let is_small = total_states([first, second]) <= GROUP_STATES;
    match room.kept(is_small.then(|| composed(first, second, room.left())).flatten()) {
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
            Some(Pass { direction, machine: oriented.minimal(budget).ok()? })
        })
    })
}

impl Group<'_> {
    fn realize(self, room: &Room, blocks: &mut Vec<Block>) {
        let mut waiting = vec![self];
        while let Some(Group { nft, parts }) = waiting.pop() {
            let pass = nft.as_ref().and_then(|nft| one_pass(nft, Direction::Left, room.left()));
            match (pass.filter(|pass| room.takes(pass.machine.bytes())), parts) {
                (Some(pass), parts) => {
                    room.free(parts.bytes());
                    blocks.push(Block { step: pass.into(), nft })
                }
                (None, Parts::Groups(pair)) => waiting.extend(pair.into_iter().rev()),
                (None, Parts::Stage(stage, alphabet)) => own_passes(stage, alphabet, room, blocks),
            }
        }
    }
}

impl Parts<'_> {
    fn bytes(&self) -> usize {
        let Parts::Groups(pair) = self else { return 0 };
        pair.iter().map(|group| group.nft.as_ref().map_or(0, Nft::bytes) + group.parts.bytes()).sum()
    }
}

/// A stage's passes as they were lowered, cut down to the segments that reach them.
fn own_passes(stage: &Stage, mut alphabet: Alphabet, room: &Room, blocks: &mut Vec<Block>) {
    if let Mechanism::Registers(_) = stage.mechanism {
        blocks.push(Block { step: stage.mechanism.clone(), nft: None });
    }
    let budget = Budget { cancelled: None, ..room.left().memory_only() };
    for Pass { direction, machine } in stage.mechanism.passes() {
        let minimal =
            Transducer::identity(&alphabet).compose(machine, budget).and_then(|cut| cut.minimized(budget));
        if minimal.is_err() && stage.mechanism.passes().len() == 1 {
            // A plan of one pass is taken for minimal.
            blocks.push(Block { step: Pass::left(Transducer::identity(&alphabet)).into(), nft: None });
        }
        let pass = Pass { direction: *direction, machine: minimal.unwrap_or_else(|_| machine.clone()) };
        let is_small = room.budget.admit(0, pass.machine.state_count() * alphabet.size());
        let nft =
            is_small.and_then(|()| Nft::from_passes(std::slice::from_ref(&pass), &alphabet, room.left()));
        alphabet = pass.machine.output_alphabet();
        blocks.push(Block { step: pass.into(), nft: room.kept(nft.ok()) });
    }
}

fn fuse(pair: [Block; 2], room: &Room) -> Result<Block, Box<[Block; 2]>> {
    let ([first, second], budget) = (pair.each_ref().map(|block| block.nft.as_ref()), room.left());
    // Joining two large blocks costs more than a pass over a dictionary saves.
    let is_worthwhile = total_states([first, second]) <= budget.states / FUSING_SHARE;
    let nft = is_worthwhile.then(|| composed(first, second, budget)).flatten();
    let larger = pair.iter().rev().filter_map(Block::pass).max_by_key(|pass| pass.machine.state_count());
    let pass = nft.as_ref().and_then(|nft| one_pass(nft, larger?.direction, budget));
    match pass.map(|pass| Block { step: pass.into(), nft }).filter(|both| room.takes(both.bytes())) {
        Some(both) => {
            room.free(pair[0].bytes() + pair[1].bytes());
            Ok(both)
        }
        None => Err(Box::new(pair)),
    }
}

/// All the blocks as one pass. That can work where joining them two by two did not: a later rule
/// may wipe out what an earlier one had to look ahead for. It is given up as soon as the
/// unambiguous machine is large, since the deterministic one is seldom smaller.
fn in_one_piece(blocks: &[Block], alphabet: &Alphabet, budget: Budget) -> Option<Pass> {
    let whole = blocks.iter().try_fold(Nft::identity(alphabet), |done, block| {
        composed(Some(&done), block.nft.as_ref(), budget)
            .filter(|nft| nft.state_count() <= budget.states / WHOLE_SHARE)
    })?;
    one_pass(&whole, Direction::Left, budget)
}
