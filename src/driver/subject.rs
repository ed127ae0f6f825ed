//! A rule or several, classified, and the showing of its witnesses.

use crate::analysis::{Disagreement, confirm};
use crate::classify::{Classification, Tape, Tier, Witness};
use crate::diagnostic::Example;
use crate::fst::{
    Alphabet, Budget, Direction, Link, Pass, Symbol, TooLarge, Transducer, Word, align, common_prefix,
    edit_cost,
};
use crate::lower::{Cascade, Stage};
use crate::phonology::{Body, Inventory, Rule};
use crate::text::{aligned, counted, width};

/// Stands in a table where the other word has a segment more.
const GAP: &str = "·";
/// A word that grows longer than this is no use as evidence.
const LONGEST_OUTPUT: usize = 250_000;
const NO_WITNESS: &str =
    "the proof is on the machine's states; no two words that show it were found within the limits.";

pub struct Subject<'a> {
    pub cascade: &'a Cascade,
    pub stages: Vec<&'a Stage>,
    /// The stages' rules; empty for a machine from a file.
    pub rules: Vec<&'a Rule>,
    pub alphabet: &'a Alphabet,
    pub classification: Classification,
}

/// Two words with their outputs, ready to print.
pub struct Shown {
    pub examples: Vec<Example>,
    /// The words aligned, with a line that marks the differences. Each line starts with a space.
    pub table: String,
}

impl<'a> Subject<'a> {
    /// One stage, over all that can reach it.
    pub fn rule(cascade: &'a Cascade, rules: &'a [Rule], index: usize, budget: Budget) -> Subject<'a> {
        let (stages, alphabet) = (vec![&cascade.stages[index]], cascade.stages[index].alphabet());
        let classification = Classification::of_stages(&stages, alphabet, budget);
        Subject { cascade, stages, rules: rules.get(index).into_iter().collect(), alphabet, classification }
    }

    pub fn whole(cascade: &'a Cascade, rules: &'a [Rule], budget: Budget) -> Subject<'a> {
        let stages: Vec<&Stage> = cascade.stages.iter().collect();
        Subject::selection(
            cascade,
            rules,
            0..stages.len(),
            Classification::of_stages(&stages, &cascade.inventory.alphabet, budget),
        )
    }

    /// Some of the stages, over the inventory, already classified.
    pub fn selection(
        cascade: &'a Cascade,
        rules: &'a [Rule],
        indices: impl Iterator<Item = usize> + Clone,
        classification: Classification,
    ) -> Subject<'a> {
        let stages = indices.clone().map(|index| &cascade.stages[index]).collect();
        Subject {
            cascade,
            stages,
            rules: indices.filter_map(|index| rules.get(index)).collect(),
            alphabet: &cascade.inventory.alphabet,
            classification,
        }
    }

    pub fn apply(&self, word: &[Symbol]) -> Option<Word> {
        self.stages
            .iter()
            .try_fold(word.to_vec(), |word, stage| Pass::run_all(&stage.passes, &word, LONGEST_OUTPUT).ok())
    }

    /// What each segment of the word becomes.
    fn fates(&self, word: &[Symbol]) -> Option<Vec<Word>> {
        // This checks the length of the output, which the passes below do not.
        self.apply(word)?;
        let segments = word.iter().map(|&segment| vec![segment]).collect();
        self.stages
            .iter()
            .flat_map(|stage| stage.passes.iter())
            .try_fold(segments, |parts: Vec<Word>, pass| pass.apply_in_parts(&parts))
    }

    /// The two outputs, column by column. Each stands in the order of the input's `columns`, unless
    /// a machine holds output back, as a learned one may; then they are simply lined up.
    fn output_columns(
        &self,
        words: &[Word; 2],
        outputs: &[Word; 2],
        columns: &[Link],
        alike_end: Direction,
    ) -> Vec<[String; 2]> {
        let segments = &self.cascade.segments;
        let holds_back = |machine: &Transducer| {
            machine.states().any(|state| machine.final_output(state).is_some_and(|last| !last.is_empty()))
        };
        let in_place = words.iter().all(|word| !word.is_empty())
            && !self
                .stages
                .iter()
                .any(|stage| matches!(&stage.passes[..], [only] if holds_back(&only.machine)));
        let Some((first, second)) = self.fates(&words[0]).zip(self.fates(&words[1])).filter(|_| in_place)
        else {
            return self.named(&lined_up(outputs, alike_end));
        };
        let mut fates = [first.into_iter(), second.into_iter()];
        let mut cell = |side: usize, read: Option<Symbol>| {
            read.and_then(|_| fates[side].next()).map_or(GAP.to_string(), |fate| segments.show(&fate))
        };
        columns.iter().map(|&(a, b)| [cell(0, a), cell(1, b)]).collect()
    }

    fn named(&self, columns: &[Link]) -> Vec<[String; 2]> {
        let name = |segment: Option<Symbol>| {
            segment.map_or(GAP, |segment| self.cascade.segments.name(segment)).to_string()
        };
        columns.iter().map(|&(a, b)| [name(a), name(b)]).collect()
    }

    pub fn witness(&self, budget: Budget) -> Option<Witness> {
        self.classification.witness(&|word| self.fates(word), self.cascade, budget)
    }

    /// `None` if an output is too long to show.
    pub fn show(&self, words: &[Word; 2]) -> Result<Option<Shown>, Disagreement> {
        let segments = &self.cascade.segments;
        let [Some(first), Some(second)] = words.each_ref().map(|word| self.apply(word)) else {
            return Ok(None);
        };
        let outputs = [first, second];
        for (word, output) in words.iter().zip(&outputs) {
            confirm(self.rules.iter().copied(), word, output, segments)?;
        }
        let mut rows = [vec![" ".to_string()], vec![" ".to_string()], vec![" ".to_string()]];
        let [start, end] =
            Direction::BOTH.map(|side| common_prefix(&side.orient(&words[0]), &side.orient(&words[1])));
        let alike_end = if start > end { Direction::Left } else { Direction::Right };
        let columns = lined_up(words, alike_end);
        for (cells, arrow) in
            [(self.named(&columns), "→"), (self.output_columns(words, &outputs, &columns, alike_end), "")]
        {
            for [first, second] in cells {
                let mark = if first == second {
                    String::new()
                } else {
                    "^".repeat(width(&first).max(width(&second)).max(1))
                };
                rows.iter_mut().zip([first, second, mark]).for_each(|(row, cell)| row.push(cell));
            }
            rows.iter_mut().zip([arrow, arrow, ""]).for_each(|(row, cell)| row.push(format!(" {cell} ")));
        }
        let readable = Inventory::new(self.alphabet.clone(), segments);
        let spell = |word: &Word| {
            if readable.can_be_typed(word, segments) { segments.spell(word) } else { segments.spaced(word) }
        };
        let examples = words
            .iter()
            .zip(&outputs)
            .map(|(word, output)| Example { input: spell(word), output: segments.spell(output) });
        Ok(Some(Shown { examples: examples.collect(), table: aligned(&rows, " ").join("\n") }))
    }

    /// The witness with its table, and the sentence that goes before it.
    pub fn distance_note(&self, witness: Option<Witness>) -> Result<(String, Vec<Example>), Disagreement> {
        let shown = witness.as_ref().map_or(Ok(None), |witness| self.show(&witness.words()))?;
        let Some((witness, Shown { examples, table })) = witness.zip(shown) else {
            return Ok((NO_WITNESS.to_string(), Vec::new()));
        };
        let stretch = self.cascade.segments.spaced(&witness.stretch());
        let text = format!(
            "the two words below differ at one end, and that changes what happens at the other (^):\n{table}\n\
             The stretch of `{stretch}` between can grow without bound, so no window is wide enough."
        );
        Ok((text, examples))
    }

    pub fn tier(&self, budget: Budget) -> Result<Option<Tier>, TooLarge> {
        let segments = &self.cascade.segments;
        let declared = match &self.rules[..] {
            [Rule { body: Body::Rewrite(rewrite), .. }] => rewrite.tier.as_ref(),
            _ => None,
        };
        let declared: Option<Alphabet> =
            declared.map(|tier| segments.iter().filter(|&segment| tier.admits(segment, segments)).collect());
        self.classification.tier(declared.as_ref(), budget)
    }

    pub fn tier_name(&self, tier: &Tier) -> String {
        let segments = &self.cascade.segments;
        segments
            .class_label(&tier.members, &tier.universe, &self.cascade.classes)
            .unwrap_or_else(|| segments.list(&tier.members))
    }

    /// For instance "tier-ISL with k = 2 on the tier [+syl]".
    pub fn describe_tier(&self, tier: &Tier) -> String {
        let class = match tier.tape {
            Tape::Input => "tier-ISL".to_string(),
            Tape::Output => format!("{} tier-OSL", tier.direction.name()),
        };
        format!("{class} with k = {} on the tier {}", tier.k, self.tier_name(tier))
    }

    /// What a non-local function is instead.
    pub fn instead(&self, tier: Result<Option<&Tier>, &str>) -> String {
        use crate::classify::Answer::{No, Unknown, Yes};
        let states = self.classification.verdict.states;
        let reading = |direction: Direction| match states[direction as usize] {
            Yes(count) => format!("subsequential {} ({})", direction.reading(), counted(count, "state")),
            No => format!("not subsequential {}", direction.reading()),
            Unknown => format!("undecided {}", direction.reading()),
        };
        let passes = match states {
            [No, No] => "subsequential in neither direction: it needs unbounded information from both sides, so it runs in more than one pass".to_string(),
            [No, _] => format!("{}, but {}", reading(Direction::Right), reading(Direction::Left)),
            [_, No] => format!("{}, but {}", reading(Direction::Left), reading(Direction::Right)),
            _ => format!("{} and {}", reading(Direction::Left), reading(Direction::Right).trim_start_matches("subsequential ")),
        };
        match tier {
            Ok(Some(tier)) => format!(
                "it is {}: local once all other segments are skipped. It is {passes}.",
                self.describe_tier(tier)
            ),
            Ok(None) => format!("it is {passes}."),
            Err(_) => format!("it is {passes}. Whether it is local on a tier is unknown."),
        }
    }
}

/// Equal lengths are compared place by place. Otherwise gaps go where they cost least, and as far
/// as they can from the end at which the inputs are alike.
fn lined_up([a, b]: &[Word; 2], alike_end: Direction) -> Vec<Link> {
    if a.len() == b.len() || a.len() * b.len() > 1_000_000 {
        let [a, b] = [a, b].map(|word| alike_end.orient(word));
        let places = (0..a.len().max(b.len())).map(|at| (a.get(at).copied(), b.get(at).copied()));
        return alike_end.orient(&places.collect::<Vec<Link>>());
    }
    let reading = alike_end.opposite();
    reading.orient(&align(&reading.orient(a), &reading.orient(b), edit_cost))
}
