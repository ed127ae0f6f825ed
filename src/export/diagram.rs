//! A labelled graph, ready for DOT or SVG.

use super::Exported;
use super::labels::{Group, OTHERS, group, set_label, word_label};
use crate::fst::{Alphabet, StateId, Symbol};
use crate::lower::Cascade;
use std::collections::BTreeMap;

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub name: String,
    /// For a start state, what is written before anything is read; empty if nothing is.
    pub start: Option<String>,
    /// What is written if the word ends here.
    pub last: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub labels: Vec<String>,
    pub dashed: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// Whether a label has `?`, for any other segment.
    pub has_others: bool,
    /// Whether a state holds a segment that labels call `$1`.
    pub has_registers: bool,
}

impl Diagram {
    pub fn of_machine(exported: &Exported, cascade: &Cascade) -> Diagram {
        let (machine, segments) = (&exported.machine, &cascade.segments);
        let mut diagram = Diagram::default();
        for state in machine.states() {
            let node = Node {
                name: exported.state_names.get(state.index()).cloned().unwrap_or_else(|| state.0.to_string()),
                start: machine
                    .starts()
                    .find(|start| start.0 == state)
                    .map(|(_, output)| segments.briefly(output)),
                last: machine.final_output(state).map(|output| format!("#:{}", word_label(output, segments))),
            };
            let mut by_target: BTreeMap<StateId, Vec<(Symbol, &[Symbol])>> = BTreeMap::new();
            for arc in machine.arcs(state) {
                by_target.entry(arc.next).or_default().push((arc.input, machine.word(arc.output)));
            }
            let groups = by_target
                .iter()
                .flat_map(|(&next, arcs)| group(arcs, segments).into_iter().map(move |group| (next, group)));
            let is_complete =
                exported.deterministic && machine.arcs(state).len() == machine.alphabet().size();
            diagram.add_state(node, groups.collect(), is_complete, machine.alphabet(), cascade);
        }
        diagram
    }

    /// The `groups` are sorted by their targets. The state `is_complete` if it has one arc for each segment.
    pub(super) fn add_state(
        &mut self,
        node: Node,
        groups: Vec<(StateId, Group)>,
        is_complete: bool,
        alphabet: &Alphabet,
        cascade: &Cascade,
    ) {
        let (from, segments) = (self.nodes.len(), &cascade.segments);
        self.nodes.push(node);
        let names: Vec<_> =
            groups.iter().map(|(_, group)| set_label(&group.members, alphabet, cascade)).collect();
        // Only then can `?` stand for the largest nameless set.
        let nameless = (0..groups.len()).filter(|&index| is_complete && names[index].is_none());
        let others = nameless.max_by_key(|&index| groups[index].1.members.size());
        self.has_others |= others.is_some();
        for (index, ((next, group), name)) in groups.into_iter().zip(names).enumerate() {
            let set = name.unwrap_or_else(|| {
                if others == Some(index) { OTHERS.to_string() } else { segments.list(&group.members) }
            });
            let (to, label) = (next.index(), group.label(&set, segments));
            match self.edges.last_mut().filter(|edge| (edge.from, edge.to) == (from, to)) {
                Some(edge) => edge.labels.push(label),
                None => self.edges.push(Edge { from, to, labels: vec![label], dashed: false }),
            }
        }
    }
}
