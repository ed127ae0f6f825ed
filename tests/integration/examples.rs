use crate::cases::as_json;
use crate::support::{files_in, repository};
use phonc::{Grammar, Severity};
use serde_json::Value;

#[test]
fn every_example_passes_its_tests_and_expectations() {
    for path in [files_in("examples", "phon"), files_in("examples/papers", "phon")].concat() {
        let grammar = Grammar::parse(&std::fs::read_to_string(&path).unwrap())
            .unwrap_or_else(|errors| panic!("{errors}"));
        assert!(grammar.test().unwrap_or_else(|failures| panic!("{failures}")) > 0, "{path:?}");
        for message in grammar.check().messages().iter() {
            assert!(message.severity == Severity::Warning && message.code == "non-local", "{message}");
        }
    }
}

#[test]
fn the_papers_processes_get_their_verdicts() {
    let expected: Value =
        serde_json::from_slice(&std::fs::read(repository("tests/data/paper-verdicts.json")).unwrap())
            .unwrap();
    for (name, expected) in expected.as_object().unwrap() {
        let source = std::fs::read_to_string(repository(&format!("examples/papers/{name}.phon"))).unwrap();
        let report = Grammar::parse(&source).unwrap().check();
        assert_eq!(as_json(report.cascade()), expected["cascade"], "{name}");
        report
            .rules()
            .for_each(|(rule, verdict)| assert_eq!(as_json(verdict), expected["rules"][rule], "{name}"));
    }
}
