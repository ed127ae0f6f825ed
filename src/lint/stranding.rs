//! Rules that leave a stress or tone without a vowel, in a grammar that does not say where it should go.

use super::finding::{Checked, Finding, Lint, Skipped, Stranded};
use crate::analysis::{Chain, Sources};
use crate::compiler::Grammar;
use crate::diagnostic::{Code, Example, Located, Suggestion};
use crate::evidence::Subject;
use crate::fst::{Alphabet, Budget, Direction, Symbol, TooLarge, Word, WordSet};
use crate::limits;
use crate::lower::{Cascade, Failure, lower, words_stranding};
use crate::phonology::{
    Output, Reader, Replacement, Rule, RuleId, Segments, Stability, Suprasegmental, reference,
};

const TRIED_WORDS: usize = 50;

/// Warns of the first rule that strands a stress in some word, and of the first that strands a tone. One `stable` line
/// mends all the rules, so more warnings would say nothing new.
pub fn lint(grammar: &Grammar, chain: &Chain, checked: &mut Checked, budget: Budget) {
    for suprasegmental in Suprasegmental::ALL {
        for id in suspects(grammar, suprasegmental) {
            let search = Search { grammar, id, suprasegmental, budget };
            match search.run(Some(chain)) {
                Ok(None) => {}
                Ok(Some(finding)) => {
                    checked.findings.push(finding);
                    break;
                }
                Err(limit) => checked.skip(Lint::Stranded, search.rule(), Skipped::Limit(limit)),
            }
        }
    }
}

/// The same warnings, as far as a rule's own first few words show them.
pub fn quickly(grammar: &Grammar, budget: Budget) -> Vec<Located<Finding>> {
    const TRIED_RULES: usize = 10;
    let first = |suprasegmental| {
        let mut tried = suspects(grammar, suprasegmental).take(TRIED_RULES);
        tried.find_map(|id| Search { grammar, id, suprasegmental, budget }.run(None).ok()?)
    };
    Suprasegmental::ALL.into_iter().filter_map(first).collect()
}

/// Whether a rule that moves stable stress or tone would be local without that move. The `stable` line asks for the
/// distance that the move may have, so the rule gets its verdict and no warning.
pub fn is_local_but_for_stability(grammar: &Grammar, id: RuleId, budget: Budget) -> bool {
    let rule = &grammar.rules()[id.index()];
    let cascade = &grammar.cascade;
    let Some(stage) = cascade.stages.get(id.index()) else { return false };
    if rule.stability == Stability::default() || !rule.may_strand(&cascade.segments) {
        return false;
    }
    let unstable = Rule { stability: Stability::default(), ..rule.clone() };
    let mut segments = cascade.segments.clone();
    let Ok(lowered) = lower(&unstable, stage.alphabet(), &mut segments, budget) else { return false };
    let alone = Cascade { segments, stages: vec![lowered.into_stage(&unstable)], ..cascade.part(id.alone()) };
    Subject::windows_of_first(&alone, budget).is_local()
}

/// The rules whose form allows them to strand a stress, or a tone, that floats and is not stable.
fn suspects(grammar: &Grammar, suprasegmental: Suprasegmental) -> impl Iterator<Item = RuleId> {
    let segments = &grammar.cascade.segments;
    let features = segments.floating.features_of(suprasegmental);
    // An output such as `[-syllabic -H]` says itself what becomes of the tone.
    let is_explicit = move |replacement: &Replacement| {
        let mut changes = replacement.output.iter().filter_map(Output::values);
        changes.any(|values| !(values.features() & features).is_empty())
    };
    let is_always_explicit = move |rule: &Rule| {
        let mut stranding = rule.replacements().filter(|replacement| replacement.transfer.may_strand);
        !rule.clauses().is_empty() && stranding.all(is_explicit)
    };
    let is_suspect = move |rule: &Rule| {
        !features.is_empty()
            && rule.stability.side(suprasegmental).is_none()
            && rule.may_strand(segments)
            && !is_always_explicit(rule)
            && !grammar.resolved.scope.allows(Code::Stranded, rule.name_span)
    };
    RuleId::along(grammar.rules()).filter(move |(_, rule)| is_suspect(rule)).map(|(id, _)| id)
}

/// A search for an underlying word in which one rule strands a stress, or a tone.
struct Search<'a> {
    grammar: &'a Grammar,
    id: RuleId,
    suprasegmental: Suprasegmental,
    budget: Budget<'a>,
}

impl Search<'_> {
    fn rule(&self) -> &Rule {
        &self.grammar.rules()[self.id.index()]
    }

    /// With a `chain`, the words are carried back through the earlier rules. Without one they are tried as they are.
    fn run(&self, chain: Option<&Chain>) -> Result<Option<Located<Finding>>, TooLarge> {
        let cascade = &self.grammar.cascade;
        let alphabet = chain.map_or(&cascade.inventory.alphabet, |chain| chain.alphabet(self.id.index()));
        let mut segments = cascade.segments.clone();
        let set =
            match words_stranding(self.rule(), self.suprasegmental, alphabet, &mut segments, self.budget) {
                Ok(set) => set,
                Err(Failure::TooLarge(limit)) => return Err(limit),
                Err(Failure::TooManySegments | Failure::Ambiguous { .. }) => return Err(TooLarge::Marks),
            };
        let Sources { set, cut } = match chain {
            Some(chain) if !set.is_empty() => {
                chain.sources(set, self.id.index(), chain.width(self.budget), self.budget)?
            }
            _ => Sources { set, cut: None },
        };
        // A word that gets its stress from the rules is the more natural example, and is tried first.
        let unmarked: Alphabet = set.symbols().filter(|&symbol| !self.bears(symbol, &segments)).collect();
        let unmarked_words = set.intersection(&WordSet::holding(&unmarked, None), self.budget)?;
        for words in [unmarked_words, set] {
            let mut words = words.first_words(TRIED_WORDS, self.budget)?.into_iter();
            if let Some(found) = words.find_map(|word| self.shown_by(&cascade.settled(&word), &mut segments))
            {
                return Ok(Some(self.rule().name_span.holding(Finding::Stranded(found.into()))));
            }
        }
        cut.map_or(Ok(None), Err)
    }

    fn bears(&self, segment: Symbol, segments: &Segments) -> bool {
        !(segments.positive_features(segment) & segments.floating.features_of(self.suprasegmental)).is_empty()
    }

    /// How many stresses or tones of the word stand where they can be pronounced: on a vowel, or on a syllable's head.
    fn count_borne(&self, word: &[Symbol], segments: &Segments) -> usize {
        let is_on_head =
            |segment| self.suprasegmental == Suprasegmental::Stress && segments.stress(segment).is_some();
        let is_borne = |&&segment: &&Symbol| {
            self.bears(segment, segments) && (segments.is_vowel(segment) || is_on_head(segment))
        };
        word.iter().filter(is_borne).count()
    }

    /// Whether the word has a typed stress, although the grammar's words have none and get their stress from its rules.
    fn is_stressed_needlessly(&self, word: &[Symbol], segments: &mut Segments) -> bool {
        if self.suprasegmental != Suprasegmental::Stress || self.count_borne(word, segments) == 0 {
            return false;
        }
        let unstressed: Word = word.iter().map(|&segment| segments.unstressed(segment)).collect();
        let output = reference::derive(self.grammar.rules(), &unstressed, limits::ARC_OUTPUT, segments);
        output.is_some_and(|output| self.count_borne(&output, segments) > 0) && !self.has_stressed_test()
    }

    fn has_stressed_test(&self) -> bool {
        let cascade = &self.grammar.cascade;
        let mut reader = Reader::new(cascade.typed(), &cascade.segments);
        let mut inputs =
            self.grammar.resolved.tests.iter().flat_map(|test| test.input.text.split_whitespace());
        inputs.any(|input| {
            let typed = reader.word(input).unwrap_or_default();
            let is_mark =
                |symbol| cascade.syllables.as_ref().is_some_and(|own| own.marks.stress(symbol).is_some());
            typed.iter().any(|&symbol| is_mark(symbol) || self.bears(symbol, &reader.segments))
        })
    }

    /// What to tell of an underlying word, if the interpreter agrees that the rule strands something in it.
    fn shown_by(&self, word: &[Symbol], segments: &mut Segments) -> Option<Stranded> {
        let Grammar { cascade, resolved, .. } = self.grammar;
        let (earlier, rest) = self.grammar.rules().split_at(self.id.index());
        let before = reference::derive(earlier, word, limits::ARC_OUTPUT, segments)?;
        let after = reference::apply(self.rule(), &before, segments)?;
        if self.count_borne(&after, segments) >= self.count_borne(&before, segments)
            || self.is_stressed_needlessly(word, segments)
        {
            return None;
        }
        let side = self.likelier_side(&before, &after, segments);
        let stable =
            Rule { stability: self.rule().stability.with(self.suprasegmental, side), ..self.rule().clone() };
        let mended = reference::apply(&stable, &before, segments)?;
        if mended == after {
            return None;
        }
        let surface = reference::derive(&rest[1..], &after, limits::ARC_OUTPUT, segments)?;
        let show = |form: &[Symbol]| segments.show(&cascade.syllabified(form));
        let side_name = if side == Direction::Left { "left" } else { "right" };
        let line = format!("stable {} {side_name}", self.suprasegmental.keyword());
        let above_rule = resolved.sources.start_of_line(self.rule().name_span).before();
        Some(Stranded {
            rule: self.rule().own_name().to_string(),
            suprasegmental: self.suprasegmental,
            example: Example {
                input: cascade.show_input(word),
                output: segments.spell(&cascade.syllabified(&surface)),
            },
            before: show(&before),
            after: show(&after),
            mended: show(&mended),
            side,
            line: Suggestion { patches: vec![above_rule.replaced_by(format!("{line}\n"))], shown: line },
        })
    }

    /// The side of the rule's first change on which the nearest vowel is left. Of two equally near ones, the right.
    fn likelier_side(&self, before: &[Symbol], after: &[Symbol], segments: &Segments) -> Direction {
        let unchanged = before.iter().zip(after).take_while(|(old, new)| old == new).count();
        let (left, right) = after.split_at(unchanged);
        let to_left = left.iter().rev().position(|&segment| segments.is_vowel(segment));
        let to_right = right.iter().position(|&segment| segments.is_vowel(segment));
        if to_left.unwrap_or(usize::MAX) < to_right.unwrap_or(usize::MAX) {
            Direction::Left
        } else {
            Direction::Right
        }
    }
}
