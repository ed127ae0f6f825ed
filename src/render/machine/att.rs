//! AT&T text in the dialect that foma, HFST and OpenFst all read.

use super::symbols::{HFST_SYMBOL_BYTES, SPACE, symbol_names};
use crate::fst::{Alphabet, Nft, Numbering, Symbol};
use crate::phonology::{Origin, Segments};
use crate::render::words::listed;
use crate::text::{is_mark, shortened, with_carrier};
use rustc_hash::FxHashMap;
use std::fmt::Write;

const EPSILON: &str = "@0@";

pub struct Att {
    pub machines: Vec<String>,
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
    pieces.push(rest.to_string());
    pieces
}

struct Writer<'a> {
    text: String,
    states: usize,
    symbols: &'a mut Numbering<String>,
}

impl Writer<'_> {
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

/// Machines that are run one after the other, with one table of symbols. Those tools cut the text anew for each
/// machine, so between two a segment is written as its number in brackets, which has only one cut.
pub fn att(machines: &[Nft], segments: &Segments) -> Result<Att, ReservedName> {
    let input_alphabet = machines[0].alphabet();
    let output_alphabet = machines[machines.len() - 1].output_alphabet();
    let used = input_alphabet.union(&output_alphabet);
    let names = symbol_names(&used, segments);
    let inputs: Vec<&str> = input_alphabet.iter().map(|segment| names[&segment].as_str()).collect();
    if let Some(name) = inputs.iter().find(|name| is_reserved(name) && **name != SPACE) {
        return Err(ReservedName(name.to_string()));
    }
    // No word may start a number's name.
    let opening = ('⟦'..)
        .find(|&bracket| !segments.iter().any(|segment| segments.name(segment).contains(bracket)))
        .unwrap_or('⟦');
    let numbered = |segment: Symbol| format!("{opening}{}⟧", segment.0);
    let mut symbols = Numbering::starting_with(EPSILON.to_string());
    let texts = machines.iter().enumerate().map(|(place, machine)| {
        let read = |segment| if place == 0 { names[&segment].clone() } else { numbered(segment) };
        let written = |segment| match (place + 1 == machines.len(), place) {
            (false, _) => vec![numbered(segment)],
            (true, _) if Some(segment) == segments.word_space() => vec![SPACE.to_string()],
            (true, 0) if machine.alphabet().contains(segment) => vec![read(segment)],
            (true, _) => pieces(&names[&segment], if place == 0 { &inputs } else { &[] }),
        };
        one_machine(machine, read, written, &mut symbols)
    });
    let texts = texts.collect();
    let mut caveats = caveats_about_names(&used, &names, segments);
    if inputs.contains(&SPACE) {
        caveats.push(format!("the space between two words is the symbol `{SPACE}`; HFST reads it as a space, and for foma a phrase must be written with it"));
    }
    let marks: Vec<String> =
        inputs.iter().filter(|name| name.starts_with(is_mark)).map(|name| with_carrier(name)).collect();
    if !marks.is_empty() {
        caveats.push(format!(
            "foma glues a combining mark to the letter before it, so it will not read {} as segments",
            listed(marks, "and")
        ));
    }
    let symbols =
        symbols.values().iter().enumerate().map(|(number, name)| format!("{name}\t{number}\n")).collect();
    Ok(Att { machines: texts, symbols, caveats })
}

fn caveats_about_names(
    used: &Alphabet,
    names: &FxHashMap<Symbol, String>,
    segments: &Segments,
) -> Vec<String> {
    let mut caveats = Vec::new();
    let is_respelled = |segment: &Symbol| {
        segments.origin(*segment) == Origin::Unnamed && names[segment] != segments.name(*segment)
    };
    if let Some(example) = used.iter().find(is_respelled) {
        caveats.push(format!(
            "a symbol must be short and have no spaces, so unnamed segments are written like `{}`",
            names[&example]
        ));
    }
    if let Some(long) = used.iter().find(|segment| names[segment].len() > HFST_SYMBOL_BYTES) {
        caveats.push(format!(
            "HFST may fail on a symbol of more than {HFST_SYMBOL_BYTES} bytes; give `{}` a shorter name",
            shortened(&names[&long])
        ));
    }
    caveats
}

fn one_machine(
    machine: &Nft,
    read: impl Fn(Symbol) -> String,
    written: impl Fn(Symbol) -> Vec<String>,
    symbols: &mut Numbering<String>,
) -> String {
    let inputs: Vec<String> = machine.alphabet().iter().map(read).collect();
    let spellings: FxHashMap<Symbol, Vec<String>> =
        machine.output_alphabet().iter().map(|segment| (segment, written(segment))).collect();
    let spelled = |word: &[Symbol]| -> Vec<&str> {
        word.iter().flat_map(|segment| &spellings[segment]).map(String::as_str).collect()
    };

    // State 0 must be the one start, so any other arrangement gets a new state in front.
    let plain_start = matches!(machine.starts().collect::<Vec<_>>()[..], [(start, [])] if start.index() == 0);
    let shift = usize::from(!plain_start);
    let end = machine.state_count() + shift;
    let needs_end =
        machine.states().any(|state| machine.final_output(state).is_some_and(|last| !last.is_empty()));
    let mut writer = Writer { text: String::new(), states: end + usize::from(needs_end), symbols };
    inputs.iter().for_each(|name| _ = writer.symbols.number(name.to_string()));
    let (mut inner, mut finals) = (String::new(), String::new());
    for (start, output) in machine.starts().filter(|_| !plain_start) {
        writer.path(0, EPSILON, &spelled(output), start.index() + shift, &mut inner);
    }
    for state in machine.states() {
        let from = state.index() + shift;
        for arc in machine.arcs(state) {
            let input = &inputs[machine.alphabet().column(arc.input).unwrap_or_default()];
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
    writer.text + &inner + &finals
}
