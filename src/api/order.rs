use super::{Error, Grammar};
use crate::analysis::{self, Conflict, Undecided, interactions};
use crate::phonology::RuleId;
use crate::render::{failures, json, order, verdicts};
use crate::settings::Task;
use serde::{Serialize, Serializer};
use std::collections::BTreeSet;
use std::fmt;
use std::io::{self, Write};

/// How the pairs of a grammar's rules interact. Each pair is decided as it is asked for.
///
/// ```
/// use phonc::{Grammar, Relation};
///
/// let grammar = Grammar::parse("symbols a b c\nrule first: a -> b\nrule second: b -> c")?;
/// let pair = grammar.order(&[])?.next().unwrap()?;
/// assert_eq!((pair.conflicts[0].relation, &*pair.conflicts[0].word), (Relation::Feeding, "a"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Order<'a> {
    grammar: &'a Grammar,
    names: Vec<&'a str>,
    pairs: Box<dyn Iterator<Item = analysis::Interaction> + 'a>,
    notes: BTreeSet<String>,
}

/// Two rules, judged alone on all the strings that can reach the earlier one.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Interaction {
    /// The name of the rule that applies first.
    pub earlier: String,
    /// The name of the other.
    pub later: String,
    /// Whether swapping them changes no word; `None` if that is unknown.
    #[serde(serialize_with = "or_unknown")]
    pub commute: Option<bool>,
    /// Each relation that holds between them.
    #[serde(rename = "relations")]
    pub conflicts: Vec<Conflict>,
}

fn or_unknown<S: Serializer>(answer: &Option<bool>, serializer: S) -> Result<S::Ok, S::Error> {
    match answer {
        Some(answer) => answer.serialize(serializer),
        None => "unknown".serialize(serializer),
    }
}

impl Grammar {
    /// Compares the named `rules` with each other. One alone is compared with all others, and none
    /// stands for all.
    pub fn order(&self, rules: &[&str]) -> Result<Order<'_>, Error> {
        let cascade = self.compiled()?;
        let chosen =
            rules.iter().map(|name| self.find_rule(name)).collect::<Result<BTreeSet<RuleId>, _>>()?;
        let wanted = move |pair: [RuleId; 2]| {
            pair.iter().filter(|rule| chosen.contains(rule)).count() >= chosen.len().min(2)
        };
        let progress = |done, total| self.settings.report(Task::ComparingRules, done, total);
        let pairs = Box::new(interactions(
            self.rules.rules(),
            cascade,
            wanted,
            (self.settings.budget(), self.settings.thread_count()),
            progress,
        ));
        self.unless_cancelled(Ok(Order {
            grammar: self,
            names: self.rule_names(),
            pairs,
            notes: BTreeSet::from_iter(cascade.has_variants().then(|| verdicts::OPTIONAL_NOTE.to_string())),
        }))
    }
}

fn written(outcome: io::Result<()>) -> Result<(), Error> {
    outcome.map_err(|error| Error::unwritable(failures::THE_OUTPUT, &error))
}

impl Order<'_> {
    /// Why some of the pairs so far are unknown, and how optional rules are taken.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.notes.iter().map(String::as_str)
    }

    /// Decides the remaining pairs, and writes the table of `phonc order`. A long one is written as it is decided.
    pub fn write_table(&mut self, output: impl Write) -> Result<(), Error> {
        self.write_rows(output, |_, _| {})
    }

    /// Decides the remaining pairs, and gives them together with their table.
    pub fn tabulate(&mut self) -> Result<(Vec<Interaction>, String), Error> {
        let (mut pairs, mut table) = (Vec::new(), Vec::new());
        self.write_rows(&mut table, |order, pair| pairs.push(order.named(pair)))?;
        Ok((pairs, String::from_utf8(table).expect("the table is written from strings")))
    }

    fn write_rows(
        &mut self,
        output: impl Write,
        mut decided: impl FnMut(&Self, &analysis::Interaction),
    ) -> Result<(), Error> {
        let (mut table, mut output) = (order::Table::new(self.names.len()), io::BufWriter::new(output));
        let mut write = |lines: Vec<String>| {
            written(
                lines.iter().try_for_each(|line| writeln!(output, "{line}")).and_then(|()| output.flush()),
            )
        };
        while let Some(pair) = self.decide().transpose()? {
            decided(self, &pair);
            write(table.add(pair, &self.names))?;
        }
        table.end(&self.names).try_for_each(write)
    }

    /// Writes the remaining pairs as the JSON of `phonc order`, each as soon as it is decided.
    pub fn write_json(&mut self, mut output: impl Write) -> Result<(), Error> {
        let mut is_first = true;
        for pair in self {
            written(output.write_all(
                order::json_item(&json::pretty(&pair?), std::mem::take(&mut is_first)).as_bytes(),
            ))?;
        }
        written(output.write_all(order::json_end(is_first).as_bytes()))
    }

    fn named(&self, pair: &analysis::Interaction) -> Interaction {
        let [earlier, later] = pair.rules.map(|rule| self.names[rule.index()].to_string());
        let conflicts = pair.evidence.as_ref().cloned().unwrap_or_default();
        Interaction { earlier, later, commute: pair.commutes(), conflicts }
    }

    fn decide(&mut self) -> Option<Result<analysis::Interaction, Error>> {
        let (pair, voice) = (self.pairs.next()?, self.grammar.voice());
        let fault = match &pair.evidence {
            _ if self.grammar.settings.is_cancelled() => Error::cancelled(),
            Err(Undecided::Internal(fault)) => Error::internal(fault, voice),
            evidence => {
                self.notes.extend(evidence.as_ref().err().map(|why| voice.undecided_pair(why, &self.names)));
                return Some(Ok(pair));
            }
        };
        self.pairs = Box::new(std::iter::empty());
        Some(Err(fault))
    }
}

/// It ends after an error.
impl Iterator for Order<'_> {
    type Item = Result<Interaction, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.decide()?.map(|pair| self.named(&pair)))
    }
}

impl fmt::Debug for Order<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Order").field(self.grammar).finish()
    }
}
