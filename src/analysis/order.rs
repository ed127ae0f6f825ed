//! Which rules commute, and how the others feed or bleed each other.

use super::{Disagreement, confirm};
use crate::fst::{Alphabet, Budget, Nft, TooLarge, Word};
use crate::lower::Reduction;
use crate::lower::{Cascade, Failure, Stage, lower};
use crate::phonology::{Rule, RuleId, Segments};
use serde::Serialize;

/// The part of the memory that the compiled rules must leave for comparing them.
const COMPARISON_SHARE: usize = 4;

/// How an earlier rule and a later one interact in a word on which their order matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Relation {
    /// The later rule applies only because the earlier one has.
    Feeding,
    /// The later rule would have applied, had the earlier one not.
    Bleeding,
    /// The earlier rule does not apply, but would after the later one.
    Counterfeeding,
    /// The earlier rule applies, but would not after the later one.
    Counterbleeding,
    /// Both apply in either order, with different results.
    Other,
}

impl Relation {
    /// Whether it is the later rule that feeds or bleeds, had it come first.
    pub(crate) fn is_counter(self) -> bool {
        matches!(self, Relation::Counterfeeding | Relation::Counterbleeding)
    }
}

/// A shortest word that shows a relation between two rules.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Conflict {
    /// How they interact in it.
    pub relation: Relation,
    /// The word, as it reaches the earlier rule.
    pub word: String,
    /// What the two rules make of it in the grammar's order.
    pub output: String,
    /// What they make of it in the other.
    pub swapped: String,
}

/// Why it is not known whether two rules commute.
#[derive(Clone, Debug)]
pub enum Undecided {
    /// This rule has two outputs for a segment that it never meets in its own place.
    Ambiguous(RuleId),
    TooManySegments,
    TooLarge(TooLarge),
    Internal(Box<Disagreement>),
}

impl From<TooLarge> for Undecided {
    fn from(limit: TooLarge) -> Undecided {
        Undecided::TooLarge(limit)
    }
}

pub struct Interaction {
    pub rules: [RuleId; 2],
    /// Empty if the two commute.
    pub evidence: Result<Vec<Conflict>, Undecided>,
}

impl Interaction {
    pub fn commutes(&self) -> Option<bool> {
        self.evidence.as_ref().ok().map(Vec::is_empty)
    }

    /// What it takes to keep this, and to lay it out in rows.
    pub fn bytes(&self) -> usize {
        const ROW_BYTES: usize = 600;
        const COPIES: usize = 3;
        let text = |found: &Conflict| found.word.len() + found.output.len() + found.swapped.len();
        self.evidence
            .iter()
            .flatten()
            .map(|found| ROW_BYTES + COPIES * text(found))
            .sum::<usize>()
            .max(ROW_BYTES)
    }
}

/// Each `wanted` pair of rules, judged alone, on the words that can reach the earlier one.
pub fn interactions<'a>(
    rules: &'a [Rule],
    cascade: &'a Cascade,
    wanted: impl Fn([RuleId; 2]) -> bool + 'a,
    mut budget: Budget<'a>,
    progress: impl Fn(usize, usize) + 'a,
) -> impl Iterator<Item = Interaction> {
    let mut segments = cascade.segments.clone();
    // Swapped, a rule meets segments that it never sees in its own place.
    let known = cascade.stages.last().map(|stage| stage.alphabet().clone()).unwrap_or_default();
    let written = rules.iter().filter_map(|rule| lower(rule, &known, &mut segments, budget).ok());
    let widened = written.fold(known.clone(), |alphabet, lowered| alphabet.union(&lowered.written));
    let reserve = budget.bytes / COMPARISON_SHARE;
    let movable = |(id, rule): (RuleId, &'a Rule)| {
        let lowered = lower(rule, &widened, &mut segments, budget).map_err(|failure| match failure {
            Failure::Ambiguous { .. } => Undecided::Ambiguous(id),
            Failure::TooManySegments => Undecided::TooManySegments,
            Failure::TooLarge(limit) => limit.into(),
        })?;
        let stage = lowered.into_stage(rule);
        let nft = stage.nft(&widened, budget.beside(stage.bytes()))?;
        budget.admit_bytes(stage.bytes() + nft.bytes() + reserve)?;
        budget = budget.beside(stage.bytes() + nft.bytes());
        Ok(Movable { rule, stage, nft })
    };
    let movable: Vec<Result<Movable, Undecided>> = RuleId::along(rules).map(movable).collect();
    let pairs = RuleId::all(rules.len()).flat_map(|first| {
        RuleId::all(rules.len()).skip(first.alone().end).map(move |second| [first, second])
    });
    let judge = move |(done, rules): (usize, [RuleId; 2])| {
        progress(done, movable.len() * (movable.len() - 1) / 2);
        let evidence = match rules.map(|rule| movable[rule.index()].as_ref()) {
            [Ok(a), Ok(b)] => {
                let alphabet = cascade.alphabet_of(rules.iter().map(|rule| &cascade.stages[rule.index()]));
                evidence([a, b], &alphabet, cascade, &segments, budget)
            }
            [Err(undecided), _] | [_, Err(undecided)] => Err(undecided.clone()),
        };
        Interaction { rules, evidence }
    };
    pairs.enumerate().filter(move |(_, pair)| wanted(*pair)).map(judge)
}

/// A rule, compiled for any place in the cascade.
struct Movable<'a> {
    rule: &'a Rule,
    stage: Stage,
    nft: Nft,
}

impl Relation {
    /// The machines take a rule that holds much back to apply, so the word itself is asked.
    fn shows_in(self, word: &Word, [a, b]: [&Stage; 2]) -> bool {
        let applies = |stage: &Stage, word: &Word| stage.apply(word).as_ref() != Ok(word);
        let (cause, affected) = if self.is_counter() { (b, a) } else { (a, b) };
        let before_and_after =
            cause.apply(word).map(|after| [applies(affected, word), applies(affected, &after)]);
        match self {
            Relation::Feeding | Relation::Counterfeeding => before_and_after == Ok([false, true]),
            Relation::Bleeding | Relation::Counterbleeding => before_and_after == Ok([true, false]),
            Relation::Other => true,
        }
    }
}

fn evidence(
    [a, b]: [&Movable; 2],
    alphabet: &Alphabet,
    cascade: &Cascade,
    segments: &Segments,
    budget: Budget,
) -> Result<Vec<Conflict>, Undecided> {
    let reduction = Reduction::if_worthwhile(&[&a.stage, &b.stage], alphabet, budget);
    let words = Nft::identity(reduction.as_ref().map_or(alphabet, |reduction| &reduction.kept));
    let found = relations([a, b], &words, budget)?.into_iter().map(|(relation, word)| {
        let output = |first: &Movable, second: &Movable| {
            let output = first.stage.apply(&word).and_then(|between| second.stage.apply(&between));
            let output = output.map_err(|_| TooLarge::LongOutput)?;
            let confirmed = confirm([first.rule, second.rule], &word, &output, segments);
            confirmed.map(|()| segments.show(&output)).map_err(|fault| Undecided::Internal(fault.into()))
        };
        Ok(Conflict {
            relation,
            word: cascade.show_input(&word),
            output: output(a, b)?,
            swapped: output(b, a)?,
        })
    });
    found.collect()
}

fn relations(pair: [&Movable; 2], words: &Nft, budget: Budget) -> Result<Vec<(Relation, Word)>, TooLarge> {
    let [a, b] = pair.map(|rule| &rule.nft);
    let chain = |machines: &[&Nft], budget: Budget| {
        machines.iter().try_fold(words.clone(), |done, next| done.compose(next, budget.beside(done.bytes())))
    };
    let a_then_b = chain(&[a, b], budget)?;
    let b_then_a = chain(&[b, a], budget.beside(a_then_b.bytes()))?;
    let budget = budget.beside(a_then_b.bytes() + b_then_a.bytes());
    let Some(shortest) = a_then_b.shortest_difference(&b_then_a, budget)? else { return Ok(Vec::new()) };
    let mut found = Vec::new();
    let cases = [
        (a, b, &b_then_a, [Relation::Feeding, Relation::Bleeding]),
        (b, a, &a_then_b, [Relation::Counterfeeding, Relation::Counterbleeding]),
    ];
    for (cause, affected, other_order, names) in cases {
        let idle = affected.where_changed(false, budget)?;
        let active = affected.where_changed(true, budget.beside(idle.bytes()))?;
        let budget = budget.beside(idle.bytes() + 2 * active.bytes());
        for (relation, before, after) in [(names[0], &idle, &active), (names[1], &active.domain(), &idle)] {
            let words = chain(&[before, cause, after], budget)?;
            let word = words.shortest_difference(other_order, budget.beside(words.bytes()))?;
            let shown = word.filter(|word| relation.shows_in(word, pair.map(|rule| &rule.stage)));
            found.extend(shown.map(|word| (relation, word)));
        }
    }
    Ok(if found.is_empty() { vec![(Relation::Other, shortest)] } else { found })
}
