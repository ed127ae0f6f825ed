//! One self-contained page about a grammar. The templates escape all text; only the style sheet and
//! the pictures, which escape their own, go in as they are.

mod notation;

use super::checking::test_totals;
use super::fragments::{self, paragraph, table};
use super::machine::{MOST_NODES, caption, svg};
use super::markup::Text;
use super::words::counted;
use super::{Voice, chart, derivation, order, verdicts};
use crate::analysis::Interaction;
use crate::compiler::Grammar;
use crate::evidence::Judgement;
use crate::export::{Diagram, Edge, Node};
use crate::limits;
use crate::lint::TestedWord;
use crate::overview::{Overview, Portrait};
use crate::phonology::RuleId;
use crate::resolve::Test;
use crate::settings::Term;
use maud::{DOCTYPE, Markup, PreEscaped, html};

const STYLE: &str = include_str!("style.css");
const TESTS_PER_TABLE: usize = 6;
/// With more pairs, labels would hide the graph.
const LABELLED_PAIRS: usize = 16;

/// What the table of verdicts means.
const LEGEND: [(&str, &str); 7] = [
    (
        "ISL",
        "Input strictly local. With the number k, each segment and the k − 1 before it in the rule's input tell what to write.",
    ),
    (
        "left OSL",
        "Output strictly local, as spreading is: going left to right, each segment and the last k − 1 written tell what to write.",
    ),
    ("right OSL", "The same, going right to left."),
    (
        "left states, right states",
        "How many situations must be told apart to apply it in one pass, from the left or from the right.",
    ),
    ("−", "Proved impossible: no window is wide enough, or no single pass from that end will do."),
    (
        "tier",
        "The segments that count. Tier-ISL and tier-OSL are such windows once all other segments are skipped.",
    ),
    ("cascade", "All the rules, one after the other."),
];

fn heading(judgement: &Judgement) -> Markup {
    let is_local = judgement.verdict.is_local();
    html! {
        h3 {
            (Text(&judgement.name)) " "
            a.verdict.local[is_local].other[!is_local] href="#verdicts" { (Text(&verdicts::summary(judgement))) }
        }
        "\n"
    }
}

fn first_of(shown: usize, all: usize, noun: &str) -> Markup {
    paragraph(&format!("These are the first {shown} of {}.", counted(all, noun)))
}

impl Voice<'_> {
    /// `failed` counts the tests that fail, and `words` are those of all tests.
    pub fn page<'t>(
        self,
        title: &str,
        grammar: &Grammar,
        overview: &Overview,
        failed: usize,
        words: impl Iterator<Item = TestedWord<'t>>,
    ) -> String {
        let Overview { checked, portraits, .. } = overview;
        let (judgements, messages) = (checked.judgements(), self.messages(grammar, checked));
        let verdicts = html! {
            (table(&verdicts::rows(&checked.all_judgements()), "verdicts"))
            dl.legend { @for (term, meaning) in LEGEND { dt { (term) } dd { (meaning) } "\n" } }
            @for note in self.notes(checked) { (paragraph(&note)) }
        };
        let rules = html! {
            @for (rule, judgement) in grammar.rules().iter().zip(&judgements) {
                section { (heading(judgement)) (notation::rule(rule, grammar)) } "\n"
            }
        };
        let machines = html! {
            @for (judgement, portrait) in judgements.iter().zip(portraits) { (self.portrait(judgement, portrait)) }
        };
        let messages = html! {
            @for message in &messages { pre { (Text(&message.human(&grammar.resolved.sources, false))) } "\n" }
            @if messages.is_empty() { (paragraph("No errors or warnings.")) }
        };
        let sections = [
            ("rules", "Rules", rules),
            ("tests", "Derivations", tests(grammar, failed, words)),
            (
                "interactions",
                "Rule interactions",
                self.interactions(overview.interactions.as_deref(), &grammar.rule_names()),
            ),
            ("verdicts", "Verdicts", verdicts),
            ("machines", "Machines and evidence", machines),
            ("segments", "Segments", segments(overview)),
            ("messages", "Messages", messages),
        ];
        let page = html! {
            (DOCTYPE) "\n"
            html lang="en" {
                "\n"
                meta charset="utf-8"; "\n"
                meta name="viewport" content="width=device-width"; "\n"
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'"; "\n"
                title { (Text(title)) } "\n"
                style { "\n" (PreEscaped(STYLE)) } "\n"
                h1 { (Text(title)) } "\n"
                nav { @for (id, heading, _) in &sections { a href={ "#" (id) } { (heading) } " " } } "\n"
                @for (id, heading, body) in &sections { h2 id=(id) { (heading) } "\n" (body) }
            }
            "\n"
        };
        page.into_string()
    }

    fn portrait(self, judgement: &Judgement, Portrait { picture, explanation }: &Portrait) -> Markup {
        let is_local = judgement.verdict.is_local();
        html! {
            section {
                (heading(judgement))
                @if let Some(picture) = picture {
                    div.wide { (PreEscaped(svg(&picture.diagram, &caption(&judgement.name, picture)))) } "\n"
                } @else {
                    (paragraph("The machine is too large to draw."))
                }
                details open[!is_local] {
                    summary { "Evidence" } "\n"
                    (fragments::evidence(&self.evidence(explanation)))
                }
                "\n"
            }
            "\n"
        }
    }

    fn interactions(self, pairs: Option<&[Interaction]>, names: &[&str]) -> Markup {
        match pairs {
            None => paragraph(&format!(
                "There are too many rules to compare here; {} lists every pair.",
                self.bare_name(Term::Order(None))
            )),
            Some([]) => paragraph("No two rules interact: every pair commutes."),
            Some(pairs) => html! {
                @if let Some(graph) = graph(pairs, names) { div.fitted { (PreEscaped(graph)) } "\n" }
                (table(&order::rows(pairs, names), "pairs"))
            },
        }
    }
}

fn segments(Overview { chart, uncharted, .. }: &Overview) -> Markup {
    html! {
        @if !chart.segments.is_empty() { (table(&chart::rows(&chart.features, &chart.segments), "chart")) }
        @if *uncharted > 0 { (first_of(chart.segments.len(), chart.segments.len() + uncharted, "segment")) }
        @if !chart.symbols.is_empty() { (paragraph(&format!("Symbols without features: {}", chart.symbols.join(" ")))) }
    }
}

/// `None` if too many rules take part.
fn graph(pairs: &[Interaction], names: &[&str]) -> Option<String> {
    let involved: Vec<RuleId> =
        RuleId::all(names.len()).filter(|rule| pairs.iter().any(|pair| pair.rules.contains(rule))).collect();
    let edge = |pair: &Interaction| {
        let [from, to] = pair.rules.map(|rule| involved.partition_point(|&other| other < rule));
        let relations = pair.evidence.as_ref().ok()?.iter().map(|conflict| conflict.relation);
        let labels = relations
            .clone()
            .filter(|_| pairs.len() <= LABELLED_PAIRS)
            .map(|relation| relation.to_string())
            .collect();
        Some(Edge { from, to, labels, dashed: relations.into_iter().all(|relation| relation.is_counter()) })
    };
    let nodes = involved
        .iter()
        .map(|rule| Node { name: names[rule.index()].to_string(), ..Node::default() })
        .collect();
    let diagram = Diagram {
        nodes,
        edges: pairs.iter().filter_map(edge).collect(),
        has_others: false,
        has_registers: false,
    };
    let caption = "Arrows run from the earlier rule; dashed ones are only counterfeeding or counterbleeding.";
    (involved.len() <= MOST_NODES).then(|| svg(&diagram, caption))
}

fn tests<'t>(grammar: &Grammar, failed: usize, words: impl Iterator<Item = TestedWord<'t>>) -> Markup {
    let (tests, names) = (&grammar.resolved.tests, grammar.rule_names());
    let (mut parts, mut words) =
        (vec![paragraph(&format!("{}.", test_totals(tests.len() - failed, failed)))], words.peekable());
    if tests.is_empty() {
        return paragraph("Each test line in the grammar gets a derivation here, and it has none.");
    }
    let (mut shown, mut bytes) = (0, 0);
    while words.peek().is_some() {
        if bytes > limits::DERIVATION_BYTES {
            parts.push(paragraph(&format!(
                "There is no room for more than these {}.",
                counted(shown, "derivation")
            )));
            break;
        }
        shown += TESTS_PER_TABLE;
        let expected =
            |test: &Test| test.expected.iter().map(|form| form.text.as_str()).collect::<Vec<_>>().join(" ~ ");
        let column = |word: TestedWord| {
            (
                word.derivation,
                word.unmet.map_or("passes".to_string(), |test| format!("FAILS: expected {}", expected(test))),
            )
        };
        let (derivations, results): (Vec<_>, Vec<_>) =
            words.by_ref().take(TESTS_PER_TABLE).map(column).unzip();
        let mut rows = derivation::rows(&names, &derivations, false);
        rows.push([vec!["test".to_string()], results].concat());
        parts.push(table(&rows, "derivation"));
        bytes += parts.last().map_or(0, |part| part.0.len());
    }
    html! { @for part in parts { (part) } }
}
