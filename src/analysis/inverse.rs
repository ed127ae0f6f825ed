//! The underlying forms of a surface form.

use super::captures::Sources;
use super::chain::Chain;
use super::sample::Sample;
use crate::fst::{Budget, ClassNft, Nft, Symbol, TooLarge, Word, WordSet};
use crate::lower::{Cascade, Stage, composed};
use crate::runtime::{letters, speller, typeable};
use std::sync::OnceLock;

/// The words that lead the search, if it must be narrowed.
const SAMPLE_WORDS: usize = 2_000;
/// Where the search is narrowed and a pattern stands for no more words than this, they are all mapped forwards.
const FEW_WORDS: usize = 30_000;

pub struct Inverse<'a> {
    cascade: &'a Cascade,
    chain: Chain<'a>,
    /// From what the last rule writes to letters: with the dots between syllables, and without.
    spellers: Result<[ClassNft; 2], TooLarge>,
    /// Where there are syllables, copies the words whose stress is as it is read.
    settled: Result<Option<ClassNft>, TooLarge>,
    /// What every form must be like.
    pattern: Option<WordSet>,
    /// All the words of that pattern, if they are few.
    listed: OnceLock<Option<Sample>>,
    /// What is left beside the machines.
    budget: Budget<'a>,
}

pub struct Preimage {
    /// Shortest first.
    pub words: Vec<Word>,
    /// `None` if there are infinitely many.
    pub count: Option<u128>,
    /// If a limit was hit, then there may be others, and shorter ones.
    pub cut: Option<TooLarge>,
}

impl<'a> Inverse<'a> {
    pub fn new(cascade: &'a Cascade, pattern: Option<WordSet>, budget: Budget<'a>) -> Self {
        let mut chain = Chain::new(&cascade.stages, &cascade.inventory.alphabet, SAMPLE_WORDS, budget);
        if let Some(pattern) = pattern.as_ref().filter(|pattern| !pattern.is_empty()) {
            chain = chain.sampling(pattern.clone());
        }
        let spelling = |left_out: Option<Symbol>| {
            let writing = composed(cascade.frame.iter().map(|frame| &frame.writing), &chain.written, budget)?;
            let letters = Nft::from_transducer(&speller(
                &writing.output_alphabet(),
                left_out.as_slice(),
                &cascade.segments,
            ));
            ClassNft::of(&writing.compose(&letters, budget)?, budget)
        };
        let spellers = spelling(None).and_then(|dotted| Ok([dotted, spelling(cascade.dot())?]));
        let settled = |stage: &Stage| {
            ClassNft::of(&stage.nft(&cascade.inventory.alphabet, budget)?.where_copied(), budget)
        };
        let settled = cascade.settling().map(settled).transpose();
        Inverse {
            cascade,
            budget: budget.beside(chain.bytes()),
            chain,
            spellers,
            settled,
            pattern,
            listed: OnceLock::new(),
        }
    }

    pub fn has_pattern(&self) -> bool {
        self.pattern.is_some()
    }

    pub fn sources(&self, surface: &str, limit: usize) -> Result<Preimage, TooLarge> {
        let (Cascade { inventory, segments, .. }, budget) = (self.cascade, self.budget);
        let outputs = WordSet::of_words(&[letters(surface)], budget)?.preimage(
            &self.spellers.as_ref().map_err(|limit| *limit)?[usize::from(!surface.contains('.'))],
            budget,
        )?;
        // A long word needs a state for each of its segments, and a few for each guess about them.
        const STATES_PER_SEGMENT: usize = 4;
        let width = self.chain.width(budget).max(STATES_PER_SEGMENT * outputs.state_count());
        let Sources { mut set, cut } = match self.listed.get().and_then(Option::as_ref) {
            Some(listed) => among(listed, &outputs, budget)?,
            None => match self.chain.sources(outputs.clone(), self.chain.stage_count(), width, budget) {
                Ok(whole @ Sources { cut: None, .. }) => whole,
                part => self.listed().map_or(part, |listed| among(listed, &outputs, budget))?,
            },
        };
        if let Some(settled) = self.settled.as_ref().map_err(|limit| *limit)? {
            set = set.preimage(settled, budget)?;
        }
        if let Some(dot) = self.cascade.dot().filter(|_| self.cascade.keeps_dots()) {
            set = set.intersection(&dotted_between_segments(dot, self.cascade, budget)?, budget)?;
        }
        if let Some(pattern) = &self.pattern {
            set = set.intersection(pattern, budget)?;
        }
        let filter = typeable(&set.symbols().collect(), &inventory.alphabet, segments, budget)?;
        let set = set.preimage(
            &ClassNft::of(&Nft::from_transducer(&filter), budget)?,
            budget.beside(set.bytes() + 3 * filter.bytes()),
        )?;
        Ok(Preimage { words: set.first_words(limit, budget)?, count: set.count(), cut })
    }

    fn listed(&self) -> Option<&Sample> {
        let list = || {
            (!self.cascade.has_variants()).then_some(())?;
            let pattern = self
                .pattern
                .as_ref()
                .filter(|pattern| pattern.count().is_some_and(|count| count <= FEW_WORDS as u128))?;
            let words = pattern.first_words(FEW_WORDS, self.budget).ok()?;
            let count = words.len();
            Some(self.chain.carry(words)).filter(|listed| listed.pairs().count() == count)
        };
        self.listed.get_or_init(list).as_ref()
    }
}

fn among(listed: &Sample, outputs: &WordSet, budget: Budget) -> Result<Sources, TooLarge> {
    let words: Vec<Word> =
        listed.pairs().filter(|pair| outputs.contains(pair.1)).map(|pair| pair.0.to_vec()).collect();
    Ok(Sources { set: WordSet::of_words(&words, budget)?, cut: None })
}

/// The words in which each dot directly precedes a segment, and follows another. Further dots would change nothing.
fn dotted_between_segments(dot: Symbol, cascade: &Cascade, budget: Budget) -> Result<WordSet, TooLarge> {
    #[derive(Clone, Copy, PartialEq, Eq, Hash)]
    enum After {
        Start,
        Segment,
        Dot,
    }
    let segments = &cascade.segments;
    let step = |&after: &After, symbol: Symbol| match after {
        After::Segment if symbol == dot => Some(After::Dot),
        _ if !segments.is_transparent(symbol) => Some(After::Segment),
        _ if symbol == dot || after == After::Dot => None,
        _ if Some(symbol) == segments.word_space() => Some(After::Start),
        _ => Some(after),
    };
    let (marks, letters): (Word, Word) =
        cascade.inventory.alphabet.iter().partition(|&symbol| segments.is_transparent(symbol));
    let mut groups: Vec<Word> = marks.into_iter().map(|mark| vec![mark]).collect();
    if !letters.is_empty() {
        groups.push(letters);
    }
    WordSet::explored(&groups, After::Start, step, |&after| after != After::Dot, budget)
}
