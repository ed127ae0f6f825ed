//! A grammar or a machine: what most questions can be asked of.

use super::Grammar;
use crate::fst::{Alphabet, Budget, Pass, Symbol, Transducer, Word};
use crate::lower::{Cascade, Stage};
use crate::phonology::{Inventory, Rule, RuleId, Segments};
use crate::runtime::{Engine, Plan, Programs};
use crate::settings::Settings;
use crate::text::nfd;
use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

/// A plan, and its tables once they are needed.
pub struct Machine {
    pub plan: Plan,
    /// If it was compiled here, its rules, for the words that the plan cannot read.
    pub source: Option<Vec<Rule>>,
    programs: Programs,
}

impl Machine {
    pub fn new(plan: Plan, source: Option<Vec<Rule>>) -> Machine {
        Machine { plan, source, programs: Programs::default() }
    }

    fn engine<'a>(&'a self, programs: Option<&'a Programs>) -> Engine<'a> {
        Engine { rules: self.source.as_deref(), ..Engine::compiled(&self.plan, programs) }
    }
}

/// A grammar here has no errors.
#[derive(Clone)]
pub enum Loaded {
    Grammar(Arc<Grammar>),
    Machine(Arc<Machine>),
}

impl Loaded {
    pub fn cascade(&self) -> &Cascade {
        match self {
            Loaded::Grammar(grammar) => &grammar.cascade,
            Loaded::Machine(machine) => &machine.plan.cascade,
        }
    }

    /// Empty for a machine, which has only its stages.
    pub fn rules(&self) -> &[Rule] {
        if let Loaded::Grammar(grammar) = self { grammar.rules() } else { &[] }
    }

    pub fn rule_names(&self) -> Vec<&str> {
        match self {
            Loaded::Grammar(grammar) => grammar.rule_names(),
            Loaded::Machine(_) => self.cascade().stages.iter().map(|stage| stage.name.as_str()).collect(),
        }
    }

    pub fn find_rule(&self, name: &str) -> Option<RuleId> {
        RuleId::along(&self.rule_names()).find(|(_, known)| nfd(known) == nfd(name)).map(|(rule, _)| rule)
    }

    pub fn part(&self, range: Range<usize>, settings: &Settings) -> Loaded {
        match self {
            _ if range.len() == self.rule_names().len() => self.clone(),
            Loaded::Grammar(grammar) => Loaded::Grammar(grammar.part(range).into()),
            Loaded::Machine(machine) => {
                let source = machine.source.as_ref().map(|rules| rules[range.clone()].to_vec());
                let plan = Plan::new(
                    self.cascade().part(range.clone()),
                    settings.pass_budget(range.len()),
                    &|_, _| {},
                );
                Loaded::Machine(Machine::new(plan, source).into())
            }
        }
    }

    /// The cascade, made to cover also what it can read of another's alphabet: marks that only the other
    /// names, phrases, and if it is open, segments. `None` if its rules are too large over these.
    pub fn covering(&self, other: &Cascade, budget: Budget) -> Option<Cow<'_, Cascade>> {
        let (cascade, engine) = (self.cascade(), self.plain_engine());
        let mut reader = engine.reader();
        fn names(side: &Cascade) -> impl Iterator<Item = &str> {
            side.typed().alphabet.iter().map(|segment| side.segments.name(segment))
        }
        // Where any character is a letter, so is each of those in a longer name.
        let letters = names(cascade)
            .chain(names(other))
            .filter(|_| cascade.segments.stand_in.is_some())
            .flat_map(str::chars);
        let texts = names(other).map(str::to_string).chain(letters.map(String::from));
        let read: Word = texts.filter_map(|text| reader.word(&text).ok()).flatten().collect();
        let space =
            other.inventory.word_space(&other.segments).map(|_| reader.segments.to_mut().add_word_space());
        let alphabet = cascade.typed().alphabet.with(read.into_iter().chain(space));
        if alphabet == cascade.typed().alphabet {
            return Some(Cow::Borrowed(cascade));
        }
        let segments = reader.segments.into_owned();
        if let Some(rules) = engine.rules {
            return cascade.widened(rules, &alphabet, segments, budget).map(Cow::Owned);
        }
        let in_phrases = |stage: &Stage| match space.filter(|&space| !stage.alphabet().contains(space)) {
            Some(space) => stage.word_by_word(space),
            None => stage.clone(),
        };
        let mut stages: Vec<Stage> = cascade.framed_stages().map(in_phrases).collect();
        if let Some(first) = stages.first()
            && !first.alphabet().covers(alphabet.symbols())
        {
            let splitting = splitting_tone_runs(&alphabet, first, &cascade.typed().alphabet, &segments)?;
            stages.insert(0, splitting);
        }
        let inventory = Inventory::new(alphabet, &segments).reaching(cascade.inventory.reach);
        Some(Cow::Owned(Cascade { partial: cascade.partial, ..Cascade::new(segments, inventory, stages) }))
    }

    /// The interpreter for a grammar, and the tables for a machine.
    pub fn engine(&self) -> Engine<'_> {
        match self {
            Loaded::Machine(machine) => machine.engine(Some(&machine.programs)),
            Loaded::Grammar(grammar) => grammar.interpreter(),
        }
    }

    /// Runs the stages one by one, and needs no plan. They must all be compiled.
    pub fn staged_engine(&self) -> Engine<'_> {
        Engine { by_stages: true, ..self.plain_engine() }
    }

    /// Like [`Loaded::engine`], for work that would not repay building the tables.
    pub fn plain_engine(&self) -> Engine<'_> {
        match self {
            Loaded::Machine(machine) => machine.engine(None),
            Loaded::Grammar(grammar) => grammar.interpreter(),
        }
    }
}

/// A stage that turns words over `alphabet` into words that the `first` stage of a machine reads, by cutting the runs
/// of tone marks that it has never met into single marks. These are copied just as the run would be, unless a rule
/// names one, which puts it in the `typed` alphabet. `None` then, and if any other symbol is new.
fn splitting_tone_runs(
    alphabet: &Alphabet,
    first: &Stage,
    typed: &Alphabet,
    segments: &Segments,
) -> Option<Stage> {
    let is_copied = |&mark: &Symbol| first.alphabet().contains(mark) && !typed.contains(mark);
    let parts = |symbol: Symbol| -> Option<Word> {
        if first.alphabet().contains(symbol) {
            return Some(vec![symbol]);
        }
        if !segments.is_tone_mark(symbol) {
            return None;
        }
        segments.name(symbol).chars().map(|c| segments.find(&c.to_string()).filter(is_copied)).collect()
    };
    if alphabet.iter().any(|symbol| parts(symbol).is_none()) {
        return None;
    }
    let machine = Transducer::homomorphism(alphabet, |symbol| parts(symbol).unwrap_or_default());
    Some(Stage::of("", Pass::left(machine).into()))
}
