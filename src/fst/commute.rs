//! Whether two machines give the same in either order.
//!
//! **Definition.** A *clash* is a word on which the two orders differ, with which of the four applications changed
//! what they were given. Every kind of interaction between two rules is a pattern of these four.
//!
//! **Idea.** Each order is a small machine whose states also note whether its two steps have changed anything. One
//! breadth-first search over pairs of their states, with the delay between their outputs, finds a shortest word for
//! each pattern. It need only read a few symbols. Two symbols are of one *type* if they and their images are of the
//! same classes all the way through both orders. Outputs that differ do so in one place, so it is enough to have,
//! for each type and image that varies, two members whose images differ.
//!
//! **Example.** For `a -> b` and `b -> c`, the word `a` gives `c` in one order and `b` in the other. The first step
//! of the other order changes nothing, and the second of the first order does: the first rule feeds the second.

use super::equivalence::START_BYTES;
use super::search::Frontier;
use super::weights::ARCS_PER_NODE;
use super::words::{ChangeWatch, Delay, Words};
use super::{
    Alphabet, Budget, ClassNft, Interner, Numbering, StateId, Symbol, TooLarge, Word, WordId, product,
};
use crate::limits;
use std::cell::RefCell;

pub struct Clash {
    pub word: Word,
    /// For the given order and then the other, whether each of its two steps changes the word.
    pub changes: [[bool; 2]; 2],
}

/// A few symbols of each type. Both machines read the alphabet, and all that the other writes for it.
pub fn representatives(machines: [&ClassNft; 2], alphabet: &Alphabet) -> Word {
    let [a, b] = machines;
    let (is_aligned, mut kept) = (a.is_aligned() && b.is_aligned(), Word::new());
    let (mut types, mut key, mut leaves) = (Interner::<u32>::default(), Vec::new(), Word::new());
    // For each type, the images of its first member, and in the place of each that has varied, nothing.
    let mut firsts: Vec<Vec<Option<Symbol>>> = Vec::new();
    let mut copied = vec![0; a.class_count() * b.class_count()];
    for symbol in alphabet.iter() {
        let Some((in_a, in_b)) = a.member(symbol).zip(b.member(symbol)) else { continue };
        // Most symbols have no image but themselves.
        if in_a.1.len() + in_b.1.len() == 2 {
            let seen = &mut copied[in_a.0.0 as usize * b.class_count() + in_b.0.0 as usize];
            kept.extend((*seen < if is_aligned { 1 } else { 2 }).then_some(symbol));
            *seen += 1;
            continue;
        }
        key.clear();
        leaves.clear();
        for ((class, images), second) in [(in_a, b), (in_b, a)] {
            key.push(class.0);
            for later in images.iter().map(|&image| second.member(image)) {
                key.push(later.map_or(u32::MAX, |later| later.0.0));
                leaves.extend(later.iter().flat_map(|later| later.1));
            }
        }
        key.extend(leaves.iter().map(|leaf| leaves.iter().take_while(|other| *other != leaf).count() as u32));
        let is_news = match firsts.get_mut(types.intern(&key) as usize) {
            Some(_) if is_aligned => false,
            Some(first) => {
                first.iter_mut().zip(&leaves).filter_map(|(own, leaf)| own.take_if(|own| own != leaf)).count()
                    > 0
            }
            None => {
                firsts.push(leaves.iter().copied().map(Some).collect());
                true
            }
        };
        kept.extend(is_news.then_some(symbol));
    }
    kept
}

/// One machine's guess, and how its output stands to its input.
type Run = (StateId, Delay);

/// One order of the two machines, over the symbols of a list.
struct Order {
    starts: Vec<(StateId, WordId)>,
    arcs: Vec<(StateId, WordId)>,
    /// Where the arcs of each state and symbol start.
    bounds: Vec<u32>,
    /// What each state writes last, and whether each step has changed the word.
    ends: Vec<Option<(WordId, [bool; 2])>>,
}

struct Builder<'a> {
    machines: [&'a ClassNft; 2],
    watches: [ChangeWatch; 2],
    words: &'a mut Words,
    /// The second machine's runs on what the first has just written, each with the range of its output.
    runs: Vec<(Run, [usize; 2])>,
    text: Word,
    budget: Budget<'a>,
}

impl Builder<'_> {
    /// Runs the second machine on from `run`, which has written `before`.
    fn feed(&mut self, run: Run, before: &[Symbol], input: &[Symbol]) -> Result<(), TooLarge> {
        let second = self.machines[1];
        self.text.clear();
        self.text.extend_from_slice(before);
        self.runs.clear();
        self.runs.push((run, [0, before.len()]));
        for &symbol in input {
            let count = self.runs.len();
            for (index, (class, images)) in
                (0..count).filter_map(|index| Some((index, second.member(symbol)?)))
            {
                let ((state, delay), [from, to]) = self.runs[index];
                for &arc in second.arcs(state, class) {
                    let start = self.text.len();
                    self.text.extend_from_within(from..to);
                    self.text.extend(second.output(arc).iter().map(|&image| images[image as usize]));
                    let delay =
                        self.watches[1].after(delay, &[symbol], &self.text[start + to - from..], self.words);
                    self.runs.push(((arc.next, delay), [start, self.text.len()]));
                }
            }
            self.runs.drain(..count);
            if self.runs.iter().any(|(_, [from, to])| to - from > limits::ARC_OUTPUT) {
                return Err(TooLarge::LongOutput);
            }
            // The outputs are stored once more.
            self.budget
                .admit_bytes(2 * size_of_val(&*self.text) + size_of_val(&*self.runs) + self.words.bytes())?;
        }
        Ok(())
    }

    fn arcs_to(&mut self, first: Run, states: &mut Numbering<[Run; 2]>, arcs: &mut Vec<(StateId, WordId)>) {
        for &(second, [from, to]) in &self.runs {
            arcs.push((StateId(states.number([first, second])), self.words.intern(&self.text[from..to])));
        }
    }

    fn end(&mut self, [(state, delay), run]: [Run; 2]) -> Result<Option<(WordId, [bool; 2])>, TooLarge> {
        let [first, second] = self.machines;
        let Some(last) = &first.finals[state.index()] else { return Ok(None) };
        self.feed(run, &[], last)?;
        let ended = self.runs.iter().find_map(|&((state, delay), range)| {
            Some((second.finals[state.index()].as_ref()?, delay, range))
        });
        Ok(ended.map(|(rest, later, [from, to])| {
            let delays = [
                self.watches[0].after(delay, &[], last, self.words),
                self.watches[1].after(later, &[], rest, self.words),
            ];
            (
                self.words.intern(&[&self.text[from..to], rest].concat()),
                delays.map(|delay| delay != Delay::NONE),
            )
        }))
    }
}

impl Order {
    fn of(
        machines: [&ClassNft; 2],
        symbols: &[Symbol],
        words: &mut Words,
        budget: Budget,
    ) -> Result<Order, TooLarge> {
        let ([first, second], watches) = (machines, machines.map(ClassNft::change_watch));
        let mut builder = Builder { machines, watches, words, runs: Vec::new(), text: Word::new(), budget };
        let (mut order, mut states) = (
            Order { starts: Vec::new(), arcs: Vec::new(), bounds: vec![0], ends: Vec::new() },
            Numbering::default(),
        );
        for (p, between) in &first.starts {
            for (q, before) in &second.starts {
                let runs = [(0, *p, between), (1, *q, before)].map(|(step, state, written)| {
                    (state, watches[step].after(Delay::NONE, &[], written, builder.words))
                });
                builder.feed(runs[1], before, between)?;
                builder.arcs_to(runs[0], &mut states, &mut order.starts);
                budget.admit(states.count(), 0)?;
            }
        }
        let (members, mut between): (Vec<_>, _) =
            (symbols.iter().map(|&symbol| (symbol, first.member(symbol))).collect(), Word::new());
        while let Some(&[(state, delay), run]) = states.values().get(order.ends.len()) {
            for &(symbol, member) in &members {
                for (&arc, images) in member.iter().flat_map(|&(class, images)| {
                    first.arcs(state, class).iter().map(move |arc| (arc, images))
                }) {
                    between.clear();
                    between.extend(first.output(arc).iter().map(|&image| images[image as usize]));
                    builder.feed(run, &[], &between)?;
                    let next = (arc.next, watches[0].after(delay, &[symbol], &between, builder.words));
                    builder.arcs_to(next, &mut states, &mut order.arcs);
                }
                order.bounds.push(order.arcs.len() as u32);
                builder.budget = budget.beside(order.bytes() + states.bytes());
            }
            order.ends.push(builder.end([(state, delay), run])?);
            budget.admit(states.count(), order.arcs.len().max(order.bounds.len()))?;
            builder.budget.admit_bytes(builder.words.bytes())?;
        }
        Ok(order)
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.arcs) + size_of_val(&*self.bounds) + size_of_val(&*self.ends)
    }

    #[inline]
    fn arcs(&self, cell: usize) -> &[(StateId, WordId)] {
        &self.arcs[self.bounds[cell] as usize..self.bounds[cell + 1] as usize]
    }
}

/// A shortest clash over `symbols` for each pattern of changes that has one, the shortest first.
pub fn clashes(machines: [&ClassNft; 2], symbols: &[Symbol], budget: Budget) -> Result<Vec<Clash>, TooLarge> {
    let mut words = Words::default();
    let given = Order::of(machines, symbols, &mut words, budget)?;
    let swapped = Order::of([machines[1], machines[0]], symbols, &mut words, budget.beside(given.bytes()))?;
    let budget = budget.beside(given.bytes() + swapped.bytes() + words.bytes());
    budget.admit(0, product([given.starts.len(), swapped.starts.len(), ARCS_PER_NODE]))?;
    budget.admit_bytes(product([given.starts.len(), swapped.starts.len(), START_BYTES]))?;
    // No ending cancels two different delays, so a third one at the same states shows nothing new.
    let mut delays = Delays::new(given.ends.len(), swapped.ends.len());
    let leads = RefCell::new(Words::default());
    let after = |delay: Delay, a: WordId, b: WordId| match a == b && delay == Delay::NONE {
        true => delay,
        false => delay.after(&words[a], &words[b], &mut leads.borrow_mut()),
    };
    let starts = given.starts.iter().flat_map(|a| swapped.starts.iter().map(move |b| (a, b)));
    let mut frontier =
        Frontier::new(starts.map(|(a, b)| (a.0, b.0, after(Delay::NONE, a.1, b.1))).collect::<Vec<_>>());
    let (mut found, mut steps) = (Vec::<Clash>::new(), 0);
    while let Some((number, (p, q, delay))) = frontier.visit() {
        if let (Some((a, first)), Some((b, second))) = (given.ends[p.index()], swapped.ends[q.index()])
            && found.iter().all(|clash| clash.changes != [first, second])
            && after(delay, a, b) != Delay::NONE
        {
            found.push(Clash { word: frontier.path(number), changes: [first, second] });
        }
        for (column, &symbol) in symbols.iter().enumerate() {
            let partners = swapped.arcs(q.index() * symbols.len() + column);
            for a in given.arcs(p.index() * symbols.len() + column) {
                for b in partners {
                    let known = delays.at(a.0, b.0);
                    if !known.is_full {
                        let next = after(delay, a.1, b.1);
                        if known.first != Some(next) {
                            *known = Known {
                                is_full: known.first.is_some() || next == Delay::Mismatch,
                                first: Some(next),
                            };
                            frontier.reach(number, symbol, (a.0, b.0, next));
                            budget.admit_bytes(2 * frontier.bytes() + leads.borrow().bytes())?;
                        }
                    }
                }
                steps += partners.len();
            }
        }
        budget.admit_steps(steps)?;
        budget.admit(0, frontier.nodes().count() * ARCS_PER_NODE)?;
    }
    Ok(found)
}

/// The delays with which a pair of states has been reached.
#[derive(Clone, Copy, Default)]
struct Known {
    first: Option<Delay>,
    is_full: bool,
}

/// A table while the pairs are few, since that is where the time goes.
enum Delays {
    Table(Vec<Known>, usize),
    Map(rustc_hash::FxHashMap<(StateId, StateId), Known>),
}

impl Delays {
    fn new(rows: usize, columns: usize) -> Delays {
        const MOST_CELLS: usize = 1 << 16;
        match rows.saturating_mul(columns) {
            cells @ ..MOST_CELLS => Delays::Table(vec![Known::default(); cells], columns),
            _ => Delays::Map(Default::default()),
        }
    }

    #[inline]
    fn at(&mut self, p: StateId, q: StateId) -> &mut Known {
        match self {
            Delays::Table(cells, columns) => &mut cells[p.index() * *columns + q.index()],
            Delays::Map(cells) => cells.entry((p, q)).or_default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::{BUDGET, nft, text};

    fn found(tables: [&str; 2]) -> Vec<(String, [[bool; 2]; 2])> {
        let [a, b] = tables.map(|table| ClassNft::of(&nft(table), BUDGET).unwrap());
        let clashes =
            clashes([&a, &b], &representatives([&a, &b], nft(tables[0]).alphabet()), BUDGET).unwrap();
        clashes.iter().map(|clash| (text(&clash.word), clash.changes)).collect()
    }

    #[test]
    fn a_shortest_word_is_found_for_each_pattern_of_changes() {
        let feeding = found(["0 a:b 0, 0 b:b 0, 0 c:c 0, 0 #:", "0 a:a 0, 0 b:c 0, 0 c:c 0, 0 #:"]);
        assert_eq!(
            feeding,
            [("a".into(), [[true, true], [false, true]]), ("ab".into(), [[true, true], [true, true]])]
        );
    }

    #[test]
    fn two_members_of_a_type_show_what_one_would_hide() {
        let drops_first = "0 a: 1, 0 b: 1, 0 #:, 1 a:a 1, 1 b:b 1, 1 #:";
        let drops_second = "0 a:a 1, 0 b:b 1, 0 #:, 1 a: 2, 1 b: 2, 1 #:, 2 a:a 2, 2 b:b 2, 2 #:";
        assert!(found([drops_first, drops_second]).iter().any(|clash| clash.0 == "aab"));
        assert!(found([drops_first, drops_first]).is_empty());
    }
}
