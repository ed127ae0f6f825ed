//! The result of `check`, as a table and as JSON.

use super::{Settings, Subject};
use crate::classify::{Answer, Tier, TierSide, Verdict};
use crate::diagnostic::{Diagnostic, Sources};
use crate::fst::Pass;
use crate::lower::Stage;
use crate::runtime::describe_passes;
use crate::text::{aligned, counted, grouped};
use serde_json::{Map, Value, json};

pub const PARTIAL_NOTE: &str =
    "this machine is partial: the verdicts hold only for the words that it is defined on";

#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    pub verdict: Verdict,
    /// For a non-local function: its tier, that tier's name, and both in words.
    tier: Option<(Tier, String, String)>,
    symbols: Option<usize>,
    /// States and arcs before minimisation, if they were asked for.
    size: Option<[usize; 2]>,
}

impl Entry {
    pub(super) fn unknown(name: &str) -> Entry {
        Entry { name: name.to_string(), verdict: Verdict::UNKNOWN, tier: None, symbols: None, size: None }
    }

    pub(super) fn of(name: &str, subject: &Subject, settings: Settings) -> Entry {
        let verdict = subject.classification.verdict;
        let tier = verdict.is_non_local().then(|| subject.tier(settings.budget())).flatten();
        let tier = tier.map(|tier| (tier.clone(), subject.tier_name(&tier), subject.describe_tier(&tier)));
        Entry { name: name.to_string(), verdict, tier, symbols: Some(subject.alphabet.size()), size: None }
    }

    /// A cascade of one rule has that rule's verdict.
    pub(super) fn as_cascade(&self) -> Entry {
        Entry { name: "cascade".to_string(), ..self.clone() }
    }

    pub(super) fn with_size(self, stage: &Stage, settings: Settings) -> Entry {
        let nft = stage.nft(stage.alphabet(), settings.budget()).ok();
        Entry { size: nft.map(|nft| [nft.state_count(), nft.arc_count()]), ..self }
    }

    pub(super) fn tier(&self) -> Option<&Tier> {
        self.tier.as_ref().map(|tier| &tier.0)
    }

    /// For instance "2-ISL, right 2-OSL", or "non-local; tier-ISL with k = 2 on the tier V".
    pub fn summary(&self) -> String {
        self.verdict.summary() + &self.tier.as_ref().map(|tier| format!("; {}", tier.2)).unwrap_or_default()
    }

    fn json(&self) -> Value {
        let mut fields = Map::from_iter([("name".to_string(), json!(self.name))]);
        for (key, answer) in self.verdict.fields() {
            fields.insert(
                key.to_string(),
                if answer == Answer::Unknown { json!("unknown") } else { json!(answer.value()) },
            );
        }
        let tier = self.tier.as_ref().map(|(tier, name, _)| {
            let class = if tier.side == TierSide::Input { "tier-isl" } else { "tier-osl" };
            json!({"class": class, "k": tier.k, "direction": tier.direction.name(), "tier": name})
        });
        fields.extend([("tier".to_string(), json!(tier)), ("symbols".to_string(), json!(self.symbols))]);
        fields.extend(
            self.size
                .map(|[states, arcs]| ("unminimized".to_string(), json!({"states": states, "arcs": arcs}))),
        );
        Value::Object(fields)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    pub rules: Vec<Entry>,
    /// Absent if the grammar has errors.
    pub cascade: Option<Entry>,
    /// What `apply` runs; empty if the grammar cannot be compiled.
    pub passes: Vec<Pass>,
    pub partial: bool,
    pub diagnostics: Vec<Diagnostic>,
    pub(super) limit_note: String,
}

impl Report {
    pub fn of_errors(diagnostics: Vec<Diagnostic>) -> Report {
        Report { diagnostics, ..Report::default() }
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.rules.iter().chain(&self.cascade)
    }

    /// The header, then a row for each rule and one for the cascade.
    pub fn rows(&self) -> Vec<Vec<String>> {
        let sized = self.entries().any(|entry| entry.size.is_some());
        let mut header = vec!["rule", "ISL", "left OSL", "right OSL", "left states", "right states"];
        header.extend(["symbols", "before minimisation"].into_iter().filter(|_| sized));
        let row = |entry: &Entry| {
            let cell = |(_, answer): (&str, Answer)| match answer {
                Answer::Yes(value) => grouped(value),
                Answer::No => "-".to_string(),
                Answer::Unknown => "unknown".to_string(),
            };
            let size = entry
                .size
                .map(|[states, arcs]| format!("{}, {}", counted(states, "state"), counted(arcs, "arc")));
            let sizes = [entry.symbols.map(grouped), size]
                .into_iter()
                .filter(|_| sized)
                .map(Option::unwrap_or_default);
            let remark = entry.verdict.is_non_local().then(|| entry.summary());
            [entry.name.clone()]
                .into_iter()
                .chain(entry.verdict.fields().map(cell))
                .chain(sizes)
                .chain(remark)
                .collect()
        };
        [header.into_iter().map(str::to_string).collect()]
            .into_iter()
            .chain(self.entries().map(row))
            .collect()
    }

    pub fn notes(&self) -> Vec<String> {
        let unknown = self
            .entries()
            .any(|entry| entry.verdict.is_undecided())
            .then(|| format!("unknown: {}", self.limit_note));
        let passes =
            (!self.passes.is_empty()).then(|| format!("`apply` runs {}", describe_passes(&self.passes)));
        [self.partial.then(|| PARTIAL_NOTE.to_string()), unknown, passes].into_iter().flatten().collect()
    }

    pub fn table(&self) -> String {
        match self.cascade {
            Some(_) => format!("{}\n\n{}\n", aligned(&self.rows(), "  ").join("\n"), self.notes().join("\n")),
            None => String::new(),
        }
    }

    pub fn json(&self, sources: &Sources) -> Value {
        let passes = self
            .passes
            .iter()
            .map(|pass| json!({"direction": pass.direction.name(), "states": pass.machine.state_count()}));
        json!({
            "rules": self.rules.iter().map(Entry::json).collect::<Value>(),
            "cascade": self.cascade.as_ref().map(Entry::json),
            "passes": passes.collect::<Value>(),
            "partial": self.partial,
            "notes": self.notes(),
            "diagnostics": self.diagnostics.iter().map(|diagnostic| diagnostic.json(sources)).collect::<Value>(),
        })
    }
}
