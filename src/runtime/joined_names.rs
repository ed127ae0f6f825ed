//! Keeps the tables from cutting a word at a joint.
//!
//! The tables cut by longest match, so with the names `²¹` and `⁴` they would find two marks in `²¹⁴`, where
//! the reader finds one. They are therefore given `²¹⁴` as a further name, of a symbol that no machine reads.
//! A word that holds it fails in the tables, and takes the slow path.

use super::cutter::Spelled;
use crate::fst::{Alphabet, Budget, Symbol, TooLarge};
use crate::phonology::{Joint, Segments};
use crate::text::nfd;
use rustc_hash::FxHashSet;

/// Each two names that meet at a joint, as one text, unless that is a name itself. The `typed` alphabet holds
/// all the marks that the rules name.
pub fn joined_names(
    spelled: &Spelled,
    typed: &Alphabet,
    segments: &Segments,
    budget: Budget,
) -> Result<Vec<String>, TooLarge> {
    let seconds: Vec<(&str, Symbol)> =
        spelled.iter().copied().filter(|&(_, second)| segments.joint_before(second).is_some()).collect();
    if seconds.is_empty() {
        return Ok(Vec::new());
    }
    let names: FxHashSet<String> = spelled.iter().map(|&(name, _)| nfd(name)).collect();
    let mut joined = Vec::new();
    for &(first_name, first) in spelled {
        let Some(joint) = segments.joint_after(first) else { continue };
        for &(second_name, second) in &seconds {
            // Tone marks that no rule names are copied side by side, so it does no harm to cut between them.
            let are_only_copied =
                matches!(joint, Joint::Tone(_)) && !typed.contains(first) && !typed.contains(second);
            if !are_only_copied && segments.joint_before(second) == Some(joint) {
                joined.push(nfd(&[first_name, second_name].concat()));
            }
        }
        budget.admit(joined.len(), 0)?;
    }
    joined.retain(|text| !names.contains(text));
    Ok(joined)
}
