//! `test`: a grammar's own `test` lines, or a file of attested forms.

use super::apply::engine;
use super::args::Test;
use super::console::{print, print_lines};
use super::load::{Context, Loaded};
use super::{Done, fail_if, files};
use crate::runtime::{Layout, Mapper, Outcome, UNMAPPED};
use crate::text::pairs::{self, Pair};
use crate::text::{aligned, nfd, shortened};
use std::path::Path;

pub fn run(test: &Test, context: Context) -> Done {
    let loaded = context.load_runnable(&test.grammar)?;
    if let Some(path) = &test.pairs {
        return score(&loaded.planned(context.settings), path, test, context);
    }
    let grammar = loaded.grammar("`test` without `--pairs`")?;
    let (mut errors, total) = (grammar.failed_tests(), grammar.resolved.tests.len());
    let failed = errors.len();
    errors.extend(grammar.false_expectations(context.settings));
    let outcome = context.report_errors(grammar, &errors);
    if total == 0 {
        context.console.note("the grammar has no tests; add lines such as `test \"tad\" -> \"tat\"`");
    }
    outcome.and(print(format!("{} passed, {failed} failed\n", total - failed)))
}

fn score(loaded: &Loaded, path: &Path, test: &Test, context: Context) -> Done {
    let pairs = pairs::read(&files::read_text(path, test.encoding)?)
        .map_err(|reason| files::cannot_read(path, &reason))?;
    let mut mappers =
        [false, true].map(|spaced| Mapper::new(engine(loaded, None), Layout { spaced, mark_guesses: false }));
    let letters = |form: &str| nfd(form).replace(char::is_whitespace, "");
    let segmented = pairs::are_segmented(&pairs);
    let mut rows = vec![["line", "underlying", "attested", "predicted"].map(str::to_string).to_vec()];
    let (mut unmapped, mut guessed) = (0, 0);
    for (done, Pair { line, input, output }) in pairs.iter().enumerate() {
        (context.settings.progress)("scoring pairs", done, pairs.len());
        let mut outcome = Outcome::default();
        // Spaces separate segments throughout such a file, unless they turn out to separate words.
        let as_segments = segmented && mappers[1].read(input.as_bytes()).is_ok();
        match input.is_empty() {
            true => mappers[0].map_word(b"", 0, &mut outcome),
            false => mappers[usize::from(as_segments)].map(input.as_bytes(), &mut outcome),
        }
        let predicted = String::from_utf8_lossy(&outcome.text);
        (unmapped, guessed) = (unmapped + outcome.unmapped.min(1), guessed + outcome.guessed.min(1));
        if outcome.unmapped > 0 || letters(&predicted) != letters(output) {
            let shown = |form: &str| if form.is_empty() { "∅".to_string() } else { shortened(form) };
            let predicted = outcome
                .problems
                .first()
                .map_or(shown(&predicted), |problem| format!("{UNMAPPED} {}", problem.describe()));
            rows.push(vec![line.to_string(), shown(input), shown(output), predicted]);
        }
    }
    let (total, wrong) = (pairs.len(), rows.len() - 1);
    let share = |count: usize| {
        format!("{count} of {total} ({:.2}%)", (count as f64 * 10_000.0 / total as f64).floor() / 100.0)
    };
    let mut lines = if wrong > 0 { aligned(&rows, "  ") } else { Vec::new() };
    lines.push(format!("correct: {}", share(total - wrong)));
    lines.extend((unmapped > 0).then(|| format!("no output: {}", share(unmapped))));
    lines.extend((guessed > 0).then(|| format!("guessed: {}", share(guessed))));
    fail_if(wrong > 0).and(print_lines(lines))
}
