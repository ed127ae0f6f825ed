//! The table of misses, and the totals of a score.

use super::Voice;
use super::syllables::unseen_stress;
use super::table::Columns;
use super::words::{or_empty_word, slip};
use crate::corpus::Score;
use crate::runtime::UNMAPPED;
use crate::text::pairs::Pair;
use crate::text::shortened;
use std::fmt;

fn shown(form: &str) -> String {
    shortened(or_empty_word(form))
}

fn cells(pair: &Pair) -> Vec<String> {
    vec![pair.line.to_string(), shown(&pair.input), shown(&pair.output)]
}

impl Voice<'_> {
    pub fn score(self, f: &mut fmt::Formatter, score: &Score) -> fmt::Result {
        let (total, correct) = (score.total(), score.correct());
        if correct < total {
            let header = ["line", "underlying", "attested", "predicted"].map(str::to_string).to_vec();
            let columns =
                Columns::fitting(score.missed_pairs().map(|pair| cells(&pair)).chain([header.clone()]));
            writeln!(f, "{}", columns.line(&header, "  "))?;
            for (pair, predicted) in score.misses() {
                let predicted = predicted.map_or_else(
                    |fault| format!("{UNMAPPED} {}", self.unmapped(&fault)),
                    |form| match score.slip(&pair.output, &form) {
                        Some(found) => format!("{}  ({})", shown(&form), slip(found, "the attested form")),
                        None => shown(&form),
                    },
                );
                writeln!(f, "{}", columns.line(&[cells(&pair), vec![predicted]].concat(), "  "))?;
            }
        }
        let mut share = |name: &str, count: usize| {
            // Rounded down, so that 100.00% means all.
            let percent = (count as f64 * 10_000.0 / total.max(1) as f64).floor() / 100.0;
            writeln!(f, "{name}: {count} of {total} ({percent:.2}%)")
        };
        share("correct", correct)?;
        let others = [
            ("no output", score.unmapped),
            ("guessed", score.guessed),
            ("undecided, with too many variants to search", score.undecided),
        ];
        others
            .into_iter()
            .filter(|&(_, count)| count > 0)
            .try_for_each(|(name, count)| share(name, count))?;
        if score.overlooks_stress { writeln!(f, "note: {}", unseen_stress()) } else { Ok(()) }
    }
}
