//! A grammar's `test` lines.

use crate::compiler::{Derivation, Grammar};
use crate::fst::Word;
use crate::phonology::Spellings;
use crate::resolve::Test;
use crate::runtime::UNMAPPED;
use crate::text::Slip;

/// How much of a failed test is shown: its output beyond the expected length, and its derivations.
const SHOWN_BYTES: usize = 10_000;
const SHOWN_WORDS: usize = 12;

/// Normalisation makes a text at most this many times longer.
const GROWTH: usize = 4;

pub struct FailedTest<'a> {
    pub test: &'a Test,
    pub output: String,
    /// The same, with unnamed segments shown briefly.
    pub brief: String,
    pub derivations: Vec<Derivation>,
    pub slip: Option<Slip>,
}

fn derive(grammar: &Grammar, word: &Word) -> Derivation {
    let cascade = &grammar.cascade;
    let derived = match grammar.stopped.is_none() && cascade.inventory.alphabet.covers(word) {
        true => Derivation::compiled(cascade, word, false),
        false => Derivation::interpreted(grammar.rules(), word, &mut cascade.segments.clone(), false),
    };
    derived.unwrap_or_else(|_| Derivation::failed(cascade.segments.spell(word)))
}

fn run_test<'a>(grammar: &Grammar, test: &'a Test, spellings: &Spellings) -> Option<FailedTest<'a>> {
    let longest = GROWTH * test.expected.text.len() + SHOWN_BYTES;
    let (mut derivations, mut output) = (Vec::new(), String::new());
    for (index, word) in test.words.iter().enumerate() {
        let derivation = derive(grammar, word);
        output.extend([if index > 0 { " " } else { "" }, derivation.output.as_deref().unwrap_or(UNMAPPED)]);
        if output.len() > longest + index {
            output.replace_range(output.floor_char_boundary(longest).., "…");
            break;
        }
        derivations.extend((index < SHOWN_WORDS).then_some(derivation));
    }
    let expected = if test.expected.text == "∅" { "" } else { &test.expected.text };
    let (words, wanted) = (output.split_whitespace(), expected.split_whitespace());
    if words.clone().count() == wanted.clone().count()
        && wanted.zip(words).all(|(wanted, word)| spellings.are_alike(wanted, word))
    {
        return None;
    }
    let brief = match derivations.iter().map(Derivation::brief_output).collect::<Option<Vec<_>>>() {
        Some(words) if words.len() == test.words.len() => words.join(" "),
        _ => output.clone(),
    };
    let slip = Slip::between(expected, &output, grammar.cascade.segments.script);
    Some(FailedTest { test, output, brief, derivations, slip })
}

/// The tests are run as the failures are asked for, and while `goes_on` holds.
pub fn failed_tests(grammar: &Grammar, goes_on: impl Fn() -> bool) -> impl Iterator<Item = FailedTest<'_>> {
    let spellings = Spellings::new(&grammar.cascade.segments);
    grammar
        .resolved
        .tests
        .iter()
        .take_while(move |_| goes_on())
        .filter_map(move |test| run_test(grammar, test, &spellings))
}

pub struct TestedWord<'a> {
    pub derivation: Derivation,
    /// What its test expects, if that fails.
    pub unmet: Option<&'a str>,
}

/// Every word of every test, derived as it is asked for.
pub fn tested_words(grammar: &Grammar) -> impl Iterator<Item = TestedWord<'_>> {
    let spellings = Spellings::new(&grammar.cascade.segments);
    grammar.resolved.tests.iter().flat_map(move |test| {
        let unmet = run_test(grammar, test, &spellings).map(|_| test.expected.text.as_str());
        test.words.iter().map(move |word| TestedWord { derivation: derive(grammar, word), unmet })
    })
}
