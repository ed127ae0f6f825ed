//! `test`: a grammar's own `test` lines.

use super::args::Test;
use super::console::print;
use super::load::Context;
use super::{Done, fail_after, score};

pub fn run(test: &Test, context: Context) -> Done {
    let loaded = context.load_runnable(&test.grammar)?;
    if let Some(path) = &test.pairs {
        return score::run(&loaded.planned(context.settings), path, &test.format, context);
    }
    let grammar = loaded.grammar("`test` without `--pairs`")?;
    let ((failed, mut errors), total) = (grammar.failed_tests(), grammar.resolved.tests.len());
    errors.extend(grammar.false_expectations(context.settings));
    let outcome = context.report_errors(grammar, &errors);
    if total == 0 {
        context.console.note("the grammar has no tests; add lines such as `test \"tad\" -> \"tat\"`");
    }
    fail_after(print(format!("{} passed, {failed} failed\n", total - failed)), outcome.is_err())
}
