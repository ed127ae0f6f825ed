//! Results and errors as JSON, each with the text that the library displays for it.

use phonc::{Derivation, Error, Messages, TraceFormat};
use pyo3::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};
use std::fmt::Display;

pub fn to_json(value: impl Serialize) -> String {
    serde_json::to_string(&value).expect("every key is a string")
}

pub fn shown(value: &(impl Serialize + Display)) -> Value {
    json!({"data": value, "text": value.to_string()})
}

pub fn drawn(messages: &Messages) -> Vec<Value> {
    messages.iter().map(shown).collect()
}

/// The derivations in each format, a few to a table.
pub fn tables(derivations: &[Derivation], only_changes: bool) -> Value {
    const COLUMNS: usize = 5;
    let written = |format: TraceFormat| {
        Vec::from_iter(derivations.chunks(COLUMNS).map(|few| format.table(few, only_changes))).join("\n")
    };
    json!({
        "text": written(TraceFormat::Text),
        "markdown": written(TraceFormat::Markdown),
        "latex": written(TraceFormat::Latex),
        "html": written(TraceFormat::Html),
    })
}

/// Becomes one of the exceptions in `_errors.py`.
pub struct Failure(String);

impl Failure {
    fn new(details: impl Serialize, text: String, messages: &Messages) -> Failure {
        Failure(to_json(json!({"details": details, "text": text, "messages": drawn(messages)})))
    }

    pub fn not_compiled(messages: Messages) -> Failure {
        Failure::new(json!({"kind": "not-compiled"}), messages.to_string(), &messages)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::new(error.kind(), error.to_string(), error.messages())
    }
}

impl From<Failure> for PyErr {
    fn from(Failure(json): Failure) -> PyErr {
        Python::attach(|py| {
            let made =
                py.import("phonc._errors").and_then(|errors| errors.call_method1("from_json", (json,)));
            made.map_or_else(|fault| fault, PyErr::from_value)
        })
    }
}
