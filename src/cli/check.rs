use super::args::{self, Check, CheckFormat};
use super::console::print;
use super::load::{Context, Loaded};
use super::{Done, Stop, fail_after};
use crate::diagnostic::{Code, Diagnostic, Sources, Span};
use crate::driver::{Report, Space, check_machine};

pub fn run(check: &Check, context: Context) -> Done {
    let mut sources = Sources::default();
    let space = if check.alphabet == args::Space::Omega { Space::Omega } else { Space::Inventory };
    let report = match context.load_unchecked(&check.grammar) {
        Ok(Loaded::Grammar(grammar)) => {
            sources = grammar.sources().clone();
            grammar.check(space, context.settings)
        }
        Ok(machine @ Loaded::Machine(_)) if space == Space::Omega => {
            return machine.grammar("--alphabet omega").map(drop);
        }
        Ok(Loaded::Machine(plan)) => check_machine(&plan, context.settings),
        Err(message) if check.format == CheckFormat::Json => {
            sources.add(&check.grammar.to_string_lossy(), String::new());
            Report::of_errors(vec![Diagnostic::new(Code::Unreadable, Span::default(), message)])
        }
        Err(message) => return Err(Stop::Fault(message)),
    };
    let failed = report.diagnostics.iter().any(|diagnostic| diagnostic.is_error() || check.deny_warnings);
    let printed = if check.format == CheckFormat::Json {
        print(format!("{:#}\n", report.json(&sources)))
    } else {
        context.console.diagnostics(&report.diagnostics, &sources, check.format == CheckFormat::Short);
        print(report.table())
    };
    fail_after(printed, failed)
}
