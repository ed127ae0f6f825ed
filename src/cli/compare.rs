//! `equiv` and `order`: the commands that compare functions on all words.

use super::apply::engine;
use super::args::{Equiv, Order};
use super::console::{print, print_lines};
use super::load::Context;
use super::{Done, fail_after, files};
use crate::analysis::{Interaction, first_difference, interactions, spelled_output};
use crate::runtime::{Layout, Mapper};
use crate::text::{aligned, counted, listed, nfd};
use serde_json::{Value, json};

fn shown(form: Option<&str>) -> String {
    match form {
        None => "(no output)".to_string(),
        Some("") => "∅".to_string(),
        Some(form) => form.to_string(),
    }
}

pub fn equiv(equiv: &Equiv, context: Context) -> Done {
    let loaded = [context.load(&equiv.first)?, context.load(&equiv.second)?];
    let text = equiv.words.as_deref().map(|path| files::read_text(path, None)).transpose()?;
    let cascades = loaded.each_ref().map(|loaded| loaded.cascade());
    let names = [&equiv.first, &equiv.second].map(|path| path.display().to_string());
    let difference = first_difference(cascades, context.settings.budget());
    let mut lines = match &difference {
        Ok(None) => vec!["equivalent: they map every word alike".to_string()],
        Ok(Some(difference)) => {
            let rows: Vec<_> = names
                .iter()
                .zip(&difference.outputs)
                .map(|(name, output)| vec![format!("  {name}"), shown(output.as_deref())])
                .collect();
            [format!("not equivalent; a shortest word that differs: {}", shown(Some(&difference.word)))]
                .into_iter()
                .chain(aligned(&rows, "  "))
                .collect()
        }
        Err(_) => Vec::new(),
    };
    if let Some(text) = &text {
        let words = Mapper::new(engine(&loaded[0], None), Layout::default())
            .words(text.as_bytes(), 0..text.len())
            .collect::<Vec<_>>();
        let (mut rows, mut unmapped) =
            (vec![vec!["word".to_string(), names[0].clone(), names[1].clone()]], 0);
        for (done, word) in words.iter().map(|range| &text[range.clone()]).enumerate() {
            (context.settings.progress)("comparing words", done, words.len());
            let [first, second] = cascades.map(|cascade| spelled_output(cascade, word));
            unmapped += usize::from(first.is_none() && second.is_none());
            if first.as_deref().map(nfd) != second.as_deref().map(nfd) {
                rows.push(vec![word.to_string(), shown(first.as_deref()), shown(second.as_deref())]);
            }
        }
        lines.push(format!("\n{} of {} changed", rows.len() - 1, counted(words.len(), "word")));
        lines.extend(aligned(&rows, "  ").into_iter().filter(|_| rows.len() > 1));
        if unmapped > 0 {
            context
                .console
                .note(&format!("neither can map {}; `phonc apply` says why", counted(unmapped, "word")));
        }
    }
    let printed = print_lines(lines);
    if difference.is_err() {
        let limit = context.settings.over_limit();
        context.console.error(&format!("unknown whether they are equivalent: the machines are {limit}"));
    }
    fail_after(printed, !matches!(difference, Ok(None)))
}

pub fn order(order: &Order, context: Context) -> Done {
    let loaded = context.load(&order.grammar)?;
    let (grammar, names) = (loaded.grammar("`order`")?, loaded.rule_names());
    let chosen =
        order.rules.iter().map(|name| loaded.find_rule(name)).collect::<Result<Vec<usize>, String>>()?;
    let wanted =
        |pair: [usize; 2]| pair.iter().filter(|rule| chosen.contains(rule)).count() >= chosen.len().min(2);
    let progress = |done, total| (context.settings.progress)("comparing rules", done, total);
    let pairs =
        interactions(grammar.rules(), &grammar.cascade, &wanted, context.settings.budget(), &progress);
    if order.json {
        return print(format!(
            "{:#}\n",
            json!({"pairs": pairs.iter().map(|pair| pair_json(pair, &names)).collect::<Value>()})
        ));
    }
    let rows = Interaction::rows(&pairs, &names);
    let mut lines =
        if rows.len() > 1 { [aligned(&rows, "  "), vec![String::new()]].concat() } else { Vec::new() };
    let commuting: Vec<&Interaction> = pairs.iter().filter(|pair| pair.commutes() == Some(true)).collect();
    lines.push(format!("pairs that commute: {} of {}", commuting.len(), pairs.len()));
    for group in commuting.chunk_by(|a, b| a.rules[0] == b.rules[0]) {
        let first = group[0].rules[0];
        let partners = match group.len() > 2 && group.len() == names.len() - first - 1 {
            true => "every later rule".to_string(),
            false => group
                .chunks(8)
                .map(|some| listed(some.iter().map(|pair| names[pair.rules[1]]), "and"))
                .collect::<Vec<_>>()
                .join(",\n    "),
        };
        lines.push(format!("  {} with {partners}", names[first]));
    }
    if pairs.iter().any(|pair| pair.commutes().is_none()) {
        context.console.note(&format!(
            "unknown: a rule is ambiguous in the other's place, or the pair is {}",
            context.settings.over_limit()
        ));
    }
    print_lines(lines)
}

fn pair_json(pair: &Interaction, names: &[&str]) -> Value {
    let relations = pair.evidence.iter().flatten().map(|evidence| {
        json!({"relation": evidence.relation.name(), "word": evidence.word, "output": evidence.outputs[0], "swapped": evidence.outputs[1]})
    });
    let commute = pair.commutes().map_or(json!("unknown"), Value::Bool);
    json!({"earlier": names[pair.rules[0]], "later": names[pair.rules[1]], "commute": commute, "relations": relations.collect::<Value>()})
}
