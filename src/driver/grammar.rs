//! Loading: resolves a grammar and lowers its rules.

use super::Settings;
use crate::diagnostic::{Code, Diagnostic, Sources};
use crate::fst::{Alphabet, Budget, TooLarge};
use crate::limits;
use crate::lower::{Cascade, Failure, Stage, lower};
use crate::phonology::{Body, Inventory, Rule, Segments};
use crate::resolve::{ReadFile, Resolved, resolve, too_many_segments};
use crate::runtime::{Engine, Plan};
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Grammar {
    pub resolved: Resolved,
    /// Has a stage for each rule, unless there are errors or a rule is too large.
    pub cascade: Cascade,
    /// For each stage and clause, whether it can change a word.
    pub(super) effective: Vec<Vec<bool>>,
    /// The inventory, and all that the stages can write.
    pub reachable: Alphabet,
    /// What was found while loading. `check` finds more.
    pub diagnostics: Vec<Diagnostic>,
}

impl Grammar {
    pub fn load(name: &str, bytes: &[u8], read: ReadFile, settings: Settings) -> Grammar {
        let (resolved, diagnostics) = resolve(name, bytes, read);
        Grammar::lowered(resolved, diagnostics, settings)
    }

    pub fn lowered(resolved: Resolved, mut diagnostics: Vec<Diagnostic>, settings: Settings) -> Grammar {
        let mut segments = resolved.scope.segments.clone();
        let mut reachable = resolved.inventory.alphabet.clone();
        let (mut stages, mut effective) = (Vec::new(), Vec::new());
        let (budget, mut size) = (settings.lowering_budget(), 0);
        let within_limits = !diagnostics.iter().any(|diagnostic| diagnostic.code == Code::Limit);
        for (number, rule) in resolved.rules.iter().enumerate().filter(|_| within_limits) {
            (settings.progress)("compiling rules", number, resolved.rules.len());
            let room = budget.admit(0, size / 3).map_err(Failure::from);
            match room.and_then(|()| lower(rule, &reachable, &mut segments, budget)) {
                Ok(lowered) => {
                    size += lowered
                        .passes
                        .iter()
                        .map(|pass| (pass.machine.state_count() + 2) * pass.machine.alphabet().size())
                        .sum::<usize>();
                    reachable = reachable.union(&lowered.written);
                    effective.push(lowered.effective);
                    stages.push(Stage {
                        name: rule.name.clone(),
                        passes: lowered.passes,
                        treatment: Some(lowered.treatment),
                    });
                }
                Err(failure) => {
                    diagnostics.push(describe_failure(&failure, rule, &segments, budget));
                    if !matches!(failure, Failure::Ambiguous { .. }) {
                        break;
                    }
                }
            }
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        let classes = resolved.scope.named_classes(&segments);
        let cascade =
            Cascade { segments, inventory: resolved.inventory.clone(), classes, stages, partial: false };
        Grammar { resolved, cascade, effective, reachable, diagnostics }
    }

    pub fn sources(&self) -> &Sources {
        &self.resolved.sources
    }

    pub fn rules(&self) -> &[Rule] {
        &self.resolved.rules
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// The rule that could not be lowered, if there is one. The grammar can then only be interpreted.
    pub fn too_large(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|diagnostic| diagnostic.code == Code::TooLarge)
    }

    pub fn plan(&self, settings: Settings) -> Plan {
        Plan::new(self.cascade.clone(), settings.pass_budget(), &|done, total| {
            (settings.progress)("fusing rules", done, total)
        })
    }

    pub fn interpreter(&self) -> Engine<'_> {
        Engine::Reference(self.rules(), &self.cascade.inventory, Box::new(self.cascade.segments.clone()))
    }

    /// The rules `range` alone, reading what the first of them can meet.
    pub fn part(&self, range: Range<usize>) -> Grammar {
        let stages = self.cascade.stages.len();
        let lowered = range.start.min(stages)..range.end.min(stages);
        let mut part = Grammar {
            cascade: self.cascade.part(lowered.clone()),
            effective: self.effective[lowered].to_vec(),
            ..self.clone()
        };
        part.resolved.rules = self.rules()[range.clone()].to_vec();
        part.diagnostics.retain(|diagnostic| diagnostic.code != Code::TooLarge || range.end > stages);
        part
    }

    /// The rules `range` over the paper's segment space: every bundle of the features that they
    /// mention, and the segments that they name.
    pub fn over_omega(&self, range: Range<usize>, settings: Settings) -> Result<Grammar, TooLarge> {
        let mut resolved = Resolved { rules: self.rules()[range].to_vec(), ..self.resolved.clone() };
        let segments = &mut resolved.scope.segments;
        let visible: crate::phonology::FeatureSet =
            resolved.rules.iter().map(|rule| rule.visible_features(segments.features.all())).collect();
        3_usize
            .checked_pow(visible.count() as u32)
            .filter(|&size| size + segments.count() <= limits::SEGMENTS)
            .ok_or(TooLarge)?;
        let bundles = visible.iter().fold(
            vec![Default::default()],
            |bundles: Vec<crate::phonology::Bundle>, feature| {
                bundles
                    .iter()
                    .flat_map(|bundle| {
                        [Some(true), Some(false), None].map(|value| bundle.with(feature, value))
                    })
                    .collect()
            },
        );
        let named = resolved.rules.iter().flat_map(|rule| rule.sought().chain(rule.literals()));
        let alphabet = bundles.into_iter().map(|bundle| segments.with_bundle(bundle)).chain(named).collect();
        resolved.inventory = Inventory::new(alphabet, segments);
        Some(Grammar::lowered(resolved, Vec::new(), settings))
            .filter(|grammar| grammar.diagnostics.is_empty())
            .ok_or(TooLarge)
    }
}

fn describe_failure(failure: &Failure, rule: &Rule, segments: &Segments, budget: Budget) -> Diagnostic {
    let name = &rule.name;
    match failure {
        Failure::TooManySegments => Diagnostic::new(
            Code::Limit,
            rule.name_span,
            format!("rule `{name}` creates too many new bundles: {}", too_many_segments()),
        )
        .help("list the segments that you need in an `inventory` line"),
        Failure::TooLarge => {
            Diagnostic::new(Code::TooLarge, rule.name_span, format!("rule `{name}` is too large to compile"))
                .label(format!(
                    "needs more than {} states, or the arcs that go with them",
                    crate::text::grouped(budget.states)
                ))
                .help("list the segments that you need in an `inventory` line, or raise `--max-states`")
        }
        Failure::Ambiguous { clause, word, outputs } => {
            let span = if let Body::Rewrite(rewrite) = &rule.body {
                rewrite.clauses[*clause].span
            } else {
                rule.name_span
            };
            let [first, second] = outputs.each_ref().map(|output| segments.show(output));
            let message = format!(
                "rule `{name}` has two outputs for `{}`: one site gives either `{first}` or `{second}`",
                segments.show(word)
            );
            Diagnostic::new(Code::Ambiguous, span, message)
                .label("this can match one site in two ways")
                .help("narrow the pattern so that just one way of matching is left, or split it into clauses: the first that matches wins")
        }
    }
}
