//! The cases in tests/data. The answers to the random ones come from a separate brute-force
//! implementation, and those to the short ones are model-labelled.

use crate::support::repository;
use phonc::{Answer, Grammar, Message, Verdict};
use serde_json::{Value, json};
use unicode_normalization::UnicodeNormalization;

fn cases(name: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(repository(&format!("tests/data/{name}.jsonl"))).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn as_json(verdict: Verdict) -> Value {
    let field = |answer| match answer {
        Answer::Yes(value) => json!(value),
        Answer::No => Value::Null,
        Answer::Unknown => json!("unknown"),
    };
    json!({
        "isl": field(verdict.isl()),
        "left_osl": field(verdict.left_osl()),
        "right_osl": field(verdict.right_osl()),
        "left_states": field(verdict.left_states()),
        "right_states": field(verdict.right_states()),
    })
}

#[test]
fn both_engines_give_the_expected_outputs() {
    for case in [
        "edge-cases",
        "outputs",
        "transcription",
        "marks",
        "notation",
        "else",
        "phrases",
        "variants",
        "syllables",
        "carriers",
    ]
    .map(cases)
    .concat()
    {
        let grammar = Grammar::parse(case["grammar"].as_str().unwrap()).unwrap();
        let machine = grammar.compile().unwrap();
        for (word, expected) in case["words"].as_object().unwrap() {
            for output in [machine.apply(word), grammar.interpret(word)] {
                assert!(
                    output.unwrap().nfd().eq(expected.as_str().unwrap().nfd()),
                    "{word} in {}",
                    case["grammar"]
                );
            }
        }
    }
}

#[test]
fn errors_are_on_the_expected_line() {
    for case in cases("errors") {
        let errors = Grammar::parse(case["grammar"].as_str().unwrap()).unwrap_err();
        let mut on_line = errors.iter().filter(|error| case["line"] == error.line);
        assert!(
            on_line.any(|error| error.to_string().contains(case["mentions"].as_str().unwrap())),
            "{errors}"
        );
    }
}

#[test]
fn hints_are_on_the_expected_line() {
    for case in cases("hints") {
        let messages = Grammar::parse(case["grammar"].as_str().unwrap())
            .map_or_else(|errors| errors, |grammar| grammar.warnings());
        let mut on_line = messages.iter().filter(|message| case["line"] == message.line);
        let mentions = |message: &Message| {
            serde_json::to_value(message).unwrap()["help"].as_str().unwrap_or_default().to_string()
                + &message.text
        };
        assert!(
            on_line.any(|message| mentions(message).contains(case["mentions"].as_str().unwrap())),
            "{messages}"
        );
    }
}

#[test]
fn what_was_probably_meant_is_said_on_the_expected_line() {
    for case in cases("intent") {
        let messages = Grammar::parse(case["grammar"].as_str().unwrap())
            .map_or_else(|errors| errors, |grammar| grammar.warnings());
        let mentioned: String = case["mentions"].as_str().unwrap().nfd().collect();
        let says_it = |message: &Message| {
            let parts = serde_json::to_value(message).unwrap();
            let said = ["message", "label", "notes", "help"].map(|part| parts[part].to_string()).concat();
            case["line"] == message.line && said.nfd().collect::<String>().contains(&mentioned)
        };
        assert!(messages.iter().any(says_it), "{mentioned} in {messages}");
    }
}

#[test]
fn verdicts_are_the_expected_ones() {
    for case in cases("verdicts") {
        let report = Grammar::parse(case["grammar"].as_str().unwrap()).unwrap().check();
        assert_eq!(as_json(report.cascade()), case["cascade"], "{}", case["grammar"]);
    }
}
