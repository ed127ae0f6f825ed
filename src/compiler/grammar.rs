//! Resolves a grammar and lowers its rules, each over what the rules before it can write.

use crate::diagnostic::{Code, Located, Span};
use crate::fst::{Alphabet, TooLarge, Word};
use crate::limits;
use crate::lower::{Activity, Cascade, Failure, Frame, Lowering, Stage, Stop};
use crate::phonology::{Inventory, Rule, RuleId, Segments};
use crate::resolve::mistake::Mistake;
use crate::resolve::{NamedStage, ReadFile, Resolved, resolve};
use crate::runtime::{Engine, Plan};
use crate::settings::{Settings, Task};
use crate::text::nfd;
use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Grammar {
    pub resolved: Resolved,
    /// Has a stage for each rule, unless there are errors or lowering has stopped.
    pub cascade: Cascade,
    /// For each stage and clause.
    pub activity: Vec<Vec<Activity>>,
    /// The inventory, and all that the stages can write.
    pub reachable: Alphabet,
    pub mistakes: Vec<Located<Mistake>>,
    pub refusals: Vec<Refusal>,
    /// If this is set, the grammar can only be interpreted.
    pub stopped: Option<Stopped>,
}

/// An error that shows only when a rule is lowered.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub rule: String,
    pub span: Span,
    pub reason: Refused,
}

#[derive(Clone, Debug)]
pub enum Refused {
    Ambiguous { word: String, outputs: [String; 2] },
    TooManySegments,
}

/// The rule at which lowering went over a limit.
#[derive(Clone, Debug)]
pub struct Stopped {
    pub rule: String,
    pub span: Span,
    pub cause: Oversize,
}

#[derive(Clone, Debug)]
pub enum Oversize {
    Rule(TooLarge),
    /// The first `rules` take too much memory together.
    Together {
        rules: usize,
        largest: String,
        largest_bytes: usize,
    },
}

impl Grammar {
    pub fn load(name: &str, bytes: &[u8], read: ReadFile, settings: &Settings) -> Grammar {
        let (resolved, mistakes) = resolve(name, bytes, read);
        Grammar::lowered(resolved, mistakes, settings)
    }

    pub fn lowered(resolved: Resolved, mistakes: Vec<Located<Mistake>>, settings: &Settings) -> Grammar {
        let within_limits = mistakes.iter().all(|found| found.what.code() != Code::Limit)
            && mistakes.iter().filter(|found| found.what.is_error()).count() <= limits::ERRORS;
        let (mut segments, typed, budget) =
            (resolved.scope.segments.clone(), &resolved.inventory, settings.lowering_budget());
        let (syllables, mut activity, mut refusals) =
            (resolved.syllables.as_deref().filter(|_| within_limits), Vec::new(), Vec::<Refusal>::new());
        let in_parse = |limit| Stopped {
            rule: Frame::NAME.to_string(),
            span: syllables.map(|own| own.span).unwrap_or_default(),
            cause: Oversize::Rule(limit),
        };
        let (mut lowering, mut stopped) = match Lowering::new(syllables, typed, &mut segments, budget) {
            Ok(lowering) => (lowering, None),
            Err(limit) => (Lowering::plain(typed, budget), Some(in_parse(limit))),
        };
        for (id, rule) in RuleId::along(&resolved.rules).filter(|_| within_limits) {
            if stopped.is_some() {
                break;
            }
            settings.report(Task::CompilingRules, id.index(), resolved.rules.len());
            let stop = |cause| Some(Stopped { rule: rule.name.clone(), span: rule.name_span, cause });
            match lowering.add(rule, &mut segments) {
                Ok(clauses) => activity.push(clauses),
                Err(Stop::Failure(Failure::Ambiguous { clause, word, outputs })) => {
                    let refusal = ambiguity(rule, clause, [&word, &outputs[0], &outputs[1]], &segments);
                    let is_news = refusals.iter().all(|known| known.span != refusal.span);
                    refusals.extend(is_news.then_some(refusal));
                }
                Err(Stop::Failure(Failure::TooManySegments)) => {
                    refusals.push(Refusal {
                        rule: rule.name.clone(),
                        span: rule.name_span,
                        reason: Refused::TooManySegments,
                    });
                    break;
                }
                Err(Stop::Failure(Failure::TooLarge(limit))) => stopped = stop(Oversize::Rule(limit)),
                Err(Stop::Together(stage)) => {
                    let largest = lowering
                        .stages
                        .iter()
                        .chain([&*stage])
                        .max_by_key(|stage| stage.bytes())
                        .unwrap_or(&stage);
                    let (largest, largest_bytes) = (largest.name.clone(), largest.bytes());
                    stopped = stop(Oversize::Together { rules: id.index() + 1, largest, largest_bytes });
                }
            }
        }
        let frame = lowering.frame(&mut segments).unwrap_or_else(|limit| {
            // Without the frame, no stage can be shown a word.
            (stopped, activity) = (Some(in_parse(limit)), Vec::new());
            lowering = Lowering::plain(typed, budget);
            None
        });
        let Lowering { inner, reachable, stages, .. } = lowering;
        let inventory = if frame.is_some() {
            Inventory::new(inner, &segments).reaching(typed.reach)
        } else {
            typed.clone()
        };
        let cascade = Cascade {
            classes: resolved.scope.named_classes(&segments),
            syllables: resolved.syllables.clone(),
            frame,
            overlooks_stress: Rule::overlooking_stress(&resolved.rules, &segments).is_some(),
            ..Cascade::new(segments, inventory, stages)
        };
        Grammar { resolved, cascade, activity, reachable, mistakes, refusals, stopped }
    }

    pub fn rules(&self) -> &[Rule] {
        &self.resolved.rules
    }

    pub fn rule_names(&self) -> Vec<&str> {
        self.rules().iter().map(|rule| rule.name.as_str()).collect()
    }

    /// Every application of the same written rule, this one too.
    pub fn applications(&self, rule: RuleId) -> impl Iterator<Item = RuleId> {
        let span = self.rules()[rule.index()].name_span;
        RuleId::along(self.rules()).filter(move |(_, other)| other.name_span == span).map(|(id, _)| id)
    }

    /// Whether it is not applied again. Its last application meets all that the others do.
    pub fn is_last_application(&self, rule: RuleId) -> bool {
        self.applications(rule).last() == Some(rule)
    }

    pub fn has_errors(&self) -> bool {
        !self.refusals.is_empty() || self.mistakes.iter().any(|found| found.what.is_error())
    }

    /// For a grammar whose rules are all lowered.
    pub fn plan(&self, settings: &Settings) -> Plan {
        let progress = |done, total| settings.report(Task::FusingRules, done, total);
        Plan::new(self.cascade.clone(), settings.pass_budget(self.rules().len()), &progress)
    }

    pub fn interpreter(&self) -> Engine<'_> {
        Engine { rules: Some(self.rules()), by_stages: false, ..Engine::staged(&self.cascade) }
    }

    pub fn stage(&self, name: &str) -> Option<&NamedStage> {
        self.resolved.scope.stages.iter().find(|stage| nfd(&stage.name) == nfd(name))
    }

    /// The rules before a stage, and then its own. They may have errors that show only now that they are lowered.
    pub fn up_to(&self, stage: &NamedStage, settings: &Settings) -> Grammar {
        let rules = [&self.rules()[..stage.rules_before], &stage.aside].concat();
        let resolved =
            Resolved { rules, tests: Vec::new(), expectations: Vec::new(), ..self.resolved.clone() };
        Grammar::lowered(resolved, self.mistakes.clone(), settings)
    }

    /// The rules `range` alone, reading what the first of them can meet. The `test` and `expect`
    /// lines are about the whole, and are left out.
    pub fn part(&self, range: Range<usize>) -> Grammar {
        let stages = self.cascade.stages.len();
        let lowered = range.start.min(stages)..range.end.min(stages);
        let rules = self.rules()[range.clone()].to_vec();
        Grammar {
            resolved: Resolved {
                rules,
                tests: Vec::new(),
                expectations: Vec::new(),
                ..self.resolved.clone()
            },
            cascade: self.cascade.part(lowered.clone()),
            activity: self.activity[lowered].to_vec(),
            stopped: self.stopped.clone().filter(|_| range.end > stages),
            reachable: self.cascade.stages.get(range.end).map_or(&self.reachable, Stage::alphabet).clone(),
            mistakes: self.mistakes.clone(),
            refusals: self.refusals.clone(),
        }
    }
}

fn ambiguity(rule: &Rule, clause: usize, words: [&Word; 3], segments: &Segments) -> Refusal {
    let span = rule.clauses().get(clause).map_or(rule.name_span, |clause| clause.span);
    let [word, first, second] =
        words.map(|word| segments.show(&word.iter().map(|&symbol| segments.bare(symbol)).collect::<Word>()));
    Refusal { rule: rule.name.clone(), span, reason: Refused::Ambiguous { word, outputs: [first, second] } }
}
