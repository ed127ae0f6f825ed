//! A cascade stage by stage, for questions that need no machine for the whole.
//!
//! **Idea.** A regular set of words is carried back through one stage at a time, so only the set need fit in memory.
//! Over hundreds of rules even the sources of one word can outgrow it. The set is then narrowed to a part, led by
//! sample words that were carried forwards, and so show what can reach each stage. Every word that arrives at the
//! start is a true source, but nothing follows from the absence of one.

use super::sample::Sample;
use crate::fst::{Alphabet, Budget, ClassNft, Symbol, TooLarge, WordSet};
use crate::lower::{Mechanism, Reduction, Stage};
use std::sync::OnceLock;

/// A set is narrowed to this share of the width, in thirds, so that it has room to grow again.
const KEPT_THIRDS: usize = 2;
/// One stage may blow a set up this many times beyond the width, before the set is narrowed and tried again.
const SURGE: usize = 40;
const LEAST_WIDTH: usize = 8;
/// The part of the memory for the machines of the stages.
const MACHINE_SHARE: usize = 2;

pub(super) struct Link<'a> {
    pub stage: &'a Stage,
    /// All that the stages before can write.
    pub alphabet: Alphabet,
    /// A stage with registers has none, nor one that is too large.
    pub machine: Option<ClassNft>,
}

pub struct Chain<'a> {
    pub(super) links: Vec<Link<'a>>,
    /// All that the last stage can write.
    pub written: Alphabet,
    /// What the sample is drawn from, and its size.
    inputs: (WordSet, usize),
    sample: OnceLock<Sample>,
}

/// Words that the stages map into a set.
#[derive(Clone)]
pub struct Sources {
    pub set: WordSet,
    /// If these are only a part, the limit that cut the rest off.
    pub cut: Option<TooLarge>,
}

impl<'a> Chain<'a> {
    /// If a sample is needed, it has `size` words over the `alphabet`.
    pub fn new(stages: &'a [Stage], alphabet: &Alphabet, size: usize, budget: Budget) -> Chain<'a> {
        let (mut links, mut written) = (Vec::new(), alphabet.clone());
        let mut budget = budget.beside(budget.bytes / MACHINE_SHARE);
        for stage in stages {
            let nft = stage.mechanism.passes().first().and_then(|_| stage.nft(&written, budget).ok());
            let next = nft.as_ref().map_or_else(|| stage.written_from(&written), |nft| nft.output_alphabet());
            let machine = nft.as_ref().map(ClassNft::of);
            budget = budget.beside(machine.as_ref().map_or(0, ClassNft::bytes));
            links.push(Link { stage, alphabet: std::mem::replace(&mut written, next), machine });
        }
        Chain { links, written, inputs: (WordSet::holding(alphabet, None), size), sample: OnceLock::new() }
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

    pub fn carry(&self, words: Vec<crate::fst::Word>) -> Sample {
        Sample::of(words, self.links.iter().map(|link| (link.stage, link.machine.as_ref())))
    }

    pub fn stage_count(&self) -> usize {
        self.links.len()
    }

    /// What can reach a stage, or the end.
    pub fn alphabet(&self, stage: usize) -> &Alphabet {
        self.links.get(stage).map_or(&self.written, |link| &link.alphabet)
    }

    pub fn bytes(&self) -> usize {
        let of = |link: &Link| link.alphabet.bytes() + link.machine.as_ref().map_or(0, ClassNft::bytes);
        self.links.iter().map(of).sum()
    }

    /// The most states that a set may have, if carrying it through all stages is to stay within the budget.
    pub fn width(&self, budget: Budget) -> usize {
        const WIDTHS_PER_BUDGET: usize = 6;
        (budget.states.saturating_mul(WIDTHS_PER_BUDGET) / self.links.len().max(WIDTHS_PER_BUDGET)).max(1)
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
                        self.sample().before(number + 1),
                        budget,
                    )?;
                    found = Sources { set, cut: found.cut.or(Some(TooLarge::Size(budget.states))) };
                }
                let surge = Budget {
                    states: budget.states.min(width.max(LEAST_WIDTH).saturating_mul(SURGE)),
                    ..budget
                };
                match link.sources(&found.set, surge.beside(found.set.bytes())) {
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

impl Link<'_> {
    fn sources(&self, set: &WordSet, budget: Budget) -> Result<Sources, TooLarge> {
        let over =
            |alphabet: &Alphabet| set.preimage(&ClassNft::of(&self.stage.nft(alphabet, budget)?), budget);
        let (Mechanism::Registers(_), Some(roles)) = (&self.stage.mechanism, &self.stage.roles) else {
            let set = self
                .machine
                .as_ref()
                .map_or_else(|| over(&self.alphabet), |machine| set.preimage(machine, budget))?;
            return Ok(Sources { set, cut: None });
        };
        // Any other segment than those that can give one of the set's must vanish. If no spare of its kind does,
        // then none does.
        let wanted: Alphabet = set.symbols().collect();
        let changed = roles.changes.iter().filter(|change| wanted.contains(change.2)).map(|change| change.1);
        let needed: Alphabet =
            wanted.iter().chain(changed).filter(|&segment| self.alphabet.contains(segment)).collect();
        let reduction = Reduction::new(&[roles], &self.alphabet);
        let is_spare = |family: &&Vec<Symbol>| !family.iter().any(|&segment| wanted.contains(segment));
        let spares = reduction
            .kinds
            .iter()
            .flat_map(|kind| kind.iter().filter(is_spare).take(reduction.copies).flatten());
        let beside = reduction.kinds.iter().flatten().filter(|family| !is_spare(family)).flatten();
        let spares: Alphabet = spares.copied().collect();
        let part: Alphabet =
            spares.iter().chain(beside.copied()).filter(|&segment| self.alphabet.contains(segment)).collect();
        let limit = match over(&part) {
            Ok(set) if part == self.alphabet || !set.symbols().any(|segment| spares.contains(segment)) => {
                return Ok(Sources { set, cut: None });
            }
            Ok(_) => match over(&self.alphabet) {
                Ok(set) => return Ok(Sources { set, cut: None }),
                Err(limit) => limit,
            },
            Err(limit) => limit,
        };
        let few = set.representatives(reduction.copies);
        let set = over(&part).or_else(|_| {
            over(
                &needed
                    .iter()
                    .filter(|&segment| few.contains(segment) || !wanted.contains(segment))
                    .collect(),
            )
        })?;
        Ok(Sources { set, cut: Some(limit) })
    }
}
