//! Why a word has no output.

use super::Voice;
use super::words::describe;
use crate::fst::Stuck;
use crate::limits::{self, MEBIBYTE};
use crate::phonology::{Hint, Misspelling};
use crate::runtime::{Unmappable, UnmappedWord};
use crate::settings::Term;
use crate::text::{grouped, not_utf8};

/// What is wrong, and perhaps what to do about it.
type Complaint = (String, Option<String>);

pub fn in_one_line((message, help): Complaint) -> String {
    help.map_or(message.clone(), |help| format!("{message}; {help}"))
}

pub fn misspelling(misspelling: &Misspelling) -> Complaint {
    let help = |hint: &Hint| match hint {
        Hint::Invisible => "delete it".to_string(),
        Hint::LooksLike(meant) => format!("did you mean {}?", describe(*meant)),
        Hint::Marks(segment) => format!("to accept `{segment}`, add it to the inventory"),
        Hint::DeclaredButUnlisted => "it is declared, but missing from the `inventory` line".to_string(),
        Hint::OnlyPartOf(segment) => format!("it occurs only as a part of segments such as `{segment}`"),
    };
    match misspelling {
        Misspelling::Stray(stray, hint) => {
            (format!("{} is not in the inventory", describe(*stray)), hint.as_ref().map(help))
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
