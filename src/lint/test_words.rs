//! The words of a small grammar's `test` lines, each with how far its output is from the expected form.

use crate::diagnostic::Suggestion;
use crate::fst::{Symbol, Word};
use crate::phonology::{Inventory, Modifier, Reach, Reader, Rule, Segments, parse, reference};
use crate::resolve::{Resolved, Test};
use crate::syntax::written_name;

/// The words are interpreted whenever a grammar is loaded, so only those of a textbook problem are.
const MOST_RULES: usize = 30;
const MOST_TESTS: usize = 100;
const LONGEST_WORD_BYTES: usize = 100;
const LONGEST_FORM: usize = 100;

pub struct TestWord {
    /// Its place among the grammar's tests.
    pub test: usize,
    /// The input, and then the form after each rule. Transparent marks are left out, here and in `expected`.
    pub forms: Vec<Word>,
    pub expected: Word,
    /// As it is printed.
    pub output: String,
    /// How many segments must be replaced, added or dropped to get the expected form.
    pub distance: usize,
}

pub struct TestWords {
    pub segments: Segments,
    pub words: Vec<TestWord>,
}

fn is_one_short_word(test: &Test) -> bool {
    let is_short = |text: &str| text.len() <= LONGEST_WORD_BYTES && !text.contains(char::is_whitespace);
    matches!(&test.expected[..], [expected] if is_short(&expected.text)) && is_short(&test.input.text)
}

/// Each text as a word, or `None` if it cannot be read.
fn read<'a>(
    texts: impl Iterator<Item = &'a str>,
    inventory: &Inventory,
    resolved: &Resolved,
    segments: &mut Segments,
) -> Vec<Option<Word>> {
    let mut reader = Reader::new(inventory, segments);
    let words: Vec<Option<Word>> = texts.map(|text| reader.word(text).ok()).collect();
    *segments = reader.segments.into_owned();
    match &resolved.syllables {
        Some(syllables) => words.into_iter().map(|word| parse::read(syllables, &word?, segments)).collect(),
        None => words,
    }
}

impl TestWords {
    /// `None` if the grammar has no such tests, is large, or has variants.
    pub fn of(resolved: &Resolved) -> Option<TestWords> {
        let numbered = resolved.tests.iter().enumerate().take(MOST_TESTS);
        let tests: Vec<(usize, &Test)> = numbered.filter(|(_, test)| is_one_short_word(test)).collect();
        let has_variants = resolved.rules.iter().any(|rule| rule.is(Modifier::Optional));
        if tests.is_empty() || resolved.rules.len() > MOST_RULES || has_variants {
            return None;
        }
        let mut segments = resolved.scope.segments.clone();
        let inputs = read(
            tests.iter().map(|(_, test)| &*test.input.text),
            &resolved.inventory,
            resolved,
            &mut segments,
        );
        let any_segment = Inventory::of_all(&segments).reaching(Reach::Open);
        let expected = read(
            tests.iter().map(|(_, test)| &*test.expected[0].text),
            &any_segment,
            resolved,
            &mut segments,
        );

        let mut all = TestWords { segments, words: Vec::new() };
        for ((&(test, _), input), expected) in tests.iter().zip(inputs).zip(expected) {
            if let Some((input, expected)) = input.zip(expected) {
                let word = all.derived(test, input, &expected, resolved)?;
                all.words.push(word);
            }
        }
        Some(all)
    }

    fn derived(
        &mut self,
        test: usize,
        mut form: Word,
        expected: &[Symbol],
        resolved: &Resolved,
    ) -> Option<TestWord> {
        let mut forms = vec![self.without_marks(&form)];
        for rule in &resolved.rules {
            form = reference::derive([rule], &form, LONGEST_FORM, &mut self.segments)?;
            forms.push(self.without_marks(&form));
        }
        let expected = self.without_marks(expected);
        let [found, wanted] = [&forms[forms.len() - 1], &expected]
            .map(|word| word.iter().map(|&segment| self.key(segment)).collect::<Vec<_>>());
        // The same letters may be cut into segments in two ways.
        let distance =
            if found.concat() == wanted.concat() { 0 } else { strsim::generic_levenshtein(&found, &wanted) };
        let output = match &resolved.syllables {
            Some(syllables) => self.segments.show(&parse::written(syllables, &form, &self.segments)),
            None => self.segments.show(&form),
        };
        Some(TestWord { test, forms, expected, output, distance })
    }

    fn without_marks(&self, word: &[Symbol]) -> Word {
        word.iter().copied().filter(|&segment| !self.segments.is_transparent(segment)).collect()
    }

    /// Equal for two spellings of one segment.
    pub fn key(&self, segment: Symbol) -> String {
        self.segments.script.key(self.segments.name(segment))
    }

    pub fn total_distance(&self) -> usize {
        self.words.iter().map(|word| word.distance).sum()
    }

    /// An `inventory` line of the segments in the tests, and of those that the rules look for by name.
    pub fn inventory(&self, resolved: &Resolved) -> Option<Suggestion> {
        // A test that was left out might hold further segments.
        if self.words.len() < resolved.tests.len() {
            return None;
        }
        let tested = self.words.iter().flat_map(|word| word.forms[0].iter().chain(&word.expected)).copied();
        let listing = self.listing(tested.chain(resolved.rules.iter().flat_map(Rule::sought)), resolved);
        Some(Suggestion { shown: format!("inventory {}", listing.shown), ..listing })
    }

    /// Adds the segments to the inventory.
    pub fn listing(&self, members: impl Iterator<Item = Symbol>, resolved: &Resolved) -> Suggestion {
        let segments = &self.segments;
        let mut members: Vec<Symbol> = members
            .map(|member| segments.plain(member))
            .filter(|&member| !segments.is_transparent(member))
            .collect();
        members.sort_unstable();
        members.dedup();
        let names: Vec<String> =
            members.into_iter().map(|member| written_name(segments.name(member))).collect();
        let shown = names.join(" ");
        Suggestion { patches: vec![resolved.scope.listing(&shown)], shown }
    }
}
