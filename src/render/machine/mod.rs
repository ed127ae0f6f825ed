//! Machines for other tools and for the eye: AT&T text, JSON, DOT and SVG.

mod att;
mod dot;
mod json;
mod scripts;
mod svg;
mod symbols;

pub use att::{ReservedName, att};
pub use dot::dot;
pub use json::json;
pub use scripts::{ONLY_FROM_ITS_FOLDER, foma_script, hfst_script, is_usable_folder, unusable_name};
pub use svg::{MOST_NODES, svg};

use super::Voice;
use super::failures::larger_than_a_file;
use super::verdicts::class_name;
use super::words::counted;
use crate::classify::Tape;
use crate::export::{NoMachine, NoPass, Picture};
use crate::fst::{Direction, TooLarge};
use crate::runtime::PassSize;
use crate::settings::Term;

pub const ATT_READS_FROM_THE_LEFT: &str = "AT&T machines are read left to right";
pub const WITHOUT_VARIANTS: &str = "this machine applies each optional rule at every site; a .pfst has all the variants, and \
     so has AT&T text of no particular form or direction";
pub const PFST_HAS_NO_FORM: &str = "a form other than the minimal one is for exports and pictures";

/// For instance "devoicing (2-ISL)".
pub fn title(name: &str, window: Option<(Tape, usize)>) -> String {
    window.map_or(name.to_string(), |(tape, k)| format!("{name} ({k}-{})", class_name(tape)))
}

pub fn caption(name: &str, Picture { diagram, direction, deterministic, window }: &Picture) -> String {
    let verb = if *direction == Direction::Left { "reads" } else { "reads and writes" };
    let kind = if *deterministic { "" } else { "; unambiguous, but not deterministic" };
    let others = if diagram.has_others { "; ? is any other segment" } else { "" };
    let held = if diagram.has_registers { "; $1 is the first segment that a state holds" } else { "" };
    format!("{}: {verb} {}{kind}{others}{held}", title(name, *window), direction.reading())
}

pub fn summary(
    PassSize { direction, states, .. }: PassSize,
    deterministic: bool,
    has_variants: bool,
) -> String {
    let kind = match (deterministic, has_variants) {
        (true, _) => "deterministic",
        (_, true) => "with a path for each variant",
        _ => "unambiguous but not deterministic",
    };
    format!("{}, {kind}, reading {}", counted(states, "state"), direction.reading())
}

pub fn pfst_too_large() -> String {
    format!("the .pfst would be {}, and could not be read again", larger_than_a_file())
}

impl Voice<'_> {
    pub(super) fn no_machine(self, fault: &NoMachine) -> String {
        let reasons = match fault {
            NoMachine::TooLarge(limit) => return format!("the machine is {}", self.over_limit(*limit)),
            NoMachine::InEach(reasons) => reasons,
        };
        let reason = |(direction, reason): &(Direction, NoPass)| match *reason {
            NoPass::NotSubsequential => format!("it is not subsequential {}", direction.reading()),
            NoPass::NotLocal(tape) => {
                format!("it is not {} reading {}", class_name(tape), direction.reading())
            }
            NoPass::TooLarge(limit) => {
                format!("the machine that reads {} is {}", direction.reading(), self.over_limit(limit))
            }
            NoPass::SuffixesTooLarge(tape, limit) => {
                format!("the {} form is {}", class_name(tape), self.over_limit(limit))
            }
        };
        let all = reasons.iter().map(reason).collect::<Vec<_>>().join(", and ");
        match reasons.last() {
            Some((_, NoPass::NotSubsequential | NoPass::NotLocal(_))) => {
                format!("{all}; {} shows why", self.name(Term::Explain(None)))
            }
            _ => all,
        }
    }

    pub fn not_one_machine(self, fault: &NoMachine) -> String {
        format!("cannot make one machine: {}", self.no_machine(fault))
    }

    pub fn no_export(self, name: &str, fault: &NoMachine) -> String {
        format!("cannot export `{name}`: {}", self.no_machine(fault))
    }

    pub fn export_too_long(self, name: &str, states: usize, limit: TooLarge) -> String {
        format!(
            "cannot export `{name}`: the text of its {} is {}",
            counted(states, "state"),
            self.over_limit(limit)
        )
    }

    pub fn too_many_to_draw(self, states: usize) -> String {
        let one_rule = self.name(Term::OneRule);
        format!(
            "{} are too many to draw (at most {MOST_NODES}); choose one {one_rule}, or write DOT",
            counted(states, "state")
        )
    }
}

pub const WITHOUT_MARKS: &str = "this machine cannot read the transparent marks that no rule names, since with them \
     a rule would be too large; the grammar itself can";
