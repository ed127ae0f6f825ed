//! Small samples, for the tests beside each learner.

use super::Data;
use super::prefix_tree::PrefixTree;
use super::refusal::Refusal;
use crate::fst::testing::{BUDGET, table_named};
use crate::fst::{Budget, Direction, Transducer};
use crate::text::pairs::Pair;

/// Every word of at most `length` of the `letters`, with what `function` makes of it.
pub fn data(letters: &str, length: usize, function: impl Fn(&str) -> String) -> Data {
    let longer = |words: &Vec<String>| {
        Some(words.iter().flat_map(|word| letters.chars().map(move |next| format!("{word}{next}"))).collect())
    };
    let words = std::iter::successors(Some(vec![String::new()]), longer).take(length + 1).flatten();
    let pairs = words.enumerate().map(|(line, input)| Pair { line, output: function(&input), input });
    Data::new(pairs, false, None, Direction::Left).unwrap()
}

pub fn devoicing() -> Data {
    data("ad", 3, |word| word.strip_suffix('d').map_or(word.to_string(), |stem| format!("{stem}t")))
}

/// The table of the machine, as the learner leaves it.
pub fn learned(
    data: &Data,
    learner: impl Fn(PrefixTree, &Data, Budget) -> Result<Transducer, Refusal>,
) -> Result<String, Refusal> {
    let machine = learner(PrefixTree::new(data, BUDGET)?, data, BUDGET)?;
    Ok(table_named(&machine, |word| data.segments.spell(word)))
}

/// The inputs of the two pairs.
pub fn clash(refusal: Refusal, data: &Data) -> [String; 2] {
    let Refusal::Clash { examples, .. } = refusal else { panic!("{refusal:?}") };
    examples.map(|example| data.show_word(&data.examples[example].input))
}
