use crate::export::Exported;
use crate::fst::{StateId, Symbol};
use crate::phonology::Segments;
use crate::render::json::compact;
use serde::Serialize;

#[derive(Serialize)]
struct Start<'a> {
    state: u32,
    output: Vec<&'a str>,
}

#[derive(Serialize)]
struct State<'a> {
    id: u32,
    name: Option<&'a String>,
    r#final: Option<Vec<&'a str>>,
}

#[derive(Serialize)]
struct Arc<'a> {
    from: u32,
    input: &'a str,
    output: Vec<&'a str>,
    to: u32,
}

fn push_list(text: &mut String, key: &str, items: impl Iterator<Item = impl Serialize>) {
    *text += &format!("  \"{key}\": [");
    for (index, item) in items.enumerate() {
        text.extend([if index == 0 { "\n    " } else { ",\n    " }, &compact(&item)]);
    }
    *text += "\n  ]";
}

/// One line for each state and arc, so that large machines stay cheap to write and easy to compare.
pub fn json(title: &str, exported: &Exported, segments: &Segments) -> String {
    let machine = &exported.machine;
    let names =
        |word: &[Symbol]| -> Vec<&str> { word.iter().map(|&segment| segments.name(segment)).collect() };
    let starts: Vec<Start> =
        machine.starts().map(|(state, output)| Start { state: state.0, output: names(output) }).collect();
    let fields = [
        ("name", compact(&title)),
        ("direction", compact(&exported.direction)),
        ("deterministic", compact(&exported.deterministic)),
        ("alphabet", compact(&names(machine.alphabet().symbols()))),
        ("starts", compact(&starts)),
    ];
    let state = |id: StateId| State {
        id: id.0,
        name: exported.state_names.get(id.index()),
        r#final: machine.final_output(id).map(names),
    };
    let arcs = |from: StateId| {
        machine.arcs(from).iter().map(move |arc| Arc {
            from: from.0,
            input: segments.name(arc.input),
            output: names(machine.word(arc.output)),
            to: arc.next.0,
        })
    };
    let mut text = format!("{{\n{}", fields.map(|(key, value)| format!("  \"{key}\": {value},\n")).concat());
    push_list(&mut text, "states", machine.states().map(state));
    text += ",\n";
    push_list(&mut text, "arcs", machine.states().flat_map(arcs));
    text + "\n}\n"
}
