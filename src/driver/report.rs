//! The result of `check`, as a table and as JSON.

use super::{Settings, Subject};
use crate::classify::{Answer, Tape, Tier, Verdict};
use crate::diagnostic::{Code, Diagnostic, Sources, Span};
use crate::fst::Pass;
use crate::lower::Stage;
use crate::phonology::Rule;
use crate::runtime::describe_passes;
use crate::text::{aligned, counted, grouped, listed};
use serde_json::{Map, Value, json};

pub const PARTIAL_NOTE: &str =
    "this machine is partial: the verdicts hold only for the words that it is defined on";

#[derive(Clone, Debug)]
pub struct Entry {
    pub name: String,
    pub verdict: Verdict,
    /// Why a field of the verdict is unknown.
    pub undecided: Option<String>,
    /// For a non-local function: its tier, that tier's name, and both in words; or why the search is
    /// unfinished.
    tier: Result<Option<(Tier, String, String)>, String>,
    symbols: Option<usize>,
    /// States and arcs before minimisation, if they were asked for.
    size: Option<[usize; 2]>,
}

impl Entry {
    pub(super) fn unknown(name: &str, reason: String) -> Entry {
        Entry {
            name: name.to_string(),
            verdict: Verdict::UNKNOWN,
            undecided: Some(reason),
            tier: Ok(None),
            symbols: None,
            size: None,
        }
    }

    /// The verdict alone, without the search for a tier.
    pub(super) fn bare(name: &str, subject: &Subject, settings: Settings) -> Entry {
        Entry {
            verdict: subject.classification.verdict,
            undecided: subject.classification.limit().map(|limit| settings.over_limit(limit)),
            symbols: Some(subject.alphabet.size()),
            ..Entry::unknown(name, String::new())
        }
    }

    pub(super) fn of(name: &str, subject: &Subject, settings: Settings) -> Entry {
        let entry = Entry::bare(name, subject, settings);
        let tier = if entry.verdict.is_non_local() { subject.tier(settings.budget()) } else { Ok(None) };
        let described = |tier: Tier| (tier.clone(), subject.tier_name(&tier), subject.describe_tier(&tier));
        let tier = tier.map(|tier| tier.map(described)).map_err(|limit| settings.over_limit(limit));
        Entry { tier, ..entry }
    }

    /// A cascade of one rule has that rule's verdict.
    pub(super) fn as_cascade(&self) -> Entry {
        Entry { name: "cascade".to_string(), ..self.clone() }
    }

    pub(super) fn with_size(self, stage: &Stage, settings: Settings) -> Entry {
        let nft = stage.nft(stage.alphabet(), settings.budget()).ok();
        Entry { size: nft.map(|nft| [nft.state_count(), nft.arc_count()]), ..self }
    }

    pub(super) fn tier(&self) -> Result<Option<&Tier>, &str> {
        self.tier.as_ref().map(|tier| tier.as_ref().map(|tier| &tier.0)).map_err(String::as_str)
    }

    /// For instance "2-ISL, right 2-OSL", or "non-local; tier-ISL with k = 2 on the tier V".
    pub fn summary(&self) -> String {
        match &self.tier {
            Ok(Some((_, _, described))) => format!("{}; {described}", self.verdict.summary()),
            Ok(None) => self.verdict.summary(),
            Err(_) => format!("{}; tier unknown", self.verdict.summary()),
        }
    }

    fn json(&self) -> Value {
        let mut fields = Map::from_iter([("name".to_string(), json!(self.name))]);
        for (key, answer) in self.verdict.fields() {
            fields.insert(
                key.to_string(),
                if answer == Answer::Unknown { json!("unknown") } else { json!(answer.value()) },
            );
        }
        let tier = match &self.tier {
            Ok(Some((tier, name, _))) => {
                let class = if tier.tape == Tape::Input { "tier-isl" } else { "tier-osl" };
                json!({"class": class, "k": tier.k, "direction": tier.direction.name(), "tier": name})
            }
            Ok(None) => Value::Null,
            Err(_) => json!("unknown"),
        };
        fields.extend([("tier".to_string(), tier), ("symbols".to_string(), json!(self.symbols))]);
        fields.extend(
            self.size
                .map(|[states, arcs]| ("unminimized".to_string(), json!({"states": states, "arcs": arcs}))),
        );
        Value::Object(fields)
    }
}

/// Warnings that a limit can leave unchecked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    NoChange,
    NeverApplies,
    UnnamedSegment,
    /// Those that need the whole cascade compiled.
    InCascade,
    /// Those that need the rule compiled.
    All,
}

impl Lint {
    fn codes(self) -> &'static [Code] {
        use Code::{Ambiguous, EmptyClass, NeverApplies, NoChange, UnnamedSegment};
        match self {
            Lint::NoChange => &[NoChange],
            Lint::NeverApplies => &[NeverApplies],
            Lint::UnnamedSegment => &[UnnamedSegment],
            Lint::InCascade => &[NeverApplies, UnnamedSegment],
            Lint::All => &[Ambiguous, EmptyClass, NoChange, NeverApplies, UnnamedSegment],
        }
    }
}

/// Rules that were not checked for some warnings.
#[derive(Clone, Debug)]
pub struct Unchecked {
    lint: Lint,
    rules: Vec<String>,
    reason: String,
    /// The name of the first rule.
    pub span: Span,
}

impl Unchecked {
    pub fn note(&self) -> String {
        let codes = listed(self.lint.codes().iter().map(|code| format!("`{}`", code.name())), "or");
        format!("not checked for {codes}, in {}: {}", names(&self.rules), self.reason)
    }

    fn json(&self) -> Value {
        let codes: Vec<&str> = self.lint.codes().iter().map(|code| code.name()).collect();
        json!({"codes": codes, "rules": self.rules, "reason": self.reason})
    }
}

fn names(names: &[impl AsRef<str>]) -> String {
    listed(names.iter().map(|name| format!("`{}`", name.as_ref())), "and")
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
    pub unchecked: Vec<Unchecked>,
}

impl Report {
    pub fn of_errors(diagnostics: Vec<Diagnostic>) -> Report {
        Report { diagnostics, ..Report::default() }
    }

    pub(super) fn skip(&mut self, lint: Lint, rule: &Rule, reason: String) {
        match self.unchecked.iter_mut().find(|known| known.lint == lint && known.reason == reason) {
            Some(known) => known.rules.push(rule.name.clone()),
            None => self.unchecked.push(Unchecked {
                lint,
                rules: vec![rule.name.clone()],
                reason,
                span: rule.name_span,
            }),
        }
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

    /// A note for each reason that some entries have. It names them if they have different ones.
    fn reasons(&self, heading: &str, reason_of: impl Fn(&Entry) -> Option<&String>) -> Vec<String> {
        let mut groups: Vec<(&String, Vec<&str>)> = Vec::new();
        for (entry, reason) in self.entries().filter_map(|entry| Some((entry, reason_of(entry)?))) {
            match groups.iter_mut().find(|group| group.0 == reason) {
                Some(group) => group.1.push(&entry.name),
                None => groups.push((reason, vec![&entry.name])),
            }
        }
        let whose = |entries: &[&str]| {
            if groups.len() > 1 { format!(", in {}", names(entries)) } else { String::new() }
        };
        groups.iter().map(|(reason, entries)| format!("{heading}{}: {reason}", whose(entries))).collect()
    }

    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::from_iter(self.partial.then(|| PARTIAL_NOTE.to_string()));
        notes.extend(self.reasons("unknown", |entry| entry.undecided.as_ref()));
        notes.extend(self.reasons("tier unknown", |entry| entry.tier.as_ref().err()));
        notes.extend(self.unchecked.iter().map(Unchecked::note));
        notes.extend(
            (!self.passes.is_empty()).then(|| format!("`apply` runs {}", describe_passes(&self.passes))),
        );
        notes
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
            "unchecked": self.unchecked.iter().map(Unchecked::json).collect::<Value>(),
            "diagnostics": self.diagnostics.iter().map(|diagnostic| diagnostic.json(sources)).collect::<Value>(),
        })
    }
}
