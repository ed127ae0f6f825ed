//! The passes that parse, settle stress, read and write; and the stages that stand around a cascade with syllables.

use super::parser::{
    Cell, Parser, in_syllables, settled, with_boundaries, with_stress_marks_as_dots, with_typed_stress,
};
use crate::fst::{Alphabet, Budget, Direction, Pass, Symbol, TooLarge};
use crate::lower::{Frame, Mechanism, SegmentRoles, Stage};
use crate::phonology::{Inventory, Place, Segments, Stress, Syllables};

/// Passes, and what they make of single segments.
pub struct Built {
    pub passes: Vec<Pass>,
    pub roles: SegmentRoles,
}

impl Built {
    /// `changes` numbers each way in which a symbol can be written.
    fn new(
        passes: Vec<Pass>,
        parser: &Parser,
        alphabet: &Alphabet,
        mut changes: Vec<(u32, Symbol, Symbol)>,
    ) -> Built {
        changes.sort_unstable();
        changes.dedup();
        let classes = alphabet.iter().zip(parser.kinds.iter().map(|kind| kind.0)).collect();
        Built { passes, roles: SegmentRoles { classes, changes, ..SegmentRoles::default() } }
    }

    pub fn written(&self) -> Alphabet {
        self.passes[self.passes.len() - 1].machine.output_alphabet()
    }

    fn into_stage(self, name: &str) -> Stage {
        Stage { roles: Some(self.roles.into()), ..Stage::of(name, Mechanism::Passes(self.passes.into())) }
    }
}

/// Gives each symbol as much of its place as is asked. Of two passes, the second starts at the `last` end.
pub fn placing(
    syllables: &Syllables,
    asks: Place,
    across_words: bool,
    last: Direction,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Built, TooLarge> {
    let (parser, mut changes) = (Parser::new(syllables, alphabet, segments, budget)?, Vec::new());
    // Stress is no part of the parse, and would only multiply the cells.
    let mut cells = parser.nuclei()?.map(Cell::unstressed)?;
    if asks.has(Place::ONSET | Place::CODA | Place::STRAY | Place::HEAVY | Place::BOUNDARIES) {
        cells = parser.with_codas(&parser.with_onsets(&cells)?)?;
    }
    if asks.has(Place::HEAVY) {
        cells = parser.weighed(&cells)?;
    }
    if asks.has(Place::HEAVY | Place::BOUNDARIES) {
        cells = in_syllables(&cells)?;
    }
    if asks.has(Place::BOUNDARIES) {
        cells = with_boundaries(&cells, across_words)?;
    }
    let passes = parser.passes(
        &cells,
        |cell| cell.place & asks,
        last,
        |symbol, place| {
            let placed = segments.placed(symbol, place);
            changes.push((place.number(), symbol, placed));
            vec![placed]
        },
    )?;
    Ok(Built::new(passes, &parser, alphabet, changes))
}

/// Moves stress to the head of its nucleus, and takes it off any other segment.
pub fn settling(
    syllables: &Syllables,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Built, TooLarge> {
    let (parser, mut changes) = (Parser::new(syllables, alphabet, segments, budget)?, Vec::new());
    let passes = parser.passes(
        &settled(&parser.nuclei()?)?,
        |cell| cell.stress,
        Direction::Left,
        |symbol, stress: Option<Stress>| {
            let settled = segments.stressed(symbol, stress);
            changes.extend((settled != symbol).then_some((
                stress.map_or(0, |stress| 1 + stress as u32),
                symbol,
                settled,
            )));
            vec![settled]
        },
    )?;
    Ok(Built::new(passes, &parser, alphabet, changes))
}

/// From words as they are typed over `alphabet`, and with the marks of the parse.
pub fn reading(
    syllables: &Syllables,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Stage, TooLarge> {
    let alphabet = alphabet.with(syllables.marks.all());
    let parser = Parser::new(syllables, &alphabet, segments, budget)?;
    let mut cells = settled(&with_typed_stress(&parser.nuclei()?)?)?;
    if syllables.keeps_dots() {
        cells = with_stress_marks_as_dots(&cells)?;
    }
    let dot = syllables.marks.dot;
    let passes = parser.passes(
        &cells,
        |cell| (cell.stress, cell.is_dot),
        Direction::Left,
        |symbol, (stress, is_dot)| {
            if is_dot || (symbol == dot && syllables.keeps_dots()) {
                vec![dot]
            } else if syllables.marks.all().contains(&symbol) {
                Vec::new()
            } else {
                let layered = segments.with_stress_as_layer(symbol);
                vec![segments.stressed(layered, stress)]
            }
        },
    )?;
    Ok(Stage { is_partial: true, ..Stage::of(Frame::NAME, Mechanism::Passes(passes.into())) })
}

fn writing(
    syllables: &Syllables,
    alphabet: &Alphabet,
    segments: &mut Segments,
    budget: Budget,
) -> Result<Stage, TooLarge> {
    let (parser, marks) = (Parser::new(syllables, alphabet, segments, budget)?, syllables.marks);
    let cells = in_syllables(&parser.with_onsets(&settled(&parser.nuclei()?)?)?)?;
    let mark = |cell: Cell| {
        let (stress, is_first) = cell.syllable.filter(|_| cell.place.has(Place::STARTS))?;
        stress.map(|stress| marks.of(stress)).or((!is_first).then_some(marks.dot))
    };
    let passes = parser.passes(&cells, mark, Direction::Right, |symbol, mark| {
        // A typed dot that was kept gives way to the marks of the parse.
        if symbol == marks.dot {
            Vec::new()
        } else {
            mark.into_iter().chain([segments.plain(symbol)]).collect()
        }
    })?;
    Ok(Stage::of(Frame::NAME, Mechanism::Passes(passes.into())))
}

/// For words that are typed in the `inventory`, are read as words over `inner`, and come to hold what is `reachable`.
pub fn frame(
    syllables: &Syllables,
    inventory: &Inventory,
    [inner, reachable]: [&Alphabet; 2],
    segments: &mut Segments,
    budget: Budget,
) -> Result<Frame, TooLarge> {
    // A part of the cascade reads all that its first rule can meet.
    let readable = inventory.alphabet.with(reachable.iter().map(|segment| segments.plain(segment)));
    let reading = reading(syllables, &readable, segments, budget)?;
    let reachable = reachable.union(&reading.written());
    let heard: Alphabet = inner.iter().filter(|&segment| !segments.is_transparent(segment)).collect();
    Ok(Frame {
        inventory: Frame::inventory(&inventory.alphabet, inventory.reach, syllables.marks, segments),
        marks: syllables.marks,
        reading,
        settling: settling(syllables, &reachable, segments, budget)?.into_stage(Frame::NAME),
        parsing: placing(syllables, Place::ROLES, false, Direction::Left, &heard, segments, budget)?
            .into_stage(Frame::NAME),
        writing: writing(syllables, &reachable, segments, budget)?,
    })
}
