//! Compares two long cascades by the few stages in which they differ.
//!
//! **Idea.** Stages that compute the same on both sides are passed over. What is left are *edits*: short runs of
//! stages that stand for each other. If no edit makes a difference to the words that reach it, the cascades are
//! one function. An edit makes none if its two sides are equal, perhaps together with the stages just after them,
//! or if carrying back the words on which they differ leaves no word. Otherwise the words that do arrive at the
//! start are run through both cascades, and changed little by little, until one shows a difference that lasts.
//!
//! **Example.** Let one cascade lack the 300th rule of the other. The words that this rule changes are carried back
//! through 299 stages, and the shortest source is tried first.

use super::captures::Sources;
use super::chain::Chain;
use super::climb::{Distance, climb};
use super::link::LONGEST_SAMPLE;
use super::names::common_numbers;
use crate::fst::{Alphabet, Budget, Nft, Symbol, TooLarge, Word};
use crate::lower::{Cascade, Mechanism, Reduction, Stage};
use rustc_hash::FxHashMap;

const SAMPLE_WORDS: usize = 2_000;
/// The part of the budget for composing an edit with the stages after it.
const EDIT_SHARE: usize = 200;
/// An edit is first taken with this many stretches, which is enough for two rules that have changed places.
const NEARBY: usize = 3;
/// From each set of sources: its shortest words, and then random ones.
const SHORTEST_TRIED: usize = 100;
const RANDOM_TRIED: usize = 500;
const LONGEST_STROLL: usize = 4;
const FIRST_WIDTH: usize = 50;
/// How often a word may be run through a stage, for each state of the budget.
const RUNS_PER_STATE: usize = 160;

pub enum Outcome {
    Same,
    /// A word of the first cascade, and whether none is shorter.
    Differs(Word, bool),
    Open,
}

/// A place in each cascade.
type Places = [usize; 2];

/// Stages that stand for each other: one on each side if they agree, and otherwise an edit.
#[derive(Clone, Copy)]
struct Stretch {
    from: Places,
    to: Places,
    agrees: bool,
}

/// An edit with the first few stretches after it, composed.
struct Grown {
    machines: [Nft; 2],
    stretches: usize,
    /// Whether they are over all that can reach the edit, and not just a few families.
    is_whole: bool,
}

pub struct Edits<'a> {
    cascades: [&'a Cascade; 2],
    /// The first cascade.
    chain: Chain<'a>,
    stretches: Vec<Stretch>,
    /// The second's segments by the first's numbers, and back.
    numbers: Word,
    own_numbers: FxHashMap<Symbol, Symbol>,
    /// Whether a word can be typed, and the two write it differently.
    differs: &'a dyn Fn(&[Symbol]) -> bool,
    budget: Budget<'a>,
}

impl<'a> Edits<'a> {
    /// `None` unless the two are total, and read the same segments by the same names.
    pub fn new(
        cascades: [&'a Cascade; 2],
        differs: &'a dyn Fn(&[Symbol]) -> bool,
        budget: Budget<'a>,
    ) -> Option<Self> {
        let numbers = common_numbers(cascades);
        let [first, second] = cascades;
        let inventory: Alphabet =
            second.inventory.alphabet.iter().map(|segment| numbers[segment.index()]).collect();
        (!first.partial && !second.partial && inventory == first.inventory.alphabet).then_some(())?;
        let chain = Chain::new(&first.stages, &inventory, SAMPLE_WORDS, budget);
        let own_numbers = numbers.iter().copied().zip(second.segments.iter()).collect();
        let edits = Edits {
            cascades,
            budget: budget.beside(chain.bytes()),
            chain,
            stretches: Vec::new(),
            numbers,
            own_numbers,
            differs,
        };
        Some(Edits { stretches: edits.lined_up(), ..edits })
    }

    fn stage(&self, side: usize, place: usize) -> Option<&'a Stage> {
        self.cascades[side].stages.get(place)
    }

    fn ends(&self) -> Places {
        self.cascades.map(|cascade| cascade.stages.len())
    }

    /// The symbols that reach these places, as long as the two cascades have agreed.
    fn shared(&self, places: Places) -> Alphabet {
        let is_read = |symbol: &Symbol| {
            self.own_numbers.get(symbol).is_some_and(|&own| {
                self.stage(1, places[1]).is_none_or(|stage| stage.alphabet().contains(own))
            })
        };
        self.chain.alphabet(places[0]).iter().filter(is_read).collect()
    }

    /// One stage, by the first cascade's numbers.
    fn nft(&self, side: usize, stage: &Stage, alphabet: &Alphabet, budget: Budget) -> Result<Nft, TooLarge> {
        match side {
            0 => stage.nft(alphabet, budget),
            _ => {
                let own: Alphabet =
                    alphabet.iter().filter_map(|symbol| self.own_numbers.get(&symbol)).copied().collect();
                stage.nft(&own, budget)?.renamed(|segment| self.numbers[segment.index()], budget)
            }
        }
    }

    fn agree(&self, places: Places) -> bool {
        let (Some(first), Some(second)) = (self.stage(0, places[0]), self.stage(1, places[1])) else {
            return false;
        };
        let mut alphabet = self.shared(places);
        if let (Mechanism::Registers(a), Mechanism::Registers(b)) = (&first.mechanism, &second.mechanism)
            && a.is_same_as(b, |segment| self.numbers[segment.index()], &alphabet)
        {
            return true;
        }
        if [first, second].iter().any(|stage| stage.mechanism.has_registers()) {
            alphabet = self.enough([&[first], &[second]], &alphabet).unwrap_or(alphabet);
        }
        let difference = || {
            let one = self.nft(0, first, &alphabet, self.budget)?;
            let other = self.nft(1, second, &alphabet, self.budget.beside(one.bytes()))?;
            one.shortest_difference(&other, self.budget.beside(one.bytes() + other.bytes()))
        };
        difference() == Ok(None)
    }

    /// A few families of each kind, on which two runs of stages differ if they do at all.
    fn enough(&self, [first, second]: [&[&Stage]; 2], alphabet: &Alphabet) -> Option<Alphabet> {
        let renamed = second
            .iter()
            .map(|stage| Some(stage.roles.as_ref()?.renamed(|segment| self.numbers[segment.index()])));
        let renamed: Vec<_> = renamed.collect::<Option<_>>()?;
        let roles = first.iter().map(|stage| stage.roles.as_deref()).chain(renamed.iter().map(Some));
        Some(Reduction::new(&roles.collect::<Option<Vec<_>>>()?, alphabet).kept)
    }

    /// The nearest places after an edit at which the two agree again: stages of one name, or any just beside it.
    fn rejoin(&self, [i, j]: Places) -> Places {
        let (ends, others) = (self.ends(), &self.cascades[1].stages);
        let namesake = |place: usize| {
            Some([
                place,
                j + others[j..].iter().position(|other| other.name == self.cascades[0].stages[place].name)?,
            ])
        };
        let from_the_end = (1..=(ends[0] - i).min(ends[1] - j)).map(|left| ends.map(|end| end - left));
        let mut candidates: Vec<Places> =
            (i..ends[0]).filter_map(namesake).chain([[i + 1, j], [i, j + 1]]).chain(from_the_end).collect();
        candidates.sort_by_key(|&[a, b]| (a + b, a));
        candidates.dedup();
        candidates.into_iter().find(|&places| places != [i, j] && self.agree(places)).unwrap_or(ends)
    }

    fn lined_up(&self) -> Vec<Stretch> {
        let (mut stretches, mut from) = (Vec::new(), [0, 0]);
        while from != self.ends() {
            let agrees = self.agree(from);
            let to = if agrees { from.map(|place| place + 1) } else { self.rejoin(from) };
            stretches.push(Stretch { from: std::mem::replace(&mut from, to), to, agrees });
        }
        stretches
    }

    pub fn compare(&self) -> Outcome {
        let edits: Vec<usize> =
            (0..self.stretches.len()).filter(|&number| !self.stretches[number].agrees).collect();
        let (mut settled, mut seeds, mut is_open) = (0, Vec::new(), false);
        for &edit in &edits {
            if edit < settled {
                continue;
            }
            // Once an edit is open only a word can settle the matter, and the others need not be searched as widely.
            match self.judge(edit, !is_open, &mut seeds) {
                (Outcome::Same, stretches) => settled = edit + stretches,
                (Outcome::Differs(word, is_shortest), _) => {
                    return Outcome::Differs(word, is_shortest && edits.len() == 1);
                }
                (Outcome::Open, _) => is_open = true,
            }
        }
        if !is_open {
            return Outcome::Same;
        }
        let seeds = seeds.into_iter().chain(self.chain.sample().before(0).map(<[Symbol]>::to_vec));
        let attempts =
            self.budget.states.saturating_mul(RUNS_PER_STATE) / self.stretches.len().max(RUNS_PER_STATE);
        let distance = |word: &[Symbol]| {
            if self.budget.admit_bytes(0).is_ok() { self.distance(word) } else { Distance::Nowhere }
        };
        let found = climb(seeds, self.chain.alphabet(0).symbols(), attempts, distance);
        found.map_or(Outcome::Open, |word| Outcome::Differs(self.shortened(word), false))
    }

    /// With how many stretches a proof has taken in. Words that the edit touches in vain are added to the `seeds`.
    fn judge(&self, edit: usize, is_thorough: bool, seeds: &mut Vec<Word>) -> (Outcome, usize) {
        let Stretch { from, to, .. } = self.stretches[edit];
        let whole = self.shared(from);
        let own =
            [0, 1].map(|side| self.cascades[side].stages[from[side]..to[side]].iter().collect::<Vec<_>>());
        let has_registers = own.iter().flatten().any(|stage| stage.mechanism.has_registers());
        let part = has_registers
            .then(|| self.enough([&own[0], &own[1]], &whole))
            .flatten()
            .filter(|part| *part != whole);
        let identity = Nft::identity(part.as_ref().unwrap_or(&whole));
        let mut grown =
            Grown { machines: [identity.clone(), identity], stretches: 0, is_whole: part.is_none() };
        let edits_nearby =
            self.stretches[edit..].iter().take(NEARBY).rposition(|stretch| !stretch.agrees).unwrap_or(0);
        let widest = self.chain.width(self.budget).max(FIRST_WIDTH);
        for (stretches, widest) in [(1 + edits_nearby, FIRST_WIDTH), (usize::MAX, widest)]
            .into_iter()
            .take(1 + usize::from(is_thorough))
        {
            if self.grow(&mut grown, edit, stretches) {
                return (Outcome::Same, grown.stretches);
            }
            let [first, second] = &grown.machines;
            let Some(suspects) = first.where_unlike(second, self.budget).ok().filter(|_| grown.stretches > 0)
            else {
                break;
            };
            for width in Chain::widths(FIRST_WIDTH, widest) {
                let Ok(Sources { set, cut }) =
                    self.chain.sources(suspects.clone(), from[0], width, self.budget)
                else {
                    break;
                };
                let is_whole = grown.is_whole && cut.is_none();
                if set.is_empty() && is_whole {
                    return (Outcome::Same, grown.stretches);
                }
                let shortest = set.first_words(SHORTEST_TRIED, self.budget).unwrap_or_default();
                let mut random = fastrand::Rng::with_seed(seeds.len() as u64);
                let others = set.random_words(LONGEST_STROLL, &mut random).take(if set.is_empty() {
                    0
                } else {
                    RANDOM_TRIED
                });
                let before = seeds.len();
                for (tried, word) in shortest.into_iter().chain(others).enumerate() {
                    match self.distance(&word) {
                        // All the shorter words on which the edit shows were tried.
                        Distance::AllTheWay if is_whole && tried < SHORTEST_TRIED => {
                            return (Outcome::Differs(word, true), 0);
                        }
                        Distance::AllTheWay => return (Outcome::Differs(self.shortened(word), false), 0),
                        Distance::Short(_) => seeds.push(word),
                        Distance::Nowhere => {}
                    }
                }
                if seeds.len() > before || cut.is_none() {
                    break;
                }
            }
        }
        (Outcome::Open, 0)
    }

    /// Takes in more stretches while the machines are small. True as soon as the two are equal.
    fn grow(&self, grown: &mut Grown, edit: usize, stretches: usize) -> bool {
        let most = if grown.is_whole { stretches } else { 1 };
        for stretch in self.stretches[edit..].iter().take(most).skip(grown.stretches) {
            let budget = self.budget.divided(if grown.stretches < NEARBY { NEARBY } else { EDIT_SHARE });
            let budget = budget.beside(2 * (grown.machines[0].bytes() + grown.machines[1].bytes()));
            let extended = |side: usize| {
                let mut stages = self.cascades[side].stages[stretch.from[side]..stretch.to[side]].iter();
                stages.try_fold(grown.machines[side].clone(), |done, stage| {
                    let next = self.nft(side, stage, &done.output_alphabet(), budget)?;
                    let both = done.compose(&next, budget.beside(next.bytes()))?;
                    both.reduced(budget.beside(next.bytes() + both.bytes()))
                })
            };
            let (Ok(first), Ok(second)) = (extended(0), extended(1)) else { return false };
            let difference =
                first.shortest_difference(&second, self.budget.beside(first.bytes() + second.bytes()));
            (grown.machines, grown.stretches) = ([first, second], grown.stretches + 1);
            if difference == Ok(None) {
                return true;
            }
        }
        false
    }

    /// The last stretch after which the two cascades have different forms of a word.
    fn distance(&self, word: &[Symbol]) -> Distance {
        // The second form is by its own numbers, and is kept only while it differs.
        let (mut form, mut other, mut distance) = (word.to_vec(), None::<Word>, Distance::Nowhere);
        for (number, &Stretch { from, to, agrees }) in self.stretches.iter().enumerate() {
            if !agrees && other.is_none() {
                other = form.iter().map(|symbol| self.own_numbers.get(symbol).copied()).collect();
            }
            for link in &self.chain.links[from[0]..to[0]] {
                let Ok(changed) = link.change(&form) else { return distance };
                form = changed.unwrap_or(form);
            }
            if let Some(before) = other.take() {
                let Ok(after) =
                    Stage::run_all(&self.cascades[1].stages[from[1]..to[1]], &before, LONGEST_SAMPLE)
                else {
                    return distance;
                };
                if !after.iter().map(|segment| &self.numbers[segment.index()]).eq(&form) {
                    (other, distance) = (Some(after), Distance::Short(number));
                }
            }
        }
        if other.is_some() && (self.differs)(word) { Distance::AllTheWay } else { distance }
    }

    /// Leaves out one segment after another, or two, as long as the difference stays.
    fn shortened(&self, word: Word) -> Word {
        let shorter = |word: &Word| {
            let gaps =
                [1, 2].into_iter().flat_map(|length| (length..=word.len()).map(move |end| end - length..end));
            gaps.map(|gap| [&word[..gap.start], &word[gap.end..]].concat()).find(|word| (self.differs)(word))
        };
        std::iter::successors(Some(word), shorter).last().unwrap_or_default()
    }
}
