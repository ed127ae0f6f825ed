//! Reads expressions and their elements.

use super::declarations::{check_writable, value};
use super::negation::Lookaheads;
use super::sounds::{Sound, Sounds};
use super::term::{Environment, Expression, Kind, Surroundings, Term, Test, UNBOUNDED};
use super::tokens::{ANY_SYLLABLE, Cursor, Token};
use crate::diagnostic::{Located, Span};
use crate::import::caution::Caution;
use crate::import::obstacle::{Checked, Construct, Invalid, Wanted, refuse};
use crate::limits::{self, Excess};
use crate::phonology::WORD_SPACE;
use crate::text::nfc;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The signs that an element can start with.
const OPENERS: [&str; 10] = ["(", "{", "[", "*", "!", "$", "$$", "~$", "@", ANY_SYLLABLE];

/// A class or an element, as it is written.
pub struct Definition {
    pub name: String,
    pub body: Term,
}

pub struct Elements<'a> {
    pub sounds: &'a Sounds,
    named: FxHashMap<String, Term>,
    /// All that the rules name.
    pub met: BTreeSet<Sound>,
    pub cautions: Vec<Located<Caution>>,
    depth: usize,
}

impl<'a> Elements<'a> {
    pub fn new(sounds: &'a Sounds) -> Self {
        Elements { sounds, named: FxHashMap::default(), met: BTreeSet::new(), cautions: Vec::new(), depth: 0 }
    }

    /// What follows the keyword `Class`, or else `Element`.
    pub fn definition(&mut self, cursor: &mut Cursor, is_class: bool) -> Checked<Definition> {
        let (name, span) = (cursor.name()?.to_string(), cursor.last);
        if self.named.contains_key(&name) {
            return refuse(span, Invalid::Repeated(name));
        }
        if self.named.len() >= limits::CLASSES {
            return refuse(span, Excess::Classes);
        }
        // One with a fault is known all the same, so that its uses are no further errors.
        self.named.insert(name.clone(), Term::any_sound(span));
        let mut body = self.conditioned(cursor)?;
        cursor.end()?;
        let term = match is_class {
            true if body.kind != Kind::List => {
                return refuse(body.span, Invalid::Expected(Wanted::Token("{")));
            }
            true => {
                // Lexurgy ignores the `!` of an exact text in a class.
                body = body.replaced(&mut |part| match &part.kind {
                    Kind::Sound { sound, is_exact: true } => {
                        Some(Term::leaf(Kind::Sound { sound: sound.clone(), is_exact: false }, part.span))
                    }
                    _ => None,
                });
                let opened = |member: &Term| {
                    if let Kind::Class(_) = member.kind { member.parts.clone() } else { vec![member.clone()] }
                };
                Term::new(
                    Kind::Class(name.clone()),
                    body.parts.iter().flat_map(opened).collect(),
                    span.to(body.span),
                )
            }
            false => Term::new(Kind::Element(name.clone()), vec![body.clone()], span.to(cursor.last)),
        };
        if term.depth > limits::NESTING {
            return refuse(span, Excess::NestedClasses);
        }
        self.named.insert(name.clone(), term);
        Ok(Definition { name, body })
    }

    pub fn expression(&mut self, cursor: &mut Cursor) -> Checked<Expression> {
        let (start, input) = (cursor.here(), self.conditioned(cursor)?);
        cursor.expect("=>")?;
        let (output, surroundings) = (self.sequence(cursor)?, self.surroundings(cursor)?);
        cursor.end()?;
        let span = start.to(cursor.last);
        Ok(Expression { input: within_limits(input.under(surroundings, span))?, output, span })
    }

    fn conditioned(&mut self, cursor: &mut Cursor) -> Checked<Term> {
        let (start, term) = (cursor.here(), self.sequence(cursor)?);
        within_limits(term.under(self.surroundings(cursor)?, start.to(cursor.last)))
    }

    fn surroundings(&mut self, cursor: &mut Cursor) -> Checked<Surroundings> {
        let [conditions, exceptions] = ["/", "//"]
            .map(|sign| if cursor.take(sign) { self.environments(cursor) } else { Ok(Vec::new()) });
        Ok(Surroundings { conditions: conditions?, exceptions: exceptions? })
    }

    fn environments(&mut self, cursor: &mut Cursor) -> Checked<Vec<Environment>> {
        let is_end = |(sign, depth)| depth < 0 || (depth == 0 && matches!(sign, Some("," | "//" | "=>")));
        let has_focus =
            cursor.signs().take_while(|&found| !is_end(found)).any(|found| found == (Some("_"), 0));
        if has_focus || !cursor.take("{") {
            return Ok(vec![self.environment(cursor)?]);
        }
        self.listed(cursor, Self::environment)
    }

    /// What follows a `{`.
    fn listed<T>(
        &mut self,
        cursor: &mut Cursor,
        member: fn(&mut Self, &mut Cursor) -> Checked<T>,
    ) -> Checked<Vec<T>> {
        let mut members = vec![member(self, cursor)?];
        while cursor.take(",") && cursor.sign() != Some("}") {
            members.push(member(self, cursor)?);
        }
        cursor.expect("}").map(|()| members)
    }

    fn environment(&mut self, cursor: &mut Cursor) -> Checked<Environment> {
        let mut side = |cursor: &mut Cursor| {
            if starts_element(cursor) { self.sequence(cursor) } else { Ok(Term::nothing(cursor.last)) }
        };
        let before = side(cursor)?;
        cursor.expect("_")?;
        let after = side(cursor)?;
        Ok([self.context(&before, true)?, self.context(&after, false)?])
    }

    /// Checks and rewrites what has a meaning of its own at the far end of a context.
    fn context(&mut self, term: &Term, is_before: bool) -> Checked<Term> {
        check_edges(term, is_before, true)?;
        let mut lookaheads = Lookaheads::new(is_before);
        let context = lookaheads.set_apart(term)?;
        self.cautions.extend(lookaheads.emptied.into_iter().map(|span| span.holding(Caution::EmptyCapture)));
        // Where a word does not end, it has a sound.
        Ok(context.replaced(&mut |part| {
            if part.kind == Kind::Not && part.parts[0].kind == Kind::Edge {
                Some(Term::any_sound(part.span))
            } else {
                None
            }
        }))
    }

    fn sequence(&mut self, cursor: &mut Cursor) -> Checked<Term> {
        let (start, mut parts) = (cursor.here(), vec![self.intersection(cursor)?]);
        while starts_element(cursor) {
            parts.push(self.intersection(cursor)?);
        }
        within_limits(Term::joined(Kind::Sequence, parts, start.to(cursor.last)))
    }

    pub fn intersection(&mut self, cursor: &mut Cursor) -> Checked<Term> {
        let (start, mut parts) = (cursor.here(), vec![self.suffixed(cursor)?]);
        while cursor.take("&") {
            parts.push(self.suffixed(cursor)?);
        }
        within_limits(Term::joined(Kind::Both, parts, start.to(cursor.last)))
    }

    /// With its negation, capture and repetition.
    fn suffixed(&mut self, cursor: &mut Cursor) -> Checked<Term> {
        let (start, is_negated, mut term) = (cursor.here(), cursor.take("!"), self.simple(cursor)?);
        if is_negated {
            term = Term::new(Kind::Not, vec![term], start.to(cursor.last));
        }
        loop {
            let kind = match cursor.take_touching("$") {
                true => Kind::Captured(cursor.number().map_or_else(|| cursor.expected(Wanted::Number), Ok)?),
                false => match repetition(cursor)? {
                    Some(repetition) => repetition,
                    None => return Ok(term),
                },
            };
            term = within_limits(Term::new(kind, vec![term], start.to(cursor.last)))?;
        }
    }

    fn simple(&mut self, cursor: &mut Cursor) -> Checked<Term> {
        let start = cursor.here();
        if let Some(text) = cursor.take_if(Token::text) {
            return self.text(text, cursor.take_touching("!"), start.to(cursor.last));
        }
        let kind = match cursor.take_if(|token| token.sign().filter(|sign| OPENERS.contains(sign))) {
            Some(bracket @ ("(" | "{")) => return self.bracketed(bracket, cursor),
            Some("[") => Kind::Matrix(self.tests(cursor)?),
            Some("*") => Kind::Sequence,
            Some("$$") => Kind::Sound { sound: Sound::plain(WORD_SPACE), is_exact: false },
            Some("$")
                if cursor.touches() && cursor.take_if(|token| token.text()?.strip_prefix('.')).is_some() =>
            {
                return refuse(start.to(cursor.last), Construct::Syllables);
            }
            Some("$") => {
                cursor.number().map_or(Kind::Edge, |number| Kind::Reference { number, is_exact: true })
            }
            Some("~$") => {
                let number = cursor.number().map_or_else(|| cursor.expected(Wanted::Number), Ok)?;
                Kind::Reference { number, is_exact: !self.sounds.has_floating_marks() }
            }
            Some("@") => {
                let (name, span) = (cursor.name()?, start.to(cursor.last));
                return self.named.get(name).map_or_else(
                    || refuse(span, Invalid::Undeclared(name.to_string())),
                    |term| Ok(term.at(span)),
                );
            }
            Some(ANY_SYLLABLE) => return refuse(start, Construct::Syllables),
            _ => return refuse(start, Invalid::Expected(Wanted::Element)),
        };
        Ok(Term::leaf(kind, start.to(cursor.last)))
    }

    fn bracketed(&mut self, bracket: &str, cursor: &mut Cursor) -> Checked<Term> {
        let start = cursor.last;
        if self.depth >= limits::NESTING {
            return refuse(start, Excess::NestedBrackets);
        }
        self.depth += 1;
        let term = match bracket {
            "(" => self.conditioned(cursor).and_then(|term| cursor.expect(")").map(|()| term)),
            _ => self
                .listed(cursor, Self::conditioned)
                .map(|members| Term::new(Kind::List, members, start.to(cursor.last))),
        };
        self.depth -= 1;
        within_limits(term?)
    }

    fn text(&mut self, text: &str, is_exact: bool, span: Span) -> Checked<Term> {
        if text.chars().count() > limits::PATTERN_ITEMS {
            return refuse(span, Excess::PatternItems);
        }
        let sounds = self.sounds.cut(text).or_else(|invalid| refuse(span, invalid))?;
        sounds.iter().try_for_each(|sound| check_writable(&sound.base, span))?;
        for Sound { base, .. } in &sounds {
            // Lexurgy leaves a composed letter whole if only some of its accents are diacritics, and a grammar takes those off.
            if !self.sounds.symbols.contains_key(base)
                && self.sounds.marks.iter().any(|mark| base.contains(&mark.text))
            {
                return refuse(span, Construct::MarkInsideLetter(nfc(base)));
            }
        }
        self.met.extend(sounds.iter().cloned());
        if self.met.len() > limits::SEGMENTS {
            return refuse(span, Excess::Segments);
        }
        let is_exact = is_exact && self.sounds.has_floating_marks();
        Ok(Term::joined(
            Kind::Run,
            sounds.into_iter().map(|sound| Term::leaf(Kind::Sound { sound, is_exact }, span)).collect(),
            span,
        ))
    }

    fn tests(&self, cursor: &mut Cursor) -> Checked<Vec<Test>> {
        let mut tests = Vec::new();
        while !cursor.take("]") {
            if cursor.rest.is_empty() {
                return cursor.expected(Wanted::Token("]"));
            }
            let (start, is_negated) = (cursor.here(), cursor.take("!"));
            let test = if cursor.take("$") {
                let (name, span) = (cursor.name()?, start.to(cursor.last));
                match self.sounds.value_names.get(&format!("*{name}")) {
                    _ if is_negated => return refuse(span, Construct::Negation),
                    Some(&(feature, _)) => Test::Variable(feature),
                    None => return refuse(span, Invalid::Undeclared(name.to_string())),
                }
            } else {
                let (feature, value) = value(cursor, self.sounds)?;
                if is_negated { Test::IsNot(feature, value) } else { Test::Is(feature, value) }
            };
            tests.extend((!tests.contains(&test)).then_some(test));
        }
        Ok(tests)
    }
}

fn starts_element(cursor: &Cursor) -> bool {
    !cursor.rest.is_empty() && cursor.sign().is_none_or(|sign| OPENERS.contains(&sign))
}

fn within_limits(term: Term) -> Checked<Term> {
    match term {
        _ if term.size > limits::PATTERN_ITEMS => refuse(term.span, Excess::PatternItems),
        _ if term.depth > 2 * limits::NESTING => refuse(term.span, Excess::NestedBrackets),
        _ => Ok(term),
    }
}

fn repetition(cursor: &mut Cursor) -> Checked<Option<Kind>> {
    let start = cursor.here();
    let (least, most) = match ["+", "?", "*"].into_iter().find(|sign| cursor.take_touching(sign)) {
        None => return Ok(None),
        Some("+") => (1, UNBOUNDED),
        Some("?") => (0, 1),
        _ if cursor.take_touching("(") => {
            let (least, (), most, ()) =
                (cursor.number(), cursor.expect("-")?, cursor.number(), cursor.expect(")")?);
            (least.unwrap_or(0), most.unwrap_or(UNBOUNDED))
        }
        _ if cursor.touches() && cursor.sign().is_none() => {
            cursor.number().map_or_else(|| cursor.expected(Wanted::Number), |count| Ok((count, count)))?
        }
        _ => (0, UNBOUNDED),
    };
    if most < least {
        return refuse(start.to(cursor.last), Invalid::Value(format!("{least}-{most}")));
    }
    Ok(Some(Kind::Repeated { least, most }))
}

/// `$` stands only at the far end of a context.
fn check_edges(term: &Term, is_before: bool, is_outermost: bool) -> Checked<()> {
    let far = if is_before { 0 } else { term.parts.len().saturating_sub(1) };
    match term.kind {
        Kind::Edge if !is_outermost => refuse(term.span, Invalid::InnerEdge),
        Kind::Conditioned { .. } => Ok(()),
        _ => term.parts.iter().enumerate().try_for_each(|(place, part)| {
            check_edges(part, is_before, is_outermost && (term.kind != Kind::Sequence || place == far))
        }),
    }
}
