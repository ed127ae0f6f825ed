use super::Exported;
use crate::fst::Symbol;
use crate::phonology::Segments;
use serde_json::{Value, json};

/// One line for each state and arc, so that large machines stay cheap to write and easy to compare.
pub fn json(exported: &Exported, segments: &Segments) -> String {
    let machine = &exported.machine;
    let names = |word: &[Symbol]| -> Value { word.iter().map(|&segment| segments.name(segment)).collect() };
    let lines = |values: &mut dyn Iterator<Item = Value>| {
        values
            .enumerate()
            .map(|(index, value)| format!("{}\n    {value}", if index == 0 { "" } else { "," }))
            .collect::<String>()
    };
    let starts: Value =
        machine.starts().map(|(state, output)| json!({"state": state.0, "output": names(output)})).collect();
    let states = lines(&mut machine.states().map(|state| {
        json!({"id": state.0, "name": exported.state_names.get(state.index()), "final": machine.final_output(state).map(names)})
    }));
    let arcs = lines(&mut machine.states().flat_map(|state| {
        machine.arcs(state).iter().map(move |arc| {
            json!({"from": state.0, "input": segments.name(arc.input), "output": names(machine.word(arc.output)), "to": arc.next.0})
        })
    }));
    let fields = [
        ("name", json!(exported.name).to_string()),
        ("direction", json!(exported.direction.name()).to_string()),
        ("deterministic", exported.deterministic.to_string()),
        ("alphabet", names(machine.alphabet().symbols()).to_string()),
        ("starts", starts.to_string()),
        ("states", format!("[{states}\n  ]")),
        ("arcs", format!("[{arcs}\n  ]")),
    ];
    format!("{{\n{}\n}}\n", fields.map(|(key, value)| format!("  \"{key}\": {value}")).join(",\n"))
}
