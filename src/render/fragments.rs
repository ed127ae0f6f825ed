//! Tables and prose in HTML. They stand in the report, and alone in notebooks and the playground.

use super::effects;
use super::evidence::Evidence;
use super::markup::Text;
use crate::evidence::Effect;
use maud::{Markup, html};

/// The first row and the first column are headings.
pub fn table(rows: &[Vec<String>], class: &str) -> Markup {
    html! {
        div.wide { table class=(class) {
            "\n"
            @for (row, cells) in rows.iter().enumerate() {
                tr { @for (column, text) in cells.iter().enumerate() {
                    @if row == 0 || column == 0 { th { span { (Text(text)) } } }
                    @else if text == "+" { td.plus { "+" } }
                    @else if text == "-" { td { "−" } }
                    @else { td { (Text(text)) } }
                } }
                "\n"
            }
        } }
        "\n"
    }
}

/// What stands between backticks is set as code.
fn inline(text: &str) -> Markup {
    let is_paired = text.matches('`').count().is_multiple_of(2);
    html! {
        @for (number, part) in text.split(|c| c == '`' && is_paired).enumerate() {
            @if number % 2 == 1 { code { (Text(part)) } } @else { (Text(part)) }
        }
    }
}

pub fn paragraph(text: &str) -> Markup {
    html! { p { (inline(text)) } "\n" }
}

/// Lines that start with a space are aligned, and must stay so.
fn prose(text: &str) -> Markup {
    let lines: Vec<&str> = text.lines().collect();
    html! {
        @for block in lines.chunk_by(|first, next| first.starts_with(' ') && next.starts_with(' ')) {
            @if block[0].starts_with(' ') { pre { (Text(&block.join("\n"))) } "\n" }
            @else if !block[0].is_empty() { (paragraph(block[0])) }
        }
    }
}

pub fn evidence(sections: &[Evidence]) -> Markup {
    html! { @for section in sections { h4 { (inline(&section.heading)) } (prose(&section.text)) } }
}

pub fn verdicts(rows: &[Vec<String>], notes: &[String]) -> Markup {
    html! {
        @if !rows.is_empty() { (table(rows, "verdicts")) }
        @for note in notes { (paragraph(note)) }
    }
}

pub fn explanation(title: &str, sections: &[Evidence], changes: &[Effect]) -> Markup {
    html! {
        (paragraph(title))
        (evidence(sections))
        @if !changes.is_empty() {
            h4 { (effects::HEADING) }
            ul.effects { @for line in effects::lines(changes) { li { (Text(&line)) } } }
        }
    }
}
