//! A rule as it is written, so that it can be edited and read again without the rest of its grammar.

use super::collect::Entry;
use super::rewrite::clause_of;
use super::rules::continues_block;
use super::runs::Part;
use super::scope::Scope;
use crate::diagnostic::{Sources, Span, Suggestion};
use crate::phonology::{Mode, Pattern, Rule, Segments, Syllables};
use crate::syntax::Parser;
use crate::syntax::ast::{Clause, Name, Sequence, Statement};
use std::sync::Arc;

/// New text for a stretch of the source.
pub type Edit = (Span, String);

pub struct RuleText<'a> {
    /// From its keyword to its last item.
    pub span: Span,
    name: Span,
    statements: Vec<Statement>,
    sources: &'a Sources,
}

/// One item of a target or an output, after runs are cut.
pub struct Item<'a> {
    pub text: &'a str,
    /// Whether as an output it writes the same segment in any position.
    pub stands_alone: bool,
}

impl Scope {
    pub fn text_of(&self, rule: &Rule) -> RuleText<'_> {
        let (sources, Span { file, start, .. }) = (&*self.sources, rule.name_span);
        let mut parser = Parser::new(
            sources.text(file),
            file,
            sources.line_bytes(file, sources.line_of(file, start)).start,
        );
        let (mut joined, mut statements, mut span) = (self.joined.clone(), Vec::new(), None::<Span>);
        while let Some(statement) = parser.next_statement(&mut joined, drop) {
            if span.is_some() && !continues_block(&statement) {
                break;
            }
            span = Some(span.unwrap_or(parser.ends[0]).to(parser.ends[1]));
            statements.push(statement);
        }
        RuleText { span: span.unwrap_or(rule.name_span), name: rule.name_span, statements, sources }
    }

    /// The rules in `text`, and the scope that they leave. `None` if they have an error.
    pub fn rules_in(
        &self,
        text: &str,
        segments: &Segments,
        syllables: Option<&Arc<Syllables>>,
    ) -> Option<(Vec<Rule>, Scope)> {
        let mut scope = Scope { segments: segments.clone(), ..self.clone() };
        let file = Arc::make_mut(&mut scope.sources).add("", text.to_string());
        let (mut parser, mut entries, mut is_sound) = (Parser::new(text, file, 0), Vec::new(), true);
        while let Some(statement) = parser.next_statement(&mut scope.joined, |_| is_sound = false) {
            entries.push(Entry::Statement(statement));
        }
        let names = std::mem::take(&mut scope.rule_spans);
        let rules = scope.rules(&entries, syllables);
        scope.rule_spans.extend(names);
        (is_sound && !rules.is_empty() && scope.mistakes.iter().all(|found| !found.what.is_error()))
            .then_some((rules, scope))
    }

    /// The items of a clause's target, and those of its output.
    pub fn items_of(&self, clause: &Clause) -> Option<[Vec<Item<'_>>; 2]> {
        let mut scope = self.clone();
        let item = |part: Part| {
            let text = self.sources.excerpt(part.span);
            let is_reference = matches!(part.pattern, Pattern::Atom(_)) && text.starts_with('$');
            Item { text, stands_alone: is_reference || part.segment().is_some() }
        };
        let mut items =
            |written: &Sequence| Some(scope.parts(&written.items)?.into_iter().map(item).collect());
        Some([items(&clause.target)?, items(&clause.output)?])
    }
}

impl RuleText<'_> {
    pub fn excerpt(&self, span: Span) -> &str {
        self.sources.excerpt(span)
    }

    pub fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.statements.iter().filter_map(clause_of)
    }

    /// Where a part of a search starts.
    pub fn keyword(&self, wanted: &str) -> Option<Span> {
        self.statements.iter().find_map(|statement| match statement {
            Statement::SearchPart { keyword, .. } if keyword.text == wanted => Some(keyword.span),
            _ => None,
        })
    }

    pub fn modifier(&self, keyword: &str) -> Option<Span> {
        self.heading().0.iter().find(|written| written.text == keyword).map(|written| written.span)
    }

    /// With the space before it.
    pub fn without_modifier(&self, modifier: Span) -> Edit {
        (
            Span { start: self.sources.text(modifier.file)[..modifier.start].trim_end().len(), ..modifier },
            String::new(),
        )
    }

    fn heading(&self) -> (&[Name], Option<&Sequence>) {
        match self.statements.first() {
            Some(Statement::Rule { modifiers, tier, .. }) => (modifiers, tier.as_ref()),
            _ => (&[], None),
        }
    }

    pub fn with_name_ending(&self, ending: &str) -> Edit {
        let end = self.name.start + self.excerpt(self.name).trim_end_matches('"').len();
        (Span { start: end, end, ..self.name }, ending.to_string())
    }

    pub fn with_mode(&self, mode: Mode) -> Edit {
        let written = self
            .heading()
            .0
            .iter()
            .find(|written| Mode::ALL.iter().any(|mode| mode.keyword() == written.text));
        match written {
            Some(written) => (written.span, mode.keyword().to_string()),
            None if mode == Mode::Simultaneous => (self.name.after(), String::new()),
            None => (self.name.after(), format!(" {}", mode.keyword())),
        }
    }

    /// The heading with one more modifier. A mode comes right after the name, and any other comes last.
    pub fn adding(&self, keyword: &str) -> Suggestion {
        let (modifiers, tier) = self.heading();
        let last = modifiers.last().map_or(self.name, |last| last.span);
        let is_mode = Mode::ALL.iter().any(|mode| mode.keyword() == keyword);
        let place = if is_mode { self.name.after() } else { last.after() };
        let before = self.excerpt(self.name.to(place));
        let after = self.excerpt(place.to(tier.map_or(last, |tier| tier.span)));
        Suggestion {
            shown: format!("rule {before} {keyword}{after}:"),
            patches: vec![place.replaced_by(format!(" {keyword}"))],
        }
    }

    pub fn with_tier(&self, class: Option<&str>) -> Edit {
        let (modifiers, tier) = self.heading();
        let place = modifiers.last().map_or(self.name, |last| last.span).after();
        (
            tier.map_or(place, |tier| place.to(tier.span)),
            class.map(|class| format!(" on {class}")).unwrap_or_default(),
        )
    }

    /// Takes an item out, with the space before it if another follows.
    pub fn without(&self, item: Span) -> Edit {
        let text = self.sources.text(item.file);
        let is_spaced = text[..item.start].ends_with(' ')
            && text[item.end..].chars().next().is_none_or(char::is_whitespace);
        (Span { start: item.start - usize::from(is_spaced), ..item }, String::new())
    }

    /// The text of `part` after the edits. One that starts inside an earlier one is passed over.
    pub fn edited_part(&self, part: Span, mut edits: Vec<Edit>) -> Option<String> {
        edits.sort_by_key(|(span, _)| (span.start, span.start < span.end, std::cmp::Reverse(span.end)));
        let (mut text, mut rest) = (String::new(), part);
        for (span, new) in edits {
            part.contains(span).then_some(())?;
            if rest.contains(span) {
                text.extend([self.excerpt(Span { end: span.start, ..rest }), &new]);
                rest.start = span.end;
            }
        }
        Some(text + self.excerpt(rest))
    }

    pub fn edited(&self, edits: Vec<Edit>) -> Option<String> {
        self.edited_part(self.span, edits)
    }
}
