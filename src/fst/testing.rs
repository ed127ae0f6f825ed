//! Small machines written as text, for the tests beside each algorithm. A letter is a symbol.

use super::nft::NftArc;
use super::{Alphabet, Budget, Nft, StateId, Symbol, Transducer, Word};

pub const BUDGET: Budget = Budget::of_states(1_000);

pub fn word(text: &str) -> Word {
    text.chars().map(|letter| Symbol(letter as u32)).collect()
}

pub fn text(word: &[Symbol]) -> String {
    word.iter().map(|symbol| char::from_u32(symbol.0).unwrap()).collect()
}

/// `0 a:b 1` is an arc that reads `a` and writes `b`; `1 #:x` lets a word end in state 1, writing `x`.
fn entries(table: &str) -> impl Iterator<Item = (StateId, Word, Option<(Symbol, StateId)>)> + Clone {
    table.split(',').map(|entry| {
        let parts: Vec<&str> = entry.split_whitespace().collect();
        let (state, (input, output)) =
            (|text: &str| StateId(text.parse().unwrap()), parts[1].split_once(':').unwrap());
        (state(parts[0]), word(output), parts.get(2).map(|next| (word(input)[0], state(next))))
    })
}

fn alphabet(table: &str) -> Alphabet {
    entries(table).filter_map(|(_, _, step)| Some(step?.0)).collect()
}

pub fn transducer(table: &str) -> Transducer {
    let mut machine = Transducer::new(alphabet(table));
    for (state, output, step) in entries(table) {
        match step {
            Some((input, next)) => machine.set_arc(state, input, &output, next),
            None => machine.set_final(state, &output),
        }
    }
    machine
}

/// State 0 starts.
pub fn nft(table: &str) -> Nft {
    let mut machine = Nft::empty(alphabet(table));
    machine.starts.push((StateId::START, super::WordId::EMPTY));
    for state in 0..=entries(table).map(|entry| entry.0.0).max().unwrap() {
        let (first, mut last) = (machine.arcs.len(), None);
        for (_, output, step) in entries(table).filter(|entry| entry.0.0 == state) {
            let output = machine.words.intern(&output);
            match step {
                Some((input, next)) => machine.arcs.push(NftArc { input, output, next }),
                None => last = Some(output),
            }
        }
        machine.arcs[first..].sort();
        machine.close_state(last);
    }
    machine
}

/// The text that [`transducer`] reads.
pub fn table(machine: &Transducer) -> String {
    table_named(machine, text)
}

pub fn table_named(machine: &Transducer, text: impl Fn(&[Symbol]) -> String + Copy) -> String {
    let entries = machine.states().flat_map(|state| {
        let arcs = machine.arcs(state).map(move |(input, arc)| {
            format!("{} {}:{} {}", state.0, text(&[input]), text(machine.word(arc.output)), arc.next.0)
        });
        arcs.chain(machine.final_output(state).map(|last| format!("{} #:{}", state.0, text(last))))
    });
    entries.collect::<Vec<_>>().join(", ")
}
