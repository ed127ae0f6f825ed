//! New text that a message proposes for a grammar.

use super::{Sources, Span};

/// New text for one stretch of a file. An empty span inserts, and an empty text deletes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch {
    pub span: Span,
    pub text: String,
}

/// Something to write, and the patches that write it.
#[derive(Clone, Debug)]
pub struct Suggestion {
    /// The new text as a message quotes it.
    pub shown: String,
    pub patches: Vec<Patch>,
}

impl Span {
    pub fn replaced_by(self, text: impl Into<String>) -> Patch {
        Patch { span: self, text: text.into() }
    }
}

impl Suggestion {
    /// Writes `text` in the place of `span`.
    pub fn replacing(span: Span, text: impl Into<String>) -> Suggestion {
        let shown = text.into();
        Suggestion { patches: vec![span.replaced_by(&shown)], shown }
    }
}

impl Sources {
    /// The text of `part` after the patches. `None` if two overlap, or if one lies outside `part`.
    pub fn patched(&self, part: Span, patches: &[Patch]) -> Option<String> {
        let mut patches: Vec<&Patch> = patches.iter().collect();
        patches.sort_by_key(|patch| patch.span);
        let mut text = String::new();
        let mut rest = part;
        for patch in patches {
            if !rest.contains(patch.span) {
                return None;
            }
            text += self.excerpt(Span { end: patch.span.start, ..rest });
            text += &patch.text;
            rest.start = patch.span.end;
        }
        Some(text + self.excerpt(rest))
    }

    /// One patch that does what all of these do, since a fix replaces one stretch.
    pub fn joined(&self, patches: &[Patch]) -> Option<Patch> {
        let start = patches.iter().map(|patch| patch.span.start).min()?;
        let end = patches.iter().map(|patch| patch.span.end).max()?;
        let span = Span { file: patches[0].span.file, start, end };
        Some(span.replaced_by(self.patched(span, patches)?))
    }
}
