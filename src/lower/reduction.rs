//! The alphabet reduction: a large alphabet cut down to one with the same verdicts.
//!
//! **Definition.** Feature changes link segments into *families*. Two families are of one *kind* if
//! they match member by member, in what the patterns accept and in what the changes give.
//!
//! **Idea.** Swapping two families of one kind commutes with the rules, so a counterexample to
//! locality can be moved to any of them. It needs at most three pairs of segments to stay different,
//! so three families of each kind are enough, or more if captures are compared. `docs/locality.md` gives the argument.
//!
//! **Example.** `[-son] -> [-voice] / _ #` links {b, p}, {d, t}, {ɡ, k} and {z, s}. They are of one
//! kind, so {z, s} is dropped. Each vowel is a family alone, and of these too the first three are kept.

use super::{SegmentRoles, Stage};
use crate::fst::{Alphabet, Budget, Interner, Symbol};
use petgraph::unionfind::UnionFind;
use std::sync::Arc;

const COPIES: usize = 3;
/// Labels, links and their colours take up to this many times the bytes of the roles.
const GROWTH: usize = 7;

#[derive(Clone, Debug)]
pub struct Reduction {
    pub kept: Alphabet,
    /// How many families of each kind are kept.
    pub copies: usize,
    /// Whether the rules compare captured segments. A part then gives their verdicts only if it has room for all
    /// that the machine holds.
    pub compares: bool,
    pub kinds: Arc<[Vec<Family>]>,
    /// For each segment, the one in the same place in the first family of its kind.
    models: Arc<[Symbol]>,
}

impl Reduction {
    pub fn if_worthwhile(stages: &[&Stage], alphabet: &Alphabet, budget: Budget) -> Option<Reduction> {
        let roles_by_rule: Vec<&SegmentRoles> =
            stages.iter().map(|stage| stage.roles.as_deref()).collect::<Option<_>>()?;
        budget.admit_bytes(roles_by_rule.iter().map(|roles| GROWTH * roles.bytes()).sum()).ok()?;
        Some(Reduction::new(&roles_by_rule, alphabet))
            .filter(|reduction| reduction.kept.size() < alphabet.size())
    }

    pub fn new(roles_by_rule: &[&SegmentRoles], alphabet: &Alphabet) -> Reduction {
        let graph = SegmentGraph::of(roles_by_rule, alphabet);
        let compared: usize = roles_by_rule.iter().map(|roles| roles.compared).sum();
        Reduction {
            compares: compared > 0,
            ..Reduction::of_kinds(graph.kinds(graph.families()), COPIES + compared, alphabet)
        }
    }

    pub fn of_kinds(kinds: Vec<Vec<Family>>, copies: usize, alphabet: &Alphabet) -> Reduction {
        let count = kinds.iter().flatten().flatten().max().map_or(0, |last| last.index() + 1);
        let mut models: Vec<Symbol> = (0..count as u32).map(Symbol).collect();
        for kind in &kinds {
            kind.iter()
                .flat_map(|family| family.iter().zip(&kind[0]))
                .for_each(|(segment, &model)| models[segment.index()] = model);
        }
        Reduction {
            kept: Alphabet::default(),
            copies,
            compares: false,
            kinds: kinds.into(),
            models: models.into(),
        }
        .with_copies(copies, alphabet)
    }

    pub fn with_copies(&self, copies: usize, alphabet: &Alphabet) -> Reduction {
        let kept = self.kinds.iter().flat_map(|kind| kind.iter().take(copies).flatten().copied());
        Reduction {
            kept: kept.filter(|&segment| alphabet.contains(segment)).collect(),
            copies,
            ..self.clone()
        }
    }

    pub fn model(&self, segment: Symbol) -> Symbol {
        self.models.get(segment.index()).copied().unwrap_or(segment)
    }

    /// All the segments that those in `set` stand for.
    pub fn widen(&self, set: &Alphabet) -> Alphabet {
        (0..)
            .map(Symbol)
            .zip(&*self.models)
            .filter(|(_, model)| set.contains(**model))
            .map(|(segment, _)| segment)
            .collect()
    }
}

/// Segments in the order in which they line up with those of a family of the same kind.
pub type Family = Vec<Symbol>;

/// One feature change of one rule, and the segment that it gives.
#[derive(Clone, Copy)]
struct Link {
    rule: u32,
    change: u32,
    to: Symbol,
}

/// All that the rules make of each segment.
struct SegmentGraph {
    /// Equal for segments that no pattern tells apart.
    labels: Vec<u32>,
    links: Vec<Vec<Link>>,
}

impl SegmentGraph {
    fn of(roles_by_rule: &[&SegmentRoles], alphabet: &Alphabet) -> SegmentGraph {
        const WRITTEN_BY_NAME: u32 = u32::MAX;
        let mentioned = roles_by_rule.iter().flat_map(|roles| {
            let results = roles.changes.iter().map(|&(_, _, to)| to);
            roles
                .classes
                .iter()
                .map(|&(segment, _)| segment)
                .chain(results)
                .chain(roles.literals.iter().copied())
        });
        let count = mentioned.chain(alphabet.iter()).max().map_or(0, |last| last.index() + 1);
        let mut traits: Vec<Vec<u32>> =
            (0..count as u32).map(|s| vec![alphabet.contains(Symbol(s)).into()]).collect();
        let mut links = vec![Vec::new(); count];
        for (rule, roles) in (0..).zip(roles_by_rule) {
            for &(segment, class) in &roles.classes {
                traits[segment.index()].extend([rule, class]);
            }
            // Such a segment is like no other.
            for segment in &roles.literals {
                traits[segment.index()].extend([WRITTEN_BY_NAME, segment.0]);
            }
            for &(change, from, to) in &roles.changes {
                links[from.index()].push(Link { rule, change, to });
            }
        }
        let mut numbers = Interner::default();
        SegmentGraph { labels: traits.iter().map(|traits| numbers.intern(traits)).collect(), links }
    }

    /// The connected parts of the graph, in the order of their first segments.
    fn families(&self) -> Vec<Family> {
        let mut joined = UnionFind::<usize>::new(self.labels.len());
        for (from, links) in self.links.iter().enumerate() {
            links.iter().for_each(|link| _ = joined.union(from, link.to.index()));
        }
        let (colours, mut segments) =
            (self.colours(), Vec::from_iter((0..self.labels.len() as u32).map(Symbol)));
        segments.sort_by_key(|segment| (joined.find(segment.index()), colours[segment.index()]));
        let mut families: Vec<Family> =
            segments.chunk_by(|a, b| joined.equiv(a.index(), b.index())).map(<[Symbol]>::to_vec).collect();
        families.sort_by_key(|family| family.iter().min().copied());
        families
    }

    /// Labels refined by those of linked segments, so that sorting lines up families of one kind.
    /// Too few rounds could only split a kind, which costs time and no truth.
    fn colours(&self) -> Vec<u32> {
        const ROUNDS: usize = 3;
        const ITSELF: u32 = 0;
        const OUTGOING: u32 = 1;
        const INCOMING: u32 = 2;
        (0..ROUNDS).fold(self.labels.clone(), |colours, _| {
            let mut neighbours: Vec<Vec<[u32; 4]>> =
                colours.iter().map(|&colour| vec![[ITSELF, colour, 0, 0]]).collect();
            for (from, links) in self.links.iter().enumerate() {
                for &Link { rule, change, to } in links {
                    neighbours[from].push([OUTGOING, rule, change, colours[to.index()]]);
                    neighbours[to.index()].push([INCOMING, rule, change, colours[from]]);
                }
            }
            let mut finer = Interner::default();
            neighbours.iter_mut().for_each(|list| list.sort_unstable());
            neighbours.iter().map(|list| finer.intern(list)).collect()
        })
    }

    /// Groups the families by their labels and links, place by place. Equal descriptions prove a match.
    fn kinds(&self, families: Vec<Family>) -> Vec<Vec<Family>> {
        let (mut descriptions, mut kinds) = (Interner::default(), Vec::new());
        let mut places = vec![0; self.labels.len()];
        for family in families {
            (0..).zip(&family).for_each(|(place, segment)| places[segment.index()] = place);
            let description = family.iter().flat_map(|segment| {
                let links = &self.links[segment.index()];
                let targets = links.iter().flat_map(|link| [link.rule, link.change, places[link.to.index()]]);
                [self.labels[segment.index()], links.len() as u32].into_iter().chain(targets)
            });
            let kind = descriptions.intern(&description.collect::<Vec<u32>>()) as usize;
            kinds.resize(descriptions.count(), Vec::new());
            kinds[kind].push(family);
        }
        kinds
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lower::testing::lowered;

    /// The names of the segments that are dropped, and of those that `b` stands for.
    fn reduced(rule: &str) -> [String; 2] {
        let (lowered, segments) = lowered(&format!("use ipa\ninventory b p d t ɡ k z s a e i o\n{rule}"));
        let stage = lowered.unwrap();
        let reduction = Reduction::new(&[stage.roles.as_ref().unwrap()], stage.alphabet());
        let like_b = reduction.widen(&segments.find("b").into_iter().collect());
        let dropped: Alphabet =
            stage.alphabet().iter().filter(|&segment| !reduction.kept.contains(segment)).collect();
        [dropped, like_b].map(|set| segments.spaced(set.symbols()))
    }

    #[test]
    fn three_families_of_each_kind_are_kept() {
        assert_eq!(reduced("rule r: [-sonorant] -> [-voice] / _ #"), ["s z a", "b d ɡ z"]);
    }

    #[test]
    fn a_segment_that_a_pattern_names_makes_its_family_a_kind_of_its_own() {
        assert_eq!(reduced("rule r: [-sonorant] -> [-voice] / _ {k, a}"), ["", "b d z"]);
    }
}
