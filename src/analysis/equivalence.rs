//! Whether two cascades map written words to the same written words.

use super::edits::{Edits, Outcome};
use crate::fst::{Budget, Nft, Symbol, TooLarge, Transducer, Word};
use crate::limits;
use crate::lower::{Cascade, Stage};
use crate::phonology::{Inventory, Reader};
use crate::runtime::{cutter, fits_in_text, letters, names, typeable};
use crate::text::{nfc, nfd};

/// The part of the budget for a first attempt with one machine for each cascade.
const QUICK_SHARE: usize = 40;
/// With up to this many stages, at the default limit, that is worth a second attempt with the whole budget.
const SHORT_CASCADE: usize = 200;

/// A word that two grammars or machines map differently.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// The underlying form.
    pub word: String,
    /// What each makes of it; `None` where one has no output.
    pub outputs: [Option<String>; 2],
}

/// The output for a written word, if the cascade has one.
fn spelled_output(cascade: &Cascade, word: &str) -> Option<String> {
    let mut reader = Reader::new(&cascade.inventory, &cascade.segments);
    let (word, segments) = (reader.word(word).ok()?, &reader.segments);
    let output = match segments.with_stand_ins(&word).filter(|_| !cascade.inventory.alphabet.covers(&word)) {
        Some(masked) => segments.without_stand_ins(cascade.apply(&masked).ok()?, &word),
        None => cascade.apply(&word).ok()?,
    };
    fits_in_text(&output, segments).ok().map(|()| segments.spell(&output))
}

/// Outputs are compared as text, so it does not matter how each side cuts them into segments.
fn spelling(cascade: &Cascade, budget: Budget) -> Result<Nft, TooLarge> {
    cascade.nft(budget)?.with_images(|segment| letters(cascade.segments.name(segment)), budget)
}

impl Difference {
    fn on(word: String, cascades: [&Cascade; 2]) -> Difference {
        Difference { outputs: cascades.map(|cascade| spelled_output(cascade, &word)), word }
    }

    fn is_real(&self) -> bool {
        let [one, other] = self.outputs.each_ref().map(|output| output.as_deref().map(nfd));
        one != other
    }
}

/// A word on which the two differ, with whether it is proved to be a shortest; `None` if they are one function.
pub fn first_difference(
    cascades: [&Cascade; 2],
    budget: Budget,
) -> Result<Option<(Difference, bool)>, TooLarge> {
    let as_wholes = |budget| Ok(shortest_difference(cascades, budget)?.map(|difference| (difference, true)));
    let is_short = cascades.iter().all(|cascade| {
        cascade.stages.len() <= SHORT_CASCADE.saturating_mul(budget.states.div_ceil(limits::STATES))
    });
    let Cascade { inventory, segments, .. } = cascades[0];
    let differs = |word: &[Symbol]| {
        inventory.can_be_typed(word, segments) && Difference::on(segments.spell(word), cascades).is_real()
    };
    as_wholes(budget.divided(QUICK_SHARE)).or_else(|_: TooLarge| {
        match Edits::new(cascades, &differs, budget).map(|edits| edits.compare()) {
            Some(Outcome::Same) => Ok(None),
            Some(Outcome::Differs(word, is_shortest)) => {
                let found = Difference::on(segments.spell(&word), cascades);
                Ok((is_short && !is_shortest)
                    .then(|| as_wholes(budget).ok())
                    .flatten()
                    .unwrap_or(Some((found, is_shortest))))
            }
            Some(Outcome::Open) if !is_short => Err(TooLarge::Size(budget.states)),
            Some(Outcome::Open) => as_wholes(budget),
            None => as_wholes(budget)
                .or_else(|limit| by_chance(cascades).map(|found| Some((found, false))).ok_or(limit)),
        }
    })
}

/// For two that do not read the same segments: each single one, and then some random words.
fn by_chance(cascades: [&Cascade; 2]) -> Option<Difference> {
    const RANDOM_WORDS: usize = 1_000;
    const LONGEST: usize = 6;
    let mut random = fastrand::Rng::with_seed(0);
    let singles = cascades
        .into_iter()
        .flat_map(|side| side.inventory.alphabet.iter().map(|segment| side.segments.spell(&[segment])));
    let longer =
        cascades.into_iter().cycle().take(RANDOM_WORDS).map(|Cascade { inventory, segments, .. }| {
            let word: Word = (0..random.usize(2..=LONGEST))
                .filter_map(|_| random.choice(inventory.alphabet.symbols()).copied())
                .collect();
            segments.spell(&word)
        });
    singles.chain(longer).map(|word| Difference::on(word, cascades)).find(Difference::is_real)
}

/// By one machine for each.
fn shortest_difference(cascades: [&Cascade; 2], budget: Budget) -> Result<Option<Difference>, TooLarge> {
    let word = match counterparts(cascades) {
        Some(counterparts) => {
            over_segments(cascades, &counterparts, budget)?.map(|word| cascades[0].segments.spell(&word))
        }
        None => over_letters(cascades, budget)?
            .map(|word| nfc(&word.iter().filter_map(|l| char::from_u32(l.0)).collect::<String>())),
    };
    Ok(word.map(|word| Difference::on(word, cascades)))
}

/// For each segment of the first inventory, the second's of that name, if the inventories are alike.
fn counterparts([first, second]: [&Cascade; 2]) -> Option<Word> {
    let mut reader = Reader::new(&second.inventory, &second.segments);
    let find = |segment| {
        let found = reader.word(first.segments.name(segment)).ok()?;
        (found.len() == 1 && second.inventory.alphabet.covers(&found)).then(|| found[0])
    };
    (first.inventory.alphabet.size() == second.inventory.alphabet.size())
        .then(|| first.inventory.alphabet.iter().map(find).collect())?
}

fn over_segments(
    [first, second]: [&Cascade; 2],
    counterparts: &[Symbol],
    budget: Budget,
) -> Result<Option<Word>, TooLarge> {
    let alphabet = &first.inventory.alphabet;
    let renaming = Transducer::homomorphism(alphabet, |segment| {
        vec![counterparts[alphabet.column(segment).unwrap_or_default()]]
    });
    let one = spelling(first, budget)?;
    let other = spelling(second, budget.beside(one.bytes()))?;
    let other =
        Nft::from_transducer(&renaming).compose(&other, budget.beside(one.bytes() + other.bytes()))?;
    let machines = [one, other];
    let partial = [first, second].iter().any(|side| side.partial || !side.stages.iter().all(Stage::is_total));
    match differing(&machines, partial, budget)? {
        Some(word) if !first.inventory.can_be_typed(&word, &first.segments) => {
            let filter = Nft::from_transducer(&typeable(alphabet, alphabet, &first.segments, budget)?);
            let budget = budget.beside(filter.bytes() + machines[0].bytes() + machines[1].bytes());
            let one = filter.compose(&machines[0], budget)?;
            let other = filter.compose(&machines[1], budget.beside(one.bytes()))?;
            differing(&[one, other], partial, budget)
        }
        answer => Ok(answer),
    }
}

fn over_letters(cascades: [&Cascade; 2], budget: Budget) -> Result<Option<Word>, TooLarge> {
    let on_letters = |cascade: &Cascade, budget: Budget| {
        let cutter =
            Nft::from_transducer(&cutter(&names(&cascade.inventory.alphabet, &cascade.segments), budget)?);
        let Cascade { inventory: Inventory { alphabet, .. }, segments, .. } = cascade;
        // A phrase has no empty words.
        let cutter = match segments.word_space() {
            Some(_) => cutter
                .compose(&Nft::from_transducer(&typeable(alphabet, alphabet, segments, budget)?), budget)?,
            None => cutter,
        };
        let spelling = spelling(cascade, budget.beside(cutter.bytes()))?;
        cutter.compose(&spelling, budget.beside(cutter.bytes() + spelling.bytes()))
    };
    let first = on_letters(cascades[0], budget)?;
    let second = on_letters(cascades[1], budget.beside(first.bytes()))?;
    differing(&[first, second], true, budget)
}

fn differing(
    [first, second]: &[Nft; 2],
    domains_may_differ: bool,
    budget: Budget,
) -> Result<Option<Word>, TooLarge> {
    let budget = budget.beside(first.bytes() + second.bytes());
    let in_domain = if domains_may_differ { first.shortest_domain_difference(second, budget)? } else { None };
    let found = first.shortest_difference(second, budget)?.into_iter().chain(in_domain);
    Ok(found.min_by_key(Vec::len))
}
