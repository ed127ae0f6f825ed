//! The arguments and methods that the library's advice is to name.

use phonc::Term;

pub fn in_python(term: Term) -> Option<String> {
    let text = |name: &str, value: Option<&str>| {
        format!("{name}={}", value.map_or(String::new(), |value| format!("{value:?}")))
    };
    Some(match term {
        Term::MaxStates(Some(states)) => format!("with_limits(max_states={states})"),
        Term::MaxStates(None) => "max_states=".into(),
        Term::Encoding(name) => text("encoding", name),
        Term::Delimiter(name) => text("delimiter", name),
        Term::Segmented(true) => "segmented=True".into(),
        Term::Segmented(false) => "segmented=False".into(),
        Term::MarkGuesses => "mark_guesses=True".into(),
        Term::ApplyMarkingGuesses => "apply(word, mark_guesses=True)".into(),
        Term::MaxForms => "max_forms=".into(),
        Term::Pattern => "pattern=".into(),
        Term::Lexicon => "lexicon=".into(),
        Term::OneRule => "rule(name)".into(),
        Term::Fill => "fill=True".into(),
        Term::Window => "k=".into(),
        Term::Direction(direction) => format!("direction=\"{direction:?}\"").to_lowercase(),
        Term::Algorithm(algorithm) => format!("algorithm=\"{algorithm:?}\"").to_lowercase(),
        Term::Apply => "apply(word)".into(),
        Term::Interpret => "interpret(word)".into(),
        Term::Trace => "trace(word)".into(),
        Term::Check => "check()".into(),
        Term::Explain(None) => "explain()".into(),
        Term::Explain(Some((_, rule))) => format!("explain({rule:?})"),
        Term::Order(_) => "order()".into(),
        // The package has no method for these, but it installs the command.
        Term::Score => "phonc test --pairs".into(),
        Term::Chart(grammar) => format!("phonc inventory {grammar}"),
        _ => return None,
    })
}
