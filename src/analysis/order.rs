//! Which rules commute, and how the others feed or bleed each other.

use crate::classify::Reduction;
use crate::fst::{Alphabet, Budget, Nft, TooLarge, Word};
use crate::lower::{Cascade, Stage, lower};
use crate::phonology::{Rule, Segments};

/// How an earlier rule and a later one interact in a word on which their order matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    pub fn name(self) -> &'static str {
        match self {
            Relation::Feeding => "feeding",
            Relation::Bleeding => "bleeding",
            Relation::Counterfeeding => "counterfeeding",
            Relation::Counterbleeding => "counterbleeding",
            Relation::Other => "other",
        }
    }

    /// The relation as a verb, and whether its subject is the later rule.
    pub fn verb(self) -> (&'static str, bool) {
        match self {
            Relation::Feeding => ("feeds", false),
            Relation::Bleeding => ("bleeds", false),
            Relation::Counterfeeding => ("counterfeeds", true),
            Relation::Counterbleeding => ("counterbleeds", true),
            Relation::Other => ("interacts with", false),
        }
    }
}

pub struct Evidence {
    pub relation: Relation,
    pub word: String,
    /// The outputs of the two rules in the grammar's order, and swapped.
    pub outputs: [String; 2],
}

pub struct Interaction {
    pub rules: [usize; 2],
    /// Empty if the two commute; `None` if that could not be decided.
    pub evidence: Option<Vec<Evidence>>,
}

impl Interaction {
    pub fn commutes(&self) -> Option<bool> {
        self.evidence.as_ref().map(Vec::is_empty)
    }

    /// A header, then a row for each piece of evidence.
    pub fn rows(pairs: &[Interaction], names: &[&str]) -> Vec<Vec<String>> {
        let mut rows = vec![["interaction", "word", "in this order", "swapped"].map(str::to_string).to_vec()];
        for Interaction { rules: [earlier, later], evidence } in pairs {
            rows.extend(
                evidence
                    .is_none()
                    .then(|| vec![format!("{} and {}: unknown", names[*earlier], names[*later])]),
            );
            for Evidence { relation, word, outputs } in evidence.iter().flatten() {
                let (verb, later_acts) = relation.verb();
                let (subject, object) = if later_acts { (later, earlier) } else { (earlier, later) };
                rows.push(vec![
                    format!("{} {verb} {}", names[*subject], names[*object]),
                    word.clone(),
                    outputs[0].clone(),
                    outputs[1].clone(),
                ]);
            }
        }
        rows
    }
}

/// Each `wanted` pair of rules, judged alone, on the words that can reach the earlier one.
pub fn interactions(
    rules: &[Rule],
    cascade: &Cascade,
    wanted: &dyn Fn([usize; 2]) -> bool,
    budget: Budget,
    progress: &dyn Fn(usize, usize),
) -> Vec<Interaction> {
    let mut segments = cascade.segments.clone();
    // Swapped, a rule meets segments that it never sees in its own place.
    let known = cascade.stages.last().map(|stage| stage.alphabet().clone()).unwrap_or_default();
    let written = rules.iter().filter_map(|rule| lower(rule, &known, &mut segments, budget).ok());
    let widened = written.fold(known.clone(), |alphabet, lowered| alphabet.union(&lowered.written));
    let movable = |rule: &Rule| {
        let lowered = lower(rule, &widened, &mut segments, budget).ok()?;
        let stage =
            Stage { name: rule.name.clone(), passes: lowered.passes, treatment: Some(lowered.treatment) };
        Some((stage.nft(&widened, budget).ok()?, stage))
    };
    let movable: Vec<Option<(Nft, Stage)>> = rules.iter().map(movable).collect();
    let pairs =
        (0..rules.len()).flat_map(|first| (first + 1..rules.len()).map(move |second| [first, second]));
    let judge = |(done, rules): (usize, [usize; 2])| {
        progress(done, movable.len() * (movable.len() - 1) / 2);
        let both = movable[rules[0]].as_ref().zip(movable[rules[1]].as_ref());
        let evidence = both.and_then(|(a, b)| {
            evidence([a, b], cascade.stages[rules[0]].alphabet(), cascade, &segments, budget).ok()
        });
        Interaction { rules, evidence }
    };
    pairs.enumerate().filter(|(_, pair)| wanted(*pair)).map(judge).collect()
}

fn evidence(
    pair: [&(Nft, Stage); 2],
    alphabet: &Alphabet,
    cascade: &Cascade,
    segments: &Segments,
    budget: Budget,
) -> Result<Vec<Evidence>, TooLarge> {
    let [a, b] = pair.map(|rule| &rule.1);
    let reduction = Reduction::if_worthwhile(&[a, b], alphabet);
    let words = Nft::identity(reduction.as_ref().map_or(alphabet, |reduction| &reduction.kept));
    let found = relations(pair.map(|rule| &rule.0), &words, budget)?.into_iter().map(|(relation, word)| {
        let output = |first: &Stage, second: &Stage| {
            first.apply(&word).and_then(|between| second.apply(&between)).unwrap_or_default()
        };

        Evidence {
            relation,
            word: cascade.show_input(&word),
            outputs: [segments.show(&output(a, b)), segments.show(&output(b, a))],
        }
    });
    Ok(found.collect())
}

fn relations([a, b]: [&Nft; 2], words: &Nft, budget: Budget) -> Result<Vec<(Relation, Word)>, TooLarge> {
    let chain =
        |machines: &[&Nft]| machines.iter().try_fold(words.clone(), |done, next| done.compose(next, budget));
    let (a_then_b, b_then_a) = (chain(&[a, b])?, chain(&[b, a])?);
    let Some(shortest) = a_then_b.shortest_difference(&b_then_a, budget)? else { return Ok(Vec::new()) };
    let mut found = Vec::new();
    let cases = [
        (a, b, &b_then_a, [Relation::Feeding, Relation::Bleeding]),
        (b, a, &a_then_b, [Relation::Counterfeeding, Relation::Counterbleeding]),
    ];
    for (cause, affected, other_order, names) in cases {
        let (idle, active) = (affected.where_changed(false, budget)?, affected.where_changed(true, budget)?);
        for (relation, before, after) in [(names[0], &idle, &active), (names[1], &active.domain(), &idle)] {
            let word = chain(&[before, cause, after])?.shortest_difference(other_order, budget)?;
            found.extend(word.map(|word| (relation, word)));
        }
    }
    Ok(if found.is_empty() { vec![(Relation::Other, shortest)] } else { found })
}
