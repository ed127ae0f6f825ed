use super::args::Test;
use super::console::{print, show};
use super::context::{Context, grammar_for};
use super::{Done, fail_after};

pub fn run(test: &Test, context: &Context) -> Done {
    if let Some(path) = &test.pairs {
        let mapper = context.load_with_warnings(&test.grammar)?.mapper();
        let pairs = context.pairs(path, &test.format)?;
        let score = mapper.score(&pairs)?;
        return fail_after(show(&score), score.correct < score.total);
    }
    let tests =
        grammar_for("`test` without `--pairs`", &context.load_with_warnings(&test.grammar)?)?.run_tests()?;
    let outcome = context.report_errors(&tests.messages);
    if tests.passed + tests.failed == 0 {
        context.console.note("the grammar has no tests; add lines such as `test \"tad\" -> \"tat\"`");
    }
    fail_after(print(format!("{tests}\n")), outcome.is_err())
}
