//! `check`: every verdict and every warning, and what a limit left unchecked.

use super::grammar::NoOmega;
use super::non_local::{cascade_warning, rule_warning};
use super::report::Lint;
use super::{Entry, Grammar, Report, Settings, Subject};
use crate::analysis::Disagreement;
use crate::classify::{Classification, Reduction};
use crate::diagnostic::{Diagnostic, Span};
use crate::lower::Stage;
use crate::runtime::Plan;

/// The segments over which rules are classified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    Inventory,
    /// Every bundle of the visible features.
    Omega,
}

impl Grammar {
    pub fn check(&self, space: Space, settings: Settings) -> Report {
        let mut report = Report::of_errors(self.diagnostics.clone());
        if self.has_errors() {
            return report;
        }
        let idle = self.lint_rules(&mut report, settings);
        for (index, rule) in self.rules().iter().enumerate() {
            (settings.progress)("classifying rules", index, self.rules().len());
            let warn = (!self.expects_non_local(Some(index))).then_some(&mut report.diagnostics);
            let entry = match space {
                Space::Inventory if index < idle.len() => Ok(self.judge_rule(index, warn, settings)),
                Space::Inventory => Err(self.why_not_compiled(settings)),
                Space::Omega => self
                    .over_omega(index..index + 1, settings)
                    .map(|omega| {
                        omega.judge_rule(0, warn, settings).with_size(&omega.cascade.stages[0], settings)
                    })
                    .map_err(|fault| fault.describe(settings)),
            };
            report.rules.push(entry.unwrap_or_else(|reason| Entry::unknown(&rule.name, reason)));
        }
        let whole = match space {
            Space::Inventory if self.too_large().is_none() => {
                Ok(self.judge_cascade(&idle, &mut report, settings))
            }
            Space::Inventory => Err(self.why_not_compiled(settings)),
            Space::Omega => self.judge_cascade_over_omega(settings).map_err(|fault| fault.describe(settings)),
        };
        let whole = whole.unwrap_or_else(|reason| Entry::unknown("cascade", reason));
        if space == Space::Inventory {
            let entry_of = |rule: Option<usize>| rule.map_or(&whole, |index| &report.rules[index]).clone();
            report.diagnostics.extend(self.judge_expectations(entry_of));
        }
        report.cascade = Some(whole);
        if self.too_large().is_none() {
            report.passes = self.plan(settings).passes;
        }
        report.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        report
    }

    /// The warnings about single rules. Returns, for each that is compiled, whether it changes nothing.
    fn lint_rules(&self, report: &mut Report, settings: Settings) -> Vec<bool> {
        report.diagnostics.extend(self.empty_classes());
        let mut idle = Vec::new();
        for (index, rule) in self.rules().iter().enumerate().take(self.cascade.stages.len()) {
            let is_idle = self.is_idle(index, settings.lowering_budget()).unwrap_or_else(|limit| {
                report.skip(Lint::NoChange, rule, settings.over_limit(limit));
                false
            });
            report.diagnostics.extend(self.idle_warnings(index, is_idle));
            idle.push(is_idle);
        }
        if let Some(first) = self.rules().get(idle.len()) {
            for (index, rule) in self.rules().iter().enumerate() {
                let lint = if index < idle.len() { Lint::InCascade } else { Lint::All };
                report.skip(lint, rule, format!("compiling stopped at rule `{}`", first.name));
            }
        }
        idle
    }

    fn judge_rule(&self, index: usize, warnings: Option<&mut Vec<Diagnostic>>, settings: Settings) -> Entry {
        let rule = &self.rules()[index];
        let subject = Subject::rule(&self.cascade, self.rules(), index, settings.budget());
        let entry = Entry::of(&rule.name, &subject, settings);
        match warnings.filter(|_| entry.verdict.is_non_local()) {
            Some(warnings) => {
                let warning = rule_warning(rule, &subject, entry.tier(), self.sources(), settings);
                with_warning(entry, warning, rule.name_span, warnings)
            }
            None => entry,
        }
    }

    fn judge_cascade_over_omega(&self, settings: Settings) -> Result<Entry, NoOmega> {
        let omega = self.over_omega(0..self.rules().len(), settings)?;
        Ok(Entry::of("cascade", &Subject::whole(&omega.cascade, omega.rules(), settings.budget()), settings))
    }

    fn judge_cascade(&self, idle: &[bool], report: &mut Report, settings: Settings) -> Entry {
        let (stages, alphabet): (Vec<&Stage>, _) =
            (self.cascade.stages.iter().collect(), &self.cascade.inventory.alphabet);
        let budget = settings.budget();
        let reduction = Reduction::if_worthwhile(&stages, alphabet, budget);
        let nft = self.compose_and_find_bled(
            reduction.as_ref().map_or(alphabet, |r| &r.kept),
            idle,
            report,
            settings,
        );
        self.find_unnamed_segments(&nft, report, settings);
        if let [only] = &report.rules[..] {
            return only.as_cascade();
        }
        let classification = Classification::completed(&stages, alphabet, reduction, nft, budget);
        let subject = Subject::selection(&self.cascade, self.rules(), 0..stages.len(), classification);
        let entry = Entry::of("cascade", &subject, settings);
        let is_news =
            report.rules.iter().all(|rule| rule.verdict.is_local()) && !self.expects_non_local(None);
        match self.rules().last().filter(|_| entry.verdict.is_non_local() && is_news) {
            Some(last) => {
                let warning = cascade_warning(self, &subject, entry.tier(), settings);
                with_warning(entry, warning, last.name_span, &mut report.diagnostics)
            }
            None => entry,
        }
    }
}

/// Records the warning. A verdict whose witness the interpreter refutes is withdrawn.
fn with_warning(
    entry: Entry,
    warning: Result<Diagnostic, Disagreement>,
    span: Span,
    diagnostics: &mut Vec<Diagnostic>,
) -> Entry {
    match warning {
        Ok(warning) => {
            diagnostics.push(warning);
            entry
        }
        Err(disagreement) => {
            diagnostics.push(disagreement.diagnostic(span));
            Entry::unknown(&entry.name, "withdrawn after an internal error".to_string())
        }
    }
}

/// The verdicts on a machine from a file.
pub fn check_machine(plan: &Plan, settings: Settings) -> Report {
    let (cascade, budget) = (&plan.cascade, settings.budget());
    let rule = |(index, stage): (usize, &Stage)| {
        (settings.progress)("classifying rules", index, cascade.stages.len());
        Entry::of(&stage.name, &Subject::rule(cascade, &[], index, budget), settings)
    };
    let rules: Vec<Entry> = cascade.stages.iter().enumerate().map(rule).collect();
    let whole = match &rules[..] {
        [only] => only.as_cascade(),
        _ => Entry::of("cascade", &Subject::whole(cascade, &[], budget), settings),
    };
    Report {
        rules,
        cascade: Some(whole),
        passes: plan.passes.clone(),
        partial: cascade.partial,
        ..Report::default()
    }
}
