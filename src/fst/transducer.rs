//! The subsequential transducer: deterministic, with an initial output and final outputs.

use super::search::Frontier;
use super::words::Words;
use super::{Alphabet, Direction, StateId, Symbol, Word, WordId};
use std::hash::BuildHasher;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arc {
    pub next: StateId,
    pub output: WordId,
}

impl Arc {
    pub(super) const MISSING: Arc = Arc { next: StateId(u32::MAX), output: WordId::EMPTY };

    #[inline]
    pub(super) fn exists(self) -> bool {
        self.next != Arc::MISSING.next
    }
}

/// A table with one row per state and one column per input symbol. It may be partial.
#[derive(Clone, Debug)]
pub struct Transducer {
    pub(super) alphabet: Alphabet,
    pub(super) initial: WordId,
    pub(super) arcs: Vec<Arc>,
    pub(super) finals: Vec<Option<WordId>>,
    pub(super) words: Words,
}

impl Transducer {
    /// A machine with a start state only, defined on no word.
    pub fn new(alphabet: Alphabet) -> Transducer {
        let arcs = vec![Arc::MISSING; alphabet.size()];
        Transducer { alphabet, initial: WordId::EMPTY, arcs, finals: vec![None], words: Words::default() }
    }

    /// The one-state machine that writes `image(symbol)` for each symbol.
    pub fn homomorphism(alphabet: &Alphabet, image: impl Fn(Symbol) -> Word) -> Transducer {
        let mut machine = Transducer::new(alphabet.clone());
        for symbol in alphabet.iter() {
            machine.set_arc(StateId::START, symbol, &image(symbol), StateId::START);
        }
        machine.set_final(StateId::START, &[]);
        machine
    }

    pub fn identity(alphabet: &Alphabet) -> Transducer {
        Transducer::homomorphism(alphabet, |symbol| vec![symbol])
    }

    /// Adds states until `state` is one of them.
    #[inline]
    pub fn ensure_state(&mut self, state: StateId) {
        if self.finals.len() <= state.index() {
            self.finals.resize(state.index() + 1, None);
            self.arcs.resize(self.finals.len() * self.alphabet.size(), Arc::MISSING);
        }
    }

    pub fn intern(&mut self, word: &[Symbol]) -> WordId {
        self.words.intern(word)
    }

    #[inline]
    pub fn set_arc(&mut self, from: StateId, input: Symbol, output: &[Symbol], next: StateId) {
        let output = self.words.intern(output);
        self.set_interned_arc(from, input, output, next);
    }

    #[inline]
    pub fn set_interned_arc(&mut self, from: StateId, input: Symbol, output: WordId, next: StateId) {
        self.ensure_state(from.max(next));
        let column = self.alphabet.column(input).expect("an arc reads a symbol of the alphabet");
        self.arcs[from.index() * self.alphabet.size() + column] = Arc { next, output };
    }

    pub fn set_final(&mut self, state: StateId, output: &[Symbol]) {
        self.ensure_state(state);
        self.finals[state.index()] = Some(self.words.intern(output));
    }

    pub fn set_initial(&mut self, output: &[Symbol]) {
        self.initial = self.words.intern(output);
    }

    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    pub fn state_count(&self) -> usize {
        self.finals.len()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.alphabet.bytes() + size_of_val(&*self.arcs) + size_of_val(&*self.finals) + self.words.bytes()
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        (0..self.finals.len() as u32).map(StateId)
    }

    pub fn word(&self, id: WordId) -> &[Symbol] {
        &self.words[id]
    }

    /// Every stored output, in order of [`WordId`].
    pub fn stored_words(&self) -> impl Iterator<Item = &[Symbol]> {
        self.words.iter()
    }

    pub fn initial_output(&self) -> &[Symbol] {
        &self.words[self.initial]
    }

    pub fn final_output(&self, state: StateId) -> Option<&[Symbol]> {
        self.finals[state.index()].map(|id| &self.words[id])
    }

    #[inline]
    pub(super) fn row(&self, state: StateId) -> &[Arc] {
        &self.arcs[state.index() * self.alphabet.size()..][..self.alphabet.size()]
    }

    #[inline]
    pub fn arc(&self, state: StateId, input: Symbol) -> Option<Arc> {
        let column = self.alphabet.column(input)?;
        Some(self.arcs[state.index() * self.alphabet.size() + column]).filter(|arc| arc.exists())
    }

    pub fn next(&self, state: StateId, input: Symbol) -> Option<StateId> {
        self.arc(state, input).map(|arc| arc.next)
    }

    pub fn arcs(&self, state: StateId) -> impl Iterator<Item = (Symbol, Arc)> + '_ {
        self.alphabet.iter().zip(self.row(state).iter().copied()).filter(|(_, arc)| arc.exists())
    }

    /// A hash of all its tables.
    pub fn fingerprint(&self) -> u64 {
        let words: Vec<&[Symbol]> = self.stored_words().collect();
        rustc_hash::FxBuildHasher.hash_one((
            self.alphabet.symbols(),
            self.initial,
            &self.arcs,
            &self.finals,
            words,
        ))
    }

    pub fn is_total(&self) -> bool {
        self.arcs.iter().all(|arc| arc.exists()) && self.finals.iter().all(Option::is_some)
    }

    #[inline(always)]
    fn step(&self, state: StateId, symbol: Symbol, output: &mut Word) -> Option<StateId> {
        let arc = self.arc(state, symbol)?;
        match &self.words[arc.output] {
            // Most outputs are this short, and a call to copy them would cost more.
            [] => {}
            [only] => output.push(*only),
            several => output.extend_from_slice(several),
        }
        Some(arc.next)
    }

    /// Reads `input` from `state`, appending what is written on the way.
    #[inline]
    pub fn walk(&self, state: StateId, input: &[Symbol], output: &mut Word) -> Option<StateId> {
        input.iter().try_fold(state, |state, &symbol| self.step(state, symbol, output))
    }

    /// All that is written from `state` on, if the word ends after `input`.
    pub fn tail(&self, state: StateId, input: &[Symbol]) -> Option<Word> {
        let mut output = Word::new();
        let end = self.walk(state, input, &mut output)?;
        output.extend_from_slice(self.final_output(end)?);
        Some(output)
    }

    /// What is written by the time `input` is read, as far as it can be read.
    pub fn written_after(&self, input: &[Symbol]) -> Word {
        let mut output = self.initial_output().to_vec();
        self.walk(StateId::START, input, &mut output);
        output
    }

    pub fn apply(&self, input: &[Symbol]) -> Option<Word> {
        Some([self.initial_output(), &self.tail(StateId::START, input)?].concat())
    }

    /// Gives the first of the shortest words that lead to a state; empty for an unreachable one.
    pub fn access_words(&self) -> impl Fn(StateId) -> Word + use<> {
        let mut frontier = Frontier::new([StateId::START]);
        while let Some((number, state)) = frontier.visit() {
            for (symbol, arc) in self.arcs(state) {
                frontier.reach(number, symbol, arc.next);
            }
        }
        move |state| frontier.nodes().find(&state).map(|number| frontier.path(number)).unwrap_or_default()
    }

    /// The same domain, with nothing written.
    pub fn acceptor(mut self) -> Transducer {
        self.arcs.iter_mut().for_each(|arc| arc.output = WordId::EMPTY);
        self.finals.iter_mut().flatten().for_each(|output| *output = WordId::EMPTY);
        Transducer { initial: WordId::EMPTY, ..self }
    }

    pub fn output_alphabet(&self) -> Alphabet {
        let mut used = vec![false; self.words.count()];
        let on_arcs = self.arcs.iter().map(|arc| arc.output);
        for id in on_arcs.chain(self.finals.iter().flatten().copied()).chain([self.initial]) {
            used[id.0 as usize] = true;
        }
        self.words.iter().zip(used).filter(|(_, used)| *used).flat_map(|(word, _)| word).copied().collect()
    }
}

/// A transducer and the end at which it starts. A right pass reads and writes backwards.
#[derive(Clone, Debug)]
pub struct Pass {
    pub direction: Direction,
    pub machine: Transducer,
}

impl Pass {
    pub fn left(machine: Transducer) -> Pass {
        Pass { direction: Direction::Left, machine }
    }

    /// Maps a word that is given in parts, and keeps apart what is written while each part is read.
    pub fn apply_in_parts(&self, parts: &[Word]) -> Option<Vec<Word>> {
        let Pass { direction, machine } = self;
        let (mut state, mut written, mut outputs) =
            (StateId::START, machine.initial_output().to_vec(), Vec::new());
        for part in direction.orient(parts) {
            state = machine.walk(state, &direction.orient(&part), &mut written)?;
            if outputs.len() + 1 == parts.len() {
                written.extend_from_slice(machine.final_output(state)?);
            }
            outputs.push(direction.orient(&std::mem::take(&mut written)));
        }
        Some(direction.orient(&outputs))
    }

    /// Runs passes one after the other, giving up if the word grows beyond `longest`.
    pub fn run_all(passes: &[Pass], input: &[Symbol], longest: usize) -> Result<Word, Stuck> {
        const GROWTH: usize = 4;
        let [mut word, mut output] = [0, 1].map(|_| Word::with_capacity(input.len() + GROWTH));
        word.extend_from_slice(input);
        let mut facing = Direction::Left;
        for Pass { direction, machine } in passes {
            if std::mem::replace(&mut facing, *direction) != *direction {
                word.reverse();
            }
            output.clear();
            output.extend(machine.initial_output());
            let mut state = StateId::START;
            for &symbol in &word {
                state = machine.step(state, symbol, &mut output).ok_or(Stuck::Undefined)?;
                if output.len() > longest {
                    return Err(Stuck::TooLong);
                }
            }
            output.extend(machine.final_output(state).ok_or(Stuck::Undefined)?);
            std::mem::swap(&mut word, &mut output);
        }
        if facing == Direction::Right {
            word.reverse();
        }
        Ok(word)
    }
}

/// Why a word has no output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stuck {
    /// The word is outside a partial machine's domain.
    Undefined,
    TooLong,
    /// Its segments are few enough, but their names are too long.
    TooLongToWrite,
}
