//! A grammar's `test` lines.

use crate::analysis::Boundaries;
use crate::compiler::{Derivation, Grammar};
use crate::fst::Word;
use crate::limits;
use crate::phonology::Spellings;
use crate::resolve::Test;
use crate::runtime::{BETWEEN, CUT, End, Engine, Layout, Mapper, UNMAPPED, Variants, fits_in_text};
use crate::text::Slip;
use std::ops::Range;

/// How much of a failed test is shown: its output beyond the expected length, its variants beyond the
/// expected number, and its derivations.
const SHOWN_BYTES: usize = 10_000;
const SHOWN_VARIANTS: usize = 6;
const SHOWN_WORDS: usize = 12;

/// Normalisation makes a text at most this many times longer.
const GROWTH: usize = 4;

pub struct FailedTest<'a> {
    pub test: &'a Test,
    pub outputs: Variants<String>,
    /// The same, with unnamed segments shown briefly.
    pub brief: Vec<String>,
    pub derivations: Vec<Derivation>,
    pub slip: Option<Slip>,
}

struct Tester<'a> {
    engine: Engine<'a>,
    mapper: Mapper<'a>,
    spellings: Spellings<'a>,
    boundaries: Boundaries<'a>,
}

impl<'a> Tester<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let engine = Engine { by_stages: grammar.stopped.is_none(), ..grammar.interpreter() };
        Tester {
            engine,
            mapper: Mapper::new(engine, Layout::default()),
            spellings: Spellings::new(&grammar.cascade.segments),
            boundaries: Boundaries::new(engine),
        }
    }

    /// Where its words or phrases are. A test without any is about the empty word.
    fn places(&self, text: &str) -> Vec<Range<usize>> {
        let mut places: Vec<_> = self.mapper.words(text.as_bytes(), 0..text.len()).collect();
        places.extend(places.is_empty().then_some(0..0));
        places
    }

    fn derivations(&mut self, written: &str) -> Vec<Derivation> {
        let derived = self.mapper.read(written.as_bytes()).ok().and_then(|word| {
            Derivation::of_variants(
                self.engine.route(&word),
                &word,
                Layout { variants: SHOWN_VARIANTS, ..Layout::default() },
                self.mapper.segments(),
            )
            .ok()
        });
        derived.map_or_else(|| vec![Derivation::failed(written.to_string())], |variants| variants.forms)
    }

    /// Each in full, and briefly.
    fn variants(&mut self, written: &str, most: usize) -> Option<Variants<[String; 2]>> {
        let (word, segments) = (self.mapper.read(written.as_bytes()).ok()?, self.mapper.segments());
        let found = self
            .engine
            .variants(self.engine.route(&word), &word, [most, limits::WORD_SEGMENTS], segments)
            .ok()?;
        found.forms.iter().try_for_each(|form| fits_in_text(form, segments)).ok()?;
        Some(found.map(|form: Word| [segments.spell(&form), segments.briefly(&form)]))
    }

    /// The first `most` ways to put a variant in the place of each word. They are cut at about `longest` bytes.
    fn outputs(&mut self, text: &str, most: usize, longest: usize) -> Variants<[String; 2]> {
        let (mut all, mut copied) =
            (Variants { forms: vec![[String::new(), String::new()]], end: End::Complete }, 0);
        for place in self.places(text) {
            let unmapped = || Variants { forms: vec![[UNMAPPED; 2].map(str::to_string)], end: End::Complete };
            let own = self.variants(&text[place.clone()], most).unwrap_or_else(unmapped);
            let between = &text[std::mem::replace(&mut copied, place.end)..place.start];
            if own.end != End::Complete || all.forms.len() * own.forms.len() > most {
                all.end = if own.end == End::Complete { End::Cut } else { own.end };
            }
            let starts = std::mem::take(&mut all.forms);
            let copies = starts.into_iter().flat_map(|start| std::iter::repeat_n(start, own.forms.len()));
            for (mut whole, end) in copies.zip(own.forms.iter().cycle()).take(most) {
                whole.iter_mut().zip(end).for_each(|(whole, end)| whole.extend([between, end]));
                all.forms.push(whole);
            }
            if all.forms.iter().any(|[whole, _]| whole.len() > longest) {
                let too_long = all.forms.iter_mut().flatten().filter(|form| form.len() > longest);
                too_long.for_each(|form| form.replace_range(form.floor_char_boundary(longest).., CUT));
                return all;
            }
        }
        all.forms.iter_mut().flatten().for_each(|form| form.push_str(&text[copied..]));
        all
    }

    fn ignore_boundaries_missing_from(&mut self, expected: &str) {
        let left_out = self.boundaries.left_out_of([expected], &self.spellings);
        self.spellings.ignore(left_out);
    }

    /// Whether each expected form is an output, and each output is expected.
    fn are_the_same(&mut self, expected: &[&str], outputs: &[String]) -> bool {
        let mut is_expected = vec![false; outputs.len()];
        for form in expected {
            self.ignore_boundaries_missing_from(form);
            let mut is_given = false;
            for (place, output) in outputs.iter().enumerate() {
                if self.has_same_words(form, output) {
                    is_given = true;
                    is_expected[place] = true;
                }
            }
            if !is_given {
                return false;
            }
        }
        !is_expected.contains(&false)
    }

    fn has_same_words(&self, expected: &str, output: &str) -> bool {
        // A boundary such as `|` may stand alone between spaces, so it goes before the words are counted.
        let output = self.spellings.as_compared(output);
        let expected_words = expected.split_whitespace();
        let output_words = output.split_whitespace();
        expected_words.clone().count() == output_words.clone().count()
            && expected_words.zip(output_words).all(|(wanted, word)| self.spellings.are_alike(wanted, word))
    }

    fn run<'t>(&mut self, test: &'t Test) -> Option<FailedTest<'t>> {
        let text = &test.input.text;
        let mut expected: Vec<&str> = test.expected.iter().map(|name| name.text.as_str()).collect();
        // Variants may stand in one pair of quotes, as `apply` writes them.
        if self.engine.has_variants()
            && self.engine.cascade.segments.names().all(|(name, _)| !name.contains(BETWEEN))
        {
            expected = expected.iter().flat_map(|form| form.split(BETWEEN)).collect();
        }
        expected.iter_mut().filter(|form| **form == "∅").for_each(|form| *form = "");
        let longest =
            GROWTH * expected.iter().map(|form| form.len()).max().unwrap_or(0) + text.len() + SHOWN_BYTES;
        let Variants { forms, end } = self.outputs(text, expected.len() + SHOWN_VARIANTS, longest);
        let (outputs, brief): (Vec<String>, Vec<String>) =
            forms.into_iter().map(<(String, String)>::from).unzip();
        if end == End::Complete && self.are_the_same(&expected, &outputs) {
            return None;
        }
        let slip = match &outputs[..] {
            [only] => {
                self.ignore_boundaries_missing_from(expected[0]);
                let script = self.engine.cascade.segments.script;
                Slip::between(expected[0], &self.spellings.as_compared(only), script)
            }
            _ => None,
        };
        let places = self.places(text).into_iter();
        let derivations = places.flat_map(|place| self.derivations(&text[place])).take(SHOWN_WORDS).collect();
        Some(FailedTest { test, outputs: Variants { forms: outputs, end }, brief, derivations, slip })
    }
}

/// The tests are run as the failures are asked for, and while `goes_on` holds.
pub fn failed_tests(grammar: &Grammar, goes_on: impl Fn() -> bool) -> impl Iterator<Item = FailedTest<'_>> {
    let mut tester = Tester::new(grammar);
    grammar.resolved.tests.iter().take_while(move |_| goes_on()).filter_map(move |test| tester.run(test))
}

pub struct TestedWord<'a> {
    pub derivation: Derivation,
    /// Its test, if that fails.
    pub unmet: Option<&'a Test>,
}

/// Every word of every test, or its first variants, derived as they are asked for.
pub fn tested_words(grammar: &Grammar) -> impl Iterator<Item = TestedWord<'_>> {
    let (mut judge, mut tester) = (Tester::new(grammar), Tester::new(grammar));
    let words = grammar.resolved.tests.iter().flat_map(move |test| {
        let unmet = judge.run(test).map(|_| test);
        judge.places(&test.input.text).into_iter().map(move |place| (&test.input.text[place], unmet))
    });
    words.flat_map(move |(word, unmet)| {
        tester.derivations(word).into_iter().map(move |derivation| TestedWord { derivation, unmet })
    })
}
