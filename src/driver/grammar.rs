//! Loading: resolves a grammar and lowers its rules.

use super::Settings;
use crate::diagnostic::{Code, Diagnostic, Sources, cap_errors};
use crate::fst::{Alphabet, TooLarge};
use crate::limits;
use crate::lower::{Cascade, Failure, Stage, lower};
use crate::phonology::{Body, Inventory, Rule, Segments};
use crate::resolve::{ReadFile, Resolved, resolve};
use crate::runtime::{Engine, Plan};
use crate::text::{counted, grouped};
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
    /// The rule at which lowering stopped, and why.
    stopped: Option<(String, Stopped)>,
}

#[derive(Clone, Debug)]
enum Stopped {
    Rule(TooLarge),
    /// The rules up to it take too much memory together.
    Grammar,
}

/// Why rules cannot be classified over every bundle.
pub enum NoOmega {
    TooManyFeatures(usize),
    /// The error of the rule that could not be lowered.
    Refused(Box<Diagnostic>),
    TooLarge(Box<Grammar>),
}

impl NoOmega {
    pub fn describe(&self, settings: Settings) -> String {
        match self {
            NoOmega::TooManyFeatures(count) => format!(
                "the {} that are mentioned have more bundles than the limit of {} segments allows",
                counted(*count, "feature"),
                grouped(limits::SEGMENTS)
            ),
            NoOmega::Refused(error) if error.code == Code::Ambiguous => {
                format!("over all bundles it is ambiguous: {}", error.message)
            }
            NoOmega::Refused(error) => format!("over all bundles, {}", error.message),
            NoOmega::TooLarge(grammar) => format!("over all bundles, {}", grammar.why_not_compiled(settings)),
        }
    }
}

impl Grammar {
    pub fn load(name: &str, bytes: &[u8], read: ReadFile, settings: Settings) -> Grammar {
        let (resolved, diagnostics) = resolve(name, bytes, read);
        Grammar::lowered(
            resolved,
            crate::driver::Settings::default()
                .said(|voice| diagnostics.iter().map(|found| voice.mistake(found)).collect::<Vec<_>>()),
            settings,
        )
    }

    pub fn lowered(resolved: Resolved, mut diagnostics: Vec<Diagnostic>, settings: Settings) -> Grammar {
        let mut segments = resolved.scope.segments.clone();
        let mut reachable = resolved.inventory.alphabet.clone();
        let (mut stages, mut effective) = (Vec::new(), Vec::new());
        let (budget, mut bytes, mut stopped) = (settings.lowering_budget(), 0, None);
        let within_limits = !diagnostics.iter().any(|diagnostic| diagnostic.code == Code::Limit);
        for (number, rule) in resolved.rules.iter().enumerate().filter(|_| within_limits) {
            (settings.progress)("compiling rules", number, resolved.rules.len());
            let lowered = match lower(rule, &reachable, &mut segments, budget) {
                Ok(lowered) => lowered,
                Err(failure) => {
                    diagnostics.push(describe_failure(&failure, rule, &segments, settings));
                    match failure {
                        Failure::Ambiguous { .. } => continue,
                        Failure::TooLarge(limit) => stopped = Some((rule.name.clone(), Stopped::Rule(limit))),
                        _ => {}
                    }
                    break;
                }
            };
            let (written, clauses) = (lowered.written.clone(), lowered.effective.clone());
            let stage = lowered.into_stage(&rule.name);
            bytes += stage.bytes();
            if bytes > budget.bytes {
                diagnostics.push(too_large_together(
                    &resolved.rules[..=number],
                    stages.iter().chain([&stage]),
                    settings,
                ));
                stopped = Some((rule.name.clone(), Stopped::Grammar));
                break;
            }
            reachable = reachable.union(&written);
            effective.push(clauses);
            stages.push(stage);
        }
        cap_errors(&mut diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        let classes = resolved.scope.named_classes(&segments);
        let cascade =
            Cascade { segments, inventory: resolved.inventory.clone(), classes, stages, partial: false };
        Grammar { resolved, cascade, effective, reachable, diagnostics, stopped }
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

    /// For a grammar that is [`Grammar::too_large`].
    pub(super) fn why_not_compiled(&self, settings: Settings) -> String {
        match &self.stopped {
            Some((name, Stopped::Rule(limit))) => {
                format!("compiling stopped at rule `{name}`, which is {}", settings.over_limit(*limit))
            }
            Some((name, Stopped::Grammar)) => format!(
                "compiling stopped at rule `{name}`, where the rules together are {}",
                settings.over_limit(TooLarge::Memory)
            ),
            None => String::new(),
        }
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
    pub fn over_omega(&self, range: Range<usize>, settings: Settings) -> Result<Grammar, NoOmega> {
        let mut resolved = Resolved { rules: self.rules()[range].to_vec(), ..self.resolved.clone() };
        let segments = &mut resolved.scope.segments;
        let visible: crate::phonology::FeatureSet =
            resolved.rules.iter().map(|rule| rule.visible_features(segments.features.all())).collect();
        3_usize
            .checked_pow(visible.count() as u32)
            .filter(|&size| size + segments.count() <= limits::SEGMENTS)
            .ok_or(NoOmega::TooManyFeatures(visible.count()))?;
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
        let omega = Grammar::lowered(resolved, Vec::new(), settings);
        match omega.diagnostics.first() {
            None => Ok(omega),
            Some(error) if error.is_error() => Err(NoOmega::Refused(error.clone().into())),
            Some(_) => Err(NoOmega::TooLarge(Box::new(omega))),
        }
    }
}

fn smaller_or_higher(limit: TooLarge, settings: Settings) -> String {
    let higher = settings.higher_limit(limit).map_or("", |_| ", or raise `--max-states`");
    format!("list the segments that you need in an `inventory` line{higher}")
}

fn too_large_together<'a>(
    rules: &[Rule],
    stages: impl Iterator<Item = &'a Stage>,
    settings: Settings,
) -> Diagnostic {
    let (last, mebibytes) =
        (&rules[rules.len() - 1], |bytes: usize| grouped(bytes.div_ceil(limits::MEBIBYTE)));
    let largest = stages.max_by_key(|stage| stage.bytes());
    let message = format!(
        "the grammar is too large to compile as a whole: its first {} are over the limit together",
        counted(rules.len(), "rule")
    );
    let limit = grouped(settings.lowering_budget().bytes / limits::MEBIBYTE);
    let warning = Diagnostic::new(Code::TooLarge, last.name_span, message)
        .label(format!("up to here, the compiled rules take more than {limit} MiB"))
        .help(smaller_or_higher(TooLarge::Memory, settings));
    largest.into_iter().fold(warning, |warning, stage| {
        warning.note(format!(
            "the largest is rule `{}`, with about {} MiB",
            stage.name,
            mebibytes(stage.bytes())
        ))
    })
}

fn describe_failure(failure: &Failure, rule: &Rule, segments: &Segments, settings: Settings) -> Diagnostic {
    let name = &rule.name;
    match failure {
        Failure::TooManySegments => Diagnostic::new(
            Code::Limit,
            rule.name_span,
            format!(
                "rule `{name}` creates too many new bundles: {}",
                crate::render::syntax::bound(crate::limits::Excess::Segments)
            ),
        )
        .help("list the segments that you need in an `inventory` line"),
        Failure::TooLarge(limit) => {
            let label = match limit {
                TooLarge::Size(states) => {
                    format!("needs more than {} states, or the arcs that go with them", grouped(*states))
                }
                _ => format!("it is {}", settings.exceeded(*limit)),
            };
            Diagnostic::new(Code::TooLarge, rule.name_span, format!("rule `{name}` is too large to compile"))
                .label(label)
                .help(smaller_or_higher(*limit, settings))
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
