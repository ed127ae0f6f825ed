//! A regular set of words, as a minimal automaton with one column for each class of symbols.

use super::refine::refine;
use super::search::predecessors_of;
use super::{Alphabet, Budget, Interner, Numbering, StateId, Symbol, TooLarge, Word, heap_bytes};
use petgraph::graph::DiGraph;

/// A column of the table: symbols that no word of the set tells apart.
pub type Column = u32;

/// The column of the symbols that are in no word, and the state from which no word ends.
pub(super) const ABSENT: Column = 0;
pub(super) const DEAD: StateId = StateId(0);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordSet {
    /// For each symbol.
    pub(super) columns: Vec<Column>,
    pub(super) width: usize,
    pub(super) next: Vec<StateId>,
    pub(super) accepts: Vec<bool>,
    pub(super) start: StateId,
}

impl WordSet {
    /// Walks a deterministic automaton, in which the symbols of each group behave alike.
    pub fn explored<S: Clone + Eq + std::hash::Hash>(
        groups: &[Word],
        start: S,
        mut step: impl FnMut(&S, Symbol) -> Option<S>,
        accepts: impl Fn(&S) -> bool,
        budget: Budget,
    ) -> Result<WordSet, TooLarge> {
        let mut set = WordSet::blank(groups.len());
        for (column, group) in (1..).zip(groups) {
            group.iter().for_each(|&symbol| set.place(symbol, column));
        }
        let mut states = Numbering::starting_with(start);
        while let Some(state) = states.values().get(set.accepts.len() - 1).cloned() {
            set.accepts.push(accepts(&state));
            set.next.push(DEAD);
            for group in groups {
                set.next.push(step(&state, group[0]).map_or(DEAD, |next| StateId(states.number(next) + 1)));
            }
            budget.admit(states.count(), set.next.len())?;
            budget.admit_bytes(2 * set.bytes() + states.bytes())?;
        }
        Ok(set.minimal())
    }

    pub fn of_words(words: &[Word], budget: Budget) -> Result<WordSet, TooLarge> {
        let symbols: Alphabet = words.iter().flatten().copied().collect();
        let mut sorted: Vec<&Word> = words.iter().collect();
        sorted.sort_unstable();
        // A state is a prefix: its length, and the range of the words that have it.
        let step = |&(length, from, to): &(usize, usize, usize), symbol| {
            let before = |is_before: &dyn Fn(Option<&Symbol>) -> bool| {
                from + sorted[from..to].partition_point(|word| is_before(word.get(length)))
            };
            let (from, to) = (before(&|next| next < Some(&symbol)), before(&|next| next <= Some(&symbol)));
            (from < to).then_some((length + 1, from, to))
        };
        let groups: Vec<Word> = symbols.iter().map(|symbol| vec![symbol]).collect();
        let is_word = |&(length, from, to): &(usize, usize, usize)| from < to && sorted[from].len() == length;
        WordSet::explored(&groups, (0, 0, words.len()), step, is_word, budget)
    }

    /// The words over an alphabet that hold one of the `wanted` symbols, or all if none is named.
    pub fn holding(alphabet: &Alphabet, wanted: Option<&Alphabet>) -> WordSet {
        let (mut set, [before, after]) = (WordSet::blank(2), [1, 2].map(StateId));
        alphabet.iter().for_each(|symbol| {
            set.place(symbol, if wanted.is_some_and(|wanted| wanted.contains(symbol)) { 2 } else { 1 })
        });
        let has_wanted = set.columns.contains(&2);
        set.next.extend([DEAD, before, if has_wanted { after } else { DEAD }, DEAD, after, after]);
        set.accepts.extend([wanted.is_none(), has_wanted || wanted.is_none()]);
        set.minimal()
    }

    /// Has only the dead state so far, and will start in the next.
    pub(super) fn blank(classes: usize) -> WordSet {
        let width = classes + 1;
        WordSet {
            columns: Vec::new(),
            width,
            next: vec![DEAD; width],
            accepts: vec![false],
            start: StateId(1),
        }
    }

    pub(super) fn place(&mut self, symbol: Symbol, column: Column) {
        if self.columns.len() <= symbol.index() {
            self.columns.resize(symbol.index() + 1, ABSENT);
        }
        self.columns[symbol.index()] = column;
    }

    /// Lets a symbol that is in no word so far stand wherever `model` can.
    pub fn treat_like(&mut self, symbol: Symbol, model: Symbol) {
        self.place(symbol, self.column(model));
    }

    /// Equal for two symbols if putting one for the other never changes whether a word is in the set.
    #[inline]
    pub fn column(&self, symbol: Symbol) -> Column {
        self.columns.get(symbol.index()).copied().unwrap_or(ABSENT)
    }

    #[inline]
    pub(super) fn step(&self, state: StateId, column: Column) -> StateId {
        self.next[state.index() * self.width + column as usize]
    }

    pub(super) fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.width..][..self.width]
    }

    pub(super) fn walk(&self, state: StateId, word: &[Symbol]) -> StateId {
        word.iter().fold(state, |state, &symbol| self.step(state, self.column(symbol)))
    }

    pub fn contains(&self, word: &[Symbol]) -> bool {
        self.accepts[self.walk(self.start, word).index()]
    }

    pub fn is_empty(&self) -> bool {
        self.start == DEAD
    }

    pub fn state_count(&self) -> usize {
        self.accepts.len()
    }

    /// The cells of its table.
    pub fn size(&self) -> usize {
        self.next.len()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.columns) + size_of_val(&*self.next) + self.accepts.len()
    }

    /// The symbols that are in some word.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone {
        (0..)
            .map(Symbol)
            .zip(&self.columns)
            .filter(|(_, column)| **column != ABSENT)
            .map(|(symbol, _)| symbol)
    }

    /// The first few symbols of each column.
    pub fn representatives(&self, few: usize) -> Alphabet {
        let mut taken = vec![0; self.width];
        let is_first = |&symbol: &Symbol| {
            taken[self.column(symbol) as usize] += 1;
            taken[self.column(symbol) as usize] <= few
        };
        self.symbols().filter(is_first).collect()
    }

    /// Merges states, and then columns. All states are reachable.
    pub(super) fn minimal(self) -> WordSet {
        let blocks = refine(self.state_count(), |state, blocks, signature| match blocks {
            None => signature.push(self.accepts[state.index()].into()),
            Some(blocks) => signature.extend(self.row(state).iter().map(|next| blocks[next.index()])),
        });
        let mut kept = Vec::new();
        for (state, &block) in (0..).map(StateId).zip(&blocks) {
            kept.extend((block as usize == kept.len()).then_some(state));
        }
        let (mut distinct, mut cells) = (Interner::default(), Vec::new());
        let merged = (0..self.width as Column).map(|column| {
            cells.clear();
            cells.extend(kept.iter().map(|&state| StateId(blocks[self.step(state, column).index()])));
            distinct.intern(&cells)
        });
        let merged: Vec<Column> = merged.collect();
        let width = distinct.count();
        let mut next = vec![DEAD; kept.len() * width];
        for column in 0..width {
            distinct
                .get(column as u32)
                .iter()
                .enumerate()
                .for_each(|(row, &cell)| next[row * width + column] = cell);
        }
        WordSet {
            columns: self.columns.iter().map(|&column| merged[column as usize]).collect(),
            width,
            next,
            accepts: kept.iter().map(|state| self.accepts[state.index()]).collect(),
            start: StateId(blocks[self.start.index()]),
        }
    }

    /// The words that are in both.
    pub fn intersection(&self, other: &WordSet, budget: Budget) -> Result<WordSet, TooLarge> {
        let columns = |symbol| [self.column(symbol), other.column(symbol)];
        let mut shared: Word = self.symbols().filter(|&symbol| other.column(symbol) != ABSENT).collect();
        shared.sort_by_key(|&symbol| columns(symbol));
        let groups: Vec<Word> =
            shared.chunk_by(|&a, &b| columns(a) == columns(b)).map(<[_]>::to_vec).collect();
        let step = |&(p, q): &(StateId, StateId), symbol| {
            Some((self.walk(p, &[symbol]), other.walk(q, &[symbol]))).filter(|&(p, q)| p != DEAD && q != DEAD)
        };
        let accepts = |&(p, q): &(StateId, StateId)| self.accepts[p.index()] && other.accepts[q.index()];
        WordSet::explored(&groups, (self.start, other.start), step, accepts, budget)
    }

    /// How many words there are, or `None` if infinitely many.
    pub fn count(&self) -> Option<u128> {
        let mut members = vec![0u128; self.width];
        self.symbols().for_each(|symbol| members[self.column(symbol) as usize] += 1);
        let mut graph = DiGraph::<(), ()>::new();
        self.accepts.iter().for_each(|_| _ = graph.add_node(()));
        for state in (0..self.state_count() as u32).map(StateId) {
            let mut targets: Vec<StateId> =
                self.row(state).iter().copied().filter(|&next| next != DEAD).collect();
            targets.sort_unstable();
            targets.dedup();
            targets.into_iter().for_each(|next| _ = graph.add_edge(state.0.into(), next.0.into(), ()));
        }
        let mut counts = vec![0u128; self.state_count()];
        for node in petgraph::algo::toposort(&graph, None).ok()?.into_iter().rev() {
            let onward = self.row(StateId(node.index() as u32)).iter().zip(&members);
            counts[node.index()] =
                onward.fold(self.accepts[node.index()].into(), |sum: u128, (next, members)| {
                    sum.saturating_add(counts[next.index()].saturating_mul(*members))
                });
        }
        Some(counts[self.start.index()])
    }

    fn sources(&self) -> Vec<Vec<StateId>> {
        predecessors_of(self.state_count(), |state, successors| {
            successors.extend(self.row(state).iter().map(|next| next.0))
        })
    }

    /// Words by random walks, each of which makes for the end once it has gone on for a while. The set is not empty.
    pub fn random_words(
        &self,
        longest_stroll: usize,
        random: &mut fastrand::Rng,
    ) -> impl Iterator<Item = Word> {
        let (sources, mut members) = (self.sources(), vec![Word::new(); self.width]);
        self.symbols().for_each(|symbol| members[self.column(symbol) as usize].push(symbol));
        let mut distances: Vec<usize> =
            self.accepts.iter().map(|&accepts| if accepts { 0 } else { usize::MAX }).collect();
        let mut queue: std::collections::VecDeque<usize> =
            (0..distances.len()).filter(|&state| self.accepts[state]).collect();
        while let Some(state) = queue.pop_front() {
            for source in &sources[state] {
                if distances[source.index()] == usize::MAX {
                    distances[source.index()] = distances[state] + 1;
                    queue.push_back(source.index());
                }
            }
        }
        std::iter::repeat_with(move || {
            let (mut word, mut state, mut strolls) =
                (Word::new(), self.start, random.usize(1..=longest_stroll));
            loop {
                let distance = |column: &usize| distances[self.row(state)[*column].index()];
                let onward = |column: &usize| {
                    distance(column) < if strolls > 0 { usize::MAX } else { distances[state.index()] }
                };
                let columns: Vec<usize> = (0..self.width).filter(onward).collect();
                let Some(&column) = random.choice(&columns) else { return word };
                strolls -= usize::from(distance(&column) >= distances[state.index()]);
                word.extend(random.choice(&members[column]));
                state = self.row(state)[column];
            }
        })
    }

    /// The first `limit` words, shortest first, and then in the order of their symbols.
    pub fn first_words(&self, limit: usize, budget: Budget) -> Result<Vec<Word>, TooLarge> {
        let (sources, symbols, mut words): (_, Word, _) =
            (self.sources(), self.symbols().collect(), Vec::new());
        // `ends_in[n]`: the states from which some word of exactly n more symbols is accepted, sorted.
        let accepting = (0..).map(StateId).zip(&self.accepts).filter(|(_, accepts)| **accepts);
        let mut ends_in: Vec<Vec<StateId>> = vec![accepting.map(|(state, _)| state).collect()];
        let mut held = 2 * self.bytes();
        while words.len() < limit && !ends_in[ends_in.len() - 1].is_empty() {
            let length = ends_in.len() - 1;
            let can_end = |state: StateId, left: usize| ends_in[left].binary_search(&state).is_ok();
            let (mut stack, mut word) =
                (Vec::from_iter(can_end(self.start, length).then_some((self.start, 0, None))), Word::new());
            while let Some((state, depth, symbol)) = stack.pop().filter(|_| words.len() < limit) {
                word.truncate(usize::saturating_sub(depth, 1));
                word.extend::<Option<Symbol>>(symbol);
                budget.admit_bytes(held + size_of_val(&*stack))?;
                if depth == length {
                    held += size_of::<Word>() + heap_bytes(&word);
                    words.push(word.clone());
                    continue;
                }
                let onward = symbols
                    .iter()
                    .rev()
                    .map(|&symbol| (self.walk(state, &[symbol]), depth + 1, Some(symbol)));
                stack.extend(onward.filter(|step| can_end(step.0, length - depth - 1)));
            }
            let mut longer: Vec<StateId> =
                ends_in[length].iter().flat_map(|state| &sources[state.index()]).copied().collect();
            longer.sort_unstable();
            longer.dedup();
            longer.shrink_to_fit();
            held += heap_bytes(&longer);
            budget.admit_bytes(held)?;
            ends_in.push(longer);
        }
        Ok(words)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fst::testing::{BUDGET, text, word};

    fn listed(set: &WordSet, limit: usize) -> Vec<String> {
        set.first_words(limit, BUDGET).unwrap().iter().map(|word| text(word)).collect()
    }

    #[test]
    fn symbols_that_no_word_tells_apart_share_a_column_and_are_all_counted() {
        let set = WordSet::of_words(&["cb", "ab", "", "ab"].map(word), BUDGET).unwrap();
        assert_eq!(
            (set.width, set.count(), listed(&set, 9)),
            (3, Some(3), vec!["".into(), "ab".into(), "cb".into()])
        );
    }

    #[test]
    fn an_infinite_set_is_listed_shortest_first_and_sampled_within_itself() {
        let [all, wanted] = ["ab", "b"].map(|symbols| Alphabet::from_iter(word(symbols)));
        let set = WordSet::holding(&all, Some(&wanted));
        assert_eq!(
            (set.count(), listed(&set, 4)),
            (None, ["b", "ab", "ba", "bb"].map(String::from).to_vec())
        );
        assert!(
            set.random_words(5, &mut fastrand::Rng::with_seed(0)).take(50).all(|word| set.contains(&word))
        );
        assert_eq!(
            listed(
                &set.intersection(&WordSet::of_words(&["a", "ab"].map(word), BUDGET).unwrap(), BUDGET)
                    .unwrap(),
                9
            ),
            ["ab"]
        );
        assert!(WordSet::holding(&wanted, Some(&Alphabet::default())).is_empty());
    }
}
