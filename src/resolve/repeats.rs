//! `persistent`, `again` and `stage`: the rules in the order in which they apply, each application a rule of its own.

use super::mistake::{Malformed, UnknownName};
use super::scope::{NamedStage, Scope};
use crate::limits::{self, Excess};
use crate::phonology::{Modifier, Rule};
use crate::syntax::ast::Name;
use crate::text::{closest, nfd};
use rustc_hash::FxHashMap;

pub enum Step<'a> {
    Rule(Box<Rule>),
    Again(&'a Name),
    Stage(&'a Name),
}

#[derive(Default)]
struct Schedule {
    rules: Vec<Rule>,
    /// The places of the persistent rules.
    persistent: Vec<usize>,
    /// How often each name has been given to a repeat.
    names: FxHashMap<String, usize>,
}

impl Schedule {
    fn repeat(&mut self, place: usize, occasion: &str) {
        let rule = &self.rules[place];
        let name = match *self
            .names
            .entry(format!("{} ({occasion}", rule.name))
            .and_modify(|n| *n += 1)
            .or_insert(1)
        {
            1 => format!("{} ({occasion})", rule.name),
            count => format!("{} ({occasion}, {count})", rule.name),
        };
        self.rules.push(Rule { name, repeats: Some(rule.name.clone()), ..rule.clone() });
    }
}

impl Scope {
    pub(super) fn in_order_of_application(&mut self, steps: Vec<Step>) -> Vec<Rule> {
        let mut schedule = Schedule::default();
        for step in steps {
            let Some(step) = self.set_aside(step, schedule.rules.len()) else { continue };
            let (first, (name, span)) = (
                schedule.rules.len(),
                match &step {
                    Step::Rule(rule) => (rule.name.clone(), rule.name_span),
                    Step::Again(name) | Step::Stage(name) => (name.text.clone(), name.span),
                },
            );
            match step {
                Step::Rule(rule) if rule.is(Modifier::Persistent) => {
                    schedule.persistent.push(first);
                    schedule.rules.push(*rule);
                    continue;
                }
                Step::Rule(rule) => schedule.rules.push(*rule),
                Step::Stage(_) => continue,
                Step::Again(name) => match self.earlier_rule(name, &schedule.rules) {
                    Some(place) => schedule.repeat(place, "again"),
                    None => continue,
                },
            }
            for place in schedule.persistent.clone() {
                schedule.repeat(place, &format!("after {name}"));
            }
            let repeats = schedule.rules[first..].iter().filter(|rule| rule.repeats.is_some());
            let (count, items) =
                repeats.fold((0, 0), |(count, items), rule| (count + 1, items + rule.atoms().len()));
            if count > 0 && schedule.rules.len() > limits::RULES {
                self.report(span, Excess::Applications);
                break;
            }
            if count > 0 && self.count_items(items, span).is_none() {
                break;
            }
        }
        schedule.rules
    }

    /// Takes a stage or one of its rules out of the cascade, and gives any other step back. No `again` or `expect` can name those.
    fn set_aside<'a>(&mut self, step: Step<'a>, rules_before: usize) -> Option<Step<'a>> {
        match step {
            Step::Stage(name) => {
                self.rule_spans.remove(&nfd(&name.text));
                self.stages.push(NamedStage { name: name.text.clone(), rules_before, aside: Vec::new() });
            }
            Step::Rule(rule) if rule.is(Modifier::Aside) => {
                self.rule_spans.remove(&nfd(&rule.name));
                match self
                    .stages
                    .last_mut()
                    .filter(|stage| stage.rules_before == rules_before && !rule.is(Modifier::Persistent))
                {
                    Some(stage) => stage.aside.push(*rule),
                    None => self.report(rule.name_span, Malformed::Aside),
                }
            }
            other => return Some(other),
        }
        None
    }

    fn earlier_rule(&mut self, name: &Name, rules: &[Rule]) -> Option<usize> {
        let key = nfd(&name.text);
        let declared = self.rule_spans.get(&key).copied();
        if let Some(place) = rules.iter().position(|rule| Some(rule.name_span) == declared) {
            self.repetitions.push((name.span, key));
            return Some(place);
        }
        match declared {
            // That rule has an error of its own.
            Some(span) if span.file == name.span.file && span.start < name.span.start => None,
            Some(span) => self.fail(name.span, Malformed::AgainTooEarly(name.text.clone(), span)),
            None => {
                let similar = closest(&name.text, rules.iter().map(Rule::own_name)).map(str::to_string);
                self.fail(name.span, UnknownName::Again { name: name.text.clone(), similar })
            }
        }
    }
}
