//! What makes a rule non-local.

use super::words::listed;
use crate::lint::{Advice, Cause};
use crate::phonology::Modifier;

/// Completes "the rule is not local".
pub fn because(Advice { causes, is_proved, .. }: &Advice) -> String {
    let mut names: Vec<String> = causes.iter().map(name).collect();
    names.dedup();
    match causes[..] {
        [] => String::new(),
        [Cause::Overlap(_), ..] if names.len() == 1 => ", only because its matches can overlap".to_string(),
        // Without a proof, all that is known is that a rule with none of these is local.
        _ => format!(", because of {}", listed(names, if *is_proved { "and" } else { "or" })),
    }
}

fn name(cause: &Cause) -> String {
    match cause {
        Cause::Star(_) => "a starred item".to_string(),
        Cause::Tier(_) => "its tier".to_string(),
        Cause::Mode { mode, two_sided: true, .. } => {
            format!("the mode `{}` with its two-sided context", mode.keyword())
        }
        Cause::Mode { mode, .. } => format!("the mode `{}`", mode.keyword()),
        Cause::Selection(_, modifier) => format!("`{}`", modifier.keyword()),
        Cause::Terminators(_) => "its terminator class".to_string(),
        Cause::Overlap(_) => "a target that can overlap the next".to_string(),
        Cause::Otherwise(_) => "a clause that waits on the whole word".to_string(),
        Cause::Syllable(_) => "a whole syllable".to_string(),
    }
}

pub fn label(cause: Cause) -> String {
    match cause {
        Cause::Star(_) => "this starred item can span any number of segments".to_string(),
        Cause::Tier(_) => "the tier skips any number of other segments".to_string(),
        Cause::Mode { mode, two_sided, .. } => {
            let behind = mode.direction();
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
        Cause::Selection(_, Modifier::Ranked) => {
            "a site that is blocked blocks no other, and so on without end".to_string()
        }
        Cause::Selection(..) => {
            "a match uses up its contexts, so which are taken depends on where a run began".to_string()
        }
        Cause::Otherwise(_) => {
            "this applies only if what is tried before it matches nowhere in the word".to_string()
        }
        Cause::Syllable(_) => {
            "a syllable can hold any number of segments, since strays belong to it".to_string()
        }
        Cause::Overlap(_) => {
            "one match can start inside another, so which are taken depends on where a run began".to_string()
        }
    }
}
