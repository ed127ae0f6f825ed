//! Passes that annotate a word, cell by cell, and the two at most that do the work of them all.
//!
//! **Idea.** The passes run over *kinds* of symbols, of which there are few, and are composed into one unambiguous machine
//! as they are added. That machine is then split again, over the real alphabet. A first pass notes at each symbol which
//! of the machine's arcs lead to an end, and a second, from the other end, follows the one path (Schützenberger's bimachine).

use crate::fst::{
    Alphabet, Budget, Direction, Interner, Nft, Numbering, Pass, StateId, Symbol, TooLarge, Transducer, Word,
    product,
};
use crate::limits;
use std::hash::Hash;

/// Reads the numbers of the first cells, and writes a cell for each.
#[derive(Clone)]
pub struct Tape<'a, Cell> {
    machine: Nft,
    cells: Numbering<Cell>,
    budget: Budget<'a>,
}

impl<'a, Cell: Copy + Eq + Hash> Tape<'a, Cell> {
    pub fn new(cells: Numbering<Cell>, budget: Budget<'a>) -> Self {
        Tape { machine: Nft::identity(&(0..cells.count() as u32).map(Symbol).collect()), cells, budget }
    }

    /// A word has no output if a step fails, or if it ends in a state that `may_end` refuses.
    pub fn pass<State: Clone + Eq + Hash, Next: Copy + Eq + Hash>(
        &self,
        direction: Direction,
        start: State,
        mut step: impl FnMut(&State, Cell) -> Option<(State, Next)>,
        may_end: impl Fn(&State) -> bool,
    ) -> Result<Tape<'a, Next>, TooLarge> {
        let (alphabet, budget) = (self.machine.output_alphabet(), self.budget.beside(self.machine.bytes()));
        let (mut machine, mut states, mut cells) =
            (Transducer::new(alphabet.clone()), Numbering::starting_with(start), Numbering::default());
        let mut id = StateId::START;
        while let Some(state) = states.values().get(id.index()).cloned() {
            for symbol in alphabet.iter() {
                if let Some((next, cell)) = step(&state, *self.cells.value(symbol.0)) {
                    machine.set_arc(id, symbol, &[Symbol(cells.number(cell))], StateId(states.number(next)));
                }
            }
            may_end(&state).then(|| machine.set_final(id, &[]));
            budget.admit(states.count(), states.count() * alphabet.size())?;
            budget.admit_bytes(machine.bytes() + states.bytes())?;
            id.0 += 1;
        }
        let both = self
            .machine
            .compose(&Nft::from_passes(&[Pass { direction, machine }], &alphabet, budget)?, budget)?;
        Ok(Tape { machine: both.reduced(budget.beside(both.bytes()))?, cells, budget: self.budget })
    }

    /// Keeps only a part of each cell, and forgets what was guessed for the rest.
    pub fn map<Part: Copy + Eq + Hash>(
        &self,
        part: impl Fn(Cell) -> Part,
    ) -> Result<Tape<'a, Part>, TooLarge> {
        self.pass(Direction::Left, (), |(), cell| Some(((), part(cell))), |()| true)
    }

    /// One pass if that will do, and else two, of which the second starts at the `last` end. `kinds` has the number of each
    /// symbol's first cell, and `write` says what a symbol becomes if it ends up in a cell.
    pub fn passes(
        &self,
        alphabet: &Alphabet,
        kinds: &[Symbol],
        last: Direction,
        mut write: impl FnMut(Symbol, Cell) -> Word,
    ) -> Result<Vec<Pass>, TooLarge> {
        let is_deterministic = |machine: &Nft| {
            machine.starts().count() <= 1
                && machine.states().all(|state| machine.arcs(state).is_sorted_by(|a, b| a.input < b.input))
        };
        let ends =
            [last, last.opposite()].map(|direction| (direction, self.machine.clone().oriented(direction)));
        let only = ends.iter().find(|(_, machine)| is_deterministic(machine));
        let (direction, machine) = only.unwrap_or(&ends[0]);
        let (guide, choices) = if only.is_some() {
            (None, Choices::certain(machine, alphabet, kinds))
        } else {
            let (guide, choices) = Choices::guided(machine, alphabet, kinds, self.budget)?;
            (Some(Pass { direction: direction.opposite(), machine: guide }), choices)
        };
        let marks: Alphabet = choices.marks.iter().map(|mark| mark.0).collect();
        self.budget.admit(machine.state_count(), machine.state_count() * marks.size())?;
        // Each state of the machine comes one later, after a start that stands for all of its starts.
        let mut follower = Transducer::new(marks);
        let sources = [machine.starts().map(|start| start.0).collect()]
            .into_iter()
            .chain(machine.states().map(|state| vec![state]));
        for (id, sources) in (0..).map(StateId).zip(sources) {
            for &(mark, symbol, row) in &choices.marks {
                if let Some((cell, next)) =
                    sources.iter().find_map(|state| choices.rows.get(row)[state.index()])
                {
                    follower.set_arc(
                        id,
                        mark,
                        &direction.orient(&write(symbol, *self.cells.value(cell.0))),
                        StateId(next.0 + 1),
                    );
                }
            }
            sources
                .iter()
                .any(|&state| machine.final_output(state).is_some())
                .then(|| follower.set_final(id, &[]));
            self.budget.admit_bytes(2 * follower.bytes())?;
        }
        Ok(guide.into_iter().chain([Pass { direction: *direction, machine: follower.merged() }]).collect())
    }
}

/// The cell that an arc writes, and where it leads.
type Step = Option<(Symbol, StateId)>;

/// What the second pass reads.
#[derive(Default)]
struct Choices {
    /// Each with the symbol that it stands for, and the number of its row.
    marks: Vec<(Symbol, Symbol, u32)>,
    /// For each state, the arc to take.
    rows: Interner<Step>,
}

impl Choices {
    fn row(&mut self, machine: &Nft, kind: Symbol, leads_to_end: impl Fn(StateId) -> bool) -> u32 {
        let arc = |state| machine.arcs(state).iter().find(|arc| arc.input == kind && leads_to_end(arc.next));
        let steps: Vec<Step> = machine
            .states()
            .map(|state| arc(state).map(|arc| (machine.word(arc.output)[0], arc.next)))
            .collect();
        self.rows.intern(&steps)
    }

    fn certain(machine: &Nft, alphabet: &Alphabet, kinds: &[Symbol]) -> Choices {
        let mut choices = Choices::default();
        let rows: Vec<u32> =
            machine.alphabet().iter().map(|kind| choices.row(machine, kind, |_| true)).collect();
        choices.marks =
            alphabet.iter().zip(kinds).map(|(symbol, kind)| (symbol, symbol, rows[kind.index()])).collect();
        choices
    }

    /// With the first pass. Its state is the set of the machine's states from which the rest of the word leads to an end.
    fn guided(
        machine: &Nft,
        alphabet: &Alphabet,
        kinds: &[Symbol],
        budget: Budget,
    ) -> Result<(Transducer, Choices), TooLarge> {
        let (mut choices, mut guide, mut marks) =
            (Choices::default(), Transducer::new(alphabet.clone()), Numbering::default());
        let (mut sets, mut id) = (Interner::default(), StateId::START);
        sets.intern(
            &machine.states().map(|state| machine.final_output(state).is_some()).collect::<Vec<bool>>(),
        );
        while id.index() < sets.count() {
            let live = sets.get(id.0).to_vec();
            let step =
                |kind| {
                    let row = choices.row(machine, kind, |next| live[next.index()]);
                    (
                        row,
                        StateId(sets.intern(
                            &choices.rows.get(row).iter().map(Option::is_some).collect::<Vec<bool>>(),
                        )),
                    )
                };
            let steps: Vec<(u32, StateId)> = machine.alphabet().iter().map(step).collect();
            for (symbol, (row, next)) in alphabet.iter().zip(kinds.iter().map(|kind| steps[kind.index()])) {
                guide.set_arc(id, symbol, &[Symbol(marks.number((symbol, row)))], next);
            }
            guide.set_final(id, &[]);
            (marks.count() < limits::SEGMENTS).then_some(()).ok_or(TooLarge::Marks)?;
            budget.admit(sets.count(), sets.count() * alphabet.size())?;
            budget.admit_steps(product([sets.count(), machine.arc_count(), machine.alphabet().size()]))?;
            budget.admit_bytes(2 * guide.bytes() + sets.bytes() + choices.rows.bytes())?;
            id.0 += 1;
        }
        choices.marks =
            (0..).map(Symbol).zip(marks.values()).map(|(mark, &(symbol, row))| (mark, symbol, row)).collect();
        Ok((guide.merged(), choices))
    }
}
