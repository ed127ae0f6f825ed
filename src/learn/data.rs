//! Training pairs, cut into segments.

use crate::fst::{Alphabet, Direction, Interner, Numbering, Symbol, Word, heap_bytes};
use crate::limits;
use crate::lower::Cascade;
use crate::phonology::{Inventory, Origin, Segments};
use crate::text::pairs::{Pair, spaced_parts};
use crate::text::{describe, grouped, is_invisible, nfc, nfd, shortened};
use unicode_segmentation::UnicodeSegmentation;

/// In reading order.
#[derive(Clone, Debug)]
pub struct Example {
    pub input: Word,
    pub output: Word,
    pub line: usize,
}

pub struct Data {
    /// Numbered in the order of their names, which is the learners' alphabetical order.
    pub segments: Segments,
    pub alphabet: Alphabet,
    /// Sorted by input, each input once.
    pub examples: Vec<Example>,
    pub direction: Direction,
}

fn graphemes(mut form: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let (first, bundle) =
            (form.graphemes(true).next()?, form.starts_with("[+") || form.starts_with("[-"));
        let end = bundle.then(|| form.find(']')).flatten().map_or(first.len(), |end| end + 1);
        let (head, rest) = form.split_at(end);
        form = rest;
        Some(head)
    })
}

/// The segments of the distinct pairs so far.
#[derive(Default)]
struct Totals([usize; 2]);

impl Totals {
    fn add(&mut self, words: [&Word; 2]) -> Result<(), String> {
        let sides = [("inputs", limits::TRAINING_INPUTS), ("outputs", limits::TRAINING_OUTPUTS)];
        for ((total, word), (side, limit)) in self.0.iter_mut().zip(words).zip(sides) {
            *total += word.len().max(1);
            if *total > limit {
                return Err(format!("the {side} have more than {} segments in all", grouped(limit)));
            }
        }
        Ok(())
    }
}

/// Cuts forms into segments, numbered as they are met.
struct Reader<'a> {
    /// A grammar's segments, with its inventory for inputs and all of them for outputs.
    grammar: Option<(&'a Segments, [Inventory; 2])>,
    spaced: bool,
    names: Numbering<String>,
}

impl Reader<'_> {
    fn read(&mut self, form: &str, side: usize) -> Result<Word, String> {
        if let Some(hidden) = form.chars().find(|&c| is_invisible(c)) {
            return Err(format!("`{}` holds {}; delete it", shortened(form), describe(hidden)));
        }
        let too_long = || {
            let (segments, bytes) = (grouped(limits::TRAINING_SEGMENTS), limits::NAME_BYTES);
            format!("a training word has at most {segments} segments, each of at most {bytes} bytes")
        };
        if form.len() > limits::TRAINING_SEGMENTS * 2 * limits::NAME_BYTES {
            return Err(too_long());
        }
        let names: Vec<String> = match &self.grammar {
            _ if self.spaced && (side == 1 || self.grammar.is_none()) => {
                spaced_parts(form).map(nfc).collect()
            }
            Some((segments, inventories)) => {
                let word = if self.spaced {
                    inventories[0].read_spaced(form, segments)
                } else {
                    inventories[side].cut(form, segments)
                };
                let word = word.map_err(|fault| {
                    use crate::render::unmapped::{in_one_line, misspelling};
                    format!("in `{}`, {}", shortened(form), in_one_line(misspelling(&fault.misspelling)))
                })?;
                word.iter().map(|&segment| nfc(segments.name(segment))).collect()
            }
            None => graphemes(&nfc(form)).map(str::to_string).collect(),
        };
        if names.len() > limits::TRAINING_SEGMENTS || names.iter().any(|name| name.len() > limits::NAME_BYTES)
        {
            return Err(too_long());
        }
        Ok(names.into_iter().map(|name| Symbol(self.names.number(name))).collect())
    }
}

impl Data {
    /// Segments are what stands between spaces if `spaced`; or else the grammar's; or else graphemes.
    pub fn new(
        pairs: impl Iterator<Item = Pair>,
        spaced: bool,
        grammar: Option<&Cascade>,
        direction: Direction,
    ) -> Result<Data, String> {
        let inventories = |cascade: &Cascade| {
            [cascade.inventory.clone(), Inventory::new(cascade.segments.iter().collect(), &cascade.segments)]
        };
        let mut reader = Reader {
            grammar: grammar.map(|cascade| (&cascade.segments, inventories(cascade))),
            spaced,
            names: Numbering::default(),
        };
        let (mut examples, mut seen, mut totals) = (Vec::new(), Interner::default(), Totals::default());
        for Pair { line, input, output } in pairs {
            // A corpus repeats its words, and only distinct pairs take room.
            if seen.count() > seen.intern([&input, "\n", &output].concat().as_bytes()) as usize {
                continue;
            }
            let mut read = |form, side| {
                reader
                    .read(form, side)
                    .map(|word| direction.orient(&word))
                    .map_err(|error| format!("line {line}: {error}"))
            };
            let (input, output) = (read(&input, 0)?, read(&output, 1)?);
            totals.add([&input, &output])?;
            if reader.names.count() > limits::SEGMENTS {
                return Err(crate::render::syntax::bound(crate::limits::Excess::Segments));
            }
            examples.push(Example { input, output, line });
        }
        drop(seen);
        examples.shrink_to_fit();
        let mut inputs: Word = examples.iter().flat_map(|example| &example.input).copied().collect();
        if let Some(Cascade { segments, inventory, .. }) = grammar {
            inputs.extend(
                inventory
                    .alphabet
                    .iter()
                    .map(|segment| Symbol(reader.names.number(nfc(segments.name(segment))))),
            );
        }
        if reader.names.count() > limits::SEGMENTS {
            return Err(crate::render::syntax::bound(crate::limits::Excess::Segments));
        }
        let (segments, numbers) =
            alphabetical(reader.names.values(), grammar.map(|cascade| &cascade.segments));
        for symbol in
            examples.iter_mut().flat_map(|e| e.input.iter_mut().chain(&mut e.output)).chain(&mut inputs)
        {
            *symbol = numbers[symbol.index()];
        }
        examples.sort_unstable_by(|a, b| (&a.input, a.line).cmp(&(&b.input, b.line)));
        examples.dedup_by(|later, earlier| later.input == earlier.input && later.output == earlier.output);
        Data { segments, alphabet: inputs.into_iter().collect(), examples, direction }.if_a_function()
    }

    fn if_a_function(self) -> Result<Data, String> {
        let clashes = self.examples.windows(2).filter(|pair| pair[0].input == pair[1].input);
        let shown: Vec<String> = clashes
            .take(10)
            .map(|pair| format!("\n  {}\n  {}", self.show(&pair[0]), self.show(&pair[1])))
            .collect();
        match shown.is_empty() {
            true => Ok(self),
            false => Err(format!(
                "one input has two outputs, so the data is not a function:{}\nkeep one line of each such pair",
                shown.concat()
            )),
        }
    }

    pub fn bytes(&self) -> usize {
        let words =
            self.examples.iter().map(|example| heap_bytes(&example.input) + heap_bytes(&example.output));
        size_of_val(&*self.examples) + words.sum::<usize>()
    }

    pub fn longest_input(&self) -> usize {
        self.examples.iter().map(|example| example.input.len()).max().unwrap_or(0)
    }

    pub fn show_word(&self, word: &[Symbol]) -> String {
        self.segments.show(&self.direction.orient(word))
    }

    pub fn show(&self, example: &Example) -> String {
        format!(
            "line {}: {} -> {}",
            example.line,
            self.show_word(&example.input),
            self.show_word(&example.output)
        )
    }

    /// Of `candidates`, the one whose features are nearest to those of `segment`.
    pub fn most_similar(&self, segment: Symbol, candidates: impl Iterator<Item = Symbol>) -> Option<Symbol> {
        let bundle = self.segments.bundle(segment)?;
        let distances = candidates
            .filter_map(|other| Some((self.segments.bundle(other)?.differences(bundle).count(), other)));
        distances.min().map(|nearest| nearest.1)
    }
}

/// The segments in the order of their names, and the new number of each name.
fn alphabetical(names: &[String], grammar: Option<&Segments>) -> (Segments, Word) {
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by_cached_key(|&index| nfd(&names[index]));
    let mut segments = Segments::default();
    segments.features = grammar.map(|known| known.features.clone()).unwrap_or_default();
    let mut numbers = vec![Symbol(0); names.len()];
    for index in order {
        let declared = grammar.and_then(|known| {
            known.find(&names[index]).map(|segment| (known.name(segment), known.bundle(segment)))
        });
        let (name, bundle) = declared.unwrap_or((&names[index], None));
        numbers[index] = segments.add(name, bundle, Origin::Declared);
    }
    (segments, numbers)
}
