//! Why a word has no output.

use super::Voice;
use super::syllables::{LONE_STRESS, LONE_STRESS_HELP};
use super::words::describe;
use crate::fst::Stuck;
use crate::limits::{self, MEBIBYTE};
use crate::phonology::{Hint, Misspelling, Reach};
use crate::runtime::{Unmappable, UnmappedWord};
use crate::settings::Term;
use crate::syntax::written_name;
use crate::text::{grouped, not_utf8};

/// What is wrong, and perhaps what to do about it.
type Complaint = (String, Option<String>);

pub fn in_one_line((message, help): Complaint) -> String {
    help.map_or(message.clone(), |help| format!("{message}; {help}"))
}

fn advice(stray: char, reach: Reach, hint: Option<&Hint>) -> Option<String> {
    let include = |segment: &str| {
        format!(
            "a machine covers only the segments that its grammar declares or names; to include `{segment}`, add \
             `inventory from \"words.txt\"` to the grammar, or list it in an `inventory` line"
        )
    };
    Some(match (hint, reach) {
        (Some(Hint::Invisible), _) => "delete it".to_string(),
        (Some(Hint::LooksLike(meant)), _) => format!("did you mean {}?", describe(*meant)),
        (Some(Hint::Marks(segment)), Reach::Frozen) => include(segment),
        (Some(Hint::DeclaredButUnlisted), Reach::Frozen) | (Some(Hint::Undeclared), _) => {
            include(&stray.to_string())
        }
        (Some(Hint::Marks(segment)), _) => format!("to accept `{segment}`, add it to the inventory"),
        (Some(Hint::UndeclaredMark(segment)), Reach::Open) => {
            format!("to accept `{segment}`, declare it, or its mark with a `diacritic` line")
        }
        (Some(Hint::UndeclaredMark(segment)), _) => {
            format!(
                "to accept `{segment}`, declare it as a segment or symbol, and add it to any `inventory` line"
            )
        }
        (Some(Hint::Apostrophe), _) => {
            "write `ˈ` for stress, `ʼ` for an ejective, `ʔ` for a glottal stop, or `\"` for a quote"
                .to_string()
        }
        (Some(Hint::NoBase), _) => "it needs a letter to stand with".to_string(),
        (Some(Hint::DeclaredButUnlisted), _) => {
            "it is declared, but missing from the `inventory` line".to_string()
        }
        (Some(Hint::OnlyPartOf(segment)), _) => {
            format!("it occurs only as a part of segments such as `{segment}`")
        }
        (None, Reach::Open) => format!("to accept it, add `symbols {}`", written_name(&stray.to_string())),
        (None, _) => return None,
    })
}

pub fn misspelling(misspelling: &Misspelling) -> Complaint {
    match misspelling {
        &Misspelling::Stray { stray, reach, ref hint } => {
            let fault = match (reach, hint) {
                (Reach::Open, Some(Hint::NoBase)) => "is on no segment",
                (Reach::Open, _) => "is not a declared letter or mark",
                _ => "is not in the inventory",
            };
            (format!("{} {fault}", describe(stray)), advice(stray, reach, hint.as_ref()))
        }
        Misspelling::Unsplit { token, parts } => (
            format!("`{token}` is not one segment of the inventory"),
            Some(format!("did you mean `{parts}`?")),
        ),
    }
}

impl Voice<'_> {
    pub fn unmapped(self, UnmappedWord { word, fault }: &UnmappedWord) -> String {
        format!("in `{word}`: {}", self.unmappable(&fault.reason))
    }

    pub fn unmappable(self, reason: &Unmappable) -> String {
        const GROWING: &str = "check the rules that insert or copy";
        let word_limit = limits::WORD_BYTES / MEBIBYTE;
        match reason {
            Unmappable::Misspelled(found) => in_one_line(misspelling(found)),
            Unmappable::Stuck(Stuck::Undefined) => format!(
                "this word is outside the domain of the learned machine; add pairs like it to the data, or learn with {}",
                self.name(Term::Fill)
            ),
            Unmappable::Stuck(Stuck::TooLong) => {
                format!("this word grows beyond {} segments; {GROWING}", grouped(limits::WORD_SEGMENTS))
            }
            Unmappable::Stuck(Stuck::TooLongToWrite) => {
                format!("the output grows beyond {} MiB; {GROWING}", limits::OUTPUT_BYTES / MEBIBYTE)
            }
            Unmappable::MarkLeftOut => super::machine::WITHOUT_MARKS.to_string(),
            Unmappable::LoneStress => format!("{LONE_STRESS}; {LONE_STRESS_HELP}"),
            Unmappable::LongWord => {
                format!("a word has at most {word_limit} MiB; separate words with spaces or line ends")
            }
            Unmappable::LongLine => {
                format!("a line has at most {word_limit} MiB here; put the words on lines of their own")
            }
            Unmappable::ZeroByte => format!(
                "a zero byte is not text; if the file is UTF-16, say so with {} or `utf-16be`",
                self.name(Term::Encoding(Some("utf-16le")))
            ),
            Unmappable::NotUtf8(byte) => format!(
                "{}; save the file as UTF-8, or name its encoding, as in {}",
                not_utf8(*byte),
                self.name(Term::Encoding(Some("windows-1252")))
            ),
            Unmappable::LargeInverse(limit) => format!("the inverse is {}", self.over_limit(*limit)),
        }
    }
}
