//! `explain`: the words behind each field of a verdict.

use super::report::PARTIAL_NOTE;
use super::{Settings, Subject};
use crate::analysis::Disagreement;
use crate::classify::{Answer, Contrast, Determinization, Witness, isl, osl};
use crate::fst::{Direction, StateId, Word};
use crate::text::counted;

/// A heading, and what supports it.
pub type Section = (String, String);

impl Subject<'_> {
    pub fn evidence(&self, settings: Settings) -> Result<Vec<Section>, Disagreement> {
        let mut sections = vec![self.isl_evidence(settings)?];
        for direction in Direction::BOTH {
            sections.push(self.osl_evidence(direction, settings)?);
        }
        for direction in Direction::BOTH {
            sections.push(self.subsequential_evidence(direction, settings)?);
        }
        match self.classification.verdict.is_non_local().then(|| self.tier(settings.budget())) {
            Some(Ok(Some(tier))) => {
                let body = format!(
                    "Skip all segments but these, and the window is enough: {}.",
                    self.cascade.segments.list(&tier.members)
                );
                sections.push((format!("Tier: it is {}", self.describe_tier(&tier)), body));
            }
            Some(Err(limit)) => sections.push((
                "Tier: unknown".to_string(),
                format!("The search is {}.", settings.over_limit(limit)),
            )),
            _ => {}
        }
        sections.extend(
            self.cascade.partial.then(|| ("Domain".to_string(), format!("Note that {PARTIAL_NOTE}."))),
        );
        Ok(sections)
    }

    /// Completes "the machine is …", where an answer about `direction` is unknown.
    fn over_limit(&self, direction: Direction, settings: Settings) -> String {
        let limit = self.classification.limit_reading(direction).or(self.classification.limit());
        limit.map(|limit| settings.over_limit(limit)).unwrap_or_default()
    }

    fn isl_evidence(&self, settings: Settings) -> Result<Section, Disagreement> {
        let budget = settings.budget().beside(self.classification.bytes());
        Ok(match self.classification.verdict.isl {
            Answer::Yes(1) => (
                "ISL: yes, k = 1".to_string(),
                "Each segment's output depends on that segment alone.".to_string(),
            ),
            Answer::Yes(k) => {
                let contrast = Direction::BOTH.into_iter().find_map(|d| {
                    Some((isl::narrower_window_fails(self.classification.machine(d)?, budget)?, d))
                });
                let smaller = contrast.map_or(Ok(None), |(contrast, direction)| {
                    self.too_narrow(k, &contrast, direction, "end")
                })?;
                let enough = format!(
                    "Each segment and the {} before it are enough to tell what to write.",
                    counted(k - 1, "segment")
                );
                (format!("ISL: yes, k = {k}"), enough + &smaller.unwrap_or_default())
            }
            Answer::No => {
                let (note, examples) = self.distance_note(self.witness(settings.budget()))?;
                let apart = "Two of its states stay apart however many segments follow.".to_string();
                (
                    "ISL: no".to_string(),
                    if examples.is_empty() { apart } else { format!("For instance, {note}") },
                )
            }
            Answer::Unknown => (
                "ISL: unknown".to_string(),
                format!("The machine is {}.", self.over_limit(Direction::Left, settings)),
            ),
        })
    }

    /// The beginnings in written order, as "`a` and `b`", and the table of the whole words.
    fn contrasted(
        &self,
        contrast: &Contrast,
        direction: Direction,
    ) -> Result<Option<(String, String)>, Disagreement> {
        let words = contrast
            .beginnings
            .clone()
            .map(|beginning| direction.orient(&[beginning, contrast.ending.clone()].concat()));
        Ok(self.show(&words)?.and_then(|shown| self.contrast_in_words(contrast, direction, &shown.table)))
    }

    fn contrast_in_words(
        &self,
        contrast: &Contrast,
        direction: Direction,
        table: &str,
    ) -> Option<(String, String)> {
        let show = |word: &Word| format!("`{}`", self.cascade.segments.show(&direction.orient(word)));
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
        Some((parts, format!("{next}:\n{table}")))
    }

    fn too_narrow(
        &self,
        k: usize,
        contrast: &Contrast,
        direction: Direction,
        verb: &str,
    ) -> Result<Option<String>, Disagreement> {
        let Some((parts, difference)) = self.contrasted(contrast, direction)? else { return Ok(None) };
        let alike = match contrast.shared.is_empty() {
            true => format!("a window of 1 remembers nothing of {parts}"),
            false => format!(
                "{parts} both {verb} in `{}`",
                self.cascade.segments.spell(&direction.orient(&contrast.shared))
            ),
        };
        Ok(Some(format!(
            "\nk = {} is too small. Reading {}, {alike}, yet {difference}",
            k - 1,
            direction.reading()
        )))
    }

    fn osl_evidence(&self, direction: Direction, settings: Settings) -> Result<Section, Disagreement> {
        let heading = |answer: &str| {
            format!(
                "{} OSL (reading {}): {answer}",
                if direction == Direction::Left { "Left" } else { "Right" },
                direction.reading()
            )
        };
        let machine = self.classification.machine(direction);
        let budget = settings.budget().beside(self.classification.bytes());
        let contrast = machine.and_then(|machine| osl::longest_confusion(machine, budget));
        Ok(
            match (
                self.classification.verdict.osl[direction as usize],
                self.classification.determinization(direction),
            ) {
                (Answer::Yes(1), _) => {
                    (heading("yes, k = 1"), "Nothing written earlier matters.".to_string())
                }
                (Answer::Yes(k), _) => {
                    let smaller = contrast.map_or(Ok(None), |contrast| {
                        self.too_narrow(k, &contrast, direction, "give output that ends")
                    })?;
                    let enough = format!(
                        "Each segment and the {} written before it are enough to tell what to write.",
                        counted(k - 1, "segment")
                    );
                    (heading(&format!("yes, k = {k}")), enough + &smaller.unwrap_or_default())
                }
                (Answer::No, Determinization::Diverges(_)) => {
                    (heading("no"), "It is not even subsequential in this direction; see below.".to_string())
                }
                (Answer::No, _) => {
                    let words = contrast
                        .as_ref()
                        .map_or(Ok(None), |contrast| self.contrasted(contrast, direction))?;
                    let shown = contrast.zip(words).map(|(contrast, (parts, difference))| {
                        let written = contrast
                            .beginnings
                            .each_ref()
                            .map(|beginning| machine.map(|machine| machine.written_after(beginning)));
                        let shared = self.cascade.segments.spell(&direction.orient(&contrast.shared));
                        let alike = match (written[0] == written[1], shared.is_empty()) {
                            (true, true) => "nothing can be written yet".to_string(),
                            (true, false) => format!("the same output is certain, `{shared}`"),
                            (false, _) => {
                                format!(
                                    "the output ends in `{shared}`, a stretch that can grow without bound"
                                )
                            }
                        };
                        format!("After both {parts} {alike}, yet {difference}")
                    });
                    (
                        heading("no"),
                        shown.unwrap_or(
                            "Two of its states can follow output that ends alike for any length.".to_string(),
                        ),
                    )
                }
                (Answer::Unknown, _) => {
                    (heading("unknown"), format!("The machine is {}.", self.over_limit(direction, settings)))
                }
            },
        )
    }

    fn subsequential_evidence(
        &self,
        direction: Direction,
        settings: Settings,
    ) -> Result<Section, Disagreement> {
        let heading = |answer: &str| format!("Subsequential {}: {answer}", direction.reading());
        Ok(
            match (
                self.classification.determinization(direction),
                self.classification.verdict.states[direction as usize],
            ) {
                (_, Answer::Yes(states)) => {
                    (heading("yes"), format!("The minimal transducer has {}.", counted(states, "state")))
                }
                (Determinization::Diverges(divergence), _) => {
                    let (note, _) =
                        self.distance_note(Some(Witness::of_divergence(divergence, direction)))?;
                    (heading("no"), format!("It would have to hold back any amount of output: {note}"))
                }
                (Determinization::TooLarge { subsequential: false, .. }, _) => {
                    (heading("unknown"), format!("The machine is {}.", self.over_limit(direction, settings)))
                }
                _ => (
                    heading("yes"),
                    format!(
                        "Its states were not counted: the machine is {}.",
                        self.over_limit(direction, settings)
                    ),
                ),
            },
        )
    }
}
