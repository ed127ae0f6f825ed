//! Seeded property tests. Every engine and decision procedure is held to the reference interpreter.

mod advice;
mod algebra;
mod analysis;
mod carriers;
mod definitions;
mod engines;
mod layout;
mod learning;
mod memory;
mod mutation;
mod notation;
mod papers;
mod plain_text;
mod prosody;
mod random;
mod readers;
mod registers;
mod stagewise;
mod tiers;
mod transcription;
mod verdicts;

use crate::compiler::Grammar;
use crate::fst::{Alphabet, Budget, Nft, StateId, Symbol, Transducer, Word};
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

/// Maps just one word.
fn constant(word: &Word, output: &Word) -> Transducer {
    let mut machine = Transducer::new(word.iter().copied().collect());
    (0..)
        .zip(word)
        .for_each(|(read, &symbol)| machine.set_arc(StateId(read), symbol, &[], StateId(read + 1)));
    machine.set_final(StateId(word.len() as u32), output);
    machine
}

/// Whether the machine has just one path for the word, and that writes `output`.
fn maps_once(nft: &Nft, word: &Word, output: &Word) -> bool {
    let paths = Nft::from_transducer(&constant(word, word)).compose(nft, BUDGET).unwrap();
    (paths.state_count(), paths.arc_count()) == (word.len() + 1, word.len())
        && paths.shortest_difference(&Nft::from_transducer(&constant(word, output)), BUDGET) == Ok(None)
}
