//! Characters that cannot be seen, in a name that is therefore unknown.

use crate::diagnostic::{Span, Suggestion};
use crate::resolve::mistake::{Mistake, Reading};
use crate::resolve::scope::Scope;
use crate::syntax::SyntaxError;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// Whether most fonts draw nothing for it, or only a box. A grammar may still declare such a character.
fn is_unseen(c: char) -> bool {
    let is_filler =
        matches!(c, '\u{115f}' | '\u{1160}' | '\u{17b4}' | '\u{17b5}' | '\u{2800}' | '\u{3164}' | '\u{ffa0}');
    let is_selector = matches!(c, '\u{180b}'..='\u{180f}' | '\u{e0100}'..='\u{e01ef}');
    let is_placeholder = matches!(c, '\u{fffc}' | '\u{fffd}');
    let has_no_shape = matches!(
        c.general_category(),
        GeneralCategory::Format | GeneralCategory::PrivateUse | GeneralCategory::Unassigned
    );
    is_filler || is_selector || is_placeholder || has_no_shape
}

impl Scope {
    pub(super) fn explain_unseen_characters(&mut self) {
        let mut places = Vec::new();
        for found in &self.mistakes {
            let is_about_a_name = match &found.what {
                Mistake::SyntaxError(error) => matches!(error, SyntaxError::NoStatement { .. }),
                Mistake::UnknownName(_)
                | Mistake::UnknownFeature(_)
                | Mistake::Malformed(_)
                | Mistake::Misspelling(_) => true,
                _ => false,
            };
            if is_about_a_name {
                places.push(found.span);
            }
        }
        for place in places {
            let is_stray =
                |&(_, c): &(usize, char)| is_unseen(c) && !self.name_spans.contains_key(&c.to_string());
            let Some((at, c)) = self.sources.excerpt(place).char_indices().find(is_stray) else { continue };
            let span = Span { start: place.start + at, end: place.start + at + c.len_utf8(), ..place };
            self.explain_errors(span, &[span], Reading::Unseen(c), vec![Suggestion::replacing(span, "")]);
        }
    }
}
