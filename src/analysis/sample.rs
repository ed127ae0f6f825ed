//! Words carried forwards through a cascade, with the form that each has at every stage.

use crate::fst::{ClassNft, Symbol, Word};
use crate::lower::Stage;

/// A word that grows longer than this is dropped.
const LONGEST: usize = 200;

pub struct Sample {
    /// For each word, its forms, each with the number of stages that it has been through.
    histories: Vec<Vec<(usize, Word)>>,
    /// For each stage, whether it has changed some word.
    pub is_used: Vec<bool>,
}

impl Sample {
    /// A stage's machine, if it is at hand, tells which words it cannot change.
    pub fn of<'a>(
        words: Vec<Word>,
        stages: impl Iterator<Item = (&'a Stage, Option<&'a ClassNft>)>,
    ) -> Sample {
        let (mut histories, mut is_used): (Vec<_>, _) =
            (words.into_iter().map(|word| vec![(0, word)]).collect(), Vec::new());
        for (done, (stage, machine)) in (1..).zip(stages) {
            let (targets, mut changes) = (machine.and_then(ClassNft::targets), false);
            histories.retain_mut(|history| {
                let word = &history[history.len() - 1].1;
                if targets
                    .as_ref()
                    .is_some_and(|targets| !word.iter().any(|&symbol| targets.contains(symbol)))
                {
                    return true;
                }
                let Ok(next) = stage.mechanism.apply(word, LONGEST) else { return false };
                if next != *word {
                    changes = true;
                    history.push((done, next));
                }
                true
            });
            is_used.push(changes);
        }
        Sample { histories, is_used }
    }

    /// The words as they reach a stage, or the end.
    pub fn before(&self, stage: usize) -> impl Iterator<Item = &[Symbol]> {
        self.histories
            .iter()
            .map(move |forms| &forms[forms.partition_point(|form| form.0 <= stage) - 1].1[..])
    }

    /// Each word with its output.
    pub fn pairs(&self) -> impl Iterator<Item = (&[Symbol], &[Symbol])> {
        self.before(0).zip(self.before(usize::MAX))
    }
}
