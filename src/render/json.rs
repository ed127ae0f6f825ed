//! JSON for the lists that are written an item at a time.

use serde::Serialize;

const PLAIN_DATA: &str = "results hold only text, numbers, lists and structs";

pub fn compact(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect(PLAIN_DATA)
}

pub fn pretty(value: &impl Serialize) -> String {
    serde_json::to_string_pretty(value).expect(PLAIN_DATA)
}
