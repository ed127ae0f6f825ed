//! The longest walk in a graph of pairs, or one that never ends.

use crate::fst::{Budget, TooLarge};
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// Each step is an edge and the node that it leads to.
pub struct Walk<N, E> {
    pub start: N,
    pub steps: Vec<(E, N)>,
    /// The step from which the walk repeats itself, if it does.
    pub cycle_from: Option<usize>,
}

enum Visit<N, E> {
    /// On the current path, at this depth.
    Open(usize),
    /// The length of the longest walk from here, and its first step.
    Done(usize, Option<(E, N)>),
}

struct Frame<N, E> {
    node: N,
    edges: Vec<(E, N)>,
    next: usize,
    best: (usize, Option<(E, N)>),
}

/// `None` if there is no start. `cost` bounds the steps that finding a node's successors takes.
pub fn longest_walk<N: Copy + Eq + Hash, E: Copy>(
    starts: impl Iterator<Item = N>,
    successors: impl Fn(N) -> Vec<(E, N)>,
    cost: impl Fn(N) -> usize,
    budget: Budget,
) -> Result<Option<Walk<N, E>>, TooLarge> {
    let mut visits: FxHashMap<N, Visit<N, E>> = FxHashMap::default();
    let (mut longest, mut work): (Option<(usize, N)>, usize) = (None, 0);
    let mut open = |node| {
        // The constant stands for the node's entry in the table of visits.
        work += cost(node) + 32;
        budget.admit_steps(work)?;
        let edges = successors(node);
        work += 4 * edges.len();
        Ok(Frame { node, edges, next: 0, best: (0, None) })
    };
    for start in starts {
        let mut path: Vec<Frame<N, E>> = Vec::new();
        if let std::collections::hash_map::Entry::Vacant(unseen) = visits.entry(start) {
            unseen.insert(Visit::Open(0));
            path.push(open(start)?);
        }
        while let Some(frame) = path.last_mut() {
            let Some(&(edge, node)) = frame.edges.get(frame.next) else {
                visits.insert(frame.node, Visit::Done(frame.best.0, frame.best.1));
                path.pop();
                continue;
            };
            match visits.get(&node) {
                Some(&Visit::Done(length, _)) => {
                    frame.next += 1;
                    if length >= frame.best.0 {
                        frame.best = (length + 1, Some((edge, node)));
                    }
                }
                Some(&Visit::Open(depth)) => {
                    let steps = path.iter().map(|frame| frame.edges[frame.next]).collect();
                    return Ok(Some(Walk { start, steps, cycle_from: Some(depth) }));
                }
                None => {
                    visits.insert(node, Visit::Open(path.len()));
                    path.push(open(node)?);
                }
            }
        }
        if let Some(&Visit::Done(length, _)) = visits.get(&start) {
            longest = longest.filter(|best| best.0 >= length).or(Some((length, start)));
        }
    }
    let onward = |node: &N| if let Some(Visit::Done(_, step)) = visits.get(node) { *step } else { None };
    let walk = |(_, start)| Walk {
        start,
        steps: std::iter::successors(onward(&start), |step| onward(&step.1)).collect(),
        cycle_from: None,
    };
    Ok(longest.map(walk))
}

/// Every two different states, once.
pub fn distinct_pairs(states: usize) -> impl Iterator<Item = (u32, u32)> {
    (0..states as u32).flat_map(|high| (0..high).map(move |low| (low, high)))
}
