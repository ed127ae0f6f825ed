use crate::export::Diagram;

/// Lines of text as one DOT string. Graphviz reads backslashes and entities inside strings too.
fn quoted<'a>(lines: impl IntoIterator<Item = &'a String>) -> String {
    let escaped =
        lines.into_iter().map(|line| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;"));
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
}

pub fn dot(diagram: &Diagram, caption: &str) -> String {
    let mut text = format!(
        "digraph {{\n  rankdir=LR;\n  label={};\n  node [shape=circle];\n",
        quoted([&caption.to_string()])
    );
    for (number, node) in diagram.nodes.iter().enumerate() {
        text += &format!("  {number} [label={}];\n", quoted([&node.name].into_iter().chain(&node.last)));
        if let Some(output) = &node.start {
            text += &format!(
                "  start{number} [shape=point];\n  start{number} -> {number} [label={}];\n",
                quoted([output])
            );
        }
    }
    for edge in &diagram.edges {
        let style = if edge.dashed { ", style=dashed" } else { "" };
        text += &format!("  {} -> {} [label={}{style}];\n", edge.from, edge.to, quoted(&edge.labels));
    }
    text + "}\n"
}
