//! Fuses a cascade's passes into few, each small enough for its table to stay in cache.
//!
//! **Idea.** Neighbouring rules are composed as unambiguous machines, which hold nothing back and so stay small. A
//! forecast over classes says whether a group would have a small deterministic machine, and from which end. Only
//! the groups that are left when no more can be joined are determinised.

use crate::fst::{Alphabet, Budget, Direction, Forecaster, Nft, Pass, Transducer};
use crate::lower::{Mechanism, Stage};
use std::cell::Cell;

/// Rules are composed without further ado while their unambiguous machine has at most this many states.
const GROUP_STATES: usize = 50;
/// A pass reads from the left unless it then has more states than this, and fewer from the right.
const FEW_STATES: usize = 100;
/// The part of the memory that is never filled with kept machines.
const WORKING_SHARE: usize = 4;
/// The parts of one pass's states that unambiguous machines may have: two that are to be fused, and
/// that of the whole cascade.
const FUSING_SHARE: usize = 10;
const WHOLE_SHARE: usize = 4;
const FUSING_ARCS_SHARE: usize = 6;

/// Consecutive rules, or passes of rules.
struct Group<'a> {
    nft: Option<Nft>,
    /// The end from which one pass should do, and about how many states it has.
    forecast: Option<(Direction, usize)>,
    parts: Parts<'a>,
}

/// What to fall back on if a group has no small deterministic machine.
enum Parts<'a> {
    Stage(&'a Stage, Alphabet),
    /// Ready to run.
    Step(Mechanism),
    Groups(Box<[Group<'a>; 2]>),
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

/// Never empty. `progress` hears how many parts of the work are done, and of how many.
pub fn fused(
    stages: &[&Stage],
    inputs: &Alphabet,
    budget: Budget,
    progress: &dyn Fn(usize, usize),
) -> Vec<Mechanism> {
    let mut alphabet = inputs.clone();
    let (mut groups, room) = (Vec::new(), &Room { budget, used: Cell::new(0) });
    for (number, stage) in stages.iter().enumerate() {
        progress(number, 2 * stages.len());
        let nft = room.kept(
            (!stage.mechanism.has_registers()).then(|| stage.nft(&alphabet, room.left()).ok()).flatten(),
        );
        let written = nft.as_ref().map_or_else(|| stage.written(), Nft::output_alphabet);
        groups.push(Group {
            nft,
            forecast: None,
            parts: Parts::Stage(stage, std::mem::replace(&mut alphabet, written)),
        });
    }
    let groups =
        join_neighbours(groups, |group| group.nft.as_ref().map(Nft::state_count), |pair| group(pair, room));
    let groups = groups.into_iter().flat_map(|group| group.promising(room)).collect();
    let groups = join_neighbours(groups, |group| Some(group.forecast?.1), |pair| fuse(pair, room));
    let whole = match groups.len() {
        0 => Some(Pass::left(Transducer::identity(inputs))),
        1 => None,
        _ => in_one_piece(&groups, inputs, room.left()),
    };
    let count = groups.len();
    let realized = groups.into_iter().enumerate().flat_map(|(number, group)| {
        progress(count + number, 2 * count);
        group.realized(room)
    });
    let steps = whole.map_or_else(|| realized.collect(), |pass| vec![pass.into()]);
    join_neighbours(steps, |step| Some(only_pass(step)?.machine.state_count()), |pair| product(pair, room))
}

fn only_pass(step: &Mechanism) -> Option<&Pass> {
    let Mechanism::Passes(passes) = step else { return None };
    passes.first().filter(|_| passes.len() == 1)
}

/// Two small passes from the same end need no forecast, however many symbols they read.
fn product(pair: [Mechanism; 2], room: &Room) -> Result<Mechanism, Box<[Mechanism; 2]>> {
    let both = only_pass(&pair[0]).zip(only_pass(&pair[1])).and_then(|(first, second)| {
        let (budget, direction) = (room.left(), first.direction);
        let states = first.machine.state_count().saturating_mul(second.machine.state_count());
        (direction == second.direction && states <= budget.states).then_some(())?;
        let machine = first.machine.compose(&second.machine, budget).ok()?.minimized(budget).ok()?;
        room.takes(machine.bytes()).then_some(Pass { direction, machine })
    });
    both.map(Mechanism::from).ok_or_else(|| Box::new(pair))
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
        Some(nft) => Ok(Group { nft: Some(nft), forecast: None, parts: Parts::Groups(Box::new(pair)) }),
        None => Err(Box::new(pair)),
    }
}

fn fuse<'a>(pair: [Group<'a>; 2], room: &Room) -> Result<Group<'a>, Box<[Group<'a>; 2]>> {
    let ([first, second], budget) = (pair.each_ref().map(|group| group.nft.as_ref()), room.left());
    let (states, symbols) = (total_states([first, second]), first.map_or(0, |nft| nft.alphabet().size()));
    // Joining two large groups costs more than a pass over a dictionary saves.
    let is_worthwhile =
        states <= budget.states / FUSING_SHARE && states * symbols <= budget.arcs / FUSING_ARCS_SHARE;
    let nft = is_worthwhile.then(|| composed(first, second, budget)).flatten();
    let forecast = nft.as_ref().and_then(|nft| forecast(nft, budget));
    match room.kept(forecast.and(nft)) {
        Some(nft) => Ok(Group { nft: Some(nft), forecast, parts: Parts::Groups(Box::new(pair)) }),
        None => Err(Box::new(pair)),
    }
}

/// No twins test is needed: a function that is not subsequential soon runs out of states.
fn forecast(nft: &Nft, budget: Budget) -> Option<(Direction, usize)> {
    let forecaster = Forecaster::of(nft, budget)?;
    let reading =
        |direction, states| Some((direction, forecaster.states(direction, Budget { states, ..budget })?));
    match reading(Direction::Left, budget.states) {
        Some(left @ (_, ..=FEW_STATES)) => Some(left),
        left => reading(Direction::Right, left.map_or(budget.states, |left| left.1 - 1)).or(left),
    }
}

fn one_pass(nft: &Nft, direction: Direction, budget: Budget) -> Option<Pass> {
    let (oriented, budget) = nft.facing(direction, budget);
    Some(Pass { direction, machine: oriented.minimal(budget).ok()? })
}

impl<'a> Group<'a> {
    /// The largest parts that have a forecast, or are ready to run.
    fn promising(self, room: &Room) -> Vec<Group<'a>> {
        let (mut waiting, mut found) = (vec![self], Vec::new());
        while let Some(mut group) = waiting.pop() {
            group.forecast = group.forecast.or_else(|| forecast(group.nft.as_ref()?, room.left()));
            match group.parts {
                Parts::Groups(pair) if group.forecast.is_none() => {
                    room.free(group.nft.as_ref().map_or(0, Nft::bytes));
                    waiting.extend(pair.into_iter().rev())
                }
                Parts::Stage(stage, alphabet) if group.forecast.is_none() => {
                    found.extend(own_passes(stage, alphabet, room))
                }
                _ => found.push(group),
            }
        }
        found
    }

    fn realized(self, room: &Room) -> Vec<Mechanism> {
        let (mut waiting, mut steps) = (vec![self], Vec::new());
        while let Some(Group { nft, forecast, parts }) = waiting.pop() {
            let is_ready = matches!(parts, Parts::Step(_));
            let pass = nft
                .as_ref()
                .zip(forecast)
                .filter(|_| !is_ready)
                .and_then(|(nft, (direction, _))| one_pass(nft, direction, room.left()));
            room.free(nft.as_ref().map_or(0, Nft::bytes));
            match (pass.filter(|pass| room.takes(pass.machine.bytes())), parts) {
                (Some(pass), parts) => {
                    room.free(parts.bytes());
                    steps.push(pass.into())
                }
                (None, Parts::Step(step)) => steps.push(step),
                (None, Parts::Groups(pair)) => {
                    waiting.extend(pair.into_iter().flat_map(|part| part.promising(room)).rev())
                }
                (None, Parts::Stage(stage, alphabet)) => {
                    waiting.extend(own_passes(stage, alphabet, room).into_iter().rev())
                }
            }
        }
        steps
    }
}

impl Parts<'_> {
    fn bytes(&self) -> usize {
        let Parts::Groups(pair) = self else { return 0 };
        pair.iter().map(|group| group.nft.as_ref().map_or(0, Nft::bytes) + group.parts.bytes()).sum()
    }
}

/// A stage's passes as they were lowered, cut down to the segments that reach them.
fn own_passes<'a>(stage: &Stage, mut alphabet: Alphabet, room: &Room) -> Vec<Group<'a>> {
    let alone = |step| Group { nft: None, forecast: None, parts: Parts::Step(step) };
    let Mechanism::Passes(passes) = &stage.mechanism else { return vec![alone(stage.mechanism.clone())] };
    let (budget, mut groups) = (Budget { cancelled: None, ..room.left().memory_only() }, Vec::new());
    for Pass { direction, machine } in passes.iter() {
        let minimal =
            Transducer::identity(&alphabet).compose(machine, budget).and_then(|cut| cut.minimized(budget));
        if minimal.is_err() && passes.len() == 1 {
            // A plan of one pass is taken for minimal.
            groups.push(alone(Pass::left(Transducer::identity(&alphabet)).into()));
        }
        let pass = Pass { direction: *direction, machine: minimal.unwrap_or_else(|_| machine.clone()) };
        let is_small = room.budget.admit(0, pass.machine.state_count() * alphabet.size());
        let nft =
            is_small.and_then(|()| Nft::from_passes(std::slice::from_ref(&pass), &alphabet, room.left()));
        alphabet = pass.machine.output_alphabet();
        let forecast = Some((pass.direction, pass.machine.state_count()));
        groups.push(Group { nft: room.kept(nft.ok()), forecast, parts: Parts::Step(pass.into()) });
    }
    groups
}

/// All the groups as one pass. That can work where joining them two by two did not: a later rule
/// may wipe out what an earlier one had to look ahead for. It is given up as soon as the
/// unambiguous machine is large, since the deterministic one is seldom smaller.
fn in_one_piece(groups: &[Group], alphabet: &Alphabet, budget: Budget) -> Option<Pass> {
    let whole = groups.iter().try_fold(Nft::identity(alphabet), |done, group| {
        composed(Some(&done), group.nft.as_ref(), budget)
            .filter(|nft| nft.state_count() <= budget.states / WHOLE_SHARE)
    })?;
    Direction::BOTH.into_iter().find_map(|direction| one_pass(&whole, direction, budget))
}
