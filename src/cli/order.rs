//! `order`: which rules feed or bleed which.

use super::args::Order;
use super::console::{print, print_lines};
use super::load::Context;
use super::{Done, Stop};
use crate::analysis::{Interaction, Undecided, interactions};
use crate::text::{aligned, listed};
use serde_json::{Value, json};
use std::collections::BTreeSet;

pub fn run(order: &Order, context: Context) -> Done {
    let loaded = context.load(&order.grammar)?;
    let (grammar, names) = (loaded.grammar("`order`")?, loaded.rule_names());
    let chosen =
        order.rules.iter().map(|name| loaded.find_rule(name)).collect::<Result<Vec<usize>, String>>()?;
    let wanted =
        |pair: [usize; 2]| pair.iter().filter(|rule| chosen.contains(rule)).count() >= chosen.len().min(2);
    let progress = |done, total| (context.settings.progress)("comparing rules", done, total);
    let pairs =
        interactions(grammar.rules(), &grammar.cascade, &wanted, context.settings.budget(), &progress);
    let mut reasons = BTreeSet::new();
    let pairs = pairs.map(|pair| {
        reasons.extend(
            pair.evidence.as_ref().err().map(|undecided| reason(undecided, &names, context)).transpose()?,
        );
        Ok(pair)
    });
    let printed = if order.json { print_json(pairs, &names) } else { print_table(pairs, &names, context) };
    reasons.iter().for_each(|reason| context.console.note(&format!("unknown: {reason}")));
    printed
}

fn reason(undecided: &Undecided, names: &[&str], context: Context) -> Result<String, Stop> {
    Ok(match undecided {
        Undecided::Ambiguous(rule) => {
            format!(
                "rule `{}` is ambiguous on segments that only later rules write, so it cannot be moved",
                names[*rule]
            )
        }
        Undecided::TooManySegments => {
            format!(
                "in other orders the rules create too many bundles: {}",
                crate::render::syntax::bound(crate::limits::Excess::Segments)
            )
        }
        Undecided::TooLarge(limit) => format!("a pair is {}", context.settings.over_limit(*limit)),
        Undecided::Internal(disagreement) => return Err(Stop::Fault(disagreement.message())),
    })
}

fn print_table(
    pairs: impl Iterator<Item = Result<Interaction, Stop>>,
    names: &[&str],
    context: Context,
) -> Done {
    let (mut others, mut bytes, mut total) = (Vec::new(), 0, 0);
    // For each rule, the later ones that it commutes with.
    let mut commuting: Vec<Vec<u32>> = vec![Vec::new(); names.len()];
    for pair in pairs {
        let pair = pair?;
        total += 1;
        if pair.commutes() == Some(true) {
            commuting[pair.rules[0]].push(pair.rules[1] as u32);
            continue;
        }
        bytes += pair.bytes();
        context.settings.budget().admit_bytes(bytes).map_err(|limit| {
            format!(
                "the table of interactions is {}, or pass `--json`, or name some rules",
                context.settings.over_limit(limit)
            )
        })?;
        others.push(pair);
    }
    let rows = Interaction::rows(&others, names);
    let table =
        if rows.len() > 1 { [aligned(&rows, "  "), vec![String::new()]].concat() } else { Vec::new() };
    let summary = format!("pairs that commute: {} of {total}", total - others.len());
    let lists = commuting.iter().enumerate().filter(|(_, later)| !later.is_empty()).map(|(first, later)| {
        let partners = match later.len() > 2 && later.len() == names.len() - first - 1 {
            true => "every later rule".to_string(),
            false => later
                .chunks(8)
                .map(|some| listed(some.iter().map(|&rule| names[rule as usize]), "and"))
                .collect::<Vec<_>>()
                .join(",\n    "),
        };
        format!("  {} with {partners}", names[first])
    });
    print_lines(table.into_iter().chain([summary]).chain(lists))
}

/// Each pair is printed as it is decided.
fn print_json(pairs: impl Iterator<Item = Result<Interaction, Stop>>, names: &[&str]) -> Done {
    let mut is_first = true;
    for pair in pairs {
        let object = format!("\n{:#}", pair_json(&pair?, names)).replace('\n', "\n    ");
        print(format!("{}{object}", if std::mem::take(&mut is_first) { "{\n  \"pairs\": [" } else { "," }))?;
    }
    print(if is_first { "{\n  \"pairs\": []\n}\n" } else { "\n  ]\n}\n" })
}

fn pair_json(pair: &Interaction, names: &[&str]) -> Value {
    let relations = pair.evidence.iter().flatten().map(|evidence| {
        json!({"relation": evidence.relation.name(), "word": evidence.word, "output": evidence.outputs[0], "swapped": evidence.outputs[1]})
    });
    let commute = pair.commutes().map_or(json!("unknown"), Value::Bool);
    json!({"earlier": names[pair.rules[0]], "later": names[pair.rules[1]], "commute": commute, "relations": relations.collect::<Value>()})
}
