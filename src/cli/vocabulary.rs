//! The flags and commands that the library's advice is to name.

use crate::{Direction, Term};

pub fn on_the_command_line(term: Term) -> Option<String> {
    let with = |start: &str, value: Option<&str>| {
        value.map_or(start.to_string(), |value| format!("{start} {value}"))
    };
    Some(match term {
        Term::MaxStates(states) => with("--max-states", states.map(|states| states.to_string()).as_deref()),
        Term::Encoding(name) => with("--encoding", name),
        Term::Delimiter(name) => with("--delimiter", name),
        Term::Segmented(true) => "--segmented".into(),
        Term::Segmented(false) => "--unsegmented".into(),
        Term::MarkGuesses => "--mark-guesses".into(),
        Term::ApplyMarkingGuesses => "apply --mark-guesses".into(),
        Term::MaxForms => "--max".into(),
        Term::Pattern => "--pattern".into(),
        Term::Lexicon => "--lexicon".into(),
        Term::OneRule => "--rule".into(),
        Term::Json => "--json".into(),
        Term::Fill => "--fill".into(),
        Term::Window => "-k".into(),
        Term::Direction(Direction::Left) => "--direction left".into(),
        Term::Direction(Direction::Right) => "--direction right".into(),
        Term::Algorithm(algorithm) => format!("--algorithm {algorithm:?}").to_lowercase(),
        Term::Apply => "phonc apply".into(),
        Term::Interpret => "apply --engine reference".into(),
        Term::Trace => "apply --trace".into(),
        Term::Score => "test --pairs".into(),
        Term::Check => "phonc check".into(),
        Term::Explain(None) => "phonc explain".into(),
        Term::Explain(Some((grammar, rule))) => format!("phonc explain {grammar} {rule}"),
        Term::Order(grammar) => with("phonc order", grammar),
        Term::Chart(grammar) => format!("phonc inventory {grammar}"),
    })
}
