//! Finds what makes a rule non-local, by taking each suspect out and classifying the result.

use super::Subject;
use crate::classify::{Classification, Verdict};
use crate::diagnostic::{Sources, Span};
use crate::fst::{Budget, Direction};
use crate::lower::lower;
use crate::phonology::{Atom, Body, Matcher, Mode, Pattern, Rewrite, Rule, Search};
use crate::text::{listed, shortened};

/// At most this many suspects are tried one by one.
const TRIED: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Star(Span),
    Tier(Span),
    Mode {
        span: Span,
        mode: Mode,
        two_sided: bool,
    },
    Terminators(Span),
    /// Targets of several segments, which can overlap.
    Overlap(Span),
}

pub struct Finding {
    pub causes: Vec<Cause>,
    /// An edit that was compiled and found local, with its verdict.
    pub repair: Option<(String, Verdict)>,
}

fn suspects(rule: &Rule) -> Vec<Cause> {
    let rewrite = match &rule.body {
        Body::Search(search) => return vec![Cause::Terminators(search.terminators.span)],
        Body::Rewrite(rewrite) => rewrite,
    };
    let parts = rewrite.clauses.iter().flat_map(|clause| clause.contexts()).flat_map(Pattern::parts);
    let mut causes: Vec<Cause> = parts
        .filter_map(|part| if let Pattern::Star(_, span) = part { Some(Cause::Star(*span)) } else { None })
        .collect();
    causes.dedup();
    causes.extend(rewrite.tier.as_ref().map(|tier| Cause::Tier(tier.span)));
    if rewrite.mode != Mode::Simultaneous {
        let ahead = rewrite.mode.direction().opposite();
        let mut environments =
            rewrite.clauses.iter().flat_map(|clause| clause.environments.iter().chain(&clause.exceptions));
        let two_sided = environments.any(
            |environment| !matches!(environment.side(ahead), Pattern::Sequence(parts) if parts.is_empty()),
        );
        causes.push(Cause::Mode { span: rewrite.mode_span, mode: rewrite.mode, two_sided });
    }
    causes
}

fn without(rule: &Rule, causes: &[Cause], subject: &Subject) -> Rule {
    let body = match &rule.body {
        Body::Search(search) => {
            let segments = &subject.cascade.segments;
            let licensers = subject
                .alphabet
                .iter()
                .filter(|&s| search.terminators.admits(s, segments) && search.condition.admits(s, segments));
            let condition = Atom { options: licensers.map(Matcher::Segment).collect(), ..search.condition };
            Body::Search(Search {
                terminators: Atom::of(Matcher::Any, search.terminators.span),
                condition,
                ..search.clone()
            })
        }
        Body::Rewrite(rewrite) => Body::Rewrite(causes.iter().fold(rewrite.clone(), edited)),
    };
    Rule { body, ..rule.clone() }
}

fn edited(mut rewrite: Rewrite, cause: &Cause) -> Rewrite {
    match *cause {
        Cause::Star(starred) => {
            let mut bound = |part: &mut Pattern| match part {
                Pattern::Star(inner, span) if *span == starred && inner.size() < 500 => {
                    *part = Pattern::Sequence(vec![inner.clone().optional(); 2])
                }
                _ => {}
            };
            rewrite
                .clauses
                .iter_mut()
                .flat_map(|clause| clause.contexts_mut())
                .for_each(|context| context.edit(&mut bound));
        }
        Cause::Tier(_) => rewrite.tier = None,
        Cause::Mode { .. } => rewrite.mode = Mode::Simultaneous,
        Cause::Terminators(_) | Cause::Overlap(_) => {}
    }
    rewrite
}

fn describe(cause: &Cause, rule: &Rule, sources: &Sources) -> String {
    match *cause {
        Cause::Star(span) => {
            let written = sources.excerpt(span);
            match written.strip_suffix(['*', '₀']).map(str::trim_end) {
                Some(item) if item.starts_with('(') => {
                    format!(
                        "with at most two repeats, `{0}{0}` for `{1}`",
                        shortened(item),
                        shortened(written)
                    )
                }
                Some(item) => format!(
                    "with at most two repeats, `({0})({0})` for `{1}`",
                    shortened(item),
                    shortened(written)
                ),
                None => format!("with at most two repeats inside `{}`", shortened(written)),
            }
        }
        Cause::Tier(span) => {
            format!("without `on {}`, so that only neighbours count", shortened(sources.excerpt(span)))
        }
        Cause::Mode { .. } => "as `simultaneous`".to_string(),
        Cause::Terminators(span) | Cause::Overlap(span) => {
            let unconditional =
                matches!(&rule.body, Body::Search(search) if search.condition.options == [Matcher::Any]);
            let class = shortened(sources.excerpt(span));
            let condition =
                if unconditional { format!("`cnd {class}`") } else { format!("`cnd` narrowed to {class}") };
            format!("with `trm []` and {condition}, so that only the neighbour counts")
        }
    }
}

/// The verdict on an edited rule, if it is local and still does something.
fn local_verdict(rule: &Rule, subject: &Subject, budget: Budget) -> Option<Verdict> {
    let lowered = lower(rule, subject.alphabet, &mut subject.cascade.segments.clone(), budget)
        .ok()
        .filter(|lowered| lowered.effective.contains(&true))?;
    let stage = lowered.into_stage(&rule.name);
    Some(Classification::of_stages(&[&stage], subject.alphabet, budget.beside(stage.bytes())).verdict)
        .filter(Verdict::is_local)
}

pub fn investigate(rule: &Rule, subject: &Subject, sources: &Sources, budget: Budget) -> Finding {
    let all = suspects(rule);
    let stars: Vec<Cause> = all.iter().copied().filter(|cause| matches!(cause, Cause::Star(_))).collect();
    let mut attempts: Vec<Vec<Cause>> = all.iter().take(TRIED).map(|&cause| vec![cause]).collect();
    for several in [stars, all.clone()] {
        attempts.extend((!several.is_empty() && !attempts.contains(&several)).then_some(several));
    }
    let repaired = attempts.into_iter().find_map(|causes| {
        let verdict = local_verdict(&without(rule, &causes, subject), subject, budget.divided(8))?;
        let mut edits: Vec<String> = causes.iter().map(|cause| describe(cause, rule, sources)).collect();
        edits.dedup();
        Some(Finding { repair: Some((listed(edits, "and"), verdict)), causes })
    });
    repaired.unwrap_or_else(|| {
        let clauses = if let Body::Rewrite(rewrite) = &rule.body { &rewrite.clauses[..] } else { &[] };
        let long_targets = clauses
            .iter()
            .flat_map(|clause| &clause.replacements)
            .filter(|replacement| replacement.target.len() > 1);
        let overlap = long_targets
            .map(|r| Cause::Overlap(r.target[0].span.to(r.target[r.target.len() - 1].span)))
            .next();
        // A few stars stand for all; the other causes come after them.
        let shown = all
            .into_iter()
            .enumerate()
            .filter(|(index, cause)| *index < TRIED || !matches!(cause, Cause::Star(_)));
        Finding { causes: shown.map(|(_, cause)| cause).chain(overlap).collect(), repair: None }
    })
}

impl Cause {
    pub fn span(self) -> Span {
        let (Cause::Star(span)
        | Cause::Tier(span)
        | Cause::Mode { span, .. }
        | Cause::Terminators(span)
        | Cause::Overlap(span)) = self;
        span
    }

    /// Completes "the rule is not local, because of …".
    pub fn name(self) -> String {
        match self {
            Cause::Star(_) => "a starred item".to_string(),
            Cause::Tier(_) => "its tier".to_string(),
            Cause::Mode { mode, two_sided: true, .. } => {
                format!("the mode `{}` with its two-sided context", mode.keyword())
            }
            Cause::Mode { mode, .. } => format!("the mode `{}`", mode.keyword()),
            Cause::Terminators(_) => "its terminator class".to_string(),
            Cause::Overlap(_) => "a target that can overlap the next".to_string(),
        }
    }

    pub fn label(self) -> String {
        match self {
            Cause::Star(_) => "this starred item can span any number of segments".to_string(),
            Cause::Tier(_) => "the tier skips any number of other segments".to_string(),
            Cause::Mode { mode, two_sided, .. } => {
                let behind: Direction = mode.direction();
                let ahead = if two_sided {
                    format!(", and must also look {} before it writes", behind.opposite().name())
                } else {
                    ", so one change can lead to the next without end".to_string()
                };
                format!("the rule sees its own output on the {}{ahead}", behind.name())
            }
            Cause::Terminators(_) => {
                "the search skips any number of segments outside this terminator class".to_string()
            }
            Cause::Overlap(_) => {
                "where one match ends decides where the next can start, all along the word".to_string()
            }
        }
    }
}
