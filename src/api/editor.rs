//! A grammar as it is being typed: messages, verdicts, hover, definitions and completion.
//!
//! ```
//! use phonc::Settings;
//! use phonc::editor::{Document, Position};
//!
//! let (text, settings) = ("symbols a b\nrule r: a -> b / _ #", Settings::default());
//! let document = Document::parse("g.phon", text, |path| std::fs::read(path), &settings);
//! assert_eq!(document.hover(Position::new(1, 8)).unwrap().text, "symbol a, without features");
//! assert_eq!(document.analysed(&settings)?.verdicts()[0].text, "2-ISL, right 2-OSL");
//! # Ok::<(), phonc::Error>(())
//! ```

use super::error::unless_cancelled;
use super::report::judgement;
use super::{Error, Judgement};
use crate::compiler::Grammar;
use crate::diagnostic::{FileId, Located, Severity, Span};
use crate::evidence::{self, Domain};
use crate::fst::Budget;
use crate::lint::{self, Space};
use crate::lookup::{self, Meaning};
use crate::phonology::RuleId;
use crate::render::diagnostic::{Diagnostic, Remedy, cap_errors};
use crate::render::{Voice, effects, hover, verdicts};
use crate::resolve::mistake::Mistake;
use crate::resolve::{Resolved, resolve};
use crate::settings::Settings;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

pub use crate::lookup::{Completion, CompletionKind};

/// A grammar as far as it can be understood, which may have errors. Clones are cheap.
#[derive(Clone)]
pub struct Document {
    resolved: Arc<Resolved>,
    mistakes: Arc<[Located<Mistake>]>,
    annotations: Arc<[Annotation]>,
    /// Once it is previewed or analysed: its compiled rules, and the verdict on each in a few words.
    grammar: Option<Arc<Grammar>>,
    verdicts: Arc<[Option<String>]>,
    /// Once it is analysed: on the parse into syllables, each rule and the cascade.
    judgements: Arc<[Judgement]>,
}

/// A place between two characters, counted as the language server protocol and JavaScript do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[non_exhaustive]
pub struct Position {
    /// From 0.
    pub line: u32,
    /// From 0, in UTF-16 code units.
    pub character: u32,
}

/// A stretch of the document or of a file that it imports.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Location {
    /// `None` for the document itself.
    pub file: Option<String>,
    /// The stretch.
    pub range: Range<Position>,
}

/// A message to underline. One about an import stands where that is named.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Annotation {
    /// What to underline.
    pub range: Range<Position>,
    /// `None` for a remark that a limit left something unchecked.
    pub severity: Option<Severity>,
    /// As in a [`Message`](crate::Message); `None` for such a remark.
    pub code: Option<&'static str>,
    /// The message with its notes and help.
    pub text: String,
    /// Other places that bear on it, each with a label.
    pub related: Vec<(Location, String)>,
    /// Edits that answer it, each alone. Those that the help names come before an `expect` line.
    pub fixes: Vec<QuickFix>,
}

/// A [`Fix`](crate::Fix), placed as an editor counts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct QuickFix {
    /// What to show in a menu.
    pub title: String,
    /// What it replaces.
    pub range: Range<Position>,
    /// What to write there.
    pub text: String,
    /// Whether the grammar is proved to stay equivalent.
    pub keeps_outputs: bool,
}

/// Some text about a stretch of the document.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Caption {
    /// The stretch.
    pub range: Range<Position>,
    /// What to show.
    pub text: String,
}

impl Position {
    /// A character beyond the end of its line stands for that end.
    pub fn new(line: u32, character: u32) -> Position {
        Position { line, character }
    }
}

impl Document {
    /// Reads the text and its imports, which is quick. `read` is as for [`Grammar::load`](crate::Grammar::load).
    pub fn parse(
        path: &str,
        text: &str,
        read: impl Fn(&Path) -> io::Result<Vec<u8>>,
        settings: &Settings,
    ) -> Document {
        let (resolved, mistakes) = resolve(path, text.as_bytes(), &read);
        let mut found = mistakes.iter().map(|found| Voice(settings).mistake(found)).collect();
        cap_errors(&mut found);
        let bare = Document {
            resolved: resolved.into(),
            mistakes: mistakes.into(),
            annotations: [].into(),
            verdicts: [].into(),
            judgements: [].into(),
            grammar: None,
        };
        Document { annotations: found.into_iter().map(|found| bare.annotation(found)).collect(), ..bare }
    }

    /// Whether reading it found an error. There is then nothing to analyse.
    pub fn has_errors(&self) -> bool {
        self.mistakes.iter().any(|found| found.what.is_error())
    }

    /// The same document with its verdicts, its failed tests and the warnings that need machines. This
    /// can be slow, and fails only if it is cancelled.
    pub fn analysed(&self, settings: &Settings) -> Result<Document, Error> {
        let (voice, grammar) = (Voice(settings), self.lowered(settings));
        let checked = lint::check(&grammar, Space::Inventory, settings);
        let failures = lint::failed_tests(&grammar, || !grammar.has_errors() && !settings.is_cancelled());
        let found = voice
            .messages(&grammar, &checked)
            .into_iter()
            .chain(voice.failed_tests(failures, &grammar.rule_names()));
        let remarks = checked
            .unchecked
            .iter()
            .map(|skipped| self.remark(skipped.span, voice.unchecked(skipped), Vec::new()));
        let annotations = found.map(|found| self.annotation(found)).chain(remarks).collect();
        let judgements = checked.all_judgements().into_iter().map(judgement).collect();
        let verdicts = checked.rules.iter().map(|judgement| Some(verdicts::summary(judgement))).collect();
        unless_cancelled(
            settings,
            Ok(Document {
                annotations,
                verdicts,
                judgements,
                grammar: Some(grammar.clone()),
                ..self.clone()
            }),
        )
    }

    /// A quick first answer after an edit to a long grammar: the messages and verdicts of the few rules that differ
    /// from those of an `earlier` state. Of the other verdicts it has those whose machines are unchanged, and the first
    /// hundred besides. Pass it on to [`Document::analysed`] for the rest. `None` if that would take no longer.
    pub fn previewed(&self, earlier: &Document, settings: &Settings) -> Result<Option<Document>, Error> {
        const LONG_GRAMMAR: usize = 30;
        const FEW_RULES: usize = 8;
        const OTHER_RULES: usize = 100;
        let Some(before) = earlier.grammar.as_ref().filter(|_| self.resolved.rules.len() > LONG_GRAMMAR)
        else {
            return Ok(None);
        };
        let known: FxHashSet<&str> = earlier.rule_texts().collect();
        let is_edited: Vec<bool> = self.rule_texts().map(|text| !known.contains(text)).collect();
        let edited: Vec<RuleId> =
            RuleId::along(&is_edited).filter(|(_, is_edited)| **is_edited).map(|(id, _)| id).collect();
        let grammar = (edited.len() <= FEW_RULES).then(|| self.lowered(settings));
        let Some(grammar) = grammar.filter(|grammar| !grammar.has_errors() && grammar.stopped.is_none())
        else {
            return Ok(None);
        };
        // A tier is named by features and classes, which may have changed while the machine has not.
        let judged = before
            .cascade
            .stages
            .iter()
            .zip(&*earlier.verdicts)
            .filter(|_| self.preamble() == earlier.preamble());
        let known: FxHashMap<u64, &String> = judged
            .filter_map(|(stage, verdict)| Some((stage.mechanism.fingerprint()?, verdict.as_ref()?)))
            .collect();
        let taken_over = grammar
            .cascade
            .stages
            .iter()
            .map(|stage| Some(known.get(&stage.mechanism.fingerprint()?)?.to_string()));
        let mut verdicts: Vec<Option<String>> = taken_over.collect();
        let others: Vec<RuleId> = RuleId::all(verdicts.len())
            .filter(|id| verdicts[id.index()].is_none() && !is_edited[id.index()])
            .take(OTHER_RULES)
            .collect();
        let (checked, judged) = lint::preview(&grammar, &edited, &others, settings);
        judged.iter().for_each(|(id, judgement)| verdicts[id.index()] = Some(verdicts::summary(judgement)));
        let annotations = Voice(settings)
            .messages(&grammar, &checked)
            .into_iter()
            .map(|found| self.annotation(found))
            .collect();
        unless_cancelled(
            settings,
            Ok(Some(Document {
                annotations,
                verdicts: verdicts.into(),
                grammar: Some(grammar),
                ..self.clone()
            })),
        )
    }

    /// The errors and warnings that are known so far.
    pub fn annotations(&self) -> &[Annotation] {
        &self.annotations
    }

    /// Each rule's verdict in a few words, at its name, and that of the parse at `syllables`. Empty until the document is previewed or analysed.
    pub fn verdicts(&self) -> Vec<Caption> {
        let parse = self.parse_span().zip(self.parse_judgement().map(Judgement::to_string));
        let all = parse.into_iter().chain(self.judged().map(|(_, span, text)| (span, text.to_string())));
        all.filter(|(span, _)| span.file == FileId::ROOT)
            .map(|(span, text)| Caption { range: self.range(span), text })
            .collect()
    }

    /// The verdicts in full, on the parse, each rule and the cascade, with the place of each that is written in the
    /// document. Empty until it is analysed.
    pub fn judgements(&self) -> impl Iterator<Item = (&Judgement, Option<Range<Position>>)> {
        let rules = self.resolved.rules.iter().map(|rule| rule.repeats.is_none().then_some(rule.name_span));
        let judged_rules =
            self.judgements.len().saturating_sub(usize::from(self.parse_judgement().is_some()) + 1);
        let spans =
            self.parse_judgement().map(|_| self.parse_span()).into_iter().chain(rules.take(judged_rules));
        let place = |span: Option<Span>| Some(self.range(span.filter(|span| span.file == FileId::ROOT)?));
        self.judgements.iter().zip(spans.chain([None]).map(place))
    }

    /// What the name, class or rule at this place stands for.
    pub fn hover(&self, position: Position) -> Option<Caption> {
        let (offset, Resolved { sources, scope, .. }) = (self.offset(position), &*self.resolved);
        let (span, text) =
            match (lookup::name_at(&self.resolved, offset), lookup::class_at(&self.resolved, offset)) {
                (
                    Some((_, feature @ (Meaning::Feature(_) | Meaning::Group { .. }))),
                    Some((span, members)),
                ) => (
                    span,
                    hover::feature_in_class(&feature, sources.excerpt(span), &members, &scope.segments),
                ),
                (Some((span, meaning)), _) => (span, hover::meaning(&meaning, &scope.segments)),
                (None, class) => {
                    lookup::at(offset, self.judged().map(|(id, span, verdict)| (span, (id, verdict))))
                        .map(|(span, (id, verdict))| (span, self.portrait(id, verdict)))
                        .or(class.map(|(span, members)| (span, hover::members(&members, &scope.segments))))?
                }
            };
        Some(Caption { range: self.range(span), text })
    }

    /// Where the name at this place is declared. `None` for the standard library, which has no files.
    pub fn definition(&self, position: Position) -> Option<Location> {
        self.location(lookup::declaration_at(&self.resolved, self.offset(position))?)
    }

    /// What can be typed at this place, and the stretch that any of it replaces.
    pub fn completions(&self, position: Position) -> (Range<Position>, Vec<Completion>) {
        let (typed, offered) = lookup::completions(&self.resolved, self.offset(position));
        (self.range(typed), offered)
    }

    fn parse_judgement(&self) -> Option<&Judgement> {
        self.judgements.first().filter(|first| first.domain == Some(Domain::Parse))
    }

    fn parse_span(&self) -> Option<Span> {
        self.resolved.syllables.as_ref().map(|syllables| syllables.span)
    }

    fn lowered(&self, settings: &Settings) -> Arc<Grammar> {
        let lowered =
            || Grammar::lowered(Resolved::clone(&self.resolved), self.mistakes.to_vec(), settings).into();
        self.grammar.clone().filter(|grammar| grammar.stopped.is_none()).unwrap_or_else(lowered)
    }

    /// The text from each rule's name to the next one's, or to the end of its file.
    fn rule_texts(&self) -> impl Iterator<Item = &str> {
        let Resolved { rules, sources, .. } = &*self.resolved;
        rules.iter().enumerate().map(|(place, rule)| {
            let (span, text) = (rule.name_span, sources.text(rule.name_span.file));
            let own = rules[..=place].iter().rposition(|own| own.name_span == span && own.repeats.is_none());
            let next = rules[own.unwrap_or(place) + 1..]
                .iter()
                .find(|next| next.repeats.is_none())
                .map(|next| next.name_span)
                .filter(|next| next.file == span.file && next.start > span.start);
            &text[span.start..next.map_or(text.len(), |next| next.start)]
        })
    }

    /// The text before the first rule.
    fn preamble(&self) -> Option<&str> {
        let first = self.resolved.rules.first()?.name_span;
        Some(&self.resolved.sources.text(first.file)[..first.start])
    }

    fn judged(&self) -> impl Iterator<Item = (RuleId, Span, &str)> {
        RuleId::along(&self.resolved.rules)
            .zip(&*self.verdicts)
            .filter(|((_, rule), _)| rule.repeats.is_none())
            .filter_map(|((id, rule), verdict)| Some((id, rule.name_span, verdict.as_deref()?)))
    }

    /// A rule's verdict, and what it does to each segment. Someone is waiting, so a large rule gets the verdict alone.
    fn portrait(&self, id: RuleId, verdict: &str) -> String {
        const STATES: usize = 5_000;
        let effects =
            self.grammar.as_ref().map(|grammar| evidence::effects(grammar, id, Budget::of_states(STATES)));
        [vec![verdict.to_string()], effects::lines(&effects.unwrap_or_default())].concat().join("\n")
    }

    fn annotation(&self, diagnostic: Diagnostic) -> Annotation {
        let fixes = diagnostic.remedies(&self.resolved.sources);
        let Diagnostic { code, message, span, related, notes, help, .. } = diagnostic;
        let text = [message].into_iter().chain(notes).chain(help).collect::<Vec<_>>().join("\n");
        let fix = |Remedy { title, span, text, keeps_outputs }| QuickFix {
            title,
            range: self.range(span),
            text,
            keeps_outputs,
        };
        Annotation {
            fixes: fixes.into_iter().map(fix).collect(),
            severity: Some(code.severity()),
            code: Some(code.name()),
            ..self.remark(span, text, related)
        }
    }

    fn remark(&self, span: Span, mut text: String, mut related: Vec<(Span, String)>) -> Annotation {
        let sources = &self.resolved.sources;
        if span.file != FileId::ROOT {
            related.insert(0, (span, hover::HERE.to_string()));
            text = format!("{}: {text}", sources.place(span));
        }
        let related =
            related.into_iter().filter_map(|(span, label)| Some((self.location(span)?, label))).collect();
        Annotation {
            range: self.range(sources.in_root(span)),
            severity: None,
            code: None,
            text,
            related,
            fixes: Vec::new(),
        }
    }

    fn location(&self, span: Span) -> Option<Location> {
        let file =
            (span.file != FileId::ROOT).then(|| self.resolved.sources.file_name(span.file).to_string());
        (!self.resolved.scope.is_standard(span)).then(|| Location { file, range: self.range(span) })
    }

    fn range(&self, span: Span) -> Range<Position> {
        let [start, end] = [span.start, span.end].map(|offset| {
            let (line, units) = self.resolved.sources.utf16_position(span.file, offset);
            Position::new(line as u32, units as u32)
        });
        start..end
    }

    fn offset(&self, Position { line, character }: Position) -> usize {
        self.resolved.sources.utf16_offset(FileId::ROOT, line as usize, character as usize)
    }
}

impl fmt::Debug for Document {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Document").field("annotations", &self.annotations).finish_non_exhaustive()
    }
}
