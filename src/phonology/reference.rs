//! The reference interpreter: the specification, step by step, on one word at a time.
//! It shares no matching or scanning code with the compiler, and is what the compiler is tested against.

use super::matching::{Context, Text};
use super::selection::{self, Selected};
use super::{
    Bindings, Body, Bundle, Choices, Clause, Environment, Form, Instructions, Mode, Modifier, Place,
    Replacement, Rewrite, Rule, Search, Segments, Source, Stability, docking, parse,
};
use crate::fst::{Direction, Symbol, Word};
use crate::limits;
use std::collections::BTreeSet;

/// Applies the rules in order. `None` if one makes the word longer than `longest`, or than the limit.
pub fn derive<'a>(
    rules: impl IntoIterator<Item = &'a Rule>,
    word: &[Symbol],
    longest: usize,
    segments: &mut Segments,
) -> Option<Word> {
    let step = |word: Word, rule| apply(rule, &word, segments).filter(|word| word.len() <= longest);
    rules.into_iter().try_fold(word.to_vec(), step)
}

/// An optional rule applies at every site. `None` if the word grows beyond the limit on word length.
pub fn apply(rule: &Rule, phrase: &[Symbol], segments: &mut Segments) -> Option<Word> {
    apply_choosing(rule, phrase, &mut Choices::default(), segments)
}

pub fn apply_choosing(
    rule: &Rule,
    phrase: &[Symbol],
    choices: &mut Choices,
    segments: &mut Segments,
) -> Option<Word> {
    let Some(space) = segments.word_space().filter(|_| !rule.is(Modifier::Phrasal)) else {
        return apply_to_parsed(rule, phrase, choices, segments);
    };
    let words = rule.direction().orient(&phrase.split(|&symbol| symbol == space).collect::<Vec<_>>());
    let words = words.into_iter().map(|word| apply_to_parsed(rule, word, choices, segments));
    Some(rule.direction().orient(&words.collect::<Option<Vec<Word>>>()?).join(&space))
}

fn apply_to_parsed(
    rule: &Rule,
    word: &[Symbol],
    choices: &mut Choices,
    segments: &mut Segments,
) -> Option<Word> {
    let parsed = match &rule.syllables {
        Some(syllables) if rule.asks != Place::NONE => &parse::placed(syllables, word, rule.asks, segments),
        _ => word,
    };
    let written = apply_among_marks(rule, parsed, choices, segments)?;
    let output = docking::docked(written, rule.stability, segments);
    match &rule.syllables {
        Some(syllables) => Some(parse::settled(syllables, &output, segments)),
        None => Some(output),
    }
}

fn apply_among_marks(
    rule: &Rule,
    word: &[Symbol],
    choices: &mut Choices,
    segments: &mut Segments,
) -> Option<Word> {
    let mut declines = || rule.is(Modifier::Optional) && choices.declines();
    if !word.iter().any(|&symbol| rule.overlooks(symbol, segments)) {
        return apply_to_seen(rule, word, segments, &mut |_| !declines());
    }
    let seen: Word = word.iter().copied().filter(|&symbol| !rule.overlooks(symbol, segments)).collect();
    // How many segments of the output are inserted in each gap, and how many take each segment's place.
    let (mut inserted, mut placed) = (vec![0; seen.len() + 1], vec![1; seen.len()]);
    let output = apply_to_seen(rule, &seen, segments, &mut |site| {
        let applies = !declines();
        match site {
            Site::Insertion { gap, written } if applies => inserted[gap] = written,
            Site::Target { start, written } if applies => {
                placed[start..][..written.len()].copy_from_slice(&written)
            }
            _ => {}
        }
        applies
    })?;
    let (mut output, mut position) = (output.into_iter(), 0);
    let mut whole: Word = output.by_ref().take(inserted[0]).collect();
    for &symbol in word {
        if rule.overlooks(symbol, segments) {
            whole.push(symbol);
        } else {
            whole.extend(output.by_ref().take(placed[position] + inserted[position + 1]));
            position += 1;
        }
    }
    Some(whole)
}

/// Where a rule has matched, counted from the left, and how many segments it writes there.
enum Site {
    Insertion {
        gap: usize,
        written: usize,
    },
    /// With a number for each segment of the target.
    Target {
        start: usize,
        written: Vec<usize>,
    },
}

fn apply_to_seen(
    rule: &Rule,
    word: &[Symbol],
    segments: &mut Segments,
    applies_at: &mut dyn FnMut(Site) -> bool,
) -> Option<Word> {
    match &rule.body {
        Body::Rewrite(rewrite) => {
            for block in rewrite.clauses.chunk_by(|a, b| a.block == b.block) {
                let mut has_site = false;
                let output = scan(rule, rewrite, block, word, segments, &mut |site| {
                    has_site = true;
                    applies_at(site)
                });
                if has_site {
                    return output;
                }
            }
            Some(word.to_vec())
        }
        Body::Search(search) => {
            let changed = search_by_scan(search, word, segments);
            let parts: Vec<Word> = (word.iter().zip(changed))
                .map(|(&before, after)| with_stranded(before, after, rule.stability, segments))
                .collect();
            applies_at(Site::Target { start: 0, written: parts.iter().map(Vec::len).collect() });
            Some(parts.concat())
        }
    }
}

/// A gap in the word, with what the rule can see from it.
#[derive(Clone, Copy)]
struct Gap<'a> {
    behind: Text<'a>,
    ahead: Text<'a>,
    direction: Direction,
}

/// What a rule sees of a word, as far as that is scanned.
struct Seen {
    symbols: Word,
    boundaries: Vec<bool>,
    direction: Direction,
}

impl Seen {
    fn new(direction: Direction) -> Seen {
        Seen { symbols: Word::new(), boundaries: vec![false], direction }
    }

    fn text(&self) -> Text<'_> {
        Text { symbols: &self.symbols, boundaries: &self.boundaries }
    }

    fn cross_if(&mut self, is_boundary: bool) {
        self.boundaries[self.symbols.len()] |= is_boundary;
    }

    /// The boundaries of a segment stay, whatever stands for it.
    fn pass(&mut self, place: Place, symbols: impl IntoIterator<Item = Symbol>) {
        self.cross_if(place.has(Place::entering(self.direction)));
        self.symbols.extend(symbols);
        self.boundaries.resize(self.symbols.len() + 1, false);
        self.cross_if(place.has(Place::leaving(self.direction)));
    }
}

fn scan(
    rule: &Rule,
    rewrite: &Rewrite,
    clauses: &[Clause],
    word: &[Symbol],
    segments: &mut Segments,
    applies_at: &mut dyn FnMut(Site) -> bool,
) -> Option<Word> {
    let direction = rewrite.mode.direction();
    let sees_output = rewrite.mode != Mode::Simultaneous;
    let visible = |symbol: Symbol, segments: &Segments| {
        !matches!(segments.form(symbol), Some(Form::Stranded(_)))
            && rewrite.tier.as_ref().is_none_or(|tier| tier.admits(symbol, segments))
    };
    let (input, mut ahead, mut behind) = (direction.orient(word), Seen::new(direction), Seen::new(direction));
    input.iter().for_each(|&s| ahead.pass(segments.place(s), visible(s, segments).then_some(s)));
    let selected =
        rewrite.selection().map(|selection| selected(selection, clauses, &ahead.symbols, segments));
    let (mut output, mut position, mut seen) = (Word::new(), 0, 0);
    loop {
        if let Some(&hidden) = input.get(position).filter(|&&s| !visible(s, segments)) {
            output.push(hidden);
            behind.pass(segments.place(hidden), None);
            position += 1;
            continue;
        }
        // At each gap, first an insertion, then a replacement or a copy.
        for inserting in [true, false] {
            if !inserting && position == input.len() {
                return Some(direction.orient(&output));
            }
            behind.cross_if(ahead.boundaries[seen]);
            let gap = Gap { behind: behind.text(), ahead: ahead.text().from(seen), direction };
            let mut clauses = clauses.iter().filter(|clause| clause.is_insertion() == inserting);
            let found = match &selected {
                None => clauses.find_map(|clause| longest_match(clause, &gap, segments)),
                Some(selected) => selected
                    .get(&(seen, inserting))
                    .and_then(|(clause, target)| matching(clause, target, &gap, segments)),
            };
            let written = found.map(|(replacement, target, bindings)| {
                let parts = write(rule, replacement, &target, &bindings, segments);
                if inserting {
                    return parts;
                }
                // The segments off the tier that stand inside the target are written as they are.
                let mut in_scan = direction.orient(&parts);
                let mut at = 0;
                while at < in_scan.len() {
                    if !visible(input[position + at], segments) {
                        in_scan.insert(at, vec![input[position + at]]);
                    }
                    at += 1;
                }
                direction.orient(&in_scan)
            });
            let written = written.filter(|parts| {
                let length = if inserting { 0 } else { parts.len() };
                let start =
                    if direction == Direction::Left { position } else { input.len() - position - length };
                applies_at(match length {
                    0 => Site::Insertion { gap: start, written: parts[0].len() },
                    _ => Site::Target { start, written: parts.iter().map(Vec::len).collect() },
                })
            });
            let Some(parts) = written else {
                if !inserting {
                    output.push(input[position]);
                    behind.pass(segments.place(input[position]), [input[position]]);
                    (position, seen) = (position + 1, seen + 1);
                }
                continue;
            };
            for part in direction.orient(&parts).iter().map(|part| direction.orient(part)) {
                let read = (!inserting).then(|| input[position]);
                let shown = if sees_output { &part } else { read.as_slice() };
                behind.pass(
                    read.map_or(Place::NONE, |read| segments.place(read)),
                    shown.iter().copied().filter(|&s| visible(s, segments)),
                );
                output.extend(part);
                if let Some(read) = read {
                    position += 1;
                    seen += usize::from(visible(read, segments));
                }
            }
        }
        if output.len() > limits::WORD_SEGMENTS {
            return None;
        }
    }
}

fn selected<'a>(
    selection: Modifier,
    clauses: &'a [Clause],
    word: &[Symbol],
    segments: &Segments,
) -> Selected<'a> {
    let is_site = |clause: &Clause, replacement: &Replacement, at: usize| {
        let gap = Gap {
            behind: Text::unparsed(&word[..at]),
            ahead: Text::unparsed(&word[at..]),
            direction: Direction::Left,
        };
        matching(clause, replacement, &gap, segments).is_some()
    };
    match selection {
        Modifier::Ranked => selection::ranked(clauses, word.len(), &is_site),
        _ => selection::consuming(clauses, word, segments, &is_site),
    }
}

/// The clause's longest target that stands at the gap and whose environment holds, with its segments in written order.
fn longest_match<'a>(
    clause: &'a Clause,
    gap: &Gap,
    segments: &Segments,
) -> Option<(&'a Replacement, Word, Bindings)> {
    let matches =
        clause.replacements.iter().filter_map(|replacement| matching(clause, replacement, gap, segments));
    matches.max_by_key(|(_, target, _)| target.len())
}

fn matching<'a>(
    clause: &Clause,
    replacement: &'a Replacement,
    gap: &Gap,
    segments: &Segments,
) -> Option<(&'a Replacement, Word, Bindings)> {
    let (target, matched) = if replacement.is_syllable {
        syllable_at(gap, segments)?
    } else {
        string_at(replacement, gap, segments)?
    };
    let mut ways = BTreeSet::from([Bindings::default()]);
    for (atom, &segment) in replacement.target.iter().zip(&target[matched..]) {
        ways = ways.iter().flat_map(|bindings| atom.ways(segment, bindings, segments)).collect();
    }
    let around = Gap { ahead: gap.ahead.from(target.len()), ..*gap };
    let in_any = |environments: &[Environment], bindings: &Bindings| -> Vec<Bindings> {
        environments
            .iter()
            .flat_map(|environment| surroundings(environment, &around, bindings, segments))
            .collect()
    };
    let mut licensed = ways.iter().flat_map(|bindings| in_any(&clause.environments, bindings));
    let bindings = licensed.find(|bindings| in_any(&clause.exceptions, bindings).is_empty())?;
    Some((replacement, target, bindings))
}

/// As many segments as the target has, all of which it must match.
fn string_at(replacement: &Replacement, gap: &Gap, segments: &Segments) -> Option<(Word, usize)> {
    // Most gaps fail on their first segment, before anything need be kept.
    let first =
        if gap.direction == Direction::Left { replacement.target.first() } else { replacement.target.last() };
    first
        .zip(gap.ahead.symbols.first())
        .is_none_or(|(atom, &segment)| atom.admits(segment, segments))
        .then_some(())?;
    Some((gap.direction.orient(gap.ahead.symbols.get(..replacement.target.len())?), 0))
}

/// The syllable that the scan enters here, and the place of its head.
fn syllable_at(gap: &Gap, segments: &Segments) -> Option<(Word, usize)> {
    let (ahead, has) = (gap.ahead.symbols, |segment: &Symbol, fact| segments.place(*segment).has(fact));
    ahead.first().filter(|first| has(first, Place::entering(gap.direction)))?;
    let last = ahead.iter().position(|segment| has(segment, Place::leaving(gap.direction)))?;
    let syllable = gap.direction.orient(&ahead[..=last]);
    let head = syllable.iter().position(|segment| has(segment, Place::HEAD))?;
    Some((syllable, head))
}

/// The ways in which an environment matches around a target.
fn surroundings(
    environment: &Environment,
    gap: &Gap,
    bindings: &Bindings,
    segments: &Segments,
) -> BTreeSet<Bindings> {
    let mut ways = BTreeSet::from([bindings.clone()]);
    for side in Direction::BOTH {
        let is_behind = side == gap.direction;
        let context =
            Context { text: if is_behind { gap.behind } else { gap.ahead }, is_behind, side, segments };
        let ends =
            context.extend(environment.side(side), ways.into_iter().map(|bindings| (0, bindings)).collect());
        ways = ends.into_iter().map(|(_, bindings)| bindings).collect();
    }
    ways
}

/// What takes the place of each segment of the target, or else what is inserted. The first segment that is written for
/// one of the target has its place in the syllable, and any further ones are stray.
fn write(
    rule: &Rule,
    replacement: &Replacement,
    target: &[Symbol],
    bindings: &Bindings,
    segments: &mut Segments,
) -> Vec<Word> {
    let instructions =
        Instructions::new(replacement, bindings, segments.floating.stable_features(rule.stability));
    let mut parts = vec![Word::new(); target.len().max(1)];
    // A syllable is rewritten at its head. Its other segments stay, unless the whole of it is deleted.
    let mut first = 0;
    let mut is_kept = vec![false; target.len()];
    if replacement.is_syllable {
        for (position, &segment) in target.iter().enumerate() {
            if segments.place(segment).has(Place::HEAD) {
                first = position;
            } else if !replacement.output.is_empty() || segments.is_transparent(segment) {
                parts[position].push(segment);
                is_kept[position] = true;
            }
        }
    }
    for (index, instruction) in instructions.list().into_iter().enumerate() {
        let source = match instruction.source {
            Source::Named(segment) => segment,
            Source::Target(position) => target[first + position],
            Source::Captured(variable) => bindings.captured(variable),
        };
        let mut segment = instruction.edit.map_or(source, |edit| edit.apply(source, segments));
        let position = first + replacement.written_at(index);
        if rule.asks != Place::NONE {
            let place = match target.get(position) {
                Some(&replaced) if parts[position].is_empty() => segments.place(replaced),
                _ => Place::STRAY & rule.asks,
            };
            segment = segments.placed(segment, place);
        }
        parts[position].push(segment);
    }
    if instructions.strands() {
        for (position, &segment) in target.iter().enumerate().filter(|(position, _)| !is_kept[*position]) {
            parts[position].splice(..0, segments.stranded_from(segment, rule.stability));
        }
    }
    parts
}

/// What a search writes where it has turned `before` into `after`.
fn with_stranded(before: Symbol, after: Symbol, stability: Stability, segments: &mut Segments) -> Word {
    if !segments.is_vowel(before) || segments.is_vowel(after) {
        return vec![after];
    }
    let mut written = segments.stranded_from(before, stability);
    written.push(segments.without_floating(after, segments.floating.stable_features(stability)));
    written
}

fn change(search: &Search, initiator: Symbol, terminator: Bundle, segments: &mut Segments) -> Symbol {
    segments.changed(initiator, |bundle| search.output.evaluate(bundle, terminator))
}

/// Algorithm 1 of Azadegan's paper: one scan against the search, remembering the licenser.
pub fn search_by_scan(search: &Search, word: &[Symbol], segments: &mut Segments) -> Word {
    let mut licenser = search.edge_licenses.then(Bundle::default);
    let mut output = Word::new();
    for segment in search.side.orient(word) {
        output.push(match licenser {
            Some(licenser) if search.initiators.admits(segment, segments) => {
                change(search, segment, licenser, segments)
            }
            _ => segment,
        });
        if search.terminators.admits(segment, segments) {
            licenser = search
                .condition
                .admits(segment, segments)
                .then(|| segments.bundle(segment).unwrap_or_default());
        }
    }
    search.side.orient(&output)
}

/// Equation 6 of the paper, which defines the meaning: every position searches for itself.
#[cfg(test)]
pub fn search_by_definition(search: &Search, word: &[Symbol], segments: &mut Segments) -> Word {
    let at = |position: usize| {
        let ends_search = |s: &&Symbol| search.terminators.admits(**s, segments);
        let terminator = match search.side {
            Direction::Left => word[..position].iter().rfind(ends_search),
            Direction::Right => word[position + 1..].iter().find(ends_search),
        };
        match terminator {
            Some(&found)
                if search.initiators.admits(word[position], segments)
                    && search.condition.admits(found, segments) =>
            {
                change(search, word[position], segments.bundle(found).unwrap_or_default(), segments)
            }
            None if search.edge_licenses && search.initiators.admits(word[position], segments) => {
                change(search, word[position], Bundle::default(), segments)
            }
            _ => word[position],
        }
    };
    (0..word.len()).map(at).collect()
}
