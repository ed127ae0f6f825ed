//! Small edits that bring failing tests nearer to their expected forms. A textbook leaves redundant values
//! and iteration to its reader, and these edits write them out. Each is tried on the tests before it is offered.

use super::test_words::{TestWord, TestWords};
use crate::diagnostic::{FileId, Located, Patch, Span, Suggestion};
use crate::fst::Symbol;
use crate::phonology::{Body, Change, Clause, FeatureSet, Mode, Modifier, Output, Reach, Rule};
use crate::resolve::{Resolved, RuleText, resolve};
use crate::syntax::ast::ItemKind;
use crate::syntax::written_name;
use std::path::Path;

/// Each trial reads the whole grammar again.
const MOST_TRIALS: usize = 40;
const MOST_SOURCE_BYTES: usize = 100_000;
const MOST_SETS_OF_VALUES: usize = 3;

#[derive(Clone, Debug)]
pub struct Mend {
    pub rule: String,
    pub edit: MendEdit,
    pub patches: Vec<Patch>,
    /// A test that the edit helps: its place and input, and its output before and after.
    pub test: Span,
    pub input: String,
    pub before: String,
    pub after: String,
    /// What the rule does wrong in that test, if it is a feature change.
    pub miss: Option<Miss>,
}

/// A rule turns `source` into `result`, where a test has `expected`.
#[derive(Clone, Debug)]
pub struct Miss {
    pub source: String,
    pub result: String,
    pub expected: String,
}

#[derive(Clone, Debug)]
pub enum MendEdit {
    /// The output with further values.
    Values(String),
    /// A whole `inventory` line, or segments to add to one; and perhaps the heading with `nearest`.
    Inventory { listing: Option<String>, is_new: bool, heading: Option<String> },
    /// A further rule, which names the segments that come out wrong.
    Adjustment(String),
    /// The heading with `ltr` or `rtl`.
    Mode(String),
}

struct Candidate {
    edit: MendEdit,
    patches: Vec<Patch>,
}

/// A segment that a rule changes in a test word, and that comes out wrong.
struct WrongSegment {
    /// The word's place among those that were derived.
    word: usize,
    source: Symbol,
    result: Symbol,
    surface: Symbol,
    expected: Symbol,
}

struct Mender<'a> {
    resolved: &'a Resolved,
    tested: TestWords,
    trials: usize,
}

/// At most one for each rule.
pub fn mends(resolved: &Resolved) -> Vec<Located<Mend>> {
    if resolved.sources.total_bytes() > MOST_SOURCE_BYTES {
        return Vec::new();
    }
    let Some(tested) = TestWords::of(resolved).filter(|tested| tested.total_distance() > 0) else {
        return Vec::new();
    };
    let mut mender = Mender { resolved, tested, trials: 0 };
    let mut found = Vec::new();
    for (index, rule) in resolved.rules.iter().enumerate() {
        // A clause that is probably mistyped has its own warning, and a patch would only hide the cause.
        let is_doubted =
            |clause: &Clause| resolved.scope.doubted.iter().any(|&span| clause.span.contains(span));
        if rule.name_span.file == FileId::ROOT
            && rule.repeats.is_none()
            && !rule.clauses().iter().any(is_doubted)
        {
            found.extend(mender.best_mend(index, rule).map(|mend| rule.name_span.holding(mend)));
        }
    }
    found
}

/// The features that the rule's outputs set.
fn features_set_by(rule: &Rule) -> FeatureSet {
    let outputs = rule.replacements().flat_map(|found| &found.output);
    outputs
        .filter_map(
            |output| if let Output::Changed(_, values, _) = output { Some(values.features()) } else { None },
        )
        .collect()
}

impl Mender<'_> {
    fn best_mend(&mut self, index: usize, rule: &Rule) -> Option<Mend> {
        let Body::Rewrite(rewrite) = &rule.body else { return None };
        let is_involved = |word: &TestWord| word.distance > 0 && word.forms[index] != word.forms[index + 1];
        if !self.tested.words.iter().any(is_involved) {
            return None;
        }
        let text = self.resolved.scope.text_of(rule);
        let wrong = if features_set_by(rule).is_empty() { Vec::new() } else { self.wrong_segments(index) };
        let mut candidates = Vec::new();
        if !wrong.is_empty() {
            candidates.extend(self.with_more_values(rule, &text, &wrong));
            candidates.extend(self.with_inventory(rule, &text, &wrong));
            candidates.extend(self.with_adjustment(rule, &text, &wrong));
        }
        if rewrite.mode_span == rule.name_span {
            for mode in [Mode::LeftToRight, Mode::RightToLeft] {
                let heading = text.adding(mode.keyword());
                candidates.push(Candidate { edit: MendEdit::Mode(heading.shown), patches: heading.patches });
            }
        }

        // Of equally good edits, the first is the smallest.
        let tried = candidates.into_iter().filter_map(|candidate| Some((self.trial(&candidate)?, candidate)));
        // A further rule is the last resort, since it mends the symptom and leaves the cause.
        let is_last_resort = |candidate: &Candidate| matches!(candidate.edit, MendEdit::Adjustment(_));
        let (after, candidate) =
            tried.min_by_key(|(after, candidate)| (is_last_resort(candidate), after.total_distance()))?;
        self.described(rule, candidate, &after, &wrong)
    }

    fn wrong_segments(&self, index: usize) -> Vec<WrongSegment> {
        let mut found = Vec::new();
        for (place, word) in self.tested.words.iter().enumerate().filter(|(_, word)| word.distance > 0) {
            let before = &word.forms[index];
            let after = &word.forms[index + 1];
            let output = &word.forms[word.forms.len() - 1];
            // Only forms of one length can be compared place by place.
            if before.len() != after.len() || output.len() != word.expected.len() {
                continue;
            }
            for (at, (&surface, &expected)) in output.iter().zip(&word.expected).enumerate() {
                // If a later rule inserts or deletes, the segment is known by itself and not by its place.
                let is_same_segment =
                    |own: usize| if after.len() == output.len() { own == at } else { after[own] == surface };
                if self.tested.key(surface) != self.tested.key(expected)
                    && let Some(own) =
                        (0..after.len()).find(|&own| before[own] != after[own] && is_same_segment(own))
                {
                    found.push(WrongSegment {
                        word: place,
                        source: before[own],
                        result: after[own],
                        surface,
                        expected,
                    });
                }
            }
        }
        found
    }

    /// The rule's one bundle with the values that the wrong segments lack: those of all together, and those of each.
    fn with_more_values(&self, rule: &Rule, text: &RuleText, wrong: &[WrongSegment]) -> Vec<Candidate> {
        let outputs = text.clauses().flat_map(|clause| &clause.output.items);
        let bundles: Vec<Span> =
            outputs.filter(|item| matches!(item.kind, ItemKind::Bundle(_))).map(|item| item.span).collect();
        let [bundle] = bundles[..] else { return Vec::new() };
        let segments = &self.tested.segments;
        // Stress and tone are no redundant values, so another rule must be at fault for them.
        let prosodic = segments.layered_features()
            | segments.floating.features
            | segments.features.find("stress").map(FeatureSet::of).unwrap_or_default();
        let already_set = features_set_by(rule);
        let mut sets: Vec<Change> = Vec::new();
        for segment in wrong {
            let Some((surface, expected)) =
                segments.bundle(segment.surface).zip(segments.bundle(segment.expected))
            else {
                continue;
            };
            let differences = surface.differences(expected) - prosodic;
            let values = Change::to_match(expected, differences);
            if !differences.is_empty() && (differences & already_set).is_empty() && !sets.contains(&values) {
                sets.push(values);
            }
        }
        let together = sets.iter().fold(Change::default(), |all, &values| all.then(values));
        sets.truncate(MOST_SETS_OF_VALUES);
        if sets.len() > 1 {
            sets.push(together);
        }
        let open = text.excerpt(bundle).trim_end_matches(']').trim_end();
        let candidate = |values: Change| {
            let written = format!("{open} {}", segments.features.show_change(values).trim_start_matches('['));
            Candidate { patches: vec![bundle.replaced_by(&written)], edit: MendEdit::Values(written) }
        };
        sets.into_iter().map(candidate).collect()
    }

    /// An inventory settles which of two spellings is written, and with `nearest` it settles the redundant values.
    fn with_inventory(&self, rule: &Rule, text: &RuleText, wrong: &[WrongSegment]) -> Vec<Candidate> {
        let inventory = &self.resolved.inventory;
        let is_new = inventory.reach == Reach::Open;
        let mut unlisted = wrong
            .iter()
            .map(|segment| self.tested.segments.plain(segment.expected))
            .filter(|&own| !inventory.alphabet.contains(own))
            .peekable();
        let listing = match unlisted.peek() {
            _ if is_new => self.tested.inventory(self.resolved),
            Some(_) => Some(self.tested.listing(unlisted, self.resolved)),
            None => None,
        };
        let candidate = |heading: Option<Suggestion>| Candidate {
            patches: listing.iter().chain(&heading).flat_map(|part| part.patches.clone()).collect(),
            edit: MendEdit::Inventory {
                listing: listing.as_ref().map(|listing| listing.shown.clone()),
                is_new,
                heading: heading.map(|heading| heading.shown),
            },
        };
        let mut candidates = Vec::new();
        if listing.is_some() {
            candidates.push(candidate(None));
        }
        if !rule.is(Modifier::Nearest) {
            candidates.push(candidate(Some(text.adding(Modifier::Nearest.keyword()))));
        }
        candidates
    }

    /// A rule after this one that rewrites the first wrong segment with a diacritic, as `n̠ -> ɲ` does.
    fn with_adjustment(&self, rule: &Rule, text: &RuleText, wrong: &[WrongSegment]) -> Option<Candidate> {
        let segments = &self.tested.segments;
        let is_marked = |segment| !segments.base_and_marks(segment).1.is_empty();
        let first = wrong
            .iter()
            .find(|own| own.result == own.surface && is_marked(own.result) && !is_marked(own.expected))?;
        let [result, expected] =
            [first.result, first.expected].map(|segment| written_name(segments.name(segment)));
        let line = format!("rule {}-2: {result} -> {expected}", rule.name);
        let place = self.resolved.sources.rest_of_line(text.span).after();
        Some(Candidate {
            patches: vec![place.replaced_by(format!("\n{line}"))],
            edit: MendEdit::Adjustment(line),
        })
    }

    /// The test words of the edited grammar, if none is further from its expected form and one has reached it.
    /// An edit of the features need only bring one nearer, since other rules may have the same fault.
    fn trial(&mut self, candidate: &Candidate) -> Option<TestWords> {
        self.trials += 1;
        if self.trials > MOST_TRIALS {
            return None;
        }
        let sources = &self.resolved.sources;
        let whole = Span { file: FileId::ROOT, start: 0, end: sources.text(FileId::ROOT).len() };
        let text = sources.patched(whole, &candidate.patches)?;
        let read = |path: &Path| {
            let file = sources.files().find(|&file| Path::new(sources.file_name(file)) == path);
            file.map(|file| sources.text(file).as_bytes().to_vec()).ok_or(std::io::ErrorKind::NotFound.into())
        };
        let (edited, mistakes) = resolve(sources.file_name(FileId::ROOT), text.as_bytes(), &read);
        if mistakes.iter().any(|found| found.what.is_error()) {
            return None;
        }
        let after = TestWords::of(&edited).filter(|after| after.words.len() == self.tested.words.len())?;
        let pairs = || self.tested.words.iter().zip(&after.words);
        let is_harmless = pairs().all(|(old, new)| old.test == new.test && new.distance <= old.distance);
        let must_reach = matches!(candidate.edit, MendEdit::Mode(_) | MendEdit::Adjustment(_));
        let helps =
            pairs().any(|(old, new)| new.distance < old.distance && (new.distance == 0 || !must_reach));
        if is_harmless && helps { Some(after) } else { None }
    }

    fn described(
        &self,
        rule: &Rule,
        candidate: Candidate,
        after: &TestWords,
        wrong: &[WrongSegment],
    ) -> Option<Mend> {
        let before = &self.tested;
        let is_mode = matches!(candidate.edit, MendEdit::Mode(_));
        let helped = (0..before.words.len())
            .filter(|&place| after.words[place].distance < before.words[place].distance);
        // The clearest example is one that the edit puts right, and in which the rule itself makes the wrong segment.
        let wrong_in = |place: usize| {
            wrong
                .iter()
                .find(|segment| segment.word == place && segment.result == segment.surface && !is_mode)
        };
        let place = helped.min_by_key(|&place| (after.words[place].distance, wrong_in(place).is_none()))?;
        let name = |segment| before.segments.brief(segment).to_string();
        let test = &self.resolved.tests[before.words[place].test];
        Some(Mend {
            rule: rule.name.clone(),
            edit: candidate.edit,
            patches: candidate.patches,
            test: test.expected[0].span,
            input: test.input.text.clone(),
            before: before.words[place].output.clone(),
            after: after.words[place].output.clone(),
            miss: wrong_in(place).map(|segment| Miss {
                source: name(segment.source),
                result: name(segment.result),
                expected: name(segment.expected),
            }),
        })
    }
}
