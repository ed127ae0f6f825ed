//! The states of the minimal machine over a whole alphabet, counted on the machine over a part.
//!
//! **Definition.** A state *holds* a family if swapping it for an unused one of its kind gives another state.
//!
//! **Idea.** Swapping families of one kind maps states to states. So if a state holds s families of a kind, it stands
//! for as many states as there are ways to choose s of all n, where the part has only the choices among its m.
//! That needs a spare family of each kind at every state, or else a state that holds more might be missing.
//!
//! **Example.** `C$1 -> ∅ / _ $1` over 5 of 90 consonants has the start and 5 states that hold one. These stand for
//! 5 · 90 / 5, and so the machine over all has 91.

use crate::fst::{StateId, Symbol, Transducer, Word};
use crate::lower::Reduction;
use rustc_hash::FxHashMap;

pub struct Count {
    /// `None` if there are too many to count.
    pub states: Option<usize>,
    /// The most families of one kind that a state holds.
    pub held: usize,
}

fn choices(of: usize, taken: usize) -> Option<u128> {
    (0..taken as u128).try_fold(1u128, |ways, done| Some(ways.checked_mul(of as u128 - done)? / (done + 1)))
}

/// `None` if some state leaves no family spare.
pub fn by_families(machine: &Transducer, reduction: &Reduction) -> Option<Count> {
    let (kinds, copies) = (&reduction.kinds, reduction.copies);
    // For each segment of a kind that is cut short: that kind, its family, and its place there.
    let mut places = FxHashMap::default();
    for (kind, families) in kinds.iter().enumerate().filter(|(_, families)| families.len() > copies) {
        for (family, members) in families[..copies].iter().enumerate() {
            places
                .extend(members.iter().enumerate().map(|(place, &segment)| (segment, (kind, family, place))));
        }
    }
    let (access, mut shapes) = (machine.access_words(), FxHashMap::<Vec<usize>, u128>::default());
    for state in machine.states() {
        let word = access(state);
        let mut met: Vec<_> = word
            .iter()
            .filter_map(|segment| places.get(segment))
            .map(|&(kind, family, _)| (kind, family))
            .collect();
        met.sort_unstable();
        met.dedup();
        let mut held = Vec::new();
        for &(kind, family) in &met {
            let spare = (0..copies).find(|&other| !met.contains(&(kind, other)))?;
            let swapped = word.iter().try_fold(StateId::START, |state, segment| match places.get(segment) {
                Some(&(own, number, place)) if (own, number) == (kind, family) => {
                    machine.next(state, kinds[kind][spare][place])
                }
                _ => machine.next(state, *segment),
            });
            held.extend((swapped != Some(state)).then_some(kind));
        }
        *shapes.entry(held).or_default() += 1;
    }
    let weighed = shapes.iter().map(|(held, &states)| {
        held.chunk_by(PartialEq::eq).try_fold(states, |states, same| {
            (states / choices(copies, same.len())?).checked_mul(choices(kinds[same[0]].len(), same.len())?)
        })
    });
    let total = weighed.into_iter().try_fold(0u128, |sum, states| sum.checked_add(states?));
    let held =
        shapes.keys().flat_map(|held| held.chunk_by(PartialEq::eq)).map(<[usize]>::len).max().unwrap_or(0);
    Some(Count { states: total.and_then(|total| total.try_into().ok()), held })
}

/// For an aligned function on a sample of its classes. If some ending writes the held symbols out as they were
/// read, then each string of them has a state of its own, and the count is a sum of products of class sizes.
/// `None` if no short ending does.
pub fn by_held_symbols(machine: &Transducer, sample: &Reduction) -> Option<usize> {
    let sizes: FxHashMap<Symbol, usize> =
        sample.kinds.iter().map(|members| (members[0][0], members.len())).collect();
    let firsts: Word = sample.kinds.iter().map(|members| members[0][0]).collect();
    let pairs = firsts.iter().flat_map(|&first| firsts.iter().map(move |&second| vec![first, second]));
    let endings: Vec<Word> =
        [Word::new()].into_iter().chain(firsts.iter().map(|&only| vec![only])).chain(pairs).collect();
    let access = machine.access_words();
    let held = machine.states().map(|state| {
        let word = access(state);
        Some(word[word.len().checked_sub(machine.final_output(state)?.len())?..].to_vec())
    });
    let held: Vec<Word> = held.collect::<Option<_>>()?;
    // States that hold different numbers of symbols differ anyway, so each number may have its own ending.
    let shows = |length: usize, ending: &Word| {
        let mut states = machine.states().zip(&held).filter(|(_, held)| held.len() == length);
        states.all(|(state, held)| machine.tail(state, ending).is_some_and(|tail| tail.starts_with(held)))
    };
    let is_shown = (1..=held.iter().map(Vec::len).max()?)
        .all(|length| endings.iter().any(|ending| shows(length, ending)));
    let keeps_what_it_reads = machine.states().zip(&held).all(|(state, before)| {
        machine.arcs(state).all(|(symbol, arc)| {
            held[arc.next.index()]
                .split_last()
                .is_none_or(|(&last, earlier)| last == symbol && before.ends_with(earlier))
        })
    });
    (is_shown && keeps_what_it_reads).then_some(())?;
    let of_firsts = held.iter().filter(|held| held.iter().all(|symbol| sizes.contains_key(symbol)));
    of_firsts.into_iter().try_fold(0usize, |sum, held| {
        sum.checked_add(held.iter().try_fold(1usize, |product, symbol| product.checked_mul(sizes[symbol]))?)
    })
}
