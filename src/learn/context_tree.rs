//! The learner for data with gaps: what each segment becomes, by the shortest context that the data needs.
//!
//! **Definition.** A *case* is one segment of one pair, with what it is aligned to. A segment's tree
//! has a node for each context, and a leaf wherever all the cases in that context agree.
//!
//! **Idea.** In a prefix tree of sparse data, a rare beginning seems to settle its word's whole output,
//! and merging then fails. So the pairs are aligned instead, and each segment's cases are pooled over
//! all words. A context grows one symbol at a time, on the side that sorts the cases best.
//!
//! **Example.** In `ad -> at`, `ada -> ada` and `da -> da`, every `a` stays, so its tree is a leaf. The
//! cases of `d` disagree. What precedes does not sort them, but what follows does: `t` before the edge,
//! and `d` before `a`.

use super::Data;
use super::refusal::Refusal;
use crate::fst::{Budget, Direction, Link, Numbering, Symbol, TooLarge, Word, align, edit_cost, heap_bytes};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// Stands before and after every word. What is inserted at the end is the output of the last one.
pub const EDGE: Symbol = Symbol(u32::MAX);
/// A context predicts for unseen longer ones if this share of its cases agree.
const DECISIVE: f64 = 0.9;

#[derive(Clone, Debug)]
pub struct Context {
    /// What most cases write.
    pub output: Word,
    decisive: bool,
    /// The side on which the context grows, and what follows from each symbol there.
    pub longer: Option<(Direction, BTreeMap<Symbol, Context>)>,
}

/// One segment of one example.
#[derive(Clone, Copy)]
pub struct Case {
    example: u32,
    position: u32,
    /// How much output precedes it.
    written: u32,
    output: u32,
}

pub struct Evidence<'a> {
    data: &'a Data,
    outputs: Numbering<Word>,
    by_segment: BTreeMap<Symbol, Vec<Case>>,
    /// The context behind is the output so far, and there is none ahead.
    pub by_output: bool,
    budget: Budget<'a>,
}

/// Aligns by edit distance, then again with the commoner links made cheaper, so that one process
/// is aligned in one way throughout.
fn alignments(data: &Data) -> impl Iterator<Item = Vec<Link>> {
    // Even the commonest link costs something.
    const COST_SCALE: u32 = 24;
    const DISCOUNT_PER_DOUBLING: u32 = 2;
    const MOST_DOUBLINGS: u32 = 16;
    let aligned = |counts: FxHashMap<Link, u32>| {
        let cost = move |link: Link| match edit_cost(link) {
            0 => 0,
            plain => {
                let doublings = counts.get(&link).map_or(0, |count| count.ilog2().min(MOST_DOUBLINGS));
                plain * COST_SCALE - DISCOUNT_PER_DOUBLING * doublings
            }
        };
        data.examples.iter().map(move |example| align(&example.input, &example.output, &cost))
    };
    let mut counts = FxHashMap::default();
    let changes = aligned(FxHashMap::default()).flatten().filter(|link| link.0 != link.1);
    changes.for_each(|link| *counts.entry(link).or_default() += 1);
    aligned(counts)
}

/// What a context takes: alone, and if it has longer ones, for the map that holds them.
const CONTEXT_BYTES: usize = 200;
const BRANCHES_BYTES: usize = 900;

const CASES_PER_STEP: usize = 2;

/// The steps and the memory of growing trees.
#[derive(Default)]
struct Spent {
    steps: usize,
    bytes: usize,
}

impl<'a> Evidence<'a> {
    pub fn new(data: &'a Data, by_output: bool, budget: Budget<'a>) -> Result<Evidence<'a>, TooLarge> {
        let cases: usize = data.examples.iter().map(|example| example.input.len() + 1).sum();
        budget.admit_bytes(cases * size_of::<Case>())?;
        let mut evidence =
            Evidence { data, outputs: Numbering::default(), by_segment: BTreeMap::new(), by_output, budget };
        for (example, links) in (0..).zip(alignments(data)) {
            let (mut position, mut written, mut output) = (0, 0, Word::new());
            for (read, write) in links.into_iter().chain([(Some(EDGE), None)]) {
                output.extend(write);
                let Some(segment) = read else { continue };
                let length = output.len() as u32;
                let case = Case {
                    example,
                    position,
                    written,
                    output: evidence
                        .outputs
                        .number_holding(std::mem::take(&mut output), |output| heap_bytes(output)),
                };
                evidence.by_segment.entry(segment).or_default().push(case);
                (position, written) = (position + 1, written + length);
            }
            budget.admit_bytes(cases * size_of::<Case>() + evidence.outputs.bytes())?;
        }
        evidence.by_segment.values_mut().for_each(Vec::shrink_to_fit);
        Ok(evidence)
    }

    pub fn bytes(&self) -> usize {
        self.outputs.bytes() + self.by_segment.values().map(|cases| size_of_val(&**cases)).sum::<usize>()
    }

    /// A tree for each segment that occurs, with contexts of at most `k` symbols in all.
    pub fn trees(&self, k: usize) -> Result<BTreeMap<Symbol, Context>, Refusal> {
        let mut work = Spent::default();
        let tree =
            |(&segment, cases): (&Symbol, &Vec<Case>)| Ok((segment, self.grow(cases, [0, 0], k, &mut work)?));
        self.by_segment.iter().map(tree).collect()
    }

    /// The symbol `distance` steps to one side; `None` beyond the edge.
    fn neighbour(&self, case: Case, side: Direction, distance: usize) -> Option<Symbol> {
        let example = &self.data.examples[case.example as usize];
        let (text, position) =
            if self.by_output { (&example.output, case.written) } else { (&example.input, case.position) };
        let index = match side {
            Direction::Left => (position as usize + 1).checked_sub(distance)?,
            Direction::Right => Some(position as usize + 1 + distance)
                .filter(|&index| index <= text.len() + 1 && !self.by_output)?,
        };
        Some(index.checked_sub(1).and_then(|index| text.get(index)).copied().unwrap_or(EDGE))
    }

    fn grow(
        &self,
        cases: &[Case],
        reach: [usize; 2],
        k: usize,
        work: &mut Spent,
    ) -> Result<Context, Refusal> {
        work.steps += cases.len() / CASES_PER_STEP;
        work.bytes += CONTEXT_BYTES;
        self.budget.admit_steps(work.steps)?;
        self.budget.admit_bytes(work.bytes)?;
        let counts = tally(cases);
        let (commonest, most) = counts
            .iter()
            .map(|(&output, &count)| (output, count))
            .max_by_key(|&(_, count)| count)
            .unwrap_or_default();
        let context = Context {
            output: self.outputs.value(commonest).clone(),
            decisive: most as f64 >= DECISIVE * cases.len() as f64,
            longer: None,
        };
        let Some(dissenter) = cases.iter().find(|case| case.output != cases[0].output) else {
            return Ok(context);
        };
        let mut refusal =
            Refusal::Clash { examples: [cases[0].example as usize, dissenter.example as usize], thin: None };
        let split = |side: Direction| {
            let mut groups: BTreeMap<Symbol, Vec<Case>> = BTreeMap::new();
            for &case in cases {
                groups.entry(self.neighbour(case, side, reach[side as usize] + 1)?).or_default().push(case);
            }
            Some((groups.values().map(|group| entropy(group)).sum::<f64>(), side, groups))
        };
        let mut splits: Vec<_> =
            Direction::BOTH.into_iter().filter(|_| reach[0] + reach[1] + 1 < k).filter_map(split).collect();
        splits.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (before, sorted) = (work.bytes, splits.len() * size_of_val(cases));
        for (_, side, groups) in splits {
            work.bytes = before + BRANCHES_BYTES + sorted;
            let mut further = reach;
            further[side as usize] += 1;
            match groups
                .iter()
                .map(|(&symbol, group)| Ok((symbol, self.grow(group, further, k, work)?)))
                .collect()
            {
                Ok(longer) => {
                    work.bytes -= sorted;
                    return Ok(Context { longer: Some((side, longer)), ..context });
                }
                Err(limit @ Refusal::TooLarge(_)) => return Err(limit),
                Err(clash) => refusal = clash,
            }
        }
        Err(refusal)
    }
}

fn tally(cases: &[Case]) -> BTreeMap<u32, usize> {
    let mut counts = BTreeMap::new();
    cases.iter().for_each(|case| *counts.entry(case.output).or_default() += 1);
    counts
}

/// The information still needed to tell the cases' outputs, in all.
fn entropy(cases: &[Case]) -> f64 {
    tally(cases).values().map(|&count| count as f64 * (cases.len() as f64 / count as f64).ln()).sum()
}

impl Context {
    pub fn leaf(output: Word) -> Context {
        Context { output, decisive: true, longer: None }
    }

    pub fn bytes(&self) -> usize {
        let longer = self
            .longer
            .iter()
            .map(|(_, branches)| BRANCHES_BYTES + branches.values().map(Context::bytes).sum::<usize>());
        CONTEXT_BYTES + longer.sum::<usize>()
    }

    /// Where the shorter context is undecided, an unseen neighbour acts like the nearest seen one.
    /// Branches that only repeat the shorter context are dropped.
    /// `held` counts the bytes of the result.
    pub fn generalized(
        &self,
        neighbours: &[Symbol],
        data: &Data,
        held: &mut usize,
        budget: Budget,
    ) -> Result<Context, TooLarge> {
        let mut result = Context { output: self.output.clone(), decisive: self.decisive, longer: None };
        let Some((side, seen)) = &self.longer else { return Ok(result) };
        let mut branches = BTreeMap::new();
        for &symbol in neighbours {
            let branch = match seen.get(&symbol) {
                Some(context) => Some(context.generalized(neighbours, data, held, budget)?),
                None if self.decisive || symbol == EDGE => None,
                None => data
                    .most_similar(symbol, seen.keys().copied().filter(|&s| s != EDGE))
                    .map(|like| Context::leaf(seen[&like].output.clone())),
            };
            let telling = branch.filter(|context| context.longer.is_some() || context.output != self.output);
            branches.extend(telling.map(|context| (symbol, context)));
        }
        *held += BRANCHES_BYTES + branches.len() * CONTEXT_BYTES;
        result.longer = Some((*side, branches));
        budget.admit_bytes(*held).map(|()| result)
    }

    /// This tree, made for `model`, for another segment: it is deleted, copied or given company as
    /// the model is, and stays itself where the model changes.
    pub fn borrowed(&self, model: Symbol, segment: Symbol) -> Context {
        let output = match self.output.is_empty() || self.output.contains(&model) {
            true => {
                self.output.iter().map(|&written| if written == model { segment } else { written }).collect()
            }
            false => vec![segment],
        };
        let longer = self.longer.as_ref().map(|(side, seen)| {
            (
                *side,
                seen.iter().map(|(&symbol, context)| (symbol, context.borrowed(model, segment))).collect(),
            )
        });
        Context { output, decisive: self.decisive, longer }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::BUDGET;
    use crate::text::pairs::Pair;

    #[test]
    fn a_context_grows_on_the_side_that_sorts_the_cases() {
        let pairs = [("ad", "at"), ("ada", "ada"), ("da", "da")];
        let pairs = pairs.map(|(input, output)| Pair { line: 0, input: input.into(), output: output.into() });
        let data = Data::new(pairs.into_iter(), false, None, Direction::Left).unwrap();
        let evidence = Evidence::new(&data, false, BUDGET).unwrap();
        let (trees, [a, d]) =
            (evidence.trees(2).unwrap(), ["a", "d"].map(|name| data.segments.find(name).unwrap()));
        let (side, branches) = trees[&d].longer.as_ref().unwrap();
        assert!(trees[&a].longer.is_none() && *side == Direction::Right);
        assert_eq!([a, EDGE].map(|next| data.segments.spell(&branches[&next].output)), ["d", "t"]);
        assert!(matches!(evidence.trees(1), Err(Refusal::Clash { .. })));
    }
}
