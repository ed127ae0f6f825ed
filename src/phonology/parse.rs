//! The reference parser: the four steps of the specification, and what follows from them for stress and spelling.

use super::matching::{Context, Text};
use super::{Barrier, Pattern, Place, Segments, Stress, Syllables};
use crate::fst::{Direction, Symbol, Word};
use std::ops::Range;

/// Its parts, as places in a word without its transparent marks.
struct Syllable {
    whole: Range<usize>,
    onset: Range<usize>,
    nucleus: Range<usize>,
    coda: Range<usize>,
    is_heavy: bool,
}

/// For each gap of a word, the next gap with at least this barrier, or else the last gap. A gap may be its own next.
fn next_barriers(barriers: &[Barrier], least: Barrier) -> Vec<usize> {
    let mut next = vec![barriers.len() - 1; barriers.len()];
    for gap in (0..barriers.len() - 1).rev() {
        next[gap] = if barriers[gap] >= least { gap } else { next[gap + 1] };
    }
    next
}

/// `barriers` has the greatest barrier in each gap of the word, those at its two edges too.
fn syllables_of(
    syllables: &Syllables,
    word: &[Symbol],
    barriers: &[Barrier],
    segments: &Segments,
) -> Vec<Syllable> {
    let nucleus_limits = next_barriers(barriers, Barrier::Tone);
    let coda_limits = next_barriers(barriers, Barrier::Full);
    let longest = |pattern: &Pattern, gap: usize, side: Direction, free: usize| {
        // One segment beyond the free ones shows that the word does not end there.
        let (is_behind, [start, end]) =
            (side == Direction::Left, [gap.saturating_sub(free + 1), word.len().min(gap + free + 1)]);
        let text = Text::unparsed(if is_behind { &word[start..gap] } else { &word[gap..end] });
        Context { text, is_behind, side, segments }
            .lengths(pattern)
            .rfind(|&length| length <= free)
            .unwrap_or(0)
    };
    let (mut found, mut gap) = (Vec::<Syllable>::new(), 0);
    while gap < word.len() {
        let length = longest(&syllables.nucleus, gap, Direction::Right, nucleus_limits[gap + 1] - gap);
        if length > 0 {
            let nucleus = gap..gap + length;
            let taken = found.last().map_or(0, |last| last.nucleus.end);
            let free =
                (taken + 1..=gap).rev().take_while(|&earlier| barriers[earlier] == Barrier::None).count();
            let onset = gap - longest(&syllables.onset, gap, Direction::Left, free)..gap;
            let whole = if found.is_empty() { 0 } else { onset.start }..word.len();
            found.last_mut().into_iter().for_each(|last| last.whole.end = whole.start);
            found.push(Syllable { whole, onset, coda: 0..0, nucleus, is_heavy: false });
        }
        gap += length.max(1);
    }
    for Syllable { whole, nucleus, coda, is_heavy, .. } in &mut found {
        let free = whole.end.min(coda_limits[nucleus.end]) - nucleus.end;
        *coda = nucleus.end..nucleus.end + longest(&syllables.coda, nucleus.end, Direction::Right, free);
        let rhyme = coda.end - nucleus.start;
        *is_heavy = longest(&syllables.heavy, nucleus.start, Direction::Right, rhyme) == rhyme;
    }
    // The strays after a barrier belong to the next syllable, so that a typed dot stays where it is.
    for next in 1..found.len() {
        let boundary = found[next].whole.start.min(coda_limits[found[next - 1].coda.end]);
        found[next - 1].whole.end = boundary;
        found[next].whole.start = boundary;
    }
    found
}

/// A phrase, parsed word by word.
struct Parse {
    /// For each symbol. A mark has none.
    places: Vec<Place>,
    /// Of each syllable, where its first segment and those of its nucleus stand, and whether it is its word's first.
    syllables: Vec<(usize, Vec<usize>, bool)>,
}

impl Parse {
    fn of(syllables: &Syllables, phrase: &[Symbol], segments: &Segments) -> Parse {
        let (mut parse, mut start) =
            (Parse { places: vec![Place::NONE; phrase.len()], syllables: Vec::new() }, 0);
        for word in phrase.split(|&symbol| Some(segments.bare(symbol)) == segments.word_space()) {
            let positions: Vec<usize> =
                (start..start + word.len()).filter(|&at| !segments.is_transparent(phrase[at])).collect();
            let plain: Word = positions.iter().map(|&at| segments.plain(phrase[at])).collect();
            positions.iter().for_each(|&at| parse.places[at] = Place::STRAY);
            let gaps = word.split(|&symbol| !segments.is_transparent(symbol));
            let greatest =
                |marks: &[Symbol]| marks.iter().map(|&mark| syllables.barrier(mark, segments)).max();
            let barriers: Vec<Barrier> = gaps.map(|marks| greatest(marks).unwrap_or(Barrier::None)).collect();
            for (number, Syllable { whole, onset, nucleus, coda, is_heavy }) in
                syllables_of(syllables, &plain, &barriers, segments).into_iter().enumerate()
            {
                parse.syllables.push((
                    positions[whole.start],
                    positions[nucleus.clone()].to_vec(),
                    number == 0,
                ));
                for at in whole.clone() {
                    let parts = [(&onset, Place::ONSET), (&nucleus, Place::NUCLEUS), (&coda, Place::CODA)];
                    parse.places[positions[at]] = parts
                        .into_iter()
                        .find(|(part, _)| part.contains(&at))
                        .map_or(Place::STRAY, |part| part.1)
                        | Place::HEAVY.only_if(is_heavy)
                        | Place::HEAD.only_if(at == nucleus.start)
                        | Place::STARTS.only_if(at == whole.start)
                        | Place::ENDS.only_if(at + 1 == whole.end);
                }
            }
            start += word.len() + 1;
        }
        parse
    }

    /// The phrase with the greatest stress of each nucleus on its head, and no other.
    fn settled(&self, phrase: &[Symbol], stresses: &[Option<Stress>], segments: &mut Segments) -> Word {
        let mut settled: Word = phrase.iter().map(|&symbol| segments.plain(symbol)).collect();
        for (_, nucleus, _) in &self.syllables {
            settled[nucleus[0]] =
                segments.stressed(phrase[nucleus[0]], nucleus.iter().filter_map(|&at| stresses[at]).max());
        }
        settled
    }
}

/// Each symbol with as much of its place as is `asked`. A boundary is seen from both of its sides, and from the marks in it.
pub fn placed(syllables: &Syllables, word: &[Symbol], asked: Place, segments: &mut Segments) -> Word {
    let mut places = Parse::of(syllables, word, segments).places;
    let gaps: Vec<Option<usize>> = [None]
        .into_iter()
        .chain((0..word.len()).filter(|&at| !segments.is_transparent(word[at])).map(Some))
        .chain([None])
        .collect();
    for pair in gaps.windows(2) {
        let has = |side: usize, end| pair[side].is_some_and(|at| places[at].has(end));
        if has(0, Place::ENDS) || has(1, Place::STARTS) {
            let marks = (pair[0].map_or(0, |at| at + 1)..pair[1].unwrap_or(word.len()))
                .map(|at| (at, Place::BOUNDARIES));
            for (at, end) in
                marks.chain(pair[0].zip(Some(Place::ENDS))).chain(pair[1].zip(Some(Place::STARTS)))
            {
                places[at] = places[at] | end;
            }
        }
    }
    word.iter().zip(places).map(|(&symbol, place)| segments.placed(symbol, place & asked)).collect()
}

/// Stress moves to the head of its nucleus, and is lost outside one.
pub fn settled(syllables: &Syllables, phrase: &[Symbol], segments: &mut Segments) -> Word {
    let stresses: Vec<_> = phrase.iter().map(|&symbol| segments.stress(symbol)).collect();
    Parse::of(syllables, phrase, segments).settled(phrase, &stresses, segments)
}

/// A stress mark goes to the next nucleus. `None` if its word has none left. Typed dots are dropped, unless they are barriers.
pub fn read(syllables: &Syllables, typed: &[Symbol], segments: &mut Segments) -> Option<Word> {
    let phrase: Word = typed.iter().map(|&symbol| segments.with_stress_as_layer(symbol)).collect();
    let (parse, mut pending, mut stresses) = (Parse::of(syllables, &phrase, segments), None, Vec::new());
    for (&symbol, place) in phrase.iter().zip(&parse.places) {
        (pending.is_none() || Some(symbol) != segments.word_space()).then_some(())?;
        pending = pending.max(syllables.marks.stress(symbol));
        stresses.push(segments.stress(symbol).max(pending.take_if(|_| place.has(Place::NUCLEUS))));
    }
    if pending.is_some() {
        return None;
    }
    let mut read = Word::new();
    let mut follows_nucleus = false;
    for (at, symbol) in parse.settled(&phrase, &stresses, segments).into_iter().enumerate() {
        if !syllables.marks.all().contains(&symbol) {
            read.push(symbol);
        } else if syllables.keeps_dots() {
            // A stress mark counts as a dot if it stands before an onset. Directly before a nucleus it only gives stress.
            let next = parse.places[at..].iter().find(|&&place| place != Place::NONE);
            let is_before_onset = follows_nucleus && next.is_some_and(|place| !place.has(Place::NUCLEUS));
            if symbol == syllables.marks.dot || is_before_onset {
                read.push(syllables.marks.dot);
            }
        }
        follows_nucleus |= parse.places[at].has(Place::NUCLEUS);
        follows_nucleus &= Some(symbol) != segments.word_space();
    }
    Some(read)
}

/// With a stress mark before each stressed syllable, and a dot before any other but a word's first.
pub fn written(syllables: &Syllables, phrase: &[Symbol], segments: &Segments) -> Word {
    let mut marks = vec![None; phrase.len()];
    for (first, nucleus, starts_word) in Parse::of(syllables, phrase, segments).syllables {
        let stress = nucleus.into_iter().filter_map(|at| segments.stress(phrase[at])).max();
        marks[first] =
            stress.map(|stress| syllables.marks.of(stress)).or((!starts_word).then_some(syllables.marks.dot));
    }
    marks
        .into_iter()
        .zip(phrase)
        .filter(|(_, symbol)| **symbol != syllables.marks.dot)
        .flat_map(|(mark, &symbol)| mark.into_iter().chain([segments.plain(symbol)]))
        .collect()
}
