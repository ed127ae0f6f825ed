//! `explain`: the words behind each field of a verdict.

use super::report::PARTIAL_NOTE;
use super::{Settings, Subject};
use crate::classify::{Answer, Contrast, Side, Witness, isl, osl};
use crate::fst::{Direction, StateId, Word};
use crate::text::counted;

/// A heading, and what supports it.
pub type Section = (String, String);

impl Subject<'_> {
    pub fn evidence(&self, settings: Settings) -> Vec<Section> {
        let mut sections = vec![self.isl_evidence(settings)];
        sections.extend(Direction::BOTH.map(|direction| self.osl_evidence(direction, settings)));
        sections.extend(Direction::BOTH.map(|direction| self.subsequential_evidence(direction, settings)));
        if let Some(tier) =
            self.tier(settings.budget()).filter(|_| self.classification.verdict.is_non_local())
        {
            let body = format!(
                "Skip all segments but these, and the window is enough: {}.",
                self.cascade.segments.list(&tier.members)
            );
            sections.push((format!("Tier: it is {}", self.describe_tier(&tier)), body));
        }
        sections.extend(
            self.cascade.partial.then(|| ("Domain".to_string(), format!("Note that {PARTIAL_NOTE}."))),
        );
        sections
    }

    fn isl_evidence(&self, settings: Settings) -> Section {
        match self.classification.verdict.isl {
            Answer::Yes(1) => (
                "ISL: yes, k = 1".to_string(),
                "Each segment's output depends on that segment alone.".to_string(),
            ),
            Answer::Yes(k) => {
                let contrast = Direction::BOTH
                    .into_iter()
                    .find_map(|d| Some((isl::narrower_window_fails(self.classification.machine(d)?)?, d)));
                let smaller = contrast
                    .and_then(|(contrast, direction)| self.too_narrow(k, &contrast, direction, "end"));
                let enough = format!(
                    "Each segment and the {} before it are enough to tell what to write.",
                    counted(k - 1, "segment")
                );
                (format!("ISL: yes, k = {k}"), enough + &smaller.unwrap_or_default())
            }
            Answer::No => {
                let note = self.witness().and_then(|witness| self.distance_note(&witness));
                (
                    "ISL: no".to_string(),
                    note.map_or(
                        "Two of its states stay apart however many segments follow.".to_string(),
                        |note| format!("For instance, {}", note.0),
                    ),
                )
            }
            Answer::Unknown => {
                ("ISL: unknown".to_string(), format!("The machine is {}.", settings.over_limit()))
            }
        }
    }

    /// The beginnings in written order, as "`a` and `b`", and the table of the whole words.
    fn contrasted(&self, contrast: &Contrast, direction: Direction) -> Option<(String, String)> {
        let show = |word: &Word| format!("`{}`", self.cascade.segments.show(&direction.orient(word)));
        let words = contrast
            .beginnings
            .clone()
            .map(|beginning| direction.orient(&[beginning, contrast.ending.clone()].concat()));
        let machine = self.classification.machine(direction)?;
        let rest = |beginning: &Word| {
            Some(show(
                &machine
                    .tail(machine.walk(StateId::START, beginning, &mut Word::new())?, &contrast.ending)?,
            ))
        };
        let further = match contrast.ending.is_empty() {
            true => "if the word stops there".to_string(),
            false => format!("if {} comes next", show(&contrast.ending)),
        };
        let next = format!(
            "{further}, what remains to be written is {} in one and {} in the other",
            rest(&contrast.beginnings[0])?,
            rest(&contrast.beginnings[1])?
        );
        let parts = format!("{} and {}", show(&contrast.beginnings[0]), show(&contrast.beginnings[1]));
        Some((parts, format!("{next}:\n{}", self.show(&words)?.table)))
    }

    fn too_narrow(&self, k: usize, contrast: &Contrast, direction: Direction, verb: &str) -> Option<String> {
        let (parts, difference) = self.contrasted(contrast, direction)?;
        let alike = match contrast.shared.is_empty() {
            true => format!("a window of 1 remembers nothing of {parts}"),
            false => format!(
                "{parts} both {verb} in `{}`",
                self.cascade.segments.spell(&direction.orient(&contrast.shared))
            ),
        };
        Some(format!(
            "\nk = {} is too small. Reading {}, {alike}, yet {difference}",
            k - 1,
            direction.reading()
        ))
    }

    fn osl_evidence(&self, direction: Direction, settings: Settings) -> Section {
        let heading = |answer: &str| {
            format!(
                "{} OSL (reading {}): {answer}",
                if direction == Direction::Left { "Left" } else { "Right" },
                direction.reading()
            )
        };
        let machine = self.classification.machine(direction);
        let contrast = machine.and_then(|machine| osl::longest_confusion(machine, settings.budget()));
        match (self.classification.verdict.osl[direction as usize], self.classification.side(direction)) {
            (Answer::Yes(1), _) => (heading("yes, k = 1"), "Nothing written earlier matters.".to_string()),
            (Answer::Yes(k), _) => {
                let smaller = contrast
                    .and_then(|contrast| self.too_narrow(k, &contrast, direction, "give output that ends"));
                let enough = format!(
                    "Each segment and the {} written before it are enough to tell what to write.",
                    counted(k - 1, "segment")
                );
                (heading(&format!("yes, k = {k}")), enough + &smaller.unwrap_or_default())
            }
            (Answer::No, Side::Diverges(_)) => {
                (heading("no"), "It is not even subsequential in this direction; see below.".to_string())
            }
            (Answer::No, _) => {
                let shown = contrast.and_then(|contrast| {
                    let (parts, difference) = self.contrasted(&contrast, direction)?;
                    let written = contrast
                        .beginnings
                        .each_ref()
                        .map(|beginning| machine.map(|machine| machine.written_after(beginning)));
                    let shared = self.cascade.segments.spell(&direction.orient(&contrast.shared));
                    let alike = match (written[0] == written[1], shared.is_empty()) {
                        (true, true) => "nothing can be written yet".to_string(),
                        (true, false) => format!("the same output is certain, `{shared}`"),
                        (false, _) => {
                            format!("the output ends in `{shared}`, a stretch that can grow without bound")
                        }
                    };
                    Some(format!("After both {parts} {alike}, yet {difference}"))
                });
                (heading("no"), shown.unwrap_or("It can change state without writing anything, which no window on the output can see.".to_string()))
            }
            (Answer::Unknown, _) => {
                (heading("unknown"), format!("The machine is {}.", settings.over_limit()))
            }
        }
    }

    fn subsequential_evidence(&self, direction: Direction, settings: Settings) -> Section {
        let heading = |answer: &str| format!("Subsequential {}: {answer}", direction.reading());
        match (self.classification.side(direction), self.classification.verdict.states[direction as usize]) {
            (_, Answer::Yes(states)) => {
                (heading("yes"), format!("The minimal transducer has {}.", counted(states, "state")))
            }
            (Side::Diverges(divergence), _) => {
                let note = self.distance_note(&Witness::of_divergence(divergence, direction));
                (
                    heading("no"),
                    format!(
                        "It would have to hold back any amount of output: {}",
                        note.map(|note| note.0).unwrap_or_default()
                    ),
                )
            }
            (Side::TooLarge { subsequential: false }, _) => {
                (heading("unknown"), format!("The machine is {}.", settings.over_limit()))
            }
            _ => (
                heading("yes"),
                format!("Its states were not counted: the machine is {}.", settings.over_limit()),
            ),
        }
    }
}
