//! Chooses the one machine that an export shows.

use super::Settings;
use crate::classify::{Answer, Determinization, Tape, isl, osl};
use crate::export::{Exported, suffix_form};
use crate::fst::{Direction, Nft, Pass};
use crate::lower::Cascade;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Minimal,
    Suffixes(Tape),
}

fn whole(cascade: &Cascade, settings: Settings) -> Result<Nft, String> {
    cascade.nft(settings.budget()).map_err(|limit| format!("the machine is {}", settings.over_limit(limit)))
}

fn pass_of(nft: &Nft, direction: Direction, settings: Settings) -> Result<Pass, String> {
    match Determinization::of(nft, direction, settings.budget()) {
        Determinization::Machine(machine) => Ok(Pass { direction, machine }),
        Determinization::Diverges(_) => {
            Err(format!("it is not subsequential {}; `phonc explain` shows why", direction.reading()))
        }
        Determinization::TooLarge { limit, .. } => {
            Err(format!("the machine that reads {} is {}", direction.reading(), settings.over_limit(limit)))
        }
    }
}

/// The minimal machine in one direction. The error is a message for the user.
pub fn minimal_pass(cascade: &Cascade, direction: Direction, settings: Settings) -> Result<Pass, String> {
    pass_of(&whole(cascade, settings)?, direction, settings)
}

#[derive(Clone, Copy)]
pub struct Wanted<'a> {
    /// The first of these that has the form is taken.
    pub directions: &'a [Direction],
    pub form: Form,
    /// Whether the unambiguous machine may stand in if no direction has a minimal one.
    pub may_guess: bool,
    /// Whether states may be named by classes rather than segments.
    pub for_picture: bool,
}

pub fn exported(
    name: &str,
    cascade: &Cascade,
    wanted: Wanted,
    settings: Settings,
) -> Result<Exported, String> {
    let Wanted { directions, form, may_guess, for_picture } = wanted;
    let (nft, budget) = (whole(cascade, settings)?, settings.budget());
    let in_direction = |&direction: &Direction| {
        let pass = pass_of(&nft, direction, settings)?;
        let Form::Suffixes(kind) = form else { return Ok(Exported::of_pass(name, &pass, Vec::new())) };
        let budget = budget.beside(nft.bytes() + pass.machine.bytes());
        let (class, answer) = match kind {
            Tape::Input => ("ISL", isl::window(&pass.machine, budget)),
            Tape::Output => ("OSL", osl::window(&pass.machine, &|_| true, budget)),
        };
        let too_large = |limit| format!("the {class} form is {}", settings.over_limit(limit));
        let Answer::Yes(k) = answer.map_err(too_large)? else {
            return Err(format!(
                "it is not {class} reading {}; `phonc explain` shows why",
                direction.reading()
            ));
        };
        let (pass, names) = suffix_form(&pass, kind, k, for_picture, cascade, budget).map_err(too_large)?;
        Ok(Exported::of_pass(&format!("{name} ({k}-{class})"), &pass, names))
    };
    let mut reasons = Vec::new();
    match directions
        .iter()
        .find_map(|direction| in_direction(direction).map_err(|reason| reasons.push(reason)).ok())
    {
        Some(found) => Ok(found),
        None if may_guess && form == Form::Minimal => Ok(Exported::of_nft(name, nft)),
        None => Err(reasons.join(", and ").replacen("; `phonc explain` shows why, and", ", and", 1)),
    }
}
