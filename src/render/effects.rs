//! What a rule does to each segment.

use super::words::{counted, listed};
use crate::evidence::Effect;

pub const HEADING: &str = "what it does to each segment, where it applies";

/// A line for each segment that can change, and one for those that never do.
pub fn lines(effects: &[Effect]) -> Vec<String> {
    const SHOWN: usize = 100;
    let (kept, changed): (Vec<&Effect>, Vec<_>) =
        effects.iter().partition(|effect| effect.results == [effect.segment.as_str()]);
    let line = |effect: &&Effect| format!("{} → {}", effect.segment, listed(&effect.results, "or"));
    let mut lines: Vec<String> = changed.iter().take(SHOWN).map(line).collect();
    lines.extend(
        (changed.len() > SHOWN).then(|| format!("and {}", counted(changed.len() - SHOWN, "more segment"))),
    );
    let names: Vec<&str> = kept.iter().take(SHOWN).map(|effect| effect.segment.as_str()).collect();
    lines.extend((!kept.is_empty()).then(|| {
        format!(
            "matched, but left as they are: {}{}",
            names.join(" "),
            if kept.len() > SHOWN { " …" } else { "" }
        )
    }));
    lines
}
