//! The sites of a `consuming` rule.
//!
//! **Definition.** Left context, target and right context are one regular expression. From the leftmost gap where it matches,
//! the first way of matching is taken: earlier clauses and members first, and more repetitions before fewer. The search
//! goes on where that match ends.
//!
//! **Idea.** This is Frisch and Cardelli's greedy matching (2004) without backtracking. A pass from the right finds at each gap
//! the *live* nodes of the expression: those from which it can still be completed. A pass from the left then takes, at each
//! fork, the first live branch, and is never wrong.
//!
//! **Example.** For `t -> d / a _ a` in `atata`, the first match is `ata`. No other starts in the remaining `ta`: `adata`.

use super::facts::{Fact, Facts, Gap};
use crate::fst::{Budget, Direction, Interner, Numbering, Pass, StateId, Symbol, TooLarge, Transducer};
use crate::limits;
use crate::lower::classes::{AtomId, BindingsId, Classes};
use crate::lower::context::{ContextAutomaton, ContextId};
use crate::lower::lookahead::Lookahead;
use crate::lower::sites::Shape;
use crate::phonology::{Clause, Environment, Pattern, Rewrite};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct NodeId(u32);

enum Node {
    /// `None` reads anything.
    Read(Option<AtomId>, NodeId),
    Edge(Direction, NodeId),
    /// The preferred branch comes first.
    Fork(Vec<NodeId>),
    /// The outer context on the left must end here.
    Outer(ContextId, NodeId),
    /// A site of this shape must hold here, which is an insertion or not.
    Site(usize, bool, NodeId),
    /// The match ends here. The outer context on the right follows.
    End(NodeId),
    Accept,
}

pub struct Expression {
    nodes: Vec<Node>,
    start: NodeId,
    /// Each node after all those that it reaches without reading.
    order: Vec<NodeId>,
    pub outer: ContextAutomaton,
}

#[derive(Default)]
struct Builder(Vec<Node>);

impl Builder {
    fn add(&mut self, node: Node) -> NodeId {
        self.0.push(node);
        NodeId(self.0.len() as u32 - 1)
    }

    fn pattern(&mut self, pattern: &Pattern, next: NodeId, side: Direction, classes: &mut Classes) -> NodeId {
        let node = match (pattern, pattern.as_atom(Default::default())) {
            (_, Some(atom)) => Node::Read(Some(classes.add_atom(atom)), next),
            (Pattern::Edge(..), _) => Node::Edge(side, next),
            (Pattern::Sequence(parts), _) => {
                return parts.iter().rfold(next, |next, part| self.pattern(part, next, side, classes));
            }
            (Pattern::Choice(options), _) => {
                Node::Fork(options.iter().map(|option| self.pattern(option, next, side, classes)).collect())
            }
            (Pattern::Star(repeated, _), _) => {
                let fork = self.add(Node::Accept);
                self.0[fork.0 as usize] = Node::Fork(vec![self.pattern(repeated, fork, side, classes), next]);
                return fork;
            }
            _ => unreachable!("a consuming rule does not ask about syllables"),
        };
        self.add(node)
    }

    /// There are no circles of such moves, since what is repeated is never empty.
    fn order(&self) -> Vec<NodeId> {
        let (mut order, mut is_met) = (Vec::new(), vec![false; self.0.len()]);
        let mut open = Vec::from_iter((0..self.0.len() as u32).map(|node| (NodeId(node), false)));
        while let Some((node, is_done)) = open.pop() {
            if is_done {
                order.push(node);
            } else if !std::mem::replace(&mut is_met[node.0 as usize], true) {
                open.push((node, true));
                open.extend(self.0[node.0 as usize].moves().iter().map(|&next| (next, false)));
            }
        }
        order
    }
}

impl Node {
    /// Where it leads without reading.
    fn moves(&self) -> &[NodeId] {
        match self {
            Node::Read(..) | Node::Accept => &[],
            Node::Fork(branches) => branches,
            Node::Edge(_, next) | Node::Outer(_, next) | Node::Site(_, _, next) | Node::End(next) => {
                std::slice::from_ref(next)
            }
        }
    }
}

/// The nodes that are live at a gap, in order.
type Live = [NodeId];

/// Where the search stands: at a node of a match, or else between matches.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Search {
    AtGap(Option<NodeId>),
    /// Past the gap's insertion, before a node that reads or before a segment that no match takes. A target may start.
    Ready(Option<NodeId>, Option<usize>),
}

impl Expression {
    pub fn of(
        rule: &Rewrite,
        shapes: &[Shape],
        classes: &mut Classes,
        budget: Budget,
    ) -> Result<Expression, TooLarge> {
        let (mut builder, mut entries) = (Builder::default(), Vec::new());
        for (context, environment) in ContextId::all(rule).filter(|(context, _)| !context.is_exception) {
            let ([left, _], [right, after]) =
                (environment.layers(Direction::Left), environment.layers(Direction::Right));
            let accept = builder.add(Node::Accept);
            let after = builder.pattern(after, accept, Direction::Right, classes);
            let end = builder.add(Node::End(after));
            let right = builder.pattern(right, end, Direction::Right, classes);
            let target = |(number, shape): (usize, &Shape)| {
                let first = shape.target.iter().fold(right, |next, _| builder.add(Node::Read(None, next)));
                builder.add(Node::Site(number, shape.target.is_empty(), first))
            };
            let targets = shapes
                .iter()
                .enumerate()
                .filter(|(_, shape)| shape.clause == context.clause)
                .map(target)
                .collect();
            let targets = builder.add(Node::Fork(targets));
            let left = builder.pattern(left, targets, Direction::Left, classes);
            entries.push(builder.add(Node::Outer(context, left)));
            budget.admit(builder.0.len(), 0)?;
        }
        let start = builder.add(Node::Fork(entries));
        let outer_left =
            |own: &Environment| Environment::new(own.layers(Direction::Left)[1].clone(), Pattern::NOTHING);
        let outer = |clause: &Clause| Clause {
            environments: clause.environments.iter().map(outer_left).collect(),
            exceptions: Vec::new(),
            ..clause.clone()
        };
        let outer = Rewrite { clauses: rule.clauses.iter().map(outer).collect(), ..rule.clone() };
        let outer = ContextAutomaton::new(&outer, Direction::Left, classes, budget)?;
        Ok(Expression { order: builder.order(), nodes: builder.0, start, outer })
    }

    pub fn build(
        &self,
        facts: &Facts,
        lookahead: &mut Lookahead,
        classes: &mut Classes,
        budget: Budget,
    ) -> Result<[Pass; 2], TooLarge> {
        let (mut lives, mut told) = (Interner::default(), Numbering::default());
        let finder = self.finder(facts, &mut lives, &mut told, classes, budget)?;
        let budget = budget.beside(finder.bytes() + lives.bytes() + told.bytes());
        let told = (0..).map(Symbol).zip(told.values());
        let mut machine = Transducer::new(told.clone().map(|own| own.0).collect());
        let (mut states, mut state) = (Numbering::starting_with(Search::AtGap(None)), StateId::START);
        while let Some(&search) = states.values().get(state.index()) {
            budget
                .beside(2 * machine.bytes())
                .admit(states.count(), states.count() * machine.alphabet().size())?;
            for (symbol, &(fact, live)) in told.clone() {
                let (insertion, reading, target) = match search {
                    Search::Ready(reading, target) => (None, reading, target),
                    Search::AtGap(node) => match self.cross(node, lives.get(live)) {
                        Some(crossed) => crossed,
                        None => continue,
                    },
                };
                let (next, target) = match fact.class {
                    None if fact.segment == Lookahead::END => (Search::AtGap(None), None),
                    None => (Search::Ready(reading, target), None),
                    Some(_) => (Search::AtGap(reading.map(|node| self.after(node))), target),
                };
                let mark = lookahead
                    .mark(fact.segment, fact.sites, |shape| [insertion, target].contains(&Some(shape)))?;
                machine.set_arc(state, symbol, &[mark], StateId(states.number(next)));
            }
            machine.set_final(state, &[]);
            state.0 += 1;
        }
        Ok([Pass { direction: Direction::Right, machine: finder }, Pass::left(machine.merged())])
    }

    /// The pass from the right. It writes the numbers of what is `told`: each fact, with the live nodes that a search can use.
    fn finder(
        &self,
        facts: &Facts,
        lives: &mut Interner<NodeId>,
        told: &mut Numbering<(Fact, u32)>,
        classes: &mut Classes,
        budget: Budget,
    ) -> Result<Transducer, TooLarge> {
        let mut machine = Transducer::new(facts.iter().map(|fact| fact.0).collect());
        // A state is the nodes that are live at the gap behind it. The first has none.
        lives.intern(&[]);
        let (mut state, mut work) = (StateId::START, 0);
        while state.index() < lives.count() {
            budget
                .beside(2 * machine.bytes() + lives.bytes())
                .admit(lives.count(), lives.count() * machine.alphabet().size())?;
            let (beyond, mut known) = (lives.get(state.0).to_vec(), FxHashMap::default());
            for (symbol, fact) in
                facts.iter().filter(|(_, fact)| (fact.segment == Lookahead::END) == (state == StateId::START))
            {
                let live = *known.entry(fact.kind()).or_insert_with(|| match fact.class {
                    None if fact.segment != Lookahead::END => state.0,
                    _ => lives.intern(&self.live(fact, facts.gap(fact), &beyond, classes)),
                });
                // The search needs no more of the fact than the writer does.
                machine.set_arc(
                    state,
                    symbol,
                    &[Symbol(told.number((fact.without_gap(), live)))],
                    StateId(live),
                );
            }
            work += known.len() * self.nodes.len();
            budget.admit_steps(work)?;
            if told.count() > limits::SEGMENTS {
                return Err(TooLarge::Marks);
            }
            machine.set_final(state, &[]);
            state.0 += 1;
        }
        Ok(machine.merged())
    }

    fn live(&self, fact: Fact, gap: &Gap, beyond: &Live, classes: &mut Classes) -> Vec<NodeId> {
        let mut is_live = vec![false; self.nodes.len()];
        for &id in &self.order {
            let node = &self.nodes[id.0 as usize];
            let leads_on = node.moves().iter().any(|next| is_live[next.0 as usize]);
            is_live[id.0 as usize] = match node {
                Node::Accept => true,
                Node::Read(atom, next) => fact.class.is_some_and(|class| {
                    let mut matches = atom.is_none();
                    atom.iter().for_each(|&atom| {
                        classes.each_way(class, atom, BindingsId::EMPTY, |_| matches = true)
                    });
                    matches && beyond.binary_search(next).is_ok()
                }),
                Node::Edge(Direction::Left, _) => leads_on && gap.is_first,
                Node::Edge(Direction::Right, _) => leads_on && fact.segment == Lookahead::END,
                Node::Outer(context, _) => leads_on && gap.outer.contains(context),
                Node::Site(shape, ..) => leads_on && gap.licensed.binary_search(shape).is_ok(),
                Node::Fork(_) | Node::End(_) => leads_on,
            };
        }
        (0..).map(NodeId).zip(is_live).filter_map(|(node, is_live)| is_live.then_some(node)).collect()
    }

    /// Goes through one gap, from a node of a match or from none. It gives the gap's insertion, the node that reads the next
    /// segment, and the target that starts with it. `None` if the node is not live, as in no word.
    fn cross(
        &self,
        from: Option<NodeId>,
        live: &Live,
    ) -> Option<(Option<usize>, Option<NodeId>, Option<usize>)> {
        let is_live = |node: &NodeId| live.binary_search(node).is_ok();
        let (mut insertion, mut target, mut may_start) = (None, None, from.is_some());
        let mut at = match from {
            Some(node) => Some(Some(node).filter(is_live)?),
            None => Some(self.start).filter(is_live),
        };
        while let Some(id) = at {
            at = match &self.nodes[id.0 as usize] {
                Node::Read(..) => return Some((insertion, at, target)),
                // After a match that took no room, a segment is copied.
                Node::End(_) => {
                    Some(self.start).filter(|start| std::mem::take(&mut may_start) && is_live(start))
                }
                &Node::Site(shape, is_insertion, next) => {
                    (if is_insertion { &mut insertion } else { &mut target }).get_or_insert(shape);
                    Some(next)
                }
                node => node.moves().iter().copied().find(is_live),
            };
        }
        Some((insertion, None, None))
    }

    fn after(&self, reading: NodeId) -> NodeId {
        let Node::Read(_, next) = self.nodes[reading.0 as usize] else {
            unreachable!("the search stops only to read")
        };
        next
    }
}
