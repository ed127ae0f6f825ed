//! A labelled graph, ready for DOT or SVG.

use super::Exported;
use super::labels::{Group, OTHERS, group, set_label, word_label};
use crate::fst::{StateId, Symbol};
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
}

impl Diagram {
    pub fn of_machine(exported: &Exported, cascade: &Cascade) -> Diagram {
        let (machine, segments) = (&exported.machine, &cascade.segments);
        let mut diagram = Diagram::default();
        for state in machine.states() {
            diagram.nodes.push(Node {
                name: exported.state_names.get(state.index()).cloned().unwrap_or_else(|| state.0.to_string()),
                start: machine
                    .starts()
                    .find(|start| start.0 == state)
                    .map(|(_, output)| segments.briefly(output)),
                last: machine.final_output(state).map(|output| format!("#:{}", word_label(output, segments))),
            });
            let mut by_target: BTreeMap<StateId, Vec<(Symbol, &[Symbol])>> = BTreeMap::new();
            for arc in machine.arcs(state) {
                by_target.entry(arc.next).or_default().push((arc.input, machine.word(arc.output)));
            }
            let groups: Vec<(StateId, Group, Option<String>)> = by_target
                .iter()
                .flat_map(|(&next, arcs)| group(arcs, segments).into_iter().map(move |group| (next, group)))
                .map(|(next, group)| (next, set_label(&group.members, machine.alphabet(), cascade), group))
                .map(|(next, label, group)| (next, group, label))
                .collect();
            // `?` can stand for the largest nameless set only if the state has one arc for each segment.
            let is_complete =
                exported.deterministic && machine.arcs(state).len() == machine.alphabet().size();
            let nameless = (0..groups.len()).filter(|&index| is_complete && groups[index].2.is_none());
            let others = nameless.max_by_key(|&index| groups[index].1.members.size());
            diagram.has_others |= others.is_some();
            for (index, (next, group, label)) in groups.into_iter().enumerate() {
                let set = label.unwrap_or_else(|| {
                    if others == Some(index) { OTHERS.to_string() } else { segments.list(&group.members) }
                });
                let (from, to, label) = (state.index(), next.index(), group.label(&set, segments));
                match diagram.edges.last_mut().filter(|edge| (edge.from, edge.to) == (from, to)) {
                    Some(edge) => edge.labels.push(label),
                    None => diagram.edges.push(Edge { from, to, labels: vec![label], dashed: false }),
                }
            }
        }
        diagram
    }
}
