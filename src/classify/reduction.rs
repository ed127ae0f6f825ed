//! A large alphabet cut down to one with the same verdicts.
//!
//! Feature changes link segments into families, such as {t, d}. Families that the rules treat alike
//! are interchangeable, and three of each kind are enough: a counterexample to locality needs at
//! most three pairs of segments to stay different. `docs/locality.md` gives the argument.

use crate::fst::{Alphabet, Budget, Interner, Symbol, Transducer};
use crate::lower::{SegmentRoles, Stage};
use petgraph::unionfind::UnionFind;

const COPIES: usize = 3;
/// Below this size the full alphabet is quick enough.
const LARGE: usize = 64;
/// Labels, links and their colours take up to this many times the bytes of the roles_by_rule.
const GROWTH: usize = 7;

#[derive(Clone, Debug)]
pub struct Reduction {
    pub kept: Alphabet,
    /// For each segment, the one in the same place in the first family of its kind.
    models: Vec<Symbol>,
}

impl Reduction {
    pub fn if_worthwhile(stages: &[&Stage], alphabet: &Alphabet, budget: Budget) -> Option<Reduction> {
        let roles_by_rule: Vec<&SegmentRoles> =
            stages.iter().map(|stage| stage.roles.as_deref()).collect::<Option<_>>()?;
        budget.admit_bytes(roles_by_rule.iter().map(|roles| GROWTH * roles.bytes()).sum()).ok()?;
        let reduction = (alphabet.size() > LARGE).then(|| Reduction::new(&roles_by_rule, alphabet))?;
        (reduction.kept.size() * 2 <= alphabet.size()).then_some(reduction)
    }

    pub fn new(roles_by_rule: &[&SegmentRoles], alphabet: &Alphabet) -> Reduction {
        let treated = roles_by_rule.iter().flat_map(|t| {
            t.classes
                .iter()
                .map(|c| c.0)
                .chain(t.changes.iter().map(|c| c.2))
                .chain(t.literals.iter().copied())
        });
        let count = treated.chain(alphabet.iter()).max().map_or(0, |last| last.index() + 1);
        let mut labels: Vec<Vec<u32>> =
            (0..count as u32).map(|s| vec![alphabet.contains(Symbol(s)).into()]).collect();
        let mut links: Vec<Vec<([u32; 2], Symbol)>> = vec![Vec::new(); count];
        let mut families = UnionFind::<usize>::new(count);
        for (rule, roles) in (0..).zip(roles_by_rule) {
            roles.classes.iter().for_each(|&(segment, class)| labels[segment.index()].extend([rule, class]));
            // A segment that is written by name is like no other.
            roles.literals.iter().for_each(|segment| labels[segment.index()].extend([u32::MAX, segment.0]));
            for &(change, from, to) in &roles.changes {
                links[from.index()].push(([rule, change], to));
                families.union(from.index(), to.index());
            }
        }
        let mut kinds = Interner::default();
        let labels: Vec<u32> = labels.iter().map(|label| kinds.intern(label)).collect();
        let mut members: Vec<usize> = (0..count).collect();
        let colours = colours(&labels, &links);
        members.sort_by_key(|&segment| (families.find(segment), colours[segment]));
        let mut groups: Vec<&[usize]> = members.chunk_by(|&a, &b| families.equiv(a, b)).collect();
        groups.sort_by_key(|family| family.iter().min());

        let (mut shapes, mut seen) = (Interner::default(), Vec::<(&[usize], usize)>::new());
        let (mut places, mut models, mut kept) = (vec![0; count], vec![Symbol(0); count], Vec::new());
        for family in groups {
            (0..).zip(family).for_each(|(place, &segment)| places[segment] = place);
            // Equal descriptions prove that two families match member by member.
            let description = family.iter().flat_map(|&segment| {
                let links = links[segment]
                    .iter()
                    .flat_map(|&([rule, change], to)| [rule, change, places[to.index()]]);
                [labels[segment], links.clone().count() as u32].into_iter().chain(links)
            });
            let shape = shapes.intern(&description.collect::<Vec<u32>>()) as usize;
            if shape == seen.len() {
                seen.push((family, 0));
            }
            let (model, copies) = &mut seen[shape];
            family.iter().zip(*model).for_each(|(&segment, &model)| models[segment] = Symbol(model as u32));
            *copies += 1;
            kept.extend(family.iter().filter(|_| *copies <= COPIES).map(|&segment| Symbol(segment as u32)));
        }
        Reduction { kept: kept.into_iter().filter(|&segment| alphabet.contains(segment)).collect(), models }
    }

    /// True if no state remembers which of several interchangeable segments it has read.
    pub fn keeps_state_count(&self, machine: &Transducer) -> bool {
        machine.states().all(|state| {
            machine
                .arcs(state)
                .all(|(symbol, arc)| machine.next(state, self.models[symbol.index()]) == Some(arc.next))
        })
    }

    /// All the segments that those in `set` stand for.
    pub fn widen(&self, set: &Alphabet) -> Alphabet {
        (0..)
            .map(Symbol)
            .zip(&self.models)
            .filter(|(_, model)| set.contains(**model))
            .map(|(segment, _)| segment)
            .collect()
    }
}

/// Labels refined by those of linked segments, so that sorting lines up families of one kind.
fn colours(labels: &[u32], links: &[Vec<([u32; 2], Symbol)>]) -> Vec<u32> {
    (0..3).fold(labels.to_vec(), |colours, _| {
        let mut neighbours: Vec<Vec<[u32; 4]>> =
            colours.iter().map(|&colour| vec![[0, colour, 0, 0]]).collect();
        for (from, links) in links.iter().enumerate() {
            for &([rule, change], to) in links {
                neighbours[from].push([1, rule, change, colours[to.index()]]);
                neighbours[to.index()].push([2, rule, change, colours[from]]);
            }
        }
        let mut finer = Interner::default();
        neighbours.iter_mut().for_each(|list| list.sort_unstable());
        neighbours.iter().map(|list| finer.intern(list)).collect()
    })
}
