//! The machines of the papers, whose states are the last k-1 symbols read (ISL) or written (OSL).

use super::labels::{EMPTY, OTHERS, set_label};
use crate::classify::Tape;
use crate::fst::{
    Alphabet, Budget, Numbering, Pass, StateId, Symbol, TooLarge, Transducer, Word, heap_bytes,
};
use crate::lower::Cascade;
use std::collections::{BTreeMap, BTreeSet};

/// With more states than this, a picture names them by classes of segments.
const DRAWN_EXACTLY: usize = 5;

struct Unfolded {
    machine: Transducer,
    /// Each state's suffix, and the state of the minimal machine that it copies.
    states: Vec<(Word, StateId)>,
}

/// Splits the minimal machine's states by suffix. `stand_in` maps a symbol to the one for its class.
fn unfold(
    minimal: &Transducer,
    tape: Tape,
    k: usize,
    stand_in: &dyn Fn(Symbol) -> Symbol,
    budget: Budget,
) -> Result<Unfolded, TooLarge> {
    let extended = |suffix: &[Symbol], more: &[Symbol]| {
        let longer: Word =
            suffix.iter().copied().chain(more.iter().map(|&symbol| stand_in(symbol))).collect();
        longer[longer.len().saturating_sub(k - 1)..].to_vec()
    };
    let first = if tape == Tape::Output { extended(&[], minimal.initial_output()) } else { Word::new() };
    let mut states = Numbering::starting_with((first, StateId::START));
    let mut machine = Transducer::new(minimal.alphabet().clone());
    machine.set_initial(minimal.initial_output());
    let mut state = StateId::START;
    while let Some((suffix, original)) = states.values().get(state.index()).cloned() {
        minimal.final_output(original).into_iter().for_each(|last| machine.set_final(state, last));
        for (symbol, arc) in minimal.arcs(original) {
            let output = minimal.word(arc.output);
            let seen = if tape == Tape::Output { output } else { &[symbol] };
            let next = StateId(
                states.number_holding((extended(&suffix, seen), arc.next), |state| heap_bytes(&state.0)),
            );
            budget.admit(states.count(), states.count() * minimal.alphabet().size())?;
            // The suffixes are copied, and then spelled.
            budget.admit_bytes(2 * states.bytes() + machine.bytes())?;
            machine.set_arc(state, symbol, output, next);
        }
        state.0 += 1;
    }
    Ok(Unfolded { machine, states: states.values().to_vec() })
}

/// Symbols that stand in the same places of the suffixes of the same states.
fn classes(exact: &Unfolded) -> Vec<Alphabet> {
    let mut places: BTreeMap<Symbol, BTreeSet<(usize, StateId)>> = BTreeMap::new();
    for (suffix, original) in &exact.states {
        suffix.iter().rev().enumerate().for_each(|(distance, &symbol)| {
            _ = places.entry(symbol).or_default().insert((distance, *original))
        });
    }
    let mut alike: BTreeMap<_, Vec<Symbol>> = BTreeMap::new();
    places.into_iter().for_each(|(symbol, places)| alike.entry(places).or_default().push(symbol));
    alike.into_values().map(Alphabet::from_iter).collect()
}

/// The suffix form of a minimal k-local machine, and its states' names.
pub fn suffix_form(
    pass: &Pass,
    tape: Tape,
    k: usize,
    for_picture: bool,
    cascade: &Cascade,
    budget: Budget,
) -> Result<(Pass, Vec<String>), TooLarge> {
    let mut form = unfold(&pass.machine, tape, k, &|symbol| symbol, budget)?;
    let mut names: BTreeMap<Symbol, String> = BTreeMap::new();
    if for_picture && form.states.len() > DRAWN_EXACTLY {
        let classes = classes(&form);
        let stand_in = |symbol| {
            classes.iter().find(|class| class.contains(symbol)).map_or(symbol, |class| class.symbols()[0])
        };
        let grouped = unfold(&pass.machine, tape, k, &stand_in, budget)?;
        // The classes will do only if a suffix of classes still fixes the state.
        if grouped.states.iter().map(|state| &state.0).collect::<BTreeSet<_>>().len() == grouped.states.len()
        {
            let universe: Alphabet = classes.iter().flat_map(Alphabet::iter).collect();
            let largest = classes.iter().max_by_key(|class| class.size());
            let nameless = |class| {
                if Some(class) == largest { OTHERS.to_string() } else { cascade.segments.list(class) }
            };
            let name = |class| set_label(class, &universe, cascade).unwrap_or_else(|| nameless(class));
            (form, names) =
                (grouped, classes.iter().map(|class| (class.symbols()[0], name(class))).collect());
        }
    }
    let name = |(suffix, _): &(Word, StateId)| match suffix.is_empty() {
        true => EMPTY.to_string(),
        false => suffix
            .iter()
            .map(|symbol| names.get(symbol).map_or(cascade.segments.name(*symbol), String::as_str))
            .collect(),
    };
    let state_names = form.states.iter().map(name).collect();
    Ok((Pass { direction: pass.direction, machine: form.machine }, state_names))
}
