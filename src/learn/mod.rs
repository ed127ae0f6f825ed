//! Learning transducers from pairs of underlying and surface forms.

mod characteristic;
mod context_machine;
mod context_tree;
mod data;
mod fill;
mod merging;
mod prefix_tree;
mod refusal;
mod representatives;

pub use characteristic::characteristic_sample;
pub use data::Data;

use crate::fst::{Budget, Pass, Transducer};
use crate::lower::{Cascade, Stage};
use crate::phonology::Inventory;
use crate::runtime::Plan;
use context_tree::Evidence;
use prefix_tree::PrefixTree;
use refusal::Refusal;

/// Without `-k`, no wider window is tried.
const WIDEST_WINDOW: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    Islfla,
    Oslfia,
    Sosfia,
    Ostia,
}

impl Algorithm {
    pub fn name(self) -> &'static str {
        match self {
            Algorithm::Islfla => "ISLFLA",
            Algorithm::Oslfia => "OSLFIA",
            Algorithm::Sosfia => "SOSFIA",
            Algorithm::Ostia => "OSTIA",
        }
    }

    pub fn class(self) -> &'static str {
        match self {
            Algorithm::Islfla | Algorithm::Sosfia => "ISL",
            Algorithm::Oslfia => "OSL",
            Algorithm::Ostia => "subsequential",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Options<'a> {
    pub algorithm: Algorithm,
    pub k: Option<usize>,
    pub fill: bool,
    pub budget: Budget,
    pub progress: &'a dyn Fn(usize, usize),
}

pub struct Learned {
    pub plan: Plan,
    /// `None` for OSTIA, which has no window.
    pub k: Option<usize>,
}

/// A total or partial machine, and the part of it that rests on no guess.
struct Hypothesis {
    machine: Transducer,
    attested: Option<Transducer>,
}

/// The result agrees with every pair of the data. The error is a message for the user.
pub fn learn(data: &Data, options: Options) -> Result<Learned, String> {
    let tree = PrefixTree::new(data);
    let by_output = options.algorithm == Algorithm::Oslfia;
    let evidence = (options.fill && options.algorithm != Algorithm::Ostia)
        .then(|| Evidence::new(data, by_output, options.budget));
    let windows = match options.k {
        _ if options.algorithm == Algorithm::Ostia => 1..=1,
        Some(k) => k..=k,
        None => 1..=data.longest_input().clamp(1, WIDEST_WINDOW),
    };
    let mut refusals = Vec::new();
    for k in windows {
        match hypothesis(data, &tree, evidence.as_ref(), k, options) {
            Ok(found) => {
                return Ok(Learned {
                    plan: plan(data, found),
                    k: (options.algorithm != Algorithm::Ostia).then_some(k),
                });
            }
            Err(Refusal::TooLarge) => {
                refusals.push((k, Refusal::TooLarge));
                break;
            }
            Err(refusal) => refusals.push((k, refusal)),
        }
    }
    // The aligned pairs tell gaps from a wrong k. The first window that fits them is the one to talk
    // about; where none does, they give two pairs that really differ in one context.
    let evidence = (!options.fill && options.algorithm != Algorithm::Ostia)
        .then(|| Evidence::new(data, by_output, options.budget));
    let plausible =
        refusals.iter_mut().find_map(|(k, refusal)| match (evidence.as_ref()?.trees(*k), refusal) {
            (Ok(_), _) => Some(*k),
            (Err(Refusal::Clash { examples: clearer, .. }), Refusal::Clash { examples, .. })
                if clearer[0] != clearer[1] =>
            {
                *examples = clearer;
                None
            }
            _ => None,
        });
    Err(refusal::explain(&refusals, plausible, data, &tree, options))
}

fn hypothesis(
    data: &Data,
    tree: &PrefixTree,
    evidence: Option<&Evidence>,
    k: usize,
    options: Options,
) -> Result<Hypothesis, Refusal> {
    let budget = options.budget;
    let strict = match options.algorithm {
        Algorithm::Islfla => merging::islfla(tree, data, k, budget),
        Algorithm::Ostia => merging::ostia(tree, data, budget, options.progress),
        Algorithm::Sosfia | Algorithm::Oslfia => {
            representatives::infer(tree, data, k, options.algorithm == Algorithm::Oslfia, budget)
        }
    };
    let found = match (strict.map(Transducer::minimized), evidence) {
        (Ok(machine), _) if machine.is_total() || !options.fill => Hypothesis { machine, attested: None },
        (_, Some(evidence)) => context_machine::learn(data, evidence, k, budget)?,
        (Ok(machine), None) => {
            Hypothesis { machine: fill::complete(&machine, data).minimized(), attested: Some(machine) }
        }
        (Err(refusal), None) => return Err(refusal),
    };
    match data
        .examples
        .iter()
        .position(|example| found.machine.apply(&example.input).as_ref() != Some(&example.output))
    {
        Some(example) => Err(Refusal::Clash { examples: [example, example], thin: None }),
        None => Ok(found),
    }
}

fn plan(data: &Data, Hypothesis { machine, attested }: Hypothesis) -> Plan {
    let direction = data.direction;
    let inventory = Inventory::new(data.alphabet.clone(), &data.segments);
    let partial = !machine.is_total();
    let passes = vec![Pass { direction, machine }];
    let stages = vec![Stage { name: "learned".to_string(), passes: passes.clone(), treatment: None }];
    let cascade =
        Cascade { segments: data.segments.clone(), inventory, classes: Vec::new(), stages, partial };
    Plan {
        cascade,
        passes,
        attested: attested.map(|machine| Pass { direction, machine: machine.acceptor().minimized() }),
    }
}
