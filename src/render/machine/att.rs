//! AT&T text in the dialect that foma, HFST and OpenFst all read.

use crate::fst::{Nft, Numbering, Symbol};
use crate::phonology::Segments;
use crate::render::words::listed;
use crate::text::{is_mark, with_carrier};
use rustc_hash::FxHashMap;
use std::fmt::Write;

const EPSILON: &str = "@0@";

pub struct Att {
    pub machine: String,
    pub symbols: String,
    /// Where another tool will not spell a word as phonc does.
    pub caveats: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
#[error("foma and HFST would take the segment `{0}` for a flag or special symbol; rename it")]
pub struct ReservedName(String);

/// Those tools give names of the form `@…@` a meaning of their own.
fn is_reserved(name: &str) -> bool {
    name.len() > 2 && name.starts_with('@') && name.ends_with('@')
}

/// The symbols by which a segment is written. foma and HFST cut their input by output symbols too,
/// so an output that could be taken for several input segments is written as those.
fn pieces(name: &str, inputs: &[&str]) -> Vec<String> {
    if is_reserved(name) {
        return name.chars().map(String::from).collect();
    }
    let (mut pieces, mut rest) = (Vec::new(), name);
    while let Some(head) =
        inputs.iter().filter(|input| rest.starts_with(**input)).max_by_key(|input| input.len())
    {
        let tail = &rest[head.len()..];
        if !inputs
            .iter()
            .any(|input| !tail.is_empty() && (tail.starts_with(input) || input.starts_with(tail)))
        {
            break;
        }
        pieces.push(head.to_string());
        rest = tail;
    }
    pieces.push(rest.replace(' ', ","));
    pieces
}

struct Writer {
    text: String,
    states: usize,
    symbols: Numbering<String>,
}

impl Writer {
    /// One input symbol, then one arc for each further output symbol.
    fn path(&mut self, mut from: usize, mut input: &str, output: &[&str], to: usize, inner: &mut String) {
        let mut first = true;
        for (remaining, written) in
            (0..output.len().max(1)).rev().zip(output.iter().copied().chain([EPSILON]))
        {
            let next = if remaining == 0 { to } else { self.states };
            self.states += usize::from(remaining > 0);
            self.symbols.number(written.to_string());
            let _ = writeln!(
                if first { &mut self.text } else { &mut *inner },
                "{from}\t{next}\t{input}\t{written}"
            );
            (from, input, first) = (next, EPSILON, false);
        }
    }
}

pub fn att(machine: &Nft, segments: &Segments) -> Result<Att, ReservedName> {
    let input_names: Vec<String> =
        machine.alphabet().iter().map(|segment| segments.name(segment).replace(' ', ",")).collect();
    let inputs: Vec<&str> = input_names.iter().map(String::as_str).collect();
    if let Some(name) = inputs.iter().find(|name| is_reserved(name)) {
        return Err(ReservedName(name.to_string()));
    }
    let spell = |segment: Symbol| match machine.alphabet().column(segment) {
        Some(column) => vec![inputs[column].to_string()],
        None => pieces(segments.name(segment), &inputs),
    };
    let outputs = machine.output_alphabet();
    let spellings: FxHashMap<Symbol, Vec<String>> =
        outputs.iter().map(|segment| (segment, spell(segment))).collect();
    let spelled = |word: &[Symbol]| -> Vec<&str> {
        word.iter().flat_map(|segment| &spellings[segment]).map(String::as_str).collect()
    };

    // State 0 must be the one start, so any other arrangement gets a new state in front.
    let plain_start = matches!(machine.starts().collect::<Vec<_>>()[..], [(start, [])] if start.index() == 0);
    let shift = usize::from(!plain_start);
    let end = machine.state_count() + shift;
    let needs_end =
        machine.states().any(|state| machine.final_output(state).is_some_and(|last| !last.is_empty()));
    let mut writer = Writer {
        text: String::new(),
        states: end + usize::from(needs_end),
        symbols: Numbering::starting_with(EPSILON.to_string()),
    };
    inputs.iter().for_each(|name| _ = writer.symbols.number(name.to_string()));
    let (mut inner, mut finals) = (String::new(), String::new());
    for (start, output) in machine.starts().filter(|_| !plain_start) {
        writer.path(0, EPSILON, &spelled(output), start.index() + shift, &mut inner);
    }
    for state in machine.states() {
        let from = state.index() + shift;
        for arc in machine.arcs(state) {
            let input = inputs[machine.alphabet().column(arc.input).unwrap_or_default()];
            writer.path(
                from,
                input,
                &spelled(machine.word(arc.output)),
                arc.next.index() + shift,
                &mut inner,
            );
        }
        match machine.final_output(state) {
            Some([]) => finals += &format!("{from}\n"),
            Some(last) => writer.path(from, EPSILON, &spelled(last), end, &mut inner),
            None => {}
        }
    }
    finals.extend(needs_end.then(|| format!("{end}\n")));

    let mut caveats = Vec::new();
    if outputs.iter().any(|segment| segments.name(segment).contains(' ')) {
        caveats
            .push("a space has no portable spelling, so unnamed segments are written `[+f,-g]`".to_string());
    }
    let marks: Vec<String> =
        inputs.iter().filter(|name| name.starts_with(is_mark)).map(|name| with_carrier(name)).collect();
    if !marks.is_empty() {
        caveats.push(format!(
            "foma glues a combining mark to the letter before it, so it will not read {} as segments",
            listed(marks, "and")
        ));
    }
    let symbols = writer
        .symbols
        .values()
        .iter()
        .enumerate()
        .map(|(number, name)| format!("{name}\t{number}\n"))
        .collect();
    Ok(Att { machine: writer.text + &inner + &finals, symbols, caveats })
}
