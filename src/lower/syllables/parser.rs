//! The parse, as passes over kinds of symbols.
//!
//! **Definition.** Nuclei are the longest matches from the left. Each takes the longest onset among the free segments
//! before it, and then the longest coda among those after it.
//!
//! **Idea.** All three are one step, a *claim*. A pass against it notes at each free segment the states of the pattern's
//! automaton from which a match can still be completed. The claim itself then goes on for as long as its state is among
//! them, and so stops at the end of the longest match. Further passes weigh each rhyme, and spread what is known of a
//! head over its syllable. A barrier ends a claim: no match can be completed beyond it.
//!
//! **Example.** With `onset {C, Stop Liquid}` and `apla`, a pass from the left notes at `p` that a stop can complete an
//! onset which has a liquid so far. The claim goes leftwards from the second `a`, and takes `l` and `p`.

use super::recognizer::{Recognizer, Sketch};
use super::tape::Tape;
use crate::fst::Direction::{self, Left, Right};
use crate::fst::{Alphabet, Budget, Interner, Numbering, Pass, StateId, Symbol, TooLarge, Word};
use crate::lower::classes::{ClassId, Classes};
use crate::phonology::{Barrier, Place, Segments, Stress, Syllables};
use std::hash::Hash;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    Segment(ClassId),
    Mark(Barrier),
    WordSpace,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    kind: Kind,
    pub place: Place,
    /// Its own, or that of a typed mark. Once stress is settled, only a head has any.
    pub stress: Option<Stress>,
    /// What one pass tells the next.
    note: u32,
    /// Of a segment, once syllables are known: the stress of its own, and whether that is its word's first.
    pub syllable: Option<(Option<Stress>, bool)>,
    /// Of a typed stress mark: whether it also counts as a dot.
    pub is_dot: bool,
}

impl Cell {
    pub fn unstressed(self) -> Cell {
        Cell { stress: None, ..self }
    }
}

pub type Cells<'a> = Tape<'a, Cell>;

pub struct Parser<'a> {
    alphabet: &'a Alphabet,
    /// For each symbol of the alphabet, the number of its first cell. The parse tells nothing else apart.
    pub kinds: Vec<Symbol>,
    first: Cells<'a>,
    nucleus: Recognizer,
    onset: Recognizer,
    coda: Recognizer,
    heavy: Recognizer,
}

/// A pass that skips marks, and starts afresh in each word.
fn over_segments<'a, State: Clone + Eq + Hash>(
    cells: &Cells<'a>,
    direction: Direction,
    start: State,
    step: impl FnMut(&State, ClassId, Cell) -> (State, Cell),
) -> Result<Cells<'a>, TooLarge> {
    over_segments_and_barriers(cells, direction, start, |state, _| state.clone(), step)
}

/// A pass like that of [`over_segments`], in which `past_mark` gives the state after each transparent mark.
fn over_segments_and_barriers<'a, State: Clone + Eq + Hash>(
    cells: &Cells<'a>,
    direction: Direction,
    start: State,
    past_mark: impl Fn(&State, Barrier) -> State,
    mut step: impl FnMut(&State, ClassId, Cell) -> (State, Cell),
) -> Result<Cells<'a>, TooLarge> {
    let step = |state: &State, cell: Cell| {
        Some(match cell.kind {
            Kind::Segment(class) => step(state, class, cell),
            Kind::Mark(barrier) => (past_mark(state, barrier), cell),
            Kind::WordSpace => (start.clone(), cell),
        })
    };
    cells.pass(direction, start.clone(), step, |_| true)
}

/// Gives free segments this `role`, going from the `direction` end.
fn claim<'a>(
    cells: &Cells<'a>,
    role: Place,
    pattern: &Recognizer,
    direction: Direction,
) -> Result<Cells<'a>, TooLarge> {
    let mut sets = Interner::<StateId>::default();
    let none = sets.intern(&[]);
    let least_barrier = if role == Place::CODA { Barrier::Full } else { Barrier::Tone };
    let cut_off = |&(beyond, at_edge): &(u32, bool), barrier| {
        (if barrier >= least_barrier { none } else { beyond }, at_edge)
    };
    let noted = over_segments_and_barriers(
        cells,
        direction.opposite(),
        (none, true),
        cut_off,
        |&(beyond, at_edge), class, cell| {
            let completes = |next| pattern.accepts(next, at_edge) || sets.get(beyond).contains(&next);
            let viable = pattern.states().filter(|&state| {
                cell.place == Place::STRAY && pattern.next(state, class).is_some_and(completes)
            });
            let note = sets.intern(&viable.collect::<Vec<_>>());
            ((note, false), Cell { note, ..cell })
        },
    )?;
    let ended = |&state: &Option<StateId>, barrier| if barrier >= least_barrier { None } else { state };
    over_segments_and_barriers(&noted, direction, None, ended, |&state, class, cell| {
        let onward =
            |state: StateId| pattern.next(state, class).filter(|_| sets.get(cell.note).contains(&state));
        let (next, place) = match (state.and_then(onward), onward(StateId::START)) {
            (Some(next), _) => (Some(next), role),
            (None, Some(next)) if role == Place::NUCLEUS => (Some(next), role | Place::HEAD),
            _ => (cell.place.has(Place::NUCLEUS).then_some(StateId::START), cell.place),
        };
        (next, Cell { place, note: 0, ..cell })
    })
}

/// The greatest stress of a nucleus goes to its head, and all other is lost.
pub fn settled<'a>(cells: &Cells<'a>) -> Result<Cells<'a>, TooLarge> {
    over_segments(cells, Right, None, |&beyond: &Option<Stress>, _, cell| {
        let stress = beyond.max(cell.stress).filter(|_| cell.place.has(Place::NUCLEUS));
        if cell.place.has(Place::HEAD) {
            (None, Cell { stress, ..cell })
        } else {
            (stress, Cell { stress: None, ..cell })
        }
    })
}

/// A typed mark stresses the next segment of a nucleus. There must be one in its word.
pub fn with_typed_stress<'a>(cells: &Cells<'a>) -> Result<Cells<'a>, TooLarge> {
    let step = |&pending: &Option<Stress>, cell: Cell| match cell.kind {
        Kind::Mark(_) => Some((pending.max(cell.stress), cell)),
        Kind::WordSpace => pending.is_none().then_some((None, cell)),
        Kind::Segment(_) if cell.place.has(Place::NUCLEUS) => {
            Some((None, Cell { stress: pending.max(cell.stress), ..cell }))
        }
        Kind::Segment(_) => Some((pending, cell)),
    };
    cells.pass(Left, None, step, Option::is_none)
}

/// Finds the typed stress marks that count as dots: those after a nucleus whose next segment is not part of one.
pub fn with_stress_marks_as_dots<'a>(cells: &Cells<'a>) -> Result<Cells<'a>, TooLarge> {
    let note_next = |&next_is_margin: &bool, cell: Cell| {
        Some(match cell.kind {
            Kind::Mark(_) => {
                (next_is_margin, Cell { is_dot: next_is_margin && cell.stress.is_some(), ..cell })
            }
            Kind::Segment(_) => (!cell.place.has(Place::NUCLEUS), cell),
            Kind::WordSpace => (false, cell),
        })
    };
    let require_nucleus = |&follows_nucleus: &bool, cell: Cell| {
        let from_now_on = cell.kind != Kind::WordSpace && (follows_nucleus || cell.place.has(Place::NUCLEUS));
        Some((from_now_on, Cell { is_dot: cell.is_dot && follows_nucleus, ..cell }))
    };
    cells.pass(Right, false, note_next, |_| true)?.pass(Left, false, require_nucleus, |_| true)
}

/// How far a pass from the left has come in the current syllable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Progress {
    WordStart,
    /// In the onset, or in the strays between a barrier and the onset.
    BeforeHead,
    AfterHead,
    /// Just past a barrier that follows the head. What comes next belongs to the next syllable, if there is one.
    PastBarrier,
}

/// Tells each segment of its syllable, and marks those that start one.
pub fn in_syllables<'a>(cells: &Cells<'a>) -> Result<Cells<'a>, TooLarge> {
    type Head = Option<(Place, Option<Stress>)>;
    let of_head =
        |cell: Cell| cell.place.has(Place::HEAD).then_some((cell.place & Place::HEAVY, cell.stress));
    let mut heads = Numbering::<Head>::starting_with(None);
    let noted = over_segments(cells, Right, None, |&ahead: &Head, _, cell| {
        let ahead = of_head(cell).or(ahead);
        (ahead, Cell { note: heads.number(ahead), ..cell })
    })?;
    let past_mark = |&(behind, progress): &(Head, Progress), barrier| {
        let ends_syllable = barrier == Barrier::Full && progress == Progress::AfterHead;
        (behind, if ends_syllable { Progress::PastBarrier } else { progress })
    };
    // A state is the last head, and the progress since.
    over_segments_and_barriers(
        &noted,
        Left,
        (None, Progress::WordStart),
        past_mark,
        |&(behind, progress), _, cell| {
            let ahead = *heads.value(cell.note);
            let is_early_stray =
                ahead.is_some() && matches!(progress, Progress::PastBarrier | Progress::BeforeHead);
            let leads_to_head = cell.place.has(Place::ONSET | Place::HEAD) || is_early_stray;
            let Some((weight, stress)) = (if leads_to_head { ahead } else { behind.or(ahead) }) else {
                return ((None, Progress::AfterHead), cell);
            };
            let starts = progress == Progress::WordStart
                || (behind.is_some() && leads_to_head && progress != Progress::BeforeHead);
            let place = cell.place | weight | Place::STARTS.only_if(starts);
            let is_before_head = leads_to_head && !cell.place.has(Place::HEAD);
            let progress = if is_before_head { Progress::BeforeHead } else { Progress::AfterHead };
            (
                (of_head(cell).or(behind), progress),
                Cell { place, note: 0, syllable: Some((stress, behind.is_none())), ..cell },
            )
        },
    )
}

/// Marks each boundary on both of its sides, and on the marks in it. Unless `across_words`, the word space stops that.
pub fn with_boundaries<'a>(cells: &Cells<'a>, across_words: bool) -> Result<Cells<'a>, TooLarge> {
    let ending = over_segments(cells, Right, true, |&is_last, _, cell| {
        (
            false,
            Cell {
                place: cell.place | Place::ENDS.only_if(is_last && cell.syllable.is_some()),
                syllable: None,
                ..cell
            },
        )
    })?;
    let spread = |cells: &Cells<'a>, direction| {
        let step = |&is_boundary: &bool, cell: Cell| {
            let with = |end: Place| Cell { place: cell.place | end.only_if(is_boundary), ..cell };
            Some(match cell.kind {
                Kind::Segment(_) => {
                    (cell.place.has(Place::leaving(direction)), with(Place::entering(direction)))
                }
                Kind::WordSpace if !across_words => (false, cell),
                Kind::Mark(_) | Kind::WordSpace => (is_boundary, with(Place::BOUNDARIES)),
            })
        };
        cells.pass(direction, false, step, |_| true)
    };
    spread(&spread(&ending, Right)?, Left)
}

impl<'a> Parser<'a> {
    pub fn new(
        syllables: &Syllables,
        alphabet: &'a Alphabet,
        segments: &mut Segments,
        budget: Budget<'a>,
    ) -> Result<Self, TooLarge> {
        let overlooked = Alphabet::default();
        let mut classes = Classes::new(None, &overlooked);
        let patterns = [
            (&syllables.nucleus, Left),
            (&syllables.onset, Right),
            (&syllables.coda, Left),
            (&syllables.heavy, Left),
        ];
        let sketches = patterns.map(|(pattern, direction)| Sketch::of(pattern, direction, &mut classes));
        let (mut cells, mut kinds) = (Numbering::default(), Vec::new());
        for symbol in alphabet.iter() {
            let layered = segments.with_stress_as_layer(symbol);
            let (kind, place) = match segments.is_transparent(symbol) {
                true => (
                    if Some(symbol) == segments.word_space() {
                        Kind::WordSpace
                    } else {
                        Kind::Mark(syllables.barrier(symbol, segments))
                    },
                    Place::NONE,
                ),
                false => (
                    Kind::Segment(classes.class_of(segments.plain(layered), segments, budget)?),
                    Place::STRAY,
                ),
            };
            let stress = segments.stress(layered).or(syllables.marks.stress(symbol));
            kinds.push(Symbol(cells.number(Cell {
                kind,
                place,
                stress,
                note: 0,
                syllable: None,
                is_dot: false,
            })));
        }
        let [nucleus, onset, coda, heavy] = sketches.map(|sketch| sketch.determinized(&mut classes, budget));
        Ok(Parser {
            alphabet,
            kinds,
            first: Tape::new(cells, budget),
            nucleus: nucleus?,
            onset: onset?,
            coda: coda?,
            heavy: heavy?,
        })
    }

    pub fn nuclei(&self) -> Result<Cells<'a>, TooLarge> {
        claim(&self.first, Place::NUCLEUS, &self.nucleus, Left)
    }

    pub fn with_onsets(&self, cells: &Cells<'a>) -> Result<Cells<'a>, TooLarge> {
        claim(cells, Place::ONSET, &self.onset, Right)
    }

    pub fn with_codas(&self, cells: &Cells<'a>) -> Result<Cells<'a>, TooLarge> {
        claim(cells, Place::CODA, &self.coda, Left)
    }

    /// Marks the heads of heavy syllables.
    pub fn weighed(&self, cells: &Cells<'a>) -> Result<Cells<'a>, TooLarge> {
        let is_in_rhyme = |cell: Cell| cell.place.has(Place::NUCLEUS | Place::CODA);
        let mut states = Numbering::starting_with(None);
        let noted = over_segments(cells, Left, None, |&state: &Option<StateId>, class, cell| {
            let state = if cell.place.has(Place::HEAD) {
                Some(StateId::START)
            } else {
                state.filter(|_| is_in_rhyme(cell))
            };
            let next = state.and_then(|state| self.heavy.next(state, class));
            (next, Cell { note: states.number(next), ..cell })
        })?;
        // A state is the weight of the rhyme that is being passed, and whether nothing is read yet.
        over_segments(&noted, Right, (None, true), |&(weight, at_edge): &(Option<bool>, bool), _, cell| {
            let own = || states.value(cell.note).is_some_and(|state| self.heavy.accepts(state, at_edge));
            let (weight, is_head) =
                (is_in_rhyme(cell).then(|| weight.unwrap_or_else(own)), cell.place.has(Place::HEAD));
            let place = cell.place | Place::HEAVY.only_if(is_head && weight == Some(true));
            ((weight.filter(|_| !is_head), false), Cell { place, note: 0, ..cell })
        })
    }

    /// Passes that write, for each symbol, what `write` makes of a `part` of its cell.
    pub fn passes<Part: Copy + Eq + Hash>(
        &self,
        cells: &Cells<'a>,
        part: impl Fn(Cell) -> Part,
        last: Direction,
        write: impl FnMut(Symbol, Part) -> Word,
    ) -> Result<Vec<Pass>, TooLarge> {
        cells.map(part)?.passes(self.alphabet, &self.kinds, last, write)
    }
}
