//! A register machine as plain passes over a few segments, with a state for each content of its registers.

use super::machine::{Move, Piece, RegisterMachine, Sight, Slot, Way};
use super::scan::{Gap, Held, Writing};
use crate::fst::search::Frontier;
use crate::fst::weights::STEPS_PER_NODE;
use crate::fst::{
    Alphabet, Budget, Direction, Nft, Numbering, Pass, StateId, Symbol, TooLarge, Transducer, Word,
    heap_bytes, product,
};
use crate::lower::blocks::Tokens;
use crate::phonology::Block;

/// Steps of work for a state and a symbol, whose registers are copied and hashed.
const STEPS_PER_ARC: usize = 32;

/// What the first pass writes: the numbers of segments with the ways at the gap before them.
struct Marks {
    marked: Numbering<(Symbol, u32)>,
    ways: Numbering<Vec<Vec<Way>>>,
    at_end: u32,
}

impl Marks {
    fn gap(&self, ways: u32) -> Gap<'_> {
        Gap { ways: self.ways.value(ways), registers: &[], rest: &[] }
    }

    fn iter(&self) -> impl Iterator<Item = (Symbol, Symbol, Gap<'_>)> {
        (0..)
            .map(Symbol)
            .zip(self.marked.values())
            .map(|(mark, &(segment, ways))| (mark, segment, self.gap(ways)))
    }

    fn bytes(&self) -> usize {
        self.marked.bytes() + self.ways.bytes()
    }
}

/// The pairs that are still open once the registers ahead are known; `None` if two differ.
fn settled(pairs: &[[Slot; 2]], known: impl Fn(Slot) -> Slot) -> Option<Vec<[Slot; 2]>> {
    let open = pairs.iter().map(|pair| pair.map(&known)).filter(|[a, b]| a != b);
    open.map(|pair| (!matches!(pair, [Slot::Known(_), Slot::Known(_)])).then_some(pair)).collect()
}

fn admit(budget: Budget, states: usize, machine: &Transducer, held: usize) -> Result<(), TooLarge> {
    let arcs = product([states, machine.alphabet().size()]);
    budget.admit(states, arcs)?;
    budget.admit_steps(arcs * STEPS_PER_ARC)?;
    // Merging copies the machine.
    budget.admit_bytes(2 * machine.bytes() + held)
}

impl RegisterMachine {
    pub fn unfolded(&self, alphabet: &Alphabet, budget: Budget) -> Result<Vec<Pass>, TooLarge> {
        if let Some(space) = self.word_space.filter(|&space| alphabet.contains(space)) {
            return Ok(Pass::restarting(&self.unfolded(&alphabet.without(space), budget)?, space));
        }
        let (marker, marks) = self.marker(alphabet, budget)?;
        let (tokens, budget) = (
            Tokens::after(marks.marked.count(), self.last_block)?,
            budget.beside(marker.bytes() + marks.bytes()),
        );
        // These are in the directions of a scan from the left.
        let mut passes = vec![Pass { direction: Direction::Right, machine: marker }];
        if self.last_block > Block(0) {
            passes.push(Pass::left(self.finder(&marks, tokens, budget)?));
            passes.push(Pass { direction: Direction::Right, machine: tokens.carrier(budget)? });
        }
        let budget = budget.beside(passes[1..].iter().map(|pass| pass.machine.bytes()).sum());
        let markings = Nft::from_passes(&passes, alphabet, budget)?;
        passes.push(Pass::left(self.writer(&markings, &marks, tokens, budget.beside(markings.bytes()))?));
        if self.direction == Direction::Right {
            passes.iter_mut().for_each(|pass| pass.direction = pass.direction.opposite());
        }
        Ok(passes)
    }

    /// The way with these registers ahead, unless they rule it out.
    fn given(&self, way: &Way, ahead: &[Symbol]) -> Option<Way> {
        let known = |piece: Piece| match piece.slot {
            Slot::Behind(_) | Slot::Target(_) => piece,
            _ => Piece { slot: Slot::Known(self.piece(piece, ahead, &[])), change: None },
        };
        let known_slot = |slot| known(Piece { slot, change: None }).slot;
        let equal = settled(&way.equal, known_slot)?;
        let unless: Vec<_> = way.unless.iter().filter_map(|pairs| settled(pairs, known_slot)).collect();
        unless.iter().all(|pairs| !pairs.is_empty()).then(|| Way {
            equal,
            unless,
            output: way.output.iter().copied().map(known).collect(),
            ..*way
        })
    }

    fn marker(&self, alphabet: &Alphabet, budget: Budget) -> Result<(Transducer, Marks), TooLarge> {
        let mut marks = Marks { marked: Numbering::default(), ways: Numbering::default(), at_end: 0 };
        let ways_at = |held: &Held, marks: &mut Marks| {
            let lists = self.ways[self.ahead.found[held.state.index()] as usize].iter();
            let mut lists: Vec<Vec<Way>> = lists
                .map(|ways| ways.iter().filter_map(|way| self.given(way, &held.registers)).collect())
                .collect();
            lists.truncate(lists.iter().rposition(|ways| !ways.is_empty()).map_or(0, |last| last + 1));
            marks.ways.number_holding(lists, |lists| {
                heap_bytes(lists) + lists.iter().flatten().map(Way::bytes).sum::<usize>()
            })
        };
        marks.at_end = ways_at(&Held::default(), &mut marks);
        // An insertion before a mark needs the registers of its gap once more.
        let keeps_all = alphabet.iter().any(|segment| self.sight(segment) == Sight::Overlooked)
            && self.all_ways().any(|way| way.length == 0);
        let needed = |row: &[Move]| {
            row.iter().fold(if keeps_all { u32::MAX } else { 0 }, |bits, step| bits | step.kept)
        };
        let needed: Vec<u32> = self.ahead.moves.chunks(self.classes.max(1)).map(needed).collect();
        let (mut machine, mut states) =
            (Transducer::new(alphabet.clone()), Numbering::starting_with(Held::default()));
        let mut state = StateId::START;
        while let Some(before) = states.values().get(state.index()).cloned() {
            for segment in alphabet.iter() {
                let mut held = before.clone();
                self.track(&self.ahead, &mut held, segment);
                let is_gap = keeps_all || matches!(self.sight(segment), Sight::Class(_));
                let ways = if is_gap { ways_at(&held, &mut marks) } else { marks.ways.number(Vec::new()) };
                // Forgetting what no later step asks for makes states equal.
                let spent = (0..).zip(&mut held.registers).filter(|(register, _)| {
                    needed.get(held.state.index()).is_some_and(|bits| bits.unbounded_shr(*register) & 1 == 0)
                });
                spent.for_each(|(_, content): (u32, _)| *content = Symbol(0));
                let next = StateId(states.number_holding(held, |held| heap_bytes(&held.registers)));
                admit(budget, states.count(), &machine, states.bytes() + marks.bytes())?;
                machine.set_arc(state, segment, &[Symbol(marks.marked.number((segment, ways)))], next);
            }
            machine.set_final(state, &[]);
            Tokens::after(marks.marked.count(), self.last_block)?;
            state.0 += 1;
        }
        Ok((machine.merged(), marks))
    }

    /// Copies the marks, and adds the token of the first block that has a site.
    fn finder(&self, marks: &Marks, tokens: Tokens, budget: Budget) -> Result<Transducer, TooLarge> {
        let mut machine = Transducer::new(tokens.marks().collect());
        let (mut states, mut state) =
            (Numbering::starting_with((Held::default(), self.last_block)), StateId::START);
        while let Some(mut before) = states.values().get(state.index()).cloned() {
            for (mark, segment, gap) in marks.iter() {
                let mut after = before.clone();
                self.seek(&mut after, Some(segment), gap);
                let next = StateId(states.number_holding(after, |(held, _)| heap_bytes(&held.registers)));
                admit(budget, states.count(), &machine, states.bytes())?;
                machine.set_arc(state, mark, &[mark], next);
            }
            self.seek(&mut before, None, marks.gap(marks.at_end));
            machine.set_final(state, &[tokens.of(before.1)]);
            state.0 += 1;
        }
        Ok(machine.merged())
    }

    /// Walks the `markings` that real words have, since a target under way would otherwise hold any segments at all.
    fn writer(
        &self,
        markings: &Nft,
        marks: &Marks,
        tokens: Tokens,
        budget: Budget,
    ) -> Result<Transducer, TooLarge> {
        let has_tokens = self.last_block > Block(0);
        let mut machine =
            Transducer::new(if has_tokens { tokens.with_marks() } else { tokens.marks().collect() });
        // Where a token comes first, the start reads nothing else.
        let mut states =
            Numbering::starting_with(Writing::in_block(Block(if has_tokens { u32::MAX } else { 0 })));
        let past_token = |(guess, written): (StateId, &[Symbol])| {
            let Some(&token) = written.first() else { return (StateId::START, guess) };
            let state = StateId(states.number(Writing::in_block(tokens.block(token))));
            machine.set_arc(StateId::START, token, &[], state);
            (state, guess)
        };
        let mut frontier = Frontier::new(markings.starts().map(past_token).collect::<Vec<_>>());
        let (mut output, mut steps) = (Word::new(), 0);
        while let Some((number, (state, guess))) = frontier.visit() {
            output.clear();
            if markings.final_output(guess).is_some()
                && self.finish(&mut states.value(state.0).clone(), marks.gap(marks.at_end), &mut output)
            {
                machine.set_final(state, &output);
            }
            for arc in markings.arcs(guess) {
                let mark = markings.word(arc.output)[0];
                if machine.arc(state, mark).is_none() {
                    let (mut after, &(segment, ways)) =
                        (states.value(state.0).clone(), marks.marked.value(mark.0));
                    output.clear();
                    self.write(&mut after, segment, marks.gap(ways), &mut output);
                    let next = StateId(states.number_holding(after, Writing::bytes));
                    budget.admit(states.count(), states.count() * machine.alphabet().size())?;
                    budget.admit_bytes(2 * machine.bytes() + states.bytes() + frontier.bytes())?;
                    machine.set_arc(state, mark, &output, next);
                    steps += STEPS_PER_ARC;
                }
                frontier.reach(
                    number,
                    (),
                    (machine.next(state, mark).expect("the arc was just built"), arc.next),
                );
            }
            steps += markings.arcs(guess).len();
            budget.admit_steps(steps.max(frontier.nodes().count() * STEPS_PER_NODE))?;
        }
        Ok(machine.merged())
    }
}
