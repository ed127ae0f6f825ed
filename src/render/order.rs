//! Which rules feed or bleed which.

use super::Voice;
use super::syntax::bound;
use super::table::aligned;
use super::words::listed;
use crate::analysis::{Conflict, Interaction, Relation, Undecided};
use crate::fst::TooLarge;
use crate::limits::Excess;
use crate::phonology::RuleId;
use crate::settings::Term;
use std::fmt;

const PARTNERS_PER_LINE: usize = 8;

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

/// `commuting` has, for each rule, the later ones that it commutes with. `others` are the other pairs.
pub fn table(
    commuting: &[Vec<RuleId>],
    others: &[Interaction],
    names: &[&str],
) -> impl Iterator<Item = String> {
    let rows = rows(others, names);
    let mut lines = if rows.len() > 1 { aligned(&rows, "  ") } else { Vec::new() };
    lines.extend((rows.len() > 1).then(String::new));
    let count: usize = commuting.iter().map(Vec::len).sum();
    lines.push(format!("pairs that commute: {count} of {}", count + others.len()));
    let lists = RuleId::along(commuting).filter(|(_, later)| !later.is_empty()).map(|(first, later)| {
        let some = |some: &[RuleId]| listed(some.iter().map(|rule| names[rule.index()]), "and");
        let partners = match later.len() > 2 && later.len() == names.len() - first.alone().end {
            true => "every later rule".to_string(),
            false => later.chunks(PARTNERS_PER_LINE).map(some).collect::<Vec<_>>().join(",\n    "),
        };
        format!("  {} with {partners}", names[first.index()])
    });
    lines.into_iter().chain(lists)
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

    pub fn too_many_interactions(self, limit: TooLarge) -> String {
        format!(
            "the table of interactions is {}, or pass {}, or name some rules",
            self.over_limit(limit),
            self.name(Term::Json)
        )
    }
}
