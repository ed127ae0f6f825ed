//! Warnings that depend on what the rules do together.

use super::Grammar;
use crate::analysis::shortest_input;
use crate::diagnostic::{Code, Diagnostic, Example};
use crate::fst::{Alphabet, Budget, Nft, Symbol, TooLarge, Word};
use crate::lower::prefixes;
use crate::phonology::{Change, Origin};
use crate::text::counted;

impl Grammar {
    /// Composes the cascade, noting on the way each rule that makes no difference where it stands.
    pub(super) fn compose_and_find_bled(
        &self,
        alphabet: &Alphabet,
        idle: &[bool],
        budget: Budget,
        progress: &dyn Fn(usize),
    ) -> (Result<Nft, TooLarge>, Vec<Diagnostic>) {
        let (mut before, mut warnings) = (Ok(Nft::identity(alphabet)), Vec::new());
        for (index, after) in prefixes(&self.cascade.stages, alphabet, budget).enumerate() {
            progress(index);
            if let (Ok(before), Ok(after), false) = (&before, &after, idle[index] || index == 0)
                && before.shortest_difference(after, budget.divided(16)) == Ok(None)
            {
                let rule = &self.rules()[index];
                let message = format!(
                    "rule `{}` never applies: the rules before it leave nothing for it to change",
                    rule.name
                );
                let help = "move it earlier, or remove it; `phonc order` shows which rules bleed it";
                warnings.push(
                    Diagnostic::new(Code::NeverApplies, rule.name_span, message)
                        .label("no word reaches this rule in a form that it changes")
                        .help(help),
                );
            }
            before = after;
        }
        (before, warnings)
    }

    /// One warning for each rule that makes an unnamed segment which some word brings to the surface.
    pub(super) fn unnamed_segments(&self, whole: Option<&Nft>, budget: Budget) -> Vec<Diagnostic> {
        let cascade = &self.cascade;
        let warn = |index: usize| {
            let (before, after) = (
                cascade.stages[index].alphabet(),
                cascade.stages.get(index + 1).map_or(&self.reachable, |next| next.alphabet()),
            );
            let made: Alphabet = after
                .iter()
                .filter(|&s| !before.contains(s) && cascade.segments.origin(s) == Origin::Unnamed)
                .collect();
            made.symbols().first()?;
            let writing = |nft: &Nft| nft.writing(&made, budget).ok();
            let words: Vec<Word> = match whole {
                Some(nft) => shortest_input(&writing(nft)?, cascade, budget).into_iter().collect(),
                // Without the whole machine, the rule's own shortest words are tried.
                None => writing(&cascade.stages[index].nft(&cascade.inventory.alphabet, budget).ok()?)?
                    .first_words(2_000),
            };
            words.into_iter().find_map(|word| {
                let output = cascade.apply(&word).ok()?;
                let segment = output.iter().copied().find(|&segment| made.contains(segment))?;
                Some(self.unnamed_warning(index, segment, made.size() - 1, &word, &output))
            })
        };
        (0..cascade.stages.len()).filter_map(warn).collect()
    }

    fn unnamed_warning(
        &self,
        index: usize,
        segment: Symbol,
        others: usize,
        word: &[Symbol],
        output: &[Symbol],
    ) -> Diagnostic {
        let (rule, segments) = (&self.rules()[index], &self.cascade.segments);
        let example = Example { input: self.cascade.show_input(word), output: segments.spell(output) };
        let bundle = segments.bundle(segment).unwrap_or_default();
        let nearest = segments.nearest_named(bundle, &self.reachable).map(|(named, other)| {
            let difference = segments.features.show_change(Change::to_match(other, other.differences(bundle)));
            format!("the nearest named segment is `{}`, which has {difference}; change that too, narrow the target, or declare the segment", segments.name(named))
        });
        let more =
            if others > 0 { format!(", and {} like it", counted(others, "other")) } else { String::new() };
        let message = format!(
            "rule `{}` makes a segment that has no name, and it reaches the surface in `{}`",
            rule.name, example.input
        );
        Diagnostic::new(Code::UnnamedSegment, rule.name_span, message)
            .label(format!("makes an unnamed bundle{more}"))
            .note(format!("`{}` comes out as `{}`", example.input, example.output))
            .maybe_help(nearest)
            .witness(vec![example])
    }
}
