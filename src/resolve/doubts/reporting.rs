//! Turns a doubt into a warning, or into the help of an error.

use crate::diagnostic::{Code, Span, Suggestion};
use crate::limits;
use crate::resolve::mistake::{Doubt, Explained, Mistake, Reading};
use crate::resolve::scope::Scope;
use crate::text::shortened;

impl Scope {
    /// Whether so many have been reported that no more are looked for.
    pub(super) fn has_enough_doubts(&self) -> bool {
        self.doubted.len() >= limits::ERRORS
    }

    /// Warns that `meant` should probably stand in the place of `span`.
    pub(in crate::resolve) fn doubt(&mut self, span: Span, meant: String, reading: Reading) {
        self.doubt_with(span, reading, vec![Suggestion::replacing(span, meant)]);
    }

    pub(in crate::resolve) fn doubt_with(
        &mut self,
        span: Span,
        reading: Reading,
        suggestions: Vec<Suggestion>,
    ) {
        // The letters of a remark are no segments, so its own warning is all that is said of them.
        let is_prose = self.is_in_remark(span) && !matches!(reading, Reading::Remark { .. });
        if !is_prose && !self.has_enough_doubts() && !self.is_standard(span) && self.doubted.insert(span) {
            self.report(span, self.doubt_at(span, reading, suggestions));
        }
    }

    fn doubt_at(&self, span: Span, reading: Reading, suggestions: Vec<Suggestion>) -> Doubt {
        let meant = suggestions.first().map(|likeliest| likeliest.shown.clone()).unwrap_or_default();
        Doubt { written: shortened(self.sources.excerpt(span)), meant, reading, suggestions }
    }

    pub(super) fn has_error_at(&self, span: Span) -> bool {
        self.mistakes.iter().any(|found| found.what.is_error() && found.span.overlaps(span))
    }

    /// Gives the first error at one of the `places` the help of a doubt about `span`. The other errors there
    /// have the same cause, and are dropped.
    pub(super) fn explain_errors(
        &mut self,
        span: Span,
        places: &[Span],
        reading: Reading,
        suggestions: Vec<Suggestion>,
    ) {
        let mut doubt = Some(self.doubt_at(span, reading, suggestions));
        self.doubted.insert(span);
        // Where the list of errors is full, its length is the sign that there are more.
        let is_full = self.mistakes.len() > limits::ERRORS + self.warnings;
        self.mistakes.retain_mut(|found| {
            let is_open = found.what.is_error()
                && found.what.code() != Code::Limit
                && !matches!(found.what, Mistake::Explained(_));
            if !is_open || !places.iter().any(|place| place.overlaps(found.span)) {
                return true;
            }
            let Some(doubt) = doubt.take() else { return is_full };
            found.what = Mistake::Explained(Box::new(Explained { error: found.what.clone(), doubt }));
            true
        });
    }
}
