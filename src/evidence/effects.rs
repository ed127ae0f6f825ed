//! What a rule does to each segment.

use crate::compiler::Grammar;
use crate::fst::Budget;
use crate::lower;
use crate::phonology::RuleId;
use serde::Serialize;

/// What a rule makes of one segment where it applies.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Effect {
    /// The segment.
    pub segment: String,
    /// Each result that it has in some word. An unnamed segment is shown briefly, and nothing is `∅`.
    pub results: Vec<String>,
}

/// Empty for a rule that only inserts or rewrites strings by name, and for one that is not compiled.
pub fn effects(grammar: &Grammar, id: RuleId, budget: Budget) -> Vec<Effect> {
    let (mut segments, Some(stage)) =
        (grammar.cascade.segments.clone(), grammar.cascade.stages.get(id.index()))
    else {
        return Vec::new();
    };
    // Passes were too large for it before, and are not tried again.
    let budget = if stage.mechanism.has_registers() { budget.divided(lower::PASSES_SHARE) } else { budget };
    let found = Vec::from_iter(
        lower::effects(&grammar.rules()[id.index()], stage.alphabet(), &mut segments, budget)
            .unwrap_or_default(),
    );
    let effect = |same: &[(_, Vec<_>)]| Effect {
        segment: segments.brief(same[0].0).to_string(),
        results: same.iter().map(|(_, result)| segments.show(result)).collect(),
    };
    found.chunk_by(|a, b| a.0 == b.0).map(effect).collect()
}
