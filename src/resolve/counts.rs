//! How often an item is repeated: `C₁`, `C₀³` and `C₁²`, or in ASCII `C^1..`, `C^0..3` and `C^1..2`.

use super::mistake::Malformed;
use super::scope::Scope;
use crate::diagnostic::Span;
use crate::limits::{self, Excess};
use crate::phonology::Pattern;
use crate::text::{subscript_digit, superscript_digit};

#[derive(Clone, Copy)]
pub struct Count {
    least: usize,
    most: Option<usize>,
    /// In bytes.
    pub length: usize,
}

impl Scope {
    /// The number at the start of `text`, and the rest. A name of the grammar's own comes before a digit.
    fn number<'a>(&self, mut text: &'a str, digit: fn(char) -> Option<usize>) -> (Option<usize>, &'a str) {
        let mut number = None;
        while let Some((c, value)) = text.chars().next().and_then(|c| Some((c, digit(c)?)))
            && (c.is_ascii()
                || self.declared_at(text).is_none_or(|(name, _)| self.is_standard(self.name_spans[name])))
        {
            number = Some(number.unwrap_or(0_usize).saturating_mul(10).saturating_add(value));
            text = &text[c.len_utf8()..];
        }
        (number, text)
    }

    pub(super) fn count_at(&self, text: &str) -> Option<Count> {
        let ascii_digit = |c: char| c.to_digit(10).map(|value| value as usize);
        let (least, (most, rest)) = match text.strip_prefix('^').filter(|_| self.declared_at(text).is_none())
        {
            Some(rest) => {
                let (least, rest) = self.number(rest, ascii_digit);
                (least?, rest.strip_prefix("..").map_or((least, rest), |rest| self.number(rest, ascii_digit)))
            }
            None => {
                let (least, rest) = self.number(text, subscript_digit);
                (least?, self.number(rest, superscript_digit))
            }
        };
        Some(Count { least, most, length: text.len() - rest.len() })
    }

    pub(super) fn repeated(
        &mut self,
        pattern: Pattern,
        Count { least, most, .. }: Count,
        span: Span,
    ) -> Option<Pattern> {
        if let Some(most) = most.filter(|&most| most < least.max(1)) {
            return self.fail(span, Malformed::Count { least, most });
        }
        let size = most.unwrap_or(least).saturating_mul(pattern.size());
        if size > limits::PATTERN_ITEMS || pattern.depth() > 3 * limits::NESTING {
            return self.fail(span, Excess::PatternItems);
        }
        self.count_items(size, span)?;
        let mut parts = vec![pattern.clone(); least];
        match most {
            Some(most) => parts.resize(most, pattern.optional()),
            None => parts.push(Pattern::Star(Box::new(pattern), span)),
        }
        Some(Pattern::joined(parts))
    }
}
