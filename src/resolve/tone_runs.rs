//! Tone marks in a pattern. They are joined as in a word, so `²¹⁴` is one item.

use super::scope::{Mention, Scope};
use crate::diagnostic::Span;
use crate::fst::Symbol;
use crate::limits;
use crate::phonology::{Cluster, Clusters, Written};
use crate::text::nfd;

/// The tone marks at the start of a text.
pub struct ToneRun {
    /// Never empty.
    marks: Vec<Cluster>,
    /// In bytes of NFD.
    pub length: usize,
}

impl Scope {
    /// `text` is in NFD. Plain digits are tone marks only if it `is_quoted`.
    pub(super) fn tone_run_at(&self, text: &str, is_quoted: bool) -> Option<ToneRun> {
        let name_at = |text: &str| {
            if let Some((name, length)) = self.declared_at(text) {
                return Some((self.segments.find(name), length));
            }
            let digit = text.get(..1)?;
            if is_quoted && self.segments.conventions.tone_digits.contains(digit) {
                Some((self.segments.find(digit), digit.len()))
            } else {
                None
            }
        };
        let clusters = Clusters { segments: &self.segments, name_at: &name_at, written: Written::InWord };
        let notation = self.segments.tone_notation(name_at(text)?.0?)?;
        let mut run = ToneRun { marks: Vec::new(), length: 0 };
        while let Some(mark) = clusters.first(&text[run.length..])
            && self.segments.tone_notation(mark.base()) == Some(notation)
            && run.length + mark.length <= limits::NAME_BYTES
        {
            run.length += mark.length;
            run.marks.push(mark);
        }
        if run.marks.is_empty() { None } else { Some(run) }
    }

    /// The mark for a run that stands at `span`.
    pub(super) fn named_tone_run(&mut self, run: ToneRun, span: Span) -> Option<Symbol> {
        self.count_items(1, span)?;
        let first = nfd(self.segments.name(run.marks[0].base()));
        let marks: Vec<Symbol> =
            run.marks.into_iter().map(|mark| self.segments.assemble(mark, Written::InWord)).collect();
        let spelling = self.segments.spell(&marks);
        let mark = match self.segments.find(&spelling) {
            Some(known) => known,
            None => self.segments.tone_run(&spelling),
        };
        self.segments.enter(mark);
        self.mentions.push((span, Mention::Segment(first, mark)));
        Some(mark)
    }
}
