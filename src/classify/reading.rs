//! The machine for each direction, over as few segments as give the verdicts of all.

use super::determinization::Determinization;
use super::{count, sample};
use crate::fst::{Alphabet, Budget, Direction, Nft, TooLarge, Transducer};
use crate::lower::{Reduction, Stage, composed};
use std::cell::OnceCell;

/// An alphabet up to this size is first tried whole, with this many arcs. Its witnesses have more to choose from.
const SMALL_ALPHABET: usize = 64;
const FEW_ARCS: usize = 12_000;
/// The part of the budget for a machine that is only to be counted.
const COUNT_SHARE: usize = 4;

/// What is known of a function from one end.
#[derive(Clone, Debug)]
pub struct Reading {
    pub determinization: Determinization,
    /// Set if that is over a part of the alphabet.
    pub reduction: Option<Reduction>,
    /// If there is a machine, the states of the one over the whole alphabet.
    pub states: Result<usize, TooLarge>,
}

impl Reading {
    pub fn whole(determinization: Determinization) -> Reading {
        let states = Ok(determinization.machine().map_or(0, Transducer::state_count));
        Reading { determinization, reduction: None, states }
    }

    fn of(nft: Result<&Nft, TooLarge>, direction: Direction, budget: Budget) -> Reading {
        nft.map_or_else(Reading::too_large, |nft| Reading::whole(Determinization::of(nft, direction, budget)))
    }

    fn too_large(limit: TooLarge) -> Reading {
        Reading::whole(Determinization::TooLarge { subsequential: false, limit })
    }

    pub fn bytes(&self) -> usize {
        self.determinization.machine().map_or(0, Transducer::bytes)
    }
}

type Composed = Result<Nft, TooLarge>;

/// Some stages, and those forms of their function that have been needed so far.
pub struct Function<'a> {
    pub stages: &'a [&'a Stage],
    pub alphabet: &'a Alphabet,
    /// Whether further machines are built just to count the states.
    counts: bool,
    /// For composing the stages.
    budget: Budget<'a>,
    whole: OnceCell<Composed>,
    families: OnceCell<Option<Reduction>>,
    reduced: OnceCell<Composed>,
    sampled: OnceCell<Option<(Reduction, Nft)>>,
}

impl<'a> Function<'a> {
    pub fn new(stages: &'a [&'a Stage], alphabet: &'a Alphabet, counts: bool, budget: Budget<'a>) -> Self {
        let (whole, families, reduced, sampled) = Default::default();
        Function { stages, alphabet, counts, budget, whole, families, reduced, sampled }
    }

    /// What was over the old budget is forgotten.
    pub fn with_budget(self, budget: Budget<'a>) -> Self {
        let kept = |nft: OnceCell<Composed>| {
            nft.into_inner().filter(Result::is_ok).map_or_else(OnceCell::new, OnceCell::from)
        };
        Function {
            budget,
            whole: kept(self.whole),
            reduced: kept(self.reduced),
            sampled: OnceCell::new(),
            ..self
        }
    }

    fn over(&self, alphabet: &Alphabet) -> Composed {
        composed(self.stages.iter().copied(), alphabet, self.budget.beside(self.bytes()))
    }

    fn whole(&self) -> Result<&Nft, TooLarge> {
        self.whole.get_or_init(|| self.over(self.alphabet)).as_ref().map_err(|limit| *limit)
    }

    fn families(&self) -> Option<&Reduction> {
        self.families
            .get_or_init(|| Reduction::if_worthwhile(self.stages, self.alphabet, self.budget))
            .as_ref()
    }

    fn reduced(&self, families: &Reduction) -> Result<&Nft, TooLarge> {
        self.reduced.get_or_init(|| self.over(&families.kept)).as_ref().map_err(|limit| *limit)
    }

    fn captures(&self) -> bool {
        self.stages.iter().flat_map(|stage| &stage.roles).any(|roles| roles.captures)
    }

    /// Whether the machine over the whole alphabet costs little more than the stages do.
    fn is_cheap_whole(&self) -> bool {
        match self.stages {
            [_] if !self.captures() => true,
            _ => (self.alphabet.size() <= SMALL_ALPHABET && !self.captures()) || self.families().is_none(),
        }
    }

    fn sampled(&self) -> Option<&(Reduction, Nft)> {
        let sampled = || {
            let is_total = self.stages.iter().all(|stage| stage.is_total());
            let whole = (is_total && self.is_cheap_whole()).then(|| self.whole().ok())??;
            let sample = sample::by_classes(whole, self.budget)?;
            let nft = Nft::identity(&sample.kept).compose(whole, self.budget.beside(self.bytes())).ok()?;
            Some((sample, nft))
        };
        self.sampled.get_or_init(sampled).as_ref()
    }

    /// A machine that has the verdicts of the whole alphabet, as far as no registers are compared.
    pub fn nft(&self) -> Result<&Nft, TooLarge> {
        match (!self.is_cheap_whole()).then(|| self.families()).flatten() {
            Some(families) => self.reduced(families),
            None => self.whole(),
        }
    }

    pub fn bytes(&self) -> usize {
        [&self.whole, &self.reduced]
            .into_iter()
            .filter_map(|nft| nft.get()?.as_ref().ok())
            .map(Nft::bytes)
            .sum()
    }

    pub fn read(&self, direction: Direction, budget: Budget) -> Reading {
        if let Err(limit) = self.nft() {
            return Reading::too_large(limit);
        }
        let budget = budget.beside(self.bytes());
        let over_all = |budget| Reading::of(self.whole(), direction, budget);
        if self.alphabet.size() <= SMALL_ALPHABET {
            let quick = Budget { arcs: budget.arcs.min(FEW_ARCS), ..budget };
            let is_cheap = self.is_cheap_whole() || self.stages.len() == 1;
            match is_cheap.then(|| over_all(quick)) {
                None | Some(Reading { determinization: Determinization::TooLarge { .. }, .. }) => {}
                Some(reading) => return reading,
            }
        }
        let by_classes =
            self.sampled().and_then(|(sample, nft)| self.read_sample(sample, nft, direction, budget));
        by_classes.unwrap_or_else(|| match self.families() {
            Some(families) => self.read_families(families, direction, budget),
            None => over_all(budget),
        })
    }

    /// `None` if the sample is not enough.
    fn read_sample(
        &self,
        sample: &Reduction,
        nft: &Nft,
        direction: Direction,
        budget: Budget,
    ) -> Option<Reading> {
        let (determinization, mut states) = (Determinization::of(nft, direction, budget), Ok(0));
        if let Some(machine) = determinization.machine() {
            if machine.states().all(|state| machine.final_output(state) == Some(&[])) {
                let (whole, budget) = self.whole().ok()?.facing(direction, budget);
                return Some(Reading::whole(Determinization::Machine(whole.minimal(budget).ok()?)));
            }
            let budget = budget.beside(machine.bytes());
            states = count::by_held_symbols(machine, sample)
                .map_or_else(|| self.count(self.families(), direction, budget), Ok);
        }
        Some(Reading { determinization, reduction: Some(sample.clone()), states })
    }

    fn read_families(&self, families: &Reduction, direction: Direction, budget: Budget) -> Reading {
        let compared: usize =
            self.stages.iter().flat_map(|stage| &stage.roles).map(|roles| roles.compared).sum();
        let of = |nft: Result<&Nft, TooLarge>| Reading::of(nft, direction, budget);
        let (mut reduction, mut reading) = (families.clone(), of(self.reduced(families)));
        while let Some(machine) = reading.determinization.machine() {
            let count = count::by_families(machine, &reduction);
            // Where segments are compared, two states and the rules' registers must all find room, with one to spare.
            let needed = count
                .as_ref()
                .map_or(reduction.copies + 1, |count| (2 * count.held + 2).max(count.held + compared + 1));
            if compared == 0 || needed <= reduction.copies {
                let more = || {
                    self.count(
                        Some(&reduction.with_copies(reduction.copies + 1, self.alphabet)),
                        direction,
                        budget.beside(machine.bytes()),
                    )
                };
                reading.states = count.map_or_else(more, |count| count.states.ok_or(TooLarge::Count));
                break;
            }
            reduction = reduction.with_copies(needed, self.alphabet);
            reading = of(self.over(&reduction.kept).as_ref().map_err(|limit| *limit));
        }
        Reading { reduction: Some(reduction), ..reading }
    }

    /// Takes more families of each kind until every state leaves one spare.
    fn count(
        &self,
        families: Option<&Reduction>,
        direction: Direction,
        budget: Budget,
    ) -> Result<usize, TooLarge> {
        self.counts.then_some(()).ok_or(TooLarge::Count)?;
        let minimal = |nft: &Nft| {
            let (oriented, budget) = nft.facing(direction, budget.divided(COUNT_SHARE).beside(nft.bytes()));
            oriented.minimal(budget)
        };
        let Some(mut reduction) = families.cloned() else { return Ok(minimal(self.whole()?)?.state_count()) };
        loop {
            match count::by_families(&minimal(&self.over(&reduction.kept)?)?, &reduction) {
                Some(count) => return count.states.ok_or(TooLarge::Count),
                None => reduction = reduction.with_copies(reduction.copies + 1, self.alphabet),
            }
        }
    }
}
