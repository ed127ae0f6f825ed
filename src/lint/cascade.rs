//! The warnings that depend on the rules around a rule: it never applies, or it brings an odd segment to the surface.

use super::finding::{Checked, Finding, Lint, Skipped};
use super::results;
use crate::analysis::{Chain, Sources};
use crate::compiler::Grammar;
use crate::diagnostic::Located;
use crate::fst::{Budget, Symbol, TooLarge, Word, WordSet};
use crate::lower::{Reduction, Stage};
use crate::parallel;
use crate::phonology::{Reach, RuleId};
use crate::settings::{Settings, Task};

/// A search starts this narrow, and is widened by this much each time.
const FIRST_WIDTH: usize = 12;
const WIDENING: usize = 4;
/// Each rule's search crosses the stages before it, so its width is the budget's states times this, over the
/// square of the stages.
const WIDTH_PER_STATE: usize = 240;
const TRIED_WORDS: usize = 50;

pub fn chain<'a>(grammar: &'a Grammar, settings: &Settings) -> Chain<'a> {
    const WORDS_PER_RULE: usize = 20;
    const MOST_WORDS: usize = 3_000;
    let stages = &grammar.cascade.stages;
    Chain::new(
        stages,
        &grammar.cascade.inventory.alphabet,
        MOST_WORDS.min(WORDS_PER_RULE * stages.len()),
        settings.lowering_budget(),
    )
}

/// `idle` says of each rule whether it changes no word at all.
pub fn lint(grammar: &Grammar, chain: &Chain, idle: &[bool], checked: &mut Checked, settings: &Settings) {
    let rules = || RuleId::all(idle.len());
    let is_unused =
        |id: &RuleId| *id != RuleId::FIRST && !idle[id.index()] && !chain.sample().is_used[id.index()];
    let makes_odd = |id: &RuleId| {
        results::odd_results(grammar, *id).iter().any(|segment| chain.written.contains(segment))
    };
    let unused = rules().filter(is_unused).map(|id| (Lint::NeverApplies, id));
    let jobs: Vec<_> = unused.chain(rules().filter(makes_odd).map(|id| (Lint::UnnamedSegment, id))).collect();
    let run = |(lint, id), budget| match lint {
        Lint::NeverApplies => never_applies(grammar, chain, id, budget),
        _ => surfacing(grammar, chain, id, budget),
    };
    let budget = settings.lowering_budget().beside(chain.bytes());
    let found = parallel::map(settings.thread_count(), jobs.iter().enumerate(), |(done, &job)| {
        settings.report(Task::ClassifyingCascade, done, jobs.len());
        run(job, budget.shared())
    });
    for (&(lint, id), found) in jobs.iter().zip(found) {
        match found
            .or_else(|limit| if limit == TooLarge::Memory { run((lint, id), budget) } else { Err(limit) })
        {
            Ok(finding) => checked.findings.extend(finding),
            Err(limit) => checked.skip(lint, &grammar.rules()[id.index()], Skipped::Limit(limit)),
        }
    }
}

type Found = Result<Option<Located<Finding>>, TooLarge>;

/// A word that the first `stages` map into `set`, and that `shows` something; `None` if no word is mapped into it.
/// With `shortest`, the search goes on while it can be made whole.
fn source(
    chain: &Chain,
    (set, stages): (&WordSet, usize),
    shows: impl Fn(&[Symbol]) -> bool,
    shortest: bool,
    budget: Budget,
) -> Result<Option<Word>, TooLarge> {
    let widest = (budget.states.saturating_mul(WIDTH_PER_STATE) / chain.stage_count().pow(2))
        .clamp(FIRST_WIDTH, chain.width(budget).max(FIRST_WIDTH));
    let mut found = Err(TooLarge::Size(budget.states));
    for width in Chain::widths(FIRST_WIDTH, widest) {
        let Sources { set, cut } = match chain.sources(set.clone(), stages, width, budget) {
            Err(TooLarge::Size(_)) => continue,
            sources => sources?,
        };
        if set.is_empty() && cut.is_none() {
            return Ok(None);
        }
        found = set
            .first_words(TRIED_WORDS, budget)?
            .into_iter()
            .find(|word| shows(word))
            .map_or(found, |word| Ok(Some(word)));
        const WIDE_ENOUGH: usize = 200;
        if cut.is_none()
            || (found.is_ok() && (!shortest || width * WIDENING > WIDE_ENOUGH.min(widest / WIDENING)))
        {
            break;
        }
    }
    found
}

fn never_applies(grammar: &Grammar, chain: &Chain, id: RuleId, budget: Budget) -> Found {
    let (rule, stages, whole) =
        (&grammar.rules()[id.index()], &grammar.cascade.stages, chain.alphabet(id.index()));
    let stage = &stages[id.index()];
    // A rule with registers is tried on a few segments, which can show that it applies.
    const FEW: usize = 2;
    let part = stage
        .mechanism
        .passes()
        .is_empty()
        .then(|| Reduction::if_worthwhile(&[stage], whole, budget))
        .flatten();
    let part = part.map(|part| part.with_copies(FEW, whole).kept);
    let changed =
        WordSet::domain(&stage.nft(part.as_ref().unwrap_or(whole), budget)?.where_changed(budget)?, budget)?;
    let applies = |word: &[Symbol]| {
        let reaching = Stage::run_all(&stages[..id.index()], word, crate::limits::ARC_OUTPUT);
        reaching.is_ok_and(|word| stage.apply(&word) != Ok(word))
    };
    match source(chain, (&changed, id.index()), applies, false, budget)? {
        Some(_) => Ok(None),
        None if part.is_some() => Err(TooLarge::Size(budget.states)),
        None => {
            let is_open = grammar.cascade.inventory.reach == Reach::Open;
            Ok(Some(rule.name_span.holding(Finding::NeverApplies { rule: rule.name.clone(), is_open })))
        }
    }
}

fn surfacing(grammar: &Grammar, chain: &Chain, id: RuleId, budget: Budget) -> Found {
    let (made, cascade) = (results::odd_results(grammar, id), &grammar.cascade);
    let outputs = WordSet::holding(&chain.written, Some(&made));
    let found = |shows: &dyn Fn(&[Symbol]) -> bool| {
        source(chain, (&outputs, chain.stage_count()), shows, true, budget)
    };
    let word = found(&|word| cascade.inventory.can_be_typed(word, &cascade.segments))
        .or_else(|_| found(&|_| true))
        .or_else(|limit| {
            let sampled = chain
                .sample()
                .pairs()
                .filter(|pair| outputs.contains(pair.1))
                .map(|pair| pair.0)
                .min_by_key(|word| word.len());
            sampled.map(|word| Some(word.to_vec())).ok_or(limit)
        })?;
    Ok(word.and_then(|word| results::finding(grammar, id, &made, &word)))
}
