//! A cascade stage by stage, for questions that need no machine for the whole.
//!
//! **Idea.** A regular set of words is carried back through one stage at a time, so only the set need fit in memory.
//! Over hundreds of rules even the sources of one word can outgrow it. The set is then narrowed to a part, led by
//! sample words that were carried forwards, and so show what can reach each stage. Every word that arrives at the
//! start is a true source, but nothing follows from the absence of one.

use super::captures::Sources;
use super::link::Link;
use super::sample::Sample;
use crate::fst::{Alphabet, Budget, TooLarge, Word, WordSet};
use crate::lower::Stage;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};

/// A set is narrowed to this share of the width, in thirds, so that it has room to grow again.
const KEPT_THIRDS: usize = 2;
/// One stage may blow a set up this many times beyond the width, before the set is narrowed and tried again.
const SURGE: usize = 40;
const LEAST_WIDTH: usize = 8;
/// A narrow set is not worth counting many words of the sample for.
const WORDS_PER_STATE: usize = 10;
/// The part of the memory for the machines of the stages.
const MACHINE_SHARE: usize = 2;

pub struct Chain<'a> {
    pub(super) links: Vec<Link<'a>>,
    /// All that the last stage can write.
    pub written: Alphabet,
    /// What the sample is drawn from, and its size.
    inputs: (WordSet, usize),
    sample: OnceLock<Sample>,
    cancelled: Option<&'a AtomicBool>,
}

impl<'a> Chain<'a> {
    /// If a sample is needed, it has `size` words over the `alphabet`.
    pub fn new(stages: &'a [Stage], alphabet: &Alphabet, size: usize, budget: Budget<'a>) -> Chain<'a> {
        let (mut links, mut written) = (Vec::new(), alphabet.clone());
        let mut budget = budget.beside(budget.bytes / MACHINE_SHARE);
        for stage in stages {
            let link;
            (link, written) = Link::new(stage, written, budget);
            budget = budget.beside(link.bytes());
            links.push(link);
        }
        Chain {
            links,
            written,
            inputs: (WordSet::holding(alphabet, None), size),
            sample: OnceLock::new(),
            cancelled: budget.cancelled,
        }
    }

    /// Draws the sample from these words instead. There must be some.
    pub fn sampling(self, inputs: WordSet) -> Chain<'a> {
        Chain { inputs: (inputs, self.inputs.1), sample: OnceLock::new(), ..self }
    }

    pub fn sample(&self) -> &Sample {
        self.sample.get_or_init(|| {
            const LONGEST_STROLL: usize = 9;
            let (inputs, size) = &self.inputs;
            let words =
                inputs.random_words(LONGEST_STROLL, &mut fastrand::Rng::with_seed(0)).take(*size).collect();
            self.carry(words)
        })
    }

    pub fn carry(&self, words: Vec<Word>) -> Sample {
        Sample::of(
            words
                .into_iter()
                .take_while(|_| !self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed))),
            &self.links,
        )
    }

    pub fn stage_count(&self) -> usize {
        self.links.len()
    }

    /// What can reach a stage, or the end.
    pub fn alphabet(&self, stage: usize) -> &Alphabet {
        self.links.get(stage).map_or(&self.written, |link| &link.alphabet)
    }

    pub fn bytes(&self) -> usize {
        self.links.iter().map(Link::bytes).sum()
    }

    /// The most states that a set may have, if carrying it through all stages is to stay within the budget.
    pub fn width(&self, budget: Budget) -> usize {
        const WIDTHS_PER_BUDGET: usize = 6;
        (budget.states.saturating_mul(WIDTHS_PER_BUDGET) / self.links.len().max(WIDTHS_PER_BUDGET)).max(1)
    }

    /// Ever wider limits on a set, from `first` up to `widest`.
    pub fn widths(first: usize, widest: usize) -> impl Iterator<Item = usize> {
        const WIDENING: usize = 4;
        std::iter::successors(Some(first), move |&width| {
            (width < widest).then(|| widest.min(width * WIDENING))
        })
    }

    /// The words that the first `stages` map into `set`. It is narrowed whenever it has more than `width` states.
    pub fn sources(
        &self,
        set: WordSet,
        stages: usize,
        width: usize,
        budget: Budget,
    ) -> Result<Sources, TooLarge> {
        let mut found = Sources { set, cut: None };
        for (number, link) in self.links[..stages].iter().enumerate().rev() {
            let mut room = width.max(LEAST_WIDTH);
            found = loop {
                if found.set.state_count() > room {
                    let set = found.set.narrowed(
                        room * KEPT_THIRDS / 3,
                        self.sample().before(number + 1).take(room.saturating_mul(WORDS_PER_STATE)),
                        budget,
                    )?;
                    found = Sources { set, cut: found.cut.or(Some(TooLarge::Size(budget.states))) };
                }
                let surge = Budget {
                    states: budget.states.min(width.max(LEAST_WIDTH).saturating_mul(SURGE)),
                    ..budget
                };
                match link.sources(&found.set, width, surge.beside(found.set.bytes())) {
                    Ok(Sources { set, cut }) => break Sources { set, cut: found.cut.or(cut) },
                    Err(TooLarge::Size(_)) if room <= LEAST_WIDTH => {
                        return Err(TooLarge::Size(budget.states));
                    }
                    Err(limit) if room <= LEAST_WIDTH || limit == TooLarge::Cancelled => return Err(limit),
                    Err(_) => room = room.min(found.set.state_count()) / 2,
                }
                room = room.max(LEAST_WIDTH);
            };
            if found.set.is_empty() {
                break;
            }
        }
        Ok(found)
    }
}
