//! Which rules feed or bleed which.

use super::Voice;
use super::syntax::bound;
use super::table::aligned;
use super::words::listed;
use crate::analysis::{Conflict, Interaction, Relation, Undecided};
use crate::limits::Excess;
use crate::phonology::RuleId;
use std::fmt;

const PARTNERS_PER_LINE: usize = 8;
const PAIRS_PER_LOT: usize = 2_048;

/// For instance "counterfeeding".
impl fmt::Display for Relation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Relation::Feeding => "feeding",
            Relation::Bleeding => "bleeding",
            Relation::Counterfeeding => "counterfeeding",
            Relation::Counterbleeding => "counterbleeding",
            Relation::Other => "other",
        })
    }
}

fn sentence(relation: Relation, [earlier, later]: [&str; 2]) -> String {
    match relation {
        Relation::Feeding => format!("{earlier} feeds {later}"),
        Relation::Bleeding => format!("{earlier} bleeds {later}"),
        Relation::Counterfeeding => format!("{later} counterfeeds {earlier}"),
        Relation::Counterbleeding => format!("{later} counterbleeds {earlier}"),
        Relation::Other => format!("{earlier} interacts with {later}"),
    }
}

/// A header, then a row for each conflict.
pub fn rows(pairs: &[Interaction], names: &[&str]) -> Vec<Vec<String>> {
    let mut rows = vec![["interaction", "word", "in this order", "swapped"].map(str::to_string).to_vec()];
    for Interaction { rules, evidence } in pairs {
        let names = rules.map(|rule| names[rule.index()]);
        let row = |Conflict { relation, word, output, swapped }: &Conflict| {
            vec![sentence(*relation, names), word.clone(), output.clone(), swapped.clone()]
        };
        match evidence {
            Ok(conflicts) => rows.extend(conflicts.iter().map(row)),
            Err(_) => rows.push(vec![format!("{}: unknown", names.join(" and "))]),
        }
    }
    rows
}

/// The table of `phonc order`. Rows wait until there are enough to be worth writing, and each lot is aligned.
pub struct Table {
    /// For each rule, the later ones that it commutes with.
    commuting: Vec<Vec<RuleId>>,
    waiting: Vec<Interaction>,
    /// The pairs so far, and those of them that have rows.
    pairs: usize,
    others: usize,
}

impl Table {
    pub fn new(rules: usize) -> Table {
        Table { commuting: vec![Vec::new(); rules], waiting: Vec::new(), pairs: 0, others: 0 }
    }

    /// The lines that are ready.
    pub fn add(&mut self, pair: Interaction, names: &[&str]) -> Vec<String> {
        self.pairs += 1;
        match pair.commutes() {
            Some(true) => self.commuting[pair.rules[0].index()].push(pair.rules[1]),
            _ => self.waiting.push(pair),
        }
        if self.pairs.is_multiple_of(PAIRS_PER_LOT) { self.lot(names) } else { Vec::new() }
    }

    fn lot(&mut self, names: &[&str]) -> Vec<String> {
        let waiting = std::mem::take(&mut self.waiting);
        // The header comes once.
        let skipped = usize::from(self.others > 0 || waiting.is_empty());
        self.others += waiting.len();
        aligned(&rows(&waiting, names), "  ").split_off(skipped)
    }

    /// The rest, a few lines at a time.
    pub fn end(mut self, names: &[&str]) -> impl Iterator<Item = Vec<String>> {
        let mut lines = self.lot(names);
        lines.extend((self.others > 0).then(String::new));
        lines.push(format!("pairs that commute: {} of {}", self.pairs - self.others, self.pairs));
        let lists = RuleId::all(names.len()).zip(self.commuting).filter(|(_, later)| !later.is_empty()).map(
            |(first, later)| {
                let some = |some: &[RuleId]| listed(some.iter().map(|rule| names[rule.index()]), "and");
                let partners = match later.len() > 2 && later.len() == names.len() - first.alone().end {
                    true => "every later rule".to_string(),
                    false => later.chunks(PARTNERS_PER_LINE).map(some).collect::<Vec<_>>().join(",\n    "),
                };
                vec![format!("  {} with {partners}", names[first.index()])]
            },
        );
        [lines].into_iter().chain(lists)
    }
}

/// One pair of `{"pairs": […]}`, with what goes before it.
pub fn json_item(object: &str, is_first: bool) -> String {
    format!("{}\n    {}", if is_first { "{\n  \"pairs\": [" } else { "," }, object.replace('\n', "\n    "))
}

pub fn json_end(is_empty: bool) -> &'static str {
    if is_empty { "{\n  \"pairs\": []\n}\n" } else { "\n  ]\n}\n" }
}

impl Voice<'_> {
    pub fn undecided_pair(self, undecided: &Undecided, names: &[&str]) -> String {
        let reason = match undecided {
            Undecided::Ambiguous(rule) => {
                format!(
                    "rule `{}` is ambiguous on segments that only later rules write, so it cannot be moved",
                    names[rule.index()]
                )
            }
            Undecided::TooManySegments => {
                format!("in other orders the rules create too many bundles: {}", bound(Excess::Segments))
            }
            Undecided::TooLarge(limit) => format!("a pair is {}", self.over_limit(*limit)),
            Undecided::Internal(fault) => self.internal_error(fault),
        };
        format!("unknown: {reason}")
    }
}
