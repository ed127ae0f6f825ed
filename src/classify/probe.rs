//! Negative answers for functions whose machines are over the limit. A failed test often needs only
//! a few symbols or states, and a failure in a part is a failure of the whole.

use super::{Answer, Classification, Determinization, Witness, isl};
use crate::fst::{Alphabet, Budget, Direction, Nft};
use crate::lower::{Stage, composed};

/// The part of the budget for the states that are searched for a silent move.
const SILENT_MOVE_SHARE: usize = 16;
/// How many parts of the alphabet are classified, their sizes, and the part of the budget for each.
const ATTEMPTS: usize = 60;
const PART_SIZES: std::ops::RangeInclusive<usize> = 3..=8;
const PART_SHARE: usize = 100;

impl Classification {
    pub(super) fn probe(
        &mut self,
        stages: &[&Stage],
        alphabet: &Alphabet,
        nft: Option<&Nft>,
        budget: Budget,
    ) {
        for direction in Direction::BOTH {
            let is_open = self.verdict.osl[direction as usize] == Answer::Unknown;
            let has_silent_move = |nft: &Nft| {
                let (oriented, budget) = nft.facing(direction, budget.divided(SILENT_MOVE_SHARE));
                oriented.has_silent_move(budget)
            };
            if is_open && nft.is_some_and(has_silent_move) {
                self.verdict.osl[direction as usize] = Answer::No;
            }
        }
        let is_total = stages.iter().all(|stage| stage.is_total());
        let small = budget.divided(PART_SHARE);
        for part in parts(alphabet).take(if is_total { ATTEMPTS } else { 0 }) {
            let is_open = |outcome: &Determinization| {
                matches!(outcome, Determinization::TooLarge { subsequential: false, .. })
            };
            if self.verdict.isl != Answer::Unknown && !self.determinizations.iter().any(is_open) {
                return;
            }
            if let Ok(nft) = composed(stages.iter().copied(), &part, small) {
                Direction::BOTH
                    .into_iter()
                    .for_each(|direction| self.learn_from_part(&nft, direction, small));
            }
        }
    }

    /// Being subsequential and being ISL are both inherited by every part of the alphabet.
    fn learn_from_part(&mut self, nft: &Nft, direction: Direction, budget: Budget) {
        let side = direction as usize;
        if !matches!(self.determinizations[side], Determinization::TooLarge { .. }) {
            return;
        }
        let witness: Option<Witness> = match Determinization::of(nft, direction, budget) {
            Determinization::Diverges(divergence) => {
                (self.verdict.isl, self.verdict.osl[side], self.verdict.states[side]) =
                    (Answer::No, Answer::No, Answer::No);
                self.determinizations[side] = Determinization::Diverges(divergence);
                None
            }
            Determinization::Machine(machine) if self.verdict.isl == Answer::Unknown => {
                isl::witnesses(&machine, direction, budget).into_iter().next()
            }
            _ => None,
        };
        if witness.is_some() {
            (self.verdict.isl, self.probed) = (Answer::No, witness);
        }
    }
}

/// Small subsets of the alphabet, the same on every run.
fn parts(alphabet: &Alphabet) -> impl Iterator<Item = Alphabet> {
    let mut random = fastrand::Rng::with_seed(0);
    PART_SIZES.cycle().map(move |size| random.choose_multiple(alphabet.iter(), size).into_iter().collect())
}
