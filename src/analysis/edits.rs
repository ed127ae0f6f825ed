//! Compares two long cascades by the few stages in which they differ.
//!
//! **Idea.** Stages that compute the same on both sides are passed over. What is left are *edits*: short runs of
//! stages that stand for each other. If no edit makes a difference to the words that reach it, the cascades are
//! one function. An edit makes none if its two sides are equal, perhaps together with the stages just after them,
//! or if carrying back the words on which they differ leaves no word. Otherwise the words that do arrive at the
//! start are run through both cascades, until one shows a difference that lasts.
//!
//! **Example.** Let one cascade lack the 300th rule of the other. The words that this rule changes are carried back
//! through 299 stages, and the shortest source is tried first.

use super::chain::{Chain, Sources};
use crate::fst::{Alphabet, Budget, Nft, Numbering, Symbol, TooLarge, Word, WordSet};
use crate::lower::{Cascade, Mechanism, Reduction, Stage};
use crate::text::nfd;
use rustc_hash::FxHashMap;

const SAMPLE_WORDS: usize = 2_000;
/// The part of the budget for composing an edit with the stages after it.
const EDIT_SHARE: usize = 40;
/// From each set of sources: its shortest words, and then random ones.
const SHORTEST_TRIED: usize = 100;
const RANDOM_TRIED: usize = 2_000;
const LONGEST_STROLL: usize = 8;
/// A search is widened by this much each time.
const WIDENING: usize = 4;
const FIRST_WIDTH: usize = 50;

pub enum Outcome {
    Same,
    /// A word of the first cascade, and whether none is shorter.
    Differs(Word, bool),
    Open,
}

/// A place in each cascade.
type Places = [usize; 2];

pub struct Edits<'a> {
    cascades: [&'a Cascade; 2],
    /// The first cascade.
    chain: Chain<'a>,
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
        let mut known = Numbering::default();
        let [_, numbers] = cascades.map(|Cascade { segments, .. }| {
            // Two segments may go by one name.
            let mut namesakes = FxHashMap::<String, usize>::default();
            let number = |segment| {
                let name = nfd(segments.name(segment));
                Symbol(known.number((
                    *namesakes.entry(name.clone()).and_modify(|count| *count += 1).or_default(),
                    name,
                )))
            };
            segments.iter().map(number).collect::<Word>()
        });
        let [first, second] = cascades;
        let inventory: Alphabet =
            second.inventory.alphabet.iter().map(|segment| numbers[segment.index()]).collect();
        (!first.partial && !second.partial && inventory == first.inventory.alphabet).then_some(())?;
        let chain = Chain::new(&first.stages, &inventory, SAMPLE_WORDS, budget);
        let own_numbers = numbers.iter().copied().zip(second.segments.iter()).collect();
        Some(Edits { cascades, budget: budget.beside(chain.bytes()), chain, numbers, own_numbers, differs })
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
        if [first, second].iter().any(|stage| stage.mechanism.passes().is_empty()) {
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

    /// The places between which the two agree, or have one edit, with whether they agree.
    fn stretches(&self) -> Vec<([Places; 2], bool)> {
        let (mut stretches, mut places) = (Vec::new(), [0, 0]);
        while places != self.ends() {
            let agree = self.agree(places);
            let next = if agree { places.map(|place| place + 1) } else { self.rejoin(places) };
            stretches.push(([std::mem::replace(&mut places, next), next], agree));
        }
        stretches
    }

    pub fn compare(&self) -> Outcome {
        let stretches = self.stretches();
        let (mut outcome_so_far, mut next, edits) =
            (Outcome::Same, 0, stretches.iter().filter(|stretch| !stretch.1).count());
        while let Some(edit) = (next..stretches.len()).find(|&number| !stretches[number].1) {
            let (outcome, covered) = self.judge(&stretches[edit..]);
            match outcome {
                Outcome::Same => next = edit + covered,
                Outcome::Differs(word, is_shortest) => {
                    return Outcome::Differs(word, is_shortest && edits == 1);
                }
                Outcome::Open => (outcome_so_far, next) = (Outcome::Open, edit + 1),
            }
        }
        outcome_so_far
    }

    /// The edit with which the `stretches` start, and how many of them the outcome covers.
    fn judge(&self, stretches: &[([Places; 2], bool)]) -> (Outcome, usize) {
        let ([from, to], budget) = (stretches[0].0, self.budget);
        let whole = self.shared(from);
        let own =
            [0, 1].map(|side| self.cascades[side].stages[from[side]..to[side]].iter().collect::<Vec<_>>());
        let has_registers = own.iter().flatten().any(|stage| stage.mechanism.passes().is_empty());
        let part = has_registers
            .then(|| self.enough([&own[0], &own[1]], &whole))
            .flatten()
            .filter(|part| *part != whole);
        let identity = Nft::identity(part.as_ref().unwrap_or(&whole));
        let mut machines = [identity.clone(), identity];
        // For ever more stretches, the words on which the two sides may differ after them.
        let mut suspects = Vec::new();
        for (covered, &(places, _)) in (1..).zip(stretches).take(if part.is_some() { 1 } else { usize::MAX })
        {
            let budget = budget.divided(if covered == 1 { 1 } else { EDIT_SHARE });
            let extended = self.extend(&mut machines, places, budget);
            match extended.and_then(|()| machines[0].shortest_difference(&machines[1], budget)) {
                Ok(None) => return (Outcome::Same, covered),
                Ok(Some(_)) => {}
                Err(_) => break,
            }
            let Ok(unlike) = machines[0].where_unlike(&machines[1], budget) else { break };
            suspects.truncate(1);
            suspects.push((unlike, covered));
            // Most edits show at once.
            if covered == 1
                && let Some(Outcome::Differs(word, is_shortest)) =
                    self.trace(&suspects[0].0, from[0], FIRST_WIDTH)
            {
                return (Outcome::Differs(word, is_shortest && part.is_none()), 1);
            }
        }
        let widest = self.chain.width(budget).max(FIRST_WIDTH);
        for width in std::iter::successors(Some(FIRST_WIDTH), |&width| {
            (width < widest).then(|| widest.min(width * WIDENING))
        }) {
            for (unlike, covered) in suspects.iter().rev() {
                match self.trace(unlike, from[0], width) {
                    Some(Outcome::Differs(word, is_shortest)) => {
                        return (Outcome::Differs(word, is_shortest && part.is_none()), 1);
                    }
                    Some(Outcome::Same) if part.is_none() => return (Outcome::Same, *covered),
                    _ => {}
                }
            }
        }
        let found = self.chain.sample().before(0).find(|word| (self.differs)(word));
        (found.map_or(Outcome::Open, |word| Outcome::Differs(self.shortened(word.to_vec()), false)), 1)
    }

    fn extend(
        &self,
        machines: &mut [Nft; 2],
        [from, to]: [Places; 2],
        budget: Budget,
    ) -> Result<(), TooLarge> {
        for side in [0, 1] {
            for stage in &self.cascades[side].stages[from[side]..to[side]] {
                let budget = budget.beside(machines[0].bytes() + machines[1].bytes());
                let next = self.nft(side, stage, &machines[side].output_alphabet(), budget)?;
                let both = machines[side].compose(&next, budget.beside(next.bytes()))?;
                machines[side] = both.reduced(budget.beside(next.bytes() + both.bytes()))?;
            }
        }
        Ok(())
    }

    /// Carries back words that reach a stage. `None` if that shows nothing.
    fn trace(&self, suspects: &WordSet, stage: usize, width: usize) -> Option<Outcome> {
        let Sources { set, cut } = self.chain.sources(suspects.clone(), stage, width, self.budget).ok()?;
        if set.is_empty() {
            return cut.is_none().then_some(Outcome::Same);
        }
        let shortest = set.first_words(SHORTEST_TRIED, self.budget).ok()?;
        if let Some(word) = shortest.iter().find(|word| (self.differs)(word)) {
            // The words before it were all tried.
            return Some(Outcome::Differs(
                if cut.is_none() { word.clone() } else { self.shortened(word.clone()) },
                cut.is_none(),
            ));
        }
        let mut random = fastrand::Rng::with_seed(width as u64);
        let found = set
            .random_words(LONGEST_STROLL, &mut random)
            .take(RANDOM_TRIED)
            .find(|word| (self.differs)(word))?;
        Some(Outcome::Differs(self.shortened(found), false))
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
