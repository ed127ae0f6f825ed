//! Why no machine was learned, and what to do about it.

use super::prefix_tree::PrefixTree;
use super::{Algorithm, Data, Options};
use crate::fst::{Symbol, TooLarge, Word};
use crate::text::{grouped, listed};

#[derive(Clone, Debug)]
pub enum Refusal {
    /// No machine of the learner's form fits both examples. They are one example if the data
    /// simply has nothing to say about it. `thin` is a prefix on which more data may settle it.
    Clash {
        examples: [usize; 2],
        thin: Option<Word>,
    },
    TooLarge,
}

impl From<TooLarge> for Refusal {
    fn from(_: TooLarge) -> Refusal {
        Refusal::TooLarge
    }
}

/// Short inputs that the learner relies on for this prefix, and that the data lacks.
fn missing_around(prefix: &[Symbol], data: &Data, tree: &PrefixTree) -> Vec<Word> {
    let node = tree.find(prefix);
    let itself = node.is_none_or(|node| node.last.is_none()).then(|| prefix.to_vec());
    let longer = data.alphabet.iter().filter(|&next| node.is_none_or(|node| node.edge(next).is_none()));
    itself.into_iter().chain(longer.take(2).map(|next| [prefix, &[next]].concat())).collect()
}

fn to_add(examples: [usize; 2], thin: Option<&Word>, k: usize, data: &Data, tree: &PrefixTree) -> Vec<Word> {
    let inputs = examples.map(|example| &data.examples[example].input[..]);
    let windows = inputs
        .into_iter()
        .flat_map(|input| (0..=input.len()).rev().map(move |end| &input[end.saturating_sub(k)..end]));
    let mut words = Vec::new();
    for word in thin
        .map(Vec::as_slice)
        .into_iter()
        .chain(windows)
        .flat_map(|prefix| missing_around(prefix, data, tree))
    {
        if words.len() < 5 && !words.contains(&word) {
            words.push(word);
        }
    }
    words
}

/// `refusals` holds one for each k that was tried.
pub fn explain(refusals: &[(usize, Refusal)], data: &Data, tree: &PrefixTree, options: Options) -> String {
    let Options { algorithm, budget, .. } = options;
    let clashes: Vec<_> = refusals
        .iter()
        .filter_map(|(k, refusal)| match refusal {
            Refusal::Clash { examples, thin } => Some((
                *k,
                *examples,
                if options.fill { Vec::new() } else { to_add(*examples, thin.as_ref(), *k, data, tree) },
            )),
            Refusal::TooLarge => None,
        })
        .collect();
    let over_limit = format!(
        "{} went over the limit of {} states and the work that goes with them; raise `--max-states`, or use fewer pairs",
        algorithm.name(),
        grouped(budget.states)
    );
    // The first k whose failure could be due to gaps is the likeliest to be the right one.
    let Some((k, [first, second], wanted)) =
        clashes.iter().find(|clash| !clash.2.is_empty()).or(clashes.last())
    else {
        return over_limit;
    };
    let (class, reading) = (algorithm.class(), data.direction.reading());
    let mut text = match options.k {
        Some(_) => format!(
            "{} finds no {k}-{class} function, reading {reading}, that fits the data.",
            algorithm.name()
        ),
        None => format!(
            "{} finds no {class} function with k up to {}, reading {reading}, that fits the data.",
            algorithm.name(),
            clashes.len()
        ),
    };
    text += &match first == second {
        true => format!("\nWith k = {k}, the shorter pairs do not account for this one:"),
        false => format!("\nWith k = {k}, these pairs clash:\n  {}", data.show(&data.examples[*first])),
    };
    text += &format!("\n  {}\n", data.show(&data.examples[*second]));
    let other = if algorithm == Algorithm::Oslfia { "islfla" } else { "oslfia" };
    let elsewhere = format!(
        "try a larger `-k`, `--direction {}`, `--algorithm {other}` or `--algorithm ostia`",
        data.direction.opposite().name()
    );
    text += &match wanted.is_empty() {
        true => format!("The data is not {k}-{class}: {elsewhere}."),
        false => format!(
            "The data may be insufficient: add the pairs for {}, or let `--fill` guess what is missing.\nIf it is not {k}-{class}, {elsewhere}.",
            listed(wanted.iter().map(|word| format!("`{}`", data.show_word(word))), "and")
        ),
    };
    if clashes.len() < refusals.len() {
        text += &format!("\nWith k = {}, {over_limit}.", refusals.len());
    }
    text
}
