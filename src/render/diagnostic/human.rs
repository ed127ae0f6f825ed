//! Diagnostics drawn for people.

use super::Diagnostic;
use crate::diagnostic::{FileId, Sources, Span};
use crate::render::words::wrapped;
use crate::text::{is_invisible, width};
use ariadne::{Color, Config, Fmt, Label, Report, ReportKind, Source};
use std::ops::Range;
use unicode_segmentation::UnicodeSegmentation;

const SHOWN_GRAPHEMES: usize = 160;
/// ariadne numbers lines by counting them, so drawing a line costs as much as all those before it.
const LAST_DRAWN_LINE: usize = 70_000;
const FIRST_STAND_IN: u32 = 0xf0000;

/// The lines to draw, with one character for each grapheme. ariadne counts characters, and would
/// otherwise put its marks in the wrong place under combining diacritics.
#[derive(Default)]
struct Excerpt {
    text: String,
    /// The source offset of each character of `text`.
    offsets: Vec<usize>,
    /// What the private-use characters in `text` stand for.
    graphemes: Vec<String>,
}

impl Excerpt {
    fn of(sources: &Sources, file: FileId, spans: &[Span]) -> Excerpt {
        let mut excerpt = Excerpt::default();
        let last_line = spans.iter().map(|span| sources.line_of(file, span.start)).max().unwrap_or(0);
        for line in 0..=last_line {
            let bytes = sources.line_bytes(file, line);
            let focus =
                spans.iter().map(|span| span.start).filter(|&at| bytes.start <= at && at <= bytes.end).max();
            if let Some(focus) = focus {
                excerpt.add_line(&sources.text(file)[bytes.clone()], bytes.start, focus);
            }
            // The space gives an error at the end of a line something to point at.
            excerpt.add(" ", bytes.end);
            excerpt.add("\n", bytes.end + 1);
        }
        excerpt
    }

    fn add_line(&mut self, line: &str, start: usize, focus: usize) {
        let graphemes = || line.grapheme_indices(true).map(|(at, grapheme)| (start + at, grapheme));
        let before = graphemes().take_while(|&(at, _)| at < focus).count();
        let skipped = if before < SHOWN_GRAPHEMES - 20 { 0 } else { before - SHOWN_GRAPHEMES / 2 };
        for (index, (at, grapheme)) in graphemes().enumerate().skip(skipped).take(SHOWN_GRAPHEMES + 1) {
            let cut = (index == skipped && skipped > 0) || index == skipped + SHOWN_GRAPHEMES;
            let hidden = |c: char| {
                is_invisible(c) || (c.is_whitespace() && c != ' ' && c != '\t' && width(grapheme) != 1)
            };
            let shown = grapheme.replace(hidden, "\u{fffd}");
            self.add(if cut { "…" } else { &shown }, at);
        }
    }

    fn add(&mut self, grapheme: &str, offset: usize) {
        let mut characters = grapheme.chars();
        let plain = characters.next().filter(|&c| characters.next().is_none() && (c as u32) < FIRST_STAND_IN);
        let shown = plain.unwrap_or_else(|| {
            self.graphemes.push(grapheme.to_string());
            char::from_u32(FIRST_STAND_IN + self.graphemes.len() as u32 - 1).unwrap_or('?')
        });
        self.text.push(shown);
        self.offsets.push(offset);
    }

    /// The characters that cover a span's first line, at least one.
    fn range(&self, span: Span, line_end: usize) -> Range<usize> {
        let start = self.offsets.iter().rposition(|&offset| offset <= span.start).unwrap_or(0);
        start..self.offsets.partition_point(|&offset| offset < span.end.min(line_end)).max(start + 1)
    }

    fn restore(&self, drawn: &str) -> String {
        let original =
            |c: char| (c as u32).checked_sub(FIRST_STAND_IN).and_then(|at| self.graphemes.get(at as usize));
        drawn.chars().map(|c| original(c).cloned().unwrap_or_else(|| c.to_string())).collect()
    }
}

impl Diagnostic {
    pub fn human(&self, sources: &Sources, color: bool) -> String {
        let tint = if self.is_error() { Color::Red } else { Color::Yellow };
        let heading = format!("{}[{}]", self.code.severity(), self.code.name());
        let mut text = format!("{}: {}\n", heading.fg(color.then_some(tint)), self.message);
        text += &self.drawing(sources, color, tint);
        let elsewhere = self.related.iter().filter(|(span, _)| span.file != self.span.file);
        let elsewhere: Vec<_> =
            elsewhere.map(|(span, label)| format!("{label}: {}", sources.place(*span))).collect();
        let notes = elsewhere.iter().chain(&self.notes).map(|note| ("note", note));
        for (kind, body) in notes.chain(self.help.iter().map(|help| ("help", help))) {
            text += &format!(
                "  {}: {}\n",
                kind.fg(color.then_some(Color::Cyan)),
                wrapped(body).join("\n        ")
            );
        }
        text
    }

    fn drawing(&self, sources: &Sources, color: bool, tint: Color) -> String {
        let file = self.span.file;
        let nearby = self.related.iter().filter(|(span, _)| span.file == file);
        let mut labels: Vec<_> = nearby.map(|(span, label)| (*span, label.as_str(), Color::Blue)).collect();
        labels.push((self.span, if self.label.is_empty() { "here" } else { &self.label }, tint));
        labels.sort_by_key(|label| label.0);
        let spans: Vec<Span> = labels.iter().map(|label| label.0).collect();
        if spans.iter().any(|span| sources.line_of(file, span.start) > LAST_DRAWN_LINE) {
            return format!("  at {}\n", sources.place(self.span));
        }
        let excerpt = Excerpt::of(sources, file, &spans);
        let range =
            |span: Span| excerpt.range(span, sources.line_bytes(file, sources.line_of(file, span.start)).end);
        let labels = labels
            .iter()
            .map(|&(span, text, tint)| Label::new(range(span)).with_message(text).with_color(tint));
        let report = Report::build(ReportKind::Error, range(self.span))
            .with_config(Config::default().with_color(color))
            .with_labels(labels)
            .finish();
        let mut drawn = Vec::new();
        let source = Source::from(&excerpt.text);
        report.write(source, &mut drawn).expect("writing to memory cannot fail");
        let drawn = excerpt.restore(&String::from_utf8_lossy(&drawn));
        // The heading is ours, and so is the place: ariadne only knows the excerpt.
        let lines = drawn.lines().skip(1).map(|line| match (line.find("<unknown>"), line.rfind(' ')) {
            (Some(start), Some(end)) if start < end => {
                format!("{}{}{}\n", &line[..start], sources.place(self.span), &line[end..])
            }
            _ => format!("{}\n", line.trim_end()),
        });
        lines.collect()
    }
}
