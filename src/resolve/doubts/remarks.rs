//! Remarks in prose, such as `(right to left)` and `(in nouns)`. Their letters are often segments.

use crate::diagnostic::{Code, Span, Suggestion};
use crate::limits;
use crate::phonology::{Mode, Modifier};
use crate::resolve::collect::{Entry, statements};
use crate::resolve::mistake::{Malformed, Mistake, Reading};
use crate::resolve::scope::{Remark, Scope};
use crate::syntax::ast::Statement;
use crate::syntax::{Outline, Phrase, PhraseKind, outlines};
use crate::text::{closest, nfd};
use std::collections::BTreeSet;

/// Stands for `ltr` or `rtl`, whichever suits the rule's contexts.
const ITERATIVE: &str = "iterative";

/// Words that say how a rule applies, each with the modifier that does. A hyphen stands for any ending.
const CUES: [(&str, &str); 9] = [
    ("optional- opt variabl- facultati-", "optional"),
    ("rtl leftward- regressive-", "rtl"),
    ("ltr rightward- progressive-", "ltr"),
    ("iterat- iter repeat- recursive- propagat- reappl-", ITERATIVE),
    ("simultaneous- noniterative-", "simultaneous"),
    ("persistent- anywhere", "persistent"),
    ("disjunctive-", "disjunctive"),
    ("phrasal- postlexical- sandhi across", "phrasal"),
    ("nearest", "nearest"),
];

/// After one of these, a cue may mean its opposite.
const NEGATIONS: [&str; 6] = ["not", "non", "no", "never", "except", "unless"];

/// English words by which prose is known where segments could stand.
const PROSE: &str = "only except when where before after between within with from the for and not \
    nouns noun verbs verb stems stem roots root suffix suffixes prefix prefixes word words speech mirror \
    lexical cyclic obligatory final finally initial initially stressed unstressed syllable syllables";
const PREPOSITIONS: [&str; 6] = ["in", "if", "of", "to", "at", "on"];
const ABBREVIATIONS: [&str; 3] = ["pl", "sg", "cf"];

/// Only the outermost pair is taken off, since `([+voice])` holds a pattern.
fn without_brackets(text: &str) -> &str {
    text.strip_prefix(['(', '[', '{']).and_then(|rest| rest.strip_suffix([')', ']', '}'])).unwrap_or(text)
}

fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

fn cue_of(word: &str) -> Option<&'static str> {
    let fits = |cue: &str| cue.strip_suffix('-').map_or(cue == word, |stem| word.starts_with(stem));
    CUES.iter().find(|(cues, _)| cues.split(' ').any(fits)).map(|(_, keyword)| *keyword)
}

/// The modifiers that a remark asks for.
fn modifiers_in(text: &str) -> Vec<&'static str> {
    let lowered = text.to_lowercase().replace("non-iter", "noniter").replace("post-lex", "postlex");
    if words_of(&lowered).any(|word| NEGATIONS.contains(&word)) {
        return Vec::new();
    }
    let mut keywords: Vec<&str> = words_of(&lowered).filter_map(cue_of).collect();
    // `L` and `R` are sides only as capitals, since `(l r)` is two segments.
    let side_of = |word: &str| match word {
        _ if word == "L" || word.eq_ignore_ascii_case("left") => "L",
        _ if word == "R" || word.eq_ignore_ascii_case("right") => "R",
        "LR" => "LR",
        "RL" => "RL",
        _ => "",
    };
    match words_of(text).map(side_of).collect::<String>().as_str() {
        "LR" => keywords.push("ltr"),
        "RL" => keywords.push("rtl"),
        "L" if lowered.contains("from") => keywords.push("ltr"),
        "R" if lowered.contains("from") => keywords.push("rtl"),
        _ => {}
    }
    keywords
}

fn is_mode(keyword: &str) -> bool {
    Mode::ALL.iter().any(|mode| mode.keyword() == keyword)
}

fn keywords() -> impl Iterator<Item = &'static str> {
    Mode::ALL.map(Mode::keyword).into_iter().chain(Modifier::ALL.map(Modifier::keyword))
}

impl Scope {
    /// Finds the remarks before the rules are checked, so that their letters raise no other doubts.
    pub(in crate::resolve) fn find_remarks(&mut self, entries: &[Entry]) {
        // Reading has stopped at a limit, and what lies beyond it must not be read here either.
        if self.mistakes.len() > limits::ERRORS
            || self.mistakes.iter().any(|found| found.what.code() == Code::Limit)
        {
            return;
        }
        let file_of_rule = |statement: &Statement| match statement {
            Statement::Rule { name, .. } => Some(name.span.file),
            Statement::Broken { keyword: Some("rule"), names } => Some(names.first()?.span.file),
            _ => None,
        };
        let sources = self.sources.clone();
        for file in statements(entries).filter_map(file_of_rule).collect::<BTreeSet<_>>() {
            for outline in outlines(sources.text(file), file) {
                self.add_remarks_of(&outline);
            }
        }
        self.remarks.sort_by_key(|remark| remark.span);
    }

    pub fn is_in_remark(&self, span: Span) -> bool {
        let earlier = self.remarks.partition_point(|remark| remark.span.before() <= span.before());
        self.remarks[..earlier]
            .last()
            .is_some_and(|remark| remark.may_be_segments && remark.span.contains(span))
    }

    fn add_remarks_of(&mut self, outline: &Outline) {
        let room = limits::ERRORS.saturating_sub(self.remarks.len());
        let mut prose: Vec<Phrase> =
            outline.phrases.iter().filter_map(|phrase| self.prose_in(phrase)).take(room).collect();
        // Unknown words in the heading are a remark if they say how the rule applies: `rule r right to left:`.
        if let Some(span) = self.unknown_modifiers(outline)
            && room > 0
            && !modifiers_in(self.sources.excerpt(span)).is_empty()
        {
            let line_end = self.sources.rest_of_line(outline.heading).after();
            prose.push(Phrase { span, kind: PhraseKind::InHeading, line_end });
        }
        for phrase in &prose {
            let text = without_brackets(self.sources.excerpt(phrase.span)).trim();
            let removal = self.sources.with_space_before(phrase.span).replaced_by("");
            let shown = format!("// {}", text.split_whitespace().collect::<Vec<_>>().join(" "));
            let comment = Suggestion {
                patches: vec![removal, phrase.line_end.replaced_by(format!(" {shown}"))],
                shown,
            };
            let choices = modifier_choices(&modifiers_in(text), outline, &prose);
            let headings =
                choices.iter().filter_map(|choice| self.heading_with(choice, outline, phrase.span)).collect();
            let may_be_segments =
                matches!(phrase.kind, PhraseKind::Outermost | PhraseKind::Inner | PhraseKind::Tail);
            self.remarks.push(Remark { span: phrase.span, may_be_segments, headings, comment });
        }
    }

    /// From the first word of the heading that is no modifier to the last such.
    fn unknown_modifiers(&self, outline: &Outline) -> Option<Span> {
        let is_unknown = |span: &&Span| keywords().all(|keyword| keyword != self.sources.excerpt(**span));
        let first = outline.modifiers.iter().find(is_unknown)?;
        Some(first.to(*outline.modifiers.iter().rfind(is_unknown)?))
    }

    /// The part of the phrase that is prose. The less use segments would have in its place, the less it takes.
    fn prose_in(&self, phrase: &Phrase) -> Option<Phrase> {
        let text = self.sources.excerpt(phrase.span);
        let inside = without_brackets(text);
        if phrase.kind == PhraseKind::InHeading {
            return Some(*phrase);
        }
        if inside.contains(['[', '{', '"', '$', '#', '_', '*', '+']) {
            return None;
        }
        let is_undeclared =
            |word: &str| !self.name_spans.contains_key(&nfd(word)) && !self.feature_spans.contains_key(word);
        let is_english = |word: &str| {
            let word = word.to_lowercase();
            cue_of(&word).is_some()
                || ["left", "right"].contains(&&*word)
                || PROSE.split(' ').any(|known| known == word)
        };
        let words: Vec<&str> = words_of(inside).filter(|word| is_undeclared(word)).collect();
        // A short word such as `for` may well be a string of segments.
        let is_surely_prose = words.iter().any(|word| word.len() > 3 && is_english(word));
        let has_cue = !words.is_empty() && !modifiers_in(inside).is_empty();
        let is_prose = match phrase.kind {
            PhraseKind::Outermost => {
                let is_numbered = inside.starts_with(|c| ('1'..='9').contains(&c))
                    && words.first().is_some_and(|word| inside.starts_with(word));
                let is_word = |word: &&str| ABBREVIATIONS.contains(word) || self.looks_like_a_word(word);
                has_cue || is_surely_prose || is_numbered || words.iter().any(is_word)
            }
            PhraseKind::Bracketed => has_cue,
            _ => is_surely_prose,
        };
        if !is_prose {
            return None;
        }
        if phrase.kind != PhraseKind::Tail {
            return Some(*phrase);
        }
        // Segments may stand before the first English word: `_ C₀ e right to left`.
        let first = words.into_iter().find(|word| is_english(word) || PREPOSITIONS.contains(word))?;
        let start = phrase.span.start + (first.as_ptr() as usize - text.as_ptr() as usize);
        Some(Phrase { span: Span { start, ..phrase.span }, ..*phrase })
    }

    /// Whether it can be said, as `rare` can and `str` cannot, and is no slip for a class, as `Fricatve` is.
    fn looks_like_a_word(&self, word: &str) -> bool {
        const CLASSES_COMPARED: usize = 200;
        let is_lower_case = word.chars().skip(1).all(|c| c.is_ascii_lowercase());
        let can_be_said = word.chars().count() >= 3 && word.contains(['a', 'e', 'i', 'o', 'u']);
        let classes = self.classes.keys().map(String::as_str).take(CLASSES_COMPARED);
        is_lower_case
            && can_be_said
            && !(word.starts_with(char::is_uppercase) && closest(word, classes).is_some())
    }

    /// Takes the remark out, and adds those of the modifiers that the heading lacks. `None` if it lacks none.
    fn heading_with(&self, keywords: &[&str], outline: &Outline, remark: Span) -> Option<Suggestion> {
        let present: Vec<Span> =
            outline.modifiers.iter().copied().filter(|word| !remark.contains(*word)).collect();
        let mut patches = Vec::new();
        for keyword in keywords {
            let old_mode = present.iter().find(|word| is_mode(self.sources.excerpt(**word)));
            match old_mode {
                _ if present.iter().any(|word| self.sources.excerpt(*word) == *keyword) => {}
                Some(old) if is_mode(keyword) => patches.push(old.replaced_by(*keyword)),
                _ => patches.push(outline.name.after().replaced_by(format!(" {keyword}"))),
            }
        }
        if patches.is_empty() {
            return None;
        }
        patches.push(self.sources.with_space_before(remark).replaced_by(""));
        let in_heading: Vec<_> =
            patches.iter().filter(|patch| outline.heading.contains(patch.span)).cloned().collect();
        Some(Suggestion { shown: self.sources.patched(outline.heading, &in_heading)?, patches })
    }

    pub(super) fn doubt_remarks(&mut self) {
        for Remark { span, may_be_segments, headings, comment } in self.remarks.clone() {
            let reading = Reading::Remark {
                headings: headings.iter().map(|heading| heading.shown.clone()).collect(),
                comment: comment.shown.clone(),
            };
            let suggestions = headings.into_iter().chain([comment]).collect();
            if self.has_error_at(span) {
                self.explain_errors(span, &[span], reading, suggestions);
            } else if may_be_segments {
                self.doubt_with(span, reading, suggestions);
            }
        }
        self.explain_spaced_names();
    }

    /// `rule final devoicing:` has a name of two words, if the second is like no modifier.
    fn explain_spaced_names(&mut self) {
        let sources = self.sources.clone();
        let is_unknown_word = |what: &Mistake| matches!(what, Mistake::Malformed(Malformed::Mode(word)) if closest(word, keywords()).is_none());
        let mut files: Vec<_> = self
            .mistakes
            .iter()
            .filter(|found| is_unknown_word(&found.what))
            .map(|found| found.span.file)
            .collect();
        files.dedup();
        for outline in files.into_iter().flat_map(|file| outlines(sources.text(file), file)) {
            let is_part_of_name = |word: &&Span| closest(sources.excerpt(**word), keywords()).is_none();
            let Some(last) = outline.modifiers.iter().take_while(is_part_of_name).last() else { continue };
            let span = outline.name.to(*last);
            let joined = sources.excerpt(span).split_whitespace().collect::<Vec<_>>().join("-");
            if !self.has_enough_doubts() && !joined.contains('"') {
                self.explain_errors(
                    span,
                    &[span],
                    Reading::SpacedName,
                    vec![Suggestion::replacing(span, joined)],
                );
            }
        }
    }
}

/// The sets of modifiers that a remark may mean. An iterative rule starts from the side on which its context
/// stands, and one with a context on each side has two choices.
fn modifier_choices(asked: &[&'static str], outline: &Outline, prose: &[Phrase]) -> Vec<Vec<&'static str>> {
    let others: Vec<&str> =
        keywords().filter(|keyword| asked.contains(keyword) && !is_mode(keyword)).collect();
    let has_context = |neighbours: &[Span]| {
        neighbours.iter().any(|neighbour| !prose.iter().any(|phrase| phrase.span.contains(*neighbour)))
    };
    let modes = match asked.iter().find(|keyword| is_mode(keyword)) {
        Some(mode) => vec![*mode],
        None if !asked.contains(&ITERATIVE) => return vec![others],
        None => match (has_context(&outline.left_neighbours), has_context(&outline.right_neighbours)) {
            (true, false) => vec!["ltr"],
            (false, true) => vec!["rtl"],
            _ => vec!["ltr", "rtl"],
        },
    };
    modes.into_iter().map(|mode| [&[mode], &others[..]].concat()).collect()
}
