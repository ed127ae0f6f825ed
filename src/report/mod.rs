//! `report`: one self-contained HTML page about a grammar. All of the user's text is escaped.

mod notation;

use crate::analysis::{Disagreement, Interaction, Relation, Undecided, interactions};
use crate::driver::{Form, Grammar, Report, Settings, Space, Subject, Wanted, chart, derivation, exported};
use crate::export::svg::{MOST_NODES, escaped, svg};
use crate::export::{Diagram, Edge, Node};
use crate::fst::{Direction, Word};
use crate::limits;
use crate::lower::Cascade;
use crate::resolve::Test;
use crate::text::{counted, wrapped};

const STYLE: &str = include_str!("style.css");
const DRAWN_STATES: usize = 12;
const CHARTED_SEGMENTS: usize = 400;
const COMPARED_RULES: usize = 100;
const TESTS_PER_TABLE: usize = 6;

/// The first row and the first column are headings.
fn table(rows: &[Vec<String>], class: &str) -> String {
    let cell = |row: usize, column: usize, text: &str| match (row, column) {
        (0, _) | (_, 0) => format!("<th><span>{}</span></th>", escaped(text)),
        _ if text == "+" => "<td class=\"plus\">+</td>".to_string(),
        _ => format!("<td>{}</td>", if text == "-" { "−".to_string() } else { escaped(text) }),
    };
    let rows = rows.iter().enumerate().map(|(row, cells)| {
        format!(
            "<tr>{}</tr>\n",
            cells.iter().enumerate().map(|(column, text)| cell(row, column, text)).collect::<String>()
        )
    });
    format!("<div class=\"wide\"><table class=\"{class}\">\n{}</table></div>\n", rows.collect::<String>())
}

fn paragraph(text: &str) -> String {
    format!("<p>{}</p>\n", escaped(text))
}

/// The grammar has no errors, and all its rules are lowered.
pub fn html(grammar: &Grammar, title: &str, settings: Settings) -> Result<String, Disagreement> {
    let report = grammar.check(Space::Inventory, settings);
    let verdicts = table(&report.rows(), "verdicts")
        + &report.notes().iter().map(|note| paragraph(&note.replace('`', ""))).collect::<String>();
    let sections = [
        ("verdicts", "Verdicts", verdicts),
        ("segments", "Segments", segments(&grammar.cascade)),
        ("rules", "Rules", rules(grammar, &report, settings)?),
        ("interactions", "Rule interactions", interaction_graph(grammar, settings)?),
        ("tests", "Tests", tests(grammar)),
        ("messages", "Messages", messages(grammar, &report)),
    ];
    let links: String =
        sections.iter().map(|(id, heading, _)| format!("<a href=\"#{id}\">{heading}</a> ")).collect();
    let body: String = sections
        .iter()
        .map(|(id, heading, body)| format!("<h2 id=\"{id}\">{heading}</h2>\n{body}"))
        .collect();
    let title = escaped(title);
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n<h1>{title}</h1>\n<nav>{links}</nav>\n{body}</html>\n"
    ))
}

fn segments(cascade: &Cascade) -> String {
    let (inventory, segments) = (&cascade.inventory.alphabet, &cascade.segments);
    let (featured, symbols): (Vec<_>, Vec<_>) =
        inventory.iter().partition(|&segment| segments.bundle(segment).is_some());
    let rows = chart::rows(&featured.iter().copied().take(CHARTED_SEGMENTS).collect(), segments);
    // Features go down the side, as in a textbook.
    let turned: Vec<Vec<String>> =
        (0..rows[0].len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
    let parts = [
        (!featured.is_empty()).then(|| table(&turned, "chart")),
        (featured.len() > CHARTED_SEGMENTS).then(|| {
            paragraph(&format!(
                "These are the first {CHARTED_SEGMENTS} of {}.",
                counted(featured.len(), "segment")
            ))
        }),
        (!symbols.is_empty())
            .then(|| paragraph(&format!("Symbols without features: {}", segments.spaced(&symbols)))),
    ];
    parts.into_iter().flatten().collect()
}

fn picture(name: &str, cascade: &Cascade, subject: &Subject, settings: Settings) -> String {
    let states = subject.classification.verdict.states.map(|answer| answer.value().unwrap_or(usize::MAX));
    let smallest: Vec<Direction> = Direction::BOTH
        .into_iter()
        .filter(|&d| states[d as usize] <= DRAWN_STATES)
        .min_by_key(|&d| states[d as usize])
        .into_iter()
        .collect();
    match exported(
        name,
        cascade,
        Wanted { directions: &smallest, form: Form::Minimal, may_guess: true, for_picture: true },
        Settings { max_states: Some(2_000), ..settings },
    ) {
        Ok(machine) if machine.machine.state_count() <= DRAWN_STATES => {
            format!("<div class=\"wide\">{}</div>\n", svg(&Diagram::of_machine(&machine, cascade)))
        }
        _ => paragraph("The machine is too large to draw."),
    }
}

fn evidence(subject: &Subject, settings: Settings) -> Result<String, Disagreement> {
    let sections = subject.evidence(settings)?.into_iter().map(|(heading, body)| {
        format!("<h4>{}</h4><pre>{}</pre>\n", escaped(&heading), escaped(&wrapped(&body).join("\n")))
    });
    let open = if subject.classification.verdict.is_local() { "" } else { " open" };
    Ok(format!("<details{open}><summary>Evidence</summary>\n{}</details>\n", sections.collect::<String>()))
}

fn rules(grammar: &Grammar, report: &Report, settings: Settings) -> Result<String, Disagreement> {
    let (cascade, rules) = (&grammar.cascade, grammar.rules());
    let section = |(index, entry): (usize, &crate::driver::Entry)| {
        (settings.progress)("drawing rules", index, rules.len());
        let (written, subject, part) = match rules.get(index) {
            Some(rule) => (
                notation::rule(rule, grammar),
                Subject::rule(cascade, rules, index, settings.budget()),
                cascade.part(index..index + 1),
            ),
            None => (String::new(), Subject::whole(cascade, rules, settings.budget()), cascade.clone()),
        };
        let class = if entry.verdict.is_local() { "local" } else { "other" };
        Ok(format!(
            "<section><h3>{} <span class=\"verdict {class}\">{}</span></h3>\n{written}{}{}</section>\n",
            escaped(&entry.name),
            escaped(&entry.summary()),
            picture(&entry.name, &part, &subject, settings),
            evidence(&subject, settings)?
        ))
    };
    report.entries().enumerate().take(if rules.len() == 1 { 1 } else { usize::MAX }).map(section).collect()
}

fn interaction_graph(grammar: &Grammar, settings: Settings) -> Result<String, Disagreement> {
    if grammar.rules().len() > COMPARED_RULES {
        return Ok(paragraph("There are too many rules to compare here; phonc order lists every pair."));
    }
    let names = grammar.rule_names();
    let progress = |done, total| (settings.progress)("comparing rules", done, total);
    let all = interactions(grammar.rules(), &grammar.cascade, |_| true, settings.budget(), progress);
    let pairs: Vec<Interaction> = all.filter(|pair| pair.commutes() != Some(true)).collect();
    for pair in &pairs {
        if let Err(Undecided::Internal(disagreement)) = &pair.evidence {
            return Err((**disagreement).clone());
        }
    }
    if pairs.is_empty() {
        return Ok(paragraph("No two rules interact: every pair commutes."));
    }
    let involved: Vec<usize> = (0..names.len())
        .filter(|rule| pairs.iter().any(|pair| pair.rules.iter().any(|own| own.index() == *rule)))
        .collect();
    let edge = |pair: &Interaction| {
        let [from, to] = pair.rules.map(|rule| involved.partition_point(|&other| other < rule.index()));
        let relations: Vec<Relation> =
            pair.evidence.iter().flatten().map(|evidence| evidence.relation).collect();
        let labels =
            relations.iter().map(|relation| relation.to_string()).filter(|_| pairs.len() <= 16).collect();
        Edge { from, to, labels, dashed: relations.iter().all(|relation| relation.is_counter()) }
    };
    let diagram = Diagram {
        nodes: involved
            .iter()
            .map(|&rule| Node { name: names[rule].to_string(), ..Node::default() })
            .collect(),
        edges: pairs.iter().filter(|pair| pair.evidence.is_ok()).map(edge).collect(),
        caption: "Arrows run from the earlier rule; dashed ones are only counterfeeding or counterbleeding."
            .to_string(),
    };
    let graph = if involved.len() <= MOST_NODES {
        format!("<div class=\"fitted\">{}</div>\n", svg(&diagram))
    } else {
        String::new()
    };
    Ok(graph + &table(&crate::render::order::rows(&pairs, &names), "pairs"))
}

fn tests(grammar: &Grammar) -> String {
    let tests = &grammar.resolved.tests;
    let words: Vec<_> =
        tests.iter().flat_map(|test| test.words.iter().map(move |word| (word, test))).collect();
    let table_of = |chunk: &[(&Word, &Test)]| {
        let derivations: Vec<_> = chunk.iter().map(|(word, _)| grammar.derive(word)).collect();
        let mut rows = derivation::rows(&grammar.rule_names(), &derivations);
        let results = chunk.iter().map(|(_, test)| {
            grammar
                .run_test(test)
                .map_or("passes".to_string(), |_| format!("FAILS: expected {}", test.expected.text))
        });
        rows.push(["test".to_string()].into_iter().chain(results).collect());
        table(&rows, "derivation")
    };
    let (failed, _) = grammar.failed_tests();
    let mut page = paragraph(&format!("{} passed, {failed} failed.", tests.len() - failed));
    for (index, chunk) in words.chunks(TESTS_PER_TABLE).enumerate() {
        if page.len() > limits::DERIVATION_BYTES {
            return page
                + &paragraph(&format!(
                    "These are the first {} of {}.",
                    index * TESTS_PER_TABLE,
                    counted(words.len(), "word")
                ));
        }
        page += &table_of(chunk);
    }
    page
}

fn messages(grammar: &Grammar, report: &Report) -> String {
    let shown = report
        .diagnostics
        .iter()
        .map(|diagnostic| format!("<pre>{}</pre>\n", escaped(&diagnostic.human(grammar.sources(), false))));
    if report.diagnostics.is_empty() { paragraph("No errors or warnings.") } else { shown.collect() }
}
