//! What was probably meant, and the fix that writes it.

use crate::diagnostic::{FileId, Patch, Sources, Span};
use crate::text::nfc;

/// A fix whose text is not yet known, because messages are worded without the sources at hand.
#[derive(Clone, Debug)]
pub enum Guess {
    /// Other text for the end of what the message points at.
    Respelling {
        written: String,
        meant: String,
    },
    /// Another character for each of these, from the message's place to the end of the statement.
    Character {
        typed: Vec<char>,
        meant: String,
    },
    /// A heading for a clause that has none.
    RuleName,
    Library,
    Patches {
        title: String,
        patches: Vec<Patch>,
    },
}

/// New text for a stretch of the grammar itself.
#[derive(Clone, Debug)]
pub struct Remedy {
    pub title: String,
    pub span: Span,
    pub text: String,
    pub keeps_outputs: bool,
}

pub fn title_for(text: &str) -> String {
    format!("Write `{}`", crate::text::shortened(text))
}

impl Guess {
    pub fn respelling(written: &str, meant: &str) -> Guess {
        Guess::Respelling { written: written.to_string(), meant: meant.to_string() }
    }

    /// `None` if the message is about an import, or does not point at just what it quotes.
    pub fn remedy(&self, span: Span, sources: &Sources) -> Option<Remedy> {
        let remedy = |title: String, patch: Patch| {
            if span.file != FileId::ROOT || patch.span.file != FileId::ROOT {
                return None;
            }
            Some(Remedy { title, span: patch.span, text: patch.text, keeps_outputs: false })
        };
        match self {
            Guess::Library => remedy("Add `use ipa`".to_string(), Span::default().replaced_by("use ipa\n")),
            Guess::Respelling { written, meant } => {
                let text = nfc(sources.excerpt(span)).strip_suffix(&nfc(written))?.to_string() + meant;
                remedy(title_for(meant), span.replaced_by(text))
            }
            Guess::Character { typed, meant } => {
                let rest = sources.excerpt(sources.rest_of_line(span.before()));
                let statement = rest.split("//").next()?;
                let each = statement.match_indices(&typed[..]).map(|(at, found)| {
                    Span { start: span.start + at, end: span.start + at + found.len(), ..span }
                        .replaced_by(meant)
                });
                let title = if meant.is_empty() { "Delete it".to_string() } else { title_for(meant) };
                remedy(title, sources.joined(&each.collect::<Vec<_>>())?)
            }
            Guess::RuleName => {
                let heading = format!("rule line-{}:", sources.line_of(span.file, span.start) + 1);
                remedy(title_for(&heading), span.before().replaced_by(heading + " "))
            }
            Guess::Patches { title, patches } => remedy(title.clone(), sources.joined(patches)?),
        }
    }
}
