//! Subscripts and numbers that name segments, as in `Vᵢ`, `C₁ _ C₂` and `-> 2 1`. phonc has captures for that.

use super::clause_items::{ClauseItem, Role, items_of};
use crate::diagnostic::{Patch, Span, Suggestion};
use crate::resolve::mistake::Reading;
use crate::resolve::scope::Scope;
use crate::syntax::ast::Clause;
use crate::text::{is_modifier, nfd, subscript_digit, superscript_digit};

const SUBSCRIPT_LETTERS: &str = "ᵢⱼₖₗₘₙₐₑₒₓₕₚₛₜᵣᵤᵥᵦᵧ";

/// An item with its index.
struct Indexed {
    host: Span,
    index: Span,
    /// The index as a letter, or as a plain digit however it was typed.
    label: char,
    role: Role,
    is_outermost: bool,
    /// Whether a diacritic follows the index, as in `V₁ː`.
    has_marks: bool,
}

/// A number that stands alone in an output.
struct Term {
    span: Span,
    number: usize,
}

fn label_of(c: char) -> Option<char> {
    match subscript_digit(c) {
        Some(digit) => char::from_digit(digit as u32, 10),
        None => Some(c).filter(|&c| c.is_ascii_digit() || SUBSCRIPT_LETTERS.contains(c)),
    }
}

impl Scope {
    pub(super) fn doubt_indices(&mut self, clause: &Clause) {
        if !self.sources.excerpt(clause.span).contains(|c| label_of(c).is_some()) {
            return;
        }
        let mut items = items_of(clause);
        items.retain(|item| !self.is_in_remark(item.item.span));
        // Numbers that name the target's segments stand in the output alone. Anywhere else they are tones.
        let is_tone = |item: &ClauseItem| {
            let is_number = item.plain_name().is_some_and(|name| self.is_tone_number(&name.text));
            is_number && item.role != Role::Output && item.after.is_none()
        };
        if items.iter().any(is_tone) {
            return;
        }
        let indexed: Vec<Indexed> = items.iter().flat_map(|item| self.indices_in(item)).collect();
        let terms: Vec<Term> = items.iter().flat_map(|item| self.terms_in(item)).collect();
        // Each index is compared with all the others, and no textbook has so many.
        const MOST_INDICES: usize = 30;
        if indexed.len() + terms.len() > MOST_INDICES {
            return;
        }

        // A diacritic after an index has an error of its own, which starts where the index ends.
        let with_marks =
            |found: &Indexed| Span { end: found.index.end + usize::from(found.has_marks), ..found.index };
        let mut places: Vec<Span> = indexed.iter().map(with_marks).collect();
        places.extend(terms.iter().map(|term| term.span));
        let has_error = places.iter().any(|&place| self.has_error_at(place));
        if terms.is_empty() && !self.are_indices(&indexed, has_error) {
            return;
        }
        let patches = if indexed.is_empty() {
            self.captures_for_terms(clause, &terms)
        } else {
            self.captures_for(&indexed, &terms)
        };
        let suggestion = patches.and_then(|patches| self.suggesting(clause, patches));
        if has_error && !terms.is_empty() {
            self.explain_errors(
                clause.output.span,
                &places,
                Reading::NumberedTerms,
                Vec::from_iter(suggestion),
            );
        } else if has_error {
            self.explain_errors(
                clause.span,
                &places,
                Reading::Indices { as_counts: None },
                Vec::from_iter(suggestion),
            );
        } else if let Some(suggestion) = suggestion {
            let counts = indexed.iter().map(|found| found.index.replaced_by(format!("^{}..", found.label)));
            let Some(counts) = self.suggesting(clause, counts.collect()) else { return };
            let reading = Reading::Indices { as_counts: Some(counts.shown.clone()) };
            self.doubt_with(indexed[0].host.to(indexed[0].index), reading, vec![suggestion, counts]);
        }
    }

    /// The patches, shown by the clause that they make.
    pub(super) fn suggesting(&self, clause: &Clause, patches: Vec<Patch>) -> Option<Suggestion> {
        Some(Suggestion { shown: self.sources.patched(clause.span, &patches)?, patches })
    }

    fn indices_in(&self, item: &ClauseItem) -> Vec<Indexed> {
        let Some(name) = item.plain_name() else { return Vec::new() };
        let text = self.sources.excerpt(name.span);
        if text.contains('^') || self.name_spans.contains_key(&nfd(text)) {
            return Vec::new();
        }
        let span =
            |start, end| Span { start: name.span.start + start, end: name.span.start + end, ..name.span };
        let is_number = |c: char| label_of(c).is_some() || superscript_digit(c).is_some();
        let mut found = Vec::new();
        for (at, c) in text.char_indices() {
            let Some(label) = label_of(c) else { continue };
            let end = at + c.len_utf8();
            // `C₁²` and `C₁₂` are counts.
            if label == '0' || text[..at].ends_with(is_number) || text[end..].starts_with(is_number) {
                continue;
            }
            let host = if at == 0 {
                item.after
            } else {
                self.start_of_last_name(&text[..at]).map(|start| span(start, at))
            };
            let Some(host) = host else { continue };
            let index = span(at, end);
            let is_declared =
                |text: &str| self.name_spans.get(&nfd(text)).is_some_and(|&own| !self.is_standard(own));
            let is_own_mark = self.library.hidden_marks.contains(&c.to_string());
            if is_own_mark
                || [host.to(index), index].iter().any(|&part| is_declared(self.sources.excerpt(part)))
            {
                continue;
            }
            let has_marks = text[end..].starts_with(|c| is_modifier(self.segments.script.usual(c)));
            found.push(Indexed {
                host,
                index,
                label,
                role: item.role,
                is_outermost: item.is_outermost,
                has_marks,
            });
        }
        found
    }

    /// Where the longest declared name starts that ends the text, but for its diacritics.
    fn start_of_last_name(&self, text: &str) -> Option<usize> {
        let letters = text.trim_end_matches(is_modifier);
        letters.char_indices().map(|(at, _)| at).find(|&at| {
            self.declared_at(&nfd(&letters[at..]))
                .is_some_and(|(_, length)| length == nfd(&letters[at..]).len())
        })
    }

    fn terms_in(&self, item: &ClauseItem) -> Vec<Term> {
        let Some(name) = item.plain_name() else { return Vec::new() };
        let is_number = name.text.chars().all(|c| ('1'..='9').contains(&c));
        if item.role != Role::Output || item.after.is_some() || !is_number || !self.has_error_at(name.span) {
            return Vec::new();
        }
        let term = |(at, digit): (usize, u8)| Term {
            span: Span { start: name.span.start + at, end: name.span.start + at + 1, ..name.span },
            number: usize::from(digit - b'0'),
        };
        name.text.bytes().enumerate().map(term).collect()
    }

    fn are_same(&self, one: &Indexed, other: &Indexed) -> bool {
        one.label == other.label && self.sources.excerpt(one.host) == self.sources.excerpt(other.host)
    }

    /// `V C₁ V C₁ _` is SPE's, and counts. The numbers are indices if they go on from 1 to 2, or if one is
    /// repeated where a count would be an error, would have no effect, or would count vowels.
    fn are_indices(&self, indexed: &[Indexed], has_error: bool) -> bool {
        let has_label = |label| indexed.iter().any(|found| found.label == label);
        let is_odd_repeat = |found: &Indexed| {
            let same: Vec<&Indexed> = indexed.iter().filter(|other| self.are_same(found, other)).collect();
            let has_no_effect = found.label == '1' && same.iter().all(|other| other.is_outermost);
            same.len() > 1 && (has_error || has_no_effect || self.sources.excerpt(found.host) == "V")
        };
        let is_letter = |found: &Indexed| has_error && !found.label.is_ascii_digit();
        (has_label('1') && has_label('2'))
            || indexed.iter().any(|found| is_letter(found) || is_odd_repeat(found))
    }

    /// An index that is used again becomes a capture, and any other is dropped. `None` if the output has
    /// one that stands nowhere else.
    fn captures_for(&self, indexed: &[Indexed], terms: &[Term]) -> Option<Vec<Patch>> {
        // `V₁ V₂ -> V₁ː` changes its first segment in place, and needs no capture.
        let is_changed_in_place = |found: &Indexed| {
            found.role == Role::Output
                && found.has_marks
                && indexed[0].role == Role::Target
                && self.are_same(found, &indexed[0])
        };
        let is_term_for = |term: &Term, found: &Indexed| found.label.to_digit(10) == Some(term.number as u32);
        let is_used_again = |found: &Indexed| {
            let uses =
                indexed.iter().filter(|other| self.are_same(found, other) && !is_changed_in_place(other));
            uses.count() > 1 || terms.iter().any(|term| is_term_for(term, found))
        };
        let mut captured: Vec<&Indexed> = Vec::new();
        for found in indexed.iter().filter(|found| found.role != Role::Output && is_used_again(found)) {
            if !captured.iter().any(|known| self.are_same(known, found)) {
                captured.push(found);
            }
        }
        let number_of =
            |found: &Indexed| Some(captured.iter().position(|known| self.are_same(known, found))? + 1);

        let mut patches = Vec::new();
        for found in indexed {
            patches.push(match (found.role, number_of(found)) {
                _ if is_changed_in_place(found) => found.index.replaced_by(""),
                _ if found.has_marks => return None,
                (Role::Output, number) => self.reference(found.host.to(found.index), number?),
                (_, Some(number)) => self.capture(found.index, number),
                (_, None) => found.index.replaced_by(""),
            });
        }
        for term in terms {
            patches.push(
                self.reference(term.span, captured.iter().position(|found| is_term_for(term, found))? + 1),
            );
        }
        Some(patches)
    }

    /// The numbers count the items of the target. `None` unless each that is named is a single segment.
    fn captures_for_terms(&self, clause: &Clause, terms: &[Term]) -> Option<Vec<Patch>> {
        // Cutting the target again needs a copy of the scope, which only the first errors get.
        const MOST_COPIES: usize = 20;
        if self.doubted.len() > MOST_COPIES {
            return None;
        }
        let parts = self.clone().parts(&clause.target.items)?;
        if terms.iter().any(|term| term.number > parts.len()) {
            return None;
        }
        let mut patches: Vec<Patch> =
            terms.iter().map(|term| self.reference(term.span, term.number)).collect();
        for (number, part) in (1..).zip(&parts) {
            let atom = part.pattern.as_atom(part.span)?;
            if terms.iter().any(|term| term.number == number) && atom.capture.is_none() {
                patches.push(self.capture(part.span.after(), number));
            }
        }
        Some(patches)
    }

    fn capture(&self, span: Span, number: usize) -> Patch {
        let is_followed = self.sources.text(span.file)[span.end..].starts_with(char::is_alphanumeric);
        span.replaced_by(format!("${number}{}", if is_followed { " " } else { "" }))
    }

    /// Written tight after an item, it would be a capture.
    fn reference(&self, span: Span, number: usize) -> Patch {
        let is_apart = self.sources.text(span.file)[..span.start].ends_with(char::is_whitespace);
        span.replaced_by(format!("{}${number}", if is_apart { "" } else { " " }))
    }
}
