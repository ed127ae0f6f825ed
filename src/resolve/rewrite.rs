//! Checks a rewrite rule: its modifiers, and its clauses in their blocks.

use super::expansion::{angle_expansions, parenthesis_expansions, width};
use super::mistake::{ClassUse, Malformed};
use super::scope::Scope;
use super::selection::check_selection;
use super::transfer::plan_transfers;
use crate::limits::Excess;
use crate::phonology::{Block, Clause, Mode, Modifier, Rewrite};
use crate::syntax::ast::{self, ItemKind, Name, Statement};
use crate::text::nfd;

pub(super) fn clause_of(line: &Statement) -> Option<&ast::Clause> {
    match line {
        Statement::Clause(clause) => Some(clause),
        Statement::Rule { clause, .. } => clause.as_deref(),
        _ => None,
    }
}

impl Scope {
    /// `broken`: one of the lines had a syntax error, so a missing clause is no news.
    pub(super) fn rewrite(
        &mut self,
        name: &Name,
        modifiers: &[Name],
        tier: Option<&ast::Sequence>,
        lines: &[&Statement],
        broken: bool,
    ) -> Option<Rewrite> {
        let mut rule = Rewrite {
            mode: Mode::Simultaneous,
            mode_span: name.span,
            tier: None,
            modifiers: Vec::new(),
            clauses: Vec::new(),
        };
        let mut is_sound =
            modifiers.iter().filter(|written| self.modifier(written, name, &mut rule).is_none()).count() == 0;
        if let Some(written) = tier {
            rule.tier = self.single_class(written, ClassUse::Tier);
            is_sound &= rule.tier.is_some();
        }
        if lines.iter().all(|line| clause_of(line).is_none()) && !broken {
            return self.fail(name.span, Malformed::RuleWithoutClause(name.text.clone()));
        }
        for (index, line) in lines.iter().enumerate() {
            let has_clause = |index: usize| lines.get(index).is_some_and(|line| clause_of(line).is_some());
            if let Statement::Else(span) = line
                && !(broken || has_clause(index - 1) && has_clause(index + 1))
            {
                return self.fail(*span, Malformed::Else);
            }
        }
        for written in lines.split(|line| matches!(line, Statement::Else(_))) {
            let first = rule.clauses.last().map_or(0, |clause| clause.block.0 + 1);
            for clause in written.iter().filter_map(|line| clause_of(line)) {
                let expansions = self.expansions(clause, tier.is_some(), &rule.modifiers);
                is_sound &= expansions.is_some();
                for (block, clauses) in (first..).map(Block).zip(expansions.into_iter().flatten()) {
                    rule.clauses.extend(clauses.into_iter().map(|clause| Clause { block, ..clause }));
                }
            }
            rule.clauses.sort_by_key(|clause| clause.block);
        }
        self.settle_edges(name, &mut rule);
        self.admit_equal_orders(&mut rule);
        if let Err(error) = check_selection(&rule, name.span, &self.segments) {
            return self.fail(error.span, error.what);
        }
        for clause in &mut rule.clauses {
            plan_transfers(clause, &self.segments);
        }
        is_sound.then_some(rule)
    }

    fn modifier(&mut self, written: &Name, name: &Name, rule: &mut Rewrite) -> Option<()> {
        let (text, span) = (written.text.clone(), written.span);
        if let Some(mode) = Mode::ALL.into_iter().find(|mode| mode.keyword() == text) {
            if rule.mode_span != name.span {
                return self.fail(span, Malformed::SecondMode([rule.mode, mode]));
            }
            (rule.mode, rule.mode_span) = (mode, span);
        } else if let Some(modifier) = Modifier::ALL.into_iter().find(|modifier| modifier.keyword() == text) {
            rule.modifiers.extend((!rule.modifiers.contains(&modifier)).then_some(modifier));
        } else {
            return self.fail(span, Malformed::Mode(text));
        }
        Some(())
    }

    /// The clauses that a written one stands for, in lists with `else` between them.
    fn expansions(
        &mut self,
        written: &ast::Clause,
        on_tier: bool,
        modifiers: &[Modifier],
    ) -> Option<Vec<Vec<Clause>>> {
        self.refuse_heading(written)?;
        let is_nearest = modifiers.contains(&Modifier::Nearest);
        let checked = |scope: &mut Scope, clause: &ast::Clause| -> Option<Vec<Clause>> {
            angle_expansions(clause).iter().map(|clause| scope.clause(clause, on_tier, is_nearest)).collect()
        };
        let whole = checked(self, written)?;
        if !modifiers.contains(&Modifier::Disjunctive) {
            return Some(vec![whole]);
        }
        let Some(expansions) = parenthesis_expansions(written) else {
            return self.fail(written.span, Excess::Expansions);
        };
        let mut lists = expansions.iter().map(|clause| checked(self, clause)).collect::<Option<Vec<_>>>()?;
        lists.sort_by_key(|clauses| std::cmp::Reverse(width(&clauses[0])));
        Some(lists)
    }

    /// `Final devoicing: d -> t` lacks its keyword, though its letters and its colon may all be segments.
    fn refuse_heading(&mut self, clause: &ast::Clause) -> Option<()> {
        const LEAST_LETTERS: usize = 4;
        let items = &clause.target.items;
        let names = items
            .iter()
            .map_while(|item| if let ItemKind::Names(name) = &item.kind { Some(name) } else { None });
        let mut words: Vec<&Name> = names.take(items.len() - 1).collect();
        let Some(last) = words.iter().position(|word| !word.quoted && word.text.ends_with(':')) else {
            return Some(());
        };
        words.truncate(last + 1);
        let (first, text) = (&words[0].text, nfd(&words[last].text));
        let is_declared = text.char_indices().any(|(at, _)| self.name_spans.contains_key(&text[at..]));
        let is_wordy =
            words.iter().any(|word| word.text.chars().filter(|c| c.is_alphabetic()).count() >= LEAST_LETTERS);
        if is_declared || !(is_wordy || first.contains(|c: char| c.is_ascii_digit())) {
            return Some(());
        }
        let heading = words.iter().map(|word| word.text.trim_end_matches(':').to_string()).collect();
        self.fail(words[0].span.to(words[last].span), Malformed::Heading(heading))
    }

    /// Clauses and `else` outside a rule.
    pub(super) fn stray_lines(&mut self, lines: &[&Statement], mut is_explained: bool) {
        for line in lines {
            match line {
                Statement::Else(span) if !is_explained => self.report(*span, Malformed::Else),
                Statement::Clause(clause) if self.refuse_heading(clause).is_none() => is_explained = true,
                Statement::Clause(clause) => {
                    self.expansions(clause, false, &[]);
                    if !is_explained {
                        self.report(clause.span, Malformed::ClauseWithoutRule);
                    }
                }
                _ => {}
            }
        }
    }
}
