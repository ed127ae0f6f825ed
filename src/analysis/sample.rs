//! Words carried forwards through a cascade, with the form that each has at every stage.

use super::link::Link;
use crate::fst::{Stuck, Symbol, Word};

pub struct Sample {
    /// For each word, its forms, each with the number of stages that it has been through.
    histories: Vec<Vec<(usize, Word)>>,
    /// For each stage, whether it has changed some word.
    pub is_used: Vec<bool>,
}

impl Sample {
    /// A word that has no output, or grows very long, is dropped.
    pub(super) fn of(words: impl Iterator<Item = Word>, links: &[Link]) -> Sample {
        let (mut histories, mut is_used) = (Vec::new(), vec![false; links.len()]);
        for word in words {
            let mut history = vec![(0, word)];
            let carried = links.iter().enumerate().try_for_each(|(stage, link)| {
                let changed = link.change(&history[history.len() - 1].1)?;
                is_used[stage] |= changed.is_some();
                history.extend(changed.map(|word| (stage + 1, word)));
                Ok::<(), Stuck>(())
            });
            histories.extend(carried.ok().map(|()| history));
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
