//! Answers about the text as it is being typed.

use phonc::Judgement;
use phonc::editor::{Document, Position};
use serde_json::{Value, json};

fn locality(Judgement { verdict, .. }: &Judgement) -> &'static str {
    match (verdict.is_local(), verdict.is_non_local()) {
        (true, _) => "local",
        (_, true) => "non-local",
        _ => "unknown",
    }
}

pub fn findings(document: &Document) -> Value {
    let verdicts = document.judgements().map(|(judgement, range)| {
        json!({"name": judgement.name, "summary": judgement.to_string(), "locality": locality(judgement), "range": range})
    });
    json!({"hasErrors": document.has_errors(), "annotations": document.annotations(), "verdicts": Vec::from_iter(verdicts)})
}

pub fn completions(document: &Document, position: Position) -> Value {
    let (range, options) = document.completions(position);
    json!({"range": range, "options": options})
}
