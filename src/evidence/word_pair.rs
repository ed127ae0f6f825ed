//! Two words side by side with their outputs, confirmed by the reference interpreter.

use super::{Domain, Subject};
use crate::analysis::{Disagreement, confirm};
use crate::classify::Witness;
use crate::diagnostic::Example;
use crate::fst::{Direction, Link, Symbol, Transducer, Word, align, common_prefix, edit_cost};
use crate::lower::Stage;
use crate::phonology::Inventory;

/// What each of the two words has in one place; `None` where only the other has a segment.
pub type Cells = [Option<String>; 2];

#[derive(Clone, Debug)]
pub struct WordPair {
    pub examples: [Example; 2],
    pub inputs: Vec<Cells>,
    pub outputs: Vec<Cells>,
}

/// Two words that differ at one end, and fare differently at the other.
#[derive(Clone, Debug)]
pub struct Distance {
    pub words: WordPair,
    /// The segments between, which can be repeated without bound.
    pub stretch: String,
}

impl Subject<'_> {
    /// `None` without a witness, or if it is too long to show.
    pub fn distance(&self, witness: Option<Witness>) -> Result<Option<Distance>, Disagreement> {
        let Some(witness) = witness else { return Ok(None) };
        let stretch = self.cascade.segments.spaced(&witness.stretch());
        Ok(self.side_by_side(&witness.words())?.map(|words| Distance { words, stretch }))
    }

    /// `None` if an output is too long to show.
    pub(super) fn side_by_side(&self, words: &[Word; 2]) -> Result<Option<WordPair>, Disagreement> {
        let segments = &self.cascade.segments;
        let words = &words
            .each_ref()
            .map(|word| if self.writing().is_some() { self.cascade.settled(word) } else { word.clone() });
        let [Some(first), Some(second)] = words.each_ref().map(|word| self.apply(word)) else {
            return Ok(None);
        };
        let outputs = [first, second];
        for (word, output) in words.iter().zip(&outputs) {
            confirm(self.rules.iter().copied(), word, output, segments)?;
        }
        let [start, end] =
            Direction::BOTH.map(|side| common_prefix(&side.orient(&words[0]), &side.orient(&words[1])));
        let alike_end = if start > end { Direction::Left } else { Direction::Right };
        let columns = lined_up(words, alike_end);
        Ok(Some(WordPair {
            examples: [0, 1].map(|side| self.example(&words[side], &outputs[side])),
            inputs: self.cells(&columns, words.each_ref().map(singles)),
            outputs: self.output_columns(words, &outputs, &columns, alike_end),
        }))
    }

    /// The input has spaces between its segments if it would be cut otherwise.
    pub(super) fn example(&self, word: &[Symbol], output: &[Symbol]) -> Example {
        let segments = &self.cascade.segments;
        let (typed, written) = match self.writing() {
            Some(_) => (self.cascade.as_typed(word), self.cascade.syllabified(output)),
            None => (word.to_vec(), output.to_vec()),
        };
        let is_readable =
            Inventory::new(self.alphabet.clone(), segments).try_cut(&segments.spell(word)).as_deref()
                == Some(word);
        Example { input: segments.written(&typed, !is_readable), output: segments.spell(&written) }
    }

    /// The two outputs, column by column. Each stands in the order of the input's `columns`, unless
    /// a machine holds output back, as a learned one may; then they are simply lined up.
    fn output_columns(
        &self,
        words: &[Word; 2],
        outputs: &[Word; 2],
        columns: &[Link],
        alike_end: Direction,
    ) -> Vec<Cells> {
        let holds_back = |machine: &Transducer| {
            machine.states().any(|state| machine.final_output(state).is_some_and(|last| !last.is_empty()))
        };
        let in_place = words.iter().all(|word| !word.is_empty())
            && (self.grammar.is_some()
                || !self
                    .stages
                    .iter()
                    .any(|stage| matches!(stage.mechanism.passes(), [only] if holds_back(&only.machine))));
        let Some((first, second)) = self.fates(&words[0]).zip(self.fates(&words[1])).filter(|_| in_place)
        else {
            return self.cells(&lined_up(outputs, alike_end), outputs.each_ref().map(singles));
        };
        self.cells(columns, [first, second])
    }

    /// What gives the words their dots and stress marks, if they are real words with syllables.
    fn writing(&self) -> Option<&Stage> {
        self.cascade.frame.as_ref().filter(|_| self.domain == Some(Domain::Words)).map(|frame| &frame.writing)
    }

    /// What one segment has become, as a table shows it.
    pub(super) fn cell(&self, fate: &[Symbol]) -> String {
        let segments = &self.cascade.segments;
        match fate {
            [] => segments.show(fate),
            _ => fate.iter().map(|&segment| segments.label(segment)).collect(),
        }
    }

    /// Each word's `parts` in turn, in the columns in which it has a segment.
    fn cells(&self, columns: &[Link], parts: [Vec<Word>; 2]) -> Vec<Cells> {
        let written = |parts: Vec<Word>| {
            self.writing().and_then(|stage| stage.mechanism.apply_in_parts(parts.clone())).unwrap_or(parts)
        };
        let mut parts = parts.map(|parts| written(parts).into_iter());
        let mut cell = |side: usize, read: Option<Symbol>| {
            read.and_then(|_| parts[side].next()).map(|part| self.cell(&part))
        };
        columns.iter().map(|&(a, b)| [cell(0, a), cell(1, b)]).collect()
    }
}

fn singles(word: &Word) -> Vec<Word> {
    word.iter().map(|&segment| vec![segment]).collect()
}

/// Equal lengths are compared place by place. Otherwise gaps go where they cost least, and as far
/// as they can from the end at which the inputs are alike.
fn lined_up([a, b]: &[Word; 2], alike_end: Direction) -> Vec<Link> {
    const MOST_ALIGNED_CELLS: usize = 1_000_000;
    if a.len() == b.len() || a.len().saturating_mul(b.len()) > MOST_ALIGNED_CELLS {
        let [a, b] = [a, b].map(|word| alike_end.orient(word));
        let places = (0..a.len().max(b.len())).map(|at| (a.get(at).copied(), b.get(at).copied()));
        return alike_end.orient(&places.collect::<Vec<Link>>());
    }
    let reading = alike_end.opposite();
    reading.orient(&align(&reading.orient(a), &reading.orient(b), edit_cost))
}
