//! The evidence for a verdict.

use super::verdicts::{OPTIONAL_NOTE, PARTIAL_NOTE, domain_note};
use super::witness::{distance_note, examples, table};
use super::words::{counted, or_empty_word, quoted, wrapped};
use super::{Voice, effects};
use crate::classify::Verdict;
use crate::diagnostic::Example;
use crate::evidence::{Confusion, Distance, Effect, Explanation, Subsequential, Window};
use crate::fst::{Direction, TooLarge};
use serde::Serialize;

/// What supports one answer in a verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Evidence {
    /// What was asked.
    pub question: Question,
    /// Two words that prove a "no", or that a smaller k would not do; four that prove that both sides are needed at once.
    /// Empty if there are none to show.
    pub witness: Vec<Example>,
    /// The segments between the witness's two ends, if they can be repeated without bound.
    pub stretch: Option<String>,
    /// The question and its answer, in a few words.
    pub heading: String,
    /// The argument. Lines that start with a space are a table of the witness.
    pub text: String,
}

/// One of the things that a verdict says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Question {
    /// Is the function input strictly local?
    Isl,
    /// Is it output strictly local, reading from this end?
    Osl(Direction),
    /// Can one deterministic machine compute it from this end?
    Subsequential(Direction),
    /// Is it local on a tier?
    Tier,
    /// Which function is judged, and on which words is it defined?
    Domain,
    /// Is a window over input and output together enough?
    Iosl,
    /// If it is subsequential from neither end, does it need both sides at once?
    Sides,
}

impl Evidence {
    pub(super) fn new(question: Question, answer: &str, text: impl Into<String>) -> Evidence {
        let heading = match question {
            Question::Isl => format!("ISL: {answer}"),
            Question::Osl(Direction::Left) => format!("Left OSL (reading left to right): {answer}"),
            Question::Osl(Direction::Right) => format!("Right OSL (reading right to left): {answer}"),
            Question::Subsequential(direction) => format!("Subsequential {}: {answer}", direction.reading()),
            Question::Tier => format!("Tier: {answer}"),
            Question::Iosl => format!("Input-output strictly local (IOSL): {answer}"),
            Question::Sides => format!("Two sides: {answer}"),
            Question::Domain => "Domain".to_string(),
        };
        Evidence { question, witness: Vec::new(), stretch: None, heading, text: text.into() }
    }

    fn shown_by(self, confusion: Option<&Confusion>) -> Evidence {
        Evidence { witness: examples(confusion.map(|found| &found.words)), ..self }
    }

    fn across(self, distance: Option<&Distance>) -> Evidence {
        let stretch = distance.map(|found| found.stretch.clone());
        Evidence { witness: examples(distance.map(|found| &found.words)), stretch, ..self }
    }
}

fn shown(word: &str) -> String {
    quoted(or_empty_word(word))
}

fn beginnings(Confusion { beginnings: [first, second], .. }: &Confusion) -> String {
    format!("{} and {}", shown(first), shown(second))
}

/// Completes "…, yet".
fn difference(Confusion { ending, remaining: [one, other], words, .. }: &Confusion) -> String {
    let further = if ending.is_empty() { "the word stops there" } else { &format!("`{ending}` comes next") };
    format!(
        "if {further}, what remains to be written is {} in one and {} in the other:\n{}",
        shown(one),
        shown(other),
        table(words)
    )
}

fn enough(question: Question, k: usize, narrower: Option<&Confusion>) -> Evidence {
    let (alone, before, verb) = match question {
        Question::Isl => ("Each segment's output depends on that segment alone.", "before it", "end"),
        _ => ("Nothing written earlier matters.", "written before it", "give output that ends"),
    };
    let mut text = match k {
        1 => alone.to_string(),
        _ => format!(
            "Each segment and the {} {before} are enough to tell what to write.",
            counted(k - 1, "segment")
        ),
    };
    if let Some(found) = narrower {
        let alike = match found.shared.as_str() {
            "" => format!("a window of 1 remembers nothing of {}", beginnings(found)),
            shared => format!("{} both {verb} in `{shared}`", beginnings(found)),
        };
        text += &format!(
            "\nk = {} is too small. Reading {}, {alike}, yet {}",
            k - 1,
            found.direction.reading(),
            difference(found)
        );
    }
    Evidence::new(question, &format!("yes, k = {k}"), text).shown_by(narrower)
}

fn confused(found: Option<&Confusion>) -> String {
    let Some(found) = found else {
        return "Two of its states can follow output that ends alike for any length.".to_string();
    };
    let alike = match (found.same_output, found.shared.as_str()) {
        (true, "") => "nothing can be written yet".to_string(),
        (true, shared) => format!("the same output is certain, `{shared}`"),
        (false, shared) => format!("the output ends in `{shared}`, a stretch that can grow without bound"),
    };
    format!("After both {} {alike}, yet {}", beginnings(found), difference(found))
}

impl Voice<'_> {
    pub fn evidence(self, explanation: &Explanation) -> Vec<Evidence> {
        let mut all = vec![self.window(Question::Isl, &explanation.isl)];
        all.extend(
            Direction::BOTH.map(|end| self.window(Question::Osl(end), &explanation.osl[end as usize])),
        );
        all.extend(
            Direction::BOTH.map(|end| self.subsequential(end, &explanation.subsequential[end as usize])),
        );
        all.extend(self.other_classes(explanation));
        let notes = [
            explanation.partial.then_some(PARTIAL_NOTE),
            explanation.judgement.domain.map(domain_note),
            explanation.judgement.is_optional.then_some(OPTIONAL_NOTE),
        ];
        let notes: Vec<String> = notes.iter().flatten().map(|note| format!("Note that {note}.")).collect();
        all.extend((!notes.is_empty()).then(|| Evidence::new(Question::Domain, "", notes.join("\n"))));
        all
    }

    fn machine_is(self, limit: Option<TooLarge>) -> String {
        format!("machine is {}.", limit.map(|limit| self.over_limit(limit)).unwrap_or_default())
    }

    fn window(self, question: Question, window: &Window) -> Evidence {
        let no = |text: &str| Evidence::new(question, "no", text);
        match window {
            Window::Enough(k, narrower) => enough(question, *k, narrower.as_ref()),
            Window::Distant(None) => no("Two of its states stay apart however many segments follow."),
            Window::Distant(found) => {
                no(&format!("For instance, {}", distance_note(found.as_ref()))).across(found.as_ref())
            }
            Window::Confused(found) => no(&confused(found.as_ref())).shown_by(found.as_ref()),
            Window::NotSubsequential => no("It is not even subsequential in this direction; see below."),
            Window::Unknown(limit) => {
                Evidence::new(question, "unknown", format!("The {}", self.machine_is(*limit)))
            }
        }
    }

    fn subsequential(self, direction: Direction, found: &Subsequential) -> Evidence {
        let answer = |answer, text| Evidence::new(Question::Subsequential(direction), answer, text);
        match found {
            Subsequential::States(states) => {
                answer("yes", format!("The minimal transducer has {}.", counted(*states, "state")))
            }
            Subsequential::Uncounted(limit) => {
                answer("yes", format!("Its states were not counted: the {}", self.machine_is(*limit)))
            }
            Subsequential::No(found) => {
                let text = format!(
                    "It would have to hold back any amount of output: {}",
                    distance_note(found.as_ref())
                );
                answer("no", text).across(found.as_ref())
            }
            Subsequential::Unknown(limit) => answer("unknown", format!("The {}", self.machine_is(*limit))),
        }
    }
}

pub fn title(rules: &[String], is_parse: bool, segments: usize, verdict: Verdict) -> String {
    let subject = match rules {
        [] if is_parse => "the parse into syllables".to_string(),
        [only] => format!("rule `{only}`"),
        _ => format!("the cascade of {}", counted(rules.len(), "rule")),
    };
    format!("{subject}, over {}: {verdict}", counted(segments, "segment"))
}

pub fn explanation(title: &str, evidence: &[Evidence], effects: &[Effect]) -> String {
    let mut text = format!("{title}\n");
    for section in evidence {
        text += &format!("\n{}\n", section.heading);
        text.extend(wrapped(&section.text).iter().map(|line| format!("  {line}\n")));
    }
    if !effects.is_empty() {
        text += &format!("\n{}\n", effects::HEADING);
        text.extend(effects::lines(effects).iter().map(|line| format!("  {line}\n")));
    }
    text
}
