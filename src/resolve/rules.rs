//! Gathers the lines of each rule, and checks the `test` and `expect` lines.

use super::collect::{Entry, statements};
use super::mistake::{BadSyllables, Declared, Duplicate, Malformed, UnknownName};
use super::repeats::Step;
use super::scope::Scope;
use crate::diagnostic::{FileId, Span};
use crate::limits::{self, Excess};
use crate::phonology::{Body, Inventory, Misspelled, Reader, Rule, Syllables, parse};
use crate::syntax::ast::{Name, Statement};
use crate::text::{closest, nfd};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Test {
    pub input: Name,
    /// All its variants. Never empty.
    pub expected: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Isl,
    LeftOsl,
    RightOsl,
    TierIsl,
    TierOsl,
    NonLocal,
}

impl Claim {
    pub const KEYWORDS: [(&str, Claim); 6] = [
        ("isl", Claim::Isl),
        ("left-osl", Claim::LeftOsl),
        ("right-osl", Claim::RightOsl),
        ("tier-isl", Claim::TierIsl),
        ("tier-osl", Claim::TierOsl),
        ("nonlocal", Claim::NonLocal),
    ];

    /// The claim of this name. `non-local` is how the warning spells `nonlocal`, so it is taken too.
    fn named(name: &str) -> Option<Claim> {
        if name == "non-local" {
            return Some(Claim::NonLocal);
        }
        Claim::KEYWORDS.iter().find(|(keyword, _)| *keyword == name).map(|&(_, claim)| claim)
    }

    pub fn is_about_tiers(self) -> bool {
        matches!(self, Claim::TierIsl | Claim::TierOsl)
    }

    pub fn keyword(self) -> &'static str {
        Claim::KEYWORDS[self as usize].0
    }
}

#[derive(Clone, Debug)]
pub struct Expectation {
    /// A rule's name in NFD, or `syllables` for the parse; `None` for the cascade.
    pub rule: Option<String>,
    pub claim: Claim,
    pub k: Option<usize>,
    pub span: Span,
}

pub(super) fn continues_block(statement: &Statement) -> bool {
    use Statement::{Broken, Clause, Else, SearchPart};
    matches!(
        statement,
        Clause(_)
            | Else(_)
            | SearchPart { .. }
            | Broken { keyword: None | Some("else" | "inr" | "trm" | "dir" | "out" | "cnd"), .. }
    )
}

impl Scope {
    pub(super) fn rules(&mut self, entries: &[Entry], syllables: Option<&Arc<Syllables>>) -> Vec<Rule> {
        let mut steps = Vec::new();
        for block in
            entries.chunk_by(|_, next| matches!(next, Entry::Statement(next) if continues_block(next)))
        {
            let lines: Vec<&Statement> = statements(block).collect();
            let broken = lines.iter().any(|line| matches!(line, Statement::Broken { .. }));
            let (name, body) = match lines.first() {
                Some(Statement::Rule { name, modifiers, tier, .. }) => (
                    Some(name),
                    self.rewrite(name, modifiers, tier.as_ref(), &lines, broken).map(Body::Rewrite),
                ),
                Some(Statement::Search(name)) => {
                    let parts = lines.iter().filter_map(|line| match line {
                        Statement::SearchPart { keyword, part } => Some((keyword, part)),
                        _ => None,
                    });
                    (Some(name), self.search(name, &parts.collect::<Vec<_>>(), broken).map(Body::Search))
                }
                Some(Statement::Broken { keyword: Some("rule" | "search"), names }) => (names.first(), None),
                Some(Statement::Again(name)) => {
                    steps.push(Step::Again(name));
                    (None, None)
                }
                Some(Statement::Stage(name)) => {
                    steps.extend(self.claim_rule_name(name).then_some(Step::Stage(name)));
                    (None, None)
                }
                _ => (None, None),
            };
            if !matches!(lines.first(), Some(Statement::Rule { .. })) {
                self.stray_lines(&lines, broken);
            }
            if let Some(name) = name.filter(|name| self.claim_rule_name(name)) {
                let rule = body.map(|body| Rule::new(&name.text, name.span, body, &self.segments));
                steps.extend(
                    rule.map(|rule| Step::Rule(Rule { syllables: syllables.cloned(), ..rule }.into())),
                );
            }
        }
        self.in_order_of_application(steps)
    }

    fn claim_rule_name(&mut self, name: &Name) -> bool {
        match self.rule_spans.get(&nfd(&name.text)) {
            Some(&first) => self.report_duplicate(name, first, Declared::Rule),
            None if name.text == "cascade" => self.report(name.span, Duplicate::Cascade),
            None if self.rule_spans.len() == limits::RULES => {
                self.rule_spans.insert(nfd(&name.text), name.span);
                self.report(name.span, Excess::Rules);
            }
            None => return self.rule_spans.insert(nfd(&name.text), name.span).is_none(),
        }
        false
    }

    /// An imported file's tests and its claims about its own cascade are not about this grammar.
    pub(super) fn claims(
        &mut self,
        entries: &[Entry],
        inventory: &Inventory,
        syllables: Option<&Syllables>,
    ) -> (Vec<Test>, Vec<Expectation>) {
        let (mut tests, mut expectations, segments) =
            (Vec::new(), Vec::new(), std::mem::take(&mut self.segments));
        let mut reader = Reader::new(inventory, &segments);
        for statement in statements(entries) {
            match statement {
                Statement::Test { input, outputs } if input.span.file == FileId::ROOT => {
                    tests.extend(self.test(input, outputs, &mut reader, syllables))
                }
                Statement::Expect { subject, class, k }
                    if subject.span.file == FileId::ROOT || subject.text != "cascade" =>
                {
                    expectations.extend(self.expectation(subject, class, k.as_ref()));
                }
                _ => {}
            }
        }
        self.segments = reader.segments.into_owned();
        (tests, expectations)
    }

    fn test(
        &mut self,
        input: &Name,
        expected: &[Name],
        reader: &mut Reader,
        syllables: Option<&Syllables>,
    ) -> Option<Test> {
        for word in input.text.split_whitespace() {
            let word = word.trim_matches(|c| reader.inventory.copies(c, &reader.segments));
            let start = input.span.start + 1 + (word.as_ptr() as usize - input.text.as_ptr() as usize);
            match reader.word(word) {
                Err(Misspelled { offset, misspelling }) => {
                    let end = start + offset + word[offset..].chars().next().map_or(0, char::len_utf8);
                    return self.fail(Span { start: start + offset, end, ..input.span }, misspelling);
                }
                Ok(typed)
                    if syllables.is_some_and(|syllables| {
                        parse::read(syllables, &typed, reader.segments.to_mut()).is_none()
                    }) =>
                {
                    return self.fail(
                        Span { start, end: start + word.len(), ..input.span },
                        BadSyllables::LoneStress,
                    );
                }
                Ok(_) => {}
            }
        }
        Some(Test { input: input.clone(), expected: expected.to_vec() })
    }

    fn expectation(&mut self, subject: &Name, class: &Name, k: Option<&Name>) -> Option<Expectation> {
        let rule = (subject.text != "cascade").then(|| nfd(&subject.text));
        if rule.as_ref().is_some_and(|rule| {
            !self.rule_spans.contains_key(rule) && (rule != "syllables" || self.positions.is_empty())
        }) {
            let mut names: Vec<&str> =
                self.rule_spans.keys().map(String::as_str).chain(["cascade"]).collect();
            names.sort_unstable();
            let similar = closest(&subject.text, names).map(str::to_string);
            return self.fail(subject.span, UnknownName::Rule { name: subject.text.clone(), similar });
        }
        let Some(claim) = Claim::named(&class.text) else {
            return self.fail(class.span, Malformed::Verdict(class.text.clone()));
        };
        let span = subject.span.to(k.unwrap_or(class).span);
        let k = match k.map(|written| (written, written.text.parse::<usize>())) {
            None => None,
            Some((_, Ok(k))) if k > 0 && claim != Claim::NonLocal => Some(k),
            Some((written, _)) => return self.fail(written.span, Malformed::Window(written.text.clone())),
        };
        Some(Expectation { rule, claim, k, span })
    }
}
