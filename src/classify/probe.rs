//! Negative answers for functions whose machines are over the limit. A failed test often needs only
//! a few symbols or states, and a failure in a part is a failure of the whole.

use super::reading::Reading;
use super::{Answer, Classification, Determinization, isl, osl, pumping};
use crate::fst::{Alphabet, Budget, Direction, Nft};
use crate::lower::{Stage, composed};

/// The part of the budget for the states that are searched for a silent move.
const SILENT_MOVE_SHARE: usize = 16;
/// How many parts of the alphabet are classified, their sizes, and the part of the budget for each.
const ATTEMPTS: usize = 60;
const PART_SIZES: std::ops::RangeInclusive<usize> = 3..=8;
const PART_SHARE: usize = 100;

impl Classification {
    /// Searches the states nearest the start.
    pub(super) fn probe_start(&mut self, nft: &Nft, budget: Budget) {
        for direction in Direction::BOTH {
            let has_silent_move = || {
                let (oriented, budget) = nft.facing(direction, budget.divided(SILENT_MOVE_SHARE));
                oriented.has_silent_move(budget)
            };
            let is_open = self.verdict.osl[direction as usize] == Answer::Unknown;
            // Where segments are compared, a part of the alphabet may have too few of them.
            if is_open && self.reduction(direction).is_none_or(|part| !part.compares) && has_silent_move() {
                self.verdict.osl[direction as usize] = Answer::No;
            }
        }
    }

    pub(super) fn probe_parts(&mut self, stages: &[&Stage], alphabet: &Alphabet, budget: Budget) {
        let is_total = stages.iter().all(|stage| stage.is_total());
        let small = budget.divided(PART_SHARE);
        for direction in Direction::BOTH.into_iter().filter(|_| is_total) {
            if let Determinization::TooLarge { subsequential: false, .. } = self.determinization(direction)
                && let Some(divergence) = pumping::divergence(stages, alphabet, direction, budget)
            {
                self.refuse(direction, Determinization::Diverges(divergence));
            }
        }
        for part in parts(alphabet).take(if is_total { ATTEMPTS } else { 0 }) {
            let open: Vec<Direction> =
                Direction::BOTH.into_iter().filter(|&direction| self.is_open(direction)).collect();
            if open.is_empty() {
                return;
            }
            if let Ok(nft) = composed(stages.iter().copied(), &part, small) {
                open.into_iter().for_each(|direction| self.learn_from_part(&nft, direction, small));
            }
        }
    }

    /// Whether a part might yet refute something about this direction.
    fn is_open(&self, direction: Direction) -> bool {
        let Determinization::TooLarge { subsequential, .. } = self.determinization(direction) else {
            return false;
        };
        !subsequential || [self.verdict.isl, self.verdict.osl[direction as usize]].contains(&Answer::Unknown)
    }

    /// Being subsequential and being ISL are both inherited by every part of the alphabet.
    fn learn_from_part(&mut self, nft: &Nft, direction: Direction, budget: Budget) {
        match Determinization::of(nft, direction, budget) {
            diverges @ Determinization::Diverges(_) => self.refuse(direction, diverges),
            Determinization::Machine(machine) => {
                if self.verdict.isl == Answer::Unknown {
                    self.probed = isl::witnesses(&machine, direction, budget);
                    self.verdict.isl = if self.probed.is_empty() { Answer::Unknown } else { Answer::No };
                }
                if osl::falls_behind(&machine) {
                    self.verdict.osl[direction as usize] = Answer::No;
                }
            }
            Determinization::TooLarge { .. } => {}
        }
    }

    fn refuse(&mut self, direction: Direction, diverges: Determinization) {
        let side = direction as usize;
        (self.verdict.isl, self.verdict.osl[side], self.verdict.states[side]) =
            (Answer::No, Answer::No, Answer::No);
        self.readings[side] = Reading::whole(diverges);
    }

    /// Adds what was found by probing the same function.
    pub(super) fn take_refusals(&mut self, probed: Classification) {
        if self.verdict.isl == Answer::Unknown {
            (self.verdict.isl, self.probed) = (probed.verdict.isl, probed.probed);
        }
        for (direction, Reading { determinization, .. }) in Direction::BOTH.into_iter().zip(probed.readings) {
            let side = direction as usize;
            if self.is_open(direction) && matches!(determinization, Determinization::Diverges(_)) {
                self.refuse(direction, determinization);
            } else if self.verdict.osl[side] == Answer::Unknown {
                self.verdict.osl[side] = probed.verdict.osl[side];
            }
        }
    }
}

/// Small subsets of the alphabet, the same on every run.
fn parts(alphabet: &Alphabet) -> impl Iterator<Item = Alphabet> {
    let mut random = fastrand::Rng::with_seed(0);
    PART_SIZES.cycle().map(move |size| random.choose_multiple(alphabet.iter(), size).into_iter().collect())
}
