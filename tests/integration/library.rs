use phonc::{Answer, Grammar, Machine, Severity};

#[test]
fn a_grammar_is_loaded_checked_compiled_and_saved() {
    let read = |path: &std::path::Path| Ok(format!("symbols a b // from {}", path.display()).into_bytes());
    let grammar = Grammar::load(
        "dir/g.phon",
        b"use \"base.phon\"\nrule r: a -> b / b []* _\ntest \"baa\" -> \"bbb\"",
        read,
    )
    .unwrap();
    assert_eq!(grammar.test().unwrap(), 1);
    let report = grammar.check();
    assert_eq!((report.cascade().isl(), report.rule("r").unwrap().left_osl()), (Answer::No, Answer::Yes(2)));
    let machine = Machine::from_bytes(&grammar.compile().unwrap().to_bytes()).unwrap();
    assert_eq!((machine.apply("aba, ab").unwrap().as_str(), machine.passes()), ("abb, ab", 1));
    assert!(machine.apply("abc").unwrap_err().to_string().contains("U+0063"));
    assert!(Machine::from_bytes(b"nonsense").is_err());
}

#[test]
fn errors_have_their_places() {
    let errors = Grammar::parse("symbols a\nrule r: a -> x").unwrap_err();
    let error = errors.iter().next().unwrap();
    assert_eq!(
        (error.severity, error.code, error.line, error.column),
        (Severity::Error, "unknown-name", 2, 14)
    );
}
