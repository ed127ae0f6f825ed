//! The parts of the page that the library's advice is to name, and commands for what the page lacks.

use phonc::Term;

pub fn on_the_page(term: Term) -> Option<String> {
    Some(match term {
        Term::Explain(Some((_, rule))) => format!("Rules ▸ {rule}"),
        Term::Explain(None) => "Rules".into(),
        Term::OneRule => "rule".into(),
        Term::Apply => "Words".into(),
        Term::Trace => "Words ▸ the word's derivation".into(),
        Term::Order(_) | Term::Chart(_) => "Download ▸ Report".into(),
        Term::MaxStates(Some(states)) => format!("phonc --max-states {states}"),
        Term::MaxStates(None) => "phonc --max-states".into(),
        Term::Segmented(true) => "phonc apply --segmented".into(),
        Term::Interpret => "phonc apply --engine reference".into(),
        Term::Score => "phonc test --pairs".into(),
        _ => return None,
    })
}
