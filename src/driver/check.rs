//! `check`: every verdict and every warning.

use super::non_local::{cascade_warning, rule_warning};
use super::{Entry, Grammar, Report, Settings, Subject};
use crate::classify::{Classification, Reduction};
use crate::diagnostic::Diagnostic;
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
        let mut report = Report {
            diagnostics: self.diagnostics.clone(),
            limit_note: settings.over_limit(),
            ..Report::default()
        };
        if self.has_errors() {
            return report;
        }
        let idle: Vec<bool> = (0..self.cascade.stages.len())
            .map(|index| self.is_idle(index, settings.budget().divided(100)))
            .collect();
        report.diagnostics.extend(self.empty_classes());
        report
            .diagnostics
            .extend(idle.iter().enumerate().flat_map(|(index, &is_idle)| self.idle_warnings(index, is_idle)));
        for (index, rule) in self.rules().iter().enumerate() {
            (settings.progress)("classifying rules", index, self.rules().len());
            let warn = (!self.expects_non_local(Some(index))).then_some(&mut report.diagnostics);
            let entry = match space {
                Space::Inventory => (index < idle.len()).then(|| self.judge_rule(index, warn, settings)),
                Space::Omega => self.over_omega(index..index + 1, settings).ok().map(|omega| {
                    omega.judge_rule(0, warn, settings).with_size(&omega.cascade.stages[0], settings)
                }),
            };
            report.rules.push(entry.unwrap_or_else(|| Entry::unknown(&rule.name)));
        }
        let whole = match space {
            Space::Inventory => {
                self.too_large().is_none().then(|| self.judge_cascade(&idle, &mut report, settings))
            }
            Space::Omega => self.over_omega(0..self.rules().len(), settings).ok().map(|omega| {
                Entry::of(
                    "cascade",
                    &Subject::whole(&omega.cascade, omega.rules(), settings.budget()),
                    settings,
                )
            }),
        };
        let whole = whole.unwrap_or_else(|| Entry::unknown("cascade"));
        if space == Space::Inventory {
            let verdict_of = |rule: Option<usize>| rule.map_or(&whole, |index| &report.rules[index]).verdict;
            report.diagnostics.extend(self.judge_expectations(settings, verdict_of));
        }
        report.cascade = Some(whole);
        report.passes = if self.too_large().is_none() { self.plan(settings).passes } else { Vec::new() };
        report.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        report
    }

    fn judge_rule(&self, index: usize, warnings: Option<&mut Vec<Diagnostic>>, settings: Settings) -> Entry {
        let (rule, budget) = (&self.rules()[index], settings.budget());
        let subject = Subject::rule(&self.cascade, self.rules(), index, budget);
        let entry = Entry::of(&rule.name, &subject, settings);
        if let Some(warnings) = warnings.filter(|_| entry.verdict.is_non_local()) {
            warnings.push(rule_warning(rule, &subject, entry.tier(), self.sources(), budget));
        }
        entry
    }

    fn judge_cascade(&self, idle: &[bool], report: &mut Report, settings: Settings) -> Entry {
        let (stages, alphabet): (Vec<&Stage>, _) =
            (self.cascade.stages.iter().collect(), &self.cascade.inventory.alphabet);
        let (budget, reduction) = (settings.budget(), Reduction::if_worthwhile(&stages, alphabet));
        let progress = |done| (settings.progress)("classifying the cascade", done, stages.len());
        let (nft, bled) = self.compose_and_find_bled(
            reduction.as_ref().map_or(alphabet, |r| &r.kept),
            idle,
            budget,
            &progress,
        );
        report.diagnostics.extend(bled);
        report.diagnostics.extend(self.unnamed_segments(nft.as_ref().ok(), settings.lowering_budget()));
        if let [only] = &report.rules[..] {
            return only.as_cascade();
        }
        let classification = Classification::completed(&stages, alphabet, reduction, nft, budget);
        let subject = Subject::selection(&self.cascade, self.rules(), 0..stages.len(), classification);
        let entry = Entry::of("cascade", &subject, settings);
        if entry.verdict.is_non_local()
            && report.rules.iter().all(|rule| rule.verdict.is_local())
            && !self.expects_non_local(None)
        {
            report.diagnostics.push(cascade_warning(self, &subject, entry.tier(), budget));
        }
        entry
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
        limit_note: settings.over_limit(),
        ..Report::default()
    }
}
