use super::Exported;
use crate::fst::Symbol;
use crate::phonology::Segments;
use serde_json::{Value, json};

/// One line for each state and arc, so that large machines stay cheap to write and easy to compare.
pub fn json(exported: &Exported, segments: &Segments) -> String {
    let machine = &exported.machine;
    let names = |word: &[Symbol]| -> Value { word.iter().map(|&segment| segments.name(segment)).collect() };
    let starts: Value =
        machine.starts().map(|(state, output)| json!({"state": state.0, "output": names(output)})).collect();
    let fields = [
        ("name", json!(exported.name)),
        ("direction", json!(exported.direction.name())),
        ("deterministic", json!(exported.deterministic)),
        ("alphabet", names(machine.alphabet().symbols())),
        ("starts", starts),
    ];
    let mut text = format!("{{\n{}", fields.map(|(key, value)| format!("  \"{key}\": {value},\n")).concat());
    let mut list = |key: &str, values: &mut dyn Iterator<Item = Value>, after: &str| {
        text += &format!("  \"{key}\": [");
        text.extend(
            values
                .enumerate()
                .map(|(index, value)| format!("{}\n    {value}", if index == 0 { "" } else { "," })),
        );
        text.extend(["\n  ]", after]);
    };
    let mut states = machine.states().map(|state| {
        json!({"id": state.0, "name": exported.state_names.get(state.index()), "final": machine.final_output(state).map(names)})
    });
    list("states", &mut states, ",\n");
    let mut arcs = machine.states().flat_map(|state| {
        machine.arcs(state).iter().map(move |arc| {
            json!({"from": state.0, "input": segments.name(arc.input), "output": names(machine.word(arc.output)), "to": arc.next.0})
        })
    });
    list("arcs", &mut arcs, "\n}\n");
    text
}
