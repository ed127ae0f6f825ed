//! The search for a change that needs distant triggers on both sides at once.
//!
//! **Definition.** A change is *unbounded circumambient* (Jardine 2016) if it depends on both sides of its target, at any
//! distance. The witness is a target between two stretches that can be repeated at will, with two ways to end the word on each side.
//! The target is changed in one of the four words and copied in the others, so neither far side changes it alone.
//!
//! **Idea.** In an unambiguous machine, the states that the left part of a word can reach and those from which its right
//! part can end leave one arc for the target. So each side is summed up by a set of states. Two such sets can stay apart at any
//! distance exactly if their pair lies on or after a cycle. Every two such pairs are tried around every target.
//!
//! **Example.** For `L -> H / H L* _ L* H`, the left sets for "an `H` was read" and "none was" both loop on `L`, and so do
//! those on the right. With `H L* _ | _ L* H` instead, `L` is copied in only one word of the four, and there is no witness.

use crate::fst::search::{Frontier, shortest_cycle};
use crate::fst::weights::ARCS_PER_NODE;
use crate::fst::{Budget, Direction, Nft, Numbering, StateId, Symbol, TooLarge, Word, heap_bytes, product};
use petgraph::graph::DiGraph;

/// One side of the target, from the edge of the word inwards.
#[derive(Clone, Debug)]
pub struct Flank {
    /// With the trigger, and without.
    ends: [Word; 2],
    pub cycle: Word,
    near: Word,
}

#[derive(Clone, Debug)]
pub struct Circumambient {
    /// Left, then right.
    pub flanks: [Flank; 2],
    pub target: Symbol,
}

impl Circumambient {
    /// Which sides have their trigger in each of the four words. The target changes in the first.
    pub const TRIGGERS: [[bool; 2]; 4] = [[true, true], [true, false], [false, true], [false, false]];
    /// The target's place among the parts of a word.
    pub const TARGET: usize = 2;

    /// The left end, the left stretch, the target, the right stretch and the right end, in written order.
    pub fn parts(&self, triggers: [bool; 2], times: usize) -> [Word; 5] {
        let [[left_end, left], [right_end, right]] = Direction::BOTH.map(|side| {
            let Flank { ends, cycle, near } = &self.flanks[side as usize];
            [&ends[usize::from(!triggers[side as usize])], &[&cycle.repeat(times)[..], near].concat()]
                .map(|part| side.orient(part))
        });
        [left_end, left, vec![self.target], right, right_end]
    }

    fn length(&self) -> usize {
        Circumambient::TRIGGERS
            .iter()
            .flat_map(|&triggers| self.parts(triggers, 2))
            .map(|part| part.len())
            .sum()
    }
}

/// The number of a set of states.
type Set = u32;
type Pair = (Set, Set);

/// What the part of a word on one side can be summed up as.
struct Side<'a> {
    symbols: &'a [Symbol],
    sets: Frontier<Vec<StateId>, Symbol>,
    /// For each set and symbol.
    next: Vec<Set>,
    /// The pairs on a cycle, the simplest first, and then those after one.
    distant: Frontier<Pair, Symbol>,
}

impl<'a> Side<'a> {
    fn of(nft: &Nft, symbols: &'a [Symbol], budget: Budget) -> Result<Self, TooLarge> {
        let tidy = |mut states: Vec<StateId>| {
            states.sort_unstable();
            states.dedup();
            states
        };
        let (mut sets, mut next, mut bytes) =
            (Frontier::new([tidy(nft.starts().map(|start| start.0).collect())]), Vec::new(), 0);
        while let Some((number, set)) = sets.visit() {
            for &symbol in symbols {
                let arcs = set.iter().flat_map(|&state| nft.arcs_on(state, symbol));
                next.push(sets.reach(number, symbol, tidy(arcs.map(|arc| arc.next).collect())));
            }
            bytes += heap_bytes(&set);
            let count = sets.nodes().count();
            let arcs = product([count, count, symbols.len() + ARCS_PER_NODE]);
            budget.admit(count, arcs)?;
            budget.admit_bytes(bytes + arcs * size_of::<[Pair; 3]>())?;
        }
        let side = Side { symbols, sets, next, distant: Frontier::new([]) };
        let mut distant = Frontier::new(side.on_cycles());
        while let Some((number, pair)) = distant.visit() {
            side.steps(pair).for_each(|(symbol, next)| _ = distant.reach(number, symbol, next));
        }
        Ok(Side { distant, ..side })
    }

    /// The symbols after which the two are still apart.
    fn steps(&self, (p, q): Pair) -> impl Iterator<Item = (Symbol, Pair)> {
        let row = |set: Set| self.next[set as usize * self.symbols.len()..].iter().copied();
        self.symbols.iter().copied().zip(row(p).zip(row(q))).filter(|(_, (p, q))| p != q)
    }

    fn on_cycles(&self) -> Vec<Pair> {
        let count = self.sets.nodes().count() as Set;
        let pairs = (0..count).flat_map(|p| (0..count).map(move |q| (p, q)));
        let edges = pairs.flat_map(|(p, q)| {
            self.steps((p, q)).map(move |(_, next)| (p * count + q, next.0 * count + next.1))
        });
        let graph = DiGraph::<(), ()>::from_edges(edges);
        let loops = |pair: Pair| self.steps(pair).any(|step| step.1 == pair);
        let mut found = Vec::new();
        for group in petgraph::algo::kosaraju_scc(&graph) {
            let members = group.iter().map(|node| (node.index() as Set / count, node.index() as Set % count));
            found.extend(members.filter(|&pair| group.len() > 1 || loops(pair)));
        }
        found.sort_by_cached_key(|&(p, q)| {
            (!loops((p, q)), self.sets.path(p).len() + self.sets.path(q).len(), p, q)
        });
        found
    }

    /// Where it can, the stretch is made of something else than the target.
    fn flank(&self, number: u32, target: Symbol) -> Option<Flank> {
        let (&pair, near) = self.distant.route(number);
        let onward = |from: Pair| {
            let mut steps = Vec::from_iter(self.steps(from));
            steps.sort_by_key(|step| step.0 == target);
            steps
        };
        let cycle = shortest_cycle(pair, onward)?;
        Some(Flank { ends: [pair.0, pair.1].map(|set| self.sets.path(set)), cycle, near })
    }
}

/// One of each kind of symbol, by the arcs that read it and by whether these copy it.
fn representatives(nft: &Nft) -> Word {
    let mut kinds = Numbering::default();
    let is_new = |&symbol: &Symbol| {
        let arcs =
            nft.states().flat_map(|state| nft.arcs_on(state, symbol).iter().map(move |arc| (state, arc)));
        let known = kinds.count();
        kinds.number(Vec::from_iter(
            arcs.map(|(state, arc)| (state, arc.next, nft.word(arc.output) == [symbol])),
        )) as usize
            == known
    };
    nft.alphabet().iter().filter(is_new).collect()
}

/// For each left set and each right set, whether the target between them is changed. `None` if there is no such word.
fn changes(nft: &Nft, [left, right]: &[Side; 2], target: Symbol) -> Vec<Vec<Option<bool>>> {
    let row = |before: &Vec<StateId>| {
        let arcs = Vec::from_iter(before.iter().flat_map(|&state| nft.arcs_on(state, target)));
        let taken = |after: &Vec<StateId>| arcs.iter().find(|arc| after.binary_search(&arc.next).is_ok());
        right
            .sets
            .nodes()
            .values()
            .iter()
            .map(|after| Some(nft.word(taken(after)?.output) != [target]))
            .collect()
    };
    left.sets.nodes().values().iter().map(row).collect()
}

/// `None` if there is none. What the machine writes for a segment is on the arc that reads it.
pub fn witness(nft: &Nft, budget: Budget) -> Result<Option<Circumambient>, TooLarge> {
    let (symbols, budget) = (representatives(nft), budget.beside(2 * nft.bytes()));
    let sides = [Side::of(nft, &symbols, budget)?, Side::of(&nft.mirrored(), &symbols, budget)?];
    let ([left, right], mut found, mut steps) = (&sides, Vec::new(), 0);
    for &target in &symbols {
        steps += left.sets.nodes().values().iter().map(Vec::len).sum::<usize>() * right.sets.nodes().count();
        budget.admit_steps(steps)?;
        let changes = changes(nft, &sides, target);
        for (number, &(with, without)) in (0..).zip(left.distant.nodes().values()) {
            let [with, without] = [with, without].map(|set| &changes[set as usize]);
            let fates = |set: Set| (with[set as usize], without[set as usize]);
            let needs_left = |set: Set| fates(set) == (Some(true), Some(false));
            let is_worth_trying = (0..with.len() as Set).any(needs_left);
            let others = if is_worth_trying { right.distant.nodes().values() } else { &[] };
            steps += with.len() + others.len();
            budget.admit_steps(steps)?;
            if let Some(other) = others
                .iter()
                .position(|&(with, without)| needs_left(with) && fates(without) == (Some(false), Some(false)))
            {
                let flanks = left.flank(number, target).zip(right.flank(other as u32, target));
                found.extend(flanks.map(|flanks| Circumambient { flanks: flanks.into(), target }));
                break;
            }
        }
    }
    Ok(found.into_iter().min_by_key(Circumambient::length))
}
