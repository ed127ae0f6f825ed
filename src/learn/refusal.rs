//! Why no machine was learned, and what to do about it.

use super::{Algorithm, Data, Options};
use crate::fst::{Symbol, TooLarge, Word};
use crate::text::listed;

#[derive(Clone, Debug)]
pub enum Refusal {
    /// No machine of the learner's form fits both examples. They are one example if the data
    /// simply has nothing to say about it. `thin` is a prefix on which more data may settle it.
    Clash {
        examples: [usize; 2],
        thin: Option<Word>,
    },
    TooLarge(TooLarge),
}

impl From<TooLarge> for Refusal {
    fn from(limit: TooLarge) -> Refusal {
        Refusal::TooLarge(limit)
    }
}

/// Short inputs that the learner relies on for this prefix, and that the data lacks.
fn missing_around(prefix: &[Symbol], data: &Data) -> Vec<Word> {
    let first_from = |word: &[Symbol]| {
        let at = data.examples.partition_point(|example| &example.input[..] < word);
        data.examples.get(at).map(|example| &example.input[..])
    };
    let itself = (first_from(prefix) != Some(prefix)).then(|| prefix.to_vec());
    let longer = data.alphabet.iter().map(|next| [prefix, &[next]].concat());
    let unseen = longer.filter(|word| first_from(word).is_none_or(|input| !input.starts_with(word)));
    itself.into_iter().chain(unseen.take(2)).collect()
}

fn to_add(examples: [usize; 2], thin: Option<&Word>, k: usize, data: &Data) -> Vec<Word> {
    let inputs = examples.map(|example| &data.examples[example].input[..]);
    let windows = inputs
        .into_iter()
        .flat_map(|input| (0..=input.len()).rev().map(move |end| &input[end.saturating_sub(k)..end]));
    let mut words = Vec::new();
    for word in
        thin.map(Vec::as_slice).into_iter().chain(windows).flat_map(|prefix| missing_around(prefix, data))
    {
        if words.len() < 5 && !words.contains(&word) {
            words.push(word);
        }
    }
    words
}

pub fn over_limit(limit: TooLarge, options: Options) -> String {
    format!("{} went {}, or use fewer pairs", options.algorithm.name(), (options.over_limit)(limit))
}

/// `refusals` holds one for each k that was tried. `plausible` is a k with which `--fill` would succeed.
pub fn explain(
    refusals: &[(usize, Refusal)],
    plausible: Option<usize>,
    data: &Data,
    options: Options,
) -> String {
    let (algorithm, class) = (options.algorithm, options.algorithm.class());
    let over_limit = match refusals.last() {
        Some((_, Refusal::TooLarge(limit))) => over_limit(*limit, options),
        _ => String::new(),
    };
    let clashes = refusals.iter().filter_map(|(k, refusal)| match refusal {
        Refusal::Clash { examples, thin } => Some((*k, *examples, thin.as_ref())),
        Refusal::TooLarge(_) => None,
    });
    let Some(widest) = clashes.clone().next_back() else { return over_limit };
    let (k, [first, second], thin) =
        clashes.clone().find(|clash| Some(clash.0) == plausible).unwrap_or(widest);
    let sought = match options.k {
        Some(_) => format!("{k}-{class} function"),
        None => format!("{class} function with k up to {}", widest.0),
    };
    let mut lines = vec![format!(
        "{} finds no {sought}, reading {}, that fits the data.",
        algorithm.name(),
        data.direction.reading()
    )];
    match first == second {
        true => lines.push(format!("With k = {k}, the shorter pairs do not account for this one:")),
        false => {
            lines.push(format!("With k = {k}, these pairs clash:\n  {}", data.show(&data.examples[first])))
        }
    }
    lines.push(format!("  {}", data.show(&data.examples[second])));
    let wanted = if options.fill { Vec::new() } else { to_add([first, second], thin, k, data) };
    let add = format!(
        "add the pairs for {}",
        listed(wanted.iter().map(|word| format!("`{}`", data.show_word(word))), "and")
    );
    let other = if algorithm == Algorithm::Oslfia { "islfla" } else { "oslfia" };
    let elsewhere = format!(
        "try a larger `-k`, `--direction {}`, `--algorithm {other}` or `--algorithm ostia`",
        data.direction.opposite().name()
    );
    lines.push(match (plausible == Some(k), wanted.is_empty()) {
        (true, false) => format!("The data fits k = {k}, but is insufficient: {add}, or let `--fill` guess what is missing."),
        (true, true) => format!("The data fits k = {k}, but is insufficient: add longer words, or let `--fill` guess what is missing."),
        (false, true) => format!("The data is not {k}-{class}: {elsewhere}."),
        (false, false) => format!("The data seems not to be {k}-{class}: {elsewhere}.\nIf it is only insufficient, {add}."),
    });
    if widest.0 < refusals[refusals.len() - 1].0 && plausible.is_none() {
        lines.push(format!("With k = {}, {over_limit}.", widest.0 + 1));
    }
    lines.join("\n")
}
