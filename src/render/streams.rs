//! What is said about a file of words or a table.

use super::Voice;
use super::failures::{cannot_read, io_reason};
use super::syllables::unseen_stress;
use super::words::{counted, listed, quoted, suggestion};
use crate::corpus::{Among, Event, MovedDot, Remedy};
use crate::runtime::DESCRIBED;
use crate::settings::Term;
use crate::text::delimited::{Doubt, StreamFault};
use crate::text::lexicon::NoColumn;
use crate::text::{Position, Unreadable, grouped, shortened};

fn why_unreadable(fault: &Unreadable) -> String {
    match fault {
        Unreadable::Failed(error) => io_reason(error),
        Unreadable::NotText(reason) => reason.to_string(),
    }
}

pub fn unmapped_in_list(file: &str, words: usize, first: &str) -> String {
    format!("{} of {file} cannot be mapped, such as `{first}`", counted(words, "word"))
}

impl Voice<'_> {
    pub fn event(self, file: &str, event: &Event) -> String {
        match event {
            Event::Unmapped(word, Position { line, column }) => {
                format!("{file}:{line}:{column}: {}", self.unmapped(word))
            }
            Event::Unreadable(fault) => cannot_read(file, why_unreadable(fault)),
            Event::Doubt(doubt) => self.doubt(file, doubt),
            Event::LooksSegmented(line, remedy) => {
                let remedy = match remedy {
                    Remedy::ReadAsSegmented => &format!("pass {}", self.name(Term::Segmented(true))),
                    Remedy::JoinSegments => "take them out",
                };
                format!(
                    "{file}:{line}: each segment here is read as a word of its own; if the spaces separate segments, {remedy}"
                )
            }
            Event::ColumnTakenAsSegmented => format!(
                "{file}: the spaces in this column are taken to separate segments; {} confirms that, and {} makes them \
                 separate words",
                self.name(Term::Segmented(true)),
                self.name(Term::Segmented(false))
            ),
            Event::NoForms { surface, among } => {
                let among = match among {
                    Among::AllWords => "",
                    Among::Lexicon => " in the lexicon",
                    Among::Pattern => " that fits the pattern",
                };
                format!("`{surface}` has no underlying form{among}")
            }
            Event::SomeForms { surface, shown } => format!(
                "`{surface}` has too many underlying forms to search them all, so these {shown} may not be the shortest, and \
                 others may be missing; a tighter {} or a higher {} finds more, and a {} is searched whole",
                self.name(Term::Pattern),
                self.name(Term::MaxStates(None)),
                self.name(Term::Lexicon)
            ),
            Event::MoreForms { surface, shown, count } => {
                let count = match count.map(usize::try_from) {
                    Some(Ok(count)) => &grouped(count),
                    Some(Err(_)) => "finitely but very many",
                    None => "infinitely many",
                };
                format!(
                    "`{surface}` has {count} underlying forms; these are the first {shown}, and {} gives more",
                    self.name(Term::MaxForms)
                )
            }
            Event::Guessed(words) => {
                format!(
                    "for {} the machine had to guess; {} marks them",
                    counted(*words, "word"),
                    self.name(Term::MarkGuesses)
                )
            }
            Event::UnseenStress => unseen_stress(),
            Event::MovedDot(MovedDot { typed, parsed }) => format!(
                "`{}` is parsed as `{}`, since the `syllables` block decides where syllables end; to keep typed dots, \
                 add the line `barrier \".\"` to that block",
                shortened(typed),
                shortened(parsed)
            ),
            Event::Unfinished(words) => format!(
                "for {}, the search for variants went over the limit on work or memory; those that are listed are right, \
                 and `~…` there means that there may be more",
                counted(*words, "word")
            ),
            Event::Undescribed(words) => {
                format!(
                    "{} could not be mapped; the first {DESCRIBED} are described above",
                    counted(*words, "word")
                )
            }
        }
    }

    /// How a file was read where it could be read in two ways.
    pub fn doubt(self, file: &str, doubt: &Doubt) -> String {
        match doubt {
            Doubt::Delimiter { taken, rival } => format!(
                "{file}: cells are taken to be separated by a {}, but a {} fits as well; for that, pass {}",
                taken.name(),
                rival.name(),
                self.name(Term::Delimiter(Some(&rival.name())))
            ),
            Doubt::Quote { line, joins_lines } => {
                let reading = match joins_lines {
                    true => "so the lines between are read as one cell",
                    false => "but the lines between look like rows, and are read as rows",
                };
                format!("{file}:{line}: a quote here is closed on a later line, {reading}")
            }
            Doubt::Header { row } => format!(
                "{file}: row {row} is taken for the header, and what stands above it for a title; naming the column by \
                 its heading settles that"
            ),
        }
    }

    pub fn no_column(self, file: &str, wanted: &str, similar: Option<&str>, fault: &NoColumn) -> String {
        let headings = match fault {
            NoColumn::Number { columns } => {
                return format!("{file} has columns 1 to {columns}, and no column {wanted}");
            }
            NoColumn::Heading { headings } => headings,
        };
        let all = || {
            format!(
                "its first row has {}",
                listed(headings.iter().map(|heading| quoted(shortened(heading))), "and")
            )
        };
        let hint = match headings.len() {
            1 => format!("; {} says what separates the cells", self.name(Term::Delimiter(None))),
            _ => String::new(),
        };
        format!("{file} has no column `{wanted}`; {}{hint}", similar.map_or_else(all, suggestion))
    }

    pub fn bad_row(self, file: &str, row: Option<usize>, fault: &StreamFault) -> String {
        let reason = match fault {
            StreamFault::Unreadable(fault) => why_unreadable(fault),
            StreamFault::NotUtf8(_) => {
                format!("{fault}; save it as UTF-8, or pass {}", self.name(Term::Encoding(None)))
            }
            StreamFault::Row(_) => fault.to_string(),
        };
        match row {
            Some(row) => format!("{file}: in row {row}, {reason}; the rows from there on are not written"),
            None => cannot_read(file, reason),
        }
    }
}

pub const EMPTY_PATTERN: &str = "no word over the inventory fits the pattern";
pub const BAD_PATTERN: &str = "the pattern has errors";
