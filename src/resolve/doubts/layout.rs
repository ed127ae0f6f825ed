//! Lines that seem to say what they do not: a rule without a name, and an exception that is a comment.

use crate::diagnostic::{Span, Suggestion};
use crate::resolve::collect::{Entry, statements};
use crate::resolve::mistake::Reading;
use crate::resolve::rewrite::clause_of;
use crate::resolve::rules::continues_block;
use crate::resolve::scope::Scope;
use crate::syntax::ast::{Clause, Name, Statement};
use crate::syntax::{Parser, written_name};
use crate::text::nfd;

impl Scope {
    pub(super) fn doubt_layout(&mut self, entries: &[Entry]) {
        for block in
            entries.chunk_by(|_, next| matches!(next, Entry::Statement(next) if continues_block(next)))
        {
            let lines: Vec<&Statement> = statements(block).collect();
            let Some(Statement::Rule { name, .. }) = lines.first() else { continue };
            let clauses: Vec<&Clause> = lines.iter().filter_map(|line| clause_of(line)).collect();
            // One who writes `else` knows that the lines are one rule.
            if !lines.iter().any(|line| matches!(line, Statement::Else(_))) {
                self.doubt_unindented(name, &clauses);
            }
            clauses.iter().for_each(|clause| self.doubt_comment(clause));
        }
    }

    fn indentation(&self, span: Span) -> usize {
        let before = self.sources.excerpt(self.sources.start_of_line(span));
        before.chars().take_while(|c| c.is_whitespace()).count()
    }

    /// Clauses that stand no further right than the keyword `rule`. Those of a list that starts so, right
    /// under the heading, plainly belong together.
    fn doubt_unindented(&mut self, name: &Name, clauses: &[&Clause]) {
        let Some(first) = clauses.first() else { return };
        let sources = self.sources.clone();
        let line_of = |offset| sources.line_of(name.span.file, offset);
        let margin = self.indentation(name.span);
        let is_flush_list =
            line_of(first.span.start) > line_of(name.span.start) && self.indentation(first.span) <= margin;
        let mut number = 1;
        for pair in clauses.windows(2) {
            let clause = pair[1];
            let is_next_line = line_of(clause.span.start) == line_of(pair[0].span.end) + 1;
            if self.indentation(clause.span) > margin || (is_flush_list && is_next_line) {
                continue;
            }
            if self.has_enough_doubts() || self.has_error_at(clause.span) {
                continue;
            }
            let own_name = loop {
                number += 1;
                let candidate = format!("{}-{number}", name.text);
                if !self.rule_spans.contains_key(&nfd(&candidate)) {
                    break if name.quoted { written_name(&candidate) } else { candidate };
                }
            };
            let heading = format!("rule {own_name}:");
            let start = clause.span.before();
            let suggestions = vec![
                Suggestion { patches: vec![start.replaced_by(format!("{heading} "))], shown: heading },
                Suggestion::replacing(start, " ".repeat(margin + 2 - self.indentation(clause.span))),
            ];
            self.doubt_with(clause.span, Reading::JoinedClause(name.text.clone()), suggestions);
        }
    }

    /// A comment after a clause that is nothing but environments, as in `p -> b / V _ V // _ i`.
    fn doubt_comment(&mut self, clause: &Clause) {
        let rest = self.sources.rest_of_line(clause.span);
        let text = self.sources.excerpt(rest).trim();
        let Some(comment) = text.strip_prefix("//") else { return };
        if !comment.contains('_') || self.has_enough_doubts() {
            return;
        }
        let environments = in_own_notation(comment);
        if !self.are_environments(&environments, clause.span) {
            return;
        }
        let start = rest.end - self.sources.excerpt(rest).trim_start().len();
        let span = Span { start, end: start + text.len(), ..rest };
        let keyword = if clause.exceptions.is_empty() { "unless" } else { "|" };
        self.doubt(span, format!("{keyword} {environments}"), Reading::ExceptionInComment);
    }

    /// Whether the text can follow `unless`, and has no word in it but names and short runs of them.
    fn are_environments(&self, text: &str, clause: Span) -> bool {
        const LONGEST_RUN: usize = 2;
        let is_name = |word: &str| {
            let word = nfd(word);
            let is_declared =
                |name: &str| self.name_spans.contains_key(name) || self.feature_spans.contains_key(name);
            let letters = word.chars().filter(char::is_ascii_lowercase).count();
            is_declared(word.trim_start_matches(['α', 'β', 'γ'])) || letters <= LONGEST_RUN
        };
        let source = format!("a -> a unless {text}");
        let statement = Parser::new(&source, clause.file, 0).next_statement(&mut self.joined.clone(), drop);
        matches!(statement, Some(Statement::Clause(_)))
            && text.split(|c: char| !c.is_alphabetic()).all(is_name)
    }
}

/// Lexurgy's environments as phonc writes them: `{_ $, @vowel _}` is `_ # | vowel _`.
fn in_own_notation(comment: &str) -> String {
    let comment = comment.split("//").next().unwrap_or_default().trim();
    let list = comment.strip_prefix('{').and_then(|rest| rest.strip_suffix('}'));
    let members: Vec<&str> = match list {
        Some(list) if list.split(',').all(|member| member.contains('_')) => {
            list.split(',').map(str::trim).collect()
        }
        _ => vec![comment],
    };
    let joined = members.join(" | ");
    let mut text = String::new();
    for (at, c) in joined.char_indices() {
        match c {
            '@' => {}
            '$' if !joined[at + 1..].starts_with(|next: char| next.is_ascii_digit()) => text.push('#'),
            _ => text.push(c),
        }
    }
    text
}
