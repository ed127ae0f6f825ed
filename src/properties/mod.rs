//! Seeded property tests. Every engine and decision procedure is held to the reference interpreter.

mod algebra;
mod analysis;
mod definitions;
mod engines;
mod learning;
mod memory;
mod mutation;
mod notation;
mod papers;
mod random;
mod readers;
mod registers;
mod transcription;
mod verdicts;

use crate::compiler::Grammar;
use crate::fst::{Alphabet, Budget, Symbol, Word};
use crate::phonology::{Rule, Segments, reference};
use crate::runtime::{Engine, Layout, Mapper, Outcome};
use crate::settings::Settings;

const BUDGET: Budget = Budget::of_states(5_000);

fn load(source: &str) -> Grammar {
    Grammar::load(
        "test.phon",
        source.as_bytes(),
        &|_| Err(std::io::ErrorKind::NotFound.into()),
        &Settings::default(),
    )
}

/// Every word of at most `length` symbols, shortest first.
fn all_words(alphabet: &Alphabet, length: usize) -> Vec<Word> {
    let longer = |words: &Vec<Word>| {
        Some(
            words
                .iter()
                .flat_map(|word| alphabet.iter().map(move |next| [&word[..], &[next]].concat()))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![Word::new()]), longer).take(length + 1).flatten().collect()
}

fn interpret(rules: &[Rule], word: &[Symbol], segments: &mut Segments) -> Word {
    reference::derive(rules, word, usize::MAX, segments).expect("test words are short")
}

fn mapped(engine: Engine, text: &str) -> String {
    let mut outcome = Outcome::default();
    Mapper::new(engine, Layout::default()).map(text.as_bytes(), &mut outcome);
    String::from_utf8(outcome.text).unwrap()
}
